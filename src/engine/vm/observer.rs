//! Watching a run, word by word.

use super::Word;
use crate::engine::error::Result;
use crate::engine::source::Place;
use crate::engine::state::State;

/// The point just before a token runs.
pub struct Moment {
    /// The token. Code that was built by running has no place.
    pub place: Option<Place>,
    /// 1 in the program itself, and one more for each block that is being called.
    pub depth: usize,
    /// How many lists are being built. Inside one, the state's deque is the list so far.
    pub lists: usize,
    /// The built-in word that is about to run, if it is one and no variable hides it.
    pub word: Option<&'static Word>,
}

pub trait Observer {
    /// The deepest calls that it wants to see. Deeper ones run at full speed.
    fn depth(&self) -> usize;

    /// An error stops the run. The state is mutable only so that a snapshot can be taken.
    fn before(&mut self, moment: Moment, state: &mut State) -> Result<()>;

    /// Does the work of a word in its place, or returns `false` to let it run.
    fn stand_in(&mut self, _word: &'static Word, _state: &mut State) -> Result<bool> {
        Ok(false)
    }
}
