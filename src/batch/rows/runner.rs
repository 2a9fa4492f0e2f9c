//! Running the program on one row, and the end program after the last.

use std::sync::Arc;

use super::groups::{Group, Groups, Tally};
use crate::batch::console::Console;
use crate::batch::fields::Fields;
use crate::batch::options::{BatchOptions, Rows};
use crate::calculator::{Calculator, Run};
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::host::Host;
use crate::engine::report::report;
use crate::engine::settings::Dialect;
use crate::engine::source::Source;
use crate::engine::state::State;
use crate::engine::statistics::gaps::is_gap;
use crate::engine::table::{Note, counted};
use crate::engine::value::{Block, Symbol, Value};
use crate::engine::vm::{Locals, Machine, field_value};
use crate::engine::{interpreter, syntax};

pub struct Runner<'a> {
    batch: &'a BatchOptions,
    rows: &'a Rows,
    pub console: &'a Console,
    /// What errors call the input.
    input: String,
    source: Arc<Source>,
    block: Option<Block>,
    all_went_well: &'a mut bool,
    /// The first few strings that rows left on the deque, and where each came from. One of them is
    /// the usual reason for an end program such as `SUM` to fail.
    suspects: Vec<(Value, String)>,
    /// How many rows have been passed over for a gap, and the place of the first.
    gaps: (usize, String),
    has_warned_of_currencies: bool,
}

impl<'a> Runner<'a> {
    pub fn new(
        batch: &'a BatchOptions,
        rows: &'a Rows,
        state: &State,
        console: &'a Console,
        input: &str,
        all_went_well: &'a mut bool,
    ) -> Result<Self> {
        let source = Source::given("--each", 1, &rows.each);
        // Walc is compiled once; the other dialects are read again for each row.
        let (mut state, mut host) = (state.clone(), console.host(None));
        let is_rpn = state.settings.dialect == Dialect::Walc
            && !interpreter::machine(&mut state, &mut host).may_read_formulas(&source);
        let parse = || syntax::parse(&source, Vec::new(), &syntax::ReadContext::new(&state, &host));
        let body = is_rpn.then(parse).transpose()?;
        Ok(Self {
            batch,
            rows,
            console,
            input: input.to_owned(),
            block: body.map(|body| Block::program(body, Box::default())),
            source,
            all_went_well,
            suspects: Vec::new(),
            gaps: (0, String::new()),
            has_warned_of_currencies: false,
        })
    }

    /// `by` is the column that names the row's group.
    #[inline(always)]
    pub fn row(&mut self, fields: &Fields, groups: &mut Groups, by: Option<usize>) -> Result<()> {
        let name =
            match fields.check_width().and_then(|()| by.map(|by| fields.text(by)).transpose()) {
                Ok(name) => name,
                Err(error) => return self.fail(fields.blame(error, &self.input)),
            };
        let (state, tally) = groups.get(name);
        let has_gap = !self.rows.strict && fields.has_gap();
        let before = (has_gap || self.rows.keep_going).then(|| Box::new(state.snapshot()));
        let outcome = {
            let mut host = self.console.host(Some(fields));
            let mut machine = interpreter::machine(state, &mut host);
            match &self.block {
                Some(block) => machine.call_without_polling(block),
                None => self.read_and_run(&mut machine),
            }
        };
        match outcome {
            Ok(()) if self.rows.end.is_some() => {
                let depth = before.filter(|_| has_gap).map(|before| before.deque.len());
                self.take_stock(fields, state, tally, depth);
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
                    false => self.fail(fields.blame(error, &self.input))?,
                }
                *state = before.map(|before| *before).unwrap_or_default();
            }
        }
        if self.rows.end.is_none() {
            state.deque.clear();
        }
        Ok(())
    }

    /// The first row that succeeds settles which of Walc's lines are formulas, for all the rest.
    fn read_and_run(&mut self, machine: &mut Machine) -> Result<()> {
        let (dialect, source) = (machine.state.settings.dialect, &self.source);
        let (mut locals, mut formulas) = (Locals::default(), Vec::new());
        interpreter::run_lines(dialect, machine, source, &mut locals, &mut formulas)?;
        if dialect == Dialect::Walc {
            let formulas = formulas.into_iter().map(|(span, _)| span);
            let body = syntax::parse_with_formulas(source, formulas, &machine.read_context())?;
            self.block = Some(Block::program(body, Box::default()));
        }
        Ok(())
    }

    /// Reports a failure and returns, if the run is to go on.
    #[cold]
    fn fail(&mut self, error: Error) -> Result<()> {
        if !self.rows.keep_going || matches!(error.kind(), ErrorKind::Quit | ErrorKind::Output) {
            return Err(error);
        }
        self.console.complain(&report(&error));
        *self.all_went_well = false;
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
        if self.gaps.0 == 0 {
            self.gaps.1 = fields.place_of_gap();
        }
        self.gaps.0 += 1;
    }

    pub fn note_gaps(&self) {
        let (count @ 1.., place) = &self.gaps else { return };
        let (rows, first) = (counted(*count, "row"), if *count == 1 { "" } else { "the first " });
        self.console.complain(&format!(
            "note: {}: passed over a gap in {rows}, {first}at {place}; --strict makes a gap an error",
            self.input
        ));
    }

    #[cold]
    pub fn pass_on(&self, notes: Vec<Note>) {
        for Note { is_warning, message, advice } in notes {
            let level = if is_warning { "warning" } else { "note" };
            let advice = advice.map_or(String::new(), |advice| format!("; {advice}"));
            self.console.complain(&format!("{level}: {message}{advice}"));
        }
    }

    /// Looks at what a row has left for the end program. For a row with a gap, `depth` is that of
    /// the deque before it.
    #[inline(always)]
    fn take_stock(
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
        if let Some(top @ Value::Text(_)) = state.deque.get(0) {
            self.note_suspect(fields, top);
        }
        if !self.has_warned_of_currencies
            && let Some((one, other)) = fields.clashing_currencies(&mut tally.currencies)
        {
            self.has_warned_of_currencies = true;
            self.console.complain(&format!(
                "warning: {}, line {}: the rows are in several currencies, {} and {}, and are taken as one",
                self.input, fields.line, one.written, other.written
            ));
        }
    }

    #[inline(never)]
    fn note_suspect(&mut self, fields: &Fields, top: &Value) {
        const MAX: usize = 32;
        let is_top = |value: &Value| value.as_text().ok() == top.as_text().ok();
        if self.suspects.len() < MAX
            && !self.suspects.iter().any(|(known, _)| is_top(known))
            && let Some(index) = fields
                .read_indices()
                .find(|&index| field_value(fields, index).is_ok_and(|value| is_top(&value)))
        {
            let place =
                format!("{}, line {} ({})", self.input, fields.line, fields.describe(index));
            self.suspects.push((top.clone(), place));
        }
    }

    pub fn end(&self, end: &str, calculator: &mut Calculator) -> Result<()> {
        gather_for_extreme(end, calculator.state_mut())?;
        let source = Source::given("--end", 1, end);
        let outcome =
            calculator.run_script(source, &mut self.console.host(None), &mut Run::new(false));
        outcome.map_err(|error| {
            match self.suspects.iter().find(|(value, _)| value.is_culprit_of(&error)) {
                Some((_, place)) => error.about(place),
                None => error,
            }
        })
    }

    /// Runs the end program for each group, and prints its name and result.
    pub fn end_each(
        &mut self,
        end: &str,
        groups: Vec<Group>,
        calculator: &mut Calculator,
    ) -> Result<()> {
        for Group { name, state, tally } in groups {
            let outer = std::mem::replace(calculator.state_mut(), state);
            let outcome = if tally.has_data { self.end(end, calculator) } else { Ok(()) };
            let mut state = std::mem::replace(calculator.state_mut(), outer);
            if !tally.has_data {
                state.deque.clear();
            }
            match outcome {
                Ok(()) => self.console.print_group(&name, &state, self.batch.json)?,
                Err(error) => self.fail(error.about(format_args!("the group \"{name}\"")))?,
            }
        }
        Ok(())
    }
}

/// `MAX` and `MIN` take two values or a list. An end program that opens with one means all the
/// rows, so these are made a list for it.
fn gather_for_extreme(end: &str, state: &mut State) -> Result<()> {
    let is_extreme = |word: Option<&str>| {
        word.is_some_and(|word| {
            ["MAX", "MIN"].iter().any(|name| name.eq_ignore_ascii_case(word))
                && state.variables.get(Symbol::new(word)).is_none()
        })
    };
    let mut words = end.split_whitespace();
    let is_gathered = matches!(state.deque.get(0), Some(Value::List(_) | Value::Set(_)) | None)
        && !state.deque.get(1).is_some_and(|below| matches!(below, Value::List(_)));
    // `MAX MAX` is written for three values, and so knows that it takes two at a time.
    if state.settings.dialect == Dialect::Walc
        && is_extreme(words.next())
        && !is_extreme(words.next())
        && !is_gathered
    {
        let rows = Value::list(state.deque.iter().cloned().collect())?;
        state.replace(state.deque.len(), [rows])?;
    }
    Ok(())
}
