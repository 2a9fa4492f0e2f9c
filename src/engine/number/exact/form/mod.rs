//! The normal form, which proves identities: a quotient of sums of rational multiples of products
//! of atoms.
//!
//! Two values with the same form are equal. Two with different forms may still be, so a form never
//! shows that values differ. Its size is bounded: an operation that would pass the bound, or that
//! needs a sign which doubles can't tell, gives `None`, and the node is then an atom itself.

mod angles;
mod atom;
mod closed;
mod nodes;
mod polynomial;
mod powers;
mod quotient;
mod rebuild;

pub use closed::{Base, ClosedForm, Product};
pub(super) use nodes::{of_unsettled, rational_value};
pub(super) use quotient::Form;
pub(super) use rebuild::after_cancelling;
#[cfg(test)]
pub(super) use rebuild::value_of_form;
