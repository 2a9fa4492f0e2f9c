//! Printing numbers by the settings.

use std::fmt::Write;

use malachite::base::num::arithmetic::traits::{DivisibleBy, Pow};
use malachite::{Natural, Rational};

use super::digits::{self, Digits, PREFIXES, natural_text, push_zeros};
use crate::engine::context::Context;
use crate::engine::host::NullHost;
use crate::engine::number::elementary;
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::{BigInt, Double, Int};
use crate::engine::number::size;
use crate::engine::number::tower::{Number, UNITS};
use crate::engine::settings::{Angle, ComplexForm, Dialect, Format, Settings};

/// A decimal that ends within this many significant digits is printed in full.
pub(in crate::engine::number) const FULL_DIGITS: u32 = 40;
/// Below this power of ten, `auto` turns scientific.
const MIN_PLAIN_EXPONENT: i64 = -7;

impl Number {
    #[inline]
    pub fn write(&self, out: &mut String, settings: &Settings) {
        match self {
            Self::Real(real) => real.write(out, settings),
            _ => self.write_parts(out, settings, |out, part| part.write(out, settings)),
        }
    }

    /// Writes a number that is not real, given the way to write one real.
    pub(in crate::engine::number) fn write_parts(
        &self,
        out: &mut String,
        settings: &Settings,
        write: impl Fn(&mut String, &Real),
    ) {
        if let Some((size, angle)) = self.polar(settings) {
            write(out, &size);
            out.push('∠');
            write(out, &angle);
            return out.push_str(if settings.angle == Angle::Degrees { "°" } else { "" });
        }
        let start = out.len();
        for (part, unit) in self.parts().into_iter().zip(UNITS) {
            if part.is_zero() {
                continue;
            }
            let mark = out.len();
            write(out, part);
            if mark > start && !out[mark..].starts_with('-') {
                out.insert(mark, '+');
            }
            out.push_str(unit);
        }
    }

    /// The size and the angle, if the settings want a complex number shown by them.
    fn polar(&self, settings: &Settings) -> Option<(Real, Real)> {
        if settings.complex != ComplexForm::Polar || !matches!(self, Self::Complex(_)) {
            return None;
        }
        let cx = Context { settings: *settings, host: &NullHost };
        Some((self.abs(&cx).ok()?, elementary::arg(self, &cx).ok()?))
    }
}

impl Real {
    #[inline]
    pub fn write(&self, out: &mut String, settings: &Settings) {
        match self.short() {
            Some((units, scale)) if settings.format == Format::Auto && settings.base == 10 => {
                write_short(out, units, scale);
            }
            _ => self.write_long(out, settings),
        }
    }

    fn write_long(&self, out: &mut String, settings: &Settings) {
        let style = Style::new(self, settings);
        match (self, settings.format) {
            (Self(Double(value)), _) if !value.is_finite() || prints_as_rust(settings) => {
                let _ = write!(out, "{value}");
            }
            (_, Format::Fixed) => style.fixed(out, self),
            (_, Format::Scientific) => style.exponential(out, self, 1),
            (_, Format::Engineering) => style.exponential(out, self, 3),
            (Self(Int(value)), _) => style.integer(out, &value.unsigned_abs().into()),
            (Self(BigInt(value)), _) => style.integer(out, value.unsigned_abs_ref()),
            _ => match self.is_exact().then(|| self.as_rational()) {
                Some(Ok(value)) if settings.format == Format::Fraction => {
                    style.fraction(out, &value);
                }
                Some(Ok(value)) => style.auto_fraction(out, &value),
                _ => {
                    let count = style.significant_digits().min(digits::held(self, style.base));
                    style.auto(out, &Digits::significant(self, style.base, count), count);
                }
            },
        }
    }
}

fn prints_as_rust(settings: &Settings) -> bool {
    matches!(settings.dialect, Dialect::Dcr | Dialect::Rsc)
        && settings.format == Format::Auto
        && settings.base == 10
}

/// Writes `units / 10^scale` as `auto` does, with no allocation.
pub(in crate::engine::number) fn write_short(out: &mut String, units: i64, scale: u8) {
    let mut buffer = [b'0'; 20];
    let (mut rest, mut start) = (units.unsigned_abs(), buffer.len());
    while rest > 0 {
        start -= 1;
        buffer[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
    }
    let mut point = buffer.len() - usize::from(scale);
    let exponent = point as i64 - start as i64 - 1;
    let tiny = exponent < MIN_PLAIN_EXPONENT;
    if tiny {
        point = start + 1;
    }
    out.reserve(24);
    if units < 0 {
        out.push('-');
    }
    for (index, &digit) in buffer.iter().enumerate().skip(start.min(point - 1)) {
        if index == point {
            out.push('.');
        }
        // The mask shows the compiler that this is one byte of UTF-8.
        out.push(char::from(digit & 0x7F));
    }
    if tiny {
        let _ = write!(out, "e{exponent}");
    }
}

/// How one real is laid out.
#[derive(Clone, Copy)]
pub(in crate::engine::number) struct Style {
    negative: bool,
    base: u8,
    precision: u32,
    digits: Option<u32>,
}

impl Style {
    pub(in crate::engine::number) fn new(value: &Real, settings: &Settings) -> Self {
        Self {
            negative: value.is_negative(),
            base: settings.base,
            precision: settings.precision,
            digits: settings.digits,
        }
    }

    /// The digits of this base that say as much as so many decimal ones.
    fn in_base(self, decimal_digits: u32) -> usize {
        match self.base {
            10 => decimal_digits as usize,
            base => (f64::from(decimal_digits) / f64::from(base).log10()) as usize,
        }
    }

    pub(in crate::engine::number) fn significant_digits(self) -> usize {
        let digits = self.digits.map(|digits| digits as usize);
        digits.unwrap_or(self.in_base(self.precision)).max(1)
    }

    /// Writes the sign and the base's prefix.
    pub(in crate::engine::number) fn start(self, out: &mut String) {
        if self.negative {
            out.push('-');
        }
        let prefix = PREFIXES.iter().find(|(base, _)| *base == self.base);
        out.push_str(prefix.map_or("", |(_, prefix)| prefix));
    }

    fn unsigned(self) -> Self {
        Self { negative: false, ..self }
    }

    fn integer(self, out: &mut String, magnitude: &Natural) {
        self.start(out);
        out.push_str(&natural_text(magnitude, self.base));
    }

    pub(in crate::engine::number) fn fraction(self, out: &mut String, value: &Rational) {
        self.integer(out, value.numerator_ref());
        out.push('/');
        self.unsigned().integer(out, value.denominator_ref());
    }

    /// All the digits of a fraction that ends soon enough in this base.
    pub(in crate::engine::number) fn in_full(self, value: &Rational) -> Option<Digits> {
        let (above, below) = value.numerator_and_denominator_ref();
        if size::bits(above) > f64::from(4 * FULL_DIGITS) {
            return None;
        }
        // A cheap test that most fractions fail.
        if let Ok(small) = u64::try_from(below) {
            let odd = small >> small.trailing_zeros();
            let ends = match self.base {
                10 => 5u64.pow(27).is_multiple_of(odd),
                base => Natural::from(base).pow(64).divisible_by(below),
            };
            if !ends {
                return None;
            }
        }
        let (digits, exact) = Digits::of_fraction(value, self.base, self.in_base(FULL_DIGITS));
        exact.then_some(digits)
    }

    fn auto_fraction(self, out: &mut String, value: &Rational) {
        let count = self.significant_digits();
        match self.in_full(value) {
            Some(digits) => self.auto(out, &digits, usize::MAX),
            None => self.auto(out, &Digits::of_fraction(value, self.base, count).0, count),
        }
    }

    /// Lays out digits that were rounded to `count`, scientific only where it must be.
    pub(in crate::engine::number) fn auto(self, out: &mut String, digits: &Digits, count: usize) {
        let min = -(self.in_base(-MIN_PLAIN_EXPONENT as u32) as i64);
        let hides_digits = usize::try_from(digits.exponent).is_ok_and(|whole| whole >= count);
        if digits.exponent < min || hides_digits {
            self.positional(out, digits, 0, 0);
            self.exponent(out, digits.exponent);
        } else {
            self.positional(out, digits, digits.exponent, 0);
        }
    }

    /// How many digits of an approximate number can be trusted, unless it ends in under half as many.
    /// Zeros after those would pass for digits.
    fn known_digits(self, value: &Real) -> Option<i64> {
        if value.is_exact() {
            return None;
        }
        let held = digits::held(value, self.base);
        let length = Digits::significant(value, self.base, held).text.len();
        (2 * length > held).then_some(held as i64 - 1)
    }

    fn fixed(self, out: &mut String, value: &Real) {
        let held = digits::held(value, self.base).min(i32::MAX as usize) as i64;
        let magnitude = (value.log2() / f64::from(self.base).log2()).floor().max(-1e12) as i64;
        let mut places = self.digits.map_or(self.significant_digits() as i64, i64::from);
        if !value.is_exact() {
            if magnitude >= held.max(FULL_DIGITS.into()) {
                return self.exponential(out, value, 1);
            }
            if self.digits.is_none() {
                places = (places - 1 - magnitude).clamp(0, places);
            }
        }
        let digits = if magnitude < -places - 2 {
            Digits::ZERO
        } else if magnitude + places >= held {
            if let Some(known) = self.known_digits(value) {
                let digits = Digits::significant(value, self.base, known as usize);
                return match known - 1 - digits.exponent {
                    ..0 => self.exponential(out, value, 1),
                    max => self.positional(out, &digits, digits.exponent, places.min(max)),
                };
            }
            Digits::significant(value, self.base, held as usize)
        } else {
            let value = value.as_rational();
            value.map_or(Digits::ZERO, |value| Digits::fixed(&value, self.base, places))
        };
        self.positional(out, &digits, digits.exponent, places);
    }

    /// Writes with an exponent that is a multiple of `step`.
    fn exponential(self, out: &mut String, value: &Real, step: i64) {
        // Finding the known digits writes them all, so it is done only where they could run out.
        let max = self.significant_digits() + step as usize;
        let may_run_out = max >= digits::held(value, self.base);
        let known = may_run_out.then(|| self.known_digits(value)).flatten().unwrap_or(i64::MAX);
        let round = |count: i64| Digits::significant(value, self.base, count.min(known) as usize);
        let lead = |digits: &Digits| digits.exponent.rem_euclid(step);
        let (digits, places) = match self.digits.map(i64::from) {
            Some(places) => {
                // The count depends on the exponent, which a carry raises at the finest rounding
                // only if it does so at every coarser one.
                let finest = round(places + step);
                match lead(&finest) + 1 {
                    whole if whole == step => (finest, places),
                    whole => (round(places + whole), places),
                }
            }
            None => {
                let count = self.significant_digits() as i64;
                let digits = round(count);
                let places = count - 1 - lead(&digits);
                (digits, places)
            }
        };
        self.positional(out, &digits, lead(&digits), places.min(known - 1 - lead(&digits)));
        self.exponent(out, digits.exponent - lead(&digits));
    }

    /// Writes the digits with the first at the given power, and at least so many places.
    fn positional(self, out: &mut String, digits: &Digits, first: i64, places: i64) {
        match digits.text.is_empty() {
            true => self.unsigned().start(out),
            false => self.start(out),
        }
        let whole_length = (first + 1).max(0);
        let split = digits.text.len().min(whole_length as usize);
        let (whole, fraction) = digits.text.split_at(split);
        out.push_str(whole);
        push_zeros(out, whole_length.max(1) - whole.len() as i64);
        if places > 0 || !fraction.is_empty() {
            let gap = (-first - 1).max(0);
            out.push('.');
            push_zeros(out, gap);
            out.push_str(fraction);
            push_zeros(out, places - gap - fraction.len() as i64);
        }
    }

    fn exponent(self, out: &mut String, exponent: i64) {
        // In other bases `e` may be a digit.
        let _ = match self.base {
            10 => write!(out, "e{exponent}"),
            base => write!(out, "*{base}^{exponent}"),
        };
    }
}
