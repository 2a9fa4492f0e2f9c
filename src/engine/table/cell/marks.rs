//! Which decimal mark a file uses: from a flag, or from the cells that can be read only one way.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};

use super::column::Profile;
use super::spelling::{Amount, Mark, Spelling, in_ascii_digits, is_number};
use crate::engine::error::{Error, Result};
use crate::engine::table::notes::Topic;
use crate::engine::table::record::Record;
use crate::engine::table::separator::Separator;

#[derive(Clone, PartialEq)]
pub struct Marks {
    given: Option<Mark>,
    separator: Separator,
    /// Whether a cell that nothing settles is read with a point, as Walc's own numbers are.
    has_no_flags: bool,
    columns: Vec<Evidence>,
    file: Evidence,
    /// For each column, the mark by which an ambiguous cell of it has been read.
    assumed: Vec<Cell<Option<Mark>>>,
    pub(in crate::engine::table) profiles: Vec<Profile>,
    /// The first remark on each topic, and `None` for those that have been passed on.
    remarks: RefCell<Vec<(Topic, Option<String>)>>,
    has_remark: Cell<bool>,
}

/// The marks that have been seen in cells which allow no other.
#[derive(Clone, Copy, Default, PartialEq)]
struct Evidence {
    point: bool,
    comma: bool,
}

impl Evidence {
    fn verdict(self) -> Option<Mark> {
        (self.point != self.comma).then_some(if self.point { Mark::Point } else { Mark::Comma })
    }
}

impl Marks {
    pub fn given(mark: Mark) -> Self {
        Self { given: Some(mark), ..Self::learning(Separator::None, false) }
    }

    pub(in crate::engine::table) fn learning(separator: Separator, has_no_flags: bool) -> Self {
        Self {
            given: None,
            separator,
            has_no_flags,
            columns: Vec::new(),
            file: Evidence::default(),
            assumed: Vec::new(),
            profiles: Vec::new(),
            remarks: RefCell::default(),
            has_remark: Cell::new(false),
        }
    }

    #[inline]
    pub(in crate::engine::table) fn learn(&mut self, cell: &str, column: usize) {
        if column >= self.columns.len() {
            self.columns.resize(column + 1, Evidence::default());
            self.assumed.resize(column + 1, Cell::default());
        }
        // Only a mark that the column has not settled on can teach it anything.
        let own = self.columns[column];
        if cell.bytes().any(|byte| byte == b'.' && !own.point || byte == b',' && !own.comma)
            && let Some(spelling) = Spelling::of(cell)
        {
            let (point, comma) = spelling.allows();
            for evidence in [&mut self.columns[column], &mut self.file] {
                evidence.point |= point && !comma;
                evidence.comma |= comma && !point;
            }
        }
    }

    /// The mark that these columns use, or else the file, or else such files by custom.
    pub(in crate::engine::table) fn usual(&self, columns: &[usize]) -> Mark {
        let own = columns.iter().find_map(|column| self.columns.get(*column)?.verdict());
        let by_custom =
            if self.separator == Separator::Byte(b';') { Mark::Comma } else { Mark::Point };
        self.given.or(own).or(self.file.verdict()).unwrap_or(by_custom)
    }

    #[inline]
    pub(in crate::engine::table) fn has_remark(&self) -> bool {
        self.has_remark.get()
    }

    /// What there is to say of how the latest cells were read.
    pub(in crate::engine::table) fn take_remarks(&mut self) -> Vec<(Topic, String)> {
        self.has_remark.set(false);
        let remarks = self.remarks.get_mut().iter_mut();
        remarks.filter_map(|(topic, text)| Some((*topic, text.take()?))).collect()
    }

    fn remark(&self, topic: Topic, text: impl FnOnce() -> String) {
        let mut remarks = self.remarks.borrow_mut();
        if remarks.iter().all(|(earlier, _)| *earlier != topic) {
            remarks.push((topic, Some(text())));
            self.has_remark.set(true);
        }
    }

    fn profile(&self, column: usize) -> Profile {
        self.profiles.get(column).copied().unwrap_or_default()
    }

    /// The mark by which to read an ambiguous cell, if anything settles it.
    fn mark_for(&self, cell: &str, column: usize) -> Option<Mark> {
        let own = self.columns.get(column).copied().unwrap_or_default();
        if self.given.is_some() || own.point || own.comma {
            return self.given.or(own.verdict());
        }
        if self.profile(column).currency.is_some_and(|currency| !currency.has_decimals()) {
            return Some(if cell.contains('.') { Mark::Comma } else { Mark::Point });
        }
        let by_custom = match self.separator.byte() {
            b',' if cell.contains('.') => Some(Mark::Point),
            b';' if cell.contains(',') => Some(Mark::Comma),
            _ => None,
        };
        // Another column may hold item numbers such as `1.1`, so it can't overrule the custom.
        match by_custom {
            Some(Mark::Point) if self.file.comma => None,
            Some(Mark::Comma) if self.file.point => None,
            _ => by_custom.or(self.file.verdict()),
        }
    }

    /// The mark of an ambiguous cell, which is noted so that a later row can't silently belie it.
    fn assume(&self, cell: &str, spelling: &Spelling, column: usize) -> Result<Mark> {
        let settled = self.mark_for(cell, column);
        let has_no_evidence = !self.file.point && !self.file.comma;
        let fallback = (self.has_no_flags && has_no_evidence).then_some(Mark::Point);
        let mark = settled.or(fallback).ok_or_else(|| {
            self.doubt(format!("`{cell}` could have a decimal mark or a thousands mark"))
        })?;
        let earlier = self.assumed.get(column).and_then(|assumed| assumed.replace(Some(mark)));
        let reading = match mark {
            Mark::Comma if cell.contains('.') => "with a point for the thousands",
            Mark::Comma => "with a decimal comma, as is usual beside semicolons",
            Mark::Point if cell.contains(',') => "with a comma for the thousands",
            Mark::Point => "with a decimal point",
        };
        let is_unsettled = self.columns.get(column).is_none_or(|own| own.verdict().is_none());
        let is_money = spelling.currency.is_some() || self.profile(column).is_money && is_unsettled;
        if is_money && spelling.has(mark) {
            self.remark(Topic::Thousands, || {
                format!(
                    "`{cell}` is read as an amount with three decimals, but could be in thousands"
                )
            });
        } else if earlier.is_none() && has_no_evidence && (mark == Mark::Comma || settled.is_none())
        {
            self.remark(Topic::Mark, || format!("`{cell}` is read {reading}"));
        }
        Ok(mark)
    }

    fn doubt(&self, message: String) -> Error {
        Error::failed(message).with_hint(match self.has_no_flags {
            true => "write all the table's numbers with one decimal mark",
            false => "say which with --decimal-comma or --decimal-point",
        })
    }

    /// Whether more rows might settle how one of these cells is read.
    #[inline]
    pub(in crate::engine::table) fn is_in_doubt(&self, record: &Record, columns: &[usize]) -> bool {
        let is_open = self.given.is_none() && !self.file.point && !self.file.comma;
        let in_doubt = |&column: &usize| {
            let cell = record.cell(column);
            cell.bytes().any(|byte| matches!(byte, b'.' | b','))
                && self.mark_for(cell, column).is_none()
                && Spelling::of(cell).is_some_and(|spelling| spelling.is_ambiguous())
        };
        is_open && columns.iter().any(in_doubt)
    }

    /// What a short cell is worth, if Walc would spell it the same way. Such a cell can teach
    /// nothing, and is no gap, date or money.
    #[inline(always)]
    pub(in crate::engine::table) fn plain(&self, cell: &[u8], column: usize) -> Option<Amount> {
        const STEPS: [f64; 18] = [
            1.0, 0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12, 1e-13,
            1e-14, 1e-15, 1e-16, 1e-17,
        ];
        let digits = cell.strip_prefix(b"-").unwrap_or(cell);
        if !matches!(digits.last(), Some(b'0'..=b'9')) || digits.len() > 18 {
            return None;
        }
        let (mut units, mut places) = (0, 0);
        for (index, byte) in digits.iter().enumerate() {
            match byte {
                b'0'..=b'9' => units = units * 10 + i64::from(byte - b'0'),
                b'.' if places == 0 => places = digits.len() - index - 1,
                _ => return None,
            }
        }
        let is_pointed = || {
            self.given.or(self.columns.get(column).and_then(|own| own.verdict()))
                == Some(Mark::Point)
                && self.assumed.get(column).and_then(Cell::get) != Some(Mark::Comma)
        };
        let step = *STEPS.get(places)?;
        let units = if digits.len() < cell.len() { -units } else { units };
        (places == 0 || is_pointed()).then_some(Amount { value: units as f64 * step, step })
    }

    /// About what a cell is worth. It settles nothing, and never fails.
    pub(in crate::engine::table) fn amount(&self, cell: &str, column: usize) -> Option<Amount> {
        let ascii = in_ascii_digits(cell);
        let cell = ascii.as_deref().unwrap_or(cell);
        let spelling = Spelling::of(cell)?;
        spelling.amount(match spelling.allows() {
            (true, true) => self.mark_for(cell, column).unwrap_or(Mark::Point),
            (true, false) => self.given.unwrap_or(Mark::Point),
            (false, _) => Mark::Comma,
        })
    }

    /// A cell's number as Walc spells it; any other cell as it is.
    #[inline(never)]
    pub fn respell<'a>(&self, cell: &'a str, column: usize) -> Result<Cow<'a, str>> {
        match self.plain(cell.as_bytes(), column) {
            Some(_) => Ok(cell.into()),
            None => self.respell_fully(cell, column),
        }
    }

    fn respell_fully<'a>(&self, cell: &'a str, column: usize) -> Result<Cow<'a, str>> {
        if let Some(ascii) = in_ascii_digits(cell).filter(|ascii| is_number(ascii)) {
            return self.respell_fully(&ascii, column).map(|number| number.into_owned().into());
        }
        let spelling = Spelling::of(cell);
        let Some(spelling) = spelling.filter(|it| !self.profile(column).takes_for_text(it)) else {
            return Ok(cell.into());
        };
        let (point, comma) = spelling.allows();
        let mark = match self.given {
            _ if !point && !comma => return Ok(cell.into()),
            Some(given) => given,
            None if spelling.is_ambiguous() => self.assume(cell, &spelling, column)?,
            None if point => Mark::Point,
            None => Mark::Comma,
        };
        if self.assumed.get(column).and_then(Cell::get).is_some_and(|assumed| {
            !(if assumed == Mark::Point { point } else { comma })
                || (assumed != mark && spelling.is_ambiguous())
        }) {
            return Err(self.doubt(format!(
                "`{cell}` has another decimal mark than earlier rows were read with"
            )));
        }
        if let Some(flag) = spelling.flag {
            self.remark(Topic::Flag, || {
                format!("in `{cell}`, `{flag}` is taken for a flag, and flags are left off")
            });
        }
        let flag = if mark == Mark::Point { "--decimal-point" } else { "--decimal-comma" };
        spelling
            .respell(mark)
            .map(Cow::from)
            .ok_or_else(|| Error::failed(format!("`{cell}` is not a number under {flag}")))
    }
}
