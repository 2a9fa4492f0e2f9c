//! What the history notes of a line that has run: its answer, and the variables that it stored.

use std::sync::Arc;

use super::Snapshot;
use super::compact::compact;
use super::origins::Flow;
use crate::engine::number::Number;
use crate::engine::settings::{Dialect, Settings};
use crate::engine::state::State;
use crate::engine::syntax::{Lexeme, Lexer};
use crate::engine::value::{Symbol, Value, is_name};
use crate::session::{Answer, Entry, Store};

/// How much of a result the history keeps.
const RESULT_WIDTH: usize = 80;
/// The most stores that are noted of one line, and the longest line that is searched for them.
const MAX_STORES: usize = 64;
const MAX_BYTES: usize = 10_000;

pub(super) fn note(
    entry: &mut Entry,
    before: &State,
    now: &Snapshot,
    flow: &Flow,
    is_previewed: bool,
) {
    let (after, settings) = (&now.state, &now.state.settings);
    entry.stores = stores(entry, before, after, flow);
    let top = new_top(before, after);
    entry.only_stores =
        entry.stores.len() == 1 && top.is_none() && before.deque.len() == after.deque.len();
    let stored = || after.variables.get(Symbol::new(&entry.stores.last()?.name));
    // A function that is defined, or an equation that is named, is no answer.
    let stored =
        stored().filter(|it| !matches!(it, Value::Block(_)) && !entry.line.starts_with(':'));
    if let Some(value) = top.or(stored) {
        entry.answer = Answer::of(value, settings).map(Arc::new);
        entry.summary = entry.answer.is_none().then(|| Answer::summary(value)).flatten();
    }
    // Printing takes a third of a preview's time. The screen typesets the answer, and needs the
    // text only to tell that a line is its own result.
    let is_unread = |top: &&Value| {
        is_previewed
            && entry.answer.is_some()
            && matches!(top, Value::Number(_))
            && entry.line.contains(' ')
    };
    if let Some(top) = top.filter(|top| !is_unread(top)) {
        let is_collection = matches!(top, Value::List(_) | Value::Set(_));
        entry.result = match is_collection {
            true => compact(top, settings, RESULT_WIDTH),
            false => top.abbreviated(settings, RESULT_WIDTH),
        };
        entry.approximate = entry.dialect == Dialect::Walc && !is_collection && !top.is_exact();
    }
    // Whoever works in hexadecimal wants the answer in it.
    if let Some(top @ Value::Number(Number::Real(integer))) = top
        && integer.is_integer()
        && integer.log2() <= 128.0
        && let Some(base) = now.origins.find(0, top).and_then(|origin| origin.typed_base())
    {
        let settings = Settings { base, ..Settings::default() };
        let digits = integer.abbreviated(&settings, RESULT_WIDTH);
        entry.summary =
            Some(digits).filter(|digits| !digits.eq_ignore_ascii_case(entry.line.trim()));
    }
}

/// The top value, unless the deque is just as it was.
fn new_top<'a>(before: &State, after: &'a State) -> Option<&'a Value> {
    let (deque, earlier) = (&after.deque, &before.deque);
    let is_same = |top: &&Value| {
        deque.len() <= earlier.len()
            && earlier.get(earlier.len() - deque.len()).is_some_and(|old| old.is_copy_of(top))
    };
    deque.get(0).filter(|top| !is_same(top))
}

fn stores(entry: &Entry, before: &State, after: &State, flow: &Flow) -> Vec<Store> {
    if after.variables.shares(&before.variables) || entry.is_final {
        return Vec::new();
    }
    let changed = after.variables.changed_since(&before.variables);
    let mut names: Vec<_> = changed.into_iter().map(|(name, _)| name).take(MAX_STORES).collect();
    // Storing the number that a variable has leaves no trace in the state.
    for name in assigned(entry).filter(|name| after.variables.get(*name).is_some()).take(MAX_STORES)
    {
        names.extend((!names.contains(&name)).then_some(name));
    }
    let place = |name: Symbol| flow.changed.iter().rposition(|(known, _)| *known == name);
    names.sort_by_key(|name| (place(*name), name.text()));
    let store = |name: Symbol| {
        let uses = place(name).map_or(&flow.read, |index| &flow.changed[index].1);
        let values = before.variables.get(name).zip(after.variables.get(name));
        Store {
            name: name.text().to_owned(),
            uses: uses.iter().map(|used| used.text().to_owned()).collect(),
            same: values.is_some_and(|(old, new)| is_alike(old, new, after)),
        }
    };
    names.into_iter().map(store).collect()
}

/// The names that a line of Walc stores in, as `=x` and `x=(a + b)` do.
fn assigned(entry: &Entry) -> impl Iterator<Item = Symbol> {
    let is_read = entry.dialect == Dialect::Walc && entry.code().len() <= MAX_BYTES;
    let code = if is_read { entry.code() } else { "" };
    let mut depth = 0_usize;
    Lexer::new(code).filter_map(move |(lexeme, span)| {
        let word = &code[span.range()];
        // What is in a block may not have run.
        depth = (depth + usize::from(word == "{")).saturating_sub(usize::from(word == "}"));
        let (left, right) =
            word.split_once('=').filter(|_| lexeme == Lexeme::Word && depth == 0)?;
        let name = if left.is_empty() { right } else { left };
        (is_name(name) && !right.starts_with('=')).then(|| Symbol::new(name))
    })
}

fn is_alike(old: &Value, new: &Value, state: &State) -> bool {
    let answer = |value| Answer::of(value, &state.settings);
    let is_plain = |value: &Value| value.inner_number().is_some_and(|number| number.is_rational());
    old.is_copy_of(new)
        || (is_plain(old)
            && is_plain(new)
            && answer(old).is_some_and(|old| Some(old) == answer(new)))
}
