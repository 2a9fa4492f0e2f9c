//! The state that rows are run in: one for all, or with `--by` one for each group.

use std::collections::HashMap;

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
        self.latest = self.places.get(name).copied().unwrap_or(self.named.len());
        if self.latest == self.named.len() {
            self.places.insert(name.to_owned(), self.latest);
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
}
