//! What the machine keeps up for a person at the keyboard: the last operands, and labels that
//! follow their values. It looks only at a line's own steps, so blocks and loops pay nothing.

use std::collections::HashMap;

use super::code::Step;
use super::{Effects, Machine, Traits, Word};
use crate::engine::state::{Deque, Label};
use crate::engine::value::{Text, Value, is_name};

/// How far below the top a label is followed exactly. A deeper one is found again by its value.
const EXACT_DEPTH: usize = 1000;
/// How far from its old place, or from the top, that value is looked for.
const NEARBY: usize = 64;

/// What is known of the step that is running.
#[derive(Default)]
pub(super) struct Tracked {
    /// The position on the tape and the deque before it, if there were labels to follow.
    before: Option<(i64, Deque)>,
    /// The word that it calls, if that computes, and the index at which its results start.
    results: Option<(&'static Word, usize)>,
}

impl Machine<'_> {
    /// Labels a value of the deque. Where no one could see the label, it is not kept.
    pub fn label(&mut self, depth: usize, text: &str) {
        if let Some(index) = self.state.deque.len().checked_sub(depth + 1)
            && self.is_tracking
            && self.lists.is_empty()
        {
            self.state.set_label((self.state.position, index), text);
        }
    }

    fn follows_labels(&self) -> bool {
        self.is_tracking && self.frames.len() == 1 && self.lists.is_empty()
    }

    /// Brings the labels up to date with the step that has ended.
    pub(super) fn after_tracked_step(&mut self) {
        if !self.follows_labels() {
            return;
        }
        let Tracked { before, results } = std::mem::take(&mut self.tracked);
        if !self.state.labels.0.is_empty() {
            self.find_moved_labels(before);
        }
        if let Some((word, start)) = results.filter(|(_, start)| self.state.deque.len() > start + 1)
        {
            let names = word.doc.effect.split_once("--").map_or("", |(_, results)| results);
            let names: Vec<_> = names.split_whitespace().collect();
            if names.len() == self.state.deque.len() - start
                && names.iter().all(|name| is_name(name) && name.len() > 1)
            {
                names.iter().rev().enumerate().for_each(|(depth, name)| self.label(depth, name));
            }
        }
    }

    pub(super) fn before_tracked_step(&mut self, step: &Step) {
        let has_labels = self.follows_labels() && !self.state.labels.0.is_empty();
        if has_labels {
            self.state.deque.share();
            self.tracked.before = Some((self.state.position, self.state.deque.clone()));
        }
        let Step::Call(name, Some(id)) = *step else {
            return;
        };
        let dictionary = &self.language.dictionary;
        let (word, length) = (dictionary.word(id), self.state.deque.len());
        let count = word.run.operands();
        if self.state.variables.get(name).is_some() || count > length {
            return;
        }
        if word.has(Traits::MOVES) {
            if has_labels {
                self.move_labels(word);
            }
        } else if count > 0 && !word.has(Traits::COMPUTES_NOTHING) {
            let operands = (0..count).rev().filter_map(|depth| self.state.deque.get(depth));
            self.state.last_operands = operands.cloned().collect();
            // A chart takes the titles of its axes from its operands' labels.
            if self.follows_labels() && !word.is_known_for(Effects::OUTPUT) {
                self.state.labels.remove_from(self.state.position, length - count);
                self.tracked.results = (!self.state.queue).then_some((word, length - count));
            }
        }
    }

    /// Puts the labels where a word is about to put their values. Equal values can't be told apart,
    /// so it tries the word on a copy of the deque in which each labelled one is a unique marker.
    fn move_labels(&mut self, word: &'static Word) {
        let (position, length) = (self.state.position, self.state.deque.len());
        let near = self.state.labels.from(position, length.saturating_sub(EXACT_DEPTH));
        let mut trial = self.state.clone();
        let Some(lowest) = near.first().map(|(index, _)| *index) else {
            return;
        };
        let Ok(top) = trial.deque.top(length.saturating_sub(lowest)) else {
            return;
        };
        let mut markers = HashMap::new();
        for (index, label) in near {
            let marker = Text::empty();
            markers.insert(marker.address(), (marker.clone(), label));
            top.get_mut(index - lowest)
                .into_iter()
                .for_each(|value| *value = Value::Text(marker.clone()));
        }
        let marked = trial.snapshot().deque;
        // It fails if a count was labelled, and the labels are then found by their values.
        if word.run.apply(&mut Machine::new(self.language, &mut trial, &mut *self.host)).is_err() {
            return;
        }
        let untouched = marked.common_bottom(&trial.deque);
        self.state.labels.remove_from(position, untouched.max(lowest));
        for (index, value) in (untouched..trial.deque.len()).rev().zip(trial.deque.iter().rev()) {
            if let Value::Text(text) = value
                && let Some((_, label)) = markers.get(&text.address())
            {
                self.state.labels.0.insert((position, index), label.clone());
            }
        }
    }

    /// Looks for the values of labels that are out of place, in the part of the deque that has
    /// changed. A label whose value is gone is dropped.
    fn find_moved_labels(&mut self, before: Option<(i64, Deque)>) {
        let position = before.as_ref().map_or(self.state.position, |(position, _)| *position);
        let (mut labels, empty) = (self.state.labels.clone(), Deque::default());
        let deque = self.state.deque_at(position).unwrap_or(&empty);
        let untouched = before.as_ref().map_or(0, |(_, before)| before.common_bottom(deque));
        let mut lost = labels.from(position, untouched);
        lost.retain(|(index, label)| !label.is_at(*index, deque));
        lost.iter().for_each(|(index, _)| _ = labels.0.remove(&(position, *index)));
        for (index, label) in lost.into_iter().filter(|_| before.is_some()) {
            let is_free = |place: &usize| !labels.0.contains_key(&(position, *place));
            let found =
                places_near(index, deque, &label).filter(|place| *place >= untouched).find(is_free);
            labels.0.extend(found.map(|place| ((position, place), label)));
        }
        self.state.labels = labels;
    }
}

/// Where the label's value lies: nearest to the index first, and then from the top down.
fn places_near<'a>(
    index: usize,
    deque: &'a Deque,
    label: &'a Label,
) -> impl Iterator<Item = usize> + 'a {
    let around =
        (1..NEARBY).flat_map(move |distance| [index.wrapping_sub(distance), index + distance]);
    let places = around.chain((0..deque.len()).rev().take(NEARBY)).chain([0]);
    places.filter(|place| label.is_at(*place, deque))
}
