//! A short normal form with its roots and logarithms gathered, as a closed form has them.
//!
//! A form with a circular function in it has none, since its text would depend on the angle unit.

use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::{Abs, Pow};
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Natural, Rational};

use super::atom::Kind;
use super::nodes;
use super::polynomial::{self, Polynomial, Term};
use super::quotient::Form;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::real::Real;

const MAX_TERMS: usize = 4;

/// A sum of products, or a quotient of two such.
pub struct ClosedForm {
    pub numerator: Vec<Product>,
    pub denominator: Option<Vec<Product>>,
}

/// A coefficient, with factors above and below the line. Each is a base and its positive exponent.
pub struct Product {
    pub coefficient: Rational,
    pub above: Vec<(Base, Rational)>,
    pub below: Vec<(Base, Rational)>,
}

pub enum Base {
    Pi,
    Whole(Natural),
    Exp(ClosedForm),
    Ln(ClosedForm),
    Sum(ClosedForm),
}

impl Real {
    /// That of an exact number, if it has one of few terms.
    pub fn closed_form(&self, cx: &Context) -> Result<Option<ClosedForm>> {
        if self.is_rational() {
            let value = self.as_rational()?;
            return Ok(is_short(&value).then(|| ClosedForm::constant(value.into_owned())));
        }
        let form = self.with_node(|node| nodes::of(node, cx)).transpose()?.flatten();
        Ok(form.and_then(|form| ClosedForm::of(&form)))
    }
}

impl ClosedForm {
    /// The most bits in one number.
    pub const MAX_BITS: u64 = 50;

    fn constant(coefficient: Rational) -> Self {
        let product = Product { coefficient, above: Vec::new(), below: Vec::new() };
        Self { numerator: vec![product], denominator: None }
    }

    fn of(form: &Form) -> Option<Self> {
        if form.denominator.is_one() {
            return Some(Self { numerator: sum(&form.numerator)?, denominator: None });
        }
        // Both sides are multiplied until the denominator has no fraction in it.
        let mut multiplier = Term::constant(Rational::ONE / form.denominator.content());
        for (atom, _) in &form.denominator.terms().last()?.factors {
            let exponents = form.denominator.terms().iter().flat_map(|term| &term.factors);
            let lowest = exponents.filter(|(own, _)| own == atom).map(|(_, own)| own).min()?;
            if *lowest < 0u32 {
                multiplier = multiplier.times(&Term::power(atom.clone(), -lowest));
            }
        }
        let side = |side: &Polynomial| sum(&side.times_terms(&[multiplier.clone()])?);
        Some(Self {
            numerator: side(&form.numerator)?,
            denominator: Some(side(&form.denominator)?),
        })
    }
}

fn is_short(value: &Rational) -> bool {
    value.numerator_ref().max(value.denominator_ref()).significant_bits() <= ClosedForm::MAX_BITS
}

fn sum(polynomial: &Polynomial) -> Option<Vec<Product>> {
    let (of_primes, others): (Vec<_>, Vec<_>) =
        polynomial.terms().iter().partition(|term| logarithm_of_prime(term).is_some());
    let mut products: Vec<_> = others.into_iter().map(product).collect::<Option<_>>()?;
    if !of_primes.is_empty() {
        products.extend(logarithms(&of_primes)?);
    }
    (1..=MAX_TERMS).contains(&products.len()).then_some(products)
}

/// Multiples of the logarithms of primes: as that of one number where it is short.
fn logarithms(terms: &[&Term]) -> Option<Vec<Product>> {
    let content = Polynomial::new(terms.iter().copied().cloned().collect())?.content();
    let argument = terms.iter().try_fold(Rational::ONE, |product, term| {
        let count = i64::try_from(&(&term.coefficient / &content)).ok()?;
        Some(product * polynomial::power(&logarithm_of_prime(term)?, count)?)
    });
    let Some(argument) = argument.filter(is_short) else {
        return terms.iter().copied().map(product).collect();
    };
    let (coefficient, argument) = match argument < 1u32 {
        true => (-content, Rational::ONE / argument),
        false => (content, argument),
    };
    let above = vec![(Base::Ln(ClosedForm::constant(argument)), Rational::ONE)];
    Some(vec![Product { coefficient, above, below: Vec::new() }])
}

fn logarithm_of_prime(term: &Term) -> Option<Rational> {
    match term.lone_atom()?.kind() {
        Kind::Ln(argument) => argument.as_rational(),
        _ => None,
    }
}

fn product(term: &Term) -> Option<Product> {
    let (mut above, mut below) = (Vec::new(), Vec::new());
    // The primes under roots of one degree go under one root.
    let mut roots = BTreeMap::<&Natural, Natural>::new();
    let mut factors: Vec<_> = term.factors.iter().collect();
    factors.sort_by_key(|(atom, _)| !matches!(atom.kind(), Kind::Pi));
    for (atom, exponent) in factors {
        let base = match atom.kind() {
            Kind::Prime(prime) => {
                let (count, degree) = exponent.numerator_and_denominator_ref();
                let count = u8::try_from(count).ok().filter(|_| is_short(&prime.into()))?;
                *roots.entry(degree).or_insert(Natural::ONE) *= prime.pow(count.into());
                continue;
            }
            Kind::Exp(power) => {
                let power = ClosedForm::of(&power.scaled(exponent.clone())?)?;
                above.push((Base::Exp(power), Rational::ONE));
                continue;
            }
            Kind::Pi => Base::Pi,
            Kind::Ln(argument) => Base::Ln(ClosedForm::of(argument)?),
            Kind::Radicand(sum) => Base::Sum(ClosedForm::of(sum)?),
            _ => return None,
        };
        if *exponent < 0u32 { &mut below } else { &mut above }.push((base, exponent.abs()));
    }
    for (degree, radicand) in roots {
        above.push((Base::Whole(radicand), Rational::from_naturals(Natural::ONE, degree.clone())));
    }
    Some(Product { coefficient: term.coefficient.clone(), above, below })
}
