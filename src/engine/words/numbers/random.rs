//! Random numbers. They are for games and simulations, not for secrets.

use fastrand::Rng;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};

use super::bits::integer;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::number::Real;
use crate::engine::settings::DOUBLE_PRECISION;
use crate::engine::value::{List, Style, Value};
use crate::engine::vm::Run::Direct;
use crate::engine::vm::{Effects, Machine, Topic, Traits, word};
use crate::engine::words::broadcast::check_size;
use crate::engine::words::collections::sequence::{Kind, items};

pub static TOPIC: Topic = Topic {
    name: "chance",
    summary: "Each run starts from a new seed, unless SEED gives one. The numbers are not fit for passwords or keys.",
    words: &[
        word(
            "RAND RANDOM",
            "-- x",
            "a random number from 0 up to, but never, 1",
            &["RAND 1 < ⇒ true"],
            Direct(0, |m| draw(m, 0, |cx, random, _| fraction(cx, random))),
        )
        .effects(Effects::RANDOM)
        .traits(Traits::ONE_RESULT)
        .terms("random number")
        .related("RANDINT SEED"),
        word(
            "RANDINT",
            "a b -- n",
            "a random integer from a to b, both included",
            &["1 6 RANDINT 1 6 RANGE IN ⇒ true"],
            Direct(2, |m| draw(m, 2, |cx, random, ends| between(cx, random, &ends[0], &ends[1]))),
        )
        .effects(Effects::RANDOM)
        .traits(Traits::ONE_RESULT)
        .terms("random integer, dice")
        .elsewhere("spreadsheets RANDBETWEEN")
        .related("RAND"),
        word(
            "SHUFFLE",
            "xs -- xs",
            "the items in a random order",
            &["[1 2 3] SHUFFLE SORT ⇒ [1 2 3]"],
            Direct(1, |m| draw(m, 1, |cx, random, operands| shuffle(cx, random, &operands[0]))),
        )
        .effects(Effects::RANDOM),
        word(
            "SEED",
            "x --",
            "restart the generator from a number or string, so that a run can be repeated",
            &["7 SEED RAND 7 SEED RAND = ⇒ true"],
            Direct(1, seed),
        )
        .effects(Effects::RANDOM),
    ],
};

/// Runs a word that uses the generator, which moves on only if the word succeeds.
fn draw(
    m: &mut Machine,
    operands: usize,
    function: impl Fn(&Context, &mut Rng, &[Value]) -> Result<Value>,
) -> Result<()> {
    let mut random = Rng::with_seed(m.state.random);
    let (deque, cx) = m.deque_and_context();
    let result = function(&cx, &mut random, deque.top(operands)?)?;
    m.state.replace(operands, [result])?;
    m.state.random = random.get_seed();
    Ok(())
}

fn seed(m: &mut Machine) -> Result<()> {
    let value = m.peek(0)?;
    if !matches!(value, Value::Number(_) | Value::Text(_)) {
        return Err(value.type_error("a number or a string"));
    }
    let text = value.to_text(Style::Literal, &m.context())?;
    let stir = |state: u64, byte: u8| Rng::with_seed(state ^ u64::from(byte)).u64(..);
    // Zero is the mark of a state that has never been seeded.
    m.state.random = text.bytes().fold(0, stir).max(1);
    m.state.is_seeded = true;
    m.state.replace(1, [])
}

fn random_bits(random: &mut Rng, count: u64) -> Natural {
    let limbs = count.div_ceil(64);
    Natural::from_owned_limbs_asc((0..limbs).map(|_| random.u64(..)).collect())
        >> (limbs * 64 - count)
}

fn fraction(cx: &Context, random: &mut Rng) -> Result<Value> {
    if cx.settings.precision <= DOUBLE_PRECISION {
        return Ok(Value::double((random.u64(..) >> 11) as f64 / (1u64 << 53) as f64));
    }
    // Fewer bits than the working precision holds, so that nothing rounds up to 1.
    let bits = (f64::from(cx.settings.precision) * std::f64::consts::LOG2_10) as u64 + 24;
    let fraction = Rational::from(random_bits(random, bits)) >> bits;
    Ok(Real::from_rational(fraction).approximate(cx)?.into())
}

fn between(cx: &Context, random: &mut Rng, min: &Value, max: &Value) -> Result<Value> {
    let short =
        |value: &Value| value.number().map(|number| number.as_real().and_then(Real::as_int));
    if let (Some(min), Some(max)) = (short(min)?, short(max)?)
        && min <= max
    {
        return Ok(random.i64(min..=max).into());
    }
    let start = integer(cx, min)?;
    let span = Natural::try_from(integer(cx, max)? - &start).map_err(|_| {
        Error::wants(
            "the lesser end first",
            format_args!("{}, then {}", min.describe(), max.describe()),
        )
    })?;
    // Drawing again, rather than taking a remainder, favours no number.
    loop {
        let offset = random_bits(random, span.significant_bits());
        if offset <= span {
            return Ok(Real::from(start + Integer::from(offset)).into());
        }
        cx.poll()?;
    }
}

fn shuffle(cx: &Context, random: &mut Rng, sequence: &Value) -> Result<Value> {
    let items = items(cx, sequence)?;
    check_size(cx, items.len())?;
    let mut items = items.to_vec();
    random.shuffle(&mut items);
    Kind::of(sequence).ordered().build(cx, List::new(items)?)
}
