//! The four panes, what their rows hold, and moving among rows.

use crate::engine::state::State;
use crate::engine::value::Value;
use crate::tui::action::Action;

/// How far PageUp and PageDown go.
const PAGE: isize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Deque,
    Variables,
    Registers,
    History,
}

impl Pane {
    pub(super) const ALL: [Self; 4] =
        [Self::Deque, Self::Variables, Self::Registers, Self::History];

    /// Turns a distance down the screen into one along the rows, which in two panes count upwards.
    pub(super) fn along(self, down: isize) -> isize {
        if matches!(self, Self::Deque | Self::History) { -down } else { down }
    }
}

/// Where a value is kept, outside the deque.
#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    Variable(&'static str),
    Accumulator,
    Register(u16),
}

impl Slot {
    pub fn name(self) -> String {
        match self {
            Self::Variable(name) => name.to_owned(),
            Self::Accumulator => "acc".to_owned(),
            Self::Register(number) => number.to_string(),
        }
    }

    pub(super) fn title(self) -> String {
        match self {
            Self::Variable(name) => name.to_owned(),
            Self::Accumulator => "the accumulator".to_owned(),
            Self::Register(number) => format!("register {number}"),
        }
    }

    /// The code that recalls from it, stores in it, and empties it.
    pub(super) fn code(self) -> [String; 3] {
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

/// The rows of the variables pane, or else of the registers pane.
pub fn slots(state: &State, pane: Pane) -> Vec<(Slot, &Value)> {
    if pane == Pane::Variables {
        let variables = state.variables.sorted().into_iter();
        return variables.map(|(name, value)| (Slot::Variable(name.text()), value)).collect();
    }
    let registers = state.registers.in_use().map(|(number, value)| (Slot::Register(number), value));
    [(Slot::Accumulator, &state.accumulator)].into_iter().chain(registers).collect()
}

/// How many rows down an action moves.
pub fn distance(action: &Action) -> Option<isize> {
    Some(match action {
        Action::Up => -1,
        Action::Down => 1,
        Action::PageUp => -PAGE,
        Action::PageDown => PAGE,
        Action::First => -isize::MAX,
        Action::Last => isize::MAX,
        _ => return None,
    })
}

/// A row so far from another, among so many.
pub fn moved(row: usize, distance: isize, count: usize) -> usize {
    row.saturating_add_signed(distance).min(count.saturating_sub(1))
}
