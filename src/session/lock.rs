//! The lock on a session in use. It is on a file of its own, since saving replaces the session's.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::storage::beside;
use crate::system::paths::real_path;
use crate::system::platform;

/// Longer than it takes to create a lock file and then set its mode.
const SHARING_TIME: Duration = Duration::from_millis(200);

/// The system lets go of it when the process ends, however that happens.
#[derive(Debug)]
pub struct Lock {
    /// `None` if another user's lock file can neither be opened nor removed.
    _file: Option<File>,
    path: PathBuf,
}

impl Lock {
    /// `None` if another process still has it after `timeout`.
    pub fn acquire(session: &Path, timeout: Duration) -> io::Result<Option<Self>> {
        Self::acquire_by(session, timeout, File::try_lock)
    }

    fn acquire_by(
        session: &Path,
        timeout: Duration,
        try_lock: impl Fn(&File) -> Result<(), TryLockError>,
    ) -> io::Result<Option<Self>> {
        let path = beside(&real_path(session), ".", ".lock");
        let start = Instant::now();
        loop {
            let file = match open(&path, session) {
                Err(cause) if cause.kind() == io::ErrorKind::PermissionDenied && path.exists() => {
                    // Its maker may be about to share it. If not, walc 0.2 has left it behind.
                    if start.elapsed() < SHARING_TIME {
                        std::thread::sleep(SHARING_TIME / 10);
                    } else if fs::remove_file(&path).is_err() {
                        return Ok(Some(Self { _file: None, path }));
                    }
                    continue;
                }
                opened => opened?,
            };
            match try_lock(&file) {
                // The last holder removes the file, so a lock counts only on the file now there.
                Ok(()) if platform::is_file_at(&file, &path) => {
                    return Ok(Some(Self { _file: Some(file), path }));
                }
                Ok(()) => continue,
                // A save still notices a file that another process wrote, and keeps it.
                Err(TryLockError::Error(cause)) if platform::means_no_locks(&cause) => {
                    return Ok(Some(Self { _file: Some(file), path }));
                }
                Err(TryLockError::Error(cause)) => return Err(cause),
                Err(TryLockError::WouldBlock) if start.elapsed() >= timeout => return Ok(None),
                Err(TryLockError::WouldBlock) => {
                    std::thread::sleep(Duration::from_millis(fastrand::u64(1..10)))
                }
            }
        }
    }
}

/// A link at the lock's name is refused, since following it would create a file anywhere.
fn open(path: &Path, session: &Path) -> io::Result<File> {
    if path.symlink_metadata().is_ok_and(|metadata| !metadata.is_file()) {
        let name = path.file_name().unwrap_or_default().display();
        return Err(io::Error::other(format!("its lock, {name}, is not a plain file; remove it")));
    }
    loop {
        match platform::private_file().create_new(true).open(path) {
            Ok(file) => {
                platform::share_lock_file(&file, fs::metadata(session).ok().as_ref());
                return Ok(file);
            }
            Err(cause) if cause.kind() != io::ErrorKind::AlreadyExists => return Err(cause),
            Err(_) => {}
        }
        // Another user's file may be open only to reading, which is enough to lock it.
        let read_only = |_| platform::private_file().write(false).read(true).open(path);
        match platform::private_file().open(path).or_else(read_only) {
            // Its holder has just removed it.
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => {}
            opened => return opened,
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        platform::remove_lock_file(&self.path);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[cfg(unix)]
    #[test]
    fn a_link_at_the_locks_name_is_not_followed() {
        let folder = tempfile::tempdir().unwrap();
        let [session, link, target] =
            ["s.ron", ".s.ron.lock", "target"].map(|name| folder.path().join(name));
        std::os::unix::fs::symlink(&target, &link).unwrap();
        let message = Lock::acquire(&session, Duration::ZERO).unwrap_err().to_string();
        assert!(message.contains(".s.ron.lock"), "{message}");
        assert!(platform::private_file().create(true).open(&link).is_err());
        assert!(!target.exists());
    }

    #[cfg(unix)]
    #[test]
    fn a_file_system_without_locks_is_used_without_one() {
        let folder = tempfile::tempdir().unwrap();
        let failing_with = |code| {
            let fail = |_: &File| Err(TryLockError::Error(io::Error::from_raw_os_error(code)));
            Lock::acquire_by(&folder.path().join("s.ron"), Duration::ZERO, fail)
        };
        assert!(failing_with(libc::ENOLCK).unwrap().is_some());
        assert!(failing_with(libc::EIO).is_err());
    }
}
