//! Working out a table's separator, title and header from its first lines.

use std::collections::VecDeque;
use std::io::Read;

use super::TableOptions;
use super::header::Header;
use super::records::{NO_DELIMITER, Record, Sample, Splitter};
use super::spelling::{Mark, is_number};
use crate::engine::error::Result;
use crate::system::text::Decoder;

/// In order of preference: a file with tabs or semicolons may well have commas in its numbers.
const DELIMITERS: [u8; 3] = [b'\t', b';', b','];
const MAX_LINES: usize = 200;
/// With this many lines the layout is guessed rather than waited for.
const ENOUGH_LINES: usize = 20;

/// The first lines: all that have arrived, waiting for more only until one looks like data.
pub fn sample<R: Read>(lines: &mut Decoder<R>, options: &TableOptions) -> Result<Sample> {
    let mut sample = Sample::new();
    let mut has_data = false;
    while sample.len() < MAX_LINES
        && (lines.has_line() || !(has_data || sample.len() >= ENOUGH_LINES))
    {
        let Some((number, line)) = lines.next_line()? else {
            break;
        };
        let mut numbers =
            line.split([',', ';', '\t', '|']).map(|cell| is_number(cell.trim_matches([' ', '"'])));
        // A title may have a number in it, but is not all numbers.
        has_data |= match options.headerless || !sample.is_empty() {
            true => numbers.any(|is_one| is_one),
            false => numbers.clone().count() > 1 && numbers.all(|is_one| is_one),
        };
        if !sample.is_empty() || !line.trim().is_empty() {
            sample.push_back((number, line.to_owned()));
        }
    }
    Ok(sample)
}

/// Takes away a first line such as `sep=;`, and gives its separator.
pub fn take_declared(sample: &mut Sample) -> Option<u8> {
    let (key, rest) = sample.front()?.1.trim_start().trim_start_matches('"').split_once('=')?;
    let (&delimiter, padding) = rest.as_bytes().split_first()?;
    let is_declaration =
        key.eq_ignore_ascii_case("sep") && padding.iter().all(|byte| b"\" ,;\t".contains(byte));
    is_declaration.then(|| sample.pop_front()).map(|_| delimiter)
}

pub fn delimiter(sample: &Sample, mark: Option<Mark>) -> u8 {
    if is_one_column(sample, mark) {
        return NO_DELIMITER;
    }
    let score = |delimiter: u8| {
        let mut splitter = Splitter::new(delimiter);
        let telling =
            sample.iter().filter(|(_, line)| delimiter != b',' || !has_only_decimal_commas(line));
        let widths = telling
            .filter_map(|(number, line)| splitter.feed(*number, line))
            .map(|record| record.ranges.len());
        commonest(widths.filter(|width| *width > 1)).1
    };
    let best = DELIMITERS
        .into_iter()
        .rev()
        .map(|delimiter| (score(delimiter), delimiter))
        .max_by_key(|(score, _)| *score);
    best.filter(|(score, _)| *score > 0).map_or(b',', |(_, delimiter)| delimiter)
}

/// Whether a line has another separator, and its commas all stand between digits.
fn has_only_decimal_commas(line: &str) -> bool {
    let is_digit = |index: Option<usize>| {
        index.and_then(|index| line.as_bytes().get(index)).is_some_and(u8::is_ascii_digit)
    };
    line.contains([';', '\t'])
        && line
            .match_indices(',')
            .all(|(index, _)| is_digit(index.checked_sub(1)) && is_digit(Some(index + 1)))
}

/// One name over lines such as `1,5`: a spreadsheet quotes no comma where there is no separator.
fn is_one_column(sample: &Sample, mark: Option<Mark>) -> bool {
    let lines = || sample.iter().map(|(_, line)| line.trim()).filter(|line| !line.is_empty());
    let has_name = lines().next().is_some_and(|first| !is_number(first));
    (has_name || mark == Some(Mark::Comma))
        && lines().any(|line| line.contains(','))
        && lines().all(|line| is_number(line) || !line.contains([',', ';', '\t']))
}

/// The value that comes most often (the greater of two that tie), and how often.
fn commonest(values: impl Iterator<Item = usize>) -> (usize, usize) {
    let mut values: Vec<_> = values.collect();
    values.sort_unstable();
    let runs = values.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()));
    runs.max_by_key(|(_, count)| *count).unwrap_or_default()
}

/// Takes away the title and the header. The header is the first full-width row, if none of its
/// cells is a number. With no header, only rows with no number in them are taken for a title.
pub fn take_header(records: &mut VecDeque<Record>) -> Option<Header> {
    let has_number = |record: &Record| record.cells().any(is_number);
    let data = records.iter().filter(|record| has_number(record));
    let usual = match commonest(data.map(Record::filled)) {
        (_, 0) => commonest(records.iter().map(Record::filled)).0,
        (usual, _) => usual,
    };
    // A header may have gaps, but a title has a single cell.
    let is_full = |record: &Record| {
        record.filled() >= usual
            && (usual < 3 || record.cells().filter(|cell| !cell.is_empty()).count() > 1)
    };
    let mut first = records.iter().position(is_full)?;
    // A title can be as wide as data whose last columns are empty, but the header is wider.
    while !has_number(&records[first])
        && records.get(first + 1).is_some_and(|next| {
            !has_number(next)
                && (next.filled() > records[first].filled()
                    || usual == 1
                        && records.len() > first + 2
                        && has_number(&records[first + 2])
                        && next.line > records[first].line + 1)
        })
    {
        first += 1;
    }
    if has_number(&records[first]) {
        let title = records.iter().take(first).take_while(|record| !has_number(record)).count();
        // A header that is short of names is still one, and the rows' width is then reported.
        let short = records.drain(..title).next_back().filter(|last| last.filled() > 1);
        return short.map(|record| Header::new(record.cells()));
    }
    records.drain(..=first).next_back().map(|record| Header::new(record.cells()))
}
