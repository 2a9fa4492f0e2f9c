//! What the panes of rows share: selecting a row, and scrolling.

use std::cell::Cell;

use ratatui::layout::Rect;

use super::{Pane, PaneId};
use crate::tui::app::{App, Focus};
use crate::tui::keys::{Action, Scope};
use crate::tui::view::canvas::Canvas;
use crate::tui::view::hints::Hint;
use crate::tui::view::scrolling::{distance, moved};

/// What makes one pane of rows differ from another.
pub trait Rows {
    const ID: PaneId;
    const HINTS: &[Hint];
    /// The actions that `act` handles.
    const ACTIONS: &[Action];
    /// Whether row 0 is at the bottom.
    const COUNTS_UPWARDS: bool;

    fn count(&self, app: &App) -> usize;

    fn height(&self, _app: &App, room: Rect) -> u16 {
        room.height
    }

    fn draw(&self, canvas: &mut Canvas, app: &App, view: RowView, area: Rect);

    /// Acts on the selected row, and may select another.
    fn act(&mut self, action: &Action, selected: &mut usize, app: &mut App);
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
    rows: R,
    selected: usize,
    scroll: Cell<usize>,
}

impl<R: Rows> ListPane<R> {
    fn move_selection(&mut self, rows: isize, app: &App) {
        self.selected = moved(self.selected, rows, self.rows.count(app));
    }
}

impl<R: Rows> Pane for ListPane<R> {
    fn scope(&self) -> Scope {
        Scope::Pane
    }

    fn hints(&self) -> &'static [Hint] {
        R::HINTS
    }

    fn height(&self, app: &App, room: Rect) -> u16 {
        self.rows.height(app, room)
    }

    fn draw(&self, canvas: &mut Canvas, app: &App, is_focused: bool, area: Rect) {
        let view = RowView { selected: is_focused.then_some(self.selected), scroll: &self.scroll };
        self.rows.draw(canvas, app, view, area);
    }

    fn act(&mut self, action: &Action, app: &mut App) -> bool {
        match distance(action) {
            Some(rows) => self.wheel(rows, app),
            None if !R::ACTIONS.contains(action) => return false,
            // The rows on show are about to change.
            None if app.running.is_some() => app.notify("wait for the running line, or stop it"),
            None => self.rows.act(action, &mut self.selected, app),
        }
        true
    }

    fn click(&mut self, row: Option<usize>, app: &mut App) {
        if app.focus == Focus::Pane(R::ID) && row == Some(self.selected) {
            self.act(&Action::Choose, app);
        } else {
            app.focus_pane(R::ID);
            app.is_focus_from_click = true;
            self.selected = moved(row.unwrap_or(0), 0, self.rows.count(app));
        }
    }

    fn wheel(&mut self, down: isize, app: &mut App) {
        let rows = if R::COUNTS_UPWARDS { -down } else { down };
        match app.focus == Focus::Pane(R::ID) {
            true => self.move_selection(rows, app),
            false => self.scroll.set(self.scroll.get().saturating_add_signed(rows)),
        }
    }

    fn entered(&mut self) {
        self.selected = 0;
    }

    fn state_changed(&mut self, app: &App) {
        match app.focused_list() {
            Some(id) if id == R::ID => self.move_selection(0, app),
            Some(_) => {}
            None => self.scroll.set(0),
        }
    }
}
