//! Printing for the screen: grouped, shortened to a width, and quick whatever the size.

use std::fmt;
use std::sync::Arc;

use malachite::base::num::arithmetic::traits::{ModPow, Pow};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode::{Down, Up};
use malachite::{Float, Natural};

use super::layout::{FULL_DIGITS, Style, Written};
use super::quick_host::QuickHost;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::base::size;
use crate::engine::number::digits::{self, Digits, natural_text};
use crate::engine::number::exact;
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::{BigFloat, BigInt, Ratio};
use crate::engine::number::tower::Number;
use crate::engine::settings::{Format, Settings};

/// A number of up to this many bits or digits is cheap to print in full.
const CHEAP: usize = 4000;
/// The most digits of an exact real that are computed for a row.
const MAX_EXACT_DIGITS: u32 = 300;
/// The digits shown at each end of a shortened number.
const END: usize = 6;

/// A number's text for the screen, in its parts.
#[derive(Default)]
pub struct Abbreviated {
    /// The sign, the base's prefix and the digits, of which `…` may stand for the middle ones.
    pub digits: String,
    pub exponent: String,
    /// How many digits there are in all, if some were cut out.
    pub count: Option<usize>,
    /// Whether any text was cut out.
    pub is_cut: bool,
    /// Whether the number is exact, and its digits go on past those that were asked for.
    pub is_rounded: bool,
}

impl fmt::Display for Abbreviated {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", self.digits, self.exponent)?;
        self.count.map_or(Ok(()), |count| write!(formatter, " ({count} digits)"))
    }
}

impl Number {
    /// The usual text or, if that is longer than `width`, its ends and its count of digits.
    pub fn abbreviated(&self, settings: &Settings, width: usize) -> String {
        self.abbreviated_parts(settings, width).to_string()
    }

    /// The same in parts. A number that is not real has all its text in `digits`.
    pub fn abbreviated_parts(&self, settings: &Settings, width: usize) -> Abbreviated {
        // Polar form computes its parts, which must not take long.
        let max = (width as u32).clamp(FULL_DIGITS, CHEAP as u32);
        let capped = Settings { precision: settings.precision.min(max), ..*settings };
        let host = QuickHost::default();
        let cx = &Context::new(capped, &host);
        if let Self::Real(real) = self {
            return real.abbreviated_parts(settings, width);
        }
        let within = |width| {
            let mut whole = Abbreviated::default();
            _ = self.write_parts(&mut whole.digits, cx, |out, part| {
                let mut parts = part.abbreviated_parts(settings, width);
                // A count of places in each part would leave no room for its leading digits.
                if let Some(count) = parts.count.filter(|_| !part.is_integer()) {
                    let wider = part.abbreviated_parts(settings, width + count_width(count));
                    parts = Abbreviated { count: None, ..wider };
                }
                whole.is_cut |= parts.is_cut;
                whole.is_rounded |= parts.is_rounded;
                out.push_str(&parts.to_string());
                Ok(())
            });
            whole
        };
        match within(width) {
            whole if whole.digits.chars().count() <= width => whole,
            _ => within((width / self.dimension()).saturating_sub(1)),
        }
    }

    pub fn is_prepared(&self, settings: &Settings) -> bool {
        !self.has_exact_real()
            || self.prepare(&Context::new(*settings, &QuickHost::default())).is_ok()
    }

    /// Does the work on exact reals that abbreviating them declines, so that it is at hand.
    pub fn prepare(&self, cx: &Context) -> Result<()> {
        let mut cx = *cx;
        cx.settings = for_row(&cx.settings, MAX_EXACT_DIGITS);
        let mut exact_reals = self.parts().into_iter().filter(|part| part.is_exact_real());
        exact_reals.try_for_each(|part| {
            part.closed_form(&cx)?;
            part.write_digits(&mut String::new(), &cx).map(drop)
        })
    }
}

/// The same settings, asking for no more than so many digits.
fn for_row(settings: &Settings, max: u32) -> Settings {
    let is_long = Style::new(&Real::ZERO, settings).significant_digits() > max as usize;
    Settings { digits: is_long.then_some(max).or(settings.digits), ..*settings }
}

impl Real {
    /// Whether a fraction would say more than the digits that these settings give.
    pub fn prefers_fraction(&self, settings: &Settings) -> bool {
        self.is_ratio() && settings.format == Format::Auto
    }

    /// The number as a fraction, if it is no short decimal and that fits the width.
    pub fn short_fraction(&self, settings: &Settings, width: usize) -> Option<String> {
        let settings = Settings { format: Format::Fraction, ..*settings };
        let parts = self.is_ratio().then(|| self.abbreviated_parts(&settings, 2 * width))?;
        Some(parts.to_string()).filter(|text| !parts.is_cut && text.len() <= width)
    }

    pub fn abbreviated(&self, settings: &Settings, width: usize) -> String {
        self.abbreviated_parts(settings, width).to_string()
    }

    /// As an error message names it.
    pub fn spelled(&self) -> String {
        self.abbreviated(&Settings { digits: Some(10), ..Settings::default() }, 24)
    }

    pub(super) fn abbreviated_parts(&self, settings: &Settings, width: usize) -> Abbreviated {
        let style = Style::new(self, settings);
        let cheap = CHEAP.max(width.saturating_mul(6)) as f64;
        let mut lead = String::new();
        style.start(&mut lead);
        match (self, settings.format) {
            (
                Self(BigInt(value)),
                Format::Auto | Format::Fraction | Format::Exact | Format::Fixed,
            ) if self.log2() > cheap => {
                let (ends, count) = integer_ends(value.unsigned_abs_ref(), settings.base, width);
                let (digits, count) = (lead + &ends, Some(count));
                return Abbreviated { digits, count, is_cut: true, ..Abbreviated::default() };
            }
            (Self(Ratio(value)), Format::Fraction | Format::Exact) => {
                let (above, below) = value.numerator_and_denominator_ref();
                if size::bits(above) + size::bits(below) > cheap {
                    let half = |part: &Natural| {
                        Self::from(malachite::Integer::from(part)).abbreviated(settings, width / 2)
                    };
                    let sign = if self.is_negative() { "-" } else { "" };
                    let digits = format!("{sign}{}/{}", half(above), half(below));
                    return Abbreviated { digits, is_cut: true, ..Abbreviated::default() };
                }
            }
            _ => {}
        }
        let max = if self.is_exact_real() { MAX_EXACT_DIGITS } else { cheap as u32 / 4 };
        let wanted = style.significant_digits();
        let stand_in = self.stand_in(2 * cheap as u64);
        let mut parts = stand_in.quick_parts(&for_row(settings, max));
        parts.is_rounded |= self.is_exact() && !stand_in.is_exact();
        // A number that rounds to zero has lost its sign.
        let lead = lead.len() - usize::from(self.is_negative() && !parts.digits.starts_with('-'));
        let lead = lead.min(parts.digits.len());
        let fits = |digits: &str| digits.len() + parts.exponent.len() <= width;
        match settings.group.then(|| group(&parts.digits, lead, settings.base)) {
            Some(grouped) if fits(&grouped) => parts.digits = grouped,
            _ if fits(&parts.digits) => {}
            _ => {
                let count = wanted.min(digits::held(self, settings.base));
                parts.shorten(lead, (wanted > max as usize).then_some(count), width);
            }
        }
        parts
    }

    /// The text in full or, for an exact real that would take too long, the digits at hand.
    fn quick_parts(&self, settings: &Settings) -> Abbreviated {
        let host = QuickHost::default();
        let cx = &Context::new(*settings, &host);
        let mut digits = String::new();
        let written = self.write_digits(&mut digits, cx).unwrap_or_else(|_| {
            let style = Style::new(self, settings);
            digits.clear();
            match exact::digits::at_hand(self, settings.base, style.significant_digits()) {
                Ok((known, count)) => style.auto(&mut digits, &known, count),
                Err(_) => Written { digits_end: 0, is_rounded: true },
            }
        });
        let exponent = digits.split_off(written.digits_end);
        Abbreviated { digits, exponent, is_rounded: written.is_rounded, ..Abbreviated::default() }
    }

    /// A number of about so many bits that starts with the same digits.
    fn stand_in(&self, bits: u64) -> Self {
        let float = match self {
            Self(BigInt(value)) if self.log2() > bits as f64 => top(value.unsigned_abs_ref(), bits),
            Self(Ratio(value)) => {
                let (above, below) = value.numerator_and_denominator_ref();
                if above.significant_bits().max(below.significant_bits()) <= bits {
                    return self.clone();
                }
                top(above, bits).div_prec(top(below, bits), bits).0
            }
            Self(BigFloat(value)) if value.get_prec() > Some(bits) => {
                return Self(BigFloat(Arc::new(Float::from_float_prec_ref(value, bits).0)));
            }
            _ => return self.clone(),
        };
        Self(BigFloat(Arc::new(if self.is_negative() { -float } else { float })))
    }
}

/// An integer cut down to its top bits.
fn top(value: &Natural, bits: u64) -> Float {
    let dropped = value.significant_bits().saturating_sub(bits);
    Float::from_natural_prec(value >> dropped, bits).0 << dropped
}

/// The width of ` (N digits)`.
fn count_width(count: usize) -> usize {
    " ( digits)".len() + count.to_string().len()
}

/// How many digits fit at each end beside the count.
fn end_length(count: usize, width: usize) -> usize {
    (width.saturating_sub(1 + count_width(count)) / 2).clamp(2, END)
}

/// The ends and length of a long integer, without converting its middle.
fn integer_ends(value: &Natural, base: u8, width: usize) -> (String, usize) {
    let unit = Natural::from(base).pow(u64::from(u64::MAX.ilog(base.into())));
    let low = value % &unit;
    let head = leading_digits(value, base, &low, &unit);
    let count = head.exponent as usize + 1;
    let end = end_length(count, width);
    let tail = format!("{:0>END$}", natural_text(&low, base));
    let tail = &tail[tail.len() - end..];
    (format!("{:0<end$.end$}…{tail}", head.text), count)
}

/// The first digits of a long integer whose remainder by `unit`, a power of the base, is `low`.
fn leading_digits(value: &Natural, base: u8, low: &Natural, unit: &Natural) -> Digits {
    let min = top(value, 256);
    let below = Digits::of_float(&min, base, END, Down);
    let mut max = min.clone();
    max.increment();
    let above = Digits::of_float(&max, base, END, Down);
    if base.is_power_of_two() || (below.exponent, &below.text) == (above.exponent, &above.text) {
        return below;
    }
    // The integer is very near a round one. Mostly the two differ in the last digits alone, which
    // a remainder by a large prime confirms; otherwise the round one has to be computed.
    let round = Digits::of_float(&min, base, END, Up);
    let zeros = (round.exponent + 1) as u64 - round.text.len() as u64;
    let lead = Natural::from(u64::from_str_radix(&round.text, base.into()).unwrap_or(1));
    let prime = Natural::from(u64::MAX - 58);
    let power = Natural::from(base).mod_pow(Natural::from(zeros), &prime);
    let (expected, found) = ((&lead * power + low) % &prime, value % &prime);
    let reaches = found == expected
        || ((found + unit) % &prime != expected && *value >= lead * Natural::from(base).pow(zeros));
    if reaches { above } else { below }
}

impl Abbreviated {
    /// Cuts the middle out of the digits, after a `lead` of so many bytes. If their true `count`
    /// is given, they are only the first ones.
    fn shorten(&mut self, lead: usize, count: Option<usize>, width: usize) {
        let (lead, body) = self.digits.split_at(lead);
        let length = body.bytes().filter(u8::is_ascii_alphanumeric).count();
        let total = count.unwrap_or(length);
        let room = width.saturating_sub(lead.len() + self.exponent.len());
        let end = end_length(total, room);
        let tail_length = if count.is_some() { 0 } else { end };
        // The first digits of a number with a point say the most, so they get all the room.
        let head_length = match body.contains('.') {
            true => room.saturating_sub(1 + count_width(total) + tail_length),
            false => end,
        };
        let head_length = head_length.max(end);
        if head_length + tail_length + 1 + count_width(total) < body.len() {
            let (head, tail) = (&body[..head_length], &body[body.len() - tail_length..]);
            self.digits = format!("{lead}{head}…{tail}");
            (self.count, self.is_cut) = (Some(total), true);
        }
    }
}

/// Separates the digits before the point with underscores, which read back. The `lead` of so many
/// bytes is the sign and the prefix.
fn group(text: &str, lead: usize, base: u8) -> String {
    if let Some((above, below)) = text.split_once('/') {
        let prefix = lead - usize::from(above.starts_with('-'));
        return format!("{}/{}", group(above, lead, base), group(below, prefix, base));
    }
    let (lead, body) = text.split_at(lead);
    let (whole, fraction) = body.split_at(body.find('.').unwrap_or(body.len()));
    let size = if matches!(base, 2 | 4 | 16) { 4 } else { 3 };
    let mut out = lead.to_owned();
    for (index, digit) in whole.char_indices() {
        if index > 0 && (whole.len() - index) % size == 0 {
            out.push('_');
        }
        out.push(digit);
    }
    out + fraction
}
