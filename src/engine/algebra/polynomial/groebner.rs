//! Gröbner bases by Buchberger's method, which tell how many solutions a system of polynomial
//! equations has, and give an equation in each unknown alone.

use std::collections::BTreeSet;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivExact, Gcd};

use super::monomial::Monomial;
use super::sparse::Polynomial;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::limits;

/// A basis in the graded order. Its monomials hold their total degree as the exponent of variable
/// 0, with the true variables after it, so the usual order of terms serves.
pub struct Basis(Vec<Polynomial>);

/// A variable that orders below every true one. Its powers record how a polynomial was made.
const TAG: usize = 64;

fn graded(monomial: &Monomial) -> Monomial {
    let start = Monomial::power(0, monomial.total_degree());
    monomial.powers().fold(start, |graded, (variable, power)| graded.with(variable + 1, power))
}

fn head(polynomial: &Polynomial) -> &Monomial {
    &polynomial.terms[0].0
}

fn graded_lcm(a: &Monomial, b: &Monomial) -> Monomial {
    let bare = a.lcm(b).with(0, 0);
    bare.with(0, bare.total_degree())
}

/// Cancels one term of `a` with a multiple of `b`, whose leading monomial divides it.
fn cancel(a: &Polynomial, term: usize, b: &Polynomial) -> Polynomial {
    let (monomial, coefficient) = &a.terms[term];
    let common =
        Integer::from(coefficient.unsigned_abs_ref().gcd(b.leading_integer().unsigned_abs_ref()));
    let shift = monomial.divide(head(b)).unwrap_or_default();
    let multiple = b.times_term(&shift, &coefficient.div_exact(&common));
    (&a.scale(&b.leading_integer().div_exact(&common)) - &multiple).primitive()
}

impl Basis {
    /// The variables must be below 63.
    pub fn new(equations: &[Polynomial], cx: &Context) -> Result<Self> {
        let mut basis = Self(Vec::new());
        let mut pairs = BTreeSet::new();
        let mut steps = 0;
        for equation in equations {
            basis.add(equation.map_monomials(graded), &mut pairs, &mut steps, cx)?;
        }
        while let Some((lcm, i, j)) = pairs.pop_first() {
            let (a, b) = (&basis.0[i], &basis.0[j]);
            // Buchberger's two tests for a pair that would reduce to zero.
            let is_waiting = |i: usize, k: usize| {
                pairs.contains(&(
                    graded_lcm(head(&basis.0[i]), head(&basis.0[k])),
                    i.min(k),
                    i.max(k),
                ))
            };
            let is_chained = |k: usize| {
                k != i
                    && k != j
                    && head(&basis.0[k]).divides(&lcm)
                    && !is_waiting(i, k)
                    && !is_waiting(j, k)
            };
            if lcm != head(a) + head(b) && !(0..basis.0.len()).any(is_chained) {
                let raised = a.times_term(&lcm.divide(head(a)).unwrap_or_default(), &1.into());
                basis.add(cancel(&raised, 0, b), &mut pairs, &mut steps, cx)?;
            }
        }
        Ok(basis)
    }

    fn add(
        &mut self,
        polynomial: Polynomial,
        pairs: &mut BTreeSet<(Monomial, usize, usize)>,
        steps: &mut usize,
        cx: &Context,
    ) -> Result<()> {
        let rest = self.reduce(polynomial, steps, cx)?;
        if !rest.is_zero() {
            let pair =
                |(index, member)| (graded_lcm(head(member), head(&rest)), index, self.0.len());
            pairs.extend(self.0.iter().enumerate().map(pair));
            self.0.push(rest);
        }
        Ok(())
    }

    /// A multiple of the remainder.
    fn reduce(&self, mut rest: Polynomial, steps: &mut usize, cx: &Context) -> Result<Polynomial> {
        let mut done = 0;
        while let Some((monomial, _)) = rest.terms.get(done).filter(|it| it.0.exponent(TAG) == 0) {
            match self.0.iter().find(|member| head(member).divides(monomial)) {
                Some(member) => {
                    cx.poll()?;
                    *steps += rest.terms.len() * (1 + rest.bits() as usize / 256).pow(2);
                    limits::ELIMINATION.check(*steps)?;
                    rest = cancel(&rest, done, member);
                }
                None => done += 1,
            }
        }
        Ok(rest)
    }

    /// Whether the equations have no solution, not even a complex one.
    pub fn is_inconsistent(&self) -> bool {
        self.0.iter().any(Polynomial::is_constant)
    }

    /// Whether equations in so many variables have finitely many complex solutions.
    pub fn is_finite(&self, variables: usize) -> bool {
        let is_power_of =
            |it: &Monomial, variable: usize| it.exponent(variable + 1) == it.exponent(0);
        (0..variables).all(|variable| self.0.iter().any(|it| is_power_of(head(it), variable)))
    }

    /// The polynomial in one variable whose roots are that variable's values in the solutions, which
    /// must be finitely many. It is the first linear relation among the remainders of its powers.
    pub fn eliminant(&self, variable: usize, cx: &Context) -> Result<Polynomial> {
        // Each row is a remainder beside the polynomial that leaves it. The remainder is raised by
        // one degree meanwhile, so that even its constant orders above the tags.
        let (raise, tag) = (Monomial::power(0, 1), Monomial::power(TAG, 1));
        let step = graded(&Monomial::power(variable, 1));
        let raised = Self(self.0.iter().map(|it| it.map_monomials(|m| m + &raise)).collect());
        let mut row = Polynomial::from_terms([(raise, 1.into()), (tag.clone(), 1.into())]);
        let (mut rows, mut steps) = (Vec::<Polynomial>::new(), 0);
        loop {
            row = raised.reduce(row, &mut steps, cx)?;
            while let Some(earlier) = rows.iter().find(|earlier| head(earlier) == head(&row)) {
                cx.poll()?;
                row = cancel(&row, 0, earlier);
            }
            if head(&row).exponent(TAG) > 0 {
                return Ok(row.map_monomials(|it| Monomial::power(variable, it.exponent(TAG) - 1)));
            }
            let next = row.map_monomials(|it| it + if it.exponent(TAG) > 0 { &tag } else { &step });
            rows.push(std::mem::replace(&mut row, next));
        }
    }
}
