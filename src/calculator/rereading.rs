//! A line's reading: which of its rows ran as formulas. A replay reads them the same way again,
//! since an edit to an earlier line must not turn a formula into RPN.

use std::ops::Range;

use crate::engine::vm::Respelling;

/// The line with its formulas written as tokens, unless that is the line itself.
pub(super) fn reading_of(line: &str, respellings: &[Respelling]) -> Option<String> {
    let mut reading = line.to_owned();
    for (span, tokens) in respellings.iter().rev() {
        reading.replace_range(span.range(), tokens);
    }
    (reading != line).then_some(reading)
}

/// Cuts a line into single formulas, which are marked, and runs of RPN.
pub(super) fn pieces(line: &str, reading: &str) -> Vec<(Range<usize>, bool)> {
    let (mut pieces, mut start) = (Vec::<(Range<usize>, bool)>::new(), 0);
    let mut read_rows = reading.split_inclusive('\n');
    for row in line.split_inclusive('\n') {
        let is_formula = read_rows.next().is_some_and(|read| read != row);
        let end = start + row.len();
        match pieces.last_mut() {
            Some((last, false)) if !is_formula => last.end = end,
            _ => pieces.push((start..end, is_formula)),
        }
        start = end;
    }
    pieces
}
