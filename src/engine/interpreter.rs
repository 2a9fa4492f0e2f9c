//! The engine's front door: the machine, put together with the words and the dialects.

use std::sync::{Arc, LazyLock};

use super::error::Result;
use super::host::Host;
use super::settings::Dialect;
use super::source::Source;
use super::state::State;
use super::syntax::{Balance, Signature};
use super::vm::{Dictionary, Doc, Language, Locals, Machine, Respelling, Word};
use super::{dialects, words};

static LANGUAGE: LazyLock<Language> = LazyLock::new(|| Language {
    dictionary: Dictionary::new(words::TOPICS),
    signatures: signature,
    run_foreign: dialects::run_block,
});

pub fn machine<'a>(state: &'a mut State, host: &'a mut dyn Host) -> Machine<'a> {
    Machine::new(&LANGUAGE, state, host)
}

/// Runs code in the state's dialect.
#[cfg(test)]
pub fn run(machine: &mut Machine, source: &Arc<Source>, locals: &mut Locals) -> Result<()> {
    run_as(machine.state.settings.dialect, machine, source, locals)
}

/// Runs code, with no commands in it. A failure may leave the state half way; a caller that goes
/// on keeps a snapshot.
pub fn run_as(
    dialect: Dialect,
    machine: &mut Machine,
    source: &Arc<Source>,
    locals: &mut Locals,
) -> Result<()> {
    match dialect {
        Dialect::Walc => machine.run_source(source, locals),
        _ => dialects::run(machine, dialect, source),
    }
}

/// As `run_as`, for lines as a person writes them, any of which may be a whole formula in Walc.
/// Each one that is goes in `respellings`.
pub fn run_lines(
    dialect: Dialect,
    machine: &mut Machine,
    source: &Arc<Source>,
    locals: &mut Locals,
    respellings: &mut Vec<Respelling>,
) -> Result<()> {
    match dialect {
        Dialect::Walc => machine.run_lines(source, locals, respellings),
        _ => run_as(dialect, machine, source, locals),
    }
}

/// Whether the text has an open bracket or string, and so needs more lines before it can run.
pub fn is_open(dialect: Dialect, text: &str) -> bool {
    if dialect != Dialect::Walc {
        return dialects::is_open(dialect, text);
    }
    let mut balance = Balance::default();
    balance.feed(text);
    balance.is_open()
}

/// A topic's words, for help.
pub struct HelpSection {
    pub name: &'static str,
    pub summary: &'static str,
    pub words: Vec<&'static Doc>,
}

/// A dialect's words, by topic.
pub fn manual(dialect: Dialect) -> Vec<HelpSection> {
    if let Some(introduction) = dialect.describe().introduction {
        let words = dialects::docs(dialect);
        return vec![HelpSection {
            name: dialect.name(),
            summary: introduction.lines().next().unwrap_or_default(),
            words,
        }];
    }
    let sections = words::TOPICS.iter().map(|topic| HelpSection {
        name: topic.name,
        summary: topic.summary,
        words: topic.words.iter().map(|word| &word.doc).collect(),
    });
    sections.collect()
}

/// The word of Walc that has this name, variables aside.
pub fn word(name: &str) -> Option<&'static Word> {
    LANGUAGE.dictionary.find(name)
}

/// What a `ReadContext` needs to know of the words.
pub fn signature(name: &str) -> &'static Signature {
    word(name).map_or(&Signature::PLAIN, |word| word.signature)
}

/// The word that a name means in a dialect, variables aside.
pub fn find(dialect: Dialect, name: &str) -> Option<&'static Doc> {
    match dialect {
        Dialect::Walc => word(name).map(|word| &word.doc),
        _ => dialects::docs(dialect)
            .into_iter()
            .find(|doc| doc.all_names().any(|known| known == name)),
    }
}
