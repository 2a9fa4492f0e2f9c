//! One line of a sheet as the screen shows it: its text in rows, its answer, and what goes under it.

use std::ops::Range;
use std::sync::Arc;

use ratatui::style::{Modifier, Style};

use super::SheetEditor;
use crate::engine::chart::Chart;
use crate::engine::layout::{Room, Table};
use crate::engine::settings::Dialect;
use crate::engine::value::is_name;
use crate::sheet::report::heading_level;
use crate::sheet::{Answer, Cause, Failure, Form, Line, Outcome};
use crate::tui::input::tokens;
use crate::tui::view::canvas::{Canvas, width};
use crate::tui::view::text;
use crate::tui::view::theme::{Role, Spans, Theme};

/// Of a longer line, only so many bytes around the cursor are shown.
const LONGEST: usize = 1200;
/// The least room between a line and its answer.
const GAP: usize = 2;
const ANSWER_WIDTH: usize = 38;
/// A reason that has less room than this beside its line goes under it.
const REASON_WIDTH: usize = 20;
const TALL_ROWS: usize = 10;
const PRINTED_ROWS: usize = 6;

pub struct Paragraph {
    pub row: usize,
    /// The parts of the text, one for each row of the screen.
    pub pieces: Vec<Range<usize>>,
    pub answer: Spans,
    /// How many cells of the answer lie from its decimal point on.
    pub tail: Option<usize>,
    /// Whether the answer has a row to itself, for want of room beside the text.
    pub is_answer_apart: bool,
    /// Whether the answer is a reason for failing that is not all there.
    pub is_cut: bool,
    pub below: Vec<Spans>,
    pub charts: Vec<Arc<Chart>>,
    pub chart_height: usize,
}

impl Paragraph {
    /// `page` is the room for the text and the answers.
    pub fn new(sheet: &SheetEditor, row: usize, canvas: &mut Canvas, page: Room) -> Self {
        let line = &sheet.buffer.lines()[row];
        let cursor = Some(sheet.buffer.cursor()).filter(|cursor| cursor.0 == row);
        let mut paragraph = Self {
            row,
            pieces: pieces(&line.text, cursor.map_or(0, |cursor| cursor.1), page.width),
            answer: Vec::new(),
            tail: None,
            is_answer_apart: false,
            is_cut: false,
            below: Vec::new(),
            charts: Vec::new(),
            chart_height: page.height.saturating_sub(2).clamp(4, 15),
        };
        let used = paragraph.pieces.last().map_or(0, |last| text::width(&line.text[last.clone()]));
        let room = page.width.saturating_sub(used + GAP);
        match sheet.answers.get(row) {
            Some(outcome) => {
                match outcome.failure() {
                    Some(failure) => {
                        let room = if room < REASON_WIDTH { page.width } else { room };
                        paragraph.set_reason(failure, cursor.is_some(), canvas.theme, room);
                    }
                    None => paragraph.set_answers(outcome, canvas, page, room),
                }
                paragraph.add_effects(outcome, canvas.theme, page.width);
            }
            None if matches!(line.form, Form::Code | Form::Total(_)) => {
                paragraph.answer.push(canvas.theme.span(Role::Dim, "⋯"));
            }
            None => {}
        }
        paragraph.is_answer_apart = width(&paragraph.answer) > room;
        paragraph
    }

    pub fn height(&self) -> usize {
        let charts = self.charts.len() * self.chart_height;
        self.pieces.len() + usize::from(self.is_answer_apart) + self.below.len() + charts
    }

    /// The index of the piece that has this offset.
    pub fn piece_at(&self, offset: usize) -> usize {
        self.pieces.iter().rposition(|piece| piece.start <= offset).unwrap_or(0)
    }

    /// A line that is being typed is mostly unfinished, so its fault is shown quietly.
    fn set_reason(&mut self, failure: &Failure, has_cursor: bool, theme: &Theme, room: usize) {
        let role = match failure.cause {
            Cause::Own if !has_cursor => Role::Error,
            Cause::Earlier => Role::Dim,
            _ => Role::Warning,
        };
        let reason = failure.message.as_str();
        let shown = match reason.split_once("; ") {
            Some((cause, _)) if text::width(reason) > room => text::cut(cause, room),
            _ => text::cut(reason, room),
        };
        self.is_cut = shown != reason;
        self.answer.push(theme.span(role, shown));
    }

    fn set_answers(&mut self, outcome: &Outcome, canvas: &mut Canvas, page: Room, beside: usize) {
        let (theme, settings) = (canvas.theme, &outcome.settings);
        let named = |answer: &Answer| {
            Vec::from_iter(
                answer.name.iter().map(|name| theme.span(Role::Dim, format!("{name}: "))),
            )
        };
        let omitted = outcome.extras().omitted;
        let mut rows = Vec::from_iter(
            (omitted > 0).then(|| vec![theme.span(Role::Dim, format!("{omitted} more"))]),
        );
        let mut is_tall = false;
        for answer in &outcome.answers {
            let (mut spans, value) = (named(answer), &answer.value);
            let room = page.width.saturating_sub(width(&spans));
            // Digits give way before the answer leaves its line's row.
            let narrow = if beside >= 16 { beside.min(ANSWER_WIDTH) } else { ANSWER_WIDTH };
            let mut fitted = canvas.values.fit(value, settings, Room::row(room.min(narrow)));
            if !fitted.is_whole || Table::of(value).is_some() {
                let height = TALL_ROWS.min(page.height.saturating_sub(2)).max(1);
                fitted = canvas.values.fit(value, settings, Room { width: room, height });
            }
            let (picture, margin) = (&fitted.picture, " ".repeat(width(&spans)));
            self.tail = fitted.point.map(|point| picture.width() - point);
            is_tall |= picture.height() > 1;
            for line in &picture.rows {
                spans.extend(theme.line(line));
                spans.push(theme.span(Role::Plain, " ".repeat(picture.width() - line.width())));
                rows.push(std::mem::replace(&mut spans, vec![theme.span(Role::Plain, &margin)]));
            }
        }
        let side_by_side: usize = rows.iter().map(|row| width(row) + 3).sum();
        if is_tall || (rows.len() > 1 && side_by_side > page.width) {
            self.below = rows;
            return;
        }
        self.tail.take_if(|_| rows.len() > 1);
        self.answer = rows.join(&theme.span(Role::Plain, "   "));
        if outcome.is_total() {
            self.answer
                .iter_mut()
                .for_each(|span| span.style = span.style.add_modifier(Modifier::BOLD));
        }
    }

    fn add_effects(&mut self, outcome: &Outcome, theme: &Theme, room: usize) {
        let extras = outcome.extras();
        // A total that leaves something out looks right, so a mark in the gutter is not enough.
        for warning in extras.warnings.iter().filter(|_| outcome.is_total()) {
            let rows = text::wrap(warning, room).take(2);
            self.below.extend(rows.map(|row| vec![theme.span(Role::Warning, row)]));
        }
        let mut printed = extras.printed.lines();
        for row in printed.by_ref().take(PRINTED_ROWS) {
            self.below.push(vec![theme.span(Role::String, text::cut(row, room))]);
        }
        self.below.extend(printed.next().map(|_| vec![theme.span(Role::Dim, "┆")]));
        self.charts = extras.charts.iter().take(4).cloned().collect();
    }
}

/// There is always one piece, and room for the cursor after each.
fn pieces(line: &str, cursor: usize, cells: usize) -> Vec<Range<usize>> {
    let page = cursor.saturating_sub(LONGEST / 4) / (LONGEST / 2) * (LONGEST / 2);
    let start = line.floor_char_boundary(if line.len() > LONGEST { page } else { 0 });
    let shown = &line[start..line.floor_char_boundary(start + LONGEST)];
    if shown.len() < cells {
        return vec![start..start + shown.len(); 1];
    }
    let rows = text::rows(shown, cells.saturating_sub(1).max(1));
    let mut pieces = Vec::from_iter(rows.map(|row| start + row.start..start + row.end));
    pieces.last_mut().into_iter().for_each(|last| last.end = start + shown.len());
    pieces
}

/// The styles of a line's parts, of which the later lie over the earlier.
pub fn colours(
    line: &Line,
    outcome: Option<&Outcome>,
    theme: &Theme,
) -> Vec<(Range<usize>, Style)> {
    let bold = Style::new().add_modifier(Modifier::BOLD);
    let mut styles = match heading_level(line) {
        Some(_) => vec![(0..line.text.len(), theme.style(Role::Accent).patch(bold))],
        None => vec![(line.comment.clone(), theme.style(Role::Dim))],
    };
    if outcome.is_some_and(Outcome::is_total) {
        styles.push((0..line.code.end, bold));
    } else if line.form == Form::Command {
        styles.push((line.code.clone(), theme.style(Role::Word)));
    } else if line.code.len() <= LONGEST {
        let (code, start, mut follows_number) = (line.code(), line.code.start, false);
        styles.extend(tokens::parts(code, Dialect::Walc).map(|(lexeme, range)| {
            let word = &code[range.clone()];
            let is_unit =
                std::mem::replace(&mut follows_number, tokens::is_number(word) || word == "to");
            let role = match tokens::role(lexeme, word, Dialect::Walc, &[]) {
                Role::Plain if is_unit || matches!(word, "to" | "of") => Role::Word,
                // Names stand apart from the label's words.
                Role::Plain if is_name(word) => Role::Variable,
                role => role,
            };
            (start + range.start..start + range.end, theme.style(role))
        }));
    }
    let failure = outcome.and_then(Outcome::failure).filter(|failure| failure.cause == Cause::Own);
    let underlined = Style::new().add_modifier(Modifier::UNDERLINED);
    styles.extend(failure.map(|failure| (failure.culprit.clone(), underlined)));
    styles
}
