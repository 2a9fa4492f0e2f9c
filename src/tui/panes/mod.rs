//! The panes. Each is one file, with its state, its keys, its hints and its drawing.

mod amended_history;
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

use ratatui::layout::Rect;

use self::list::ListPane;
use crate::tui::app::{App, Focus};
use crate::tui::keys::{Action, Key, Scope};
use crate::tui::view::canvas::{Canvas, last_row};
use crate::tui::view::hints::Hint;
use crate::tui::view::theme::Role;

/// While a pane handles an event it is taken out of the `App`, which holds a default in its place.
pub trait Pane {
    /// The part of the keymap that turns its keys into actions.
    fn scope(&self) -> Scope;

    fn hints(&self) -> &'static [Hint];

    /// How many rows it would like of this room, with its frame.
    fn height(&self, app: &App, room: Rect) -> u16;

    fn draw(&self, canvas: &mut Canvas, app: &App, is_focused: bool, area: Rect);

    /// Says whether the action was one of its own.
    fn act(&mut self, action: &Action, app: &mut App) -> bool;

    /// Says whether it took a key that has no action. Otherwise typing goes to the input.
    fn press(&mut self, _key: Key, _app: &mut App) -> bool {
        false
    }

    /// Says whether it took pasted text. Otherwise that goes to the input.
    fn paste(&mut self, _text: &str) -> bool {
        false
    }

    /// Handles a click on the pane, and perhaps on a part that `draw` marked with `Target::Pane`.
    fn click(&mut self, part: Option<usize>, app: &mut App);

    /// The wheel has turned so many rows down.
    fn wheel(&mut self, _rows: isize, _app: &mut App) {}

    /// A key has moved the focus to it.
    fn entered(&mut self) {}

    /// Takes in the results of its background work, and starts more.
    fn refresh(&mut self, _app: &App) {}

    fn is_working(&self) -> bool {
        false
    }

    /// The calculator has changed.
    fn state_changed(&mut self, _app: &App) {}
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
        }

        impl App {
            /// Lets a pane handle an event.
            pub fn with_pane<T>(
                &mut self,
                id: PaneId,
                handle: impl FnOnce(&mut dyn Pane, &mut Self) -> T,
            ) -> T {
                match id {
                    $(PaneId::$id => {
                        let mut pane = std::mem::take(&mut self.panes.$field);
                        let result = handle(&mut pane, self);
                        self.panes.$field = pane;
                        result
                    })+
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

/// The panes that are always open, in the order in which the focus goes through them. Any other is
/// a tool, which opens above them.
const LISTS: &[PaneId] = &[PaneId::Deque, PaneId::Variables, PaneId::Registers, PaneId::History];

impl App {
    pub fn focus_pane(&mut self, id: PaneId) {
        self.go_to_input();
        self.focus = Focus::Pane(id);
    }

    /// The pane that has the focus, unless that is the tool.
    pub fn focused_list(&self) -> Option<PaneId> {
        LISTS.iter().copied().find(|id| self.focus == Focus::Pane(*id))
    }

    pub fn next_pane(&mut self) {
        let mut order = self.tool.into_iter().chain(LISTS.iter().copied());
        if let Focus::Pane(focused) = self.focus {
            order.find(|id| *id == focused);
        }
        match order.next() {
            Some(id) => {
                self.focus_pane(id);
                self.with_pane(id, |pane, _| pane.entered());
            }
            None => self.go_to_input(),
        }
    }

    /// Opens a pane above the others, in place of any that is there.
    pub fn open_tool(&mut self, id: PaneId) {
        self.tool = Some(id);
        self.focus_pane(id);
    }

    pub fn toggle_tool(&mut self, id: PaneId) {
        if self.tool.take() == Some(id) {
            self.go_to_input();
        } else {
            self.open_tool(id);
        }
    }
}

/// Says on the border of a tool that lacks the focus how to enter it, and how to close it.
fn label_tool(canvas: &mut Canvas, app: &App, toggle: Action, area: Rect) {
    let [enter, close] =
        [Action::NextPane, toggle].map(|action| app.keymap.name(Scope::Global, &action));
    canvas.label(last_row(area), Role::Dim, &format!("{enter} enters · {close} closes"), true);
}
