//! Walking through a line a word at a time.
//!
//! Each step runs the line again from its start, with no effects, and stops where it is told. So
//! going backwards needs no record, and a loop that is stepped over runs at full speed.

use super::Snapshot;
use super::dry_run::DryRunHost;
use super::frontend::Frontend;
use super::origins::Tracker;
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::interpreter;
use crate::engine::source::{Place, Source};
use crate::engine::state::State;
use crate::engine::vm::{Locals, Moment, Observer};
use crate::session::origins::Origins;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    Start,
    Over,
    Into,
    Out,
    Back,
    End,
}

/// A point in a run: how many tokens have started at each depth of calls, outermost first.
/// Points compare in the order in which they are reached.
pub type Point = Vec<usize>;

const END: [usize; 1] = [usize::MAX];

/// Where a stride came to rest.
pub struct Stop {
    pub point: Point,
    /// The token that is about to run, after the calls that led to it. At the end there is none.
    pub trail: Vec<Place>,
    pub snapshot: Snapshot,
    /// Whether the deque stands for a list that is being built.
    pub in_list: bool,
    /// What the next word will fail with.
    pub failure: Option<Error>,
}

impl Snapshot {
    /// Takes a stride from a point in the code. It fails only if it is interrupted.
    pub fn step(
        &self,
        code: &str,
        from: &Point,
        stride: Stride,
        frontend: &mut dyn Frontend,
    ) -> Result<Stop> {
        let level = from.len().max(1);
        let past = |point: &Point| point > from;
        match stride {
            Stride::Start => self.run_until(code, 1, &mut |_| true, frontend),
            Stride::Over => self.run_until(code, level, &mut { past }, frontend),
            Stride::Into => self.run_until(code, level + 1, &mut { past }, frontend),
            Stride::Out => self.run_until(code, (level - 1).max(1), &mut { past }, frontend),
            Stride::End => self.run_until(code, 1, &mut |_| false, frontend),
            Stride::Back => {
                let mut previous = Point::new();
                let mut note = |point: &Point| {
                    if point < from {
                        previous.clone_from(point);
                    }
                    point >= from
                };
                self.run_until(code, level, &mut note, frontend)?;
                self.run_until(code, level, &mut |point| *point >= previous, frontend)
            }
        }
    }

    fn run_until(
        &self,
        code: &str,
        depth: usize,
        is_goal: &mut dyn FnMut(&Point) -> bool,
        frontend: &mut dyn Frontend,
    ) -> Result<Stop> {
        let mut state = self.state.clone();
        let mut seeker = Seeker {
            depth,
            is_goal,
            tracker: Tracker::new(&self.origins, &state),
            point: Point::new(),
            trail: Vec::new(),
            found: None,
        };
        let (dialect, mut host) = (state.settings.dialect, DryRunHost(frontend));
        let mut machine = interpreter::machine(&mut state, &mut host).observed_by(&mut seeker);
        let outcome = interpreter::run_lines(
            dialect,
            &mut machine,
            &Source::typed(code),
            &mut Locals::default(),
            &mut Vec::new(),
        );
        let Seeker { tracker, mut point, mut trail, found, .. } = seeker;
        let (mut in_list, mut failure) = (false, None);
        match (found, outcome) {
            (Some(reached), _) => (state, in_list) = reached,
            (None, Err(error)) if error.kind() == ErrorKind::Interrupted => return Err(error),
            (None, Err(error)) if error.kind() != ErrorKind::Quit => {
                trail = error.places().iter().rev().cloned().collect();
                (point, failure) = (END.into(), Some(error));
            }
            (None, _) => (point, trail) = (END.into(), Vec::new()),
        }
        let is_between_words = point.len() == 1 && !in_list && failure.is_none();
        let origins = if is_between_words { tracker.finish(&state) } else { Origins::default() };
        let snapshot = Snapshot { state: state.snapshot(), origins, ..self.clone() };
        Ok(Stop { point, trail, snapshot, in_list, failure })
    }
}

struct Seeker<'a> {
    depth: usize,
    is_goal: &'a mut dyn FnMut(&Point) -> bool,
    tracker: Tracker,
    point: Point,
    trail: Vec<Place>,
    /// The state at the goal, and whether that is inside a list.
    found: Option<(State, bool)>,
}

impl Observer for Seeker<'_> {
    fn depth(&self) -> usize {
        self.depth
    }

    fn before(&mut self, moment: Moment, state: &mut State) -> Result<()> {
        self.point.resize(moment.depth.max(1), 0);
        if let Some(count) = self.point.last_mut() {
            *count += 1;
        }
        self.trail.truncate(self.point.len() - 1);
        self.trail.extend(moment.place.clone());
        if (self.is_goal)(&self.point) {
            self.found = Some((state.snapshot(), moment.lists > 0));
            return Err(Error::interrupted());
        }
        match moment.depth {
            1 => self.tracker.before(moment, state),
            _ => Ok(()),
        }
    }
}
