//! CalcYouLater's commands. Unlike any other dialect's, one that fails loses what it popped.

use std::cmp::Ordering;

use crate::engine::context::Context;
use crate::engine::dialects::common::clear;
use crate::engine::error::{Error, Result};
use crate::engine::number::{Number, Real};
use crate::engine::settings::Settings;
use crate::engine::value::{Block, Foreign, Style, Value};
use crate::engine::vm::{Machine, Word, word};
use Action::{Direct, Exec, File, Integers, Syntax};

type Arithmetic = fn(&Real, &Real, &Context) -> Result<Value>;

#[derive(Clone, Copy)]
pub enum Action {
    Integers(Arithmetic),
    Direct(fn(&mut Machine) -> Result<()>),
    /// Pops its operands, and gives the block to run.
    Exec(fn(&mut Machine) -> Result<Block>),
    /// Pops its operand, and gives the name of the file to run.
    File(fn(&mut Machine) -> Result<String>),
    /// The reader deals with it; it is in the table for help.
    Syntax,
}

#[rustfmt::skip]
pub static WORDS: &[Word<Action>] = &[
    word("+", "a b -- sum", "add two integers", &["1 2 + ⇒ 3"], Integers(|a, b, cx| Ok(a.add(b, cx)?.into()))),
    word("-", "a b -- difference", "subtract b from a", &["1 2 - ⇒ -1"], Integers(|a, b, cx| Ok(a.sub(b, cx)?.into()))),
    word("*", "a b -- product", "multiply two integers", &["6 7 * ⇒ 42"], Integers(|a, b, cx| Ok(a.mul(b, cx)?.into()))),
    word("/", "a b -- quotient", "divide, rounding toward zero", &["-7 2 / ⇒ -3"], Integers(divide)),
    word("mod", "a b -- remainder", "the remainder, with the sign of a", &["-7 2 mod ⇒ -1"], Integers(remainder)),
    word("<", "a b -- flag", "whether a is less than b", &["1 2 < ⇒ true"], Integers(|a, b, _| compare(a, b, Ordering::is_lt))),
    word(">", "a b -- flag", "whether a is greater than b", &["1 2 > ⇒ false"], Integers(|a, b, _| compare(a, b, Ordering::is_gt))),
    word("<=", "a b -- flag", "whether a is at most b", &["2 2 <= ⇒ true"], Integers(|a, b, _| compare(a, b, Ordering::is_le))),
    word(">=", "a b -- flag", "whether a is at least b", &["1 2 >= ⇒ false"], Integers(|a, b, _| compare(a, b, Ordering::is_ge))),
    word("==", "a b -- flag", "whether any two values are equal", &["{ 1 } { 1 } == ⇒ true", "1 #t == ⇒ false"], Direct(equal)),
    word("#t", "-- flag", "true", &["#t print drop ⇒ #t"], Direct(|m| push(m, true))),
    word("#f", "-- flag", "false", &["#f print drop ⇒ #f"], Direct(|m| push(m, false))),
    word("not", "flag -- flag", "the opposite boolean", &["#t not ⇒ false"], Direct(not)),
    word("print", "x -- x", "print the top value, and keep it", &["5 print ⇒ 5 5"], Direct(print)),
    word("clear", "... --", "empty the stack", &["1 2 clear 3 ⇒ 3"], Direct(clear)),
    word("drop", "x --", "discard the top value", &["1 2 drop ⇒ 1"], Direct(|m| pop(m).map(drop))),
    word("dup", "x -- x x", "copy the top value", &["4 dup ⇒ 4 4"], Direct(|m| push(m, top(m)?.clone()))),
    word("swap", "a b -- b a", "exchange the top two values", &["1 2 swap ⇒ 2 1"], Direct(swap)),
    word("{ }", "-- rstring", "push commands without running them; each brace stands alone", &["{ 3 * } ⇒ { 3 * }"], Syntax),
    word("exec", "rstring -- ...", "run an rstring", &["2 { 3 * } exec ⇒ 6"], Exec(exec)),
    word("if", "flag yes no -- ...", "run one of two rstrings", &["#t { 1 } { 2 } if ⇒ 1", "#f { 1 } { 2 } if ⇒ 2"], Exec(choose)),
    word("file", "rstring -- ...", "run the file that an rstring names, here one that holds `dup *`", &["7 { square.cylc } file ⇒ 49"], File(file_name)),
    word("quit", "--", "quit, from any depth", &["1 { quit } exec 2 ⇒ 1"], Direct(|_| Err(Error::quit()))),
];

fn empty_stack() -> Error {
    Error::failed("empty_stack")
}

fn top<'a>(machine: &'a Machine) -> Result<&'a Value> {
    machine.state.deque.get(0).ok_or_else(empty_stack)
}

#[inline]
fn pop(machine: &mut Machine) -> Result<Value> {
    machine.state.deque.pop().map_err(|_| empty_stack())
}

#[inline]
fn push(machine: &mut Machine, value: impl Into<Value>) -> Result<()> {
    machine.state.deque.push(value.into())
}

/// An exact integer. A whole number that another dialect left approximate counts as one.
#[inline]
fn integer(value: Value) -> Result<Real> {
    let integer = match value {
        Value::Number(Number::Real(real)) if real.is_rational() && real.is_integer() => Some(real),
        Value::Number(Number::Real(real)) => real.to_integer().map(Real::from),
        _ => None,
    };
    integer.ok_or_else(|| Error::failed("datum_not_int"))
}

#[inline]
pub fn on_integers(machine: &mut Machine, function: Arithmetic) -> Result<()> {
    let (b, a) = (pop(machine)?, pop(machine)?);
    let result = function(&integer(a)?, &integer(b)?, &machine.context())?;
    push(machine, result)
}

fn divisor_size(divisor: &Real) -> Result<Real> {
    match divisor.is_zero() {
        true => Err(Error::failed("division by 0.")),
        false => Ok(divisor.abs()),
    }
}

fn signed(size: Real, is_negative: bool) -> Value {
    if is_negative { size.neg() } else { size }.into()
}

fn divide(a: &Real, b: &Real, cx: &Context) -> Result<Value> {
    let size = a.abs().floor_div(&divisor_size(b)?, cx)?;
    Ok(signed(size, a.is_negative() != b.is_negative()))
}

fn remainder(a: &Real, b: &Real, cx: &Context) -> Result<Value> {
    let size = a.abs().modulo(&divisor_size(b)?, cx)?;
    Ok(signed(size, a.is_negative()))
}

fn compare(a: &Real, b: &Real, holds: fn(Ordering) -> bool) -> Result<Value> {
    Ok(a.compare(b).is_some_and(holds).into())
}

fn equal(machine: &mut Machine) -> Result<()> {
    let (b, a) = (pop(machine)?, pop(machine)?);
    let is_equal = a.equals(&b, &machine.context())?;
    push(machine, is_equal)
}

fn not(machine: &mut Machine) -> Result<()> {
    match pop(machine)? {
        Value::Bool(truth) => push(machine, !truth),
        _ => Err(Error::failed("datum_not_bool")),
    }
}

fn print(machine: &mut Machine) -> Result<()> {
    let cx = Context { settings: Settings::default(), ..machine.context() };
    let mut line = match top(machine)? {
        Value::Bool(true) => "#t".to_owned(),
        Value::Bool(false) => "#f".to_owned(),
        other => other.to_text(Style::Bare, &cx)?,
    };
    line.push('\n');
    machine.host.print(line.as_bytes())
}

fn swap(machine: &mut Machine) -> Result<()> {
    let (b, a) = (pop(machine)?, pop(machine)?);
    push(machine, b).and_then(|()| push(machine, a))
}

fn exec(machine: &mut Machine) -> Result<Block> {
    match pop(machine)? {
        Value::Block(block) => Ok(block),
        _ => Err(Error::failed("cannot execute non rstring")),
    }
}

fn choose(machine: &mut Machine) -> Result<Block> {
    match (pop(machine)?, pop(machine)?, pop(machine)?) {
        (Value::Block(no), Value::Block(yes), Value::Bool(test)) => Ok(if test { yes } else { no }),
        (_, _, Value::Bool(_)) => Err(Error::failed("expected rstring in if branch")),
        _ => Err(Error::failed("expected boolean in if test")),
    }
}

fn file_name(machine: &mut Machine) -> Result<String> {
    let operand = pop(machine)?;
    let Some(Foreign::Rstring(rstring)) = Foreign::of(&operand) else {
        return Err(Error::failed("file operand not rstring"));
    };
    let mut words: Vec<_> = rstring.tokens().skip(1).collect();
    words.pop();
    Ok(words.join(" "))
}
