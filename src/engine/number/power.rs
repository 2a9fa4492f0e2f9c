//! Powers.

use super::float::working_bits;
use super::real::Real;
use super::size;
use super::tower::Number;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};

impl Number {
    pub fn abs(&self, cx: &Context) -> Result<Real> {
        if let Self::Real(real) = self {
            return Ok(real.abs());
        }
        let bits = working_bits(cx);
        Real::from_rounded(self.norm(cx)?.to_float(bits)?.sqrt_prec(bits))
    }

    pub fn pow(&self, exponent: &Self, cx: &Context) -> Result<Self> {
        let count = exponent.as_real().and_then(Real::to_i64);
        let count = count.ok_or_else(|| Error::failed("wants an integer exponent"))?;
        if self.is_exact() && !self.is_zero() {
            size::admit(self.abs(cx)?.log2() * count as f64, cx)?;
        }
        let mut result = Self::from(1);
        for bit in (0..64).rev() {
            result = result.mul(&result, cx)?;
            if count.unsigned_abs() >> bit & 1 == 1 {
                result = result.mul(self, cx)?;
            }
        }
        if count < 0 {
            result.recip(cx)
        } else {
            Ok(result)
        }
    }
}
