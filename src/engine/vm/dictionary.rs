//! Finding words by name.

use std::collections::HashMap;

use super::code::WordId;
use super::{Machine, Topic, Word};
use crate::engine::error::{Error, Result};
use crate::engine::state::Variables;
use crate::engine::value::{Foreign, Symbol, is_name};
use crate::engine::{syntax, units};

/// What the machine is given, so that it need not know the words or the dialects.
pub struct Language {
    pub dictionary: Dictionary,
    /// Runs a block of another dialect to its end.
    pub run_foreign: fn(&mut Machine, &Foreign) -> Result<()>,
}

pub struct Dictionary {
    words: Vec<&'static Word>,
    /// Keyed by each name as declared, which is in capitals.
    by_name: HashMap<&'static str, WordId>,
}

impl Dictionary {
    pub fn new(topics: &[&'static Topic]) -> Self {
        let words: Vec<_> = topics.iter().flat_map(|topic| topic.words).collect();
        let mut by_name = HashMap::with_capacity(2 * words.len());
        for (id, word) in (0..).zip(&words) {
            by_name.extend(word.doc.all_names().map(|name| (name, id)));
        }
        Self { words, by_name }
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

    pub fn find(&self, name: &str) -> Option<&'static Word> {
        self.id(name).map(|id| self.word(id))
    }

    /// The error for a name that means nothing, with the nearest one that does.
    #[cold]
    pub fn unknown(&self, name: Symbol, variables: &Variables) -> Error {
        let text = name.text();
        let shown: String = text.chars().take(40).collect();
        let variables = variables.sorted();
        let variables = variables.iter().map(|(name, _)| name.text());
        let words = self.words.iter().flat_map(|word| word.doc.all_names());
        let respelled = (!is_name(text)).then(|| syntax::respell(text)).flatten();
        let near = nearest(text, variables.chain(words));
        let kind = if is_name(text) { "name" } else { "operator" };
        let advice = match (respelled, near) {
            (Some(spaced), _) => format!("in RPN, write `{spaced}`"),
            _ if text.len() > 1 && units::names().iter().any(|unit| unit == text) => {
                format!("a unit is joined to its number, as in `5_{text}`")
            }
            (None, Some(near)) => format!("did you mean `{near}`?"),
            (None, None) if is_name(text) => {
                format!("store a value in it first, as in `5 ={shown}`")
            }
            (None, None) => "`:browse` lists the words".to_owned(),
        };
        Error::failed(format!("unknown {kind} `{shown}`; {advice}"))
    }
}

/// The candidate that is likeliest to have been meant, if any is close.
pub(super) fn nearest<'a>(
    text: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    const LONGEST: usize = 64;
    if text.len() > LONGEST {
        return None;
    }
    let text = text.to_uppercase();
    let length = text.chars().count();
    let allowed = (length + 1) / 3;
    let scored = candidates
        .filter(|name| name.len() <= LONGEST)
        .filter_map(|name| {
            let capitals = name.to_uppercase();
            let distance = strsim::damerau_levenshtein(&text, &capitals);
            // `factorial` is far from `FACT` by edits, but starts with it.
            let extends = capitals.len().min(length) >= 4
                && (text.starts_with(&capitals) || capitals.starts_with(&text));
            let unlike = ((1.0 - strsim::jaro_winkler(&text, &capitals)) * 1000.0) as usize;
            (distance <= allowed || extends).then_some((distance, unlike, name))
        });
    scored.min().map(|(.., name)| name)
}
