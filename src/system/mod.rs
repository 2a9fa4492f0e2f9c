//! The operating system, as both frontends and the sessions use it.

pub mod atomic;
pub mod clock;
pub mod exhaustion;
mod failure;
pub mod files;
pub mod input;
pub mod memory;
pub mod paths;
pub mod platform;
pub mod text;

pub use failure::{failure, reason};
