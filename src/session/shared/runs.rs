//! Finding the lists, or the strings, that lie in one buffer and overlap there.

use std::collections::BTreeMap;
use std::ops::Range;

/// The addresses that a slice covers.
pub fn addresses<T>(slice: &[T]) -> Range<usize> {
    let Range { start, end } = slice.as_ptr_range();
    start.addr()..end.addr()
}

/// Slices that overlap, taken together.
pub struct Run<'a, T> {
    pub addresses: Range<usize>,
    /// They cover it once, in no order.
    pieces: Vec<&'a [T]>,
    pub is_shared: bool,
}

impl<'a, T> Run<'a, T> {
    pub fn pieces(&self) -> Vec<&'a [T]> {
        let mut pieces = self.pieces.clone();
        pieces.sort_by_key(|piece| piece.as_ptr());
        pieces
    }
}

/// By their first addresses.
pub struct Runs<'a, T>(BTreeMap<usize, Run<'a, T>>);

impl<T> Default for Runs<'_, T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<'a, T> Runs<'a, T> {
    /// Adds a slice, and returns those parts of it that no earlier one had.
    pub fn add(&mut self, slice: &'a [T]) -> Vec<&'a [T]> {
        let own = addresses(slice);
        let index = |address: usize| (address - own.start) / size_of::<T>();
        let mut joined = Run { addresses: own.clone(), pieces: Vec::new(), is_shared: false };
        let (mut fresh, mut end) = (Vec::new(), own.end);
        while let Some((&start, _)) =
            self.0.range(..own.end).next_back().filter(|(_, run)| run.addresses.end > own.start)
            && let Some(mut run) = self.0.remove(&start)
        {
            if run.addresses.end < end {
                fresh.push(&slice[index(run.addresses.end)..index(end)]);
            }
            end = start;
            joined.addresses = own.start.min(start)..joined.addresses.end.max(run.addresses.end);
            joined.is_shared = true;
            if run.pieces.len() > joined.pieces.len() {
                std::mem::swap(&mut run.pieces, &mut joined.pieces);
            }
            joined.pieces.extend(run.pieces);
        }
        if own.start < end {
            fresh.push(&slice[..index(end)]);
        }
        joined.pieces.extend(&fresh);
        self.0.insert(joined.addresses.start, joined);
        fresh
    }

    /// The run of a slice that was added.
    pub fn of(&self, slice: &[T]) -> Option<&Run<'a, T>> {
        let own = addresses(slice);
        let (_, run) = self.0.range(..=own.start).next_back()?;
        (own.end <= run.addresses.end).then_some(run)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_item_is_new_once_and_a_run_holds_its_items_in_order() {
        let (items, mut random) = (Vec::from_iter(0..60_usize), fastrand::Rng::with_seed(3));
        for _ in 0..300 {
            let (mut runs, mut seen) = (Runs::default(), [false; 60]);
            for _ in 0..12 {
                let start = random.usize(..45);
                let slice = &items[start..start + random.usize(1..15)];
                let mut fresh = runs.add(slice).concat();
                fresh.sort_unstable();
                assert!(slice.iter().filter(|&&item| !seen[item]).eq(&fresh));
                slice.iter().for_each(|&item| seen[item] = true);
                let run = runs.of(slice).unwrap();
                let whole = run.pieces().concat();
                assert_eq!(addresses(&items[whole[0]..][..whole.len()]), run.addresses);
                assert!(whole.windows(2).all(|pair| pair[0] + 1 == pair[1]));
            }
        }
    }
}
