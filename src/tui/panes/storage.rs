//! The variables pane and the registers pane.

use ratatui::layout::Rect;

use super::PaneId;
use super::list::RowView;
use super::list::Rows;
use crate::engine::settings::Dialect;
use crate::engine::state::State;
use crate::engine::value::Value;
use crate::tui::app::{Intent, Scene, Target, Ui};
use crate::tui::input::key_reader::on_top;
use crate::tui::keys::Action;
use crate::tui::view::canvas::{Canvas, cells, indent, narrowed, row, scrolled};
use crate::tui::view::hints::Hint;
use crate::tui::view::theme::Role;
use crate::tui::view::{full_text, text};

/// Where a value is kept, outside the deque.
#[derive(Clone, Copy, PartialEq)]
pub enum Location {
    Variable(&'static str),
    Accumulator,
    Register(u16),
}

impl Location {
    fn name(self) -> String {
        match self {
            Self::Variable(name) => name.to_owned(),
            Self::Accumulator => "acc".to_owned(),
            Self::Register(number) => number.to_string(),
        }
    }

    fn title(self) -> String {
        match self {
            Self::Variable(name) => name.to_owned(),
            Self::Accumulator => "the accumulator".to_owned(),
            Self::Register(number) => format!("register {number}"),
        }
    }

    /// The code that recalls from it, stores in it, and empties it.
    fn code(self) -> [String; 3] {
        match self {
            Self::Variable(name) => {
                [format!("${name}"), format!("={name}"), format!("\\{name} PURGE")]
            }
            Self::Accumulator => ["ACC", "TOACC", "0 TOACC"].map(str::to_owned),
            Self::Register(number) => {
                ["RCL", "STO", "PURGE"].map(|word| format!("{number} {word}"))
            }
        }
    }
}

/// What makes one of the two panes differ from the other.
pub trait Storage {
    const PANE: PaneId;
    const TITLE: &str;
    const NAME_ROLE: Role;

    fn rows(state: &State) -> Vec<(Location, &Value)>;
}

#[derive(Default)]
pub struct Variables;

impl Storage for Variables {
    const PANE: PaneId = PaneId::Variables;
    const TITLE: &str = "Variables";
    const NAME_ROLE: Role = Role::Variable;

    fn rows(state: &State) -> Vec<(Location, &Value)> {
        let variables = state.variables.sorted().into_iter();
        variables.map(|(name, value)| (Location::Variable(name.text()), value)).collect()
    }
}

#[derive(Default)]
pub struct Registers;

impl Storage for Registers {
    const PANE: PaneId = PaneId::Registers;
    const TITLE: &str = "Registers";
    const NAME_ROLE: Role = Role::Dim;

    fn rows(state: &State) -> Vec<(Location, &Value)> {
        let registers =
            state.registers.in_use().map(|(number, value)| (Location::Register(number), value));
        [(Location::Accumulator, &state.accumulator)].into_iter().chain(registers).collect()
    }
}

impl<S: Storage> Rows for S {
    const ID: PaneId = S::PANE;
    const HINTS: &[Hint] = {
        use Action::*;
        &[
            (&[Choose], "recall"),
            (&[Inspect], ""),
            (&[Copy], ""),
            (&[Edit], ""),
            (&[Delete], ""),
            (&[NextPane], "next pane"),
            (&[Close], "back"),
        ]
    };
    const ACTIONS: &[Action] = {
        use Action::*;
        &[Choose, Inspect, Fetch, Copy, Edit, Delete]
    };
    const COUNTS_UPWARDS: bool = false;

    fn count(&self, scene: &Scene) -> usize {
        S::rows(scene.state()).len()
    }

    fn height(&self, scene: &Scene, _: Rect) -> u16 {
        cells(S::rows(&scene.shown().state).len().max(self.count(scene)) + 2)
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene, view: RowView, area: Rect) {
        let RowView { selected, scroll } = view;
        let inner = canvas.frame(area, S::TITLE, selected.is_some(), Target::Pane(S::PANE, None));
        let (state, theme, height) =
            (&scene.shown().state, canvas.theme, usize::from(inner.height));
        let rows = S::rows(state);
        if rows.is_empty() {
            canvas.text(
                row(inner, 0),
                Role::Dim,
                if scene.dialect() == Dialect::Walc { "5 =x stores one" } else { "none" },
            );
            return;
        }
        let before = scene.change.map(|change| S::rows(&change.before));
        let is_new = |index: usize| {
            let (location, value) = rows[index];
            before.as_ref().is_some_and(|before| {
                !before
                    .iter()
                    .any(|(old_location, old)| *old_location == location && old.is_copy_of(value))
            })
        };

        // A long list is searched for the changed row only while that is cheap.
        let changed = || (0..rows.len()).take(500).find(|index| is_new(*index));
        let first = scrolled(scroll.get(), selected.or_else(changed), rows.len(), height);
        scroll.set(first);
        canvas.scrollbar(area, first, rows.len());
        let in_view = || rows.iter().enumerate().skip(first).take(height);
        let names = in_view().map(|(_, (location, _))| text::width(&location.name()));
        let column = names.max().unwrap_or(0).min(usize::from(inner.width) / 2);
        for (index, (location, value)) in in_view() {
            let line = row(inner, index - first);
            canvas.text(narrowed(line, column), S::NAME_ROLE, location.name());
            let rest = canvas.text(
                indent(line, column),
                Role::Added,
                if is_new(index) { " → " } else { "   " },
            );
            let kind = full_text::surprising_kind(value);
            let room = full_text::room_beside(kind, rest.width.into());
            let shown = canvas.values.show(value, &state.settings, room, theme);
            let rest = canvas.write(rest, &shown.spans);
            if let Some(kind) = kind.filter(|kind| kind.len() < usize::from(rest.width)) {
                canvas.write_right(rest, &[theme.span(Role::Dim, kind)]);
            }
            canvas.targets.push((line, Target::Pane(S::PANE, Some(index))));
            if selected == Some(index) {
                canvas.select(line);
            }
        }
    }

    fn act(&mut self, action: &Action, selected: &mut usize, ui: &mut Ui) {
        let state = ui.state();
        let Some(&(location, value)) = S::rows(state).get(*selected) else {
            return;
        };
        let [recall, store, empty] = location.code();
        match action {
            Action::Choose | Action::Fetch => {
                ui.run_code(on_top(&recall, state));
                ui.ask(Intent::GoToInput);
            }
            Action::Delete => ui.run_unqueued(&empty),
            _ => ui.act_on_value(action, value.clone(), location.title(), "", &format!(" {store}")),
        }
    }
}
