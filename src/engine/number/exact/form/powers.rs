//! The laws of powers, exponentials and logarithms, on normal forms.

use malachite::base::num::arithmetic::traits::{Abs, CheckedSqrt, DivisibleBy, Parity, Square};
use malachite::base::num::basic::traits::{One, OneHalf};
use malachite::base::num::factorization::traits::{Factor, Primes, RemovePower};
use malachite::{Integer, Natural, Rational};

use super::atom::{Atom, Kind};
use super::polynomial::{self, Polynomial, Term};
use super::quotient::Form;

/// A number beyond a machine word is divided by the primes below this, and no more.
const TRIAL_BOUND: u64 = 1000;
/// The most terms in a square root that is looked for.
const MAX_ROOT_TERMS: usize = 6;

/// Factors of a positive integer with their exponents. All but a long last one are prime.
fn factors(n: &Natural) -> Vec<(Natural, u64)> {
    let (mut rest, mut found) = (n.clone(), Vec::new());
    if n.limb_count() > 1 {
        for prime in u64::primes_less_than(&TRIAL_BOUND).map(Natural::from) {
            if (&rest).divisible_by(&prime) {
                let exponent;
                (rest, exponent) = rest.remove_power(&prime);
                found.push((prime, exponent));
            }
        }
    }
    let mut exponent = 1;
    while let Some(root) = (rest.limb_count() > 1).then(|| (&rest).checked_sqrt()).flatten() {
        (rest, exponent) = (root, 2 * exponent);
    }
    match u64::try_from(&rest) {
        Ok(0 | 1) => {}
        Ok(small) => found.extend(
            small.factor().into_iter().map(|(p, count)| (p.into(), exponent * u64::from(count))),
        ),
        Err(_) => found.push((rest, exponent)),
    }
    found
}

/// The factors of a positive rational, with negative exponents for its denominator.
fn rational_factors(value: &Rational) -> impl Iterator<Item = (Natural, Rational)> {
    let signed = |n, sign: i64| {
        factors(n)
            .into_iter()
            .map(move |(prime, count)| (prime, Rational::from(sign * count as i64)))
    };
    signed(value.numerator_ref(), 1).chain(signed(value.denominator_ref(), -1))
}

impl Form {
    /// Any whole power, or a rational power of a positive form.
    pub(super) fn pow(&self, exponent: &Rational) -> Option<Self> {
        if self.is_zero() {
            return (*exponent > 0u32).then(|| self.clone());
        }
        if self.denominator.is_one() {
            return power(&self.numerator, exponent);
        }
        let flip = *exponent.denominator_ref() != 1u32 && self.denominator.is_negative()?;
        let part =
            |part: &Polynomial| power(&if flip { part.neg() } else { part.clone() }, exponent);
        part(&self.numerator)?.div(&part(&self.denominator)?)
    }

    pub(super) fn sqrt(&self) -> Option<Self> {
        self.pow(&Rational::ONE_HALF)
    }

    pub(super) fn exp(&self) -> Option<Self> {
        let Some(terms) = self.terms() else {
            let leading = &self.numerator.terms().first()?.coefficient;
            let atom = Atom::new(Kind::Exp(self.scaled(Rational::ONE / leading)?))?;
            return Self::of_term(Term::power(atom, leading.clone()));
        };
        terms.iter().try_fold(Self::constant(1)?, |product, term| {
            product.mul(&match term.lone_atom().map(Atom::kind) {
                Some(Kind::Ln(argument)) => argument.pow(&term.coefficient)?,
                _ => {
                    let bare = Self::of_term(Term { coefficient: Rational::ONE, ..term.clone() })?;
                    Self::of_term(Term::power(
                        Atom::new(Kind::Exp(bare))?,
                        term.coefficient.clone(),
                    ))?
                }
            })
        })
    }

    /// The logarithm of a positive form.
    pub(super) fn ln(&self) -> Option<Self> {
        let flip = self.denominator.is_negative()?;
        let part = |part: &Polynomial| logarithm(&if flip { part.neg() } else { part.clone() });
        part(&self.numerator)?.sub(&part(&self.denominator)?)
    }

    /// The logarithm of a positive form that does not come apart.
    fn ln_as_atom(&self) -> Option<Self> {
        match self.sub(&Self::constant(1)?)?.is_negative()? {
            true => Some(Self::atom(Kind::Ln(self.recip()?))?.neg()),
            false => Self::atom(Kind::Ln(self.clone())),
        }
    }
}

fn power(base: &Polynomial, exponent: &Rational) -> Option<Form> {
    let count = Integer::try_from(exponent).ok();
    if let [term] = base.terms() {
        let raised = term.factors.iter().map(|(atom, own)| (atom.clone(), own * exponent));
        let mut result = Term { coefficient: Rational::ONE, factors: raised.collect() };
        match count {
            _ if term.coefficient == 1u32 => {}
            Some(count) => {
                result.coefficient =
                    polynomial::power(&term.coefficient, (&count).try_into().ok()?)?;
            }
            None if term.coefficient < 0u32 => return None,
            None => {
                for (prime, own) in rational_factors(&term.coefficient) {
                    result =
                        result.times(&Term::power(Atom::new(Kind::Prime(prime))?, own * exponent));
                }
            }
        }
        return Form::of_term(result);
    }
    if let Some(count) = count {
        let power = Form::from(base.pow(count.unsigned_abs_ref().try_into().ok()?)?);
        return if count < 0u32 { power.recip() } else { Some(power) };
    }
    if exponent.denominator_ref().even()
        && let Some(root) = square_root(base)
    {
        return root.pow(&(exponent << 1u32));
    }
    let content = base.content();
    let sum = Form::from(base.clone()).scaled(Rational::ONE / &content)?;
    let root = Form::of_term(Term::power(Atom::new(Kind::Radicand(sum))?, exponent.clone()))?;
    root.mul(&Form::constant(content)?.pow(exponent)?)
}

/// The square root of a positive sum, if it needs no root over the whole of that.
fn square_root(square: &Polynomial) -> Option<Form> {
    denested(square).or_else(|| with_cosine(square)).or_else(|| term_by_term(square))
}

/// √(a + b√r) is √((a + d)/2) ± √((a - d)/2), if d = √(a² - b²r) is rational.
fn denested(square: &Polynomial) -> Option<Form> {
    let [root, a] = square.terms() else { return None };
    let root_squared = Form::of_term(root.times(root))?.as_rational()?;
    let a = Some(&a.coefficient).filter(|it| a.factors.is_empty() && **it > 0u32)?;
    let d = Some(a.square() - root_squared).filter(|it| *it >= 0u32)?.checked_sqrt()?;
    let half_root = |value: Rational| Form::constant(value >> 1u32)?.sqrt();
    half_root(a + &d)?.add(&half_root(a - d)?.negated_if(root.coefficient < 0u32))
}

/// A factor of 1 - sin² is the square of a cosine.
fn with_cosine(square: &Polynomial) -> Option<Form> {
    let (sine, angle) = square.atoms().find_map(|atom| match atom.kind() {
        Kind::Sin(angle) => Some((atom, angle)),
        _ => None,
    })?;
    let rest = square.divide_exactly(&Polynomial::one_less_square(sine.clone()))?;
    let is_simpler = rest.terms().len() < square.terms().len();
    Form::atom(Kind::Cos(angle.clone()))?.mul(&is_simpler.then(|| Form::from(rest).sqrt())??)
}

/// The root of a polynomial's square, by the method that is taught for numbers.
fn term_by_term(square: &Polynomial) -> Option<Form> {
    let leading = square.terms().first().filter(|_| square.terms().len() >= 3)?;
    let first = power(&Polynomial::new(vec![leading.clone()])?, &Rational::ONE_HALF)?;
    let (twice, square) = (first.scaled(2.into())?, Form::from(square.clone()));
    let mut root = first;
    for _ in 0..MAX_ROOT_TERMS {
        let rest = square.sub(&root.mul(&root)?)?;
        let Some(leading) = rest.terms()?.first() else {
            let is_negative = root.is_negative()?;
            return Some(root.negated_if(is_negative));
        };
        root = root.add(&Form::of_term(leading.clone())?.div(&twice)?)?;
    }
    None
}

fn logarithm(argument: &Polynomial) -> Option<Form> {
    let content = argument.content();
    let mut sum = Form::constant(0)?;
    let mut add = |logarithm: Form, multiple: &Rational| {
        sum = sum.add(&logarithm.scaled(multiple.clone())?)?;
        Some(())
    };
    let of_prime = |prime: &Natural| Form::atom(Kind::Ln(Form::constant(prime)?));
    for (prime, exponent) in rational_factors(&content) {
        add(of_prime(&prime)?, &exponent)?;
    }
    match argument.terms() {
        [] => return None,
        [term] if term.coefficient != (&term.coefficient).abs() => return None,
        [term] => {
            for (atom, exponent) in &term.factors {
                let logarithm = match atom.kind() {
                    Kind::Prime(prime) => of_prime(prime)?,
                    Kind::Exp(power) => power.clone(),
                    Kind::Radicand(sum) => sum.ln_as_atom()?,
                    _ => Form::of_atom(atom.clone())?.ln_as_atom()?,
                };
                add(logarithm, exponent)?;
            }
        }
        _ => {
            let rest = Form::from(argument.clone()).scaled(Rational::ONE / content)?;
            add(rest.ln_as_atom()?, &Rational::ONE)?;
        }
    }
    Some(sum)
}
