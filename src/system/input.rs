//! Looking at stdin without taking anything from it.

use std::io::{self, IsTerminal};
use std::time::Duration;

use super::platform;

/// Whether a read would return at once. Where the system can't tell, it is taken not to.
pub fn is_stdin_ready() -> bool {
    platform::stdin_bytes_within(Duration::ZERO).is_some()
}

/// Whether it is a file or a pipe that has bytes to give.
pub fn has_unread_stdin() -> bool {
    /// The command before the pipe starts when walc does, and may not have written yet.
    const PATIENCE: Duration = Duration::from_millis(300);
    !io::stdin().is_terminal()
        && platform::stdin_bytes_within(PATIENCE).is_some_and(|bytes| bytes > 0)
}
