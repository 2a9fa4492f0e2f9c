//! An uncertain value: its nominal value, and its term for each source of error.

use std::hash::{BuildHasher, RandomState};
use std::ops::Deref;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, LazyLock};

use imbl::OrdMap;
use imbl::ordmap::DiffItem;

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::{GUARD_DIGITS, finer};
use crate::engine::limits;
use crate::engine::number::Total;
use crate::engine::number::{Number, Real, working_bits};
use crate::engine::units::{Quantity, Unit};
use crate::engine::value::{BinaryOp, Value};

/// One measurement's error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Source(pub u64);

impl Source {
    /// The count starts anywhere in 56 bits, so that it misses the sources in a saved session.
    fn fresh() -> Self {
        static NEXT: LazyLock<AtomicU64> =
            LazyLock::new(|| AtomicU64::new(RandomState::new().hash_one(()) >> 8));
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// None is zero. The map is shared, so adding one measurement to a long sum costs little.
#[derive(Clone, Debug, Default)]
pub(super) struct Terms(pub OrdMap<Source, Term>);

/// Two are equal if one is a copy of the other, which is what comparing two maps has to know.
#[derive(Clone, Debug)]
pub(super) struct Term(pub Real);

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.0.is_copy_of(&other.0)
    }
}

impl Deref for Term {
    type Target = Real;

    fn deref(&self) -> &Real {
        &self.0
    }
}

impl Terms {
    /// Adds a multiple of some other terms.
    pub fn add(&mut self, other: &Self, factor: &Real, cx: &Context) -> Result<()> {
        if factor.is_zero() {
            return Ok(());
        }
        if factor.as_int() == Some(1) && other.0.len() > self.0.len() {
            let fewer = std::mem::replace(self, other.clone());
            return self.add(&fewer, factor, cx);
        }
        for (source, term) in &other.0 {
            cx.poll()?;
            let term = term.mul(factor, cx)?;
            let total = match self.0.get(source) {
                Some(earlier) => earlier.add(&term, cx)?,
                None => term.clone(),
            };
            // Terms that cancel leave only their rounding, which is no uncertainty.
            let rounding = term.log2() + 3.0 - working_bits(cx) as f64;
            match total.is_zero() || (!total.is_exact() && total.log2() < rounding) {
                true => self.0.remove(source),
                false => self.0.insert(*source, Term(total)),
            };
        }
        limits::SOURCES.check(self.0.len())
    }
}

#[derive(Debug)]
pub struct Uncertain {
    /// A finite real number, with or without a unit.
    pub(super) nominal: Value,
    /// At least one, in steps of the nominal value's unit.
    pub(super) terms: Terms,
}

impl Uncertain {
    /// With no terms it is the nominal value itself.
    pub(super) fn of_terms(nominal: Value, terms: Terms) -> Result<Value> {
        if terms.0.is_empty() {
            return Ok(nominal);
        }
        magnitude(&nominal)?;
        Ok(Value::Uncertain(Arc::new(Self { nominal, terms })))
    }

    /// A value with a new error, independent of every other and of any that it has already. The
    /// deviation is a percentage of it, a quantity, or a number of its own unit.
    pub fn measured(value: &Value, deviation: &Value, cx: &Context) -> Result<Value> {
        let centre = nominal(value).plain();
        let (size, unit) = magnitude(centre)?;
        let term = match deviation {
            Value::Percentage(_) => {
                centre.quantity()?.require_true_zero("a percentage of a temperature")?;
                deviation.real()?.mul(&size.abs(), cx)?
            }
            Value::Number(_) => magnitude(deviation)?.0,
            Value::Uncertain(_) => {
                return Err(Error::wants("a deviation that is certain", deviation.describe()));
            }
            _ => in_steps(deviation, &unit, cx)?,
        };
        if term.is_negative() {
            return Err(deviation.type_error("a deviation of 0 or more"));
        }
        let mut terms = match value {
            Value::Uncertain(earlier) => earlier.terms.clone(),
            _ => Terms::default(),
        };
        terms.0.extend((!term.is_zero()).then(|| (Source::fresh(), Term(term))));
        limits::SOURCES.check(terms.0.len())?;
        Self::of_terms(centre.clone(), terms)
    }

    /// The standard deviation of any number or quantity, which is 0 for a certain one.
    pub fn deviation_of(value: &Value, cx: &Context) -> Result<Value> {
        let deviation = match value {
            Value::Uncertain(uncertain) => uncertain.deviation(cx)?.settled(cx)?,
            _ => Real::ZERO,
        };
        let unit = nominal(value).quantity()?.unit.step();
        Ok(Quantity { number: deviation.into(), unit }.into())
    }

    /// The same value, with one error as large as all of its errors in one direction.
    pub fn worst_case(&self, cx: &Context) -> Result<Value> {
        let mut sizes = Total::new(cx);
        for term in self.terms.0.values() {
            cx.poll()?;
            sizes.add(&term.abs().into())?;
        }
        let term = Term(sizes.value()?.parts()[0].clone());
        Self::of_terms(self.nominal.clone(), Terms(OrdMap::unit(Source::fresh(), term)))
    }

    /// In steps of its unit, and with guard digits.
    pub(super) fn deviation(&self, cx: &Context) -> Result<Real> {
        let (fine, terms) = (&finer(cx, GUARD_DIGITS), &self.terms.0);
        if let (1, Some((_, only))) = (terms.len(), terms.get_min()) {
            return Ok(only.abs());
        }
        let mut squares = Total::new(cx);
        for term in terms.values() {
            fine.poll()?;
            squares.add(&term.mul(term, fine)?.into())?;
        }
        squares.value()?.parts()[0].sqrt(fine)
    }

    pub fn source_count(&self) -> usize {
        self.terms.0.len()
    }

    pub fn first_source(&self) -> Option<u64> {
        self.terms.0.get_min().map(|(Source(source), _)| *source)
    }

    /// The terms in which it differs from another, with 0 for one that it lacks, unless there are
    /// more than `max`. Storage that the two share is passed over.
    pub fn terms_unlike(&self, other: &Self, max: usize) -> Option<Vec<(u64, Real)>> {
        let changes = other.terms.0.diff(&self.terms.0).map(|change| match change {
            DiffItem::Add(source, term) | DiffItem::Update { new: (source, term), .. } => {
                (source.0, term.0.clone())
            }
            DiffItem::Remove(source, _) => (source.0, Real::ZERO),
        });
        Some(changes.take(max + 1).collect::<Vec<_>>()).filter(|changes| changes.len() <= max)
    }

    /// The value that `terms_unlike` was asked of.
    pub fn with_terms(&self, nominal: Value, changes: Vec<(u64, Real)>) -> Result<Value> {
        let mut terms = self.terms.clone();
        for (source, term) in changes {
            term.check_finite()?;
            match term.is_zero() {
                true => terms.0.remove(&Source(source)),
                false => terms.0.insert(Source(source), Term(term)),
            };
        }
        limits::SOURCES.check(terms.0.len())?;
        Self::of_terms(nominal, terms)
    }

    /// The correlation coefficient of two values' errors.
    pub fn correlation(&self, other: &Self, cx: &Context) -> Result<Real> {
        let (fine, mut products) = (&finer(cx, GUARD_DIGITS), Total::new(cx));
        for (source, term) in &self.terms.0 {
            cx.poll()?;
            if let Some(other) = other.terms.0.get(source) {
                products.add(&term.mul(other, fine)?.into())?;
            }
        }
        let deviations = self.deviation(cx)?.mul(&other.deviation(cx)?, fine)?;
        let covariance = Value::from(products.value()?);
        let ratio = covariance.binary(BinaryOp::Divide, &deviations.into(), fine)?;
        ratio.real()?.clone().settled(cx)
    }
}

/// An uncertain value without its uncertainty, and any other value as it is.
pub fn nominal(value: &Value) -> &Value {
    match value {
        Value::Uncertain(uncertain) => &uncertain.nominal,
        _ => value,
    }
}

/// The number and the unit of a value that can have an uncertainty.
pub(super) fn magnitude(value: &Value) -> Result<(Real, Unit)> {
    let Quantity { number, unit } = value.quantity()?.into_owned();
    number.check_finite()?;
    match number {
        Number::Real(real) => Ok((real, unit)),
        _ => Err(Error::failed(format!(
            "only a real value can have an uncertainty, and this one is {}",
            value.describe()
        ))),
    }
}

/// A change in a value that has this unit, as a number of the unit's steps.
pub(super) fn in_steps(change: &Value, unit: &Unit, cx: &Context) -> Result<Real> {
    let (number, own) = magnitude(change)?;
    let change = Quantity { number: number.into(), unit: own.step() };
    change.number_in(&unit.step(), cx)?.parts()[0].clone().settled(cx)
}
