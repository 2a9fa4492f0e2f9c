//! From a tidy tree to the one that people write, with minus signs, fraction bars and roots.

use malachite::base::num::arithmetic::traits::{Abs, DivisibleBy};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Natural, Rational};

use super::{Expr, Head};
use crate::engine::functions::Function;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrangement {
    /// Higher powers always come first.
    Formula,
    /// A sum of two terms does not start with a minus sign, as in `1 - x^2`.
    Book,
}

/// The places of the decimal that writes a number, if it reads better so than as a fraction.
/// `1.08` does, and `3/10`, `1/4` and `5/2` don't.
fn decimal_places(number: &Rational) -> Option<u64> {
    let (numerator, denominator) = number.numerator_and_denominator_ref();
    let is_tenths = |divisor: u32| denominator.divisible_by(Natural::from(divisor));
    if !(is_tenths(10) || is_tenths(25)) || number.significant_bits() > 4000 {
        return None;
    }
    let places = number.length_after_point_in_small_base(10)?;
    let length = |part: &Natural| part.to_string().len() as u64;
    let as_decimal = length(&(numerator / denominator)) + places;
    // Forty, as in `123/40`, comes from dividing far more often than from a typed decimal.
    let is_near_tenths = places <= length(denominator);
    ((places > 1 || numerator > denominator) && is_near_tenths)
        .then_some(places)
        .filter(|_| as_decimal < length(numerator) + length(denominator))
}

impl Expr {
    /// The written tree for a tidy one. A number in it is not negative, and is a whole number or a
    /// decimal.
    pub fn arranged(&self, arrangement: Arrangement) -> Self {
        // Each node's form, and for a negative power the form of its reciprocal.
        let arrange = |node: &Self, forms: Vec<(Self, Option<Self>)>| match node.parts() {
            (Head::Number(number), _) => (quotient(number, Vec::new(), Vec::new()), None),
            (Head::Product, factors) => {
                let (coefficient, others) = node.split_factors();
                let (mut above, mut below) = (Vec::new(), Vec::new());
                for (form, reciprocal) in forms.into_iter().skip(factors.len() - others.len()) {
                    match reciprocal {
                        Some(reciprocal) => below.push(reciprocal),
                        None => above.push(form),
                    }
                }
                (quotient(coefficient, above, below), None)
            }
            (Head::Power, [_, exponent]) => {
                let (base, written) = (forms[0].0.clone(), forms[1].0.clone());
                match exponent.as_number() {
                    Some(number) if *number < 0u32 => {
                        let reciprocal = power(base, &-number);
                        let parts = vec![Self::int(1), reciprocal.clone()];
                        (Self::written(Head::Quotient, parts), Some(reciprocal))
                    }
                    Some(number) => (power(base, number), None),
                    None => (Self::written(Head::Power, vec![base, written]), None),
                }
            }
            (head, _) => {
                let mut operands: Vec<_> = forms.into_iter().map(|(form, _)| form).collect();
                if let (Head::Sum, [first, second]) = (head, &operands[..])
                    && arrangement == Arrangement::Book
                    && matches!(first.head(), Head::Negate)
                    && !matches!(second.head(), Head::Negate)
                {
                    operands.reverse();
                }
                (Self::written(head.clone(), operands), None)
            }
        };
        self.fold(|_| None, arrange).0
    }
}

fn power(base: Expr, exponent: &Rational) -> Expr {
    match () {
        () if *exponent == 1u32 => base,
        () if exponent << 1u32 == 1u32 => Expr::written(Head::Function(Function::Sqrt), vec![base]),
        () => Expr::written(Head::Power, vec![base, quotient(exponent, Vec::new(), Vec::new())]),
    }
}

fn quotient(coefficient: &Rational, mut above: Vec<Expr>, mut below: Vec<Expr>) -> Expr {
    let (numerator, denominator) = match decimal_places(coefficient) {
        Some(_) => (coefficient.abs(), Rational::from(1)),
        None => (coefficient.to_numerator().into(), coefficient.to_denominator().into()),
    };
    if numerator != 1u32 {
        above.insert(0, Expr::number(numerator));
    }
    if denominator != 1u32 {
        below.insert(0, Expr::number(denominator));
    }
    let mut whole = Expr::of_ordered_factors(above);
    if !below.is_empty() {
        whole = Expr::written(Head::Quotient, vec![whole, Expr::of_ordered_factors(below)]);
    }
    if *coefficient < 0u32 { Expr::written(Head::Negate, vec![whole]) } else { whole }
}
