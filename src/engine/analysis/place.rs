//! A place on the real line that is known to any precision.

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::{GUARD_DIGITS, finer};
use crate::engine::number::{Real, elementary, unbounded, working_bits};

/// Multiples of pi are recognised in whole 360ths, up to so many of those.
const PARTS_OF_PI: i64 = 360;
const MAX_PARTS: f64 = 360_000.0;
/// How many of an approximate number's last bits may have been lost in making it.
const SLACK_BITS: f64 = 2.0;

/// An exact number, or an exact multiple of pi. `PI FLOAT 2 /` misses the pole of the tangent by its
/// rounding, which a method with spare digits would notice; so it is taken for what it stands for.
#[derive(Clone)]
pub struct Place {
    factor: Real,
    of_pi: bool,
}

impl Place {
    pub fn exact(factor: Real) -> Self {
        let of_pi = false;
        Self { factor, of_pi }
    }

    /// What an operand stands for.
    pub fn new(x: &Real, cx: &Context) -> Result<Self> {
        x.check_finite()?;
        let parts = (x.to_f64() / std::f64::consts::PI * PARTS_OF_PI as f64).round();
        if let Some(held) = x.held_bits()
            && (1.0..=MAX_PARTS).contains(&parts.abs())
        {
            let factor = Real::int(parts as i64).div(&PARTS_OF_PI.into(), &unbounded(cx))?;
            let (of_pi, fine) = (true, &finer(cx, GUARD_DIGITS));
            let multiple = Self { factor, of_pi };
            let known = held.min(working_bits(cx)) as f64 - SLACK_BITS;
            if multiple.value(fine)?.sub(x, fine)?.log2() < x.log2() - known {
                return Ok(multiple);
            }
        }
        if x.is_exact() { Ok(Self::exact(x.clone())) } else { x.exact(cx).map(Self::exact) }
    }

    pub fn value(&self, cx: &Context) -> Result<Real> {
        match self.of_pi {
            true => self.factor.mul(&elementary::pi(cx)?, cx),
            false => Ok(self.factor.as_operand(cx)?.into_owned()),
        }
    }

    /// `cx` must be one for exact reals.
    pub fn exact_value(&self, cx: &Context) -> Result<Real> {
        if self.of_pi { self.value(cx) } else { Ok(self.factor.clone()) }
    }

    /// The size, near enough.
    pub fn log2(&self) -> f64 {
        self.factor.log2() + if self.of_pi { 2.0 } else { 0.0 }
    }
}
