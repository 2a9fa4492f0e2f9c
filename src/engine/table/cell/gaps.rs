//! The ways in which a cell says that it has no value.

use super::{currency, flags};

const WORDS: &[&str] = &[
    "NA",
    "N/A",
    "N.A.",
    "N.A",
    "NaN",
    "<NA>",
    "NaT",
    "null",
    "(null)",
    "\\N",
    "None",
    "nil",
    "missing",
    "undefined",
    "n/d",
    "n.d.",
    "n.v.",
    "n.v.t.",
    "k.A.",
    "k. A.",
    "s/d",
    "н/д",
    "?",
    ":",
    "[x]",
    "[z]",
    "[c]",
    "[u]",
    "[w]",
    "(D)",
    "(S)",
    "(Z)",
    "(X)",
    "(NA)",
    "#N/A",
    "#NA",
    "#NV",
    "#N/B",
    "#N/D",
    "#Н/Д",
];

#[inline]
pub fn is_gap(cell: &str) -> bool {
    match cell.as_bytes() {
        [] => true,
        [b'0'..=b'9', ..] => false,
        _ => cell.len() <= 24 && is_spelled_gap(cell),
    }
}

/// The sign for a figure that is kept secret, or is too unsure to give. It is a gap only among numbers.
pub fn is_withheld(cell: &str) -> bool {
    matches!(cell, "x" | "X" | "×" | "F" | "/")
}

fn is_spelled_gap(cell: &str) -> bool {
    if cell.strip_prefix(':').is_some_and(|flag| flags::is_flag(flag.trim_start())) {
        return true;
    }
    // Accountants' formats write a dash beside the currency.
    let is_stroke =
        |text: &str| !text.is_empty() && text.chars().all(|mark| "-–—−.…".contains(mark));
    // A spreadsheet's errors are translated, but all look like `#DIV/0!` or `#NAME?`.
    let is_error =
        cell.starts_with('#') && cell.ends_with(['!', '?']) && !cell.contains(char::is_lowercase);
    let is_code = || cell.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok());
    match cell.ends_with(|last: char| last.is_ascii_digit()) {
        true => is_code(),
        false => {
            is_error
                || WORDS.iter().any(|word| word.eq_ignore_ascii_case(cell))
                || !cell.ends_with(|last: char| last.is_ascii_lowercase())
                    && is_stroke(currency::strip(cell).0)
        }
    }
}

#[test]
fn gaps_are_told_from_values() {
    for gap in [
        "", "NA", "n/a", "NaN", "NULL", "-", "–", "..", "#N/A", "#DIV/0!", "#WERT!", "$ -", ": c",
        ":z",
    ] {
        assert!(is_gap(gap), "{gap}");
    }
    for value in ["0", "-1", "oops", "Nancy", "#12", "#####", "$", "12,-", "x"] {
        assert!(!is_gap(value), "{value}");
    }
}
