//! Every root in a range.

use super::expression::Expression;
use super::search::{Finding, Search, Stretch, Zero, add_to_clusters, beside};
use super::taylor::{Bounds, Taylor};
use crate::engine::analysis::place::Place;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::{Interval, Real};

/// Beside a rough place, a Newton step toward it is measured in the place's widths, as a size.
/// Up to the first the function falls to zero there, and from the second it stays clear.
const VANISHING_STEP: f64 = 7.0;
const CLEAR_STEP: f64 = 20.0;
/// A rough place is no point once it is so many bits wider than a narrow stretch.
const MAX_CLUSTER_BITS: f64 = 8.0;

pub struct Root {
    /// Approximate, with more digits than were asked for.
    pub x: Real,
    /// Whether the function was seen to cross zero or to be zero, not only to come very near it.
    pub is_proved: bool,
}

/// The first roots of a range, up to so many. A place counts only if every step is real there.
pub fn roots(
    expression: &Expression,
    ends: [&Place; 2],
    most: usize,
    digits: u32,
    cx: &Context,
) -> Result<Option<Vec<Root>>> {
    let whole = Search::new(expression, ends, digits, cx)?;
    let (bits, mut zeros) = (whole.taylor.bits, Vec::new());
    for factor in expression.factors() {
        let mut search = Search::new(&factor, ends, digits, cx)?;
        let Some(found) = zeros_of_factor(&mut search, &whole.taylor, most)? else {
            return Ok(None);
        };
        zeros.extend(found);
    }
    zeros.sort_by(|a, b| a.x.cmp_low(&b.x));
    zeros.dedup_by(|next, last| {
        let is_same = next.x.overlaps(&last.x);
        last.is_proved |= is_same && next.is_proved;
        is_same
    });
    let root = |zero: &Zero| {
        let x = if zero.x.has_zero() { Real::double(0.0) } else { zero.x.to_real(bits)? };
        Ok(Root { x, is_proved: zero.is_proved })
    };
    zeros.iter().take(most).map(root).collect::<Result<_>>().map(Some)
}

fn zeros_of_factor(search: &mut Search, whole: &Taylor, most: usize) -> Result<Option<Vec<Zero>>> {
    let (bits, mut pending) = (search.taylor.bits, Stretch::covering(&search.range()));
    let (mut zeros, mut rough) = (Vec::<Zero>::new(), Vec::new());
    let has_value = |zero: &Zero| whole.over(&zero.x, 0).value().is_some_and(Interval::is_bounded);
    while let Some(stretch) = pending.pop().filter(|_| zeros.len() < most) {
        if !search.has_budget(zeros.len())? {
            return Ok(None);
        }
        let bounds = search.taylor.over(&stretch.x, 0);
        if !bounds.value().is_some_and(Interval::has_zero)
            || whole.over(&stretch.x, 0).value().is_none()
        {
            continue;
        }
        let finding = match search.taylor.closely_over(&stretch.x, stretch.order()) {
            Bounds::Smooth(terms) => search.zeros(&stretch, &terms, 0)?,
            _ => Finding::Unknown,
        };
        match finding {
            Finding::Zeros(found) => {
                let found = found.into_iter().filter(|zero| search.contains(&zero.x));
                zeros.extend(found.filter(has_value));
                zeros.dedup_by(|next, last| next.x.overlaps(&last.x));
            }
            Finding::Flat => return Ok(None),
            Finding::Unknown if stretch.is_narrow(search.wanted) => {
                add_to_clusters(&mut rough, &stretch.x, search.wanted, bits);
                let widest = stretch.x.width_size() + MAX_CLUSTER_BITS;
                if rough.last().is_some_and(|cluster| cluster.width_size() > widest) {
                    return Ok(None);
                }
            }
            Finding::Unknown => pending.extend(stretch.halves(bits)),
        }
    }
    for x in rough.into_iter().filter(|x| search.contains(x)) {
        let Some(vanishes) = vanishes(&search.taylor, &x) else {
            return Ok(None);
        };
        let zero = Zero { x: if x.has_zero() { Interval::ZERO } else { x }, is_proved: false };
        zeros.extend(Some(zero).filter(|zero| vanishes && has_value(zero)));
    }
    Ok(Some(zeros))
}

/// Whether the function falls to zero at a narrow place that holds a pole, a corner or an edge.
fn vanishes(taylor: &Taylor, x: &Interval) -> Option<bool> {
    let mut shortest = f64::INFINITY;
    for (side, is_before) in beside(x, taylor.bits).iter().zip([true, false]) {
        match taylor.over(side, 1) {
            Bounds::Undefined => {}
            Bounds::Smooth(terms) if !terms[0].has_zero() => {
                let falls = terms[0].is_negative() != terms[1].is_negative();
                if falls == is_before || terms[1].has_zero() {
                    let step = terms[0].min_size() - terms[1].max_size() - x.width_size();
                    shortest = shortest.min(step);
                }
            }
            _ => return None,
        }
    }
    (shortest <= VANISHING_STEP || shortest >= CLEAR_STEP).then_some(shortest <= VANISHING_STEP)
}
