//! The units that a user defines, and the rates of currencies.
//!
//! A quantity holds such a unit by name, and its meaning is looked up for each operation. So a new
//! rate applies to the amounts that are already on the deque.

use std::borrow::Cow;
use std::sync::Arc;

use super::dimension::Dimension;
use super::quantity::Quantity;
use super::unit::{Factor, Named, Origin, Scale, Unit};
use super::{grammar, table};
use crate::engine::context::{Context, Definition, Definitions, NamedFactor};
use crate::engine::error::{Error, Result};
use crate::engine::limits::{self, Limit};
use crate::engine::number::{self, Real};

const COUNT: Limit = Limit { max: 1000, name: "1000 defined units" };
const NAME: Limit = Limit { max: 40, name: "40 letters in a unit's name" };
const FACTOR_BITS: Limit = Limit { max: 6700, name: "2000 digits in a unit's definition" };
/// A shorter name takes no plural, so that defining `m` leaves `ms` alone.
const SHORTEST_WORD: usize = 3;

impl Definitions {
    fn get(&self, written: &str) -> Option<&Definition> {
        let all = || self.all().iter().map(|definition| &**definition);
        let exact = all().find(|definition| definition.name == written);
        exact.or_else(|| all().find(|definition| spells(written, &definition.name)))
    }

    /// Reads a unit such as `km/shift`.
    pub fn parse(&self, text: &str) -> Result<Unit> {
        self.resolve(&self.own().parse(text)?)
    }

    /// The table with one more definition, or with a new one for a name.
    pub fn with(&self, name: &str, quantity: &Quantity, cx: &Context) -> Result<Self> {
        let definition = Arc::new(Definition::new(name, quantity, cx)?);
        let name = &definition.name;
        if self.depends_on(&definition, name)? {
            let hint = match table::currency(name) {
                Some(_) => "give each rate in one currency, and leave that one without a rate",
                None => "write it in other units, or choose another name",
            };
            let message = format!("`{name}` would be defined in terms of itself");
            return Err(Error::failed(message).with_hint(hint));
        }
        let mut all = self.all().to_vec();
        match all.iter_mut().find(|earlier| earlier.name == *name) {
            // A program that runs once a row may define the same thing a million times.
            Some(earlier) if *earlier == definition => return Ok(self.clone()),
            Some(earlier) => *earlier = definition,
            None => all.push(definition),
        }
        COUNT.check(all.len())?;
        Ok(Self::new(all))
    }

    fn depends_on(&self, definition: &Definition, name: &str) -> Result<bool> {
        let mut pending: Vec<_> = definition.factors.iter().collect();
        let mut seen = 0;
        while let Some(factor) = pending.pop() {
            seen += 1;
            limits::UNIT.check(seen)?;
            if spells(&factor.name, name) {
                return Ok(true);
            }
            if let Some(inner) = self.get(&factor.name).filter(|_| !factor.is_built_in) {
                pending.extend(&inner.factors);
            }
        }
        Ok(false)
    }

    /// The unit with the meaning that its names have now.
    pub(super) fn resolve(&self, unit: &Unit) -> Result<Unit> {
        self.resolve_within(unit, 1, &mut 0)
    }

    /// `factors` counts those of the unit when it is written out in built-in ones, which bounds
    /// both the work and the size of the result.
    fn resolve_within(&self, unit: &Unit, times: usize, factors: &mut usize) -> Result<Unit> {
        const DEPTH: Limit = Limit { max: 200, name: "200 factors in a defined unit" };
        let is_settled = |term: &Factor| match term.named.origin {
            Origin::BuiltIn => true,
            _ => {
                self.all().is_empty() && term.named.dimension.others.contains_key(&term.named.name)
            }
        };
        if times == 1 && unit.terms().iter().all(is_settled) {
            return Ok(unit.clone());
        }
        let mut terms = unit.terms().to_vec();
        for Factor { named, power } in &mut terms {
            let times = times * power.unsigned_abs() as usize;
            let Some(definition) = self.get(&named.name).filter(|_| named.is_by_name()) else {
                limits::UNIT.check(times)?;
                if named.is_by_name() {
                    *named = Arc::new(Named::by_name(&named.name, named.origin));
                }
                continue;
            };
            *factors += times;
            DEPTH.check(*factors)?;
            let meaning = self.resolve_within(&definition.unit()?, times, factors)?;
            let size = Scale {
                is_exact: definition.approximate.is_none(),
                ..Scale::of(definition.size.clone())
            };
            let scale = size.times(meaning.scale(), 1);
            let dimension = meaning.dimension().clone();
            *named = Arc::new(Named { dimension, scale, ..Named::clone(named) });
        }
        Unit::of(terms)
    }
}

impl Definition {
    fn new(name: &str, quantity: &Quantity, cx: &Context) -> Result<Self> {
        NAME.check(name.chars().count())?;
        if name.is_empty() || !name.chars().all(char::is_alphabetic) || grammar::is_keyword(name) {
            return Err(Error::wants("a name of letters only", format_args!("{name:?}")));
        }
        quantity.require_true_zero("a unit as large as a temperature")?;
        let real = quantity.number.real()?;
        real.check_finite()?;
        if real.is_negative() || real.is_zero() {
            return Err(quantity.number.type_error("a size above zero"));
        }
        FACTOR_BITS.check_estimate(real.log2().abs())?;
        let ratio = real.exact(cx)?.rational()?;
        let limbs = ratio.numerator_ref().limb_count().max(ratio.denominator_ref().limb_count());
        FACTOR_BITS.check(64 * limbs as usize)?;
        let mut approximate = None;
        if !real.is_rational() {
            real.approximate(cx)?.write_literal(approximate.insert(String::new()));
        }
        let factors = quantity.unit.factors().map(|(name, power, origin)| NamedFactor {
            name: name.to_owned(),
            power,
            is_built_in: origin == Origin::BuiltIn,
        });
        let name = table::currency(name).unwrap_or(name).to_owned();
        Ok(Self { name, size: ratio, approximate, factors: factors.collect() })
    }

    /// Its names that are not built in have no meaning yet.
    fn unit(&self) -> Result<Unit> {
        let factor = |&NamedFactor { ref name, power, is_built_in }: &NamedFactor| {
            let named = match is_built_in.then(|| table::built_in_name(name)) {
                Some(Some(named)) => named,
                // A counted unit such as `100km` is read only as a divisor.
                Some(None) => {
                    Arc::clone(&table::parse_built_in(&format!("1/{name}"))?.terms()[0].named)
                }
                None => {
                    let origin =
                        table::currency(name).map_or(Origin::Defined, |_| Origin::Currency);
                    Arc::new(Named::by_name(name, origin))
                }
            };
            Ok(Factor { named, power })
        };
        Unit::of(self.factors.iter().map(factor).collect::<Result<Vec<_>>>()?)
    }

    /// What its name stands for.
    pub fn quantity(&self) -> Result<Quantity> {
        let approximate = self.approximate.as_deref().map(number::parse).transpose()?.flatten();
        let number = approximate.unwrap_or_else(|| Real::from_rational(self.size.clone()).into());
        Ok(Quantity { number, unit: self.unit()? })
    }
}

/// Whether what is written is the name or its plural.
pub(super) fn spells(written: &str, name: &str) -> bool {
    let is_word = name.len() >= SHORTEST_WORD && table::currency(name).is_none();
    written == name || is_word && written.strip_suffix('s') == Some(name)
}

/// Those of the names of a user's units that hide a built-in unit.
pub fn hiding_built_in(names: &[String]) -> Vec<&str> {
    let hides = |name: &&str| {
        let spellings = [(*name).to_owned(), format!("{name}s")];
        spellings.iter().any(|it| spells(it, name) && table::built_in_name(it).is_some())
    };
    names.iter().map(String::as_str).filter(hides).collect()
}

impl Named {
    /// A currency or a user's unit, as it is until it is given a meaning.
    pub(super) fn by_name(name: &str, origin: Origin) -> Self {
        Self { origin, ..Self::new(name, Dimension::apart(name), Scale::ONE) }
    }

    pub(super) fn is_by_name(&self) -> bool {
        self.origin != Origin::BuiltIn
    }
}

impl Unit {
    /// Whether both convert into each other.
    pub fn measures_as(&self, other: &Self, cx: &Context) -> bool {
        let [a, b] = [self, other].map(|unit| cx.units.resolve(unit));
        a.is_ok_and(|a| b.is_ok_and(|b| a.dimension() == b.dimension()))
    }
}

impl Quantity {
    /// The same with the meaning that its unit has now.
    pub fn resolved(&self, cx: &Context) -> Result<Cow<'_, Self>> {
        if !self.unit.terms().iter().any(|term| term.named.is_by_name()) {
            return Ok(Cow::Borrowed(self));
        }
        let unit = cx.units.resolve(&self.unit)?;
        Ok(Cow::Owned(Self { number: self.number.clone(), unit }))
    }

    pub fn has_defined_unit(&self) -> bool {
        self.unit.terms().iter().any(|term| term.named.origin == Origin::Defined)
    }

    /// The value of a literal with a unit of the user's. The program that holds it may not have
    /// defined that unit yet, and until then the name has its built-in meaning, if any.
    pub fn when_pushed(&self, cx: &Context) -> Result<Self> {
        let units = cx.units;
        let mut terms = self.unit.terms().to_vec();
        for Factor { named, .. } in &mut terms {
            if named.origin == Origin::Defined && units.get(&named.name).is_none() {
                *named = table::built_in_name(&named.name).ok_or_else(|| {
                    Error::failed(format!("the unit `{}` is not defined yet", named.name))
                        .with_hint("its DEFUNIT must run first")
                })?;
            }
        }
        Self::new(self.number.clone(), units.resolve(&grammar::unit_of(terms)?)?, cx)
    }
}
