//! Derivatives, integrals, limits, series and sums of tidy expressions.

mod definite;
mod differentiate;
mod integrate;
mod limit;
mod series;
mod shapes;
mod sums;
mod taylor;

pub use definite::{Area, definite_integral};
pub use differentiate::differentiate;
pub use integrate::antiderivative;
pub use limit::{Side, limit};
pub use sums::{closed_product, closed_sum};
pub use taylor::taylor;

use super::expression::{Conditions, Expr};
use super::state::Step;

/// A result, with what had to be supposed for it and how it was found.
pub struct Found {
    pub tree: Expr,
    pub conditions: Conditions,
    pub steps: Vec<Step>,
}

impl From<Expr> for Found {
    fn from(tree: Expr) -> Self {
        Self { tree, conditions: Conditions::default(), steps: Vec::new() }
    }
}
