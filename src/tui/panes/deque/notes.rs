//! The margin of the deque: how a value was made, and what it comes to in other terms.

use super::blocks::old_value;
use crate::engine::expression::{Expr, Head, Operation};
use crate::engine::layout::{Fitted, Layout, Room, Sign};
use crate::engine::settings::Settings;
use crate::tui::app::Scene;
use crate::tui::view::values::Values;
use crate::tui::view::{full_text, remarks, text};

/// A list's length is worth giving if it has more items than can be counted at a glance.
const GLANCE: usize = 6;
/// Wider than any value whose origin could repeat it.
const COMPARED_WIDTH: usize = 120;

/// The most that can be said of the value in so many cells.
pub fn note(
    scene: &Scene,
    values: &mut Values,
    depth: usize,
    fitted: &Fitted,
    room: usize,
) -> String {
    let shown = scene.shown();
    let (settings, Some(value)) = (&shown.state.settings, shown.state.deque.get(depth)) else {
        return String::new();
    };
    let fits = |note: &String| text::width(note) <= room;
    let old = old_value(scene, depth).filter(|old| !old.is_empty());
    if let Some(was) = old.map(|old| format!("was {old}")).filter(fits) {
        return was;
    }
    let origin = shown.origins.find(depth, value);
    let other = match &fitted.own_unit {
        Some(unit) => Some(format!("from {unit}")),
        None if fitted.has_form => None,
        None => values.other_terms(value, settings).map(|line| format!("= {line}")),
    };
    let remark = remarks::current(value, origin.and_then(|origin| origin.typed_base()), settings);
    let is_countable =
        fitted.is_whole && (fitted.picture.height() > 1 || value.extent().values <= GLANCE);
    let size = full_text::size(value)
        .filter(|size| !is_countable && *size != fitted.picture.rows[0].to_string());
    let kind = full_text::surprising_kind(value).map(str::to_owned);
    let fact = kind.or(other).or(remark).or(size);

    // An expression is its own origin, unless a word such as `deriv` made it.
    let formula = origin.and_then(|origin| origin.formula()).filter(|formula| {
        value.as_expression().is_none()
            || matches!(formula.head(), Head::Named(_) | Head::Symbol(_))
    });
    let whole = formula.and_then(|formula| in_one_row(formula, settings)).filter(|origin| {
        let own = values.fit(value, settings, Room::row(COMPARED_WIDTH)).picture.to_string();
        let repeats = |text: &str| text.strip_prefix("= ").unwrap_or(text) == origin;
        !own.split(" = ").chain(fact.as_deref()).any(repeats)
    });
    let both =
        whole.as_ref().zip(fact.as_ref()).map(|(origin, fact)| match fact.starts_with('=') {
            true => format!("{origin} {fact}"),
            false => format!("{origin}; {fact}"),
        });
    let shortened = || outline(formula.filter(|_| whole.is_some())?, settings, room);
    [both, fact.clone(), whole.clone()]
        .into_iter()
        .flatten()
        .find(fits)
        .or_else(shortened)
        .unwrap_or_default()
}

fn in_one_row(formula: &Expr, settings: &Settings) -> Option<String> {
    Some(Layout::of_formula(formula, settings)?.in_one_row(settings.ascii).to_string())
}

/// The last steps of a formula that is too wide, with dots for the earlier ones.
fn outline(formula: &Expr, settings: &Settings, room: usize) -> Option<String> {
    if let (Some(Operation::Solve), [_, unknown]) = (formula.operation(), formula.operands()) {
        let words = format!("solved for {}", in_one_row(unknown, settings)?);
        return Some(words).filter(|it| text::width(it) <= room);
    }
    let dots = Expr::words(if settings.ascii { Sign::DOTS.ascii } else { Sign::DOTS.text });
    let mut formula = formula.clone();
    loop {
        let (head, operands) = formula.parts();
        let is_simple =
            |operand: &Expr| operand.operands().is_empty() || operand.as_words().is_some();
        let mut kept = operands.to_vec();
        match operands.iter().position(|it| *it != dots && !is_simple(it)) {
            // A long sum or product loses its first operands.
            _ if operands.len() > 2 && matches!(head, Head::Sum | Head::Product) => {
                kept.splice(..2, [dots.clone()]);
            }
            Some(index) if !matches!(operands[index].head(), Head::Negate) => {
                kept[index] = dots.clone()
            }
            _ => return None,
        }
        // A word says nothing without what it was given.
        let is_bare_word = matches!(head, Head::Named(_)) && kept[0] == dots;
        if is_bare_word
            || kept.iter().all(|operand| *operand == dots || operand.as_text().is_some())
        {
            return None;
        }
        formula = Expr::written(head.clone(), kept);
        if let Some(text) = in_one_row(&formula, settings).filter(|it| text::width(it) <= room) {
            return Some(text);
        }
    }
}
