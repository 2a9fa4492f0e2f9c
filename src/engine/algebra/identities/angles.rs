//! The identities of the circular and hyperbolic functions.

use std::collections::HashMap;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs as _;

use crate::engine::algebra::forms::expand;
use crate::engine::algebra::kernels::common_measure;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr, Head};
use crate::engine::functions::Function::{self, *};

/// A function of a higher multiple of an angle is not written by functions of that angle.
const MAX_MULTIPLE: i64 = 24;
/// Nor is one of a sum of more terms.
const MAX_TERMS: usize = 6;

/// The six functions of one kind.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Family {
    sin: Function,
    cos: Function,
    tan: Function,
    cot: Function,
    sec: Function,
    csc: Function,
    /// The sign of the product of sines in the cosine of a sum.
    sign: i64,
}

const CIRCULAR: Family =
    Family { sin: Sin, cos: Cos, tan: Tan, cot: Cot, sec: Sec, csc: Csc, sign: -1 };
const HYPERBOLIC: Family =
    Family { sin: Sinh, cos: Cosh, tan: Tanh, cot: Coth, sec: Sech, csc: Csch, sign: 1 };

/// The family and the angle of a sine or a cosine, and whether it is the sine.
fn as_wave(node: &Expr) -> Option<(Family, &Expr, bool)> {
    let (function, angle) = node.as_call()?;
    let family =
        [CIRCULAR, HYPERBOLIC].into_iter().find(|it| [it.sin, it.cos].contains(&function))?;
    Some((family, angle, function == family.sin))
}

/// Whether it holds a sine or a cosine of either kind.
pub fn has_angles(expression: &Expr) -> bool {
    expression.contains(|node| as_wave(node).is_some())
}

impl Family {
    /// The sine and the cosine, which for an inverse function's value are algebraic.
    fn pair(self, angle: &Expr) -> (Expr, Expr) {
        if angle.looks_negative() {
            let (sin, cos) = self.pair(&angle.opposite());
            return (-sin, cos);
        }
        let root = |u: &Expr, sign: i64| (u.powi(2) * sign + 1).sqrt();
        match (self.sin, angle.as_call()) {
            (Sin, Some((Asin, u))) => (u.clone(), root(u, -1)),
            (Sin, Some((Acos, u))) => (root(u, -1), u.clone()),
            (Sin, Some((Atan, u))) if u.is_real() => (u / root(u, 1), root(u, 1).recip()),
            (Sinh, Some((Asinh, u))) if u.is_real() => (u.clone(), root(u, 1)),
            (Sinh, Some((Acosh, u))) if u.is_real() => ((u - 1).sqrt() * (u + 1).sqrt(), u.clone()),
            _ => (angle.call(self.sin), angle.call(self.cos)),
        }
    }

    /// The pair for a sum of two angles.
    fn add(self, (a, b): &(Expr, Expr), (c, d): &(Expr, Expr)) -> (Expr, Expr) {
        (a * d + b * c, b * d + a * c * self.sign)
    }

    /// The pair for a multiple of an angle, by de Moivre's formula.
    fn multiple(self, (sin, cos): &(Expr, Expr), count: i64) -> (Expr, Expr) {
        let (size, mut parts, mut binomial) = (count.abs(), [Vec::new(), Vec::new()], 1);
        for taken in 0..=size {
            let sign = if taken % 4 < 2 { 1 } else { self.sign };
            parts[taken as usize % 2]
                .push(sin.powi(taken) * cos.powi(size - taken) * (sign * binomial));
            binomial = binomial * (size - taken) / (taken + 1);
        }
        let [cos, sin] = parts.map(Expr::sum);
        (sin * count.signum(), cos)
    }
}

/// A circular function without the quarter turns in its angle, or one of an inverse function.
pub fn reduced(function: Function, angle: &Expr, given: &Conditions) -> Option<Expr> {
    let has = |it: &Family| [it.sin, it.cos, it.tan, it.cot, it.sec, it.csc].contains(&function);
    let family = [CIRCULAR, HYPERBOLIC].into_iter().find(has)?;
    let (mut rest, mut quarters, mut sign) = (Vec::new(), 0, Expr::int(1));
    for term in angle.terms() {
        let half_turns = term / Expr::pi();
        match (&half_turns * 2).call(Floor).as_i64() {
            Some(whole) if family == CIRCULAR && half_turns.as_number().is_some() => {
                quarters = whole.rem_euclid(4);
                rest.push(term - Expr::pi() * Expr::ratio(whole, 2));
            }
            _ if family != CIRCULAR || !given.is_integer(&half_turns) => rest.push(term.clone()),
            _ if given.is_integer(&(&half_turns / 2)) => {}
            _ => sign = sign * Expr::int(-1).pow(&half_turns),
        }
    }
    let turned = |(sin, cos): (Expr, Expr), _| (cos, -sin);
    let (sin, cos) = (0..quarters).fold(family.pair(&Expr::sum(rest)), turned);
    Some(match function {
        _ if function == family.sin => sin * sign,
        _ if function == family.cos => cos * sign,
        _ if function == family.tan => sin / cos,
        _ if function == family.cot => cos / sin,
        _ if function == family.sec => sign / cos,
        _ => sign / sin,
    })
}

/// Writes sines and cosines by those of the largest angles that they are all made of, or of a
/// part of those: with two parts, `sin(x)` becomes `2*sin(x/2)*cos(x/2)`.
pub fn expand_angles(expression: &Expr, parts: i64) -> Expr {
    let mut units = HashMap::<(Family, Expr), Rational>::new();
    for (family, angle, _) in expression.nodes().filter_map(as_wave) {
        for (multiple, rest) in angle.terms().iter().map(Expr::split_coefficient) {
            let is_inverse =
                rest.as_call().is_some_and(|it| matches!(it.0, Asin | Acos | Atan | Asinh | Acosh));
            let unit = units
                .entry((family, rest))
                .or_insert_with(|| if is_inverse { 1.into() } else { multiple.clone() });
            *unit = common_measure(unit, multiple);
        }
    }
    let of_term = |family: Family, term: &Expr| {
        let (multiple, rest) = term.split_coefficient();
        let unit = units.get(&(family, rest.clone())).filter(|_| rest != Expr::pi())?;
        let unit = unit / Rational::from(if rest.has_symbols() { parts } else { 1 });
        let count =
            i64::try_from(&(multiple / &unit)).ok().filter(|it| it.abs() <= MAX_MULTIPLE)?;
        Some(family.multiple(&family.pair(&(rest * unit)), count))
    };
    // What is inside an angle is left alone, since each level of nesting would double it.
    expression.replaced(|node| {
        let (family, angle, is_sine) =
            as_wave(node).filter(|it| it.1.terms().len() <= MAX_TERMS)?;
        let pairs =
            angle.terms().iter().map(|it| of_term(family, it).unwrap_or_else(|| family.pair(it)));
        let (sin, cos) = pairs.reduce(|a, b| family.add(&a, &b))?;
        Some(if is_sine { sin } else { cos })
    })
}

/// Writes hyperbolic sines and cosines by `exp`, and `exp(i*x)` by circular ones.
pub fn as_exponentials(expression: &Expr) -> Expr {
    let euler = |exponent: &Expr| {
        let is_imaginary =
            |term: &Expr| term.factors().iter().any(|it| matches!(it.head(), Head::I));
        let (turning, real): (Vec<_>, Vec<_>) =
            exponent.terms().iter().cloned().partition(is_imaginary);
        let angle = Expr::sum(turning).distribute(&-Expr::i());
        super::exponential(&Expr::sum(real)) * (angle.call(Cos) + angle.call(Sin) * Expr::i())
    };
    expression.rewritten(|node| match node.as_call()? {
        (Sinh, u) => Some((euler(u) - euler(&u.opposite())) / 2),
        (Cosh, u) => Some((euler(u) + euler(&u.opposite())) / 2),
        (Exp, u) => Some(euler(u)),
        _ => None,
    })
}

/// Writes each `exp` by hyperbolic functions.
pub fn as_hyperbolic(expression: &Expr) -> Expr {
    expression
        .rewritten(|node| node.argument_of(Exp).map(|u| HYPERBOLIC.pair(u)).map(|(a, b)| a + b))
}

/// Multiplied out, with products of sines and cosines turned into sums.
pub fn as_multiple_angles(expression: &Expr, cx: &Context) -> Result<Expr> {
    let mut result = expand(expression, cx)?;
    while result.terms().iter().any(|term| two_waves(term).is_some()) {
        let mut terms = Vec::new();
        for term in result.terms() {
            cx.poll()?;
            terms.push(
                two_waves(term)
                    .and_then(|(a, b)| Some(product_as_sum(a, b)?.distribute(&(term / a / b))))
                    .unwrap_or_else(|| term.clone()),
            );
        }
        result = Expr::sum(terms);
    }
    Ok(result)
}

/// Two sines or cosines of one kind that multiply a term. They may be the same.
fn two_waves(term: &Expr) -> Option<(&Expr, &Expr)> {
    let waves = term.factors().iter().flat_map(|factor| {
        let (base, exponent) = factor.as_power();
        let count = exponent.as_i64().filter(|it| *it > 0 && as_wave(base).is_some());
        std::iter::repeat_n(base, count.map_or(0, |count| count.min(2) as usize))
    });
    [CIRCULAR, HYPERBOLIC].into_iter().find_map(|family| {
        let mut own = waves.clone().filter(|it| as_wave(it).is_some_and(|it| it.0 == family));
        own.next().zip(own.next())
    })
}

fn product_as_sum(first: &Expr, second: &Expr) -> Option<Expr> {
    let ((family, a, first_is_sine), (_, b, second_is_sine)) = (as_wave(first)?, as_wave(second)?);
    let wave = |function: Function, angle: Expr| match angle.looks_negative() {
        true => angle.opposite().call(function) * if function == family.sin { -1 } else { 1 },
        false => angle.call(function),
    };
    let (function, signs) = match (first_is_sine, second_is_sine) {
        (true, true) => (family.cos, [family.sign, -family.sign]),
        (false, false) => (family.cos, [1, 1]),
        (true, false) => (family.sin, [1, 1]),
        (false, true) => (family.sin, [1, -1]),
    };
    let half = |sign| Expr::ratio(sign, 2);
    Some(wave(function, a + b) * half(signs[0]) + wave(function, a + b.opposite()) * half(signs[1]))
}

/// Writes the sines and cosines of each term as tangents where they divide one another, and by the
/// double angle where their powers match. With `reciprocals`, other divisors become secants.
pub fn as_quotients(expression: &Expr, reciprocals: bool) -> Expr {
    let of_term = |term: &Expr| {
        let (mut powers, mut factors) = (HashMap::<(Family, &Expr), [i64; 2]>::new(), Vec::new());
        for factor in term.factors() {
            let (base, exponent) = factor.as_power();
            let count = exponent.as_number().filter(|it| it.abs() < 1000).and(exponent.as_i64());
            match as_wave(base).zip(count) {
                Some(((family, angle, is_sine), count)) => {
                    powers.entry((family, angle)).or_default()[usize::from(!is_sine)] = count;
                }
                None => factors.push(factor.clone()),
            }
        }
        for ((family, angle), [mut sines, mut cosines]) in powers {
            if sines == cosines {
                let double = angle.distribute(&2.into());
                factors.push((double.call(family.sin) / 2).powi(sines));
                continue;
            }
            let (tangents, cotangents) = (sines.min(-cosines).max(0), cosines.min(-sines).max(0));
            (sines, cosines) = (sines - tangents + cotangents, cosines + tangents - cotangents);
            let power = |function, inverse, count: i64| match reciprocals && count < 0 {
                true => angle.call(inverse).powi(-count),
                false => angle.call(function).powi(count),
            };
            factors.extend([
                power(family.tan, family.cot, tangents),
                power(family.cot, family.tan, cotangents),
                power(family.sin, family.csc, sines),
                power(family.cos, family.sec, cosines),
            ]);
        }
        Expr::product(factors)
    };
    expression.terms().iter().map(of_term).sum()
}
