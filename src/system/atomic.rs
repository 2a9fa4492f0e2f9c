//! Replacing a file so that a failure, such as a full disk, leaves the old one whole.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::paths::{folder_of, names_an_open_file, real_path};
use super::platform;

/// Whether a write waits for the disk.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Durability {
    /// The file outlasts a power cut. This takes milliseconds, which is too long for a loop.
    Synced,
    Cached,
}

/// Gives a file these contents, or fails and leaves it as it was. The file keeps its owner, mode,
/// extended attributes and links.
pub fn write(path: &Path, bytes: &[u8], durability: Durability) -> io::Result<()> {
    write_if(path, bytes, durability, || Ok(()))
}

/// The same, with a last check that may refuse. It runs just before the file changes.
pub fn write_if(
    path: &Path,
    bytes: &[u8],
    durability: Durability,
    mut check: impl FnMut() -> io::Result<()>,
) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) || names_an_open_file(path) {
        // A device or a pipe has no contents to lose, and must stay what it is.
        return check().and_then(|()| File::create(path)?.write_all(bytes));
    }
    let Some(old) = old else {
        let mut staged = Staged::beside(path, OpenOptions::new().write(true))?;
        staged.file.write_all(bytes)?;
        return staged.commit(durability, check);
    };
    // A rename would replace a file that the user may not write.
    OpenOptions::new().write(true).open(path)?;
    let in_place =
        |checked: io::Result<()>| checked.and_then(|()| overwrite(path, bytes, durability));
    if platform::has_other_names(&old) {
        return in_place(check());
    }
    let mut staged = match Staged::beside(path, &mut platform::private_file()) {
        Ok(staged) if copy_access(path, &staged.file) => staged,
        // Only the file itself can be written, or a new one could not have the same owner.
        _ => return in_place(check()),
    };
    staged.file.write_all(bytes)?;
    match staged.commit(durability, &mut check) {
        // The file is a mount point, as one that is shared with a container is.
        Err(cause) if cause.kind() == io::ErrorKind::ResourceBusy => in_place(check()),
        outcome => outcome,
    }
}

/// Adds all the bytes to the end of a file, or none of them.
pub fn append(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = OpenOptions::new().append(true).create(true).open(path)?;
    let start = file.metadata()?.len();
    let mut rest = bytes;
    write_counting(&mut file, &mut rest).inspect_err(|_| {
        let end = start + (bytes.len() - rest.len()) as u64;
        // What another process has added meanwhile must stay.
        if file.metadata().is_ok_and(|now| now.is_file() && now.len() == end) {
            _ = file.set_len(start);
        }
    })
}

/// As `write_all`, but after a failure `rest` is what was not written.
fn write_counting(file: &mut File, rest: &mut &[u8]) -> io::Result<()> {
    while !rest.is_empty() {
        match file.write(rest) {
            Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
            Ok(count) => *rest = &rest[count..],
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            Err(cause) => return Err(cause),
        }
    }
    Ok(())
}

/// Writes over the file itself, and puts the old bytes back after a failure. That needs no more
/// room on the disk than the file had.
fn overwrite(path: &Path, bytes: &[u8], durability: Durability) -> io::Result<()> {
    let mut file = OpenOptions::new().write(true).open(path)?;
    let (old_length, mut covered) = (file.metadata()?.len(), Vec::new());
    // A file may be one that its user can write but not read.
    if let Ok(old) = File::open(path) {
        old.take(bytes.len() as u64).read_to_end(&mut covered)?;
    }
    if let Err(cause) = file.write_all(bytes) {
        _ = file.set_len(old_length);
        _ = file.seek(SeekFrom::Start(0)).and_then(|_| file.write_all(&covered));
        return Err(cause);
    }
    file.set_len(bytes.len() as u64)?;
    if durability == Durability::Synced { file.sync_all() } else { Ok(()) }
}

/// A new file that is to take another's place. It is removed if it is dropped before that.
pub struct Staged {
    pub file: File,
    path: PathBuf,
    target: PathBuf,
    is_committed: bool,
}

impl Staged {
    /// Creates it at `path`, which must be in the target's folder.
    pub fn at(path: PathBuf, target: &Path, options: &mut OpenOptions) -> io::Result<Self> {
        let file = options.create_new(true).open(&path)?;
        Ok(Self { file, path, target: target.to_owned(), is_committed: false })
    }

    /// Its name leaves the target's out, since that may be as long as a name can be.
    fn beside(target: &Path, options: &mut OpenOptions) -> io::Result<Self> {
        let target = real_path(target);
        let name = format!(".walc-{}-{:08x}.new", std::process::id(), fastrand::u32(..));
        Self::at(folder_of(&target).join(name), &target, options)
    }

    /// `last_step` runs when the new file is whole, and the old one is still in its place.
    pub fn commit(
        mut self,
        durability: Durability,
        last_step: impl FnOnce() -> io::Result<()>,
    ) -> io::Result<()> {
        if durability == Durability::Synced {
            self.file.sync_all()?;
        }
        last_step()?;
        fs::rename(&self.path, &self.target)?;
        self.is_committed = true;
        if durability == Durability::Synced {
            // This makes the rename last, where folders can be synced.
            _ = File::open(folder_of(&self.target)).and_then(|folder| folder.sync_all());
        }
        Ok(())
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        if !self.is_committed {
            _ = fs::remove_file(&self.path);
        }
    }
}

/// Gives a new file the owner, mode and extended attributes of another, as far as the user and the
/// file system allow. It returns whether the owner and the group are now the same.
pub fn copy_access(model: &Path, to: &File) -> bool {
    let Ok(metadata) = fs::metadata(model) else {
        return false;
    };
    // A new owner may clear mode bits, so the mode comes later.
    let has_owner = platform::copy_owner(&metadata, to);
    if let Ok(model) = File::open(model) {
        platform::copy_attributes(&model, to);
    }
    _ = to.set_permissions(metadata.permissions());
    has_owner
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn a_file_keeps_its_mode_and_its_links_and_no_litter_is_left() {
        let folder = tempfile::tempdir().unwrap();
        let [real, soft, hard] =
            [&"x".repeat(255), "soft", "hard"].map(|name| folder.path().join(name));
        symlink(&real, &soft).unwrap();
        write(&soft, b"first", Durability::Synced).unwrap();
        fs::set_permissions(&real, fs::Permissions::from_mode(0o750)).unwrap();
        write(&soft, b"the second", Durability::Cached).unwrap();
        assert_eq!(fs::read(&real).unwrap(), b"the second");
        fs::hard_link(&real, &hard).unwrap();
        write(&soft, b"third", Durability::Synced).unwrap();
        assert_eq!(fs::read(&hard).unwrap(), b"third");
        assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o750);
        assert!(soft.is_symlink());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_file_keeps_its_extended_attributes() {
        use std::os::fd::AsRawFd;
        let folder = tempfile::tempdir().unwrap();
        let (path, name, mut value) = (folder.path().join("f"), c"user.tag".as_ptr(), *b"red");
        let old = File::create(&path).unwrap();
        // SAFETY: the name ends in a zero, and the value has three bytes.
        if unsafe { libc::fsetxattr(old.as_raw_fd(), name, value.as_ptr().cast(), 3, 0) } != 0 {
            return eprintln!("skipped: this file system has no extended attributes");
        }
        write(&path, b"new", Durability::Cached).unwrap();
        let new = File::open(&path).unwrap();
        value.fill(0);
        // SAFETY: as above.
        unsafe { libc::fgetxattr(new.as_raw_fd(), name, value.as_mut_ptr().cast(), 3) };
        assert_eq!(&value, b"red");
    }
}
