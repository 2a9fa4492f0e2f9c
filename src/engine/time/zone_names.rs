//! The names that people have for time zones, besides those of the IANA database.

/// An abbreviation, its hours from UTC, and a zone that keeps it for at least a part of the year.
#[rustfmt::skip]
const ABBREVIATIONS: &[(&str, &str, &str)] = &[
    ("PST", "-8", "America/Los_Angeles"), ("PDT", "-7", "America/Los_Angeles"),
    ("MST", "-7", "America/Denver"), ("MDT", "-6", "America/Denver"),
    ("CST", "-6", "America/Chicago"), ("CST", "+8", "Asia/Shanghai"), ("CST", "-5", "America/Havana"),
    ("CDT", "-5", "America/Chicago"),
    ("EST", "-5", "America/New_York"), ("EDT", "-4", "America/New_York"),
    ("AST", "-4", "America/Halifax"), ("AST", "+3", "Asia/Riyadh"), ("ADT", "-3", "America/Halifax"),
    ("NST", "-3:30", "America/St_Johns"), ("NDT", "-2:30", "America/St_Johns"),
    ("AKST", "-9", "America/Anchorage"), ("AKDT", "-8", "America/Anchorage"),
    ("HST", "-10", "Pacific/Honolulu"), ("BRT", "-3", "America/Sao_Paulo"),
    ("BST", "+1", "Europe/London"), ("WEST", "+1", "Europe/Lisbon"), ("CEST", "+2", "Europe/Paris"),
    ("EEST", "+3", "Europe/Athens"), ("MSK", "+3", "Europe/Moscow"),
    ("WAT", "+1", "Africa/Lagos"), ("CAT", "+2", "Africa/Maputo"), ("EAT", "+3", "Africa/Nairobi"),
    ("SAST", "+2", "Africa/Johannesburg"),
    ("IST", "+5:30", "Asia/Kolkata"), ("IST", "+1", "Europe/Dublin"), ("IST", "+2", "Asia/Jerusalem"),
    ("IDT", "+3", "Asia/Jerusalem"),
    ("GST", "+4", "Asia/Dubai"), ("GST", "-2", "Atlantic/South_Georgia"),
    ("PKT", "+5", "Asia/Karachi"), ("ICT", "+7", "Asia/Bangkok"), ("WIB", "+7", "Asia/Jakarta"),
    ("SGT", "+8", "Asia/Singapore"), ("HKT", "+8", "Asia/Hong_Kong"), ("PHT", "+8", "Asia/Manila"),
    ("JST", "+9", "Asia/Tokyo"), ("KST", "+9", "Asia/Seoul"),
    ("AWST", "+8", "Australia/Perth"),
    ("ACST", "+9:30", "Australia/Adelaide"), ("ACDT", "+10:30", "Australia/Adelaide"),
    ("AEST", "+10", "Australia/Sydney"), ("AEDT", "+11", "Australia/Sydney"),
    ("NZST", "+12", "Pacific/Auckland"), ("NZDT", "+13", "Pacific/Auckland"),
];

/// A zone, and the regions and large cities that go by it, with commas between.
#[rustfmt::skip]
const PLACES: &[(&str, &str)] = &[
    ("America/Los_Angeles", "PT, Pacific, LA, San_Francisco, Seattle, San_Diego, Las_Vegas, California"),
    ("America/Denver", "MT, Mountain, Salt_Lake_City"),
    ("America/Chicago", "CT, Central, Houston, Dallas, Austin"),
    ("America/New_York", "ET, Eastern, NYC, New_York_City, Boston, Miami, Atlanta, Philadelphia"),
    ("America/Toronto", "Ottawa"),
    ("America/Sao_Paulo", "Rio_de_Janeiro"),
    ("Europe/London", "UK, Edinburgh"),
    ("Europe/Berlin", "Germany, Munich, Frankfurt, Hamburg"),
    ("Europe/Paris", "France"),
    ("Europe/Madrid", "Barcelona"),
    ("Europe/Rome", "Italy, Milan"),
    ("Europe/Zurich", "Geneva"),
    ("Africa/Johannesburg", "Cape_Town"),
    ("Asia/Kolkata", "India, Delhi, New_Delhi, Mumbai, Bangalore, Bengaluru, Chennai"),
    ("Asia/Shanghai", "China, Beijing, Shenzhen"),
    ("Asia/Tokyo", "Osaka"),
    ("Pacific/Auckland", "Wellington"),
];

/// Each offset that an abbreviation stands for, with a zone that keeps it.
pub fn meanings(name: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let known = ABBREVIATIONS.iter().filter(move |(known, ..)| known.eq_ignore_ascii_case(name));
    known.map(|&(_, offset, zone)| (offset, zone))
}

pub fn zone_of_place(name: &str) -> Option<&'static str> {
    let has = |places: &str| places.split(", ").any(|place| place.eq_ignore_ascii_case(name));
    PLACES.iter().find(|(_, places)| has(places)).map(|(zone, _)| *zone)
}
