//! What stands on the input for a moment: the completions, and the keys that may follow the prime.

use ratatui::layout::Rect;

use super::completion::Completion;
use super::key_reader::Pending;
use super::legend::Legend;
use super::{Input, Mode};
use crate::tui::app::{Scene, Target};
use crate::tui::keys::Scope;
use crate::tui::view::canvas::{Canvas, cells, indent, row, scrolled, standing};
use crate::tui::view::text;
use crate::tui::view::theme::Role;

const COMPLETIONS: usize = 8;

const PRIME_COLUMN: usize = 14;

pub fn draw(canvas: &mut Canvas, input: &Input, scene: &Scene, above: Rect) {
    if let Some(completion) = &input.line.completion {
        let typed = input.line.editor.text().get(completion.start..input.line.editor.cursor());
        completions(canvas, completion, typed.unwrap_or(""), above);
    } else if input.mode == Mode::Keys && input.keys.pending == Pending::Prime {
        primed_keys(canvas, scene, above);
    }
}

fn primed_keys(canvas: &mut Canvas, scene: &Scene, above: Rect) {
    let legend = Legend::of_scope(scene, canvas.theme, Scope::Primed);
    let room = (3 * PRIME_COLUMN).min(usize::from(above.width) - 4);
    let area = standing(above, 2, room + 4, usize::from(legend.height(room, PRIME_COLUMN)) + 2);
    let inner = canvas.frame(area, "' then", true, Target::Outside);
    legend.draw_in(canvas, inner, PRIME_COLUMN);
}

/// `typed` is the part of them that stands before the cursor.
pub fn completions(canvas: &mut Canvas, completion: &Completion, typed: &str, above: Rect) {
    let candidates = &completion.candidates;
    let widest = |width: fn(&super::completion::Candidate) -> usize| {
        candidates.iter().map(width).max().unwrap_or(0)
    };
    let (names, notes) =
        (widest(|each| text::width(&each.text)), widest(|each| text::width(&each.note)).min(56));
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
