//! Sorting and searching that can fail, heed Ctrl-C, and need no consistent order to end.

use std::cmp::Ordering;

use super::Value;
use crate::engine::context::Context;
use crate::engine::error::Result;

/// The indexes of the keys, from the least key up. `compare` must order real numbers by value.
pub fn sorted_indexes(
    cx: &Context,
    keys: &[Value],
    mut compare: impl FnMut(&Value, &Value, &Context) -> Result<Ordering>,
) -> Result<Vec<usize>> {
    cx.host.reserve(keys.len() * 2 * size_of::<usize>())?;
    if let Some(mut ranked) = machine_ranks(keys) {
        ranked.sort_unstable();
        return Ok(ranked.into_iter().map(|(_, index)| index).collect());
    }
    let mut indexes: Vec<usize> = (0..keys.len()).collect();
    merge_sort(&mut indexes, &mut Vec::new(), &mut |a, b| {
        cx.poll()?;
        compare(&keys[a], &keys[b], cx).map(Ordering::is_gt)
    })?;
    Ok(indexes)
}

/// The index of the first of each group of equal values, from the least value up.
pub fn distinct_indexes(cx: &Context, values: &[Value]) -> Result<Vec<usize>> {
    let mut distinct: Vec<usize> = Vec::new();
    for index in sorted_indexes(cx, values, Value::total_cmp)? {
        match distinct.last() {
            Some(&last) if values[last].total_cmp(&values[index], cx)?.is_eq() => {}
            _ => distinct.push(index),
        }
        cx.poll()?;
    }
    Ok(distinct)
}

/// The index of the first value that equals `wanted`.
pub fn position_of<'a>(
    cx: &Context,
    values: impl Iterator<Item = &'a Value>,
    wanted: &Value,
) -> Result<Option<usize>> {
    for (index, value) in values.enumerate() {
        if value.equals(wanted, cx)? {
            return Ok(Some(index));
        }
        cx.poll()?;
    }
    Ok(None)
}

/// Integers that order as the keys do, with their indexes, if all are integers or all doubles.
fn machine_ranks(keys: &[Value]) -> Option<Vec<(i64, usize)>> {
    let exact = keys.first()?.real().ok()?.is_exact();
    let rank = |key: &Value| match key.as_double() {
        None if exact => key.as_int(),
        Some(value) if !exact && !value.is_nan() => {
            let size = value.abs().to_bits() as i64;
            Some(if value < 0.0 { -size } else { size })
        }
        _ => None,
    };
    let mut ranked = Vec::with_capacity(keys.len());
    for (index, key) in keys.iter().enumerate() {
        ranked.push((rank(key)?, index));
    }
    Some(ranked)
}

fn merge_sort(
    indexes: &mut [usize],
    spare: &mut Vec<usize>,
    is_after: &mut impl FnMut(usize, usize) -> Result<bool>,
) -> Result<()> {
    let middle = indexes.len() / 2;
    if middle == 0 {
        return Ok(());
    }
    merge_sort(&mut indexes[..middle], spare, is_after)?;
    merge_sort(&mut indexes[middle..], spare, is_after)?;
    if !is_after(indexes[middle - 1], indexes[middle])? {
        return Ok(());
    }
    spare.clear();
    spare.extend_from_slice(&indexes[..middle]);
    let mut right = middle;
    for (taken, &left) in spare.iter().enumerate() {
        while right < indexes.len() && is_after(left, indexes[right])? {
            indexes[taken + right - middle] = indexes[right];
            right += 1;
        }
        indexes[taken + right - middle] = left;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::engine::host::NullHost;
    use crate::engine::settings::Settings;

    fn sorted(
        keys: &[Value],
        compare: impl FnMut(&Value, &Value, &Context) -> Result<Ordering>,
    ) -> Vec<usize> {
        let (settings, host) = (Settings::default(), &NullHost);
        sorted_indexes(&Context::new(settings, host), keys, compare).unwrap()
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]

        #[test]
        fn agrees_with_the_standard_stable_sort(
            numbers in prop::collection::vec(-9..9i64, 0..70),
            doubles_every in 1..4usize,
        ) {
            let keys = numbers.iter().enumerate().map(|(index, &n)| match index % doubles_every {
                0 if doubles_every < 3 => Value::double(n as f64),
                _ => Value::int(n),
            });
            let mut expected: Vec<_> = (0..numbers.len()).collect();
            expected.sort_by_key(|&index| numbers[index]);
            prop_assert_eq!(sorted(&keys.collect::<Vec<_>>(), Value::total_cmp), expected);
        }

        #[test]
        fn loses_nothing_to_an_inconsistent_order(seed: u64, length in 0..70usize) {
            let mut random = fastrand::Rng::with_seed(seed);
            let keys = vec![Value::text("").unwrap(); length];
            let mut indexes = sorted(&keys, |_, _, _| Ok(random.i8(-1..=1).cmp(&0)));
            indexes.sort_unstable();
            prop_assert!(indexes.into_iter().eq(0..length));
        }
    }
}
