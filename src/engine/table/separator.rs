//! Working out from the first lines what separates a table's cells.

use super::cell::spelling::{Mark, is_number};
use super::record::{Record, Role};
use super::shape::commonest;
use super::splitter::Splitter;
use crate::engine::lines::Line;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Byte(u8),
    /// Bars between the cells and perhaps around them, with no quotes.
    Markdown,
    /// The table has one column.
    None,
}

impl Separator {
    /// With no separator it is a byte that UTF-8 never has.
    #[inline]
    pub fn byte(self) -> u8 {
        match self {
            Self::Byte(byte) => byte,
            Self::Markdown => b'|',
            Self::None => 0xFE,
        }
    }
}

/// In order of preference: a file with tabs or semicolons may well have commas in its numbers.
const DELIMITERS: [u8; 3] = [b'\t', b';', b','];

/// The separator that a first line such as `sep=;` names.
pub fn declared(line: &str) -> Option<u8> {
    let (key, rest) = line.trim_start().trim_start_matches('"').split_once('=')?;
    let (&delimiter, padding) = rest.as_bytes().split_first()?;
    let is_declaration =
        key.eq_ignore_ascii_case("sep") && padding.iter().all(|byte| b"\" ,;\t".contains(byte));
    is_declaration.then_some(delimiter)
}

pub fn detect(lines: &[&str], mark: Option<Mark>, has_no_flags: bool) -> Separator {
    if is_markdown(lines) {
        return Separator::Markdown;
    }
    let lines = lines.split(|line| is_fence(line)).nth(1).unwrap_or(lines);
    if is_one_column(lines, mark, has_no_flags) {
        return Separator::None;
    }
    let scored = DELIMITERS.into_iter().rev().map(|delimiter| (score(lines, delimiter), delimiter));
    let (best, delimiter) = scored.max_by_key(|(score, _)| *score).unwrap_or_default();
    Separator::Byte(match best {
        _ if score(lines, b'|') > best.max(1) && lines[0].contains('|') => b'|',
        0 => b',',
        _ => delimiter,
    })
}

pub fn is_markdown(lines: &[&str]) -> bool {
    lines
        .windows(2)
        .any(|pair| pair[0].contains('|') && pair[1].contains(['|', '+']) && is_rule(pair[1]))
}

pub fn is_fence(line: &str) -> bool {
    line.trim_start().starts_with("```")
}

/// Whether a line is drawn across the table, as `|---|--:|` or `----,----` is.
pub fn is_rule(line: &str) -> bool {
    line.bytes().all(|byte| b"-=+|:,; \t".contains(&byte))
        && ["---", "===", "|-", ":-", "-:", "| --"].iter().any(|stroke| line.contains(stroke))
}

/// How many records the delimiter cuts into the same count of cells.
fn score(lines: &[&str], delimiter: u8) -> usize {
    let (mut splitter, mut record) = (Splitter::new(Separator::Byte(delimiter)), Record::default());
    let telling = lines.iter().filter(|line| delimiter != b',' || !has_only_decimal_commas(line));
    let widths = telling.filter_map(|text| {
        let line = Line { number: 0, text, ending: "\n", is_damaged: false };
        (splitter.feed(&line, &mut record) && record.role == Role::Data).then(|| record.width())
    });
    commonest(widths.filter(|width| *width > 1)).1
}

/// Whether a line has another separator, and its commas all stand inside numbers.
fn has_only_decimal_commas(line: &str) -> bool {
    let is_inside = |index: usize| {
        line[..index].ends_with(|before: char| before.is_ascii_digit())
            && line[index + 1..]
                .starts_with(|next: char| next.is_ascii_digit() || "-–".contains(next))
    };
    line.contains([';', '\t']) && line.match_indices(',').all(|(index, _)| is_inside(index))
}

/// Lines such as `1,5` under one name, or such as `$1,200.50` under none: a spreadsheet quotes no
/// comma where there is no separator.
fn is_one_column(lines: &[&str], mark: Option<Mark>, has_no_flags: bool) -> bool {
    let lines = || lines.iter().map(|line| line.trim()).filter(|line| !line.is_empty());
    let has_name = lines().next().is_some_and(|first| !is_number(first));
    let is_money = |line: &str| line.contains(['$', '£', '€']);
    let is_asked_for = mark == Some(Mark::Comma) || has_no_flags && lines().any(cannot_be_a_pair);
    (has_name || is_asked_for || lines().all(is_money))
        && lines().any(|line| line.contains(','))
        && lines().all(|line| is_number(line) || !line.contains([',', ';', '\t']))
}

/// Whether a number can't well be two with a comma between, as `950`, `3,05` and `1 200,5` can't.
fn cannot_be_a_pair(number: &str) -> bool {
    number.split_once(',').is_none_or(|(whole, rest)| {
        rest.len() > 1 && rest.starts_with('0') && !rest.starts_with("0.")
            || !is_number(rest)
            || whole.contains(' ')
    })
}
