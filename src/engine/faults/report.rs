//! An error as a person reads it: the message, the line with a caret, and the chain of calls.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use crate::engine::error::Error;
use crate::engine::printable::printable;
use crate::engine::source::Place;

/// How many characters of a long line are shown on each side of the culprit, and within it.
const CONTEXT: usize = 60;

/// Several lines, with no newline at the end.
pub fn report(error: &Error) -> String {
    let mut text = format!("error: {}", printable(&error.to_string()));
    if let [culprit, callers @ ..] = error.places() {
        let (before, within, after) = culprit.line_parts();
        let (before, within) = (printable(&tail(before)), printable(&head(within)));
        let margin = " ".repeat(before.width());
        let carets = "^".repeat(within.width().max(1));
        let after = printable(&head(after));
        _ = write!(
            text,
            "\n  at {}\n    {before}{within}{after}\n    {margin}{carets}",
            position(culprit)
        );
        for caller in callers {
            let name = printable(&head(caller.line_parts().1));
            _ = write!(text, "\n  in `{name}` at {}", position(caller));
        }
    }
    text
}

fn position(place: &Place) -> String {
    let (line, column) = place.line_and_column();
    match &place.source.name {
        Some(name) => format!("{}:{line}:{column}", printable(name)),
        None => format!("line {line}, column {column}"),
    }
}

fn head(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

fn tail(text: &str) -> String {
    match text.char_indices().nth_back(CONTEXT) {
        Some((start, _)) => format!("…{}", &text[start..]),
        None => text.to_owned(),
    }
}
