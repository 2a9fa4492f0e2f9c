//! The least value in a range. The range is cut into pieces on which the function only rises or
//! only falls, lowest bound first, and what can't reach below a known value is passed over.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use malachite::Rational;

use super::Compiled;
use super::piece::{End, Piece, Span};
use super::point::Point;
use super::search::{Division, Quiet, Search};
use crate::engine::analysis::local::Limit;
use crate::engine::error::Result;
use crate::engine::host::Host;
use crate::engine::intervals::{DOUBLE_BITS, Id, Interval, Sign, rules};
use crate::engine::number::Real;

/// Where a function is least. Places are approximate, with more digits than were asked for.
pub enum Minimum {
    /// At the lower end of the range, or at the upper one.
    End {
        is_upper: bool,
    },
    Inside(Real),
    /// The function falls toward a value that it does not have at this place, which may be infinite.
    Toward(Real),
}

pub struct Least {
    /// `None` if no value was found. Of several places that tie, the first is given.
    pub minimum: Option<Minimum>,
    /// The parts of the range that may hold a lower value, in order.
    pub unsettled: Vec<[Real; 2]>,
    pub has_assumed: bool,
}

/// A value as a fraction plus the rest, so that a function which levels off is still seen to fall.
#[derive(Clone)]
struct Height(Rational, Interval);

struct Candidate {
    point: Point,
    height: Height,
    /// Whether the function has that value there, and does not only come near it.
    is_reached: bool,
}

/// A piece whose function is piecewise, or is the sign of the slope of a smooth `value`.
struct Task {
    piece: Piece,
    value: Option<Id>,
    span: Span,
    range: Interval,
}

impl Ord for Task {
    fn cmp(&self, other: &Self) -> Ordering {
        other.range.cmp_low(&self.range).then_with(|| other.span.outer.cmp_low(&self.span.outer))
    }
}

impl PartialOrd for Task {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Task {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Task {}

struct Finder<'a> {
    search: Search<'a>,
    /// Values that agree to so many bits tie.
    bits: u64,
    tasks: BinaryHeap<Task>,
    /// The least value is no greater than this.
    ceiling: Interval,
    candidates: Vec<Candidate>,
    /// The lowest place so far from which the function rises or stays level, with its value.
    valley: Option<(Interval, Interval)>,
    /// Pieces on which a smooth function falls away from this end.
    slopes: Vec<(Piece, End, Id)>,
    /// The points that lie inside a stretch on which the function is smooth.
    inner_points: Vec<Point>,
    unsettled: Vec<([Point; 2], Interval)>,
}

impl Compiled {
    /// The ends are in order, and exact or infinite.
    pub fn minimum(&self, ends: [&Real; 2], digits: u32, host: &dyn Host) -> Result<Least> {
        let host = &Quiet(host);
        let search = Search::new(self.tape.clone(), digits, host);
        let (points, pieces) = search.covering(self.value, ends)?;
        let (tasks, candidates, valley, slopes, inner_points, unsettled) = Default::default();
        let (bits, ceiling) = (search.fine_bits + search.base_bits, Interval::point(f64::INFINITY));
        let mut finder = Finder {
            search,
            bits,
            tasks,
            ceiling,
            candidates,
            valley,
            slopes,
            inner_points,
            unsettled,
        };
        for point in points.iter().filter(|point| point.infinite_sign().is_none()) {
            finder.visit_point(point, self.value)?;
        }
        for piece in pieces {
            finder.add(piece, None)?;
        }
        while let Some(task) = finder.tasks.pop() {
            if !finder.ceiling.is_bounded() && finder.ceiling.is_negative() {
                break;
            }
            match finder.is_passed_over(&task)? {
                true => {}
                false if finder.search.has_budget(1.0) => finder.visit(task)?,
                false => finder.unsettled.push(([task.piece.from, task.piece.to], task.range)),
            }
        }
        let best = finder.best()?;
        let search = &finder.search;
        let minimum = best.map(|Candidate { point, is_reached, .. }| {
            match points.iter().position(|end| end.is(&point)) {
                _ if !is_reached => search.approximate(&point).map(Minimum::Toward),
                Some(index) if index == 0 || index + 1 == points.len() => {
                    Ok(Minimum::End { is_upper: index > 0 })
                }
                _ => search.approximate(&point).map(Minimum::Inside),
            }
        });
        finder.unsettled.retain(|(_, range)| {
            !finder.ceiling.is_below(range)
                && finder.ceiling.low().cmp_low(&Interval::EVERYTHING).is_gt()
        });
        let unsettled =
            search.stretches(finder.unsettled.into_iter().map(|(ends, _)| ends).collect())?;
        Ok(Least { minimum: minimum.transpose()?, unsettled, has_assumed: search.has_assumed })
    }
}

impl Finder<'_> {
    fn total(&self, Height(fraction, rest): &Height) -> Interval {
        Interval::of_rational(fraction, self.bits).add(rest, self.bits)
    }

    fn is_lower(&self, a: &Height, b: &Height) -> bool {
        a.1.is_below(&self.total(&Height(&b.0 - &a.0, b.1.clone())))
    }

    fn lower_ceiling(&mut self, value: &Interval) {
        if value.is_below(&self.ceiling) {
            self.ceiling = value.high();
        }
    }

    fn add(&mut self, piece: Piece, value: Option<Id>) -> Result<()> {
        let Some(span) = self.search.span(&piece)? else {
            self.unsettled.push(([piece.from, piece.to], Interval::EVERYTHING));
            return Ok(());
        };
        let function = value.unwrap_or(piece.function);
        let Some(mut range) = self.search.evaluator.range(function, &span.outer, span.bits)? else {
            return Ok(());
        };
        if let Some(end) = piece.infinite_end()
            && let Some(far) =
                self.search
                    .ask_near(function, (&piece, end), (4, 0), |near, it, _| near.range(it))?
        {
            range = range.intersection(&far).unwrap_or(far);
        }
        self.tasks.push(Task { piece, value, span, range });
        Ok(())
    }

    /// Whether a piece holds no lower value than is known, and at best ties with one before it.
    fn is_passed_over(&self, task: &Task) -> Result<bool> {
        let Some((place, value)) =
            self.valley.as_ref().filter(|_| !self.ceiling.is_below(&task.range))
        else {
            return Ok(self.ceiling.is_below(&task.range));
        };
        let is_close = value.sub(&task.range.low(), DOUBLE_BITS).max_size()
            < value.max_size().max(task.range.max_size()) - 40.0;
        if !place.is_below(&task.span.outer) || !(is_close || task.range.cmp_low(value).is_ge()) {
            return Ok(false);
        }
        let function = task.value.unwrap_or(task.piece.function);
        let range = self.search.evaluator.range(function, &task.span.outer, self.bits)?;
        Ok(range
            .is_none_or(|range| range.cmp_low(&value.widened(self.bits - 8, self.bits)).is_ge()))
    }

    fn visit_point(&mut self, point: &Point, function: Id) -> Result<()> {
        let search = &mut self.search;
        let range = search.evaluator.range(
            function,
            &search.enclosure(point, DOUBLE_BITS)?,
            DOUBLE_BITS,
        )?;
        let Some(range) = range.filter(|range| !self.ceiling.is_below(range)) else {
            return Ok(());
        };
        let Some(form) = search.form_at(point, function)? else {
            self.unsettled.push(([point.clone(), point.clone()], range));
            return Ok(());
        };
        let (fraction, rest) = search.evaluator.tape.without_constant(form);
        let x = [search.enclosure(point, self.bits)?];
        let rest = search.evaluator.over(rest, &x, 0, self.bits, &point.zeros())?;
        if let Some(height) = rest.map(|rest| Height(fraction, rest.value().clone())) {
            self.offer(Candidate { point: point.clone(), height, is_reached: true });
        }
        Ok(())
    }

    fn offer(&mut self, candidate: Candidate) {
        self.lower_ceiling(&self.total(&candidate.height));
        self.candidates.push(candidate);
    }

    fn visit(&mut self, Task { mut piece, mut value, span, range }: Task) -> Result<()> {
        let tape = &mut self.search.evaluator.tape;
        if value.is_none() && !tape.is_piecewise(piece.function) {
            let slope = tape.derivative(piece.function);
            value = Some(std::mem::replace(&mut piece.function, rules::sign(tape, slope)));
        }
        if let (Some(value), Some(sign)) = (value, tape.sign(piece.function)) {
            return self.visit_slope(piece, &span, value, sign, range);
        }
        let Division::Parts(parts) = self.search.divide(&piece, &span)? else {
            self.unsettled.push(([piece.from, piece.to], range));
            return Ok(());
        };
        for (index, part) in parts.into_iter().enumerate() {
            match value {
                _ if index == 0 => {}
                None => self.visit_point(&part.from, piece.function)?,
                Some(value) => {
                    let x = self.search.enclosure(&part.from, span.bits)?;
                    if let Some(y) = self.search.evaluator.range(value, &x, span.bits)? {
                        self.lower_ceiling(&y);
                    }
                    self.inner_points.push(part.from.clone());
                }
            }
            self.add(part, value)?;
        }
        Ok(())
    }

    /// The limit of a smooth function at an end of a piece.
    fn limit(&mut self, piece: &Piece, end: End, value: Id) -> Result<Option<Height>> {
        let (fraction, rest) = self.search.evaluator.tape.without_constant(value);
        Ok(self.search.limit(rest, piece, end, self.bits)?.map(|limit| match limit {
            Limit::Finite(rest) => Height(fraction, rest),
            Limit::Infinite(sign) => {
                Height(fraction, Interval::point(sign.to_i64() as f64 * f64::INFINITY))
            }
        }))
    }

    /// A piece on which the slope has one sign.
    fn visit_slope(
        &mut self,
        piece: Piece,
        span: &Span,
        value: Id,
        sign: Sign,
        range: Interval,
    ) -> Result<()> {
        let (low, high) = if sign == Sign::Negative {
            (End::Upper, End::Lower)
        } else {
            (End::Lower, End::Upper)
        };
        let Some(height) = self.limit(&piece, low, value)? else {
            self.unsettled.push(([piece.from, piece.to], range));
            return Ok(());
        };
        let (point, total) = (piece.end(low).clone(), self.total(&height));
        // Any point at which the function is not smooth has been offered already, with its value.
        let is_reached = self.inner_points.iter().rev().any(|inner| inner.is(&point));
        if sign != Sign::Negative
            && self.valley.as_ref().is_none_or(|(place, y)| {
                total.is_below(y) || (total.overlaps(y) && point.bounds().is_below(place))
            })
            && (is_reached || sign == Sign::Zero || self.has_reached(&point, &height))
        {
            self.valley = Some((point.bounds(), total));
        }
        if sign == Sign::Zero {
            let inside = self.search.cut(&piece, span, None)?;
            let point = inside.filter(|_| !self.has_reached(&point, &height)).unwrap_or(point);
            self.offer(Candidate { point, height, is_reached: true });
        } else {
            self.offer(Candidate { point, height, is_reached });
            self.slopes.push((piece, high, value));
        }
        Ok(())
    }

    fn has_reached(&self, point: &Point, height: &Height) -> bool {
        self.candidates
            .iter()
            .rev()
            .any(|it| it.is_reached && it.point.is(point) && !self.is_lower(height, &it.height))
    }

    fn best(&mut self) -> Result<Option<Candidate>> {
        let mut candidates = std::mem::take(&mut self.candidates);
        candidates.retain(|it| !self.ceiling.is_below(&self.total(&it.height)));
        candidates.sort_by(|a, b| a.point.bounds().cmp_low(&b.point.bounds()));
        let mut best: Option<Candidate> = None;
        'candidates: for next in candidates {
            let wins = best.as_ref().is_none_or(|best| {
                let gains = next.is_reached && !best.is_reached;
                self.is_lower(&next.height, &best.height)
                    || (gains && !self.is_lower(&best.height, &next.height))
            });
            if !wins {
                continue;
            }
            let beside =
                self.slopes.iter().filter(|(piece, end, _)| piece.end(*end).is(&next.point));
            for (piece, end, value) in beside.cloned().collect::<Vec<_>>() {
                // The function goes on falling from here, though perhaps by too little to see.
                if self
                    .limit(&piece, end, value)?
                    .is_some_and(|limit| !self.is_lower(&next.height, &limit))
                {
                    continue 'candidates;
                }
            }
            best = Some(next);
        }
        Ok(best)
    }
}
