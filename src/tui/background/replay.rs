//! What an edit of the history would give, worked out while it is typed.

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use super::preview::{Change, culprit};
use super::worker::{WorkHandle, Workers};
use crate::calculator::{Draft, Purpose, Replay, Snapshot};
use crate::engine::error::ErrorKind;
use crate::engine::layout::fit_briefly;
use crate::engine::settings::Settings;
use crate::engine::state::State;
use crate::engine::value::Value;
use crate::session::Entry;

/// How many values from the top are compared with what they were.
const COMPARED: usize = 100;
/// Values that are printed alike in so many characters count as the same.
const COMPARED_WIDTH: usize = 200;
const OLD_VALUE_WIDTH: usize = 20;

#[derive(Default)]
pub struct Replayed {
    /// The index in the draft of the first line that ran, and the entry of each from there.
    pub first: usize,
    pub entries: Vec<Option<Arc<Entry>>>,
    /// Why the line after those fails. With neither this nor a change, the preview gave up there.
    pub failure: Option<(String, Option<Range<usize>>)>,
    pub change: Option<Change>,
}

#[derive(Default)]
pub struct Replayer {
    task: Option<(WorkHandle<Replayed>, Instant)>,
    /// The last answer stays up while the next is worked out, so that the panes don't flicker.
    pub answer: Option<Replayed>,
}

impl Replayed {
    /// The index of the line at which it stopped, or the count of lines.
    pub fn end(&self) -> usize {
        self.first + self.entries.len()
    }
}

impl Replayer {
    pub fn start(&mut self, draft: &Draft, now: &State, workers: &Workers) {
        let Some(first) = draft.first_edited() else {
            return *self = Self::default();
        };
        self.answer.get_or_insert_with(|| Replayed { first, ..Replayed::default() });
        let (draft, now, timeout) = (draft.clone(), now.clone(), workers.timeout);
        let task = workers.start_preview(move |outbox| {
            let mut replay = draft.replay(Purpose::Preview, &mut outbox.host(timeout));
            // The replay's many states are freed after the answer has gone.
            outbox.send(summary(&mut replay, &draft, now));
        });
        // A replay that has run out of time still has a moment to say how far it got.
        self.task = Some((task, Instant::now() + timeout + timeout / 8));
    }

    pub fn collect(&mut self) {
        if let Some((task, deadline)) = &mut self.task {
            let answer = task.take();
            if answer.is_some() || task.is_over() || Instant::now() >= *deadline {
                let first = self.answer.as_ref().map_or(0, |old| old.first);
                let answer = answer.unwrap_or(Replayed { first, ..Replayed::default() });
                (self.answer, self.task) = (Some(answer), None);
            }
        }
    }

    pub fn stop(&mut self) {
        self.task = None;
    }

    /// When it will give up, if it is at work.
    pub fn deadline(&self) -> Option<Instant> {
        self.task.as_ref().map(|(_, deadline)| *deadline)
    }
}

fn summary(replay: &mut Replay, draft: &Draft, before: State) -> Replayed {
    let entries = std::mem::take(&mut replay.entries);
    let mut answer = Replayed { first: replay.first, entries, ..Replayed::default() };
    match &replay.error {
        None => answer.change = Some(compared(before, replay.end().clone())),
        Some(error) if error.is_catchable() || error.kind() == ErrorKind::Limit => {
            let text = draft.lines()[answer.end()].text();
            answer.failure = Some((error.to_string(), culprit(error, text)));
        }
        Some(_) => {}
    }
    answer
}

/// A replay makes each value afresh, so only its text tells whether it has changed.
fn compared(mut before: State, after: Snapshot) -> Change {
    let (deque, settings) = (&after.state.deque, &after.state.settings);
    let old_value = |(depth, value): (usize, &Value)| {
        let old = before
            .deque_at(after.state.position)
            .and_then(|old| old.get(old.len().checked_sub(deque.len() - depth)?));
        match old {
            Some(old) if looks_alike(old, value, settings) => None,
            _ => Some(old.map_or_else(String::new, |old| {
                fit_briefly(old, settings, OLD_VALUE_WIDTH).picture.to_string()
            })),
        }
    };
    let old_values = deque.iter().rev().take(COMPARED).enumerate().map(old_value).collect();
    for (name, value) in after.state.variables.changed_since(&before.variables) {
        if before.variables.get(name).is_some_and(|old| looks_alike(old, &value, settings)) {
            before.variables.set(name, value);
        }
    }
    Change { old_values: Some(old_values), ..Change::new(before, after) }
}

fn looks_alike(a: &Value, b: &Value, settings: &Settings) -> bool {
    a.is_copy_of(b)
        || a.abbreviated(settings, COMPARED_WIDTH) == b.abbreviated(settings, COMPARED_WIDTH)
}
