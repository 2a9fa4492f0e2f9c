//! Which decimal mark a file uses: from a flag, or from the cells that can be read only one way.

use std::borrow::Cow;
use std::cell::Cell;

use super::records::NO_DELIMITER;
use super::spelling::{Mark, Spelling};
use crate::engine::error::{Error, Result};

const ADVICE: &str = "say which with --decimal-comma or --decimal-point";

pub struct Marks {
    given: Option<Mark>,
    delimiter: u8,
    columns: Vec<Evidence>,
    file: Evidence,
    /// For each column, the mark by which an ambiguous cell of it has been read.
    assumed: Vec<Cell<Option<Mark>>>,
}

/// The marks that have been seen in cells which allow no other.
#[derive(Clone, Copy, Default)]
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
        Self { given: Some(mark), ..Self::learning(NO_DELIMITER) }
    }

    pub(super) fn learning(delimiter: u8) -> Self {
        Self {
            given: None,
            delimiter,
            columns: Vec::new(),
            file: Evidence::default(),
            assumed: Vec::new(),
        }
    }

    pub(super) fn learn<'a>(&mut self, cells: impl ExactSizeIterator<Item = &'a str>) {
        self.columns.resize(self.columns.len().max(cells.len()), Evidence::default());
        self.assumed.resize(self.columns.len(), Cell::default());
        for (cell, column) in cells.zip(&mut self.columns) {
            // A column can't learn more from a mark that it has settled on, in a cell without the other.
            let is_known =
                (column.point && !cell.contains(',')) || (column.comma && !cell.contains('.'));
            if let Some(spelling) = Some(cell)
                .filter(|cell| !is_known && cell.contains(['.', ',']))
                .and_then(Spelling::of)
            {
                let (point, comma) = (spelling.allows(Mark::Point), spelling.allows(Mark::Comma));
                for evidence in [&mut *column, &mut self.file] {
                    evidence.point |= point && !comma;
                    evidence.comma |= comma && !point;
                }
            }
        }
    }

    /// The mark by which to read an ambiguous cell, if anything settles it.
    fn mark_for(&self, cell: &str, column: usize) -> Option<Mark> {
        let own = self.columns.get(column).copied().unwrap_or_default();
        if self.given.is_some() || own.point || own.comma {
            return self.given.or(own.verdict());
        }
        let by_custom = match self.delimiter {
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
    fn assume(&self, cell: &str, column: usize) -> Result<Mark> {
        let mark = self.mark_for(cell, column).ok_or_else(|| {
            Error::failed(format!(
                "`{cell}` could have a decimal mark or a thousands mark; {ADVICE}"
            ))
        })?;
        self.assumed.get(column).inspect(|assumed| assumed.set(Some(mark)));
        Ok(mark)
    }

    /// Whether more rows might settle how one of these cells is read.
    pub(super) fn is_in_doubt<'a>(&self, cells: impl Iterator<Item = &'a str>) -> bool {
        let is_open = self.given.is_none() && !self.file.point && !self.file.comma;
        let in_doubt = |(column, cell)| {
            self.mark_for(cell, column).is_none()
                && Spelling::of(cell).is_some_and(|spelling| spelling.is_ambiguous())
        };
        is_open && cells.enumerate().any(in_doubt)
    }

    /// A cell's number as Walc spells it; any other cell as it is.
    pub fn respell<'a>(&self, cell: &'a str, column: usize) -> Result<Cow<'a, str>> {
        let is_plain = cell.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        let settled = self.given.or(self.columns.get(column).and_then(|own| own.verdict()));
        let assumed = self.assumed.get(column).and_then(Cell::get);
        let is_pointed = settled == Some(Mark::Point) && assumed != Some(Mark::Comma);
        if is_plain && (!cell.contains('.') || (is_pointed && cell.matches('.').count() == 1)) {
            return Ok(cell.into());
        }
        let Some(spelling) = Spelling::of(cell) else {
            return Ok(cell.into());
        };
        let (point, comma) = (spelling.allows(Mark::Point), spelling.allows(Mark::Comma));
        let mark = match self.given {
            _ if !point && !comma => return Ok(cell.into()),
            Some(given) => given,
            None if spelling.is_ambiguous() => self.assume(cell, column)?,
            None if point => Mark::Point,
            None => Mark::Comma,
        };
        if assumed.is_some_and(|assumed| {
            !spelling.allows(assumed) || (assumed != mark && spelling.is_ambiguous())
        }) {
            return Err(Error::failed(format!(
                "`{cell}` has another decimal mark than earlier rows were read with; {ADVICE}"
            )));
        }
        let flag = if mark == Mark::Point { "--decimal-point" } else { "--decimal-comma" };
        spelling
            .respell(mark)
            .map(Cow::from)
            .ok_or_else(|| Error::failed(format!("`{cell}` is not a number under {flag}")))
    }
}
