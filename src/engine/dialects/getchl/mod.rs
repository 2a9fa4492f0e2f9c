//! Getchl: a tape of byte stacks, driven a keystroke at a time.

mod calls;
mod failure;
mod labels;
mod operands;
mod reader;
mod words;

use std::sync::Arc;

pub use words::TABLES;

use super::common::code_start;
use crate::engine::error::Result;
use crate::engine::source::{Place, Source, Span};
use crate::engine::state::getchl::{Getchl, Mode};
use crate::engine::vm::Machine;

/// Takes the text as keystrokes. Whatever it leaves open, the next text goes on with.
pub fn run(machine: &mut Machine, source: &Arc<Source>) -> Result<()> {
    let start = code_start(source);
    for (offset, key) in source.text[start..].char_indices() {
        let range = start + offset..start + offset + key.len_utf8();
        let place = || Place::new(source, Span::new(range.start, range.end));
        if !key.is_whitespace() {
            machine.observe(1, place)?;
        }
        let mut bytes = source.text[range.clone()].bytes();
        (bytes.try_for_each(|byte| calls::press(machine, byte)))
            .map_err(|error| error.at(place()))?;
    }
    Ok(())
}

/// Takes the host's input as keystrokes, so that `,` reads the program's own next character.
pub fn run_input(machine: &mut Machine) -> Result<()> {
    let mut next = machine.host.read_byte()?;
    if next == Some(b'#') {
        next = machine.host.read_byte()?;
        match next {
            Some(b'!') => {
                while next.is_some_and(|key| key != b'\n') {
                    next = machine.host.read_byte()?;
                }
            }
            _ => calls::press(machine, b'#')?,
        }
    }
    while let Some(key) = next {
        calls::press(machine, key)?;
        next = machine.host.read_byte()?;
    }
    Ok(())
}

pub fn status(getchl: &Getchl) -> Option<String> {
    let reader = &getchl.reader;
    let block = match reader.depth {
        0 => None,
        1 => Some("block".to_owned()),
        depth => Some(format!("block {depth}")),
    };
    let mode = match reader.mode {
        _ if getchl.waiting.is_some() => Some("input"),
        Mode::Plain => None,
        Mode::String => Some("string"),
        Mode::Comment => Some("comment"),
        Mode::Prime => Some("prime"),
        Mode::ContinuedPrime => Some("continued prime"),
        Mode::DoublePrime | Mode::ContinuedDoublePrime => Some("double prime"),
    };
    let parts = [block, mode.map(str::to_owned), getchl.failure.map(failure::describe)];
    let parts: Vec<_> = parts.into_iter().flatten().collect();
    (!parts.is_empty()).then(|| parts.join(" · "))
}
