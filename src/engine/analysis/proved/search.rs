//! What the searches share: their precisions, their budget, and the cutting of a range into pieces
//! on which a function is smooth.

use std::cell::Cell;

use malachite::Integer;

use super::piece::{End, Piece, Span};
use super::point::{Point, Verdict};
use super::zeros::Finding;
use crate::engine::analysis::local::{Approach, Expansion, Limit, Near, Outcome, Rigour, Trouble};
use crate::engine::analysis::scale::bits;
use crate::engine::error::Result;
use crate::engine::host::Host;
use crate::engine::intervals::{
    Choice, DOUBLE_BITS, Evaluator, Id, Interval, Node, OUT_OF_RANGE, Sign, Tape,
};
use crate::engine::number::Real;

/// Bits of a place beyond those that were asked for.
const SPARE_BITS: u64 = 64;
/// A value that can't be told from zero is computed again with so many more bits: 1,000 digits.
const DOUBT_BITS: u64 = 3322;
/// Twice the bits of the function's longest number are added to that, up to so many.
const MAX_LENGTH_BITS: u64 = 16_000;
/// The work after which a search gives up at the default precision: about a second.
const BUDGET: f64 = 1e9;
/// The budget grows with the square of the digits beyond so many.
const CHEAP_DIGITS: f64 = 40.0;

/// At least so many bits, in one of few steps, so that constants need not be made for each.
pub fn precision_for(bits: u64) -> u64 {
    if bits <= DOUBLE_BITS { DOUBLE_BITS } else { bits.next_multiple_of(64) }
}

/// A host that hears no warning. What exact arithmetic can't prove comes back approximate, and the
/// search says for itself what it has taken on trust.
pub struct Quiet<'a>(pub &'a dyn Host);

impl Host for Quiet<'_> {
    fn poll(&self) -> Result<()> {
        self.0.poll()
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        self.0.reserve(bytes)
    }
}

pub struct Search<'a> {
    pub evaluator: Evaluator<'a>,
    /// The precision of an answer, one at which places are recognised, and the last that is tried.
    pub base_bits: u64,
    pub fine_bits: u64,
    pub top_bits: u64,
    pub budget: u64,
    /// Whether something was taken for zero that is only known to be so to 1,000 digits.
    pub has_assumed: bool,
}

/// What became of a piece.
pub enum Division {
    /// In order. Each is smaller, or its function has fewer choices left.
    Parts(Vec<Piece>),
    /// A test changes sign closer to this end than any precision shows.
    CrossesAtEnd(Id, End),
    Unsettled,
}

impl<'a> Search<'a> {
    pub fn new(tape: Tape, digits: u32, host: &'a Quiet) -> Self {
        let base_bits = precision_for(bits(digits) as u64 + SPARE_BITS);
        let length = (2 * tape.length()).min(MAX_LENGTH_BITS);
        Self {
            evaluator: Evaluator::new(tape, host),
            base_bits,
            fine_bits: precision_for(2 * base_bits + length.saturating_sub(base_bits)),
            top_bits: precision_for(2 * base_bits + DOUBT_BITS + length),
            budget: (BUDGET * (f64::from(digits) / CHEAP_DIGITS).max(1.0).powi(2)) as u64,
            has_assumed: false,
        }
    }

    pub fn precisions(&self) -> impl Iterator<Item = u64> + use<> {
        let between = precision_for((self.fine_bits + self.top_bits) / 4).max(self.fine_bits);
        let mut all = vec![DOUBLE_BITS, self.base_bits, self.fine_bits, between, self.top_bits];
        all.dedup();
        all.into_iter()
    }

    /// Whether less than this share of the budget is spent.
    pub fn has_budget(&self, share: f64) -> bool {
        (self.evaluator.work() as f64) < share * self.budget as f64
    }

    /// The ends of a range and zero if it lies between them, and the pieces between those. The
    /// ends are in order, and exact or infinite.
    pub fn covering(&self, function: Id, ends: [&Real; 2]) -> Result<(Vec<Point>, Vec<Piece>)> {
        let [low, high] = ends.map(|end| match end.check_finite() {
            Ok(()) => Point::exact(end.clone()),
            Err(_) => {
                Point::infinite(if end.is_negative() { Sign::Negative } else { Sign::Positive })
            }
        });
        let is_finite = ends.iter().all(|end| end.check_finite().is_ok());
        let points = match ends[0].is_negative() && ends[1].is_positive() {
            true => vec![low, Point::exact(Real::ZERO), high],
            false if is_finite && ends[0].try_total_cmp(ends[1], &self.evaluator.cx)?.is_eq() => {
                vec![low]
            }
            false => vec![low, high],
        };
        let piece = |pair: &[Point]| Piece {
            from: pair[0].clone(),
            to: pair[1].clone(),
            function,
            depth: 0,
        };
        let pieces = points.windows(2).map(piece).collect();
        Ok((points, pieces))
    }

    /// Makes the next choice of a piecewise function, or cuts the piece so that it can be made.
    pub fn divide(&mut self, piece: &Piece, span: &Span) -> Result<Division> {
        let test = match self.evaluator.tape.next_choice(piece.function) {
            Some(Choice::Sign(test)) => test,
            Some(Choice::Floor { floor, operand }) => {
                let Some(cut) = self.cut(piece, span, None)? else {
                    return Ok(Division::Unsettled);
                };
                let Some(guess) = self.floor_near(&cut, operand)? else {
                    return Ok(Division::Unsettled);
                };
                let function = self.evaluator.tape.parting_floor(piece.function, floor, guess);
                return Ok(Division::Parts(vec![Piece { function, ..piece.clone() }]));
            }
            None => return Ok(Division::Unsettled),
        };
        let (zeros, signs) = match self.examine(test, piece, span)? {
            Finding::Signs(zeros, signs) => (zeros, signs),
            Finding::Cut(cut) => return Ok(Division::Parts(piece.halves(cut))),
            Finding::CrossesAtEnd(end) => return Ok(Division::CrossesAtEnd(test, end)),
            Finding::Unsettled => return Ok(Division::Unsettled),
        };
        let points: Vec<_> =
            [piece.from.clone()].into_iter().chain(zeros).chain([piece.to.clone()]).collect();
        let parts = points.windows(2).zip(signs).map(|(ends, sign)| Piece {
            from: ends[0].clone(),
            to: ends[1].clone(),
            function: self.evaluator.tape.assuming(piece.function, test, sign),
            depth: 0,
        });
        Ok(Division::Parts(parts.collect()))
    }

    /// A whole number within 1 of a smooth function's floor.
    fn floor_near(&self, point: &Point, function: Id) -> Result<Option<Integer>> {
        for bits in self.precisions() {
            let range = self.evaluator.range(function, &self.enclosure(point, bits)?, bits)?;
            if let Some(range) = range.filter(|range| range.width_size() < -2.0) {
                return Ok(range.floor_of_high());
            }
        }
        Ok(None)
    }

    /// The smooth form that a function has at a point, which may be undefined. `None` if that
    /// can't be settled.
    pub fn form_at(&mut self, point: &Point, mut function: Id) -> Result<Option<Id>> {
        while let Some(choice) = self.evaluator.tape.next_choice(function) {
            function = match choice {
                Choice::Sign(test) => {
                    let sign = match self.sign_at(point, test, 0)? {
                        Verdict::Proved(sign) => sign,
                        Verdict::SeemsZero => {
                            self.has_assumed = true;
                            Sign::Zero
                        }
                        Verdict::Unknown => match self.sign_beyond(point, test)? {
                            Some(sign) => sign,
                            None => return Ok(None),
                        },
                    };
                    if sign == Sign::Zero {
                        point.add_zero(test);
                    }
                    self.evaluator.tape.assuming(function, test, sign)
                }
                Choice::Floor { floor, operand } => {
                    let Some(guess) = self.floor_near(point, operand)? else { return Ok(None) };
                    self.evaluator.tape.parting_floor(function, floor, guess)
                }
            };
        }
        Ok(Some(function))
    }

    /// An end of a piece at which a smooth function has no series, if there is just one.
    pub fn rough_end(&self, function: Id, piece: &Piece, bits: u64) -> Result<Option<End>> {
        let is_rough = |point: &Point| -> Result<bool> {
            Ok(self.evaluator.series(function, &self.enclosure(point, bits)?, 0, bits)?.is_none())
        };
        Ok(match (is_rough(&piece.from)?, is_rough(&piece.to)?) {
            (true, false) => Some(End::Lower),
            (false, true) => Some(End::Upper),
            _ => None,
        })
    }

    /// Asks something of a function's expansion at one end of a piece, over the whole piece. The
    /// expansion has so many terms and at least so many bits. `None` if it can't tell.
    pub fn ask_near<T>(
        &mut self,
        function: Id,
        (piece, end): (&Piece, End),
        (length, bits): (usize, u64),
        ask: impl Fn(&Near, &Expansion, &Approach) -> Outcome<T>,
    ) -> Result<Option<T>> {
        let tape = &mut self.evaluator.tape;
        for id in tape.steps_of(function, |_| true) {
            if matches!(tape.node(id), Node::Curve(..)) && !tape.is_piecewise(id) {
                tape.derivative(id);
            }
        }
        let Some(span) = self.span(piece)? else { return Ok(None) };
        let bits = bits.max(self.base_bits).max(self.fine_bits - self.base_bits);
        let bits = precision_for(bits + span.bits - DOUBLE_BITS);
        for rigour in [Rigour::Fractions, Rigour::ExactReals, Rigour::Digits] {
            let (point, mut bits) = (piece.end(end), bits);
            if rigour == Rigour::Digits {
                bits += self.top_bits;
            }
            let exact = match rigour {
                Rigour::ExactReals => self.exact_place(point)?,
                _ => point.plainly_exact(),
            };
            let (from, to) = (self.enclosure(&piece.from, bits)?, self.enclosure(&piece.to, bits)?);
            let (place, other) = if end == End::Lower { (&from, &to) } else { (&to, &from) };
            let inward = if end == End::Lower { Sign::Positive } else { Sign::Negative };
            let (place, side, width) = match point.infinite_sign() {
                Some(sign) => (None, sign, other.abs().reciprocal(bits)),
                None => (Some((place.clone(), exact)), inward, to.sub(&from, bits)),
            };
            if !width.is_bounded() {
                break;
            }
            let approach = Approach { place, side, zeros: point.zeros() };
            let has_assumed = Cell::new(false);
            let near =
                Near { evaluator: &self.evaluator, width, length, bits, rigour, has_assumed };
            match near.expand(function, &approach).and_then(|it| ask(&near, &it, &approach)) {
                Ok(answer) => {
                    self.has_assumed |= near.has_assumed.get();
                    return Ok(Some(answer));
                }
                Err(Trouble::Stop(error)) => return Err(error),
                Err(Trouble::Wide) => break,
                Err(Trouble::Doubt) => {}
            }
        }
        Ok(None)
    }

    /// The limit of a smooth function at an end of a piece, to about so many bits.
    pub fn limit(
        &mut self,
        function: Id,
        piece: &Piece,
        end: End,
        bits: u64,
    ) -> Result<Option<Limit>> {
        if piece.end(end).infinite_sign().is_none()
            && let Some(terms) =
                self.evaluator.series(function, &self.enclosure(piece.end(end), bits)?, 0, bits)?
        {
            return Ok(terms.into_iter().next().map(Limit::Finite));
        }
        let mut piece = piece.clone();
        for length in [4, 6, 8, 12, 16, 24, 32] {
            let limit = self
                .ask_near(function, (&piece, end), (length, bits), |near, it, _| near.limit(it))?;
            if limit.is_some() {
                return Ok(limit);
            }
            piece.depth += 8;
            let Some(span) = self.span(&piece)? else { break };
            let Some(cut) = self.cut(&piece, &span, Some(end))? else { break };
            piece = piece.halves(cut).swap_remove(end as usize);
        }
        Ok(None)
    }

    /// The stretches that some pieces make up, in order, by their approximate ends.
    pub fn stretches(&self, mut ends: Vec<[Point; 2]>) -> Result<Vec<[Real; 2]>> {
        ends.sort_by(|a, b| {
            a[0].bounds().cmp_low(&b[0].bounds()).then(a[1].bounds().cmp_low(&b[1].bounds()))
        });
        ends.dedup_by(|next, last| {
            let meets = next[0].is(&last[1]);
            if meets {
                last[1] = next[1].clone();
            }
            meets
        });
        ends.iter().map(|[from, to]| Ok([self.approximate(from)?, self.approximate(to)?])).collect()
    }

    /// Bounds on a function at a point, to a few bits, and the precision that gave them.
    pub fn clear_value(
        &self,
        function: Id,
        x: &Interval,
        least: u64,
    ) -> Result<Option<(Interval, u64)>> {
        for bits in std::iter::once(least).chain(self.precisions().filter(|bits| *bits > least)) {
            let value = self
                .evaluator
                .series(function, x, 0, bits)?
                .and_then(|terms| terms.into_iter().next());
            match value {
                Some(value) if value.is_sharp(8) => return Ok(Some((value, bits))),
                Some(value) if value.max_size().abs() > OUT_OF_RANGE => {
                    break;
                }
                _ => {}
            }
        }
        Ok(None)
    }
}
