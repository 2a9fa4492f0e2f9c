//! Finding a time zone by name, and the instant at which its clocks show a time.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::{self, AmbiguousOffset, Offset, TimeZone, TimeZoneDatabase};

use super::date::{Date, out_of_range};
use super::literal::OffsetText;
use super::zone_names::{meanings, zone_of_place};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::warning::{Cause, Warning};

/// No zone has a longer name.
const LONGEST: usize = 40;

pub fn is_local(text: &str) -> bool {
    text.trim().eq_ignore_ascii_case("local")
}

/// The zone that `CONVERT` is given: a name, a city, an abbreviation, an offset, or `local`.
pub fn find(text: &str, cx: &Context) -> Result<TimeZone> {
    match is_local(text) {
        true => Ok(cx.host.now()?.time_zone().clone()),
        false => look_up(text).unwrap_or_else(|| Err(unknown(text.trim()))),
    }
}

/// Whether the text names a zone, or several.
pub fn is_known(text: &str) -> bool {
    text.len() <= LONGEST && (is_local(text) || look_up(text).is_some())
}

/// As the database spells names, and without the `time` of `Tokyo time`.
fn as_name(text: &str) -> String {
    let mut words: Vec<_> = text.split_whitespace().collect();
    if words.len() > 1 {
        words.pop_if(|last| last.eq_ignore_ascii_case("time"));
    }
    words.join("_")
}

fn look_up(text: &str) -> Option<Result<TimeZone>> {
    let name = as_name(text);
    // The database has `Etc/GMT+5` too, which is five hours the other way.
    let capitals = name.to_ascii_uppercase().replace('_', "");
    let signed = capitals.strip_prefix("UTC").or(capitals.strip_prefix("GMT")).unwrap_or(&capitals);
    if let Some(offset) = offset(signed) {
        return Some(Ok(TimeZone::fixed(offset)));
    }
    let zone = get(&name).or_else(|| get(zone_of_place(&name)?));
    zone.map(Ok).or_else(|| abbreviated(&name)).or_else(|| by_city(&name).map(Ok))
}

fn abbreviated(name: &str) -> Option<Result<TimeZone>> {
    match meanings(name).collect::<Vec<_>>()[..] {
        [] => None,
        [(hours, _)] => offset(hours).map(|offset| Ok(TimeZone::fixed(offset))),
        ref all @ [(_, likeliest), ..] => {
            let zones: Vec<_> = all.iter().map(|(_, zone)| format!("`{zone}`")).collect();
            let error = Error::failed(format!("`{name}` stands for several time zones"));
            Some(Err(error
                .with_hint(format!("write {}", zones.join(" or ")))
                .suggesting(name, likeliest)))
        }
    }
}

/// People say `EST` all year, although New York keeps it only in winter.
pub fn warn_of_season(text: &str, date: &Date, cx: &Context) {
    let name = as_name(text);
    if let (Some((_, place)), Date::Instant(instant)) = (meanings(&name).next(), date)
        && let Some(there) = get(place).map(|zone| zone.to_offset(instant.timestamp()))
        && there != instant.offset()
    {
        let (taken, there) = (OffsetText(instant.offset()), OffsetText(there));
        let message = format!("`{name}` is {taken}, but `{place}` is at {there} on that day");
        cx.host.warn(Warning::new(Cause::SummerTime, message).suggesting(&name, place));
    }
}

/// The system's data is usually the newer, but some systems leave out zones, or all of them.
fn get(name: &str) -> Option<TimeZone> {
    let zone = tz::db().get(name).or_else(|_| TimeZoneDatabase::bundled().get(name));
    zone.ok().filter(|zone| !zone.is_unknown())
}

fn city(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}

fn by_city(name: &str) -> Option<TimeZone> {
    let database = TimeZoneDatabase::bundled();
    let names =
        database.available().filter(|known| city(known.as_str()).eq_ignore_ascii_case(name));
    get(&names.map(|known| known.to_string()).min()?)
}

/// The zone in a literal's brackets: an offset, or a name or a city of the IANA database.
pub(super) fn named(name: &str) -> Result<TimeZone> {
    let zone = offset(name).map(TimeZone::fixed).or_else(|| get(name)).or_else(|| by_city(name));
    zone.ok_or_else(|| unknown(name))
}

#[cold]
fn unknown(text: &str) -> Error {
    let shown: String = text.chars().take(LONGEST).collect();
    let wanted = as_name(&shown).to_lowercase();
    let distance = |known: &str| {
        let known = known.to_lowercase();
        let to = |name| strsim::damerau_levenshtein(&wanted, name);
        to(&known).min(to(city(&known)))
    };
    let database = TimeZoneDatabase::bundled();
    let ranked = database.available().map(|known| (distance(known.as_str()), known.to_string()));
    let error = Error::failed(format!("unknown time zone `{shown}`"));
    match ranked.min() {
        Some((distance, known)) if distance <= wanted.len() / 4 => {
            error.with_hint(format!("did you mean `{known}`?")).suggesting(shown, known)
        }
        _ => error.with_hint(
            "write a name such as America/New_York, an offset such as +05:30, UTC or local",
        ),
    }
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
