//! Getchl's modes: what a key means, given those before it.

use std::sync::Arc;

use crate::engine::state::getchl::{Command, Keys, Mode, Reader};

pub enum Meaning {
    Nothing,
    /// A character of a string.
    Push(u8),
    Plain(u8),
    Primed(u8),
    Open,
    Close,
}

#[inline]
fn scan(mode: &mut Mode, key: u8) -> Meaning {
    use Meaning::Nothing;
    let meaning;
    (*mode, meaning) = match (*mode, key) {
        (Mode::Plain, b'"') => (Mode::String, Nothing),
        (Mode::Plain, b'{') => (Mode::Comment, Nothing),
        (Mode::Plain, b'\'') => (Mode::Prime, Nothing),
        (Mode::Plain, b'(') => (Mode::Plain, Meaning::Open),
        (Mode::Plain, b')') => (Mode::Plain, Meaning::Close),
        (Mode::Plain, _) => (Mode::Plain, Meaning::Plain(key)),
        (Mode::String, b'"') | (Mode::Comment, b'}') => (Mode::Plain, Nothing),
        (Mode::String, _) => (Mode::String, Meaning::Push(key)),
        (Mode::Comment, _) => (Mode::Comment, Nothing),
        (Mode::Prime, b'\'') => (Mode::DoublePrime, Nothing),
        (Mode::Prime, b'(') | (Mode::ContinuedDoublePrime, _) => (Mode::ContinuedPrime, Nothing),
        (Mode::Prime, _) => (Mode::Plain, Meaning::Primed(key)),
        (Mode::ContinuedPrime, b')') | (Mode::DoublePrime, _) => (Mode::Plain, Nothing),
        (Mode::ContinuedPrime, b'\'') => (Mode::ContinuedDoublePrime, Nothing),
        (Mode::ContinuedPrime, _) => (Mode::ContinuedPrime, Meaning::Primed(key)),
    };
    meaning
}

/// What the key is to do now. Within a block that is nothing: it is kept for later.
#[inline]
pub fn read(reader: &mut Reader, key: u8) -> Meaning {
    let meaning = scan(&mut reader.mode, key);
    match (meaning, reader.depth) {
        (Meaning::Open, 0) => reader.depth = 1,
        (meaning, 0) => return meaning,
        (Meaning::Close, 1) => {
            let keys = std::mem::take(Arc::make_mut(&mut reader.block));
            reader.previous = Some(Command::Block(Keys::new(keys)));
            reader.depth = 0;
        }
        (meaning, depth) => {
            reader.depth = match meaning {
                Meaning::Open => depth.saturating_add(1),
                Meaning::Close => depth - 1,
                _ => depth,
            };
            Arc::make_mut(&mut reader.block).push(key);
        }
    }
    Meaning::Nothing
}

/// The next of the keys that the reader has to see. A block among them is taken whole, in
/// constant time, so that deep nesting is not read again at each level.
#[inline]
pub fn next_key(reader: &mut Reader, keys: &mut Keys) -> Option<u8> {
    loop {
        let index = keys.range.next()?;
        let key = keys.text.bytes[index];
        if key != b'(' || reader.mode != Mode::Plain || reader.depth > 0 {
            return Some(key);
        }
        let close = (keys.text.closers).get_or_init(|| closers(&keys.text.bytes))[index];
        if !keys.range.contains(&close) {
            return Some(key);
        }
        let (text, range) = (Arc::clone(&keys.text), index + 1..close);
        reader.previous = Some(Command::Block(Keys { text, range }));
        keys.range.start = close + 1;
    }
}

fn closers(bytes: &[u8]) -> Vec<usize> {
    let (mut closers, mut open, mut mode) = (vec![0; bytes.len()], Vec::new(), Mode::Plain);
    for (index, &key) in bytes.iter().enumerate() {
        match scan(&mut mode, key) {
            Meaning::Open => open.push(index),
            Meaning::Close => {
                if let Some(opener) = open.pop() {
                    closers[opener] = index;
                }
            }
            _ => {}
        }
    }
    closers
}
