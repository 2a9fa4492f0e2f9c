//! A long text to scroll through: a value in full, or what a line printed.

use std::cell::Cell;
use std::ops::Range;

use ratatui::layout::Rect;

use super::{MAX_WIDTH, Overlay, Response, dismiss, largest};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::state::Step;
use crate::engine::value::Value;
use crate::tui::app::{Scene, Target, Ui};
use crate::tui::keys::{Action, Key, Scope};
use crate::tui::view::canvas::{Canvas, centred, last_row, row, scrolled};
use crate::tui::view::full_text::FullText;
use crate::tui::view::hints::Hint;
use crate::tui::view::theme::Role;
use crate::tui::view::{full_text, text};

/// How many columns Left and Right move.
const SIDEWAYS: isize = 12;

pub struct Pager {
    title: String,
    text: String,
    rows: Vec<Range<usize>>,
    /// How many of them stay at the top.
    headings: usize,
    /// The first row and column in view. Drawing keeps them within the text.
    top: Cell<usize>,
    left: Cell<usize>,
}

impl Pager {
    pub fn new(title: String, text: String, width: usize) -> Self {
        let rows = text::rows(&text, width).collect();
        Self { title, text, rows, headings: 0, top: Cell::new(0), left: Cell::new(0) }
    }

    pub fn of_value(
        value: &Value,
        steps: &[Step],
        title: String,
        width: usize,
        cx: &Context,
    ) -> Result<Self> {
        let size = full_text::size(value).unwrap_or_else(|| value.kind().to_owned());
        let FullText { text, wraps, headings } = FullText::of(value, steps, width, cx)?;
        let width = if wraps { width } else { usize::MAX };
        Ok(Self { headings, ..Self::new(format!("{title} · {size}"), text, width) })
    }

    /// The width of its rows on a screen of this width.
    pub fn text_width(columns: u16) -> usize {
        usize::from(columns.min(MAX_WIDTH)).saturating_sub(4)
    }

    fn height(&self) -> usize {
        self.rows.len()
    }

    fn rows_from(&self, first: usize) -> impl Iterator<Item = &str> {
        let (headings, body) = self.rows.split_at(self.headings);
        headings.iter().chain(body.iter().skip(first)).map(|row| &self.text[row.clone()])
    }
}

impl Overlay for Pager {
    fn scope(&self) -> Scope {
        Scope::Menu
    }

    fn hints(&self, _: &Scene) -> &'static [Hint] {
        use Action::*;
        &[(&[Up, Down, Left, Right], "scroll"), (&[Close], "")]
    }

    fn draw(&self, canvas: &mut Canvas, within: Rect) {
        let within = largest(within);
        let height = usize::from(within.height).saturating_sub(2).min(self.height());
        let top = scrolled(self.top.get(), None, self.height(), height);
        // A matrix's row can be megabytes long, so no more is measured than could come into view.
        let reach = self.left.get() + usize::from(within.width);
        let widest = self
            .rows_from(top)
            .take(height)
            .map(|line| text::width(text::head(line, reach)))
            .max()
            .unwrap_or(0);
        let width = if self.height() > height {
            usize::MAX
        } else {
            widest.max(text::width(&self.title)).max(30) + 4
        };
        let area = centred(within, width, height.max(1) + 2);
        let inner = canvas.frame(area, &self.title, true, Target::Overlay(None));
        let left = scrolled(self.left.get(), None, widest, inner.width.into());
        self.top.set(top);
        self.left.set(left);
        for (index, line) in self.rows_from(top).take(height).enumerate() {
            let rest = &line[text::head(line, left).len()..];
            let role = if index < self.headings { Role::Variable } else { Role::Plain };
            canvas.text(row(inner, index), role, text::cut(rest, inner.width.into()));
        }
        canvas.scrollbar(area, top, self.height());
        if self.height() > height {
            let place = format!(
                "{}–{} of {}",
                top + 1,
                (top + height).saturating_sub(self.headings),
                self.height() - self.headings
            );
            canvas.label(last_row(area), Role::Dim, &place, true);
        }
    }

    fn act(&mut self, action: &Action, _: &mut Ui) -> Response {
        let columns = match action {
            Action::Left => -SIDEWAYS,
            Action::Right => SIDEWAYS,
            _ => return dismiss(action),
        };
        self.left.set(self.left.get().saturating_add_signed(columns));
        Response::Stay
    }

    fn press(&mut self, key: Key, _: &mut Ui) -> Response {
        super::after_reading(key)
    }

    fn paste(&mut self, _: &str) -> Response {
        Response::PassOn
    }

    fn scroll(&mut self, rows: isize) {
        self.top.set(self.top.get().saturating_add_signed(rows));
    }
}
