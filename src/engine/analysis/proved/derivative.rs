//! The derivative at a place: that of the function's smooth form there, or else the limit of its
//! difference quotient from both sides.

use super::Compiled;
use super::piece::{End, Piece};
use super::point::{Point, Verdict};
use super::search::{Division, Quiet, Search};
use crate::engine::analysis::local::Limit;
use crate::engine::error::Result;
use crate::engine::host::Host;
use crate::engine::intervals::{Id, Interval, OUT_OF_RANGE, Sign};
use crate::engine::number::Real;

pub enum Slope {
    /// Approximate, and right to more digits than were asked for.
    Value { slope: Real, has_assumed: bool },
    /// There is a jump, a corner or an upright tangent.
    None,
    /// The function has no real value there or on one side, or the search gave up.
    Unsettled,
}

impl Compiled {
    /// The place is exact.
    pub fn slope(&self, x: &Real, digits: u32, host: &dyn Host) -> Result<Slope> {
        let (host, point) = (&Quiet(host), Point::exact(x.clone()));
        let mut search = Search::new(self.tape.clone(), digits, host);
        let form = search.form_at(&point, self.value)?;
        let Some(form) = form.filter(|form| !search.evaluator.tape.is_undefined(*form)) else {
            return Ok(Slope::Unsettled);
        };
        let bounds = match point.zeros().is_empty() {
            true => search.smooth_slope(&point, form)?,
            false => match search.two_sided_slope(&point, x, self.value, form)? {
                Some([Limit::Finite(left), Limit::Finite(right)]) if left.overlaps(&right) => {
                    Some(if left.has_zero() { Interval::ZERO } else { left })
                }
                Some(_) => return Ok(Slope::None),
                None => None,
            },
        };
        let Some(bounds) = bounds else { return Ok(Slope::Unsettled) };
        Ok(Slope::Value {
            slope: bounds.to_real(search.base_bits)?,
            has_assumed: search.has_assumed,
        })
    }
}

impl Search<'_> {
    fn smooth_slope(&mut self, point: &Point, form: Id) -> Result<Option<Interval>> {
        let slope = self.evaluator.tape.derivative(form);
        match self.sign_at(point, slope, 0)? {
            Verdict::Proved(Sign::Zero) => return Ok(Some(Interval::ZERO)),
            Verdict::Proved(_) => {}
            Verdict::SeemsZero => {
                self.has_assumed = true;
                return Ok(Some(Interval::ZERO));
            }
            Verdict::Unknown => return Ok(None),
        }
        for bits in self.precisions().skip(1) {
            let range = self.evaluator.range(slope, &self.enclosure(point, bits)?, bits)?;
            if let Some(range) =
                range.filter(|it| it.is_sharp(self.base_bits - 40) && it.max_size() < OUT_OF_RANGE)
            {
                return Ok(Some(range));
            }
        }
        Ok(None)
    }

    /// The limits of the difference quotient from the left and from the right, to 1,000 digits.
    fn two_sided_slope(
        &mut self,
        point: &Point,
        x: &Real,
        function: Id,
        form: Id,
    ) -> Result<Option<[Limit; 2]>> {
        let Some(y) = self.evaluator.exact(form, x)? else { return Ok(None) };
        let cx = self.evaluator.cx;
        let step = if x.is_zero() { Real::ONE } else { x.abs().mul(&Real::HALF, &cx)? };
        let mut limits = Vec::new();
        for (end, side) in [(End::Upper, Sign::Negative), (End::Lower, Sign::Positive)] {
            let other = Point::exact((cx.real(&step) * side.to_i64() + x).get()?);
            let [from, to] =
                if end == End::Upper { [other, point.clone()] } else { [point.clone(), other] };
            let Some(piece) = self.beside(Piece { from, to, function, depth: 0 }, end)? else {
                return Ok(None);
            };
            let tape = &mut self.evaluator.tape;
            let (variable, x, y) = (tape.variable(), tape.constant(x), tape.constant(&y));
            let (rise, run) = (tape.sub(piece.function, y), tape.sub(variable, x));
            let inverse = tape.reciprocal_with(run, side);
            let quotient = tape.mul(rise, inverse);
            limits.extend(self.limit(quotient, &piece, end, self.top_bits)?);
        }
        Ok(limits.try_into().ok())
    }

    /// A part of a piece, at one of its ends, on which the function is smooth.
    fn beside(&mut self, mut piece: Piece, end: End) -> Result<Option<Piece>> {
        while self.evaluator.tape.is_piecewise(piece.function) {
            let Some(span) = self.span(&piece)?.filter(|_| self.has_budget(0.5)) else {
                return Ok(None);
            };
            let Division::Parts(mut parts) = self.divide(&piece, &span)? else { return Ok(None) };
            piece = parts.swap_remove(if end == End::Lower { 0 } else { parts.len() - 1 });
        }
        Ok(Some(piece))
    }
}
