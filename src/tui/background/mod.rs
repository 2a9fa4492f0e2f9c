//! What runs on other threads: the jobs that the user asks for, and previews.

pub mod job;
pub mod offers;
pub mod preview;
pub mod replay;
mod typed_formula;
pub mod worker;
