//! Turning magnitudes into strings of digits, in any base and correctly rounded.

use std::fmt::Write;

use malachite::base::num::arithmetic::traits::{DivMod, ModPowerOf2, Parity, Pow};
use malachite::base::num::conversion::traits::ToStringBase;
use malachite::base::rounding_modes::RoundingMode;
use malachite::float::float::conversion::string::get_str::get_str;
use malachite::{Float, Natural, Rational};

use super::base::parallel;
use super::base::size;
use super::real::Real;
use super::real::Repr::{BigFloat, Double};

/// The bases that have a prefix.
pub const PREFIXES: [(u8, &str); 5] = [(2, "0b"), (3, "0t"), (4, "0q"), (8, "0o"), (16, "0x")];

/// From this many bits on, a second thread saves more than it costs.
const PARALLEL_BITS: f64 = 100_000.0;

/// All the digits of an integer.
pub fn natural_text(value: &Natural, base: u8) -> String {
    let bits = size::bits(value);
    if bits < PARALLEL_BITS || base.is_power_of_two() {
        return value.to_string_base_upper(base);
    }
    let low_length = (bits / f64::from(base).log2() / 2.0) as u64;
    // The base's factors of two are shifted out, which shortens the division.
    let twos = base.trailing_zeros();
    let shift = low_length * u64::from(twos);
    let (high, middle) = (value >> shift).div_mod(Natural::from(base >> twos).pow(low_length));
    let low = (middle << shift) | value.mod_power_of_2(shift);
    let (mut text, low) =
        parallel::join(|| high.to_string_base_upper(base), || low.to_string_base_upper(base));
    push_zeros(&mut text, low_length as i64 - low.len() as i64);
    text + &low
}

pub fn push_zeros(out: &mut String, count: i64) {
    out.extend((0..count).map(|_| '0'));
}

/// Where a value halfway between two roundings goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Tie {
    Even,
    Away,
}

/// A rounded magnitude.
#[derive(PartialEq)]
pub struct Digits {
    /// The digits without trailing zeros. Zero has none.
    pub text: String,
    /// The power of the base that the first digit counts.
    pub exponent: i64,
    /// Whether they stand for an exact number that has more.
    pub is_rounded: bool,
}

impl Digits {
    pub const ZERO: Self = Self { text: String::new(), exponent: 0, is_rounded: false };

    fn new(mut text: String, exponent: i64) -> Self {
        text.truncate(text.trim_end_matches('0').len());
        match text.is_empty() {
            true => Self::ZERO,
            false => Self { text, exponent, is_rounded: false },
        }
    }

    pub fn rounded(self) -> Self {
        self.rounded_if(true)
    }

    fn rounded_if(self, is_rounded: bool) -> Self {
        Self { is_rounded, ..self }
    }

    /// A machine integer that counts units of `10^-places`.
    fn of_short_units(units: u64, places: i64) -> Self {
        let text = units.to_string();
        let exponent = text.len() as i64 - 1 - places;
        Self::new(text, exponent)
    }

    /// An integer that counts units of `base^-places`.
    pub fn of_units(units: &Natural, base: u8, places: i64) -> Self {
        let text = natural_text(units, base);
        let exponent = text.len() as i64 - 1 - places;
        Self::new(text, exponent)
    }

    /// A double in decimal: so many digits, or the fewest that name it.
    pub fn of_double(value: f64, count: Option<usize>) -> Self {
        let mut text = String::with_capacity(32);
        let _ = match count {
            Some(count) => write!(text, "{:.*e}", count - 1, value.abs()),
            None => write!(text, "{:e}", value.abs()),
        };
        let mark = text.find('e').unwrap_or(0);
        let exponent = text[mark + 1..].parse().unwrap_or(0);
        text.truncate(mark);
        if mark > 1 {
            text.remove(1);
        }
        Self::new(text, exponent)
    }

    /// A positive or negative float to so many digits; a count of 0 gives enough to name it.
    pub fn of_float(value: &Float, base: u8, count: usize, rounding: RoundingMode) -> Self {
        let Some((bytes, point, _)) = get_str(value, -i64::from(base), count, rounding) else {
            return Self::ZERO;
        };
        let digits = bytes.iter().filter(|byte| byte.is_ascii_alphanumeric());
        Self::new(digits.map(|&byte| char::from(byte)).collect(), point - 1)
    }

    /// A rational or a finite float to so many significant digits, with ties to even. A float
    /// gives no more digits than it holds.
    pub fn significant(value: &Real, base: u8, count: usize) -> Self {
        let count = count.max(1);
        match value {
            _ if value.is_zero() => Self::ZERO,
            Real(Double(double)) if base == 10 => {
                Self::of_double(*double, Some(count).filter(|&count| count <= 16))
            }
            Real(Double(double)) => {
                let count = count.min(held(value, base));
                Self::of_float(&Float::from(*double), base, count, RoundingMode::Nearest)
            }
            Real(BigFloat(float)) => {
                let count = count.min(held(value, base));
                Self::of_float(float, base, count, RoundingMode::Nearest)
            }
            _ => match value.as_rational() {
                Ok(fraction) => Self::of_fraction(&fraction, base, count),
                Err(_) => Self::ZERO,
            },
        }
    }

    /// A fraction other than zero to so many significant digits.
    pub fn of_fraction(value: &Rational, base: u8, count: usize) -> Self {
        if let Some(short) = (base == 10).then(|| Self::of_short_fraction(value, count)).flatten() {
            return short;
        }
        let log2 = size::log2(value.numerator_ref()) - size::log2(value.denominator_ref());
        // Near a power of the base the estimate errs upwards, which leaves a digit too few.
        let mut exponent = (log2 / f64::from(base).log2() + 1e-6).floor() as i64;
        loop {
            let places = count as i64 - 1 - exponent;
            let scaled = Scaled::new(value, base, places);
            let min = || Natural::from(base).pow(count as u64 - 1);
            let margin = size::log2(&scaled.units) - (count - 1) as f64 * f64::from(base).log2();
            if margin > 1e-3 || scaled.units >= min() {
                return scaled.digits(Tie::Even, base, places);
            }
            exponent -= 1;
        }
    }

    /// The same in decimal, where machine words are enough.
    fn of_short_fraction(value: &Rational, count: usize) -> Option<Self> {
        let (above, below) = value.numerator_and_denominator_ref();
        let (above, below) = (u64::try_from(above).ok()?, u64::try_from(below).ok()?);
        let min = 10u64.checked_pow(count.checked_sub(1)?.try_into().ok()?)?;
        // With this many places there are `count` digits, or one too few.
        let fewest = (count as u32 - 1 + below.ilog10()).checked_sub(above.checked_ilog10()?)?;
        (fewest..=fewest + 1).find_map(|places| {
            let scaled = u128::from(above).checked_mul(10u128.checked_pow(places)?)?;
            let units =
                u64::try_from(scaled / u128::from(below)).ok().filter(|&units| units >= min)?;
            let remainder = scaled - u128::from(units) * u128::from(below);
            let up = 2 * remainder + u128::from(units % 2) > u128::from(below);
            let digits = Self::of_short_units(units.checked_add(up.into())?, places.into());
            Some(digits.rounded_if(remainder != 0))
        })
    }

    /// A fraction to so many places after the point, with ties away from zero.
    pub fn fixed(value: &Rational, base: u8, places: i64) -> Self {
        Scaled::new(value, base, places).digits(Tie::Away, base, places)
    }
}

/// How many digits of a number mean something.
pub fn held(value: &Real, base: u8) -> usize {
    let bits = match value {
        Real(Double(_)) if base == 10 => return 17,
        _ => value.held_bits(),
    };
    bits.map_or(usize::MAX, |bits| ((bits as f64 / f64::from(base).log2()) as usize).max(1))
}

/// A magnitude times a power of the base, as a mixed number.
struct Scaled {
    units: Natural,
    remainder: Natural,
    divisor: Natural,
}

impl Scaled {
    fn new(value: &Rational, base: u8, places: i64) -> Self {
        let power = Natural::from(base).pow(places.unsigned_abs());
        let (above, below) = value.numerator_and_denominator_ref();
        let (dividend, divisor) = match places < 0 {
            true => (above.clone(), below * power),
            false => (above * power, below.clone()),
        };
        let (units, remainder) = dividend.div_mod(&divisor);
        Self { units, remainder, divisor }
    }

    fn digits(self, tie: Tie, base: u8, places: i64) -> Digits {
        let is_rounded = self.remainder != 0u32;
        let half = (self.remainder << 1u32).cmp(&self.divisor);
        let up = half.is_gt() || (half.is_eq() && (tie == Tie::Away || self.units.odd()));
        Digits::of_units(&(self.units + Natural::from(up)), base, places).rounded_if(is_rounded)
    }
}
