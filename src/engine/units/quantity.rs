//! A number with its unit: converting, comparing and combining them.

use std::cmp::Ordering;

use super::grammar::starts_name;
use super::table::{self, describe};
use super::unit::{Scale, Unit};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::{GUARD_DIGITS, finer, settle, with_digits};
use crate::engine::number::{self, Number, Real, unbounded};
use crate::engine::reading::OwnUnits;
use crate::engine::settings::{Angle, Settings};

/// A finite number with a unit that has a dimension, or any number with no unit.
#[derive(Clone, Debug)]
pub struct Quantity {
    pub number: Number,
    pub unit: Unit,
}

impl From<Number> for Quantity {
    fn from(number: Number) -> Self {
        let unit = Unit::none();
        Self { number, unit }
    }
}

impl Quantity {
    /// So many of a unit. One with no dimension, such as `km/m`, gives a plain number.
    pub fn new(number: Number, unit: Unit, cx: &Context) -> Result<Self> {
        number.check_finite()?;
        match unit.has_dimension() {
            true => Ok(Self { number, unit }),
            false => rescaled(&number, unit.scale(), cx).map(Self::from),
        }
    }

    /// Reads a literal such as `5_km`. `None` means that the text doesn't look like one.
    pub fn parse(text: &str, units: OwnUnits) -> Result<Option<Self>> {
        let is_unit = |unit: &str| {
            // A divisor may have a count, as in `1/100km`.
            let is_count = |next: char| next == '(' || next.is_ascii_digit();
            let name = unit.strip_prefix("1/").map_or(unit, |it| it.trim_start_matches(is_count));
            name.trim_start_matches(['/', '(', '\\']).starts_with(starts_name)
        };
        let Some((number, unit)) = text.rsplit_once('_').filter(|(_, unit)| is_unit(unit)) else {
            return Ok(None);
        };
        let Some(number) = number::parse(number)? else {
            return Ok(None);
        };
        let unit = units.parse(unit)?;
        // A literal is read before the precision is known.
        if !unit.has_dimension() && unit.scale().pi != 0 {
            let error = Error::failed(format!("{unit} is an irrational number"));
            return Err(error.with_hint(format!("write `\"{unit}\" UNIT`")));
        }
        Self::new(number, unit, &with_digits(Settings::default().precision)).map(Some)
    }

    /// Another number of the same unit.
    pub fn with(&self, number: impl Into<Number>) -> Self {
        let (number, unit) = (number.into(), self.unit.clone());
        Self { number, unit }
    }

    /// Its number in another unit, with guard digits.
    pub fn number_in(&self, unit: &Unit, cx: &Context) -> Result<Number> {
        if self.unit == *unit {
            return Ok(self.number.clone());
        }
        let (own, unit) = (&cx.units.resolve(&self.unit)?, &cx.units.resolve(unit)?);
        require_convertible(unit, own)?;
        let fine = &finer(cx, GUARD_DIGITS);
        let number = (own.scale().times(unit.scale(), -1)).apply(&self.number, fine)?;
        if own.thermometer().is_none() && unit.thermometer().is_none() {
            return Ok(number);
        }
        let shift = zero(&self.unit).sub(&zero(unit), fine)?;
        number.add(&Scale::ONE.times(unit.scale(), -1).apply(&shift, fine)?, fine)
    }

    pub fn convert(&self, unit: &Unit, cx: &Context) -> Result<Self> {
        require_convertible(&self.resolved(cx)?.unit, &cx.units.resolve(unit)?)?;
        let (number, unit) = (settle(&self.number_in(unit, cx)?, cx)?, unit.clone());
        Ok(Self { number, unit })
    }

    pub fn in_base_units(&self, cx: &Context) -> Result<Self> {
        self.convert(&table::in_base_units(self.resolved(cx)?.unit.dimension())?, cx)
    }

    /// An angle as a plain number, with the context in whose angle unit that is. A plain number
    /// is in the angle unit already.
    pub fn as_angle<'a>(&self, cx: &Context<'a>) -> Result<(Number, Context<'a>)> {
        let mut cx = *cx;
        if self.unit.is_none() {
            return Ok((self.number.clone(), cx));
        }
        // Parts of a turn stay exact in degrees.
        cx.settings.angle = match self.unit.scale().pi {
            1 => Angle::Degrees,
            _ => Angle::Radians,
        };
        let unit = table::built_in(cx.settings.angle.name());
        if !unit.measures_as(&self.unit, &cx) {
            return Err(Error::wants("an angle", describe(&self.unit)));
        }
        Ok((self.number_in(&unit, &cx)?, cx))
    }

    pub fn add(&self, other: &Self, cx: &Context) -> Result<Self> {
        require_alike(&self.unit, &other.unit)?;
        let term = match (self.unit.thermometer(), other.unit.thermometer()) {
            (Some(_), Some(_)) => return Err(ambiguous(&other.unit, "adding two temperatures")),
            (None, Some(_)) if self.unit.is_step() => return other.add(self, cx),
            _ => other.number_in(&self.unit.step(), cx)?,
        };
        Ok(self.with(self.number.add(&term, cx)?))
    }

    pub fn sub(&self, other: &Self, cx: &Context) -> Result<Self> {
        require_alike(&self.unit, &other.unit)?;
        let (unit, result) = match (self.unit.thermometer(), other.unit.thermometer()) {
            (Some(_), None) if other.unit.is_step() => (self.unit.step(), self.unit.clone()),
            (Some(_), None) => {
                let doubt = format!("subtracting {} from a temperature", other.unit);
                return Err(ambiguous(&self.unit, &doubt));
            }
            // A result in K could be taken for a temperature, and converted with an offset.
            (None, Some(_)) => {
                let kelvins = self.convert(&table::built_in("K"), &finer(cx, GUARD_DIGITS))?;
                require_convertible(&self.unit, &other.unit)?;
                let difference = kelvins.number.sub(&other.number_in(&kelvins.unit, cx)?, cx)?;
                let is_rankine = self.unit.scale() == table::built_in("deltaF").scale();
                let step = table::built_in(if is_rankine { "deltaF" } else { "deltaC" });
                return kelvins.with(difference).convert(&step, cx);
            }
            _ => (self.unit.clone(), self.unit.step()),
        };
        let number = self.number.sub(&other.number_in(&unit, cx)?, cx)?;
        Self::new(number, result, cx)
    }

    pub fn mul(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.combine(other, 1, cx)
    }

    pub fn div(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.combine(other, -1, cx)
    }

    fn combine(&self, other: &Self, sign: i64, cx: &Context) -> Result<Self> {
        self.require_true_zero("scaling a temperature")?;
        other.require_true_zero("scaling a temperature")?;
        let operation = if sign > 0 { Number::mul } else { Number::div };
        if other.unit.is_none() {
            return Ok(self.with(operation(&self.number, &other.number, cx)?));
        }
        if self.unit.is_none() && sign > 0 {
            return Ok(other.with(self.number.mul(&other.number, cx)?));
        }
        let unit = Some(self.unit.times(&other.unit, sign)?).filter(Unit::has_dimension);
        let unit = unit.unwrap_or_else(Unit::none);
        let scale = self.unit.scale().times(other.unit.scale(), sign);
        let number = operation(&self.number, &other.number, &finer(cx, GUARD_DIGITS))?;
        let number = rescaled(&number, &scale.times(unit.scale(), -1), cx)?;
        Ok(Self { number, unit })
    }

    /// The quotient rounded down, which is a plain number.
    pub fn floor_div(&self, other: &Self, cx: &Context) -> Result<Self> {
        let quotient = self.divide_reals(other, Real::floor_div, cx)?;
        Ok(Number::from(quotient).into())
    }

    pub fn modulo(&self, other: &Self, cx: &Context) -> Result<Self> {
        Ok(self.with(self.divide_reals(other, Real::modulo, cx)?))
    }

    fn divide_reals(
        &self,
        other: &Self,
        operation: fn(&Real, &Real, &Context) -> Result<Real>,
        cx: &Context,
    ) -> Result<Real> {
        self.require_true_zero("dividing a temperature")?;
        other.require_true_zero("dividing by a temperature")?;
        let divisor = settle(&other.number_in(&self.unit, cx)?, cx)?;
        operation(real(&self.number)?, real(&divisor)?, cx)
    }

    pub fn pow(&self, exponent: &Self, cx: &Context) -> Result<Self> {
        let exponent = exponent.as_exponent()?;
        let (base, unit) = self.raised(exponent, cx)?;
        Self::new(base.pow(&exponent.clone().into(), cx)?, unit, cx)
    }

    pub fn root(&self, degree: &Self, cx: &Context) -> Result<Self> {
        let degree = degree.as_exponent()?;
        let (base, unit) = self.raised(&Real::ONE.div(&degree.exact(cx)?, cx)?, cx)?;
        Self::new(base.root(&degree.clone().into(), cx)?, unit, cx)
    }

    fn as_exponent(&self) -> Result<&Real> {
        match self.unit.is_none() {
            true => real(&self.number),
            false => Err(Error::wants("a power with no unit", describe(&self.unit))),
        }
    }

    /// The number to raise, and the unit of its power. A hectare has a root only as square metres.
    fn raised(&self, exponent: &Real, cx: &Context) -> Result<(Number, Unit)> {
        self.require_true_zero("a power of a temperature")?;
        let fraction = exponent.exact(cx)?.rational()?;
        if let Some(unit) = self.unit.raised(&fraction)? {
            return Ok((self.number.clone(), unit));
        }
        let base = table::in_base_units(self.unit.dimension())?;
        let unit = base.raised(&fraction)?.ok_or_else(|| {
            let (unit, power) = (describe(&self.unit), exponent.abbreviated(&cx.settings, 20));
            Error::failed(format!(
                "{unit} to the power {power} is no unit: powers of units must come out whole"
            ))
        })?;
        Ok((self.number_in(&base, cx)?, unit))
    }

    /// Refuses a thermometer's reading, for which the answer would depend on the scale's zero.
    pub fn require_true_zero(&self, doubt: &str) -> Result<()> {
        match self.unit.thermometer() {
            Some(_) => Err(ambiguous(&self.unit, doubt)),
            None => Ok(()),
        }
    }

    /// What `<` means: real quantities of one dimension, by their true value.
    pub fn compare(&self, other: &Self, cx: &Context) -> Result<Ordering> {
        require_convertible(&self.unit, &other.unit)?;
        real(&self.number).and(real(&other.number))?;
        self.total_cmp(other, cx)
    }

    /// An order on all quantities: by dimension, and then by true value.
    pub fn total_cmp(&self, other: &Self, cx: &Context) -> Result<Ordering> {
        let by_dimension = self.unit.dimension().cmp(other.unit.dimension());
        if by_dimension.is_ne() {
            return Ok(by_dimension);
        }
        if self.unit != other.unit {
            if let Ok(ordering) = self.order_by_value(other, cx) {
                return Ok(ordering);
            }
            // Only a number at the very end of the range fails to convert, and its size decides.
            cx.poll()?;
        }
        self.number.try_total_cmp(&other.number, cx)
    }

    fn order_by_value(&self, other: &Self, cx: &Context) -> Result<Ordering> {
        let mut cx = unbounded(&finer(cx, GUARD_DIGITS));
        cx.settings.exact_reals = true;
        self.true_value(&cx)?.try_total_cmp(&other.true_value(&cx)?, &cx)
    }

    /// In base units, and without rounding unless the number's exponent is vast.
    fn true_value(&self, cx: &Context) -> Result<Number> {
        const MAX_BITS: f64 = 1e5;
        let number = self.number.map_parts(|part| match part.log2().abs() {
            bits if !part.is_exact() && (bits < MAX_BITS || part.is_zero()) => part.exact(cx),
            _ => Ok(part.clone()),
        })?;
        (self.unit.scale().apply(&number, cx)?).add(&zero(&self.unit), cx)
    }
}

fn rescaled(number: &Number, scale: &Scale, cx: &Context) -> Result<Number> {
    settle(&scale.apply(number, &finer(cx, GUARD_DIGITS))?, cx)
}

/// The base units at which a unit reads 0.
fn zero(unit: &Unit) -> Number {
    (unit.thermometer()).map_or(0.into(), |thermometer| thermometer.zero.clone().into())
}

fn real(number: &Number) -> Result<&Real> {
    let found = || number.abbreviated(&Settings::default(), 40);
    (number.as_real()).ok_or_else(|| Error::wants("a real number", found()))
}

fn require_alike(a: &Unit, b: &Unit) -> Result<()> {
    if a.dimension() == b.dimension() {
        return Ok(());
    }
    let apart = a.dimension().times(b.dimension(), -1);
    let with_power =
        |power| apart.others.iter().find(|(_, it)| **it == power).map(|(name, _)| name);
    if let (Some(first), Some(second), 2) = (with_power(1), with_power(-1), apart.others.len())
        && apart.bases.iter().all(|power| *power == 0)
    {
        let hint = format!(
            "give one, as in `1.08_{first} \"{second}\" DEFUNIT` if 1 {second} is 1.08 {first}"
        );
        // A number here would be pasted as it is, and so be wrong.
        let plain =
            format!("if 1 {first} is worth N {second}, write `N_{second} \"{first}\" DEFUNIT`");
        let error = Error::failed(format!("there is no rate between {first} and {second}"));
        return Err(error.with_hint(hint).with_plain_hint(plain));
    }
    let is_mistaken = |unit: &Unit| matches!(&*unit.to_string(), "C" | "F");
    let error =
        Error::failed(format!("{} and {} have unlike dimensions", describe(a), describe(b)))
            .with_plain_message(match (a.is_none(), b.is_none()) {
                (false, false) => {
                    format!("{} and {} measure different things", describe(a), describe(b))
                }
                (is_first, _) => format!(
                    "one value is in {}, and the other has no unit",
                    describe(if is_first { b } else { a })
                ),
            });
    Err(match is_mistaken(a) || is_mistaken(b) {
        true => error.with_hint("temperatures are in degC and degF"),
        false => error,
    })
}

fn require_convertible(a: &Unit, b: &Unit) -> Result<()> {
    require_alike(a, b)?;
    for (step, reading) in [(a, b), (b, a)] {
        if step.is_step() && reading.thermometer().is_some() {
            let message =
                format!("{step} is a difference of temperatures and {reading} is a temperature");
            let hint = format!("a difference in {reading} is in {}", reading.step());
            return Err(Error::failed(message).with_hint(hint));
        }
    }
    Ok(())
}

fn ambiguous(unit: &Unit, doubt: &str) -> Error {
    Error::failed(format!("{doubt} is ambiguous, as {unit} has an offset"))
        .with_hint(format!("convert to K first, or write a difference in {}", unit.step()))
        .with_plain_message(format!("{doubt} is ambiguous, as 0 {unit} is not absolute zero"))
        .with_plain_hint(format!(
            "write a rise or a fall in {}, or convert to K first",
            unit.step()
        ))
}
