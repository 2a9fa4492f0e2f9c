//! The host of a batch run: stdin, stdout, stderr and real files.

use std::cell::{Cell, RefCell};
use std::io::{self, BufRead, BufReader, IsTerminal, Read, Write};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use encoding_rs::Encoding;

use jiff::ZonedDateTime;

use super::json;
use super::output::Output;
use crate::calculator::Frontend;
use crate::chart;
use crate::engine::chart::Chart;
use crate::engine::error::{Error, Result};
use crate::engine::host::{GapRule, Host, Plot, Row, WriteMode};
use crate::engine::limits;
use crate::engine::lines::Lines;
use crate::engine::printable::printable_lines;
use crate::engine::state::State;
use crate::engine::value::{Style, Value};
use crate::engine::warning::{Warning, Warnings};
use crate::system::clock::{Clock, Readings};
use crate::system::memory::Budget;
use crate::system::text::Decoder;
use crate::system::{failure, files, input};

pub struct Console {
    pub output: Rc<Output>,
    /// Stdin as raw bytes, for the dialects that read it.
    input: RefCell<BufReader<Box<dyn Read>>>,
    budget: Budget,
    clock: Clock,
    /// A terminal would obey the controls in a string. A file or a pipe gets them as they are.
    pub is_terminal: bool,
    warnings: Warnings,
    pub gap_rule: Cell<GapRule>,
    pub has_rows: Cell<bool>,
    /// Whether stdin holds neither the program nor the rows, and has not been looked at.
    pub is_stdin_spare: Cell<bool>,
    /// For a part of the rows, whether it has drawn a chart or had something to say on stderr.
    is_spoiled: Cell<bool>,
    /// The latest, for `:export`.
    chart: RefCell<Option<Arc<Chart>>>,
    /// Reused for each result, so that a row allocates nothing.
    text: RefCell<String>,
}

/// A reader that flushes the output before each read, since the read may have to wait.
pub struct Flushing<R>(R, Rc<Output>);

impl<R: Read> Read for Flushing<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.flush().map_err(io::Error::other)?;
        self.0.read(buffer)
    }
}

impl Console {
    pub fn new() -> Self {
        let output = Rc::new(Output::new());
        let stdin = Box::new(Flushing(io::stdin(), Rc::clone(&output)));
        Self::with(output, stdin, io::stdout().is_terminal())
    }

    /// Makes consoles like this one for parts of the rows, on any thread. Those hold their output,
    /// write nothing to stderr, and stop what runs once the flag is set.
    pub fn for_part(&self, is_over: Arc<AtomicBool>) -> impl Fn() -> Self + Send + use<> {
        let (warnings, gap_rule) = (self.warnings.clone(), self.gap_rule.get());
        let is_terminal = self.is_terminal;
        move || Self {
            warnings: warnings.clone(),
            gap_rule: gap_rule.into(),
            has_rows: true.into(),
            ..Self::with(
                Rc::new(Output::held(Arc::clone(&is_over))),
                Box::new(io::empty()),
                is_terminal,
            )
        }
    }

    /// The output of a part, unless it is spoiled.
    pub fn take_held(&self) -> Option<Vec<u8>> {
        (!self.is_spoiled.get()).then(|| self.output.take_held())
    }

    fn with(output: Rc<Output>, stdin: Box<dyn Read>, is_terminal: bool) -> Self {
        Self {
            output,
            input: RefCell::new(BufReader::new(stdin)),
            budget: Budget::whole(),
            clock: Clock::default(),
            is_terminal,
            warnings: Warnings::default(),
            gap_rule: Cell::default(),
            has_rows: Cell::default(),
            is_stdin_spare: Cell::default(),
            is_spoiled: Cell::default(),
            chart: RefCell::default(),
            text: RefCell::default(),
        }
    }

    pub fn flushing<R>(&self, reader: R) -> Flushing<R> {
        Flushing(reader, Rc::clone(&self.output))
    }

    /// If stdin starts with a byte-order mark it is a text file, and is read as UTF-8 from here on.
    pub fn decode_marked_input(&self) -> Result<()> {
        let mut input = self.input.borrow_mut();
        if Encoding::for_bom(input.fill_buf().map_err(unreadable)?).is_some() {
            let text = Decoder::new(&mut *input, "stdin".to_owned()).read_all(limits::STRING)?;
            *input = BufReader::new(Box::new(io::Cursor::new(text)));
        }
        Ok(())
    }

    pub fn host<'a>(&'a self, row: Option<&'a dyn Row>) -> BatchHost<'a> {
        BatchHost { console: self, row }
    }

    /// Writes a line to stderr, after any output that came before it.
    pub fn complain(&self, message: &str) {
        if self.output.is_held() {
            return self.is_spoiled.set(true);
        }
        _ = self.output.flush();
        _ = io::stderr().write_all(format!("{}\n", printable_lines(message)).as_bytes());
    }

    /// Prints text from the input.
    pub fn print_text(&self, text: &str) -> Result<()> {
        match self.is_terminal {
            true => self.output.write(printable_lines(&text.replace("\r\n", "\n")).as_bytes()),
            false => self.output.write(text.as_bytes()),
        }
    }

    /// Prints a group's name, a tab and its results on one line. In JSON the name is a result too.
    pub fn print_group(&self, name: &str, state: &State, json: bool) -> Result<()> {
        if json {
            self.print_text(&(json::group(name) + "\n"))?;
        } else {
            let name = if name.is_empty() { "(empty)" } else { name };
            self.print_text(&name.replace(['\t', '\r', '\n'], " "))?;
            self.output.write(if state.deque.is_empty() { b"\n" } else { b"\t" })?;
        }
        self.print_results(state, json, ' ', Some(name))
    }

    /// Prints the deque bottom first, and ends the line if there was anything to print.
    #[inline]
    pub fn print_deque(&self, state: &State, json: bool, separator: char) -> Result<()> {
        self.print_results(state, json, separator, None)
    }

    #[inline]
    fn print_results(
        &self,
        state: &State,
        json: bool,
        separator: char,
        key: Option<&str>,
    ) -> Result<()> {
        let host = self.host(None);
        let cx = state.context(&host);
        let mut text = self.text.borrow_mut();
        let mut left = state.deque.len();
        let mut print = |value: &Value| {
            text.clear();
            match json {
                true => json::write_value(&mut text, value, key, &cx)?,
                false => value.write(&mut text, Style::Bare, &cx)?,
            }
            if self.is_terminal {
                *text = printable_lines(&text).into_owned();
            }
            left -= 1;
            text.push(if left == 0 || json { '\n' } else { separator });
            self.output.write(text.as_bytes())
        };
        // Most rows leave one value, which takes less time to print than an iterator takes to make.
        match state.deque.get(0).filter(|_| state.deque.len() == 1) {
            Some(only) => print(only),
            None => state.deque.iter().try_for_each(print),
        }
    }
}

/// The cause may be our own error, from the flush before the read.
fn unreadable(cause: io::Error) -> Error {
    (cause.downcast()).unwrap_or_else(|cause| failure("read", "stdin".as_ref(), &cause))
}

pub struct BatchHost<'a> {
    console: &'a Console,
    row: Option<&'a dyn Row>,
}

impl Host for BatchHost<'_> {
    fn now(&self) -> Result<ZonedDateTime> {
        self.console.clock.now()
    }

    fn poll(&self) -> Result<()> {
        self.console.output.tick()?;
        self.reserve(0)
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        self.console.budget.check(bytes)
    }

    fn row(&self) -> Option<&dyn Row> {
        self.row
    }

    fn has_rows(&self) -> bool {
        self.row.is_some() || self.console.has_rows.get()
    }

    fn has_unread_input(&self) -> bool {
        self.console.is_stdin_spare.replace(false) && input::has_unread_stdin()
    }

    fn gap_rule(&self) -> GapRule {
        self.console.gap_rule.get()
    }

    fn warn(&self, warning: Warning) {
        if !warning.cause.is_only_for_screen() && self.console.warnings.add(&warning) {
            self.console.complain(&warning.to_string());
        }
    }

    fn print(&mut self, bytes: &[u8]) -> Result<()> {
        if !self.console.is_terminal {
            return self.console.output.print(bytes);
        }
        let text = String::from_utf8_lossy(bytes).replace("\r\n", "\n");
        self.console.output.print(printable_lines(&text).as_bytes())
    }

    fn print_byte(&mut self, byte: u8) -> Result<()> {
        self.console.output.print(&[byte])
    }

    fn plot(&mut self, plot: Plot) -> Result<()> {
        // The latest chart is the whole run's, so a part of the rows must leave this to its turn.
        self.console.is_spoiled.set(true);
        self.console.chart.replace(Some(Arc::clone(&plot.chart)));
        self.print(chart::text(&plot.chart).as_bytes())
    }

    fn print_error(&mut self, message: &str) {
        self.console.complain(message);
    }

    fn read_byte(&mut self) -> Result<Option<u8>> {
        let mut input = self.console.input.borrow_mut();
        let byte = input.fill_buf().map_err(unreadable)?.first().copied();
        input.consume(usize::from(byte.is_some()));
        Ok(byte)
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
        // The file may be stdout by another name.
        self.console.output.flush()?;
        files::write(path, bytes, mode)
    }

    fn change_directory(&mut self, path: &str) -> Result<()> {
        files::change_directory(path)
    }

    fn full_path(&self, path: &str) -> String {
        files::full_path(path)
    }
}

impl Frontend for BatchHost<'_> {
    fn take_clock_readings(&mut self) -> Readings {
        self.console.clock.take_readings()
    }

    fn latest_chart(&self) -> Option<Arc<Chart>> {
        self.console.chart.borrow().clone()
    }

    fn alert(&mut self, message: &str) {
        self.console.complain(message);
    }
}
