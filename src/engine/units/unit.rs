//! A unit as a product of powers of named units, with its dimension and its exact size.

use std::fmt;
use std::sync::{Arc, LazyLock};

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::basic::traits::One;

use super::defined::spells;
use super::dimension::Dimension;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::limits;
use crate::engine::number::{Number, Real, elementary};
use crate::engine::settings::Settings;

/// A size in base units. Pi is kept apart, so that degrees convert to turns exactly.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Scale {
    pub ratio: Rational,
    pub pi: i64,
    /// Only a user's definition can be approximate.
    pub is_exact: bool,
}

impl Scale {
    pub const ONE: Self = Self { ratio: Rational::ONE, pi: 0, is_exact: true };

    pub fn of(ratio: impl Into<Rational>) -> Self {
        Self { ratio: ratio.into(), ..Self::ONE }
    }

    /// This one times a power of another.
    pub fn times(&self, other: &Self, power: i64) -> Self {
        Self {
            ratio: &self.ratio * (&other.ratio).pow(power),
            pi: self.pi + other.pi * power,
            is_exact: self.is_exact && other.is_exact,
        }
    }

    pub fn apply(&self, number: &Number, cx: &Context) -> Result<Number> {
        if *self == Self::ONE || number.is_zero() {
            return Ok(number.clone());
        }
        let scaled = number.mul(&Real::from_rational(self.ratio.clone()).into(), cx)?;
        let scaled = if self.is_exact { scaled } else { scaled.approximate(cx)? };
        if self.pi == 0 {
            return Ok(scaled);
        }
        let pi = Number::from(elementary::pi(cx)?);
        scaled.mul(&pi.pow(&self.pi.into(), cx)?, cx)
    }
}

/// A unit of the table with its prefix, under the name that was written.
#[derive(Clone, Debug)]
pub(super) struct Named {
    pub name: String,
    pub dimension: Dimension,
    pub scale: Scale,
    pub thermometer: Option<Thermometer>,
    /// Whether it measures a difference of temperatures, and never a temperature.
    pub is_step: bool,
    /// What a shorthand such as `mph` stands for.
    pub spelled_out: Option<Unit>,
    /// Whether an angle that is converted to or from it counts in turns, as for Hz.
    pub counts_turns: bool,
    /// For `100km`, the unit that is counted.
    pub counted: Option<Arc<Named>>,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    BuiltIn,
    Currency,
    Defined,
}

impl Named {
    pub fn new(name: &str, dimension: Dimension, scale: Scale) -> Self {
        Self {
            name: name.to_owned(),
            dimension,
            scale,
            thermometer: None,
            is_step: false,
            spelled_out: None,
            counts_turns: false,
            counted: None,
            origin: Origin::BuiltIn,
        }
    }

    /// A user's unit and the built-in one that it hides differ only in origin.
    fn spelling(&self) -> (&str, Origin) {
        (&self.name, self.origin)
    }
}

/// A scale whose zero is not absolute zero.
#[derive(Clone, Debug)]
pub(super) struct Thermometer {
    /// In kelvins.
    pub zero: Real,
    pub step: Arc<Named>,
}

#[derive(Clone, Debug)]
pub(super) struct Factor {
    pub named: Arc<Named>,
    pub power: i64,
}

/// A unit. That of a plain number has no terms.
#[derive(Clone, Debug)]
pub struct Unit(Arc<Product>);

#[derive(Debug)]
struct Product {
    terms: Vec<Factor>,
    dimension: Dimension,
    scale: Scale,
}

impl Unit {
    pub fn none() -> Self {
        static NONE: LazyLock<Unit> = LazyLock::new(|| Unit::of_checked(Vec::new()));
        NONE.clone()
    }

    /// Terms of one name are gathered, and those that cancel are dropped.
    pub(super) fn of(terms: impl IntoIterator<Item = Factor>) -> Result<Self> {
        let mut gathered: Vec<Factor> = Vec::new();
        for term in terms {
            let mut earlier = gathered.iter_mut();
            match earlier.find(|earlier| earlier.named.spelling() == term.named.spelling()) {
                Some(earlier) => earlier.power = earlier.power.saturating_add(term.power),
                None => gathered.push(term),
            }
        }
        gathered.retain(|term| term.power != 0);
        let powers = gathered.iter().map(|term| (term.power as f64).abs());
        limits::UNIT.check_estimate(powers.sum())?;
        Ok(Self::of_checked(gathered))
    }

    fn of_checked(terms: Vec<Factor>) -> Self {
        let (mut dimension, mut scale) = (Dimension::default(), Scale::ONE);
        for Factor { named, power } in &terms {
            scale = scale.times(&named.scale, *power);
            dimension.multiply(&named.dimension, *power);
        }
        Self(Arc::new(Product { terms, dimension, scale }))
    }

    pub(super) fn single(named: Arc<Named>) -> Self {
        Self::of_checked(vec![Factor { named, power: 1 }])
    }

    pub(super) fn terms(&self) -> &[Factor] {
        &self.0.terms
    }

    /// Each name as it was written, with its power.
    pub fn factors(&self) -> impl Iterator<Item = (&str, i64, Origin)> {
        self.terms().iter().map(|term| (&*term.named.name, term.power, term.named.origin))
    }

    pub(super) fn dimension(&self) -> &Dimension {
        &self.0.dimension
    }

    pub(super) fn scale(&self) -> &Scale {
        &self.0.scale
    }

    pub fn is_none(&self) -> bool {
        self.terms().is_empty()
    }

    pub(super) fn has_dimension(&self) -> bool {
        !self.dimension().is_none()
    }

    /// Whether both measure the same, before any unit of the user's has its meaning.
    pub fn has_dimension_of(&self, other: &Self) -> bool {
        self.dimension() == other.dimension()
    }

    /// The same with a built-in unit.
    pub fn measures(&self, unit: &'static str) -> bool {
        self.has_dimension_of(&super::table::built_in(unit))
    }

    pub fn is_reciprocal_of(&self, other: &Self) -> bool {
        self.has_dimension() && self.dimension().times(other.dimension(), 1).is_none()
    }

    fn alone(&self) -> Option<&Named> {
        match self.terms() {
            [Factor { named, power: 1 }] => Some(named),
            _ => None,
        }
    }

    /// Whether it is one such as `ppm`.
    pub fn is_parts(&self) -> bool {
        self.alone().is_some_and(|named| !named.is_by_name()) && !self.has_dimension()
    }

    pub(super) fn thermometer(&self) -> Option<&Thermometer> {
        self.alone()?.thermometer.as_ref()
    }

    pub(super) fn is_step(&self) -> bool {
        self.alone().is_some_and(|named| named.is_step)
    }

    /// The unit of a difference of two quantities in this one.
    pub fn step(&self) -> Self {
        match self.thermometer() {
            Some(thermometer) => Self::single(Arc::clone(&thermometer.step)),
            None => self.clone(),
        }
    }

    /// The unit to a rational power, if that leaves every power whole.
    pub(super) fn raised(&self, exponent: &Rational) -> Result<Option<Self>> {
        let mut terms = self.terms().to_vec();
        for term in &mut terms {
            let power = exponent * Rational::from(term.power);
            if *power.denominator_ref() != 1u32 || term.named.counted.is_some() {
                return Ok(None);
            }
            term.power = i64::try_from(&power).unwrap_or(i64::MAX);
        }
        Self::of(terms).map(Some)
    }

    /// A unit for the product with the other one (`sign` 1) or its reciprocal (-1). Units of one
    /// dimension merge into the first, so its size need not be the product of theirs.
    pub(super) fn times(&self, other: &Self, sign: i64) -> Result<Self> {
        let (first, second) = (self.terms().iter(), other.terms().iter());
        let terms = (first.map(|term| term.raised(1))).chain(second.map(|term| term.raised(sign)));
        let terms = terms.map(|term| match &term.named.counted {
            Some(named) => Factor { named: Arc::clone(named), ..term },
            None => term,
        });
        let written = Self::merged(terms.clone())?;
        if terms.clone().all(|term| term.named.spelled_out.is_none()) {
            return Ok(written);
        }
        let spelled_out = Self::merged(terms.flat_map(|term| match &term.named.spelled_out {
            Some(unit) => (unit.terms().iter().map(|part| part.raised(term.power))).collect(),
            None => vec![term],
        }))?;
        Ok(match spelled_out.terms().len() < written.terms().len() {
            true => spelled_out,
            false => written,
        })
    }

    fn merged(terms: impl Iterator<Item = Factor>) -> Result<Self> {
        let mut terms: Vec<Factor> = terms.collect();
        // Euros times a rate in USD/EUR are dollars, even if the two already convert.
        if terms.iter().any(|term| term.named.is_by_name()) {
            terms = Self::of(terms)?.terms().to_vec();
        }
        for index in 0..terms.len() {
            let dimension = &terms[index].named.dimension;
            let first = terms.iter().find(|term| term.named.dimension == *dimension);
            if let Some(named) = first.map(|first| Arc::clone(&first.named)) {
                terms[index].named = named;
            }
        }
        Self::of(terms)
    }
}

impl Factor {
    pub fn raised(&self, power: i64) -> Self {
        Self { named: Arc::clone(&self.named), power: self.power.saturating_mul(power) }
    }
}

/// Whether both are written alike.
impl PartialEq for Unit {
    fn eq(&self, other: &Self) -> bool {
        fn spelling(term: &Factor) -> ((&str, Origin), i64) {
            (term.named.spelling(), term.power)
        }
        Arc::ptr_eq(&self.0, &other.0)
            || (self.terms().iter().map(spelling)).eq(other.terms().iter().map(spelling))
    }
}

impl Unit {
    /// Its text, with a `\` before each built-in name that a unit of the user's hides.
    pub fn text(&self, settings: &Settings) -> String {
        let hides =
            |name: &str| settings.hidden_units.split_whitespace().any(|own| spells(name, own));
        let product = |terms: &[&Factor], sign: i64| {
            let factors = terms.iter().map(|Factor { named, power }| {
                let is_hidden = !named.is_by_name() && hides(&named.name);
                let mark = if is_hidden { "\\" } else { "" };
                match power * sign {
                    1 => format!("{mark}{}", named.name),
                    power => format!("{mark}{}^{power}", named.name),
                }
            });
            factors.collect::<Vec<_>>().join("*")
        };
        let (above, below): (Vec<_>, Vec<_>) = self.terms().iter().partition(|term| term.power > 0);
        let numerator = match above.len() {
            0 if below.iter().all(|term| term.named.counted.is_none()) => {
                return product(&below, 1);
            }
            0 => "1".to_owned(),
            _ => product(&above, 1),
        };
        match below.len() {
            0 => numerator,
            1 => format!("{numerator}/{}", product(&below, -1)),
            _ => format!("{numerator}/({})", product(&below, -1)),
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text(&Settings::default()))
    }
}
