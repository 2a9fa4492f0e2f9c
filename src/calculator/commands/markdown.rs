//! The history as a Markdown table, each line with its result.

use crate::engine::printable::printable;
use crate::session::Entry;

pub(super) fn is_markdown(name: &str) -> bool {
    let extension = name.rsplit_once('.').map(|(_, end)| end.to_ascii_lowercase());
    matches!(extension.as_deref(), Some("md" | "markdown"))
}

pub(super) fn table<'a>(entries: impl Iterator<Item = &'a Entry>) -> String {
    let rows = entries.map(|entry| {
        let mark = if entry.approximate { "≈" } else { "" };
        let result = format!("{}\n{mark}{}", entry.output, entry.result);
        format!("| {} | {} |\n", cell(&entry.line), cell(&result))
    });
    ["| Line | Result |\n|---|---:|\n".to_owned()].into_iter().chain(rows).collect()
}

/// Every row of the text is a code span, so that none of it is read as Markdown or HTML.
fn cell(text: &str) -> String {
    let rows = text.lines().map(str::trim).filter(|row| !row.is_empty());
    rows.map(code_span).collect::<Vec<_>>().join("<br>")
}

fn code_span(text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let (fence, space) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{space}{}{space}{fence}", printable(text).replace('|', "\\|"))
}
