//! The fast path: the common cases of compiled code, at the speed of machine words.
//!
//! Steps become [`instruction`]s in [`optimise`], and [`link`] gives each a small function that
//! does it and goes straight on to the next. An instruction that meets anything unusual changes
//! nothing and stops the [`executor`], and the step that it stands for runs instead. So the fast path
//! raises no errors, and can't change what a program means.
//!
//! This is the project's `unsafe` code. As one safe `match` it took two to five times as long on
//! the loop benchmarks. Each `unsafe` block holds one pointer operation or one call of a handler.
//! They all rely on these, and every handler must keep them true:
//! - `at` points into the operations of a block that is alive, whose locals start at `locals`;
//! - the deque's values are initialised from the window's floor up to `end`, and no further;
//! - a block that a call in the fast run has borrowed is not dropped, because no variable that holds
//!   a block is overwritten, and a caller's locals can't change until it is returned to;
//! - an operation's arguments are of the kinds that [`link`] chose its handler for, and each local
//!   that they name lies within the call's slots;
//! - no variable is made, so code that was valid once in a fast run stays so.

mod arithmetic;
mod calls;
mod executor;
mod flow;
mod formulas;
mod instruction;
mod link;
mod moves;
mod operand;
mod optimise;
mod simple;
mod words;

#[cfg(test)]
mod tests;

pub use executor::{FastPath, Reason};
