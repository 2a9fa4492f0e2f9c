//! Running the programs of `-e`, a script's file, or stdin.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::io;
use std::ops::Range;

use super::console::Console;
use super::fields;
use super::options::{BatchOptions, Program};
use crate::calculator::{Calculator, Frontend, Run};
use crate::engine::dialects::{Fields, Syntax};
use crate::engine::error::{Error, Result};
use crate::engine::host::Row;
use crate::engine::source::Source;
use crate::engine::syntax::{Balance, is_command};
use crate::engine::vm::Effects;
use crate::engine::{dialects, interpreter, limits};
use crate::system::files;
use crate::system::text::Decoder;

const STDIN: &str = "stdin";

pub(super) fn run_all(
    batch: &BatchOptions,
    calculator: &mut Calculator,
    console: &Console,
) -> Result<()> {
    let mut sources = Vec::new();
    for program in &batch.programs {
        sources.push(match program {
            Program::Text(text) => Some(Source::typed(text)),
            Program::Formula(text) => Some(Source::arguments(text)),
            Program::File(path) if path != "-" => {
                Some(Source::new(Some(path), 1, read_script(path)?))
            }
            _ => None,
        });
    }
    // The history and undo have a cost, so they are kept only if something could look at them.
    let may_look = |source: &Option<std::sync::Arc<Source>>| {
        source.as_ref().is_none_or(|source| source.text.lines().any(looks_back))
    };
    let is_kept = calculator.session_path().is_some() || batch.export.is_some();
    let mut run = Run::new(is_kept || sources.iter().any(may_look));
    let arguments = Arguments(&batch.arguments);
    let input = Input(console, OnceCell::new());
    if sources.iter().any(Option::is_none) {
        let advice = "stdin holds the program, so it has no fields; give the program with -c";
        _ = input.1.set(Err(Error::failed(advice)));
    }
    let is_script = matches!(batch.programs.last(), Some(Program::File(_)));
    let mut host = console.host(match calculator.state().settings.dialect.describe().fields {
        _ if !batch.arguments.is_empty() => Some(&arguments),
        Fields::Arguments if is_script => Some(&arguments),
        Fields::Input => Some(&input),
        Fields::Arguments | Fields::None => None,
    });
    sources.into_iter().try_for_each(|source| match source {
        Some(source) => calculator.run_script(source, &mut host, &mut run),
        None => run_stdin(calculator, console, &mut host, &mut run),
    })
}

fn read_script(path: &str) -> Result<String> {
    let extension = path.rsplit_once('.').map(|(_, end)| end.to_ascii_lowercase());
    if let Some("csv" | "tsv") = extension.as_deref() {
        return Err(Error::failed(format!(
            "{path} is a table and not a script; try `walc --csv -i {path} --each '$1' --end SUM`"
        )));
    }
    files::read(path).map_err(|error| {
        match path.contains(' ')
            && extension.is_none_or(|end| !end.starts_with(char::is_alphabetic))
        {
            true => Error::failed(format!("{error}; to run it as a program, put -e before it")),
            false if path.parse::<f64>().is_ok() => {
                error.with_hint("put a formula in quotes, and RPN after -e, as in -e '3 4 +'")
            }
            false if interpreter::word(path).is_some() => {
                error.with_hint(format!("to run that word on all the input, write --end {path}"))
            }
            false => error,
        }
    })
}

fn looks_back(line: &str) -> bool {
    let recalls = |name: &str| {
        interpreter::word(name).is_some_and(|it| it.is_known_for(Effects::LAST_OPERANDS))
    };
    (is_command(line) && !line.trim_start().starts_with(":set "))
        || line
            .split(|next: char| !next.is_ascii_alphabetic())
            .filter(|name| !name.is_empty())
            .any(recalls)
}

/// Runs each line as it arrives, or as soon as what it opens has been closed.
fn run_stdin(
    calculator: &mut Calculator,
    console: &Console,
    frontend: &mut dyn Frontend,
    run: &mut Run,
) -> Result<()> {
    if calculator.state().settings.dialect.runs_by_key() {
        console.decode_marked_input()?;
        return dialects::run_getchl_input(&mut interpreter::machine(
            calculator.state_mut(),
            frontend,
        ));
    }
    let mut open_rstrings = 0;
    let mut lines = Decoder::new(console.flushing(io::stdin()), STDIN.to_owned());
    let (mut pending, mut first_line, mut balance) = (String::new(), 1, Balance::default());
    while let Some((number, line)) = lines.next_line()? {
        limits::STRING.check(pending.len() + line.len())?;
        let is_whole = pending.is_empty() && is_command(line);
        pending.extend([line, "\n"]);
        let is_open = match calculator.state().settings.dialect.describe().syntax {
            Syntax::Walc if is_whole => false,
            Syntax::Walc => {
                balance.feed(line);
                balance.is_open()
            }
            Syntax::WordsAndBraces => {
                open_rstrings = dialects::open_rstrings(open_rstrings, line);
                open_rstrings > 0
            }
            Syntax::Words | Syntax::Keys => false,
        };
        if !is_open {
            calculator.run_script(
                Source::given(STDIN, first_line, std::mem::take(&mut pending)),
                frontend,
                run,
            )?;
            calculator.trim();
            first_line = number + 1;
        }
    }
    calculator.run_script(Source::given(STDIN, first_line, pending), frontend, run)
}

/// A script's arguments, which it reads as the fields of a row.
struct Arguments<'a>(&'a [String]);

impl Row for Arguments<'_> {
    fn number(&self) -> usize {
        1
    }

    fn width(&self) -> usize {
        self.0.len()
    }

    fn field(&self, index: usize) -> Result<Cow<'_, str>> {
        self.0.get(index).map(Cow::from).ok_or_else(|| {
            let given = self.0.len();
            Error::failed(format!(
                "`${index}` wants argument {} after the script's name, and it has {given}",
                index.saturating_add(1)
            ))
        })
    }
}

/// All of stdin as one row, as rsc has it. It is read when a field is first wanted.
struct Input<'a>(&'a Console, OnceCell<Result<Split>>);

/// A text, and where its fields lie.
type Split = (String, Vec<Range<usize>>);

impl Input<'_> {
    fn split(&self) -> Result<&Split> {
        let split = self.1.get_or_init(|| {
            let decoder = Decoder::new(self.0.flushing(io::stdin()), STDIN.to_owned());
            let (text, mut ranges) = (decoder.read_all(limits::STRING)?, Vec::new());
            fields::split(&text, &mut ranges);
            Ok((text, ranges))
        });
        split.as_ref().map_err(Error::clone)
    }
}

impl Row for Input<'_> {
    fn number(&self) -> usize {
        1
    }

    fn width(&self) -> usize {
        self.split().map_or(0, |(_, ranges)| ranges.len())
    }

    fn field(&self, index: usize) -> Result<Cow<'_, str>> {
        let (text, ranges) = self.split()?;
        let field = ranges.get(index).map(|range| Cow::from(&text[range.clone()]));
        field.ok_or_else(|| dialects::missing_field(ranges.len()))
    }
}
