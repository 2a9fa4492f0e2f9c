//! Printing for the screen: grouped, shortened to a width, and quick whatever the size.

use std::sync::Arc;

use malachite::base::num::arithmetic::traits::{ModPow, Pow};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode::{Down, Up};
use malachite::{Float, Natural};

use super::digits::{self, Digits, natural_text};
use super::print::{FULL_DIGITS, Style};
use crate::engine::number::real::Real;
use crate::engine::number::real::Repr::{BigFloat, BigInt, Ratio};
use crate::engine::number::size;
use crate::engine::number::tower::Number;
use crate::engine::settings::{Format, Settings};

/// A number of up to this many bits or digits is cheap to print in full.
const CHEAP: usize = 4000;
/// The digits shown at each end of a shortened number.
const END: usize = 6;

impl Number {
    /// The usual text or, if that is longer than `width`, its ends and its count of digits.
    pub fn abbreviated(&self, settings: &Settings, width: usize) -> String {
        if let Self::Real(real) = self {
            return real.abbreviated(settings, width);
        }
        // Polar form computes its parts, which must not take long.
        let max = (width as u32).clamp(FULL_DIGITS, CHEAP as u32);
        let capped = Settings { precision: settings.precision.min(max), ..*settings };
        let within = |width| {
            let mut text = String::new();
            self.write_parts(&mut text, &capped, |out, part| {
                // A count of places in each part would leave no room for its leading digits.
                let text = part.abbreviated(settings, width);
                match text.find("… (").filter(|_| !part.is_integer()) {
                    Some(cut) => {
                        let wider =
                            part.abbreviated(settings, width + text[cut..].len() - "…".len());
                        out.push_str(wider.split(" (").next().unwrap_or_default());
                    }
                    None => out.push_str(&text),
                }
            });
            text
        };
        let text = within(width);
        match text.chars().count() <= width {
            true => text,
            false => within((width / self.dimension()).saturating_sub(1)),
        }
    }
}

impl Real {
    pub fn abbreviated(&self, settings: &Settings, width: usize) -> String {
        let style = Style::new(self, settings);
        let cheap = CHEAP.max(width.saturating_mul(6)) as f64;
        let mut text = String::new();
        match (self, settings.format) {
            (Self(BigInt(value)), Format::Auto | Format::Fraction | Format::Fixed)
                if self.log2() > cheap =>
            {
                style.start(&mut text);
                return text + &integer_ends(value.unsigned_abs_ref(), settings.base, width);
            }
            (Self(Ratio(value)), Format::Fraction) => {
                let (above, below) = value.numerator_and_denominator_ref();
                if size::bits(above) + size::bits(below) > cheap {
                    let half = |part: &Natural| {
                        Self::from(malachite::Integer::from(part)).abbreviated(settings, width / 2)
                    };
                    let sign = if self.is_negative() { "-" } else { "" };
                    return format!("{sign}{}/{}", half(above), half(below));
                }
            }
            _ => {}
        }
        let wanted = style.significant_digits();
        let too_many = wanted as f64 > cheap / 4.0;
        let shown = Settings {
            digits: too_many.then_some(cheap as u32 / 4).or(settings.digits),
            ..*settings
        };
        self.stand_in(2 * cheap as u64).write(&mut text, &shown);
        let grouped = settings.group.then(|| group(&text, settings.base));
        match grouped {
            Some(grouped) if grouped.len() <= width => grouped,
            _ if text.len() <= width => text,
            _ => {
                let count = too_many.then(|| wanted.min(digits::held(self, settings.base)));
                shorten(text, settings.base, count, width)
            }
        }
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

/// How many digits fit at each end beside the count.
fn end_length(count: usize, width: usize) -> usize {
    let fixed = "… ( digits)".chars().count() + count.to_string().len();
    (width.saturating_sub(fixed) / 2).clamp(2, END)
}

/// The ends and length of a long integer, without converting its middle.
fn integer_ends(value: &Natural, base: u8, width: usize) -> String {
    let unit = Natural::from(base).pow(u64::from(u64::MAX.ilog(base.into())));
    let low = value % &unit;
    let head = leading_digits(value, base, &low, &unit);
    let count = head.exponent as usize + 1;
    let end = end_length(count, width);
    let tail = format!("{:0>END$}", natural_text(&low, base));
    let tail = &tail[tail.len() - end..];
    format!("{:0<end$.end$}…{tail} ({count} digits)", head.text)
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

/// Splits a printed real into its sign and prefix, its digits, and its exponent.
fn anatomy(text: &str, base: u8) -> (&str, &str, &str) {
    let has_prefix = digits::PREFIXES.iter().any(|&(own, _)| own == base);
    let start = usize::from(text.starts_with('-')) + if has_prefix { 2 } else { 0 };
    let (lead, rest) = text.split_at(start.min(text.len()));
    let (body, exponent) = rest.split_at(rest.find(['e', '*']).unwrap_or(rest.len()));
    (lead, body, exponent)
}

/// Cuts the middle out of a printed real. If its true `count` of digits is given, the text is
/// only their start.
fn shorten(text: String, base: u8, count: Option<usize>, width: usize) -> String {
    let (lead, body, exponent) = anatomy(&text, base);
    let length = body.bytes().filter(u8::is_ascii_alphanumeric).count();
    let total = count.unwrap_or(length);
    let room = width.saturating_sub(lead.len() + exponent.len());
    let end = end_length(total, room);
    let tail_length = if count.is_some() { 0 } else { end };
    // The first digits of a number with a point say the most, so they get all the room.
    let head_length = match body.contains('.') {
        true => room.saturating_sub(format!(". ({total} digits)").len() + tail_length),
        false => end,
    };
    let head_length = head_length.max(end);
    if head_length + tail_length >= body.len() {
        return text;
    }
    let (head, tail) = (&body[..head_length], &body[body.len() - tail_length..]);
    let short = format!("{lead}{head}…{tail}{exponent} ({total} digits)");
    if short.chars().count() < text.len() { short } else { text }
}

/// Separates the digits before the point with underscores, which read back.
fn group(text: &str, base: u8) -> String {
    if let Some((above, below)) = text.split_once('/') {
        return format!("{}/{}", group(above, base), group(below, base));
    }
    let (lead, body, exponent) = anatomy(text, base);
    let (whole, fraction) = body.split_at(body.find('.').unwrap_or(body.len()));
    let size = if matches!(base, 2 | 4 | 16) { 4 } else { 3 };
    let mut out = lead.to_owned();
    for (index, digit) in whole.char_indices() {
        if index > 0 && (whole.len() - index) % size == 0 {
            out.push('_');
        }
        out.push(digit);
    }
    out + fraction + exponent
}
