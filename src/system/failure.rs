//! Errors from the operating system, worded for people.

use std::io;
use std::path::Path;

use crate::engine::error::Error;

/// As in "can't read notes.txt: permission denied".
pub fn failure(verb: &str, path: &Path, cause: &io::Error) -> Error {
    Error::failed(format!("can't {verb} {}: {}", path.display(), reason(cause)))
}

/// The system's message, without its error number.
pub fn reason(cause: &io::Error) -> String {
    let text = cause.to_string();
    match text.split_once(" (os error") {
        Some((message, _)) => message.to_lowercase(),
        None => text,
    }
}
