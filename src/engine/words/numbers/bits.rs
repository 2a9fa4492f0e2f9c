//! The bits of integers, and digits in other bases.

use std::f64::consts::LOG10_2;

use malachite::base::num::arithmetic::traits::ModPowerOf2;
use malachite::base::num::conversion::traits::{FromStringBase, WrappingFrom};
use malachite::base::num::logic::traits::{CountOnes, SignificantBits};
use malachite::{Integer, Natural};

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::working_digits;
use crate::engine::limits;
use crate::engine::number::{Number, Real, unbounded};
use crate::engine::settings::{Dialect, Format, Settings};
use crate::engine::syntax::Signature;
use crate::engine::value::Value;
use crate::engine::vm::Run::{Binary, Unary};
use crate::engine::vm::{Primitive, Topic, word};
use crate::engine::words::broadcast::{each, pairs};

pub static TOPIC: Topic = Topic {
    name: "bits",
    summary: "Integers are unbounded, in two's complement. The word is 64 bits wide, until `:set word` changes it. Each spreads over lists.",
    words: &[
        word(
            "BNOT",
            "x -- y",
            "bitwise not: flip every bit",
            &["0 BNOT ⇒ -1"],
            Unary(|cx, x| each(cx, x, &|x| Ok(Real::from(!integer(cx, x)?).into()))),
        )
        .terms("bitwise not, one's complement, invert bits"),
        word(
            "<< SHL",
            "x n -- y",
            "shift left by n bits; right if n is negative",
            &["1 70 << ⇒ 1180591620717411303424"],
            Binary(|cx, x, n| pairs(cx, x, n, &|x, n| shift(cx, x, n.whole()?))),
        )
        .terms("shift left")
        .elsewhere("HP SL")
        .related(">>")
        .primitive(Primitive::OnIntegers(|x, n| {
            x.checked_mul((0..63).contains(&n).then(|| 1 << n)?)
        })),
        word(
            ">> SHR",
            "x n -- y",
            "shift right by n bits, rounding down; left if n is negative",
            &["20 2 >> ⇒ 5", "-5 1 >> ⇒ -3"],
            Binary(|cx, x, n| pairs(cx, x, n, &|x, n| shift(cx, x, n.whole()?.saturating_neg()))),
        )
        .terms("shift right")
        .elsewhere("HP SR")
        .related("<<")
        .primitive(Primitive::OnIntegers(|x, n| x.checked_shr(n.try_into().ok()?))),
        word(
            "POPCOUNT",
            "x -- n",
            "the number of one bits; a negative number's are counted within the word",
            &["0b1011 POPCOUNT ⇒ 3", "-1 POPCOUNT ⇒ 64"],
            Unary(|cx, x| each(cx, x, &|x| count_ones(cx, x))),
        )
        .terms("count bits, hamming weight"),
        word(
            "BITLEN",
            "x -- n",
            "the number of binary digits, without the sign",
            &["255 BITLEN ⇒ 8"],
            Unary(|cx, x| {
                each(cx, x, &|x| Ok((integer(cx, x)?.significant_bits() as usize).into()))
            }),
        ),
        word(
            "WRAP",
            "x -- y",
            "cut to the word's width, as an unsigned number",
            &["-1 WRAP ⇒ 18446744073709551615"],
            Unary(|cx, x| each(cx, x, &|x| wrapped(cx, x).map(unsigned))),
        )
        .terms("two's complement, unsigned, word size, overflow")
        .related("SIGNED"),
        word(
            "SIGNED",
            "x -- y",
            "cut to the word's width, as a signed number",
            &["0xFFFF_FFFF_FFFF_FFFE SIGNED ⇒ -2"],
            Unary(|cx, x| each(cx, x, &|x| signed(cx, x))),
        )
        .terms("two's complement, signed integer")
        .related("WRAP"),
        word(
            "TOSIGNED",
            "x bits -- y",
            "cut to so many bits, as a signed number; a formula may say `as i32`",
            &["0xFFFFFF85 32 TOSIGNED ⇒ -123", "(200 as i8) ⇒ -56"],
            Binary(|cx, x, bits| pairs(cx, x, bits, &|x, bits| signed(&of_width(cx, bits)?, x))),
        )
        .terms("cast, sign extend, int8, int16, int32, int64")
        .related("SIGNED TOUNSIGNED"),
        word(
            "TOUNSIGNED",
            "x bits -- y",
            "cut to so many bits, as an unsigned number; a formula may say `as u16`",
            &["-1 16 TOUNSIGNED ⇒ 65535", "(300 as u8) ⇒ 44"],
            Binary(|cx, x, bits| {
                pairs(cx, x, bits, &|x, bits| wrapped(&of_width(cx, bits)?, x).map(unsigned))
            }),
        )
        .terms("cast, truncate bits, uint8, uint16, uint32, uint64")
        .related("WRAP TOSIGNED"),
        word(
            "ROL",
            "x n -- y",
            "rotate the word left by n bits",
            &["1 65 ROL ⇒ 2"],
            Binary(|cx, x, n| pairs(cx, x, n, &|x, n| rotate(cx, x, integer(cx, n)?))),
        )
        .terms("rotate bits left")
        .elsewhere("HP RL")
        .related("ROR"),
        word(
            "ROR",
            "x n -- y",
            "rotate the word right by n bits",
            &["1 1 ROR ⇒ 9223372036854775808"],
            Binary(|cx, x, n| pairs(cx, x, n, &|x, n| rotate(cx, x, -integer(cx, n)?))),
        )
        .terms("rotate bits right")
        .elsewhere("HP RR")
        .related("ROL"),
        word(
            "TOBASE",
            "x base -- s",
            "a real number's digits in a base from 2 to 36, as a string",
            &["255 16 TOBASE ⇒ \"FF\"", "-2.5 2 TOBASE ⇒ \"-10.1\""],
            Binary(|cx, x, b| pairs(cx, x, b, &|x, b| to_base(cx, x.real()?, base(b)?))),
        )
        .terms("radix, base conversion")
        .elsewhere("spreadsheets BASE")
        .related("FROMBASE"),
        word(
            "TOHEX",
            "x -- s",
            "a real number in hexadecimal, as a string",
            &["255 TOHEX ⇒ \"0xFF\""],
            Unary(|cx, x| with_prefix(cx, x, 16)),
        )
        .signature(&Signature::called("hex", Some(1)))
        .terms("hexadecimal")
        .elsewhere("spreadsheets DEC2HEX")
        .related("HEX"),
        word(
            "TOOCT",
            "x -- s",
            "a real number in octal, as a string",
            &["64 TOOCT ⇒ \"0o100\""],
            Unary(|cx, x| with_prefix(cx, x, 8)),
        )
        .signature(&Signature::called("oct", Some(1))),
        word(
            "TOBIN",
            "x -- s",
            "a real number in binary, as a string",
            &["-5 TOBIN ⇒ \"-0b101\""],
            Unary(|cx, x| with_prefix(cx, x, 2)),
        )
        .signature(&Signature::called("bin", Some(1)))
        .terms("binary")
        .elsewhere("spreadsheets DEC2BIN")
        .related("BIN"),
        word(
            "FROMBASE",
            "s base -- x",
            "the number that a string of digits spells in a base from 2 to 36",
            &["\"ff\" 16 FROMBASE ⇒ 255", "\"-10.1\" 2 FROMBASE ⇒ -2.5"],
            Binary(|cx, s, b| pairs(cx, s, b, &|s, b| from_base(cx, s, base(b)?))),
        ),
    ],
};

/// An integer whose every bit is known.
pub fn integer(cx: &Context, value: &Value) -> Result<Integer> {
    let real = value.real().ok().filter(|real| real.is_integer());
    let real = real.ok_or_else(|| value.type_error("a whole number"))?;
    if !real.is_exact() && real.log2() * LOG10_2 > f64::from(working_digits(cx)) {
        return Err(
            value.type_error("a whole number whose last digits are known (EXACT makes one)")
        );
    }
    real.to_integer().ok_or_else(|| limits::DIGITS.exceeded())
}

fn shift(cx: &Context, value: &Value, left: i64) -> Result<Value> {
    if let Some(short) = value.as_int()
        && left < 64
    {
        let shifted = match left {
            0.. => i128::from(short) << left,
            _ => i128::from(short >> left.unsigned_abs().min(63)),
        };
        if let Ok(shifted) = i64::try_from(shifted) {
            return Ok(shifted.into());
        }
    }
    let integer = integer(cx, value)?;
    if integer == 0u32 {
        return Ok(Value::ZERO);
    }
    let length = integer.significant_bits() as i64;
    let bits = length.saturating_add(left).max(0);
    limits::DIGITS.check_estimate((bits - 1) as f64 * LOG10_2)?;
    cx.host.reserve(bits as usize / 8)?;
    Ok(Real::from(integer << left.max(-length)).into())
}

fn count_ones(cx: &Context, value: &Value) -> Result<Value> {
    let (integer, width) = (integer(cx, value)?, cx.settings.word);
    let ones = match integer >= 0u32 {
        true => integer.unsigned_abs_ref().count_ones(),
        false if (!integer).significant_bits() < u64::from(width) => {
            wrapped(cx, value)?.count_ones().into()
        }
        false => {
            return Err(value.type_error(&format!("a negative number to fit in {width} bits")));
        }
    };
    Ok((ones as usize).into())
}

/// The same context with a word of so many bits.
fn of_width<'a>(cx: &Context<'a>, bits: &Value) -> Result<Context<'a>> {
    match bits.whole() {
        Ok(word @ 1..=128) => {
            Ok(Context { settings: Settings { word: word as u8, ..cx.settings }, ..*cx })
        }
        _ => Err(bits.type_error("a number of bits from 1 to 128")),
    }
}

/// How many of a `u128`'s bits lie above the word.
fn spare_bits(cx: &Context) -> u32 {
    u128::BITS - u32::from(cx.settings.word)
}

fn wrapped(cx: &Context, value: &Value) -> Result<u128> {
    Ok(u128::wrapping_from(&integer(cx, value)?) & (u128::MAX >> spare_bits(cx)))
}

fn unsigned(bits: u128) -> Value {
    Real::from(Integer::from(bits)).into()
}

fn signed(cx: &Context, value: &Value) -> Result<Value> {
    let at_top = (wrapped(cx, value)? << spare_bits(cx)).cast_signed();
    Ok(Real::from(Integer::from(at_top >> spare_bits(cx))).into())
}

fn rotate(cx: &Context, value: &Value, left: Integer) -> Result<Value> {
    let (bits, width) = (wrapped(cx, value)?, u32::from(cx.settings.word));
    let left = u32::wrapping_from(&left.mod_power_of_2(width.ilog2().into()));
    let rotated = bits << left | bits.unbounded_shr(width - left);
    Ok(unsigned(rotated & (u128::MAX >> spare_bits(cx))))
}

fn base(value: &Value) -> Result<u8> {
    match value.whole() {
        Ok(base @ 2..=36) => Ok(base as u8),
        _ => Err(value.type_error("a base from 2 to 36")),
    }
}

/// The settings by which digits are written in a base, whatever the user's format.
fn plain<'a>(cx: &Context<'a>, base: u8) -> Context<'a> {
    let (format, dialect) = (Format::Auto, Dialect::Walc);
    Context { settings: Settings { base, digits: None, format, dialect, ..cx.settings }, ..*cx }
}

/// What printing puts before the digits in this base, such as `0x`.
fn prefix(cx: &Context, base: u8) -> String {
    let mut zero = String::new();
    _ = Real::ZERO.write(&mut zero, &plain(cx, base));
    zero.pop();
    zero
}

fn written_in(cx: &Context, real: &Real, base: u8) -> Result<String> {
    real.check_finite()?;
    let mut text = String::new();
    real.write(&mut text, &plain(cx, base))?;
    Ok(text)
}

fn with_prefix(cx: &Context, numbers: &Value, base: u8) -> Result<Value> {
    each(cx, numbers, &|x| Value::text(written_in(cx, x.real()?, base)?))
}

fn to_base(cx: &Context, real: &Real, base: u8) -> Result<Value> {
    Value::text(written_in(cx, real, base)?.replacen(&prefix(cx, base), "", 1))
}

/// Reads what `to_base` writes, and also a prefix, underscores and small letters.
fn from_base(cx: &Context, value: &Value, base: u8) -> Result<Value> {
    let text = value.as_text()?.trim().to_ascii_lowercase().replace('_', "");
    let wrong = || value.type_error(&format!("digits in base {base}"));
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(&text);
    let unsigned = unsigned.strip_prefix(&prefix(cx, base)).unwrap_or(unsigned);
    let mark = if base == 10 { "e".to_owned() } else { format!("*{base}^") };
    let (mantissa, exponent) = unsigned.split_once(&mark).unwrap_or((unsigned, "0"));
    let exponent: i64 = exponent.parse().map_err(|_| wrong())?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    limits::DIGITS.check_estimate((mantissa.len() as f64 - 1.0) * f64::from(base).log10())?;
    let digits = [whole, fraction].concat();
    if let Some(other) = digits.chars().find(|digit| !digit.is_digit(base.into())) {
        let (other, within) = (other.escape_debug(), value.describe());
        return Err(Error::failed(format!("`{other}` in {within} is not a digit in base {base}")));
    }
    let units = Natural::from_string_base(base, &digits).ok_or_else(wrong)?;
    let units = Real::from(Integer::from_sign_and_abs(!text.starts_with('-'), units));
    // As with a literal, the result is exact however long its denominator.
    let exact = unbounded(cx);
    let places = exponent.saturating_sub(fraction.len() as i64);
    let scale = Number::from(i64::from(base)).pow(&places.into(), &exact)?;
    Ok(scale.mul(&units.into(), &exact)?.into())
}
