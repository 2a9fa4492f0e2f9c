//! The tests of the real binary. They are one crate, so that it is linked only once.

mod batch;
mod dialects;
mod limits;
mod manual;
mod packaging;
mod rows;
mod sessions;
mod sheets;
mod support;
#[cfg(unix)]
mod terminal;
mod transcripts;
mod worksheet;
