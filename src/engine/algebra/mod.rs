//! Algebra on tidy expressions: normal forms, rewriting, the test for zero, and solving.
//!
//! A rewrite keeps an expression's value wherever it had one. It may give it a value at more
//! points, as cancelling does, and [`lost_conditions`] says at which.

mod apart;
mod domain;
mod effort;
mod forms;
pub mod identities;
mod kernels;
pub mod matrix;
mod points;
pub mod polynomial;
mod simplify;
pub mod solve;
#[cfg(test)]
mod tests;
mod zero;

pub use apart::{apart, partial_fractions};
pub use domain::{add_nonzero, lost_conditions, real_domain};
pub use effort::{attempt, is_arithmetic, is_modest, quietly, within_polls};
pub use forms::{
    coefficients, collect, divide, expand, factor, gcd, lcm, normal, numerator_and_denominator,
    together,
};
pub use kernels::{Kernels, common_measure};
pub use points::points;
pub use simplify::{simplify, with_factorials};
pub use zero::{Verdict, test_zero};

use super::expression::Expr;

/// An expression for a message, which must stay short.
pub fn brief(expression: &Expr) -> String {
    let text = (expression.size() <= 60).then(|| expression.to_string());
    text.filter(|text| text.len() <= 80).map_or("a long expression".into(), |it| format!("`{it}`"))
}
