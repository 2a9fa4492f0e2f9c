//! What the panes are drawn with: rows of text that stay within their area, and frames.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::Span;
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use super::text;
use super::theme::{Role, Theme};
use super::values::Values;
use crate::tui::app::Target;

pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
    pub values: &'a mut Values,
    /// What the mouse would hit, topmost last.
    pub targets: &'a mut Vec<(Rect, Target)>,
    pub cursor: Option<Position>,
}

pub fn width(spans: &[Span]) -> usize {
    spans.iter().map(|span| text::width(&span.content)).sum()
}

pub fn cells(count: usize) -> u16 {
    count.try_into().unwrap_or(u16::MAX)
}

/// One row of an area, which is empty if the area has no such row.
pub fn row(area: Rect, index: usize) -> Rect {
    let y = area.y.saturating_add(cells(index));
    Rect { y, height: u16::from(y < area.bottom()), ..area }
}

/// The area without its first so many columns.
pub fn indent(area: Rect, columns: usize) -> Rect {
    let columns = cells(columns).min(area.width);
    Rect { x: area.x + columns, width: area.width - columns, ..area }
}

/// The area with no more than so many columns.
pub fn narrowed(area: Rect, columns: usize) -> Rect {
    Rect { width: area.width.min(cells(columns)), ..area }
}

pub fn centred(area: Rect, width: usize, height: usize) -> Rect {
    let (width, height) = (cells(width).min(area.width), cells(height).min(area.height));
    Rect::new(area.x + (area.width - width) / 2, area.y + (area.height - height) / 2, width, height)
}

/// A box that stands on the bottom of the area, as near to a column as it can.
pub fn standing(area: Rect, column: u16, width: usize, height: usize) -> Rect {
    let size = centred(area, width, height);
    Rect { x: column.min(area.right() - size.width), y: area.bottom() - size.height, ..size }
}

/// The first row to show, moved no further than keeps the selected one in view and the view full.
pub fn scrolled(first: usize, selected: Option<usize>, count: usize, height: usize) -> usize {
    let first = selected.map_or(first, |row| first.min(row).max((row + 1).saturating_sub(height)));
    first.min(count.saturating_sub(height))
}

impl Canvas<'_> {
    /// Writes from the left, marking the cut in what doesn't fit, and returns the rest of the row.
    pub fn write(&mut self, area: Rect, spans: &[Span]) -> Rect {
        let mut rest = area;
        let overflows = width(spans) > usize::from(area.width);
        for span in spans {
            if rest.is_empty() {
                break;
            }
            let room = usize::from(rest.width);
            let is_last = overflows && text::width(&span.content) >= room;
            let shown = match is_last {
                true => format!("{}{}", text::head(&span.content, room - 1), text::CUT).into(),
                false => span.content.clone(),
            };
            text::put(self.buffer, rest, &shown, span.style);
            rest = indent(rest, if is_last { room } else { text::width(&shown) });
        }
        rest
    }

    pub fn text(&mut self, area: Rect, role: Role, text: impl AsRef<str>) -> Rect {
        self.write(area, &[self.theme.span(role, text)])
    }

    /// Writes against the right edge, and returns what is left of the row before it.
    pub fn write_right(&mut self, area: Rect, spans: &[Span]) -> Rect {
        let before = usize::from(area.width).saturating_sub(width(spans));
        self.write(indent(area, before), spans);
        narrowed(area, before)
    }

    /// Draws a frame with a title, and returns the area for its text.
    pub fn frame(&mut self, area: Rect, title: &str, is_focused: bool, target: Target) -> Rect {
        let (border, heading) =
            if is_focused { (Role::Accent, Role::Badge) } else { (Role::Border, Role::Plain) };
        let style = self.theme.style(border).remove_modifier(ratatui::style::Modifier::BOLD);
        Clear.render(area, self.buffer);
        Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(style)
            .render(area, self.buffer);
        if !title.is_empty() {
            let title = self.theme.span(heading, format!(" {title} "));
            self.on_border(row(area, 0), &[title], false);
        }
        self.targets.push((area, target));
        area.inner(Margin::new(2, 1))
    }

    /// Writes over a frame's top or bottom row, at its left or its right.
    pub fn on_border(&mut self, border: Rect, spans: &[Span], at_right: bool) {
        let mut area = border.inner(Margin::new(1, 0));
        let spare = usize::from(area.width).saturating_sub(width(spans));
        area = narrowed(indent(area, if at_right { spare } else { 0 }), width(spans));
        Clear.render(area, self.buffer);
        self.write(area, spans);
    }

    pub fn label(&mut self, border: Rect, role: Role, text: &str, at_right: bool) {
        let text = text::cut(text, usize::from(border.width).saturating_sub(4));
        self.on_border(border, &[self.theme.span(role, format!(" {text} "))], at_right);
    }

    /// A row to type in, with the cursor at its end.
    pub fn field(&mut self, area: Rect, typed: &str, placeholder: &str) {
        let field = self.text(row(area, 0), Role::Accent, "› ");
        let rest = self.text(
            field,
            Role::Plain,
            text::tail(typed, usize::from(field.width).saturating_sub(1)),
        );
        if typed.is_empty() {
            self.text(field, Role::Dim, placeholder);
        }
        self.cursor = Some(Position::new(rest.x, rest.y));
    }

    /// Marks a row of a frame's text as selected: with a pointer in the margin, and a band.
    pub fn select(&mut self, line: Rect) {
        if !line.is_empty() && line.x > 0 {
            let band = Rect { x: line.x - 1, width: line.width + 2, ..line };
            self.text(narrowed(band, 1), Role::Plain, "▸");
            self.buffer.set_style(band, self.theme.style(Role::Selected));
        }
    }

    /// Shows on a frame's right side which part of so many rows is in view, if not all are.
    pub fn scrollbar(&mut self, frame: Rect, first: usize, count: usize) {
        let height = usize::from(frame.height.saturating_sub(2));
        if count > height && height > 0 && frame.width > 0 {
            let length = (height * height / count).max(1);
            let start = (first.min(count - height) * (height - length)).div_ceil(count - height);
            for index in start..start + length {
                self.text(
                    indent(row(frame, index + 1), usize::from(frame.width) - 1),
                    Role::Dim,
                    "┃",
                );
            }
        }
    }
}

pub fn last_row(area: Rect) -> Rect {
    row(area, usize::from(area.height.saturating_sub(1)))
}
