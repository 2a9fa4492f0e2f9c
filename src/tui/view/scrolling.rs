//! Moving among rows.

use crate::tui::keys::Action;

/// How far PageUp and PageDown go.
const PAGE: isize = 10;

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
