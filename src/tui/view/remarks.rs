//! What a value comes to in other terms: how far off a date is, a simpler unit, an integer's hex.

use jiff::ZonedDateTime;

use super::text::counted;
use crate::engine::context::Context;
use crate::engine::layout::{Layout, Line, fit_briefly};
use crate::engine::number::{Number, QuickHost};
use crate::engine::settings::{Format, Settings};
use crate::engine::time::Date;
use crate::engine::units::{self, Quantity};
use crate::engine::value::Value;
use crate::system::clock;

/// No remark is worth more room than this.
const WIDTH: usize = 36;
const SIMPLER_WIDTH: usize = 14;

/// The remark for a value that was typed in this base, or made from one that was. It is worked
/// out for each frame, because a date's distance changes.
pub fn current(value: &Value, typed_base: Option<u8>, settings: &Settings) -> Option<String> {
    match value {
        Value::Date(date) => Some(distance(date, &clock::now().ok()?)),
        Value::Number(_) => {
            let base = typed_base.filter(|base| *base != settings.base)?;
            let integer = value.real().ok().filter(|it| it.is_integer() && it.log2() <= 128.0)?;
            let settings = Settings { base, format: Format::Auto, digits: None, ..*settings };
            Some(format!("= {}", integer.abbreviated(&settings, 4 * WIDTH)))
        }
        _ => None,
    }
}

/// A number's exact form, a product of units by its name, or many hours in days.
pub fn other_terms(value: &Value, settings: &Settings) -> Option<Line> {
    // A frame must not wait for arithmetic on a long number.
    let settings = &Settings { precision: settings.precision.min(WIDTH as u32), ..*settings };
    let host = QuickHost::default();
    let cx = &Context::new(*settings, &host);
    let quantity = match value.plain() {
        Value::Quantity(quantity) => quantity,
        Value::Number(number) if matches!(value, Value::Number(_)) => {
            let has_form = match &*number.simplified(cx).ok()? {
                Number::Real(real) if real.is_rational() => {
                    !settings.format.shows_fractions()
                        && real.short_fraction(settings, WIDTH).is_some()
                }
                other => settings.format != Format::Exact && other.has_closed_form(cx),
            };
            if !has_form || !number.abbreviated_parts(settings, WIDTH).is_rounded {
                return None;
            }
            let (format, digits) = (Format::Auto, None);
            let cx = &Context { settings: Settings { format, digits, ..*settings }, ..*cx };
            let form = Layout::of_term(value, cx).ok()?.in_one_row(settings.ascii);
            return (form.width() <= WIDTH).then_some(form);
        }
        _ => return None,
    };
    let rough = quantity.with(quantity.number.approximate(cx).ok()?);
    let quantity = if quantity.number.size().abs() < 1000.0 { quantity } else { &rough };
    let other = match value {
        Value::Duration(_) => in_days(quantity, cx),
        _ => quantity.simplified(cx).ok()?,
    }?;
    fit_briefly(&other.into(), settings, SIMPLER_WIDTH).picture.rows.pop()
}

fn in_days(time: &Quantity, cx: &Context) -> Option<Quantity> {
    let days = time.convert(&units::built_in("d"), cx).ok()?;
    (days.number.as_real()?.log2() >= 1.0).then_some(days)
}

/// How far off a date is, as in `in 3 days` or `20 minutes ago`.
fn distance(date: &Date, now: &ZonedDateTime) -> String {
    const NEAR_MINUTES: u64 = 48 * 60;
    const NEAR_DAYS: u64 = 1000;
    let (minutes, days) = match date {
        Date::Day(_) => (None, date.days_since(&Date::Day(now.date()))),
        _ => {
            let clock = match date {
                Date::Instant(instant) => now.offset().to_datetime(instant.timestamp()),
                _ => date.clock(),
            };
            let minutes = clock.duration_since(now.datetime()).as_mins();
            (Some(minutes), Date::Local(clock).days_since(&Date::Day(now.date())))
        }
    };
    let (count, noun, is_past) = match (minutes.filter(|it| it.unsigned_abs() < NEAR_MINUTES), days)
    {
        (Some(0), _) => return "now".to_owned(),
        (Some(minutes @ -119..=119), _) => (minutes.unsigned_abs(), "minute", minutes < 0),
        (Some(minutes), _) => (minutes.unsigned_abs() / 60, "hour", minutes < 0),
        (None, 0) => return "today".to_owned(),
        (None, 1) => return "tomorrow".to_owned(),
        (None, -1) => return "yesterday".to_owned(),
        _ if days.unsigned_abs() < NEAR_DAYS => (days.unsigned_abs(), "day", days < 0),
        _ => {
            let span = now.date().until((jiff::Unit::Year, date.day()));
            (span.map_or(0, |span| span.get_years().unsigned_abs().into()), "year", days < 0)
        }
    };
    let amount = counted(count as usize, noun);
    if is_past { format!("{amount} ago") } else { format!("in {amount}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_distance_is_in_a_unit_that_suits_it() {
        let now = "2026-12-21T10:00+01:00[Europe/Paris]".parse().unwrap();
        for (date, wanted) in [
            ("2026-12-21", "today"),
            ("2026-12-20", "yesterday"),
            ("2027-03-01", "in 70 days"),
            ("1990-12-22", "35 years ago"),
            ("2026-12-21T09:00:30Z", "now"),
            ("2026-12-21T09:30Z", "in 30 minutes"),
            ("2026-12-21T05:00", "5 hours ago"),
            ("2026-12-24T23:30Z", "in 4 days"),
        ] {
            assert_eq!(distance(&Date::parse(date).unwrap().unwrap(), &now), wanted);
        }
    }
}
