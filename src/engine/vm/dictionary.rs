//! Finding words by name.

use std::collections::HashMap;

use super::code::WordId;
use super::{Machine, Topic, Word, advice};
use crate::engine::error::{Error, Result};
use crate::engine::state::Variables;
use crate::engine::value::{Foreign, Symbol};

/// What the machine is given, so that it need not know the words or the dialects.
pub struct Language {
    pub dictionary: Dictionary,
    /// Runs a block of another dialect to its end.
    pub run_foreign: fn(&mut Machine, &Foreign) -> Result<()>,
}

/// What the words of a topic do with their operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Computes,
    /// They only copy, drop and reorder values.
    Moves,
    Other,
}

pub struct Dictionary {
    roles: Vec<Role>,
    words: Vec<&'static Word>,
    /// Keyed by each name as declared, which is in capitals.
    by_name: HashMap<&'static str, WordId>,
}

impl Dictionary {
    pub fn new(topics: &[&'static Topic], role_of: fn(&Topic) -> Role) -> Self {
        let roles = topics
            .iter()
            .flat_map(|topic| std::iter::repeat_n(role_of(topic), topic.words.len()))
            .collect();
        let words: Vec<_> = topics.iter().flat_map(|topic| topic.words).collect();
        let mut by_name = HashMap::with_capacity(2 * words.len());
        for (id, word) in (0..).zip(&words) {
            by_name.extend(word.doc.all_names().map(|name| (name, id)));
        }
        Self { roles, words, by_name }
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

    pub fn role(&self, id: WordId) -> Role {
        self.roles[usize::from(id)]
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
