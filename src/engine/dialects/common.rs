//! What more than one dialect needs.

use std::fmt::Write;

use crate::engine::error::{Error, Result};
use crate::engine::number::Number;
use crate::engine::source::Source;
use crate::engine::value::{Style, Value};
use crate::engine::vm::{Machine, Word};

/// Where the code starts: at the end of a file's `#!` line, if it has one.
pub fn code_start(source: &Source) -> usize {
    match source.name.is_some() && source.first_line == 1 && source.text.starts_with("#!") {
        true => source.text.find('\n').unwrap_or(source.text.len()),
        false => 0,
    }
}

/// Names the word in an error that is its own fault.
#[cold]
pub fn blame(error: Error, word: &str) -> Error {
    match error.is_catchable() {
        true => error.in_word(word),
        false => error,
    }
}

pub fn find<R>(words: &'static [Word<R>], name: &str) -> Option<&'static Word<R>> {
    let is_it = |word: &&Word<R>| word.doc.all_names().any(|known| known == name);
    words.iter().find(is_it)
}

/// The words that are named by one ASCII key, by that key.
pub struct ByKey<R: 'static>([Option<&'static Word<R>>; 128]);

impl<R> ByKey<R> {
    /// `prefix` is what stands before the key in each name.
    pub fn new(tables: &[&'static [Word<R>]], prefix: &str) -> Self {
        let mut slots = [None; 128];
        for word in tables.iter().copied().flatten() {
            for name in word.doc.all_names() {
                if let Some(&[key]) = name.strip_prefix(prefix).map(str::as_bytes) {
                    slots[usize::from(key)] = Some(word);
                }
            }
        }
        Self(slots)
    }

    #[inline]
    pub fn get(&self, key: u8) -> Option<&'static Word<R>> {
        *self.0.get(usize::from(key))?
    }
}

/// The length of the number that the text starts with, such as `-1.5`, `1.` or `.5`.
pub fn decimal_length(text: &str) -> Option<usize> {
    let sign = usize::from(text.starts_with('-'));
    let whole = digit_count(&text[sign..]);
    let fraction = text[sign + whole..].strip_prefix('.').map(digit_count);
    (whole + fraction.unwrap_or(0) > 0)
        .then(|| sign + whole + fraction.map_or(0, |digits| digits + 1))
}

/// How many digits the text starts with.
pub fn digit_count(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// The operand so far below the top, as the nearest double.
#[inline]
pub fn double(machine: &Machine, depth: usize) -> Result<f64> {
    Ok(machine.peek(depth)?.real()?.to_f64())
}

/// Replaces the top two values with a function of them.
#[inline]
pub fn binary(machine: &mut Machine, function: fn(f64, f64) -> f64) -> Result<()> {
    let result = function(double(machine, 1)?, double(machine, 0)?);
    replace(machine, 2, Value::double(result))
}

pub fn clear(machine: &mut Machine) -> Result<()> {
    machine.state.deque.clear();
    Ok(())
}

/// Replaces `condition yes no` with one of the last two.
pub fn select(machine: &mut Machine) -> Result<()> {
    let chosen = usize::from(double(machine, 2)? != 0.0);
    replace(machine, 3, machine.peek(chosen)?.clone())
}

/// Pops operands and pushes their result on the top, even in Walc's queue mode.
#[inline]
pub fn replace(machine: &mut Machine, operands: usize, result: Value) -> Result<()> {
    machine.state.deque.discard(operands);
    machine.state.deque.push(result)
}

/// Appends a value as dcr and rsc print it, whatever the settings are.
pub fn write_as_double(machine: &Machine, value: &Value, out: &mut String) -> Result<()> {
    match value {
        Value::Number(Number::Real(real)) => _ = write!(out, "{}", real.to_f64()),
        Value::Name(name) => out.push_str(name.text()),
        _ => value.write(out, Style::Bare, &machine.context())?,
    }
    Ok(())
}

/// Pops a value and prints it on a line, as dcr and rsc do.
pub fn print_double(machine: &mut Machine) -> Result<()> {
    let mut line = String::new();
    write_as_double(machine, machine.peek(0)?, &mut line)?;
    line.push('\n');
    machine.host.print(line.as_bytes())?;
    machine.state.deque.discard(1);
    Ok(())
}
