//! The history and the steps of undo, as the file holds them.

use std::sync::Arc;

use imbl::Vector;
use jiff::ZonedDateTime;
use serde::{Deserialize, Serialize};

use super::answer::Answer;
use super::contents::{Amendment, Entry, Store, UndoStep};
use super::literal::Text;
use super::origins::{Origin, Origins, OriginsByIndex};
use super::pairs::Pairs;
use super::patch::{Patch, is_default, map_changes};
use super::shared::Writer;
use crate::engine::error::Result;
use crate::engine::settings::Dialect;
use crate::engine::state::State;

/// No more steps of undo than this are saved.
pub const UNDO_STEPS: usize = 100;
/// Older undo steps are left out once the newer ones come to this much text.
const UNDO_BYTES: usize = 2 << 20;

type History = Vector<Arc<Entry>>;

/// An [`Entry`] of the history, where the fields are described.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Line {
    line: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    reading: Option<String>,
    #[serde(rename = "formula", skip_serializing_if = "is_default")]
    is_formula: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    dialect: Option<Text<Dialect>>,
    #[serde(skip_serializing_if = "is_default")]
    output: String,
    #[serde(skip_serializing_if = "is_default")]
    result: String,
    #[serde(skip_serializing_if = "is_default")]
    approximate: bool,
    /// A small result, as a literal.
    #[serde(skip_serializing_if = "Option::is_none")]
    answer: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    summary: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    stores: Vec<Store>,
    #[serde(skip_serializing_if = "is_default")]
    only_stores: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    /// Set on a line that only looked, or that was undone.
    #[serde(skip_serializing_if = "is_default")]
    inert: bool,
    #[serde(rename = "final", skip_serializing_if = "is_default")]
    is_final: bool,
    /// Each time that the line read from the clock, with a count of the readings.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    clock: Vec<(Text<ZonedDateTime>, u64)>,
}

/// Undoing it puts these lines in place of the history's `from..to`, and these steps in place of
/// so many of the next ones.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SavedAmendment {
    from: usize,
    to: usize,
    steps: usize,
    history: Vec<Line>,
    undo: Vec<Patch>,
}

/// A state and its origins, from which a step is the difference.
pub struct Later<'a>(pub &'a State, pub OriginsByIndex);

pub fn lines(history: &History) -> Vec<Line> {
    history.iter().map(|entry| Line::from(&**entry)).collect()
}

pub fn origin_changes(old: &OriginsByIndex, new: &OriginsByIndex) -> Pairs<usize, Option<Origin>> {
    let changes = map_changes(old, new, PartialEq::eq);
    changes.map(|(&index, origin)| (index, origin.map(|origin| Origin::clone(origin)))).collect()
}

pub fn apply_origin_changes(changes: Pairs<usize, Option<Origin>>, origins: &mut OriginsByIndex) {
    for (index, origin) in changes.0 {
        match origin {
            Some(origin) => origins.insert(index, Arc::new(origin)),
            None => origins.remove(&index),
        };
    }
}

/// The steps that fit in a file, newest first.
pub fn undo_patches(
    later: Later,
    steps: &[UndoStep],
    history: &History,
    writer: &mut Writer,
) -> Vec<Patch> {
    patches_within(UNDO_BYTES, later, steps, history, writer)
}

/// What a step shares with the state, or with a newer step, takes none of the room.
fn patches_within<'a>(
    mut room: usize,
    mut later: Later<'a>,
    steps: &'a [UndoStep],
    history: &History,
    writer: &mut Writer,
) -> Vec<Patch> {
    let mut patches = Vec::new();
    for step in steps.iter().rev().take(UNDO_STEPS) {
        let origins = step.origins.by_index(&step.state.deque);
        let start = writer.checkpoint();
        // No value takes fewer than four bytes, with its quotes and comma.
        let sized = Patch::between(later.0, &step.state, room / 4).and_then(|mut patch| {
            patch.entry = history.binary_search_by_key(&step.entry, |entry| entry.serial).ok();
            patch.origins = origin_changes(&later.1, &origins);
            patch.amendment = step.amendment.as_ref().map(|amendment| {
                let later = Later(&step.state, origins.clone());
                saved_amendment(amendment, later, history, room / 2, writer)
            });
            writer.store_within(&patch.values(), room).then_some(())?;
            let size = writer.serialise(|| ron::to_string(&patch)).ok()?.len();
            Some((patch, room.checked_sub(size + writer.bytes_since(start))?))
        });
        match sized {
            Some((patch, left)) => {
                patches.push(patch);
                room = left;
                // An amendment's state is of another history, which the next step has no part in.
                if step.amendment.is_none() {
                    later = Later(&step.state, origins);
                }
            }
            // The steps of the amended lines are whole without it.
            None if step.amendment.is_some() => writer.go_back(start),
            None => {
                writer.go_back(start);
                break;
            }
        }
    }
    patches
}

fn saved_amendment(
    amendment: &Amendment,
    later: Later,
    history: &History,
    room: usize,
    writer: &mut Writer,
) -> SavedAmendment {
    let index = |serial| {
        history.binary_search_by_key(&serial, |entry| entry.serial).unwrap_or_else(|index| index)
    };
    let undo = patches_within(room, later, &amendment.undo, &amendment.history, writer);
    // If some of its steps are left out, undo must not jump over them to older ones.
    let is_whole = undo.len() == amendment.undo.len();
    SavedAmendment {
        from: index(amendment.serials.start),
        to: index(amendment.serials.end),
        steps: if is_whole { amendment.steps } else { UNDO_STEPS },
        history: lines(&amendment.history),
        undo,
    }
}

/// The entries and the steps, oldest first.
pub fn read(
    lines: Vec<Line>,
    patches: Vec<Patch>,
    later: Later,
) -> Result<(History, Vec<UndoStep>)> {
    // The lines that an amendment replaced get the serials just before those that replaced them.
    let mut gaps = vec![0; lines.len() + 1];
    for amendment in patches.iter().filter_map(|patch| patch.amendment.as_ref()) {
        gaps[amendment.from.min(lines.len())] += amendment.history.len() as u64;
    }
    let mut last = 0;
    let mut serials: Vec<_> = (gaps.iter())
        .map(|gap| {
            last += gap + 1;
            last
        })
        .collect();
    let history = entries(lines, serials.iter().copied());
    let steps = read_steps(patches, later, &history, Some(&mut serials))?;
    Ok((history, steps))
}

fn entries(lines: Vec<Line>, serials: impl Iterator<Item = u64>) -> History {
    serials.zip(lines).map(|(serial, line)| Arc::new(line.into_entry(serial))).collect()
}

/// `gap_ends` has, for each index of the history and its end, the serial before which the next
/// replaced lines go. An amendment's own steps have none, and hold no amendments.
fn read_steps(
    patches: Vec<Patch>,
    Later(later, mut later_origins): Later,
    history: &History,
    mut gap_ends: Option<&mut Vec<u64>>,
) -> Result<Vec<UndoStep>> {
    let (mut later, mut steps) = (later.clone(), Vec::new());
    for mut patch in patches {
        // Serials count from 1, so 0 is no entry.
        let entry =
            patch.entry.and_then(|index| history.get(index)).map_or(0, |entry| entry.serial);
        let (mut state, mut origins) = (later.clone(), later_origins.clone());
        apply_origin_changes(std::mem::take(&mut patch.origins), &mut origins);
        let saved = patch.amendment.take();
        patch.apply(&mut state).map_err(|error| error.about("undo"))?;
        state.deque.share();
        if saved.is_none() {
            (later, later_origins) = (state.clone(), origins.clone());
        }
        let amendment = saved.zip(gap_ends.as_deref_mut()).map(|(saved, gap_ends)| {
            let from = saved.from.min(history.len());
            let added = history.skip(from).take(saved.to.min(history.len()).saturating_sub(from));
            let ends = added.front().zip(added.back());
            let serials = ends.map_or(0..0, |(first, last)| first.serial..last.serial + 1);
            gap_ends[from] -= saved.history.len() as u64;
            let serials = if serials.is_empty() { gap_ends[from]..gap_ends[from] } else { serials };
            let history = entries(saved.history, gap_ends[from]..);
            let undo = read_steps(saved.undo, Later(&state, origins.clone()), &history, None);
            undo.map(|undo| Amendment { serials, steps: saved.steps, history, undo })
        });
        let (origins, amendment) =
            (Origins::from_indexes(&origins, &state.deque), amendment.transpose()?);
        steps.push(UndoStep { state, origins, entry, amendment });
    }
    steps.reverse();
    Ok(steps)
}

impl From<&Entry> for Line {
    fn from(entry: &Entry) -> Self {
        Self {
            line: entry.line.clone(),
            reading: entry.reading.clone(),
            is_formula: entry.is_formula,
            dialect: (entry.dialect != Dialect::Walc).then_some(Text(entry.dialect)),
            output: entry.output.clone(),
            result: entry.result.clone(),
            approximate: entry.approximate,
            answer: entry.answer.as_ref().and_then(|answer| answer.literal()).map(str::to_owned),
            summary: entry.summary.clone(),
            stores: entry.stores.clone(),
            only_stores: entry.only_stores,
            error: entry.error.clone(),
            is_final: entry.is_final,
            clock: entry.clock.iter().map(|(time, count)| (Text(time.clone()), *count)).collect(),
            inert: !entry.applied && entry.error.is_none(),
        }
    }
}

impl Line {
    fn into_entry(self, serial: u64) -> Entry {
        Entry {
            serial,
            line: self.line,
            reading: self.reading,
            is_formula: self.is_formula,
            dialect: self.dialect.map_or(Dialect::Walc, |Text(dialect)| dialect),
            output: self.output,
            result: self.result,
            approximate: self.approximate,
            answer: self.answer.map(|literal| Arc::new(Answer::saved(literal))),
            summary: self.summary,
            stores: self.stores,
            only_stores: self.only_stores,
            applied: !self.inert && self.error.is_none(),
            error: self.error,
            is_final: self.is_final,
            is_loaded: true,
            clock: self.clock.into_iter().map(|(Text(time), count)| (time, count)).collect(),
        }
    }
}
