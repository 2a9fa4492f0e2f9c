//! Getchl's commands.

use std::sync::LazyLock;

use memchr::memmem;

use super::failure::{Attempt, BAD_FILE, BAD_NAME, DIVISION, Fault, NULL, of_file};
use super::labels::Passage;
use super::operands::{Operands, byte_of};
use crate::engine::dialects::common::ByKey;
use crate::engine::error::Error;
use crate::engine::host::WriteMode;
use crate::engine::state::Deque;
use crate::engine::state::getchl::Command;
use crate::engine::value::Value;
use crate::engine::vm::{Word, word};
use Action::{Binary, Control, Digit, Direct, Jump, OnPrevious, Syntax};

#[derive(Clone, Copy)]
pub enum Action {
    Digit,
    /// A function of the second value and the top one, which has no result on division by 0.
    Binary(fn(u8, u8) -> Option<u8>),
    Direct(fn(&mut Operands) -> Attempt),
    /// Its operands are popped for it, if it succeeds.
    Control(fn(&mut Operands) -> Attempt<Request>),
    /// The same, given the previous command. That stays the previous command.
    OnPrevious(fn(&mut Operands, Command) -> Attempt<Request>),
    /// `j`, which looks at the calls that it is within.
    Jump,
    /// The reader deals with it; it is in the table for help.
    Syntax,
}

/// What a command leaves to the interpreter.
pub enum Request {
    Nothing,
    Run(Command),
    Evaluate(u8),
    /// Run it until it fails; and fail too, if a code is given and the failure has another.
    Repeat(Command, Option<u8>),
    Label(Vec<u8>),
    Replay(Passage),
    Fail(u8),
    Input,
}

pub static TABLES: &[&[Word<Action>]] = &[VALUES, STACKS, PROGRAMS, STORAGE];

#[rustfmt::skip]
static VALUES: &[Word<Action>] = &[
    word("0 1 2 3 4 5 6 7 8 9 A B C D E F", "-- n", "push a hexadecimal digit", &["09AF ⇒ 0 9 10 15"], Digit),
    word("\"", "-- bytes", "string mode: push each character, up to the next \"", &["\"Hi\" ⇒ 72 105"], Syntax),
    word("+", "b a -- sum", "add, modulo 256", &["12+ ⇒ 3"], Binary(|b, a| Some(b.wrapping_add(a)))),
    word("-", "b a -- difference", "subtract, modulo 256", &["01- ⇒ 255"], Binary(|b, a| Some(b.wrapping_sub(a)))),
    word("*", "b a -- product", "multiply, modulo 256", &["FF*2* ⇒ 194"], Binary(|b, a| Some(b.wrapping_mul(a)))),
    word("/", "b a -- quotient", "divide, rounding down", &["72/ ⇒ 3"], Binary(u8::checked_div)),
    word("%", "b a -- remainder", "the remainder of division", &["72% ⇒ 1"], Binary(u8::checked_rem)),
    word("&", "b a -- bits", "bitwise and", &["65& ⇒ 4"], Binary(|b, a| Some(b & a))),
    word("|", "b a -- bits", "bitwise or", &["65| ⇒ 7"], Binary(|b, a| Some(b | a))),
    word("'|", "b a -- bits", "bitwise exclusive or", &["65'| ⇒ 3"], Binary(|b, a| Some(b ^ a))),
    word("!", "a -- flag", "not: 1 if a is 0, else 0", &["0!5! ⇒ 1 0"], Direct(|o| o.byte().and_then(|a| o.give(u8::from(a == 0))))),
    word("<", "b a -- flag", "1 if b is less than a, else 0", &["12< ⇒ 1"], Binary(|b, a| Some(u8::from(b < a)))),
    word("=", "b a -- flag", "1 if b equals a, else 0", &["22= ⇒ 1"], Binary(|b, a| Some(u8::from(b == a)))),
    word(">", "b a -- flag", "1 if b is greater than a, else 0", &["12> ⇒ 0"], Binary(|b, a| Some(u8::from(b > a)))),
    word("?", "c b a -- choice", "b if a is not 0, else c", &["781? ⇒ 8", "780? ⇒ 7"], Direct(select)),
    word("s", "new old text -- text", "replace old with new throughout a text; all are 0gnirts", &["0\"o\"0\"a\"0\"atad\"s.@ ⇒ doto"], Direct(substitute)),
];

#[rustfmt::skip]
static STACKS: &[Word<Action>] = &[
    word(":", "a -- a a", "copy the top value", &["5: ⇒ 5 5"], Direct(|o| arrange::<1>(o, &[0, 0]))),
    word("$", "a --", "drop the top value", &["12$ ⇒ 1"], Direct(|o| arrange::<1>(o, &[]))),
    word("\\", "b a -- a b", "swap the top two values", &["12\\ ⇒ 2 1"], Direct(|o| arrange::<2>(o, &[0, 1]))),
    word("[", "c b a -- a c b", "rotate the top value down to third", &["123[ ⇒ 3 1 2"], Direct(|o| arrange::<3>(o, &[0, 2, 1]))),
    word("]", "c b a -- b a c", "rotate the third value up to the top", &["123] ⇒ 2 3 1"], Direct(|o| arrange::<3>(o, &[1, 0, 2]))),
    word("i", "a -- a", "pop and push, which in queue mode rolls the stack", &["123Qi ⇒ 3 1 2"], Direct(|o| arrange::<1>(o, &[0]))),
    word("I", "... -- ...", "turn the stack upside down", &["123I ⇒ 3 2 1"], Control(invert)),
    word("f", "a ... a -- a", "pop a value, then pop down to the next one equal to it", &["12342f ⇒ 1 2"], Direct(find)),
    word("M", "n --", "bound the stack to n values, or lift the bound with 0", &["3M7:@ ⇒ 7 7 7"], Direct(maximize)),
    word("Q", "--", "toggle queue mode, in which pushes go to the bottom", &["1Q23 ⇒ 3 2 1"], Control(|o| toggle(&mut o.machine.state.queue))),
    word("~", "--", "toggle safe mode, in which a command short of operands does nothing", &["~1(+5)'? ⇒ 5"], Control(|o| toggle(&mut o.machine.state.safe))),
    word("L", "--", "go to the stack on the left", &["1R2L ⇒ 1"], Direct(|o| walk(o, -1))),
    word("R", "--", "go to the stack on the right", &["1R2 ⇒ 2"], Direct(|o| walk(o, 1))),
    word("'L", "n --", "go n stacks to the left", &["7RR2'L ⇒ 7"], Direct(|o| jump(o, |n| -n))),
    word("'R", "n --", "go n stacks to the right", &["7LL2'R ⇒ 7"], Direct(|o| jump(o, |n| n))),
    word("J", "n --", "go n-127 stacks to the left", &["7R88*2*J ⇒ 7"], Direct(|o| jump(o, |n| 127 - n))),
];

#[rustfmt::skip]
static PROGRAMS: &[Word<Action>] = &[
    word("( )", "--", "keep keys as a block, which becomes the previous command without running", &["1(23)'? ⇒ 2 3"], Syntax),
    word("@", "... -- ...", "repeat the previous command until it fails", &["12345+@ ⇒ 15"], OnPrevious(|_, previous| Ok(Request::Repeat(previous, None)))),
    word("'@", "n -- ...", "repeat the previous command until it fails, and fail too unless the code is -n", &["1231(+)'@ ⇒ 6"], OnPrevious(|o, previous| Ok(Request::Repeat(previous, Some(o.byte()?))))),
    word("'?", "a -- ...", "run the previous command if a is not 0", &["51(2+)'? ⇒ 7", "50(2+)'? ⇒ 5"], OnPrevious(run_if)),
    word("#", "n --", "define n as the previous command", &["1(:*)#31'# ⇒ 9"], OnPrevious(define)),
    word("'#", "n -- ...", "run the command that n is defined as", &["1(:*)#31'#1'# ⇒ 81"], Control(run_defined)),
    word("`", "a -- ...", "obey the key whose code is a", &["12\"+\"` ⇒ 3"], Control(evaluate)),
    word("';", "n --", "fail with the code -n", &["1(57';6)'? ⇒ 5"], Control(|o| o.byte().map(Request::Fail))),
    word("l", "name --", "label this point among the keys typed; the name is a 0gnirts", &["0\"a\"l\"*\".0\"a\"j$@ ⇒ **"], Control(|o| o.string().map(Request::Label))),
    word("j", "name -- ...", "run again the keys typed from a label up to here", &["0\"a\"l70\"a\"j ⇒ 7 7 0 97"], Jump),
    word("'", "--", "prime mode: give the next key its other meaning", &["65'| ⇒ 3"], Syntax),
    word("'(", "--", "prime every key, up to the next )", &["124'(||) ⇒ 7"], Syntax),
    word("''", "--", "double prime mode: swallow the next key", &["1''23 ⇒ 1 3"], Syntax),
    word("{ }", "--", "a comment", &["1{2}3 ⇒ 1 3"], Syntax),
    word(";", "--", "quit", &["1;2 ⇒ 1"], Direct(|_| Err(Error::quit().into()))),
];

#[rustfmt::skip]
static STORAGE: &[Word<Action>] = &[
    word("^", "a --", "pop into the accumulator", &["7^__ ⇒ 7 7"], Control(accumulate)),
    word("_", "-- a", "push the accumulator", &["_ ⇒ 0"], Direct(|o| o.give(byte_of(&o.machine.state.accumulator)?))),
    word("G", "name a --", "set a global; the name is a 0gnirts", &["0\"x\"7G0\"x\"g ⇒ 7"], Control(set_byte)),
    word("g", "name -- a", "the value of a global", &["0\"x\"7G0\"x\"g ⇒ 7"], Direct(get_byte)),
    word("'G", "text name --", "set a global to a 0gnirts", &["0\"ih\"0\"x\"'G0\"x\"'g.@ ⇒ hi"], Control(set_string)),
    word("'g", "name -- text", "the 0gnirts that a global holds", &["0\"ih\"0\"x\"'G0\"x\"'g ⇒ 0 105 104"], Direct(|o| global(o).and_then(|text| o.give_string(&text)))),
    word(".", "a --", "pop a character and print it; fail on 0", &["0\"olleh\".@ ⇒ hello"], Control(print)),
    word(",", "-- a", "read a character; fail at the end of input", &[",@ ⇐ AB ⇒ 65 66"], Control(|o| o.require_room(1).map(|()| Request::Input))),
    word("o", "path n --", "open a file as number n, creating it if need be; the path is a 0gnirts", &["0\"f\"1o1r ⇒ 0"], Control(open)),
    word("r", "n -- text", "read all of an open file, as a 0gnirts", &["0\"f\"1o0\"ih\"1w1r.@ ⇒ hi"], Direct(read)),
    word("w", "text n --", "append a 0gnirts to an open file", &["0\"f\"1o0\"a\"1w0\"b\"1w1r.@ ⇒ ab"], Control(write)),
    word("d", "path --", "change the working directory; the path is a 0gnirts", &["1 0\".\"d ⇒ 1"], Control(change_directory)),
];

/// What a key does. An unassigned one does as little as one that the reader has dealt with.
#[inline]
pub fn action(key: u8, is_primed: bool) -> Action {
    static BY_KEY: LazyLock<[ByKey<Action>; 2]> =
        LazyLock::new(|| ["", "'"].map(|prefix| ByKey::new(TABLES, prefix)));
    let word = BY_KEY[usize::from(is_primed)].get(key);
    word.map_or(Syntax, |word| word.run)
}

#[inline]
pub fn digit(operands: &mut Operands, key: u8) -> Attempt {
    operands.give(char::from(key).to_digit(16).unwrap_or(0) as u8)
}

#[inline]
pub fn binary(operands: &mut Operands, function: fn(u8, u8) -> Option<u8>) -> Attempt {
    let (a, b) = (operands.byte()?, operands.byte()?);
    operands.give(function(b, a).ok_or(Fault::Code(DIVISION))?)
}

fn select(operands: &mut Operands) -> Attempt {
    let (a, b, c) = (operands.byte()?, operands.byte()?, operands.byte()?);
    operands.give(if a != 0 { b } else { c })
}

fn substitute(operands: &mut Operands) -> Attempt {
    let (text, old, new) = (operands.string()?, operands.string()?, operands.string()?);
    let (mut result, mut copied) = (Vec::new(), 0);
    for found in memmem::find_iter(&text, &old).take_while(|_| !old.is_empty()) {
        result.extend(text[copied..found].iter().chain(&new));
        copied = found + old.len();
        operands.require_room(result.len())?;
    }
    result.extend(&text[copied..]);
    operands.give_string(&result)
}

/// Pops `COUNT` values, and pushes those that were at the given depths. They are not looked at, so
/// another dialect's values move whole.
#[inline]
fn arrange<const COUNT: usize>(operands: &mut Operands, depths: &[usize]) -> Attempt {
    let mut values = [Value::ZERO; COUNT];
    for value in &mut values {
        *value = operands.value()?.clone();
    }
    operands.give_values(depths.iter().map(|&depth| values[depth].clone()))
}

fn invert(operands: &mut Operands) -> Attempt<Request> {
    let deque = &mut operands.machine.state.deque;
    let (maximum, mut values) = (deque.maximum(), std::mem::take(deque).into_values());
    values.reverse();
    *deque = Deque::from_values(values)?;
    deque.set_maximum(maximum);
    Ok(Request::Nothing)
}

fn find(operands: &mut Operands) -> Attempt {
    let wanted = operands.byte()?;
    while operands.byte()? != wanted {
        operands.machine.host.poll()?;
    }
    operands.give(wanted)
}

fn maximize(operands: &mut Operands) -> Attempt {
    let maximum = usize::from(operands.byte()?);
    operands.pop();
    (operands.machine.state.deque).set_maximum((maximum > 0).then_some(maximum));
    Ok(())
}

fn toggle(mode: &mut bool) -> Attempt<Request> {
    *mode = !*mode;
    Ok(Request::Nothing)
}

/// Pops what has been read, and goes to another stack.
fn walk(operands: &mut Operands, distance: i64) -> Attempt {
    operands.machine.require_tape()?;
    operands.pop();
    Ok(operands.machine.state.walk(distance)?)
}

fn jump(operands: &mut Operands, distance: fn(i64) -> i64) -> Attempt {
    let distance = distance(operands.byte()?.into());
    walk(operands, distance)
}

fn run_if(operands: &mut Operands, previous: Command) -> Attempt<Request> {
    Ok(match operands.byte()? {
        0 => Request::Nothing,
        _ => Request::Run(previous),
    })
}

fn define(operands: &mut Operands, previous: Command) -> Attempt<Request> {
    let number = operands.byte()?;
    operands.getchl().definitions.insert(number, previous);
    Ok(Request::Nothing)
}

fn run_defined(operands: &mut Operands) -> Attempt<Request> {
    let number = operands.byte()?;
    let command = operands.getchl().definitions.get(&number).cloned();
    command.map(Request::Run).ok_or(Fault::Code(BAD_NAME))
}

fn evaluate(operands: &mut Operands) -> Attempt<Request> {
    Ok(match operands.byte()? {
        0 => Request::Fail(NULL),
        key => Request::Evaluate(key),
    })
}

fn accumulate(operands: &mut Operands) -> Attempt<Request> {
    operands.machine.state.accumulator = Value::int(operands.byte()?.into());
    Ok(Request::Nothing)
}

fn set_byte(operands: &mut Operands) -> Attempt<Request> {
    let (byte, name) = (operands.byte()?, operands.string()?);
    operands.getchl().globals.insert(name, [byte].into());
    Ok(Request::Nothing)
}

fn set_string(operands: &mut Operands) -> Attempt<Request> {
    let (name, text) = (operands.string()?, operands.string()?);
    operands.getchl().globals.insert(name, text.into());
    Ok(Request::Nothing)
}

fn global(operands: &mut Operands) -> Attempt<std::sync::Arc<[u8]>> {
    let name = operands.string()?;
    let held = operands.getchl().globals.get(&name).cloned();
    held.ok_or(Fault::Code(BAD_NAME))
}

fn get_byte(operands: &mut Operands) -> Attempt {
    match *global(operands)? {
        [byte] => operands.give(byte),
        _ => Err(Fault::Code(BAD_NAME)),
    }
}

fn print(operands: &mut Operands) -> Attempt<Request> {
    match operands.byte()? {
        0 => return Ok(Request::Fail(NULL)),
        byte => operands.machine.host.print_byte(byte)?,
    }
    Ok(Request::Nothing)
}

fn path(operands: &mut Operands) -> Attempt<String> {
    String::from_utf8(operands.string()?).map_err(|_| Fault::Code(BAD_FILE))
}

fn open(operands: &mut Operands) -> Attempt<Request> {
    let (number, path) = (operands.byte()?, path(operands)?);
    let host = &mut *operands.machine.host;
    // A file that can't be written may still be read.
    let opened = match host.write_file(&path, &[], WriteMode::Append) {
        Err(error) if error.is_catchable() => host.read_file_bytes(&path).map(drop),
        outcome => outcome,
    };
    opened.map_err(of_file)?;
    // It stays the same file after `d`.
    let path = host.full_path(&path);
    operands.getchl().files.insert(number, path);
    Ok(Request::Nothing)
}

fn path_of(operands: &mut Operands, number: u8) -> Attempt<String> {
    let path = operands.getchl().files.get(&number).cloned();
    path.ok_or(Fault::Code(BAD_FILE))
}

fn read(operands: &mut Operands) -> Attempt {
    let number = operands.byte()?;
    let path = path_of(operands, number)?;
    let bytes = operands.machine.host.read_file_bytes(&path);
    operands.give_string(&bytes.map_err(of_file)?)
}

fn write(operands: &mut Operands) -> Attempt<Request> {
    let (number, text) = (operands.byte()?, operands.string()?);
    let path = path_of(operands, number)?;
    let written = (operands.machine.host).write_file(&path, &text, WriteMode::Append);
    written.map(|()| Request::Nothing).map_err(of_file)
}

fn change_directory(operands: &mut Operands) -> Attempt<Request> {
    let path = path(operands)?;
    let changed = operands.machine.host.change_directory(&path);
    changed.map(|()| Request::Nothing).map_err(of_file)
}
