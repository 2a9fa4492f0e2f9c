//! The least value in a range.

use super::expression::Expression;
use super::search::{Finding, Search, Stretch, add_to_clusters, beside};
use super::taylor::Bounds;
use crate::engine::analysis::place::Place;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::{Interval, Real};

/// Where a function is least. Places are approximate, with more digits than were asked for.
pub enum Minimum {
    /// At the lower end of the range, or at the upper one.
    End {
        is_upper: bool,
    },
    Inside(Real),
    /// Toward a place at which the function may have no value.
    Toward(Real),
}

/// Of several places that share the least value, the first is given.
pub fn minimum(
    expression: &Expression,
    ends: [&Place; 2],
    digits: u32,
    cx: &Context,
) -> Result<Option<Minimum>> {
    let mut search = Search::new(expression, ends, digits, cx)?;
    let Some((turns, rough)) = turns(&mut search)? else {
        return Ok(None);
    };
    let (taylor, bits) = (&search.taylor, search.taylor.bits);
    let value = |x: &Interval| taylor.over(x, 0).value().filter(|y| y.is_bounded()).cloned();
    let real = |x: &Interval| if x.has_zero() { Ok(Real::double(0.0)) } else { x.to_real(bits) };
    let mut candidates = Vec::new();
    for (end, is_upper) in search.ends.iter().zip([false, true]) {
        candidates.extend(value(end).map(|y| (end.clone(), y, Minimum::End { is_upper })));
    }
    for x in turns.into_iter().chain(rough).filter(|x| search.contains(x)) {
        let (y, minimum) = match value(&x) {
            Some(y) => (Some(y), Minimum::Inside(real(&x)?)),
            None => {
                let sides = beside(&x, bits).into_iter().filter(|side| search.contains(side));
                let least = sides.filter_map(|side| value(&side)).min_by(Interval::cmp_low);
                (least, Minimum::Toward(real(&x)?))
            }
        };
        candidates.extend(y.map(|y| (x, y, minimum)));
    }
    let Some(ceiling) = candidates.iter().map(|(_, y, _)| y.high()).min_by(Interval::cmp_low)
    else {
        return Ok(None);
    };
    candidates.retain(|(_, y, _)| !ceiling.is_below(y));
    let first = candidates.into_iter().reduce(|a, b| if b.0.is_below(&a.0) { b } else { a });
    Ok(first.map(|(_, _, minimum)| minimum))
}

/// The places at which the slope is zero, and the rough ones, wherever the least value may be.
fn turns(search: &mut Search) -> Result<Option<(Vec<Interval>, Vec<Interval>)>> {
    let bits = search.taylor.bits;
    let (mut turns, mut narrow) = (Vec::new(), Vec::new());
    let mut ceiling = Interval::point(f64::INFINITY);
    // Stretches are cut a generation at a time, so that a low value anywhere soon rules out others.
    let mut pending = std::collections::VecDeque::from(Stretch::covering(&search.range()));
    while let Some(stretch) = pending.pop_front() {
        if !search.has_budget(0)? {
            return Ok(None);
        }
        for x in [stretch.x.middle(bits), stretch.x.low(), stretch.x.high()] {
            if let Bounds::Smooth(terms) = search.taylor.over(&x, 0)
                && terms[0].is_below(&ceiling)
                && search.contains(&x)
            {
                ceiling = terms[0].high();
            }
        }
        let finding = match search.taylor.closely_over(&stretch.x, stretch.order()) {
            bounds if bounds.value().is_none_or(|y| ceiling.is_below(y)) => continue,
            Bounds::Smooth(terms) => search.zeros(&stretch, &terms, 1)?,
            _ => Finding::Unknown,
        };
        match finding {
            Finding::Zeros(found) => turns.extend(found.into_iter().map(|zero| zero.x)),
            Finding::Flat => return Ok(None),
            Finding::Unknown if stretch.is_narrow(search.wanted) => narrow.push(stretch.x),
            Finding::Unknown => pending.extend(stretch.halves(bits)),
        }
    }
    narrow.sort_by(Interval::cmp_low);
    let mut rough = Vec::new();
    narrow.iter().for_each(|x| add_to_clusters(&mut rough, x, search.wanted, bits));
    Ok(Some((turns, rough)))
}
