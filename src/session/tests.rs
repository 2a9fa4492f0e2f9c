//! Tests of the format and of safe storage.
