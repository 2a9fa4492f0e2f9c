//! A run of items in a buffer that several long lists or strings can share.
//!
//! `TRY`, undo and variables all keep the old value while a new one is made from it. If adding an
//! item or dropping the first meant a copy, such loops would take quadratic time.

use std::ops::{Deref, Range};
use std::ptr::NonNull;
use std::sync::atomic::{Ordering, fence};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// While a span exists, its buffer is not moved and the items that it covers are not changed or
/// dropped. Others may only add items past the buffer's end, within its capacity.
pub struct Span<T> {
    buffer: Arc<Mutex<Vec<T>>>,
    /// The first item, so that reading needs no lock.
    first: NonNull<T>,
    len: usize,
}

// SAFETY: a span gives out only `&T`, and the last one drops the items, as an `Arc<[T]>` does.
unsafe impl<T: Send + Sync> Send for Span<T> {}
unsafe impl<T: Send + Sync> Sync for Span<T> {}

/// A part that is less than the buffer over this is copied, so that it doesn't keep the rest alive.
const MAX_WASTE: usize = 4;

impl<T: Clone> Span<T> {
    pub fn new(items: Vec<T>) -> Self {
        let (first, len) = (pointer(&items, 0), items.len());
        Self { buffer: Arc::new(Mutex::new(items)), first, len }
    }

    /// A copy of both runs, with room to grow.
    pub fn joining(first: &[T], second: &[T]) -> Self {
        let len = first.len() + second.len();
        let mut items = Vec::with_capacity(len + first.len() / 2);
        items.extend_from_slice(first);
        items.extend_from_slice(second);
        Self::new(items)
    }

    /// A part that shares the buffer, unless it is too small to be worth that or out of range.
    pub fn part(&self, range: Range<usize>) -> Option<Self> {
        let len = self.get(range.clone())?.len();
        let items = self.lock();
        let first = pointer(&items, self.start(&items) + range.start);
        (len >= items.len() / MAX_WASTE).then(|| Self { buffer: self.buffer.clone(), first, len })
    }

    /// Adds items in place, if no other span shares the buffer.
    #[inline]
    pub fn try_extend(&mut self, more: &[T]) -> bool {
        let Some(buffer) = Arc::get_mut(&mut self.buffer) else {
            return false;
        };
        let items = buffer.get_mut().unwrap_or_else(PoisonError::into_inner);
        let start = index_of(self.first, items);
        items.truncate(start + self.len);
        items.reserve(more.len());
        self.first = pointer(items, start);
        items.extend_from_slice(more);
        self.len += more.len();
        true
    }

    /// A longer span in the same buffer, if there is free room straight after this one.
    pub fn extended(&self, more: &[T]) -> Option<Self> {
        let mut items = self.lock();
        let end = self.start(&items) + self.len;
        // Spans are made only under the lock. If this is the only one, nobody sees past its end.
        if Arc::strong_count(&self.buffer) == 1 {
            fence(Ordering::Acquire);
            items.truncate(end);
        }
        if end != items.len() || more.len() > items.capacity() - end {
            return None;
        }
        items.extend_from_slice(more);
        Some(Self { buffer: self.buffer.clone(), first: self.first, len: self.len + more.len() })
    }

    fn lock(&self) -> MutexGuard<'_, Vec<T>> {
        self.buffer.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn start(&self, items: &Vec<T>) -> usize {
        index_of(self.first, items)
    }
}

// These two take a `Vec`, whose `as_ptr` is documented to make no reference to the items.
#[expect(clippy::ptr_arg)]
fn pointer<T>(items: &Vec<T>, index: usize) -> NonNull<T> {
    NonNull::new(items.as_ptr().wrapping_add(index).cast_mut()).unwrap_or(NonNull::dangling())
}

#[expect(clippy::ptr_arg)]
fn index_of<T>(item: NonNull<T>, items: &Vec<T>) -> usize {
    (item.addr().get() - items.as_ptr().addr()) / size_of::<T>()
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
                    let longer = span.extended(&more).unwrap_or_else(|| Span::joining(span, &more));
                    let model = [&model[..], &more].concat();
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
                Span::joining(&span, &[item])
            });
        }
        assert!(span.iter().copied().eq(0..10_000));
        assert!(copies < 30, "{copies}");
    }
}
