//! Every zero of a smooth function in a piece, and its sign between them.

use super::piece::{End, Piece, Span, middle};
use super::point::{Point, Verdict};
use super::search::Search;
use crate::engine::error::Result;
use crate::engine::intervals::{DOUBLE_BITS, Id, Interval, OUT_OF_RANGE, Series, Sign};
use crate::engine::number::Real;

/// From each depth on, so many derivatives are looked at if the first two don't settle a piece.
const ORDERS: [(usize, usize); 3] = [(48, 40), (12, 12), (3, 6)];
/// Where signs can't be told at any precision, a piece is given up after so many cuts.
const MAX_BLIND_DEPTH: usize = 6;
/// A term that holds zero and is smaller than this has cancelled, and is not merely unknown.
const LOST_SIZE: f64 = -2000.0;
/// From this size on, a piece may be settled by what the function does on to infinity.
const FAR_SIZE: f64 = 4.0;

pub enum Finding {
    /// The zeros inside the piece, and the sign before each and after the last.
    Signs(Vec<Point>, Vec<Sign>),
    /// The piece must be cut here.
    Cut(Point),
    /// The function changes sign closer to this end than any precision shows.
    CrossesAtEnd(End),
    Unsettled,
}

fn throughout(sign: Sign) -> Finding {
    Finding::Signs(Vec::new(), vec![sign])
}

impl Search<'_> {
    pub fn examine(&mut self, function: Id, piece: &Piece, span: &Span) -> Result<Finding> {
        let range = self.evaluator.range(function, &span.outer, span.bits)?;
        if let Some(sign) = range.and_then(|range| range.sign()) {
            return Ok(throughout(sign));
        }
        if let Some(end) = piece.infinite_end() {
            return self.examine_end(function, piece, span, end);
        }
        let centre = middle(&span.inner, span.bits);
        let Some((_, bits)) = self.clear_value(function, &centre, span.bits)? else {
            return self.examine_blind(function, piece, span, &centre);
        };
        let deeper =
            ORDERS.iter().find(|(depth, _)| piece.depth >= *depth).map(|(_, order)| *order);
        for order in std::iter::once(2).chain(deeper) {
            let Some(terms) = self.close_series(function, &span.outer, &centre, order, bits)?
            else {
                match self.rough_end(function, piece, bits)? {
                    Some(end) => return self.examine_end(function, piece, span, end),
                    None => break,
                }
            };
            if let Some(top) = terms.iter().position(|term| !term.has_zero()) {
                match self.descend(function, piece, top, terms[top].sign().unwrap_or(Sign::Zero))? {
                    Some(finding) => return Ok(finding),
                    None => break,
                }
            }
        }
        Ok(self.cut(piece, span, None)?.map_or(Finding::Unsettled, Finding::Cut))
    }

    /// The series over x, with each term narrowed by its value at the centre and its slope.
    fn close_series(
        &self,
        function: Id,
        x: &Interval,
        centre: &Interval,
        order: usize,
        bits: u64,
    ) -> Result<Option<Series>> {
        let Some(mut terms) = self.evaluator.series(function, x, order, bits)? else {
            return Ok(None);
        };
        if terms.iter().take(2).all(Interval::has_zero)
            && let Some(at_centre) = self.evaluator.series(function, centre, order, bits)?
        {
            let way = x.sub(centre, bits);
            for k in (0..order).rev() {
                let reach =
                    at_centre[k].add(&terms[k + 1].times(k + 1, bits).mul(&way, bits), bits);
                terms[k] = terms[k].intersection(&reach).unwrap_or(reach);
            }
        }
        Ok(Some(terms))
    }

    /// A piece that is endless, or has a singular place at this end.
    fn examine_end(
        &mut self,
        function: Id,
        piece: &Piece,
        span: &Span,
        end: End,
    ) -> Result<Finding> {
        let terms = ((4 + piece.depth).min(24), 0);
        // Where intervals show the sign at the end itself, as beside most poles, cuts will do.
        let at_end = self.evaluator.range(
            function,
            &self.enclosure(piece.end(end), span.bits)?,
            span.bits,
        )?;
        let is_clear = span.outer.is_bounded()
            && piece.depth < ORDERS[1].0
            && at_end.is_some_and(|it| !it.has_zero());
        if !is_clear
            && let Some(sign) =
                self.ask_near(function, (piece, end), terms, |near, it, _| near.sign(it))?
        {
            return Ok(throughout(sign));
        }
        if !is_clear
            && span.outer.is_bounded()
            && let Some(finding) = self.examine_monotone(function, piece, end, terms)?
        {
            return Ok(finding);
        }
        if let Some(cut) = self.cut(piece, span, Some(end))? {
            return Ok(Finding::Cut(cut));
        }
        let inner =
            self.ask_near(function, (piece, end), terms, |near, it, _| near.final_sign(it))?;
        let other = if end == End::Lower { &piece.to } else { &piece.from };
        let outer = self.sign_at(other, function, 0)?;
        let crosses = inner.is_some_and(|inner| outer == Verdict::Proved(inner.opposite()));
        let is_beside_a_place = span.outer.is_sharp(self.base_bits);
        Ok(if crosses && is_beside_a_place {
            Finding::CrossesAtEnd(end)
        } else {
            Finding::Unsettled
        })
    }

    /// A piece on which the function only rises or only falls from a singular end. Beside a hole,
    /// where much cancels, intervals alone would need a host of cuts to show that.
    fn examine_monotone(
        &mut self,
        function: Id,
        piece: &Piece,
        end: End,
        terms: (usize, u64),
    ) -> Result<Option<Finding>> {
        let (slope, at) = (self.evaluator.tape.derivative(function), (piece, end));
        let Some(rise) = self.ask_near(slope, at, terms, |near, it, _| near.sign(it))? else {
            return Ok(None);
        };
        let Some(inner) = self.ask_near(function, at, terms, |near, it, _| near.final_sign(it))?
        else {
            return Ok(None);
        };
        let (mut rest, far) =
            (piece.clone(), if end == End::Lower { End::Upper } else { End::Lower });
        match self.sign_at(piece.end(far), function, 0)? {
            Verdict::Proved(outer) if inner != Sign::Zero && outer == inner.opposite() => {}
            Verdict::Proved(_) if inner != Sign::Zero => return Ok(Some(throughout(inner))),
            _ => return Ok(None),
        }
        while let Some(span) = self.span(&rest)?
            && let Some(cut) = self.cut(&rest, &span, Some(end))?
        {
            match self.sign_at(&cut, function, 0)? {
                Verdict::Proved(sign) if sign == inner => {
                    let bracket =
                        if end == End::Lower { [&cut, &rest.to] } else { [&rest.from, &cut] };
                    let zero = self.crossing(function, 0, rise == Sign::Positive, bracket);
                    zero.add_zero(function);
                    return Ok(Some(Finding::Signs(vec![zero], vec![rise.opposite(), rise])));
                }
                Verdict::Proved(sign) if sign == inner.opposite() => {
                    rest = rest.halves(cut).swap_remove(end as usize)
                }
                _ => return Ok(None),
            }
        }
        Ok(rest
            .end(end)
            .bounds()
            .hull(&rest.end(far).bounds())
            .is_sharp(self.base_bits)
            .then_some(Finding::CrossesAtEnd(end)))
    }

    /// A piece at whose centre the function can't be told from zero, or is out of range.
    fn examine_blind(
        &mut self,
        function: Id,
        piece: &Piece,
        span: &Span,
        centre: &Interval,
    ) -> Result<Finding> {
        let nearer = if centre.is_positive() { &piece.from } else { &piece.to };
        if let Some(sign) = self.sign_beyond(nearer, function)? {
            return Ok(throughout(sign));
        }
        let bits = self.top_bits;
        let is_lost = |term: &Interval| {
            term.is_zero()
                || (term.has_zero() && (-OUT_OF_RANGE..LOST_SIZE).contains(&term.max_size()))
        };
        let terms = self.evaluator.series(function, centre, ORDERS[1].1, bits)?;
        if terms.is_some_and(|terms| terms.iter().all(is_lost))
            && !self.differs_from_zero(function, piece, centre)?
        {
            self.has_assumed = true;
            return Ok(throughout(Sign::Zero));
        }
        let may_cut =
            piece.depth < MAX_BLIND_DEPTH || span.outer.max_size() - span.outer.min_size() > 1.0;
        let cut = self
            .cut(piece, span, None)?
            .filter(|_| may_cut && span.outer.max_size() > -(bits as f64));
        Ok(cut.map_or(Finding::Unsettled, Finding::Cut))
    }

    /// The sign that a smooth function keeps from a point far out, on to infinity. There it may have
    /// levelled off beyond all digits.
    pub fn sign_beyond(&mut self, point: &Point, function: Id) -> Result<Option<Sign>> {
        let x = self.enclosure(point, DOUBLE_BITS)?;
        let Some(side) = x.sign().filter(|_| x.min_size() > FAR_SIZE) else { return Ok(None) };
        let (near, far) = (point.clone(), Point::infinite(side));
        let (from, to, end) =
            if x.is_positive() { (near, far, End::Upper) } else { (far, near, End::Lower) };
        let piece = Piece { from, to, function, depth: 0 };
        self.ask_near(function, (&piece, end), (8, 0), |near, it, _| near.sign(it))
    }

    /// Whether a smooth function that seems to be zero is seen not to be, at an end of the piece or
    /// nearer the origin.
    fn differs_from_zero(&self, function: Id, piece: &Piece, centre: &Interval) -> Result<bool> {
        let (bits, side) = (self.top_bits, if centre.is_negative() { -1.0 } else { 1.0 });
        let ends = [self.enclosure(&piece.from, bits)?, self.enclosure(&piece.to, bits)?];
        let is_far = centre.min_size() > FAR_SIZE;
        for x in ends.into_iter().chain(is_far.then(|| Interval::point(7.3 * side))) {
            let terms = self.evaluator.series(function, &x, 1, bits)?;
            if terms.is_some_and(|terms| terms.iter().any(|term| !term.has_zero())) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Rolle's theorem, read backward: between two zeros of its slope, a function has at most one.
    /// The term `top` has this sign throughout. `None` if some sign on the way down is unknown.
    fn descend(
        &mut self,
        function: Id,
        piece: &Piece,
        top: usize,
        sign: Sign,
    ) -> Result<Option<Finding>> {
        let (mut zeros, mut signs) = (Vec::new(), vec![sign]);
        for order in (0..top).rev() {
            let posts = [piece.from.clone()].into_iter().chain(zeros).chain([piece.to.clone()]);
            let mut known = Vec::new();
            for post in posts {
                known.push(match self.sign_at(&post, function, order)? {
                    Verdict::Proved(sign) => (post, sign, true),
                    Verdict::SeemsZero => (post, Sign::Zero, false),
                    Verdict::Unknown => return Ok(None),
                });
            }
            (zeros, signs) = (Vec::new(), Vec::new());
            for (index, pair) in known.windows(2).enumerate() {
                let [(from, first, _), (to, last, _)] = pair else { continue };
                let start = if *first == Sign::Zero { *last } else { *first };
                if start == Sign::Zero {
                    return Ok(None);
                }
                if index == 0 || *first == Sign::Zero {
                    zeros.extend((index > 0).then(|| from.clone()));
                    signs.push(start);
                }
                if first.times(*last) == Sign::Negative {
                    zeros.push(self.crossing(function, order, *last == Sign::Positive, [from, to]));
                    signs.push(*last);
                }
            }
            if order == 0 {
                for (index, (post, sign, is_proved)) in known.iter().enumerate() {
                    let beside = |index: usize| known.get(index).map_or(Sign::Zero, |post| post.1);
                    let crosses =
                        beside(index.wrapping_sub(1)).times(beside(index + 1)) == Sign::Negative;
                    self.has_assumed |= !is_proved && !crosses;
                    if *sign == Sign::Zero {
                        post.add_zero(function);
                    }
                }
                zeros.iter().for_each(|zero| zero.add_zero(function));
            }
        }
        Ok(Some(Finding::Signs(zeros, signs)))
    }

    /// The one place between two at which a term changes sign.
    fn crossing(
        &self,
        function: Id,
        order: usize,
        is_rising: bool,
        [from, to]: [&Point; 2],
    ) -> Point {
        match self.evaluator.tape.zero_of_line(function) {
            Some(zero) => Point::exact(Real::from_rational(zero)),
            None => Point::zero(
                function,
                order,
                is_rising,
                from.bounds().high().hull(&to.bounds().low()),
            ),
        }
    }
}
