//! The integral over a range, with a bound on every piece: by its Taylor polynomial and remainder
//! where the function is smooth, and by its expansion beside a singular place or toward infinity.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::Compiled;
use super::piece::{End, Piece, Span, middle};
use super::search::{Division, Quiet, Search, precision_for};
use crate::engine::analysis::local::Area;
use crate::engine::analysis::scale::bits;
use crate::engine::error::Result;
use crate::engine::host::Host;
use crate::engine::intervals::{DOUBLE_BITS, Interval, OUT_OF_RANGE, Series};
use crate::engine::number::Real;

/// Bits beyond the working precision that a result must have right.
const MARGIN_BITS: f64 = 14.0;
/// The first aim is no higher than this, so that there is a bound even if the budget runs out.
const FIRST_GOAL: f64 = 72.0;
/// An integral may be taken for zero once it cancels to so many times the bits that are wanted.
const CANCELLATION: f64 = 3.0;

/// At a high precision, series cost far more than samples do. So their terms are limited, and so
/// is the work, at that of a few seconds.
const MAX_ORDER: usize = 200;
const MAX_BUDGET: u64 = 3_000_000_000;
/// The shares of the budget by which the cuts must be made, and the parts added up.
const CUTTING_SHARE: f64 = 0.6;
const TOTAL_SHARE: f64 = 1.2;

/// Places are approximate, and may be infinite.
pub enum Integral {
    /// Approximate, and right to more digits than were asked for.
    Value {
        area: Real,
        has_assumed: bool,
    },
    Diverges(Real),
    /// The function is too large or too small for any number.
    OutOfRange,
    /// The function is complex, or has no value, along some stretch.
    NotReal,
    /// The bounds did not close. The place is where they were widest.
    Unsettled {
        near: Real,
        bounds: Interval,
    },
}

enum Estimate {
    Bounds(Interval),
    /// Bounds on the terms of the series over the piece, in a variable from -1 to 1.
    Taylor(Series),
}

struct Part {
    piece: Piece,
    estimate: Estimate,
    /// The size of the width of its bounds, at best.
    error: f64,
    /// The end at which the function has no series, if there is one.
    rough_end: Option<End>,
    /// When it was made. Of parts with no bounds at all, the oldest is cut first.
    turn: usize,
}

impl Ord for Part {
    fn cmp(&self, other: &Self) -> Ordering {
        self.error.total_cmp(&other.error).then(other.turn.cmp(&self.turn))
    }
}

impl PartialOrd for Part {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Part {
    fn eq(&self, other: &Self) -> bool {
        self.turn == other.turn
    }
}

impl Eq for Part {}

struct Integrator<'a> {
    search: Search<'a>,
    parts: BinaryHeap<Part>,
    turns: usize,
    /// The size of an area that the absolute value of the function is known to have.
    mass: f64,
    /// How many bits below that the errors must lie.
    goal: f64,
    /// What has ended the search, if anything has.
    verdict: Option<Integral>,
}

impl Compiled {
    /// The ends are in order, and exact or infinite.
    pub fn integral(&self, ends: [&Real; 2], digits: u32, host: &dyn Host) -> Result<Integral> {
        let (host, wanted) = (&Quiet(host), bits(digits) + MARGIN_BITS);
        let zero_goal = CANCELLATION * wanted + self.tape.length().min(1000) as f64;
        let mut search = Search::new(self.tape.clone(), digits, host);
        search.budget = search.budget.min(MAX_BUDGET);
        let (_, pieces) = search.covering(self.value, ends)?;
        let (mass, goal) = (f64::NEG_INFINITY, (wanted + 6.0).min(FIRST_GOAL));
        let mut integrator =
            Integrator { search, parts: BinaryHeap::new(), turns: 0, mass, goal, verdict: None };
        pieces.into_iter().try_for_each(|piece| integrator.add(piece))?;
        let mut bounds = Interval::EVERYTHING;
        loop {
            let near = integrator.refine()?;
            if let Some(verdict) = integrator.verdict {
                return Ok(verdict);
            }
            if let Some(near) = near {
                return Ok(Integral::Unsettled { near, bounds });
            }
            bounds = match integrator.total()? {
                Ok(total) => total,
                Err(near) => return Ok(Integral::Unsettled { near, bounds }),
            };
            let (goal, has_assumed) = (integrator.goal, integrator.search.has_assumed);
            if bounds.is_sharp(wanted as u64) {
                return Ok(Integral::Value {
                    area: bounds.to_real(integrator.search.base_bits)?,
                    has_assumed,
                });
            }
            if bounds.max_size().abs() > OUT_OF_RANGE {
                return Ok(Integral::OutOfRange);
            }
            if bounds.has_zero() && bounds.width_size() < integrator.mass - zero_goal + 8.0 {
                return Ok(Integral::Value { area: Real::double(0.0), has_assumed });
            }
            integrator.goal = match bounds.has_zero() {
                true => (3.0 * goal).min(zero_goal).max(goal + 16.0),
                false => goal + wanted + 8.0 - (bounds.min_size() - bounds.width_size()),
            };
            // The old parts have too few terms for the new goal.
            let is_short = |part: &Part| part.error > integrator.mass - integrator.goal;
            let (short, kept): (Vec<_>, Vec<_>) =
                std::mem::take(&mut integrator.parts).into_iter().partition(is_short);
            integrator.parts = kept.into();
            short.into_iter().try_for_each(|part| integrator.add(part.piece))?;
        }
    }
}

impl Integrator<'_> {
    /// The size of the error that each part may have.
    fn tolerance(&self) -> f64 {
        self.mass - self.goal - (self.parts.len() as f64 + 1.0).log2()
    }

    /// Cuts the worst part until all are good enough. Gives a place in the worst if that fails.
    fn refine(&mut self) -> Result<Option<Real>> {
        while let Some(worst) = self.parts.peek().filter(|_| self.verdict.is_none()) {
            let has_budget = self.search.has_budget(CUTTING_SHARE);
            if has_budget && worst.error <= self.tolerance().max(-OUT_OF_RANGE) {
                break;
            }
            let Some(Part { piece, rough_end, .. }) = self.parts.pop() else { break };
            let parts = match self.search.span(&piece)?.filter(|_| has_budget) {
                Some(span) if self.search.evaluator.tape.is_piecewise(piece.function) => {
                    match self.search.divide(&piece, &span)? {
                        Division::Parts(parts) => Some(parts),
                        _ => None,
                    }
                }
                Some(span) => {
                    self.search.cut(&piece, &span, rough_end)?.map(|cut| piece.halves(cut))
                }
                None => None,
            };
            let Some(parts) = parts else {
                return self
                    .search
                    .approximate(piece.end(rough_end.unwrap_or(End::Lower)))
                    .map(Some);
            };
            parts.into_iter().try_for_each(|part| self.add(part))?;
        }
        Ok(None)
    }

    fn add(&mut self, piece: Piece) -> Result<()> {
        let (mut estimate, mut rough_end) =
            (Estimate::Bounds(Interval::EVERYTHING), piece.infinite_end());
        if self.search.evaluator.tape.is_undefined(piece.function) {
            self.verdict.get_or_insert(Integral::NotReal);
        } else if let Some(span) = self.search.span(&piece)? {
            (estimate, rough_end) = self.estimate(&piece, &span)?;
        }
        let error = match &estimate {
            Estimate::Bounds(bounds) => {
                self.mass = self.mass.max(bounds.min_size() - 1.0);
                bounds.width_size()
            }
            Estimate::Taylor(terms) => {
                terms.iter().step_by(2).map(Interval::width_size).fold(f64::INFINITY, f64::min)
            }
        };
        self.turns += 1;
        self.parts.push(Part { piece, estimate, error, rough_end, turn: self.turns });
        Ok(())
    }

    /// With it comes the end of the piece at which the function has no series, if there is one.
    fn estimate(&mut self, piece: &Piece, span: &Span) -> Result<(Estimate, Option<End>)> {
        let (search, function) = (&self.search, piece.function);
        let mut rough_end = piece.infinite_end();
        let mut bounds = Interval::EVERYTHING;
        if let Some(whole) =
            search.evaluator.over(function, std::slice::from_ref(&span.outer), 0, span.bits, &[])?
            && !whole.has_gaps
        {
            bounds = whole.value().mul(&Interval::ZERO.hull(&span.outer.width()), DOUBLE_BITS);
        }
        if bounds.width_size() <= self.tolerance() - 8.0 {
            return Ok((Estimate::Bounds(bounds), rough_end));
        }
        if rough_end.is_none() && !search.evaluator.tape.is_piecewise(function) {
            let clear = search.clear_value(function, &middle(&span.inner, span.bits), span.bits)?;
            let bits = clear.as_ref().map_or(span.bits, |(_, bits)| *bits);
            let order = ((self.goal as usize / 6 + 1) * 2).min(MAX_ORDER);
            if let Some(terms) = self.scaled_series(piece, Some(&span.outer), order, bits)? {
                let area = clear.map_or(f64::NEG_INFINITY, |(y, _)| {
                    y.min_size() + span.inner.width_size() - 2.0
                });
                if terms[0].min_size() > OUT_OF_RANGE {
                    self.verdict.get_or_insert(Integral::OutOfRange);
                }
                // The value at the middle speaks for the piece once a polynomial follows the function.
                if terms.iter().step_by(2).any(|term| term.width_size() < area - 4.0) {
                    self.mass = self.mass.max(area);
                }
                return Ok((Estimate::Taylor(terms), None));
            }
            rough_end = search.rough_end(function, piece, bits)?;
        }
        let Some(end) = rough_end else { return Ok((Estimate::Bounds(bounds), None)) };
        let terms =
            ((self.goal as usize / 10 + 3 + piece.depth / 2).min(32), self.goal as u64 + 48);
        let area = self.search.ask_near(function, (piece, end), terms, |near, it, approach| {
            near.area(&near.per_unit_of_t(it, approach)?)
        })?;
        match area {
            Some(Area::Finite(area)) => bounds = area.intersection(&bounds).unwrap_or(area),
            Some(Area::Diverges) => {
                self.verdict
                    .get_or_insert(Integral::Diverges(self.search.approximate(piece.end(end))?));
            }
            None => {}
        }
        Ok((Estimate::Bounds(bounds), rough_end))
    }

    /// The series over x, or else at the middle, in a variable from -1 to 1. Each even term is
    /// multiplied by the integral of its power.
    fn scaled_series(
        &self,
        piece: &Piece,
        x: Option<&Interval>,
        order: usize,
        bits: u64,
    ) -> Result<Option<Series>> {
        let search = &self.search;
        let (from, to) = (search.enclosure(&piece.from, bits)?, search.enclosure(&piece.to, bits)?);
        let (width, middle) = (to.sub(&from, bits), from.add(&to, bits).over(2, bits));
        let x = [x.cloned().unwrap_or(middle), width.over(2, bits)];
        let series = search.evaluator.over(piece.function, &x, order, bits, &[])?;
        search.evaluator.spend(2 * order, bits);
        Ok(series.filter(|series| !series.is_rough).map(|series| {
            let terms = series.terms.iter().enumerate();
            terms.map(|(k, term)| term.mul(&width, bits).over(k + 1, bits)).collect()
        }))
    }

    /// The sum of all the parts, or the place at which the work ran out.
    fn total(&self) -> Result<Result<Interval, Real>> {
        let (tolerance, bits) = (self.tolerance(), precision_for(self.goal as u64 + 64));
        let mut sum = Interval::ZERO;
        for part in &self.parts {
            if !self.search.has_budget(TOTAL_SHARE) {
                return self.search.approximate(&part.piece.from).map(Err);
            }
            sum = match &part.estimate {
                Estimate::Bounds(bounds) => sum.add(bounds, bits),
                Estimate::Taylor(terms) => sum.add(&self.area(part, terms, tolerance)?, bits),
            };
        }
        Ok(Ok(sum))
    }

    /// The polynomial's area and the remainder's. Only the first terms need many bits.
    fn area(&self, part: &Part, over_piece: &Series, tolerance: f64) -> Result<Interval> {
        let is_enough = |k: &usize| over_piece[*k].width_size() <= tolerance.max(part.error);
        let order = (0..over_piece.len()).step_by(2).find(is_enough).unwrap_or(0);
        let mut terms: Vec<_> = over_piece[..=order].iter().step_by(2).cloned().collect();
        let mut bits = self.search.span(&part.piece)?.map_or(DOUBLE_BITS, |span| span.bits);
        let share = tolerance - (terms.len() as f64).log2();
        while let Some(last) = terms[..order / 2].iter().rposition(|term| term.width_size() > share)
            && bits <= self.search.top_bits + self.goal as u64
        {
            if let Some(at_middle) = self.scaled_series(&part.piece, None, 2 * last, bits)? {
                terms.splice(..=last, at_middle.into_iter().step_by(2));
            }
            let missing =
                terms[..=last].iter().map(|term| term.width_size() - share).fold(0.0, f64::max);
            bits = precision_for(bits + 16 + missing.min(4.0 * (self.goal + bits as f64)) as u64);
        }
        Ok(terms
            .iter()
            .fold(Interval::ZERO, |sum, term| sum.add(term, bits.max(self.goal as u64 + 64))))
    }
}
