//! The counterparts on Windows, which has no job control, and where a new file takes its folder's
//! access rights.

use std::fs::{self, File, Metadata, OpenOptions};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;
use std::{io, thread};

use signal_hook::consts::TERM_SIGNALS;

use super::{HANG_UP, Signal};

pub const KEYS_COME_AS_BYTES: bool = false;

/// A handler can only set a flag here, so a thread looks at it this often.
const INTERVAL: Duration = Duration::from_millis(100);

/// Set when the console's window is closed, or the user logs off.
static IS_CLOSING: AtomicBool = AtomicBool::new(false);

#[cfg(windows)]
mod closing {
    use super::{IS_CLOSING, Ordering, thread};

    /// `CTRL_CLOSE_EVENT`. The events below it are Ctrl-C and Ctrl-Break, which are signals.
    const CLOSE: u32 = 2;

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn SetConsoleCtrlHandler(handler: extern "system" fn(u32) -> i32, add: i32) -> i32;
    }

    /// Windows ends the process when this returns, or after five seconds. So it waits, while the
    /// screen saves and exits.
    extern "system" fn handle(event: u32) -> i32 {
        if event < CLOSE {
            return 0;
        }
        IS_CLOSING.store(true, Ordering::Relaxed);
        loop {
            thread::park();
        }
    }

    pub fn watch() {
        // SAFETY: the handler has the type that Windows calls, and lasts as long as the process.
        unsafe { SetConsoleCtrlHandler(handle, 1) };
    }
}

/// Passes each signal to `deliver`, on a thread of its own, until that returns false. A resize
/// comes as an event of the console instead.
pub fn listen<F: FnMut(Signal) -> bool + Send + 'static>(mut deliver: F) -> io::Result<()> {
    let pending = Arc::new(AtomicUsize::new(0));
    for &number in TERM_SIGNALS {
        signal_hook::flag::register_usize(number, Arc::clone(&pending), number as usize)?;
    }
    #[cfg(windows)]
    closing::watch();
    let watch = move || {
        loop {
            thread::sleep(INTERVAL);
            let number = match IS_CLOSING.swap(false, Ordering::Relaxed) {
                true => HANG_UP,
                false => pending.swap(0, Ordering::Relaxed) as i32,
            };
            if number != 0 && !deliver(Signal::End(number)) {
                return;
            }
        }
    };
    thread::Builder::new().spawn(watch).map(drop)
}

pub fn suspend() -> io::Result<()> {
    Err(io::Error::new(io::ErrorKind::Unsupported, "Windows can't suspend a program"))
}

pub fn is_in_background() -> bool {
    false
}

/// Only job control could have changed the mode that walc set.
pub fn is_terminal_raw() -> bool {
    true
}

pub fn private_file() -> OpenOptions {
    let mut options = OpenOptions::new();
    options.write(true);
    options
}

pub fn create_private_folder(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)
}

pub fn copy_owner(_from: &Metadata, _to: &File) -> bool {
    true
}

/// The standard library can't count a file's links here.
pub fn has_other_names(_file: &Metadata) -> bool {
    false
}

pub fn copy_attributes(_from: &File, _to: &File) {}

pub fn share_lock_file(_lock: &File, _session: Option<&Metadata>) {}

pub fn survive_size_limit() {}

/// A lock file is never removed here, so it can't have been replaced.
pub fn is_file_at(_file: &File, _path: &Path) -> bool {
    true
}

/// The file stays, since the standard library can't tell it here from a new one of the same name.
pub fn remove_lock_file(_path: &Path) {}

/// Whether a failure to lock says that the file system has no locks.
pub fn means_no_locks(cause: &io::Error) -> bool {
    const ERROR_INVALID_FUNCTION: i32 = 1;
    const ERROR_NOT_SUPPORTED: i32 = 50;
    cause.kind() == io::ErrorKind::Unsupported
        || matches!(cause.raw_os_error(), Some(ERROR_INVALID_FUNCTION | ERROR_NOT_SUPPORTED))
}

/// Without it, a file on stdin only lacks its progress bar.
pub fn stdin_metadata() -> io::Result<Metadata> {
    Err(io::ErrorKind::Unsupported.into())
}

/// The standard library can't tell without reading.
pub fn stdin_bytes_within(_time: Duration) -> Option<usize> {
    None
}

pub fn use_one_heap() {}

pub fn memory_cap() -> Option<usize> {
    None
}
