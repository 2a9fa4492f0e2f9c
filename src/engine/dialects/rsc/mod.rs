//! rsc: a calculator of doubles for pipes, with variables and numbered fields.

mod reader;

use std::borrow::Cow;
use std::cell::RefCell;
use std::f64::consts::{E, PI};
use std::rc::Rc;
use std::sync::Arc;

use super::common::{binary, blame, double, print_double, replace, select};
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::limits;
use crate::engine::source::{Place, Source};
use crate::engine::value::{Symbol, Value};
use crate::engine::vm::{Machine, Word, word};
use Action::{Binary, Constant, Direct, Syntax, Unary};
use reader::{Program, Token, read};

#[derive(Clone, Copy)]
pub enum Action {
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
    Direct(fn(&mut Machine) -> Result<()>),
    /// What a variable holds until it is assigned.
    Constant(f64),
    /// The reader deals with it; it is in the table for help.
    Syntax,
}

#[rustfmt::skip]
pub static WORDS: &[Word<Action>] = &[
    word("+", "a b -- sum", "add", &["3 2+ ⇒ 5"], Binary(|a, b| a + b)),
    word("-", "a b -- difference", "subtract; straight before a digit, it is a sign", &["5 3 - ⇒ 2"], Binary(|a, b| a - b)),
    word("*", "a b -- product", "multiply", &["6 7 * ⇒ 42"], Binary(|a, b| a * b)),
    word("/", "a b -- quotient", "divide", &["1 4 / ⇒ 0.25", "1 0 / . ⇒ inf"], Binary(|a, b| a / b)),
    word("^", "a b -- power", "raise a to the power b", &["2 10 ^ ⇒ 1024"], Binary(f64::powf)),
    word("sqrt", "a -- root", "the square root", &["9 sqrt ⇒ 3", "-1 sqrt . ⇒ NaN"], Unary(f64::sqrt)),
    word("exp", "a -- power", "e to the power a", &["0 exp ⇒ 1"], Unary(f64::exp)),
    word("=", "a b -- flag", "1 if a equals b, else 0", &["2 2 = ⇒ 1"], Binary(|a, b| f64::from(a == b))),
    word("<", "a b -- flag", "1 if a is less than b, else 0", &["2 2 < ⇒ 0"], Binary(|a, b| f64::from(a < b))),
    word(">", "a b -- flag", "1 if a is greater than b, else 0", &["3 2 > ⇒ 1"], Binary(|a, b| f64::from(a > b))),
    word("<=", "a b -- flag", "1 if a is at most b, else 0", &["2 2 <= ⇒ 1"], Binary(|a, b| f64::from(a <= b))),
    word(">=", "a b -- flag", "1 if a is at least b, else 0", &["1 2 >= ⇒ 0"], Binary(|a, b| f64::from(a >= b))),
    word("?", "flag a b -- choice", "a if the flag is not 0, else b", &["1 10 20 ? ⇒ 10"], Direct(select)),
    word(".", "a --", "pop a number and print it", &["1 2 . ⇒ 2 1"], Direct(print_double)),
    word(":", "a --", "assign to the variable named next", &["3 :x $x $x * ⇒ 9"], Syntax),
    word("$", "-- a", "the variable named next, or the input's field with that number, from 0", &["$1 ⇐ 4 5 6 ⇒ 5"], Syntax),
    word("$E", "-- e", "the base of natural logarithms", &["$E . ⇒ 2.718281828459045"], Constant(E)),
    word("$PI", "-- pi", "half a turn in radians", &["$PI . ⇒ 3.141592653589793"], Constant(PI)),
];

thread_local! {
    /// `--each` runs one source over and over.
    static LAST_READ: RefCell<Option<Rc<Program>>> = const { RefCell::new(None) };
}

pub fn run(machine: &mut Machine, source: &Arc<Source>) -> Result<()> {
    let last = LAST_READ.take();
    let program = match last.filter(|program| Arc::ptr_eq(&program.source, source)) {
        Some(program) => program,
        None => Rc::new(read(source, machine)?),
    };
    LAST_READ.set(Some(Rc::clone(&program)));
    let input = match program.names_a_field && machine.host.row().is_none() {
        true => read_input(machine)?,
        false => String::new(),
    };
    let fields: Vec<_> = input.split_whitespace().collect();
    program.tokens.iter().try_for_each(|(token, span)| {
        let place = || Place::new(source, *span);
        machine.host.poll()?;
        machine.observe(1, place)?;
        obey(machine, token, &fields).map_err(|error| blame(error, place().text()).at(place()))
    })
}

fn obey(machine: &mut Machine, token: &Token, fields: &[&str]) -> Result<()> {
    let value = match *token {
        Token::Number(number) => Value::double(number),
        Token::Field(index) => field(machine, index, fields)?,
        Token::Fetch(name, predefined) => fetch(machine, name, predefined)?,
        Token::Assign(name) => {
            let value = machine.state.deque.pop()?;
            machine.state.variables.set(name, value);
            return Ok(());
        }
        Token::Word(word) => match word.run {
            Unary(function) => {
                return replace(machine, 1, Value::double(function(double(machine, 0)?)));
            }
            Binary(function) => return binary(machine, function),
            Direct(function) => return function(machine),
            Constant(_) | Syntax => return Ok(()),
        },
        Token::Unknown => {
            return Err(
                Error::failed("unknown function").with_hint("a variable is read as in `$x`")
            );
        }
    };
    machine.state.deque.push(value)
}

/// A variable, else a constant, else a table's column.
fn fetch(machine: &Machine, name: Symbol, predefined: Option<f64>) -> Result<Value> {
    let held = machine.state.variables.get(name).cloned();
    if let Some(value) = held.or(predefined.map(Value::double)) {
        return Ok(value);
    }
    let row = machine.host.row();
    match row.map_or(Ok(None), |row| row.column(name.text()))? {
        Some(index) => field(machine, index, &[]),
        None => {
            Err(Error::failed("unknown variable").with_hint(format!("`:{name}` assigns to it")))
        }
    }
}

/// A field of the row or, if there is no row, one of `fields`.
fn field(machine: &Machine, index: usize, fields: &[&str]) -> Result<Value> {
    let text = match (machine.host.row(), fields.get(index)) {
        (Some(row), _) => row.field(index)?,
        (None, Some(text)) => Cow::from(*text),
        (None, None) => return Err(missing_field(fields.len())),
    };
    let number = text.parse().map(Value::double);
    number.map_err(|_| Error::wants("a number", format_args!("the field `{text:.48}`")))
}

/// The error for a field past the end of an input that has `count` of them.
pub fn missing_field(count: usize) -> Error {
    Error::failed(format!("there is no such field: they count from 0, and the input has {count}"))
}

fn read_input(machine: &mut Machine) -> Result<String> {
    let explain = |error: Error| match error.kind() {
        ErrorKind::Refused => Error::failed("fields such as `$0` come from stdin in a batch run"),
        _ => error,
    };
    let mut bytes = Vec::new();
    while let Some(byte) = machine.host.read_byte().map_err(explain)? {
        machine.host.poll()?;
        limits::STRING.check(bytes.len())?;
        bytes.push(byte);
    }
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
