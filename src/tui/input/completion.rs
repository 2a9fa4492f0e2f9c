//! What the text before the cursor could become.

use std::fs;

use super::tokens;
use crate::calculator::{Argument, COMMANDS, Command};
use crate::engine::context::Context;
use crate::engine::host::NullHost;
use crate::engine::interpreter;
use crate::engine::number::Real;
use crate::engine::settings::{Dialect, SETTINGS, Setting, Settings};
use crate::engine::state::State;
use crate::engine::syntax::Lexeme;
use crate::engine::units::{self, Quantity};
use crate::engine::value::{Value, is_name};
use crate::session;
use crate::system::paths;

const MAX_PATHS: usize = 500;

pub struct Candidate {
    pub text: String,
    pub note: String,
    /// Whether nothing more can be added to it, so that a space may follow.
    pub whole: bool,
}

pub struct Completion {
    /// Where the text that a candidate replaces starts.
    pub start: usize,
    pub candidates: Vec<Candidate>,
    pub selected: Option<usize>,
}

fn candidate(text: impl Into<String>, note: impl Into<String>) -> Candidate {
    Candidate { text: text.into(), note: note.into(), whole: true }
}

impl Completion {
    pub fn of(before: &str, state: &State, dialect: Dialect) -> Self {
        let row = before.rsplit('\n').next().unwrap_or(before).trim_start();
        let is_command = tokens::is_command(row, dialect) || row == ":";
        let (typed, mut candidates) = match row.strip_prefix(':').filter(|_| is_command) {
            Some(command) => in_command(command, state),
            None => in_code(before, state, dialect),
        };
        let start = before.len() - typed.len();
        let typed = typed.to_lowercase();
        candidates.retain(|candidate| candidate.text.to_lowercase().starts_with(&typed));
        Self { start, candidates, selected: None }
    }

    /// Selects the next candidate or the one before, going round, and gives its text.
    pub fn cycle(&mut self, is_backwards: bool) -> &str {
        let count = self.candidates.len();
        let next = match is_backwards {
            true => (self.selected.unwrap_or(0) + count - 1) % count,
            false => self.selected.map_or(0, |selected| (selected + 1) % count),
        };
        self.selected = Some(next);
        &self.candidates[next].text
    }

    /// What all the candidates start with.
    pub fn common_start(&self) -> &str {
        let texts = self.candidates.iter().map(|candidate| candidate.text.as_str());
        let common = texts.reduce(|common, text| {
            let same = common.chars().zip(text.chars()).take_while(|(a, b)| a == b);
            &common[..same.map(|(character, _)| character.len_utf8()).sum()]
        });
        common.unwrap_or("")
    }
}

fn in_command<'a>(line: &'a str, state: &State) -> (&'a str, Vec<Candidate>) {
    let Some((name, argument)) = line.split_once(' ') else {
        return (
            line,
            COMMANDS.iter().map(|command| candidate(command.name, command.help)).collect(),
        );
    };
    let (argument, dialect) = (argument.trim_start(), state.settings.dialect);
    let choices = |names: &[&str]| names.iter().map(|name| candidate(*name, "")).collect();
    let topics = || {
        interpreter::manual(dialect).into_iter().map(|topic| candidate(topic.name, topic.summary))
    };
    let kind = Command::find(name.trim_end_matches('!')).map(|command| command.argument);
    let candidates = match kind.unwrap_or(Argument::Nothing) {
        Argument::Nothing | Argument::Text => Vec::new(),
        Argument::Choice(names) => choices(names),
        Argument::Topic => topics().collect(),
        Argument::Subject => topics().chain(names(state, dialect, true)).collect(),
        Argument::Program => return in_code(argument, state, dialect),
        Argument::Setting => match argument.split_once(' ') {
            Some((name, value)) => {
                let values = Setting::find(name).map_or(&[][..], |setting| setting.choices);
                return (value.trim_start(), choices(values));
            }
            None => SETTINGS.iter().map(|setting| candidate(setting.name, setting.help)).collect(),
        },
        Argument::Session => {
            let saved = session::list().into_iter();
            let saved = saved
                .map(|listed| Candidate { whole: false, ..candidate(&listed.name, listed.age()) });
            saved.chain(files(argument)).collect()
        }
        Argument::Path => files(argument),
    };
    (argument, candidates)
}

fn in_code<'a>(before: &'a str, state: &State, dialect: Dialect) -> (&'a str, Vec<Candidate>) {
    let last =
        tokens::tokens(before, dialect).last().filter(|(_, range)| range.end == before.len());
    match last.map(|(lexeme, range)| (lexeme, &before[range])) {
        Some((Lexeme::OpenText, string)) => {
            let path = string.trim_start_matches(['"', '“', '„']);
            let mut candidates = files(path);
            candidates.extend(units(path, state).into_iter().filter(|_| !path.is_empty()));
            (path, candidates)
        }
        Some((Lexeme::Word, word)) if word.contains('_') && tokens::is_number(word) => {
            let unit = word.rsplit(['_', '*', '/', '(']).next().unwrap_or("");
            (unit, units(unit, state))
        }
        Some((Lexeme::Word, word))
            if dialect == Dialect::Walc
                && let Some(found) = in_formula(before, word, state) =>
        {
            found
        }
        Some((Lexeme::Word, word)) => {
            let sigil = |sigil| word.strip_prefix(sigil).filter(|_| dialect == Dialect::Walc);
            match (sigil("=").or(sigil("$")), sigil("\\")) {
                (Some(name), _) => (name, names(state, dialect, false)),
                (_, Some(name)) => (name, names(state, dialect, true)),
                _ => (word, names(state, dialect, true)),
            }
        }
        Some((Lexeme::Comment, _)) => ("", Vec::new()),
        _ => ("", names(state, dialect, true)),
    }
}

/// For a name inside a formula token, or one that a formula would take for a unit. `word` is the
/// last token.
fn in_formula<'a>(before: &'a str, word: &str, state: &State) -> Option<(&'a str, Vec<Candidate>)> {
    let (_, range) = tokens::parts(before, Dialect::Walc).last()?;
    let (earlier, part) = before.split_at(range.start);
    let (is_inner, name) = (part.len() < word.len(), part.trim_start_matches('$'));
    let name = if is_name(name) { name } else { is_inner.then_some("")? };
    let mut candidates = names(state, Dialect::Walc, !part.starts_with('$'));
    let is_unit = !name.is_empty() && tokens::expects_unit(earlier);
    let follows_number = earlier.trim_end().ends_with(|last: char| last.is_ascii_digit());
    // After a number it may be RPN, and then a word is likelier.
    let fits_a_word =
        || candidates.iter().any(|it| it.text.to_lowercase().starts_with(&name.to_lowercase()));
    if is_unit && (is_inner || !follows_number || !fits_a_word()) {
        return Some((name, units(name, state)));
    }
    // A space would end the token.
    candidates.iter_mut().for_each(|candidate| candidate.whole = false);
    is_inner.then_some((name, candidates))
}

/// The variables and then, if asked for, the built-in words.
fn names(state: &State, dialect: Dialect, with_words: bool) -> Vec<Candidate> {
    let variables = state.variables.sorted().into_iter();
    let mut names: Vec<_> =
        variables.map(|(name, value)| candidate(name.text(), value.describe())).collect();
    if with_words {
        let docs = interpreter::manual(dialect).into_iter().flat_map(|section| section.words);
        let mut words: Vec<_> =
            docs.flat_map(|doc| doc.all_names().map(|name| candidate(name, doc.help))).collect();
        words.sort_by(|a, b| a.text.cmp(&b.text));
        names.append(&mut words);
    }
    names
}

/// The units that start so, each with what it is in base units. Their case matters.
fn units(typed: &str, state: &State) -> Vec<Candidate> {
    let defined = &state.units;
    let cx = Context { settings: Settings::default(), ..state.context(&NullHost) };
    let worth = |name: &str| {
        let one = Quantity::new(Real::ONE.into(), defined.parse(name)?, &cx)?;
        one.in_base_units(&cx).map(|worth| Value::from(worth).abbreviated(&cx.settings, 40))
    };
    let own = defined.names();
    let built_in = units::names().iter().filter(|name| !own.contains(name));
    let mut names: Vec<_> =
        own.iter().chain(built_in).filter(|name| name.starts_with(typed)).collect();
    names.sort_by_key(|name| (name.len(), name.contains(char::is_uppercase)));
    names
        .into_iter()
        .map(|name| Candidate { whole: false, ..candidate(name, worth(name).unwrap_or_default()) })
        .collect()
}

fn files(typed: &str) -> Vec<Candidate> {
    let (folder, start) = typed.split_at(typed.rfind('/').map_or(0, |slash| slash + 1));
    let listing = fs::read_dir(paths::expand(if folder.is_empty() { "." } else { folder }));
    let entries = listing.into_iter().flatten().flatten().filter_map(|entry| {
        let name = entry.file_name().into_string().ok()?;
        let is_wanted = name.starts_with(start) && name.starts_with('.') == start.starts_with('.');
        is_wanted.then(|| Candidate {
            whole: false,
            ..candidate(
                format!("{folder}{name}{}", if entry.path().is_dir() { "/" } else { "" }),
                "",
            )
        })
    });
    let mut files: Vec<_> = entries.take(MAX_PATHS).collect();
    files.sort_by(|a, b| a.text.cmp(&b.text));
    files
}
