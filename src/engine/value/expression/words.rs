//! Words within a written formula, which stand for a value as a label does.

use super::{Expr, Head};
use crate::engine::value::{Symbol, Value};

/// A symbol would do, but every symbol is kept for good, and any text may be a label.
const NAME: &str = "label";

impl Expr {
    pub fn words(text: &str) -> Self {
        let text = Value::text(text).unwrap_or(Value::ZERO);
        Self::written(Head::Named(Symbol::new(NAME)), vec![Self::leaf(Head::Literal(text))])
    }

    pub fn as_words(&self) -> Option<&str> {
        match self.parts() {
            (Head::Named(name), [text]) if name.text() == NAME => text.as_text(),
            _ => None,
        }
    }

    /// The string that it is a literal of.
    pub fn as_text(&self) -> Option<&str> {
        match self.head() {
            Head::Literal(value) => value.as_text().ok(),
            _ => None,
        }
    }
}
