//! The closed form of an exact number, such as `2*sqrt(2)`, as a tree and as text that reads back.

use malachite::base::num::basic::traits::OneHalf;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Natural, Rational};

use super::{Binding, Expr, Head};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::functions::Function;
use crate::engine::guard::with_digits;
use crate::engine::number::{Base, ClosedForm, Number, Product, Real};
use crate::engine::value::Style;

/// The most characters in the formula of one real.
const MAX_LENGTH: usize = 60;

impl Expr {
    /// The closed form of an exact real as a written tree, if it has a short one.
    pub fn closed_form(real: &Real, cx: &Context) -> Result<Option<Self>> {
        let written = real.closed_form(cx)?.and_then(|form| quotient(&form));
        Ok(written.filter(|written| compact(written).len() <= MAX_LENGTH))
    }
}

impl Number {
    /// Whether it is irrational, and each of its parts has a closed form.
    pub fn has_closed_form(&self, cx: &Context) -> bool {
        let has_form =
            |part: &Real| part.is_zero() || matches!(Expr::closed_form(part, cx), Ok(Some(_)));
        self.simplified(cx).is_ok_and(|number| {
            number.is_exact() && !number.is_rational() && number.parts().into_iter().all(has_form)
        })
    }

    /// A formula that reads back as this number, if it is irrational and has a short one. With
    /// `as_factor` it can be multiplied as it stands.
    pub fn formula(&self, as_factor: bool, cx: &Context) -> Result<Option<String>> {
        let number = self.simplified(cx)?;
        if !number.is_exact() || number.is_rational() {
            return Ok(None);
        }
        let (mut text, mut is_sum) = (String::new(), false);
        let parts = number.parts().into_iter().zip(["", "i", "j", "k"]);
        for (part, axis) in parts.filter(|(part, _)| !part.is_zero()) {
            let shown = if axis.is_empty() { part.clone() } else { part.abs() };
            let Some(form) = Expr::closed_form(&shown, cx)? else {
                return Ok(None);
            };
            let (formula, has_terms) = (compact(&form), form.binding() == Binding::Sum);
            if axis.is_empty() {
                (text, is_sum) = (formula, has_terms);
                continue;
            }
            is_sum = !text.is_empty();
            text.extend(if part.is_negative() { Some('-') } else { is_sum.then_some('+') });
            text += &match (shown.is_integer(), has_terms) {
                (true, _) => format!("{formula}{axis}"),
                (_, true) => format!("({formula})*1{axis}"),
                _ => format!("{formula}*1{axis}"),
            };
        }
        Ok(Some(if as_factor && is_sum { format!("({text})") } else { text }))
    }
}

/// Its formula as one word.
fn compact(written: &Expr) -> String {
    let mut text = String::new();
    _ = written.write_as_it_stands(&mut text, Style::Quoted, 4 * MAX_LENGTH, &with_digits(15));
    text.replace(' ', "")
}

fn whole(value: &Natural) -> Option<Expr> {
    (value.significant_bits() <= ClosedForm::MAX_BITS).then(|| Expr::number(value.clone()))
}

fn over(numerator: Expr, denominator: Expr) -> Expr {
    Expr::written(Head::Quotient, vec![numerator, denominator])
}

/// As a sum, even of one term, it stands in brackets.
fn bracketed(operand: Expr) -> Expr {
    Expr::written(Head::Sum, vec![operand])
}

fn quotient(form: &ClosedForm) -> Option<Expr> {
    let numerator = sum(&form.numerator)?;
    let Some(denominator) = &form.denominator else { return Some(numerator) };
    Some(over(numerator, bracketed(sum(denominator)?)))
}

/// Terms that share a denominator are written over it.
fn sum(products: &[Product]) -> Option<Expr> {
    let factors = |factors: &[_]| factors.iter().map(power).collect::<Option<Vec<_>>>();
    let mut terms = Vec::new();
    for product in products {
        terms.push((&product.coefficient, factors(&product.above)?, factors(&product.below)?));
    }
    // A rational comes first, unless that would put a minus sign in front.
    let spelled = |factors: &[Expr]| factors.iter().map(compact).collect::<Vec<_>>();
    terms.sort_by_cached_key(|(number, above, below)| {
        (**number < 0u32, spelled(above), spelled(below))
    });
    let common = terms.first()?.0.denominator_ref();
    let is_shared = terms.len() > 1
        && *common != 1u32
        && terms.iter().all(|(number, ..)| number.denominator_ref() == common);
    let mut written = Vec::new();
    for (number, mut above, mut below) in terms {
        if *number.numerator_ref() != 1u32 || above.is_empty() {
            above.insert(0, whole(number.numerator_ref())?);
        }
        if *number.denominator_ref() != 1u32 && !is_shared {
            below.insert(0, whole(number.denominator_ref())?);
        }
        let size = match Expr::joined(Head::Product, above) {
            above if below.is_empty() => above,
            above => over(above, Expr::joined(Head::Product, below)),
        };
        written.push(if *number < 0u32 { Expr::written(Head::Negate, vec![size]) } else { size });
    }
    let sum = Expr::joined(Head::Sum, written);
    Some(if is_shared { over(sum, whole(common)?) } else { sum })
}

fn power((base, exponent): &(Base, Rational)) -> Option<Expr> {
    let call = |function, argument| Expr::written(Head::Function(function), vec![argument]);
    let base = match base {
        Base::Pi => Expr::pi(),
        Base::Whole(value) => whole(value)?,
        Base::Exp(power) => call(Function::Exp, quotient(power)?),
        Base::Ln(argument) => call(Function::Ln, quotient(argument)?),
        Base::Sum(sum) => bracketed(quotient(sum)?),
    };
    let (count, degree) = exponent.numerator_and_denominator_ref();
    let exponent = match whole(count)? {
        _ if *exponent == 1u32 => return Some(base),
        _ if *exponent == Rational::ONE_HALF => return Some(call(Function::Sqrt, base)),
        count if *degree == 1u32 => count,
        count => over(count, whole(degree)?),
    };
    Some(Expr::written(Head::Power, vec![base, exponent]))
}
