//! The search for a short form. Each part of an expression is rewritten in several ways, from the
//! inside out, and the shortest is kept.

use super::effort::{attempt, is_arithmetic, is_modest};
use super::forms::{expand, factor, on_sides, together};
use super::identities::{
    as_exponentials, as_hyperbolic, as_multiple_angles, as_quotients, canonical,
    combine_logarithms, combine_powers, expand_angles, has_angles, in_basic_functions, taken_apart,
};
use super::kernels::{Kernels, Squares};
use super::polynomial::{Fraction, Polynomial};
use super::zero::{is_proved_zero, test_zero, without_inverses};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Conditions, Expr, Head};
use crate::engine::functions::Function;
use crate::engine::guard::with_digits;
use crate::engine::limits;
use crate::engine::value::Style;

/// Once so many nodes have been searched, only the whole is.
const MAX_SEARCHED: usize = 4000;
/// No identity is tried on a whole that is nested deeper.
const MAX_DEPTH: usize = 24;
/// The circular and hyperbolic identities are not tried on anything larger.
const MAX_WITH_ANGLES: usize = 600;

/// The shortest form found that has the same value where the conditions hold. It has been through
/// the test for zero; if that can't confirm it, the expression comes back as it was.
pub fn simplify(expression: &Expr, given: &Conditions, cx: &Context) -> Result<Expr> {
    limits::SIMPLIFIED.check(expression.size())?;
    on_sides(expression, |side| {
        let mut search = Search { given, cx, searched: 0 };
        let mut best =
            side.try_fold(|_| None, |node, operands| search.part(node, operands, node == side))?;
        if best.depth() > 2 && best != *side {
            best = search.layer(&best)?;
        }
        let is_confirmed = best == *side
            || best.is_undefined()
            || test_zero(&(&best - side), given, cx)?.is_zero();
        Ok(if is_confirmed { best } else { side.clone() })
    })
}

fn is_divisor(factor: &Expr) -> bool {
    factor.as_power().1.as_i64().is_some_and(i64::is_negative)
}

fn has_divisor(term: &Expr) -> bool {
    term.factors().iter().any(is_divisor)
}

/// The characters that it takes to write, but for spaces. A function counts one more, and a
/// fraction within a denominator four more.
fn length(expression: &Expr) -> usize {
    let mut text = String::new();
    if expression.size() > limits::SIMPLIFIED.max
        || expression.is_undefined()
        || expression.write(&mut text, Style::Bare, &with_digits(15)).is_err()
    {
        return usize::MAX;
    }
    let calls = expression.nodes().filter(|node| node.as_call().is_some()).count();
    let divisors = expression.nodes().filter(|node| is_divisor(node));
    let nested = divisors.filter(|it| it.as_power().0.terms().iter().any(has_divisor)).count();
    calls + 4 * nested + text.bytes().filter(|byte| *byte != b' ').count()
}

/// The shortest of the forms that were offered, or the first of those.
struct Best {
    form: Expr,
    length: usize,
}

impl Best {
    fn new(form: &Expr) -> Self {
        Self { form: form.clone(), length: length(form) }
    }

    fn offer(&mut self, form: Expr) {
        // A node takes at least half a character, so a long form need not be written out.
        if form != self.form && form.size() / 2 < self.length {
            let length = length(&form);
            if length < self.length {
                *self = Self { form, length };
            }
        }
    }
}

struct Search<'a> {
    given: &'a Conditions,
    cx: &'a Context<'a>,
    searched: usize,
}

impl Search<'_> {
    fn part(&mut self, node: &Expr, operands: Vec<Expr>, is_whole: bool) -> Result<Expr> {
        self.cx.poll()?;
        let changed = node.with_operands(operands);
        let is_term =
            changed.factors().iter().all(|it| it.as_power().0.depth() == 1 && is_plain(it));
        if is_term || changed.is_statement() || matches!(changed.head(), Head::List) {
            return Ok(changed);
        }
        self.searched += changed.size();
        if self.searched > MAX_SEARCHED && !is_whole {
            return Ok(changed);
        }
        let mut best = Best::new(&self.layer(&changed)?);
        if let Some(grouped) = self.by_groups(&changed)? {
            best.offer(grouped);
        }
        Ok(best.form)
    }

    /// A sum with its terms in functions simplified apart from the others, which then stay as they are.
    fn by_groups(&self, sum: &Expr) -> Result<Option<Expr>> {
        let has_call = |term: &Expr| term.contains(|node| node.as_call().is_some());
        let (calls, others): (Vec<_>, Vec<_>) = sum.terms().iter().cloned().partition(has_call);
        if calls.is_empty() || others.is_empty() || sum.terms().len() < 3 {
            return Ok(None);
        }
        Ok(Some(self.layer(&Expr::sum(calls))? + self.layer(&Expr::sum(others))?))
    }

    fn layer(&self, expression: &Expr) -> Result<Expr> {
        let (given, mut best) = (self.given, Best::new(expression));
        self.offer(&mut best, |cx| taken_apart(expression, given, cx))?;
        self.offer(&mut best, |cx| combine_logarithms(expression, given, cx))?;
        self.offer(&mut best, |cx| Ok(combine_powers(expression, given, cx)))?;
        self.rational_forms(&mut best, expression)?;
        if expression.depth() > MAX_DEPTH || !expression.contains(|it| !is_plain(it)) {
            return Ok(best.form);
        }
        let inverted = expression.rewritten(without_inverses);
        if inverted != *expression {
            self.rational_forms(&mut best, &inverted)?;
        }
        let plain = attempt(self.cx, |cx| canonical(expression, given, cx))?;
        let plain = plain.unwrap_or_else(|| in_basic_functions(expression));
        let mut other = Best::new(&plain);
        if plain != *expression {
            self.rational_forms(&mut other, &plain)?;
        }
        self.offer(&mut other, |cx| without_radicand(&plain, cx))?;
        if plain.size() <= MAX_WITH_ANGLES {
            self.angle_forms(&mut other, &plain)?;
        }
        best.offer(with_factorials(&other.form, expression));
        self.offer(&mut best, |cx| combine_logarithms(&other.form, given, cx))?;
        best.offer(other.form);
        if best.form.terms().len() > 1 && is_proved_zero(expression, given, self.cx)? {
            return Ok(0.into());
        }
        Ok(best.form)
    }

    fn offer(&self, best: &mut Best, form: impl FnOnce(&Context) -> Result<Expr>) -> Result<()> {
        attempt(self.cx, form)?.into_iter().for_each(|form| best.offer(form));
        Ok(())
    }

    fn rational_forms(&self, best: &mut Best, expression: &Expr) -> Result<()> {
        if !is_arithmetic(expression) || !is_modest(expression) {
            return Ok(());
        }
        let mut kernels = Kernels::of([expression]);
        let reduced = |cx: &Context| {
            kernels.fraction(expression, cx).and_then(|it| kernels.rationalize(it, cx))
        };
        let Some(fraction) = attempt(self.cx, reduced)? else { return Ok(()) };
        self.offer(best, |cx| kernels.expression(&fraction, cx))?;
        if !fraction.denominator().is_constant() || expression.contains(|it| !is_plain(it)) {
            self.offer(best, |cx| expand(expression, cx))?;
        }
        if !fraction.denominator().is_one() {
            self.offer(best, |cx| together(expression, cx))?;
        }
        self.offer(best, |cx| {
            let part = |polynomial: &Polynomial| {
                let mut best = Best::new(&kernels.sum(polynomial, cx)?);
                best.offer(kernels.factored(&polynomial.clone().into(), cx)?);
                Ok::<_, Error>(best.form)
            };
            let mut best =
                Best::new(&(part(fraction.numerator())? / part(fraction.denominator())?));
            if !fraction.denominator().is_one() {
                best.offer(kernels.factored(&fraction, cx)?);
            }
            Ok(best.form)
        })
    }

    fn angle_forms(&self, best: &mut Best, plain: &Expr) -> Result<()> {
        let exponents: Vec<_> =
            plain.nodes().filter_map(|it| it.argument_of(Function::Exp)).collect();
        let mut starts = Vec::new();
        if exponents.iter().any(|u| exponents.contains(&&u.opposite())) {
            starts.push(as_hyperbolic(plain));
        }
        let exponentials = as_exponentials(plain);
        if exponentials != *plain {
            self.rational_forms(best, &exponentials)?;
        }
        if has_angles(plain) {
            starts.extend([plain.clone(), expand_angles(plain, 1)]);
            // Half angles help only to cancel, as in sin(x)/(1 + cos(x)).
            let is_sum_below = |it: &Expr| it.as_power().1.looks_negative() && has_angles(it);
            starts.extend(plain.contains(is_sum_below).then(|| expand_angles(plain, 2)));
        }
        starts.dedup();
        let mut seen = Vec::new();
        for start in starts.iter().filter(|start| is_modest(start)) {
            best.offer(as_quotients(start, false));
            for squares in [Squares::Kept, Squares::OfSines, Squares::OfCosines] {
                let mut kernels = Kernels::of([start]).with_squares(squares);
                let reduced = |cx: &Context| {
                    kernels.fraction(start, cx).and_then(|it| kernels.expression(&it, cx))
                };
                let Some(form) = attempt(self.cx, reduced)? else { continue };
                if seen.contains(&form) || form.size() > MAX_WITH_ANGLES {
                    continue;
                }
                self.offer(best, |cx| contracted(&form, cx))?;
                seen.push(form);
            }
        }
        Ok(())
    }
}

/// Whether a node is one that a quotient of polynomials in symbols may have.
fn is_plain(node: &Expr) -> bool {
    is_arithmetic(node) || node.depth() == 1
}

/// The shortest way to write a quotient of polynomials in sines and cosines.
fn contracted(form: &Expr, cx: &Context) -> Result<Expr> {
    let shortest_sum = |sum: &Expr| {
        let mut best = Best::new(sum);
        if sum.terms().len() > 1 && has_angles(sum) {
            best.offer(as_multiple_angles(sum, cx)?);
            for squares in [Squares::OfSines, Squares::OfCosines] {
                let mut kernels = Kernels::of([sum]).with_squares(squares);
                let fraction = kernels.fraction(sum, cx)?;
                best.offer(kernels.expression(&fraction, cx)?);
            }
        }
        Ok(best.form)
    };
    let by_factors = |product: &Expr| -> Result<Expr> {
        let factors = product.factors().iter().map(Expr::as_power);
        factors.map(|(base, exponent)| shortest_sum(base).map(|it| it.pow(&exponent))).product()
    };
    let mut best = Best::new(form);
    let factored = factor(form, cx)?;
    for shape in [by_factors(form)?, by_factors(&factored)?, factored, expand(form, cx)?] {
        best.offer(as_quotients(&shape, false));
        best.offer(as_quotients(&shape, true));
        best.offer(shape);
    }
    Ok(best.form)
}

/// Cancels with a root as the variable, so that `x - 1` is seen to hold `sqrt(x) - 1`.
fn without_radicand(expression: &Expr, cx: &Context) -> Result<Expr> {
    if !is_modest(expression) {
        return Ok(expression.clone());
    }
    let mut kernels = Kernels::of([expression]);
    let mut fraction = kernels.fraction(expression, cx)?;
    for root in fraction.denominator().lcm(fraction.numerator(), cx)?.variables() {
        let Some((degree, radicand)) = kernels.relation(root) else { continue };
        let radicand = kernels.fraction(&radicand, cx)?;
        let [inner] = radicand.variables()[..] else { continue };
        if radicand.numerator().degree(inner) == 1 && radicand.denominator().is_constant() {
            let offset = radicand.substitute(inner, &Fraction::zero(), cx)?;
            let power = Fraction::variable(root).pow(degree.into(), cx)?;
            let value = power.sub(&offset, cx)?.div(&radicand.derivative(inner, cx)?, cx)?;
            fraction = fraction.substitute(inner, &value, cx)?;
        }
    }
    let fraction = kernels.reduce(fraction, cx)?;
    kernels.expression(&fraction, cx)
}

/// With factorials for gamma functions, if the original had factorials.
pub fn with_factorials(form: &Expr, original: &Expr) -> Expr {
    if !original.contains(|node| node.argument_of(Function::Factorial).is_some()) {
        return form.clone();
    }
    form.rewritten(|node| {
        node.argument_of(Function::Gamma).map(|u| (u - 1).call(Function::Factorial))
    })
}
