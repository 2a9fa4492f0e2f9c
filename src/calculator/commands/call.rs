//! What a colon command is, and what it is given to work with.

use std::sync::Arc;

use crate::calculator::Calculator;
use crate::calculator::frontend::Frontend;
use crate::engine::error::Result;
use crate::engine::printable::printable_lines;
use crate::engine::search::{Entry, phrases};
use crate::engine::source::Source;
use crate::engine::state::State;

pub struct Command {
    pub name: &'static str,
    /// What follows the name, as help shows it.
    pub usage: &'static str,
    pub help: &'static str,
    /// What else people call it, with commas between.
    pub(super) terms: &'static str,
    pub argument: Argument,
    pub(super) effect: Effect,
    pub(super) run: fn(&mut Call) -> Result<()>,
}

impl Command {
    pub(super) const fn terms(mut self, terms: &'static str) -> Self {
        self.terms = terms;
        self
    }

    pub fn search_entry(&self) -> Entry {
        let terms = phrases(self.terms).chain(["command"]);
        Entry::new(&format!("{0} :{0}", self.name), terms, self.help)
    }
}

/// What a command takes, for completing it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    Nothing,
    Text,
    Choice(&'static [&'static str]),
    /// A word or a topic.
    Subject,
    Topic,
    Program,
    /// A setting's name, then its value.
    Setting,
    /// A session's name, or a path.
    Session,
    Path,
}

/// What a line does to the history and to undo.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::calculator) enum Effect {
    Changes,
    Looks,
    Unrecorded,
}

/// Runs a script that a command has loaded, commands and all.
pub(in crate::calculator) type ScriptRunner = fn(&mut Call, Arc<Source>) -> Result<()>;

/// A command that is running.
pub(in crate::calculator) struct Call<'a> {
    pub calculator: &'a mut Calculator,
    pub frontend: &'a mut dyn Frontend,
    /// All that follows the name, trimmed.
    pub argument: &'a str,
    /// Whether a `!` followed the name, which answers its question with yes.
    pub forced: bool,
    /// How many scripts are loading the one that this is in.
    pub depth: usize,
    /// Whether its line has run before.
    pub is_repeat: bool,
    /// Whether its line, or the line that loaded its script, goes into the history.
    pub is_remembered: bool,
    pub run_script: ScriptRunner,
}

impl Call<'_> {
    pub fn say(&mut self, text: impl AsRef<str>) -> Result<()> {
        self.frontend.print(format!("{}\n", printable_lines(text.as_ref().trim_end())).as_bytes())
    }

    pub fn state(&mut self) -> &mut State {
        self.calculator.state_mut()
    }
}

/// A command line's name, whether a `!` follows it, and its argument.
pub(super) fn split(line: &str) -> (&str, bool, &str) {
    let line = line.trim().strip_prefix(':').unwrap_or("");
    let (name, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    (name.trim_end_matches('!'), name.ends_with('!'), argument.trim())
}
