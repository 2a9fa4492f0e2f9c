//! Where each part of the screen goes.

use ratatui::layout::Rect;

use super::canvas::{cells, indent};
use super::status;
use super::theme::Theme;
use crate::tui::app::App;
use crate::tui::input::input_box::InputBox;
use crate::tui::input::legend::Legend;
use crate::tui::panes::PaneId;

pub const MIN_WIDTH: u16 = 24;
pub const MIN_HEIGHT: u16 = 7;
/// Below this width only one pane is shown.
const SIDE_BY_SIDE: u16 = 60;
/// From this width, key mode's keys get a column of their own.
const WIDE: u16 = 120;
/// The width of that column.
const LEGEND_COLUMN: u16 = 30;

/// The areas of one frame. A part whose height depends on its contents comes with them.
pub struct Layout {
    pub status: Rect,
    /// Empty unless a save has failed.
    pub save_failure: Rect,
    pub panes: Vec<(PaneId, Rect)>,
    pub legend: Option<(Legend, LegendArea)>,
    pub input: (InputBox, Rect),
    pub hints: Rect,
    /// The room for a popup that stands on the input.
    pub popup: Rect,
    /// The room for an overlay.
    pub overlay: Rect,
}

pub enum LegendArea {
    Rows(Rect),
    Column(Rect),
}

impl Layout {
    /// The area must have the minimum size.
    pub fn new(app: &App, theme: &Theme, whole: Rect) -> Self {
        let mut body = whole;
        let status = take_top(&mut body, 1);
        let hints = take_bottom(&mut body, u16::from(whole.height > MIN_HEIGHT));
        let overlay = body;
        let has_failure = status::save_failure(app).is_some() && whole.height >= 12;
        let save_failure = take_top(&mut body, u16::from(has_failure));

        let legend = Legend::of(app, theme);
        let has_column = whole.width >= WIDE && whole.height >= 30;
        let legend_height = legend.as_ref().filter(|_| !has_column).map_or(0, |legend| {
            (whole.height.saturating_sub(12) / 3).min(legend.rows(whole.width))
        });
        let legend_rows = take_bottom(&mut body, legend_height);
        let input = InputBox::new(app, theme, whole.width, (body.height / 2).max(3));
        let input_area = take_bottom(&mut body, input.height());
        let legend = legend.map(|legend| match has_column {
            true => (legend, LegendArea::Column(take_right(&mut body, LEGEND_COLUMN))),
            false => (legend, LegendArea::Rows(legend_rows)),
        });
        Self {
            status,
            save_failure,
            panes: place_panes(app, body),
            legend,
            input: (input, input_area),
            hints,
            popup: Rect { height: input_area.y - overlay.y, ..overlay },
            overlay,
        }
    }
}

fn place_panes(app: &App, mut body: Rect) -> Vec<(PaneId, Rect)> {
    let height = |id, room| app.panes.get(id).height(&app.scene(), room);
    let mut panes = Vec::new();
    if let Some(tool) = app.tool {
        let rows = height(tool, body);
        panes.push((tool, take_top(&mut body, rows)));
    }
    let is_amending = app.amending.is_some();
    let focused = if is_amending { Some(PaneId::History) } else { app.focus.list() };
    if body.width < SIDE_BY_SIDE {
        panes.push((focused.unwrap_or(PaneId::Deque), body));
        return panes;
    }
    let side_width = cells(usize::from(body.width) * 2 / 5).min(64);
    let mut side = take_right(&mut body, side_width);
    panes.push((PaneId::Deque, body));
    if body.height < 10 {
        panes.push((focused.filter(|id| *id != PaneId::Deque).unwrap_or(PaneId::History), side));
        return panes;
    }
    for (id, max) in
        [(PaneId::Variables, body.height / 3), (PaneId::Registers, (body.height + 1) / 4)]
    {
        // While lines are edited, the history takes the room of a pane that has nothing to show.
        if is_amending && height(id, side) <= 2 + u16::from(id == PaneId::Registers) {
            continue;
        }
        let rows = height(id, side).min(max).max(3);
        panes.push((id, take_top(&mut side, rows)));
    }
    panes.push((PaneId::History, side));
    panes
}

/// Cuts so many rows off the top of an area.
fn take_top(area: &mut Rect, rows: u16) -> Rect {
    let taken = Rect { height: rows.min(area.height), ..*area };
    (area.y, area.height) = (taken.bottom(), area.height - taken.height);
    taken
}

fn take_bottom(area: &mut Rect, rows: u16) -> Rect {
    let above = take_top(area, area.height.saturating_sub(rows));
    std::mem::replace(area, above)
}

fn take_right(area: &mut Rect, columns: u16) -> Rect {
    let taken = indent(*area, area.width.saturating_sub(columns).into());
    area.width -= taken.width;
    taken
}
