//! Angles in any unit: reducing them without error, and their sines and cosines.

use std::f64::consts::TAU;

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::base::double_double::DoubleDouble;
use crate::engine::number::base::precision::unbounded;
use crate::engine::number::float::like;
use crate::engine::number::machine;
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::{Decimal, Double, Int};
use crate::engine::settings::Angle;

/// How many of a unit make a turn; `None` for radians.
pub type PerTurn = Option<i64>;

/// The unit in which an angle of 1 is pi radians.
pub const HALF_TURNS: PerTurn = Some(2);

#[inline]
pub fn per_turn(cx: &Context) -> PerTurn {
    match cx.settings.angle {
        Angle::Radians => None,
        Angle::Degrees => Some(360),
        Angle::Gradians => Some(400),
        Angle::Turns => Some(1),
    }
}

/// One of the unit, in radians.
pub fn in_radians(unit: PerTurn, bits: u64) -> Result<Ball> {
    let count = Ball::of(&Real(Int(unit.unwrap_or(1))), bits)?;
    Ok(match unit {
        Some(_) => &Ball::pi(bits).scaled(1) / &count,
        None => count,
    })
}

/// So many twenty-fourths of a turn in a unit other than radians.
pub fn twenty_fourths(count: i64, per_turn: i64, cx: &Context) -> Result<Real> {
    Real(Int(count * per_turn)).div(&Real(Int(24)), &unbounded(cx))
}

/// An angle as whole quarter turns and the rest, which is at most an eighth of a turn. An angle in
/// radians is left whole.
pub struct Reduced {
    quarters: i64,
    rest: Real,
    unit: PerTurn,
    exact: bool,
}

impl Reduced {
    #[inline]
    pub fn new(angle: &Real, unit: PerTurn, cx: &Context) -> Result<Self> {
        angle.check_finite()?;
        let (quarters, rest) = match unit {
            Some(per_turn) => reduce(angle, per_turn, cx)?,
            None => (0, angle.clone()),
        };
        Ok(Self { quarters, rest, unit, exact: angle.is_exact() })
    }

    /// The angle whose sine is this one's cosine.
    #[inline]
    pub fn advanced(mut self) -> Self {
        self.quarters = (self.quarters + 1) % 4;
        self
    }

    /// The angle in twenty-fourths of a turn, if it is a whole number of them.
    #[inline]
    fn step(&self, cx: &Context) -> Option<i64> {
        let steps = match self.unit {
            _ if self.rest.is_zero() => 0,
            None => return None,
            Some(per_turn) => {
                let steps = (self.rest.to_f64() * 24.0 / per_turn as f64).round() as i64;
                let whole = twenty_fourths(steps, per_turn, cx).ok()?;
                whole.equals(&self.rest).then_some(steps)?
            }
        };
        Some((6 * self.quarters + steps).rem_euclid(24))
    }

    pub fn is_pole_of_tangent(&self) -> bool {
        self.rest.is_zero() && self.quarters % 2 == 1
    }

    /// The sine, if it is rational or a double will do.
    #[inline]
    pub fn quick_sine(&self, cx: &Context) -> Option<Real> {
        let rational = match self.step(cx) {
            Some(0 | 12) => Real::ZERO,
            Some(2 | 10) => Real(Decimal(5, 1)),
            Some(6) => Real::ONE,
            Some(14 | 22) => Real(Decimal(-5, 1)),
            Some(18) => Real(Int(-1)),
            _ => {
                let radians = self.radians(cx)?;
                let sine = match self.quarters % 2 {
                    0 => radians.apply(f64::sin, |x, _| x.cos())?,
                    _ => radians.apply(f64::cos, |x, _| -x.sin())?,
                };
                return Some(if self.quarters < 2 { sine } else { sine.neg() });
            }
        };
        like(rational, self.exact, cx).ok()
    }

    /// The tangent, if it is rational or a double will do.
    pub fn quick_tangent(&self, cx: &Context) -> Option<Real> {
        let rational = match self.step(cx).map(|step| step % 12) {
            Some(0) => 0,
            Some(3) => 1,
            Some(9) => -1,
            _ => {
                let tangent = self.radians(cx)?.apply(f64::tan, |_, y| 1.0 + y * y)?;
                return match self.quarters % 2 {
                    0 => Some(tangent),
                    _ => machine::normal(-1.0 / tangent.to_f64()),
                };
            }
        };
        like(Real(Int(rational)), self.exact, cx).ok()
    }

    /// The rest in radians, if its low part is too small for the curvature to matter.
    #[inline]
    fn radians(&self, cx: &Context) -> Option<DoubleDouble> {
        let mut radians = DoubleDouble::of(&self.rest, cx)?;
        if let Some(per_turn) = self.unit {
            const TAU_LOW: f64 = 2.449_293_598_294_706_4e-16;
            let mut unit = DoubleDouble::quotient(TAU, per_turn as f64);
            unit.low += TAU_LOW / per_turn as f64;
            radians = radians.unnormalised_product(unit);
        }
        radians.is_fine_angle().then_some(radians)
    }

    pub fn sin_cos(&self, bits: u64) -> Result<(Ball, Ball)> {
        let mut rest = Ball::of(&self.rest, bits)?;
        if self.unit.is_some() {
            rest = &rest * &in_radians(self.unit, bits)?;
        }
        let (sin, cos) = rest.sin_cos()?;
        Ok(match self.quarters {
            0 => (sin, cos),
            1 => (cos, -&sin),
            2 => (-&sin, -&cos),
            _ => (-&cos, sin),
        })
    }
}

fn reduce(angle: &Real, per_turn: i64, cx: &Context) -> Result<(i64, Real)> {
    let quarter = per_turn as f64 / 4.0;
    if let Real(Double(angle)) = angle {
        // Neither the remainder nor the difference is rounded.
        let within = angle % per_turn as f64;
        let quarters = (within / quarter).round();
        let rest = Real(Double(within - quarters * quarter));
        return Ok(((quarters as i64).rem_euclid(4), rest));
    }
    if angle.to_f64().abs() <= quarter / 2.0 {
        return Ok((0, angle.clone()));
    }
    let cx = &unbounded(cx);
    let within = angle.exact(cx)?.modulo(&Real(Int(per_turn)), cx)?;
    let quarters = (within.to_f64() / quarter).round() as i64;
    let rest = within.sub(&twenty_fourths(6 * quarters, per_turn, cx)?, cx)?;
    Ok((quarters % 4, rest))
}
