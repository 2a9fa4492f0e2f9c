//! The table against published factors, and the laws that units keep.

use proptest::prelude::*;

use super::{listing, names, parse};
use crate::engine::host::NullHost;
use crate::engine::syntax::parse_literal;
use crate::engine::value::Style;
use crate::testing::{deque_text, seeded, state_after};

const PUBLISHED: &str = include_str!("../../../tests/data/units.txt");

fn leaves(program: &str) -> String {
    deque_text(&state_after(program), Style::Literal)
}

#[test]
fn every_factor_agrees_with_gnu_units() {
    for line in PUBLISHED.lines() {
        let [name, factor, base] = line.split(' ').collect::<Vec<_>>()[..] else {
            panic!("{line}");
        };
        let program = format!("1_{name} {factor}_{base} / 1 - ABS 1e-14 <");
        assert_eq!(leaves(&program), "true", "{line}");
    }
}

#[test]
fn every_unit_has_a_published_factor() {
    let asset = include_str!("../../../assets/units.ron");
    let (_, units) = asset.split_once("groups:").unwrap();
    let count = |piece| units.matches(piece).count();
    let factors = count("(symbols:") + count("(words:") - count("zero:");
    assert_eq!(PUBLISHED.lines().count(), factors);
}

#[test]
fn every_name_offered_is_a_unit_and_is_printed_as_written() {
    for name in names() {
        assert_eq!(parse(name).unwrap().to_string(), *name);
    }
    assert!(names().iter().any(|name| name == "GiB"));
    assert!(listing().contains("\n  length: m* (metre meter), "));
}

#[test]
fn a_quantity_reads_back_identical() {
    let literals = [
        "1/3_km",
        "~0.1_W/(m*K)",
        "3+4i_ohm",
        "-40_°F",
        "5_s^-1*mol^-2",
        "~1.25p200_kg*m/s^2",
        "[1_m set[2_ft] { 3_in + }]",
    ];
    for literal in literals {
        let text = leaves(literal);
        assert_eq!(text, literal);
        let read = |text| parse_literal(text, &NullHost).unwrap();
        assert!(crate::testing::are_equal(&read(&text), &read(literal)));
    }
}

fn any_unit() -> impl Strategy<Value = String> {
    let names = names().iter().filter(|name| {
        let unit = parse(name).unwrap();
        unit.scale().pi == 0 && unit.thermometer().is_none()
    });
    let name = prop::sample::select(names.cloned().collect::<Vec<_>>());
    let factor = (name, prop::sample::select(&["", "", "^2", "^-1"][..]));
    prop::collection::vec(factor.prop_map(|(name, power)| name + power), 1..4)
        .prop_map(|factors| factors.join("*"))
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn products_agree_with_those_in_base_units(a in any_unit(), b in any_unit()) {
        for word in ["*", "/"] {
            let program = format!("3_{a} 7_{b} {word} 3_{a} TOSI 7_{b} TOSI {word} =");
            prop_assert_eq!(leaves(&program), "true", "{}", program);
        }
    }

    #[test]
    fn no_text_panics(text in "[ms()*/^ °²⁻·1-9.-]{0,12}") {
        if let Ok(unit) = parse(&text) && !unit.is_none() {
            prop_assert_eq!(parse(&unit.to_string()).unwrap(), unit);
        }
    }
}
