//! Sums that lose nothing to cancellation, and products that stay quick when they are huge.

use std::f64::consts::LOG10_2;

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::{GUARD_DIGITS, finer};
use crate::engine::limits;
use crate::engine::number::double_double::two_sum;
use crate::engine::number::{Number, Real, quick};
use crate::engine::value::Value;

/// No count of doubles below this that fits in a list can overflow.
const LARGEST_DOUBLE: f64 = 1e290;

/// A running sum, in four parts so that most terms cost a few machine operations.
pub(super) struct Total<'a> {
    fine: Context<'a>,
    /// Exact, and within a machine word.
    short: Real,
    /// Doubles that don't overlap, smallest first, whose sum is exactly that of the doubles added.
    partials: Vec<f64>,
    /// For each part, the exact reals. They are added in one operation, so that no long chain forms.
    exact_reals: [Vec<Real>; 4],
    rest: Number,
}

impl<'a> Total<'a> {
    pub fn new(cx: &Context<'a>) -> Self {
        Self {
            fine: finer(cx, GUARD_DIGITS),
            short: Real::ZERO,
            partials: Vec::new(),
            exact_reals: Default::default(),
            rest: 0.into(),
        }
    }

    #[inline]
    pub fn add(&mut self, term: &Number) -> Result<()> {
        match term {
            Number::Real(real)
                if let Some(double) = real.as_double()
                    && double.abs() < LARGEST_DOUBLE =>
            {
                self.add_double(double);
            }
            Number::Real(real) if real.is_short() => match quick::add(&self.short, real, false) {
                Some(sum) => self.short = sum,
                None => {
                    let full = std::mem::replace(&mut self.short, real.clone());
                    self.rest = self.rest.add(&full.into(), &self.fine)?;
                }
            },
            // Once the fractions have outgrown the `exact` setting, they go the same way.
            _ if term.stays_exact(&self.fine)
                && (term.has_exact_real() || self.rest.has_exact_real()) =>
            {
                for (terms, part) in self.exact_reals.iter_mut().zip(term.parts()) {
                    terms.extend((!part.is_zero()).then(|| part.clone()));
                }
            }
            _ => self.rest = self.rest.add(term, &self.fine)?,
        }
        self.fine.poll()
    }

    fn add_double(&mut self, mut carry: f64) {
        let mut kept = 0;
        for index in 0..self.partials.len() {
            let sum = two_sum(carry, self.partials[index]);
            self.partials[kept] = sum.low;
            kept += usize::from(sum.low != 0.0);
            carry = sum.high;
        }
        self.partials.truncate(kept);
        self.partials.push(carry);
    }

    /// The sum, with guard digits.
    pub fn value(self) -> Result<Number> {
        let [re, i, j, k] = self.exact_reals.map(|terms| Real::sum_exact(terms, &self.fine));
        let exact = self.rest.add(&self.short.into(), &self.fine)?;
        let exact = exact.add(&Number::quaternion([re?, i?, j?, k?]), &self.fine)?;
        let mut largest_first = self.partials.iter().rev();
        largest_first
            .try_fold(exact, |sum, &partial| sum.add(&Real::double(partial).into(), &self.fine))
    }
}

/// The sum, with guard digits.
pub fn sum(data: &[Value], cx: &Context) -> Result<Number> {
    let mut total = Total::new(cx);
    for value in data {
        total.add(value.number()?)?;
    }
    total.value()
}

/// The product in order, with guard digits.
pub fn product(data: &[Value], cx: &Context) -> Result<Number> {
    let (mut bits, mut whole) = (0.0, true);
    for value in data {
        match value.number()? {
            Number::Real(real) if real.is_rational() && real.is_integer() => bits += real.log2(),
            _ => whole = false,
        }
    }
    // Only a zero has such a logarithm, and it spares multiplying the rest.
    if whole && bits == f64::NEG_INFINITY {
        return Ok(0.into());
    }
    if whole {
        limits::DIGITS.check_estimate(bits * LOG10_2)?;
    }
    product_of_halves(data, &finer(cx, GUARD_DIGITS))
}

/// Factors of like size multiply far more quickly than a huge one and a small one, over and over.
fn product_of_halves(data: &[Value], cx: &Context) -> Result<Number> {
    match data {
        [] => Ok(1.into()),
        [only] => only.number().cloned(),
        _ => {
            cx.poll()?;
            let (left, right) = data.split_at(data.len() / 2);
            product_of_halves(left, cx)?.mul(&product_of_halves(right, cx)?, cx)
        }
    }
}
