//! Finding text in a sheet as it is typed.

use std::ops::Range;

use regex::{Regex, RegexBuilder};

use super::buffer::{Buffer, Place};

#[derive(Default)]
pub struct Search {
    pub query: String,
    /// Where the cursor was when the search began, while it has the keys.
    start: Option<Place>,
    /// Case matters only if the query has a capital.
    pattern: Option<Regex>,
    pub has_failed: bool,
}

impl Search {
    pub fn is_open(&self) -> bool {
        self.start.is_some()
    }

    pub fn open(&mut self, buffer: &mut Buffer) {
        self.start = Some(buffer.selection().map_or(buffer.cursor(), |selection| selection.start));
        self.query = buffer.selected_text().filter(|text| !text.contains('\n')).unwrap_or_default();
        self.query_changed(buffer);
    }

    /// The match stays selected.
    pub fn close(&mut self) {
        (self.start, self.pattern) = (None, None);
    }

    pub fn query_changed(&mut self, buffer: &mut Buffer) {
        let mut pattern = RegexBuilder::new(&regex::escape(&self.query));
        pattern.case_insensitive(!self.query.contains(char::is_uppercase));
        self.pattern = pattern.build().ok().filter(|_| !self.query.is_empty());
        let start = self.start.unwrap_or_default();
        buffer.move_to(start, false);
        self.select(buffer, start, false);
    }

    pub fn step(&mut self, buffer: &mut Buffer, is_backwards: bool) {
        let here = buffer.selection().unwrap_or(buffer.cursor()..buffer.cursor());
        self.select(buffer, if is_backwards { here.start } else { here.end }, is_backwards);
    }

    pub fn matches<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Range<usize>> {
        self.pattern.iter().flat_map(|pattern| pattern.find_iter(text)).map(|found| found.range())
    }

    /// Selects the nearest match from a place, going round the end of the sheet.
    fn select(&mut self, buffer: &mut Buffer, (row, offset): Place, is_backwards: bool) {
        let (lines, count) = (buffer.lines(), buffer.lines().len());
        let steps = if self.pattern.is_some() { 0..count + 1 } else { 0..0 };
        let found = steps.into_iter().find_map(|step| {
            let row = if is_backwards { row + count - step } else { row + step } % count;
            let mut matches = self.matches(&lines[row].text);
            let found = match is_backwards {
                true => matches.filter(|found| step > 0 || found.start < offset).last(),
                false => matches.find(|found| step > 0 || found.start >= offset),
            };
            found.map(|found| (row, found.start)..(row, found.end))
        });
        self.has_failed = found.is_none() && self.pattern.is_some();
        found.into_iter().for_each(|found| buffer.select(found));
    }
}
