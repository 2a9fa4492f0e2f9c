//! Finding words by name.

use std::collections::HashMap;

use super::code::WordId;
use super::{Machine, Topic, Word, advice};
use crate::engine::error::{Error, Result};
use crate::engine::state::Variables;
use crate::engine::syntax::Signatures;
use crate::engine::value::{Foreign, Symbol};

/// What the machine is given, so that it need not know the words or the dialects.
pub struct Language {
    pub dictionary: Dictionary,
    /// For the reader, which is handed a function since it knows no dictionary.
    pub signatures: Signatures,
    /// Runs a block of another dialect to its end.
    pub run_foreign: fn(&mut Machine, &Foreign) -> Result<()>,
}

pub struct Dictionary {
    words: Vec<&'static Word>,
    /// Keyed by each name as declared, which is in capitals.
    by_name: HashMap<&'static str, WordId>,
    /// Those that formulas call by other names too.
    with_aliases: Vec<WordId>,
}

impl Dictionary {
    pub fn new(topics: &[&'static Topic]) -> Self {
        let words: Vec<_> = topics.iter().flat_map(|topic| topic.words).collect();
        let mut by_name = HashMap::with_capacity(2 * words.len());
        let mut with_aliases = Vec::new();
        for (id, word) in (0..).zip(&words) {
            with_aliases.extend((!word.signature.aliases.0.is_empty()).then_some(id));
            by_name.extend(word.doc.all_names().map(|name| (name, id)));
        }
        Self { words, by_name, with_aliases }
    }

    /// Case doesn't matter. The few operators declared in small letters, like `*i`, are found too.
    pub fn id(&self, name: &str) -> Option<WordId> {
        let get = |name: &str| self.by_name.get(name).copied();
        get(name)
            .or_else(|| get(&name.to_ascii_uppercase()))
            .or_else(|| get(&name.to_ascii_lowercase()))
    }

    #[inline]
    pub fn word(&self, id: WordId) -> &'static Word {
        self.words[usize::from(id)]
    }

    /// The word that a formula calls by this name, with so many arguments.
    pub fn id_in_formula(&self, name: &str, arguments: usize) -> Option<WordId> {
        let is_called = |id: &WordId| self.word(*id).signature.is_called(name, arguments);
        self.with_aliases.iter().copied().find(is_called).or_else(|| self.id(name))
    }

    pub fn find(&self, name: &str) -> Option<&'static Word> {
        self.id(name).map(|id| self.word(id))
    }

    /// The error for a name that means nothing, with the nearest one that does.
    #[cold]
    pub fn unknown(&self, name: Symbol, variables: &Variables) -> Error {
        // A long sheet may fail on every line, and must not search all its variables each time.
        const SEARCHED_SLOTS: usize = 10_000;
        let is_searched = variables.slots().len() <= SEARCHED_SLOTS;
        let variables = if is_searched { variables.sorted() } else { Vec::new() };
        let variables: Vec<_> = variables.iter().map(|(name, _)| name.text()).collect();
        advice::unknown(name.text(), &variables, &self.words)
    }
}
