//! Families of solutions such as `pi*n + pi/2`: splitting, joining and bounding them.

use std::collections::BTreeSet;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Lcm;

use super::inequality::by_signs;
use super::{Answer, unsolved};
use crate::engine::algebra::effort::{attempt, is_modest};
use crate::engine::algebra::forms::{coefficients, normal};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr, Head, Relation, Signs};
use crate::engine::functions::Function;
use crate::engine::limits;
use crate::engine::value::Symbol;

/// A family is not split into more parts than this.
const MAX_PARTS: u64 = 720;

/// The offset plus every whole multiple of the period, which is a positive number.
#[derive(Clone)]
pub struct Family {
    pub offset: Expr,
    pub period: Expr,
}

/// The constant and the slope of an expression that is linear in a symbol.
pub fn as_linear(expression: &Expr, x: Symbol, cx: &Context) -> Result<Option<(Expr, Expr)>> {
    let is_plausible = is_modest(expression);
    let parts = if is_plausible { coefficients(expression, x, cx)? } else { None };
    Ok(parts.and_then(|parts| <[Expr; 2]>::try_from(parts).ok()).map(Into::into))
}

fn ratio(a: &Expr, b: &Expr, cx: &Context) -> Result<Option<Rational>> {
    Ok(normal(&(a / b), cx)?.as_number().cloned())
}

fn floor(value: &Expr, cx: &Context) -> Result<Expr> {
    Expr::of_number(&value.call(Function::Floor).to_number(cx)?, cx)
}

impl Family {
    pub fn of(value: &Expr, counter: Symbol, cx: &Context) -> Result<Option<Self>> {
        let linear = as_linear(value, counter, cx)?.filter(|_| value.symbols() == [counter]);
        let Some((offset, slope)) = linear else { return Ok(None) };
        let none = Conditions::default();
        Ok(match none.signs(&slope, cx) {
            _ if !none.signs(&offset, cx).is(Signs::REAL) => None,
            Signs::POSITIVE => Some(Self { offset, period: slope }),
            Signs::NEGATIVE => Some(Self { offset, period: slope.opposite() }),
            _ => None,
        })
    }

    pub fn member(&self, index: &Expr) -> Expr {
        self.period.distribute(index) + &self.offset
    }

    /// Its members written from the one that is nearest to zero.
    pub fn written(&self, counter: Symbol, cx: &Context) -> Result<Expr> {
        // Only the part in pi is moved, so that `pi*n + 5` stays as it is.
        let is_angle = |term: &&Expr| {
            term.contains(|it| matches!(it.head(), Head::Pi) || it.as_call().is_some())
        };
        let has_pi = self.period.contains(|it| matches!(it.head(), Head::Pi));
        let angle: Expr =
            self.offset.terms().iter().filter(|it| !has_pi || is_angle(it)).cloned().sum();
        let shift = floor(&(Expr::ratio(1, 2) - angle / &self.period), cx)?;
        Ok(self.member(&shift) + self.period.distribute(&counter.into()))
    }

    /// After how many members an expression in x repeats its value, if it does.
    pub fn cycle(&self, expression: &Expr, x: Symbol, cx: &Context) -> Result<Option<u64>> {
        let is_wave = |node: &Expr| node.is_circular();
        let (mut cycle, mut pending, mut seen) = (1, vec![expression], BTreeSet::new());
        while let Some(node) = pending.pop() {
            if node.as_symbol() == Some(x) {
                return Ok(None);
            }
            if !node.has(x) || !seen.insert(node) {
                continue;
            }
            let linear = if is_wave(node) { as_linear(&node.operands()[0], x, cx)? } else { None };
            let Some((_, slope)) = linear else {
                pending.extend(node.operands());
                continue;
            };
            let turns = ratio(&(slope * &self.period), &(Expr::pi() * 2), cx)?;
            match turns
                .and_then(|it| u64::try_from(it.denominator_ref()).ok())
                .filter(|it| *it <= MAX_PARTS)
            {
                Some(parts) if cycle.lcm(parts) <= MAX_PARTS => cycle = cycle.lcm(parts),
                _ => return Ok(None),
            }
        }
        Ok(Some(cycle))
    }

    pub fn split(&self, parts: u64) -> impl Iterator<Item = Self> + '_ {
        let period = self.period.distribute(&Expr::number(parts));
        (0..parts).map(move |index| Self {
            offset: self.member(&Expr::number(index)),
            period: period.clone(),
        })
    }
}

/// The same members in few families, with none in two of them unless their periods are unrelated.
pub fn joined(mut families: Vec<Family>, cx: &Context) -> Result<Vec<Family>> {
    let mut result = Vec::new();
    while let Some(first) = families.first().cloned() {
        // Those on one lattice with the first: their offsets and periods in units of its period.
        let (mut related, mut others) = (Vec::new(), Vec::new());
        let mut grain = 1;
        for family in families {
            let offset = ratio(&(&family.offset - &first.offset), &first.period, cx)?;
            let place = offset.zip(ratio(&family.period, &first.period, cx)?);
            let small = |it: &Rational| {
                u64::try_from(it.denominator_ref()).ok().filter(|it| *it <= MAX_PARTS)
            };
            let finer = place.as_ref().and_then(|(a, b)| Some(grain.lcm(small(a)?).lcm(small(b)?)));
            match (place, finer.filter(|it| *it <= MAX_PARTS * MAX_PARTS)) {
                (Some(place), Some(finer)) => {
                    grain = finer;
                    related.push((place, family));
                }
                _ => others.push(family),
            }
        }
        families = others;
        let whole = |it: &Rational| i64::try_from(&(it * Rational::from(grain))).ok();
        let steps: Option<Vec<_>> =
            related.iter().map(|((a, b), _)| whole(a).zip(whole(b))).collect();
        let Some(cover) = steps.and_then(|steps| cover(&steps)) else {
            result.extend(related.into_iter().map(|(_, family)| family));
            continue;
        };
        let share = |count: i64| Expr::ratio(count, grain as i64);
        result.extend(cover.into_iter().map(|(start, step)| Family {
            offset: first.member(&share(start)),
            period: first.period.distribute(&share(step)),
        }));
    }
    Ok(result)
}

/// The integers of some progressions, as progressions that don't meet, with the densest taken first.
fn cover(progressions: &[(i64, i64)]) -> Option<Vec<(i64, i64)>> {
    let mut length: u64 = 1;
    for (_, step) in progressions {
        length = Some(length.lcm(u32::try_from(*step).ok()?.into())).filter(|it| *it <= 1 << 20)?;
    }
    let length = length as i64;
    let members = |start: i64, step: i64| (start.rem_euclid(step)..length).step_by(step as usize);
    let mut left: BTreeSet<i64> =
        progressions.iter().flat_map(|&(start, step)| members(start, step)).collect();
    let mut found = Vec::new();
    for step in (1..=length).filter(|step| length % step == 0) {
        for start in left.range(..step).copied().collect::<Vec<_>>() {
            if members(start, step).all(|it| left.contains(&it)) {
                members(start, step).for_each(|it| _ = left.remove(&it));
                found.push((start, step));
            }
        }
    }
    Some(found)
}

/// What conditions leave of the integers.
pub enum Counts {
    Few(std::ops::RangeInclusive<i64>),
    /// The conditions again, with those that are linear in the counter as plain bounds on it.
    Endless(Conditions),
}

/// With each polynomial inequality in the counter replaced by the range that it allows.
fn with_ranges(conditions: &Conditions, counter: Symbol, cx: &Context) -> Result<Conditions> {
    let mut plainer = Conditions::default();
    for statement in conditions.iter() {
        let is_curved = match statement.parts() {
            (Head::Relation(_), [a, b]) if statement.symbols() == [counter] && is_modest(a) => {
                coefficients(&(a - b), counter, cx)?.is_some_and(|it| it.len() > 2)
            }
            _ => false,
        };
        let solve = |cx: &Context| by_signs(statement, counter, &Conditions::default(), cx);
        match if is_curved { attempt(cx, solve)?.map(|it| it.answer) } else { None } {
            Some(Answer::Range(range)) => plainer.add(&range),
            Some(Answer::Every(_)) => {}
            Some(Answer::Solutions(none)) if none.is_empty() => {
                let n = Expr::symbol(counter);
                plainer.add(&n.relation(Relation::Less, &0.into()));
                plainer.add(&n.relation(Relation::Greater, &0.into()));
            }
            _ => plainer.add(statement),
        }
    }
    Ok(plainer)
}

pub fn counts(conditions: &Conditions, counter: Symbol, cx: &Context) -> Result<Counts> {
    let (mut low, mut high, mut rest) = (None::<i64>, None::<i64>, Conditions::default());
    let n = Expr::symbol(counter);
    for statement in with_ranges(conditions, counter, cx)?.iter() {
        let (relation, linear) = match statement.parts() {
            (Head::Relation(relation), [a, b]) if statement.symbols() == [counter] => {
                (*relation, as_linear(&(a - b), counter, cx)?)
            }
            _ => (Relation::Equal, None),
        };
        let Some((constant, slope)) = linear else {
            rest.add(statement);
            continue;
        };
        let edge = constant.opposite() / &slope;
        let relation = if conditions.signs(&slope, cx) == Signs::NEGATIVE {
            relation.mirrored()
        } else {
            relation
        };
        let below =
            floor(&edge, cx)?.as_i64().filter(|it| it.abs() < i64::MAX / 2).ok_or_else(unsolved)?;
        let above = below + i64::from(conditions.signs(&(&edge - below), cx) != Signs::ZERO);
        let (from, to) = match relation {
            Relation::Greater => (Some(below + 1), None),
            Relation::AtLeast => (Some(above), None),
            Relation::Less => (None, Some(above - 1)),
            Relation::AtMost => (None, Some(below)),
            Relation::Equal => (Some(above), Some(below)),
            Relation::Unequal if above == below => {
                rest.add(&n.relation(relation, &below.into()));
                continue;
            }
            Relation::Unequal => continue,
        };
        (low, high) = (low.max(from), high.into_iter().chain(to).min());
    }
    if let (Some(low), Some(high)) = (low, high) {
        limits::SOLUTIONS.check_estimate((high - low) as f64)?;
        return Ok(Counts::Few(low..=high));
    }
    for (relation, bound) in [(Relation::AtLeast, low), (Relation::AtMost, high)] {
        bound.into_iter().for_each(|bound| rest.add(&n.relation(relation, &bound.into())));
    }
    Ok(Counts::Endless(rest))
}
