//! Numbers as the bit patterns of IEEE 754.

use malachite::Rational;

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::ieee::FloatFormat;
use crate::engine::number::Real;
use crate::engine::value::Value;
use crate::engine::vm::Run::Binary;
use crate::engine::vm::{Topic, word};
use crate::engine::words::broadcast::pairs;

pub static TOPIC: Topic = Topic {
    name: "floats",
    summary: "The bit patterns of IEEE 754 floating point. The width is 16 for a half, 32 for a single and 64 for a double.",
    words: &[
        word(
            "FLOATBITS",
            "x width -- n",
            "the bit pattern of the nearest IEEE 754 float",
            &["0.1 32 FLOATBITS HEX ⇒ 0x3DCCCCCD", "-2 16 FLOATBITS HEX ⇒ 0xC000"],
            Binary(|cx, x, width| pairs(cx, x, width, &|x, width| to_bits(cx, x, width))),
        )
        .terms("ieee 754, floating point bits")
        .related("FROMFLOATBITS"),
        word(
            "FROMFLOATBITS",
            "n width -- x",
            "the IEEE 754 float that has a bit pattern",
            &["0x3FC00000 32 FROMFLOATBITS ⇒ 1.5"],
            Binary(|cx, bits, width| pairs(cx, bits, width, &from_bits)),
        ),
    ],
};

fn to_bits(cx: &Context, x: &Value, width: &Value) -> Result<Value> {
    let bits = FloatFormat::of_width(width.whole()?)?.encode(x.real()?, cx)?;
    Ok(Real::from_rational(Rational::from(bits)).into())
}

fn from_bits(pattern: &Value, width: &Value) -> Result<Value> {
    let format = FloatFormat::of_width(width.whole()?)?;
    let width = format.width();
    let bits = Some(pattern.real()?).filter(|real| real.is_integer() && real.log2() <= 64.0);
    let bits = bits.and_then(|real| u64::try_from(&real.to_integer()?).ok());
    match bits.filter(|bits| u64::BITS - bits.leading_zeros() <= width) {
        Some(bits) => Ok(Value::double(format.decode(bits))),
        None => Err(pattern.type_error(&format!("a whole number from 0 to 2^{width} - 1"))),
    }
}
