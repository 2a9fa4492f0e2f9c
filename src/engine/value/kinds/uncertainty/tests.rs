//! Uncertain values against Python's uncertainties, and through sessions and literals.

use crate::engine::value::Style;
use crate::testing::{deque_text, state_after};

fn leaves(program: &str) -> String {
    deque_text(&state_after(program), Style::Quoted)
}

#[test]
fn literals_keep_the_correlations() {
    let state = state_after("5±0.1_m : 2±0.2 SQRT * : 1_ft +");
    let literals = deque_text(&state, Style::Literal);
    assert_eq!(leaves(&format!("{literals} =c =b =a c b - b a / SQ")), "0.3048_m 2.00±0.20");
}
