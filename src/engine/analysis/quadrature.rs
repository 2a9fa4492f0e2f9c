//! The tanh-sinh rule on one piece of a range. Its nodes crowd toward the ends so fast that a
//! singularity there costs next to nothing, and each halving of its step doubles the digits.

use std::cell::RefCell;
use std::collections::hash_map::{Entry, HashMap};

use super::place::Place;
use super::scale::{RealFunction, bits, caught, digits_for, size_of_sum};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::with_digits;
use crate::engine::number::{Number, Real, elementary};

const GUARD_DIGITS: u32 = 6;
/// A piece aims so many digits past the whole's goal, since the pieces' errors add up.
const MARGIN_DIGITS: u32 = 4;
const FIRST_STEP: f64 = 0.5;
/// Halvings before agreement is believed, and before slow progress is taken for a corner.
const MIN_HALVINGS: u32 = 3;
/// So that a narrow peak is not missed, the nodes are at least as close as so many halvings put
/// them over the whole range; and closer still while the function has been zero at all of them.
const SEARCH_HALVINGS: u32 = 5;
const EMPTY_HALVINGS: u32 = 10;
/// Terms that still grow so many bits from an end will not stop growing.
const DIVERGENT_BITS: f64 = 2000.0;
/// The nodes come no closer to an end than this, or than twelve times the precision.
const CLOSEST_BITS: f64 = 16_000.0;

pub struct Piece {
    pub from: Place,
    pub to: Place,
    pub width: Real,
    pub value: Number,
    /// The size of the integral of the absolute value.
    pub mass: f64,
    /// The size of the error; infinite if the function fails in the middle.
    pub error: f64,
}

/// A node's distance from the nearer end, as a share of the width, and its weight.
#[derive(Clone)]
struct Node {
    share: Real,
    weight: Real,
}

/// Nodes are computed to a multiple of so many digits, and kept up to the second count.
const NODE_DIGITS: u32 = 32;
const MAX_KEPT_DIGITS: u32 = 256;

thread_local! {
    /// By their digits and parameter. Without them, an inner integral would mostly compute nodes.
    static KEPT: RefCell<HashMap<(u32, u64), Node>> = RefCell::default();
}

pub struct Rule<'a> {
    f: RealFunction<'a>,
    digits: u32,
    cx: Context<'static>,
    /// The size of the first piece, which is the whole range.
    whole: Option<f64>,
    /// Those too long to keep for good. Every piece uses the same ones.
    nodes: HashMap<(u32, u64), Node>,
}

/// Sums over the nodes so far, yet to be multiplied by the step.
#[derive(Clone)]
struct Sums {
    plain: Number,
    /// Each term times its place, from -1 to 1. The plain sum is blind to the function's odd
    /// part, so that alone it would take opposite poles for a smooth zero.
    moment: Number,
    mass: f64,
}

impl<'a> Rule<'a> {
    pub fn new(f: RealFunction<'a>, digits: u32) -> Self {
        Self {
            f,
            digits,
            cx: with_digits(digits + GUARD_DIGITS + MARGIN_DIGITS),
            whole: None,
            nodes: HashMap::new(),
        }
    }

    /// `rest` is the mass of the other pieces, beside which this one may need few digits.
    pub fn apply(&mut self, from: &Place, to: &Place, rest: f64) -> Result<Piece> {
        let wide = &with_digits(3 * self.cx.settings.precision);
        let mut piece = Piece {
            width: to.value(wide)?.sub(&from.value(wide)?, wide)?,
            from: from.clone(),
            to: to.clone(),
            value: 0.into(),
            mass: f64::NEG_INFINITY,
            error: f64::NEG_INFINITY,
        };
        if !piece.width.is_zero() {
            self.refine(&mut piece, rest)?;
        }
        Ok(piece)
    }

    fn refine(&mut self, piece: &mut Piece, rest: f64) -> Result<()> {
        let (cx, goal) = (&self.cx.clone(), bits(self.digits + MARGIN_DIGITS));
        let mut sums = Sums { plain: 0.into(), moment: 0.into(), mass: f64::NEG_INFINITY };
        let middle = caught(self.add(&mut sums, piece, 0.0))?;
        let left = self.reach(&mut sums, piece, -1.0, rest)?;
        let right = self.reach(&mut sums, piece, 1.0, rest)?;
        if middle.is_err() {
            // A hole or a pole: cutting the piece will make an end of it.
            piece.error = f64::INFINITY;
            return Ok(());
        }
        let share = piece.width.log2() - *self.whole.get_or_insert(piece.width.log2());
        let (mut step, mut accuracy) = (FIRST_STEP, 0.0_f64);
        for halvings in 1.. {
            let before = sums.clone();
            step /= 2.0;
            let counts = (left / step) as i64..(right / step) as i64;
            for count in counts.filter(|count| count % 2 != 0) {
                self.add(&mut sums, piece, count as f64 * step)?;
            }
            let change = |now: &Number, before: &Number| {
                now.sub(&before.add(before, cx)?, cx).map(|gap| gap.size())
            };
            let change =
                change(&sums.plain, &before.plain)?.max(change(&sums.moment, &before.moment)?);
            (piece.mass, piece.error) = (sums.mass + step.log2(), change + step.log2());
            let is_done = piece.error <= piece.mass.max(rest) - goal;
            let is_slow = piece.mass - piece.error < (1.4 * accuracy).max(8.0);
            let search = match sums.mass {
                f64::NEG_INFINITY => EMPTY_HALVINGS,
                _ => SEARCH_HALVINGS,
            };
            let is_searched = f64::from(halvings) >= f64::from(search) + share;
            if halvings >= MIN_HALVINGS && ((is_done && is_searched) || is_slow) {
                break;
            }
            accuracy = piece.mass - piece.error;
        }
        piece.value = sums.plain.mul(&Real::double(step).into(), cx)?;
        Ok(())
    }

    /// Adds terms toward one end until they no longer count, and gives the last parameter.
    fn reach(&mut self, sums: &mut Sums, piece: &Piece, side: f64, rest: f64) -> Result<f64> {
        let goal = bits(self.digits + MARGIN_DIGITS);
        let (mut parameter, mut before) = (0.0, f64::INFINITY);
        loop {
            parameter += side * FIRST_STEP;
            let term = self.add(sums, piece, parameter)?;
            let closeness = -self.node(parameter)?.share.log2();
            if closeness > goal / 2.0 && term <= before && term <= sums.mass.max(rest) - goal {
                return Ok(parameter);
            }
            let trouble = if closeness > DIVERGENT_BITS && term >= before {
                "diverges"
            } else if closeness > CLOSEST_BITS.max(12.0 * goal) {
                "diverges, or converges too slowly to reach the precision,"
            } else {
                before = term;
                continue;
            };
            let end = if side < 0.0 { &piece.from } else { &piece.to };
            let end = end.value(&self.cx)?.spelled();
            return Err(Error::failed(format!("the integral {trouble} at {end}")));
        }
    }

    /// Adds the term at a parameter, which is negative toward the start, and gives its size.
    fn add(&mut self, sums: &mut Sums, piece: &Piece, parameter: f64) -> Result<f64> {
        let (Node { share, weight }, cx) = (self.node(parameter)?, &self.cx);
        let (end, offset) = match (parameter < 0.0, piece.width.mul(&share, cx)?) {
            (true, offset) => (&piece.from, offset),
            (false, offset) => (&piece.to, offset.neg()),
        };
        // The place must hold every digit of its distance from the end, and the function may
        // cancel as many again, as (1 - cos x) / x² does.
        let lost = (end.log2() - piece.width.log2()).max(0.0) - 2.0 * share.log2();
        let digits = cx.settings.precision + digits_for(lost)?;
        let fine = &with_digits(digits);
        let y = (self.f)(&end.value(fine)?.add(&offset, fine)?, digits)?;
        let term = y.mul(&weight.mul(&piece.width, cx)?.into(), cx)?;
        let place = Real::ONE.sub(&share.add(&share, cx)?, cx)?;
        let place = if parameter < 0.0 { place.neg() } else { place };
        sums.plain = sums.plain.add(&term, cx)?;
        sums.moment = sums.moment.add(&term.mul(&place.into(), cx)?, cx)?;
        sums.mass = size_of_sum(sums.mass, term.size());
        Ok(term.size())
    }

    fn node(&mut self, parameter: f64) -> Result<Node> {
        let (parameter, digits) = (parameter.abs(), self.cx.settings.precision);
        let key = (digits.next_multiple_of(NODE_DIGITS), parameter.to_bits());
        let find = |nodes: &mut HashMap<_, Node>| match nodes.entry(key) {
            Entry::Occupied(known) => Ok(known.get().clone()),
            Entry::Vacant(place) => {
                Ok(place.insert(Node::at(parameter, &with_digits(key.0))?).clone())
            }
        };
        if key.0 <= MAX_KEPT_DIGITS { KEPT.with_borrow_mut(find) } else { find(&mut self.nodes) }
    }
}

impl Node {
    /// The share is 1 / (1 + exp(3 sinh t)), and the weight is its derivative.
    fn at(parameter: f64, cx: &Context) -> Result<Self> {
        let exp = |x: Real| elementary::exp(&x.into(), cx).map(|y| y.parts()[0].clone());
        let (growth, factor) = (exp(Real::double(parameter))?, &Real::from_decimal(15, 1));
        let decay = Real::ONE.div(&growth, cx)?;
        let power = exp(growth.sub(&decay, cx)?.mul(factor, cx)?)?;
        let share = Real::ONE.div(&power.add(&Real::ONE, cx)?, cx)?;
        let speed = growth.add(&decay, cx)?.mul(factor, cx)?;
        let weight = speed.mul(&share, cx)?.mul(&Real::ONE.sub(&share, cx)?, cx)?;
        Ok(Self { share, weight })
    }
}
