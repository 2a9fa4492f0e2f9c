//! A run of items in a buffer that several long lists or strings can share.
//!
//! `TRY`, undo and variables all keep the old value while a new one is made from it. If adding an
//! item or dropping the first meant a copy, such loops would take quadratic time.

use std::ops::{Deref, Range};
use std::ptr::NonNull;
use std::sync::atomic::{Ordering, fence};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// While a span exists, its buffer is not moved and the items that it covers are not changed or
/// dropped. Others may only add items beyond the buffer's ends, within the room that it has there.
pub struct Span<T> {
    buffer: Arc<Mutex<Buffer<T>>>,
    /// The first item, so that reading needs no lock.
    first: NonNull<T>,
    len: usize,
}

// SAFETY: a span gives out only `&T`, and the last one drops the items, as an `Arc<[T]>` does.
unsafe impl<T: Send + Sync> Send for Span<T> {}
unsafe impl<T: Send + Sync> Sync for Span<T> {}

struct Buffer<T> {
    items: Vec<T>,
    /// How many of the first items are fillers, which no span covers.
    room: usize,
}

/// A part that is less than the buffer over this is copied, so that it doesn't keep the rest alive.
const MAX_WASTE: usize = 4;

impl<T: Clone> Span<T> {
    pub fn new(items: Vec<T>) -> Self {
        Self::after_room(items, 0)
    }

    fn after_room(items: Vec<T>, room: usize) -> Self {
        let buffer = Buffer { items, room };
        let (first, len) = (buffer.pointer(room), buffer.items.len() - room);
        Self { buffer: Arc::new(Mutex::new(buffer)), first, len }
    }

    /// A copy of both runs, with room to grow at the back. It has room at the front too, which
    /// `filler` stands in, if the first run is the shorter or if `is_two_ended`.
    pub fn joining(first: &[T], second: &[T], is_two_ended: bool, filler: T) -> Self {
        let len = first.len() + second.len();
        let room =
            if is_two_ended { len / 2 } else { second.len().saturating_sub(first.len()) / 2 };
        let mut items = Vec::with_capacity(room + len + len / 2);
        items.resize(room, filler);
        items.extend_from_slice(first);
        items.extend_from_slice(second);
        Self::after_room(items, room)
    }

    /// Whether it has room at its front, which a copy should then keep.
    pub fn has_front_room(&self) -> bool {
        self.lock().room > 0
    }

    /// A part that shares the buffer, unless it is too small to be worth that or out of range.
    pub fn part(&self, range: Range<usize>) -> Option<Self> {
        let len = self.get(range.clone())?.len();
        let buffer = self.lock();
        let first = buffer.pointer(buffer.index_of(self.first) + range.start);
        let is_large = len >= (buffer.items.len() - buffer.room) / MAX_WASTE;
        is_large.then(|| Self { buffer: self.buffer.clone(), first, len })
    }

    /// Adds items in place, if no other span shares the buffer.
    #[inline]
    pub fn try_extend(&mut self, more: &[T]) -> bool {
        let Some(buffer) = Arc::get_mut(&mut self.buffer) else {
            return false;
        };
        let buffer = buffer.get_mut().unwrap_or_else(PoisonError::into_inner);
        let start = buffer.index_of(self.first);
        buffer.items.truncate(start + self.len);
        buffer.items.reserve(more.len());
        self.first = buffer.pointer(start);
        buffer.items.extend_from_slice(more);
        self.len += more.len();
        true
    }

    /// Adds a few items within the room that the buffer has, if no other span shares it.
    #[inline(always)]
    pub fn extend_within_room(&mut self, more: &[T]) -> bool {
        let Some(buffer) = sole_mut(&mut self.buffer) else { return false };
        let buffer = buffer.get_mut().unwrap_or_else(PoisonError::into_inner);
        let (end, items) = (buffer.index_of(self.first) + self.len, &mut buffer.items);
        let fits = end == items.len() && more.len() <= items.capacity() - end;
        if fits {
            // A call of `memcpy` would take longer than a short loop.
            match more {
                [] | [_] | [_, _] | [_, _, _] => {
                    more.iter().for_each(|item| items.push(item.clone()))
                }
                _ => items.extend_from_slice(more),
            }
            self.len += more.len();
        }
        fits
    }

    /// A longer span in the same buffer, if there is free room straight after this one.
    pub fn extended(&self, more: &[T]) -> Option<Self> {
        let mut buffer = self.lock();
        let end = buffer.index_of(self.first) + self.len;
        let items = &mut buffer.items;
        if self.is_alone() {
            items.truncate(end);
        }
        if end != items.len() || more.len() > items.capacity() - end {
            return None;
        }
        items.extend_from_slice(more);
        Some(Self { buffer: self.buffer.clone(), first: self.first, len: self.len + more.len() })
    }

    /// The same at the front.
    pub fn preceded(&self, more: &[T]) -> Option<Self> {
        let mut buffer = self.lock();
        let start = buffer.index_of(self.first);
        if self.is_alone() {
            buffer.room = start;
        }
        buffer.room = start.checked_sub(more.len()).filter(|_| start == buffer.room)?;
        for (index, item) in (buffer.room..).zip(more) {
            // SAFETY: the item is in the buffer and no span covers it. Indexing the `Vec` would
            // borrow the items that other threads may be reading.
            drop(unsafe { buffer.items.as_mut_ptr().add(index).replace(item.clone()) });
        }
        let first = buffer.pointer(buffer.room);
        Some(Self { buffer: self.buffer.clone(), first, len: more.len() + self.len })
    }

    /// Spans are made only under the lock. If this is the only one, nobody sees past its ends.
    fn is_alone(&self) -> bool {
        let is_alone = Arc::strong_count(&self.buffer) == 1;
        fence(Ordering::Acquire);
        is_alone
    }

    fn lock(&self) -> MutexGuard<'_, Buffer<T>> {
        self.buffer.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// What `Arc::get_mut` gives, without the atomic write that guards against weak handles. That write is
/// most of the cost of adding a character to a string.
#[inline(always)]
pub(super) fn sole_mut<T>(shared: &mut Arc<T>) -> Option<&mut T> {
    let is_sole = Arc::strong_count(shared) == 1 && Arc::weak_count(shared) == 0;
    fence(Ordering::Acquire);
    // SAFETY: there is no other handle, and none can be made while this one is borrowed. Its two
    // callers never make a weak handle, so none was upgraded between the two counts.
    is_sole.then(|| unsafe { &mut *Arc::as_ptr(shared).cast_mut() })
}

// `Vec::as_ptr` is documented to make no reference to the items.
impl<T> Buffer<T> {
    fn pointer(&self, index: usize) -> NonNull<T> {
        let item = self.items.as_ptr().wrapping_add(index);
        NonNull::new(item.cast_mut()).unwrap_or(NonNull::dangling())
    }

    fn index_of(&self, item: NonNull<T>) -> usize {
        (item.addr().get() - self.items.as_ptr().addr()) / size_of::<T>()
    }
}

impl<T> Deref for Span<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: the items are in the buffer, which this span keeps alive and unchanged.
        unsafe { std::slice::from_raw_parts(self.first.as_ptr(), self.len) }
    }
}

impl<T: std::fmt::Debug> std::fmt::Debug for Span<T> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        (**self).fmt(formatter)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spans_of_one_buffer_never_disturb_each_other() {
        let mut random = fastrand::Rng::with_seed(21);
        let mut spans = vec![(Span::new(Vec::new()), Vec::<String>::new())];
        for step in 0..20_000 {
            let (index, more) = (random.usize(..spans.len()), [step.to_string()]);
            let (span, model) = &mut spans[index];
            match random.u8(..5) {
                0 if span.try_extend(&more) => model.extend(more),
                1 | 2 => {
                    let longer = span.extended(&more).unwrap_or_else(|| {
                        Span::joining(span, &more, span.has_front_room(), String::new())
                    });
                    let model = [&model[..], &more].concat();
                    spans.push((longer, model));
                }
                4 => {
                    let longer = span
                        .preceded(&more)
                        .unwrap_or_else(|| Span::joining(&more, span, false, String::new()));
                    let model = [&more, &model[..]].concat();
                    spans.push((longer, model));
                }
                3 if model.len() > 1 => {
                    let range = random.usize(..2)..model.len() - random.usize(..2);
                    let part = span.part(range.clone()).map(|part| (part, model[range].to_vec()));
                    spans.extend(part);
                }
                _ => {}
            }
            while spans.len() > random.usize(1..6) {
                spans.remove(random.usize(..spans.len()));
            }
            assert!(spans.iter().all(|(span, model)| span[..] == model[..]), "step {step}");
        }
    }

    #[test]
    fn growing_while_the_old_span_lives_seldom_copies() {
        let (mut span, mut copies) = (Span::new(vec![0]), 0);
        for item in 1..10_000 {
            span = span.extended(&[item]).unwrap_or_else(|| {
                copies += 1;
                Span::joining(&span, &[item], span.has_front_room(), 0)
            });
            span = span.preceded(&[-item]).unwrap_or_else(|| {
                copies += 1;
                Span::joining(&[-item], &span, false, 0)
            });
        }
        assert!(span.iter().copied().eq(-9999..10_000));
        assert!(copies < 40, "{copies}");
    }
}
