//! Whether a first-order uncertainty misleads. It does where, one deviation to either side, the
//! function has no real value or strays from its tangent by over half of the tangent's rise.

use super::uncertain::{Uncertain, magnitude};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::value::{BinaryOp, Value};
use crate::engine::warning::{Cause, Warning};

const MAX_STRAY: f64 = 0.5;
/// A smaller share of a double may be its rounding.
const NOISE: f64 = 1e-12;

impl Uncertain {
    /// The binary logarithm of the deviation, near enough.
    pub(super) fn spread(&self) -> f64 {
        let sizes = || self.terms.0.values().map(|term| term.log2());
        let largest = sizes().fold(f64::NEG_INFINITY, f64::max);
        largest + sizes().map(|size| (2.0 * (size - largest)).exp2()).sum::<f64>().log2() / 2.0
    }

    /// The deviation over the size of the value.
    fn share(&self) -> Result<f64> {
        Ok((self.spread() - magnitude(&self.nominal)?.0.log2()).exp2())
    }
}

/// The function gives NaN where it has no real value. What doubles can't show is let pass.
pub(super) fn bends(x: f64, step: f64, slope: f64, mut f: impl FnMut(f64) -> f64) -> bool {
    if step <= NOISE * 1e3 * x.abs() || !(step.is_normal() && x.is_finite() && slope.is_finite()) {
        return false;
    }
    let (y, rise) = (f(x), slope * step);
    let allowed = MAX_STRAY * rise.abs() + NOISE * y.abs();
    let strays = [-1.0, 1.0].map(|side| (f(x + side * step) - y - side * rise).abs());
    y.is_finite() && strays.iter().any(|stray| stray.is_nan() || *stray > allowed)
}

pub(super) fn warn(operand: &Uncertain, cx: &Context) {
    let place = operand.nominal.abbreviated(&cx.settings, 24);
    let message = format!(
        "the uncertainty is carried to first order, which misleads here: the function is far from straight across the error of {place}"
    );
    cx.host.warn(Warning::new(Cause::FirstOrder, message));
}

/// Warns if an operator is far from straight across the errors of its operands.
pub(super) fn check(op: BinaryOp, a: &Value, b: &Value, cx: &Context) -> Result<()> {
    let size = |value: &Value| magnitude(super::nominal(value)).map(|(x, _)| x);
    let power = |share: f64, exponent: f64| {
        (share >= 1.0 && exponent < 0.0) || bends(1.0, share, exponent, |x| x.powf(exponent))
    };
    let culprit = match (op, a, b) {
        // The product of the two errors is what is left out.
        (BinaryOp::Multiply, Value::Uncertain(a), Value::Uncertain(b)) => {
            (MAX_STRAY * (a.share()?.recip() + b.share()?.recip()) < 1.0).then_some(a)
        }
        (BinaryOp::Divide, _, Value::Uncertain(b)) => power(b.share()?, -1.0).then_some(b),
        (BinaryOp::Power | BinaryOp::Root, ..) => {
            let (base, given) = (size(a)?, size(b)?.to_f64());
            let (exponent, rate) = match op {
                BinaryOp::Root => (given.recip(), given.powi(-2)),
                _ => (given, 1.0),
            };
            let growth = base.log2() * std::f64::consts::LN_2 * rate;
            let is_straight = exponent == 0.0 || exponent == 1.0;
            match (a, b) {
                (Value::Uncertain(a), _)
                    if !is_straight && (base.is_zero() || power(a.share()?, exponent)) =>
                {
                    Some(a)
                }
                (_, Value::Uncertain(b))
                    if bends(0.0, growth.abs() * b.spread().exp2(), 1.0, f64::exp) =>
                {
                    Some(b)
                }
                _ => None,
            }
        }
        _ => None,
    };
    culprit.inspect(|operand| warn(operand, cx));
    Ok(())
}
