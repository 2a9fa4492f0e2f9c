//! The tests of the real binary. They are one crate, so that it is linked only once.

mod support;
mod transcripts;
