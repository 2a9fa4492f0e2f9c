//! A formula as a term of a block: its RPN, with the text that it was typed as.

use std::sync::{Arc, LazyLock};

use super::{Item, Symbol};
use crate::engine::error::{Error, Suggestion};
use crate::engine::source::{Place, Source, Span};

#[derive(Debug)]
pub struct Formula {
    /// Its text.
    pub place: Place,
    /// Whether that text is a token only when it is put in parentheses.
    pub needs_parentheses: bool,
    /// The pieces of that text that rest on a setting or a variable, with text that doesn't.
    pub respellings: Vec<(Span, String)>,
    pub items: Vec<Item>,
    pub unit_names: Vec<UnitName>,
    pub top: Top,
    /// Whether its result's unit is simplified.
    pub simplifies: bool,
    pub ending: Ending,
}

impl Formula {
    /// `ans`, the local that holds the top value while a formula runs.
    pub fn answer() -> Symbol {
        static ANSWER: LazyLock<Symbol> = LazyLock::new(|| Symbol::new("ans"));
        *ANSWER
    }
}

/// What a formula does with the value that is on top when it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Top {
    Unused,
    /// It mentions `ans`.
    Read,
    /// It starts with an operator, and replaces the value.
    Taken,
}

/// What becomes of a formula's result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Push,
    Store(Symbol),
    /// It has none.
    Nothing,
}

/// A name that was read as a unit. If a variable has that name too, the formula is an error.
#[derive(Clone, Debug)]
pub struct UnitName {
    pub name: Symbol,
    pub span: Span,
    pub message: String,
    pub suggestion: Suggestion,
}

impl UnitName {
    pub fn error(&self, source: &Arc<Source>) -> Error {
        let Suggestion { wrong, right } = &self.suggestion;
        Error::failed(&self.message).suggesting(wrong, right).at(Place::new(source, self.span))
    }
}

/// A name in a formula. Unlike one in RPN, what it calls sees only its own arguments.
#[derive(Debug)]
pub struct Application {
    pub name: Symbol,
    pub is_local: bool,
    /// How many there are, if it is written as a call.
    pub arguments: Option<usize>,
    /// How many values it must leave.
    pub results: usize,
    /// The number that it multiplies, for the hint if it means nothing.
    pub number: Option<Box<str>>,
    pub symbolic: Symbolic,
}

impl Application {
    /// A call that leaves one value.
    pub fn call(name: Symbol, arguments: usize) -> Self {
        let (arguments, symbolic) = (Some(arguments), Symbolic::Never);
        Self { name, is_local: false, arguments, results: 1, number: None, symbolic }
    }
}

/// When a name is a symbol. One that is written as a call then multiplies its argument.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symbolic {
    Never,
    /// If it has no value, unless the line is run once a row.
    OnALine,
    IfUnset,
    /// Even if it holds a number, since a function names it as its variable.
    Variable,
    /// The same, unless it holds the point at which to take the function below it.
    Point,
    /// Never: it is a function that wants a symbol, which one of these letters should have been.
    Wants(Box<[Symbol]>),
}
