//! The roots of a polynomial in one kernel: by a formula where there is a short one, and otherwise
//! as exact reals that know their polynomial.

use malachite::base::num::arithmetic::traits::Gcd;
use malachite::base::num::basic::traits::One;
use malachite::{Integer, Rational};

use super::finder::Finder;
use super::{Field, any_of, equals, is_zero, unsolved};
use crate::engine::algebra::effort::{attempt, is_modest};
use crate::engine::algebra::forms::{convert, expand, normal};
use crate::engine::algebra::identities::taken_apart;
use crate::engine::algebra::kernels::Kernels;
use crate::engine::algebra::polynomial::{
    Dense, Fraction, Polynomial, Univariate, isolate_real_roots,
};
use crate::engine::analysis;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr, Head, Relation};
use crate::engine::number::special::polynomial_root;
use crate::engine::number::{Number, Real};
use crate::engine::value::Value;

/// Up to this degree, a polynomial is shifted in case that leaves only some of its powers.
const MAX_SHIFTED: usize = 16;
/// The highest degree with irrational coefficients, for which every derivative is solved too.
const MAX_IRRATIONAL: usize = 24;

/// One of the two square roots, with every square taken out of it.
pub fn square_root(radicand: &Expr, cx: &Context) -> Result<Expr> {
    let factored = |cx: &Context| convert(radicand, cx).and_then(|it| it.0.factors(&it.1, cx));
    if !radicand.has_symbols() {
        return taken_apart(&radicand.sqrt(), &Conditions::default(), cx);
    }
    let Some((number, powers)) = (if is_modest(radicand) { attempt(cx, factored)? } else { None })
    else {
        return Ok(radicand.sqrt());
    };
    let root = Expr::number(number.to_numerator()).sqrt().split_factors().0.clone()
        / Expr::number(number.to_denominator()).sqrt().split_factors().0;
    if root == 0u32 {
        return Ok(0.into());
    }
    let outside: Expr = powers.iter().map(|(factor, count)| factor.powi(count / 2)).product();
    let inside: Expr = powers.iter().map(|(factor, count)| factor.powi(count % 2)).product();
    let inside = inside * (number / &root / &root);
    Ok(outside
        * root.clone()
        * std::cmp::min_by_key(expand(&inside, cx)?, inside, Expr::size).sqrt())
}

fn literal(number: impl Into<Value>) -> Expr {
    Expr::leaf(Head::Literal(number.into()))
}

impl Finder<'_> {
    /// Solves an irreducible polynomial, whose variable stands for `kernel`.
    pub fn solve_polynomial(
        &mut self,
        polynomial: &Polynomial,
        variable: usize,
        kernel: &Expr,
        kernels: &mut Kernels,
    ) -> Result<()> {
        let cx = self.cx;
        let dense = Univariate::of(polynomial, variable)?;
        let mut coefficients = Vec::new();
        for coefficient in dense.coefficients() {
            coefficients.push(kernels.expression(coefficient, cx)?);
        }
        while let Some(leading) = coefficients.last()
            && self.is_zero_constant(leading)?
        {
            coefficients.pop();
        }
        if coefficients.len() < 2 {
            self.vanishes |= coefficients.is_empty();
            return Ok(());
        }
        if self.by_formula(&coefficients, kernel, &0.into())? {
            return Ok(());
        }
        let degree = coefficients.len() - 1;
        if degree == dense.degree() && degree <= MAX_SHIFTED {
            let shift = dense
                .coefficient(degree - 1)
                .div(&dense.leading(), cx)?
                .div(&(-(degree as i64)).into(), cx)?;
            let moved = Fraction::variable(variable).add(&shift, cx)?;
            let moved = kernels
                .reduce(Fraction::from(polynomial.clone()).substitute(variable, &moved, cx)?, cx)?;
            let moved = Univariate::of(moved.numerator(), variable)?;
            let moved = moved.coefficients().iter().map(|it| kernels.expression(it, cx));
            if self.by_formula(
                &moved.collect::<Result<Vec<_>>>()?,
                kernel,
                &kernels.expression(&shift, cx)?,
            )? {
                return Ok(());
            }
        }
        if coefficients.iter().any(Expr::has_symbols) {
            return Err(unsolved());
        }
        let whole: Expr =
            coefficients.iter().zip(0..).map(|(it, power)| it * kernel.powi(power)).sum();
        self.step("Isolate each root between two numbers", is_zero(&whole));
        let is_rational = polynomial.variables() == [variable];
        let has_imaginary = whole.has_i();
        if self.field == Field::Complex && !is_rational {
            // A repeated root would be found only roughly, and twice.
            let discriminant =
                polynomial.resultant(&polynomial.derivative(variable), variable, cx)?;
            if self.is_zero_constant(&kernels.sum(&discriminant, cx)?)? {
                return Err(unsolved());
            }
        }
        let real = match is_rational {
            true => rational_roots(&Dense::of(polynomial, variable)?, cx)?,
            false if self.field == Field::Complex && has_imaginary => Vec::new(),
            false => irrational_roots(&coefficients, cx)?,
        };
        self.has_complex |= real.len() < degree;
        let others = match self.field {
            Field::Real => Vec::new(),
            Field::Complex if kernel.as_symbol().is_none() => return Err(unsolved()),
            Field::Complex => complex_roots(&coefficients, degree - real.len(), cx)?,
        };
        for root in real.into_iter().map(Number::from).chain(others) {
            let root = if root.is_rational() { Expr::of_number(&root, cx)? } else { literal(root) };
            match kernel.as_symbol() {
                Some(_) => self.propose(root, Some(whole.clone())),
                None => self.invert(kernel, &root)?,
            }
        }
        Ok(())
    }

    /// Solves a polynomial in `kernel - shift` that is linear or quadratic in some power of that.
    /// Returns whether it is one.
    fn by_formula(&mut self, coefficients: &[Expr], kernel: &Expr, shift: &Expr) -> Result<bool> {
        let powers = coefficients.iter().enumerate().filter(|(_, it)| !it.is_zero());
        let stride = powers.fold(0, |stride: usize, (power, _)| stride.gcd(power)).max(1);
        let kept: Vec<_> = coefficients.iter().step_by(stride).collect();
        let (rule, when, values) = match kept[..] {
            [b, a] => (
                "Solve the linear equation",
                Vec::new(),
                vec![normal(&(b.opposite() / a), self.cx)?],
            ),
            [c, b, a] => {
                let discriminant = normal(&(b.powi(2) - a * c * 4), self.cx)?;
                self.step("The discriminant is", discriminant.clone());
                self.has_complex |= !self
                    .given
                    .imply(&discriminant.relation(Relation::AtLeast, &0.into()), self.cx);
                let root = square_root(&discriminant, self.cx)?;
                let value = |root: &Expr| match a.as_number() {
                    Some(_) => (b.opposite() + root).distribute(&(a * 2).recip()),
                    None => (b.opposite() + root) / (a * 2),
                };
                let is_real = discriminant.relation(Relation::AtLeast, &0.into());
                let when = if self.field == Field::Real { vec![is_real] } else { Vec::new() };
                ("Use the quadratic formula", when, vec![value(&root.opposite()), value(&root)])
            }
            _ => return Ok(false),
        };
        let power = (kernel - shift).powi(stride as i64);
        let solve = |finder: &mut Self| {
            let rule = if stride > 1 && values.len() == 1 { "Isolate the power" } else { rule };
            finder.step(rule, any_of(values.iter().map(|value| equals(&power, value))));
            values.iter().try_for_each(|value| {
                if stride == 1 {
                    return finder.invert(kernel, &(value + shift));
                }
                let (when, roots) = finder.nth_roots(value, stride as i64)?;
                let roots: Vec<_> = roots.iter().map(|root| root + shift).collect();
                finder.provided(&when, |finder| {
                    finder.step(
                        "Take the root of each side",
                        any_of(roots.iter().map(|it| equals(kernel, it))),
                    );
                    roots.iter().try_for_each(|root| finder.invert(kernel, root))
                })
            })
        };
        self.provided(&when, solve).map(|()| true)
    }
}

/// The real roots of an irreducible polynomial whose degree is above 1.
fn rational_roots(polynomial: &Dense, cx: &Context) -> Result<Vec<Real>> {
    let coefficients: Vec<Real> =
        polynomial.coefficients().iter().map(|it| Integer::clone(it).into()).collect();
    let mut roots = Vec::new();
    for mut bracket in isolate_real_roots(polynomial, cx)? {
        bracket.narrow(polynomial, 8, cx)?;
        let (low, high) = (Real::from_rational(bracket.low), Real::from_rational(bracket.high));
        roots.push(polynomial_root(low, high, &coefficients, cx)?);
    }
    Ok(roots)
}

/// The real roots for any real coefficients. A polynomial has at most one between two roots of its
/// derivative, so those of the derivatives are found first, from the last one back.
fn irrational_roots(coefficients: &[Expr], cx: &Context) -> Result<Vec<Real>> {
    let real = |it: &Expr| {
        it.to_number(cx)?.as_real().filter(|it| it.is_exact()).cloned().ok_or_else(unsolved)
    };
    let mut chain = vec![coefficients.iter().map(real).collect::<Result<Vec<_>>>()?];
    if coefficients.len() > MAX_IRRATIONAL + 1 {
        return Err(unsolved());
    }
    while let Some(last) = chain.last().filter(|it| it.len() > 2) {
        let terms = last.iter().enumerate().skip(1).map(|(power, it)| it.mul(&power.into(), cx));
        chain.push(terms.collect::<Result<_>>()?);
    }
    let mut sizes = chain[0].iter().map(Real::log2);
    let spread = sizes.clone().fold(0.0, f64::max) - sizes.next_back().unwrap_or(0.0);
    let bound = Real::from_rational(Rational::ONE << (spread.ceil() as u64 + 2));
    let mut roots: Vec<Real> = Vec::new();
    for polynomial in chain.iter().rev() {
        // No root that is looked for may be zero, so zero is one of the ends.
        let mut ends =
            [vec![bound.neg()], std::mem::take(&mut roots), vec![bound.clone()]].concat();
        if !ends.iter().any(Real::is_zero) {
            ends.insert(ends.partition_point(Real::is_negative), Real::ZERO);
        }
        let at = |x: &Real| {
            polynomial.iter().rev().try_fold(Real::ZERO, |sum, it| sum.mul(x, cx)?.add(it, cx))
        };
        let values = ends.iter().map(at).collect::<Result<Vec<_>>>()?;
        for (ends, values) in ends.windows(2).zip(values.windows(2)) {
            if values[0].is_zero() {
                roots.push(ends[0].clone());
            } else if !values[0].is_exact() {
                return Err(unsolved());
            } else if !values[1].is_zero() && values[0].is_negative() != values[1].is_negative() {
                roots.push(polynomial_root(ends[0].clone(), ends[1].clone(), polynomial, cx)?);
            }
        }
    }
    Ok(roots)
}

/// All the roots, or else so many that are not real, to the precision in force.
fn complex_roots(coefficients: &[Expr], count: usize, cx: &Context) -> Result<Vec<Number>> {
    if count == 0 {
        return Ok(Vec::new());
    }
    let numbers =
        coefficients.iter().rev().map(|it| it.to_number(cx)).collect::<Result<Vec<_>>>()?;
    let mut roots = analysis::roots(analysis::Polynomial::new(numbers), cx)?;
    if count < roots.len() {
        roots.retain(|root| root.as_real().is_none());
    }
    if roots.len() == count { Ok(roots) } else { Err(unsolved()) }
}
