//! What opens over the panes and takes the keys. Each overlay is one file, with its state, its
//! keys, its hints and its drawing.

mod confirm;
mod digits;
pub mod help;
pub mod menu;
mod pager;
mod save_as;

pub use confirm::Confirm;
pub use digits::Digits;
pub use help::Help;
pub use menu::Menu;
pub use pager::Pager;
pub use save_as::SaveAs;

use std::any::Any;

use crossterm::event::{KeyCode, KeyModifiers};
use ratatui::layout::Rect;

use crate::tui::app::{Scene, Ui};
use crate::tui::keys::{Action, Key, Scope};
use crate::tui::view::canvas::{Canvas, centred};
use crate::tui::view::hints::Hint;
use crate::tui::view::text;

/// The largest that an overlay is drawn.
const MAX_WIDTH: u16 = 110;
const MAX_HEIGHT: u16 = 34;
const LONGEST_QUERY: usize = 200;

/// What becomes of an overlay after an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Response {
    Stay,
    Close,
    /// It closes, and the event goes to what lies beneath.
    PassOn,
}

pub trait Overlay: Any {
    /// The part of the keymap that turns its keys into actions.
    fn scope(&self) -> Scope;

    fn hints(&self, scene: &Scene) -> &'static [Hint];

    /// Draws it anywhere within the area.
    fn draw(&self, canvas: &mut Canvas, within: Rect);

    /// Handles any action but those that move up and down, which go to `scroll`.
    fn act(&mut self, action: &Action, ui: &mut Ui) -> Response;

    /// Handles a key that has no action.
    fn press(&mut self, key: Key, ui: &mut Ui) -> Response;

    fn paste(&mut self, text: &str) -> Response;

    /// Moves so many rows down.
    fn scroll(&mut self, _rows: isize) {}

    /// Handles a click on a part that `draw` marked with `Target::Overlay`.
    fn click(&mut self, _part: usize, _ui: &mut Ui) -> Response {
        Response::Stay
    }

    /// Takes in the results of its background work, and starts more.
    fn refresh(&mut self, _scene: &Scene) {}

    fn is_working(&self) -> bool {
        false
    }

    /// The calculator has changed while it was open.
    fn state_changed(&mut self) {}
}

/// The response to an action that an overlay has no use for.
pub fn dismiss(action: &Action) -> Response {
    match action {
        Action::Left | Action::Right | Action::Insert => Response::Stay,
        Action::Choose | Action::Close | Action::Interrupt => Response::Close,
        _ => Response::PassOn,
    }
}

/// The response to a key in an overlay that is only read.
fn after_reading(key: Key) -> Response {
    match key.character() {
        Some('q') => Response::Close,
        // Whoever has read enough goes on typing.
        Some(_) => Response::PassOn,
        None => Response::Stay,
    }
}

/// Applies a key to a field of text, and says whether it was one that edits.
pub fn edit_field(field: &mut String, key: Key) -> bool {
    match (key.character(), key.code, key.modifiers) {
        (Some(character), ..) => field.push(character),
        (_, KeyCode::Backspace, _) => _ = field.pop(),
        (_, KeyCode::Char('u' | 'w'), KeyModifiers::CONTROL) => field.clear(),
        _ => return false,
    }
    true
}

pub fn paste_in_field(field: &mut String, text: &str) {
    field.push_str(text::head(text.lines().next().unwrap_or(""), LONGEST_QUERY));
}

fn largest(within: Rect) -> Rect {
    centred(within, MAX_WIDTH.into(), MAX_HEIGHT.into())
}
