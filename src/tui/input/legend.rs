//! The legend of key mode's keys.

use ratatui::layout::Rect;

use super::{Mode, key_mode};
use crate::engine::value::Value;
use crate::tui::app::{Scene, Target};
use crate::tui::keys::{Action, Scope};
use crate::tui::view::canvas::{Canvas, cells, indent, narrowed, row, width};
use crate::tui::view::hints::item;
use crate::tui::view::theme::{Role, Spans, Theme};

const GETCHL_KEYS: &str = include_str!("../../../assets/help/getchl-keys.txt");

/// Key mode's keys.
pub struct Legend(Vec<(Spans, Target)>);

impl Legend {
    pub fn of(scene: &Scene, is_focused: bool, theme: &Theme) -> Option<Self> {
        if scene.input.mode != Mode::Keys {
            return None;
        }
        if scene.dialect().runs_by_key() {
            let keys = GETCHL_KEYS.lines().map(|line| line.split_once(' ').unwrap_or((line, "")));
            return Some(Self(
                keys.map(|(key, label)| (item(theme, key, label), Target::Outside)).collect(),
            ));
        }
        let state = scene.state();
        let bound = state.bindings.iter().map(|(key, block)| {
            let code = Value::from(block.clone()).abbreviated(&state.settings, 11);
            (item(theme, &key.to_string(), &code), Target::Outside)
        });
        let mut legend = Self::of_scope(scene, theme, Scope::KeyMode);
        legend.0.extend(bound);
        // In a pane these keys mean other things.
        if !is_focused {
            for (spans, target) in &mut legend.0 {
                spans.iter_mut().for_each(|span| span.style = theme.style(Role::Border));
                *target = Target::Input(None);
            }
        }
        Some(legend)
    }

    pub fn of_scope(scene: &Scene, theme: &Theme, scope: Scope) -> Self {
        // The bottom row has these.
        let is_hinted = |action: &Action| {
            scope == Scope::KeyMode
                && key_mode::HINTS.iter().any(|(hinted, _)| hinted.contains(action))
        };
        let bindings = scene
            .keymap
            .bindings(scope)
            .iter()
            .filter(|(_, action)| !is_hinted(action))
            .filter_map(|(key, action)| {
                let is_free = |key: &char| {
                    *key != ' '
                        && (scope == Scope::Primed || !scene.state().bindings.contains_key(key))
                };
                let (key, label) = (key.character().filter(is_free)?.to_string(), action.label());
                // An operator that is its own key needs no label.
                Some((
                    item(theme, &key, if label == key { "" } else { &label }),
                    Target::Action(action.clone()),
                ))
            });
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

    pub fn draw_column(&self, canvas: &mut Canvas, scene: &Scene, area: Rect) {
        let inner = canvas.frame(area, "Keys", false, Target::Outside);
        let step = usize::from(inner.width / 2).max(1);
        self.draw_in(canvas, inner, step);
        let (used, primed) = (
            self.height(inner.width.into(), step) + 2,
            Self::of_scope(scene, canvas.theme, Scope::Primed),
        );
        if !scene.dialect().runs_by_key()
            && used + primed.height(inner.width.into(), step) <= inner.height
        {
            let heading = format!("After {}", scene.keymap.name(Scope::KeyMode, &Action::Prime));
            canvas.text(row(inner, usize::from(used) - 1), Role::Plain, heading);
            primed.draw_in(
                canvas,
                Rect { y: inner.y + used, height: inner.height - used, ..inner },
                step,
            );
        }
    }
}
