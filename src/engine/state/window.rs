//! A view of the deque's top whose length lives in a register.
//!
//! A `Vec` keeps its length in memory, and every push and pop of the inner loop would wait on
//! it. That is what the `unsafe` here buys; the loop benchmarks show it.

use crate::engine::value::Value;

/// The values of a vector, which can grow only into the capacity that it already has.
pub struct Window<'a> {
    vector: &'a mut Vec<Value>,
    /// The first `length` values from here are initialised, and `room` slots are allocated.
    start: *mut Value,
    length: usize,
    room: usize,
}

impl<'a> Window<'a> {
    #[inline(always)]
    pub(super) fn new(vector: &'a mut Vec<Value>, most: usize) -> Self {
        let (length, room) = (vector.len(), vector.capacity().min(most));
        // SAFETY: a shorter length is always valid. If the window is leaked, so are the values.
        unsafe { vector.set_len(0) };
        Self {
            start: vector.as_mut_ptr(),
            vector,
            length,
            room,
        }
    }

    /// The top `N` values, the topmost last.
    #[inline(always)]
    pub fn top<const N: usize>(&mut self) -> Option<&mut [Value; N]> {
        let first = self.length.checked_sub(N)?;
        // SAFETY: these are the last `N` of the initialised values.
        Some(unsafe { &mut *self.start.add(first).cast() })
    }

    /// Pushes, unless there is no room.
    #[inline(always)]
    pub fn push(&mut self, value: Value) -> Option<()> {
        if self.length >= self.room {
            return None;
        }
        // SAFETY: the slot is allocated, and holds nothing.
        unsafe { self.start.add(self.length).write(value) };
        self.length += 1;
        Some(())
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Value> {
        self.length = self.length.checked_sub(1)?;
        // SAFETY: the slot is initialised, and no longer counted.
        Some(unsafe { self.start.add(self.length).read() })
    }

    /// Pops a value that is known to own no memory, without looking at it.
    #[inline(always)]
    pub fn forget(&mut self) {
        std::mem::forget(self.pop());
    }
}

impl Drop for Window<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: that many values are initialised, within the capacity.
        unsafe { self.vector.set_len(self.length) };
    }
}
