//! Running a program once a row.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Read};
use std::sync::Arc;

use super::console::Console;
use super::fields::{self, Fields};
use super::options::{BatchOptions, Rows};
use super::progress::{self, Progress};
use super::table::{Marks, Table};
use crate::calculator::{Calculator, Run};
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::host::Row;
use crate::engine::report::report;
use crate::engine::settings::Dialect;
use crate::engine::source::Source;
use crate::engine::state::State;
use crate::engine::value::{Block, Value};
use crate::engine::vm::{Locals, field_value};
use crate::engine::{interpreter, syntax};
use crate::system::failure;
use crate::system::text::Decoder;

pub(super) fn run(
    batch: &BatchOptions,
    rows: &Rows,
    calculator: &mut Calculator,
    console: &Console,
    all_went_well: &mut bool,
) -> Result<()> {
    let source = Source::new(Some("--each"), 1, &rows.each);
    let dialect = calculator.state().settings.dialect;
    // Walc is compiled once; the other dialects are read again for each row.
    let body = (dialect == Dialect::Walc)
        .then(|| syntax::parse(&source, Vec::new(), &console.host(None)))
        .transpose()?;
    let lines = open(rows, console)?;
    let mut runner = Runner {
        batch,
        rows,
        console,
        input: lines.name().to_owned(),
        block: body.map(|body| Block::program(body, Box::default())),
        source,
        state: calculator.state_mut(),
        all_went_well,
        suspects: Vec::new(),
    };
    match &rows.table {
        Some(options) => runner.table(Table::open(lines, options, rows.mark)?)?,
        None => runner.plain(lines)?,
    }
    let suspects = runner.suspects;
    let Some(end) = &rows.end else {
        return Ok(());
    };
    let outcome = calculator.run_script(
        Source::new(Some("--end"), 1, end),
        &mut console.host(None),
        &mut Run::new(false),
    );
    outcome.map_err(|error| match suspects.iter().find(|(value, _)| value.is_culprit_of(&error)) {
        Some((_, place)) => error.about(place),
        None => error,
    })
}

fn open(rows: &Rows, console: &Console) -> Result<Decoder<impl Read + use<>>> {
    let file = rows
        .input
        .as_ref()
        .map(|path| File::open(path).map_err(|cause| failure("read", path, &cause)))
        .transpose()?;
    let total = progress::length(file.as_ref());
    let reader: Box<dyn Read> = match file {
        Some(file) => Box::new(file),
        None => Box::new(io::stdin()),
    };
    let name = rows.input.as_ref().map_or("stdin".to_owned(), |path| path.display().to_string());
    Ok(Decoder::new(console.flushing(Progress::new(reader, total, rows.end.is_none())), name))
}

struct Runner<'a> {
    batch: &'a BatchOptions,
    rows: &'a Rows,
    console: &'a Console,
    /// What errors call the input.
    input: String,
    source: Arc<Source>,
    block: Option<Block>,
    state: &'a mut State,
    all_went_well: &'a mut bool,
    /// The first few strings that rows left on the deque, and where each came from. One of them is
    /// the usual reason for an end program such as `SUM` to fail.
    suspects: Vec<(Value, String)>,
}

impl Runner<'_> {
    fn plain(&mut self, mut lines: Decoder<impl Read>) -> Result<()> {
        let marks = self.rows.mark.map(Marks::given);
        let (mut ranges, mut number) = (Vec::new(), 0);
        while let Some((line, text)) = lines.next_line()? {
            fields::split(text, &mut ranges);
            if !ranges.is_empty() {
                number += 1;
                self.row(&Fields {
                    number,
                    line,
                    text,
                    ranges: &ranges,
                    header: None,
                    marks: marks.as_ref(),
                    read: Cell::new(0),
                })?;
            }
        }
        Ok(())
    }

    fn table(&mut self, mut table: Table<impl Read>) -> Result<()> {
        if table.has_lone_title {
            let advice =
                "the short rows at the start are skipped as a title; --no-header keeps them";
            self.console.complain(&format!("warning: {}: {advice}", self.input));
        }
        let mut number = 0;
        while let Some(record) = table.next_record()? {
            number += 1;
            let (header, marks) = (table.header(), Some(table.marks()));
            let fields = Fields {
                number,
                line: record.line,
                text: &record.text,
                ranges: &record.ranges,
                header,
                marks,
                read: Cell::new(0),
            };
            if self.rows.end.is_some()
                && let Some(label) = record.total_label()
            {
                self.console.complain(&format!(
                    "warning: {}, line {}: the row \"{label}\" looks like a total, and is counted like any other; delete it if it is one",
                    self.input, record.line
                ));
            }
            match table.check_width(&record) {
                Ok(()) => self.row(&fields)?,
                Err(error) => self.fail(error, &fields)?,
            }
        }
        Ok(())
    }

    #[inline]
    fn row(&mut self, fields: &Fields) -> Result<()> {
        let before = self.rows.keep_going.then(|| self.state.snapshot());
        let mut host = self.console.host(Some(fields));
        let mut machine = interpreter::machine(self.state, &mut host);
        let outcome = match &self.block {
            Some(block) => machine.call_without_polling(block),
            None => interpreter::run(&mut machine, &self.source, &mut Locals::default()),
        };
        match outcome {
            Ok(()) if self.rows.end.is_some() => self.note_suspect(fields),
            Ok(()) if self.batch.prints(self.state.settings.dialect) => {
                self.console.print_deque(self.state, self.batch.json, ' ')?
            }
            Ok(()) => {}
            Err(error) => {
                self.fail(error, fields)?;
                *self.state = before.unwrap_or_default();
            }
        }
        if self.rows.end.is_none() {
            self.state.deque.clear();
        }
        Ok(())
    }

    /// Reports a row's failure and returns, if the run is to go on.
    #[cold]
    fn fail(&mut self, error: Error, fields: &Fields) -> Result<()> {
        if matches!(error.kind(), ErrorKind::Quit | ErrorKind::Output) {
            return Err(error);
        }
        let error = fields.blame(error, &self.input);
        if !self.rows.keep_going {
            return Err(error);
        }
        self.console.complain(&report(&error));
        *self.all_went_well = false;
        Ok(())
    }

    #[inline]
    fn note_suspect(&mut self, fields: &Fields) {
        const MAX: usize = 16;
        let Some(top @ Value::Text(_)) =
            self.state.deque.get(0).filter(|_| self.suspects.len() < MAX)
        else {
            return;
        };
        let is_it = |&index: &usize| {
            field_value(fields as &dyn Row, index)
                .is_ok_and(|value| value.as_text().ok() == top.as_text().ok())
        };
        if let Some(index) = fields.read_indices().find(is_it) {
            self.suspects.push((
                top.clone(),
                format!("{}, line {} ({})", self.input, fields.line, fields.describe(index)),
            ));
        }
    }
}
