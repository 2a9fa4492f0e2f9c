//! Results against PARI/GP's, and the laws that tie the words together.

use proptest::prelude::*;

use crate::engine::error::ErrorKind;
use crate::engine::value::Style;
use crate::testing::{MemoryHost, deque_text, run, seeded, state_after};

fn leaves(program: &str) -> String {
    deque_text(&state_after(program), Style::Quoted)
}

#[test]
fn exact_results_agree_with_gp_and_approximate_ones_come_close() {
    for line in include_str!("../../../tests/data/matrices.txt").lines() {
        let [matrix, words, wanted] = line.split(" | ").collect::<Vec<_>>()[..] else {
            panic!("{line}");
        };
        let exact = format!("{matrix} {words} {wanted} =");
        assert_eq!(leaves(&exact), "true", "{line}");
        for (precision, error) in [(15, "1e-10"), (40, "1e-38")] {
            let program = format!(
                "{precision} PRECISION [{matrix} FLOAT {words} {wanted} - ABS] FLATTEN MAX
                 [{wanted} ABS 1] FLATTEN MAX / {error} <"
            );
            assert_eq!(leaves(&program), "true", "{line} at {precision} digits");
        }
    }
}

#[test]
fn long_work_heeds_an_interrupt() {
    for word in ["DET", "INVERSE", "RREF", ": MATMUL", "9 MATPOW", "FLOAT DET"] {
        let mut state = state_after("60 IDENTITY 1 +");
        let mut host = MemoryHost::default();
        // Enough to read the operands, and so to reach the arithmetic.
        host.polls_left.set(Some(12_000));
        let error = run(word, &mut state, &mut host).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Interrupted, "{word}");
    }
}

#[test]
fn rounding_error_is_not_taken_for_a_pivot_between_true_ones() {
    // The third of four columns depends on the first two, so the third pivot is in the fourth.
    let program = "1 SEED { ->w ->h 1 h RANGE { $ 1 w RANGE { $ RAND 0.5 - } MAP } MAP } =random
        0 1000 { 3 2 random 2 4 random MATMUL 1 4 random ++ TRANSPOSE RREF 2 !! [0 0 0 1] != + } TIMES";
    assert_eq!(leaves(program), "0");
}

fn matrix(height: usize, width: usize) -> impl Strategy<Value = String> {
    let row = prop::collection::vec((-9..10).prop_map(|entry: i32| entry.to_string()), width);
    let rows = prop::collection::vec(row.prop_map(|row| format!("[{}]", row.join(" "))), height);
    rows.prop_map(|rows| format!("[{}]", rows.join(" ")))
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn rounding_the_entries_does_not_raise_the_rank(a in matrix(6, 3), b in matrix(3, 6)) {
        let program = format!("{a} 7 / {b} 10 / MATMUL : RANK \\ FLOAT RANK =");
        prop_assert_eq!(leaves(&program), "true");
    }

    #[test]
    fn the_determinant_of_a_product_is_the_product(a in matrix(4, 4), b in matrix(4, 4)) {
        let program = format!("{a} 1i + =a {b} 3 / =b a b MATMUL DET a DET b DET * =");
        prop_assert_eq!(leaves(&program), "true");
    }
}
