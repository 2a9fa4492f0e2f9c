//! Words that change how later words behave.

use crate::engine::error::Result;
use crate::engine::limits;
use crate::engine::settings::Angle;
use crate::engine::vm::Run::Direct;
use crate::engine::vm::{Effects, Machine, Topic, Traits, word};

pub static TOPIC: Topic = Topic {
    name: "modes",
    summary: "These last until they are changed. `:set` reaches the other settings.",
    words: &[
        word(
            "DEG",
            "--",
            "measure angles in degrees",
            &["DEG 30 SIN ⇒ 0.5"],
            Direct(0, |m| set_angle(m, Angle::Degrees)),
        )
        .traits(Traits::OLDER_THAN_UNIT)
        .effects(Effects::SETTINGS)
        .terms("degrees, angle mode")
        .related("RAD"),
        word(
            "RAD",
            "--",
            "measure angles in radians",
            &["DEG RAD 1 ATAN ⇒ 0.785398163397448"],
            Direct(0, |m| set_angle(m, Angle::Radians)),
        )
        .traits(Traits::OLDER_THAN_UNIT)
        .effects(Effects::SETTINGS)
        .terms("radians, angle mode")
        .related("DEG"),
        word(
            "PRECISION",
            "n --",
            "compute and print approximate numbers to n digits",
            &["20 PRECISION 1 3 / ⇒ 0.33333333333333333333"],
            Direct(1, set_precision),
        )
        .traits(Traits::COMPUTES_NOTHING)
        .effects(Effects::SETTINGS)
        .terms("digits, significant figures, accuracy")
        .elsewhere("dc k")
        .related("FIX"),
        word(
            "QUEUE",
            "--",
            "toggle queue mode, in which pushes go to the bottom",
            &["1 2 QUEUE 3 ⇒ 3 1 2"],
            Direct(0, |m| toggle(&mut m.state.queue)),
        )
        .effects(Effects::SETTINGS),
        word(
            "SAFE",
            "--",
            "toggle safe mode, in which a word short of operands does nothing",
            &["SAFE 1 + ⇒ 1"],
            Direct(0, |m| toggle(&mut m.state.safe)),
        )
        .effects(Effects::SETTINGS),
        word(
            "MAXIMIZE",
            "n --",
            "bound this deque to n values, dropping any excess; 0 lifts the bound",
            &["1 2 3 2 MAXIMIZE ⇒ 1 2"],
            Direct(1, maximize),
        )
        .traits(Traits::COMPUTES_NOTHING)
        .effects(Effects::SETTINGS.union(Effects::WHOLE_DEQUE)),
    ],
};

fn toggle(mode: &mut bool) -> Result<()> {
    *mode = !*mode;
    Ok(())
}

fn set_angle(m: &mut Machine, angle: Angle) -> Result<()> {
    m.state.settings.angle = angle;
    Ok(())
}

fn set_precision(m: &mut Machine) -> Result<()> {
    let operand = m.peek(0)?;
    let digits = operand.count().ok().filter(|digits| *digits > 0);
    let digits = digits.ok_or_else(|| operand.type_error("a count of digits, 1 or more"))?;
    limits::PRECISION.check(digits)?;
    m.state.settings.precision = digits as u32;
    m.state.replace(1, [])
}

fn maximize(m: &mut Machine) -> Result<()> {
    let maximum = m.peek(0)?.count()?;
    limits::DEQUE.check(maximum)?;
    m.state.deque.discard(1);
    m.state.deque.set_maximum((maximum > 0).then_some(maximum));
    Ok(())
}
