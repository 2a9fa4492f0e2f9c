//! Writing a number as the literal that reads back identical.

use std::fmt::Write;

use malachite::base::rounding_modes::RoundingMode::Nearest;

use super::exact_literal;
use super::layout::Style;
use super::print::write_short;
use crate::engine::number::digits::Digits;
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::{
    Applied, BigFloat, BigInt, Decimal, Double, Int, Lazy, Ratio,
};
use crate::engine::number::tower::{Number, UNITS};
use crate::engine::settings::Settings;

impl Number {
    /// Writes text that `parse` reads back with the same value, kind and precision.
    pub fn write_literal(&self, out: &mut String) {
        if let Self::Real(real) = self {
            return real.write_literal(out);
        }
        let start = out.len();
        for (part, unit) in self.parts().into_iter().zip(UNITS) {
            if matches!(part, Real(Int(0))) {
                continue;
            }
            let mark = out.len();
            part.write_literal(out);
            if mark > start && out[mark..].starts_with("~-") {
                out.replace_range(mark..mark + 2, "-~");
            } else if mark > start && (part.is_exact_real() || !part.is_negative()) {
                out.insert(mark, '+');
            }
            out.push_str(unit);
        }
    }
}

impl Real {
    pub fn write_literal(&self, out: &mut String) {
        let settings = Settings::default();
        let style = Style::new(self, &settings);
        if !self.is_exact() {
            out.push('~');
        }
        match self {
            Self(Int(units)) => write_short(out, *units, 0),
            Self(Decimal(units, scale)) => write_short(out, *units, *scale),
            Self(BigInt(value)) => _ = style.integer(out, value.unsigned_abs_ref()),
            Self(Applied(..) | Lazy(..)) => exact_literal::write(self, out),
            Self(Ratio(value)) => match style.in_full(value) {
                Some(digits) => _ = style.auto(out, &digits, usize::MAX),
                None => _ = style.fraction(out, value),
            },
            Self(Double(value)) if value.is_nan() => {
                out.push_str(if value.is_sign_negative() { "-NaN" } else { "NaN" });
            }
            Self(Double(value)) if *value == 0.0 || value.is_infinite() => {
                let _ = write!(out, "{value}");
            }
            Self(Double(value)) => {
                style.auto(out, &Digits::of_double(*value, None), 16);
                if value.is_subnormal() {
                    out.push('d');
                }
            }
            Self(BigFloat(value)) => {
                style.auto(out, &Digits::of_float(value, 10, 0, Nearest), 16);
                let _ = write!(out, "p{}", value.get_prec().unwrap_or(1));
            }
        }
    }
}
