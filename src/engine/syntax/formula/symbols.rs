//! Where a name in a formula may be a symbol, and not a variable or a unit.

use std::collections::HashSet;

use super::tree::{Kind, Node};
use crate::engine::functions::Constant;
use crate::engine::syntax::{Algebra, Signatures};
use crate::engine::value::{Symbol, Symbolic, Value};

/// `None` unless a call with so many arguments is algebra.
pub fn algebra(name: Symbol, arguments: usize, words: Signatures) -> Option<Algebra> {
    (words(name.text()).algebra)(arguments).filter(|_| !name.is_ever_function())
}

/// Whether a name is one letter that could be a symbol.
pub fn is_letter(name: &str) -> bool {
    let mut letters = name.chars();
    letters.next().is_some_and(char::is_alphabetic)
        && letters.next().is_none()
        && Constant::named(name).is_none()
}

impl Node {
    /// The names that stand alone in it, each time that they do.
    pub(super) fn names(&self) -> impl Iterator<Item = Symbol> {
        self.parts().filter_map(|part| match part.kind {
            Kind::Name(name) => Some(name),
            _ => None,
        })
    }

    /// Those of them that no function in it names as its variable.
    pub(super) fn free_names(&self) -> impl Iterator<Item = Symbol> {
        let bound = self.parts().flat_map(|part| match &part.kind {
            Kind::Call(_, _, arguments) if arguments.len() > 2 => arguments[1].variables(),
            _ => Vec::new(),
        });
        let bound: HashSet<_> = bound.collect();
        self.names().filter(move |name| !bound.contains(name))
    }

    /// The names that were read as units.
    pub(super) fn unit_names(&self) -> impl Iterator<Item = Symbol> {
        let units = self.parts().flat_map(|part| match &part.kind {
            Kind::Quantity(_, names) => &names[..],
            _ => &[],
        });
        units.map(|unit| unit.name)
    }

    /// The variable or variables that it names, as the second argument of a function.
    pub(super) fn variables(&self) -> Vec<Symbol> {
        match &self.kind {
            Kind::Name(_) | Kind::List(_) => self.names().collect(),
            _ => Vec::new(),
        }
    }
}

/// Which names are symbols at a place in a formula.
#[derive(Clone, Default)]
pub struct Symbols {
    /// Whether it is a line of its own, so that single letters may be.
    pub has_letters: bool,
    /// The variable that the line stores. It is no symbol in its own value.
    pub assigned: Option<Symbol>,
    /// Whether it is in the arguments of a function of algebra.
    pub is_algebra: bool,
    /// Those that such functions name as their variables.
    pub variables: Vec<Symbol>,
    /// The second argument of `deriv(f, x)`.
    pub point: Option<Symbol>,
    /// The variable of the innermost function that is worked out at numbers.
    parameter: Option<Symbol>,
}

impl Symbols {
    pub fn mode(&self, name: Symbol) -> Symbolic {
        match () {
            () if self.variables.contains(&name) => Symbolic::Variable,
            () if self.point == Some(name) => Symbolic::Point,
            () if self.is_algebra => Symbolic::IfUnset,
            () if self.has_letters && is_letter(name.text()) && self.assigned != Some(name) => {
                Symbolic::OnALine
            }
            () => Symbolic::Never,
        }
    }

    /// Goes into the formula of such a function, as of `solve` with a range.
    pub fn enter_function(&mut self, parameter: Symbol) {
        self.variables.retain(|own| *own != parameter);
        (self.parameter, self.has_letters) = (Some(parameter), false);
    }

    /// That function's variable, if a value is an expression in it and in nothing else.
    pub fn parameter_of(&self, value: Option<&Value>) -> Option<Symbol> {
        let parameter = self.parameter?;
        (value?.as_expression()?.tree.symbols() == [parameter]).then_some(parameter)
    }

    /// Whether a letter before parentheses is plainly a factor, should it be a symbol.
    pub fn multiplies(&self, letter: Symbol, argument: &Node) -> bool {
        self.variables.contains(&letter) || argument.names().any(|own| own == letter)
    }
}

/// The names that are not read as units, since they are symbols.
#[derive(Clone, Default, PartialEq, Eq)]
pub enum HiddenUnits {
    #[default]
    None,
    Named(Vec<Symbol>),
    /// Each single letter that stands straight after its number, as in `2t`.
    Letters,
    All,
}

impl HiddenUnits {
    pub fn hide(&self, name: &str, is_spaced: bool) -> bool {
        match self {
            Self::None => false,
            Self::Named(names) => names.iter().any(|own| own.text() == name),
            Self::Letters => !is_spaced && is_letter(name),
            Self::All => name != "i",
        }
    }

    /// What a call's arguments must be read again with, if they were read with units that are symbols.
    pub(super) fn for_call(name: Symbol, arguments: &[Node], words: Signatures) -> Option<Self> {
        let units: Vec<_> = arguments.iter().flat_map(Node::unit_names).collect();
        let variables = arguments.get(1).map(Node::variables).unwrap_or_default();
        let has_letters = || units.iter().all(|unit| is_letter(unit.text()));
        match algebra(name, arguments.len(), words) {
            _ if units.is_empty() => None,
            // What is put in for a symbol may have a unit.
            Some(Algebra::Binds) if arguments.len() == 2 && has_letters() => Some(Self::All),
            Some(Algebra::Symbols) if has_letters() => Some(Self::All),
            Some(Algebra::Symbols) => Some(Self::Letters),
            _ if arguments.len() > 1 && units.iter().any(|unit| variables.contains(unit)) => {
                let binds = words(name.text()).after_variable.is_some()
                    || algebra(name, arguments.len(), words)
                        .is_some_and(|it| it != Algebra::AlsoNumbers);
                binds.then_some(Self::Named(variables))
            }
            _ => None,
        }
    }
}
