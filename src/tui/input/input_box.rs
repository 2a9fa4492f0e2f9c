//! The input box: the line with its colours, key mode's pending keys, or the stepper's place.

use std::ops::Range;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::Span;
use unicode_segmentation::UnicodeSegmentation;

use super::advice::{awaited, footer};
use super::formula;
use super::key_reader::Pending;
use super::stepper::Stepper;
use super::{Input, Mode, highlight};
use crate::tui::app::{Scene, Target};
use crate::tui::view::canvas;
use crate::tui::view::canvas::{Canvas, cells, indent, last_row, row};
use crate::tui::view::text;
use crate::tui::view::theme::{Role, Spans, Theme};

const PROMPT_WIDTH: usize = 2;
/// The most calls that the stepper lists.
const TRAIL: usize = 3;
/// How many of Getchl's keys have their output shown together.
const RECENT_KEYS: usize = 200;

/// The box's contents, laid out before its height is known.
pub struct InputBox {
    /// Each row's text, and the offset of each of its cells for the mouse.
    rows: Vec<(Spans, Vec<usize>)>,
    /// The row and the column.
    cursor: Option<(usize, usize)>,
    /// How many rows of the line lie above and below those in view.
    hidden: (usize, usize),
    below: Vec<Spans>,
    footer: Spans,
}

impl InputBox {
    pub fn new(input: &Input, scene: &Scene, theme: &Theme, width: u16, max_height: u16) -> Self {
        let (room, max) =
            (usize::from(width).saturating_sub(4 + PROMPT_WIDTH), usize::from(max_height) - 2);
        let mut laid = Self {
            rows: Vec::new(),
            cursor: None,
            hidden: (0, 0),
            below: Vec::new(),
            footer: Vec::new(),
        };
        match scene.notices {
            [only] if max == 1 || (!only.is_error && text::width(&only.text) <= room) => {
                let role = match only.is_error {
                    true => Role::Error,
                    false if only.text.starts_with("warning:") => Role::Warning,
                    false => Role::Added,
                };
                laid.footer = vec![theme.span(role, &only.text)];
            }
            notices => {
                for notice in notices {
                    let (role, mark) =
                        if notice.is_error { (Role::Error, "✗ ") } else { (Role::Warning, "! ") };
                    let lines = text::wrap(&notice.text, room).take(max).enumerate();
                    laid.below.extend(lines.map(|(index, line)| {
                        vec![
                            theme.span(role, if index == 0 { mark } else { "  " }),
                            ratatui::style::Stylize::not_bold(theme.span(role, line)),
                        ]
                    }));
                }
            }
        }
        if let Some(stepper) = &input.stepper {
            laid.add_trail(stepper, theme, room);
        }
        if input.mode == Mode::Keys && scene.dialect().runs_by_key() {
            // It prints a character a key, which the history would scatter over many entries.
            let recent = scene
                .calculator
                .history()
                .iter()
                .rev()
                .take(RECENT_KEYS)
                .take_while(|entry| entry.dialect.runs_by_key());
            let mut pieces: Vec<_> = recent
                .filter(|entry| entry.applied)
                .map(|entry| text::tail(&entry.output, room))
                .collect();
            pieces.reverse();
            laid.add_printed(&pieces.concat(), theme, room);
        }
        laid.below.truncate(max - 1);
        match input.mode {
            Mode::Line => laid.lay_out_line(input, scene, theme, room, max - laid.below.len()),
            Mode::Keys => laid.lay_out_keys(input, theme, room),
        }
        if laid.footer.is_empty() {
            laid.footer = footer(input, scene, theme).unwrap_or_default();
            // What a word does matters more than its operands.
            if laid.footer.len() == 3 && canvas::width(&laid.footer) > room + PROMPT_WIDTH {
                laid.footer[1] = Span::raw(" ");
            }
        }
        laid
    }

    pub fn height(&self) -> u16 {
        cells(self.rows.len() + self.below.len() + 2)
    }

    fn lay_out_line(
        &mut self,
        input: &Input,
        scene: &Scene,
        theme: &Theme,
        room: usize,
        max: usize,
    ) {
        let text = input.line.editor.text();
        let next = input.stepper.as_ref().map(|stepper| {
            stepper.trail.first().map_or(text.len()..text.len(), |place| place.span.range())
        });
        let cursor = next.as_ref().map_or_else(|| input.line.editor.cursor(), |next| next.start);
        let rows = line_rows(text, room);
        let cursor_row = rows.iter().rposition(|row| row.start <= cursor).unwrap_or(0);
        let first = (cursor_row + 1).saturating_sub(max);
        let in_view = &rows[first..rows.len().min(first + max)];
        self.hidden = (first, rows.len() - first - in_view.len());
        self.cursor = Some((
            cursor_row - first,
            text::width(text.get(rows[cursor_row].start..cursor).unwrap_or("")),
        ))
        .filter(|_| next.is_none());

        let seen = in_view[0].start..in_view[in_view.len() - 1].end;
        let styles = highlight::styles(input, scene, theme, seen, next);
        for range in in_view {
            let (mut spans, mut offsets) = (Vec::new(), Vec::new());
            for (offset, grapheme) in text[range.clone()].grapheme_indices(true) {
                let offset = range.start + offset;
                let style = styles.iter().rfind(|(styled, _)| styled.contains(&offset));
                spans.push(Span::styled(
                    text::printable(grapheme),
                    style.map_or(Style::new(), |(_, style)| *style),
                ));
                offsets.extend(std::iter::repeat_n(offset, text::width(grapheme)));
            }
            offsets.push(range.end);
            self.rows.push((spans, offsets));
        }
    }

    fn lay_out_keys(&mut self, input: &Input, theme: &Theme, room: usize) {
        let recorded = input.keys.recorded();
        let number_text;
        let (lead, role, typed) = match &input.keys.pending {
            Pending::Nothing => ("", Role::Plain, ""),
            Pending::Number(number) => {
                number_text = number.text();
                (
                    "",
                    if number.has_stray_key() { Role::Error } else { Role::Number },
                    number_text.as_str(),
                )
            }
            Pending::Text(text) => ("\"", Role::String, text.as_str()),
            Pending::Place { store: true, name } => ("store in: ", Role::Variable, name.as_str()),
            Pending::Place { name, .. } => ("recall: ", Role::Variable, name.as_str()),
            Pending::Prime => ("'", Role::Plain, ""),
            Pending::Bind => ("bind the block on top to the key: ", Role::Plain, ""),
        };
        // The end is what is being typed, so it is the start that gives way.
        let mut left = room.saturating_sub(1);
        let mut spans: Spans = [(role, typed), (Role::Dim, lead), (Role::Bracket, &recorded)]
            .map(|(role, text)| {
                let kept = text::tail(text, left);
                left -= text::width(kept);
                theme.span(role, kept)
            })
            .into();
        spans.reverse();
        self.cursor = Some((0, canvas::width(&spans)));
        self.rows.push((spans, Vec::new()));
    }

    fn add_trail(&mut self, stepper: &Stepper, theme: &Theme, room: usize) {
        let calls = stepper.trail.windows(2);
        for pair in calls.clone().skip(calls.len().saturating_sub(TRAIL)) {
            let caller = format!("in {}: ", text::cut(pair[0].text(), 16));
            let (before, within, after) = pair[1].line_parts();
            let before = text::tail(before, room.saturating_sub(text::width(&caller)) / 2);
            let parts = [
                (Role::Dim, "↳ "),
                (Role::Dim, &caller),
                (Role::Plain, before),
                (Role::KeyBadge, within),
                (Role::Dim, after),
            ];
            self.below
                .push(parts.map(|(role, text)| theme.span(role, text::head(text, room))).into());
        }
        self.add_printed(&stepper.printed, theme, room);
        if let Some(failure) = &stepper.failure {
            self.below.push(vec![theme.span(Role::Error, format!("✗ {failure}"))]);
        }
    }

    fn add_printed(&mut self, printed: &str, theme: &Theme, room: usize) {
        if let Some(line) = printed.lines().next_back() {
            let line = text::tail(line, room.saturating_sub(9));
            self.below
                .push(vec![theme.span(Role::Dim, "  printed: "), theme.span(Role::String, line)]);
        }
    }

    pub fn draw(
        self,
        canvas: &mut Canvas,
        input: &Input,
        scene: &Scene,
        is_focused: bool,
        area: Rect,
    ) {
        let title = match (&input.line.editing, input.mode) {
            (Some(editing), Mode::Line) => format!("editing {}", editing.subject),
            (_, Mode::Keys) if !input.keys.recording.is_empty() => "recording".to_owned(),
            (None, Mode::Line) if input.line.formula.is_some() => "formula".to_owned(),
            (None, Mode::Line) => awaited(input, scene).unwrap_or_default(),
            (_, Mode::Keys) => String::new(),
        };
        let title = input.amending.as_ref().map_or(title, |amending| amending.title());
        let inner = canvas.frame(area, &title, is_focused, Target::Input(None));
        let room = usize::from(area.width).saturating_sub(text::width(&title) + 5);
        if let Some(note) =
            formula::note(input, scene, canvas.theme, room).filter(|_| self.hidden == (0, 0))
        {
            canvas.on_border(row(area, 0), &note, !title.is_empty());
        }
        for (index, (spans, offsets)) in self.rows.iter().enumerate() {
            let prompt = match (index + self.hidden.0, input.mode) {
                (0, Mode::Line) => "›",
                (0, Mode::Keys) => "»",
                _ => "·",
            };
            canvas.text(
                row(inner, index),
                if is_focused { Role::Accent } else { Role::Dim },
                prompt,
            );
            let line = indent(row(inner, index), PROMPT_WIDTH);
            canvas.write(line, spans);
            // Each reaches to the end of the row, and lies over those before it.
            canvas.targets.extend(
                offsets
                    .iter()
                    .enumerate()
                    .map(|(column, offset)| (indent(line, column), Target::Input(Some(*offset)))),
            );
        }
        for (index, spans) in self.below.iter().enumerate() {
            canvas.write(row(inner, self.rows.len() + index), spans);
        }
        if let Some((line, column)) = self.cursor.filter(|_| is_focused && canvas.cursor.is_none())
        {
            canvas.cursor =
                Some(Position::new(inner.x + cells(PROMPT_WIDTH + column), inner.y + cells(line)));
        }
        if self.hidden != (0, 0) {
            canvas.label(
                row(area, 0),
                Role::Dim,
                &text::counted(self.hidden.0 + self.rows.len() + self.hidden.1, "row"),
                true,
            );
        }
        if !self.footer.is_empty() {
            let space = || [Span::raw(" ")];
            let footer: Spans = space().into_iter().chain(self.footer).chain(space()).collect();
            canvas.on_border(last_row(area), &footer, false);
        }
    }
}

/// The rows of the line, broken wherever they are full. There is always one for the cursor.
fn line_rows(text: &str, room: usize) -> Vec<Range<usize>> {
    let (mut rows, mut start) = (Vec::new(), 0);
    for line in text.split('\n') {
        let mut rest = line;
        loop {
            let length = text::head(rest, room.max(2)).len().max(rest.ceil_char_boundary(1));
            rows.push(start..start + length);
            (start, rest) = (start + length, &rest[length..]);
            if rest.is_empty() {
                break;
            }
        }
        start += 1;
    }
    rows
}
