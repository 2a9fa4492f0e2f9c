//! The public API. It is kept for good, so it is small.

use std::fmt;
use std::path::Path;

use crate::calculator::{self, Capture};
use crate::engine::host::NullHost;
use crate::engine::value::Style;
use crate::engine::{error, report};
use crate::session;

/// A calculator with its deque, variables, settings and history. A clone is cheap.
#[derive(Clone)]
pub struct Calculator(calculator::Calculator);

/// Why text could not be evaluated, or a session could not be loaded or saved.
#[derive(Clone, Debug)]
pub struct Error(error::Error);

impl Calculator {
    /// An empty calculator. It reads no config and no session.
    pub fn new() -> Self {
        Self(calculator::Calculator::new())
    }

    /// Runs Walc code and colon commands, and returns what they printed. On failure the
    /// calculator is as it was. Words such as `READ` and `WRITE` reach real files.
    pub fn evaluate(&mut self, text: &str) -> Result<String, Error> {
        let mut frontend = Capture::unattended();
        match self.0.enter(text, &mut frontend) {
            Err(error) if error.kind() != error::ErrorKind::Quit => Err(Error(error)),
            _ => Ok(frontend.into_transcript()),
        }
    }

    /// The current deque, bottom first, each value as the `walc` command prints it. This fails
    /// only if one value's text would pass the limit on strings.
    pub fn deque(&self) -> Result<Vec<String>, Error> {
        let state = self.0.state();
        let cx = state.context(&NullHost);
        let texts = state.deque.iter().map(|value| value.to_text(Style::Bare, &cx));
        texts.collect::<Result<_, _>>().map_err(Error)
    }

    /// Opens a session file. No code in it is run.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let session = session::load(path.as_ref()).map_err(Error)?;
        Ok(Self(calculator::Calculator::resume(session)))
    }

    /// Writes a session file atomically. A file that is there already is replaced only if it is a
    /// session that loads, and is then kept as a backup.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        session::save_copy(path.as_ref(), &self.0.session()).map_err(Error)
    }
}

impl Default for Calculator {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Calculator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let depth = self.0.state().deque.len();
        formatter.debug_struct("Calculator").field("depth", &depth).finish_non_exhaustive()
    }
}

/// The message alone or, with `{:#}`, with its source line and a caret.
impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match formatter.alternate() {
            true => formatter.write_str(&report::report(&self.0)),
            false => self.0.as_caught().fmt(formatter),
        }
    }
}

impl std::error::Error for Error {}
