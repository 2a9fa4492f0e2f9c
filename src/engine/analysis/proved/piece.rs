//! A stretch between two points, with the form that a function has in it, and where to cut it.

use super::point::Point;
use super::search::{Search, precision_for};
use crate::engine::analysis::REACH;
use crate::engine::error::Result;
use crate::engine::intervals::{DOUBLE_BITS, Id, Interval, OUT_OF_RANGE};

/// Cuts miss the middle, where roots like to lie.
const OFF_CENTRE: f64 = 0.487_135_1;
/// The ends of a piece are known to so many bits of its width, and a cut is as short.
const END_BITS: f64 = 20.0;

/// It holds neither of its ends, and never has zero inside it.
#[derive(Clone)]
pub struct Piece {
    pub from: Point,
    pub to: Point,
    pub function: Id,
    /// The cuts since anything was last learnt of the function.
    pub depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Lower,
    Upper,
}

impl Piece {
    pub fn end(&self, end: End) -> &Point {
        if end == End::Lower { &self.from } else { &self.to }
    }

    pub fn infinite_end(&self) -> Option<End> {
        [End::Lower, End::Upper].into_iter().find(|&end| self.end(end).infinite_sign().is_some())
    }

    pub fn halves(&self, cut: Point) -> Vec<Self> {
        let half = Self { depth: self.depth + 1, ..self.clone() };
        vec![Self { to: cut.clone(), ..half.clone() }, Self { from: cut, ..half }]
    }
}

/// A piece as intervals.
pub struct Span {
    /// It holds the piece.
    pub outer: Interval,
    /// The piece holds it.
    pub inner: Interval,
    /// The precision that tells its ends well apart.
    pub bits: u64,
}

/// A point near the middle. A stretch that spans many powers of two is cut by its exponents.
pub fn middle(x: &Interval, bits: u64) -> Interval {
    let (near, far) = (x.min_size(), x.max_size());
    let size = match near.is_finite() {
        true => (far - near > 4.0).then_some((near + far) / 2.0),
        false if far > 4.0 => Some(1.0),
        false => (far < -16.0).then_some((1.5 * far).max(-OUT_OF_RANGE)),
    };
    match size {
        Some(size) => sized(size, x),
        None => shortened(&x.part_way(OFF_CENTRE, bits), x.width_size()),
    }
}

/// A point of about this size, on the same side of zero as x.
fn sized(size: f64, x: &Interval) -> Interval {
    let factor = if x.low().is_negative() { -OFF_CENTRE } else { OFF_CENTRE };
    let x = Interval::power_of_two(size as i64).mul(&Interval::point(factor), DOUBLE_BITS);
    shortened(&x, size)
}

/// A point near x, with no more bits than a stretch of this size needs.
fn shortened(x: &Interval, width: f64) -> Interval {
    x.rounded(((x.max_size() - width).max(0.0) + END_BITS) as u64).low()
}

impl Search<'_> {
    /// `None` if the ends are too close for any precision that is tried.
    pub fn span(&self, piece: &Piece) -> Result<Option<Span>> {
        let mut bits = DOUBLE_BITS;
        while bits <= 2 * self.top_bits {
            let (from, to) = (self.enclosure(&piece.from, bits)?, self.enclosure(&piece.to, bits)?);
            let (outer, inner) = (from.hull(&to), from.high().hull(&to.low()));
            let blur = from.width_size().max(to.width_size()).max(outer.max_size() - bits as f64);
            // A cut that is rounded could land on the singular place that it was made beside.
            let is_whole = |point: &Point, x: &Interval| !point.is_cut() || x.is_point();
            let is_clear = !outer.is_bounded() || inner.width_size() > blur + END_BITS;
            if from.is_below(&to)
                && is_clear
                && is_whole(&piece.from, &from)
                && is_whole(&piece.to, &to)
            {
                return Ok(Some(Span { outer, inner, bits }));
            }
            bits = precision_for(2 * bits);
        }
        Ok(None)
    }

    /// Where to cut a piece. Toward an end at which the function is rough, the cuts close in ever
    /// faster. `None` if the piece is as narrow or as far out as searches go.
    pub fn cut(&self, piece: &Piece, span: &Span, toward: Option<End>) -> Result<Option<Point>> {
        let (x, mut stride) = (&span.inner, (1 + (piece.depth / 3).pow(2)) as f64);
        let (near, far) = (x.min_size(), x.max_size());
        if !x.is_bounded() {
            let reach = Interval::point(10.0).pow(REACH as u32, DOUBLE_BITS).high();
            let next = sized(near.max(0.0) + stride + 1.0, x);
            let reach = if next.is_negative() { reach.neg() } else { reach };
            let cut = if next.abs().is_below(&reach.abs()) { next } else { reach };
            return Ok(x
                .abs()
                .low()
                .mul(&Interval::point(1.01), DOUBLE_BITS)
                .is_below(&cut.abs())
                .then(|| Point::cut(cut)));
        }
        let is_wide = far - if near.is_finite() { near } else { 0.0 } > 4.0;
        let cut = match toward.filter(|_| !is_wide) {
            None => middle(x, span.bits),
            Some(end) => {
                let place = self.enclosure(piece.end(end), span.bits)?;
                if place.is_zero() && far < -64.0 {
                    stride = stride.max(-far / 2.0);
                }
                let size = x.width_size() - stride;
                let bits =
                    precision_for((place.max_size() - size + 2.0 * END_BITS).max(0.0) as u64);
                if size < -OUT_OF_RANGE / 2.0 || bits > self.top_bits / 2 {
                    return Ok(None);
                }
                let way = sized(size, &Interval::point(if end == End::Lower { 1.0 } else { -1.0 }));
                shortened(&self.enclosure(piece.end(end), bits)?.add(&way, bits), size)
            }
        };
        let is_inside = x.low().is_below(&cut) && cut.is_below(&x.high());
        let is_sound = toward.is_some() || (is_inside && span.bits <= self.top_bits);
        Ok(is_sound.then(|| Point::cut(cut)))
    }
}
