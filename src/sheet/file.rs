//! A sheet's file: reading it in any usual encoding, and saving it as it was written.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::WINDOWS_1252;

use super::line::{Line, Lines};
use crate::engine::error::{Error, Result};
use crate::engine::limits::Limit;
use crate::engine::lines;
use crate::system::atomic::{self, Durability};
use crate::system::text::Decoder;
use crate::system::{failure, paths, platform, reason};

pub const BYTES: Limit = Limit { max: 16 << 20, name: "16 MiB in a sheet" };
pub const ROWS: Limit = Limit { max: 1_000_000, name: "1 million lines in a sheet" };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Encoding {
    Utf8,
    Utf16Little,
    Utf16Big,
    Windows1252,
}

/// How a text is put into bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    encoding: Encoding,
    has_mark: bool,
    /// For the lines that are typed. The others keep their own.
    ending: &'static str,
    ends_last_line: bool,
}

impl Default for Format {
    fn default() -> Self {
        Self { encoding: Encoding::Utf8, has_mark: false, ending: "\n", ends_last_line: true }
    }
}

pub fn is_sheet(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("sheet"))
}

/// The file that a typed name means. A bare name that no file has gets `.sheet`.
pub fn path_of(name: &str) -> PathBuf {
    let path = paths::expand(name);
    match path.extension().is_none() && !path.is_file() {
        true => path.with_extension("sheet"),
        false => path,
    }
}

/// All of a source's bytes, unless they are too many.
pub fn read_bytes(source: impl Read, name: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = source.take(BYTES.max as u64 + 1).read_to_end(&mut bytes);
    let count = read.map_err(|cause| failure("read", name, &cause))?;
    BYTES.check(count).map_err(|error| error.about(name.display()))?;
    Ok(bytes)
}

/// The lines, and the format in which they would be the same bytes again.
pub fn decode(bytes: &[u8], name: &Path) -> Result<(Lines, Format)> {
    let refusal = |why: &str| Error::failed(format!("{}: {why}", name.display()));
    let binary = || refusal("this is not a text file, so it can't be a sheet");
    let mut decoder = Decoder::new(bytes, String::new()).for_table();
    let (mut lines, mut text, mut damaged) = (Lines::new(), String::new(), None);
    while let Some(line) = lines::Lines::next_line(&mut decoder).map_err(|_| binary())? {
        ROWS.check(line.number).map_err(|error| error.about(name.display()))?;
        damaged = damaged.or(line.is_damaged.then_some(line.number));
        text.extend([line.text, line.ending]);
        lines.push_back(Arc::new(Line::new(line.text, line.ending)));
    }
    let controls = text.bytes().filter(|byte| *byte < b' ' && !byte.is_ascii_whitespace()).count();
    if controls > 8 && controls > text.len() / 50 {
        return Err(binary());
    }
    let count = |ending: &str| lines.iter().filter(|line| line.ending == ending).count();
    let ending = ["\r", "\r\n", "\n"].into_iter().max_by_key(|ending| count(ending));
    let ends_last_line = lines.back().is_none_or(|line| !line.ending.is_empty());
    let encodings =
        [Encoding::Utf8, Encoding::Utf16Little, Encoding::Utf16Big, Encoding::Windows1252];
    let mut formats = encodings.into_iter().flat_map(|encoding| {
        let ending = ending.unwrap_or("\n");
        [false, true].map(|has_mark| Format { encoding, has_mark, ending, ends_last_line })
    });
    match (formats.find(|format| format.bytes_of(&text) == bytes), damaged) {
        (Some(format), _) => Ok((lines, format)),
        (None, _) if bytes.contains(&0) && text.contains('\u{FFFD}') => Err(binary()),
        (None, line) => Err(refusal(&format!(
            "the text is damaged{}; save it as UTF-8",
            line.map(|line| format!(" in line {line}")).unwrap_or_default()
        ))),
    }
}

impl Format {
    pub fn encode(&self, lines: &Lines) -> Vec<u8> {
        let mut text = String::new();
        for (row, line) in lines.iter().enumerate() {
            text.push_str(&line.text);
            let is_ended = row + 1 < lines.len() || self.ends_last_line;
            text.push_str(match line.ending {
                _ if !is_ended => "",
                "" => self.ending,
                own => own,
            });
        }
        self.bytes_of(&text)
    }

    /// Text that Windows-1252 can't hold goes as UTF-8, with the mark by which Windows knows it.
    fn bytes_of(&self, text: &str) -> Vec<u8> {
        let mark = if self.has_mark { "\u{FEFF}" } else { "" };
        let units = || mark.encode_utf16().chain(text.encode_utf16());
        match self.encoding {
            Encoding::Utf8 => [mark, text].concat().into_bytes(),
            Encoding::Utf16Little => units().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Big => units().flat_map(u16::to_be_bytes).collect(),
            Encoding::Windows1252 => match WINDOWS_1252.encode(text) {
                (bytes, _, false) => bytes.into_owned(),
                _ => ["\u{FEFF}", text].concat().into_bytes(),
            },
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SaveError {
    /// Another program has changed the file.
    Changed,
    Failed(String),
}

impl fmt::Display for SaveError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Changed => "another program has changed it",
            Self::Failed(reason) => reason,
        })
    }
}

/// A file that is being edited. It need not exist.
#[derive(Clone)]
pub struct SheetFile {
    pub path: PathBuf,
    format: Format,
    /// What it held when it was last read or written.
    known: Option<Arc<[u8]>>,
}

impl SheetFile {
    /// Writes nothing.
    pub fn open(path: &Path) -> Result<(Self, Lines)> {
        let path = std::path::absolute(path).map_err(|cause| failure("find", path, &cause))?;
        let known = contents(&path)?;
        if known.is_none() && !paths::folder_of(&path).is_dir() {
            let folder = paths::folder_of(&path).display();
            return Err(Error::failed(format!("there is no folder {folder}")));
        }
        let (lines, format) = decode(known.as_deref().unwrap_or_default(), &path)?;
        Ok((Self { path, format, known: known.map(Arc::from) }, lines))
    }

    pub fn exists(&self) -> bool {
        self.known.is_some()
    }

    /// Whether another program has changed it. Writing a file that is gone loses nothing.
    pub fn has_changed(&self) -> bool {
        match contents(&self.path) {
            Ok(Some(now)) => self.known.as_deref() != Some(&now),
            Ok(None) => false,
            Err(_) => true,
        }
    }

    /// Replaces the file whole, unless another program has changed it.
    pub fn save(&mut self, lines: &Lines) -> Result<(), SaveError> {
        let bytes = self.format.encode(lines);
        BYTES.check(bytes.len()).map_err(|error| SaveError::Failed(error.to_string()))?;
        // Two walcs on one file must not both find it unchanged, and then both replace it.
        let folder = File::open(paths::folder_of(&paths::real_path(&self.path)));
        let _lock = folder.ok().filter(lock_soon);
        let mut has_changed = false;
        let written = atomic::write_if(&self.path, &bytes, Durability::Synced, || {
            has_changed = self.has_changed();
            if has_changed { Err(io::ErrorKind::Other.into()) } else { Ok(()) }
        });
        match written {
            Err(_) if has_changed => Err(SaveError::Changed),
            Err(cause) => Err(SaveError::Failed(reason(&cause))),
            Ok(()) => {
                self.known = Some(bytes.into());
                Ok(())
            }
        }
    }

    /// Creates an empty file in a folder, named for this one, that only the user can read.
    pub fn create_copy(&self, folder: &Path, tag: &str) -> io::Result<Self> {
        let stem = self.path.file_stem().unwrap_or_default().to_string_lossy();
        let stem = &stem[..stem.floor_char_boundary(200)];
        let path = unused_path(folder, &format!("{stem}.{tag}"));
        platform::private_file().create_new(true).open(&path)?;
        Ok(Self { path, format: self.format, known: Some(Arc::default()) })
    }
}

/// A sheet's path that nothing has, with a number after the stem if need be.
pub fn unused_path(folder: &Path, stem: &str) -> PathBuf {
    let mut paths = (1..).map(|count| match count {
        1 => folder.join(format!("{stem}.sheet")),
        _ => folder.join(format!("{stem}-{count}.sheet")),
    });
    paths.find(|path| path.symlink_metadata().is_err()).unwrap_or_default()
}

/// Whoever holds a lock for long is not another walc, and is not waited for.
fn lock_soon(file: &File) -> bool {
    (0..100).any(|_| match file.try_lock() {
        Err(fs::TryLockError::WouldBlock) => {
            std::thread::sleep(std::time::Duration::from_millis(10));
            false
        }
        _ => true,
    })
}

/// Reading a pipe or a device could wait for ever.
fn contents(path: &Path) -> Result<Option<Vec<u8>>> {
    match fs::metadata(path) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(None),
        Ok(metadata) if !metadata.is_file() => {
            Err(Error::failed(format!("{} is not a plain file", path.display())))
        }
        _ => {
            let file = File::open(path).map_err(|cause| failure("read", path, &cause))?;
            read_bytes(file, path).map(Some)
        }
    }
}
