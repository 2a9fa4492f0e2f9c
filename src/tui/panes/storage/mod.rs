//! The variables pane and the registers pane.

mod draw;

use ratatui::layout::{Rect, Size};

use super::list::{RowView, Rows};
use super::{PaneId, Summary};
use crate::calculator::Lineage;
use crate::engine::layout::fit_briefly;
use crate::engine::value::{Symbol, Value};
use crate::tui::app::{Intent, Scene, Ui};
use crate::tui::input::key_reader::on_top;
use crate::tui::keys::{Action, Scope};
use crate::tui::view::canvas::Canvas;
use crate::tui::view::hints::Hint;
use crate::tui::view::values::Values;

/// The widest that a value is shown in a pane's summary.
const SUMMARY_WIDTH: usize = 14;

/// Where a value is kept, outside the deque.
#[derive(Clone, Copy, PartialEq)]
pub enum Location {
    Variable(Symbol),
    Accumulator,
    Register(u16),
}

impl Location {
    fn name(self) -> String {
        match self {
            Self::Variable(name) => name.text().to_owned(),
            Self::Accumulator => "acc".to_owned(),
            Self::Register(number) => format!("R{number}"),
        }
    }

    fn title(self) -> String {
        match self {
            Self::Variable(name) => name.text().to_owned(),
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

/// A place that holds a value, as a pane lists it.
#[derive(Clone, Copy)]
pub struct Slot<'a> {
    pub location: Location,
    pub value: &'a Value,
    /// Whether the preview has put the value there.
    pub is_new: bool,
    /// Whether it was computed from a variable that has changed since.
    pub is_stale: bool,
    /// Whether the solver put it there unasked. It is listed only while the pane has the focus.
    pub is_incidental: bool,
}

impl<'a> Slot<'a> {
    fn new(location: Location, value: &'a Value, old: Option<Option<&Value>>) -> Self {
        let is_new = old.is_some_and(|old| !old.is_some_and(|old| old.is_copy_of(value)));
        Self { location, value, is_new, is_stale: false, is_incidental: false }
    }
}

/// What makes one of the two panes differ from the other.
pub trait Storage {
    const PANE: PaneId;
    const TITLE: &str;
    /// How to put something in it.
    const ADVICE: &str;

    /// Those of the state that the scene shows.
    fn slots<'a>(&self, scene: &Scene<'a>) -> Vec<Slot<'a>>;

    /// What its bottom border offers.
    fn offer(&self, _scene: &Scene) -> Option<String> {
        None
    }

    /// How many it lists only while it has the focus.
    fn unlisted(&self) -> usize {
        0
    }

    fn take_in(&mut self, _scene: &Scene) {}
}

#[derive(Default)]
pub struct Variables {
    pub lineage: Lineage,
    /// Newest first, and the incidental ones last.
    order: Vec<Symbol>,
}

impl Storage for Variables {
    const PANE: PaneId = PaneId::Variables;
    const TITLE: &str = "Variables";
    const ADVICE: &str = "5 =x stores one";

    fn slots<'a>(&self, scene: &Scene<'a>) -> Vec<Slot<'a>> {
        let (real, shown) = (&scene.state().variables, &scene.shown().state.variables);
        let changed = shown.changed_since(real).into_iter().map(|(name, _)| name);
        let added = changed.filter(|name| real.get(*name).is_none());
        let slot = |name: Symbol| {
            let old = scene.change.map(|change| change.before.variables.get(name));
            let (slot, known) = (
                Slot::new(Location::Variable(name), shown.get(name)?, old),
                self.lineage.get(name.text()),
            );
            let is_stale = known.is_some_and(|it| it.stale.is_some()) && scene.amending().is_none();
            let is_incidental = known.is_some_and(|it| it.is_incidental);
            Some(Slot { is_stale: is_stale && !slot.is_new, is_incidental, ..slot })
        };
        let is_listed = |slot: &Slot| {
            !slot.is_incidental || slot.is_new || scene.focus.list() == Some(Self::PANE)
        };
        added.chain(self.order.iter().copied()).filter_map(slot).filter(is_listed).collect()
    }

    fn offer(&self, scene: &Scene) -> Option<String> {
        let (revision, _) =
            self.lineage.latest_revision().filter(|_| scene.amending().is_none())?;
        let key = scene.keymap.name(Scope::Global, &Action::Recalculate);
        Some(format!("{} changed · {key} recalculates", revision.name))
    }

    fn unlisted(&self) -> usize {
        let is_incidental =
            |name: &&Symbol| self.lineage.get(name.text()).is_some_and(|it| it.is_incidental);
        self.order.iter().rev().take_while(is_incidental).count()
    }

    fn take_in(&mut self, scene: &Scene) {
        self.lineage = scene.calculator.lineage();
        self.order = scene.state().variables.sorted().into_iter().map(|(name, _)| name).collect();
        self.order.sort_by_cached_key(|name| {
            let known = self.lineage.get(name.text());
            (known.is_some_and(|it| it.is_incidental), std::cmp::Reverse(known.map(|it| it.order)))
        });
    }
}

#[derive(Default)]
pub struct Registers;

impl Storage for Registers {
    const PANE: PaneId = PaneId::Registers;
    const TITLE: &str = "Registers";
    const ADVICE: &str = "5 0 STO stores in one";

    /// The accumulator is always there to be chosen, but counts as empty while it is 0.
    fn slots<'a>(&self, scene: &Scene<'a>) -> Vec<Slot<'a>> {
        let (state, before) = (&scene.shown().state, scene.change.map(|change| &change.before));
        let old = before.map(|before| Some(&before.accumulator));
        let accumulator = Slot::new(Location::Accumulator, &state.accumulator, old);
        let is_shown = accumulator.is_new
            || !state.accumulator.is_copy_of(&Value::ZERO)
            || scene.focus.list() == Some(Self::PANE);
        let registers = state.registers.in_use().map(|(number, value)| {
            let old = before.map(|before| Some(before.registers.get(number)));
            Slot::new(Location::Register(number), value, old)
        });
        is_shown.then_some(accumulator).into_iter().chain(registers).collect()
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
        &[Choose, Inspect, Fetch, Copy, CopyLatex, Edit, Delete]
    };
    const COUNTS_UPWARDS: bool = false;

    fn count(&self, scene: &Scene) -> usize {
        self.slots(&scene.real()).len()
    }

    fn need(&self, scene: &Scene, values: &mut Values, room: Size) -> Size {
        draw::need(&self.slots(scene), scene, values, room)
    }

    fn summary(&self, scene: &Scene) -> Summary {
        let slots = self.slots(scene);
        let contents = match (slots.iter().find(|slot| slot.is_new), slots.len()) {
            (Some(slot), _) => {
                let value = fit_briefly(slot.value, &scene.shown().state.settings, SUMMARY_WIDTH);
                format!("{} → {}", slot.location.name(), value.picture)
            }
            (None, 0) if self.unlisted() == 0 => "none".to_owned(),
            (None, count) => (count + self.unlisted()).to_string(),
        };
        Summary { title: S::TITLE, contents, is_preview: slots.iter().any(|slot| slot.is_new) }
    }

    fn state_changed(&mut self, scene: &Scene) {
        self.take_in(&scene.real());
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene, view: RowView, area: Rect) {
        draw::draw(self, canvas, scene, view, area);
    }

    fn act(&mut self, action: &Action, selected: &mut usize, ui: &mut Ui) {
        let state = ui.state();
        let Some(&Slot { location, value, .. }) = self.slots(&ui.real()).get(*selected) else {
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
