//! Drawing a sheet: its lines and their answers, and on a wide screen the deque beside them.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::text::Line;
use ratatui::widgets::Widget;

use super::SheetEditor;
use super::buffer::Place;
use super::margins;
use super::paragraph::{Paragraph, colours};
use crate::chart::ChartView;
use crate::engine::chart::Chart;
use crate::engine::layout::Room;
use crate::sheet::Cause;
use crate::tui::app::{Scene, Target};
use crate::tui::input::popups;
use crate::tui::view::canvas::{Canvas, cells, indent, narrowed, row, width};
use crate::tui::view::text;
use crate::tui::view::theme::Role;

/// On a wider page, the eye can't follow a line to its answer.
const WIDEST_PAGE: usize = 96;
/// From this width on, the deque is shown.
const WIDE: u16 = 110;
const SIDE_WIDTH: u16 = 32;
/// The most cells after a decimal point by which the answers are lined up.
const LONGEST_TAIL: usize = 9;

const SAMPLE: [(&str, &str); 7] = [
    ("# Lisbon, in May", "a heading"),
    ("nights = 5", "a variable"),
    ("flights: 2 * €420", "a label and a formula"),
    ("hotel: nights * €135", ""),
    ("total", "adds the lines above"),
    ("2 /", "RPN works too"),
    ("plot(sin(x), x, 0, 10)", "a chart"),
];

/// A row of the screen, and the part of a line that it shows or lies under.
pub struct ShownRow {
    start: Position,
    row: usize,
    piece: Range<usize>,
}

impl SheetEditor {
    /// The place in the text that is nearest to a cell of the last frame.
    pub(super) fn place_at(&self, at: Position) -> Option<Place> {
        let shown = self.shown.borrow();
        let ShownRow { start, row, piece } = shown.iter().rfind(|shown| shown.start.y <= at.y)?;
        let piece_text = self.buffer.lines().get(*row)?.text.get(piece.clone())?;
        let before = text::head(piece_text, at.x.saturating_sub(start.x).into());
        Some((*row, if start.y < at.y { piece.end } else { piece.start + before.len() }))
    }
}

/// Draws all but the hints, and returns the area in which an overlay may open.
pub fn draw(canvas: &mut Canvas, scene: &Scene, sheet: &SheetEditor, area: Rect) -> Rect {
    let below_status = margins::draw_top(canvas, scene, sheet, area);
    let mut body = below_status;
    if area.width >= WIDE {
        body.width = (body.width - SIDE_WIDTH).min(cells(WIDEST_PAGE + 10));
    }
    let gutter = sheet.buffer.lines().len().to_string().len().max(2) + 3;
    let gutter = if body.width < 40 { 2 } else { gutter };
    let text_width = (usize::from(body.width) - gutter - 2).min(WIDEST_PAGE);
    let page = Room { width: text_width, height: usize::from(body.height).saturating_sub(1) };
    let own = Paragraph::new(sheet, sheet.buffer.row(), canvas, page);
    let rest = margins::draw_bottom(canvas, scene, sheet, own.is_cut, below_status);
    body.height = rest.height;
    if area.width >= WIDE {
        let side = Rect { x: body.right(), width: (area.width - body.width).min(48), ..body };
        margins::draw_side(canvas, sheet, side);
    }
    canvas.targets.push((body, Target::Sheet(Position::ORIGIN)));
    let search_cursor = canvas.cursor.take();
    let (paragraphs, hidden) = in_view(canvas, sheet, own, page, body.height.into());
    let tails = paragraphs.iter().filter_map(|paragraph| paragraph.tail);
    let tail = tails.filter(|tail| *tail <= LONGEST_TAIL).max().unwrap_or(0);
    let mut surface = Surface { canvas, sheet, area: body, gutter, text_width, tail, hidden };
    sheet.shown.borrow_mut().clear();
    paragraphs.iter().for_each(|paragraph| surface.paragraph(paragraph));
    if sheet.buffer.is_empty() {
        draw_sample(canvas, indent(body, gutter));
    }
    if let Some((completion, cursor)) = sheet.completion.as_ref().zip(canvas.cursor) {
        let typed = &sheet.buffer.line().text[completion.start..sheet.buffer.cursor().1];
        let (above, under) = (cursor.y - body.y, body.bottom() - cursor.y - 1);
        let height = cells(completion.candidates.len() + 2).min(10).min(above.max(under));
        let y = if height <= under { cursor.y + 1 } else { cursor.y - height };
        popups::completions(canvas, completion, typed, Rect { y, height, ..body });
    }
    canvas.cursor = search_cursor.or(canvas.cursor);
    below_status
}

/// The paragraphs that fill the view, and how many rows of the first are above it.
fn in_view(
    canvas: &mut Canvas,
    sheet: &SheetEditor,
    own: Paragraph,
    page: Room,
    height: usize,
) -> (VecDeque<Paragraph>, usize) {
    let (cursor, offset) = sheet.buffer.cursor();
    let mut top = sheet.top.get().min(sheet.buffer.lines().len() - 1);
    let (mut paragraphs, mut used, mut hidden) = (VecDeque::new(), 0, 0);
    if sheet.follows_cursor {
        hidden = (own.piece_at(offset) + 1).saturating_sub(height);
        used = own.height();
        paragraphs.push_back(own);
        for row in (top..cursor).rev() {
            let paragraph = Paragraph::new(sheet, row, canvas, page);
            if used + paragraph.height() > height {
                break;
            }
            used += paragraph.height();
            paragraphs.push_front(paragraph);
        }
        top = cursor + 1 - paragraphs.len();
    }
    sheet.top.set(top);
    for row in top + paragraphs.len()..sheet.buffer.lines().len() {
        if used >= height + hidden {
            break;
        }
        paragraphs.push_back(Paragraph::new(sheet, row, canvas, page));
        used += paragraphs.back().map_or(0, Paragraph::height);
    }
    (paragraphs, hidden)
}

fn draw_sample(canvas: &mut Canvas, area: Rect) {
    canvas.text(row(area, 2), Role::Plain, "Type lines like these, and their answers appear:");
    for (index, (line, meaning)) in SAMPLE.into_iter().enumerate() {
        canvas.text(indent(row(area, index + 4), 2), Role::Word, line);
        canvas.text(indent(row(area, index + 4), 28), Role::Dim, meaning);
    }
}

/// The rows that are still free, from the top down.
struct Surface<'a, 'b> {
    canvas: &'a mut Canvas<'b>,
    sheet: &'a SheetEditor,
    area: Rect,
    gutter: usize,
    text_width: usize,
    /// How far from the right edge the decimal points are.
    tail: usize,
    /// How many rows are still to be passed over.
    hidden: usize,
}

impl Surface<'_, '_> {
    /// The next row, with its gutter. It is empty if it is out of view.
    fn next_row(&mut self) -> Rect {
        let next = row(self.area, 0);
        if self.hidden > 0 || next.is_empty() {
            self.hidden = self.hidden.saturating_sub(1);
            return Rect { height: 0, ..next };
        }
        (self.area.y, self.area.height) = (self.area.y + 1, self.area.height - 1);
        next
    }

    fn page(&self, whole: Rect) -> Rect {
        narrowed(indent(whole, self.gutter), self.text_width)
    }

    fn paragraph(&mut self, paragraph: &Paragraph) {
        let sheet = self.sheet;
        let (line, outcome) =
            (&sheet.buffer.lines()[paragraph.row], sheet.answers.get(paragraph.row));
        let mut styles = colours(line, outcome, self.canvas.theme);
        styles.extend(self.highlights(paragraph));
        let (mut last, mut used) = (Rect::ZERO, 0);
        for (index, piece) in paragraph.pieces.iter().enumerate() {
            last = self.next_row();
            let page = self.page(last);
            if page.is_empty() {
                continue;
            }
            if index == 0 {
                self.gutter(paragraph.row, last);
            }
            let column = |offset: usize| {
                let offset = line.text.floor_char_boundary(offset.clamp(piece.start, piece.end));
                text::width(&line.text[piece.start..offset])
            };
            self.canvas.text(page, Role::Plain, &line.text[piece.clone()]);
            for (range, style) in styles.iter().filter(|(range, _)| range.start <= piece.end) {
                // A selected line end shows as one more cell.
                let end = column(range.end)
                    + usize::from(range.end > line.text.len() && piece.end == line.text.len());
                self.canvas
                    .buffer
                    .set_style(indent(narrowed(page, end), column(range.start)), *style);
            }
            used = column(piece.end);
            let (cursor_row, offset) = sheet.buffer.cursor();
            if cursor_row == paragraph.row && paragraph.piece_at(offset) == index {
                let column = column(offset) + usize::from(offset > piece.end);
                self.canvas.cursor =
                    Some(Position::new(page.x + cells(column).min(page.width), page.y));
            }
            let shown =
                ShownRow { start: page.as_position(), row: paragraph.row, piece: piece.clone() };
            sheet.shown.borrow_mut().push(shown);
        }
        if paragraph.pieces.last().is_some_and(|piece| piece.end < line.text.len()) {
            self.canvas.text(indent(self.page(last), used), Role::Dim, text::CUT);
        }
        if paragraph.is_answer_apart {
            (last, used) = (self.next_row(), 0);
        }
        self.answer(paragraph, last, used);
        for spans in &paragraph.below {
            let whole = self.next_row();
            self.canvas.write_right(self.page(whole), spans);
        }
        paragraph.charts.iter().for_each(|chart| self.chart(chart, paragraph.chart_height));
    }

    /// The matches of a search, and the selection.
    fn highlights(&self, paragraph: &Paragraph) -> Vec<(Range<usize>, Style)> {
        let (sheet, row) = (self.sheet, paragraph.row);
        let start = paragraph.pieces.first().map_or(0, |piece| piece.start);
        let shown =
            &sheet.buffer.lines()[row].text[start..paragraph.pieces.last().map_or(0, |it| it.end)];
        let found = self.canvas.theme.style(Role::Warning).add_modifier(Modifier::UNDERLINED);
        let matches =
            sheet.search.matches(shown).map(|it| (start + it.start..start + it.end, found));
        let selection =
            sheet.buffer.selection().filter(|it| (it.start.0..=it.end.0).contains(&row));
        let selected = selection.map(|Range { start, end }| {
            let start = if start.0 == row { start.1 } else { 0 };
            let end = if end.0 == row { end.1 } else { usize::MAX };
            (start..end, Style::new().add_modifier(Modifier::REVERSED))
        });
        matches.chain(selected).collect()
    }

    /// The line's number, and a mark if it has failed, or if the total at the cursor adds it.
    fn gutter(&mut self, row: usize, whole: Rect) {
        let (answers, cursor) = (&self.sheet.answers, self.sheet.buffer.row());
        let added = answers.get(cursor).and_then(|outcome| outcome.extras().added_rows.clone());
        let outcome = answers.get(row);
        let (role, mark) = match outcome.map(|outcome| (outcome.failure(), outcome.extras())) {
            Some((Some(failure), _)) if failure.cause == Cause::Earlier => (Role::Dim, "✗"),
            Some((Some(_), _)) => (Role::Error, "✗"),
            Some((_, extras)) if extras.warnings.len() + extras.unwritten.len() > 0 => {
                (Role::Warning, "!")
            }
            _ if added.is_some_and(|rows| rows.contains(&row))
                && outcome.is_some_and(|it| it.has_pushed) =>
            {
                (Role::Accent, "│")
            }
            _ => (Role::Plain, ""),
        };
        self.canvas.text(narrowed(indent(whole, self.gutter - 2), 1), role, mark);
        if self.gutter > 2 {
            let number = self.canvas.theme.span(
                if row == cursor { Role::Accent } else { Role::Border },
                (row + 1).to_string(),
            );
            self.canvas.write_right(narrowed(whole, self.gutter - 2), &[number]);
        }
    }

    /// `used` is how much of the row the text takes.
    fn answer(&mut self, paragraph: &Paragraph, whole: Rect, used: usize) {
        let page = self.page(whole);
        let spare = self.text_width.saturating_sub(used + 2 + width(&paragraph.answer));
        let padding = paragraph.tail.map_or(0, |tail| self.tail.saturating_sub(tail)).min(spare);
        let between =
            self.canvas.write_right(narrowed(page, self.text_width - padding), &paragraph.answer);
        let leader = usize::from(between.width).saturating_sub(used + 4);
        if paragraph.row == self.sheet.buffer.row() && !paragraph.answer.is_empty() && leader > 4 {
            self.canvas.text(indent(between, used + 2), Role::Border, "·".repeat(leader));
        }
        let answers = &self.sheet.answers;
        let is_known =
            answers.get(paragraph.row).is_some() && paragraph.row != self.sheet.buffer.row();
        if is_known && answers.has_changed(paragraph.row) {
            self.canvas.text(indent(whole, self.gutter + self.text_width + 1), Role::Added, "•");
        }
    }

    /// It is drawn apart, since only its top may be in view.
    fn chart(&mut self, chart: &Arc<Chart>, height: usize) {
        let size = Rect::new(0, 0, cells(self.text_width), cells(height - 1));
        let mut charts = self.sheet.charts.borrow_mut();
        let is_it =
            |(drawn, buffer): &(_, Buffer)| Arc::ptr_eq(drawn, chart) && buffer.area == size;
        let (_, buffer) = match charts.iter().position(is_it) {
            Some(index) => &charts[index],
            None => {
                let mut buffer = Buffer::empty(size);
                let palette = self.canvas.theme.chart_palette();
                // The line says what is drawn, but not what a fit has found.
                let has_title = chart.captions.heading.is_empty() && chart.series.len() > 1;
                let title = if has_title { text::printable(&chart.title) } else { String::new() };
                Line::styled(title, palette.labels).centered().render(size, &mut buffer);
                let area = Rect {
                    y: has_title.into(),
                    height: size.height - u16::from(has_title),
                    ..size
                };
                ChartView { chart, viewport: chart.viewport, palette }.render(area, &mut buffer);
                charts.truncate(7);
                charts.insert(0, (Arc::clone(chart), buffer));
                &charts[0]
            }
        };
        for cells in buffer.content.chunks(self.text_width.max(1)) {
            let whole = self.next_row();
            for (at, cell) in self.page(whole).positions().zip(cells).filter(|_| !whole.is_empty())
            {
                self.canvas.buffer[at] = cell.clone();
            }
        }
        self.next_row();
    }
}
