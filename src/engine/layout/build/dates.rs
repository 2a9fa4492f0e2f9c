//! A date as people write it: `Sat 20 Mar 2027, 19:00 London`.

use jiff::ZonedDateTime;
use jiff::civil::Time;

use crate::engine::time::Date;

pub fn text(date: &Date) -> String {
    let day = date.day().strftime("%a %-d %b %Y");
    match date {
        Date::Day(_) => day.to_string(),
        Date::Local(clock) => format!("{day}, {}", time_of_day(clock.time())),
        Date::Instant(instant) => {
            format!("{day}, {} {}", time_of_day(instant.datetime().time()), place(instant))
        }
    }
}

fn time_of_day(time: Time) -> String {
    let has_seconds = time.second() != 0 || time.subsec_nanosecond() != 0;
    time.strftime(if has_seconds { "%H:%M:%S%.f" } else { "%H:%M" }).to_string()
}

/// The zone's city, or else its offset. In the hour that the clocks repeat, it takes both.
fn place(instant: &ZonedDateTime) -> String {
    let (zone, seconds) = (instant.time_zone(), instant.offset().seconds());
    let (sign, minutes) = (if seconds < 0 { '-' } else { '+' }, seconds.abs() / 60);
    let offset = match (minutes / 60, minutes % 60) {
        (0, 0) => "UTC".to_owned(),
        (hours, 0) => format!("UTC{sign}{hours}"),
        (hours, minutes) => format!("UTC{sign}{hours}:{minutes:02}"),
    };
    // The sign in a name such as Etc/GMT+5 is the reverse of the usual one.
    let name = zone.iana_name().filter(|name| !name.starts_with("Etc/"));
    match name.and_then(|name| name.rsplit('/').next()).map(|city| city.replace('_', " ")) {
        Some(city) if zone.to_ambiguous_timestamp(instant.datetime()).is_ambiguous() => {
            format!("{city} ({offset})")
        }
        Some(city) => city,
        None => offset,
    }
}
