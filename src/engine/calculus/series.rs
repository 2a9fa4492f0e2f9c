//! Series in real powers of a small positive variable, whose coefficients are expressions.

use std::cmp::Ordering;
use std::collections::HashMap;

use malachite::Rational;

use super::shapes::bernoulli_numbers;
use crate::engine::algebra::{self, normal, test_zero};
use crate::engine::context::Context;
use crate::engine::error::{Cause, Error, Result};
use crate::engine::expression::{Conditions, Expr, Head, Signs};
use crate::engine::functions::Function::{self, *};
use crate::engine::value::Symbol;

/// The name of `ln(gamma(u))` less the leading terms of Stirling's formula.
pub const STIRLING_REST: &str = "stirling rest";
/// The name of `erfc(u)*exp(u^2)`.
pub const SCALED_ERFC: &str = "scaled erfc";

#[derive(Clone, Default)]
pub struct Series {
    /// Exponents and coefficients, by rising exponent.
    pub terms: Vec<(Expr, Expr)>,
    /// The exponent from which terms are missing, unless none are.
    pub order: Option<Expr>,
}

impl Series {
    fn term(exponent: Expr, coefficient: Expr) -> Self {
        Self {
            terms: Vec::from_iter((!coefficient.is_zero()).then_some((exponent, coefficient))),
            order: None,
        }
    }

    fn constant(value: Expr) -> Self {
        Self::term(0.into(), value)
    }

    /// No term has a lower exponent. `None` is for zero itself.
    fn lowest(&self) -> Option<&Expr> {
        self.terms.first().map(|term| &term.0).or(self.order.as_ref())
    }
}

/// What the one who wants a series knows of its coefficients.
pub trait Judge {
    /// The sign of a coefficient that is not zero, or of a difference of exponents.
    fn sign(&mut self, value: &Expr) -> Result<Ordering>;

    /// Fails if it is not safe to divide by a coefficient.
    fn allow_divisor(&mut self, value: &Expr) -> Result<()>;
}

pub struct Expansion<'a> {
    pub w: Symbol,
    /// What `ln(w)` is.
    pub logarithm: Expr,
    /// How many powers of its small part each function is expanded to.
    pub depth: usize,
    pub given: &'a Conditions,
    pub judge: &'a mut dyn Judge,
    pub cx: &'a Context<'a>,
}

/// The failure after which a deeper expansion may succeed.
pub fn too_shallow() -> Error {
    Error::failed("too many terms cancel in its series").with_cause(Cause::Cancelled)
}

impl Expansion<'_> {
    pub fn of(&mut self, f: &Expr) -> Result<Series> {
        let w = self.w;
        f.try_fold(
            |node| (!node.has(w)).then(|| Series::constant(node.clone())),
            |node, operands| self.node(node, operands),
        )
    }

    fn node(&mut self, node: &Expr, mut operands: Vec<Series>) -> Result<Series> {
        self.cx.poll()?;
        match node.parts() {
            (Head::Symbol(_), _) => Ok(Series::term(1.into(), 1.into())),
            (Head::Sum, _) => self.sum(operands),
            (Head::Product, _) => {
                operands.iter().try_fold(Series::constant(1.into()), |a, b| self.product(&a, b))
            }
            (Head::Power, [_, exponent]) if !exponent.has(self.w) => {
                self.power(operands.remove(0), exponent)
            }
            (Head::Power, _) => {
                let logarithm = self.call(Ln, operands.remove(0))?;
                let exponent = self.product(&logarithm, &operands[0])?;
                self.call(Exp, exponent)
            }
            (Head::Function(function), _) => self.call(*function, operands.remove(0)),
            (Head::Named(name), [_]) if [STIRLING_REST, SCALED_ERFC].contains(&name.text()) => {
                self.asymptotic(name.text(), operands.remove(0))
            }
            _ => Err(Error::failed(format!("knows no series for {}", algebra::brief(node)))),
        }
    }

    pub fn compare(&mut self, a: &Expr, b: &Expr) -> Result<Ordering> {
        match (a.as_number(), b.as_number()) {
            (Some(a), Some(b)) => Ok(a.cmp(b)),
            _ => match normal(&(a - b), self.cx)? {
                gap if gap.is_zero() || self.given.signs(&gap, self.cx) == Signs::ZERO => {
                    Ok(Ordering::Equal)
                }
                gap => self.judge.sign(&gap),
            },
        }
    }

    /// Gathers terms in any order. Those from the least of the orders on are dropped.
    fn gathered(
        &mut self,
        terms: Vec<(Expr, Expr)>,
        orders: impl IntoIterator<Item = Expr>,
    ) -> Result<Series> {
        let mut order = None::<Expr>;
        for next in orders {
            order = Some(match order {
                Some(least) if self.compare(&least, &next)?.is_le() => least,
                _ => next,
            });
        }
        let (mut groups, mut places) = (Vec::<(Expr, Vec<Expr>)>::new(), HashMap::new());
        for (exponent, coefficient) in terms {
            let place = *places.entry(exponent.clone()).or_insert(groups.len());
            if place == groups.len() {
                groups.push((exponent, Vec::new()));
            }
            groups[place].1.push(coefficient);
        }
        let mut sorted = Vec::<(Expr, Expr)>::new();
        for (exponent, coefficients) in groups {
            self.cx.poll()?;
            if let Some(order) = &order
                && self.compare(&exponent, order)?.is_ge()
            {
                continue;
            }
            let mut coefficient = Expr::sum(coefficients);
            let mut place = sorted.len();
            while place > 0 {
                match self.compare(&sorted[place - 1].0, &exponent)? {
                    Ordering::Less => break,
                    Ordering::Equal => coefficient = coefficient + sorted.remove(place - 1).1,
                    Ordering::Greater => {}
                }
                place -= 1;
            }
            if coefficient.contains(|it| it.terms().len() > 1) && algebra::is_modest(&coefficient) {
                coefficient = normal(&coefficient, self.cx)?;
            }
            if !coefficient.clone().checked()?.is_zero() {
                sorted.insert(place, (exponent, coefficient));
            }
        }
        if sorted.len() > 2 * self.depth + 2 {
            order = sorted.drain(2 * self.depth + 2..).next().map(|term| term.0);
        }
        Ok(Series { terms: sorted, order })
    }

    fn sum(&mut self, parts: Vec<Series>) -> Result<Series> {
        let orders: Vec<_> = parts.iter().filter_map(|part| part.order.clone()).collect();
        self.gathered(parts.into_iter().flat_map(|part| part.terms).collect(), orders)
    }

    fn product(&mut self, a: &Series, b: &Series) -> Result<Series> {
        let pairs =
            a.terms.iter().flat_map(|a| b.terms.iter().map(move |b| (&a.0 + &b.0, &a.1 * &b.1)));
        let orders = [(a, b), (b, a)].map(|(a, b)| Some(a.order.as_ref()? + b.lowest()?));
        self.gathered(pairs.collect(), orders.into_iter().flatten())
    }

    /// Drops the terms in front that are zero in disguise, and gives the first that is not. `None`
    /// is for zero itself.
    pub fn leading(&mut self, series: &mut Series) -> Result<Option<(Expr, Expr)>> {
        while let Some((exponent, coefficient)) = series.terms.first().cloned() {
            let may_vanish = coefficient
                .contains(|it| it.terms().len() > 1 || it.as_call().is_some_and(|it| it.0 != Exp));
            if !may_vanish || !test_zero(&coefficient, self.given, self.cx)?.is_zero() {
                return Ok(Some((exponent, coefficient)));
            }
            series.terms.remove(0);
        }
        if series.order.is_some() { Err(too_shallow()) } else { Ok(None) }
    }

    /// The leading term, and the small h for which the series is that term times `1 + h`.
    fn factored(&mut self, mut series: Series) -> Result<((Expr, Expr), Series)> {
        let (exponent, coefficient) =
            self.leading(&mut series)?.ok_or_else(|| Error::failed("division by zero"))?;
        self.judge.allow_divisor(&coefficient)?;
        series.terms.remove(0);
        let rest =
            self.product(&series, &Series::term(exponent.opposite(), coefficient.recip()))?;
        Ok(((exponent, coefficient), rest))
    }

    /// The sum of `coefficient(k)*h^k`, for an h that tends to zero.
    fn composed(&mut self, h: &Series, mut coefficient: impl FnMut(i64) -> Expr) -> Result<Series> {
        let Some(lowest) = h.lowest() else { return Ok(Series::constant(coefficient(0))) };
        let order = Some(lowest.distribute(&(self.depth as i64 + 1).into()));
        let mut power = Series { order: order.clone(), ..Series::constant(1.into()) };
        let mut parts = vec![Series { terms: Vec::new(), order }];
        for count in 0..=self.depth as i64 {
            parts.push(self.product(&power, &Series::constant(coefficient(count)))?);
            let next = self.product(&power, h)?;
            power = self.sum(vec![next, parts[0].clone()])?;
        }
        self.sum(parts)
    }

    fn power(&mut self, base: Series, exponent: &Expr) -> Result<Series> {
        if let Some(count @ 1..=8) = exponent.as_i64() {
            return (1..count).try_fold(base.clone(), |power, _| self.product(&power, &base));
        }
        if base.lowest().is_none() && exponent.is_positive() {
            return Ok(base);
        }
        let ((lowest, coefficient), h) = self.factored(base)?;
        let mut binomial = Expr::int(1);
        let rest = self.composed(&h, |count| {
            let next = &binomial * (exponent - count) / (count + 1);
            std::mem::replace(&mut binomial, next)
        })?;
        self.product(
            &rest,
            &Series::term(
                algebra::expand(&(lowest * exponent), self.cx)?,
                coefficient.pow(exponent),
            ),
        )
    }

    /// Its constant term and the rest, or `None` if it grows without bound.
    fn split(&mut self, series: &mut Series) -> Result<Option<(Expr, Series)>> {
        let zero = Expr::int(0);
        if let Some(lowest) = series.lowest().cloned()
            && self.compare(&lowest, &zero)?.is_le()
        {
            match self.leading(series) {
                Err(_)
                    if let Some(order) = series.order.clone()
                        && series.terms.is_empty()
                        && self.compare(&order, &zero)?.is_gt() => {}
                outcome => _ = outcome?,
            }
        }
        let mut rest = series.clone();
        match rest
            .terms
            .first()
            .cloned()
            .map(|(exponent, _)| self.compare(&exponent, &zero))
            .transpose()?
        {
            Some(Ordering::Less) => Ok(None),
            Some(Ordering::Equal) => Ok(Some((rest.terms.remove(0).1, rest))),
            _ => Ok(Some((zero, rest))),
        }
    }

    /// The sign that it has for a small enough variable.
    fn sign_of(&mut self, series: &mut Series) -> Result<i64> {
        match self.leading(series)? {
            Some((_, coefficient)) => Ok(self.judge.sign(&coefficient)? as i64),
            None => Ok(0),
        }
    }

    fn call(&mut self, function: Function, mut u: Series) -> Result<Series> {
        let factorial = |count: i64| Expr::int(count).call(Factorial);
        match function {
            Ln => {
                let ((lowest, coefficient), h) = self.factored(u)?;
                let constant = coefficient.ln() + self.logarithm.distribute(&lowest);
                let sign = |count: i64| if count % 2 == 1 { 1 } else { -1 };
                return self.composed(&h, |count| {
                    if count == 0 { constant.clone() } else { Expr::ratio(sign(count), count) }
                });
            }
            Abs | Sign | Cbrt => {
                let sign = Series::constant(self.sign_of(&mut u)?.into());
                let size = self.product(&u, &sign)?;
                return match function {
                    Abs => Ok(size),
                    Sign => Ok(sign),
                    _ => self
                        .power(size, &Expr::ratio(1, 3))
                        .and_then(|root| self.product(&root, &sign)),
                };
            }
            _ => {}
        }
        let Some((centre, h)) = self.split(&mut u)? else { return self.at_infinity(function, u) };
        // The derivatives of these go round in a cycle.
        let of = |function| centre.call(function);
        let cycle = match function {
            Exp => vec![of(Exp)],
            Sin => vec![of(Sin), of(Cos), -of(Sin), -of(Cos)],
            Cos => vec![of(Cos), -of(Sin), -of(Cos), of(Sin)],
            Sinh => vec![of(Sinh), of(Cosh)],
            Cosh => vec![of(Cosh), of(Sinh)],
            Gamma if centre.as_i64().is_some_and(|it| it <= 0) => {
                let next = self.sum(vec![u.clone(), Series::constant(1.into())])?;
                let (above, below) = (self.call(Gamma, next)?, self.power(u, &(-1).into())?);
                return self.product(&above, &below);
            }
            _ => return self.by_derivative(function, &centre, h),
        };
        self.composed(&h, |count| &cycle[count as usize % cycle.len()] / factorial(count))
    }

    /// Integrates the series of the function's derivative, on the side to which h leads.
    fn by_derivative(
        &mut self,
        function: Function,
        centre: &Expr,
        mut h: Series,
    ) -> Result<Series> {
        let (value, definition) = (centre.call(function).checked()?, function.definition());
        let is_smooth = matches!(
            definition.breaks,
            crate::engine::functions::Breaks::None | crate::engine::functions::Breaks::PolesFrom(_)
        );
        let rule = definition.derivative.filter(|_| is_smooth && function != LambertW);
        let Some(rule) = rule else {
            if !is_smooth {
                return Err(Error::failed(format!("knows no series for `{}`", function.name())));
            }
            if function == LambertW && centre.is_zero() {
                let coefficient = |count: i64| {
                    Expr::int(-count).powi(count - 1) / Expr::int(count).call(Factorial)
                };
                return self
                    .composed(&h, |count| if count == 0 { 0.into() } else { coefficient(count) });
            }
            return Ok(Series { order: h.lowest().cloned(), ..Series::constant(value) });
        };
        let is_edge = centre.through(&rule).is_undefined();
        let sign = if is_edge { self.sign_of(&mut h)? } else { 1 };
        let slope = self.of(&((centre + Expr::from(self.w) * sign).through(&rule) * sign))?;
        let h = self.product(&h, &Series::constant(sign.into()))?;
        let integral: Vec<_> =
            slope.terms.iter().map(|(exponent, it)| (exponent + 1, it / (exponent + 1))).collect();
        let mut parts = vec![Series::constant(value)];
        if let Some(lowest) = h.lowest() {
            parts[0].order = slope.order.map(|order| (order + 1) * lowest);
            if is_edge {
                for (exponent, coefficient) in integral {
                    let power = self.power(h.clone(), &exponent)?;
                    parts.push(self.product(&power, &Series::constant(coefficient))?);
                }
            } else {
                let at = |count| {
                    integral
                        .iter()
                        .find(|it| it.0.as_i64() == Some(count))
                        .map_or(0.into(), |it| it.1.clone())
                };
                parts.push(self.composed(&h, at)?);
            }
        }
        self.sum(parts)
    }

    fn at_infinity(&mut self, function: Function, mut u: Series) -> Result<Series> {
        if function != Atan {
            return Err(Error::failed(format!(
                "`{}` has no series where its argument is infinite",
                function.name()
            )));
        }
        let edge = Series::constant(Expr::pi() * self.sign_of(&mut u)? / 2);
        let small = self.power(u, &(-1).into())?;
        let rest =
            self.composed(&small, |count| Expr::ratio(count % 2 * (count % 4 - 2), count.max(1)))?;
        self.sum(vec![edge, rest])
    }

    fn asymptotic(&mut self, name: &str, mut u: Series) -> Result<Series> {
        if self.split(&mut u)?.is_some() {
            return Err(Error::failed("knows no series for the gamma or error function here"));
        }
        let (small, bernoulli) = (self.power(u, &(-1).into())?, bernoulli_numbers(self.depth + 2));
        self.composed(&small, |count| match name {
            _ if count % 2 == 0 => 0.into(),
            STIRLING_REST => {
                (&bernoulli[count as usize + 1] / Rational::from(count * (count + 1))).into()
            }
            _ => {
                (0..count / 2).map(|step| Expr::ratio(-2 * step - 1, 2)).product::<Expr>()
                    / Expr::pi().sqrt()
            }
        })
    }
}
