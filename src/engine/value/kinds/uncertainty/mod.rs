//! Values with a standard deviation, carried to first order with their correlations.
//!
//! Each measurement is a [`Source`](uncertain::Source) of error, independent of every other. A value
//! holds its nominal value and a term for each source that it depends on: how far it moves when that
//! source is off by one standard deviation. So terms cancel in `x - x`, as the errors do.

mod arithmetic;
mod function;
mod gradient;
mod linearity;
mod propagate;
mod scalar;
mod slope;
mod text;
mod uncertain;

#[cfg(test)]
mod tests;

pub use propagate::propagate;
pub use uncertain::{Uncertain, nominal};
