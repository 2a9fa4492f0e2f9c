//! `:export`: the history as a report or a script, or the latest chart as SVG.

use std::collections::HashMap;
use std::fmt::Write;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::call::{Call, split};
use super::is_command;
use super::saving::{may_replace, named};
use crate::calculator::frontend::Request;
use crate::calculator::{Calculator, Snapshot};
use crate::engine::chart::Chart;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::host::{Host, WriteMode};
use crate::engine::interpreter;
use crate::engine::layout::Layout;
use crate::engine::settings::{Dialect, Formulas, Settings};
use crate::engine::source::Source;
use crate::engine::state::State;
use crate::engine::syntax::{Lexeme, Lexer, possible_formulas};
use crate::engine::value::{Symbol, Value};
use crate::engine::vm::{Decision, Locals, Reading, Venue};
use crate::report::{self, Block, Format, Report, Row, typeset};
use crate::session::{self, Choices, Entry};
use crate::system::paths;

/// The most values of one line that a report shows.
const MAX_ANSWERS: usize = 12;
/// How long a line may take to draw its chart again.
const REDRAWING: Duration = Duration::from_secs(2);

/// Writes the lines whose changes still stand.
pub(super) fn export(call: &mut Call) -> Result<()> {
    let name = named(call)?;
    let path = paths::expand(name);
    if !may_replace(call, "export", &path)? {
        return Ok(());
    }
    let text = match Format::of_path(&path) {
        None | Some(Format::Text) => script(call.calculator, |entry| entry.code().to_owned()),
        Some(Format::Svg) => match call.frontend.latest_chart() {
            Some(chart) => report::svg(&chart),
            None if call.frontend.request(Request::ExportChart(name.to_owned())) => return Ok(()),
            None => history(call.calculator, call.frontend)?.write(Format::Svg)?,
        },
        Some(format) => history(call.calculator, call.frontend)?.write(format)?,
    };
    call.frontend.write_file(name, text.as_bytes(), WriteMode::Replace)?;
    call.frontend.notify(&format!("wrote {name}"));
    Ok(())
}

/// The answers are those that the lines gave, which the steps of undo still hold.
fn history(calculator: &Calculator, host: &dyn Host) -> Result<Report> {
    let steps = calculator.undo.iter().filter(|step| step.amendment.is_none());
    let afterwards = steps.clone().skip(1).map(|step| &step.snapshot).chain([calculator.now()]);
    let states: HashMap<_, _> =
        steps.zip(afterwards).map(|(step, after)| (step.entry, [&step.snapshot, after])).collect();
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
    let plots = calculator.plots_of(entry, before, &mut Timed(host, Instant::now() + REDRAWING));
    plots.into_iter().map(|plot| plot.chart)
}

impl Calculator {
    /// The lines that stand, as the text of a sheet. Each is as it was typed, unless a sheet would
    /// then read it in another way.
    pub fn history_as_sheet(&self) -> String {
        let mut state = self.state().clone();
        state.settings.formulas = Formulas::On;
        script(self, |entry| match entry.reading {
            _ if entry.is_formula => entry.code().to_owned(),
            None if is_now_formula(&entry.line, &mut state) => format!("{{ {} }} CALL", entry.line),
            _ => entry.line.clone(),
        })
    }
}

/// Whether a line is a formula only because `formulas` is on, as `3 + 4` is.
fn is_now_formula(line: &str, state: &mut State) -> bool {
    /// It ends any trial of the line at once.
    struct Stopped;
    impl Host for Stopped {
        fn poll(&self) -> Result<()> {
            Err(Error::interrupted())
        }
    }
    let Some(span) =
        possible_formulas(line).next().filter(|it| it.range().len() == line.trim().len())
    else {
        return false;
    };
    let source = Source::typed(line);
    let decision = interpreter::machine(state, &mut Stopped).decide(
        &source,
        span,
        &Locals::default(),
        Venue::Screen,
    );
    matches!(decision, Ok(Decision { reading: Reading::Formula(_), other: Some(_), .. }))
}

/// A line of another dialect goes as a block to call, since a script in that dialect could have no
/// commands.
fn script(calculator: &Calculator, mut text_of: impl FnMut(&Entry) -> String) -> String {
    let mut script = String::new();
    // A script reads no config, and `30 SIN` must mean what it did.
    let settings = Settings { dialect: Dialect::Walc, ..calculator.first_settings() };
    for (name, value) in Choices::between(&Settings::default(), &settings).iter() {
        _ = writeln!(script, ":set {name} {value}");
    }
    for entry in calculator.history().iter().filter(|entry| entry.applied) {
        let is_command = is_command(&entry.line, entry.dialect);
        _ = match entry.dialect {
            _ if is_command && sets_the_dialect(&entry.line) => Ok(()),
            dialect if dialect != Dialect::Walc && !is_command => {
                writeln!(
                    script,
                    "{}\"{}\" CALL",
                    dialect.name(),
                    entry.line.replace('%', "%25").replace('"', "%22")
                )
            }
            _ => writeln!(script, "{}", text_of(entry)),
        };
    }
    script
}

fn sets_the_dialect(line: &str) -> bool {
    let (command, _, argument) = split(line);
    "set".starts_with(&command.to_ascii_lowercase())
        && argument.to_ascii_lowercase().starts_with("dialect")
}
