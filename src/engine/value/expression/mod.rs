//! The one expression tree: shared, immutable, and either tidy or as it was written.
//!
//! [`Expr::new`] and the operators make a tidy tree, in which terms are ordered, like ones are
//! gathered and numbers are worked out. Symbols are real, angles are in radians, and powers and
//! functions have their principal values, as they do for numbers. [`Expr::written`] keeps a formula
//! as it stands, and [`Expr::arranged`] turns a tidy tree into one for showing.

mod arrange;
mod build;
mod call;
mod closed_form;
mod conditions;
mod convert;
mod derivative;
mod evaluate;
mod isolate;
mod operation;
mod order;
mod parse;
mod power;
mod print;
mod radicals;
#[cfg(test)]
pub mod random;
mod relation;
mod signs;
#[cfg(test)]
mod tests;
mod tidy;
mod tree;
mod walk;
mod words;

pub use arrange::Arrangement;
pub use conditions::Conditions;
pub use isolate::Meanings;
pub use operation::Operation;
pub use parse::parse;
pub use print::Binding;
pub use relation::Relation;
pub use signs::Signs;
pub use tree::{Expr, Head};
