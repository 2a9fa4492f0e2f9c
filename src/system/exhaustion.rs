//! Ending in good order when the system refuses memory.
//!
//! The limit on memory stops most work long before. But one call into the arithmetic of long
//! numbers can take much with no check in between, and a refusal can't be turned into an error.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering};
use std::time::Duration;
use std::{process, ptr, thread};

pub const MESSAGE: &str = "error: the system has no more memory for walc; see `ulimit -a`";
/// How long the screen has to save its session.
pub const GRACE: Duration = Duration::from_secs(5);

/// Memory that is held back, and never touched, so that there is some left to end with.
static SPARE: AtomicPtr<u8> = AtomicPtr::new(ptr::null_mut());
const SPARE_LAYOUT: Layout = Layout::new::<[u8; 4 << 20]>();

static LAST_WORK: OnceLock<Box<dyn Fn() + Send + Sync>> = OnceLock::new();

pub fn hold_spare_memory() {
    // SAFETY: the layout is not empty.
    SPARE.store(unsafe { System.alloc(SPARE_LAYOUT) }, Ordering::Relaxed);
}

/// Sets what is done before the process ends, on the thread that was refused.
pub fn before_ending(work: impl Fn() + Send + Sync + 'static) {
    _ = LAST_WORK.set(Box::new(work));
}

/// For the binary's allocator to call when the system has refused it. It returns only for a request
/// of whole pages, which is how the engine asks whether there is room. It is no part of the API.
#[cold]
pub fn on_refused_memory(alignment: usize) {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    if alignment >= 4096 {
        return;
    }
    let spare = SPARE.swap(ptr::null_mut(), Ordering::Relaxed);
    if !spare.is_null() {
        // SAFETY: it came from `hold_spare_memory`, and the swap gave it to this thread alone.
        unsafe { System.dealloc(spare, SPARE_LAYOUT) };
    }
    match IS_ENDING.swap(true, Ordering::Relaxed) {
        true => thread::sleep(2 * GRACE),
        false => LAST_WORK.get().into_iter().for_each(|work| work()),
    }
    _ = writeln!(io::stderr(), "{MESSAGE}");
    process::exit(1)
}
