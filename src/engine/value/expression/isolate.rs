//! Rearranging an equation for a symbol that occurs once, by undoing each operation around it.
//!
//! Nothing is tidied, so the result keeps the order of its operands, on which units and dates depend.

use super::{Expr, Head, Operation};
use crate::engine::functions::{Function, Meaning, Rule, Symmetry};
use crate::engine::value::Symbol;

/// Gives the meaning of the word that has a name.
pub type Meanings<'a> = &'a dyn Fn(Symbol) -> Option<Meaning>;

impl Expr {
    /// What `x` must be for the written trees to be equal: one tree, two if a sign can be chosen,
    /// or none if `x` can't be brought to one side. A candidate may be no solution.
    pub fn isolate(x: Symbol, sides: &[Self; 2], meanings: Meanings) -> Vec<Self> {
        let Some((mut side, other, _)) = split(sides, x) else { return Vec::new() };
        let mut values = vec![other];
        while side.as_symbol().is_none() {
            let Some((inner, undone)) = undo(&side, x, &values, meanings) else {
                return Vec::new();
            };
            (side, values) = (inner, undone);
            values.truncate(2);
        }
        values
    }

    /// `self - other`, as it is written.
    pub fn minus(&self, other: &Self) -> Self {
        Self::written(Head::Sum, vec![self.clone(), negated(other)])
    }
}

/// The one of two trees that holds `x`, the other, and whether the former is the second.
fn split([a, b]: &[Expr; 2], x: Symbol) -> Option<(Expr, Expr, bool)> {
    match (a.has(x), b.has(x)) {
        (true, false) => Some((a.clone(), b.clone(), false)),
        (false, true) => Some((b.clone(), a.clone(), true)),
        _ => None,
    }
}

/// The operand of `side` that holds `x`, and what it must be for `side` to have each of the values.
fn undo(side: &Expr, x: Symbol, values: &[Expr], meanings: Meanings) -> Option<(Expr, Vec<Expr>)> {
    let each = |undo: &dyn Fn(&Expr) -> Expr| values.iter().map(undo).collect();
    let (head, [before @ .., last]) = side.parts() else { return None };
    if before.is_empty() {
        let undone = match head {
            Head::Sum => values.to_vec(),
            Head::Negate => each(&negated),
            Head::Function(function) => {
                let undone = values.iter().map(|y| inverse(*function, y)).collect::<Option<_>>()?;
                let is_even = function.definition().symmetry == Symmetry::Even;
                if is_even { either_sign(undone) } else { undone }
            }
            Head::Named(name) if let Meaning::Formula(Rule::Square(Rule::X)) = meanings(*name)? => {
                either_sign(each(&|y| call(Function::Sqrt, y)))
            }
            _ => return None,
        };
        return Some((last.clone(), undone));
    }
    let is_difference = matches!((head, last.head()), (Head::Sum, Head::Negate));
    let last = if is_difference { &last.operands()[0] } else { last };
    let (inner, known, is_last) =
        split(&[Expr::joined(head.clone(), before.to_vec()), last.clone()], x)?;
    let with_known = |head: Head| each(&|y| binary(head.clone(), y, &known));
    let undone = match (head, is_last) {
        (Head::Sum, _) if !is_difference => each(&|y| y.minus(&known)),
        (Head::Sum, false) => with_known(Head::Sum),
        (Head::Sum, true) => each(&|y| known.minus(y)),
        (Head::Product, _) => with_known(Head::Quotient),
        (Head::Quotient, false) => with_known(Head::Product),
        (Head::Quotient, true) => each(&|y| binary(Head::Quotient, &known, y)),
        (Head::Power, false) => either_sign(with_known(Operation::Root.head())),
        (Head::Power, true) => with_known(Operation::Logarithm.head()),
        _ => return None,
    };
    Some((inner, undone))
}

/// An argument at which a function has this value.
fn inverse(function: Function, y: &Expr) -> Option<Expr> {
    Some(match function {
        Function::Abs => y.clone(),
        Function::Sqrt => Expr::written(Operation::Square.head(), vec![y.clone()]),
        Function::Log => binary(Head::Power, &Expr::int(10), y),
        _ => call(function.definition().inverse?, y),
    })
}

fn either_sign(values: Vec<Expr>) -> Vec<Expr> {
    values.iter().flat_map(|y| [y.clone(), negated(y)]).collect()
}

fn negated(a: &Expr) -> Expr {
    Expr::written(Head::Negate, vec![a.clone()])
}

fn call(function: Function, a: &Expr) -> Expr {
    Expr::written(Head::Function(function), vec![a.clone()])
}

fn binary(head: Head, a: &Expr, b: &Expr) -> Expr {
    Expr::written(head, vec![a.clone(), b.clone()])
}
