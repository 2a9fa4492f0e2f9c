//! Exact reals: irrational results that keep the formula which made them, and give digits on demand.
//!
//! A formula is a graph of [`node`]s. Each has an [`estimate`] in doubles, which answers most
//! questions. A [`shallow`] one is next tried in pairs of doubles. Beyond that the graph is
//! [`evaluate`]d in balls, with more bits until the answer is certain, and its normal [`form`] proves identities.
//!
//! [`sign`] settles whether a node is zero while the node is made. So every exact real is known not
//! to be zero and has a known sign and size, and those questions never fail or take time. Nor is
//! any an integer that its normal form could show. One may still be a fraction in disguise, which
//! [`Real::simplified`](super::Real::simplified) finds.
//!
//! A chain may be of any depth and share its parts, so nothing here recurses on the graph.

mod applied;
pub(super) mod arithmetic;
mod bounds;
pub(super) mod digits;
pub(super) mod estimate;
pub(super) mod evaluate;
mod far;
mod fine_estimate;
mod form;
mod function;
mod gradient;
pub(super) mod node;
mod order;
mod queries;
pub(super) mod shallow;
mod shape;
mod sign;
mod special;

pub(super) use applied::Applied;
pub(super) use fine_estimate::FineEstimate;
pub use form::{Base, ClosedForm, Product};
pub(super) use function::Families;
pub use function::Function;
pub use gradient::Inputs;
pub(super) use node::Node;
pub use shape::Shape;
pub(super) use special::Special;

#[cfg(test)]
mod tests;
