//! Registers, variables, the accumulator, the tape, labels and the last operands.

use crate::engine::error::{Error, Result};
use crate::engine::value::{Symbol, Value, is_name};
use crate::engine::vm::Run::Direct;
use crate::engine::vm::{Effects, Machine, Primitive, Topic, Traits, word};

pub static TOPIC: Topic = Topic {
    name: "storage",
    summary: "A place is a register from 0 to 255, or a `\\name`. The tape is an endless row of deques.",
    words: &[
        word(
            "STO",
            "x place --",
            "store a value in a register or a variable",
            &["7 3 STO 3 RCL ⇒ 7", "8 \\y STO y ⇒ 8"],
            Direct(2, store),
        )
        .traits(Traits::COMPUTES_NOTHING.union(Traits::CARRIES))
        .effects(Effects::WRITES_STORAGE)
        .terms("store, memory")
        .elsewhere("dc s")
        .related("RCL")
        .primitive(Primitive::StoreRegister),
        word(
            "RCL",
            "place -- x",
            "recall a register or a variable, without running it",
            &["4 RCL ⇒ 0"],
            Direct(1, recall),
        )
        .traits(Traits::COMPUTES_NOTHING.union(Traits::CARRIES).union(Traits::ONE_RESULT))
        .effects(Effects::READS_STORAGE)
        .terms("recall, memory")
        .elsewhere("dc l")
        .related("STO")
        .primitive(Primitive::RecallRegister),
        word(
            "PURGE",
            "place --",
            "delete a variable, or set a register back to 0",
            &["2 =p \\p PURGE 5 p ⇒ 4"],
            Direct(1, purge),
        )
        .traits(Traits::COMPUTES_NOTHING)
        .effects(Effects::WRITES_STORAGE)
        .terms("delete a variable, forget, unset"),
        word(
            "TOACC",
            "x --",
            "pop into the accumulator",
            &["5 TOACC ACC ACC + ⇒ 10"],
            Direct(1, |m| m.state.deque.pop().map(|value| m.state.accumulator = value)),
        )
        .traits(Traits::COMPUTES_NOTHING.union(Traits::CARRIES))
        .effects(Effects::WRITES_STORAGE),
        word(
            "ACC",
            "-- x",
            "push the accumulator",
            &["ACC ⇒ 0"],
            Direct(0, |m| m.state.push(m.state.accumulator.clone())),
        )
        .traits(Traits::CARRIES.union(Traits::ONE_RESULT))
        .effects(Effects::READS_STORAGE),
        word(
            "LEFT",
            "--",
            "go to the next deque on the left of the tape",
            &["1 LEFT 2 RIGHT ⇒ 1"],
            Direct(0, |m| walk(m, -1)),
        )
        .effects(Effects::READS_STORAGE.union(Effects::WRITES_STORAGE)),
        word(
            "RIGHT",
            "--",
            "go to the next deque on the right of the tape",
            &["1 RIGHT 2 ⇒ 2"],
            Direct(0, |m| walk(m, 1)),
        )
        .effects(Effects::READS_STORAGE.union(Effects::WRITES_STORAGE)),
        word(
            "MOVE",
            "n --",
            "go n deques to the right, or to the left if n is negative",
            &["5 MOVE -2 MOVE CELL ⇒ 3"],
            Direct(1, jump),
        )
        .traits(Traits::COMPUTES_NOTHING)
        .effects(Effects::READS_STORAGE.union(Effects::WRITES_STORAGE)),
        word(
            "CELL",
            "-- n",
            "this deque's position on the tape",
            &["LEFT CELL ⇒ -1"],
            Direct(0, |m| m.state.push(m.state.position)),
        )
        .effects(Effects::READS_STORAGE),
        word(
            "LABEL",
            "x text -- x",
            "show a label beside the value on the screen; an empty text removes it",
            &["1200 \"rent\" LABEL 12 * ⇒ 14400"],
            Direct(2, label),
        )
        .traits(Traits::COMPUTES_NOTHING)
        .effects(Effects::NONE)
        .terms("tag, annotate, name a value")
        .elsewhere("HP →TAG"),
        word(
            "LASTX",
            "-- x",
            "the top operand of the last word that computed something",
            &["12 5 - LASTX ⇒ 7 5"],
            Direct(0, |m| push_last(m, 1)),
        )
        .effects(Effects::LAST_OPERANDS)
        .terms("last x, previous operand")
        .related("LASTARG"),
        word(
            "LASTARG",
            "-- …",
            "all the operands of the last word that computed something",
            &["12 5 - LASTARG ⇒ 7 12 5"],
            Direct(0, |m| push_last(m, usize::MAX)),
        )
        .effects(Effects::LAST_OPERANDS)
        .terms("last arguments")
        .related("LASTX"),
    ],
};

enum Location {
    Register(u16),
    Variable(Symbol),
}

fn location(value: &Value) -> Result<Location> {
    match (value, value.whole().map(u8::try_from)) {
        (Value::Name(name), _) if is_name(name.text()) => Ok(Location::Variable(*name)),
        (Value::Number(_), Ok(Ok(number))) => Ok(Location::Register(number.into())),
        _ => Err(value.type_error("a register from 0 to 255 or a \\name")),
    }
}

fn missing(name: Symbol) -> Error {
    Error::failed(format!("no variable is named `{name}`"))
}

fn store(m: &mut Machine) -> Result<()> {
    let value = m.peek(1)?.clone();
    match location(m.peek(0)?)? {
        Location::Register(number) => m.state.registers.set(number, value),
        Location::Variable(name) => m.state.variables.set(name, value),
    }
    m.state.replace(2, [])
}

fn recall(m: &mut Machine) -> Result<()> {
    let value = match location(m.peek(0)?)? {
        Location::Register(number) => m.state.registers.get(number),
        Location::Variable(name) => m.state.variables.get(name).ok_or_else(|| missing(name))?,
    };
    m.state.replace(1, [value.clone()])
}

fn purge(m: &mut Machine) -> Result<()> {
    match location(m.peek(0)?)? {
        Location::Register(number) => m.state.registers.set(number, Value::ZERO),
        Location::Variable(name) => {
            _ = m.state.variables.remove(name).ok_or_else(|| missing(name))?
        }
    }
    m.state.replace(1, [])
}

fn walk(m: &mut Machine, distance: i64) -> Result<()> {
    m.require_tape()?;
    m.state.walk(distance)
}

fn jump(m: &mut Machine) -> Result<()> {
    let distance = m.peek(0)?.whole()?;
    let operand = m.state.deque.pop()?;
    walk(m, distance).or_else(|error| m.state.deque.push(operand).and(Err(error)))
}

fn label(m: &mut Machine) -> Result<()> {
    let Value::Text(text) = m.peek(0)?.clone() else {
        return Err(m.peek(0)?.type_error("a string for the label"));
    };
    m.state.deque.discard(1);
    m.label(0, text.trim());
    Ok(())
}

fn push_last(m: &mut Machine, count: usize) -> Result<()> {
    let operands = m.state.last_operands.clone();
    if operands.is_empty() {
        return Err(Error::failed("no word has computed anything yet"));
    }
    m.state.replace(0, operands[operands.len().saturating_sub(count)..].iter().cloned())
}
