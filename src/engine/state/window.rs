//! The deque's top values as raw memory, so that the machine can keep its end in a register.

use crate::engine::value::Value;

/// The values of a vector, which can grow only into the capacity that it already has.
pub struct Window<'a> {
    vector: &'a mut Vec<Value>,
    /// How many values of the deque lie under the vector's.
    below: usize,
    /// The values from `floor` up to `end` are initialised, and memory is there up to `ceiling`.
    floor: *mut Value,
    end: *mut Value,
    ceiling: *mut Value,
}

impl<'a> Window<'a> {
    #[inline]
    pub(super) fn new(vector: &'a mut Vec<Value>, below: usize, max: usize) -> Self {
        let floor = vector.as_mut_ptr();
        let (end, ceiling) =
            (floor.wrapping_add(vector.len()), floor.wrapping_add(vector.capacity().min(max)));
        // SAFETY: a shorter length is always valid.
        unsafe { vector.set_len(0) };
        Self { vector, below, floor, end, ceiling }
    }

    /// The length of the whole deque.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.below + self.held()
    }

    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.end < self.ceiling
    }

    #[inline(always)]
    pub fn top(&mut self) -> Option<&mut Value> {
        // SAFETY: it is the last of the initialised values.
        (self.end > self.floor).then(|| unsafe { &mut *self.end.sub(1) })
    }

    /// Pushes, and says whether there was room.
    #[inline(always)]
    pub fn push(&mut self, value: Value) -> bool {
        let has_room = self.has_room();
        if has_room {
            // SAFETY: the slot is allocated, and holds nothing.
            unsafe { self.end.write(value) };
            self.end = self.end.wrapping_add(1);
        }
        has_room
    }

    /// Drops the top value, and says whether there was one.
    #[inline(always)]
    pub fn discard(&mut self) -> bool {
        let Some(top) = self.top() else { return false };
        if !matches!(top, Value::Bool(_)) && top.as_int().is_none() && top.as_double().is_none() {
            *top = Value::ZERO;
        }
        self.end = self.end.wrapping_sub(1);
        true
    }

    #[inline(always)]
    pub fn floor(&self) -> *mut Value {
        self.floor
    }

    #[inline(always)]
    pub fn end(&self) -> *mut Value {
        self.end
    }

    #[inline(always)]
    pub fn ceiling(&self) -> *mut Value {
        self.ceiling
    }

    /// # Safety
    /// Exactly the values from the floor up to `end` must be initialised.
    #[inline(always)]
    pub unsafe fn set_end(&mut self, end: *mut Value) {
        self.end = end;
    }

    #[inline(always)]
    fn held(&self) -> usize {
        (self.end.addr() - self.floor.addr()) / size_of::<Value>()
    }
}

impl Drop for Window<'_> {
    #[inline]
    fn drop(&mut self) {
        // While a panic unwinds, `end` may be out of date, so the values are leaked instead.
        if !std::thread::panicking() {
            // SAFETY: that many values are initialised, within the capacity.
            unsafe { self.vector.set_len(self.held()) };
        }
    }
}
