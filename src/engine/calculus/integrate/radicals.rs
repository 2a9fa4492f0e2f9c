//! Roots: the square root of a polynomial, and any root of `(a*x + b)/(c*x + d)`.

use malachite::Rational;

use super::rational::{Ring, number};
use super::{Outcome, Search};
use crate::engine::algebra::polynomial::{Fraction, Univariate};
use crate::engine::algebra::{
    self, coefficients, common_measure, expand, normal, partial_fractions,
};
use crate::engine::calculus::shapes::{
    is_polynomial, is_rational, kernels, linear, pending, shortest,
};
use crate::engine::error::Result;
use crate::engine::expression::{Expr, Head, Operation};
use crate::engine::functions::Function::{Asin, Asinh, Atan, Cbrt};
use crate::engine::value::Symbol;

/// The radicand and exponent of a root.
fn as_root(node: &Expr) -> Option<(&Expr, Rational)> {
    match node.parts() {
        (Head::Power, [base, exponent]) => Some((base, exponent.as_number()?.clone())),
        (Head::Function(Cbrt), [base]) => Some((base, Rational::from_signeds(1, 3))),
        _ => None,
    }
}

/// With powers of u for the roots of a radicand, where u is its root of this degree.
fn with_root_as(f: &Expr, radicand: &Expr, degree: i64, u: Symbol) -> Expr {
    f.replaced(|node| match as_root(node) {
        Some((base, exponent)) if base == radicand => {
            Some(Expr::from(u).pow(&(Expr::from(exponent) * degree)))
        }
        _ => (node == radicand && node.depth() > 1).then(|| Expr::from(u).powi(degree)),
    })
}

/// Any function of the roots of something that can be solved for x by arithmetic.
pub(super) fn of_linear(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let cx = search.cx;
    let roots: Vec<_> = kernels(f, x).filter_map(|node| Some((node, as_root(node)?))).collect();
    for (node, (radicand, _)) in roots.iter().filter(|it| is_rational(it.1.0, x)) {
        let (above, below) = algebra::numerator_and_denominator(&normal(radicand, cx)?, cx)?;
        let pair = |it: &Expr| {
            Ok::<_, crate::engine::error::Error>(
                coefficients(it, x, cx)?.filter(|it| it.len() <= 2),
            )
        };
        let (Some(above), Some(below)) = (pair(&above)?, pair(&below)?) else { continue };
        let alike: Vec<_> = roots.iter().filter(|it| it.1.0 == *radicand).collect();
        let measure = alike.iter().fold(Rational::from(1), |a, b| common_measure(&a, &b.1.1));
        let Some(degree) = Expr::from(measure).recip().as_i64().filter(|it| *it <= 60) else {
            continue;
        };
        let is_real_root = alike.iter().all(|it| it.0.as_call().is_some());
        let value =
            if is_real_root { (*node).clone() } else { radicand.pow(&Expr::ratio(1, degree)) };
        let outcome = search.trial(|search| {
            let u = search.new_variable();
            let (power, slope) =
                (Expr::from(u).powi(degree), |it: &[Expr]| it.get(1).cloned().unwrap_or(0.into()));
            let place = (&power * &below[0] - &above[0]) / (slope(&above) - power * slope(&below));
            let g = with_root_as(f, radicand, degree, u).at(x, &place);
            let g = g * algebra::factor(&place.derivative(u, cx)?, cx)?;
            let g = g.rewritten(|node| match node.as_power() {
                (base, exponent) if base.terms().len() > 1 && is_polynomial(base, u) => {
                    Some(expand(base, cx).ok()?.pow(&exponent))
                }
                _ => None,
            });
            Ok(search.substituted((f, x), (&g, u), &value)?.map(|result| result.at(u, &value)))
        })?;
        if outcome.is_some() {
            return Ok(outcome);
        }
    }
    Ok(None)
}

/// Chebyshev's third case of `x^m*(a + b*x^n)^p`, in which `(m + 1)/n + p` is whole. The new
/// variable is a root of `x^n` over the same root of `a + b*x^n`, which has no pole at zero.
pub(super) fn of_binomial(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let Some((sum, p)) = f
        .factors()
        .iter()
        .filter_map(as_root)
        .find(|it| it.0.terms().len() == 2 && !is_rational(&it.0.pow(&it.1.clone().into()), x))
    else {
        return Ok(None);
    };
    let (varying, constant): (Vec<_>, Vec<_>) =
        sum.terms().iter().cloned().partition(|it| it.has(x));
    let ((b, power), a) = (Expr::sum(varying).split_constant(x), Expr::sum(constant));
    let (p, degree) = (Expr::from(p.clone()), Expr::number(p.into_denominator()));
    let rest = f / sum.pow(&p) * x;
    let ((base, n), (rest_base, order)) = (power.as_power(), rest.as_power());
    let whole = &order / &n + &p;
    if base.as_symbol() != Some(x)
        || rest_base != base
        || a.is_zero()
        || whole.as_integer().is_none()
    {
        return Ok(None);
    }
    let u = search.new_variable();
    let (t, value) = (Expr::from(u), base.pow(&(&n / &degree)) / sum.pow(&degree.recip()));
    let gap = -b * t.pow(&degree) + 1;
    let g = &degree / n * t.pow(&((&whole - p) * &degree - 1)) * (a / &gap).pow(&whole) / gap;
    Ok(search.substituted((f, x), (&g, u), &value)?.map(|result| result.at(u, &value)))
}

/// Any function of `k*x + c + sqrt(q)`, for a quadratic q that starts with `(k*x)^2`. By Euler's
/// substitution, both x and the root are rational in that sum.
pub(super) fn of_root_plus_line(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let cx = search.cx;
    for sum in f.nodes_where(|node| node.has(x)).filter(|node| node.terms().len() > 1) {
        let is_root = |term: &&Expr| term.as_power().1 == Expr::ratio(1, 2) && term.has(x);
        let Some(root) = sum.terms().iter().find(is_root) else { continue };
        let (radicand, line) = (root.as_power().0, sum - root);
        if linear(&line, x, cx)?.is_none() || !is_polynomial(radicand, x) {
            continue;
        }
        let u = search.new_variable();
        let rest = Expr::from(u) - line;
        let equation = expand(&(rest.powi(2) - radicand), cx)?;
        let Some((slope, offset)) = linear(&equation, x, cx)? else { continue };
        let place = -offset / slope;
        let g = f.replaced(|node| match as_root(node) {
            Some((base, exponent)) if base == radicand && *exponent.denominator_ref() <= 2u32 => {
                Some(rest.pow(&(Expr::from(exponent) * 2)))
            }
            _ => (node == sum).then(|| u.into()),
        });
        let g = normal(&(g.at(x, &place) * place.derivative(u, cx)?), cx)?;
        return Ok(search.substituted((f, x), (&g, u), sum)?.map(|result| result.at(u, sum)));
    }
    Ok(None)
}

/// A rational function of x and the square root of one polynomial.
pub(super) fn of_quadratic(search: &mut Search, f: &Expr, x: Symbol) -> Outcome {
    let cx = search.cx;
    let Some((radicand, _)) = kernels(f, x).next().and_then(as_root) else { return Ok(None) };
    let is_square_root =
        |node| as_root(node).is_some_and(|it| it.0 == radicand && *it.1.denominator_ref() == 2u32);
    if !kernels(f, x).all(is_square_root)
        || coefficients(radicand, x, cx)?.is_none_or(|it| it.len() < 3)
    {
        return Ok(None);
    }
    // The integrand is `even + odd/root`, where both parts are rational.
    let (y, root) = (search.new_variable(), radicand.sqrt());
    let plus = with_root_as(f, radicand, 2, y);
    let minus = plus.at(y, &-Expr::from(y));
    search.used.pop();
    let part =
        |twice: Expr| Ok::<_, crate::engine::error::Error>(normal(&(twice / 2), cx)?.at(y, &root));
    let (even, odd) = (part(&plus + &minus)?, part((&plus - &minus) * y)?);
    if !even.is_zero() {
        let shown = pending(Operation::Integral, &even, x)
            + pending(Operation::Integral, &(&odd / &root), x);
        search.note("Clear the root from the denominator", f, x, &shown);
    }
    let (Some(even), Some(odd)) =
        (search.integrate(&even, x)?, over_root(search, &odd, radicand, x)?)
    else {
        return Ok(None);
    };
    Ok(Some(even + odd))
}

/// The integral of a rational function over the root. Rational multiples of the root are taken off
/// until only simple poles and a constant are left.
fn over_root(search: &mut Search, odd: &Expr, radicand: &Expr, x: Symbol) -> Outcome {
    let cx = search.cx;
    let mut ring = Ring::new([odd, radicand], x, cx);
    let (mut rest, whole_radicand) =
        (ring.kernels.fraction(odd, cx)?, ring.kernels.fraction(radicand, cx)?);
    let Some(q) = Univariate::of_fraction(&whole_radicand, ring.variable, cx)? else {
        return Ok(None);
    };
    let half_slope = whole_radicand.derivative(ring.variable, cx)?.div(&number(2), cx)?;
    let mut multiple = Fraction::zero();
    let (whole, parts) = loop {
        cx.poll()?;
        let (whole, parts) = partial_fractions(&rest, ring.variable, cx)?;
        let mut step = None;
        for part in &parts {
            let base = ring.univariate(&part.factor)?;
            let (cofactor, remainder) = q.div_rem(&base, cx)?;
            let power = i64::from(part.power);
            let (factor, weight, lower) = match remainder.is_zero() {
                true => (cofactor, number(1 - 2 * power).div(&number(2), cx)?, power),
                false if power > 1 => (q.clone(), number(1 - power), power - 1),
                false => continue,
            };
            let divisor = factor.mul(&base.derivative(cx)?, cx)?.scale(&weight, cx)?;
            let top = part
                .numerator
                .divide_modulo(&divisor, &base, cx)?
                .to_fraction(ring.variable, cx)?;
            step = Some(top.div(&Fraction::from(part.factor.clone()).pow(lower, cx)?, cx)?);
            break;
        }
        let step = match step {
            Some(step) => step,
            None if whole.is_zero() || whole.degree() + 1 < q.degree() => break (whole, parts),
            None => {
                let power = (whole.degree() + 1 - q.degree()) as i64;
                let weight = q.leading().mul(&number(2 * power + q.degree() as i64), cx)?;
                let size = whole.leading().mul(&number(2), cx)?.div(&weight, cx)?;
                size.mul(&Fraction::variable(ring.variable).pow(power, cx)?, cx)?
            }
        };
        let change = step.derivative(ring.variable, cx)?.mul(&whole_radicand, cx)?;
        rest = rest.sub(&change.add(&step.mul(&half_slope, cx)?, cx)?, cx)?;
        multiple = multiple.add(&step, cx)?;
    };
    let (root, mut forms) = (radicand.sqrt(), Vec::new());
    for power in (-8..=3).filter(|_| !multiple.is_zero()) {
        let reduced = multiple.div(&whole_radicand.pow(power, cx)?, cx)?;
        let degree = |it: &Fraction| {
            it.numerator().degree(ring.variable) + it.denominator().degree(ring.variable)
        };
        if degree(&reduced) <= degree(&multiple) {
            forms.push(ring.factored(&reduced)? * radicand.powi(power) * &root);
        }
    }
    let mut result = shortest(forms.pop().unwrap_or(0.into()), forms);
    if !result.is_zero() {
        let remaining = ring.factored(&rest)? / &root;
        let shown = if rest.is_zero() {
            result.clone()
        } else {
            &result + pending(Operation::Integral, &remaining, x)
        };
        search.note(
            "Take off the derivative of a rational multiple of the root",
            &(odd / &root),
            x,
            &shown,
        );
    }
    if rest.is_zero() {
        return Ok(Some(result));
    }
    let [c, b, a] = &ring.coefficients(&q)?[..] else { return Ok(None) };
    let quadratic = Quadratic { a, b, c, whole: radicand, x };
    if !whole.is_zero() {
        result = result + ring.expression(&whole)? * quadratic.over_root(search)?;
    }
    for part in parts {
        let (above, below) =
            (ring.expression(&part.numerator)?, ring.kernels.sum(&part.factor, cx)?);
        let simple = match &ring.coefficients(&ring.univariate(&part.factor)?)?[..] {
            [offset, slope] => {
                Some(above / slope * quadratic.with_pole(search, &(-offset / slope))?)
            }
            _ => quadratic.by_euler(search, &(above / below))?,
        };
        let Some(simple) = simple else { return Ok(None) };
        result = result + simple;
    }
    Ok(Some(result))
}

/// `a*x^2 + b*x + c` under a root.
struct Quadratic<'a> {
    a: &'a Expr,
    b: &'a Expr,
    c: &'a Expr,
    whole: &'a Expr,
    x: Symbol,
}

impl Quadratic<'_> {
    fn discriminant(&self, search: &Search) -> Result<Expr> {
        expand(&(self.b.powi(2) - self.a * self.c * 4), search.cx)
    }

    /// The integral of one over the root.
    fn over_root(&self, search: &mut Search) -> Result<Expr> {
        let (discriminant, root) = (self.discriminant(search)?, self.whole.sqrt());
        let slope = algebra::factor(&(self.a * self.x * 2 + self.b), search.cx)?;
        let signs = search.given.signs(&discriminant, search.cx);
        let result = if !search.is_positive(self.a)? {
            let angle = (-slope / search.root(&discriminant)?).call(Asin);
            angle / search.root(&-self.a)?
        } else if signs == crate::engine::expression::Signs::NEGATIVE {
            (slope / search.root(&discriminant.opposite())?).call(Asinh) / search.root(self.a)?
        } else {
            let size = search.signed_root(self.a)?;
            let sum = expand(&(slope / (&size * 2)), search.cx)? + &root;
            algebra::together(&sum, search.cx)?.split_constant(self.x).1.ln() / size
        };
        search.note("Complete the square", &root.recip(), self.x, &result);
        Ok(result)
    }

    /// The integral of one over `x - pole` and the root.
    fn with_pole(&self, search: &mut Search, pole: &Expr) -> Result<Expr> {
        let (cx, gap, root) = (search.cx, Expr::from(self.x) - pole, self.whole.sqrt());
        let height = normal(&self.whole.at(self.x, pole), cx)?;
        let line = expand(&(&height + (self.a * pole + self.b / 2) * &gap), cx)?;
        let result = if search.is_positive(&height)? {
            let size = search.signed_root(&height)?;
            let sum = algebra::together(&(expand(&(line / &size), cx)? + &root), cx)?;
            (gap.ln() - sum.split_constant(self.x).1.ln()).distribute(&size.recip())
        } else if !line.has(self.x) {
            let size = search.signed_root(&height.opposite())?;
            (&root / &size).call(Atan) / size
        } else {
            let spread = search.root(&self.discriminant(search)?)?;
            (line * 2 / (spread * search.size_of(&gap))).call(Asin)
                / search.root(&height.opposite())?
        };
        search.note(
            format!("Substitute for 1/({gap}), and complete the square"),
            &(gap * root).recip(),
            self.x,
            &result,
        );
        Ok(result)
    }

    /// The integral of a rational function over the root, by a variable in which both x and the
    /// root are rational.
    fn by_euler(&self, search: &mut Search, factor: &Expr) -> Outcome {
        let (cx, x, root) = (search.cx, self.x, self.whole.sqrt());
        let (u, f) = (search.new_variable(), factor / &root);
        let t = Expr::from(u);
        let is_even =
            |it: &Expr| normal(&(it - it.at(x, &-Expr::from(x))), cx).map(|it| it.is_zero());
        let (value, g) = if self.b.is_zero() && is_even(factor)? {
            let divisor = -self.a * t.powi(2) + 1;
            let place = (self.c * t.powi(2) / &divisor).sqrt();
            (Expr::from(x) / &root, normal(factor, cx)?.at(x, &place) / divisor)
        } else if self.b.is_zero() && !is_even(&(factor * x))? {
            let mirrored = factor.at(x, &-Expr::from(x));
            let halves = [factor + &mirrored, factor - &mirrored].map(|it| normal(&(it / 2), cx));
            let [even, odd] = halves;
            let (even, odd) =
                (self.by_euler(search, &even?)?, search.integrate(&(odd? / &root), x)?);
            return Ok(even.zip(odd).map(|(even, odd)| even + odd));
        } else if search.is_positive(self.a)? {
            let size = search.signed_root(self.a)?;
            let divisor = &size * &t * 2 + self.b;
            (&size * x + &root, factor.at(x, &((t.powi(2) - self.c) / &divisor)) * 2 / divisor)
        } else {
            let spread = search.root(&self.discriminant(search)?)?;
            let [low, high] = [&spread - self.b, -&spread - self.b].map(|it| it / (self.a * 2));
            let place = (&low + &high * t.powi(2)) / (t.powi(2) + 1);
            let value = ((Expr::from(x) - low) / (high - x)).sqrt();
            (value, factor.at(x, &place) * 2 / ((t.powi(2) + 1) * search.root(&-self.a)?))
        };
        Ok(search
            .substituted((&f, x), (&normal(&g, cx)?, u), &value)?
            .map(|result| result.at(u, &value)))
    }
}
