//! A state with what the calculator knows about it.

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use super::loaded_code::LoadedCode;
use crate::engine::state::State;
use crate::session::origins::Origins;

/// A clone is cheap.
#[derive(Clone, Debug, Default)]
pub struct Snapshot {
    pub state: State,
    /// How the top values were made.
    pub origins: Origins,
    pub(super) loaded_code: Option<Arc<LoadedCode>>,
}

impl Snapshot {
    /// The engine has no source of chance, so a state that has never been seeded is seeded here.
    pub(super) fn new(mut state: State) -> Self {
        if state.random == 0 {
            state.random = RandomState::new().hash_one(0);
        }
        Self { state, ..Self::default() }
    }

    /// For a state from a session's file.
    pub(super) fn loaded(state: State, origins: Origins) -> Self {
        Self { origins, loaded_code: LoadedCode::of(&state), ..Self::new(state) }
    }
}
