//! The table against published factors, and the laws that units keep.

use proptest::prelude::*;

use super::table::{Table, currency};
use super::{listing, names, parse};
use crate::calculator::{Calculator, Capture};
use crate::engine::host::NullHost;
use crate::engine::syntax::parse_literal;
use crate::engine::value::Style;
use crate::session::{read_text, write_text};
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
fn every_constant_agrees_with_scipy() {
    let published = include_str!("../../../tests/data/constants.txt");
    for line in published.lines() {
        let mut parts = line.split(' ');
        let (name, number) = (parts.next().unwrap(), parts.next().unwrap());
        let unit = parts.chain(["m/m"]).collect::<Vec<_>>().join("*");
        let program = format!("{name} {number}_{unit} / 1 - ABS 1e-15 <");
        assert_eq!(leaves(&program), "true", "{line}");
    }
    let asset = include_str!("../../../assets/constants.ron");
    assert_eq!(published.lines().count(), asset.matches("is: ").count());
}

#[test]
fn no_other_spelling_or_currency_is_a_name_of_the_table() {
    let table = Table::read(include_str!("../../../assets/units.ron")).unwrap();
    for name in table.other_spellings.keys() {
        assert!(table.exactly(name).is_none() && table.find(name).is_some(), "{name}");
    }
    for name in table.other_spellings.keys().chain(&table.spellings(false)) {
        assert_eq!(currency(name), None);
    }
}

#[test]
fn defined_units_survive_a_session_and_its_undo() {
    let mut calculator = Calculator::new();
    let lines = [
        r#"1_cup 100_EUR 250_mL "cup" DEFUNIT 1_h "aa" DEFUNIT 2_aa "bb" DEFUNIT"#,
        r#"1_cup { (2 bb) } 8_h "shift" DEFUNIT 1/2_shift "aa" DEFUNIT"#,
        r#"~1.5_USD "EUR" DEFUNIT"#,
    ];
    let enter = |calculator: &mut Calculator, line| {
        calculator.enter(line, &mut Capture::unattended()).unwrap();
        deque_text(calculator.state(), Style::Quoted)
    };
    lines.into_iter().for_each(|line| _ = enter(&mut calculator, line));
    let saved = write_text(&calculator.session()).unwrap();
    let mut loaded = Calculator::resume(read_text(&saved, "saved").unwrap());
    assert_eq!(write_text(&loaded.session()).unwrap(), saved);
    let sizes = enter(&mut loaded.clone(), r#"CALL 4 LIST ["mL" "USD" "mL" "h"] CONVERT"#);
    assert_eq!(sizes, "[236.5882365_mL 150_USD 250_mL 16_h]");
    enter(&mut loaded, ":undo");
    assert!(loaded.enter(r#"1_EUR "USD" CONVERT"#, &mut Capture::unattended()).is_err());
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
    fn no_text_panics(text in "([ms()*/^ °²⁻·1-9.\\\\-]|100|sq |per |USD){0,12}") {
        if let Ok(unit) = parse(&text) && !unit.is_none() {
            prop_assert_eq!(parse(&unit.to_string()).unwrap(), unit);
        }
    }
}
