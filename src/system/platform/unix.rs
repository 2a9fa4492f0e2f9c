//! Signals, job control, and files' modes and owners on Unix.

use std::fs::{self, DirBuilder, File, Metadata, OpenOptions};
use std::os::fd::AsFd;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::Path;
use std::time::Duration;
use std::{io, mem, ptr, thread};

use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
use signal_hook::iterator::Signals;

use super::Signal;

/// Whether the keys are read from stdin, rather than as events of a console.
pub const KEYS_COME_AS_BYTES: bool = true;

/// Passes each signal to `deliver`, on a thread of its own, until that returns false.
pub fn listen<F: FnMut(Signal) -> bool + Send + 'static>(deliver: F) -> io::Result<()> {
    let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGWINCH, SIGTSTP, SIGCONT])?;
    // A read in the background then fails. Otherwise it would stop walc, even as it is told to end.
    // SAFETY: ignoring a signal installs no handler.
    unsafe { libc::signal(libc::SIGTTIN, libc::SIG_IGN) };
    let meaning = |number| match number {
        SIGWINCH => Signal::Resize,
        SIGTSTP => Signal::Suspend,
        SIGCONT => Signal::Resume,
        _ => Signal::End(number),
    };
    thread::Builder::new().spawn(move || signals.forever().map(meaning).all(deliver)).map(drop)
}

/// Stops the process group, as Ctrl-Z does, and returns when it goes on. Where no shell could
/// continue it, the system discards SIGTSTP and this returns at once; SIGSTOP would hang there.
pub fn suspend() -> io::Result<()> {
    // Only `raise` is sure to act before it returns, so the signal to the group must miss us.
    let handler = set_stop_action(&plain_action(libc::SIG_IGN))?;
    // SAFETY: `kill` takes no pointers.
    unsafe { libc::kill(0, SIGTSTP) };
    let stopped = set_stop_action(&plain_action(libc::SIG_DFL))
        .and_then(|_| signal_hook::low_level::raise(SIGTSTP));
    set_stop_action(&handler).and(stopped)
}

/// Whether another job has the terminal.
pub fn is_in_background() -> bool {
    // SAFETY: neither call takes a pointer.
    let (foreground, own) = unsafe { (libc::tcgetpgrp(libc::STDIN_FILENO), libc::getpgrp()) };
    foreground > 0 && foreground != own
}

/// Whether the terminal passes on each key as it comes, and takes none for a signal.
pub fn is_terminal_raw() -> bool {
    // SAFETY: zeros are a valid `termios`.
    let mut modes: libc::termios = unsafe { mem::zeroed() };
    // SAFETY: the pointer is valid.
    let status = unsafe { libc::tcgetattr(libc::STDIN_FILENO, &raw mut modes) };
    status == 0 && modes.c_lflag & (libc::ICANON | libc::ISIG) == 0
}

fn plain_action(disposition: libc::sighandler_t) -> libc::sigaction {
    // SAFETY: zeros are a valid `sigaction`, with no flags and an empty mask.
    let mut action: libc::sigaction = unsafe { mem::zeroed() };
    action.sa_sigaction = disposition;
    action
}

/// Sets what SIGTSTP does, and returns what it did.
fn set_stop_action(action: &libc::sigaction) -> io::Result<libc::sigaction> {
    let mut old = plain_action(libc::SIG_DFL);
    // SAFETY: both pointers are valid, and `action` is plain or is one that this call returned.
    match unsafe { libc::sigaction(SIGTSTP, action, ptr::from_mut(&mut old)) } {
        0 => Ok(old),
        _ => Err(io::Error::last_os_error()),
    }
}

/// Options to write a file that only its user can read. Opening fails on a symbolic link, and
/// doesn't wait for the reader of a named pipe.
pub fn private_file() -> OpenOptions {
    let mut options = OpenOptions::new();
    options.write(true).mode(0o600).custom_flags(libc::O_NOFOLLOW | libc::O_NONBLOCK);
    options
}

pub fn create_private_folder(folder: &Path) -> io::Result<()> {
    DirBuilder::new().mode(0o700).recursive(true).create(folder)
}

/// Gives a file the owner and group of another, and says whether it could. Only root may give a
/// file away, so anyone else keeps at least the group, if they are in it.
pub fn copy_owner(from: &Metadata, to: &File) -> bool {
    let is_done = fchown(to, Some(from.uid()), Some(from.gid())).is_ok();
    if !is_done {
        _ = fchown(to, None, Some(from.gid()));
    }
    is_done
}

/// Whether the file has hard links.
pub fn has_other_names(file: &Metadata) -> bool {
    file.nlink() > 1
}

/// Copies those extended attributes that the user may set. Access control lists are among them.
#[cfg(target_os = "linux")]
pub fn copy_attributes(from: &File, to: &File) {
    use std::ffi::CStr;
    use std::os::fd::AsRawFd;

    /// What a call writes to a buffer, given its address and size. An empty one asks for the size.
    fn fetched(call: impl Fn(*mut u8, usize) -> isize) -> Option<Vec<u8>> {
        let mut bytes = vec![0; usize::try_from(call(ptr::null_mut(), 0)).ok()?];
        let length = usize::try_from(call(bytes.as_mut_ptr(), bytes.len())).ok()?;
        bytes.truncate(length);
        Some(bytes)
    }

    let (from, to) = (from.as_raw_fd(), to.as_raw_fd());
    // SAFETY: the buffer has the size that is passed with it.
    let names = fetched(|buffer, size| unsafe { libc::flistxattr(from, buffer.cast(), size) });
    let names = names.unwrap_or_default();
    let names = names.split_inclusive(|byte| *byte == 0).flat_map(CStr::from_bytes_with_nul);
    for name in names.map(CStr::as_ptr) {
        // SAFETY: as above, and the name ends in a zero.
        let get =
            |buffer: *mut u8, size| unsafe { libc::fgetxattr(from, name, buffer.cast(), size) };
        if let Some(value) = fetched(get) {
            // SAFETY: the call only reads the name and the value.
            unsafe { libc::fsetxattr(to, name, value.as_ptr().cast(), value.len(), 0) };
        }
    }
}

#[cfg(not(target_os = "linux"))]
pub fn copy_attributes(_from: &File, _to: &File) {}

/// Lets everyone who reaches the folder lock a file, whatever the user's umask is. Network file
/// systems lock only what is open for writing, so those who may write the session may write it.
pub fn share_lock_file(lock: &File, session: Option<&Metadata>) {
    let writers = session.filter(|session| fchown(lock, None, Some(session.gid())).is_ok());
    let mode = 0o644 | writers.map_or(0, |session| session.mode() & 0o022);
    _ = lock.set_permissions(fs::Permissions::from_mode(mode));
}

/// Makes a write past `ulimit -f` fail like any other, where it would end the process.
pub fn survive_size_limit() {
    // SAFETY: ignoring a signal installs no handler.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
}

/// Whether an open file is still the one at the path.
pub fn is_file_at(file: &File, path: &Path) -> bool {
    let inode = |metadata: io::Result<Metadata>| metadata.ok().map(|metadata| metadata.ino());
    inode(file.metadata()) == inode(fs::symlink_metadata(path))
}

/// The next holder finds out with [`is_file_at`].
pub fn remove_lock_file(path: &Path) {
    _ = fs::remove_file(path);
}

/// Whether a failure to lock says that the file system has no locks, as some network ones don't.
pub fn means_no_locks(cause: &io::Error) -> bool {
    let codes = [libc::ENOLCK, libc::ENOSYS, libc::ENOTSUP, libc::EOPNOTSUPP, libc::EINVAL];
    cause.raw_os_error().is_some_and(|code| codes.contains(&code))
}

pub fn stdin_metadata() -> io::Result<Metadata> {
    File::from(io::stdin().as_fd().try_clone_to_owned()?).metadata()
}

/// How many bytes stdin has to give, as soon as a read would not wait: 0 at its end. `None` if it
/// would still wait after so long.
pub fn stdin_bytes_within(time: Duration) -> Option<usize> {
    let mut stdin = libc::pollfd { fd: libc::STDIN_FILENO, events: libc::POLLIN, revents: 0 };
    let mut bytes: libc::c_int = 0;
    // SAFETY: the call is told of one `pollfd`, and has one.
    let is_ready = unsafe { libc::poll(&raw mut stdin, 1, time.as_millis() as libc::c_int) } > 0;
    // SAFETY: this request writes one `c_int`. Where it fails, as on /dev/null, that stays 0.
    unsafe { libc::ioctl(libc::STDIN_FILENO, libc::FIONREAD, &raw mut bytes) };
    is_ready.then_some(bytes.unsigned_abs() as usize)
}

/// glibc sets 64 MiB of addresses aside for each thread's heap, all of which `ulimit -v` counts.
pub fn use_one_heap() {
    // SAFETY: the call takes no pointers.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1)
    };
}

/// The bytes that `ulimit -v` or `ulimit -d` allows, if either is set.
pub fn memory_cap() -> Option<usize> {
    let cap = |resource| {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: the call only writes to `limit`.
        let is_known = unsafe { libc::getrlimit(resource, &raw mut limit) } == 0;
        (is_known && limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur)
    };
    let least = cap(libc::RLIMIT_AS).into_iter().chain(cap(libc::RLIMIT_DATA)).min()?;
    usize::try_from(least).ok()
}
