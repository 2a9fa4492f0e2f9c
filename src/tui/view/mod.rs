//! Drawing the screen, a file a pane. It changes nothing but how far the panes are scrolled.

mod advice;
mod bits;
mod canvas;
mod chart;
mod deque;
mod help;
mod hints;
mod history;
mod input;
mod menu;
mod overlays;
mod status;
mod storage;
mod values;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Position, Rect};

use self::canvas::{Canvas, cells, last_row, row};
use self::input::InputBox;
use self::values::Values;
use super::action::Action;
use super::app::{App, Focus, Pane, Target, Tool, slots};
use super::keymap::Scope;
use super::text;
use super::theme::{Role, Theme};

pub use self::overlays::sheet_width;

const MIN_WIDTH: u16 = 24;
const MIN_HEIGHT: u16 = 7;
/// Below this width only one pane is shown.
const SIDE_BY_SIDE: u16 = 60;
/// From this width, key mode's keys get a column of their own.
const WIDE: u16 = 120;

pub struct View {
    theme: Theme,
    values: Values,
    targets: Vec<(Rect, Target)>,
}

impl View {
    pub fn new(theme: Theme) -> Self {
        Self { theme, values: Values::default(), targets: Vec::new() }
    }

    /// What the last frame has at a position.
    pub fn target_at(&self, position: Position) -> Target {
        let found = self.targets.iter().rfind(|(area, _)| area.contains(position));
        found.map_or(Target::Outside, |(_, target)| target.clone())
    }

    pub fn draw(&mut self, app: &App, frame: &mut Frame) {
        self.targets.clear();
        let area = frame.area();
        let mut canvas = Canvas {
            buffer: frame.buffer_mut(),
            theme: &self.theme,
            values: &mut self.values,
            targets: &mut self.targets,
            cursor: None,
        };
        if area.width < MIN_WIDTH || area.height < MIN_HEIGHT {
            let message = format!("Too small: walc needs {MIN_WIDTH}x{MIN_HEIGHT}");
            for (index, line) in text::wrap(&message, area.width.into()).enumerate() {
                canvas.text(row(area, index), Role::Warning, line);
            }
        } else {
            screen(&mut canvas, app, area);
        }
        if let Some(cursor) = canvas.cursor.filter(|cursor| area.contains(*cursor)) {
            frame.set_cursor_position(cursor);
        }
        self.values.sweep();
    }
}

/// Cuts so many rows off the top of an area.
fn take_top(area: &mut Rect, rows: u16) -> Rect {
    let taken = Rect { height: rows.min(area.height), ..*area };
    (area.y, area.height) = (taken.bottom(), area.height - taken.height);
    taken
}

fn take_bottom(area: &mut Rect, rows: u16) -> Rect {
    let above = take_top(area, area.height.saturating_sub(rows));
    std::mem::replace(area, above)
}

fn screen(canvas: &mut Canvas, app: &App, whole: Rect) {
    let mut body = whole;
    status::draw(canvas, app, take_top(&mut body, 1));
    if let Some(failure) = status::save_failure(app).filter(|_| whole.height >= 12) {
        canvas.text(take_top(&mut body, 1), Role::Error, format!(" ✗ {failure}"));
    }
    let hints = take_bottom(&mut body, u16::from(whole.height > MIN_HEIGHT));
    let legend = hints::Legend::of(app, canvas.theme);
    let has_column = whole.width >= WIDE && whole.height >= 30;
    if let Some(legend) = legend.as_ref().filter(|_| !has_column) {
        let rows = (whole.height.saturating_sub(12) / 3).min(legend.rows(whole.width));
        legend.draw_rows(canvas, take_bottom(&mut body, rows));
    }
    let input = InputBox::new(app, canvas.theme, whole.width, (body.height / 2).max(3));
    let input_area = take_bottom(&mut body, input.height());
    if let Some(legend) = legend.filter(|_| has_column) {
        let [rest, column] =
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(hints::COLUMN)])
                .areas(body);
        legend.draw_column(canvas, app, column);
        body = rest;
    }
    tool(canvas, app, &mut body);
    panes(canvas, app, body);
    input.draw(canvas, app, input_area);
    let above_input = Rect { y: whole.y + 1, height: input_area.y - whole.y - 1, ..whole };
    overlays::draw(canvas, app, Rect { height: hints.y - whole.y, ..whole }, above_input);
    hints::draw(canvas, app, hints);
}

/// Draws the bit pane or the chart, if one is open, at the top of the body.
fn tool(canvas: &mut Canvas, app: &App, body: &mut Rect) {
    let is_focused = app.focus == Focus::Tool;
    let (area, toggle) = match (&app.tool, &app.plotter) {
        (Some(Tool::Bits(selected)), _) => {
            let height = bits::height(app, body.width).min(body.height.saturating_sub(3));
            let area = take_top(body, height);
            bits::draw(canvas, app, *selected, area);
            (area, Action::Bits)
        }
        (Some(Tool::Chart), Some(plotter)) => {
            let area = take_top(body, body.height.saturating_sub((body.height / 4).max(3)));
            chart::draw(canvas, plotter, is_focused, area);
            (area, Action::Chart)
        }
        _ => return,
    };
    if !is_focused {
        let [enter, close] =
            [Action::NextPane, toggle].map(|action| app.keymap.name(Scope::Global, &action));
        canvas.label(last_row(area), Role::Dim, &format!("{enter} enters · {close} closes"), true);
    }
}

fn panes(canvas: &mut Canvas, app: &App, area: Rect) {
    let focused = match app.focus {
        Focus::Pane(pane, _) => Some(pane),
        _ => None,
    };
    if area.width < SIDE_BY_SIDE {
        return pane(canvas, app, focused.unwrap_or(Pane::Deque), area);
    }
    let side_width = cells(usize::from(area.width) * 2 / 5).min(64);
    let left = Rect { width: area.width - side_width, ..area };
    let mut side = Rect { x: left.right(), width: side_width, ..area };
    pane(canvas, app, Pane::Deque, left);
    if area.height < 10 {
        return pane(
            canvas,
            app,
            focused.filter(|pane| *pane != Pane::Deque).unwrap_or(Pane::History),
            side,
        );
    }
    for (kept, max) in
        [(Pane::Variables, area.height / 3), (Pane::Registers, (area.height + 1) / 4)]
    {
        let rows =
            slots(&app.shown().state, kept).len().max(slots(app.calculator.state(), kept).len());
        let height = cells(rows + 2).min(max).max(3);
        pane(canvas, app, kept, take_top(&mut side, height));
    }
    pane(canvas, app, Pane::History, side);
}

fn pane(canvas: &mut Canvas, app: &App, pane: Pane, area: Rect) {
    let selected = match app.focus {
        Focus::Pane(focused, row) if focused == pane => Some(row),
        _ => None,
    };
    match pane {
        Pane::Deque => deque::draw(canvas, app, selected, area),
        Pane::History => history::draw(canvas, app, selected, area),
        _ => storage::draw(canvas, app, pane, selected, area),
    }
}
