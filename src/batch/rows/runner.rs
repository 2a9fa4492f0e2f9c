//! Running the program on one row, and keeping track of what the rows have shown.

use super::groups::{Groups, Tally};
use super::key::Key;
use super::program::RowProgram;
use crate::batch::console::Console;
use crate::batch::fields::Fields;
use crate::batch::options::{BatchOptions, Rows};
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::host::{Host, Row};
use crate::engine::report::report;
use crate::engine::state::State;
use crate::engine::statistics::gaps::is_gap;
use crate::engine::table::{Note, counted};
use crate::engine::value::Value;
use crate::engine::vm::{field_value, read_field};

pub struct Runner<'a> {
    pub batch: &'a BatchOptions,
    pub rows: &'a Rows,
    pub console: &'a Console,
    pub progress: Progress,
}

/// What a runner carries from row to row.
#[derive(Clone, Default)]
pub struct Progress {
    /// What errors call the input.
    input: String,
    /// With none, each row's fields are pushed.
    pub program: Option<RowProgram>,
    pub key: Option<Key>,
    pub rows: usize,
    pub has_failed: bool,
    /// The first few strings that rows left on the deque, and where each came from. One of them is
    /// the usual reason for an end program such as `SUM` to fail.
    pub suspects: Vec<(Value, String)>,
    /// How many rows have been passed over for a gap, and the place of the first.
    gaps: (usize, String),
    pub has_warned_of_currencies: bool,
}

impl Progress {
    /// Whether it has noted no place since then, which only a run in turn could number.
    pub fn has_only_counted_since(&self, earlier: &Self) -> bool {
        self.suspects.len() == earlier.suspects.len() && self.gaps.1 == earlier.gaps.1
    }

    /// Counts the rows and gaps that another runner has met since its start.
    pub fn add_counts(&mut self, other: &Self, start: &Self) {
        self.rows += other.rows - start.rows;
        self.gaps.0 += other.gaps.0 - start.gaps.0;
    }
}

impl<'a> Runner<'a> {
    pub fn new(
        batch: &'a BatchOptions,
        rows: &'a Rows,
        state: &State,
        console: &'a Console,
        input: &str,
    ) -> Result<Self> {
        let program =
            rows.each.as_ref().map(|text| RowProgram::new("--each", text, state, console));
        let progress = Progress {
            input: input.to_owned(),
            program: program.transpose()?,
            ..Progress::default()
        };
        Ok(Self::resuming(batch, rows, progress, console))
    }

    pub fn resuming(
        batch: &'a BatchOptions,
        rows: &'a Rows,
        progress: Progress,
        console: &'a Console,
    ) -> Self {
        Self { batch, rows, console, progress }
    }

    /// Counts a row, and gives its number.
    #[inline(always)]
    pub fn next_number(&mut self) -> usize {
        self.progress.rows += 1;
        self.progress.rows
    }

    #[inline(always)]
    pub fn row(&mut self, fields: &Fields, groups: &mut Groups) -> Result<()> {
        let (key, is_strict) = (self.progress.key.as_mut(), self.rows.strict);
        let name = || key.map(|key| key.name(fields, is_strict, self.console)).transpose();
        let name = match fields.check_width().and_then(|()| name()) {
            Ok(name) => name,
            Err(error) => return self.fail(fields.blame(error, &self.progress.input)),
        };
        let (state, tally) = groups.get(name);
        let has_gap = !self.rows.strict && fields.has_gap();
        let before = (has_gap || self.rows.keep_going).then(|| Box::new(state.snapshot()));
        let outcome = match &mut self.progress.program {
            Some(program) => {
                fields.forget_reads();
                program.run(fields, state, self.console)
            }
            None => self.push_fields(fields, state),
        };
        match outcome {
            Ok(()) if self.rows.end.is_some() => {
                let depth = before.filter(|_| has_gap).map(|before| before.deque.len());
                self.inspect_results(fields, state, tally, depth);
                // A short program never polls, and the groups and the deque grow.
                if fields.number.is_multiple_of(1 << 12) {
                    self.console.host(None).poll()?;
                }
                return Ok(());
            }
            Ok(()) if self.rows.add.is_some() => return Ok(()),
            Ok(()) if self.batch.prints(state.settings.dialect) => {
                self.console.print_deque(state, self.batch.json, ' ')?
            }
            Ok(()) => {}
            Err(error) => {
                match has_gap && fields.is_gap_to_blame(&error, &state.deque) {
                    true => self.leave_out(fields, state)?,
                    false => self.fail(fields.blame(error, &self.progress.input))?,
                }
                *state = before.map(|before| *before).unwrap_or_default();
            }
        }
        if self.rows.end.is_none() {
            state.deque.clear();
        }
        Ok(())
    }

    /// Pushes all but those that name the group: its column, or the text that its formula has read.
    fn push_fields(&self, fields: &Fields, state: &mut State) -> Result<()> {
        let (host, read) = (self.console.host(Some(fields)), fields.read_indices());
        let is_text = |index: &usize| matches!(field_value(fields, *index), Ok(Value::Text(_)));
        let keys = match self.progress.key {
            Some(Key::Column(index)) => vec![index],
            Some(Key::Formula(_)) => read.filter(is_text).collect(),
            None => Vec::new(),
        };
        fields.forget_reads();
        let mut indexes = (0..fields.width()).filter(|index| !keys.contains(index));
        indexes.try_for_each(|index| state.push(read_field(fields, index, &host)?))
    }

    /// Reports a failure and returns, if the run is to go on.
    #[cold]
    pub fn fail(&mut self, error: Error) -> Result<()> {
        if !self.rows.keep_going || matches!(error.kind(), ErrorKind::Quit | ErrorKind::Output) {
            return Err(error);
        }
        self.console.complain(&report(&error));
        self.progress.has_failed = true;
        Ok(())
    }

    /// An empty line keeps the results beside their rows.
    fn leave_out(&mut self, fields: &Fields, state: &State) -> Result<()> {
        self.count_gap(fields);
        let prints = self.rows.end.is_none() && self.rows.add.is_none();
        match prints && self.batch.prints(state.settings.dialect) {
            true => self.console.output.write(b"\n"),
            false => Ok(()),
        }
    }

    fn count_gap(&mut self, fields: &Fields) {
        if self.progress.gaps.0 == 0 {
            self.progress.gaps.1 = fields.place_of_gap();
        }
        self.progress.gaps.0 += 1;
    }

    pub fn note_gaps(&self) {
        let (count @ 1.., place) = &self.progress.gaps else { return };
        let (rows, first) = (counted(*count, "row"), if *count == 1 { "" } else { "the first " });
        self.console.complain(&format!(
            "note: {}: passed over a gap in {rows}, {first}at {place}; --strict makes a gap an error",
            self.progress.input
        ));
    }

    #[cold]
    pub fn print_notes(&self, notes: Vec<Note>) {
        for Note { is_warning, message, advice } in notes {
            let level = if is_warning { "warning" } else { "note" };
            let advice = advice.map_or(String::new(), |advice| format!("; {advice}"));
            self.console.complain(&format!("{level}: {message}{advice}"));
        }
    }

    /// Looks at what a row has left for the end program. For a row with a gap, `depth` is that of
    /// the deque before it.
    #[inline(always)]
    fn inspect_results(
        &mut self,
        fields: &Fields,
        state: &State,
        tally: &mut Tally,
        depth: Option<usize>,
    ) {
        let added = depth.map_or(0, |depth| state.deque.len().saturating_sub(depth));
        let holds_gap = |value: &Value| {
            is_gap(value) || matches!(value, Value::List(list) if list.iter().any(is_gap))
        };
        if added > 0 && state.deque.iter().rev().take(added).any(holds_gap) {
            self.count_gap(fields);
            tally.has_data |= !state.deque.iter().rev().take(added).all(is_gap);
        } else {
            tally.has_data = true;
        }
        let pushed = if self.progress.program.is_some() { 1 } else { fields.width() };
        for depth in 0..pushed {
            if let Some(text @ Value::Text(_)) = state.deque.get(depth) {
                self.note_suspect(fields, text);
            }
        }
        if !self.progress.has_warned_of_currencies
            && let Some((one, other)) = fields.clashing_currencies(&mut tally.currencies)
        {
            self.progress.has_warned_of_currencies = true;
            self.console.complain(&format!(
                "warning: {}, line {}: the rows are in several currencies, {} and {}, and are taken as one",
                self.progress.input, fields.line, one.written, other.written
            ));
        }
    }

    #[inline(never)]
    fn note_suspect(&mut self, fields: &Fields, top: &Value) {
        const MAX: usize = 32;
        let is_top = |value: &Value| value.as_text().ok() == top.as_text().ok();
        if self.progress.suspects.len() < MAX
            && !self.progress.suspects.iter().any(|(known, _)| is_top(known))
            && let Some(index) = fields
                .read_indices()
                .find(|&index| field_value(fields, index).is_ok_and(|value| is_top(&value)))
        {
            let place = format!(
                "{}, line {} ({})",
                self.progress.input,
                fields.line,
                fields.describe(index)
            );
            self.progress.suspects.push((top.clone(), place));
        }
    }
}
