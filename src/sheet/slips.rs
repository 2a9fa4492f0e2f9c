//! Warnings for a line that ran as RPN, and whose values suggest that it was meant as a note.

use crate::engine::functions::Constant;
use crate::engine::value::{Body, Item, Term, Value};

/// How many values a line has taken from the lines above, and how many it has left.
#[derive(Clone, Copy)]
pub struct Change {
    pub taken: usize,
    pub pushed: usize,
}

pub fn slip(body: &Body, has_label: bool, Change { taken, pushed }: Change) -> Option<String> {
    if pushed > 1 && is_meant_as_one_value(body, has_label) {
        return Some(format!(
            "this line gives {pushed} values; for one, put an operator between them, or close up its digits"
        ));
    }
    let [Item { term: Term::Literal(_) | Term::Formula(_), .. }, last] = &body.items[..] else {
        return None;
    };
    if word_of(last) == Some("%") {
        return Some(
            "`%` after a space is a remainder; for a percentage, close up the space".to_owned(),
        );
    }
    // As in `rent: 950 max`, `beer: 6 pack` and `rent: 2k $`.
    let word = word_of(last).filter(|word| *word == "$" || word.contains(char::is_lowercase))?;
    (has_label && (taken > 0 || pushed == 0))
        .then(|| format!("`{word}` ran as a word of RPN; to make it a remark, put `#` before it"))
}

/// The name that an item calls, unless that may be a variable or is a constant.
fn word_of(item: &Item) -> Option<&'static str> {
    let Term::Call(name) = item.term else { return None };
    (!name.is_ever_assigned() && Constant::named(name.text()).is_none()).then(|| name.text())
}

/// `rent: 1 200`, `price (1 + 20%)` and `100 +15%` have no word of RPN to join their values.
fn is_meant_as_one_value(body: &Body, has_label: bool) -> bool {
    let is_value = |item: &Item| {
        matches!(item.term, Term::Literal(_) | Term::Formula(_) | Term::Call(_))
            && word_of(item).is_none()
    };
    let is_written_out =
        |item: &Item| matches!(item.term, Term::Formula(_) | Term::Literal(Value::Percentage(_)));
    let is_one_statement = body.source.as_ref().is_some_and(|source| !source.text.contains(';'));
    is_one_statement
        && body.items.iter().all(is_value)
        && (has_label || body.items.iter().any(is_written_out))
}
