//! Making a layout from a value.

mod dates;
mod expressions;
mod measures;
mod notation;
mod numbers;
mod tables;
mod textbook;

use std::cell::Cell;

pub use measures::in_named_unit;
pub use tables::Table;

use super::cells;
use super::sign::Sign;
use super::tree::{Bracket, Layout};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::Expr;
use crate::engine::host::NullHost;
use crate::engine::settings::{Format, Settings};
use crate::engine::value::{Style, Value};

/// No page has room for more values, or for more levels of brackets.
const MAX_VALUES: usize = 100_000;
const MAX_DEPTH: usize = 40;
/// The most characters of one number in a whole layout. Of a longer one, the ends are given.
const MAX_DIGITS: usize = 100_000;

/// How values are to be set.
#[derive(Clone, Copy)]
pub(super) struct Typesetter<'a> {
    pub cx: Context<'a>,
    /// If set, what is wider is shortened, and the time taken doesn't depend on the value's size.
    pub width: Option<usize>,
    /// The most significant digits to give of a fraction, unless the user has chosen a format.
    pub digits: Option<u32>,
    /// The decimal places of every number, as for a column of money.
    pub places: Option<u32>,
    pub groups: bool,
    /// If set, exact forms take the place of digits, and this records that one did.
    pub forms: Option<&'a Cell<bool>>,
    /// Whether a matrix or a table is set as one, and not as a list of lists.
    pub grids: bool,
    /// Whether a formula is a tidy one, whose letters are multiplied with no sign between them.
    pub is_algebra: bool,
    /// Whether a value may be rearranged to read well in a terminal's cells.
    pub is_for_screen: bool,
    pub place: Place,
}

/// What a part of a layout lies in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Alone,
    List,
    /// A fraction or a function's brackets, where another bar would make a tower.
    Nested,
}

impl Layout {
    /// All of a value, for a document: an exact form and then its digits, which are grouped.
    pub fn of(value: &Value, cx: &Context) -> Result<Self> {
        Self::with_digits(value, Typesetter::whole(value, cx)?)
    }

    /// The same, arranged as the screen's panes have it.
    pub fn for_screen(value: &Value, cx: &Context) -> Result<Self> {
        Self::with_digits(
            value,
            Typesetter { is_for_screen: true, ..Typesetter::whole(value, cx)? },
        )
    }

    fn with_digits(value: &Value, digits: Typesetter) -> Result<Self> {
        let has_form = Cell::new(false);
        let value = &in_named_unit(value, &digits.cx.settings).unwrap_or_else(|| value.clone());
        let exact = Typesetter { forms: Some(&has_form), ..digits }.value(value)?;
        match has_form.get() && !matches!(exact, Self::Matrix(_) | Self::Table(..)) {
            true => Ok(exact.infix(Sign::EQUALS, digits.value(value)?)),
            false => Ok(exact),
        }
    }

    /// All of a value as it would stand in a formula: by its exact form alone, with no grouping.
    pub fn of_term(value: &Value, cx: &Context) -> Result<Self> {
        let whole = Typesetter::whole(value, cx)?;
        Typesetter { forms: Some(&Cell::new(false)), groups: false, ..whole }.value(value)
    }

    /// A formula as it was written, unless it is too large for a page. Its values are brief.
    pub fn of_formula(written: &Expr, settings: &Settings) -> Option<Self> {
        const MAX_NODES: usize = 400;
        const VALUE_WIDTH: usize = 40;
        // What was typed follows no format.
        let settings = Settings { format: Format::Auto, digits: None, ..*settings };
        let forms = Cell::new(false);
        let setter =
            Typesetter { forms: Some(&forms), ..Typesetter::brief(&settings, VALUE_WIDTH) };
        (written.size() <= MAX_NODES && written.depth() <= MAX_DEPTH)
            .then(|| setter.written(written).ok())?
    }
}

impl<'a> Typesetter<'a> {
    pub fn brief(settings: &Settings, width: usize) -> Self {
        Self {
            cx: Context::new(*settings, &NullHost),
            width: Some(width),
            digits: None,
            places: None,
            groups: true,
            forms: None,
            grids: false,
            is_algebra: false,
            is_for_screen: true,
            place: Place::Alone,
        }
    }

    fn whole(value: &Value, cx: &Context<'a>) -> Result<Self> {
        let extent = value.extent();
        if extent.values > MAX_VALUES || extent.depth > MAX_DEPTH {
            return Err(Error::failed("this is too large to typeset").with_hint(format!(
                "the most is {MAX_VALUES} values, in {MAX_DEPTH} levels of brackets"
            )));
        }
        let brief = Self::brief(&cx.settings, 0);
        Ok(Self { cx: *cx, width: None, grids: true, is_for_screen: false, ..brief })
    }

    pub fn value(self, value: &Value) -> Result<Layout> {
        self.nested(value, 0)
    }

    fn nested(self, value: &Value, depth: usize) -> Result<Layout> {
        self.cx.poll()?;
        let layout = match value {
            Value::List(_) | Value::Set(_) if depth >= MAX_DEPTH => return Ok(Sign::DOTS.into()),
            Value::List(list) => {
                let grid = Table::of(value).filter(|_| self.grids && depth == 0);
                return match grid.map(|table| table.whole(self)).transpose()?.flatten() {
                    Some(grid) => Ok(grid),
                    None if depth == 0
                        && let Some(roots) = self.under_one_condition(list)? =>
                    {
                        Ok(roots)
                    }
                    None => self.items(list.iter(), Bracket::Square, depth),
                };
            }
            Value::Set(set) => return self.items(set.iter(), Bracket::Curly, depth),
            Value::Number(number) => self.number(number)?,
            Value::Quantity(quantity) => self.quantity(quantity)?,
            Value::Parts(parts) => self.quantity(&parts.written)?,
            Value::Percentage(_) => self.percentage(value)?,
            Value::Uncertain(_) => self.measurement(value)?,
            Value::Date(date) => Layout::Text(dates::text(date)),
            Value::Duration(_) => Layout::Digits(self.printed(value)?),
            Value::Expression(it) => match self.expression(&it.tree, &it.conditions) {
                Err(_) if self.width.is_some() => Layout::Code(self.printed(value)?),
                layout => layout?,
            },
            Value::Bool(truth) => Layout::Text(truth.to_string()),
            Value::Text(_) => Layout::Quoted(self.printed(value)?),
            _ => Layout::Code(self.printed(value)?),
        };
        Ok(self.marked(layout, value))
    }

    /// With `≈` before it, if the value is approximate. A `±` says so already.
    fn marked(self, layout: Layout, value: &Value) -> Layout {
        let is_usual = self.cx.settings.dialect.describe().only_doubles;
        match value.is_exact() || is_usual || matches!(value, Value::Uncertain(_)) {
            true => layout,
            false => layout.prefixed(Sign::ABOUT),
        }
    }

    /// The value as it is printed.
    fn printed(self, value: &Value) -> Result<String> {
        match self.width {
            // Its own mark of a cut then falls beyond the width.
            Some(width) => Ok(cells::cut(&value.abbreviated(&self.cx.settings, width + 2), width)),
            None => value.to_text(Style::Quoted, &self.cx),
        }
    }

    /// What parts the items of a list, and the arguments of a function.
    fn separator(self) -> Sign {
        if self.point() == ',' { Sign::SEMICOLON } else { Sign::COMMA }
    }

    /// As many items as fit. Their digits are not grouped, since commas part them.
    fn items<'v>(
        self,
        items: impl ExactSizeIterator<Item = &'v Value>,
        bracket: Bracket,
        depth: usize,
    ) -> Result<Layout> {
        const ENDING: usize = ", ...".len();
        let mut parts = Vec::new();
        let (count, mut room) = (items.len(), self.width.map(|width| width.saturating_sub(2)));
        for (index, item) in items.enumerate() {
            let ending = if index + 1 < count { ENDING } else { 0 };
            let width = room.map(|room| room.saturating_sub(ending));
            // A number is left out sooner than shortened, unless it is the first.
            let is_shortened = index == 0 || matches!(item, Value::List(_) | Value::Set(_));
            let setter = Self { width: if is_shortened { width } else { self.width }, ..self };
            let part =
                Self { groups: false, place: Place::List, ..setter }.nested(item, depth + 1)?;
            if let Some(room) = &mut room {
                let used = part.in_one_row(self.cx.settings.ascii).width();
                if used + ending > *room {
                    parts.push(Sign::DOTS.into());
                    break;
                }
                *room = room.saturating_sub(used + 2);
            }
            parts.push(part);
        }
        Ok(Layout::joined(parts, self.separator()).fenced(bracket))
    }
}
