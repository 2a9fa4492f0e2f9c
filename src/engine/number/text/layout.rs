//! Laying out the digits of one real, in each format.

use std::fmt::Write;

use malachite::base::num::arithmetic::traits::{DivisibleBy, Pow};
use malachite::{Natural, Rational};

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::base::size;
use crate::engine::number::digits::{self, Digits, PREFIXES, natural_text, push_zeros};
use crate::engine::number::exact;
use crate::engine::number::real::Real;
use crate::engine::settings::Settings;

/// A decimal that ends within this many significant digits is printed in full.
pub const FULL_DIGITS: u32 = 40;
/// Below this power of ten, `auto` turns scientific.
pub const MIN_PLAIN_EXPONENT: i64 = -7;

/// What a writer says of the text that it has added.
#[derive(Clone, Copy)]
pub struct Written {
    /// Where the digits end, and any exponent starts.
    pub digits_end: usize,
    /// Whether the number is exact, and has more digits than were written.
    pub is_rounded: bool,
}

impl Written {
    /// For text that is the whole number, and has no exponent.
    pub fn whole(out: &str) -> Self {
        Self { digits_end: out.len(), is_rounded: false }
    }
}

/// How one real is laid out.
#[derive(Clone, Copy)]
pub struct Style {
    negative: bool,
    base: u8,
    precision: u32,
    digits: Option<u32>,
}

impl Style {
    pub fn new(value: &Real, settings: &Settings) -> Self {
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

    pub fn significant_digits(self) -> usize {
        let digits = self.digits.map(|digits| digits as usize);
        digits.unwrap_or(self.in_base(self.precision)).max(1)
    }

    /// Writes the sign and the base's prefix.
    pub fn start(self, out: &mut String) {
        if self.negative {
            out.push('-');
        }
        let prefix = PREFIXES.iter().find(|(base, _)| *base == self.base);
        out.push_str(prefix.map_or("", |(_, prefix)| prefix));
    }

    fn unsigned(self) -> Self {
        Self { negative: false, ..self }
    }

    pub fn integer(self, out: &mut String, magnitude: &Natural) -> Written {
        self.start(out);
        out.push_str(&natural_text(magnitude, self.base));
        Written::whole(out)
    }

    pub fn fraction(self, out: &mut String, value: &Rational) -> Written {
        self.integer(out, value.numerator_ref());
        out.push('/');
        self.unsigned().integer(out, value.denominator_ref())
    }

    /// All the digits of a fraction that ends soon enough in this base.
    pub fn in_full(self, value: &Rational) -> Option<Digits> {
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
        Some(Digits::of_fraction(value, self.base, self.in_base(FULL_DIGITS)))
            .filter(|digits| !digits.is_rounded)
    }

    pub fn auto_fraction(self, out: &mut String, value: &Rational) -> Written {
        let count = self.significant_digits();
        match self.in_full(value) {
            Some(digits) => self.auto(out, &digits, usize::MAX),
            None => self.auto(out, &Digits::of_fraction(value, self.base, count), count),
        }
    }

    /// An exact real or an approximate number, to the significant digits.
    pub fn auto_rounded(self, out: &mut String, value: &Real, cx: &Context) -> Result<Written> {
        let count = self.significant_digits().min(digits::held(value, self.base));
        Ok(self.auto(out, &self.significant(value, count, cx)?, count))
    }

    fn significant(self, value: &Real, count: usize, cx: &Context) -> Result<Digits> {
        match value.is_exact_real() {
            true => exact::digits::significant(value, self.base, count.max(1), cx),
            false => Ok(Digits::significant(value, self.base, count)),
        }
    }

    /// Lays out digits that were rounded to `count`, scientific only where it must be.
    pub fn auto(self, out: &mut String, digits: &Digits, count: usize) -> Written {
        let min = -(self.in_base(-MIN_PLAIN_EXPONENT as u32) as i64);
        let hides_digits = usize::try_from(digits.exponent).is_ok_and(|whole| whole >= count);
        if digits.exponent < min || hides_digits {
            let written = self.positional(out, digits, 0, 0);
            self.exponent(out, digits.exponent);
            written
        } else {
            self.positional(out, digits, digits.exponent, 0)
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

    pub fn fixed(self, out: &mut String, value: &Real, cx: &Context) -> Result<Written> {
        let held = digits::held(value, self.base).min(i32::MAX as usize) as i64;
        let magnitude = (value.log2() / f64::from(self.base).log2()).floor().max(-1e12) as i64;
        let mut places = self.digits.map_or(self.significant_digits() as i64, i64::from);
        if !value.is_rational() {
            // An exact real has any number of digits, of which only those asked for are wanted.
            let is_long = match (value.is_exact(), self.digits) {
                (true, None) => magnitude > places,
                (true, Some(_)) => {
                    magnitude >= i64::from(FULL_DIGITS).max(self.in_base(self.precision) as i64)
                }
                (false, _) => magnitude >= held.max(FULL_DIGITS.into()),
            };
            if is_long {
                return self.exponential(out, value, 1, cx);
            }
            if self.digits.is_none() {
                places = (places - 1 - magnitude).clamp(0, places);
            }
        }
        let digits = if magnitude < -places - 2 {
            Digits { is_rounded: value.is_exact() && !value.is_zero(), ..Digits::ZERO }
        } else if value.is_exact_real() {
            exact::digits::fixed(value, self.base, places, cx)?
        } else if magnitude + places >= held {
            if let Some(known) = self.known_digits(value) {
                let digits = Digits::significant(value, self.base, known as usize);
                return match known - 1 - digits.exponent {
                    ..0 => self.exponential(out, value, 1, cx),
                    max => Ok(self.positional(out, &digits, digits.exponent, places.min(max))),
                };
            }
            Digits::significant(value, self.base, held as usize)
        } else {
            let value = value.as_rational();
            value.map_or(Digits::ZERO, |value| Digits::fixed(&value, self.base, places))
        };
        let written = self.positional(out, &digits, digits.exponent, places);
        Ok(Written { is_rounded: written.is_rounded && value.is_exact(), ..written })
    }

    /// Writes with an exponent that is a multiple of `step`.
    pub fn exponential(
        self,
        out: &mut String,
        value: &Real,
        step: i64,
        cx: &Context,
    ) -> Result<Written> {
        // Finding the known digits writes them all, so it is done only where they could run out.
        let max = self.significant_digits() + step as usize;
        let may_run_out = max >= digits::held(value, self.base);
        let known = may_run_out.then(|| self.known_digits(value)).flatten().unwrap_or(i64::MAX);
        let round = |count: i64| self.significant(value, count.min(known) as usize, cx);
        let lead = |digits: &Digits| digits.exponent.rem_euclid(step);
        let (digits, places) = match self.digits.map(i64::from) {
            Some(places) => {
                // The count depends on the exponent, which a carry raises at the finest rounding
                // only if it does so at every coarser one.
                let finest = round(places + step)?;
                match lead(&finest) + 1 {
                    whole if whole == step => (finest, places),
                    whole => (round(places + whole)?, places),
                }
            }
            None => {
                let count = self.significant_digits() as i64;
                let digits = round(count)?;
                let places = if step == 1 { count - 1 } else { 0 };
                (digits, places)
            }
        };
        let written =
            self.positional(out, &digits, lead(&digits), places.min(known - 1 - lead(&digits)));
        self.exponent(out, digits.exponent - lead(&digits));
        Ok(written)
    }

    /// Writes the digits with the first at the given power, and at least so many places.
    fn positional(self, out: &mut String, digits: &Digits, first: i64, places: i64) -> Written {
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
        Written { digits_end: out.len(), is_rounded: digits.is_rounded }
    }

    fn exponent(self, out: &mut String, exponent: i64) {
        // In other bases `e` may be a digit.
        let _ = match self.base {
            10 => write!(out, "e{exponent}"),
            base => write!(out, "*{base}^{exponent}"),
        };
    }
}
