//! Ratios as decibels, and back.

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::{GUARD_DIGITS, finer, settle};
use crate::engine::number::{Number, elementary};
use crate::engine::units::{self, Quantity};
use crate::engine::value::Value;
use crate::engine::vm::Run::Unary;
use crate::engine::vm::{Topic, word};
use crate::engine::words::broadcast::{each, numeric};

/// The decibels in a tenfold ratio of each kind.
const POWER: i64 = 10;
const AMPLITUDE: i64 = 20;

pub static TOPIC: Topic = Topic {
    name: "decibels",
    summary: "A level in decibels is a plain number. A ratio of powers and a ratio of amplitudes, such as voltages, have separate words.",
    words: &[
        word(
            "TODB",
            "ratio -- dB",
            "a ratio of powers in decibels: 10 log10(ratio)",
            &["100 TODB ⇒ 20", "2_W 1_W / TODB ⇒ 3.01029995663981"],
            Unary(|cx, ratio| numeric(cx, ratio, |ratio, cx| level(ratio, POWER, cx))),
        )
        .terms("decibels, gain")
        .related("FROMDB"),
        word(
            "FROMDB",
            "dB -- ratio",
            "the ratio of powers for a level in decibels",
            &["-30 FROMDB ⇒ 0.001"],
            Unary(|cx, level| numeric(cx, level, |level, cx| ratio(level, POWER, cx))),
        ),
        word(
            "TODBAMP",
            "ratio -- dB",
            "a ratio of amplitudes in decibels: 20 log10(|ratio|)",
            &["100 TODBAMP ⇒ 40", "6+8i TODBAMP ⇒ 20"],
            Unary(|cx, gain| {
                numeric(cx, gain, |gain, cx| level(&gain.abs(cx)?.into(), AMPLITUDE, cx))
            }),
        ),
        word(
            "FROMDBAMP",
            "dB -- ratio",
            "the ratio of amplitudes for a level in decibels",
            &["-20 FROMDBAMP ⇒ 0.1"],
            Unary(|cx, level| numeric(cx, level, |level, cx| ratio(level, AMPLITUDE, cx))),
        ),
        word(
            "TODBM",
            "power -- dBm",
            "a power in decibels above one milliwatt",
            &["1_W TODBM ⇒ 30"],
            Unary(|cx, power| {
                each(cx, power, &|power| {
                    let milliwatts = power.quantity()?.number_in(&units::built_in("mW"), cx)?;
                    level(&milliwatts, POWER, cx).map(Value::from)
                })
            }),
        ),
        word(
            "FROMDBM",
            "dBm -- power",
            "the power that is so many decibels above one milliwatt",
            &["20 FROMDBM ⇒ 100_mW"],
            Unary(|cx, level| {
                numeric(cx, level, |level, cx| {
                    Quantity::new(ratio(level, POWER, cx)?, units::built_in("mW"), cx)
                })
            }),
        ),
    ],
};

fn level(ratio: &Number, per_decade: i64, cx: &Context) -> Result<Number> {
    let value = Value::from(ratio.clone());
    if value.real()?.is_negative() || ratio.is_zero() {
        return Err(Error::wants("a ratio above zero", value.describe()));
    }
    let fine = &finer(cx, GUARD_DIGITS);
    settle(&elementary::log(ratio, &10.into(), fine)?.mul(&per_decade.into(), fine)?, cx)
}

fn ratio(level: &Number, per_decade: i64, cx: &Context) -> Result<Number> {
    level.real()?;
    Number::from(10).pow(&level.div(&per_decade.into(), &finer(cx, GUARD_DIGITS))?, cx)
}
