//! Setting matrices and tables.

use super::Typesetter;
use super::measures::money_places;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::layout::cells;
use crate::engine::layout::sign::Sign;
use crate::engine::layout::tree::Layout;
use crate::engine::number::QuickHost;
use crate::engine::settings::Settings;
use crate::engine::value::{BinaryOp, Value};

/// The shape of a longer list is judged by so many rows, and by those that are shown.
const CHECKED_ROWS: usize = 1000;
/// A matrix with more rows is taken for data, and has them numbered.
const MATRIX_ROWS: usize = 12;
/// The widest that a cell or a heading is set on the screen.
const CELL_WIDTH: usize = 32;
const SCHEDULE: [&str; 4] = ["payment", "interest", "principal", "balance"];

/// Values in rows and columns.
pub struct Table<'a> {
    cells: Cells<'a>,
    /// One for each column, or none.
    headings: Vec<Layout>,
    /// The decimal places of all its numbers, if they are money.
    places: Option<u32>,
    is_numbered: bool,
}

enum Cells<'a> {
    Rows(&'a [Value]),
    Columns(Vec<&'a [Value]>),
}

impl<'a> Table<'a> {
    /// A list of two rows or more. It has headings if its first row alone is all strings, or if
    /// it is a loan's schedule.
    pub fn of(value: &'a Value) -> Option<Self> {
        let row =
            |row: &'a Value| if let Value::List(cells) = row { Some(&cells[..]) } else { None };
        let rows = row(value).filter(|rows| rows.len() >= 2 && value.extent().depth == 2)?;
        let (first, second) = (row(&rows[0]).filter(|first| !first.is_empty())?, row(&rows[1])?);
        if !rows
            .iter()
            .take(CHECKED_ROWS)
            .all(|it| row(it).is_some_and(|it| it.len() == first.len()))
        {
            return None;
        }
        let is_text = |cells: &[Value]| cells.iter().all(|cell| matches!(cell, Value::Text(_)));
        let (rows, headings, places) =
            if first.len() <= CHECKED_ROWS && is_text(first) && !is_text(second) {
                (
                    &rows[1..],
                    first.iter().filter_map(|it| it.as_text().ok()).map(heading).collect(),
                    None,
                )
            } else if is_schedule(first, second) {
                (rows, SCHEDULE.map(heading).into(), Some(2))
            } else {
                (rows, Vec::new(), None)
            };
        Some(Self { cells: Cells::Rows(rows), headings, places, is_numbered: true })
    }

    /// Lists side by side, each under its title, if they are of one length and hold no lists.
    pub fn of_columns(columns: &[(&str, &'a Value)]) -> Option<Self> {
        let list = |(_, value): &(_, &'a Value)| match value {
            Value::List(list) if list.len() >= 2 && value.extent().depth == 1 => Some(&list[..]),
            _ => None,
        };
        let lists: Vec<_> = columns.iter().map(list).collect::<Option<_>>()?;
        let length = lists.first()?.len();
        lists.iter().all(|list| list.len() == length).then(|| Self {
            cells: Cells::Columns(lists),
            headings: columns.iter().map(|(title, _)| heading(title)).collect(),
            places: None,
            is_numbered: true,
        })
    }

    /// With no numbers before its rows.
    pub fn unnumbered(self) -> Self {
        Self { is_numbered: false, ..self }
    }

    /// As in "2×2 matrix" or "360 rows of 4".
    pub fn describe(&self) -> String {
        match self.size() {
            (rows, columns) if self.is_matrix() => format!("{rows}×{columns} matrix"),
            (1, columns) => format!("1 row of {columns}"),
            (rows, columns) => format!("{rows} rows of {columns}"),
        }
    }

    /// Its rows and its columns.
    pub fn size(&self) -> (usize, usize) {
        match &self.cells {
            Cells::Rows(rows) => (rows.len(), rows[0].as_list().map_or(0, |row| row.len())),
            Cells::Columns(columns) => (columns[0].len(), columns.len()),
        }
    }

    fn is_matrix(&self) -> bool {
        self.headings.is_empty() && self.size().0 <= MATRIX_ROWS
    }

    fn cell(&self, row: usize, column: usize) -> Option<&'a Value> {
        match &self.cells {
            Cells::Rows(rows) => match &rows[row] {
                Value::List(cells) if cells.len() == self.size().1 => cells.get(column),
                _ => None,
            },
            Cells::Columns(columns) => columns[column].get(row),
        }
    }

    pub(super) fn whole(&self, setter: Typesetter) -> Result<Option<Layout>> {
        self.part(setter, self.size().0, self.size().1)
    }

    /// So many of its rows and columns, counting those of dots that stand for the rest. `None` if
    /// a row turns out to be of another length.
    pub(in crate::engine::layout) fn part(
        &self,
        setter: Typesetter,
        rows: usize,
        columns: usize,
    ) -> Result<Option<Layout>> {
        let (all_rows, all_columns) = self.size();
        let is_matrix = self.is_matrix() && rows >= all_rows;
        let (rows, columns) = (chosen(all_rows, rows), chosen(all_columns, columns));
        let setter = Typesetter {
            width: setter.width.map(|width| width.min(CELL_WIDTH)),
            places: self.places,
            grids: true,
            forms: setter.forms.filter(|_| is_matrix),
            ..setter
        };
        let is_numbered = self.is_numbered && !is_matrix;
        let number = |row: &Option<usize>| match row {
            Some(row) => Layout::Remark((row + 1).to_string()),
            None => Sign::VERTICAL_DOTS.into(),
        };
        let mut body: Vec<Vec<_>> =
            rows.iter().map(|row| is_numbered.then(|| number(row)).into_iter().collect()).collect();
        let blank = || Layout::Row(Vec::new());
        let corner = Vec::from_iter(is_numbered.then(blank));
        let (mut titles, mut units) = (corner.clone(), corner);
        for column in columns {
            let Some(column) = column else {
                let cell = |row: &Option<usize>| row.map_or_else(blank, |_| Sign::DOTS.into());
                body.iter_mut().zip(&rows).for_each(|(cells, row)| cells.push(cell(row)));
                titles.push(blank());
                units.push(blank());
                continue;
            };
            let cell = |row: &Option<usize>| {
                row.map_or(Some(None), |row| self.cell(row, column).map(Some))
            };
            let Some(values) = rows.iter().map(cell).collect::<Option<Vec<_>>>() else {
                return Ok(None);
            };
            let (cells, unit) = setter.column(&values, !self.headings.is_empty())?;
            body.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
            titles.extend(self.headings.get(column).cloned());
            units.push(unit.unwrap_or_else(blank));
        }
        let has_units = units.iter().any(|unit| *unit != blank());
        Ok(Some(match (is_matrix, self.headings.is_empty()) {
            (true, _) => Layout::Matrix(body),
            (_, true) => Layout::Table(Vec::new(), body),
            _ => Layout::Table(
                [titles].into_iter().chain(has_units.then_some(units)).collect(),
                body,
            ),
        }))
    }
}

impl Typesetter<'_> {
    /// The cells of a column and, if it has a heading, the unit that they all share.
    fn column(
        self,
        values: &[Option<&Value>],
        has_heading: bool,
    ) -> Result<(Vec<Layout>, Option<Layout>)> {
        let unit_of = |value: &&Value| match value {
            Value::Quantity(quantity) => Some(quantity.unit.clone()),
            _ => None,
        };
        let mut units = values.iter().flatten().map(unit_of);
        let first = units.next().flatten().filter(|_| has_heading);
        let shared = first.filter(|first| units.all(|unit| unit.as_ref() == Some(first)));
        let setter =
            Self { places: shared.as_ref().and_then(money_places).or(self.places), ..self };
        let cell = |value: &Option<&Value>| match value {
            None => Ok(Layout::Row(Vec::new())),
            Some(Value::Quantity(it)) if shared.is_some() => {
                setter.value(&it.number.clone().into())
            }
            Some(Value::Text(text)) => {
                Ok(Layout::Text(cells::cut(text, self.width.unwrap_or(usize::MAX))))
            }
            Some(value) => setter.value(value),
        };
        Ok((values.iter().map(cell).collect::<Result<_>>()?, shared.as_ref().map(Layout::of_unit)))
    }
}

fn heading(title: &str) -> Layout {
    Layout::Text(cells::cut(title, CELL_WIDTH))
}

/// The first indexes and the last, in so many places, with `None` for those between.
fn chosen(count: usize, places: usize) -> Vec<Option<usize>> {
    match count <= places.max(3) {
        true => (0..count).map(Some).collect(),
        false => (0..places.max(3) - 2).map(Some).chain([None, Some(count - 1)]).collect(),
    }
}

/// A schedule is known by what its rows add up to, and so keeps its headings in a variable, in a
/// saved session, and when only some of its rows are taken.
fn is_schedule(first: &[Value], second: &[Value]) -> bool {
    let (
        [payment, interest, repaid, balance],
        [next_payment, next_interest, next_repaid, next_balance],
    ) = (first, second)
    else {
        return false;
    };
    let amount = |value: &Value| {
        let real = value.inner_number()?.as_real()?;
        real.is_short().then(|| Value::from(real.clone()))
    };
    let host = QuickHost::default();
    let cx = &Context::new(Settings::default(), &host);
    let adds_up = |[total, a, b]: [&Value; 3]| {
        let sum = amount(a)?.binary(BinaryOp::Add, &amount(b)?, cx).ok()?;
        Some(sum.is_copy_of(&amount(total)?) && sum.real().ok()?.is_positive())
    };
    let sums = [
        [payment, interest, repaid],
        [next_payment, next_interest, next_repaid],
        [balance, next_repaid, next_balance],
    ];
    sums.into_iter().all(|sum| adds_up(sum) == Some(true))
}
