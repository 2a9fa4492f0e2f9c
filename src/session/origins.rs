//! The record of how the top values were made, which the calculator keeps up and a session saves.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use crate::engine::expression::{Binding, Expr, Head};
use crate::engine::guard::with_digits;
use crate::engine::settings::DOUBLE_PRECISION;
use crate::engine::state::Deque;
use crate::engine::syntax::written;
use crate::engine::value::{Style, Symbol, Value};

/// How many values from the top have their origins kept.
pub const TRACKED: usize = 48;
/// The name in an origin that picks one of the results of a call.
const RESULT: &str = "nth_result";

/// A formula that gives the value, as it was written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "SavedOrigin", into = "SavedOrigin")]
pub struct Origin(pub Expr);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedOrigin {
    text: String,
    /// Formats 1 and 2 have it.
    #[serde(default, skip_serializing, rename = "precedence")]
    _precedence: IgnoredAny,
}

impl Origin {
    /// That of one of the results of a call, counted from 0.
    pub fn of_result(call: Expr, index: usize) -> Self {
        Self(Expr::written(Head::Named(Symbol::new(RESULT)), vec![call, Expr::int(index as i64)]))
    }

    /// The call and the index, if it is that of one result among several.
    pub fn as_result(&self) -> Option<(&Expr, i64)> {
        match self.0.parts() {
            (Head::Named(name), [call, index]) if name.text() == RESULT => {
                Some((call, index.as_i64()?))
            }
            _ => None,
        }
    }

    /// What gives just this value.
    pub fn formula(&self) -> Option<&Expr> {
        self.as_result().is_none().then_some(&self.0)
    }

    /// As it would be typed.
    pub fn text(&self) -> String {
        let mut text = String::new();
        // Nothing in an origin is large enough to fail.
        _ = bracketed(&self.0).write_as_it_stands(
            &mut text,
            Style::Quoted,
            usize::MAX,
            &with_digits(DOUBLE_PRECISION),
        );
        text
    }

    /// The base of a literal in it that was not typed in decimal. Hexadecimal goes first.
    pub fn typed_base(&self) -> Option<u8> {
        // An origin is small, and this is asked for each frame.
        fn base_in(node: &Expr) -> Option<u8> {
            match node.as_words() {
                Some(words) => written::base_of(words),
                None => node.operands().iter().filter_map(base_in).min_by_key(|base| *base != 16),
            }
        }
        base_in(&self.0)
    }
}

/// `1/3/2026` would be taken for a date, so a dividend that is a fraction goes in brackets, as a sum
/// of one term does.
fn bracketed(formula: &Expr) -> Expr {
    formula.rebuilt(|node, mut operands| {
        if let (Head::Quotient, [dividend, _]) = (node.head(), &mut operands[..])
            && matches!(dividend.binding(), Binding::Product | Binding::Negation)
        {
            *dividend = Expr::written(Head::Sum, vec![dividend.clone()]);
        }
        Expr::written(node.head().clone(), operands)
    })
}

impl From<SavedOrigin> for Origin {
    fn from(saved: SavedOrigin) -> Self {
        Self(written::read_saved(&saved.text))
    }
}

impl From<Origin> for SavedOrigin {
    fn from(origin: Origin) -> Self {
        Self { text: origin.text(), _precedence: IgnoredAny }
    }
}

pub type Tracked = (Value, Option<Arc<Origin>>);

/// The top values, topmost last, each with its origin if it has one.
#[derive(Clone, Debug, Default)]
pub struct Origins(pub Arc<[Tracked]>);

/// Origins by their values' indexes from the bottom, which stay the same from step to step.
pub(super) type OriginsByIndex = BTreeMap<usize, Arc<Origin>>;

impl Origins {
    /// The origin of a value that lies so far below the top.
    pub fn find(&self, depth: usize, value: &Value) -> Option<&Arc<Origin>> {
        let (known, origin) = self.0.iter().nth_back(depth)?;
        origin.as_ref().filter(|_| known.is_copy_of(value))
    }

    pub(super) fn by_index(&self, deque: &Deque) -> OriginsByIndex {
        let values = deque.iter().rev().take(self.0.len()).enumerate();
        let known =
            |(depth, value)| Some((deque.len() - 1 - depth, self.find(depth, value)?.clone()));
        values.filter_map(known).collect()
    }

    pub(super) fn from_indexes(origins: &OriginsByIndex, deque: &Deque) -> Self {
        let lowest = origins.range(deque.len().saturating_sub(TRACKED)..).next();
        let indexes = lowest.map_or(0..0, |(&lowest, _)| lowest..deque.len());
        let tracked = |index| {
            Some((deque.get(deque.len() - 1 - index)?.clone(), origins.get(&index).cloned()))
        };
        Self(indexes.filter_map(tracked).collect())
    }
}
