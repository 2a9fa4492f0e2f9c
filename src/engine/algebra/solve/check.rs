//! Putting a candidate back into its equations, and putting solutions in order.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::{Field, Solution, any_of, difference, is_zero, unsolved};
use crate::engine::algebra::domain::{
    add_nonzero, real_domain, without_implied, without_redundant,
};
use crate::engine::algebra::effort::{attempt, is_modest};
use crate::engine::algebra::forms::normal;
use crate::engine::algebra::kernels::Kernels;
use crate::engine::algebra::zero::{Verdict, sign_at, test_zero};
use crate::engine::context::Context;
use crate::engine::error::{Cause, Result};
use crate::engine::expression::{Conditions, Expr, Head, Relation, Signs};
use crate::engine::number::{Number, Real};
use crate::engine::value::uncertainty::nominal;
use crate::engine::value::{Symbol, Value};

/// Whether a statement holds, if that is the same for all values that the conditions allow. One
/// that has no value, or that orders complex numbers, is false.
pub fn truth(statement: &Expr, given: &Conditions, cx: &Context) -> Result<Option<bool>> {
    if !statement.has_symbols() {
        let outcome = match statement.parts() {
            (head @ (Head::And | Head::Or), parts) => {
                let truths =
                    parts.iter().map(|it| truth(it, given, cx)).collect::<Result<Vec<_>>>()?;
                let decisive = matches!(head, Head::Or);
                Ok(truths.contains(&Some(decisive)) == decisive)
            }
            (Head::Relation(relation), [a, b]) if let Some(signs) = sign_at(&(a - b), &[], cx)? => {
                Ok(signs.is(relation.signs()))
            }
            // This finds out why it has no sign.
            (Head::Relation(relation), [a, b]) => {
                (a - b).evaluate(&[], cx).map(|gap| Signs::of_value(&gap).is(relation.signs()))
            }
            _ => statement.evaluate(&[], cx).and_then(|it| it.condition()),
        };
        return match outcome {
            Err(error) if error.cause() == Some(&Cause::OutOfRange) || statement.has_unit() => {
                Err(error)
            }
            Err(error) if error.is_catchable() => Ok(Some(false)),
            truth => truth.map(Some),
        };
    }
    let (Head::Relation(relation), [a, b]) = statement.parts() else {
        return Ok(given.imply(statement, cx).then_some(true));
    };
    let gap = a - b;
    let reduced = if is_modest(&gap) { attempt(cx, |cx| normal(&gap, cx))? } else { None };
    for gap in [Some(gap), reduced].into_iter().flatten() {
        let signs = given.signs(&gap, cx);
        if signs.is(relation.signs()) || !signs.may_be(relation.signs()) {
            return Ok(Some(signs.is(relation.signs())));
        }
    }
    Ok(None)
}

/// Equations, and all else that a solution must meet.
pub struct Checker<'a> {
    /// Each is to be zero.
    pub differences: Vec<Expr>,
    pub statements: Vec<Expr>,
    pub field: Field,
    /// What is known of the parameters.
    pub known: Conditions,
    pub cx: &'a Context<'a>,
    divides: HashMap<(Expr, Expr), Option<bool>>,
}

impl<'a> Checker<'a> {
    pub fn new(
        equations: &[Expr],
        unknowns: &[Symbol],
        field: Field,
        given: &Conditions,
        cx: &'a Context,
    ) -> Result<Self> {
        let mut all = given.clone();
        for equation in equations {
            all.extend(&if field == Field::Real {
                real_domain(equation)
            } else {
                Conditions::of_domain(equation)
            });
        }
        // Zero to the power zero is 1 by convention, which makes no solution.
        for node in equations.iter().flat_map(Expr::nodes) {
            if let (Head::Power, sides @ [base, exponent]) = node.parts()
                && base.has_symbols()
                && exponent.has_symbols()
                && node.symbols() == unknowns
            {
                all.add(&any_of(sides.iter().map(|it| it.relation(Relation::Unequal, &0.into()))));
            }
        }
        let differences =
            equations.iter().map(difference).collect::<Option<_>>().ok_or_else(unsolved)?;
        let has_unknown = |it: &Expr| unknowns.iter().any(|unknown| it.has(*unknown));
        let mut known = given.clone();
        known.retain(|it| !has_unknown(it));
        let statements = without_implied(all)
            .iter()
            .filter(|it| has_unknown(it) || !known.imply(it, cx))
            .cloned()
            .collect();
        Ok(Self { differences, statements, field, known, cx, divides: HashMap::new() })
    }

    /// All that holds at any solution.
    pub fn all_conditions(&self) -> Conditions {
        let mut all = self.known.clone();
        self.statements.iter().for_each(|statement| all.add(statement));
        all
    }

    /// Whether an expression is zero at the roots of an irreducible polynomial, if it is rational.
    fn vanishes(&mut self, expression: &Expr, minimal: &Expr) -> Result<Option<bool>> {
        let key = (expression.clone(), minimal.clone());
        if !self.divides.contains_key(&key) {
            let mut kernels = Kernels::default();
            let (divisor, fraction) =
                (kernels.fraction(minimal, self.cx)?, kernels.fraction(expression, self.cx)?);
            let is_rational =
                divisor.variables().len() == 1 && fraction.variables().iter().all(|&it| it == 0);
            let divides = fraction.numerator().divide(divisor.numerator(), self.cx)?.is_some();
            self.divides.insert(key.clone(), (divides || is_rational).then_some(divides));
        }
        Ok(self.divides[&key])
    }

    /// What must hold for some statements to be true of these values, or `None` if one is false.
    pub fn remaining(
        &mut self,
        statements: &[Expr],
        values: &[(Symbol, Expr)],
        minimal: Option<&Expr>,
    ) -> Result<Option<Conditions>> {
        let mut conditions = Conditions::default();
        for statement in statements {
            let applied = statement.substitute(values);
            let by_division = match (statement.parts(), minimal) {
                ((Head::Relation(relation), [a, b]), Some(minimal)) => {
                    match self.vanishes(&(a - b), minimal)? {
                        Some(true) => Some(relation.signs().may_be(Signs::ZERO)),
                        Some(false) if *relation == Relation::Unequal => Some(true),
                        _ => None,
                    }
                }
                _ => None,
            };
            match by_division
                .map_or_else(|| truth(&applied, &self.known, self.cx), |it| Ok(Some(it)))?
            {
                Some(true) => {}
                Some(false) => return Ok(None),
                None => self.add_open(&mut conditions, &applied)?,
            }
        }
        Ok(Some(without_redundant(&without_implied(conditions), &self.known, self.cx)))
    }

    fn add_open(&self, conditions: &mut Conditions, statement: &Expr) -> Result<()> {
        match statement.parts() {
            (Head::Relation(Relation::Unequal), [a, b]) => {
                add_nonzero(conditions, &(a - b), self.cx)?
            }
            (Head::Relation(relation), [a, b]) => {
                let gap = a - b;
                let reduced =
                    attempt(self.cx, |cx| normal(&gap, cx))?.unwrap_or_else(|| gap.clone());
                conditions.add(
                    &std::cmp::min_by_key(gap, reduced, Expr::size).relation(*relation, &0.into()),
                );
            }
            _ => conditions.add(statement),
        }
        Ok(())
    }

    /// What must hold for these values to be a solution, or `None` if they never are.
    pub fn check(
        &mut self,
        values: &[(Symbol, Expr)],
        when: &[Expr],
        minimal: Option<&Expr>,
    ) -> Result<Option<Conditions>> {
        let mut statements = [when, &self.statements].concat();
        for (_, value) in values {
            if !self.is_in_field(value)? {
                return Ok(None);
            }
            let is_real = self.field == Field::Real;
            statements.extend(
                if is_real { real_domain(value) } else { Conditions::of_domain(value) }
                    .iter()
                    .cloned(),
            );
        }
        let Some(mut conditions) = self.remaining(&statements, values, minimal)? else {
            return Ok(None);
        };
        Ok(self.satisfies(values, minimal, &mut conditions)?.then_some(conditions))
    }

    pub fn is_in_field(&self, value: &Expr) -> Result<bool> {
        if value.has_symbols() {
            return if value.has_i() && self.field == Field::Real {
                Err(unsolved())
            } else {
                Ok(true)
            };
        }
        match value.evaluate(&[], self.cx) {
            Ok(value) => {
                Ok(self.field == Field::Complex || Signs::of_value(&value).is(Signs::REAL))
            }
            Err(_) if value.is_undefined() => Ok(false),
            Err(error) => Err(error),
        }
    }

    /// Whether the equations hold. One that does so only for some parameters joins the conditions.
    pub fn satisfies(
        &mut self,
        values: &[(Symbol, Expr)],
        minimal: Option<&Expr>,
        conditions: &mut Conditions,
    ) -> Result<bool> {
        for difference in self.differences.clone() {
            match minimal.map(|it| self.vanishes(&difference, it)).transpose()?.flatten() {
                Some(true) => continue,
                Some(false) => return Ok(false),
                None => {}
            }
            let residual = difference.substitute(values);
            let mut all = self.known.clone();
            all.extend(conditions);
            if residual.is_undefined()
                || (residual.has_symbols() && !all.signs(&residual, self.cx).may_be(Signs::ZERO))
            {
                return Ok(false);
            }
            match test_zero(&residual, &all, self.cx)? {
                Verdict::Zero(_) => {}
                _ if residual.has_symbols() => conditions.add(&is_zero(&residual)),
                Verdict::NotZero => return Ok(false),
                Verdict::Unknown => return Err(unsolved()),
            }
        }
        Ok(true)
    }
}

/// A value by which to order an expression: its own, or that where the counter is 0 and the
/// parameters are positive.
fn rank(value: &Expr, counter: Symbol, cx: &Context) -> Result<(bool, Option<Number>)> {
    let sample = |(symbol, index): (Symbol, i64)| {
        let value =
            if symbol == counter { Real::ZERO } else { Real::from_decimal(1373 + 517 * index, 3) };
        (symbol, Value::from(value))
    };
    let point: Vec<_> = value.symbols().into_iter().zip(0..).map(sample).collect();
    match value.evaluate(&point, cx).and_then(|it| Ok(nominal(&it).quantity()?.number.clone())) {
        Err(error) if !error.is_catchable() => Err(error),
        number => Ok((value.has_symbols(), number.ok())),
    }
}

/// The solutions in rising order, each once.
pub fn ordered(solutions: Vec<Solution>, counter: Symbol, cx: &Context) -> Result<Vec<Solution>> {
    let mut ranked: Vec<(Vec<_>, Solution)> = Vec::new();
    'solutions: for solution in solutions {
        let ranks =
            solution.values.iter().map(|it| rank(it, counter, cx)).collect::<Result<Vec<_>>>()?;
        let (mut low, mut high) = (0, ranked.len());
        while low < high {
            let middle = (low + high) / 2;
            let (others, other) = &ranked[middle];
            match compare((&ranks, &solution), (others, other), cx)? {
                Ordering::Less => high = middle,
                _ => low = middle + 1,
            }
        }
        for (others, other) in ranked[..low].iter_mut().rev() {
            if compare((&ranks, &solution), (others, other), cx)?.is_ne() {
                break;
            }
            let mut is_same = true;
            for (a, b) in
                solution.values.iter().zip(&other.values).filter(|(a, b)| a != b && a.has_symbols())
            {
                is_same = is_same && test_zero(&(a - b), &Conditions::default(), cx)?.is_zero();
            }
            if is_same {
                other.conditions = either(&other.conditions, &solution.conditions);
                continue 'solutions;
            }
        }
        ranked.insert(low, (ranks, solution));
    }
    Ok(ranked.into_iter().map(|(_, solution)| solution).collect())
}

/// The conditions under which one set or the other holds.
fn either(a: &Conditions, b: &Conditions) -> Conditions {
    let mut common = a.clone();
    common.retain(|statement| b.iter().any(|other| other == statement));
    let rest = |own: &Conditions| -> Vec<_> {
        own.iter().filter(|it| common.iter().all(|other| other != *it)).cloned().collect()
    };
    let rests = [rest(a), rest(b)];
    if rests.iter().all(|rest| !rest.is_empty()) {
        common.add(&any_of(rests.map(|rest| Expr::new(Head::And, rest))));
    }
    common
}

type Ranked<'a> = (&'a [(bool, Option<Number>)], &'a Solution);

fn compare(a: Ranked, b: Ranked, cx: &Context) -> Result<Ordering> {
    let values = a.1.values.iter().zip(&b.1.values);
    for ((a, b), _) in a.0.iter().zip(b.0).zip(values).filter(|(_, (a, b))| a != b) {
        let order = match (&a.1, &b.1) {
            (Some(x), Some(y)) if a.0 == b.0 => x.try_total_cmp(y, cx)?,
            _ => (a.0, a.1.is_none()).cmp(&(b.0, b.1.is_none())),
        };
        if order.is_ne() {
            return Ok(order);
        }
    }
    Ok(Ordering::Equal)
}
