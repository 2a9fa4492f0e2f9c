//! Sums of terms of falling size, their arithmetic, and what they say of a function.

use std::cmp::Ordering;

use malachite::Rational;

use super::coefficient::{Coefficient, Near, Outcome, Trouble};
use super::size::{Exponent, Size, cmp_exponents, negated};
use crate::engine::intervals::{DOUBLE_BITS, Interval, Sign};

/// The sine or the cosine of a phase that grows without bound, and whose first term is positive.
#[derive(Clone)]
pub struct Wave {
    pub phase: Exponent,
    pub is_sine: bool,
}

#[derive(Clone)]
pub struct Term {
    pub coefficient: Coefficient,
    pub size: Size,
    pub wave: Option<Wave>,
}

impl Term {
    pub fn new(coefficient: Coefficient, size: impl Into<Size>) -> Self {
        Self { coefficient, size: size.into(), wave: None }
    }

    pub fn neg(&self) -> Self {
        Self { coefficient: self.coefficient.neg(), ..self.clone() }
    }

    /// The same, with its wave replaced by the bounds on it.
    pub fn calmed(self) -> Self {
        let Some(_) = self.wave else { return self };
        let range = self.coefficient.range.mul(&Interval::SWING, DOUBLE_BITS);
        Self::new(Coefficient::varying(range), self.size)
    }

    /// The same, times the sine or the cosine of any phase. `None` if that is zero.
    pub fn with_wave(mut self, phase: Exponent, is_sine: bool) -> Option<Self> {
        self.wave = None;
        let Some((_, lead)) = phase.first() else { return (!is_sine).then_some(self) };
        let is_backward = lead.range.is_negative();
        self.wave =
            Some(Wave { phase: if is_backward { negated(&phase) } else { phase }, is_sine });
        Some(if is_backward && is_sine { self.neg() } else { self })
    }

    /// The greater comes first, and only like terms are equal.
    pub fn order(&self, other: &Self) -> Ordering {
        other.size.cmp(&self.size).then_with(|| match (&self.wave, &other.wave) {
            (Some(a), Some(b)) => cmp_exponents(&a.phase, &b.phase).then(a.is_sine.cmp(&b.is_sine)),
            (a, b) => a.is_some().cmp(&b.is_some()),
        })
    }
}

/// Terms of falling size. Only the last one's coefficient may vary, and then it has no wave.
#[derive(Clone, Default)]
pub struct Expansion(pub(super) Vec<Term>);

pub enum Limit {
    Finite(Interval),
    Infinite(Sign),
}

impl Near<'_> {
    /// The terms in order, with like ones gathered.
    pub(super) fn gathered(&self, mut terms: Vec<Term>) -> Vec<Term> {
        // An insertion needs no more of the order than rounded exponents can promise.
        let mut gathered = Vec::<Term>::with_capacity(terms.len());
        for term in terms.drain(..) {
            match gathered.binary_search_by(|other| other.order(&term)) {
                Ok(index) => {
                    let sum = &mut gathered[index].coefficient;
                    *sum = self.plus(sum, &term.coefficient);
                }
                Err(index) => gathered.insert(index, term),
            }
        }
        gathered.retain(|term| !self.vanishes(&term.coefficient));
        gathered
    }

    pub(super) fn sum(&self, terms: Vec<Term>) -> Outcome<Expansion> {
        self.sum_within(terms, self.length)
    }

    /// A sum in which so many terms are kept, and the rest are bounded by one more.
    fn sum_within(&self, terms: Vec<Term>, length: usize) -> Outcome<Expansion> {
        self.evaluator.cx.poll()?;
        let mut terms = self.gathered(terms);
        let varying = terms.iter().position(|term| term.coefficient.varies);
        let end = varying.unwrap_or(usize::MAX).min(length);
        if let Some(size) = terms.get(end).map(|term| term.size.clone()) {
            let rest = terms.split_off(terms.partition_point(|term| term.size.cmp(&size).is_gt()));
            terms.push(Term::new(self.as_multiple(&rest, &size)?, size));
        }
        Ok(Expansion(terms))
    }

    /// Bounds on a sum of terms over a size that none of them exceeds.
    pub(super) fn as_multiple(&self, terms: &[Term], size: &Size) -> Outcome<Coefficient> {
        let (mut sum, mut sign) =
            (Interval::ZERO, terms.first().and_then(|it| it.coefficient.sign));
        for term in terms {
            let Term { coefficient, size: own, .. } = term.clone().calmed();
            let share = self.span(&self.ratio_of_sizes(&own, size))?;
            sum = sum.add(&coefficient.range.mul(&share, DOUBLE_BITS), DOUBLE_BITS);
            sign = sign.filter(|sign| coefficient.sign == Some(*sign));
        }
        Ok(Coefficient::varying(sum).with_sign(sign))
    }

    pub(super) fn constant(&self, coefficient: Coefficient) -> Expansion {
        let term = Term::new(coefficient, Size::ONE);
        Expansion(Vec::from_iter((!self.vanishes(&term.coefficient)).then_some(term)))
    }

    /// The product of two terms, of which at most one has a wave.
    pub(super) fn product_of_terms(&self, a: &Term, b: &Term) -> Term {
        Term {
            coefficient: self.times(&a.coefficient, &b.coefficient),
            size: self.product_of_sizes(&a.size, &b.size),
            wave: a.wave.clone().or_else(|| b.wave.clone()),
        }
    }

    pub(super) fn product(&self, a: &Expansion, b: &Expansion) -> Outcome<Expansion> {
        self.product_within(a, b, self.length)
    }

    pub(super) fn product_within(
        &self,
        a: &Expansion,
        b: &Expansion,
        length: usize,
    ) -> Outcome<Expansion> {
        let mut terms = Vec::new();
        for (a, b) in a.0.iter().flat_map(|a| b.0.iter().map(move |b| (a, b))) {
            let mut term = self.product_of_terms(a, b);
            let (Some(first), Some(second)) = (&a.wave, &b.wave) else {
                terms.push(term);
                continue;
            };
            // A product of waves is the mean of those of the sum and the difference of the phases.
            let half = self.fraction(&Rational::from_signeds(1, 2));
            term.coefficient = self.times(&term.coefficient, &half);
            let is_sine = first.is_sine != second.is_sine;
            let of_sum = if first.is_sine && second.is_sine { term.neg() } else { term.clone() };
            let of_difference = if !first.is_sine && second.is_sine { term.neg() } else { term };
            let sum = self.sum_of_exponents(&first.phase, &second.phase);
            let difference = self.sum_of_exponents(&first.phase, &negated(&second.phase));
            terms.extend(of_sum.with_wave(sum, is_sine));
            terms.extend(of_difference.with_wave(difference, is_sine));
        }
        self.sum_within(terms, length)
    }

    /// An expansion whose first term has no wave, and is greater than the others.
    pub(super) fn steadied(&self, a: &Expansion) -> Outcome<Expansion> {
        let is_first = |term: &&Term| term.size.cmp(&a.0[0].size).is_eq();
        match a.0.iter().take_while(is_first).any(|term| term.wave.is_some()) {
            true => self.sum_within(a.0.clone(), 0),
            false => Ok(a.clone()),
        }
    }

    /// Bounds on its values.
    pub fn range(&self, a: &Expansion) -> Outcome<Interval> {
        let Some(lead) = a.0.first() else { return Ok(Interval::ZERO) };
        let size = if lead.size.cmp(&Size::ONE).is_gt() { &lead.size } else { &Size::ONE };
        Ok(self.as_multiple(&a.0, size)?.range.mul(&self.span(size)?, DOUBLE_BITS))
    }

    /// The sign that it has for every t up to the width.
    pub fn sign(&self, a: &Expansion) -> Outcome<Sign> {
        let Some(lead) = a.0.first() else { return Ok(Sign::Zero) };
        self.final_sign(a)?;
        self.as_multiple(&a.0, &lead.size)?.known_sign()
    }

    /// The sign that it has once t is small enough.
    pub fn final_sign(&self, a: &Expansion) -> Outcome<Sign> {
        self.steadied(a)?.0.first().map_or(Ok(Sign::Zero), |lead| lead.coefficient.known_sign())
    }

    pub fn limit(&self, a: &Expansion) -> Outcome<Limit> {
        let Some(lead) = self.steadied(a)?.0.into_iter().next() else {
            return Ok(Limit::Finite(Interval::ZERO));
        };
        match lead.size.cmp(&Size::ONE) {
            Ordering::Greater if !lead.coefficient.varies || !lead.coefficient.range.has_zero() => {
                lead.coefficient.known_sign().map(Limit::Infinite)
            }
            Ordering::Equal if !lead.coefficient.varies => {
                Ok(Limit::Finite(lead.coefficient.range))
            }
            Ordering::Less if lead.coefficient.range.is_bounded() => {
                Ok(Limit::Finite(Interval::ZERO))
            }
            _ => Err(Trouble::Wide),
        }
    }
}
