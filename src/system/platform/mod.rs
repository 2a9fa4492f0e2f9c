//! Everything that differs between Unix and Windows. Both files supply the same items.

#[cfg(unix)]
mod unix;
// It uses only portable calls, so that every test build checks that it compiles.
#[cfg(any(not(unix), test))]
mod windows;

#[cfg(unix)]
pub use unix::*;
#[cfg(not(unix))]
pub use windows::*;

/// What the system asks of a running screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(unix), expect(dead_code))]
pub enum Signal {
    /// End, because of the signal with this number.
    End(i32),
    Resize,
    /// Give the terminal back, then call [`suspend`].
    Suspend,
    /// The process runs again after a stop, and another program may have used the terminal.
    Resume,
}

/// The number of SIGHUP, which also stands for a terminal that has gone without sending it.
pub const HANG_UP: i32 = 1;

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    /// An array holds functions only if their signatures agree.
    const _: () = {
        _ = [unix::listen::<fn(Signal) -> bool>, windows::listen::<fn(Signal) -> bool>];
        _ = [unix::suspend, windows::suspend];
        _ = [unix::KEYS_COME_AS_BYTES, windows::KEYS_COME_AS_BYTES];
        _ = [unix::is_in_background, windows::is_in_background];
        _ = [unix::is_terminal_raw, windows::is_terminal_raw];
        _ = [unix::private_file, windows::private_file];
        _ = [unix::create_private_folder, windows::create_private_folder];
        _ = [unix::copy_owner, windows::copy_owner];
        _ = [unix::has_other_names, windows::has_other_names];
        _ = [unix::copy_attributes, windows::copy_attributes];
        _ = [unix::share_lock_file, windows::share_lock_file];
        _ = [unix::survive_size_limit, windows::survive_size_limit];
        _ = [unix::is_file_at, windows::is_file_at];
        _ = [unix::remove_lock_file, windows::remove_lock_file];
        _ = [unix::means_no_locks, windows::means_no_locks];
        _ = [unix::stdin_metadata, windows::stdin_metadata];
        _ = [unix::stdin_bytes_within, windows::stdin_bytes_within];
        _ = [unix::use_one_heap, windows::use_one_heap];
        _ = [unix::memory_cap, windows::memory_cap];
    };

    #[test]
    fn a_file_system_without_locks_is_told_from_other_failures() {
        let means_no_locks = |code| means_no_locks(&std::io::Error::from_raw_os_error(code));
        assert!([libc::ENOLCK, libc::ENOSYS, libc::EOPNOTSUPP].into_iter().all(means_no_locks));
        assert!(![libc::EIO, libc::EACCES].into_iter().any(means_no_locks));
    }
}
