//! How the screen reads a line, and the key that takes a suggestion.

use super::driver::after;

#[test]
fn among_formulas_a_quantity_is_one_and_a_key_runs_the_rpn() {
    let mut driver = after("3 + 4<Enter>10 min");
    driver.shows(&["this is a formula; F6 runs it as RPN: 7"]).press("<Enter>").holds("7 10_min");
    after("3 + 4<Enter>2 min").press("<F6>").holds("2");
    after("3 + 4<Enter>2 (3 + 4) + 1<Enter>").holds("7 15");
}

#[test]
fn before_any_formula_only_a_first_line_is_a_quantity() {
    after("30 s<Enter>").holds("30_s");
    after("30 S<Enter>").holds("31");
    after("1<Enter>30 s").shows(&["this is RPN; F6"]).press("<Enter>").holds("1 31");
}

#[test]
fn a_field_with_no_row_is_dollars() {
    after("$12 * 3<Enter>$5<Enter>").holds("36_USD 5_USD");
}

#[test]
fn a_key_takes_the_spelling_that_an_error_shows() {
    let mut driver = after("1,200 + 300<Enter>");
    driver.shows(&["take the suggestion"]).press("<Ctrl-G>").reads("1200 + 300");
    driver.press("<Enter>").holds("1500").lacks("take the suggestion");
    after("9 sqtr 1 +").press("<Ctrl-G>").reads("9 SQRT 1 +");
    after("1 + 6/2(1+2)<Enter><Ctrl-G>").reads("1 + (6/2)*(1+2)");
}

#[test]
fn the_key_undoes_a_line_that_ran_with_a_warning() {
    let mut driver = after("5<Enter>4.7k<Enter><Ctrl-G>");
    driver.reads("4.7e3").press("<Enter>").holds("5 4700");
}
