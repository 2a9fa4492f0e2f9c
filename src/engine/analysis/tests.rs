//! The methods, through their words, against the values that tests/data/README.md describes.

use proptest::prelude::*;

use crate::engine::error::ErrorKind;
use crate::engine::value::Style;
use crate::testing::{MemoryHost, assert_rows_agree, deque_text, run, seeded, state_after};

fn check_table(precision: u32) {
    let table = include_str!("../../../tests/data/solving.txt");
    assert!(table.lines().count() > 80);
    assert_rows_agree(table.lines().skip(1), precision);
}

#[test]
fn every_printed_digit_is_right() {
    check_table(15);
}

#[test]
fn every_printed_digit_is_right_at_a_high_precision() {
    check_table(40);
}

#[test]
fn a_stop_is_heeded_and_pops_nothing() {
    for (operands, word) in [
        ("\\GAMMA 1 2", "SOLVE"),
        ("\\SIN 0 1000", "ROOTS"),
        ("{ : SIN * } 0 INF", "ARGMIN"),
        ("{ RECIP SIN } 0 1", "INTEGRATE"),
        ("{ { 1 } { } WHILE } 0", "DERIV"),
        ("{ $ 1 0 / } 0 1", "PLOT"),
        ("1 500 RANGE", "POLYROOTS"),
        ("0.01 1 500 RANGE", "NPV"),
        ("[-1000 7 500 :'']", "IRR"),
    ] {
        let (mut state, mut host) = (state_after(operands), MemoryHost::default());
        let before = deque_text(&state, Style::Quoted);
        host.polls_left.set(Some(100));
        let error = run(word, &mut state, &mut host).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Interrupted, "{word}");
        assert_eq!(deque_text(&state, Style::Quoted), before);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn rational_roots_come_back_exactly(
        roots in prop::collection::vec((-6..6, 1..4, -1..=1), 1..7),
    ) {
        let spell = |(above, below, im): &(i32, i32, i32)| format!("{above}/{below} {im} COMPLEX ");
        let roots: String = roots.iter().map(spell).collect();
        let state = state_after(&format!(
            "[{roots}] =roots
             [7] roots {{ ->r ->p p [0] ++ [0] p ++ r * - }} EACH POLYROOTS =found
             found LEN roots LEN =
             found {{ ->r found {{ r = }} FILTER roots {{ r = }} FILTER = }} ALL"
        ));
        prop_assert_eq!(deque_text(&state, Style::Bare), "true true");
    }

    #[test]
    fn a_loan_returns_its_own_rate(rate in 1..3000, periods in 1..40) {
        let state = state_after(&format!(
            "{rate}e-4 {periods} 1000 PMT =payment [-1000 payment {periods} :''] =flows
             flows IRR {rate}e-4 = {rate}e-4 flows NPV"
        ));
        prop_assert_eq!(deque_text(&state, Style::Bare), "true 0");
    }
}
