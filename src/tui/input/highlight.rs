//! The styles of the input line's parts: its tokens, what has not run yet, and its fault.

use std::ops::Range;

use ratatui::style::{Modifier, Style};

use super::advice::problem;
use super::{Input, tokens};
use crate::tui::app::Scene;
use crate::tui::view::theme::{Role, Theme};

/// The later lie over the earlier. `seen` is the part of the line that is in view, and `next` is
/// the token that the stepper is about to run.
pub fn styles(
    input: &Input,
    scene: &Scene,
    theme: &Theme,
    seen: Range<usize>,
    next: Option<Range<usize>>,
) -> Vec<(Range<usize>, Style)> {
    let tokens = token_roles(input, scene, seen).into_iter();
    let mut styles: Vec<_> = tokens.map(|(range, role)| (range, theme.style(role))).collect();
    let marks = [
        (not_yet_run(input, scene, next.as_ref()), Role::Dim, Modifier::empty()),
        (next, Role::KeyBadge, Modifier::empty()),
        (foreseen_fault(input, scene), Role::Warning, Modifier::UNDERLINED),
        (input.line.culprit.clone(), Role::Error, Modifier::REVERSED),
    ];
    for (range, role, modifier) in marks {
        styles.extend(range.map(|range| (range, theme.style(role).add_modifier(modifier))));
    }
    styles
}

fn token_roles(input: &Input, scene: &Scene, seen: Range<usize>) -> Vec<(Range<usize>, Role)> {
    let (text, dialect) = (input.line.editor.text(), input.dialect(scene));
    let variables: Vec<_> =
        scene.shown().state.variables.sorted().iter().map(|(name, _)| name.text()).collect();
    let is_command = tokens::is_command(text, dialect);
    let start = input.line.editor.landmark(seen.start, dialect).offset;
    tokens::parts(&text[start..], dialect)
        .map(|(lexeme, range)| (lexeme, start + range.start..start + range.end))
        .take_while(|(_, range)| range.start < seen.end)
        .enumerate()
        .filter(|(_, (_, range))| range.end > seen.start)
        .map(|(index, (lexeme, range))| match (is_command, index) {
            (true, 0) => (range, Role::Word),
            (true, _) => (range, Role::Plain),
            (false, _) => (range.clone(), tokens::role(lexeme, &text[range], dialect, &variables)),
        })
        .collect()
}

/// What lies beyond the state that the panes show.
fn not_yet_run(input: &Input, scene: &Scene, next: Option<&Range<usize>>) -> Option<Range<usize>> {
    input.change().filter(|_| input.amending.is_none() && !input.is_line_a_formula())?;
    let (length, cursor) = (input.line.editor.text().len(), input.line.editor.cursor());
    match next {
        Some(next) => Some(next.end..length),
        None => Some(input.previewed_end(scene)..length).filter(|_| cursor < length),
    }
}

/// Where the line would fail if it were entered.
fn foreseen_fault(input: &Input, scene: &Scene) -> Option<Range<usize>> {
    match &input.amending {
        Some(amending) => {
            let answer = amending.answer().filter(|answer| answer.end() == amending.index)?;
            answer.failure.as_ref()?.1.clone()
        }
        None if input.line.editing.is_some() => None,
        None => problem(input, scene).and(input.previewer.answer.culprit.clone()),
    }
}
