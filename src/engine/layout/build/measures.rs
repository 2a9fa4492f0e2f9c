//! Setting numbers with units: quantities, money, percentages and measurements.

use super::Typesetter;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::layout::sign::{Binding, Sign};
use crate::engine::layout::tree::{Bracket, Layout};
use crate::engine::number::{Number, QuickHost};
use crate::engine::settings::{Format, Settings};
use crate::engine::units::{Origin, Quantity, Unit};
use crate::engine::value::uncertainty::{Uncertain, nominal};
use crate::engine::value::{BinaryOp, Value};

/// The currencies of ISO 4217 that have no minor unit, and those that have a thousandth.
const NO_PLACES: &str = "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF";
const THREE_PLACES: &str = "BHD IQD JOD KWD LYD OMR TND";

/// The units whose symbols few people would recognise alone, and their words.
const WORDS: &[(&str, &str)] = &[("d", "day"), ("wk", "week"), ("mo", "month"), ("yr", "year")];

/// A product of so many units is better known by its name, if it has one. People choose shorter
/// ones, such as `N/mm^2`, on purpose.
const AWKWARD_FACTORS: usize = 3;

/// A quantity or a measurement in the named unit that an awkward product of units comes to.
pub fn in_named_unit(value: &Value, settings: &Settings) -> Option<Value> {
    let Value::Quantity(quantity) = nominal(value) else {
        return None;
    };
    let powers: Vec<_> = quantity.unit.factors().map(|(_, power, _)| power).collect();
    let is_reciprocal = powers.len() > 1 && powers.iter().all(|power| *power < 0);
    if (powers.len() < AWKWARD_FACTORS && !is_reciprocal) || quantity.number.size().abs() > 1e4 {
        return None;
    }
    let host = QuickHost::default();
    let cx = &Context::new(*settings, &host);
    let simpler = quantity.simplified(cx).ok()??;
    match value {
        Value::Uncertain(_) => {
            let deviation = Uncertain::deviation_of(value, cx).ok()?;
            Uncertain::measured(&simpler.into(), &deviation, cx).ok()
        }
        _ => Some(simpler.into()),
    }
}

/// The decimal places of an amount in this unit, if it is money or a price.
pub(super) fn money_places(unit: &Unit) -> Option<u32> {
    let mut currencies = unit.factors().filter(|(.., origin)| *origin == Origin::Currency);
    let (code, ..) = currencies.next().filter(|(_, power, _)| *power == 1)?;
    let is_among = |codes: &str| codes.split(' ').any(|known| known.eq_ignore_ascii_case(code));
    // A rate of exchange needs all its digits.
    currencies.next().is_none().then(|| match (is_among(NO_PLACES), is_among(THREE_PLACES)) {
        (true, _) => 0,
        (_, true) => 3,
        _ => 2,
    })
}

/// A price, such as that of a litre, keeps its own places if they are few.
fn price_places(Quantity { number, unit }: &Quantity) -> u32 {
    const MAX_PLACES: u64 = 4;
    let price = number.as_real().filter(|real| real.is_short() && unit.factors().count() > 1);
    let places = price.and_then(|price| price.to_rational()?.length_after_point_in_small_base(10));
    places.filter(|places| *places <= MAX_PLACES).unwrap_or(0) as u32
}

impl Layout {
    /// As in `kN/(m·GPa)`.
    pub fn of_unit(unit: &Unit) -> Self {
        let product = |is_above: bool, sign: i64| {
            let factors = unit.factors().filter(|(_, power, _)| (*power > 0) == is_above);
            let factor = |(name, power, origin): (&str, i64, Origin)| {
                let name = match origin {
                    Origin::Currency => Self::Unit(name.to_ascii_uppercase()),
                    Origin::BuiltIn => Self::Unit(name.to_owned()),
                    Origin::Defined => Self::text(name),
                };
                if power * sign == 1 { name } else { name.raised(Self::integer(power * sign)) }
            };
            let factors: Vec<_> = factors.map(factor).collect();
            (!factors.is_empty()).then(|| Self::joined(factors, Sign::DOT))
        };
        match (product(true, 1), product(false, -1)) {
            (Some(above), Some(below)) => above.infix(Sign::SLASH, below.at_least(Binding::Power)),
            (above, _) => above.or_else(|| product(false, 1)).unwrap_or(Self::Row(Vec::new())),
        }
    }

    /// This number, with a unit after it.
    fn with_unit(self, unit: &Unit, is_one: bool) -> Self {
        let mut factors = unit.factors();
        let alone = factors.next().filter(|_| factors.next().is_none());
        let word = |name| WORDS.iter().find(|(symbol, word)| [*symbol, *word].contains(&name));
        let unit = match alone {
            _ if unit.is_none() => return self,
            Some(("deg" | "°", 1, Origin::BuiltIn)) => {
                return Self::Row(vec![self, Sign::DEGREES.into()]);
            }
            Some((name, 1, Origin::BuiltIn)) if let Some((_, word)) = word(name) => {
                Self::Unit(format!("{word}{}", if is_one { "" } else { "s" }))
            }
            _ => Self::of_unit(unit),
        };
        self.infix(Sign::SPACE, unit)
    }
}

impl Typesetter<'_> {
    pub(super) fn quantity(self, quantity: &Quantity) -> Result<Layout> {
        let Quantity { number, unit } = quantity;
        // The number gives way, so that the unit is still seen.
        let suffix = 1 + Layout::of_unit(unit).one_row().width();
        let width = self.width.map(|width| width.saturating_sub(suffix).max(width / 2));
        // A fraction of a unit says little, but a form is all that `exact` gives.
        let forms = self.forms.filter(|_| !number.is_rational() && self.width.is_none());
        let forms = forms.or(self.forms.filter(|_| self.cx.settings.format == Format::Exact));
        let places =
            self.places.or(money_places(unit).map(|usual| usual.max(price_places(quantity))));
        let layout = Self { width, forms, places, ..self }.number(number)?;
        let is_sum = !layout.is_one_term();
        let layout = if is_sum { layout.fenced(Bracket::Round) } else { layout };
        Ok(layout.with_unit(unit, number.as_real().is_some_and(|it| it.abs().as_int() == Some(1))))
    }

    pub(super) fn percentage(self, value: &Value) -> Result<Layout> {
        let points = value.plain().binary(BinaryOp::Multiply, &Value::int(100), &self.cx)?;
        let points = Self { forms: None, places: None, ..self }.number(points.number()?)?;
        let is_fraction = matches!(points.last(), Layout::Fraction(..));
        let points = if is_fraction { points.fenced(Bracket::Round) } else { points };
        Ok(Layout::Row(vec![points, Sign::PERCENT.into()]))
    }

    /// The printer settles where its digits end. A power of ten that both parts share is set once.
    pub(super) fn measurement(self, value: &Value) -> Result<Layout> {
        let Quantity { number, unit } = nominal(value).quantity()?.into_owned();
        let deviation = Uncertain::deviation_of(value, &self.cx)?;
        let deviation: Number = deviation.quantity()?.number.clone();
        let bare = Uncertain::measured(&number.into(), &deviation.into(), &self.cx)?;
        let settings = Settings { group: false, ..self.cx.settings };
        let text = bare.abbreviated(&settings, self.width.map_or(1000, |width| width.max(60)));
        let mut parts: Vec<_> = text.split('±').map(|part| self.read(part)).collect();
        let exponent = match &mut parts[..] {
            [Layout::Number(a), Layout::Number(b)] if a.exponent == b.exponent => {
                (a.strong, b.strong, b.exponent) = (usize::MAX, usize::MAX, None);
                a.exponent.take()
            }
            _ => None,
        };
        let mut layout = Layout::joined(parts, Sign::PLUS_MINUS);
        if let Some(exponent) = exponent {
            let power = Layout::integer(10).raised(Layout::integer(exponent));
            layout = layout.fenced(Bracket::Round).infix(Sign::TIMES, power);
        }
        Ok(layout.with_unit(&unit, false))
    }
}
