//! The fast path: the common cases of compiled code, at the speed of machine words.
//!
//! Steps become [`instruction`]s in [`optimise`], and [`link`] gives each a small function that
//! does it and goes straight on to the next. An instruction that meets anything unusual changes
//! nothing and stops the [`executor`], and the step that it stands for runs instead. So the fast path
//! raises no errors, and can't change what a program means.
//!
//! [`verify`] checks the instructions before they are linked. Only the [`executor`] may use `unsafe`.

#![deny(unsafe_code)]

mod arithmetic;
mod calls;
#[allow(unsafe_code)]
mod executor;
mod flow;
mod formulas;
mod instruction;
mod link;
mod moves;
mod operand;
mod operation;
mod optimise;
mod runs;
mod simple;
mod terms;
mod verify;
mod words;

#[cfg(test)]
mod tests;

pub use executor::Reason;
pub use operation::FastPath;
