//! The binary's allocator, which counts the bytes in use.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicIsize, Ordering};

/// A thread adds its changes to the total only when they come to so much. One counter for every
/// change would pass from core to core, and cost more than the allocation itself.
const BATCH: isize = 16 << 10;

static TOTAL: AtomicIsize = AtomicIsize::new(0);

/// The change that a thread has not yet added.
struct Pending(Cell<isize>);

impl Drop for Pending {
    fn drop(&mut self) {
        TOTAL.fetch_add(self.0.take(), Ordering::Relaxed);
    }
}

thread_local!(static PENDING: Pending = const { Pending(Cell::new(0)) });

/// It is right to within a batch for each thread.
pub fn bytes_in_use() -> usize {
    TOTAL.load(Ordering::Relaxed).try_into().unwrap_or(0)
}

#[inline]
fn count(change: isize) {
    let keep = |pending: &Pending| {
        let sum = pending.0.take() + change;
        if sum.abs() < BATCH { pending.0.replace(sum) } else { sum }
    };
    let due = PENDING.try_with(keep).unwrap_or(change);
    if due != 0 {
        TOTAL.fetch_add(due, Ordering::Relaxed);
    }
}

/// Counts the change only if the system has given the memory.
#[inline]
fn counted(memory: *mut u8, layout: Layout, change: isize) -> *mut u8 {
    match memory.is_null() {
        true => walc::on_refused_memory(layout.align()),
        false => count(change),
    }
    memory
}

pub struct Counting;

// SAFETY: each call goes to the system's allocator as it is. Nothing here panics, and the
// standard library's thread-locals never call the global allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        counted(unsafe { System.alloc(layout) }, layout, layout.size() as isize)
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        counted(unsafe { System.alloc_zeroed(layout) }, layout, layout.size() as isize)
    }

    unsafe fn realloc(&self, old: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        counted(
            unsafe { System.realloc(old, layout, size) },
            layout,
            size as isize - layout.size() as isize,
        )
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(memory, layout) }
    }
}

#[test]
fn what_short_lived_threads_allocate_is_counted_until_it_is_freed() {
    let before = bytes_in_use();
    let make = |_| std::thread::spawn(|| vec![0_u8; 4096]).join().unwrap();
    let kept: Vec<_> = (0..256).map(make).collect();
    let slack = 4 * BATCH as usize;
    assert!(bytes_in_use().abs_diff(before + (1 << 20)) < slack);
    drop(kept);
    assert!(bytes_in_use().abs_diff(before) < slack);
}
