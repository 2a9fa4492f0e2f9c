//! Sharing the body of the screen among the panes, by what they hold.
//!
//! Only the real state counts, and never the preview, so that nothing moves while a line is typed.

use std::cell::Cell;

use ratatui::layout::{Rect, Size};

use super::layout::{take_right, take_top};
use super::values::Values;
use crate::tui::app::App;
use crate::tui::panes::PaneId;

/// Below this width only one pane is shown.
const SIDE_BY_SIDE: u16 = 60;
/// What a frame adds to the size of its contents.
const FRAME: Size = Size::new(4, 2);
/// The least width of either column.
const LEAST_WIDTH: u16 = 26;
/// The columns part at a multiple of this, so that they move less often.
const STEP: u16 = 4;
/// The least height of the deque and of the history, and that of an empty deque. It holds the
/// preview of a fraction.
const LEAST_HEIGHT: u16 = 5;
const STORES: [PaneId; 2] = [PaneId::Variables, PaneId::Registers];

/// The width of the left column in the last frame, with that of the body.
#[derive(Default)]
pub struct Split(Cell<(u16, u16)>);

#[derive(Default)]
pub struct Placement {
    pub panes: Vec<(PaneId, Rect)>,
    /// The panes that are only titles, and the border that they stand on.
    pub titles: (Vec<PaneId>, Rect),
}

pub fn place(app: &App, values: &mut Values, split: &Split, mut body: Rect) -> Placement {
    let (scene, mut placement) = (app.scene(), Placement::default());
    if let Some(tool) = app.tool {
        let rows = app.panes.get(tool).height(&scene, body);
        placement.panes.push((tool, take_top(&mut body, rows)));
    }
    let focused =
        if app.input.amending.is_some() { Some(PaneId::History) } else { app.focus.list() };
    if body.width < SIDE_BY_SIDE {
        placement.panes.push((focused.unwrap_or(PaneId::Deque), body));
        return placement;
    }
    let most =
        Size::new(body.width - LEAST_WIDTH - FRAME.width, body.height.saturating_sub(FRAME.height));
    let mut need = |id| app.panes.get(id).need(&scene.real(), values, most);
    let (deque, history) = (need(PaneId::Deque), need(PaneId::History));
    let stores = STORES.map(|id| (id, need(id)));
    let wanted = stores.map(|(id, need)| match need.height.max(u16::from(focused == Some(id))) {
        0 => 0,
        rows => rows.saturating_add(FRAME.height),
    });

    // The stores stand above the deque, unless a value there needs the whole column.
    let is_tall = usize::from(deque.height) > 2 * scene.state().deque.len() + 3;
    let is_crowded = is_tall
        && deque.height + FRAME.height + wanted[0].min(body.height) + wanted[1] > body.height;
    let widths = stores.iter().map(|(_, need)| need.width).filter(|_| !is_crowded);
    // An edit marks each answer that it changes.
    let right_need = history.width + if app.input.amending.is_some() { STEP } else { 0 };
    let left_width =
        split.choose(widths.fold(deque.width, u16::max), right_need, is_tall, body.width);
    let width = body.width - left_width;
    let (mut right, mut left) = (take_right(&mut body, width), body);

    let (column, own) = if is_crowded { (&mut right, history) } else { (&mut left, deque) };
    // One more row than it holds lets the preview push a value.
    let own_height = (own.height + FRAME.height + 1).min(column.height * 3 / 5).max(LEAST_HEIGHT);
    let mut heights = share(wanted, column.height.saturating_sub(own_height), focused);
    if let Some(first) =
        heights.iter().position(|rows| *rows > 0).filter(|_| own.height == 0 && !is_crowded)
    {
        heights[first] += column.height.saturating_sub(heights[0] + heights[1] + LEAST_HEIGHT);
    }
    for (id, rows) in STORES.into_iter().zip(heights) {
        match rows {
            0 => placement.titles.0.push(id),
            _ => placement.panes.push((id, take_top(column, rows))),
        }
    }
    // With no room for both, a store that has the focus takes the history's place.
    let squeezed = focused.filter(|id| placement.titles.0.contains(id));
    placement.titles.0.retain(|id| Some(*id) != squeezed);
    placement.titles.1 = super::canvas::last_row(right);
    placement.panes.extend([(PaneId::Deque, left), (squeezed.unwrap_or(PaneId::History), right)]);
    placement
}

impl Split {
    /// The columns start out equal, and move only when one side needs more. If the other can't
    /// spare that, a tall value goes first, since the history wraps its lines.
    fn choose(&self, left: u16, right: u16, is_tall: bool, whole: u16) -> u16 {
        let rounded = |need: u16| {
            let framed = need.min(whole) + FRAME.width;
            framed.next_multiple_of(STEP).clamp(LEAST_WIDTH, whole - LEAST_WIDTH)
        };
        let (left, right, half) = (rounded(left), rounded(right), whole / 2);
        let (last, last_whole) = self.0.get();
        let last = if last_whole == whole { last } else { half };
        let width = match left + right <= whole || is_tall {
            true => last.min(whole - right).max(left),
            false => half.clamp(whole - right, left),
        };
        self.0.set((width, whole));
        width
    }
}

/// The heights of the two stores within so many rows. One that would show nothing gets none.
fn share(wanted: [u16; 2], room: u16, focused: Option<PaneId>) -> [u16; 2] {
    const LEAST: u16 = FRAME.height + 1;
    let [first, second] = if focused == Some(STORES[1]) { [1, 0] } else { [0, 1] };
    let reserved = if room >= 2 * LEAST { wanted[second].min((room / 3).max(LEAST)) } else { 0 };
    let mut heights = [0; 2];
    heights[first] = wanted[first].min(room - reserved);
    heights[second] = wanted[second].min(room - heights[first]);
    heights.map(|rows| if rows < LEAST { 0 } else { rows })
}
