//! Help as text, made from the tables of words, commands and settings.

use std::fmt::Write;

use super::call::Command;
use super::examples::{Example, examples};
use crate::engine::error::{Error, Result};
use crate::engine::interpreter::{self, HelpSection};
use crate::engine::search::Query;
use crate::engine::settings::{SETTINGS, Setting};
use crate::engine::state::State;
use crate::engine::units;
use crate::engine::value::Symbol;
use crate::engine::vm::Doc;

const OVERVIEW: &str = include_str!("../../../assets/help/overview.txt");
const SYNTAX: &str = include_str!("../../../assets/help/syntax.txt");
const WAY_BACK: &str =
    ":help WORD explains a word, :browse lists them all, and :set dialect walc goes back.\n";

/// Help on a word, a variable, a topic, a `:command` or a setting; the overview if none is named.
pub fn help(subject: &str, state: &State, commands: &[Command]) -> Result<String> {
    let dialect = state.settings.dialect;
    let sections = interpreter::manual(dialect);
    let lower = subject.to_lowercase();
    let mut parts = Vec::new();
    let introduction = dialect.describe().introduction;
    match lower.as_str() {
        "" => parts.push(format!(
            "{}\nTopics: examples, syntax, commands, settings, {}",
            introduction.map_or(OVERVIEW.to_owned(), |text| format!("{text}{WAY_BACK}")),
            topic_names(&sections)
        )),
        "examples" => parts.extend(examples(dialect).map(|it| example(&it))),
        "syntax" => parts.push(introduction.unwrap_or(SYNTAX).to_owned()),
        "commands" => parts.extend(commands.iter().map(command)),
        "settings" => parts.extend(SETTINGS.iter().filter_map(|row| setting(row.name, state).ok())),
        _ => {
            let variable = state.variables.get(Symbol::new(subject));
            parts.extend(variable.map(|value| {
                format!("{subject} is a variable: {}", value.abbreviated(&state.settings, 200))
            }));
            parts.extend(interpreter::find(dialect, subject).map(word));
            parts.extend(sections.iter().filter(|section| section.name == lower).map(section));
            parts.extend((lower == "units").then(units::listing));
            parts.extend(setting(subject, state).ok());
            let named = |row: &&Command| {
                row.name == lower
                    || lower
                        .strip_prefix(':')
                        .is_some_and(|name| !name.is_empty() && row.name.starts_with(name))
            };
            parts.extend(commands.iter().find(named).map(command));
        }
    }
    if parts.is_empty() {
        parts = search(subject, state, commands);
    }
    if parts.is_empty() {
        let docs = sections.iter().flat_map(|section| &section.words);
        parts.extend(
            docs.filter(|doc| doc.help.to_lowercase().contains(&lower)).map(|doc| summary(doc)),
        );
    }
    match parts.is_empty() {
        true => Err(Error::failed(format!(
            "found no help on `{subject}`; try other words, or `:browse` to list them all"
        ))),
        false => Ok(parts.join("\n")),
    }
}

/// A line on each word, example, command and setting that people might call this.
fn search(subject: &str, state: &State, commands: &[Command]) -> Vec<String> {
    let sections = interpreter::manual(state.settings.dialect).into_iter();
    let words = sections.flat_map(|section| section.words);
    let words = words.map(|doc| (summary(doc), doc.search_entry()));
    let commands = commands.iter().map(|row| (command(row), row.search_entry()));
    let settings = SETTINGS
        .iter()
        .filter_map(|row| Some((setting(row.name, state).ok()?, row.search_entry())));
    let examples = examples(state.settings.dialect).map(|it| (example(&it), it.search_entry()));
    let all: Vec<_> = words.chain(examples).chain(commands).chain(settings).collect();
    let found = Query::new(subject).select(all.iter().map(|(line, entry)| (line, entry)));
    found.into_iter().map(|(_, line)| line.clone()).collect()
}

/// The names of all the words, or a line on each word of one topic.
pub(super) fn browse(topic: &str, state: &State) -> Result<String> {
    let sections = interpreter::manual(state.settings.dialect);
    // A dialect has one topic, which is shown in full.
    if topic.is_empty() && sections.len() > 1 {
        let names = |section: &HelpSection| {
            section.words.iter().map(|doc| doc.name()).collect::<Vec<_>>().join(" ")
        };
        return Ok(sections
            .iter()
            .map(|section| format!("{}: {}\n", section.name, names(section)))
            .collect());
    }
    let found = sections.iter().find(|section| section.name.starts_with(&topic.to_lowercase()));
    found.map(section).ok_or_else(|| {
        Error::wants(format_args!("one of {}", topic_names(&sections)), format_args!("`{topic}`"))
    })
}

pub(super) fn setting(name: &str, state: &State) -> Result<String> {
    let setting = Setting::find(name)?;
    let mut text =
        format!("{} = {}: {}", setting.name, (setting.get)(&state.settings), setting.help);
    if !setting.choices.is_empty() {
        _ = write!(text, " ({})", setting.choices.join(", "));
    }
    Ok(text)
}

fn topic_names(sections: &[HelpSection]) -> String {
    sections.iter().map(|section| section.name).collect::<Vec<_>>().join(", ")
}

fn summary(doc: &Doc) -> String {
    format!("{}  ( {} )  {}", doc.names, doc.effect, doc.help)
}

fn word(doc: &Doc) -> String {
    let lines = doc.examples.iter().map(ToString::to_string).chain(doc.see_also());
    lines.fold(summary(doc), |text, line| format!("{text}\n  {line}"))
}

fn section(section: &HelpSection) -> String {
    let heading = format!("{}: {}", section.name, section.summary);
    section.words.iter().fold(heading, |text, doc| format!("{text}\n  {}", summary(doc)))
}

fn example(example: &Example) -> String {
    format!("{:<38}  {}", example.code, example.help)
}

fn command(command: &Command) -> String {
    format!("{:<22}  {}", format!(":{} {}", command.name, command.usage), command.help)
}
