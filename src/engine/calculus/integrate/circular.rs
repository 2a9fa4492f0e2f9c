//! Functions of the sine and cosine of one angle, circular or hyperbolic.
//!
//! The integrand's symmetry picks the substitution, by Bioche's rules. Where that is a tangent, the
//! result is brought back in a form that does not jump at the tangent's poles.

use super::{Outcome, Search, finish};
use crate::engine::algebra::{self, coefficients, expand, identities, normal};
use crate::engine::calculus::shapes::{
    is_polynomial, is_rational, kernels, length, linear, opened_terms, shortest,
};
use crate::engine::error::Result;
use crate::engine::expression::{Expr, Head};
use crate::engine::functions::Function::{self, *};
use crate::engine::value::Symbol;

#[derive(Clone, Copy)]
struct Family {
    sin: Function,
    cos: Function,
    tan: Function,
    /// `cos^2 + sign*sin^2` is 1.
    sign: i64,
}

const FAMILIES: [Family; 2] = [
    Family { sin: Sin, cos: Cos, tan: Tan, sign: 1 },
    Family { sin: Sinh, cos: Cosh, tan: Tanh, sign: -1 },
];

impl Family {
    fn angles(self, f: &Expr, x: Symbol) -> Vec<Expr> {
        let calls = kernels(f, x).filter_map(Expr::as_call);
        let mut angles: Vec<_> = calls
            .filter(|it| it.0 == self.sin || it.0 == self.cos)
            .map(|it| it.1.clone())
            .collect();
        // A wave of a wave has the inner one's angle.
        angles.retain(|angle| is_rational(angle, x));
        angles.sort();
        angles.dedup();
        angles
    }
}

pub(super) fn of_waves(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let (cx, basic) = (search.cx, identities::in_basic_functions(f));
    let Some(family) = FAMILIES.into_iter().find(|it| !it.angles(&basic, x).is_empty()) else {
        return Ok(None);
    };
    // No user's symbol has a space in it.
    let (sin, cos) = (Symbol::new("the sine"), Symbol::new("the cosine"));
    let in_symbols = |form: &Expr| {
        form.replaced(|node| {
            match node.as_call().filter(|it| it.1.has(x) && is_rational(it.1, x))?.0 {
                own if own == family.sin => Some(sin.into()),
                own => (own == family.cos).then(|| cos.into()),
            }
        })
    };
    let plain = in_symbols(&basic);
    if plain.has(x) {
        return Ok(None);
    }
    let is_product = is_polynomial(&plain, sin) && is_polynomial(&plain, cos);
    let as_sums = |search: &mut Search| {
        let rule = "Turn the products of sines and cosines into sums";
        search.rewrite(rule, f, x, &identities::as_multiple_angles(&basic, cx)?)
    };
    let mut form = basic.clone();
    if family.angles(&basic, x).len() > 1 {
        if is_product {
            return as_sums(search);
        }
        form = identities::expand_angles(&basic, 1);
    }
    let [angle] = &family.angles(&form, x)[..] else { return Ok(None) };
    let Some((rate, _)) = linear(angle, x, cx)? else { return Ok(None) };
    let wave =
        Wave { family, sin, cos, angle, integrand: in_symbols(&form) / rate, original: (f, x) };
    let mut choices = wave.substitutions(search)?;
    // A tangent would make a long answer of a polynomial.
    if is_product {
        choices.retain(|choice| choice.0 != family.tan);
    }
    choices.sort_by_key(|(function, g)| {
        (
            !is_polynomial(&expand(g, cx).unwrap_or_else(|_| g.clone()), sin),
            *function == family.tan,
            length(g),
        )
    });
    for (function, g) in choices {
        if let Some(result) = search.trial(|search| wave.by(search, function, angle, &g))? {
            return Ok(Some(result));
        }
    }
    match () {
        () if is_product && plain.factors().iter().all(|it| it.as_power().0.depth() == 1) => {
            as_sums(search)
        }
        () if is_product || family.sign < 0 => Ok(None),
        () => wave.by_half_angle(search),
    }
}

/// An integrand in symbols for the sine and cosine of an angle, which is its variable.
struct Wave<'a> {
    family: Family,
    sin: Symbol,
    cos: Symbol,
    angle: &'a Expr,
    integrand: Expr,
    original: (&'a Expr, Symbol),
}

impl Wave<'_> {
    /// Each function that can be the new variable, with the integrand in it. The symbol for the
    /// sine stands for that variable.
    fn substitutions(&self, search: &Search) -> Result<Vec<(Function, Expr)>> {
        let Self { family: Family { sign, .. }, sin, cos, .. } = *self;
        let (s, c, f) = (Expr::from(sin), Expr::from(cos), &self.integrand);
        let mut found = Vec::new();
        let one_less = |it: &Expr| -it.powi(2) * sign + 1;
        if let Some(g) = without_square(&(f / &c), cos, &one_less(&s), search)? {
            found.push((self.family.sin, g));
        }
        let square = (-c.powi(2) + 1).distribute(&sign.into());
        if let Some(g) = without_square(&(f / &s * -sign), sin, &square, search)? {
            found.push((self.family.cos, g.at(cos, &s)));
        }
        let square = (s.powi(2) * sign + 1).recip();
        if let Some(g) = without_square(&(f.at(sin, &(&s * &c)) * c.powi(2)), cos, &square, search)?
        {
            found.push((self.family.tan, g));
        }
        Ok(found)
    }

    fn by(&self, search: &mut Search, function: Function, angle: &Expr, g: &Expr) -> Outcome {
        let (u, value) = (search.new_variable(), angle.call(function));
        let Some(result) =
            search.substituted(self.original, (&g.at(self.sin, &u.into()), u), &value)?
        else {
            return Ok(None);
        };
        match function {
            Tan => from_tangent(search, &result, u, angle).map(Some),
            Tanh => Ok(Some(result.at(u, &value))),
            _ => self.with_other_function(search, &result, u, function).map(Some),
        }
    }

    /// Puts the sine back for u, with powers of the cosine for those of `1 - u^2` where that is shorter.
    fn with_other_function(
        &self,
        search: &Search,
        result: &Expr,
        u: Symbol,
        function: Function,
    ) -> Result<Expr> {
        let Family { sin, cos, sign, .. } = self.family;
        let (value, square) = (self.angle.call(function), Expr::from(u).powi(2));
        let (other, identity) = match function == sin {
            true => (self.angle.call(cos), -square * sign + 1),
            false => (self.angle.call(sin), (-square + 1) * sign),
        };
        let terms = opened_terms(result, &|sum| !is_rational(sum, u));
        let (rational, rest): (Vec<_>, Vec<_>) =
            terms.into_iter().partition(|it| is_rational(it, u));
        let (rational, mut forms) = (Expr::sum(rational), Vec::new());
        let divisors = rational.nodes().filter(|it| it.as_power().0.terms().len() > 1);
        let power = divisors.filter_map(|it| it.as_power().1.as_i64()).min().unwrap_or(0);
        if power < 0 {
            let top = expand(&normal(&(&rational / identity.powi(power)), search.cx)?, search.cx)?;
            let form = top.at(u, &value).distribute(&other.powi(2 * power));
            forms.extend([identities::as_quotients(&form, true), form]);
        }
        let direct = rational.at(u, &value);
        forms.push(identities::as_quotients(&direct, true));
        Ok(shortest(direct, forms) + Expr::sum(rest).at(u, &value))
    }

    fn by_half_angle(&self, search: &mut Search) -> Outcome {
        let t = Expr::from(self.sin);
        let below = t.powi(2) + 1;
        let values = [(self.sin, &t * 2 / &below), (self.cos, (-t.powi(2) + 1) / &below)];
        if !is_rational(&self.integrand, self.sin) || !is_rational(&self.integrand, self.cos) {
            return Ok(None);
        }
        let g = normal(&(self.integrand.substitute(&values) * 2 / below), search.cx)?;
        self.by(search, Tan, &self.angle.distribute(&Expr::ratio(1, 2)), &g)
    }
}

/// The expression with a value for the symbol's square, if it is even in that symbol.
fn without_square(
    f: &Expr,
    symbol: Symbol,
    square: &Expr,
    search: &Search,
) -> Result<Option<Expr>> {
    let halved = |form: &Expr| {
        let result = form.replaced(|node| match node.as_power() {
            (base, exponent) if base.as_symbol() == Some(symbol) => {
                (exponent / 2).as_i64().map(|half| square.powi(half))
            }
            _ => None,
        });
        Some(result).filter(|it| !it.has(symbol))
    };
    if let Some(result) = halved(f) {
        return Ok(Some(result));
    }
    let has_sum = f.contains(|node| node.terms().len() > 1);
    Ok(if has_sum { halved(&normal(f, search.cx)?) } else { None })
}

/// Puts the tangent of an angle back for u. If the integral stays finite at the tangent's poles, it
/// is written so that it has a value and no jump there.
pub(super) fn from_tangent(
    search: &mut Search,
    result: &Expr,
    u: Symbol,
    angle: &Expr,
) -> Result<Expr> {
    let cx = search.cx;
    let (sin, cos, tan) = (angle.call(Sin), angle.call(Cos), angle.call(Tan));
    // A polynomial in the tangent, times the power of the cosine that clears its divisors.
    let homogeneous = |all: &[Expr], degree: usize| -> Expr {
        let term = |(power, it): (usize, &Expr)| {
            it * sin.powi(power as i64) * cos.powi((degree - power) as i64)
        };
        all.iter().enumerate().map(term).sum()
    };
    let (mut rational, mut logarithms, mut cosines, mut others) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let mut plain_logarithms = Vec::new();
    for term in opened_terms(result, &|sum| !is_rational(sum, u)) {
        let (constant, varying) = term.split_constant(u);
        let inner = varying.as_call().map(|(function, inner)| {
            Ok::<_, crate::engine::error::Error>((function, coefficients(inner, u, cx)?))
        });
        match inner.transpose()? {
            _ if is_rational(&term, u) => rational.push(term),
            Some((Ln, Some(all))) => {
                let is_identity = varying.operands()[0] == Expr::from(u).powi(2) + 1;
                logarithms.extend(
                    (!is_identity).then(|| &constant * homogeneous(&all, all.len() - 1).ln()),
                );
                cosines.push(constant * -(all.len() as i64 - 1));
                plain_logarithms.push(term.at(u, &tan));
            }
            Some((Atan, Some(all))) => others
                .push(arctangent(search, &all, &varying.at(u, &tan), angle)?.distribute(&constant)),
            _ => others.push(term.at(u, &tan)),
        }
    }
    let weight = normal(&Expr::sum(cosines), cx)?;
    let logarithms = Expr::sum(logarithms) + &weight * cos.ln();
    let logarithms = if weight.is_zero() {
        logarithms
    } else {
        shortest(logarithms, [Expr::sum(plain_logarithms)])
    };
    let rational = Expr::sum(rational);
    let (above, below) = algebra::numerator_and_denominator(&normal(&rational, cx)?, cx)?;
    let rational = match (coefficients(&above, u, cx)?, coefficients(&below, u, cx)?) {
        (Some(above), Some(below))
            if below.len() >= above.len()
                && below.len() > 1
                && weight.is_zero()
                && !below[0].is_zero() =>
        {
            let degree = below.len() - 1;
            let quotient = homogeneous(&above, degree) / homogeneous(&below, degree);
            shortest(quotient.clone(), [algebra::simplify(&quotient, &search.given, cx)?])
        }
        _ => {
            let direct = finish::gathered(&rational, u, cx)?.at(u, &tan);
            let as_cotangent = |node: &Expr| match node.parts() {
                (Head::Power, [base, exponent]) if *base == tan && exponent.looks_negative() => {
                    Some(angle.call(Cot).pow(&-exponent))
                }
                _ => None,
            };
            direct.replaced(as_cotangent)
        }
    };
    Ok(rational + logarithms + Expr::sum(others))
}

/// The arctangent of a polynomial in the tangent, continued across the tangent's poles.
fn arctangent(
    search: &mut Search,
    polynomial: &[Expr],
    direct: &Expr,
    angle: &Expr,
) -> Result<Expr> {
    let Some(lead) = polynomial.last().filter(|_| polynomial.len().is_multiple_of(2)) else {
        return Ok(direct.clone());
    };
    // Only the factors that are no roots can be negative.
    let lead = algebra::factor(lead, search.cx)?;
    let signed = lead.factors().iter().filter(|it| it.as_power().1.as_integer().is_some());
    let sign = Expr::int(if search.is_positive(&signed.cloned().product())? { 1 } else { -1 });
    let [offset, _] = polynomial else {
        return Ok(
            direct + sign * Expr::pi() * (angle / Expr::pi() + Expr::ratio(1, 2)).call(Floor)
        );
    };
    // It is the angle of `cos + i*(a*sin + b*cos)`, which is the angle itself plus a swing that
    // stays within a quarter turn.
    let (a, b) = (lead * &sign, offset * &sign);
    let double = angle.distribute(&2.into());
    let (sin, cos) = (double.call(Sin), double.call(Cos));
    let swing = match b.is_zero() {
        true => {
            let (above, below) = algebra::numerator_and_denominator(&a, search.cx)?;
            (&above - &below) * &sin / (&above + &below + (below - above) * &cos)
        }
        false => {
            let (p, q) = (-a.powi(2) + b.powi(2) + 1, &a * &b * 2);
            (&q * &cos - &p * &sin) / ((&a + 1).powi(2) + b.powi(2) + p * &cos + q * &sin)
        }
    };
    Ok((angle + monic_quotient(&swing, [&cos, &sin], search)?.call(Atan)).distribute(&sign))
}

/// A quotient of two sums of these waves, divided through so that its numbers are short.
fn monic_quotient(quotient: &Expr, waves: [&Expr; 2], search: &Search) -> Result<Expr> {
    let (above, below) = algebra::numerator_and_denominator(quotient, search.cx)?;
    let weights = |sum: &Expr| {
        let at = |values: [i64; 2]| {
            sum.replaced(|it| {
                waves.iter().position(|wave| *wave == it).map(|place| values[place].into())
            })
        };
        [at([1, 0]) - at([0, 0]), at([0, 1]) - at([0, 0]), at([0, 0])]
    };
    let (above, below, mut forms) = (weights(&above), weights(&below), Vec::new());
    for scale in below.iter().filter(|it| !it.is_zero() && !it.has_symbols()) {
        let side = |weights: &[Expr; 3]| -> Result<Expr> {
            let parts = weights.iter().zip([waves[0].clone(), waves[1].clone(), 1.into()]);
            parts.map(|(weight, wave)| Ok(normal(&(weight / scale), search.cx)? * wave)).sum()
        };
        if !normal(scale, search.cx)?.is_zero() {
            forms.push(side(&above)? / side(&below)?);
        }
    }
    Ok(shortest(quotient.clone(), forms))
}
