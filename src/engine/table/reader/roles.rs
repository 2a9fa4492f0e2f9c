//! Deciding what each record after the header is: data, a total, a remark, or part of another table.

use super::{KEEP, Table};
use crate::engine::error::Result;
use crate::engine::lines::Lines;
use crate::engine::table::cell::Kind;
use crate::engine::table::cell::gaps::is_withheld;
use crate::engine::table::layout::heads_data;
use crate::engine::table::notes::{Topic, listed, quoted};
use crate::engine::table::record::{Record, Role};
use crate::engine::table::sections;
use crate::engine::table::shape::Sampled;
use crate::engine::table::totals::{Candidate, Verdict};

impl Table {
    /// The role of the present record, which has cells.
    #[inline(always)]
    pub(super) fn judge(&mut self, lines: &mut (impl Lines + ?Sized)) -> Result<Role> {
        if let Some(header) = self.header_rows.first() {
            let starts_number = |column: &usize| {
                matches!(self.record.bytes(*column), [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..])
            };
            let is_ordinary = self.previous.role == Role::Data
                && !self.previous.follows_blank
                && self.shape.numeric.first().is_some_and(starts_number);
            if (!is_ordinary || self.record.repeats(header))
                && let Some(role) = self.role_by_headers(lines)?
            {
                return Ok(role);
            }
        }
        self.read_cells(lines)?;
        let record = &self.record;
        if self.footnotes.as_mut().is_some_and(|footnotes| footnotes.includes(record, &self.shape))
        {
            let text = format!("{} is taken for a remark, and left out", quoted(record.cell(0)));
            self.notes.add(Topic::Footnote, record.line, &text, KEEP);
            return Ok(Role::Aside);
        }
        match self.role_by_sums(None) {
            Some(role) => Ok(role),
            None => self.role_by_sums_and_sequel(lines),
        }
    }

    /// The role of a header that comes again, of another table's header, and of that table's rows.
    #[inline(never)]
    fn role_by_headers(&mut self, lines: &mut (impl Lines + ?Sized)) -> Result<Option<Role>> {
        let is_under_header = self.previous.role == Role::Extra && !self.is_in_other_table;
        let repeatable =
            if is_under_header { &self.header_rows[..] } else { &self.header_rows[..1] };
        if repeatable.iter().any(|header| self.record.repeats(header)) {
            let text = "the header comes again, and is left out";
            self.notes.add(Topic::RepeatedHeader, self.record.line, text, KEEP);
            self.is_in_other_table = false;
            return Ok(Some(Role::Extra));
        }
        if self.heads_another_table(lines)? {
            let (header, record) = (&self.header_rows[0], &self.record);
            if sections::has_columns(record, &self.wanted) {
                return Err(sections::two_tables(self.name(), header, record));
            }
            let is_sure = sections::is_surely_another(record, header, &self.shape);
            let topic = if is_sure { Topic::OtherTable } else { Topic::DoubtfulTable };
            let text =
                format!("{} is taken to start another table, which is left out", listed(record));
            self.notes.add(topic, record.line, &text, KEEP);
            self.is_in_other_table = true;
        }
        Ok(self.is_in_other_table.then_some(Role::Aside))
    }

    fn heads_another_table(&mut self, lines: &mut (impl Lines + ?Sized)) -> Result<bool> {
        let (record, previous) = (&self.record, &self.previous);
        let is_title = previous.occupied() == 1
            && (previous.follows_blank || previous.role == Role::Aside && !self.is_in_other_table);
        let is_set_apart = !self.is_double_spaced && (record.follows_blank || is_title);
        let has_word = |column: &usize| {
            let cell = record.cell(*column);
            Kind::of(cell) == Kind::Text && !is_withheld(cell)
        };
        if !(is_set_apart || self.shape.numeric.iter().any(has_word))
            || !sections::may_head_another(record, &self.header_rows[0], &self.shape, is_set_apart)
        {
            return Ok(false);
        }
        self.wait_for_row(lines)?;
        let below = self.waiting.iter().filter(|record| record.role == Role::Data);
        let below: Vec<_> = below.take(sections::WITNESSES).map(Sampled::new).collect();
        let is_joined = below.first().is_some_and(|row| !row.record.follows_blank);
        Ok(is_joined && heads_data(&Sampled::new(&self.record), &below))
    }

    /// `None` if it depends on whether the row is the last.
    #[inline(always)]
    fn role_by_sums(&mut self, is_last: Option<bool>) -> Option<Role> {
        let Some(totals) = &mut self.totals else { return Some(Role::Data) };
        let Self { record, previous, amounts, used, notes, .. } = self;
        let (label, doubt) =
            match totals.judge(Candidate { record, previous, amounts, used, is_last }) {
                Verdict::Data => return Some(Role::Data),
                Verdict::TotalIfLast => return None,
                Verdict::Total(label) => {
                    let row = label.map_or("a row with no label".to_owned(), quoted);
                    let text = format!("{row} is a total of the rows above it, and is left out");
                    notes.add(Topic::Total, record.line, &text, KEEP);
                    return Some(Role::Extra);
                }
                Verdict::Unproved(label) => {
                    (label, "may be a total or a balance, but is no sum of several rows above it")
                }
                Verdict::Suspect(label) => {
                    (label, "adds up the rows above it, but does not read as a total")
                }
            };
        let text = format!("{} {doubt}, and is counted", quoted(label));
        notes.add(Topic::Unproved, record.line, &text, None);
        Some(Role::Data)
    }

    #[cold]
    fn role_by_sums_and_sequel(&mut self, lines: &mut (impl Lines + ?Sized)) -> Result<Role> {
        self.wait_for_row(lines)?;
        let has_number = |next: &Record| {
            self.shape.numeric.iter().any(|column| Kind::of(next.cell(*column)) == Kind::Number)
        };
        let next = self.waiting.iter().find(|record| record.role == Role::Data);
        let is_last = next
            .is_none_or(|next| next.follows_blank && !self.is_double_spaced || !has_number(next));
        Ok(self.role_by_sums(Some(is_last)).unwrap_or(Role::Data))
    }

    /// After the last record.
    #[cold]
    pub(super) fn finish(&mut self) {
        let totals = self.totals.take();
        if let Some(line) = totals.and_then(|it| it.hidden_total(&self.watched, &self.used)) {
            let text = "this row adds up all the others, and so may be a total, but is counted";
            self.notes.add(Topic::HiddenTotal, line, text, None);
        }
        self.notes.finish(self.rows);
    }
}
