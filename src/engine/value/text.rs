//! Strings, whose characters are those that a person sees: a letter with its accents, or a whole
//! emoji, is one. A long string shares its storage as a list does, and remembers where its
//! characters are.

use std::ops::{Deref, Range};
use std::sync::{Arc, OnceLock};

use memchr::memmem;
use unicode_segmentation::UnicodeSegmentation;

use super::span::{Span, sole_mut};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::limits;

/// A string of so many bytes is cheaper to copy and to scan than to share and to index.
const MAX_SHORT: usize = 256;
/// The characters from one mark to the next.
const STRIDE: usize = 32;

/// A string that is within the limit on length.
#[derive(Clone, Debug)]
pub struct Text(Arc<Storage>);

#[derive(Debug)]
enum Storage {
    Short(String),
    Long(Box<Long>),
}

#[derive(Debug)]
struct Long {
    /// Always whole UTF-8.
    bytes: Span<u8>,
    /// The number of characters, once it has been asked for.
    count: OnceLock<usize>,
    /// The byte at which every `STRIDE`th character starts, once a far one has been asked for.
    marks: OnceLock<Vec<u32>>,
}

impl Text {
    pub fn new(text: String) -> Result<Self> {
        limits::STRING.check(text.len())?;
        Ok(match text.len() {
            ..=MAX_SHORT => Self(Arc::new(Storage::Short(text))),
            _ => Self::of_span(Span::new(text.into_bytes()), None),
        })
    }

    pub fn empty() -> Self {
        Self(Arc::new(Storage::Short(String::new())))
    }

    fn of_span(bytes: Span<u8>, count: Option<usize>) -> Self {
        let long = Long { bytes, count: known(count), marks: OnceLock::new() };
        Self(Arc::new(Storage::Long(Box::new(long))))
    }

    pub fn as_str(&self) -> &str {
        self
    }

    /// A number that no other string has while this one lives.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    fn long(&self) -> Option<&Long> {
        match &*self.0 {
            Storage::Short(_) => None,
            Storage::Long(long) => Some(long),
        }
    }

    /// Appends text. On failure the string is unchanged.
    pub fn extend(&mut self, more: &str, cx: &Context) -> Result<()> {
        let len = self.len() + more.len();
        limits::STRING.check(len)?;
        cx.host.reserve(more.len())?;
        let count = self.count_with(more);
        let own = Arc::get_mut(&mut self.0);
        if let Some(Storage::Long(long)) = own {
            if long.bytes.try_extend(more.as_bytes()) {
                (long.count, long.marks) = (known(count), OnceLock::new());
                return Ok(());
            }
        } else if let Some(Storage::Short(text)) = own.filter(|_| len <= MAX_SHORT) {
            text.push_str(more);
            return Ok(());
        }
        *self = match self.long().and_then(|long| long.bytes.extended(more.as_bytes())) {
            Some(bytes) => Self::of_span(bytes, count),
            None if len <= MAX_SHORT => Self::new([self, more].concat())?,
            None => {
                cx.host.reserve(self.len())?;
                let is_two_ended = self.long().is_some_and(|long| long.bytes.has_front_room());
                let bytes = Span::joining(self.as_bytes(), more.as_bytes(), is_two_ended, 0);
                Self::of_span(bytes, count)
            }
        };
        Ok(())
    }

    /// Appends text, if that needs no memory and no count of characters is kept up.
    #[inline(always)]
    pub fn extend_in_place(&mut self, more: &str) -> bool {
        let Some(Storage::Long(long)) = sole_mut(&mut self.0) else { return false };
        long.count.get().is_none()
            && long.marks.get().is_none()
            && long.bytes.len() + more.len() <= limits::STRING.max
            && long.bytes.extend_within_room(more.as_bytes())
    }

    /// Appends a string, at a cost that goes with the shorter of the two. On failure it is unchanged.
    pub fn join(&mut self, other: &Self, cx: &Context) -> Result<()> {
        let Some(long) = other.long().filter(|_| self.len() < other.len()) else {
            return self.extend(other, cx);
        };
        limits::STRING.check(self.len() + other.len())?;
        let bytes = match long.bytes.preceded(self.as_bytes()) {
            Some(bytes) => bytes,
            None => {
                cx.host.reserve(2 * other.len())?;
                Span::joining(self.as_bytes(), other.as_bytes(), false, 0)
            }
        };
        *self = Self::of_span(bytes, other.count_after(self));
        Ok(())
    }

    /// The number of characters with a little put before them, if that is quick to tell.
    fn count_after(&self, start: &str) -> Option<usize> {
        let count = self.long()?.count.get().filter(|_| start.len() <= MAX_SHORT)?;
        // A run of flags may pair up anew, so the seam must end between the same two characters.
        let head: Vec<_> = self.graphemes(true).take(3).collect();
        let seam = [start, &head.concat()].concat();
        let is_settled =
            head.len() == 3 && seam.graphemes(true).next_back() == head.last().copied();
        is_settled.then(|| count - head.len() + seam.graphemes(true).count())
    }

    /// The number of characters once a little more is added, if that is quick to tell.
    fn count_with(&self, more: &str) -> Option<usize> {
        let count = self.long()?.count.get().filter(|_| more.len() <= MAX_SHORT)?;
        // The last character may go on into what is added.
        let seam = [self.graphemes(true).next_back()?, more].concat();
        Some(count - 1 + seam.graphemes(true).count())
    }

    /// The number of characters.
    pub fn count(&self, cx: &Context) -> Result<usize> {
        let Some(long) = self.long() else {
            return count_characters(cx, self);
        };
        if let Some(count) = long.count.get() {
            return Ok(*count);
        }
        let count = count_characters(cx, self)?;
        Ok(*long.count.get_or_init(|| count))
    }

    /// The characters from one position up to another. Negative positions count from the end, and
    /// those past an end stand for it.
    pub fn part(&self, from: i64, to: i64, cx: &Context) -> Result<Self> {
        let start = self.offset(from, cx)?;
        let range = start..self.offset(to, cx)?.max(start);
        let kept = &self[range.clone()];
        if let Some(long) = self.long().filter(|_| kept.len() > MAX_SHORT)
            && let Some(bytes) = long.bytes.part(range)
        {
            let count = long.count.get().map(|&count| resolve(from, to, count).len());
            return Ok(Self::of_span(bytes, count));
        }
        cx.host.reserve(kept.len())?;
        Self::new(kept.to_owned())
    }

    /// The part between two bytes, each of which starts a code point or ends the string.
    pub fn slice(&self, range: Range<usize>, cx: &Context) -> Result<Self> {
        let kept = &self[range.clone()];
        match self.long().filter(|_| kept.len() > MAX_SHORT).and_then(|it| it.bytes.part(range)) {
            Some(bytes) => Ok(Self::of_span(bytes, None)),
            None => cx.host.reserve(kept.len()).and_then(|()| Self::new(kept.to_owned())),
        }
    }

    /// The byte at which a position lies, or the nearer end if there is no such position.
    fn offset(&self, position: i64, cx: &Context) -> Result<usize> {
        let distance = position.unsigned_abs().min(self.len() as u64) as usize;
        if distance == self.len() {
            return Ok(if position < 0 { 0 } else { self.len() });
        }
        let Some(long) = self.long().filter(|_| distance > STRIDE) else {
            return Ok(scan(self, position));
        };
        let count = self.count(cx)?;
        let index = resolve(position, i64::MAX, count).start;
        if count == self.len() {
            return Ok(index);
        }
        if count - index <= STRIDE {
            let from_end = (count - index) as i64;
            return Ok(if from_end == 0 { self.len() } else { scan(self, -from_end) });
        }
        if long.marks.get().is_none() {
            let starts = self.grapheme_indices(true).step_by(STRIDE);
            let marks = starts.map(|(start, _)| cx.poll().map(|()| start as u32));
            _ = long.marks.set(marks.collect::<Result<_>>()?);
        }
        let mark = long.marks.get().map_or(0, |marks| marks[index / STRIDE] as usize);
        Ok(mark + scan(&self[mark..], (index % STRIDE) as i64))
    }
}

const _: () = assert!(limits::STRING.max <= u32::MAX as usize);

fn known(count: Option<usize>) -> OnceLock<usize> {
    count.map_or_else(OnceLock::new, OnceLock::from)
}

/// The indexes between two positions among so many items. Negative positions count from the end,
/// and those past an end stand for it.
pub fn resolve(from: i64, to: i64, count: usize) -> Range<usize> {
    let [start, end] = [from, to].map(|position| {
        let from_start = if position < 0 { position + count as i64 } else { position };
        from_start.clamp(0, count as i64) as usize
    });
    start..end.max(start)
}

/// Whether each byte is a character.
fn is_plain(bytes: &[u8]) -> bool {
    bytes.is_ascii() && memmem::find(bytes, b"\r\n").is_none()
}

pub fn count_characters(cx: &Context, text: &str) -> Result<usize> {
    if is_plain(text.as_bytes()) {
        return Ok(text.len());
    }
    (text.graphemes(true)).try_fold(0, |count, _| cx.poll().map(|()| count + 1))
}

/// The byte at which a position lies, found by walking from the end that it counts from.
fn scan(text: &str, position: i64) -> usize {
    let distance = position.unsigned_abs().min(text.len() as u64) as usize;
    // One byte more shows whether the last character passed goes on.
    let (reach, bytes) = (text.len().min(distance + 1), text.as_bytes());
    match position {
        0.. if is_plain(&bytes[..reach]) => distance,
        0.. => text.graphemes(true).take(distance).map(str::len).sum(),
        _ if is_plain(&bytes[text.len() - reach..]) => text.len() - distance,
        _ => text.len() - text.graphemes(true).rev().take(distance).map(str::len).sum::<usize>(),
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match &*self.0 {
            Storage::Short(text) => text,
            // SAFETY: the bytes are whole strings run together, cut only where `part` has cut the
            // `str`. Checking them on each use would make every use take linear time.
            Storage::Long(long) => unsafe { str::from_utf8_unchecked(&long.bytes) },
        }
    }
}
