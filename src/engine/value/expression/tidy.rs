//! Tidying: sums and products are flattened and ordered, like parts gathered, and numbers worked out.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use malachite::Rational;
use malachite::base::num::basic::traits::{One, Zero};

use super::order::compare_terms;
use super::radicals::Radicals;
use super::{Expr, Head, Signs};
use crate::engine::functions::Function;

/// Things gathered by a key, in the order in which the keys came.
struct Gathered<T> {
    items: Vec<(Expr, T)>,
    /// Made only once there are too many items to search.
    places: HashMap<Expr, usize>,
}

impl<T> Gathered<T> {
    const SEARCHED: usize = 12;

    fn new() -> Self {
        Self { items: Vec::new(), places: HashMap::new() }
    }

    fn add(&mut self, key: Expr, value: T, join: impl FnOnce(&mut T, T)) {
        let count = self.items.len();
        let place = if count < Self::SEARCHED {
            self.items.iter().position(|(own, _)| *own == key)
        } else {
            if self.places.is_empty() {
                self.places.extend(self.items.iter().map(|(key, _)| key.clone()).zip(0..));
            }
            match self.places.entry(key.clone()) {
                Entry::Occupied(place) => Some(*place.get()),
                Entry::Vacant(place) => {
                    place.insert(count);
                    None
                }
            }
        };
        match place {
            Some(place) => join(&mut self.items[place].1, value),
            None => self.items.push((key, value)),
        }
    }
}

impl Expr {
    /// The tidy node, from tidy operands.
    pub fn new(head: Head, mut operands: Vec<Self>) -> Self {
        match (&head, &operands[..]) {
            (Head::If, _) => Self::written(head, operands),
            _ if operands.iter().any(Self::is_undefined) => Self::undefined(),
            (Head::Sum, _) => Self::sum(operands),
            (Head::Product, _) => Self::product(operands),
            (Head::Power, [base, exponent]) => base.pow(exponent),
            (Head::Function(function), [argument]) => argument.call(*function),
            (Head::Negate, [operand]) => -operand,
            (Head::Quotient, [dividend, divisor]) => dividend / divisor,
            (Head::And | Head::Or | Head::Min | Head::Max, _) => {
                let kind = std::mem::discriminant(&head);
                let mut flat = Gathered::new();
                for operand in operands.drain(..) {
                    let is_alike = std::mem::discriminant(operand.head()) == kind;
                    let parts =
                        if is_alike { operand.operands() } else { std::slice::from_ref(&operand) };
                    parts.iter().for_each(|part| flat.add(part.clone(), (), |(), ()| ()));
                }
                operands.extend(flat.items.into_iter().map(|(operand, ())| operand));
                Self::extreme_or_junction(head, operands)
            }
            _ => Self::written(head, operands),
        }
    }

    fn extreme_or_junction(head: Head, mut operands: Vec<Self>) -> Self {
        if matches!(head, Head::Min | Head::Max) {
            let numbers = operands.iter().filter_map(Self::as_number);
            let best = if matches!(head, Head::Min) { numbers.min() } else { numbers.max() };
            let best = best.cloned();
            operands.retain(|it| it.as_number().is_none_or(|number| Some(number) == best.as_ref()));
            operands.sort();
        }
        Self::joined(head, operands)
    }

    /// The tidy form of a tree as it was written.
    pub fn tidied(&self) -> Self {
        self.rebuilt(|node, operands| Self::new(node.head().clone(), operands))
    }

    pub fn sum(mut pending: Vec<Self>) -> Self {
        let mut constant = Rational::ZERO;
        // Each term's coefficient, and the term itself while nothing has joined it.
        let mut gathered = Gathered::<(Rational, Option<Self>)>::new();
        let count = pending.iter().filter(|term| !term.is_zero()).count();
        if count == 1 {
            pending.retain(|term| !term.is_zero());
            return pending.remove(0);
        }
        pending.reverse();
        while let Some(term) = pending.pop() {
            match term.parts() {
                (Head::Undefined, _) => return term,
                (Head::Number(number), _) => constant += number,
                (Head::Sum, terms) => pending.extend(terms.iter().rev().cloned()),
                (Head::Product, [sign, inner]) if sign.as_i64() == Some(-1) && is_sum(inner) => {
                    pending.extend(inner.terms().iter().rev().map(|term| -term));
                }
                _ => {
                    let (coefficient, rest) = term.split_coefficient();
                    let entry = (coefficient.clone(), Some(term.clone()));
                    gathered.add(rest, entry, |own, new| *own = (&own.0 + new.0, None));
                }
            }
        }
        let mut terms = Vec::with_capacity(gathered.items.len() + 1);
        let mut has_bare_sum = false;
        for (rest, (coefficient, whole)) in gathered.items {
            if whole.is_none() && matches!(rest.head(), Head::Infinity) {
                return Self::undefined();
            }
            has_bare_sum |= is_sum(&rest) && (coefficient == 1 || coefficient == -1);
            if coefficient != 0u32 {
                terms.push(whole.unwrap_or_else(|| rest.scaled(coefficient)));
            }
        }
        if constant != 0u32 {
            terms.push(Self::number(constant));
        }
        if has_bare_sum {
            return Self::sum(terms);
        }
        terms.sort_by(compare_terms);
        if terms.is_empty() { Self::int(0) } else { Self::joined(Head::Sum, terms) }
    }

    /// A term that has no number in front, times one that is not zero.
    fn scaled(self, coefficient: Rational) -> Self {
        if coefficient == 1u32 {
            return self;
        }
        let factors = [Self::number(coefficient)].into_iter().chain(self.factors().iter().cloned());
        Self::written(Head::Product, factors.collect())
    }

    /// Some of the factors of a tidy product, in their order.
    pub(super) fn of_ordered_factors(factors: Vec<Self>) -> Self {
        if factors.is_empty() { Self::int(1) } else { Self::joined(Head::Product, factors) }
    }

    pub fn product(mut pending: Vec<Self>) -> Self {
        if let [first, second] = &pending[..]
            && let Some(product) =
                first.times_plainly(second).or_else(|| second.times_plainly(first))
        {
            return product;
        }
        let mut coefficient = Rational::ONE;
        let mut radicals = Radicals::default();
        let mut exponentials = Vec::new();
        // Each base's exponents, and the factor itself while nothing has joined it.
        let mut gathered = Gathered::<(Vec<Self>, Option<Self>)>::new();
        while let Some(factor) = pending.pop() {
            match factor.parts() {
                (Head::Undefined, _) => return factor,
                (Head::Number(number), _) => coefficient *= number,
                (Head::Product, factors) => pending.extend_from_slice(factors),
                (Head::Function(Function::Exp), _) => exponentials.push(factor),
                (Head::Power, [base, exponent]) if radicals.take(base, exponent) => {}
                _ => {
                    let (base, exponent) = factor.as_power();
                    let entry = (vec![exponent], Some(factor.clone()));
                    gathered.add(base.clone(), entry, |own, new| {
                        own.0.extend(new.0);
                        own.1 = None;
                    });
                }
            }
        }
        let mut factors = radicals.finish(&mut coefficient);
        // A power that was worked out may be a number, a product, or a power of another base.
        let mut is_settled = true;
        for (base, (exponents, whole)) in gathered.items {
            let factor = whole.unwrap_or_else(|| {
                let power = base.pow(&Self::sum(exponents));
                is_settled &= *power.as_power().0 == base && !power.needs_flattening();
                power
            });
            factors.push(factor);
        }
        if exponentials.len() > 1 {
            let exponents = exponentials.iter().flat_map(Self::operands).cloned();
            let joined = Self::sum(exponents.collect()).exp();
            is_settled &= joined.argument_of(Function::Exp).is_some();
            exponentials = vec![joined];
        }
        factors.append(&mut exponentials);
        if !is_settled {
            factors.push(Self::number(coefficient));
            return Self::product(factors);
        }
        Self::of_gathered_factors(coefficient, factors)
    }

    /// A number times a term in symbols, which changes only the number in front of that term.
    fn times_plainly(&self, term: &Self) -> Option<Self> {
        let (number, (own, factors)) = (self.as_number()?, term.split_factors());
        if *number == 0u32 || !factors.iter().all(Self::has_symbols) {
            return None;
        }
        let coefficient = Self::number(number * own);
        let lead = (!coefficient.is_one()).then_some(coefficient);
        Some(Self::of_ordered_factors(lead.into_iter().chain(factors.iter().cloned()).collect()))
    }

    fn needs_flattening(&self) -> bool {
        let base = self.as_power().0;
        matches!(self.head(), Head::Product | Head::Function(Function::Exp))
            || (base.as_number().is_some() && !self.has_symbols())
    }

    fn of_gathered_factors(mut coefficient: Rational, mut factors: Vec<Self>) -> Self {
        if factors.iter().any(|factor| matches!(factor.head(), Head::Infinity)) {
            if coefficient == 0u32 {
                return Self::undefined();
            }
            factors
                .retain(|it| matches!(it.head(), Head::Infinity) || it.signs() != Signs::POSITIVE);
            coefficient = Rational::from(if coefficient < 0u32 { -1 } else { 1 });
        }
        if coefficient == 0u32 {
            return Self::int(0);
        }
        factors.sort();
        if coefficient != 1u32 {
            factors.insert(0, Self::number(coefficient));
        }
        Self::of_ordered_factors(factors)
    }
}

fn is_sum(expression: &Expr) -> bool {
    matches!(expression.head(), Head::Sum)
}
