//! A sum that loses nothing to cancellation.

use super::double_double::two_sum;
use super::{Number, Real, quick};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::{GUARD_DIGITS, finer};

/// No count of doubles below this that fits in a list can overflow.
const LARGEST_DOUBLE: f64 = 1e290;

/// A running sum, in four parts so that most terms cost a few machine operations.
pub struct Total<'a> {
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
