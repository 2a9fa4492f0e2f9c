//! What a whole value asks of the exact reals within it.

use super::{Value, View};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::Number;
use crate::engine::settings::Settings;

/// More numbers than a row of the screen has room for.
const PREPARED: usize = 40;

impl Value {
    /// The number of a value that is one, has one with a unit, or stands for one.
    pub fn inner_number(&self) -> Option<&Number> {
        match self.plain() {
            Self::Number(number) => Some(number),
            Self::Quantity(quantity) => Some(&quantity.number),
            _ => None,
        }
    }

    /// Its kind, in which an exact real that can be proved a fraction is one.
    pub fn proved_kind(&self, cx: &Context) -> Result<&'static str> {
        Ok(match self {
            Self::Number(number) if number.has_exact_real() => {
                Self::Number(number.simplified(cx)?.into_owned()).kind()
            }
            _ => self.kind(),
        })
    }

    /// Whether it holds no number that is approximate or irrational.
    pub fn is_rational(&self, cx: &Context) -> Result<bool> {
        let all = |items: &mut dyn Iterator<Item = &Self>| {
            let mut answers = items.map(|item| item.is_rational(cx));
            answers.find(|answer| !matches!(answer, Ok(true))).unwrap_or(Ok(true))
        };
        match (self.view(), self.inner_number()) {
            (View::List(list), _) => all(&mut list.iter()),
            (View::Set(set), _) => all(&mut set.iter()),
            (_, Some(number)) => Ok(number.simplified(cx)?.is_rational()),
            (_, None) => Ok(self.is_exact()),
        }
    }

    /// A formula that reads back as this number or quantity, if it is irrational and has a short
    /// one.
    pub fn formula(&self, cx: &Context) -> Result<Option<String>> {
        match self {
            Self::Number(number) => number.formula(false, cx),
            Self::Quantity(quantity) => quantity.formula(cx),
            _ => Ok(None),
        }
    }

    /// Whether a row of the screen can show all its digits at once.
    pub fn is_prepared(&self, settings: &Settings) -> bool {
        self.leading_numbers().all(|number| number.is_prepared(settings))
    }

    /// Computes the digits that a row shows of it, which drawing will not wait for.
    pub fn prepare(&self, cx: &Context) -> Result<()> {
        self.leading_numbers().try_for_each(|number| number.prepare(cx))
    }

    fn leading_numbers(&self) -> impl Iterator<Item = &Number> {
        let mut pending = vec![self];
        let values = std::iter::from_fn(move || {
            let value = pending.pop()?;
            match value {
                Self::List(list) => pending.extend(list.iter().take(PREPARED).rev()),
                Self::Set(set) => pending.extend(set.iter().take(PREPARED).rev()),
                _ => {}
            }
            Some(value)
        });
        values.take(PREPARED).filter_map(Self::inner_number)
    }
}
