//! Finding and listing the characters of a string, as a person sees them.

use memchr::memmem::Finder;
use unicode_segmentation::{GraphemeCursor, UnicodeSegmentation};

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::limits;
use crate::engine::value::Value;
pub use crate::engine::value::text::count_characters as count;
use crate::engine::words::broadcast::gather;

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
