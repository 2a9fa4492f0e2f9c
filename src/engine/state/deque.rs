//! The deque: a plain vector of the top values, over a part that snapshots share.

use imbl::Vector;

use super::Window;
use crate::engine::error::{Error, Result};
use crate::engine::limits;
use crate::engine::value::Value;

/// How many values move between the two parts at a time.
const BATCH: usize = 16;

/// Values in order from the bottom (the back) to the top (the front).
#[derive(Clone, Debug, Default)]
pub struct Deque {
    shared: Vector<Value>,
    top: Vec<Value>,
    maximum: Option<usize>,
}

impl Deque {
    /// An unbounded deque of these values, bottom first.
    pub fn from_values(values: Vec<Value>) -> Result<Self> {
        limits::DEQUE.check(values.len())?;
        Ok(Self { top: values, ..Self::default() })
    }

    /// The values, bottom first.
    pub fn into_values(self) -> Vec<Value> {
        match self.shared.is_empty() {
            true => self.top,
            false => self.shared.into_iter().chain(self.top).collect(),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.shared.len() + self.top.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The values, bottom first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Value> {
        self.shared.iter().chain(&self.top)
    }

    /// How many values at the bottom are untouched copies of the other's. Storage that the two
    /// share is passed over a chunk at a time.
    pub fn common_bottom(&self, other: &Self) -> usize {
        let mut ours = self.shared.leaves().chain([&self.top[..]]);
        let mut theirs = other.shared.leaves().chain([&other.top[..]]);
        let (mut a, mut b, mut common): (&[Value], &[Value], _) = (&[], &[], 0);
        loop {
            let length = a.len().min(b.len());
            if !std::ptr::eq(a.as_ptr(), b.as_ptr())
                && let Some(offset) = a.iter().zip(b).position(|(a, b)| !a.is_copy_of(b))
            {
                return common + offset;
            }
            common += length;
            let next_a = Some(&a[length..]).filter(|rest| !rest.is_empty()).or_else(|| ours.next());
            let next_b =
                Some(&b[length..]).filter(|rest| !rest.is_empty()).or_else(|| theirs.next());
            match next_a.zip(next_b) {
                Some(next) => (a, b) = next,
                None => return common,
            }
        }
    }

    /// The value so far below the top, which is 0.
    #[inline]
    pub fn get(&self, depth: usize) -> Option<&Value> {
        match depth.checked_sub(self.top.len()) {
            None => self.top.get(self.top.len() - 1 - depth),
            Some(below) => self.shared.get(self.shared.len().checked_sub(below)?.checked_sub(1)?),
        }
    }

    /// The value so far above the bottom, which is 0.
    pub fn at_index(&self, index: usize) -> Option<&Value> {
        self.get(self.len().checked_sub(index)?.checked_sub(1)?)
    }

    /// The value so far below the top, failing if the deque is not so deep.
    #[inline]
    pub fn peek(&self, depth: usize) -> Result<&Value> {
        self.get(depth).ok_or_else(|| Error::underflow(depth.saturating_add(1), self.len()))
    }

    /// The top `count` values, the topmost last.
    #[inline]
    pub fn top(&mut self, count: usize) -> Result<&mut [Value]> {
        if count > self.top.len() {
            self.require(count)?;
            self.refill(count);
        }
        let start = self.top.len() - count;
        Ok(&mut self.top[start..])
    }

    #[inline]
    pub fn require(&self, count: usize) -> Result<()> {
        if count > self.top.len() && count > self.len() {
            return Err(Error::underflow(count, self.len()));
        }
        Ok(())
    }

    /// Fails unless `count` more values would fit.
    #[inline]
    pub fn require_room(&self, count: usize) -> Result<()> {
        let length = self.len().saturating_add(count);
        match self.maximum {
            Some(maximum) if length > maximum => Err(full(maximum)),
            _ => limits::DEQUE.check(length),
        }
    }

    #[inline]
    pub fn push(&mut self, value: Value) -> Result<()> {
        self.require_room(1)?;
        self.top.push(value);
        Ok(())
    }

    #[inline]
    pub fn pop(&mut self) -> Result<Value> {
        if self.top.is_empty() {
            self.refill(1);
        }
        self.top.pop().ok_or_else(|| Error::underflow(1, 0))
    }

    pub fn push_back(&mut self, value: Value) -> Result<()> {
        self.require_room(1)?;
        self.shared.push_front(value);
        Ok(())
    }

    pub fn pop_back(&mut self) -> Result<Value> {
        if self.shared.is_empty() {
            self.share();
        }
        match self.shared.pop_front() {
            Some(value) => Ok(value),
            None => self.require(1).map(|()| self.top.remove(0)),
        }
    }

    /// Drops the top `count` values, or all if there are fewer.
    #[inline]
    pub fn discard(&mut self, count: usize) {
        match self.top.len().checked_sub(count) {
            Some(kept) => self.top.truncate(kept),
            None => self.discard_shared(count - self.top.len()),
        }
    }

    pub fn clear(&mut self) {
        self.discard(self.len());
    }

    pub fn maximum(&self) -> Option<usize> {
        self.maximum
    }

    /// Sets or lifts the bound, dropping any excess from the top.
    pub fn set_maximum(&mut self, maximum: Option<usize>) {
        self.maximum = maximum;
        self.discard(maximum.map_or(0, |maximum| self.len().saturating_sub(maximum)));
    }

    /// Moves all but a few values into the shared part, so that clones are cheap.
    pub fn share(&mut self) {
        if self.top.len() > 2 * BATCH {
            self.shared.extend(self.top.drain(..self.top.len() - BATCH));
            self.top.shrink_to(4 * BATCH);
        }
    }

    /// The top values, for the machine's inner loop. It has no room past the deque's limit, nor
    /// for the last few values below it, which fused instructions would have pushed on the way.
    #[inline]
    pub fn window(&mut self) -> Window<'_> {
        let max = limits::DEQUE.max.saturating_sub(self.shared.len() + BATCH);
        Window::new(&mut self.top, self.shared.len(), max)
    }

    /// Brings values up from the shared part until the top has `count`, or all that there are.
    #[cold]
    fn refill(&mut self, count: usize) {
        let wanted = (count - self.top.len()).max(BATCH).min(self.shared.len());
        let held = self.top.len();
        self.top.extend((0..wanted).map_while(|_| self.shared.pop_back()));
        self.top[held..].reverse();
        self.top.rotate_left(held);
    }

    fn discard_shared(&mut self, count: usize) {
        self.top.clear();
        match count < self.shared.len() {
            true => (0..count).for_each(|_| _ = self.shared.pop_back()),
            false => self.shared.clear(),
        }
    }
}

#[cold]
fn full(maximum: usize) -> Error {
    Error::failed(format!("the deque is full: MAXIMIZE set its maximum to {maximum}"))
}

#[cfg(test)]
mod tests {
    use std::collections::VecDeque;

    use proptest::prelude::*;

    use super::*;

    fn integers<'a>(values: impl Iterator<Item = &'a Value>) -> Vec<i64> {
        values.map(|value| value.whole().unwrap()).collect()
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]

        #[test]
        fn acts_as_a_plain_deque_and_leaves_snapshots_alone(
            actions in prop::collection::vec((0..7u8, 0..150usize), 0..60),
        ) {
            let (mut deque, mut model) = (Deque::default(), VecDeque::new());
            let mut snapshots = Vec::new();
            let mut next = 0..;
            for (action, count) in actions {
                match action {
                    0 | 1 => for n in next.by_ref().take(count) {
                        deque.push(Value::int(n)).unwrap();
                        model.push_back(n);
                    },
                    2 => for n in next.by_ref().take(count) {
                        deque.push_back(Value::int(n)).unwrap();
                        model.push_front(n);
                    },
                    3 => for _ in 0..count {
                        prop_assert_eq!(deque.pop_back().ok().map(|v| v.whole().unwrap()), model.pop_front());
                    },
                    4 => {
                        deque.discard(count);
                        model.truncate(model.len().saturating_sub(count));
                    }
                    5 => if let Ok(top) = deque.top(count) {
                        top.reverse();
                        let start = model.len() - count;
                        model.make_contiguous()[start..].reverse();
                    },
                    _ => {
                        deque.share();
                        snapshots.push((deque.clone(), model.clone()));
                    }
                }
                let expected = model.iter().rev().nth(count).copied();
                prop_assert_eq!(deque.get(count).map(|v| v.whole().unwrap()), expected);
            }
            for (earlier, then) in &snapshots {
                let common = then.iter().zip(&model).take_while(|(a, b)| a == b).count();
                prop_assert_eq!(earlier.common_bottom(&deque), common);
            }
            snapshots.push((deque, model));
            for (deque, model) in snapshots {
                prop_assert_eq!(integers(deque.iter()), Vec::from(model));
            }
        }
    }
}
