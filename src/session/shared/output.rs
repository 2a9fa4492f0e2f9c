//! Where records go, within a limit.

use std::io::{self, Read, Write};

use super::record::Record;
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::limits::Limit;
use crate::system::reason;

pub struct Output<'a> {
    out: &'a mut dyn Write,
    limit: Limit,
    pub written: u64,
    /// What goes in front of the next bytes. A file with no records has no table.
    pub opening: String,
}

impl<'a> Output<'a> {
    pub fn new(out: &'a mut dyn Write, limit: Limit) -> Self {
        Self { out, limit, written: 0, opening: String::new() }
    }

    pub fn line(record: &Record<String>) -> Result<String> {
        let text = ron::to_string(record).map_err(|error| Error::failed(error.to_string()))?;
        Ok(format!("        {text},\n"))
    }

    pub fn record(&mut self, record: &Record<String>) -> Result<()> {
        self.write(Self::line(record)?.as_bytes())
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        for bytes in [std::mem::take(&mut self.opening).as_bytes(), bytes] {
            self.written += bytes.len() as u64;
            self.limit.check(self.written.try_into().unwrap_or(usize::MAX))?;
            self.out.write_all(bytes).map_err(unwritten)?;
        }
        Ok(())
    }

    pub fn copy(&mut self, from: &mut dyn Read, length: u64) -> Result<()> {
        let mut from = io::BufReader::with_capacity(1 << 20, from.take(length));
        self.written += io::copy(&mut from, self.out).map_err(unwritten)?;
        match self.written == length {
            true => Ok(()),
            false => Err(Error::failed("the file changed while it was being saved")),
        }
    }
}

/// Its kind tells the writer that the value in hand is not to blame.
fn unwritten(cause: io::Error) -> Error {
    Error::new(ErrorKind::Output, reason(&cause))
}
