//! The lock on a session in use. It is on a file of its own, since saving replaces the session's.

use std::fs::{File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::storage::{beside, real_path};
use crate::system::platform;

/// The system lets go of it when the process ends, however that happens.
#[derive(Debug)]
pub struct Lock {
    _file: File,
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
            let file = open(&path)?;
            match try_lock(&file) {
                // The last holder removes the file, so a lock counts only on the file now there.
                Ok(()) if platform::is_file_at(&file, &path) => {
                    return Ok(Some(Self { _file: file, path }));
                }
                Ok(()) => continue,
                // A save still notices a file that another process wrote, and keeps it.
                Err(TryLockError::Error(cause)) if platform::means_no_locks(&cause) => {
                    return Ok(Some(Self { _file: file, path }));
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
fn open(path: &Path) -> io::Result<File> {
    if path.symlink_metadata().is_ok_and(|metadata| !metadata.is_file()) {
        let name = path.file_name().unwrap_or_default().display();
        return Err(io::Error::other(format!("its lock, {name}, is not a plain file; remove it")));
    }
    platform::private_file().create(true).open(path)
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
