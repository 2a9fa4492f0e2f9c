//! The panes. Each is one file, with its state, its keys, its hints and its drawing.

mod bits;
mod chart;
mod deque;
mod float_bits;
mod history;
mod list;
mod machine_word;
mod plotter;
mod solver;
mod storage;
mod value_actions;
mod welcome;

use ratatui::layout::{Rect, Size};

use self::list::ListPane;
use crate::tui::app::{Scene, Ui};
use crate::tui::keys::{Action, Key, Scope};
use crate::tui::view::canvas::{Canvas, last_row};
use crate::tui::view::hints::Hint;
use crate::tui::view::theme::Role;
use crate::tui::view::values::Values;

/// A pane in a few words.
#[derive(Default)]
pub struct Summary {
    pub title: &'static str,
    pub contents: String,
    /// Whether that is what the line being typed would store.
    pub is_preview: bool,
}

pub trait Pane {
    /// The part of the keymap that turns its keys into actions.
    fn scope(&self) -> Scope;

    fn hints(&self) -> &'static [Hint];

    /// For a tool, how many rows it would like of this room, with its frame.
    fn height(&self, _scene: &Scene, room: Rect) -> u16 {
        room.height
    }

    /// For a list, the room that its contents take within its frame, if they have up to this much.
    /// An empty one has no height.
    fn need(&self, _scene: &Scene, _values: &mut Values, room: Size) -> Size {
        room
    }

    /// What stands for it when it is given no room.
    fn summary(&self, _scene: &Scene) -> Summary {
        Summary::default()
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene, is_focused: bool, area: Rect);

    /// Says whether the action was one of its own.
    fn act(&mut self, action: &Action, ui: &mut Ui) -> bool;

    /// Says whether it took a key that has no action. Otherwise typing goes to the input.
    fn press(&mut self, _key: Key, _ui: &mut Ui) -> bool {
        false
    }

    /// Says whether it took pasted text. Otherwise that goes to the input.
    fn paste(&mut self, _text: &str) -> bool {
        false
    }

    /// Handles a click on the pane, and perhaps on a part that `draw` marked with `Target::Pane`.
    fn click(&mut self, part: Option<usize>, ui: &mut Ui);

    /// The wheel has turned so many rows down.
    fn wheel(&mut self, _rows: isize, _ui: &mut Ui) {}

    /// A key has moved the focus to it.
    fn entered(&mut self) {}

    /// Takes in the results of its background work, and starts more.
    fn refresh(&mut self, _scene: &Scene) {}

    fn is_working(&self) -> bool {
        false
    }

    /// The calculator has changed.
    fn state_changed(&mut self, _scene: &Scene) {}
}

/// Declares each pane with its id, its field and its type.
macro_rules! panes {
    ($($id:ident $field:ident: $pane:ty,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum PaneId {
            $($id),+
        }

        impl PaneId {
            pub const ALL: &[Self] = &[$(Self::$id),+];
        }

        #[derive(Default)]
        pub struct Panes {
            $(pub $field: $pane),+
        }

        impl Panes {
            pub fn get(&self, id: PaneId) -> &dyn Pane {
                match id {
                    $(PaneId::$id => &self.$field),+
                }
            }

            pub fn get_mut(&mut self, id: PaneId) -> &mut dyn Pane {
                match id {
                    $(PaneId::$id => &mut self.$field),+
                }
            }
        }
    };
}

panes! {
    Deque deque: ListPane<deque::Deque>,
    Variables variables: ListPane<storage::Variables>,
    Registers registers: ListPane<storage::Registers>,
    History history: ListPane<history::History>,
    Bits bits: bits::BitsPane,
    Chart chart: chart::ChartPane,
    Solver solver: solver::SolverPane,
}

impl PaneId {
    /// The panes that are always open, in the order in which the focus goes through them. Any
    /// other is a tool, which opens above them.
    pub const LISTS: &[Self] = &[Self::Deque, Self::Variables, Self::Registers, Self::History];
}

/// Says on the border of a tool that lacks the focus how to enter it, and how to close it.
fn label_tool(canvas: &mut Canvas, scene: &Scene, toggle: Action, area: Rect) {
    let [enter, close] =
        [Action::NextPane, toggle].map(|action| scene.keymap.name(Scope::Global, &action));
    canvas.label(last_row(area), Role::Dim, &format!("{enter} enters · {close} closes"), true);
}
