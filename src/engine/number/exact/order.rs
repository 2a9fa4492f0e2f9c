//! Comparing and rounding down exact reals, by their true values.

use std::cmp::Ordering;

use malachite::Integer;

use super::arithmetic::combine;
use super::estimate::Estimate;
use super::evaluate;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::arithmetic::Operator;
use crate::engine::number::base::precision::unbounded;
use crate::engine::number::base::size;
use crate::engine::number::real::Real;

/// Bits that are computed after the point, so that only a value very near an integer is in doubt.
pub(super) const FRACTION_BITS: u64 = 24;

impl Real {
    /// The order of two numbers, of which at least one is an exact real and neither is NaN.
    pub(in crate::engine::number) fn compare_exact(
        &self,
        other: &Self,
        cx: &Context,
    ) -> Result<Ordering> {
        let ((a_low, a_high), (b_low, b_high)) =
            (Estimate::of(self).ends(), Estimate::of(other).ends());
        if a_high < b_low || a_low > b_high {
            return Ok(if a_high < b_low { Ordering::Less } else { Ordering::Greater });
        }
        if let Some(order) = self.compare_by_size(other, 0.1) {
            return Ok(order);
        }
        let cx = &unbounded(cx);
        let true_value = |x: &Self| if x.is_exact() { Ok(x.clone()) } else { x.exact(cx) };
        let difference = combine(Operator::Subtract, &true_value(self)?, &true_value(other)?, cx)?;
        Ok(difference.total_cmp(&Self::ZERO))
    }

    /// The greatest integer that is not above an exact real.
    pub(in crate::engine::number) fn floor_exact(&self, cx: &Context) -> Result<Self> {
        let (low, high) = Estimate::of(self).ends();
        if low.floor() == high.floor() {
            return Ok(Self::int(low.floor() as i64));
        }
        let bits = self.log2();
        if bits < -1.0 {
            return Ok(Self::int(-i64::from(self.is_negative())));
        }
        size::check_size(bits, cx)?;
        let ball = evaluate::ball(self, bits.max(0.0) as u64 + FRACTION_BITS, cx)?;
        let (nearest, side) = ball.nearest_integer()?;
        let side = side.map_or_else(|| self.compare_exact(&nearest.clone().into(), cx), Ok)?;
        Ok((nearest - Integer::from(side.is_lt())).into())
    }
}
