//! Finding a time zone by name, and the instant at which its clocks show a time.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::{self, AmbiguousOffset, Offset, TimeZone, TimeZoneDatabase};

use super::date::{Date, out_of_range};
use super::literal::OffsetText;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};

/// No zone has a longer name.
const LONGEST: usize = 40;

pub fn is_local(text: &str) -> bool {
    text.trim().eq_ignore_ascii_case("local")
}

/// The zone that `CONVERT` is given: a name, a city, an offset, or `local`.
pub fn find(text: &str, cx: &Context) -> Result<TimeZone> {
    let text = text.trim();
    if is_local(text) {
        return Ok(cx.host.now()?.time_zone().clone());
    }
    let signed = text.strip_prefix("UTC").or(text.strip_prefix("GMT")).unwrap_or(text);
    match offset(signed) {
        Some(offset) => Ok(TimeZone::fixed(offset)),
        None => named(&text.replace(' ', "_")),
    }
}

/// A zone of the IANA database, by its name or by its city alone.
pub(super) fn named(name: &str) -> Result<TimeZone> {
    // The system's data is usually the newer, but some systems leave out zones, or all of them.
    let get = |name: &str| tz::db().get(name).or_else(|_| TimeZoneDatabase::bundled().get(name));
    if let Some(zone) = get(name).ok().filter(|zone| !zone.is_unknown()) {
        return Ok(zone);
    }
    let shown: String = name.chars().take(LONGEST).collect();
    let wanted = shown.to_lowercase();
    let distance = |known: &str| {
        let known = known.to_lowercase();
        let city = known.rsplit('/').next().unwrap_or_default();
        strsim::damerau_levenshtein(&wanted, &known).min(strsim::damerau_levenshtein(&wanted, city))
    };
    let database = TimeZoneDatabase::bundled();
    let ranked = database.available().map(|known| (distance(known.as_str()), known.to_string()));
    let hint = match ranked.min() {
        Some((0, known)) if let Ok(zone) = get(&known) => return Ok(zone),
        Some((distance, known)) if distance <= wanted.len() / 4 => {
            format!("did you mean `{known}`?")
        }
        _ => "write a name such as America/New_York, an offset such as +05:30, UTC or local".into(),
    };
    Err(Error::failed(format!("unknown time zone `{shown}`")).with_hint(hint))
}

/// Reads `Z`, `+1`, `+01:00` or `+0100`.
pub(super) fn offset(text: &str) -> Option<Offset> {
    if text == "Z" {
        return Some(Offset::UTC);
    }
    let digits = text.strip_prefix(['+', '-'])?;
    let parts: Vec<_> = match digits.split_at_checked(2) {
        Some((hours, minutes)) if digits.len() == 4 && !digits.contains(':') => {
            vec![hours, minutes]
        }
        _ => digits.split(':').collect(),
    };
    let mut seconds = 0;
    for (index, part) in parts.into_iter().enumerate() {
        let (size, max) = *[(3600, 23), (60, 59), (1, 59)].get(index)?;
        let count = part.parse::<u8>().ok().filter(|count| *count <= max && !part.contains('+'))?;
        seconds += size * i32::from(count);
    }
    Offset::from_seconds(if text.starts_with('-') { -seconds } else { seconds }).ok()
}

/// The instant at which the zone's clocks show this time, if they show it exactly once.
pub(super) fn resolve(clock: DateTime, zone: &TimeZone) -> Result<Timestamp> {
    let name = zone.iana_name().unwrap_or("the local zone");
    let (local, suffix) = (Date::Local(clock), zone.iana_name().map(|name| format!("[{name}]")));
    let spelled = |clock, offset| {
        let suffix = suffix.as_deref().unwrap_or_default();
        format!("`{}{}{suffix}`", Date::Local(clock), OffsetText(offset))
    };
    match zone.to_ambiguous_timestamp(clock).offset() {
        AmbiguousOffset::Unambiguous { offset } => {
            offset.to_timestamp(clock).map_err(|_| out_of_range())
        }
        AmbiguousOffset::Gap { before, after } => {
            let later = after.to_datetime(before.to_timestamp(clock).map_err(|_| out_of_range())?);
            Err(Error::failed(format!("{local} does not exist in {name}, as the clocks skip it"))
                .with_hint(format!("choose another time, such as {}", spelled(later, after))))
        }
        AmbiguousOffset::Fold { before, after } => {
            let (first, second) = (spelled(clock, before), spelled(clock, after));
            Err(Error::failed(format!("{local} is ambiguous in {name}, as the clocks repeat it"))
                .with_hint(format!("write {first} for the first, or {second}")))
        }
    }
}
