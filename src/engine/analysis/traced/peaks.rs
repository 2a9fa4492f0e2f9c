//! The narrow features of a function, which a rule of integration could step over.

use super::expression::Expression;
use super::search::{Search, Stretch};
use super::taylor::{Bounds, Taylor};
use crate::engine::analysis::integral::Feature;
use crate::engine::analysis::place::Place;
use crate::engine::analysis::scale::bits;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::number::{Interval, Real};

/// Cuts after which the search gives up.
const MAX_CUTS: usize = 2500;
/// No rule follows a sine through an angle of this size.
const MAX_ANGLE: f64 = 20.0;
/// A stretch so few bits of its widths from a rough place is narrow only for that reason.
const SHADOW_BITS: f64 = 6.0;
/// A value of a smaller size is nothing beside any that an integral can print.
const NEGLIGIBLE: f64 = -1e7;

/// A stretch, and the size of the area by which the function may stray from a polynomial there.
struct Leaf {
    stretch: Stretch,
    stray: f64,
    is_rough: bool,
}

/// Cuts the range until a polynomial follows the function in each stretch. A feature is a stretch
/// that is narrower than those beside it.
pub fn peaks(
    expression: &Expression,
    ends: [&Place; 2],
    digits: u32,
    cx: &Context,
) -> Result<Option<Vec<Feature>>> {
    let search = Search::new(expression, ends, digits.min(100), cx)?;
    let (taylor, order) = (&search.taylor, (digits as usize / 2).clamp(8, 24));
    // The size of an area that the function is sure to have.
    let mut mass = f64::NEG_INFINITY;
    let (mut open, mut done) = (Vec::<Leaf>::new(), Vec::new());
    let mut fresh = Stretch::covering(&search.ends[0].hull(&search.ends[1]));
    for _ in 0..MAX_CUTS {
        cx.poll()?;
        for stretch in fresh {
            let (width, bounds) = (stretch.x.width_size(), taylor.over(&stretch.x, order));
            let Some(value) = bounds.value() else { continue };
            mass = mass.max(value.min_size() + width);
            let unseen = value.max_size() + width + bits(digits) + 8.0;
            let (stray, is_rough) = match &bounds {
                Bounds::Smooth(terms) => {
                    let remainder = terms[order].max_size() + order as f64 * (width - 1.0);
                    ((remainder + width).min(unseen), false)
                }
                _ => (unseen, true),
            };
            let is_done = stretch.is_narrow(search.wanted)
                || (is_rough
                    && width
                        < search.ends[1].hull(&search.ends[0]).width_size().min(0.0)
                            - search.wanted as f64);
            if is_done { &mut done } else { &mut open }.push(Leaf { stretch, stray, is_rough });
        }
        let worst = (0..open.len()).max_by(|&a, &b| open[a].stray.total_cmp(&open[b].stray));
        let Some(worst) = worst.filter(|&worst| open[worst].stray > mass.max(NEGLIGIBLE)) else {
            done.append(&mut open);
            return features(done, taylor.bits).map(Some);
        };
        fresh = open.swap_remove(worst).stretch.halves(taylor.bits).into();
    }
    let mut leaves = open.iter().chain(&done).filter(|leaf| leaf.stray > mass);
    match leaves.find(|leaf| swings_without_end(taylor, leaf)) {
        Some(leaf) => {
            let near = leaf.stretch.x.to_real(8)?.spelled();
            let message =
                format!("near {near} the function has too many swings to reach the precision");
            Err(Error::failed(message).with_hint("try shorter ranges"))
        }
        None => Ok(None),
    }
}

fn swings_without_end(taylor: &Taylor, leaf: &Leaf) -> bool {
    let half = leaf
        .stretch
        .x
        .part_way(0.25, taylor.bits)
        .hull(&leaf.stretch.x.part_way(0.75, taylor.bits));
    matches!(taylor.over(&half, 0), Bounds::Smooth(_)) && taylor.widest_angle(&half) > MAX_ANGLE
}

fn features(mut leaves: Vec<Leaf>, bits: u64) -> Result<Vec<Feature>> {
    leaves.sort_by(|a, b| a.stretch.x.cmp_low(&b.stretch.x));
    let rough: Vec<_> = leaves.iter().filter(|leaf| leaf.is_rough).collect();
    let width =
        |index: usize| leaves.get(index).map_or(f64::INFINITY, |leaf| leaf.stretch.x.width_size());
    let mut features = Vec::new();
    for (index, leaf) in leaves.iter().enumerate() {
        let (x, size) = (&leaf.stretch.x, width(index));
        let shades = |other: &&Leaf| other.stretch.x.sub(x, bits).min_size() < size + SHADOW_BITS;
        if size < width(index.wrapping_sub(1))
            && size <= width(index + 1)
            && !rough.iter().any(shades)
        {
            features
                .push(Feature::Peak { from: x.low().to_real(bits)?, to: x.high().to_real(bits)? });
        }
    }
    Ok(features)
}

/// Whether the function is too small to count at a place where a step of it is out of range.
pub fn is_negligible_at(expression: &Expression, x: &Real, cx: &Context) -> Result<bool> {
    const BITS: u64 = 128;
    let bounds = Taylor::new(expression, BITS, cx)?.over(&Interval::around(x, BITS, cx)?, 0);
    Ok(bounds.value().is_some_and(|value| value.max_size() < NEGLIGIBLE))
}
