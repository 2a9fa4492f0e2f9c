//! Sums and products over a range of integers, in closed form.

mod gosper;
mod known;
mod telescope;

pub(super) use known::zeta;

use super::Found;
use super::limit::{Side, one_sided};
use super::shapes::{infinite_sign, is_polynomial, is_rational, linear, shortest, simplified};
use crate::engine::algebra::identities::as_multiple_angles;
use crate::engine::algebra::{self, attempt, expand, test_zero};
use crate::engine::context::Context;
use crate::engine::error::{Cause, Error, Result};
use crate::engine::expression::{Conditions, Expr, Head, Relation, Signs};
use crate::engine::functions::Function::{Cos, Exp, Factorial, Gamma, Sin};
use crate::engine::value::Symbol;

/// The sum from the first end to the last, which may be infinite. It fails if that diverges.
pub fn closed_sum(
    term: &Expr,
    k: Symbol,
    [first, last]: [&Expr; 2],
    given: &Conditions,
    cx: &Context,
) -> Result<Option<Found>> {
    require_values(term, k, [first, last], given, cx)?;
    let mut given = given.clone();
    given.retain(|statement| !statement.has(k));
    given.add(&Expr::written(Head::IsInteger, vec![k.into()]));
    if !first.has_symbols() {
        given.add(&Expr::from(k).relation(Relation::AtLeast, first));
    }
    let partial = antidifference(term, k, &given, cx)?;
    let mut found = match (partial, infinite_sign(last)) {
        (Some(partial), None) => {
            let tree = at_end(&partial, k, &(last + 1), &given, cx)?
                - at_end(&partial, k, first, &given, cx)?;
            let conditions = algebra::lost_conditions(&partial, term, cx)?;
            Found { conditions, ..tree.into() }
        }
        (None, None) => {
            match attempt(cx, |cx| known::binomial(term, k, [first, last], cx))?.flatten() {
                Some(sum) if holds_for_short_ranges(&sum, term, k, [first, last], &given, cx)? => {
                    sum.into()
                }
                _ => return Ok(None),
            }
        }
        (partial, Some(_)) => match endless(term, k, first, partial, &given, cx)? {
            Some(found) => found,
            None => return Ok(None),
        },
    };
    found.conditions.retain(|statement| !statement.has(k) && !given.imply(statement, cx));
    let forms = [algebra::factor, expand].map(|form| attempt(cx, |cx| form(&found.tree, cx)));
    let forms: Vec<_> = forms.into_iter().collect::<Result<_>>()?;
    found.tree = shortest(simplified(&found.tree, &given, cx)?, forms.into_iter().flatten());
    found.tree = algebra::with_factorials(&found.tree, term);
    Ok(Some(found))
}

/// Whether a sum up to a symbol is right when that is a small number.
fn holds_for_short_ranges(
    sum: &Expr,
    term: &Expr,
    k: Symbol,
    [first, last]: [&Expr; 2],
    given: &Conditions,
    cx: &Context,
) -> Result<bool> {
    let (Some(first), Some(n)) = (first.as_i64(), last.as_symbol()) else { return Ok(false) };
    for end in [3, 4, 7] {
        let value = |at: i64| term.substitute(&[(k, at.into()), (n, end.into())]);
        let difference = (first..=end).map(value).sum::<Expr>() - sum.at(n, &end.into());
        if !test_zero(&difference, given, cx)?.is_zero() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Fails if a term in the range has no value. With a last end that is a symbol, any term from the
/// first on counts.
fn require_values(
    term: &Expr,
    k: Symbol,
    ends: [&Expr; 2],
    given: &Conditions,
    cx: &Context,
) -> Result<()> {
    let mut gaps = Conditions::default();
    for gap in Conditions::of_domain(term).iter().filter(|it| it.has(k)) {
        algebra::add_nonzero(&mut gaps, &(&gap.operands()[0] - &gap.operands()[1]), cx)?;
    }
    for gap in gaps.iter() {
        let Some((slope, offset)) = linear(&(&gap.operands()[0] - &gap.operands()[1]), k, cx)?
        else {
            continue;
        };
        let place = -offset / slope;
        let is_beyond = |gap: Expr| given.signs(&gap, cx) == Signs::POSITIVE;
        let is_outside = is_beyond(ends[0] - &place)
            || (infinite_sign(ends[1]).is_none() && is_beyond(&place - ends[1]));
        if place.as_integer().is_some() && !is_outside && !ends[0].has_symbols() {
            return Err(Error::failed(format!("the term has no value at {k} = {place}")));
        }
    }
    Ok(())
}

/// A checked S with `S(k + 1) - S(k) = term`: for the whole, or else for each of its terms.
fn antidifference(
    term: &Expr,
    k: Symbol,
    given: &Conditions,
    cx: &Context,
) -> Result<Option<Expr>> {
    let find = |term: &Expr| {
        let found = attempt(cx, |cx| match of_wave(term, k, cx)? {
            None => gosper::antidifference(term, k, given, cx),
            sum => Ok(sum),
        });
        found.map(Option::flatten)
    };
    let mut sum = find(term)?;
    if sum.is_none()
        && let Some(expanded) = attempt(cx, |cx| as_multiple_angles(term, cx))?
        && expanded.terms().len() > 1
    {
        sum = expanded.terms().iter().map(find).collect::<Result<Option<Vec<_>>>>()?.map(Expr::sum);
    }
    if sum.is_none() {
        sum = attempt(cx, |cx| telescope::antidifference(term, k, given, cx))?.flatten();
    }
    let Some(sum) = sum else { return Ok(None) };
    let difference = sum.at(k, &(Expr::from(k) + 1)) - &sum - term;
    Ok(test_zero(&difference, given, cx)?.is_zero().then_some(sum))
}

/// The antidifference of a multiple of the sine or cosine of `a*k + b`.
fn of_wave(term: &Expr, k: Symbol, cx: &Context) -> Result<Option<Expr>> {
    let (constant, wave) = term.split_constant(k);
    let Some((function @ (Sin | Cos), angle)) = wave.as_call() else { return Ok(None) };
    let Some((rate, _)) = linear(angle, k, cx)? else { return Ok(None) };
    let half = rate.distribute(&Expr::ratio(1, 2));
    let earlier = angle - &half;
    let other = if function == Sin { -earlier.call(Cos) } else { earlier.call(Sin) };
    Ok(Some(constant * other / (half.call(Sin) * 2)).filter(|sum| !sum.is_undefined()))
}

fn at_end(partial: &Expr, k: Symbol, end: &Expr, given: &Conditions, cx: &Context) -> Result<Expr> {
    match partial.at(k, end) {
        value if value.is_undefined() => {
            Ok(one_sided(partial, k, end, Side::Right, given, cx)?.tree)
        }
        value => Ok(value),
    }
}

fn endless(
    term: &Expr,
    k: Symbol,
    first: &Expr,
    partial: Option<Expr>,
    given: &Conditions,
    cx: &Context,
) -> Result<Option<Found>> {
    let diverges = || Error::failed("the sum diverges");
    let at_infinity = |f: &Expr| {
        attempt(cx, |cx| match one_sided(f, k, &Expr::infinity(), Side::Left, given, cx) {
            Err(error) if error.cause() == Some(&Cause::NoLimit) => Ok(None),
            outcome => outcome.map(|found| Some(found.tree)),
        })
    };
    // At the integers, a power of -1 only changes the sign.
    let is_negative = |base: &Expr| given.signs(base, cx) == Signs::NEGATIVE;
    let size: Expr = term
        .factors()
        .iter()
        .map(|it| match it.as_power() {
            (base, exponent) if exponent.has(k) && !base.has(k) && is_negative(base) => {
                base.opposite().pow(&exponent)
            }
            _ => it.clone(),
        })
        .product();
    let is_not_zero = |limit: Option<Option<Expr>>| {
        limit.flatten().is_some_and(|it| !it.is_zero() && !it.has_symbols())
    };
    let place = Expr::from(k);
    if is_not_zero(at_infinity(&size)?)
        || (size == *term && is_not_zero(at_infinity(&(term * &place * place.ln()))?))
    {
        return Err(diverges());
    }
    let mut needed = Conditions::default();
    if let Some(partial) = partial {
        let start = at_end(&partial, k, first, given, cx)?;
        match at_infinity(&partial)? {
            Some(Some(limit)) if infinite_sign(&limit).is_none() => {
                return Ok(Some((limit - start).into()));
            }
            Some(Some(_)) => return Err(diverges()),
            _ => {}
        }
        // A polynomial times a power vanishes where the base is small.
        let power =
            partial.factors().iter().filter(|it| !is_polynomial(it, k)).cloned().product::<Expr>();
        let ratio = algebra::normal(&(power.at(k, &(&place + 1)) / &power), cx)?;
        if ratio.has_symbols() && !ratio.has(k) {
            needed.add(&ratio.abs().relation(Relation::Less, &1.into()));
            return Ok(Some(Found { conditions: needed, ..(-start).into() }));
        }
    }
    let shifted = term
        .at(k, &(&place + first))
        .rewritten(|it| is_polynomial(it, k).then(|| expand(it, cx).ok()).flatten());
    let mut parts = Some(vec![
        attempt(cx, |cx| known::from_zero(&shifted, k, given, &mut needed, cx))?.flatten(),
    ])
    .filter(|it| it[0].is_some());
    if parts.is_none() && shifted.terms().len() > 1 {
        let each = shifted.terms().iter().map(|it| {
            attempt(cx, |cx| known::from_zero(it, k, given, &mut needed, cx)).map(Option::flatten)
        });
        parts = Some(each.collect::<Result<_>>()?);
    }
    let Some(sum) = parts.and_then(|parts| parts.into_iter().sum::<Option<Expr>>()) else {
        return Ok(None);
    };
    let conditions = needed
        .substitute(&[], cx)
        .map_err(|error| if error.is_catchable() { diverges() } else { error })?;
    Ok(agrees(&shifted, k, &sum, &conditions, cx)?.then(|| Found { conditions, ..sum.into() }))
}

/// Whether the partial sums from k = 0 come nearer and nearer to the sum.
fn agrees(term: &Expr, k: Symbol, sum: &Expr, given: &Conditions, cx: &Context) -> Result<bool> {
    let others: Expr = term.symbols().into_iter().filter(|it| *it != k).map(Expr::from).sum();
    let Some(mut point) = algebra::points(&others, given, cx)?.into_iter().next() else {
        return Ok(false);
    };
    let errors = attempt(cx, |cx| {
        let wanted = sum.evaluate(&point, cx)?.number()?.approximate(cx)?;
        point.push((k, 0_i64.into()));
        let (mut total, mut errors) = (wanted.neg(), vec![wanted.size()]);
        for count in 0..256_i64 {
            point.last_mut().into_iter().for_each(|last| last.1 = count.into());
            total = total.add(&term.evaluate(&point, cx)?.number()?.approximate(cx)?, cx)?;
            errors[0] = errors[0].max(total.size());
            errors.extend([63, 127, 255].contains(&count).then(|| total.size()));
        }
        Ok(errors)
    })?;
    // A wrong sum would make the error level off.
    Ok(errors.is_some_and(|it| {
        it[3] < it[0] - 30.0 || (it[3] < it[2] - 0.02 && it[2] - it[3] > 0.8 * (it[1] - it[2]))
    }))
}

/// The product from the first end to the last, which may be infinite.
pub fn closed_product(
    term: &Expr,
    k: Symbol,
    [first, last]: [&Expr; 2],
    given: &Conditions,
    cx: &Context,
) -> Result<Option<Found>> {
    require_values(term, k, [first, last], given, cx)?;
    if infinite_sign(last).is_some() {
        let Some(partial) =
            closed_product(term, k, [first, &Symbol::new("last factor").into()], given, cx)?
        else {
            return Ok(None);
        };
        let found = algebra::quietly(cx, |cx| {
            one_sided(&partial.tree, Symbol::new("last factor"), last, Side::Left, given, cx)
        })?;
        return if infinite_sign(&found.tree).is_some() {
            Err(Error::failed("the product diverges"))
        } else {
            Ok(Some(found))
        };
    }
    let factored = if is_rational(term, k) { algebra::factor(term, cx)? } else { term.clone() };
    let (count, mut factors) = (last - first + 1, Vec::new());
    for factor in factored.factors() {
        let (base, exponent) = match factor.argument_of(Exp) {
            Some(exponent) => (Expr::e(), exponent.clone()),
            None => (factor.as_power().0.clone(), factor.as_power().1),
        };
        if !base.has(k) {
            let Some(total) = closed_sum(&exponent, k, [first, last], given, cx)? else {
                return Ok(None);
            };
            factors.push(base.pow(&total.tree));
        } else if let Some((slope, offset)) = linear(&base, k, cx)?
            && exponent.as_integer().is_some()
        {
            let shift = offset / &slope;
            let start = (first + &shift).call(Gamma);
            let end = last + shift.clone();
            let rising = if shift.as_integer().is_some() {
                end.call(Factorial)
            } else {
                (end + 1).call(Gamma)
            };
            factors.push((slope.pow(&count) * rising / start).pow(&exponent));
        } else {
            return Ok(None);
        }
    }
    let product = Expr::product(factors);
    Ok((!product.is_undefined())
        .then(|| simplified(&product, given, cx))
        .transpose()?
        .map(Found::from))
}
