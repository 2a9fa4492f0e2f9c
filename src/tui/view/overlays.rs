//! What is drawn over the panes: popups at the input, questions, and a value in full.

use ratatui::layout::Rect;

use super::canvas::{Canvas, cells, indent, last_row, row, scrolled};
use super::hints::Legend;
use super::{help, menu};
use crate::tui::app::{App, Mode, Overlay, Target};
use crate::tui::complete::Completion;
use crate::tui::keymap::Scope;
use crate::tui::keymode::Pending;
use crate::tui::sheet::Sheet;
use crate::tui::text;
use crate::tui::theme::Role;

const WIDEST: u16 = 110;
const COMPLETIONS: usize = 8;
const PRIME_COLUMN: usize = 14;

/// The width that the rows of a value in full have, on a screen of this width.
pub fn sheet_width(columns: u16) -> usize {
    usize::from(columns.min(WIDEST)).saturating_sub(4)
}

fn centred(area: Rect, width: usize, height: usize) -> Rect {
    let (width, height) = (cells(width).min(area.width), cells(height).min(area.height));
    Rect::new(area.x + (area.width - width) / 2, area.y + (area.height - height) / 2, width, height)
}

/// A box that stands on the bottom of the area, as near to a column as it can.
fn standing(area: Rect, column: u16, width: usize, height: usize) -> Rect {
    let size = centred(area, width, height);
    Rect { x: column.min(area.right() - size.width), y: area.bottom() - size.height, ..size }
}

pub fn draw(canvas: &mut Canvas, app: &App, whole: Rect, above_input: Rect) {
    let below_status = Rect { y: whole.y + 1, height: whole.height - 1, ..whole };
    let large = centred(below_status, WIDEST.into(), 34);
    if app.overlay.is_some() {
        // What lies beneath recedes, and takes no clicks.
        let beneath = ratatui::style::Style::reset().patch(canvas.theme.style(Role::Border));
        canvas.buffer.set_style(below_status, beneath.add_modifier(ratatui::style::Modifier::DIM));
        canvas.targets.clear();
    }
    match (&app.overlay, &app.line.completion) {
        (Some(Overlay::Help(contents)), _) => help::draw(canvas, contents, large),
        (Some(Overlay::Menu(contents)), _) => menu::draw(canvas, contents, centred(large, 100, 26)),
        (Some(Overlay::Sheet(contents)), _) => sheet(canvas, contents, large),
        (Some(Overlay::Confirm { question, .. }), _) => confirm(canvas, question, below_status),
        (Some(Overlay::SaveAs(name)), _) => {
            let inner =
                canvas.frame(centred(below_status, 56, 3), "Save as", true, Target::Overlay(None));
            canvas.field(inner, name, "a name, or a path ending in .ron");
        }
        (None, Some(completion)) => completions(canvas, app, completion, above_input),
        (None, None) if app.mode == Mode::Keys && app.keys.pending == Pending::Prime => {
            let legend = Legend::of_scope(app, canvas.theme, Scope::Primed);
            let room = (3 * PRIME_COLUMN).min(usize::from(whole.width) - 4);
            let area = standing(
                above_input,
                2,
                room + 4,
                usize::from(legend.height(room, PRIME_COLUMN)) + 2,
            );
            let inner = canvas.frame(area, "' then", true, Target::Outside);
            legend.draw_in(canvas, inner, PRIME_COLUMN);
        }
        (None, None) => {}
    }
}

fn completions(canvas: &mut Canvas, app: &App, completion: &Completion, above: Rect) {
    let candidates = &completion.candidates;
    let widest = |width: fn(&crate::tui::complete::Candidate) -> usize| {
        candidates.iter().map(width).max().unwrap_or(0)
    };
    let (names, notes) =
        (widest(|each| text::width(&each.text)), widest(|each| text::width(&each.note)).min(56));
    let typed =
        app.line.editor.text().get(completion.start..app.line.editor.cursor()).unwrap_or("");
    let column =
        canvas.cursor.map_or(0, |cursor| cursor.x).saturating_sub(cells(text::width(typed) + 2));
    let area = standing(above, column, names + notes + 6, candidates.len().min(COMPLETIONS) + 2);
    let inner = canvas.frame(area, "", true, Target::Outside);
    let first = scrolled(0, completion.selected, candidates.len(), inner.height.into());
    canvas.scrollbar(area, first, candidates.len());
    for (index, candidate) in candidates.iter().enumerate().skip(first).take(inner.height.into()) {
        let line = row(inner, index - first);
        canvas.text(line, Role::Word, &candidate.text);
        canvas.text(indent(line, names + 2), Role::Dim, &candidate.note);
        if completion.selected == Some(index) {
            canvas.select(line);
        }
    }
}

fn confirm(canvas: &mut Canvas, question: &str, within: Rect) {
    let room = usize::from(within.width.min(64)) - 4;
    let lines: Vec<_> = text::wrap(question, room).collect();
    let inner = canvas.frame(
        centred(within, room + 4, lines.len() + 4),
        "Are you sure?",
        true,
        Target::Overlay(None),
    );
    for (index, line) in lines.iter().enumerate().take(usize::from(inner.height).saturating_sub(1))
    {
        canvas.text(row(inner, index), Role::Plain, line);
    }
    let answers =
        [(Role::Accent, "y"), (Role::Dim, " yes   "), (Role::Accent, "n"), (Role::Dim, " no")];
    canvas.write(last_row(inner), &answers.map(|(role, text)| canvas.theme.span(role, text)));
}

fn sheet(canvas: &mut Canvas, sheet: &Sheet, within: Rect) {
    let height = usize::from(within.height).saturating_sub(2).min(sheet.height());
    let top = scrolled(sheet.top.get(), None, sheet.height(), height);
    // A matrix's row can be megabytes long, so no more is measured than could come into view.
    let reach = sheet.left.get() + usize::from(within.width);
    let widest = sheet
        .rows_from(top)
        .take(height)
        .map(|line| text::width(text::head(line, reach)))
        .max()
        .unwrap_or(0);
    let width = if sheet.height() > height {
        usize::MAX
    } else {
        widest.max(text::width(&sheet.title)).max(30) + 4
    };
    let area = centred(within, width, height.max(1) + 2);
    let inner = canvas.frame(area, &sheet.title, true, Target::Overlay(None));
    let left = scrolled(sheet.left.get(), None, widest, inner.width.into());
    sheet.top.set(top);
    sheet.left.set(left);
    for (index, line) in sheet.rows_from(top).take(height).enumerate() {
        let rest = &line[text::head(line, left).len()..];
        canvas.text(row(inner, index), Role::Plain, text::cut(rest, inner.width.into()));
    }
    canvas.scrollbar(area, top, sheet.height());
    if sheet.height() > height {
        let place = format!("{}–{} of {}", top + 1, top + height, sheet.height());
        canvas.label(last_row(area), Role::Dim, &place, true);
    }
}
