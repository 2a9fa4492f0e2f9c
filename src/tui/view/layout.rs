//! Where each part of the screen goes.

use ratatui::layout::Rect;

use super::canvas::indent;
use super::panes::{self, Placement, Split};
use super::status;
use super::theme::Theme;
use super::values::Values;
use crate::tui::app::App;
use crate::tui::input::input_box::InputBox;
use crate::tui::input::legend::Legend;
use crate::tui::keys::Scope;

pub const MIN_WIDTH: u16 = 24;
pub const MIN_HEIGHT: u16 = 7;
/// From this width, key mode's keys get a column of their own.
const WIDE: u16 = 120;
/// The width of that column.
const LEGEND_COLUMN: u16 = 30;

/// The areas of one frame. A part whose height depends on its contents comes with them.
pub struct Layout {
    pub status: Rect,
    /// Empty unless a save has failed.
    pub save_failure: Rect,
    pub panes: Placement,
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
    pub fn new(app: &App, theme: &Theme, values: &mut Values, split: &Split, whole: Rect) -> Self {
        let mut body = whole;
        let status = take_top(&mut body, 1);
        let hints = take_bottom(&mut body, u16::from(whole.height > MIN_HEIGHT));
        let overlay = body;
        let has_failure = status::save_failure(app).is_some() && whole.height >= 12;
        let save_failure = take_top(&mut body, u16::from(has_failure));

        let scene = app.scene();
        let legend = Legend::of(&scene, app.scope() == Scope::KeyMode, theme);
        let has_column = whole.width >= WIDE && whole.height >= 30;
        let legend_height = legend.as_ref().filter(|_| !has_column).map_or(0, |legend| {
            (whole.height.saturating_sub(12) / 3).min(legend.rows(whole.width))
        });
        let legend_rows = take_bottom(&mut body, legend_height);
        let input = InputBox::new(&app.input, &scene, theme, whole.width, (body.height / 2).max(3));
        let input_area = take_bottom(&mut body, input.height());
        let legend = legend.map(|legend| match has_column {
            true => (legend, LegendArea::Column(take_right(&mut body, LEGEND_COLUMN))),
            false => (legend, LegendArea::Rows(legend_rows)),
        });
        Self {
            status,
            save_failure,
            panes: panes::place(app, values, split, body),
            legend,
            input: (input, input_area),
            hints,
            popup: Rect { height: input_area.y - overlay.y, ..overlay },
            overlay,
        }
    }
}

/// Cuts so many rows off the top of an area.
pub fn take_top(area: &mut Rect, rows: u16) -> Rect {
    let taken = Rect { height: rows.min(area.height), ..*area };
    (area.y, area.height) = (taken.bottom(), area.height - taken.height);
    taken
}

fn take_bottom(area: &mut Rect, rows: u16) -> Rect {
    let above = take_top(area, area.height.saturating_sub(rows));
    std::mem::replace(area, above)
}

pub fn take_right(area: &mut Rect, columns: u16) -> Rect {
    let taken = indent(*area, area.width.saturating_sub(columns).into());
    area.width -= taken.width;
    taken
}
