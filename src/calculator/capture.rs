//! The frontend for one line on the screen, or from the library.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use jiff::ZonedDateTime;

use super::frontend::{Frontend, Request};
use crate::chart;
use crate::engine::chart::Chart;
use crate::engine::error::{Error, Result, Suggestion};
use crate::engine::host::{Host, Plot, WriteMode};
use crate::engine::lines::Lines;
use crate::engine::warning::{Cause, Warning, Warnings};
use crate::system::clock::{Clock, Readings};
use crate::system::files;
use crate::system::memory::Budget;

/// How much of one line's output the history keeps.
const KEPT_OUTPUT: usize = 32 << 10;

/// A line's output, as much as the history keeps.
#[derive(Default)]
pub(super) struct KeptOutput {
    bytes: Vec<u8>,
    /// How many more bytes there were.
    dropped: usize,
}

impl KeptOutput {
    pub fn push(&mut self, bytes: &[u8]) {
        let kept = bytes.len().min(KEPT_OUTPUT - self.bytes.len());
        self.bytes.extend_from_slice(&bytes[..kept]);
        self.dropped += bytes.len() - kept;
    }

    pub fn take(&mut self) -> String {
        let Self { bytes, dropped } = std::mem::take(self);
        let mut text = String::from_utf8_lossy(&bytes).into_owned();
        if dropped > 0 {
            text.push_str(&format!("\n… and {dropped} more bytes\n"));
        }
        text
    }
}

/// It reaches real files, and collects the output.
pub struct Capture {
    stop: Arc<AtomicBool>,
    budget: Budget,
    clock: Clock,
    printed: KeptOutput,
    /// All the output, where a caller wants it whole.
    transcript: Option<Vec<u8>>,
    /// The warnings that have not yet gone into the history.
    warnings: Warnings,
    pub requests: Vec<Request>,
    /// The last chart that the line made.
    pub plot: Option<Plot>,
    /// What commands said that they had done, and the warnings, for the status line.
    pub notices: Vec<String>,
    /// The spelling that the first warning with one shows.
    pub suggestion: Option<Suggestion>,
}

impl Capture {
    /// For the screen. Setting `stop` interrupts the line, and keeps it from any further effect.
    pub fn new(stop: Arc<AtomicBool>) -> Self {
        Self {
            stop,
            budget: Budget::for_run(),
            clock: Clock::default(),
            printed: KeptOutput::default(),
            transcript: None,
            warnings: Warnings::default(),
            requests: Vec::new(),
            plot: None,
            notices: Vec::new(),
            suggestion: None,
        }
    }

    /// For a caller that answers no requests.
    pub fn unattended() -> Self {
        Self { transcript: Some(Vec::new()), ..Self::new(Arc::default()) }
    }

    pub fn into_transcript(self) -> String {
        String::from_utf8_lossy(&self.transcript.unwrap_or_default()).into_owned()
    }
}

impl Host for Capture {
    fn is_screen(&self) -> bool {
        self.transcript.is_none()
    }

    fn now(&self) -> Result<ZonedDateTime> {
        self.clock.now()
    }

    fn poll(&self) -> Result<()> {
        if self.stop.load(Ordering::Relaxed) {
            return Err(Error::interrupted());
        }
        self.reserve(0)
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        self.budget.check(bytes)
    }

    fn warn(&self, warning: Warning) {
        // The screen shows a condition beside its value.
        if self.transcript.is_some() || !matches!(warning.cause, Cause::Condition(_)) {
            self.warnings.add(&warning);
        }
    }

    fn print(&mut self, bytes: &[u8]) -> Result<()> {
        self.printed.push(bytes);
        if let Some(transcript) = &mut self.transcript {
            crate::engine::limits::STRING.check(transcript.len() + bytes.len())?;
            transcript.extend_from_slice(bytes);
        }
        Ok(())
    }

    fn plot(&mut self, plot: Plot) -> Result<()> {
        if self.transcript.is_some() {
            self.print(chart::text(&plot.chart).as_bytes())?;
        }
        self.plot = Some(plot);
        Ok(())
    }

    fn print_error(&mut self, message: &str) {
        self.printed.push(format!("{message}\n").as_bytes());
    }

    fn read_file(&mut self, path: &str) -> Result<String> {
        files::read(path)
    }

    fn read_file_bytes(&mut self, path: &str) -> Result<Vec<u8>> {
        files::read_bytes(path)
    }

    fn open_table(&mut self, path: &str) -> Result<Box<dyn Lines>> {
        files::open_table(path)
    }

    fn write_file(&mut self, path: &str, bytes: &[u8], mode: WriteMode) -> Result<()> {
        self.poll().and_then(|()| files::write(path, bytes, mode))
    }

    fn change_directory(&mut self, path: &str) -> Result<()> {
        self.poll().and_then(|()| files::change_directory(path))
    }

    fn full_path(&self, path: &str) -> String {
        files::full_path(path)
    }
}

impl Frontend for Capture {
    fn take_clock_readings(&mut self) -> Readings {
        self.clock.take_readings()
    }

    fn take_printed(&mut self) -> String {
        let mut text = self.printed.take();
        for warning in self.warnings.take() {
            text.extend((!text.is_empty() && !text.ends_with('\n')).then_some('\n'));
            text.push_str(&format!("{warning}\n"));
            self.notices.push(warning.to_string());
            self.suggestion = self.suggestion.take().or(warning.suggestion);
        }
        text
    }

    fn latest_chart(&self) -> Option<Arc<Chart>> {
        self.plot.as_ref().map(|plot| Arc::clone(&plot.chart))
    }

    fn notify(&mut self, message: &str) {
        self.notices.push(message.to_owned());
        self.print_error(message);
    }

    fn request(&mut self, request: Request) -> bool {
        self.requests.push(request);
        self.transcript.is_none()
    }
}
