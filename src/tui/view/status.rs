//! The status line: the session, and the modes that change what a word does.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::canvas::{Canvas, cells, width};
use super::text::{self, counted};
use super::theme::Role;
use crate::engine::dialects;
use crate::engine::expression::Expr;
use crate::engine::layout::fit_briefly;
use crate::engine::settings::{ComplexForm, Dialect, Format, Settings};
use crate::engine::state::State;
use crate::engine::value::Value;
use crate::session::{self, SaveStatus};
use crate::tui::app::{App, Mode, Target};
use crate::tui::keys::Action;

pub fn save_failure(app: &App) -> Option<String> {
    match app.calculator.save_status()? {
        SaveStatus::Failed(reason) => Some(reason),
        _ => None,
    }
}

/// What the user has said of symbols, which changes answers as a mode does.
fn assumed(state: &State) -> Option<String> {
    const WIDTH: usize = 30;
    let set = |statement: &Expr| {
        let statement = Value::Expression(Arc::new(statement.clone().into()));
        fit_briefly(&statement, &state.settings, WIDTH).picture.to_string()
    };
    let all: Vec<_> = state.assumptions.iter().take(WIDTH).map(set).collect();
    match all.join(", ") {
        _ if all.is_empty() => None,
        listed if text::width(&listed) <= WIDTH => Some(listed),
        _ => Some(counted(state.assumptions.iter().count(), "assumption")),
    }
}

pub fn draw(canvas: &mut Canvas, app: &App, area: Rect) {
    let (theme, state) = (canvas.theme, app.calculator.state());
    let settings = &state.settings;
    let mut left = vec![theme.span(Role::Accent, " walc"), theme.span(Role::Dim, " · ")];
    left.push(match app.calculator.session_path() {
        Some(path) => theme.span(Role::Plain, session::name_of(path)),
        None => theme.span(Role::Dim, "no session"),
    });
    if save_failure(app).is_some() {
        left.insert(1, theme.span(Role::Error, " NOT SAVED"));
    }

    let format = match (settings.format, settings.digits) {
        (Format::Auto, None) => None,
        (Format::Auto, Some(digits)) => Some(format!("show {digits}")),
        (Format::Fraction, _) | (_, None) => Some(settings.format.name().to_owned()),
        (format, Some(digits)) => Some(format!("{} {digits}", format.name())),
    };
    let flag = |is_on: bool, name: &str| is_on.then(|| name.to_owned());
    // The last is the first to go when room is short.
    let parts = [
        (Role::Warning, dialects::status(state)),
        (Role::Warning, flag(state.queue, "QUEUE")),
        (Role::Warning, flag(state.safe, "SAFE")),
        (Role::Word, flag(settings.dialect != Dialect::Walc, settings.dialect.name())),
        (Role::Variable, assumed(state)),
        (Role::Plain, Some(settings.angle.name().to_uppercase())),
        (Role::Plain, (settings.base != 10).then(|| format!("base {}", settings.base))),
        (Role::Plain, format),
        (
            Role::Plain,
            (settings.word != Settings::default().word).then(|| format!("{}-bit", settings.word)),
        ),
        (Role::Plain, flag(settings.complex == ComplexForm::Polar, "polar")),
        (Role::Dim, Some(counted(settings.precision as usize, "digit"))),
    ];
    let badge = match app.input.mode {
        _ if app.input.stepper.is_some() => theme.span(Role::KeyBadge, " STEP "),
        Mode::Line => theme.span(Role::Badge, " LINE "),
        Mode::Keys => theme.span(Role::KeyBadge, " KEYS "),
    };
    let rest = canvas.write_right(area, &[badge]);
    let badge_area = Rect { x: rest.right(), width: area.width - rest.width, ..area };
    canvas.targets.push((badge_area, Target::Action(Action::SwitchMode)));
    let spans = parts.into_iter().filter_map(|(role, text)| Some(theme.span(role, text? + "  ")));
    let mut right: Vec<_> = spans.collect();
    while right.len() > 1 && cells(width(&left).min(30) + width(&right) + 2) > rest.width {
        right.pop();
    }
    right.insert(0, theme.span(Role::Plain, " "));
    let rest = canvas.write_right(rest, &right);
    canvas.write(rest, &left);
}
