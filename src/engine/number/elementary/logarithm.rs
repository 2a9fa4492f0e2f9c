//! Logarithms that are rational.

use malachite::Natural;

use crate::engine::context::Context;
use crate::engine::number::base::precision::unbounded;
use crate::engine::number::base::size;
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::Int;

/// The binary logarithm of the larger of a fraction's two terms.
fn height(value: &Real) -> Option<f64> {
    if let Real(Int(value)) = value {
        return Some((*value as f64).log2());
    }
    let value = value.as_rational().ok()?;
    let larger: &Natural = value.numerator_ref().max(value.denominator_ref());
    Some(size::log2(larger))
}

/// The logarithm of one positive exact number to another, other than 1, if it is rational.
///
/// It is p/q only if the two are powers of one root, so p/q is the ratio of their heights.
pub fn rational_log(x: &Real, base: &Real, cx: &Context) -> Option<Real> {
    let base_height = height(base)?;
    let ratio = height(x)? / base_height;
    let (p, q) = convergent(ratio, base_height + 1.0)?;
    let root = base.exact_root(q as u64)?;
    let above_one = |value: &Real| value.total_cmp(&Real::ONE).is_gt();
    let p = if above_one(x) == above_one(base) { p } else { -p };
    let cx = &unbounded(cx);
    let power = root.exact_power(p, cx).ok()?;
    power.equals(x).then(|| Real(Int(p)).div(&Real(Int(q)), cx).ok())?
}

/// The simplest fraction that a double could be a rounding of, with a bounded denominator.
fn convergent(value: f64, max: f64) -> Option<(i64, i64)> {
    let (mut previous, mut current, mut rest) = ((0.0, 1.0), (1.0, 0.0), value);
    loop {
        let whole = rest.floor();
        let next = (whole * current.0 + previous.0, whole * current.1 + previous.1);
        if !next.1.is_finite() || next.1 > max {
            return None;
        }
        if (next.0 / next.1 - value).abs() <= 1e-14 * value {
            return Some((next.0 as i64, next.1 as i64));
        }
        (previous, current, rest) = (current, next, 1.0 / (rest - whole));
    }
}
