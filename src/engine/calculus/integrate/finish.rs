//! From a formal antiderivative to the one that is shown: real, short, and with no constant term.

use std::collections::BTreeMap;

use crate::engine::algebra::identities::has_angles;
use crate::engine::algebra::{self, expand, identities};
use crate::engine::calculus::shapes::{
    is_polynomial, is_rational, opened_terms, quadratic, shortest,
};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr, Head, Signs};
use crate::engine::functions::Function::{Abs, Cos, Cosh, Exp, Floor, Ln, Sin, Tanh};
use crate::engine::value::Symbol;

pub fn finished(raw: &Expr, f: &Expr, x: Symbol, given: &Conditions, cx: &Context) -> Result<Expr> {
    let is_complex = f.contains(|node| matches!(node.head(), Head::I));
    let own: Vec<_> = f.nodes().filter(|node| node.argument_of(Ln).is_some()).collect();
    let real = raw.try_fold(
        |_| None,
        |node, operands: Vec<Expr>| {
            let node = node.with_operands(operands);
            Ok::<_, crate::engine::error::Error>(match node.as_call() {
                Some((Ln, u)) if u.has(x) && !is_complex && !own.contains(&&node) => {
                    real_logarithm(u, x, given, cx)?
                }
                Some((Exp, u)) if u.has(x) => as_powers(u, f),
                _ => node,
            })
        },
    )?;
    Ok(with_logarithms_paired(gathered(&real, x, cx)?, x))
}

/// `c*ln(abs(a)) - c*ln(abs(b))` as one logarithm, if that is much shorter.
fn with_logarithms_paired(sum: Expr, x: Symbol) -> Expr {
    let as_logarithm = |term: &Expr| {
        let (weight, varying) = term.split_constant(x);
        let size = varying.argument_of(Ln)?.clone();
        Some((term.clone(), weight, size.argument_of(Abs).cloned().unwrap_or(size)))
    };
    let logarithms: Vec<_> = sum.terms().iter().filter_map(as_logarithm).collect();
    let pairs = logarithms.iter().flat_map(|a| logarithms.iter().map(move |b| (a, b)));
    let mut paired = sum.clone();
    let has_abs = |term: &Expr| term.contains(|it| it.argument_of(Abs).is_some());
    for ((first, weight, a), (second, _, b)) in pairs.filter(|(a, b)| a.1 == -&b.1) {
        let has_both = paired.terms().contains(first) && paired.terms().contains(second);
        if has_both && !weight.looks_negative() && !weight.is_one() && !has_angles(&(a * b)) {
            let size = if has_abs(first) || has_abs(second) { (a / b).abs() } else { a / b };
            paired = paired - first - second + weight * size.ln();
        }
    }
    shortest(sum, [paired])
}

/// `exp(x*ln(2))` as `2^x` again, where the integrand had it so.
fn as_powers(exponent: &Expr, f: &Expr) -> Expr {
    let is_base =
        |base: &Expr| f.contains(|it| matches!(it.parts(), (Head::Power, [own, _]) if own == base));
    let factor = |term: &Expr| {
        let logarithm = term.factors().iter().find(|it| it.argument_of(Ln).is_some_and(is_base));
        logarithm.map_or_else(|| term.exp(), |it| it.operands()[0].pow(&(term / it)))
    };
    exponent.terms().iter().map(factor).product()
}

/// The logarithm of the size of u, with no `abs` where the sign of u is known.
fn real_logarithm(u: &Expr, x: Symbol, given: &Conditions, cx: &Context) -> Result<Expr> {
    if let Some(exponent) = u.argument_of(Exp) {
        return Ok(exponent.clone());
    }
    if let (Head::Power, [base, exponent]) = u.parts() {
        return Ok(exponent * real_logarithm(base, x, given, cx)?);
    }
    let signs = given.signs(u, cx) & bounded_signs(u, x, given, cx)?;
    Ok(match signs {
        _ if signs.is(Signs::NONNEGATIVE) => u.ln(),
        _ if signs.is(Signs::NONPOSITIVE) => u.opposite().ln(),
        _ if u.looks_negative() => u.opposite().abs().ln(),
        _ => u.abs().ln(),
    })
}

/// The signs of a sum that its terms' sizes show: of a quadratic, a bounded wave, or `u + sqrt(u^2 + c)`.
fn bounded_signs(sum: &Expr, x: Symbol, given: &Conditions, cx: &Context) -> Result<Signs> {
    let sign = |it: &Expr| given.signs(it, cx);
    if let Some([a, b, c]) = quadratic(sum, x, cx)? {
        let has_no_crossing = sign(&expand(&(b.powi(2) - &a * c * 4), cx)?).is(Signs::NONPOSITIVE);
        return Ok(if has_no_crossing { sign(&a) | Signs::ZERO } else { Signs::ANY });
    }
    for term in sum.terms() {
        let ((weight, varying), rest) = (term.split_constant(x), sum - term);
        match varying.parts() {
            (Head::Function(Sin | Cos | Tanh), _) => {
                let ends = sign(&(&rest + &weight)) | sign(&(&rest - &weight));
                if ends.is(Signs::NONNEGATIVE) || ends.is(Signs::NONPOSITIVE) {
                    return Ok(ends);
                }
            }
            (Head::Function(Cosh), _)
                if sign(&weight) == Signs::POSITIVE
                    && sign(&(&rest + &weight)).is(Signs::NONNEGATIVE) =>
            {
                return Ok(Signs::NONNEGATIVE);
            }
            (Head::Power, [_, exponent]) if *exponent == Expr::ratio(1, 2) && rest.is_real() => {
                let excess = sign(&expand(&(term.powi(2) - rest.powi(2)), cx)?);
                if excess.is(Signs::NONNEGATIVE) {
                    return Ok(sign(&weight) | Signs::ZERO);
                }
                if excess.is(Signs::NONPOSITIVE) {
                    return Ok(sign(&rest));
                }
            }
            _ => {}
        }
    }
    Ok(Signs::ANY)
}

/// With no constant term, and with the terms that share a function gathered where that is shorter.
pub fn gathered(f: &Expr, x: Symbol, cx: &Context) -> Result<Expr> {
    let mut groups = BTreeMap::<Expr, Vec<Expr>>::new();
    let is_mixed = |sum: &Expr| sum.has(x) && !is_rational(sum, x);
    for term in opened_terms(f, &is_mixed).into_iter().filter(|term| term.has(x)) {
        groups.entry(irrational_part(&term, x)).or_default().push(term);
    }
    let mut terms = Vec::new();
    for (shared, group) in groups {
        terms.push(match shared.is_one() {
            true => rational_part(Expr::sum(group), x, cx)?,
            false => with_one_factor(&shared, group, x, cx)?,
        });
    }
    let sum = Expr::sum(terms);
    let mut forms = Vec::new();
    if sum.terms().len() > 1 && sum.terms().iter().all(|term| has_exponential(term, x)) {
        forms.extend(algebra::attempt(cx, |cx| algebra::factor(&sum, cx))?);
    }
    if has_angles(&sum) && !sum.contains(|it| it.argument_of(Floor).is_some()) {
        let is_quotient =
            |term: &Expr| term.factors().iter().any(|it| it.as_power().1.looks_negative());
        let recast = |term: &Expr| {
            if is_quotient(term) { identities::as_quotients(term, true) } else { term.clone() }
        };
        forms.push(sum.terms().iter().map(recast).sum());
    }
    Ok(shortest(sum, forms))
}

fn has_exponential(term: &Expr, x: Symbol) -> bool {
    term.factors().iter().any(|factor| factor.has(x) && factor.argument_of(Exp).is_some())
}

/// A term's factors that are not rational in x, with each root at its lowest positive power.
fn irrational_part(term: &Expr, x: Symbol) -> Expr {
    let lowest = |factor: &Expr| match factor.as_power() {
        (base, exponent) if exponent.as_number().is_some() && is_rational(base, x) => {
            base.pow(&(&exponent - exponent.call(Floor)))
        }
        _ => factor.clone(),
    };
    term.factors().iter().filter(|factor| !is_rational(factor, x)).map(lowest).product()
}

fn rational_part(sum: Expr, x: Symbol, cx: &Context) -> Result<Expr> {
    let varying = |terms: &[Expr]| terms.iter().filter(|term| term.has(x)).cloned().sum::<Expr>();
    let opened = opened_terms(&sum, &|it| is_polynomial(it, x) && it.has(x));
    let (whole, fractions): (Vec<_>, Vec<_>) =
        sum.terms().iter().cloned().partition(|it| is_polynomial(it, x));
    let (whole, fractions) = (Expr::sum(whole), Expr::sum(fractions));
    let expanded = algebra::is_modest(&whole).then(|| expand(&whole, cx)).transpose()?;
    let whole = shortest(expanded.map_or_else(|| whole.clone(), |it| varying(it.terms())), [whole]);
    let mut forms = Vec::new();
    if fractions.contains(|it| it.terms().len() > 1) {
        forms.extend(algebra::attempt(cx, |cx| algebra::together(&fractions, cx))?);
        forms.extend(algebra::attempt(cx, |cx| algebra::factor(&fractions, cx))?);
    }
    Ok(shortest(whole + shortest(fractions, forms), [varying(&opened)]))
}

fn with_one_factor(shared: &Expr, group: Vec<Expr>, x: Symbol, cx: &Context) -> Result<Expr> {
    // A root comes out at the lowest power that any term has.
    let lowest = |factor: &Expr| {
        let (base, exponent) = factor.as_power();
        let own =
            group.iter().flat_map(Expr::factors).map(Expr::as_power).filter(|it| it.0 == base);
        base.pow(&own.map(|it| it.1).min().unwrap_or(exponent))
    };
    let shared: Expr = shared.factors().iter().map(lowest).product();
    let (multiple, sum) = (group.iter().map(|term| term / &shared).sum::<Expr>(), Expr::sum(group));
    if !multiple.contains(|it| it.terms().len() > 1)
        || !algebra::is_modest(&multiple)
        || !is_rational(&multiple, x)
    {
        return Ok(sum);
    }
    let forms = [algebra::factor, algebra::together]
        .map(|form| algebra::attempt(cx, |cx| form(&multiple, cx)));
    let forms: Vec<_> = forms.into_iter().collect::<Result<_>>()?;
    Ok(shortest(sum, forms.into_iter().flatten().map(|form| form * &shared)))
}
