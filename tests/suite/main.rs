//! The tests of the real binary. They are one crate, so that it is linked only once.

mod dialects;
mod support;
mod transcripts;
