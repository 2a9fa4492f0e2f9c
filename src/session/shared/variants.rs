//! Sets, and uncertain values, that were made from one another by small changes. They share most
//! of their storage, as the running totals of a list of measurements do.

use std::cmp::Ordering;

use crate::engine::context::Context;
use crate::engine::host::NullHost;
use crate::engine::value::{Set, Value};

/// A change is small if the value has so many times more parts.
const SMALL_CHANGE: usize = 16;

pub enum Change<'a> {
    /// The members that go, and those that come.
    Members(Vec<&'a Value>, Vec<&'a Value>),
    /// The new nominal value, and the new terms. One that goes is 0.
    Terms(&'a Value, Vec<(u64, Value)>),
}

/// An order in which those that are alike tend to come together.
pub fn order(value: &Value) -> (Option<u64>, usize) {
    match value {
        Value::Uncertain(uncertain) => (uncertain.first_source(), uncertain.source_count()),
        Value::Set(set) => (None, set.len()),
        _ => (None, 0),
    }
}

/// What turns one into the other, if that is small.
pub fn change<'a>(base: &'a Value, value: &'a Value) -> Option<Change<'a>> {
    match (base, value) {
        (Value::Set(base), Value::Set(set)) => changed_members(base, set),
        (Value::Uncertain(base), Value::Uncertain(uncertain)) => {
            let terms = uncertain.terms_unlike(base, uncertain.source_count() / SMALL_CHANGE)?;
            let terms = terms.into_iter().map(|(source, term)| (source, term.into()));
            Some(Change::Terms(crate::engine::value::uncertainty::nominal(value), terms.collect()))
        }
        _ => None,
    }
}

/// A member stays only if it is the very same value, since `1` and `~1` are equal too.
fn changed_members<'a>(base: &'a Set, set: &'a Set) -> Option<Change<'a>> {
    let cx = &Context::new(Default::default(), &NullHost);
    let (mut old, mut new) = (base.iter().peekable(), set.iter().peekable());
    let (mut removed, mut added) = (Vec::new(), Vec::new());
    while removed.len() + added.len() <= set.len() / SMALL_CHANGE {
        match (old.peek(), new.peek()) {
            (None, None) => return Some(Change::Members(removed, added)),
            (Some(a), Some(b)) if a.is_copy_of(b) => _ = (old.next(), new.next()),
            (Some(a), Some(b)) if a.total_cmp(b, cx).ok()? == Ordering::Greater => {
                added.extend(new.next());
            }
            (Some(_), _) => removed.extend(old.next()),
            (None, Some(_)) => added.extend(new.next()),
        }
    }
    None
}
