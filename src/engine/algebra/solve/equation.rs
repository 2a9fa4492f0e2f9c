//! One equation in one unknown: from the candidates to the checked solutions.

use super::check::{Checker, ordered};
use super::families::{Counts, Family, counts, joined};
use super::finder::{Candidate, Finder};
use super::{Answer, Field, Solution, Solved, Step, any_of, equals, inequality, is_zero, unsolved};
use crate::engine::algebra::effort::{attempt, quietly};
use crate::engine::algebra::simplify::simplify;
use crate::engine::algebra::zero::is_proved_zero;
use crate::engine::context::Context;
use crate::engine::error::{Cause, Result};
use crate::engine::expression::{Conditions, Expr, Head, Relation};
use crate::engine::limits;
use crate::engine::value::Symbol;

/// A name for the integer in a family, which none of these uses.
pub fn counter_for<'a>(expressions: impl IntoIterator<Item = &'a Expr>) -> Symbol {
    Expr::written(Head::List, expressions.into_iter().cloned().collect())
        .fresh_symbol(&["n", "k", "m"])
}

/// Every solution at which the conditions hold. A real one keeps each part of the equation real.
/// An expression that is no equation is taken to equal zero. Where no exact method serves, the
/// error has [`Cause::Unsolved`].
pub fn solve_equation(
    equation: &Expr,
    x: Symbol,
    field: Field,
    given: &Conditions,
    cx: &Context,
) -> Result<Solved> {
    limits::SIMPLIFIED.check(equation.size())?;
    quietly(cx, |cx| {
        let checker = Checker::new(std::slice::from_ref(equation), &[x], field, given, cx)?;
        let (f, all) = (checker.differences[0].clone(), checker.all_conditions());
        let counter = counter_for([equation, &x.into()].into_iter().chain(given.iter()));
        let mut finder = Finder::new(x, counter, field, &all, cx);
        if equation
            .operands()
            .get(1)
            .is_some_and(|right| equation.is_statement() && !right.is_zero())
        {
            finder.step("Move everything to one side", is_zero(&f));
        }
        let outcome = finder.zeros(&f);
        let Finder { found, mut supposed, steps, vanishes, has_complex, .. } = finder;
        supposed.retain(|statement| !checker.known.imply(statement, cx));
        let is_doubtful =
            vanishes || outcome.as_ref().is_err_and(|it| it.cause() == Some(&Cause::Unsolved));
        if is_doubtful && is_proved_zero(&f, &all, cx)? {
            let mut conditions = Conditions::default();
            checker.statements.iter().for_each(|statement| conditions.add(statement));
            return Ok(Solved { answer: Answer::Every(conditions), supposed, has_complex, steps });
        }
        outcome?;
        if vanishes {
            let statement = if equation.is_statement() { equation.clone() } else { is_zero(&f) };
            return if field == Field::Real {
                inequality::by_signs(&statement, x, given, cx)
            } else {
                Err(unsolved())
            };
        }
        let mut sieve = Sieve { x, counter, checker, solutions: Vec::new(), steps };
        sieve.checker.known.add(&Expr::written(Head::IsInteger, vec![counter.into()]));
        sieve.sift(found, &supposed)?;
        let answer = Answer::Solutions(ordered(sieve.solutions, counter, cx)?);
        Ok(Solved { answer, supposed, has_complex, steps: sieve.steps })
    })
}

/// Conditions on one parameter as a range of it, where they are no simple bounds. `None` if they
/// never hold.
fn solved_conditions(
    conditions: Conditions,
    known: &Conditions,
    cx: &Context,
) -> Result<Option<Conditions>> {
    // An equation among them may hold on a whole stretch, which the search for edges can't tell.
    let (equations, others): (Vec<_>, Vec<_>) =
        conditions.iter().cloned().partition(|it| super::difference(it).is_some());
    let whole = Expr::new(Head::And, others);
    let is_bound =
        |it: &Expr| matches!(it.head(), Head::Relation(Relation::Unequal)) || it.depth() <= 2;
    let (&[parameter], false) = (&whole.symbols()[..], conditions.iter().all(is_bound)) else {
        return Ok(Some(conditions));
    };
    let mut solved = Conditions::default();
    match attempt(cx, |cx| inequality::by_signs(&whole, parameter, known, cx))?.map(|it| it.answer)
    {
        Some(Answer::Solutions(places)) if places.is_empty() => return Ok(None),
        Some(Answer::Solutions(places)) => {
            solved.add(&any_of(places.iter().map(|it| equals(&parameter.into(), &it.values[0]))));
        }
        Some(Answer::Every(_)) => {}
        Some(Answer::Range(range)) if range.size() <= whole.size() + 4 => solved.add(&range),
        _ => solved = conditions,
    }
    equations.iter().for_each(|equation| solved.add(equation));
    solved.retain(|statement| !known.imply(statement, cx));
    Ok(Some(solved))
}

struct Sieve<'a> {
    x: Symbol,
    counter: Symbol,
    checker: Checker<'a>,
    solutions: Vec<Solution>,
    steps: Vec<Step>,
}

impl Sieve<'_> {
    fn sift(&mut self, candidates: Vec<Candidate>, supposed: &Conditions) -> Result<()> {
        let cx = self.checker.cx;
        supposed.iter().filter(|it| !it.has(self.x)).for_each(|it| self.checker.known.add(it));
        // Families that still have the same statements to meet can be joined.
        let mut groups: Vec<(Vec<Expr>, Vec<Family>)> = Vec::new();
        let mut singles = Vec::new();
        for candidate in candidates {
            let is_plain = !candidate.when.iter().any(|it| it.has(self.counter));
            match Family::of(&candidate.value, self.counter, cx)?.filter(|_| is_plain) {
                Some(family) => {
                    let (open, kept) = self.sift_family(&family, &candidate.when)?;
                    match groups.iter_mut().find(|group| group.0 == open) {
                        Some(group) => group.1.extend(kept),
                        None => groups.push((open, kept)),
                    }
                }
                None => singles.push(candidate),
            }
        }
        for (open, families) in groups {
            for family in joined(families, cx)? {
                let is_checked = family.cycle(&self.checker.differences[0], self.x, cx)?.is_some();
                self.add_endless(family.written(self.counter, cx)?, &open, is_checked)?;
            }
        }
        for Candidate { value, when, minimal } in singles {
            match value.has(self.counter) {
                true => {
                    self.add_endless(value, &[&when[..], &self.checker.statements].concat(), false)?
                }
                false => self.add_single(value, &when, minimal.as_ref())?,
            }
        }
        Ok(())
    }

    /// Splits a family so that all that is periodic is the same throughout each part, and tries one
    /// member of each. Returns the statements that are left, and the parts that passed.
    fn sift_family(&mut self, family: &Family, when: &[Expr]) -> Result<(Vec<Expr>, Vec<Family>)> {
        let (x, cx) = (self.x, self.checker.cx);
        let (mut periodic, mut open) = (Vec::new(), Vec::new());
        for statement in when.iter().chain(&self.checker.statements) {
            let is_periodic =
                statement.symbols() == [x] && family.cycle(statement, x, cx)?.is_some();
            if is_periodic { &mut periodic } else { &mut open }.push(statement.clone());
        }
        let f = self.checker.differences[0].clone();
        let is_periodic = family.cycle(&f, x, cx)?.is_some();
        let all = periodic.iter().cloned().chain(is_periodic.then_some(f)).collect();
        let parts = family.cycle(&Expr::written(Head::List, all), x, cx)?.ok_or_else(unsolved)?;
        let mut kept = Vec::new();
        for part in family.split(parts) {
            let (values, mut needs) = ([(x, part.offset.clone())], Conditions::default());
            let holds = self.checker.is_in_field(&part.offset)?
                && self.checker.remaining(&periodic, &values, None)?.is_some()
                && (!is_periodic || self.checker.satisfies(&values, None, &mut needs)?);
            // A member that serves only for special parameters is among what was supposed away.
            match holds && needs.is_empty() {
                true => kept.push(part),
                false => self.note(false, &part.written(self.counter, cx)?),
            }
        }
        Ok((open, kept))
    }

    fn add_endless(&mut self, value: Expr, statements: &[Expr], is_checked: bool) -> Result<()> {
        let (x, counter, cx) = (self.x, self.counter, self.checker.cx);
        let values = [(x, value.clone())];
        let conditions = match is_checked {
            true => self.checker.remaining(statements, &values, None)?,
            false => self.checker.check(&values, statements, None)?,
        };
        let Some(conditions) = conditions else {
            self.note(false, &value);
            return Ok(());
        };
        match counts(&conditions, counter, cx)? {
            Counts::Few(range) => range.map(Expr::int).try_for_each(|index| {
                let when: Vec<_> = statements.iter().map(|it| it.at(counter, &index)).collect();
                self.add_single(value.at(counter, &index), &when, None)
            }),
            Counts::Endless(bounds) => {
                let mut conditions = Conditions::default();
                conditions.add(&Expr::written(Head::IsInteger, vec![counter.into()]));
                conditions.extend(&bounds);
                self.note(true, &value);
                self.solutions.push(Solution { values: vec![value], conditions });
                Ok(())
            }
        }
    }

    fn add_single(&mut self, value: Expr, when: &[Expr], minimal: Option<&Expr>) -> Result<()> {
        let cx = self.checker.cx;
        let value =
            if value.has_symbols() { simplify(&value, &self.checker.known, cx)? } else { value };
        let conditions = match self.checker.check(&[(self.x, value.clone())], when, minimal)? {
            Some(conditions) => solved_conditions(conditions, &self.checker.known, cx)?,
            None => None,
        };
        self.note(conditions.is_some(), &value);
        if let Some(conditions) = conditions
            && !self.is_in_a_family(&value)?
        {
            self.solutions.push(Solution { values: vec![value], conditions });
        }
        Ok(())
    }

    fn is_in_a_family(&self, value: &Expr) -> Result<bool> {
        let (counter, cx) = (self.counter, self.checker.cx);
        for solution in
            self.solutions.iter().filter(|it| !value.has_symbols() && it.values[0].has(counter))
        {
            if let Some((offset, slope)) =
                super::families::as_linear(&solution.values[0], counter, cx)?
            {
                let index = (value - offset) / slope;
                match solution.conditions.substitute(&[(counter, index)], cx) {
                    Ok(rest) if rest.is_empty() => return Ok(true),
                    Err(error) if !error.is_catchable() => return Err(error),
                    _ => {}
                }
            }
        }
        Ok(false)
    }

    fn note(&mut self, holds: bool, value: &Expr) {
        let rule = if holds {
            "Put back, it satisfies the equation"
        } else {
            "Put back, it fails and is discarded"
        };
        let result = equals(&self.x.into(), value);
        if !self.steps.iter().rev().take(64).any(|step| step.rule == rule && step.result == result)
        {
            self.steps.push(Step { rule, result });
        }
    }
}
