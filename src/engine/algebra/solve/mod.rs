//! Solving equations, inequalities and systems exactly.
//!
//! The search may square both sides or clear a denominator, so it finds candidates, among which
//! are all the solutions. Each is then put back into the equation.

mod check;
mod circular;
mod equation;
mod families;
mod finder;
mod inequality;
mod invert;
mod linear;
mod mixed;
mod roots;
mod system;

pub use equation::solve_equation;
pub use inequality::solve_statement;
pub use system::solve_system;

use crate::engine::error::{Cause, Error};
use crate::engine::expression::{Conditions, Expr, Head, Relation};

/// Where solutions are looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Real,
    Complex,
}

/// A value for each unknown, and what must hold for them to be a solution.
#[derive(Clone, Debug)]
pub struct Solution {
    pub values: Vec<Expr>,
    pub conditions: Conditions,
}

#[derive(Clone, Debug)]
pub enum Answer {
    /// Each once, and rising where they are numbers.
    Solutions(Vec<Solution>),
    /// A statement such as `-2 < x and x < 2`.
    Range(Expr),
    /// Every value that meets these conditions.
    Every(Conditions),
}

#[derive(Clone, Debug)]
pub struct Solved {
    pub answer: Answer,
    /// What was supposed of the parameters. Where it fails, there may be other solutions.
    pub supposed: Conditions,
    /// Whether roots that are not real were passed over.
    pub has_complex: bool,
    pub steps: Vec<Step>,
}

/// What was done, and what it gave.
#[derive(Clone, Debug)]
pub struct Step {
    pub rule: &'static str,
    pub result: Expr,
}

/// The failure of the exact methods, after which a numerical one may be tried.
fn unsolved() -> Error {
    Error::failed("found no exact way to solve this").with_cause(Cause::Unsolved)
}

fn equals(left: &Expr, right: &Expr) -> Expr {
    left.relation(Relation::Equal, right)
}

fn is_zero(expression: &Expr) -> Expr {
    equals(expression, &0.into())
}

fn any_of(statements: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::new(Head::Or, statements.into_iter().collect())
}

/// The left side less the right one, for an equation or for an expression that is to be zero.
pub fn difference(equation: &Expr) -> Option<Expr> {
    match equation.parts() {
        (Head::Relation(Relation::Equal), [left, right]) => Some(left - right),
        _ => (!equation.is_statement()).then(|| equation.clone()),
    }
}
