//! Equations in which the unknown stands in several kernels: roots, exponentials or logarithms.

use malachite::base::num::arithmetic::traits::Gcd;

use super::finder::Finder;
use super::{Field, unsolved};
use crate::engine::algebra::identities::exponential;
use crate::engine::algebra::kernels::{Kernels, common_measure};
use crate::engine::algebra::polynomial::{Fraction, Monomial, Polynomial};
use crate::engine::error::Result;
use crate::engine::expression::{Expr, Head, Relation, Signs};
use crate::engine::functions::Function;

/// No root of a higher degree is cleared, nor a higher multiple of a logarithm.
const MAX_POWER: u32 = 60;

impl Finder<'_> {
    pub fn mixed(
        &mut self,
        factor: &Polynomial,
        varying: &[usize],
        kernels: &mut Kernels,
    ) -> Result<()> {
        let roots = varying.iter().filter_map(|&it| Some((it, kernels.relation(it)?)));
        if let Some((root, relation)) = roots.max_by_key(|it| kernels.kernel(it.0).depth()) {
            return self.clear_root(factor, root, relation, kernels);
        }
        if self.circular(factor, varying, kernels)? {
            return Ok(());
        }
        if self.field == Field::Complex {
            return Err(unsolved());
        }
        match varying.iter().all(|&it| kernels.kernel(it).argument_of(Function::Ln).is_some()) {
            true => self.join_logarithms(factor, varying, kernels),
            false => self.in_one_product(factor, varying, kernels),
        }
    }

    /// Multiplies by the conjugates, which for a square root is to isolate it and square.
    fn clear_root(
        &mut self,
        factor: &Polynomial,
        root: usize,
        (degree, radicand): (u32, Expr),
        kernels: &mut Kernels,
    ) -> Result<()> {
        let cx = self.cx;
        if degree > MAX_POWER {
            return Err(unsolved());
        }
        let radicand = kernels.fraction(&radicand, cx)?;
        let relation = &radicand.denominator().shifted(root, degree) - radicand.numerator();
        let cleared = kernels.reduce(factor.resultant(&relation, root, cx)?.into(), cx)?;
        if cleared.is_zero() {
            return Err(unsolved());
        }
        let mut when = Vec::new();
        if degree == 2 && self.field == Field::Real {
            let [a, b] = [0, 1].map(|power| kernels.sum(&factor.coefficient(root, power), cx));
            let product = a? * b?;
            when.extend(product.is_real().then(|| product.relation(Relation::AtMost, &0.into())));
        }
        let rule = if degree == 2 {
            "Isolate a root and square"
        } else {
            "Raise to a power to clear a root"
        };
        let cleared = kernels.sum(&cleared.numerator().primitive(), cx)?;
        self.provided(&when, |finder| finder.zeros_after(rule, &cleared))
    }

    /// From a sum of multiples of logarithms to a product of powers.
    fn join_logarithms(
        &mut self,
        factor: &Polynomial,
        varying: &[usize],
        kernels: &Kernels,
    ) -> Result<()> {
        let cx = self.cx;
        let leading = factor.coefficient(varying[0], 1);
        let (mut rest, mut multiples) = (factor.clone(), Vec::new());
        for &variable in varying {
            let ratio = Fraction::new(factor.coefficient(variable, 1), leading.clone(), cx).ok();
            let multiple =
                ratio.and_then(|it| it.as_rational()).filter(|_| factor.degree(variable) == 1);
            multiples.push(multiple.ok_or_else(unsolved)?);
            rest = rest.coefficient(variable, 0);
        }
        let scale = kernels.sum(&leading, cx)?;
        if scale.has(self.x) || self.is_zero_constant(&scale)? {
            return Err(unsolved());
        }
        let unit = multiples.iter().fold(multiples[0].clone(), |a, b| common_measure(&a, b));
        let constant = kernels
            .expression(&Fraction::new(-&rest, leading, cx)?.div(&unit.clone().into(), cx)?, cx)?;
        let mut sides = [Expr::int(1), exponential(&constant)];
        for (&variable, multiple) in varying.iter().zip(multiples) {
            let count = i64::try_from(&(multiple / &unit))
                .ok()
                .filter(|it| it.abs() <= i64::from(MAX_POWER));
            let count = count.ok_or_else(unsolved)?;
            let side = &mut sides[usize::from(count < 0)];
            *side = &*side * kernels.kernel(variable).operands()[0].powi(count.abs());
        }
        self.step(
            "Join the logarithms, and take exponentials",
            super::equals(&sides[0], &sides[1]),
        );
        self.zeros(&(&sides[0] - &sides[1]))
    }

    /// Solves a polynomial in one product of powers of exponentials, such as `(2/3)^x`.
    fn in_one_product(
        &mut self,
        factor: &Polynomial,
        varying: &[usize],
        kernels: &mut Kernels,
    ) -> Result<()> {
        let (polynomial, variable, counts) =
            along_one_line(factor, varying).ok_or_else(unsolved)?;
        let mut logarithm = Vec::new();
        for (&variable, count) in varying.iter().zip(counts) {
            let kernel = kernels.kernel(variable);
            let (base, exponent) = match kernel.parts() {
                (Head::Function(Function::Exp), [exponent]) => (Expr::e(), exponent.clone()),
                (Head::Power, [base, exponent]) => (base.clone(), exponent.clone()),
                _ if self.given.signs(kernel, self.cx).is(Signs::NONNEGATIVE) => {
                    (kernel.clone(), 1.into())
                }
                _ => return Err(unsolved()),
            };
            let signs = self.given.signs(&base, self.cx);
            if !signs.may_be(Signs::POSITIVE) || exponent.has_i() {
                return Err(unsolved());
            }
            if base.has(self.x) && signs.may_be(Signs::ZERO) {
                self.zeros(&base)?;
            }
            if !signs.is(Signs::NONNEGATIVE) || !exponent.is_one() {
                self.suppose_positive(&base);
            }
            logarithm.push(base.ln() * exponent * count);
        }
        // Written, because tidying could turn it back into the powers.
        let product = Expr::written(Head::Function(Function::Exp), vec![Expr::sum(logarithm)]);
        self.solve_polynomial(&polynomial, variable, &product, kernels)
    }
}

/// If the exponents of some variables lie along one line, the polynomial in one step along it, the
/// variable that stands for that step, and the step's exponents.
pub fn along_one_line(
    factor: &Polynomial,
    varying: &[usize],
) -> Option<(Polynomial, usize, Vec<i64>)> {
    let exponents = |monomial: &Monomial| {
        varying.iter().map(|&it| i64::from(monomial.exponent(it))).collect::<Vec<_>>()
    };
    let origin = factor.monomials().map(exponents).min()?;
    let offset = |monomial: &Monomial| {
        exponents(monomial).iter().zip(&origin).map(|(a, b)| a - b).collect::<Vec<_>>()
    };
    let far = factor.monomials().map(offset).max()?;
    let length = far.iter().fold(0, |length: u64, it| length.gcd(it.unsigned_abs())).max(1);
    let step: Vec<i64> = far.iter().map(|it| it / length as i64).collect();
    let lead = step.iter().position(|it| *it != 0)?;
    let mut terms = Vec::new();
    for (monomial, coefficient) in factor.terms() {
        let offset = offset(monomial);
        let count = offset[lead] / step[lead];
        if offset.iter().zip(&step).any(|(own, step)| *own != step * count) {
            return None;
        }
        let bare = varying.iter().fold(monomial.clone(), |bare, &it| bare.with(it, 0));
        terms.push((bare.with(varying[0], count as u32), coefficient.clone()));
    }
    Some((Polynomial::from_terms(terms), varying[0], step))
}
