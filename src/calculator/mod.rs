//! What both frontends share: running lines, colon commands, the history and undo.

mod call;
mod commands;
mod compact;
mod frontend;
mod help;
mod keeping;
mod lines;
mod origins;
mod saving;
mod stepping;
mod timeline;
mod views;

pub use call::{Argument, Command};
pub use commands::{COMMANDS, is_spelled_out};
pub use compact::compact;
pub use frontend::{Capture, Frontend, Request};
pub use lines::Run;
pub use stepping::{Point, Stop, Stride};
pub use timeline::{Calculator, Snapshot};

#[cfg(test)]
mod reference;
