//! Subresultant remainder sequences and resultants, by Collins and Brown's method.

use super::sparse::Polynomial;
use crate::engine::context::Context;
use crate::engine::error::Result;

impl Polynomial {
    /// The subresultant remainder sequence in one variable. It starts with the two polynomials, the
    /// one of higher degree first, and has no zeros. The last is a multiple of their gcd.
    pub fn subresultants(&self, other: &Self, variable: usize, cx: &Context) -> Result<Vec<Self>> {
        Ok(sequence(self, other, variable, cx)?.0)
    }

    /// What is zero just where the two have a common root in the variable, or both lose degree.
    pub fn resultant(&self, other: &Self, variable: usize, cx: &Context) -> Result<Self> {
        Ok(sequence(self, other, variable, cx)?.1)
    }
}

fn sequence(
    a: &Polynomial,
    b: &Polynomial,
    variable: usize,
    cx: &Context,
) -> Result<(Vec<Polynomial>, Polynomial)> {
    if a.is_zero() || b.is_zero() {
        let rest = [a, b].into_iter().filter(|it| !it.is_zero()).cloned();
        return Ok((rest.collect(), Polynomial::ZERO));
    }
    let degree = |it: &Polynomial| it.degree(variable);
    let both_odd = |a: &Polynomial, b: &Polynomial| degree(a) & degree(b) & 1 == 1;
    let is_swapped = degree(a) < degree(b);
    let mut is_negated = is_swapped && both_odd(a, b);
    let mut members =
        if is_swapped { vec![b.clone(), a.clone()] } else { vec![a.clone(), b.clone()] };
    let (mut leading, mut scale) = (Polynomial::one(), Polynomial::one());
    loop {
        let (a, b) = (&members[members.len() - 2], &members[members.len() - 1]);
        let gap = degree(a) - degree(b);
        let divisor = leading.mul(&scale.pow(gap, cx)?, cx)?;
        leading = b.leading_coefficient(variable);
        if gap > 0 {
            scale = leading.pow(gap, cx)?.divide_exact(&scale.pow(gap - 1, cx)?, cx)?;
        }
        if degree(b) == 0 {
            return Ok((members, if is_negated { -&scale } else { scale }));
        }
        is_negated ^= both_odd(a, b);
        let next = a.pseudo_remainder(b, variable, cx)?.divide_exact(&divisor, cx)?;
        if next.is_zero() {
            return Ok((members, next));
        }
        members.push(next);
    }
}
