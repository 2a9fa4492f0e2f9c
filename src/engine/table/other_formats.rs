//! Refusing text that has a structure of its own, and is no table.

use serde::de::IgnoredAny;

use crate::engine::error::{Error, Result};

/// Fails if the first lines are the start of JSON, XML or HTML.
pub fn refuse(input: &str, lines: &[&str]) -> Result<()> {
    let first = lines.first().map_or("", |line| line.trim_start());
    let starts_with =
        |tag: &&str| first.get(..tag.len()).is_some_and(|it| it.eq_ignore_ascii_case(tag));
    let (format, hint) = if first.starts_with(['{', '[']) && is_json(&lines.join("\n")) {
        ("JSON", "turn it into CSV first, as `jq -r '[.a, .b] | @csv'` does")
    } else if ["<?xml", "<!doctype", "<html", "<table"].iter().any(starts_with) {
        ("XML or HTML", "open it in a spreadsheet, and save it as CSV")
    } else {
        return Ok(());
    };
    Err(Error::failed(format!("{input} is {format}, and not a table")).with_hint(hint))
}

/// The text may break off, and may be several values.
fn is_json(text: &str) -> bool {
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    // `[2024]` could be the title of a column of numbers.
    text.contains(['"', ',']) && values.find_map(Result::err).is_none_or(|error| error.is_eof())
}
