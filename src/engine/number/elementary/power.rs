//! Powers and roots of any degree: exact for exact operands, and always the principal value.

use malachite::base::num::arithmetic::traits::{Lcm, Parity};
use malachite::{Integer, Natural};

use super::angle::{HALF_TURNS, Reduced};
use super::{exact, in_pairs};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::numerical;
use crate::engine::number::arithmetic::division_by_zero;
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::balls::complex_ball::ComplexBall;
use crate::engine::number::base::double_double::DoubleDouble;
use crate::engine::number::base::precision::{unbounded, within_step};
use crate::engine::number::base::size;
use crate::engine::number::enclose::balls;
use crate::engine::number::enclose::{ln_ball, small_fraction};
use crate::engine::number::float::like;
use crate::engine::number::machine;
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::Int;
use crate::engine::number::refine::{in_plane, refine};
use crate::engine::number::rounding::Rounding;
use crate::engine::number::tower::{NEGATIVE, Number};

/// A complex number longer than this is not searched for an exact root other than the square root.
const MAX_SEARCHED_BITS: f64 = 20_000.0;

impl Number {
    pub fn pow(&self, exponent: &Self, cx: &Context) -> Result<Self> {
        let exact = self.is_exact() && exponent.is_exact();
        let stays_exact = exact && cx.settings.exact_reals;
        if !stays_exact && (self.has_exact_real() || exponent.has_exact_real()) {
            return self.as_operand(cx)?.pow(&*exponent.as_operand(cx)?, cx);
        }
        if let (Self::Real(x), Self::Real(y)) = (self, exponent) {
            if let (Some(_), Real(Int(count @ 0..=18))) = (x.short(), y) {
                return Ok(x.exact_power(*count, cx)?.settled(cx)?.into());
            }
            if !exact && let Some(power) = machine_power(x, y, cx) {
                return Ok(power.into());
            }
        }
        self.check_finite()?;
        exponent.check_finite()?;
        if exponent.is_zero() || (!self.has_exact_real() && self.equals(&1.into())) {
            return Ok(like(Real::ONE, exact, cx)?.into());
        }
        if self.is_zero() {
            return match exponent.parts()[0] {
                re if re.is_negative() => Err(division_by_zero()),
                re if re.is_zero() => Err(Error::failed("zero has no imaginary power")),
                _ => Ok(like(Real::ZERO, exact, cx)?.into()),
            };
        }
        let raise = || exact::raise(self, exponent, &within_step(cx))?.settled(cx);
        let Self::Real(y) = exponent else {
            if stays_exact {
                return raise();
            }
            return refine(&[self, exponent], cx, |bits| general_power(self, exponent, bits, cx));
        };
        if !y.is_exact_real() && y.equals(&Real::HALF) {
            return self.sqrt(cx)?.map_parts(|part| like(part.clone(), exact, cx));
        }
        if self.is_rational()
            && y.is_rational()
            && let Some(power) = exact_power(self, y, cx)?
        {
            return Ok(power);
        }
        if stays_exact {
            return raise();
        }
        if let Some(power) = self.as_real().and_then(|x| machine_power(x, y, cx)) {
            return Ok(power.into());
        }
        if let Some(power) =
            self.as_real().filter(|_| !exact).and_then(|x| in_pairs::power(x, y, cx))
        {
            return Ok(power);
        }
        refine(&[self, exponent], cx, |bits| real_power(self, y, bits, cx))
    }

    /// A whole power by repeated multiplication.
    pub(super) fn by_squaring(&self, count: i64, cx: &Context) -> Result<Self> {
        let base = if count < 0 { self.recip(cx)? } else { self.clone() };
        repeat(base, 1.into(), count.unsigned_abs(), cx, |a, b| a.mul(b, cx))
    }

    /// The least common denominator of all their parts.
    pub fn common_denominator<'a>(values: impl IntoIterator<Item = &'a Self>) -> Result<Natural> {
        let mut parts = values.into_iter().flat_map(Self::parts);
        parts.try_fold(Natural::from(1u32), |common, part| {
            Ok(common.lcm(part.as_rational()?.denominator_ref()))
        })
    }

    /// The root of any degree. An odd root of a negative number is real.
    pub fn root(&self, degree: &Self, cx: &Context) -> Result<Self> {
        if degree.is_zero() {
            return Err(Error::wants("a degree other than zero", 0));
        }
        let whole = degree.as_real().and_then(Real::to_integer);
        let exponent = match &whole {
            Some(whole) => Self::Real(whole.clone().into()).recip(&unbounded(cx))?,
            None => degree.recip(&unbounded(cx))?,
        };
        let negative = self.as_real().is_some_and(Real::is_negative);
        let root = match negative && whole.is_some_and(|whole| whole.odd()) {
            true => self.neg().pow(&exponent, cx)?.neg(),
            false => self.pow(&exponent, cx)?,
        };
        root.map_parts(|part| like(part.clone(), degree.is_exact(), cx))
    }
}

fn machine_power(base: &Real, exponent: &Real, cx: &Context) -> Option<Real> {
    power_in_doubles(DoubleDouble::of(base, cx)?, DoubleDouble::of(exponent, cx)?).map(Real::double)
}

#[inline(always)]
pub(super) fn power_in_doubles(x: DoubleDouble, y: DoubleDouble) -> Option<f64> {
    let value = x.high.powf(y.high);
    if x.low == 0.0 && y.low == 0.0 {
        return value.is_normal().then_some(value);
    }
    let from_exponent = if y.low == 0.0 { 0.0 } else { y.low * x.high.ln() };
    machine::with_correction(value, value * (y.high * x.low / x.high + from_exponent))
}

/// The power of rationals, unless it is irrational or outgrows the `exact` setting.
fn exact_power(base: &Number, exponent: &Real, cx: &Context) -> Result<Option<Number>> {
    if exponent.is_integer() {
        return integer_power(base, exponent, cx);
    }
    let fraction = exponent.as_rational()?;
    let Ok(degree) = u64::try_from(fraction.denominator_ref()) else {
        return Ok(None);
    };
    let Some(root) = exact_root(base, degree, cx)? else {
        return Ok(None);
    };
    let count = Integer::from_sign_and_abs_ref(!exponent.is_negative(), fraction.numerator_ref());
    integer_power(&root, &count.into(), cx)
}

fn integer_power(base: &Number, exponent: &Real, cx: &Context) -> Result<Option<Number>> {
    let free = &unbounded(cx);
    let (base, mut count) = match exponent.is_negative() {
        true => (base.recip(free)?, exponent.neg()),
        false => (base.clone(), exponent.clone()),
    };
    let below = size::log2(&Number::common_denominator([&base])?);
    let magnitude = match &base {
        Number::Real(real) => real.log2(),
        _ => base.norm(free)?.log2() / 2.0,
    };
    let multiply = |a: &Number, b: &Number| a.mul(b, free);
    // The twelfth power of every exact root of unity is 1.
    if magnitude == 0.0
        && below <= 1.0
        && repeat(base.clone(), 1.into(), 12, cx, multiply)?.equals(&1.into())
    {
        count = count.modulo(&Real(Int(12)), cx)?;
    }
    // Off the real axis, up to half of a denominator's bits may cancel.
    let cancelling = if base.dimension() == 1 { 1.0 } else { 0.5 };
    let below = below * count.to_f64().min(f64::MAX);
    if below * cancelling > 64.0 && size::outgrows_exact(below * cancelling, cx) {
        return Ok(None);
    }
    let count = count.to_i64().ok_or_else(size::too_many_digits)?;
    let power = match &base {
        Number::Real(real) => real.exact_power(count, cx)?.into(),
        _ => {
            size::check_size(below + magnitude.max(0.0) * count as f64, cx)?;
            repeat(base, 1.into(), count.unsigned_abs(), cx, multiply)?
        }
    };
    power.map_parts(|part| part.clone().settled(cx)).map(Some)
}

/// A power by repeated squaring.
fn repeat<T>(
    base: T,
    one: T,
    count: u64,
    cx: &Context,
    multiply: impl Fn(&T, &T) -> Result<T>,
) -> Result<T> {
    let mut power = one;
    for bit in (0..u64::BITS - count.leading_zeros()).rev() {
        cx.poll()?;
        power = multiply(&power, &power)?;
        if count >> bit & 1 == 1 {
            power = multiply(&power, &base)?;
        }
    }
    Ok(power)
}

/// The principal root of an exact number, if its parts are rational.
fn exact_root(base: &Number, degree: u64, cx: &Context) -> Result<Option<Number>> {
    let free = &numerical(&unbounded(cx));
    match base {
        _ if degree == 1 => return Ok(Some(base.clone())),
        Number::Real(x) if !x.is_negative() => return Ok(x.exact_root(degree).map(Number::Real)),
        _ if degree.even() => {
            let root = base.sqrt(free)?;
            return if root.is_exact() { exact_root(&root, degree / 2, cx) } else { Ok(None) };
        }
        _ => {}
    }
    let Some(norm) = base.norm(free)?.exact_root(degree) else {
        return Ok(None);
    };
    // The root times the base's denominator has integer parts, so rounding finds it.
    let scale = Real::from(Integer::from(Number::common_denominator([base])?));
    let length = scale.log2() + norm.log2().max(0.0);
    if length > MAX_SEARCHED_BITS || degree as f64 > MAX_SEARCHED_BITS {
        return Ok(None);
    }
    let mut fine = *free;
    fine.settings.precision = (length / 3.0) as u32 + 20;
    let exponent = Real::ONE.div(&Real(Int(degree as i64)), free)?;
    let root = refine(&[base], &fine, |bits| real_power(base, &exponent, bits, cx))?;
    let root = root.map_parts(|part| {
        part.mul(&scale, &fine)?.whole(Rounding::Nearest, free)?.div(&scale, free)
    })?;
    if !root.norm(free)?.equals(&norm) {
        return Ok(None);
    }
    let power = repeat(root.clone(), 1.into(), degree, cx, |a, b| a.mul(b, free))?;
    Ok(power.equals(base).then_some(root))
}

fn ball_power(base: &ComplexBall, count: i64, cx: &Context) -> Result<ComplexBall> {
    let one = base.re.integer(1).into();
    let base = if count < 0 { base.recip() } else { base.clone() };
    repeat(base, one, count.unsigned_abs(), cx, |a, b| Ok(a.mul(b)))
}

/// Any number to a real power.
fn real_power(base: &Number, exponent: &Real, bits: u64, cx: &Context) -> Result<Vec<Ball>> {
    let parts = balls(base, bits)?;
    if let Some(count) = exponent.to_i64().filter(|count| count.unsigned_abs() < 1 << 16) {
        return in_plane(&parts, |z| ball_power(z, count, cx));
    }
    let y = Ball::of(exponent, bits)?;
    let Number::Real(x) = base else {
        return in_plane(&parts, |z| z.ln().map(|part| part * &y).exp());
    };
    let magnitude = match small_fraction(exponent) {
        Some((count, degree)) => ball_power(&parts[0].abs().root(degree).into(), count, cx)?.re,
        None => (&ln_ball(&x.abs().into(), bits, cx)?.re * &y).exp(),
    };
    if !x.is_negative() {
        return Ok(vec![magnitude]);
    }
    let (sin, cos) = Reduced::new(exponent, HALF_TURNS, cx)?.sin_cos(bits)?;
    Ok(vec![&magnitude * &cos, &magnitude * &sin])
}

/// `exp(ln(base) exponent)`, with the product in that order.
fn general_power(base: &Number, exponent: &Number, bits: u64, cx: &Context) -> Result<Vec<Ball>> {
    let logarithm = match base {
        Number::Quaternion(_) => in_plane(&balls(base, bits)?, |z| Ok(z.ln()))?,
        _ => ln_ball(base, bits, cx).map(|ln| vec![ln.re, ln.im])?,
    };
    let exponent = balls(exponent, bits)?;
    let mut product = vec![exponent[0].integer(0); logarithm.len().max(exponent.len())];
    for (left, a) in logarithm.iter().enumerate() {
        for (right, b) in exponent.iter().enumerate() {
            let (sum, term) = (&product[left ^ right], a * b);
            product[left ^ right] = if NEGATIVE[left][right] { sum - &term } else { sum + &term };
        }
    }
    in_plane(&product, ComplexBall::exp)
}
