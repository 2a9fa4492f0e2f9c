//! The state that rows are run in: one for all, or with `--by` one for each group.

use std::borrow::Cow;
use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use crate::engine::state::State;
use crate::engine::table::Currencies;

/// What is known of the rows that have run in a state.
#[derive(Default)]
pub struct Tally {
    pub currencies: Currencies,
    /// Whether a row has given anything but gaps.
    pub has_data: bool,
}

pub struct Group {
    pub name: String,
    pub state: State,
    pub tally: Tally,
}

pub struct Groups<'a> {
    /// With `--by`, each group starts as a copy of it.
    sole: &'a mut State,
    sole_tally: Tally,
    /// In order of first appearance.
    named: Vec<Group>,
    /// By the name with its accents composed, since `é` has two spellings that look the same.
    places: HashMap<String, usize>,
    latest: usize,
}

impl<'a> Groups<'a> {
    pub fn new(sole: &'a mut State) -> Self {
        Self {
            sole,
            sole_tally: Tally::default(),
            named: Vec::new(),
            places: HashMap::new(),
            latest: 0,
        }
    }

    pub fn sole_state(&mut self) -> &mut State {
        self.sole
    }

    #[inline(always)]
    pub fn get(&mut self, name: Option<&str>) -> (&mut State, &mut Tally) {
        match name {
            Some(name) => self.get_named(name),
            None => (self.sole, &mut self.sole_tally),
        }
    }

    fn get_named(&mut self, name: &str) -> (&mut State, &mut Tally) {
        // One generator serves all, or each group would draw the same numbers.
        let random =
            self.named.get(self.latest).map_or(self.sole.random, |group| group.state.random);
        let key: Cow<str> = if name.is_ascii() { name.into() } else { name.nfc().collect() };
        self.latest = self.places.get(&*key).copied().unwrap_or(self.named.len());
        if self.latest == self.named.len() {
            self.places.insert(key.into_owned(), self.latest);
            let state = self.sole.snapshot();
            self.named.push(Group { name: name.to_owned(), state, tally: Tally::default() });
        }
        let group = &mut self.named[self.latest];
        group.state.random = random;
        (&mut group.state, &mut group.tally)
    }

    pub fn into_named(self) -> Vec<Group> {
        self.named
    }

    /// The same or, if the rows are not grouped, one group that takes the sole state.
    pub fn into_all(self, has_groups: bool) -> Vec<Group> {
        match has_groups {
            true => self.named,
            false => {
                let state = std::mem::take(self.sole);
                vec![Group { name: String::new(), state, tally: self.sole_tally }]
            }
        }
    }
}
