//! Real numbers: the representations, and the rule that picks one.

use std::sync::Arc;

use malachite::{Float, Integer, Rational};

/// A real number. An exact value has one representation, the first below that holds it.
#[derive(Clone, Debug)]
pub enum Real {
    Int(i64),
    /// `units / 10^scale`, where the scale is 1 to 18 and the units are no multiple of ten.
    Decimal(i64, u8),
    /// Approximate. It is finite, except where dcr or rsc made it.
    Double(f64),
    BigInt(Arc<Integer>),
    Ratio(Arc<Rational>),
    /// Approximate: more precise than a double, or beyond its range. Finite.
    BigFloat(Arc<Float>),
}
