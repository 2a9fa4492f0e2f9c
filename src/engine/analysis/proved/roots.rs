//! Every root in a range. The range is cut up until the function's sign is known on each piece and
//! at each point between them.

use std::collections::BTreeMap;

use super::Compiled;
use super::piece::{End, Piece};
use super::point::Point;
use super::search::{Division, Quiet, Search};
use crate::engine::error::Result;
use crate::engine::host::Host;
use crate::engine::intervals::{DOUBLE_BITS, Id, Node, Sign, rules};
use crate::engine::number::Real;

/// This share of the budget is spent from left to right. The rest goes first to the pieces that
/// have been least trouble, so that one hard part does not hide the roots beyond it.
const ORDERLY_SHARE: f64 = 0.6;
const STUCK_DEPTH: usize = 4;
/// Signs are remembered for so many pieces, to say where the function jumps across zero.
const MAX_SIGNED: usize = 200;

/// Places are approximate, with more digits than were asked for.
#[derive(Default)]
pub struct Roots {
    /// In order. Each is a change of sign on a continuous piece, or a zero at which the function is
    /// defined.
    pub found: Vec<Real>,
    /// The parts of the range that may hold further roots, in order. An end may be infinite.
    pub unsettled: Vec<[Real; 2]>,
    /// A place inside a stretch all along which the function is zero. The search ended there.
    pub zero_stretch: Option<Real>,
    /// A pole or a jump at which the function changes sign.
    pub false_crossing: Option<Real>,
    /// Whether the function may have a real value somewhere in the range.
    pub has_value: bool,
    /// Whether something was taken for zero that is only known to be so to 1,000 digits.
    pub has_assumed: bool,
}

/// How far a search for roots goes.
#[derive(Clone, Copy)]
pub struct Effort {
    /// It ends once it has so many, and leaves the rest unsettled.
    pub most: usize,
    /// Its share of the usual budget.
    pub share: f64,
}

struct Finder<'a> {
    search: Search<'a>,
    found: Vec<Point>,
    unsettled: Vec<[Point; 2]>,
    signed: Vec<(Piece, Sign)>,
    zero_stretch: Option<Real>,
    has_value: bool,
}

impl Compiled {
    /// The ends are in order, and exact or infinite. A place counts only if every step of the
    /// function is real there.
    pub fn roots(
        &self,
        ends: [&Real; 2],
        effort: Effort,
        digits: u32,
        host: &dyn Host,
    ) -> Result<Roots> {
        let (mut tape, host) = (self.tape.clone(), &Quiet(host));
        let sign = rules::sign(&mut tape, self.value);
        let search = Search::new(tape, digits, host);
        let (points, mut pending) = search.covering(sign, ends)?;
        let (found, unsettled, signed, zero_stretch) = Default::default();
        let mut finder =
            Finder { search, found, unsettled, signed, zero_stretch, has_value: false };
        for point in points.iter().filter(|point| point.infinite_sign().is_none()) {
            finder.visit_point(point, sign)?;
        }
        let goes_on = |finder: &Finder, share: f64| {
            let wants_more = finder.found.len() < effort.most && finder.zero_stretch.is_none();
            wants_more && finder.search.has_budget(share * effort.share)
        };
        pending.reverse();
        while let Some(piece) = pending.pop_if(|_| goes_on(&finder, ORDERLY_SHARE)) {
            // What lies toward an infinite end, or keeps being cut toward one place, comes last.
            let is_stuck = piece.depth >= STUCK_DEPTH && !piece.from.is_cut();
            let is_leftward = is_stuck || piece.infinite_end() == Some(End::Lower);
            let start = pending.len();
            pending.extend(finder.visit(piece)?);
            if !is_leftward {
                pending[start..].reverse();
            }
        }
        // Parts of one piece, by how many times an earlier cut left trouble on both sides.
        let mut queue: BTreeMap<_, _> =
            (0..).zip(pending).map(|(turn, piece)| ((0, turn), vec![piece])).collect();
        let mut turns = queue.len()..;
        while goes_on(&finder, 1.0)
            && let Some(((crowding, _), parts)) = queue.pop_first()
        {
            let mut left: Vec<_> =
                parts.into_iter().map(|part| finder.visit(part)).collect::<Result<_>>()?;
            left.retain(|parts| !parts.is_empty());
            let crowding = crowding + usize::from(left.len() > 1);
            queue.extend(
                left.into_iter().zip(&mut turns).map(|(parts, turn)| ((crowding, turn), parts)),
            );
        }
        finder.unsettled.extend(queue.into_values().flatten().map(|piece| [piece.from, piece.to]));
        finder.finish(effort.most)
    }
}

impl Search<'_> {
    /// Whether a function is clear of zero on an endless piece, whatever its choices there, of
    /// which it may have no end.
    fn keeps_a_sign(&mut self, piece: &Piece, end: End) -> Result<bool> {
        let tape = &self.evaluator.tape;
        let &Node::Select(test, _) = tape.node(piece.function) else { return Ok(false) };
        if !tape.is_piecewise(test) {
            return Ok(false);
        }
        let sign = self.ask_near(test, (piece, end), (4, 0), |near, it, _| near.sign(it))?;
        Ok(sign.is_some_and(|sign| sign != Sign::Zero))
    }
}

impl Finder<'_> {
    fn visit_point(&mut self, point: &Point, sign: Id) -> Result<()> {
        let search = &mut self.search;
        if point.is_cut() {
            let range = search.evaluator.range(sign, &point.bounds(), DOUBLE_BITS)?;
            if range.is_none_or(|range| !range.has_zero()) {
                return Ok(());
            }
        }
        match search.form_at(point, sign)? {
            Some(form) if search.evaluator.tape.sign(form) == Some(Sign::Zero) => {
                self.found.push(point.clone())
            }
            Some(form) => self.has_value |= !search.evaluator.tape.is_undefined(form),
            None => self.unsettled.push([point.clone(), point.clone()]),
        }
        Ok(())
    }

    /// Settles a piece, or gives the parts of it that are still to be visited.
    fn visit(&mut self, piece: Piece) -> Result<Vec<Piece>> {
        let search = &mut self.search;
        let Some(span) = search.span(&piece)? else {
            self.unsettled.push([piece.from, piece.to]);
            return Ok(Vec::new());
        };
        let Some(range) = search.evaluator.range(piece.function, &span.outer, span.bits)? else {
            return Ok(Vec::new());
        };
        let is_settled = !search.evaluator.tape.is_piecewise(piece.function);
        match range.sign() {
            Some(Sign::Zero) if is_settled => {
                let inside = search.cut(&piece, &span, None)?.unwrap_or(piece.from);
                self.zero_stretch = Some(search.approximate(&inside)?);
                return Ok(Vec::new());
            }
            Some(sign) if sign != Sign::Zero => {
                self.has_value = true;
                self.signed.extend((self.signed.len() < MAX_SIGNED).then_some((piece, sign)));
                return Ok(Vec::new());
            }
            _ => {}
        }
        if let Some(end) = piece.infinite_end()
            && search.keeps_a_sign(&piece, end)?
        {
            self.has_value = true;
            return Ok(Vec::new());
        }
        match search.divide(&piece, &span)? {
            Division::Parts(parts) => {
                for part in parts.iter().skip(1) {
                    self.visit_point(&part.from, piece.function)?;
                }
                return Ok(parts);
            }
            Division::CrossesAtEnd(test, end) if self.is_factor(test, piece.function) => {
                self.found.push(piece.end(end).clone());
            }
            _ => self.unsettled.push([piece.from, piece.to]),
        }
        Ok(Vec::new())
    }

    /// Whether the function whose sign this is vanishes wherever the test does.
    fn is_factor(&self, test: Id, sign: Id) -> bool {
        let tape = &self.search.evaluator.tape;
        matches!(tape.node(sign), Node::Select(own, [_, zero, _]) if *own == test && tape.sign(*zero) == Some(Sign::Zero))
    }

    fn finish(mut self, most: usize) -> Result<Roots> {
        let search = &self.search;
        let mut found = Vec::new();
        // More roots than were wanted are only counted, so they need no more digits.
        let is_counted = most > MAX_SIGNED && self.found.len() >= most;
        for point in &self.found {
            let bits = if is_counted { DOUBLE_BITS } else { search.base_bits };
            match search.enclosure(point, bits)? {
                x if is_counted || x.is_sharp(bits - 24) => found.push(x.to_real(bits)?),
                x => self.unsettled.push([Point::cut(x.low()), Point::cut(x.high())]),
            }
        }
        found.sort_by(Real::total_cmp);
        let is_opposed = |(piece, sign): &&(Piece, Sign)| {
            self.signed.iter().any(|(next, other)| next.from.is(&piece.to) && other != sign)
        };
        let crossing = self.signed.iter().find(is_opposed).filter(|_| found.is_empty());
        Ok(Roots {
            false_crossing: crossing.map(|(piece, _)| search.approximate(&piece.to)).transpose()?,
            has_value: self.has_value || !found.is_empty() || !self.unsettled.is_empty(),
            found,
            unsettled: search.stretches(self.unsettled)?,
            zero_stretch: self.zero_stretch,
            has_assumed: search.has_assumed,
        })
    }
}
