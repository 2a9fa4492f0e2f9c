//! Printing numbers by the settings.

use std::fmt::Write;

use super::layout::{MIN_PLAIN_EXPONENT, Style, Written};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::base::precision::within_step;
use crate::engine::number::base::size;
use crate::engine::number::elementary;
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::{BigInt, Double, Int};
use crate::engine::number::tower::{Number, UNITS};
use crate::engine::settings::{Angle, ComplexForm, Format, Settings};

impl Number {
    /// An exact real's digits are computed here, so this can take time and fail.
    #[inline]
    pub fn write(&self, out: &mut String, cx: &Context) -> Result<()> {
        match self {
            Self::Real(real) => real.write(out, cx),
            _ => self.write_parts(out, cx, |out, part| part.write_digits(out, cx).map(drop)),
        }
    }

    /// Writes a number that is not real, given the way to write one real.
    pub(super) fn write_parts(
        &self,
        out: &mut String,
        cx: &Context,
        mut write: impl FnMut(&mut String, &Real) -> Result<()>,
    ) -> Result<()> {
        if let Some((size, angle)) = self.polar(cx) {
            write(out, &size)?;
            out.push('∠');
            write(out, &angle)?;
            out.push_str(if cx.settings.angle == Angle::Degrees { "°" } else { "" });
            return Ok(());
        }
        let start = out.len();
        for (part, unit) in self.parts().into_iter().zip(UNITS) {
            if part.is_zero() {
                continue;
            }
            let mark = out.len();
            write(out, part)?;
            // A negative part that rounds to zero is written without its sign.
            if mark > start && !out[mark..].starts_with('-') {
                out.insert(mark, '+');
            }
            out.push_str(unit);
        }
        Ok(())
    }

    /// The size and the angle, if the settings want a complex number shown by them.
    fn polar(&self, cx: &Context) -> Option<(Real, Real)> {
        if cx.settings.complex != ComplexForm::Polar || !matches!(self, Self::Complex(_)) {
            return None;
        }
        let cx = &within_step(cx);
        Some((self.abs(cx).ok()?, elementary::arg(self, cx).ok()?))
    }
}

impl Real {
    #[inline]
    pub fn write(&self, out: &mut String, cx: &Context) -> Result<()> {
        match self.short() {
            Some((units, scale))
                if cx.settings.format == Format::Auto && cx.settings.base == 10 =>
            {
                write_short(out, units, scale);
                Ok(())
            }
            _ => self.write_digits(out, cx).map(drop),
        }
    }

    pub(super) fn write_digits(&self, out: &mut String, cx: &Context) -> Result<Written> {
        let (value, settings) = (&*self.simplified(cx)?, &cx.settings);
        let style = Style::new(value, settings);
        match (&value.0, settings.format) {
            (Double(double), _) if !double.is_finite() || prints_as_rust(settings) => {
                _ = write!(out, "{double}");
                Ok(Written::whole(out))
            }
            _ if value.is_exact_real() && prints_as_rust(settings) => {
                value.approximate(cx)?.write_digits(out, cx)
            }
            (_, Format::Fixed) => style.fixed(out, value, cx),
            (_, Format::Scientific) => style.exponential(out, value, 1, cx),
            (_, Format::Engineering) => style.exponential(out, value, 3, cx),
            (Int(integer), _) => Ok(style.integer(out, &integer.unsigned_abs().into())),
            (BigInt(integer), _) => {
                let digits = integer.unsigned_abs_ref();
                size::check_working_space(size::bits(digits), size::DIGITS_SPACE)?;
                Ok(style.integer(out, digits))
            }
            _ if !value.is_rational() => style.auto_rounded(out, value, cx),
            (_, Format::Fraction | Format::Exact) => {
                Ok(style.fraction(out, &*value.as_rational()?))
            }
            (_, Format::Auto) => Ok(style.auto_fraction(out, &*value.as_rational()?)),
        }
    }
}

fn prints_as_rust(settings: &Settings) -> bool {
    settings.dialect.describe().only_doubles
        && settings.format == Format::Auto
        && settings.base == 10
}

/// Writes `units / 10^scale` as `auto` does, with no allocation.
pub fn write_short(out: &mut String, units: i64, scale: u8) {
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
