//! Dates against Python's, and the laws that dates and lengths of time keep.

use proptest::prelude::*;

use crate::engine::value::Style;
use crate::session::{Session, read_text, write_text};
use crate::testing::{deque_text, seeded, state_after};

const ZONES: &[&str] = &[
    "UTC",
    "-03:30",
    "Europe/Paris",
    "America/New_York",
    "Australia/Lord_Howe",
    "Pacific/Apia",
    "Etc/GMT+5",
];

fn leaves(program: &str) -> String {
    deque_text(&state_after(program), Style::Literal)
}

#[test]
fn agrees_with_python() {
    for line in include_str!("../../../tests/data/dates.txt").lines() {
        let (program, wanted) = line.split_once(" ⇒ ").unwrap();
        assert_eq!(deque_text(&state_after(program), Style::Bare), wanted, "{program}");
    }
}

/// Programs that each leave a date of one of the three sorts.
fn any_date(sort: usize) -> impl Strategy<Value = String> {
    let seconds = -62_000_000_000..253_000_000_000_i64;
    (seconds, 0..2000_u32, prop::sample::select(ZONES)).prop_map(move |(seconds, ticks, zone)| {
        let fraction = ticks.saturating_sub(1000);
        match sort {
            0 => format!("{seconds} FROMUNIX DATE"),
            1 => format!("1970-01-01T00:00 {seconds}.{fraction}_s +"),
            _ => format!("{seconds}.{fraction} FROMUNIX \"{zone}\" CONVERT"),
        }
    })
}

fn any_duration() -> impl Strategy<Value = String> {
    let operation = prop::sample::select(&["", "7 /", "1e12 /", "~1.1 *", "2 SQRT *"][..]);
    (any::<i32>(), operation).prop_map(|(count, then)| format!("{count}_s \"hms\" CONVERT {then}"))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_value_reads_back_and_survives_a_session(
        program in prop_oneof![any_date(0), any_date(1), any_date(2), any_duration()],
    ) {
        let literal = leaves(&program);
        prop_assert_eq!(leaves(&literal), literal.clone());
        prop_assert_eq!(leaves(&format!("{program} {literal} =")), "true");
        let session = Session { state: state_after(&format!("[{literal}]")), ..Session::default() };
        let loaded = read_text(&write_text(&session).unwrap(), "saved").unwrap();
        prop_assert_eq!(deque_text(&loaded.state, Style::Literal), format!("[{literal}]"));
    }

    #[test]
    fn a_date_plus_a_difference_is_the_other(
        (a, b) in (0..3_usize).prop_flat_map(|sort| (any_date(sort), any_date(sort))),
    ) {
        prop_assert_eq!(leaves(&format!("{a} =a {b} =b a b a - + b =")), "true");
    }
}

#[test]
fn a_session_opens_after_a_zone_has_changed_or_gone() {
    let text = r#"(version: 2, deque: [
        "2026-07-01T12:00:00+01:00[Europe/Paris]", "2026-07-01T12:00:00+01:00[Mars/Olympus]"])"#;
    assert_eq!(
        deque_text(&read_text(text, "saved").unwrap().state, Style::Literal),
        "2026-07-01T13:00:00+02:00[Europe/Paris] 2026-07-01T12:00:00+01:00"
    );
}
