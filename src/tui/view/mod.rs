//! Drawing a frame, and what all its parts are drawn with. Drawing changes nothing but how far
//! things are scrolled.

mod ascii;
pub mod canvas;
pub mod full_text;
pub mod hints;
mod layout;
mod offers;
mod panes;
pub mod remarks;
pub mod scrolling;
mod status;
pub mod text;
pub mod theme;
pub mod values;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};

use self::canvas::{Canvas, indent, last_row, narrowed, row};
use self::layout::{Layout, LegendArea, MIN_HEIGHT, MIN_WIDTH};
use self::panes::Split;
use self::theme::{Role, Theme};
use self::values::Values;
use crate::tui::app::{App, Focus, Target};
use crate::tui::input::{advice, popups};
use crate::tui::keys::{Action, Scope};
use crate::tui::panes::{PaneId, Summary};
use crate::tui::sheet;

pub struct View {
    theme: Theme,
    values: Values,
    split: Split,
    targets: Vec<(Rect, Target)>,
}

impl View {
    pub fn new(theme: Theme) -> Self {
        Self { theme, values: Values::default(), split: Split::default(), targets: Vec::new() }
    }

    /// What the last frame has at a position.
    pub fn target_at(&self, position: Position) -> Target {
        let found = self.targets.iter().rfind(|(area, _)| area.contains(position));
        match found.map_or(Target::Outside, |(_, target)| target.clone()) {
            Target::Sheet(_) => Target::Sheet(position),
            target => target,
        }
    }

    /// Returns the place of the cursor, if it is shown.
    pub fn draw(&mut self, app: &App, buffer: &mut Buffer) -> Option<Position> {
        self.targets.clear();
        let area = buffer.area;
        let mut canvas = Canvas {
            buffer,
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
        } else if let Some(sheet) = &app.sheet {
            let body = sheet::draw(
                &mut canvas,
                &app.scene(),
                sheet,
                Rect { height: area.height - 1, ..area },
            );
            draw_overlay(&mut canvas, app, body);
            hints::draw(&mut canvas, app, last_row(area));
        } else {
            let layout = Layout::new(app, &self.theme, canvas.values, &self.split, area);
            draw_parts(&mut canvas, app, layout);
        }
        let cursor = canvas.cursor.filter(|cursor| area.contains(*cursor));
        if app.calculator.state().settings.ascii {
            ascii::respell(buffer);
        }
        self.values.sweep(&app.workers);
        cursor
    }
}

fn draw_overlay(canvas: &mut Canvas, app: &App, area: Rect) {
    if let Some(overlay) = &app.overlay {
        // What lies beneath recedes, and takes no clicks.
        let beneath = Style::reset().patch(canvas.theme.style(Role::Border));
        canvas.buffer.set_style(area, beneath.add_modifier(Modifier::DIM));
        canvas.targets.clear();
        canvas.cursor = None;
        overlay.draw(canvas, area);
    }
}

fn draw_parts(canvas: &mut Canvas, app: &App, layout: Layout) {
    let scene = app.scene();
    status::draw(canvas, app, layout.status);
    if let Some(failure) = status::save_failure(app) {
        canvas.text(layout.save_failure, Role::Error, format!(" ✗ {failure}"));
    }
    match layout.legend {
        Some((legend, LegendArea::Rows(area))) => legend.draw_rows(canvas, area),
        Some((legend, LegendArea::Column(area))) => legend.draw_column(canvas, &scene, area),
        None => {}
    }
    for &(id, area) in &layout.panes.panes {
        app.panes.get(id).draw(canvas, &scene, app.focus == Focus::Pane(id), area);
    }
    let (titled, border) = &layout.panes.titles;
    let problem = advice::problem(&app.input, &scene);
    if problem.is_none() && app.input.amending.is_none() {
        draw_titles(canvas, app, titled, *border);
    }
    // A list of completions stands on the input, so the cursor belongs there.
    canvas.cursor.take_if(|_| app.input.line.completion.is_some());
    let (input, area) = layout.input;
    let is_focused = matches!(app.scope(), Scope::Line | Scope::KeyMode | Scope::Stepper);
    input.draw(canvas, &app.input, &scene, is_focused, area);
    draw_spinner(canvas, app, row(area, 0));
    offers::draw(canvas, app, last_row(area));
    if let Some(problem) = problem {
        draw_problem(canvas, problem, area);
    }
    match app.overlay {
        Some(_) => draw_overlay(canvas, app, layout.overlay),
        None => popups::draw(canvas, &app.input, &scene, layout.popup),
    }
    hints::draw(canvas, app, layout.hints);
}

/// Says what is running, once that has taken long enough to be noticed.
fn draw_spinner(canvas: &mut Canvas, app: &App, border: Rect) {
    const SPINNER: [char; 4] = ['◐', '◓', '◑', '◒'];
    let Some(running) = app.running.as_ref().filter(|running| !running.holds_input()) else {
        return;
    };
    let elapsed = running.started.elapsed();
    let spinner = SPINNER[(elapsed.as_millis() / 100) as usize % SPINNER.len()];
    let waiting = match app.jobs_waiting() {
        0 => String::new(),
        count => format!(" · {count} waiting"),
    };
    let stop = app.keymap.name(Scope::Global, &Action::Interrupt);
    let line = text::cut(&running.job.title(), usize::from(border.width) / 3);
    let label =
        format!("{spinner} {:.1} s  {line}{waiting} · {stop} stops it", elapsed.as_secs_f32());
    canvas.label(border, Role::Warning, &label, false);
}

/// Along the bottom of all the panes and, if it is long, on the top of the input too. Its end often
/// says what to do.
fn draw_problem(canvas: &mut Canvas, problem: &str, input: Rect) {
    let first = text::rows(problem, usize::from(input.width).saturating_sub(4)).next();
    let (start, rest) = problem.split_at(first.map_or(0, |row| row.end));
    canvas.label(
        Rect { y: input.y.saturating_sub(1), height: 1, ..input },
        Role::Warning,
        start,
        false,
    );
    if !rest.trim().is_empty() {
        let width = usize::from(input.width).saturating_sub(4);
        canvas.label(row(input, 0), Role::Warning, &text::pad(rest.trim(), width), false);
    }
}

/// Names the panes that have no room, on the border of one that has.
fn draw_titles(canvas: &mut Canvas, app: &App, panes: &[PaneId], border: Rect) {
    let summaries: Vec<_> =
        panes.iter().map(|id| app.panes.get(*id).summary(&app.scene())).collect();
    let full = |summary: &Summary| format!("{}: {}", summary.title, summary.contents);
    let needed: usize = summaries.iter().map(|summary| text::width(&full(summary)) + 3).sum();
    let mut rest = border;
    for (id, summary) in panes.iter().zip(&summaries) {
        let is_whole = needed < usize::from(border.width) || summary.is_preview;
        let title = if is_whole { full(summary) } else { summary.title.to_owned() };
        let width = text::width(&title) + 3;
        if summary.is_preview || width < usize::from(rest.width) {
            canvas.label(
                rest,
                if summary.is_preview { Role::Added } else { Role::Dim },
                &title,
                false,
            );
            canvas.targets.push((narrowed(rest, width), Target::Pane(*id, None)));
            rest = indent(rest, width);
        }
    }
}
