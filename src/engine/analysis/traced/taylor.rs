//! Bounds on a function and on its derivatives over a stretch, by the rules for Taylor series.

use std::cell::Cell;

use super::expression::{Expression, Node};
use crate::engine::analysis::scale::digits_for;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::with_digits;
use crate::engine::number::{Interval, Real};

/// Term k bounds the kth derivative over k factorial. Terms beyond the last are zero.
type Series = Vec<Interval>;

/// What a function does over a stretch.
pub enum Bounds {
    /// It has no real value anywhere there.
    Undefined,
    /// It may have a pole, a corner or an edge of its domain there.
    Rough(Interval),
    /// As many terms as were asked for.
    Smooth(Series),
}

impl Bounds {
    pub fn value(&self) -> Option<&Interval> {
        match self {
            Self::Undefined => None,
            Self::Rough(value) => Some(value),
            Self::Smooth(terms) => terms.first(),
        }
    }
}

/// A function, ready to be evaluated to so many bits.
pub struct Taylor {
    nodes: Vec<Node>,
    constants: Vec<Interval>,
    pub bits: u64,
    /// The products of terms computed so far, with a function counted as many.
    work: Cell<u64>,
}

/// The cost of an elementary function, in products.
const FUNCTION_WORK: u64 = 100;

impl Taylor {
    pub fn new(expression: &Expression, bits: u64, cx: &Context) -> Result<Self> {
        let settings = with_digits(digits_for(bits as f64)?).settings;
        let cx = &Context { settings, host: cx.host };
        let constant = |node: &Node| match node {
            Node::Constant(value) => Interval::around(value, bits, cx),
            Node::Pi => Ok(Interval::pi(bits)),
            _ => Ok(Interval::ZERO),
        };
        let nodes = expression.nodes().to_vec();
        let constants = nodes.iter().map(constant).collect::<Result<_>>()?;
        Ok(Self { nodes, constants, bits, work: Cell::new(0) })
    }

    pub fn work(&self) -> u64 {
        self.work.get()
    }

    fn spend(&self, work: u64) {
        self.work.set(self.work() + work);
    }

    pub fn over(&self, x: &Interval, order: usize) -> Bounds {
        self.steps(x, order).map_or(Bounds::Undefined, |(mut steps, is_rough)| {
            let mut terms = steps.pop().unwrap_or_default();
            terms.resize(order + 1, Interval::ZERO);
            if is_rough { Bounds::Rough(terms.swap_remove(0)) } else { Bounds::Smooth(terms) }
        })
    }

    /// As `over`, with each term narrowed by its value at the middle and the bound on its slope.
    pub fn closely_over(&self, x: &Interval, order: usize) -> Bounds {
        let (bits, middle) = (self.bits, x.middle(self.bits));
        let mut bounds = self.over(x, order);
        if let Bounds::Smooth(terms) = &mut bounds
            && let Bounds::Smooth(at_middle) = self.over(&middle, order)
        {
            let way = x.sub(&middle, bits);
            for k in (0..order).rev() {
                let slope = self.scaled(&terms[k + 1], k + 1);
                let reach = at_middle[k].add(&slope.mul(&way, bits), bits);
                terms[k] = terms[k].intersection(&reach).unwrap_or(reach);
            }
        }
        bounds
    }

    /// The size of the widest angle that a sine or cosine goes through.
    pub fn widest_angle(&self, x: &Interval) -> f64 {
        let steps = self.steps(x, 0).unwrap_or_default().0;
        let widths = self.nodes.iter().filter_map(|node| match node {
            Node::Sin(angle) | Node::Cos(angle) => Some(steps.get(*angle)?[0].width_size()),
            _ => None,
        });
        widths.fold(f64::NEG_INFINITY, f64::max)
    }

    /// The series of every step, and whether any is rough. From there on only values are kept.
    fn steps(&self, x: &Interval, mut order: usize) -> Option<(Vec<Series>, bool)> {
        let (bits, mut is_rough) = (self.bits, false);
        let mut steps: Vec<Series> = Vec::with_capacity(self.nodes.len());
        for (node, constant) in self.nodes.iter().zip(&self.constants) {
            if let Node::Div(_, guard)
            | Node::RealPower(guard, _)
            | Node::Sqrt(guard)
            | Node::Abs(guard)
            | Node::Ln(guard) = *node
                && steps[guard][0].has_zero()
            {
                (is_rough, order) = (true, 0);
            }
            self.spend(1);
            let series = match *node {
                Node::Variable => [x.clone(), Interval::ONE].into_iter().take(order + 1).collect(),
                Node::Constant(_) | Node::Pi => vec![constant.clone()],
                Node::Add(a, b) => self.termwise(&steps[a], &steps[b], Interval::add),
                Node::Sub(a, b) => self.termwise(&steps[a], &steps[b], Interval::sub),
                Node::Mul(a, b) => self.product(&steps[a], &steps[b], order),
                Node::Div(_, b) | Node::Ln(b) if steps[b][0].is_zero() => return None,
                Node::Div(a, b) => self.quotient(&steps[a], &steps[b], order),
                Node::Power(a, exponent) => self.power(&steps[a], exponent, order),
                Node::RealPower(a, b) => {
                    let exponent = &steps[b][0];
                    self.spend(2 * FUNCTION_WORK);
                    let value =
                        steps[a][0].non_negative_part()?.ln(bits).mul(exponent, bits).exp(bits);
                    self.real_power(value, &steps[a], exponent, order)
                }
                Node::Sqrt(a) => {
                    let value = steps[a][0].non_negative_part()?.sqrt(bits);
                    self.real_power(value, &steps[a], &Interval::point(0.5), order)
                }
                Node::Abs(a) if steps[a][0].has_zero() => vec![steps[a][0].abs()],
                Node::Abs(a) if steps[a][0].is_positive() => steps[a].clone(),
                Node::Abs(a) => steps[a].iter().map(Interval::neg).collect(),
                Node::Exp(a) => self.exp(&steps[a], order),
                Node::Ln(a) => {
                    let value = steps[a][0].non_negative_part()?.ln(bits);
                    self.with_slope(value, &steps[a], &steps[a], order)
                }
                Node::Sin(a) => self.sin_cos(&steps[a], order).0,
                Node::Cos(a) => self.sin_cos(&steps[a], order).1,
                Node::Atan(a) => {
                    let square = self.power(&steps[a], 2, order);
                    let divisor = self.termwise(&square, &[Interval::ONE], Interval::add);
                    self.with_slope(steps[a][0].atan(bits), &steps[a], &divisor, order)
                }
            };
            steps.push(series);
        }
        Some((steps, is_rough))
    }

    fn scaled(&self, term: &Interval, by: usize) -> Interval {
        term.mul(&Interval::point(by as f64), self.bits)
    }

    fn divided(&self, term: &Interval, by: usize) -> Interval {
        term.div(&Interval::point(by as f64), self.bits)
    }

    fn termwise(
        &self,
        a: &[Interval],
        b: &[Interval],
        combine: fn(&Interval, &Interval, u64) -> Interval,
    ) -> Series {
        let zero = Interval::ZERO;
        let term = |k| combine(a.get(k).unwrap_or(&zero), b.get(k).unwrap_or(&zero), self.bits);
        (0..a.len().max(b.len())).map(term).collect()
    }

    /// Term k of a product.
    fn convolved(&self, a: &[Interval], b: &[Interval], k: usize) -> Interval {
        let pairs = a.iter().take(k + 1).enumerate().filter_map(|(i, a)| Some((a, b.get(k - i)?)));
        pairs.fold(Interval::ZERO, |sum, (a, b)| {
            self.spend(1);
            sum.add(&a.mul(b, self.bits), self.bits)
        })
    }

    fn product(&self, a: &[Interval], b: &[Interval], order: usize) -> Series {
        (0..=order.min(a.len() + b.len() - 2)).map(|k| self.convolved(a, b, k)).collect()
    }

    fn quotient(&self, a: &[Interval], b: &[Interval], order: usize) -> Series {
        let (inverse, zero) = (b[0].reciprocal(self.bits), Interval::ZERO);
        let mut terms = Series::new();
        for k in 0..=if b.len() == 1 { order.min(a.len().saturating_sub(1)) } else { order } {
            let rest = a.get(k).unwrap_or(&zero).sub(&self.convolved(&terms, b, k), self.bits);
            terms.push(rest.mul(&inverse, self.bits));
        }
        terms
    }

    fn power(&self, a: &[Interval], exponent: u32, order: usize) -> Series {
        let mut power = a.to_vec();
        for place in (0..exponent.ilog2()).rev() {
            power = self.product(&power, &power, order);
            if exponent >> place & 1 == 1 {
                power = self.product(&power, a, order);
            }
        }
        power[0] = a[0].pow(exponent, self.bits);
        power
    }

    fn derivative(&self, a: &[Interval]) -> Series {
        a.iter().enumerate().skip(1).map(|(k, term)| self.scaled(term, k)).collect()
    }

    /// The function of `a` that has this value, and whose slope is that of `a` over `divisor`.
    fn with_slope(
        &self,
        value: Interval,
        a: &[Interval],
        divisor: &[Interval],
        order: usize,
    ) -> Series {
        self.spend(FUNCTION_WORK);
        let slope = self.quotient(&self.derivative(a), divisor, order.saturating_sub(1));
        let terms = slope.iter().take(order).enumerate().map(|(k, term)| self.divided(term, k + 1));
        std::iter::once(value).chain(terms).collect()
    }

    /// The function that has this value, and whose slope is itself times `rate`.
    fn growing(&self, value: Interval, rate: &[Interval], order: usize) -> Series {
        let mut terms = vec![value];
        for k in 0..order {
            terms.push(self.divided(&self.convolved(rate, &terms, k), k + 1));
        }
        terms
    }

    fn exp(&self, a: &[Interval], order: usize) -> Series {
        self.spend(FUNCTION_WORK);
        self.growing(a[0].exp(self.bits), &self.derivative(a), order)
    }

    fn real_power(
        &self,
        value: Interval,
        a: &[Interval],
        exponent: &Interval,
        order: usize,
    ) -> Series {
        let rate = self.quotient(&self.derivative(a), a, order);
        self.growing(value, &self.product(&rate, std::slice::from_ref(exponent), order), order)
    }

    fn sin_cos(&self, a: &[Interval], order: usize) -> (Series, Series) {
        self.spend(FUNCTION_WORK);
        let ((sin, cos), rate) = (a[0].sin_cos(self.bits), self.derivative(a));
        let (mut sin, mut cos) = (vec![sin], vec![cos]);
        for k in 0..order {
            sin.push(self.divided(&self.convolved(&rate, &cos, k), k + 1));
            cos.push(self.divided(&self.convolved(&rate, &sin, k), k + 1).neg());
        }
        (sin, cos)
    }
}

/// Whether the expression is about `y` at `x`. `None` stands for no real value.
pub fn agrees_at(
    expression: &Expression,
    x: &Real,
    y: Option<&Real>,
    cx: &Context,
) -> Result<bool> {
    const BITS: u64 = 128;
    /// Approximate constants may have been rounded otherwise on the way.
    const SHARED_BITS: u64 = 40;
    let bounds = Taylor::new(expression, BITS, cx)?.over(&Interval::around(x, BITS, cx)?, 0);
    Ok(match (bounds, y) {
        (Bounds::Rough(_), _) | (Bounds::Undefined, None) => true,
        (Bounds::Smooth(terms), Some(y)) => {
            Interval::around(y, BITS, cx)?.widened(SHARED_BITS, BITS).overlaps(&terms[0])
        }
        (Bounds::Smooth(_), None) | (Bounds::Undefined, Some(_)) => false,
    })
}
