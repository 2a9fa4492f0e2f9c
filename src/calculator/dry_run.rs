//! A host that lets a program read, and only pretends to let it print, draw and write.

use jiff::ZonedDateTime;

use super::frontend::Frontend;
use crate::engine::error::Result;
use crate::engine::host::{Host, Plot, WriteMode};
use crate::engine::lines::Lines;
use crate::engine::warning::Warning;

pub(super) struct DryRunHost<'a>(pub &'a mut dyn Host);

impl Frontend for DryRunHost<'_> {}

impl Host for DryRunHost<'_> {
    fn now(&self) -> Result<ZonedDateTime> {
        self.0.now()
    }

    fn poll(&self) -> Result<()> {
        self.0.poll()
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        self.0.reserve(bytes)
    }

    fn warn(&self, warning: Warning) {
        self.0.warn(warning);
    }

    fn print(&mut self, _: &[u8]) -> Result<()> {
        Ok(())
    }

    fn plot(&mut self, _: Plot) -> Result<()> {
        Ok(())
    }

    fn read_file(&mut self, path: &str) -> Result<String> {
        self.0.read_file(path)
    }

    fn read_file_bytes(&mut self, path: &str) -> Result<Vec<u8>> {
        self.0.read_file_bytes(path)
    }

    fn open_table(&mut self, path: &str) -> Result<Box<dyn Lines>> {
        self.0.open_table(path)
    }

    fn write_file(&mut self, _: &str, _: &[u8], _: WriteMode) -> Result<()> {
        Ok(())
    }
}
