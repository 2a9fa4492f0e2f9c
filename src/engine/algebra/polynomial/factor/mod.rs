//! Complete factoring over the rationals.

mod hensel;
mod lattice;
mod multivariate;
mod recombine;
mod univariate;

use malachite::Integer;

use super::dense::Dense;
use super::sparse::Polynomial;
use crate::engine::context::Context;
use crate::engine::error::Result;

/// A polynomial as an integer times powers of distinct irreducible polynomials. Each of those is
/// primitive, and leads with a positive coefficient.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factors {
    pub content: Integer,
    pub powers: Vec<(Polynomial, u32)>,
}

impl Polynomial {
    pub fn factor(&self, cx: &Context) -> Result<Factors> {
        let common = self.common_monomial();
        let mut powers: Vec<_> =
            common.powers().map(|(variable, count)| (Self::variable(variable), count)).collect();
        let mut rest = self.primitive().divide_monomial(&common);
        while let Some(main) = main_variable(&rest) {
            for (part, count) in rest.square_free_factors(main, cx)? {
                powers.extend(irreducibles(&part, main, cx)?.into_iter().map(|it| (it, count)));
            }
            rest = rest.content_in(main, cx)?;
        }
        powers.sort_by(|a, b| (a.0.total_degree(), &a.0).cmp(&(b.0.total_degree(), &b.0)));
        Ok(Factors { content: self.content(), powers })
    }
}

/// A low degree leaves few factors to try, and a short leading coefficient keeps the lifting small.
fn main_variable(polynomial: &Polynomial) -> Option<usize> {
    let cost = |&(variable, degree): &(usize, u32)| {
        (degree > 1, polynomial.coefficient(variable, degree).total_degree(), degree)
    };
    polynomial.degrees().powers().min_by_key(cost).map(|(variable, _)| variable)
}

/// The factors of a square-free polynomial that is primitive in the main variable, and that no
/// variable divides.
fn irreducibles(part: &Polynomial, main: usize, cx: &Context) -> Result<Vec<Polynomial>> {
    if part.degree(main) == 1 {
        return Ok(vec![part.clone()]);
    }
    let Some(other) = part.variables().into_iter().find(|&variable| variable != main) else {
        let factors = univariate::factors(&Dense::of(part, main)?, cx)?;
        return Ok(factors.iter().map(|factor| factor.sparse(main)).collect());
    };
    if !part.is_homogeneous() {
        return multivariate::factors(part, main, cx);
    }
    // The degrees of the other variables tell that of one, so it can be left out meanwhile.
    let lowered = part.map_monomials(|monomial| monomial.with(other, 0)).with_positive_lead();
    let restored = |factor: Polynomial| {
        let degree = factor.total_degree();
        factor.map_monomials(|it| it.with(other, degree - it.total_degree())).with_positive_lead()
    };
    Ok(irreducibles(&lowered, main, cx)?.into_iter().map(restored).collect())
}

/// Steps through the subsets of one size of `0..count`. Returns false after the last.
fn next_subset(subset: &mut [usize], count: usize) -> bool {
    let size = subset.len();
    let Some(place) = (0..size).rfind(|&place| subset[place] + size - place < count) else {
        return false;
    };
    let first = subset[place] + 1;
    subset[place..].iter_mut().zip(first..).for_each(|(member, next)| *member = next);
    true
}
