//! A session as RON text. Values are Walc literals in strings, so RON never nests deeply and
//! loading never runs code.

use std::sync::Arc;

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::{Deserialize, Serialize};

use super::choices::Choices;
use super::contents::{Entry, Session, UndoStep};
use super::getchl::SavedGetchl;
use super::literal::{FILE_SIZE, Text, within};
use super::pairs::Pairs;
use super::patch::{Cell, Patch, is_default};
use crate::engine::error::{Error, Result};
use crate::engine::settings::{Dialect, Settings};
use crate::engine::state::State;
use crate::engine::value::{Block, Symbol, Value};

/// What is written. Version 2 only adds to version 1, so one reader serves both.
pub const VERSION: u32 = 2;
const UNDO_STEPS: usize = 100;
/// Older undo steps are left out once the newer ones come to this much text.
const UNDO_BYTES: usize = 2 << 20;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Session", deny_unknown_fields)]
struct File {
    version: Version,
    #[serde(default)]
    deque: Vec<Text<Value>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    maximum: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    position: Option<i64>,
    #[serde(default, skip_serializing_if = "Pairs::is_empty")]
    tape: Pairs<i64, Cell>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    accumulator: Option<Text<Value>>,
    #[serde(default, skip_serializing_if = "Pairs::is_empty")]
    registers: Pairs<u16, Text<Value>>,
    #[serde(default, skip_serializing_if = "Pairs::is_empty")]
    variables: Pairs<Text<Symbol>, Option<Text<Value>>>,
    #[serde(default, skip_serializing_if = "Choices::is_empty")]
    settings: Choices,
    #[serde(default, skip_serializing_if = "Choices::is_empty")]
    defaults: Choices,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    queue: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    safe: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    random: Option<u64>,
    #[serde(default, skip_serializing_if = "Pairs::is_empty")]
    bindings: Pairs<char, Option<Text<Block>>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    getchl: Option<SavedGetchl>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    history: Vec<Line>,
    /// Newest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    undo: Vec<Patch>,
}

#[derive(Serialize, Deserialize)]
#[serde(try_from = "u32", into = "u32")]
#[derive(Clone)]
struct Version(u32);

impl TryFrom<u32> for Version {
    type Error = String;

    fn try_from(version: u32) -> Result<Self, String> {
        match version {
            1..=VERSION => Ok(Self(version)),
            0 => Err("there is no format version 0".to_owned()),
            _ => Err(format!(
                "format version {version} is newer than this walc reads ({VERSION}); upgrade walc"
            )),
        }
    }
}

impl From<Version> for u32 {
    fn from(version: Version) -> Self {
        version.0
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Line {
    line: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    dialect: Option<Text<Dialect>>,
    #[serde(skip_serializing_if = "is_default")]
    output: String,
    #[serde(skip_serializing_if = "is_default")]
    result: String,
    #[serde(skip_serializing_if = "is_default")]
    approximate: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    /// Set on a line that only looked, or that was undone.
    #[serde(skip_serializing_if = "is_default")]
    inert: bool,
}

fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

pub fn write(session: &Session) -> Result<String> {
    let patch = Patch::between(&State::default(), &session.state, usize::MAX).unwrap_or_default();
    let mut tape = patch.tape;
    let current = tape.0.iter().position(|(place, _)| *place == session.state.position);
    let Cell { deque, maximum, .. } =
        current.map(|index| tape.0.remove(index).1).unwrap_or_default();
    let file = File {
        version: Version(VERSION),
        deque,
        maximum,
        position: patch.position,
        tape,
        accumulator: patch.accumulator,
        registers: patch.registers,
        variables: patch.variables,
        settings: patch.settings,
        defaults: Choices::between(&Settings::default(), &session.defaults),
        queue: patch.queue,
        safe: patch.safe,
        random: patch.random,
        bindings: patch.bindings,
        getchl: patch.getchl,
        history: session.history.iter().map(|entry| Line::from(&**entry)).collect(),
        undo: undo_patches(session),
    };
    let layout = PrettyConfig::new().depth_limit(2).new_line("\n");
    let text = within(FILE_SIZE.max, || options().to_string_pretty(&file, layout));
    let text = text.map_err(|error| Error::failed(error.to_string()))? + "\n";
    FILE_SIZE.check(text.len()).map(|()| text)
}

fn undo_patches(session: &Session) -> Vec<Patch> {
    let (mut later, mut room) = (&session.state, UNDO_BYTES);
    let patches = session.undo.iter().rev().take(UNDO_STEPS).map_while(|step| {
        // No value takes fewer than four bytes, with its quotes and comma.
        let mut patch = Patch::between(later, &step.state, room / 4)?;
        room = room.checked_sub(within(room, || ron::to_string(&patch)).ok()?.len())?;
        patch.entry = session.history.binary_search_by_key(&step.entry, |entry| entry.serial).ok();
        later = &step.state;
        Some(patch)
    });
    patches.collect()
}

/// `name` is what errors call the file.
#[cfg(any(test, fuzzing))]
pub fn read(text: &str, name: &str) -> Result<Session> {
    read_with_version(text, name).map(|(session, _)| session)
}

/// The session, and the version of the format that it was written in.
pub fn read_with_version(text: &str, name: &str) -> Result<(Session, u32)> {
    let file: File = options().from_str(text).map_err(|error| {
        let cause = match error.code {
            _ if text.trim().is_empty() => "the file is empty".to_owned(),
            ron::Error::ExpectedString => {
                "expected a string: a value goes in double quotes, as in \"1/3\"".to_owned()
            }
            ron::Error::ExpectedNamedStructLike(_)
            | ron::Error::ExpectedDifferentStructName { .. } => {
                "this is not a walc session, which starts `(version: 2`".to_owned()
            }
            ron::Error::ExpectedMap => "expected a map, as in {\"angle\": \"deg\"}".to_owned(),
            ron::Error::Eof => "the file ends too soon".to_owned(),
            other => other.to_string(),
        };
        Error::failed(format!("{name}:{}:{}: {cause}", error.span.end.line, error.span.end.col))
    })?;
    let Version(version) = file.version;
    Ok((assemble(file).map_err(|error| error.about(name))?, version))
}

fn assemble(file: File) -> Result<Session> {
    let (position, mut tape) = (file.position.unwrap_or(0), file.tape);
    if !file.deque.is_empty() || file.maximum.is_some() {
        if tape.0.iter().any(|(place, _)| *place == position) {
            return Err(Error::failed(format!(
                "deque {position} is given twice: as `deque`, and in `tape`"
            )));
        }
        tape.0.push((position, Cell { keep: 0, deque: file.deque, maximum: file.maximum }));
    }
    let patch = Patch {
        entry: None,
        tape,
        position: file.position,
        accumulator: file.accumulator,
        registers: file.registers,
        variables: file.variables,
        settings: file.settings,
        queue: file.queue,
        safe: file.safe,
        random: file.random,
        bindings: file.bindings,
        getchl: file.getchl,
    };
    let mut state = State::default();
    patch.apply(&mut state)?;
    let mut earlier = state.snapshot();
    let mut undo = Vec::new();
    for patch in file.undo {
        // Serials count from 1, so 0 is no entry.
        let entry = patch.entry.map_or(0, |index| (index as u64).saturating_add(1));
        patch.apply(&mut earlier).map_err(|error| error.about("undo"))?;
        undo.push(UndoStep { state: earlier.snapshot(), entry });
    }
    undo.reverse();
    let history = (1..).zip(file.history).map(|(serial, line)| Arc::new(line.into_entry(serial)));
    let defaults = file.defaults.over(Settings::default())?;
    Ok(Session { state, defaults, history: history.collect(), undo })
}

impl From<&Entry> for Line {
    fn from(entry: &Entry) -> Self {
        Self {
            line: entry.line.clone(),
            dialect: (entry.dialect != Dialect::Walc).then_some(Text(entry.dialect)),
            output: entry.output.clone(),
            result: entry.result.clone(),
            approximate: entry.approximate,
            error: entry.error.clone(),
            inert: !entry.applied && entry.error.is_none(),
        }
    }
}

impl Line {
    fn into_entry(self, serial: u64) -> Entry {
        Entry {
            serial,
            line: self.line,
            dialect: self.dialect.map_or(Dialect::Walc, |Text(dialect)| dialect),
            output: self.output,
            result: self.result,
            approximate: self.approximate,
            applied: !self.inert && self.error.is_none(),
            error: self.error,
        }
    }
}
