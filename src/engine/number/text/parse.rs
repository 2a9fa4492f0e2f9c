//! Numeric literals.

use std::f64::consts::LOG2_10;
use std::sync::Arc;

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::conversion::traits::FromStringBase;
use malachite::{Float, Natural, Rational};

use super::exact_literal;
use crate::engine::error::{Error, Result};
use crate::engine::limits;
use crate::engine::number::base::precision::{self, DOUBLE_BITS};
use crate::engine::number::base::size;
use crate::engine::number::digits::PREFIXES;
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::{BigFloat, Double};
use crate::engine::number::tower::Number;

/// The most significant digits that it takes to name a double.
const DOUBLE_DIGITS: usize = 17;

/// Reads a literal. `None` means that the text is no number; an error, that it is a bad one.
#[inline]
pub fn parse(text: &str) -> Result<Option<Number>> {
    match parse_short(text.as_bytes()) {
        Some(real) => Ok(Some(Number::Real(real))),
        None => long(text),
    }
}

/// Up to 18 digits, with perhaps a minus sign and a point.
#[inline(always)]
pub fn parse_short(text: &[u8]) -> Option<Real> {
    let (negative, text) = match text {
        [b'-', rest @ ..] => (true, rest),
        _ => (false, text),
    };
    if text.len() > 18 || matches!(text, [] | [b'.']) {
        return None;
    }
    let (mut units, mut scale) = (0, None);
    for (index, &byte) in text.iter().enumerate() {
        match byte {
            b'0'..=b'9' => units = units * 10 + i64::from(byte - b'0'),
            b'.' if scale.is_none() => scale = Some((text.len() - index - 1) as u8),
            _ => return None,
        }
    }
    Real::decimal(if negative { -units } else { units }, scale.unwrap_or(0))
}

fn long(text: &str) -> Result<Option<Number>> {
    if !text.starts_with(|first: char| first.is_ascii_digit() || "+-.~".contains(first)) {
        return Ok(None);
    }
    if let Some(value) = not_finite(text) {
        return Ok(Some(Real(Double(value)).into()));
    }
    // The whole text is recognised before anything is computed or refused.
    let mut terms = [None, None, None, None];
    let mut scanner = Scanner { rest: text };
    while !scanner.rest.is_empty() {
        let first = scanner.rest.len() == text.len();
        match scanner.term(first) {
            Some((index, term)) if terms[index].is_none() => terms[index] = Some(term),
            _ => return Ok(None),
        }
    }
    let part = |index: usize| terms[index].as_ref().map_or(Ok(Real::ZERO), LiteralPart::value);
    Number::build(4, part).map(Some)
}

fn not_finite(text: &str) -> Option<f64> {
    match text {
        "~inf" => Some(f64::INFINITY),
        "~-inf" => Some(f64::NEG_INFINITY),
        "~NaN" => Some(f64::NAN.copysign(1.0)),
        "~-NaN" => Some(f64::NAN.copysign(-1.0)),
        _ => None,
    }
}

/// One part of a literal. Its runs of digits still hold their underscores.
#[derive(Default)]
struct LiteralPart<'a> {
    negative: bool,
    approximate: bool,
    base: u8,
    whole: &'a str,
    fraction: &'a str,
    exponent: i64,
    denominator: Option<&'a str>,
    storage: Option<Storage>,
    /// The steps of an exact real, which has no digits.
    formula: Option<&'a str>,
}

/// The suffix by which a saved approximate number names its representation.
#[derive(Clone, Copy)]
enum Storage {
    /// `d`: a double, even where it has lost bits to underflow.
    Double,
    /// `p200`: a big float of so many bits.
    Bits(i64),
}

struct Scanner<'a> {
    rest: &'a str,
}

impl<'a> Scanner<'a> {
    fn take(&mut self, any_of: &str) -> Option<char> {
        let first = self.rest.chars().next().filter(|&c| any_of.contains(c))?;
        self.rest = &self.rest[1..];
        Some(first)
    }

    /// Takes a sign, and says whether it is a minus.
    fn sign(&mut self) -> Option<bool> {
        self.take("+-").map(|sign| sign == '-')
    }

    /// Takes digits, and the underscores between them.
    fn run(&mut self, is_digit: impl Fn(u8) -> bool) -> &'a str {
        let bytes = self.rest.as_bytes();
        let digit_at = |index: usize| bytes.get(index).is_some_and(|&byte| is_digit(byte));
        let mut end = 0;
        while digit_at(end) || (end > 0 && bytes.get(end) == Some(&b'_') && digit_at(end + 1)) {
            end += 1;
        }
        let (run, rest) = self.rest.split_at(end);
        self.rest = rest;
        run
    }

    fn decimal_run(&mut self) -> Option<&'a str> {
        Some(self.run(|byte| byte.is_ascii_digit())).filter(|run| !run.is_empty())
    }

    /// A count, which stops growing far past every limit.
    fn count(&mut self) -> Option<i64> {
        let digits = self.decimal_run()?.bytes().filter(u8::is_ascii_digit);
        Some(digits.fold(0, |count, digit| (count * 10 + i64::from(digit - b'0')).min(1 << 50)))
    }

    /// A term, and the index of its unit.
    fn term(&mut self, first: bool) -> Option<(usize, LiteralPart<'a>)> {
        let mut sign = self.sign();
        if sign.is_none() && !first {
            return None;
        }
        let approximate = self.take("~").is_some();
        if sign.is_none() {
            sign = self.sign();
        }
        let mut term = LiteralPart {
            negative: sign == Some(true),
            approximate,
            base: 10,
            ..LiteralPart::default()
        };
        if !first && self.rest.starts_with(['i', 'j', 'k']) {
            term.whole = "1";
        } else if let Some(rest) =
            self.rest.strip_prefix(exact_literal::PREFIX).filter(|_| !approximate)
        {
            let (formula, rest) = rest.split_once(')')?;
            (term.formula, self.rest) = (Some(formula), rest);
        } else if !self.prefixed(&mut term) {
            self.decimal(&mut term)?;
        }
        let unit = self.take("ijk").map_or(0, |unit| unit as usize - 'h' as usize);
        Some((unit, term))
    }

    fn prefixed(&mut self, term: &mut LiteralPart<'a>) -> bool {
        let start = self.rest.get(..2).unwrap_or_default();
        let mut prefixes = PREFIXES.iter();
        let Some(&(base, _)) = prefixes.find(|(_, prefix)| prefix.eq_ignore_ascii_case(start))
        else {
            return false;
        };
        // Wrong digits are taken too, so that the error can name them.
        let is_digit = |byte: u8| byte.is_ascii_digit() || (base == 16 && byte.is_ascii_hexdigit());
        self.rest = &self.rest[2..];
        self.take("_");
        term.base = base;
        term.whole = self.run(is_digit);
        if self.take(".").is_some() {
            term.fraction = self.run(is_digit);
        } else if let Some(rest) = self.rest.strip_prefix('/').and_then(|r| r.strip_prefix(start)) {
            // As the `frac` format prints it, with the prefix on both terms.
            self.rest = rest;
            term.denominator = Some(self.run(is_digit));
        }
        true
    }

    fn decimal(&mut self, term: &mut LiteralPart<'a>) -> Option<()> {
        term.whole = self.decimal_run().unwrap_or_default();
        if !term.whole.is_empty() && self.take("/").is_some() {
            term.denominator = Some(self.decimal_run()?);
            return Some(());
        }
        if self.take(".").is_some() {
            term.fraction = self.decimal_run().unwrap_or_default();
        }
        if term.whole.is_empty() && term.fraction.is_empty() {
            return None;
        }
        if self.take("eE").is_some() {
            let negative = self.sign() == Some(true);
            term.exponent = if negative { -1 } else { 1 } * self.count()?;
        }
        if term.approximate {
            term.storage = match self.take("dp") {
                Some('d') => Some(Storage::Double),
                Some(_) => Some(Storage::Bits(self.count()?)),
                None => None,
            };
        }
        Some(())
    }
}

impl LiteralPart<'_> {
    fn value(&self) -> Result<Real> {
        if let Some(formula) = self.formula {
            return exact_literal::read(formula)
                .map(|real| if self.negative { real.neg() } else { real });
        }
        let mut digits = [self.whole, self.fraction].concat();
        digits.retain(|digit| digit != '_');
        if digits.is_empty() {
            let message = format!("a number in base {} needs digits after its prefix", self.base);
            return Err(Error::syntax(message));
        }
        let places = self.fraction.bytes().filter(|&byte| byte != b'_').count();
        let (digits, exponent) = (digits.trim_start_matches('0'), self.exponent - places as i64);
        let magnitude = match self.approximate {
            true if self.base == 10 && self.denominator.is_none() => {
                approximate(digits, exponent, self.storage)?
            }
            true => self.exact(digits, exponent)?.rounded_to(DOUBLE_BITS)?,
            false => self.exact(digits, exponent)?,
        };
        Ok(if self.negative { magnitude.neg() } else { magnitude })
    }

    fn exact(&self, digits: &str, exponent: i64) -> Result<Real> {
        if let Some(denominator) = self.denominator {
            let denominator = natural(&denominator.replace('_', ""), self.base)?;
            if denominator == 0u32 {
                return Err(Error::syntax("division by zero in a fraction"));
            }
            let value = Rational::from_naturals(natural(digits, self.base)?, denominator);
            return Ok(Real::from_rational(value));
        }
        let significant = digits.trim_end_matches('0');
        if significant.is_empty() {
            return Ok(Real::ZERO);
        }
        let exponent = exponent + (digits.len() - significant.len()) as i64;
        let length = (significant.len() as i64 + exponent).max(-exponent);
        size::check_bits((length as f64 - 0.5) * f64::from(self.base).log2())?;
        let units = natural(significant, self.base)?;
        let power = Natural::from(self.base).pow(exponent.unsigned_abs());
        Ok(Real::from_rational(match exponent < 0 {
            true => Rational::from_naturals(units, power),
            false => (units * power).into(),
        }))
    }
}

fn natural(digits: &str, base: u8) -> Result<Natural> {
    size::check_bits((digits.len() as f64 - 0.5) * f64::from(base).log2())?;
    if let Some(wrong) = digits.chars().find(|digit| !digit.is_digit(base.into())) {
        return Err(Error::syntax(format!("{wrong} is not a digit in base {base}")));
    }
    Ok(Natural::from_string_base(base, digits).unwrap_or_default())
}

/// The approximate number nearest to `digits` times a power of ten.
fn approximate(digits: &str, exponent: i64, storage: Option<Storage>) -> Result<Real> {
    if digits.is_empty() {
        return Ok(Real(Double(0.0)));
    }
    precision::check_range((exponent + digits.len() as i64 - 1) as f64 * LOG2_10)?;
    let text = format!("{digits}e{exponent}");
    let double = text.parse().unwrap_or(f64::NAN);
    let bits = match storage {
        Some(Storage::Double) if double.is_finite() && double != 0.0 => {
            return Ok(Real(Double(double)));
        }
        Some(Storage::Bits(0)) => return Err(Error::syntax("a number needs at least one bit")),
        Some(Storage::Bits(bits)) => bits as u64,
        _ if digits.len() > DOUBLE_DIGITS => {
            limits::PRECISION.check(digits.len())?;
            precision::bits_for(digits.len() as u32)
        }
        _ if double.is_normal() => return Ok(Real(Double(double))),
        _ => DOUBLE_BITS,
    };
    if bits > 2 * precision::bits_for(limits::PRECISION.max as u32) {
        return Err(limits::PRECISION.exceeded());
    }
    let value = Float::from_sci_string_prec(&text, bits).filter(|(value, _)| value.is_normal());
    Ok(Real(BigFloat(Arc::new(value.ok_or_else(precision::out_of_range)?.0))))
}
