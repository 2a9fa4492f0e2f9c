//! What the unit tests share: a host in memory, and short ways to run a program.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::{HashMap, VecDeque};

use proptest::test_runner::{Config, RngSeed};

use jiff::ZonedDateTime;

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::host::{Host, NullHost, Plot, Row, WriteMode};
use crate::engine::interpreter;
use crate::engine::number::{self, Real};
use crate::engine::source::Source;
use crate::engine::state::State;
use crate::engine::value::{Style, Value};

/// A property test's settings. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override them.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

#[derive(Default)]
pub struct MemoryHost {
    pub printed: Vec<u8>,
    pub plots: Vec<Plot>,
    pub errors: Vec<String>,
    pub input: VecDeque<u8>,
    pub files: HashMap<String, Vec<u8>>,
    pub row: Option<Vec<String>>,
    /// How many more polls succeed before one asks to stop.
    pub polls_left: Cell<Option<usize>>,
}

impl Host for MemoryHost {
    fn now(&self) -> Result<ZonedDateTime> {
        Ok("2026-12-21T10:00+01:00[Europe/Paris]".parse().unwrap())
    }

    fn poll(&self) -> Result<()> {
        if let Some(left) = self.polls_left.get() {
            self.polls_left.set(Some(left.checked_sub(1).ok_or_else(Error::interrupted)?));
        }
        Ok(())
    }

    fn row(&self) -> Option<&dyn Row> {
        self.row.as_ref().map(|row| row as &dyn Row)
    }

    fn print(&mut self, bytes: &[u8]) -> Result<()> {
        self.printed.extend(bytes);
        Ok(())
    }

    fn plot(&mut self, plot: Plot) -> Result<()> {
        self.plots.push(plot);
        Ok(())
    }

    fn print_error(&mut self, message: &str) {
        self.errors.push(message.to_owned());
    }

    fn read_byte(&mut self) -> Result<Option<u8>> {
        Ok(self.input.pop_front())
    }

    fn read_file(&mut self, path: &str) -> Result<String> {
        let bytes = self.files.get(path).ok_or_else(|| Error::failed("no such file"))?;
        Ok(String::from_utf8_lossy(bytes).into_owned())
    }

    fn write_file(&mut self, path: &str, bytes: &[u8], mode: WriteMode) -> Result<()> {
        let file = self.files.entry(path.to_owned()).or_default();
        if mode == WriteMode::Replace {
            file.clear();
        }
        file.extend(bytes);
        Ok(())
    }
}

impl Row for Vec<String> {
    fn number(&self) -> usize {
        1
    }

    fn width(&self) -> usize {
        self.len()
    }

    fn field(&self, index: usize) -> Result<Cow<'_, str>> {
        self.get(index).map(Cow::from).ok_or_else(|| Error::failed("no such field"))
    }
}

/// Runs code in the state's dialect.
pub fn run(program: &str, state: &mut State, host: &mut dyn Host) -> Result<()> {
    let mut machine = interpreter::machine(state, host);
    interpreter::run(&mut machine, &Source::typed(program), &mut Default::default())
}

/// The state that a Walc program leaves.
pub fn state_after(program: &str) -> State {
    let mut state = State::default();
    run(program, &mut state, &mut MemoryHost::default())
        .unwrap_or_else(|error| panic!("{program}: {error}"));
    state
}

/// What `=` would say.
pub fn are_equal(a: &Value, b: &Value) -> bool {
    a.equals(b, &Context::new(Default::default(), &NullHost)).unwrap()
}

/// The deque, bottom first, with spaces between.
pub fn deque_text(state: &State, style: Style) -> String {
    let cx = state.context(&NullHost);
    let texts: Vec<_> =
        state.deque.iter().map(|value| value.to_text(style, &cx).unwrap()).collect();
    texts.join(" ")
}

/// Checks that a generated file of the project holds this text. With `UPDATE_DOCS` set, writes it.
pub fn assert_current(path: &str, text: &str) {
    let file = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(&file, text).unwrap();
    }
    let is_current = std::fs::read_to_string(file).is_ok_and(|old| old.replace('\r', "") == text);
    assert!(is_current, "{path} is stale: run `UPDATE_DOCS=1 cargo test`");
}

/// Checks rows of the form `program ⇒ re im re im ...` against the numbers that each program leaves.
pub fn assert_rows_agree<'a>(rows: impl Iterator<Item = &'a str>, precision: u32) {
    for row in rows {
        let (program, expected) = row.split_once(" ⇒ ").unwrap();
        let state = state_after(&format!("{precision} PRECISION {program}"));
        let parts: Vec<_> = state.deque.iter().flat_map(real_parts).collect();
        let expected: Vec<_> = expected.split(' ').collect();
        let mut pairs = parts.iter().zip(&expected);
        assert!(
            parts.len() == expected.len() && pairs.all(|(a, b)| agrees(a, b, precision)),
            "{row}\n    found {}",
            deque_text(&state, Style::Bare)
        );
    }
}

/// The real and the imaginary part of each number in a value, in the order in which they print.
fn real_parts(value: &Value) -> Vec<Real> {
    match value {
        Value::List(items) => items.iter().flat_map(real_parts).collect(),
        _ => value.number().unwrap().parts().into_iter().take(2).cloned().collect(),
    }
}

/// Whether the error is under half a unit of the last digit, even where the first digit is 9.
pub fn agrees(found: &Real, expected: &str, precision: u32) -> bool {
    let mut cx = Context::new(Default::default(), &NullHost);
    cx.settings.precision = precision + 20;
    let expected = number::parse(&format!("~{expected}p1000")).unwrap().unwrap();
    let expected = expected.as_real().unwrap();
    if expected.is_zero() {
        return found.is_zero();
    }
    let error = found.sub(expected, &cx).unwrap().log2() - expected.log2();
    error < -f64::from(precision) * 10f64.log2() - 1.0
}

/// Code within a cell of a generated page's table.
pub fn cell_code(text: &str) -> String {
    let text = text.replace('|', "\\|").replace('\n', "⏎");
    match text.contains('`') {
        true => format!("`` {text} ``"),
        false => format!("`{text}`"),
    }
}
