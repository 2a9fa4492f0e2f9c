//! A place on the line that can be bounded to any precision, and the signs of functions there.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use malachite::base::num::logic::traits::SignificantBits;

use super::piece::middle;
use super::search::{Search, precision_for};
use crate::engine::error::Result;
use crate::engine::intervals::{DOUBLE_BITS, Id, Interval, Sign};
use crate::engine::number::{Real, elementary};

/// Of the bits that an enclosure is asked for, so many may be wrong.
const SLACK_BITS: u64 = 10;
/// A fraction is worth trying as a place if it is so many bits shorter than chance would have it.
const COINCIDENCE_BITS: u64 = 48;
/// So many terms are looked at, to see that a function does more than level off at zero.
const FURTHER_TERMS: usize = 12;

enum Kind {
    Infinite(Sign),
    Exact(Real),
    /// A short binary fraction, at which a piece was cut for no reason of its own.
    Cut,
    /// The one place in its first enclosure at which a term of a function's series changes sign.
    Zero {
        function: Id,
        order: usize,
        is_rising: bool,
    },
}

struct Facts {
    kind: Kind,
    /// The narrowest so far.
    enclosure: RefCell<Interval>,
    exact: OnceCell<Option<Real>>,
    /// Smooth functions that are zero there.
    zeros: RefCell<Vec<Id>>,
}

#[derive(Clone)]
pub struct Point(Rc<Facts>);

impl Point {
    fn new(kind: Kind, enclosure: Interval) -> Self {
        let (exact, zeros) = Default::default();
        Self(Rc::new(Facts { kind, enclosure: RefCell::new(enclosure), exact, zeros }))
    }

    pub fn infinite(sign: Sign) -> Self {
        Self::new(Kind::Infinite(sign), Interval::point(sign.to_i64() as f64 * f64::INFINITY))
    }

    pub fn exact(x: Real) -> Self {
        Self::new(Kind::Exact(x), Interval::EVERYTHING)
    }

    pub fn cut(x: Interval) -> Self {
        Self::new(Kind::Cut, x)
    }

    pub fn zero(function: Id, order: usize, is_rising: bool, bracket: Interval) -> Self {
        Self::new(Kind::Zero { function, order, is_rising }, bracket)
    }

    pub fn infinite_sign(&self) -> Option<Sign> {
        if let Kind::Infinite(sign) = self.0.kind { Some(sign) } else { None }
    }

    pub fn is_cut(&self) -> bool {
        matches!(self.0.kind, Kind::Cut)
    }

    /// Whether the two were made as one. Pieces that meet share their point.
    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub fn zeros(&self) -> Vec<Id> {
        self.0.zeros.borrow().clone()
    }

    pub fn add_zero(&self, function: Id) {
        let mut zeros = self.0.zeros.borrow_mut();
        if !zeros.contains(&function) {
            zeros.push(function);
        }
    }

    /// The narrowest enclosure so far.
    pub fn bounds(&self) -> Interval {
        self.0.enclosure.borrow().clone()
    }

    /// Its exact value, if that takes no search.
    pub fn plainly_exact(&self) -> Option<Real> {
        match &self.0.kind {
            Kind::Exact(x) => Some(x.clone()),
            Kind::Cut => self.bounds().to_rational().map(Real::from_rational),
            _ => self.0.exact.get().cloned().flatten(),
        }
    }
}

/// The sign of a function at a point.
#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Proved(Sign),
    /// It is zero to over 1,000 digits, and does not stay so.
    SeemsZero,
    Unknown,
}

impl Search<'_> {
    /// Bounds that share nearly so many bits, unless the precision gives out first.
    pub fn enclosure(&self, point: &Point, bits: u64) -> Result<Interval> {
        let mut known = point.bounds();
        if !known.is_sharp(bits - SLACK_BITS) {
            known = match &point.0.kind {
                Kind::Exact(x) => Interval::around(x, bits, &self.evaluator.cx)?,
                &Kind::Zero { function, order, is_rising } => {
                    self.narrowed(function, order, is_rising, known, bits)?
                }
                _ => known,
            };
            point.0.enclosure.replace(known.clone());
        }
        Ok(known.rounded(bits))
    }

    /// Narrows a bracket by halving and by Newton's method on intervals.
    fn narrowed(
        &self,
        function: Id,
        order: usize,
        is_rising: bool,
        mut x: Interval,
        goal: u64,
    ) -> Result<Interval> {
        // Bits that the function's own rounding costs.
        let mut lost = 0;
        while !x.is_sharp(goal - SLACK_BITS) && lost <= self.top_bits {
            let known = (x.min_size() - x.width_size()).max(0.0) as u64;
            let bits = precision_for((2 * known + SLACK_BITS).min(goal) + lost);
            let cut = middle(&x, bits);
            let at_cut = self.evaluator.series(function, &cut, order, bits)?;
            let value = at_cut.map_or(Interval::EVERYTHING, |mut terms| terms.swap_remove(order));
            let mut next = match value.sign() {
                Some(Sign::Zero) => return Ok(cut),
                Some(sign) if (sign == Sign::Negative) == is_rising => cut.hull(&x.high()),
                Some(_) => x.low().hull(&cut),
                None => x.clone(),
            };
            if let Some(terms) = self.evaluator.series(function, &x, order + 1, bits)? {
                let slope = terms[order + 1].times(order + 1, bits);
                let step = (!slope.has_zero()).then(|| cut.sub(&value.div(&slope, bits), bits));
                next = step.and_then(|step| next.intersection(&step)).unwrap_or(next);
            }
            let is_at_an_end = !x.low().is_below(&cut) || !cut.is_below(&x.high());
            if (value.has_zero() || is_at_an_end) && next.width_size() >= x.width_size() - 1.0 {
                lost = 2 * lost + 64;
            }
            x = next;
        }
        Ok(x)
    }

    /// The point as an exact real, if it is a fraction or a simple function of one.
    pub fn exact_place(&mut self, point: &Point) -> Result<Option<Real>> {
        let (&Kind::Zero { function, order, .. }, None) = (&point.0.kind, point.0.exact.get())
        else {
            return Ok(point.plainly_exact());
        };
        let (bits, cx) = (self.fine_bits, &self.evaluator.cx.clone());
        let (x, function) = (self.enclosure(point, bits)?, self.derivative(function, order));
        let pi = elementary::pi(cx)?;
        let sign = if x.is_negative() { -1 } else { 1 };
        let is_moderate = x.max_size() < 8.0;
        type Rebuild<'a> = &'a dyn Fn(&Real) -> Result<Real>;
        let forms: [(Interval, Rebuild); 5] = [
            (x.clone(), &|q| Ok(q.clone())),
            (x.div(&Interval::around(&pi, bits, cx)?, bits), &|q| q.mul(&pi, cx)),
            (x.pow(2, bits), &|q| (cx.real(q).sqrt() * sign).get()),
            (if is_moderate { x.exp(bits) } else { Interval::EVERYTHING }, &|q| {
                cx.real(q).ln().get()
            }),
            (x.abs().ln(bits), &|q| (cx.real(q).exp() * sign).get()),
        ];
        let mut found = None;
        for (image, undo) in forms {
            self.evaluator.spend_on_functions(2, bits);
            if let Some(fraction) = image.simplest_fraction()
                && fraction.significant_bits() + COINCIDENCE_BITS < bits
                && let Ok(candidate) = undo(&Real::from_rational(fraction))
                && Interval::around(&candidate, bits, cx)?.overlaps(&x)
                && self.evaluator.exact(function, &candidate)?.is_some_and(|y| y.is_zero())
            {
                found = Some(candidate);
                break;
            }
        }
        Ok(point.0.exact.get_or_init(|| found).clone())
    }

    fn derivative(&mut self, function: Id, order: usize) -> Id {
        (0..order).fold(function, |function, _| self.evaluator.tape.derivative(function))
    }

    /// The sign of a term of a smooth function's series. A sign other than zero holds throughout
    /// the point's enclosure.
    pub fn sign_at(&mut self, point: &Point, function: Id, order: usize) -> Result<Verdict> {
        let (zeros, mut is_tried) = (point.zeros(), false);
        for bits in self.precisions() {
            let x = [self.enclosure(point, bits)?, Interval::ONE];
            let known = if order == 0 { &zeros[..] } else { &[] };
            let bounds = self.evaluator.over(function, &x, order, bits, known)?;
            if let Some(sign) = bounds.and_then(|bounds| bounds.terms.get(order)?.sign()) {
                return Ok(Verdict::Proved(sign));
            }
            if !is_tried && (bits > DOUBLE_BITS || point.plainly_exact().is_some()) {
                is_tried = true;
                if let Some(x) = self.exact_place(point)? {
                    let function = self.derivative(function, order);
                    if self.evaluator.exact(function, &x)?.is_some_and(|y| y.is_zero()) {
                        return Ok(Verdict::Proved(Sign::Zero));
                    }
                }
            }
        }
        let (bits, x) = (self.top_bits, self.enclosure(point, self.top_bits)?);
        let terms = self.evaluator.series(function, &x, order + FURTHER_TERMS, bits)?;
        let seems_zero = terms.is_some_and(|terms| {
            let floor = terms[order].max_size() + bits as f64 / 2.0;
            terms[order + 1..].iter().any(|term| term.min_size() > floor)
        });
        Ok(if seems_zero { Verdict::SeemsZero } else { Verdict::Unknown })
    }

    /// An approximate number, or an infinite double.
    pub fn approximate(&self, point: &Point) -> Result<Real> {
        match point.infinite_sign() {
            Some(sign) => Ok(Real::double(sign.to_i64() as f64 * f64::INFINITY)),
            None => self.enclosure(point, self.base_bits)?.to_real(self.base_bits),
        }
    }
}
