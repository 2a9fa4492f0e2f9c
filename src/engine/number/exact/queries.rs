//! What the rest of the tower asks of an exact real.

use std::borrow::Cow;

use super::applied::Applied;
use super::estimate::Estimate;
use super::fine_estimate::FineEstimate;
use super::function::Function;
use super::node::{Node, Operation};
use super::{evaluate, form, shallow};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::with_digits;
use crate::engine::number::base::precision::{DOUBLE_BITS, doubles, working_bits};
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::{self, Lazy};

/// With so many more bits right, only a value on the boundary could be rounded the wrong way.
const ROUNDING_MARGIN: u64 = 40;

impl Real {
    /// Whether it is exact and kept as a formula, as every exact irrational is.
    #[inline]
    pub fn is_exact_real(&self) -> bool {
        matches!(self.0, Lazy(..) | Repr::Applied(..))
    }

    /// The fraction that an exact real can be proved to be, or else the number itself.
    pub fn simplified(&self, cx: &Context) -> Result<Cow<'_, Self>> {
        Ok(match self.node().filter(|node| !node.is_irrational) {
            Some(node) => form::rational_value(node, cx)?.map_or(Cow::Borrowed(self), Cow::Owned),
            None => Cow::Borrowed(self),
        })
    }

    /// The number as an operand of approximate arithmetic, in which an exact real is rounded.
    #[inline]
    pub fn as_operand(&self, cx: &Context) -> Result<Cow<'_, Self>> {
        let Some(estimate) = self.estimate() else {
            return Ok(Cow::Borrowed(self));
        };
        match doubles(cx) && estimate.in_range().is_near_enough() {
            true => Ok(Cow::Owned(Self::double(estimate.value))),
            false => self.rounded(working_bits(cx), cx).map(Cow::Owned),
        }
    }

    /// Whether it is so tiny that rounding it takes balls, and adding it leaves this double as it is.
    pub(in crate::engine::number) fn vanishes_beside(&self, other: &Self) -> bool {
        let is_tiny = |it: &Estimate| it.exponent < 0 || it.value.abs() < 1e-190;
        let estimate = self.node().map(|node| node.estimate).filter(is_tiny);
        estimate.zip(other.as_double()).is_some_and(|(estimate, double)| {
            double.is_normal() && estimate.log2() + (DOUBLE_BITS + 3) as f64 <= double.abs().log2()
        })
    }

    /// The nearest approximate number of so many bits.
    pub(in crate::engine::number) fn rounded(&self, bits: u64, cx: &Context) -> Result<Self> {
        if bits == DOUBLE_BITS
            && let Some(nearest) = shallow::value(self, cx)?.and_then(FineEstimate::nearest_f64)
        {
            return Ok(Self::double(nearest));
        }
        evaluate::ball(self, bits + ROUNDING_MARGIN, cx)?.to_real(bits)
    }

    /// A double within a few units of the last place, for an exact real.
    pub(in crate::engine::number) fn near_f64(&self) -> Option<f64> {
        let Estimate { value, exponent, .. } = self.estimate()?;
        let rough = || value * f64::from(exponent).exp2();
        Some(self.as_operand(&with_digits(1)).map_or_else(|_| rough(), |near| near.to_f64()))
    }

    pub(in crate::engine::number) fn is_exact_negative(&self) -> bool {
        self.estimate().is_some_and(|estimate| estimate.value < 0.0)
    }

    /// The binary logarithm of an exact real's magnitude, to within 0.02.
    pub(in crate::engine::number) fn exact_log2(&self) -> f64 {
        self.estimate().map_or(f64::NAN, Estimate::log2)
    }

    /// Counts one more step of an exact real's chain. Past the budget it is rounded.
    #[inline]
    pub(in crate::engine::number) fn stepped(self, cx: &Context) -> Result<Self> {
        match self.0 {
            Lazy(node, steps) if !cx.settings.within_step => {
                let real = Self(Lazy(node, steps.saturating_add(1)));
                if cx.settings.exact == 0 || steps < cx.settings.exact {
                    return Ok(real);
                }
                let simple = real.simplified(cx)?;
                if simple.is_rational() { Ok(simple.into_owned()) } else { real.approximate(cx) }
            }
            _ => Ok(self),
        }
    }

    /// The length of the longest chain of dependent steps that made it.
    #[inline]
    pub(in crate::engine::number) fn steps(&self) -> u32 {
        match self.0 {
            Lazy(_, steps) => steps,
            _ => 0,
        }
    }

    pub(in crate::engine::number) fn with_steps(self, steps: u32) -> Self {
        match self.0 {
            Lazy(node, _) => Self(Lazy(node, steps)),
            other => Self(other),
        }
    }

    #[inline]
    pub(in crate::engine::number) fn node(&self) -> Option<&Node> {
        match &self.0 {
            Lazy(node, _) => Some(node),
            _ => None,
        }
    }

    /// Lends the node of an exact real, which for an inline one is made on the spot.
    pub(in crate::engine::number) fn with_node<T>(
        &self,
        action: impl FnOnce(&Node) -> T,
    ) -> Option<T> {
        match Applied::of(self) {
            Some(applied) => Some(action(&Node::of_applied(applied))),
            None => self.node().map(action),
        }
    }

    #[inline]
    pub(super) fn estimate(&self) -> Option<Estimate> {
        match self.node() {
            Some(node) => Some(node.estimate),
            None => Applied::of(self).map(Applied::estimate),
        }
    }

    pub(super) fn is_known_irrational(&self) -> bool {
        self.node().map_or(self.is_exact_real(), |node| node.is_irrational)
    }

    /// The function that made an exact real, and its argument.
    pub(super) fn as_function(&self) -> Option<(Function, Self)> {
        if let Some(applied) = Applied::of(self) {
            return Some((applied.function, applied.argument()));
        }
        match self.node().map(|node| (node.operation, node.operands()))? {
            (Operation::Function(function), [argument]) => Some((function, argument.clone())),
            _ => None,
        }
    }
}
