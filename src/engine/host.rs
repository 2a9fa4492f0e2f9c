//! The one way by which the engine reaches the world.

use super::error::{Error, ErrorKind, Result};

/// What becomes of a file's old contents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WriteMode {
    Replace,
    Append,
}

/// Output, input, files, and the request to stop. An effect that a host leaves out is refused.
pub trait Host {
    /// Fails if the run should end: on Ctrl-C, at a deadline, or past the memory limit.
    /// It is cheap, and every long loop calls it.
    fn poll(&self) -> Result<()> {
        Ok(())
    }

    /// Fails if so many more bytes would pass the memory limit. Called before a large allocation.
    fn reserve(&self, _bytes: usize) -> Result<()> {
        Ok(())
    }

    /// Writes a program's output. These are bytes because Getchl prints UTF-8 a byte at a time.
    fn print(&mut self, _bytes: &[u8]) -> Result<()> {
        refuse()
    }

    /// Writes one line that is not a result, such as a dialect's error message.
    fn warn(&mut self, _message: &str) {}

    /// The next byte of input, or `None` at its end.
    fn read_byte(&mut self) -> Result<Option<u8>> {
        refuse()
    }

    /// A whole text file, decoded, with `\n` for its line ends.
    fn read_file(&mut self, _path: &str) -> Result<String> {
        refuse()
    }

    /// Creates the file if there is none.
    fn write_file(&mut self, _path: &str, _bytes: &[u8], _mode: WriteMode) -> Result<()> {
        refuse()
    }

    fn change_directory(&mut self, _path: &str) -> Result<()> {
        refuse()
    }
}

fn refuse<T>() -> Result<T> {
    let message = "has an effect, which is not allowed here";
    Err(Error::new(ErrorKind::Refused, message))
}

/// A host with no effects that never asks to stop.
pub struct Inert;

impl Host for Inert {}
