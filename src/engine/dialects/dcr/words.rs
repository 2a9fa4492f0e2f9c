//! dcr's operators and predefined names.

use std::sync::{Arc, LazyLock};

use crate::engine::dialects::common::{
    ByKey, clear, double, find, print_double, replace, select, write_as_double,
};
use crate::engine::error::{Error, Result};
use crate::engine::state::Registers;
use crate::engine::value::{DcrFunction, Pair, Symbol, Value, is_name};
use crate::engine::vm::{Machine, Word, word};
use Action::{Binary, Call, Direct, Syntax};

#[derive(Clone, Copy)]
pub enum Action {
    Binary(fn(f64, f64) -> f64),
    Direct(fn(&mut Machine) -> Result<()>),
    /// Pops its operands, and says what to apply and how many times.
    Call(fn(&mut Machine) -> Result<(Value, u64)>),
    /// The reader deals with it; it is in the table for help.
    Syntax,
}

pub static TABLES: &[&[Word<Action>]] = &[OPERATORS, SYNTAX, PREDEFINED];

#[rustfmt::skip]
static OPERATORS: &[Word<Action>] = &[
    word("+", "x y -- sum", "add", &["1 2+ ⇒ 3"], Binary(|x, y| x + y)),
    word("-", "x y -- difference", "subtract; straight before a digit, it is a sign", &["5 3- ⇒ 2", "5-3 ⇒ 5 -3"], Binary(|x, y| x - y)),
    word("*", "x y -- product", "multiply", &["6 7* ⇒ 42"], Binary(|x, y| x * y)),
    word("/", "x y -- quotient", "divide", &["1 4/ ⇒ 0.25", "1 0/p ⇒ inf"], Binary(|x, y| x / y)),
    word("%", "x y -- remainder", "the remainder, with the sign of x", &["-7 2% ⇒ -1"], Binary(|x, y| x % y)),
    word("<", "x y -- flag", "1 if x is less than y, else 0", &["1 2< ⇒ 1"], Binary(|x, y| f64::from(x < y))),
    word(">", "x y -- flag", "1 if x is greater than y, else 0", &["1 2> ⇒ 0"], Binary(|x, y| f64::from(x > y))),
    word("=", "x y -- flag", "1 if x equals y, else 0", &["2 2= ⇒ 1"], Binary(|x, y| f64::from(x == y))),
    word("?", "x y z -- choice", "y if x is not 0, else z; neither is applied", &["1 10 20? ⇒ 10", "0\\+\\-? ⇒ -"], Direct(select)),
    word("p", "x --", "pop a value and print it", &["1 2p ⇒ 2 1"], Direct(print_double)),
    word("f", "--", "print the stack, bottom first", &["1 2fc ⇒ 1 2"], Direct(print_stack)),
    word("c", "... --", "clear the stack", &["1 2c3 ⇒ 3"], Direct(clear)),
    word("S", "-- n", "the count of values on the stack", &["7 7S ⇒ 7 7 2"], Direct(|m| replace(m, 0, Value::double(m.state.deque.len() as f64)))),
    word("s", "x place --", "store a number in a register, or anything under a (name)", &["5 0s 0l ⇒ 5", "\\+(add)s 1 2(add)$ ⇒ 3"], Direct(store)),
    word("l", "place -- x", "load a register or a (name), without applying it", &["9l ⇒ 0", "{*2}(double)s (double)l ⇒ 2 *"], Direct(load)),
    word("$", "f -- ...", "apply a function, or what a (name) holds", &["1 2\\+$ ⇒ 3"], Call(apply)),
    word("r", "f n -- ...", "apply a function n times, or push a number n times", &["1{*2}10r ⇒ 1024", "7 3r ⇒ 7 7 7"], Call(repeat)),
    word("@", "f x -- g", "curry: g pushes x, then applies f", &["10\\/2@$ ⇒ 5"], Direct(|m| join(m, DcrFunction::Curried))),
    word("|", "f g -- h", "compose: h applies f, then g", &["4\\+1@\\*2@|$ ⇒ 10"], Direct(|m| join(m, DcrFunction::Composed))),
    word("q", "--", "quit", &["1p q 2p ⇒ 1"], Direct(|_| Err(Error::quit()))),
];

#[rustfmt::skip]
static SYNTAX: &[Word<Action>] = &[
    word("\\", "-- f", "push the next operator, without running it", &["\\+ ⇒ +"], Syntax),
    word("( )", "-- name", "push a name of letters and digits", &["3(x)s (x)l ⇒ 3"], Syntax),
    word("{ }", "-- f", "function mode: operators are composed, and numbers are curried into them", &["{+1*2} ⇒ (1 +, 2 *)"], Syntax),
    word("#", "--", "a comment, to the end of the line", &["1 # 2 ⇒ 1"], Syntax),
];

#[rustfmt::skip]
static PREDEFINED: &[Word<Action>] = &[
    word("(min)$ min", "x y -- least", "the lesser of two numbers", &["7 3(min)$ ⇒ 3"], Binary(|x, y| if x < y { x } else { y })),
    word("(max)$ max", "x y -- greatest", "the greater of two numbers", &["7 3(max)$ ⇒ 7"], Binary(|x, y| if x > y { x } else { y })),
    word("(sum)$ sum", "... -- total", "add up the stack", &["1 2 6(sum)$ ⇒ 9"], Direct(sum)),
    word("(avg)$ avg", "... -- mean", "the mean of the stack", &["1 2 6(avg)$ ⇒ 3"], Direct(average)),
    word("(reduce)$ reduce", "... f -- x", "apply f one time fewer than the stack has values", &["2 3 4\\*(reduce)$ ⇒ 24"], Call(reduce)),
];

#[inline]
pub fn keyed(key: u8) -> Option<&'static Word<Action>> {
    static BY_KEY: LazyLock<ByKey<Action>> = LazyLock::new(|| ByKey::new(&[OPERATORS], ""));
    BY_KEY.get(key)
}

/// What a [`DcrFunction::Operator`] stands for. One from a literal may stand for nothing.
#[inline]
pub fn operator(name: &str) -> Result<&'static Word<Action>> {
    let found = match name.as_bytes() {
        &[key] => keyed(key),
        _ => find(PREDEFINED, name),
    };
    found.ok_or_else(|| Error::failed(format!("`{name}` is not an operator of dcr")))
}

/// What a name holds. A variable hides a predefined name.
pub fn look_up(machine: &Machine, name: Symbol) -> Result<Value> {
    let predefined = || find(PREDEFINED, name.text()).map(|_| DcrFunction::Operator(name).into());
    let held = machine.state.variables.get(name).cloned();
    held.or_else(predefined).ok_or_else(|| {
        Error::failed(format!("nothing is stored under ({name})"))
            .with_hint(format!("`({name})s` stores there"))
    })
}

pub fn print_stack(machine: &mut Machine) -> Result<()> {
    let mut text = String::new();
    for depth in (0..machine.state.deque.len()).rev() {
        machine.host.poll()?;
        write_as_double(machine, machine.peek(depth)?, &mut text)?;
        text.push(' ');
        if text.len() > 1 << 16 {
            machine.host.print(std::mem::take(&mut text).as_bytes())?;
        }
    }
    text.push('\n');
    machine.host.print(text.as_bytes())
}

fn name_of(value: &Value) -> Option<Symbol> {
    match (value, DcrFunction::of(value)) {
        (Value::Name(name), _) | (_, Some(DcrFunction::Name(name))) => Some(*name),
        _ => None,
    }
}

fn register(place: &Value) -> Result<u16> {
    // The cast makes 0 of a negative number and of NaN, as the original's does.
    let number = place.real().ok().map(|real| real.to_f64().round() as u16);
    (number.filter(|&number| number < Registers::COUNT))
        .ok_or_else(|| place.type_error("a register from 0 to 265, or a (name)"))
}

fn store(machine: &mut Machine) -> Result<()> {
    let (value, place) = (machine.peek(1)?.clone(), machine.peek(0)?);
    // Walc can push an operator's name, which no variable may have.
    match name_of(place).filter(|name| is_name(name.text()) || DcrFunction::is_name(name.text())) {
        Some(name) => machine.state.variables.set(name, value),
        None => {
            let number = register(place)?;
            if value.real().is_err() {
                return Err(value.type_error("a number for a register (a name holds anything)"));
            }
            machine.state.registers.set(number, value);
        }
    }
    machine.state.deque.discard(2);
    Ok(())
}

fn load(machine: &mut Machine) -> Result<()> {
    let place = machine.peek(0)?;
    let value = match name_of(place) {
        Some(name) => look_up(machine, name)?,
        None => machine.state.registers.get(register(place)?).clone(),
    };
    replace(machine, 1, value)
}

fn join(machine: &mut Machine, make: fn(Arc<Pair>) -> DcrFunction) -> Result<()> {
    let pair = Pair::new(machine.peek(1)?.clone(), machine.peek(0)?.clone())?;
    replace(machine, 2, make(pair).into())
}

fn apply(machine: &mut Machine) -> Result<(Value, u64)> {
    let callee = machine.peek(0)?;
    let callee = name_of(callee).map_or(Ok(callee.clone()), |name| look_up(machine, name))?;
    machine.state.deque.discard(1);
    Ok((callee, 1))
}

/// Pops `operands` values, of which the deepest is to be applied. A name stays a name, since
/// applying it may change what it holds.
fn take_callee(machine: &mut Machine, operands: usize, times: u64) -> Result<(Value, u64)> {
    let callee = machine.peek(operands - 1)?.clone();
    if let Some(name) = name_of(&callee).filter(|_| times > 0) {
        look_up(machine, name)?;
    }
    machine.state.deque.discard(operands);
    Ok((callee, times))
}

fn repeat(machine: &mut Machine) -> Result<(Value, u64)> {
    machine.state.deque.require(2)?;
    // The cast makes 0 of a negative count.
    take_callee(machine, 2, double(machine, 0)?.round() as u64)
}

fn reduce(machine: &mut Machine) -> Result<(Value, u64)> {
    take_callee(machine, 1, machine.state.deque.len().saturating_sub(2) as u64)
}

/// Adds from the top down, as `+` over and over would, since the order changes the rounding.
fn total(machine: &Machine) -> Result<f64> {
    let mut below = machine.state.deque.iter().rev().skip(1);
    below.try_fold(double(machine, 0)?, |total, value| {
        machine.host.poll()?;
        Ok(value.real()?.to_f64() + total)
    })
}

fn sum(machine: &mut Machine) -> Result<()> {
    match machine.state.deque.len() {
        0 | 1 => Ok(()),
        count => replace(machine, count, Value::double(total(machine)?)),
    }
}

fn average(machine: &mut Machine) -> Result<()> {
    let count = machine.state.deque.len();
    replace(machine, count, Value::double(total(machine)? / count as f64))
}
