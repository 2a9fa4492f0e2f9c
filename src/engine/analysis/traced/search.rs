//! What the searches share: cutting a range into stretches, and finding every zero of a function,
//! or of its slope, in a stretch where it is smooth.

use super::expression::Expression;
use super::taylor::{Bounds, Taylor};
use crate::engine::analysis::place::Place;
use crate::engine::analysis::scale::{bits, digits_for};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::with_digits;
use crate::engine::number::Interval;

/// Bits of a place beyond those that were asked for.
const SPARE_BITS: u64 = 32;
/// A value that can't be told from zero is computed again with so many more bits: 1,000 digits.
const DOUBT_BITS: u64 = 3322;
/// A stretch that starts at zero is not cut below this size.
const ZERO_SIZE: f64 = -1100.0;
/// Cuts miss the middle, where roots like to lie.
const OFF_CENTRE: f64 = 0.487_135_1;
/// Derivatives that are looked at, in the first cuts and after them.
const ORDERS: [usize; 2] = [3, 12];
const SHALLOW_DEPTH: usize = 10;
/// A search gives up after so many products of terms, which take a few seconds.
const MAX_WORK: u64 = 6_000_000;

/// A stretch that is still to be looked at.
pub struct Stretch {
    pub x: Interval,
    pub depth: usize,
}

impl Stretch {
    /// The stretches of a range, last first. None has zero inside it.
    pub fn covering(range: &Interval) -> Vec<Self> {
        let sides =
            [range.non_negative_part(), range.neg().non_negative_part().map(|side| side.neg())];
        let sides = sides.into_iter().flatten().filter(|side| !side.is_zero() || range.is_zero());
        sides.map(|x| Self { x, depth: 0 }).collect()
    }

    /// The two parts, last first. One that spans many powers of two is cut by its exponents.
    pub fn halves(&self, bits: u64) -> [Self; 2] {
        let (near, far) = (self.x.min_size(), self.x.max_size());
        let size = match near.is_finite() {
            true => (far - near > 4.0).then_some((near + far) / 2.0),
            false if far > 4.0 => Some(1.0),
            false => (far < -2.0).then_some(2.0 * far),
        };
        let cut = size.map_or_else(
            || self.x.part_way(OFF_CENTRE, bits),
            |size| {
                let sign = if self.x.low().is_negative() { -OFF_CENTRE } else { OFF_CENTRE };
                Interval::power_of_two(size as i64).mul(&Interval::point(sign), bits)
            },
        );
        [cut.hull(&self.x.high()), self.x.low().hull(&cut)]
            .map(|x| Self { x, depth: self.depth + 1 })
    }

    /// Whether its ends share so many bits, or are both as good as zero.
    pub fn is_narrow(&self, bits: u64) -> bool {
        match self.x.has_zero() {
            true => self.x.max_size() < ZERO_SIZE,
            false => is_sharp(&self.x, bits),
        }
    }

    pub fn order(&self) -> usize {
        ORDERS[usize::from(self.depth > SHALLOW_DEPTH)]
    }
}

fn is_sharp(x: &Interval, bits: u64) -> bool {
    x.is_zero() || x.width_size() < x.min_size() - bits as f64
}

/// A place at which a term of the series is zero.
#[derive(Clone)]
pub struct Zero {
    pub x: Interval,
    /// Whether the term was seen to cross zero or to be zero, and not only to come very near it.
    pub is_proved: bool,
}

/// What became of a stretch.
pub enum Finding {
    /// All of its zeros, in order. There may be none.
    Zeros(Vec<Zero>),
    /// It must be cut.
    Unknown,
    /// The term can't be told from zero there.
    Flat,
}

/// A function and a range.
pub struct Search<'a> {
    pub taylor: Taylor,
    expression: &'a Expression,
    /// Made at the first doubt.
    finer: Option<Taylor>,
    pub cx: &'a Context<'a>,
    /// The bits that a place must have right.
    pub wanted: u64,
    /// The lower end and the upper one.
    pub ends: [Interval; 2],
}

impl<'a> Search<'a> {
    pub fn new(
        expression: &'a Expression,
        ends: [&Place; 2],
        digits: u32,
        cx: &'a Context<'a>,
    ) -> Result<Self> {
        let wanted = bits(digits) as u64 + SPARE_BITS;
        let bits = 2 * wanted + 2 * SPARE_BITS;
        let fine = &with_digits(digits_for((bits + 2 * SPARE_BITS) as f64)?);
        let [from, to] = ends.map(|end| Interval::around(&end.value(fine)?, bits, fine));
        let mut ends = [from?, to?].map(|end| end.widened(bits - SPARE_BITS, bits));
        ends.sort_by(Interval::cmp_low);
        Ok(Self {
            taylor: Taylor::new(expression, bits, cx)?,
            expression,
            finer: None,
            cx,
            wanted,
            ends,
        })
    }

    /// The range, and a little more, so that a zero at an end lies inside.
    pub fn range(&self) -> Interval {
        let [from, to] = self.ends.each_ref().map(|end| end.widened(self.wanted, self.taylor.bits));
        from.hull(&to)
    }

    pub fn contains(&self, x: &Interval) -> bool {
        self.ends[0].hull(&self.ends[1]).overlaps(x)
    }

    /// Whether the search may go on, when it has found so many things that are worth their cost.
    pub fn has_budget(&self, found: usize) -> Result<bool> {
        self.cx.poll()?;
        Ok(self.taylor.work() < MAX_WORK + found as u64 * (MAX_WORK / 500))
    }

    fn finer(&mut self) -> Result<&Taylor> {
        let finer = match self.finer.take() {
            Some(finer) => finer,
            None => Taylor::new(self.expression, self.taylor.bits + DOUBT_BITS, self.cx)?,
        };
        Ok(self.finer.insert(finer))
    }

    /// The zeros of one of the terms that bound the function over a stretch.
    pub fn zeros(&mut self, stretch: &Stretch, terms: &[Interval], term: usize) -> Result<Finding> {
        let (x, wanted, cx) = (&stretch.x, self.wanted, self.cx);
        let Some(top) = (term..terms.len()).find(|&k| !terms[k].has_zero()) else {
            let is_flat = |taylor: &Taylor| match taylor.over(&x.middle(taylor.bits), terms.len()) {
                Bounds::Smooth(terms) => terms[term..].iter().all(Interval::has_zero),
                _ => false,
            };
            let is_deep = stretch.depth > SHALLOW_DEPTH;
            let is_flat = is_deep && is_flat(&self.taylor) && is_flat(self.finer()?);
            return Ok(if is_flat { Finding::Flat } else { Finding::Unknown });
        };
        let are_sharp = |zeros: &[Zero]| zeros.iter().all(|zero| is_sharp(&zero.x, wanted));
        let zeros = Descent { taylor: &self.taylor, cx }.zeros(x, top, term)?;
        if are_sharp(&zeros) && zeros.iter().all(|zero| zero.is_proved) {
            return Ok(Finding::Zeros(zeros));
        }
        let zeros = Descent { taylor: self.finer()?, cx }.zeros(x, top, term)?;
        Ok(if are_sharp(&zeros) { Finding::Zeros(zeros) } else { Finding::Flat })
    }
}

/// Rolle's theorem, read backward: between two zeros of its slope, a function has at most one.
struct Descent<'a> {
    taylor: &'a Taylor,
    cx: &'a Context<'a>,
}

impl Descent<'_> {
    /// Term k and its slope.
    fn term(&self, x: &Interval, k: usize) -> (Interval, Interval) {
        let any = || Interval::point(f64::NAN);
        match self.taylor.over(x, k + 1) {
            Bounds::Smooth(terms) => {
                let slope = terms[k + 1].mul(&Interval::point(k as f64 + 1.0), self.taylor.bits);
                (terms[k].clone(), slope)
            }
            _ => (any(), any()),
        }
    }

    /// The zeros of the term `bottom`, where the term `top` has none.
    fn zeros(&self, x: &Interval, top: usize, bottom: usize) -> Result<Vec<Zero>> {
        let mut zeros: Vec<Zero> = Vec::new();
        for k in (bottom..top).rev() {
            let turns = std::mem::take(&mut zeros).into_iter().map(|zero| zero.x);
            let mut before: Option<(Interval, Interval)> = None;
            for place in std::iter::once(x.low()).chain(turns).chain([x.high()]) {
                let value = self.term(&place, k).0;
                if value.has_zero() {
                    match zeros.last_mut() {
                        Some(last) if before.as_ref().is_some_and(|(_, y)| y.has_zero()) => {
                            last.x = last.x.hull(&place);
                        }
                        _ => zeros.push(Zero { x: place.clone(), is_proved: value.is_zero() }),
                    }
                } else if let Some((start, y)) = &before
                    && !y.has_zero()
                    && y.is_negative() != value.is_negative()
                {
                    let x = self.crossing(start.hull(&place), k, y.is_negative())?;
                    zeros.push(Zero { x, is_proved: true });
                }
                before = Some((place, value));
            }
        }
        Ok(zeros)
    }

    /// The one place at which term k changes sign, by halving and by Newton's method on intervals.
    fn crossing(&self, x: Interval, k: usize, is_rising: bool) -> Result<Interval> {
        let (bits, mut stretch) = (self.taylor.bits, Stretch { x, depth: 0 });
        while !is_sharp(&stretch.x, bits - SPARE_BITS) {
            self.cx.poll()?;
            let [after, before] = stretch.halves(bits);
            let (cut, x) = (after.x.low(), &stretch.x);
            let (value, slope) = (self.term(&cut, k).0, self.term(x, k).1);
            let half = match value.has_zero() {
                true => x.clone(),
                false if value.is_negative() == is_rising => after.x,
                false => before.x,
            };
            let next = match slope.has_zero() {
                true => half,
                false => {
                    half.intersection(&cut.sub(&value.div(&slope, bits), bits)).unwrap_or(half)
                }
            };
            let is_stuck = value.has_zero() && next.width_size() >= x.width_size() - 1.0;
            stretch.x = next;
            if is_stuck {
                break;
            }
        }
        Ok(stretch.x)
    }
}

/// Adds a narrow stretch to those before it, as one with the last if they lie close.
pub fn add_to_clusters(clusters: &mut Vec<Interval>, x: &Interval, wanted: u64, bits: u64) {
    match clusters.last_mut() {
        Some(last) if last.widened(wanted - 8, bits).overlaps(x) => *last = last.hull(x),
        _ => clusters.push(x.clone()),
    }
}

/// A point on each side of a cluster, at least its width away.
pub fn beside(cluster: &Interval, bits: u64) -> [Interval; 2] {
    let reach = cluster.width(bits).mul(&Interval::point(2.0), bits);
    [cluster.low().sub(&reach, bits).low(), cluster.high().add(&reach, bits).high()]
}
