//! Strings as a person sees them: a letter with its accents, or a whole emoji, is one character.

use memchr::memmem::{self, Finder};
use unicode_segmentation::{GraphemeCursor, UnicodeSegmentation};

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::limits;
use crate::engine::value::Value;
use crate::engine::words::broadcast::gather;

/// Whether each byte is a character.
fn is_plain(bytes: &[u8]) -> bool {
    bytes.is_ascii() && memmem::find(bytes, b"\r\n").is_none()
}

pub fn count(cx: &Context, text: &str) -> Result<usize> {
    if is_plain(text.as_bytes()) {
        return Ok(text.len());
    }
    (text.graphemes(true)).try_fold(0, |count, _| cx.poll().map(|()| count + 1))
}

/// The byte at which a position lies, or the nearer end if there is no such position. A negative
/// one counts from the end.
pub fn offset(cx: &Context, text: &str, position: i64) -> Result<usize> {
    let distance = position.unsigned_abs().min(text.len() as u64) as usize;
    // One byte more shows whether the last character passed goes on.
    let reach = text.len().min(distance + 1);
    let bytes = text.as_bytes();
    let span = |characters: &mut dyn Iterator<Item = &str>| {
        (characters.take(distance)).try_fold(0, |span, one| cx.poll().map(|()| span + one.len()))
    };
    Ok(match position {
        0.. if is_plain(&bytes[..reach]) => distance,
        0.. => span(&mut text.graphemes(true))?,
        _ if is_plain(&bytes[text.len() - reach..]) => text.len() - distance,
        _ => text.len() - span(&mut text.graphemes(true).rev())?,
    })
}

/// The list of a string's characters.
pub fn list(cx: &Context, text: &str) -> Result<Value> {
    if text.len() > limits::LIST.max {
        limits::LIST.check(count(cx, text)?)?;
    }
    gather(cx, text.graphemes(true).map(Value::text))
}

/// Whether a cut at this byte leaves every character whole. Line ends may be cut anywhere.
pub fn is_boundary(text: &str, offset: usize) -> bool {
    let around = text.as_bytes().get(offset.saturating_sub(1)..=offset);
    around.is_none_or(<[u8]>::is_ascii)
        || GraphemeCursor::new(offset, text.len(), true).is_boundary(text, 0) == Ok(true)
}

/// The bytes at which `part` is found as whole characters, without overlaps. An empty part is
/// found once, at the start.
pub fn find<'a>(
    cx: &'a Context,
    text: &'a str,
    part: &'a str,
) -> impl Iterator<Item = Result<usize>> + Clone + 'a {
    let (finder, mut from) = (Finder::new(part), Some(0));
    std::iter::from_fn(move || {
        loop {
            let start = from? + finder.find(&text.as_bytes()[from?..])?;
            let end = start + part.len();
            if let Err(error) = cx.poll() {
                return Some(Err(error));
            }
            if is_boundary(text, start) && is_boundary(text, end) {
                from = (end > start).then_some(end);
                return Some(Ok(start));
            }
            from = Some(text.ceil_char_boundary(start + 1));
        }
    })
}

/// Judges a string of so many bytes against the limits on length and memory.
pub fn check_size(cx: &Context, bytes: usize) -> Result<()> {
    limits::STRING.check(bytes)?;
    cx.host.reserve(bytes)
}

/// A part of a string, as a value.
pub fn copy(cx: &Context, text: &str) -> Result<Value> {
    check_size(cx, text.len())?;
    Value::text(text)
}
