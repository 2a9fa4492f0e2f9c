//! Blocks written in the other dialects.

use std::any::Any;
use std::mem;
use std::sync::{Arc, OnceLock};

use super::{Extent, Symbol, Value, is_name};
use crate::engine::error::Result;
use crate::engine::settings::Dialect;
use crate::engine::source::{Place, Source};

/// Code that only its own dialect can run. Its literal is the dialect's name and a string, as in
/// `cyl"{ 1 + }"`.
#[derive(Debug)]
pub enum Foreign {
    /// A whole program.
    Program(Dialect, Arc<Source>),
    Rstring(Rstring),
    Function(DcrFunction),
}

/// CalcYouLater's block. It points into the text that it was read from, so however deeply
/// rstrings nest, none owns another.
#[derive(Debug)]
pub struct Rstring {
    /// The text, braces included.
    pub place: Place,
    /// The dialect's reading of the source, and the index in it of the opening brace.
    pub code: OnceLock<(Arc<dyn Any + Send + Sync>, usize)>,
}

/// dcr's block.
#[derive(Clone, Debug)]
pub enum DcrFunction {
    /// An operator such as `+`, or a predefined function such as `min`.
    Operator(Symbol),
    /// A name that Walc can't spell, such as `2x`.
    Name(Symbol),
    /// A function and its last argument.
    Curried(Arc<Pair>),
    /// Two functions, in the order in which they are applied.
    Composed(Arc<Pair>),
}

/// The parts of a function. Pairs may nest to any depth, so nothing may recurse on them.
#[derive(Debug)]
pub struct Pair {
    pub first: Value,
    pub second: Value,
    extent: Extent,
}

impl Foreign {
    pub fn dialect(&self) -> Dialect {
        match self {
            Self::Program(dialect, _) => *dialect,
            Self::Rstring(_) => Dialect::Cyl,
            Self::Function(_) => Dialect::Dcr,
        }
    }

    pub fn extent(&self) -> Extent {
        match self {
            Self::Function(DcrFunction::Curried(pair) | DcrFunction::Composed(pair)) => pair.extent,
            _ => Extent::EMPTY,
        }
    }

    #[inline]
    pub fn of(value: &Value) -> Option<&Self> {
        match value {
            Value::Block(block) => block.parts().err(),
            _ => None,
        }
    }
}

impl Rstring {
    /// Its tokens, braces included.
    pub fn tokens(&self) -> impl Iterator<Item = &str> {
        self.place.text().split_whitespace()
    }
}

impl DcrFunction {
    #[inline]
    pub fn of(value: &Value) -> Option<&Self> {
        match Foreign::of(value)? {
            Foreign::Function(function) => Some(function),
            _ => None,
        }
    }

    /// Whether dcr reads the text as a name when it is in parentheses.
    pub fn is_name(text: &str) -> bool {
        !text.is_empty() && text.chars().all(char::is_alphanumeric)
    }

    /// What `(text)` pushes.
    pub fn name(text: &str) -> Value {
        match is_name(text) {
            true => Value::Name(Symbol::new(text)),
            false => Self::Name(Symbol::new(text)).into(),
        }
    }
}

impl Pair {
    pub fn new(first: Value, second: Value) -> Result<Arc<Self>> {
        let extent = [&first, &second].into_iter().fold(Extent::EMPTY, |extent, part| {
            // A function within a function is no level of nesting.
            let mut part_extent = part.extent();
            part_extent.depth -= usize::from(DcrFunction::of(part).is_some());
            extent.holding(part_extent)
        });
        Ok(Arc::new(Self { extent: extent.checked()?, first, second }))
    }

    /// Lets go of both parts, and gives the pairs among them that nothing else holds.
    fn release(&mut self) -> impl Iterator<Item = Self> + use<> {
        let parts = [&mut self.first, &mut self.second].map(|part| mem::replace(part, Value::ZERO));
        parts.into_iter().filter_map(|part| {
            let (DcrFunction::Curried(pair) | DcrFunction::Composed(pair)) =
                DcrFunction::of(&part)?.clone()
            else {
                return None;
            };
            drop(part);
            Arc::into_inner(pair)
        })
    }
}

impl Drop for Pair {
    fn drop(&mut self) {
        let mut orphans: Vec<_> = self.release().collect();
        while let Some(mut orphan) = orphans.pop() {
            orphans.extend(orphan.release());
        }
    }
}

impl From<Foreign> for Value {
    fn from(foreign: Foreign) -> Self {
        super::Block::foreign(foreign).into()
    }
}

impl From<DcrFunction> for Value {
    fn from(function: DcrFunction) -> Self {
        Foreign::Function(function).into()
    }
}
