//! The one table of colon commands.

mod amend;
mod call;
mod examples;
mod export;
mod help;
#[cfg(test)]
mod reference;
mod saving;
mod solver;
mod views;

use std::sync::Arc;

pub use call::{Argument, Command};
pub(super) use call::{Call, Effect};
pub use examples::{Example, examples};
pub use solver::saved_equations;

use self::call::{ScriptRunner, split};
use crate::calculator::frontend::{Frontend, Request};
use crate::calculator::{Calculator, Run};
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::settings::Dialect;
use crate::engine::source::{Place, Source, Span};
use crate::engine::value::Value;
use crate::engine::{interpreter, syntax};

const fn command(
    name: &'static str,
    usage: &'static str,
    help: &'static str,
    argument: Argument,
    effect: Effect,
    run: fn(&mut Call) -> Result<()>,
) -> Command {
    Command { name, usage, help, terms: "", argument, effect, run }
}

/// A prefix means the first command here that has it, so new commands go last.
pub static COMMANDS: &[Command] = {
    use Argument::*;
    use Effect::*;
    &[
        command(
            "help",
            "[word|topic]",
            "explain a word, a topic, a command or a setting",
            Subject,
            Looks,
            explain,
        )
        .terms("manual, documentation"),
        command(
            "browse",
            "[topic]",
            "list the words, or those of one topic",
            Topic,
            Looks,
            |call| call.say(help::browse(call.argument, call.calculator.state())?),
        )
        .terms("catalog, catalogue, list functions"),
        command(
            "type",
            "PROGRAM",
            "the kinds that a program would leave, without its effects",
            Program,
            Looks,
            views::kinds,
        ),
        command("set", "NAME VALUE", "change a setting", Setting, Changes, set)
            .terms("settings, options, preferences, modes"),
        command(
            "show",
            "deque|vars|registers|tape|settings|history",
            "print part of the state",
            Choice(views::PARTS),
            Looks,
            views::show,
        )
        .terms("list variables"),
        command("undo", "[n]", "take back the last n changes", Text, Unrecorded, |call| {
            move_in_history(call, Calculator::undo, "undo")
        }),
        command(
            "load",
            "name|path",
            "load a session in place of the state, run a script, or push a CSV file's columns",
            Session,
            Changes,
            saving::load,
        )
        .terms("import, source"),
        command(
            "reload",
            "",
            "load the same session or script again",
            Nothing,
            Changes,
            saving::reload,
        ),
        command("redo", "[n]", "make the last n undone changes again", Text, Unrecorded, |call| {
            move_in_history(call, Calculator::redo, "redo")
        }),
        command(
            "save",
            "[name|path]",
            "save now, or save a copy; :save! replaces a file without asking",
            Session,
            Looks,
            saving::save,
        )
        .terms("write session"),
        command(
            "open",
            "name|path",
            "save this session, and go on in another",
            Session,
            Unrecorded,
            saving::open,
        ),
        command("sessions", "", "list the saved sessions", Nothing, Looks, saving::list),
        command(
            "export",
            "PATH",
            "write a report to a .html, .md or .tex file, the chart to a .svg file, or else a script",
            Path,
            Looks,
            export::export,
        )
        .terms("markdown, latex, html, svg, report, worksheet, paper tape, print, save a chart"),
        command(
            "cd",
            "[folder]",
            "change the working folder, or print it",
            Path,
            Looks,
            change_directory,
        )
        .terms("directory"),
        command("clear", "", "empty the deque", Nothing, Changes, |call| {
            call.state().deque.clear();
            Ok(())
        })
        .terms("clear stack"),
        command(
            "reset",
            "",
            "empty the whole state, and restore the default settings",
            Nothing,
            Changes,
            |call| call.calculator.reset(call.frontend),
        )
        .terms("clear all, start over"),
        command("keys", "", "show the screen's keys", Nothing, Looks, |call| {
            match call.frontend.request(Request::Keys) {
                true => Ok(()),
                false => call.say("Keys belong to the screen: run `walc` and press F1."),
            }
        })
        .terms("shortcuts, key bindings"),
        command("map", "KEY", "pop a block and bind it to a key of key mode", Text, Changes, map)
            .terms("macro, bind key, user key"),
        command(
            "unmap",
            "KEY",
            "give a key of key mode its usual meaning again",
            Text,
            Changes,
            unmap,
        ),
        command("quit", "", "leave walc", Nothing, Unrecorded, |_| Err(Error::quit()))
            .terms("exit, close"),
        command(
            "amend",
            "N TEXT",
            "edit the Nth line back, and run the later ones again; no text deletes it",
            Program,
            Unrecorded,
            amend::amend,
        )
        .terms("edit line, fix typo, mistake, correct, worksheet"),
        command(
            "solver",
            "[NAME:] EQUATION",
            "open an equation, or one with a name, to give any variables and get the other",
            Text,
            Changes,
            solver::solver,
        )
        .terms("equation solver, formula, goal seek"),
        command(
            "sheet",
            "[name|path]",
            "edit a text file of lines, with each line's answer beside it",
            Path,
            Unrecorded,
            open_sheet,
        )
        .terms("notepad, document, worksheet, budget, soulver"),
    ]
};

impl Command {
    /// The command that a name or a prefix means.
    pub fn find(name: &str) -> Option<&'static Self> {
        let name = name.to_ascii_lowercase();
        COMMANDS.iter().find(|command| !name.is_empty() && command.name.starts_with(&name))
    }
}

pub fn is_command(line: &str, dialect: Dialect) -> bool {
    match dialect {
        Dialect::Walc => syntax::is_command(line),
        _ => is_spelled_out(line),
    }
}

pub fn is_load(line: &str) -> bool {
    Command::find(split(line).0).is_some_and(|command| command.name == "load")
}

/// Whether a command line changes the state, and so is a step of undo.
pub(super) fn changes_the_state(line: &str) -> bool {
    Command::find(split(line).0).is_some_and(|command| command.effect == Effect::Changes)
}

/// Whether a line starts with a command's full name, which makes it one in every dialect.
pub fn is_spelled_out(line: &str) -> bool {
    COMMANDS.iter().any(|command| command.name == split(line).0)
}

pub(super) fn run_command(
    calculator: &mut Calculator,
    line: &Arc<Source>,
    frontend: &mut dyn Frontend,
    run: &Run,
    run_script: ScriptRunner,
) -> (Result<()>, Effect) {
    let (depth, is_repeat) = (run.depth, run.is_repeat);
    let (name, forced, argument) = split(&line.text);
    let start = line.text.len() - line.text.trim_start().len();
    let place = Place::new(line, Span::new(start, line.text.trim_end().len()));
    let Some(command) = Command::find(name) else {
        return (Err(unknown(name).at(place)), Effect::Looks);
    };
    #[cfg(fuzzing)]
    if crate::fuzzing::FILE_COMMANDS.contains(&command.name) {
        return (Err(Error::failed("the sandbox has no files")), Effect::Looks);
    }
    let argument = match command.argument {
        Argument::Program | Argument::Subject => argument,
        Argument::Path | Argument::Session => without_comment(argument, quoted_length(argument)),
        _ => without_comment(argument, 0),
    };
    let outcome = match command.argument {
        Argument::Nothing if !argument.is_empty() => {
            Err(Error::failed(format!("takes nothing after it, but found `{argument}`")))
        }
        _ => (command.run)(&mut Call {
            calculator,
            frontend,
            argument,
            forced,
            depth,
            is_repeat,
            is_remembered: run.is_remembered(),
            run_script,
        }),
    };
    let named = |error: Error| match error.kind() {
        ErrorKind::Quit | ErrorKind::Interrupted | ErrorKind::Output => error,
        _ if error.places().is_empty() => error.in_word(&format!(":{}", command.name)).at(place),
        _ if depth > 0 && error.places().len() > 8 => error,
        _ => error.at(place),
    };
    (outcome.map_err(named), command.effect)
}

/// No comment starts within the first `quoted` bytes.
fn without_comment(argument: &str, quoted: usize) -> &str {
    if argument.starts_with("# ") {
        return "";
    }
    argument[quoted..].find(" # ").map_or(argument, |end| argument[..quoted + end].trim_end())
}

/// The length of the quotation that an argument starts with, or 0.
fn quoted_length(argument: &str) -> usize {
    let length = |quote: char| Some(argument.strip_prefix(quote)?.find(quote)? + 2);
    length('"').or_else(|| length('\'')).unwrap_or(0)
}

fn unknown(name: &str) -> Error {
    let near = COMMANDS.iter().find(|command| {
        strsim::damerau_levenshtein(command.name, &name.chars().take(20).collect::<String>()) <= 1
    });
    let advice = match near {
        Some(command) => format!("did you mean `:{}`?", command.name),
        None if interpreter::find(Dialect::Walc, name).is_some() => {
            format!("to duplicate first, write `: {name}`")
        }
        None => "`:help commands` lists them".to_owned(),
    };
    Error::failed(format!("unknown command `:{name}`; {advice}"))
}

fn explain(call: &mut Call) -> Result<()> {
    if call.argument.is_empty() && call.frontend.request(Request::Help) {
        return Ok(());
    }
    call.say(help::help(call.argument, call.calculator.state(), COMMANDS)?)
}

fn open_sheet(call: &mut Call) -> Result<()> {
    let name = Some(saving::unquoted(call.argument)).filter(|name| !name.is_empty());
    match call.frontend.request(Request::Sheet(name.map(str::to_owned))) {
        true => Ok(()),
        false => Err(Error::failed("a sheet is edited on the screen")
            .with_hint("`walc --sheet FILE` opens one, or prints it into a pipe")),
    }
}

fn set(call: &mut Call) -> Result<()> {
    let words: Vec<_> =
        call.argument.split([' ', '\t', '=']).filter(|word| !word.is_empty()).collect();
    match words[..] {
        [] => call.say(views::settings(&call.calculator.state().settings)),
        [name] => call.say(help::setting(name, call.calculator.state())?),
        [name, value] => call.state().settings.set(name, value),
        _ => Err(Error::failed("needs a name and one value, as in `:set angle deg`")),
    }
}

fn move_in_history(
    call: &mut Call,
    step: fn(&mut Calculator) -> Option<u64>,
    verb: &str,
) -> Result<()> {
    let count: usize = match call.argument {
        "" => 1,
        text => {
            text.parse().map_err(|_| Error::wants("a count of steps", format_args!("`{text}`")))?
        }
    };
    match (0..count).map_while(|_| step(call.calculator)).count() {
        done if done == count => Ok(()),
        0 => Err(Error::failed(format!("there is nothing to {verb}"))),
        done => Err(Error::failed(format!("can {verb} only {done} of the {count} steps"))),
    }
}

fn change_directory(call: &mut Call) -> Result<()> {
    if !call.argument.is_empty() {
        return call.frontend.change_directory(saving::unquoted(call.argument));
    }
    let folder =
        std::env::current_dir().map_err(|cause| Error::failed(crate::system::reason(&cause)))?;
    call.say(folder.display().to_string())
}

fn key(call: &Call) -> Result<char> {
    call.argument.parse().map_err(|_| Error::wants("one key", format_args!("`{}`", call.argument)))
}

fn map(call: &mut Call) -> Result<()> {
    let (key, state) = (key(call)?, call.state());
    let Value::Block(block) = state.deque.peek(0)?.clone() else {
        return Err(state.deque.peek(0)?.type_error("a block on top"));
    };
    Arc::make_mut(&mut state.bindings).insert(key, block);
    state.replace(1, [])?;
    call.frontend.notify(&format!(
        "`{key}` now runs the block; `:unmap {key}` gives it its usual meaning again"
    ));
    Ok(())
}

fn unmap(call: &mut Call) -> Result<()> {
    let key = key(call)?;
    let removed = Arc::make_mut(&mut call.state().bindings).remove(&key);
    removed.map(drop).ok_or_else(|| Error::failed(format!("no block is bound to `{key}`")))
}
