//! Changing earlier lines of the history, and running the later ones again.
//!
//! A [`Draft`] holds the end of the history with the user's edits. Replaying it changes nothing
//! outside, so the screen does that after every key. Only [`Draft::commit`] has effects.

mod draft;
mod host;
mod outside;
mod replay;

#[cfg(test)]
mod tests;

pub use draft::Draft;
pub use host::{HeldEffects, ReplayHost};
pub use replay::{Failure, Purpose, Replay, run_command_again};
