//! The history as a report: each line with its answers and charts.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::calculator::{Calculator, Snapshot, is_command};
use crate::engine::chart::Chart;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::host::Host;
use crate::engine::layout::Layout;
use crate::engine::settings::Dialect;
use crate::engine::state::State;
use crate::engine::syntax::{Lexeme, Lexer};
use crate::engine::value::{Symbol, Value};
use crate::report::{self, Block, Report, Row, typeset};
use crate::session::{self, Entry};

/// The most values of one line that a report shows.
const MAX_ANSWERS: usize = 12;
/// How long a line may take to draw its chart again.
const REDRAWING: Duration = Duration::from_secs(2);

/// The answers are those that the lines gave, which the steps of undo still hold.
pub(super) fn report_of(calculator: &Calculator, host: &dyn Host) -> Result<Report> {
    let states = calculator.states_around_lines();
    let name = calculator.session_path().map_or("walc".to_owned(), session::name_of);
    let mut report = Report { name, blocks: Vec::new() };
    for entry in calculator.history().iter().filter(|entry| entry.applied) {
        let is_walc = entry.dialect == Dialect::Walc;
        let first =
            Lexer::new(&entry.line).next().filter(|_| is_walc && !entry.line.contains('\n'));
        if first.is_some_and(|(lexeme, _)| lexeme == Lexeme::Comment) {
            let words = entry.line.trim().trim_start_matches('#').trim().to_owned();
            report.blocks.push(Block::Paragraph(words));
            continue;
        }
        let printed = entry.output.clone();
        let mut row = Row { code: entry.line.clone(), printed, ..Row::default() };
        if is_walc && (entry.reading.is_some() || Lexer::new(&entry.line).count() == 1) {
            row.formula = report::formula(&entry.line, &calculator.state().settings);
        }
        let Some(&[before, after]) = states.get(&entry.serial).filter(|_| !entry.is_final) else {
            let cx = calculator.state().context(host);
            let kept = entry.answer.as_ref().and_then(|answer| answer.value(calculator.state()));
            row.answers.extend(kept.map(|value| typeset(None, value, &cx)).transpose()?);
            let mark = if entry.approximate { "≈" } else { "" };
            let result = Layout::Code(format!("{mark}{}", entry.result));
            row.answers.extend((kept.is_none() && !entry.result.is_empty()).then_some(result));
            report.push_row(row, false);
            continue;
        };
        let cx = after.state.context(host);
        row.answers = answers(entry, &before.state, &after.state, &cx)?;
        let may_draw = is_walc && row.answers.is_empty() && !is_command(&entry.line, entry.dialect);
        report.push_row(row, false);
        if may_draw {
            report.blocks.extend(charts(calculator, entry, before, host).map(Block::Chart));
        }
    }
    Ok(report)
}

/// What a line stored, and what it pushed.
fn answers(entry: &Entry, before: &State, after: &State, cx: &Context) -> Result<Vec<Layout>> {
    let stored = entry.stores.iter().filter_map(|store| {
        Some((Some(store.name.as_str()), after.variables.get(Symbol::new(&store.name))?))
    });
    let stored = stored.filter(|(_, value)| !matches!(value, Value::Block(_))).take(MAX_ANSWERS);
    let pushed = after.deque.len() - before.deque.common_bottom(&after.deque);
    let pushed = if entry.result.is_empty() { 0 } else { pushed.clamp(1, MAX_ANSWERS) };
    let pushed =
        (0..pushed).rev().filter_map(|depth| Some((after.label(depth), after.deque.get(depth)?)));
    let all: Vec<_> = stored.chain(pushed).collect();
    all.iter().map(|(name, value)| typeset(name.filter(|_| all.len() > 1), value, cx)).collect()
}

/// A session keeps no charts, so the line runs again, with no effects.
fn charts(
    calculator: &Calculator,
    entry: &Entry,
    before: &Snapshot,
    host: &dyn Host,
) -> impl Iterator<Item = Arc<Chart>> + use<> {
    struct Timed<'a>(&'a dyn Host, Instant);
    impl Host for Timed<'_> {
        fn poll(&self) -> Result<()> {
            if Instant::now() > self.1 { Err(Error::interrupted()) } else { self.0.poll() }
        }

        fn reserve(&self, bytes: usize) -> Result<()> {
            self.0.reserve(bytes)
        }
    }
    let mut host = Timed(host, Instant::now() + REDRAWING);
    let (_, mut effects) = calculator.rerun(entry, before, &mut host);
    let (_, plots) = effects.take_shown(0);
    plots.into_iter().map(|plot| plot.chart)
}
