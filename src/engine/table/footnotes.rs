//! Telling the text under a table, or between its parts, from its rows.

use super::cell::Kind;
use super::record::Record;
use super::shape::Shape;
use super::vocabulary;

#[derive(Clone)]
pub struct Footnotes {
    width: usize,
    /// Whether the last row was one.
    have_begun: bool,
}

impl Footnotes {
    pub fn new(width: usize) -> Self {
        Self { width, have_begun: false }
    }

    #[inline(always)]
    pub fn includes(&mut self, record: &Record, shape: &Shape) -> bool {
        let is_set_apart = self.have_begun || record.follows_blank || record.width() != self.width;
        // Most rows can be passed at a glance: a digit stands right after the separator.
        let is_plain_number = |column: &usize| {
            record.ranges.get(*column).is_some_and(|range| {
                let (before, cell) = record.text.as_bytes()[..range.end].split_at(range.start);
                before.last() != Some(&b' ')
                    && matches!(cell, [b'0'..=b'9'] | [b'0'..=b'9' | b'-', .., b'0'..=b'9'])
            })
        };
        self.have_begun = (is_set_apart || !shape.numeric.first().is_some_and(is_plain_number))
            && self.is_footnote(record, shape, is_set_apart);
        self.have_begun
    }

    #[inline(never)]
    fn is_footnote(&self, record: &Record, shape: &Shape, is_set_apart: bool) -> bool {
        let (first, is_alone) = (record.cell(0), record.filled() == 1);
        let has_prose_comma =
            || record.source().contains(", ") && !record.source().starts_with('"');
        if self.width == 1 && shape.numeric.is_empty() {
            return false;
        }
        // A number may follow a comma in it, as in "Source: Census, 2021".
        if vocabulary::opens_note(first) && (is_alone || is_set_apart || has_prose_comma()) {
            return true;
        }
        let has_number = |column: &usize| Kind::of(record.cell(*column)) == Kind::Number;
        let could_be = is_alone || !shape.numeric.is_empty() && (is_set_apart || has_prose_comma());
        if !could_be || shape.numeric.iter().any(has_number) || Kind::of(first) != Kind::Text {
            return false;
        }
        let is_sentence = first.split(' ').nth(2).is_some();
        let is_misplaced = matches!(shape.kind(0), Kind::Number | Kind::Date);
        let is_after_break = self.have_begun || record.follows_blank;
        has_marker(first) && (is_set_apart || first.contains([' ', '_']))
            || is_sentence && (is_after_break || is_misplaced && is_alone && self.width > 1)
            || is_sentence && is_alone && (first.ends_with('.') || first.contains(": "))
            || is_after_break && record.width() == 1 && self.width > 1
    }
}

/// Whether it opens as in `* provisional`, `(1) revised` or `2) estimated`.
fn has_marker(text: &str) -> bool {
    let number = text.trim_start_matches(['(', '[']);
    let after_number = number.trim_start_matches(|digit: char| digit.is_ascii_digit());
    text.starts_with(['*', '†', '‡', '¹', '²', '³', '※'])
        || text.starts_with("# ")
        || text.starts_with("__")
        || after_number.len() < number.len() && after_number.starts_with([')', ']'])
        || text.starts_with('(') && text.ends_with(')') && text.contains(' ')
}
