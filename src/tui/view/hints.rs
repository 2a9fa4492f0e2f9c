//! The keys that apply just now, as the keymap has them: the bottom row, and key mode's legend.

use ratatui::layout::Rect;

use super::canvas::{Canvas, cells, indent, narrowed, row, width};

use crate::engine::settings::Dialect;
use crate::tui::action::Action;
use crate::tui::app::{App, Focus, Mode, Overlay, Pane, Target};
use crate::tui::key::Key;
use crate::tui::keymap::Scope;
use crate::tui::menu::Kind;
use crate::tui::theme::{Role, Spans, Theme};

/// The width of the legend where it has a column of its own.
pub const COLUMN: u16 = 30;
const GAP: usize = 2;
const GETCHL_KEYS: &str = include_str!("../../../assets/help/getchl-keys.txt");

/// Actions that share a label. An empty label stands for the first action's own.
type Hint = (&'static [Action], &'static str);

const KEY_MODE: &[Hint] = {
    use Action::*;
    &[
        (&[Help], ""),
        (&[SwitchMode], "line mode"),
        (&[Prime], "more keys"),
        (&[Undo], ""),
        (&[Redo], ""),
        (&[Copy], ""),
        (&[Palette], ""),
        (&[Erase], "drop"),
        (&[NextPane], ""),
        (&[Quit], ""),
    ]
};

/// The last is always shown; of the others, those at the end are the first to go.
fn hints(app: &App) -> &'static [Hint] {
    use Action::*;
    match (&app.overlay, app.scope(), app.focus) {
        (Some(Overlay::Help(_)), ..) => {
            &[(&[Left, Right], "topic"), (&[Up, Down], "scroll"), (&[Close], "")]
        }
        (Some(Overlay::Menu(menu)), ..) => match menu.kind {
            Kind::Words if app.line.editor.is_blank() || app.mode == Mode::Keys => {
                &[(&[Up, Down], "select"), (&[Choose], "run"), (&[Insert], ""), (&[Close], "")]
            }
            Kind::Words | Kind::Lines => {
                &[(&[Up, Down], "select"), (&[Choose], "insert"), (&[Close], "")]
            }
            Kind::Sessions => &[(&[Up, Down], "select"), (&[Choose], "open"), (&[Close], "")],
        },
        (Some(Overlay::Sheet(_)), ..) => &[(&[Up, Down, Left, Right], "scroll"), (&[Close], "")],
        (Some(Overlay::SaveAs(_)), ..) => &[(&[Choose], "save"), (&[Close], "cancel")],
        (Some(Overlay::Confirm { .. }), ..) => &[(&[Close], "cancel")],
        (_, Scope::Stepper, _) => &[
            (&[StepOver], ""),
            (&[StepBack], ""),
            (&[StepInto], ""),
            (&[StepOut], ""),
            (&[Enter], "run the line"),
            (&[First], "start"),
            (&[Last], "end"),
            (&[Close], ""),
        ],
        (.., Focus::Pane(Pane::Deque, _)) => &[
            (&[Choose], "inspect"),
            (&[Copy], ""),
            (&[Edit], ""),
            (&[MoveUp, MoveDown], "move"),
            (&[Delete], "drop"),
            (&[Fetch], "pick"),
            (&[NextPane], "next pane"),
            (&[Close], "back"),
        ],
        (.., Focus::Pane(Pane::History, _)) => &[
            (&[Choose], "recall"),
            (&[GoBack], "go back to here"),
            (&[Inspect], ""),
            (&[Copy], ""),
            (&[NextPane], "next pane"),
            (&[Close], "back"),
        ],
        (.., Focus::Pane(..)) => &[
            (&[Choose], "recall"),
            (&[Inspect], ""),
            (&[Copy], ""),
            (&[Edit], ""),
            (&[Delete], ""),
            (&[NextPane], "next pane"),
            (&[Close], "back"),
        ],
        (_, Scope::Bits, _) => &[
            (&[Left, Right, Up, Down], "move"),
            (&[Flip], ""),
            (&[WordSize], ""),
            (&[Bits], "close"),
            (&[Close], "to the input"),
        ],
        (_, Scope::Chart, _) => &[
            (&[Left, Right, Up, Down], "pan"),
            (&[ZoomIn, ZoomOut], "zoom"),
            (&[Fit], ""),
            (&[Chart], "close"),
            (&[Close], "to the input"),
        ],
        (_, Scope::KeyMode, _) if app.dialect() == Dialect::Getchl => &[
            (&[Help], ""),
            (&[SwitchMode], "line mode"),
            (&[Erase], "undo"),
            (&[Palette], ""),
            (&[NextPane], ""),
            (&[Quit], ""),
        ],
        (_, Scope::KeyMode, _) => KEY_MODE,
        _ if app.line.completion.is_some() => {
            &[(&[Complete, Older, Newer], "choose"), (&[Cancel], "close")]
        }
        _ if app.line.editor.is_blank() => &[
            (&[Help], ""),
            (&[Complete], "key mode"),
            (&[Palette], ""),
            (&[Undo], ""),
            (&[NextPane], ""),
            (&[Open], ""),
            (&[Save], ""),
            (&[Redo], ""),
            (&[Search], "history"),
            (&[Bits], ""),
            (&[Quit], ""),
        ],
        _ => &[
            (&[Help], ""),
            (&[Enter], ""),
            (&[Complete], ""),
            (&[Palette], ""),
            (&[Stepper], ""),
            (&[Cancel], "clear"),
            (&[Undo], ""),
            (&[NewRow], ""),
            (&[Quit], ""),
        ],
    }
}

/// With Getchl every character is the language's own, so only other keys do anything else.
fn key_for(app: &App, action: &Action) -> Option<Key> {
    let is_getchl = app.scope() == Scope::KeyMode && app.dialect() == Dialect::Getchl;
    let key =
        app.keymap.key(app.scope(), action).filter(|key| !is_getchl || key.character().is_none());
    key.or_else(|| app.keymap.key(Scope::Global, action).filter(|_| is_getchl))
}

fn item(theme: &Theme, key: &str, label: &str) -> Spans {
    vec![theme.span(Role::Accent, key), theme.span(Role::Dim, format!(" {label}").trim_end())]
}

pub fn draw(canvas: &mut Canvas, app: &App, area: Rect) {
    let described = hints(app).iter().filter_map(|(actions, label)| {
        let keys: Vec<_> =
            actions.iter().filter_map(|action| Some(key_for(app, action)?.short())).collect();
        let between = if keys.iter().all(|key| !key.is_ascii()) { "" } else { " " };
        let label = if label.is_empty() { actions[0].label() } else { (*label).to_owned() };
        (!keys.is_empty()).then(|| (item(canvas.theme, &keys.join(between), &label), &actions[0]))
    });
    let mut items: Vec<_> = described.collect();
    let needed = |items: &[(Spans, _)], gap| {
        items.iter().map(|(spans, _)| width(spans) + gap).sum::<usize>()
    };
    while items.len() > 1 && needed(&items, GAP) > usize::from(area.width) + 1 {
        items.remove(items.len() - 2);
    }
    let gap = GAP + usize::from(needed(&items, GAP + 1) <= usize::from(area.width));
    let mut rest = indent(area, 1);
    for (spans, action) in items {
        canvas.targets.push((narrowed(rest, width(&spans)), Target::Action(action.clone())));
        rest = indent(canvas.write(rest, &spans), gap);
    }
}

/// Key mode's keys.
pub struct Legend(Vec<(Spans, Target)>);

impl Legend {
    pub fn of(app: &App, theme: &Theme) -> Option<Self> {
        if app.mode != Mode::Keys {
            return None;
        }
        if app.dialect() == Dialect::Getchl {
            let keys = GETCHL_KEYS.lines().map(|line| line.split_once(' ').unwrap_or((line, "")));
            return Some(Self(
                keys.map(|(key, label)| (item(theme, key, label), Target::Outside)).collect(),
            ));
        }
        let state = app.calculator.state();
        let bound = state.bindings.iter().map(|(key, block)| {
            let code =
                crate::engine::value::Value::from(block.clone()).abbreviated(&state.settings, 11);
            (item(theme, &key.to_string(), &code), Target::Outside)
        });
        let mut legend = Self::of_scope(app, theme, Scope::KeyMode);
        legend.0.extend(bound);
        // In a pane these keys mean other things.
        if app.scope() != Scope::KeyMode {
            for (spans, target) in &mut legend.0 {
                spans.iter_mut().for_each(|span| span.style = theme.style(Role::Border));
                *target = Target::Input(None);
            }
        }
        Some(legend)
    }

    pub fn of_scope(app: &App, theme: &Theme, scope: Scope) -> Self {
        // The bottom row has these.
        let is_hinted = |action: &Action| {
            scope == Scope::KeyMode && KEY_MODE.iter().any(|(hinted, _)| hinted.contains(action))
        };
        let bindings =
            app.keymap.bindings(scope).iter().filter(|(_, action)| !is_hinted(action)).filter_map(
                |(key, action)| {
                    let is_free = |key: &char| {
                        *key != ' '
                            && (scope == Scope::Primed
                                || !app.calculator.state().bindings.contains_key(key))
                    };
                    let (key, label) =
                        (key.character().filter(is_free)?.to_string(), action.label());
                    // An operator that is its own key needs no label.
                    Some((
                        item(theme, &key, if label == key { "" } else { &label }),
                        Target::Action(action.clone()),
                    ))
                },
            );
        Self(bindings.collect())
    }

    /// The row and column of each item, in rows of this width. Labelled ones start at multiples of `step`.
    fn places(&self, room: usize, step: usize) -> impl Iterator<Item = (usize, usize)> {
        let (mut line, mut column) = (0, 0_usize);
        self.0.iter().map(move |(spans, _)| {
            let is_bare = width(&spans[1..]) == 0;
            if !is_bare && column > 0 {
                column = (column + 1).next_multiple_of(step);
            }
            if column + width(spans) > room {
                (line, column) = (line + 1, 0);
            }
            let place = (line, column);
            column += width(spans) + 1;
            place
        })
    }

    pub fn height(&self, room: usize, step: usize) -> u16 {
        cells(self.places(room, step).last().map_or(0, |(line, _)| line + 1))
    }

    pub fn rows(&self, width: u16) -> u16 {
        self.height(usize::from(width).saturating_sub(2), 1)
    }

    pub fn draw_in(&self, canvas: &mut Canvas, area: Rect, step: usize) {
        for ((line, column), (spans, target)) in self.places(area.width.into(), step).zip(&self.0) {
            let cell = narrowed(indent(row(area, line), column), width(spans));
            canvas.write(cell, spans);
            canvas.targets.push((cell, target.clone()));
        }
    }

    pub fn draw_rows(&self, canvas: &mut Canvas, area: Rect) {
        self.draw_in(
            canvas,
            narrowed(indent(area, 1), usize::from(area.width).saturating_sub(2)),
            1,
        );
    }

    pub fn draw_column(&self, canvas: &mut Canvas, app: &App, area: Rect) {
        let inner = canvas.frame(area, "Keys", false, Target::Outside);
        let step = usize::from(inner.width / 2).max(1);
        self.draw_in(canvas, inner, step);
        let (used, primed) = (
            self.height(inner.width.into(), step) + 2,
            Self::of_scope(app, canvas.theme, Scope::Primed),
        );
        if app.dialect() != Dialect::Getchl
            && used + primed.height(inner.width.into(), step) <= inner.height
        {
            let heading = format!("After {}", app.keymap.name(Scope::KeyMode, &Action::Prime));
            canvas.text(row(inner, usize::from(used) - 1), Role::Plain, heading);
            primed.draw_in(
                canvas,
                Rect { y: inner.y + used, height: inner.height - used, ..inner },
                step,
            );
        }
    }
}
