//! What the flags ask for, taken together.

use std::io::{self, BufRead, IsTerminal, Write};
use std::path::Path;

use super::flags::Flags;
use crate::batch::{BatchOptions, By, Program, Rows, SessionUse, SheetOptions};
use crate::engine::host::NullHost;
use crate::engine::interpreter;
use crate::engine::settings::Dialect;
use crate::engine::source::Source;
use crate::engine::syntax::{FormulaLine, ReadContext, names_a_field};
use crate::engine::table::{self, DateOrder, Mark};
use crate::engine::value::is_name;
use crate::engine::vm::Run;
use crate::session;
use crate::tui::{self, Start};

pub enum Plan {
    Screen(tui::Options),
    Batch(Box<BatchOptions>),
    Sheet(SheetOptions),
}

/// The error says how the flags are misused.
pub fn plan(mut flags: Flags) -> Result<Plan, String> {
    if let Some(plan) = super::sheet::plan(&mut flags)? {
        return Ok(plan);
    }
    if let Some(file) = flags.file.take_if(|file| session::is_session_file(file.as_ref())) {
        if flags.session.is_some() || flags.load.is_some() || flags.fresh {
            return Err(format!(
                "{file} is a session, so --session, --load and --fresh can't go with it"
            ));
        }
        flags.session = Some(file);
        flags.file = (!flags.arguments.is_empty()).then(|| flags.arguments.remove(0));
    }
    let chosen = flags
        .dialect
        .take()
        .or_else(|| Some(Dialect::of_path(flags.file.as_ref()?)?.name().to_owned()));
    flags.settings.splice(0..0, chosen.map(|name| ("dialect".to_owned(), name)));
    let dialect = flags.settings.iter().rfind(|(name, _)| name.eq_ignore_ascii_case("dialect"));
    let dialect = dialect.and_then(|(_, name)| Dialect::parse(name).ok()).unwrap_or(Dialect::Walc);

    let has_each = flags.each.is_some();
    let formula = place_positionals(&mut flags, dialect)?;
    let rows = rows(&mut flags, has_each)?;
    let mut programs: Vec<_> = flags
        .programs
        .into_iter()
        .map(Program::Text)
        .chain(formula.map(Program::Formula))
        .chain(flags.file.map(Program::File))
        .collect();
    let path_of = |name: Option<String>| {
        name.map(|name| session::path_of(&name)).transpose().map_err(|error| error.to_string())
    };
    let (mut kept, mut loaded) = (path_of(flags.session)?, path_of(flags.load)?);
    let export = flags.export.map(|path| path.into_os_string().into_string()).transpose();
    let export = export.map_err(|_| "--export needs a name that is valid UTF-8")?;
    let has_work = !programs.is_empty() || rows.is_some();
    if !has_work && export.is_some() {
        // Nothing changes, so the session must exist, and may be in use.
        loaded = kept.take().or(loaded);
    } else if !has_work {
        let has_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
        if has_terminal && std::env::var_os("TERM").is_some_and(|name| name == "dumb") {
            _ = writeln!(
                io::stderr(),
                "walc: TERM=dumb can't show the screen, so walc reads a script; `.` prints the top, and Ctrl-D ends it"
            );
        } else if has_terminal {
            let start = match (loaded, kept) {
                _ if flags.fresh => Start::Fresh,
                (Some(path), _) => Start::Load(path),
                (None, Some(path)) => Start::Session(path),
                (None, None) => {
                    session::path_of(session::DEFAULT).map_or(Start::Fresh, Start::Session)
                }
            };
            return Ok(Plan::Screen(tui::Options {
                start,
                key_mode: flags.keys,
                settings: flags.settings,
            }));
        }
        programs.push(Program::Stdin);
    }
    if flags.keys {
        return Err("--keys is for the screen, which needs a terminal and no program".to_owned());
    }
    Ok(Plan::Batch(Box::new(BatchOptions {
        session: kept.map(SessionUse::Update).or(loaded.map(SessionUse::Load)),
        settings: flags.settings,
        programs,
        arguments: flags.arguments,
        rows,
        export,
        show: flags.show,
        json: flags.json,
    })))
}

/// Decides whether the first bare word is a script, the rows' file, an argument, a formula or
/// rsc's program, and whether a lone `-e` is meant for each row. It gives the formula.
fn place_positionals(flags: &mut Flags, dialect: Dialect) -> Result<Option<String>, String> {
    let has_program = !flags.programs.is_empty() || flags.each.is_some() || flags.end.is_some();
    let mut data = flags.file.take_if(|file| has_program && Dialect::of_path(file).is_none());
    if dialect == Dialect::Rsc {
        let is_program =
            |file: &mut String| !Path::new(file).exists() && Dialect::of_path(file).is_none();
        flags.programs.extend(flags.file.take_if(is_program));
    }
    let wants_rows = flags.input.is_some() || is_table(flags) || flags.end.is_some();
    if dialect == Dialect::Walc
        && flags.each.is_none()
        && let Some(formula) = bare_formula(flags)
    {
        (flags.file, flags.arguments) = (None, Vec::new());
        // With no rows, `$12` is an amount.
        if !(wants_rows || names_a_field(&formula) && has_input()) {
            return Ok(Some(formula));
        }
        flags.programs.push(formula);
    }
    if let ([program], None, None) = (&flags.programs[..], &flags.each, &flags.file)
        && (wants_rows || (dialect == Dialect::Walc && names_a_field(program)))
        && data.as_ref().is_none_or(|file| Path::new(file).is_file())
    {
        flags.each = flags.programs.pop();
    }
    if let Some(file) = data.take_if(|_| flags.each.is_some() || flags.end.is_some()) {
        if flags.input.is_some() || !flags.arguments.is_empty() {
            return Err("rows come from one file; join several with cat".to_owned());
        }
        flags.input = Some(file.into());
    }
    flags.arguments.splice(0..0, data);
    Ok(None)
}

/// Whether a pipe or a file gives stdin anything. It waits for the first byte, which stays unread.
fn has_input() -> bool {
    !io::stdin().is_terminal() && io::stdin().lock().fill_buf().is_ok_and(|bytes| !bytes.is_empty())
}

/// The bare words as a program, if they are a formula and the first names no file.
fn bare_formula(flags: &Flags) -> Option<String> {
    let first = flags.file.as_ref().filter(|file| Path::new(file).symlink_metadata().is_err())?;
    let words: Vec<_> = [first].into_iter().chain(&flags.arguments).map(String::as_str).collect();
    let (source, cx) = (
        Source::typed(words.join(" ")),
        ReadContext::plain(&NullHost).with_words(interpreter::signature),
    );
    let name = first.split(|next: char| !next.is_alphanumeric() && next != '_').next()?;
    let word = interpreter::word(name);
    // `scripts/tax` and `my-script` are formulas too, but are far likelier to be missing files.
    let starts_well = !is_name(name) || first[name.len()..].starts_with('(') || word.is_some();
    let is_formula = match FormulaLine::read_all(&source, &cx) {
        Ok(_) if is_name(&source.text) && word.is_some() => {
            word.is_some_and(|it| matches!(it.run, Run::Constant(_)))
        }
        Ok(line) => {
            let facts = &line.facts;
            let has_operator = facts.has_spaced_operator && facts.spaced_functions.is_empty();
            starts_well || has_operator || line.has_formula_operands(true)
        }
        // Its fault says more than that there is no such file, unless it is RPN or a file's name.
        Err(_) => {
            let last = source.text.rsplit(' ').next().unwrap_or_default();
            let has_sign = source.text.split(' ').skip(1).any(|it| {
                it.starts_with(['+', '*', '/', '%']) || ["-", "to", "in", "on", "of"].contains(&it)
            });
            starts_well && has_sign && interpreter::word(last).is_none()
        }
    };
    is_formula.then(|| source.text.clone())
}

/// Whether the flags ask for a table, and not for fields between spaces.
fn is_table(flags: &Flags) -> bool {
    flags.csv
        || flags.delimiter.is_some()
        || flags.header
        || flags.no_header
        || flags.day_first
        || flags.month_first
        || flags.add.is_some()
        || flags.by.as_ref().is_some_and(|by| By::of(by).has_name())
}

/// `has_each` is whether the user wrote `--each`.
fn rows(flags: &mut Flags, has_each: bool) -> Result<Option<Rows>, String> {
    let is_table = is_table(flags);
    let mark =
        flags.decimal_comma.then_some(Mark::Comma).or(flags.decimal_point.then_some(Mark::Point));
    if flags.each.is_none() && flags.end.is_none() {
        let for_rows = is_table
            || mark.is_some()
            || flags.input.is_some()
            || flags.encoding.is_some()
            || flags.strict
            || flags.all_rows
            || flags.keep_going;
        return match for_rows {
            true => {
                Err("the flags for rows need a program to run on each, as in --each '$0'"
                    .to_owned())
            }
            false => Ok(None),
        };
    }
    Ok(Some(Rows {
        each: flags.each.take(),
        is_implied: !has_each && flags.end.is_none(),
        end: flags.end.take(),
        input: flags.input.take().filter(|path| path != Path::new("-")),
        table: is_table.then_some(table::Options {
            delimiter: flags.delimiter,
            has_header: (flags.header || flags.no_header).then_some(flags.header),
            mark,
            date_order: (flags.day_first.then_some(DateOrder::DayFirst))
                .or(flags.month_first.then_some(DateOrder::MonthFirst)),
            all_rows: flags.all_rows,
        }),
        mark,
        encoding: flags.encoding,
        by: flags.by.take().map(|by| By::of(&by)),
        add: flags.add.take(),
        strict: flags.strict,
        keep_going: flags.keep_going,
    }))
}
