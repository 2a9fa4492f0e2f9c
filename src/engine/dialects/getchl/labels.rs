//! Labels, and finding the keys that `j` runs again.

use super::failure::{Attempt, BAD_LABEL, Fault};
use crate::engine::state::getchl::{BlockLabels, Call, Getchl, Keys};

/// Keys to run as a call of their own.
pub struct Passage {
    pub keys: Keys,
    /// Where they start among the keys typed, unless they are a block's.
    pub origin: Option<usize>,
    pub labels: BlockLabels,
}

/// Labels this point among the keys typed and, within a block, among the block's keys too.
pub fn set(getchl: &mut Getchl, calls: &mut [Call], name: Vec<u8>) {
    let innermost = (calls.iter_mut()).rfind(|call| matches!(call, Call::Keys { .. }));
    if let Some(Call::Keys { keys, origin: None, labels, .. }) = innermost {
        labels.insert(name.clone(), keys.clone());
    }
    getchl.labels.insert(name, getchl.reader.point);
}

/// The keys from a label up to here. The key that set the jump off is left out, or it would
/// never end.
pub fn passage(getchl: &Getchl, calls: &[Call], name: &[u8]) -> Attempt<Passage> {
    let passage = in_a_block(calls, name).or_else(|| typed(getchl, name));
    passage.ok_or(Fault::Code(BAD_LABEL))
}

fn in_a_block(calls: &[Call], name: &[u8]) -> Option<Passage> {
    let (rest, labels, label) = calls.iter().rev().find_map(|call| match call {
        Call::Keys { keys, labels, .. } => Some((keys, labels, labels.get(name)?)),
        Call::Repeat { .. } => None,
    })?;
    let up_to_here = |keys: &Keys| {
        let mut keys = keys.clone();
        keys.range.end -= keys.range.len().min(rest.range.len() + 1);
        keys
    };
    // An earlier jump is among the keys, and needs its label. The later labels are set again.
    let earlier = (labels.iter()).filter(|(_, keys)| keys.range.len() >= label.range.len());
    Some(Passage {
        keys: up_to_here(label),
        origin: None,
        labels: (earlier.map(|(name, keys)| (name.clone(), up_to_here(keys)))).collect(),
    })
}

fn typed(getchl: &Getchl, name: &[u8]) -> Option<Passage> {
    let point = getchl.reader.point.min(getchl.typed.len());
    let start = *getchl.labels.get(name)?;
    let count = point.checked_sub(start)?.saturating_sub(1);
    let keys = getchl.typed.skip(start).into_iter().take(count);
    Some(Passage {
        keys: Keys::new(keys.collect()),
        origin: Some(start),
        labels: BlockLabels::new(),
    })
}
