//! Setting numbers: their digits, grouped and rounded to fit, or their exact forms.

use std::f64::consts::LOG10_2;

use super::{MAX_DIGITS, Typesetter};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::Expr;
use crate::engine::layout::sign::{Binding, Sign};
use crate::engine::layout::tree::{Layout, Numeral};
use crate::engine::number::{Abbreviated, Number, QuickHost, Real};
use crate::engine::settings::{ComplexForm, DecimalMark, Format, Settings};

/// Digits of a fraction after so many significant ones are faint.
const STRONG_DIGITS: usize = 6;
/// The powers of ten that are written without an exponent, as the printer has them.
const PLAIN_EXPONENTS: std::ops::Range<i64> = -7..15;
/// On the screen, a fraction with a larger numerator or denominator says less than its digits do,
/// unless it is in a matrix.
const FRACTION_LIMITS: [u32; 2] = [1000, 100];
/// Nor is one of more characters, even in a document.
const MAX_FRACTION_WIDTH: usize = 60;

impl Typesetter<'_> {
    pub(super) fn point(self) -> char {
        if self.cx.settings.decimal == DecimalMark::Comma { ',' } else { '.' }
    }

    /// Whether the user has left it to walc where the digits end.
    pub(super) fn is_automatic(self) -> bool {
        let Settings { format, digits, base, .. } = self.cx.settings;
        base == 10 && digits.is_none() && (format == Format::Auto || format.shows_fractions())
    }

    pub(super) fn number(self, number: &Number) -> Result<Layout> {
        if self.width.is_none() {
            number.prepare(&self.cx)?;
        }
        Ok(match number {
            Number::Real(real) => self.real(real),
            Number::Complex(_) if self.cx.settings.complex == ComplexForm::Polar => {
                self.polar(number)
            }
            _ => self.rectangular(number),
        })
    }

    fn rectangular(self, number: &Number) -> Layout {
        let each = Self { width: self.width.map(|width| width.max(24)), ..self };
        let mut row = Vec::new();
        for (part, axis) in number.parts().into_iter().zip(["", "i", "j", "k"]) {
            if part.is_zero() {
                continue;
            }
            row.extend(match (row.is_empty(), part.is_negative()) {
                (true, false) => None,
                (true, true) => Some(Sign::NEGATIVE.into()),
                (false, false) => Some(Sign::PLUS.into()),
                (false, true) => Some(Sign::MINUS.into()),
            });
            let axis = (!axis.is_empty()).then(|| Layout::Symbol(axis.into()));
            row.push(match axis {
                None if part.is_negative() => each.real(&part.abs()).at_least(Binding::Product),
                None => each.real(part),
                Some(axis) if part.abs().as_int() == Some(1) => axis,
                Some(axis) => match each.real(&part.abs()) {
                    size @ Layout::Number(_) if self.cx.settings.ascii => {
                        size.infix(Sign::AXIS, axis)
                    }
                    size => size.times(axis),
                },
            });
        }
        Layout::row(row)
    }

    fn polar(self, number: &Number) -> Layout {
        let digits = self.digits.filter(|_| self.is_automatic()).or(self.cx.settings.digits);
        let text = self.parts(number, Settings { digits, ..self.cx.settings }).to_string();
        let (text, degrees) = text.strip_suffix('°').map_or((&*text, false), |rest| (rest, true));
        let polar = Layout::joined(text.split('∠').map(|part| self.read(part)), Sign::ANGLE);
        Layout::row([polar].into_iter().chain(degrees.then(|| Sign::DEGREES.into())).collect())
    }

    fn real(self, real: &Real) -> Layout {
        if let Some(form) = self.form(real) {
            return form;
        }
        let (number, settings) = (&Number::from(real.clone()), self.cx.settings);
        if let Some(numeral) = self.round_integer(real) {
            return Layout::Number(numeral);
        }
        let parts = self.parts(number, settings);
        let numeral = self.numeral(&parts).filter(|_| settings.base == 10);
        let numeral = match (numeral, self.places, self.digits) {
            (numeral, ..) if !self.is_automatic() => numeral,
            (Some(numeral @ Numeral { exponent: None, .. }), Some(places), _) => {
                self.amount(number, numeral, places as usize)
            }
            (Some(numeral), _, Some(digits)) if numeral.significant() > digits as usize => {
                let whole = numeral.whole.bytes().filter(u8::is_ascii_digit).count() as u32;
                match numeral.fraction.is_empty() {
                    true => Some(numeral),
                    false => self.rounded(number, digits.max(whole + 1)),
                }
            }
            (None, _, digits)
                if parts.is_cut && !real.is_integer() && !parts.digits.contains('/') =>
            {
                let room = self.width.unwrap_or(MAX_DIGITS).saturating_sub(3).max(2) as u32;
                self.rounded(number, digits.unwrap_or(room))
            }
            (numeral, ..) => numeral,
        };
        numeral.map_or_else(|| self.other_digits(&parts), Layout::Number)
    }

    /// A large integer that is mostly zeros, which no one could count, with a power of ten.
    fn round_integer(self, real: &Real) -> Option<Numeral> {
        /// From 10¹⁵, and short enough to round within a frame.
        const BITS: std::ops::Range<f64> = 49.8..10_000.0;
        const DIGITS: u32 = 10;
        let is_wanted = self.is_for_screen && self.is_automatic() && self.places.is_none();
        (is_wanted && real.is_rational() && real.is_integer() && BITS.contains(&real.log2()))
            .then(|| self.rounded(&real.clone().into(), DIGITS))?
            .filter(|numeral| !numeral.has_more)
    }

    /// The exact form of a number whose digits go on, if forms are wanted and it has a short one.
    fn form(self, real: &Real) -> Option<Layout> {
        let (used, settings) = (self.forms?, &self.cx.settings);
        if !(self.is_automatic() || settings.format == Format::Exact)
            || self.places.is_some()
            || real.is_short()
            || !real.is_exact()
        {
            return None;
        }
        // A frame must not wait, so a long formula has a form only after `Number::prepare`.
        let quick = &Context { host: &QuickHost::default(), ..self.cx };
        let simple = real.simplified(quick).ok()?;
        let layout = if simple.is_rational() {
            let digits = simple.short_fraction(settings, MAX_FRACTION_WIDTH)?;
            let (above, below) = simple.to_rational()?.into_numerator_and_denominator();
            let is_telling = self.grids || above < FRACTION_LIMITS[0] && below < FRACTION_LIMITS[1];
            let goes_on = self.parts(&simple.into_owned().into(), *settings).is_rounded;
            let (above, below) = digits.split_once('/').filter(|_| is_telling && goes_on)?;
            self.fraction(above, below)
        } else {
            self.tidy(&Expr::closed_form(&simple, quick).ok()??.tidied()).ok()?
        };
        used.set(true);
        Some(layout)
    }

    fn fraction(self, above: &str, below: &str) -> Layout {
        let bare = Self { groups: false, ..self };
        let fraction = bare.read(above.trim_start_matches('-')).over(bare.read(below));
        if above.starts_with('-') { fraction.prefixed(Sign::NEGATIVE) } else { fraction }
    }

    fn parts(self, number: &Number, settings: Settings) -> Abbreviated {
        let settings = Settings { group: settings.group && settings.base != 10, ..settings };
        number.abbreviated_parts(&settings.in_digits(), self.width.unwrap_or(MAX_DIGITS))
    }

    /// What is no plain numeral: a fraction, another base, or the ends of a long number.
    fn other_digits(self, parts: &Abbreviated) -> Layout {
        if let Some((above, below)) = parts.digits.split_once('/').filter(|_| !parts.is_cut) {
            return self.fraction(above, below);
        }
        let digits =
            Layout::Digits(format!("{}{}", parts.digits.replace('…', "⋯"), parts.exponent));
        match parts.count {
            Some(count) => Layout::Row(vec![digits, Layout::Remark(format!(" ({count} digits)"))]),
            None => digits,
        }
    }

    /// To so many significant digits.
    fn rounded(self, number: &Number, digits: u32) -> Option<Numeral> {
        let settings =
            Settings { format: Format::Scientific, digits: Some(digits - 1), ..self.cx.settings };
        let parts = Self { width: Some(digits as usize + 40), ..self }.parts(number, settings);
        let exponent: i64 = parts.exponent.strip_prefix('e')?.parse().ok()?;
        let all: String = parts.digits.chars().filter(char::is_ascii_digit).collect();
        let is_plain = PLAIN_EXPONENTS.start <= exponent && exponent < all.len() as i64;
        let (zeros, point) = match is_plain {
            true => ((-exponent).max(0) as usize, exponent.max(0) as usize + 1),
            false => (0, 1),
        };
        let all = "0".repeat(zeros) + &all;
        let (whole, fraction) = all.split_at(point);
        let fraction = if parts.is_rounded { fraction } else { fraction.trim_end_matches('0') };
        Some(Numeral {
            has_more: parts.is_rounded,
            exponent: (!is_plain).then_some(exponent),
            ..self.digits_of(parts.digits.starts_with('-'), whole, fraction)
        })
    }

    /// With at least so many places, and rounded to them if its digits go on.
    fn amount(self, number: &Number, mut numeral: Numeral, places: usize) -> Option<Numeral> {
        if numeral.has_more || numeral.fraction.len() > places {
            // Less than one must not lose all its digits.
            let zeros = (-number.size() * LOG10_2).floor();
            let digits = if zeros >= 0.0 { zeros as usize + 3 } else { 0 };
            let digits = Some(digits.max(places) as u32);
            let settings = Settings { format: Format::Fixed, digits, ..self.cx.settings };
            numeral = self.numeral(&self.parts(number, settings))?;
        }
        numeral.fraction = format!("{:0<places$}", numeral.fraction);
        numeral.strong = numeral.strong.max(places);
        Some(numeral)
    }

    fn numeral(self, parts: &Abbreviated) -> Option<Numeral> {
        let numeral = self.parse(&format!("{}{}", parts.digits, parts.exponent))?;
        // In the other formats the user has chosen where the digits end.
        let format = self.cx.settings.format;
        let is_open = format == Format::Auto || format.shows_fractions();
        Some(Numeral { has_more: parts.is_rounded && is_open, ..numeral })
    }

    /// A real number, given as the printer writes it.
    pub(super) fn read(self, text: &str) -> Layout {
        let numeral = self.parse(text).filter(|_| self.cx.settings.base == 10);
        numeral.map_or_else(|| Layout::Digits(text.replace('…', "⋯")), Layout::Number)
    }

    fn parse(self, text: &str) -> Option<Numeral> {
        let (digits, exponent) = match text.split_once('e') {
            Some((digits, exponent)) => (digits, Some(exponent.parse().ok()?)),
            None => (text, None),
        };
        let unsigned = digits.strip_prefix('-').unwrap_or(digits);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let is_decimal = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
        (is_decimal && !whole.is_empty())
            .then(|| Numeral { exponent, ..self.digits_of(unsigned != digits, whole, fraction) })
    }

    fn digits_of(self, is_negative: bool, whole: &str, fraction: &str) -> Numeral {
        let strong = match whole {
            "0" => fraction.len() - fraction.trim_start_matches('0').len() + STRONG_DIGITS,
            _ => STRONG_DIGITS.saturating_sub(whole.len()),
        };
        let mark = match (self.cx.settings.group, self.point()) {
            (true, _) => Some('_'),
            (_, '.') => self.groups.then_some(','),
            _ => self.groups.then_some('.'),
        };
        let mut grouped = String::new();
        for (index, digit) in whole.char_indices() {
            grouped.extend(mark.filter(|_| index > 0 && (whole.len() - index).is_multiple_of(3)));
            grouped.push(digit);
        }
        let (whole, point, fraction) = (grouped, self.point(), fraction.to_owned());
        Numeral { is_negative, whole, point, fraction, strong, has_more: false, exponent: None }
    }
}

impl Numeral {
    fn significant(&self) -> usize {
        let digits = self.whole.bytes().chain(self.fraction.bytes()).filter(u8::is_ascii_digit);
        digits.skip_while(|digit| *digit == b'0').count()
    }
}
