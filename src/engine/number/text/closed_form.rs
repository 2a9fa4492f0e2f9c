//! What an exact number is, besides its digits: a fraction, or a closed form such as `2√2`.

use super::quick_host::QuickHost;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::exact::{ClosedForm, Notation};
use crate::engine::number::real::Real;
use crate::engine::number::tower::{Number, UNITS};
use crate::engine::settings::{Format, Settings};

/// A fraction or a closed form, for people and as it would be typed.
#[derive(Clone)]
pub struct ShortForm {
    pub pretty: String,
    pub typed: String,
}

impl Real {
    /// Whether a fraction would say more than the digits that these settings give.
    pub fn prefers_fraction(&self, settings: &Settings) -> bool {
        self.is_ratio() && settings.format == Format::Auto
    }

    /// The number as a fraction, if it is no short decimal and that fits the width.
    pub fn short_fraction(&self, settings: &Settings, width: usize) -> Option<String> {
        let settings = Settings { format: Format::Fraction, ..*settings };
        let parts = self.is_ratio().then(|| self.abbreviated_parts(&settings, 2 * width))?;
        Some(parts.to_string()).filter(|text| !parts.is_cut && text.len() <= width)
    }
}

impl Number {
    /// The fraction or the closed form to show beside rounded digits, if one fits the width. It
    /// takes little time, so a long formula has one only after [`Number::prepare`].
    pub fn short_form(&self, settings: &Settings, width: usize) -> Option<ShortForm> {
        let host = QuickHost::default();
        let cx = &Context::new(*settings, &host);
        match &*self.simplified(cx).ok()? {
            Self::Real(real) if real.is_rational() => {
                let typed = real.short_fraction(settings, width)?;
                (!settings.format.shows_fractions())
                    .then(|| ShortForm { pretty: typed.clone(), typed })
            }
            _ if settings.format == Format::Exact => None,
            number => {
                let text = |notation| Some(number.closed_form(notation, cx).ok()??.text);
                let pretty = text(Notation::Pretty).filter(|it| it.chars().count() <= width)?;
                Some(ShortForm { pretty, typed: text(Notation::Formula).unwrap_or_default() })
            }
        }
    }

    /// A formula that reads back as this number, if it is irrational and has a short one. With
    /// `as_factor` it can be multiplied as it stands.
    pub fn formula(&self, as_factor: bool, cx: &Context) -> Result<Option<String>> {
        let form = self.closed_form(Notation::Formula, cx)?;
        Ok(form.map(|form| if as_factor { form.as_factor() } else { form.text }))
    }

    /// That of an exact number with an irrational part, if each such part has one.
    pub(super) fn closed_form(
        &self,
        notation: Notation,
        cx: &Context,
    ) -> Result<Option<ClosedForm>> {
        let number = self.simplified(cx)?;
        if !number.is_exact() || number.is_rational() {
            return Ok(None);
        }
        let mut whole = ClosedForm { text: String::new(), is_sum: false };
        let parts = number.parts().into_iter().zip(UNITS).filter(|(part, _)| !part.is_zero());
        for (part, unit) in parts {
            let is_first = whole.text.is_empty();
            let shown = if unit.is_empty() { part.clone() } else { part.abs() };
            let Some(form) = shown.closed_form(notation, cx)? else {
                return Ok(None);
            };
            if unit.is_empty() {
                whole = form;
                continue;
            }
            whole.is_sum = !is_first;
            whole.text += if part.is_negative() {
                "-"
            } else if is_first {
                ""
            } else {
                "+"
            };
            whole.text += &match notation {
                _ if shown.is_integer() => format!("{}{unit}", form.text),
                Notation::Formula => format!("{}*1{unit}", form.as_factor()),
                Notation::Pretty => format!("{}·{unit}", form.as_factor()),
            };
        }
        Ok(Some(whole))
    }
}
