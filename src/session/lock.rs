//! The lock on a session in use. It is on a file of its own, since saving replaces the session's.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::storage::{beside, private, real_path};

/// The system lets go of it when the process ends, however that happens.
#[derive(Debug)]
pub struct Lock {
    _file: File,
    path: PathBuf,
}

impl Lock {
    /// `None` if another process still has it after `timeout`.
    pub fn acquire(session: &Path, timeout: Duration) -> io::Result<Option<Self>> {
        let path = beside(&real_path(session), ".", ".lock");
        let start = Instant::now();
        loop {
            let file = private().create(true).open(&path)?;
            match file.try_lock() {
                Ok(()) if is_at(&file, &path) => return Ok(Some(Self { _file: file, path })),
                Ok(()) => continue,
                Err(TryLockError::Error(cause)) => return Err(cause),
                Err(TryLockError::WouldBlock) if start.elapsed() >= timeout => return Ok(None),
                Err(TryLockError::WouldBlock) => {
                    std::thread::sleep(Duration::from_millis(fastrand::u64(1..10)))
                }
            }
        }
    }
}

/// The last holder removes the file as it lets go, so a lock counts only on the file now there.
#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let inode = |metadata: io::Result<fs::Metadata>| metadata.ok().map(|metadata| metadata.ino());
    inode(file.metadata()) == inode(fs::metadata(path))
}

#[cfg(not(unix))]
fn is_at(_: &File, _: &Path) -> bool {
    true
}

impl Drop for Lock {
    fn drop(&mut self) {
        if cfg!(unix) {
            _ = fs::remove_file(&self.path);
        }
    }
}
