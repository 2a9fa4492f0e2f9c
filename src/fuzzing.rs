//! What the targets in fuzz/ call. A fault is a panic.

use std::cell::Cell;
use std::io::Cursor;
use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;

use crate::calculator::{Calculator, Frontend};
use crate::engine::error::{Error, Result};
use crate::engine::host::{Host, WriteMode};
use crate::engine::layout::{Layout, Room, fit};
use crate::engine::settings::{Dialect, Settings};
use crate::engine::syntax::Equation;
use crate::engine::syntax::{is_command, written};
use crate::engine::table::Columns;
use crate::engine::value::{Symbol, Value};
use crate::engine::{interpreter, limits, report};
use crate::report::Format;
use crate::session::{Session, read_text, write_text};
use crate::sheet::{self, Evaluator, FileAccess};
use crate::system::text::Decoder;

/// How many times a run may poll before it is stopped.
const POLLS: usize = 2000;
/// The largest allocation that a word may ask for.
const BYTES: usize = 1 << 16;

/// The commands that go past the host to real files. They are refused while fuzzing.
pub(crate) const FILE_COMMANDS: [&str; 6] =
    ["load", "reload", "save", "open", "sessions", "export"];

/// Runs each paragraph of the text as an entry on the screen, and saves what is left.
pub fn program(dialect: &str, text: &str) {
    let dialect = Dialect::parse(dialect).expect("a target names a dialect");
    let mut calculator = Calculator::new();
    let state = calculator.state_mut();
    (state.settings.dialect, state.random) = (dialect, 1);
    let mut sandbox = Sandbox::holding(text);
    for entry in text.split("\n\n") {
        interpreter::is_open(dialect, entry);
        sandbox.enter(&mut calculator, entry, dialect);
    }
    check_round_trip(&calculator.session());
}

/// Enters each line of the text as it is typed. What the history keeps of a line must run as RPN.
pub fn formulas(text: &str) {
    if let Err(error) = Equation::parse(text) {
        report::report(&error);
    }
    let mut calculator = Calculator::new();
    calculator.state_mut().random = 1;
    for line in text.lines().filter(|line| !is_command(line) && !line.trim().is_empty()) {
        typeset(line, &calculator);
        let mut before = calculator.clone();
        if let Err(error) = calculator.enter(line, &mut Sandbox::holding(text)) {
            report::report(&error);
        } else if let Some(entry) = calculator.history().back()
            && let Err(error) =
                before.enter_code(entry.code(), Dialect::Walc, &mut Sandbox::holding(text))
        {
            assert!(!error.is_catchable(), "{line} is kept as {}: {error}", entry.code());
        }
    }
    check_round_trip(&calculator.session());
}

/// Typesets a line, and the value on top, as the screen and a report would.
fn typeset(line: &str, calculator: &Calculator) {
    let (state, room) = (calculator.state(), Room { width: 30, height: 8 });
    if let Some(layout) = Layout::of_formula(&written::read_saved(line), &state.settings) {
        _ = (layout.fit(&state.settings, room), layout.latex(), layout.mathml());
    }
    if let Some(top) = state.deque.get(0) {
        let picture = fit(top, &state.settings, room).picture;
        assert!(picture.width() <= room.width && picture.height() <= room.height, "{picture}");
    }
}

/// Enters each line of the text, colon commands included, and saves what is left.
pub fn commands(text: &str) {
    let mut calculator = Calculator::new();
    calculator.state_mut().random = 1;
    for line in text.lines() {
        if let Err(error) = calculator.enter(line, &mut Sandbox::holding(text)) {
            report::report(&error);
        }
    }
    check_round_trip(&calculator.session());
}

/// Reads the text as a date, a length of time, a zone and a unit. What it makes must be saved whole.
pub fn measures(text: &str) {
    const PROGRAMS: [&str; 6] = [
        "text NUM",
        "text DATE : 1_mo + \\ 36_h -",
        "2026-03-29T01:30Z text CONVERT",
        "1 text UNIT : SQ",
        "1_m text CONVERT",
        "2_m text DEFUNIT 1 text UNIT 1_m",
    ];
    let mut calculator = Calculator::new();
    let Ok(value) = Value::text(text) else { return };
    calculator.state_mut().variables.set(Symbol::new("text"), value);
    for program in PROGRAMS {
        Sandbox::holding("").enter(&mut calculator, program, Dialect::Walc);
    }
    check_round_trip(&calculator.session());
}

/// Loads the bytes and, if they are a session, saves it and goes on working in it.
pub fn session(bytes: &[u8]) {
    let text = Decoder::new(bytes, "input".to_owned()).read_all(limits::STRING);
    let Ok(session) = text.and_then(|text| read_text(&text, "input")) else {
        return;
    };
    check_round_trip(&session);
    let mut calculator = Calculator::resume(session);
    let mut sandbox = Sandbox::holding("1");
    sandbox.enter(&mut calculator, "a)1'#0\"a\"j", Dialect::Getchl);
    sandbox.enter(&mut calculator, "CALL", Dialect::Walc);
    check_round_trip(&calculator.session());
}

/// Reads the bytes as a table's file, whole and by a column's name, and as a paste.
pub fn table(bytes: &[u8]) {
    for name in [None, Some("amount"), Some("1")] {
        let lines = Decoder::new(Cursor::new(bytes.to_vec()), "input".to_owned()).for_table();
        if let Ok(table) = Columns::read(Box::new(lines), name, &Sandbox::holding("")) {
            assert!(
                table.columns.windows(2).all(|pair| pair[0].values.len() == pair[1].values.len())
            );
        }
    }
    _ = Columns::of_paste(&String::from_utf8_lossy(bytes), &Sandbox::holding(""));
}

/// Reads the bytes as a sheet, which must save as the same bytes. It runs it twice, since the second
/// run uses what the first compiled, and writes it as each kind of report.
pub fn sheet(bytes: &[u8]) {
    let path = Path::new("input");
    let Ok((lines, format)) = sheet::file::decode(bytes, path) else { return };
    assert_eq!(format.encode(&lines), bytes);
    let mut builder = sheet::report::Builder::new(path);
    for _ in 0..2 {
        let mut evaluator = Evaluator::new(Settings::default());
        while evaluator.row() < lines.len() {
            let (start, sandbox) = (evaluator.row(), Sandbox::holding(""));
            let outcome = evaluator.run_next(&lines, FileAccess::None, &sandbox);
            _ = builder.add(&lines, start..evaluator.row(), &outcome, &sandbox);
        }
    }
    let report = builder.finish();
    for format in [Format::Markdown, Format::Latex, Format::Text, Format::Svg] {
        _ = report.write(format);
    }
    assert!(report.write(Format::Html).is_ok_and(|html| !html.contains("<script")));
}

/// Decodes the bytes as keys, clicks and pastes.
pub fn terminal_input(bytes: &[u8]) {
    crate::tui::check_decoder(bytes);
}

/// What is saved must load, and be saved the same again.
fn check_round_trip(session: &Session) {
    let saved = write_text(session).expect("the session can be saved");
    let loaded = read_text(&saved, "saved").unwrap_or_else(|error| panic!("{error}\n{saved}"));
    let again = write_text(&loaded).expect("it can be saved again");
    // An origin is only a caption, and may come back in another spelling.
    static CAPTION: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r#"\(text: "([^"\\]|\\.)*"\)"#).expect("it is valid"));
    assert_eq!(CAPTION.replace_all(&saved, ""), CAPTION.replace_all(&again, ""));
}

/// A host in which every file and the input hold one text, and all that is written is dropped.
struct Sandbox<'a> {
    text: &'a str,
    input: std::str::Bytes<'a>,
    polls: Cell<usize>,
}

impl<'a> Sandbox<'a> {
    fn holding(text: &'a str) -> Self {
        Self { text, input: text.bytes(), polls: Cell::new(0) }
    }

    fn enter(&mut self, calculator: &mut Calculator, code: &str, dialect: Dialect) {
        if let Err(error) = calculator.enter_code(code, dialect, self) {
            report::report(&error);
        }
    }
}

impl Host for Sandbox<'_> {
    fn poll(&self) -> Result<()> {
        match self.polls.replace(self.polls.get() + 1) {
            ..POLLS => Ok(()),
            _ => Err(Error::interrupted()),
        }
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        match bytes {
            ..BYTES => Ok(()),
            _ => Err(Error::interrupted()),
        }
    }

    fn print(&mut self, _bytes: &[u8]) -> Result<()> {
        Ok(())
    }

    fn read_byte(&mut self) -> Result<Option<u8>> {
        Ok(self.input.next())
    }

    fn read_file(&mut self, _path: &str) -> Result<String> {
        Ok(self.text.to_owned())
    }

    fn write_file(&mut self, _path: &str, _bytes: &[u8], _mode: WriteMode) -> Result<()> {
        Ok(())
    }
}

impl Frontend for Sandbox<'_> {}
