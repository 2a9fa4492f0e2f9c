//! The leading digits of an exact real, cut off and not rounded, so that more can follow them.

use super::layout::Style;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::number::digits::natural_text;
use crate::engine::number::exact;
use crate::engine::number::real::Real;

/// Beyond this power of the base either way, the point is moved.
const MAX_PLAIN_POWER: i64 = 15;

pub struct Expansion {
    /// The sign, the base's prefix and the digits before the point.
    pub whole: String,
    pub places: String,
    /// What to multiply by, as in ` × 10^434`, if the point was moved.
    pub scale: String,
}

impl Real {
    /// So many places of an exact real, in the base of the settings.
    pub fn expansion(&self, places: usize, cx: &Context) -> Result<Expansion> {
        let base = cx.settings.base;
        let power = (self.log2() / f64::from(base).log2()).floor() as i64;
        let power = if power.abs() > MAX_PLAIN_POWER { power } else { 0 };
        let units = exact::digits::truncated(self, base, places as i64 - power, cx)?;
        let digits = natural_text(&units, base);
        let mut whole = String::new();
        Style::new(self, &cx.settings).start(&mut whole);
        whole += &"0".repeat((places + 1).saturating_sub(digits.len()));
        whole += &digits;
        let places = whole.split_off(whole.len() - places);
        let scale = if power == 0 { String::new() } else { format!(" × {base}^{power}") };
        Ok(Expansion { whole, places, scale })
    }
}
