//! Polynomials with real or complex coefficients, highest first.

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::Number;

/// Its first coefficient is not zero; the zero polynomial has none.
#[derive(Clone)]
pub struct Polynomial(Vec<Number>);

impl Polynomial {
    pub fn new(coefficients: impl IntoIterator<Item = Number>) -> Self {
        Self(coefficients.into_iter().skip_while(Number::is_zero).collect())
    }

    pub fn coefficients(&self) -> &[Number] {
        &self.0
    }

    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// Divides by x as often as that goes, and says how often.
    pub fn strip_zero_roots(&mut self) -> usize {
        let count = self.0.iter().rev().take_while(|c| c.is_zero()).count();
        self.0.truncate(self.0.len() - count);
        count
    }

    pub fn at(&self, x: &Number, cx: &Context) -> Result<Number> {
        self.0.iter().try_fold(0.into(), |sum: Number, coefficient| {
            cx.poll()?;
            sum.mul(x, cx)?.add(coefficient, cx)
        })
    }

    /// Changes each coefficient, given the power that it belongs to.
    pub fn map(&self, change: impl Fn(&Number, usize) -> Result<Number>) -> Result<Self> {
        let powers = (0..self.0.len()).rev();
        let changed = self.0.iter().zip(powers).map(|(c, power)| change(c, power));
        changed.collect::<Result<Vec<_>>>().map(Self::new)
    }

    pub fn derivative(&self, cx: &Context) -> Result<Self> {
        let mut derivative = self.map(|c, power| c.mul(&(power as i64).into(), cx))?;
        derivative.0.pop();
        Ok(derivative)
    }

    /// Monic factors with no repeated root, whose product this is, but for a constant. A root
    /// of multiplicity m is in the first m of them. The coefficients must be exact.
    pub fn square_free_factors(&self, cx: &Context) -> Result<Vec<Self>> {
        let (mut rest, mut factors) = (self.monic(cx)?, Vec::new());
        while rest.degree() > 0 {
            let repeated = rest.clone().gcd(rest.derivative(cx)?, cx)?;
            factors.push(rest.divide(&repeated, cx)?.0);
            rest = repeated;
        }
        Ok(factors)
    }

    pub fn monic(&self, cx: &Context) -> Result<Self> {
        self.map(|coefficient, _| cx.poll().and_then(|()| coefficient.div(&self.0[0], cx)))
    }

    fn gcd(mut self, mut other: Self, cx: &Context) -> Result<Self> {
        while !other.0.is_empty() {
            let divisor = other.monic(cx)?;
            other = self.divide(&divisor, cx)?.1;
            self = divisor;
        }
        Ok(self)
    }

    /// The quotient and remainder by a monic polynomial of no higher degree.
    fn divide(self, divisor: &Self, cx: &Context) -> Result<(Self, Self)> {
        let (mut terms, degree) = (self.0, divisor.degree());
        let length = terms.len() - degree;
        for index in 0..length {
            let factor = terms[index].clone();
            for (term, coefficient) in terms[index + 1..].iter_mut().zip(&divisor.0[1..]) {
                cx.poll()?;
                *term = term.sub(&factor.mul(coefficient, cx)?, cx)?;
            }
        }
        let remainder = Self::new(terms.split_off(length));
        Ok((Self(terms), remainder))
    }
}
