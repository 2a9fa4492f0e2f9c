//! The applied words, against the values that tests/data/README.md describes.

use crate::engine::value::Style;
use crate::testing::{assert_rows_agree, deque_text, state_after};

#[test]
fn distributions_and_special_functions_are_right_in_every_digit() {
    let table = include_str!("../../../tests/data/special.txt");
    assert_rows_agree(table.lines(), 15);
    assert_rows_agree(table.lines().step_by(5), 40);
}

#[test]
fn factorisations_and_fits_are_right_in_every_digit() {
    let table = include_str!("../../../tests/data/factors.txt");
    assert_rows_agree(table.lines(), 15);
    assert_rows_agree(table.lines().step_by(3), 40);
}

#[test]
fn sums_of_money_are_right_in_every_digit() {
    let table = include_str!("../../../tests/data/money.txt");
    assert_rows_agree(table.lines(), 15);
    assert_rows_agree(table.lines(), 40);
}

#[test]
fn deviations_agree_with_the_uncertainties_package() {
    for row in include_str!("../../../tests/data/uncertainty.txt").lines() {
        let (program, expected) = row.split_once(" ⇒ ").unwrap();
        let measured = "0.7±0.02 =x 2.5±0.1 =y -4±0.3 =z";
        let state = state_after(&format!("{measured} {program} =r r NOMINAL r UNCERTAINTY"));
        let found = deque_text(&state, Style::Bare);
        assert_eq!(found.split(' ').count(), 2, "{row}");
        for (a, b) in found.split(' ').zip(expected.split(' ')) {
            let (a, b): (f64, f64) = (a.parse().unwrap(), b.parse().unwrap());
            // The package finds the slope of gamma from a finite difference.
            let tolerance = if program.contains("GAMMA") { 1e-7 } else { 1e-12 };
            assert!((a - b).abs() <= tolerance * b.abs().max(1e-3), "{row}\n    found {found}");
        }
    }
}
