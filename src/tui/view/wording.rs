//! Errors in everyday words. A program that catches one still gets its own message.

use crate::engine::error::{Cause, Error};
use crate::engine::interpreter;
use crate::engine::settings::Dialect;

const COUNTS: [&str; 7] = ["none", "one", "two", "three", "four", "five", "six"];

pub fn plainly(error: &Error, dialect: Dialect) -> String {
    match (too_few(error, dialect), error.hint()) {
        (Some(message), Some(hint)) => format!("{message}; {hint}"),
        (Some(message), None) => message,
        (None, _) => error.to_string(),
    }
}

/// As in "`PMT` needs three values: rate, periods and principal. There are two".
fn too_few(error: &Error, dialect: Dialect) -> Option<String> {
    let Some(&Cause::TooFew { needed, found }) = error.cause() else {
        return None;
    };
    let word = error.places().first()?.text();
    let (operands, _) = interpreter::find(dialect, word)?.effect.split_once("--")?;
    let names: Vec<_> = operands.split_whitespace().collect();
    // Letters such as `a` and `b` say nothing.
    let names = match names
        .split_last()
        .filter(|_| names.len() == needed && names.iter().any(|it| it.len() > 2))
    {
        Some((only, [])) => format!(": {only}"),
        Some((last, others)) => format!(": {} and {last}", others.join(", ")),
        None => String::new(),
    };
    let found = match found {
        0 => "The deque is empty".to_owned(),
        1 => "There is only one".to_owned(),
        _ => format!("There are only {}", COUNTS.get(found)?),
    };
    let values =
        if needed == 1 { "a value".to_owned() } else { format!("{} values", COUNTS.get(needed)?) };
    Some(format!("`{word}` needs {values}{names}. {found}"))
}
