//! Whole files, with errors that name them.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::atomic::{self, Durability};
use super::failure;
use super::paths::expand;
use super::text::Decoder;
use crate::engine::error::Result;
use crate::engine::host::WriteMode;
use crate::engine::limits::{self, Limit};
use crate::engine::lines::Lines;

pub fn open(path: &Path) -> Result<Decoder<File>> {
    let file = File::open(path).map_err(|cause| failure("read", path, &cause))?;
    Ok(Decoder::new(file, path.display().to_string()))
}

pub fn read_within(path: &Path, limit: Limit) -> Result<String> {
    open(path)?.read_all(limit)
}

/// A text file, by the path that a user typed.
pub fn read(path: &str) -> Result<String> {
    read_within(&expand(path), limits::STRING)
}

/// The same for a table, which is read as it is wanted.
pub fn open_table(path: &str) -> Result<Box<dyn Lines>> {
    Ok(Box::new(open(&expand(path))?.for_table()))
}

/// A file's bytes, without decoding.
pub fn read_bytes(path: &str) -> Result<Vec<u8>> {
    let (path, mut bytes) = (expand(path), Vec::new());
    let max = limits::STRING.max as u64 + 1;
    let read = File::open(&path).and_then(|file| file.take(max).read_to_end(&mut bytes));
    limits::STRING.check(read.map_err(|cause| failure("read", &path, &cause))?)?;
    Ok(bytes)
}

pub fn write(path: &str, bytes: &[u8], mode: WriteMode) -> Result<()> {
    let path = expand(path);
    let written = match mode {
        WriteMode::Replace => atomic::write(&path, bytes, Durability::Cached),
        WriteMode::Append => atomic::append(&path, bytes),
    };
    written.map_err(|cause| failure("write", &path, &cause))
}

/// The absolute path, if it can be spelled in UTF-8.
pub fn full_path(path: &str) -> String {
    let full = std::path::absolute(expand(path)).unwrap_or_default();
    let full = full.to_str().filter(|full| !full.is_empty());
    full.unwrap_or(path).to_owned()
}

pub fn change_directory(path: &str) -> Result<()> {
    let path = expand(path);
    std::env::set_current_dir(&path).map_err(|cause| failure("go to", &path, &cause))
}
