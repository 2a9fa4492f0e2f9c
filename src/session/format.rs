//! A session as RON text. Values are Walc literals in strings, so RON never nests deeply and
//! loading never runs code.

use std::io::{Read, Write};

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};

use super::choices::Choices;
use super::comments::advice_on_comment;
use super::contents::Session;
use super::getchl::SavedGetchl;
use super::history::{self, Later, Line};
use super::literal::{self, Text};
use super::origins::{Origin, Origins, OriginsByIndex};
use super::pairs::Pairs;
use super::patch::{Cell, Patch};
use super::reals::StepsOnly;
use super::shared::{self, Records, Table, Writer};
use super::units::{self, SavedUnits};
use crate::engine::error::{Error, Result};
use crate::engine::limits;
use crate::engine::lines::Lines;
use crate::engine::number::SharedReals;
use crate::engine::settings::Settings;
use crate::engine::state::{Address, State};
use crate::engine::value::{Block, Symbol, Value};

/// What is written. Each version only adds to the one before, so one reader serves all.
pub const VERSION: u32 = 3;
/// How a file that walc has written starts.
const FIRST_LINES: &str = "(\n    version: 3,\n";

#[derive(Serialize, Deserialize)]
#[serde(rename = "Session", deny_unknown_fields)]
struct File {
    version: Version,
    /// It must come before the values that refer to it. `Writer` writes it.
    #[serde(default, rename = "shared", skip_serializing)]
    _shared: Records,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    bottom: Option<(Text<Value>, usize)>,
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
    units: Option<SavedUnits>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    queue: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    safe: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    random: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    seeded: Option<bool>,
    #[serde(default, skip_serializing_if = "Pairs::is_empty")]
    bindings: Pairs<char, Option<Text<Block>>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    getchl: Option<SavedGetchl>,
    #[serde(default, skip_serializing_if = "Pairs::is_empty")]
    labels: Pairs<Address, Option<String>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    operands: Option<Vec<Text<Value>>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    assumptions: Option<Vec<Text<Value>>>,
    #[serde(default, skip_serializing_if = "Pairs::is_empty")]
    origins: Pairs<usize, Option<Origin>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    history: Vec<Line>,
    /// Newest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    undo: Vec<Patch>,
    /// `StepsOnly` reads it.
    #[serde(default, rename = "reals", skip_serializing)]
    _reals: IgnoredAny,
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

fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

#[cfg(any(test, fuzzing))]
pub fn write(session: &Session) -> Result<String> {
    let mut text = Vec::new();
    write_to(&mut text, session, &mut Table::default(), &mut std::io::empty())?;
    Ok(String::from_utf8_lossy(&text).into_owned())
}

/// `table` tells what the `earlier` file holds, and afterwards what the new one does. After a
/// failure it is of no use.
pub fn write_to(
    out: &mut dyn Write,
    session: &Session,
    table: &mut Table,
    earlier: &mut dyn Read,
) -> Result<()> {
    let mut patch =
        Patch::between(&State::default(), &session.state, usize::MAX).unwrap_or_default();
    patch.gather_bottoms(&mut table.bottoms);
    let units = units::names_in_session(session);
    literal::for_file(|| {
        literal::add_units(units.clone());
        let writer = Writer::start(out, FIRST_LINES, units, &patch.values(), table, earlier)?;
        write_rest(session, patch, writer)
    })
}

fn write_rest(session: &Session, patch: Patch, mut writer: Writer) -> Result<()> {
    let mut tape = patch.tape;
    let current = tape.0.iter().position(|(place, _)| *place == session.state.position);
    let Cell { bottom, deque, maximum, .. } =
        current.map(|index| tape.0.remove(index).1).unwrap_or_default();
    let origins = session.origins.by_index(&session.state.deque);
    let file = File {
        version: Version(VERSION),
        _shared: Records,
        bottom,
        deque,
        maximum,
        position: patch.position,
        tape,
        accumulator: patch.accumulator,
        registers: patch.registers,
        variables: patch.variables,
        settings: patch.settings,
        defaults: Choices::between(&Settings::default(), &session.defaults),
        units: patch.units,
        queue: patch.queue,
        safe: patch.safe,
        random: patch.random,
        seeded: patch.seeded,
        bindings: patch.bindings,
        getchl: patch.getchl,
        labels: patch.labels,
        operands: patch.operands,
        assumptions: patch.assumptions,
        origins: history::origin_changes(&OriginsByIndex::new(), &origins),
        history: history::lines(&session.history),
        undo: history::undo_patches(
            Later(&session.state, origins),
            &session.undo,
            &session.history,
            &mut writer,
        ),
        _reals: IgnoredAny,
    };
    let layout = PrettyConfig::new().depth_limit(2).new_line("\n");
    let text = writer.serialise(|| options().to_string_pretty(&file, layout))? + "\n";
    writer.finish(text.strip_prefix(FIRST_LINES).unwrap_or(&text))
}

/// Reads the text as a file is read. `name` is what errors call it.
#[cfg(any(test, fuzzing))]
pub fn read(text: &str, name: &str) -> Result<Session> {
    let by_lines = read_by_lines(&mut crate::engine::lines::TextLines::new(name, text))?;
    by_lines.map_or_else(|| read_whole(text, name), Ok).map(|(session, _)| session)
}

/// The session, and the version of the format that it was written in.
pub fn read_whole(text: &str, name: &str) -> Result<(Session, u32)> {
    literal::for_file(|| SharedReals::for_reading().share(|| read_rest(text, name)))
}

/// The same for a file that has a table, and is laid out as walc wrote it. It takes less memory.
pub fn read_by_lines(lines: &mut dyn Lines) -> Result<Option<(Session, u32)>> {
    let name = lines.name().to_owned();
    let read = || {
        let rest = shared::read_lines(lines, FIRST_LINES)?;
        rest.map(|rest| read_rest(&rest, &name)).transpose()
    };
    literal::for_file(|| SharedReals::for_reading().share(read))
}

fn read_rest(text: &str, name: &str) -> Result<(Session, u32)> {
    check_deque_lengths(text).map_err(|error| error.about(name))?;
    literal::allow_for_text(text);
    if StepsOnly::may_be_in(text) {
        parse::<StepsOnly>(text, name)?.share().map_err(|error| error.about(name))?;
    }
    literal::add_units(units::names_in_file(text, &options()));
    let file: File = parse(text, name)?;
    let Version(version) = file.version;
    let mut session = assemble(file).map_err(|error| error.about(name))?;
    if version < 3 {
        infer_seeding(&mut session);
    }
    Ok((session, version))
}

/// Refuses a deque that is too long before its values are read, which would take seconds. This looks
/// only at plain strings in a plain list; the deque itself refuses any other.
fn check_deque_lengths(text: &str) -> Result<()> {
    fn after(mark: u8, text: &[u8]) -> Option<&[u8]> {
        text.trim_ascii_start().strip_prefix(&[mark])
    }
    fn after_item(text: &[u8]) -> Option<&[u8]> {
        let inside = after(b'"', text)?;
        let end = inside.iter().position(|&byte| byte == b'"' || byte == b'\\')?;
        after(b',', inside[end..].strip_prefix(b"\"")?)
    }
    const KEY: &str = "deque:";
    // A deque with a maximum drops what it has no room for.
    if text.len() < 4 * limits::DEQUE.max || text.contains("maximum") {
        return Ok(());
    }
    memchr::memmem::find_iter(text.as_bytes(), KEY).try_for_each(|start| {
        let list = after(b'[', &text.as_bytes()[start + KEY.len()..]);
        limits::DEQUE.check(std::iter::successors(list, |rest| after_item(rest)).skip(1).count())
    })
}

/// An older file doesn't say whether the user chose the seed, so its lines are the only sign.
fn infer_seeding(session: &mut Session) {
    let is_seed = |word: &str| {
        word.eq_ignore_ascii_case("SEED")
            && session.state.variables.get(Symbol::new(word)).is_none()
    };
    let mut applied = session.history.iter().filter(|entry| entry.applied);
    let Some(first) = applied.find(|entry| entry.line.split_whitespace().any(is_seed)) else {
        return;
    };
    session.state.is_seeded = true;
    for step in &mut session.undo {
        step.state.is_seeded = step.entry > first.serial;
    }
}

fn parse<T: DeserializeOwned>(text: &str, name: &str) -> Result<T> {
    options().from_str(text).map_err(|error| {
        let cause = match error.code {
            _ if text.trim().is_empty() => "the file is empty".to_owned(),
            _ if let Some(advice) = advice_on_comment(text, &error) => advice,
            ron::Error::ExpectedString => {
                "expected a string: a value goes in double quotes, as in \"1/3\"".to_owned()
            }
            ron::Error::ExpectedNamedStructLike(_)
            | ron::Error::ExpectedDifferentStructName { .. } => {
                "this is not a walc session, which starts `(version: 3`".to_owned()
            }
            ron::Error::ExpectedMap => "expected a map, as in {\"angle\": \"deg\"}".to_owned(),
            ron::Error::Eof => "the file ends too soon".to_owned(),
            other => other.to_string(),
        };
        Error::failed(format!("{name}:{}:{}: {cause}", error.span.end.line, error.span.end.col))
    })
}

fn assemble(file: File) -> Result<Session> {
    let (position, mut tape) = (file.position.unwrap_or(0), file.tape);
    if !file.deque.is_empty() || file.bottom.is_some() || file.maximum.is_some() {
        if tape.0.iter().any(|(place, _)| *place == position) {
            return Err(Error::failed(format!(
                "deque {position} is given twice: as `deque`, and in `tape`"
            )));
        }
        let (bottom, deque, maximum) = (file.bottom, file.deque, file.maximum);
        tape.0.push((position, Cell { keep: 0, bottom, deque, maximum }));
    }
    let patch = Patch {
        tape,
        position: file.position,
        accumulator: file.accumulator,
        registers: file.registers,
        variables: file.variables,
        settings: file.settings,
        units: file.units,
        queue: file.queue,
        safe: file.safe,
        random: file.random,
        seeded: file.seeded,
        bindings: file.bindings,
        getchl: file.getchl,
        labels: file.labels,
        operands: file.operands,
        assumptions: file.assumptions,
        ..Patch::default()
    };
    let mut state = State::default();
    patch.apply(&mut state)?;
    let mut by_index = OriginsByIndex::new();
    history::apply_origin_changes(file.origins, &mut by_index);
    state.deque.share();
    let origins = Origins::from_indexes(&by_index, &state.deque);
    let (history, undo) = history::read(file.history, file.undo, Later(&state, by_index))?;
    let defaults = file.defaults.over(Settings::default())?;
    Ok(Session { state, origins, defaults, history, undo })
}
