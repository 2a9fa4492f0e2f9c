//! Keys, the actions that they stand for, and the map from the one to the other.

mod action;
mod key;
mod keymap;

pub use action::Action;
pub use key::Key;
pub use keymap::{Keymap, Patch, Scope};
