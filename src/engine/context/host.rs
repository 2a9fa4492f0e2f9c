//! The one way by which the engine reaches the world.

use std::borrow::Cow;
use std::sync::Arc;

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

use crate::engine::chart::{Chart, Span};
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::lines::{Lines, TextLines};
use crate::engine::warning::Warning;

/// What becomes of a file's old contents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WriteMode {
    Replace,
    Append,
}

/// Whether statistics pass over gaps, which are strings such as `""` and `"NA"`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum GapRule {
    Refuse,
    /// With a warning, where they are the only strings in the data.
    #[default]
    AmongNumbers,
    /// The data are a table's, and the host has counted the gaps.
    Always,
}

/// The row of input that a program is being run on.
pub trait Row {
    /// Its number, from 1.
    fn number(&self) -> usize;
    /// Its count of fields.
    fn width(&self) -> usize;
    /// A field's text. A number in a table is given as Walc spells it.
    fn field(&self, index: usize) -> Result<Cow<'_, str>>;
    /// Whether a field is a string even though it spells a number.
    fn is_text(&self, _field: &str) -> bool {
        false
    }
    /// A field's date in ISO form, by the order of day and month in its column. `None` means that
    /// the text is from no such column.
    fn iso_date(&self, _field: &str) -> Option<Result<Option<String>>> {
        None
    }
    /// The index of the column with this name, if there is a header and it has one.
    fn column(&self, _name: &str) -> Result<Option<usize>> {
        Ok(None)
    }
    /// The header's names, as a program writes them.
    fn columns(&self) -> &[String] {
        &[]
    }
}

/// A chart to show. A clone is cheap.
#[derive(Clone)]
pub struct Plot {
    pub chart: Arc<Chart>,
    /// For a chart of functions, the way to draw them over another range.
    pub curves: Option<Arc<dyn Resample>>,
}

pub trait Resample: Send + Sync {
    /// The chart over another range, with a viewport that suits it. The functions run in the
    /// state in which they were first drawn, for as long as the host lets them.
    fn resample(&self, x: Span, host: &mut dyn Host) -> Result<Chart>;
}

/// Output, input, files, and the request to stop. An effect that a host leaves out is refused.
pub trait Host {
    /// Fails if the run should end: on Ctrl-C, at a deadline, or past the memory limit.
    /// It is cheap, and every long loop calls it.
    fn poll(&self) -> Result<()> {
        Ok(())
    }

    /// Fails if so many more bytes would pass the memory limit. Called before a large allocation.
    fn reserve(&self, _bytes: usize) -> Result<()> {
        Ok(())
    }

    /// Remarks on a likely slip or an unproved result. It is no effect, and may be repeated
    /// freely: a host passes on only the first warning of each cause.
    fn warn(&self, _warning: Warning) {}

    /// The current second, in the local time zone.
    fn now(&self) -> Result<ZonedDateTime> {
        refuse()
    }

    /// The current row, when running once a row.
    fn row(&self) -> Option<&dyn Row> {
        None
    }

    /// Whether the run has rows, even if none is current. If not, `$12` is an amount.
    fn has_rows(&self) -> bool {
        self.row().is_some()
    }

    /// Whether input waits that nothing in this run will read. It may take a moment to tell.
    fn has_unread_input(&self) -> bool {
        false
    }

    /// Whether lines are typed on the screen, which shows how each is read before it runs.
    fn is_screen(&self) -> bool {
        false
    }

    fn gap_rule(&self) -> GapRule {
        GapRule::default()
    }

    /// Writes a program's output. These are bytes because Getchl prints UTF-8 a byte at a time.
    fn print(&mut self, _bytes: &[u8]) -> Result<()> {
        refuse()
    }

    /// The same for a byte that a program means to send as it is, even to a terminal.
    fn print_byte(&mut self, byte: u8) -> Result<()> {
        self.print(&[byte])
    }

    fn plot(&mut self, _plot: Plot) -> Result<()> {
        refuse()
    }

    /// Writes one line that is not a result, such as a dialect's error message.
    fn print_error(&mut self, _message: &str) {}

    /// The next byte of input, or `None` at its end.
    fn read_byte(&mut self) -> Result<Option<u8>> {
        refuse()
    }

    /// A whole text file, decoded, with `\n` for its line ends.
    fn read_file(&mut self, _path: &str) -> Result<String> {
        refuse()
    }

    /// A whole file as it is, for Getchl, whose values are bytes.
    fn read_file_bytes(&mut self, path: &str) -> Result<Vec<u8>> {
        self.read_file(path).map(String::into_bytes)
    }

    /// A text file's lines, with their own ends, and with bad bytes marked and not refused.
    fn open_table(&mut self, path: &str) -> Result<Box<dyn Lines>> {
        Ok(Box::new(TextLines::new(path, self.read_file(path)?)))
    }

    /// Creates the file if there is none.
    fn write_file(&mut self, _path: &str, _bytes: &[u8], _mode: WriteMode) -> Result<()> {
        refuse()
    }

    fn change_directory(&mut self, _path: &str) -> Result<()> {
        refuse()
    }

    /// A path to the same file that holds from any working directory.
    fn full_path(&self, path: &str) -> String {
        path.to_owned()
    }
}

fn refuse<T>() -> Result<T> {
    let message = "has an effect, which is not allowed here";
    Err(Error::new(ErrorKind::Refused, message))
}

/// A host with no effects that never asks to stop.
pub struct NullHost;

impl Host for NullHost {}

/// Passes on the row and the request to stop, and refuses every effect.
pub struct TrialHost<'a> {
    pub host: &'a dyn Host,
    /// What the clock reads, unless that is refused too. A true reading would go into the history.
    pub time: Option<Timestamp>,
}

impl Host for TrialHost<'_> {
    fn poll(&self) -> Result<()> {
        self.host.poll()
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        self.host.reserve(bytes)
    }

    fn now(&self) -> Result<ZonedDateTime> {
        self.time.map_or_else(refuse, |time| Ok(time.to_zoned_datetime(TimeZone::UTC)))
    }

    fn row(&self) -> Option<&dyn Row> {
        self.host.row()
    }

    fn has_rows(&self) -> bool {
        self.host.has_rows()
    }
}
