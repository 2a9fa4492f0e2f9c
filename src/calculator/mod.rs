//! What both faces share: running lines, colon commands, the history and undo.

mod commands;
mod face;
mod help;
mod lines;
mod origins;
mod saving;
mod timeline;
mod views;

pub use commands::{Argument, COMMANDS, Command, is_spelled_out};
pub use face::{Capture, Face, Request};
pub use lines::Run;
pub use origins::Origins;
pub use timeline::{Calculator, Snapshot};
