//! What the panes of rows share: selecting a row, and scrolling.

use std::cell::Cell;

use ratatui::layout::{Rect, Size};

use super::{Pane, PaneId, Summary};
use crate::tui::app::{Focus, Intent, Scene, Ui};
use crate::tui::keys::{Action, Scope};
use crate::tui::view::canvas::Canvas;
use crate::tui::view::hints::Hint;
use crate::tui::view::scrolling::{distance, moved};
use crate::tui::view::values::Values;

/// What makes one pane of rows differ from another.
pub trait Rows {
    const ID: PaneId;
    const HINTS: &[Hint];
    /// The actions that `act` handles.
    const ACTIONS: &[Action];
    /// Whether row 0 is at the bottom.
    const COUNTS_UPWARDS: bool;

    fn count(&self, scene: &Scene) -> usize;

    /// See [`Pane::need`].
    fn need(&self, scene: &Scene, values: &mut Values, room: Size) -> Size;

    /// See [`Pane::summary`].
    fn summary(&self, _scene: &Scene) -> Summary {
        Summary::default()
    }

    fn state_changed(&mut self, _scene: &Scene) {}

    fn refresh(&mut self, _scene: &Scene) {}

    fn is_working(&self) -> bool {
        false
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene, view: RowView, area: Rect);

    /// Acts on the selected row, and may select another.
    fn act(&mut self, action: &Action, selected: &mut usize, ui: &mut Ui);
}

#[derive(Clone, Copy)]
pub struct RowView<'a> {
    /// The selected row, if the pane has the focus.
    pub selected: Option<usize>,
    /// The first row in view. Drawing keeps it within the rows.
    pub scroll: &'a Cell<usize>,
}

#[derive(Default)]
pub struct ListPane<R> {
    pub rows: R,
    selected: usize,
    scroll: Cell<usize>,
}

impl<R: Rows> ListPane<R> {
    fn move_selection(&mut self, rows: isize, scene: &Scene) {
        self.selected = moved(self.selected, rows, self.rows.count(scene));
    }
}

impl<R: Rows> Pane for ListPane<R> {
    fn scope(&self) -> Scope {
        Scope::Pane
    }

    fn hints(&self) -> &'static [Hint] {
        R::HINTS
    }

    fn need(&self, scene: &Scene, values: &mut Values, room: Size) -> Size {
        self.rows.need(scene, values, room)
    }

    fn summary(&self, scene: &Scene) -> Summary {
        self.rows.summary(scene)
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene, is_focused: bool, area: Rect) {
        let view = RowView { selected: is_focused.then_some(self.selected), scroll: &self.scroll };
        self.rows.draw(canvas, scene, view, area);
    }

    fn act(&mut self, action: &Action, ui: &mut Ui) -> bool {
        match distance(action) {
            Some(rows) => self.wheel(rows, ui),
            None if !R::ACTIONS.contains(action) => return false,
            // The rows on show are about to change.
            None if ui.is_running => ui.notify("wait for the running line, or stop it"),
            None => self.rows.act(action, &mut self.selected, ui),
        }
        true
    }

    fn click(&mut self, row: Option<usize>, ui: &mut Ui) {
        if ui.focus == Focus::Pane(R::ID) && row == Some(self.selected) {
            self.act(&Action::Choose, ui);
        } else {
            ui.ask(Intent::Focus(R::ID, true));
            self.selected = moved(row.unwrap_or(0), 0, self.rows.count(ui));
        }
    }

    fn wheel(&mut self, down: isize, ui: &mut Ui) {
        let rows = if R::COUNTS_UPWARDS { -down } else { down };
        match ui.focus == Focus::Pane(R::ID) {
            true => self.move_selection(rows, ui),
            false => self.scroll.set(self.scroll.get().saturating_add_signed(rows)),
        }
    }

    fn refresh(&mut self, scene: &Scene) {
        self.rows.refresh(scene);
    }

    fn is_working(&self) -> bool {
        self.rows.is_working()
    }

    fn entered(&mut self) {
        self.selected = 0;
    }

    fn state_changed(&mut self, scene: &Scene) {
        self.rows.state_changed(scene);
        match scene.focus.list() {
            Some(id) if id == R::ID => self.move_selection(0, scene),
            Some(_) => {}
            None => self.scroll.set(0),
        }
    }
}
