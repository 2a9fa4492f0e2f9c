//! Whole frames, as the user sees them.

use insta::assert_snapshot;

use super::driver::after;

const WORK: &str = "0.045 =rate { : * } =sq<Enter>12.5 3 STO<Enter>[1 2 3] 1 3 /<Enter>\
    \"hello\" . 3 4 + 5 *<Enter>2 SQRT<Enter>";

#[test]
fn at_the_start() {
    assert_snapshot!(after("").frame());
}

#[test]
fn with_a_preview() {
    assert_snapshot!(after(WORK).press("2 * sq").frame());
}

#[test]
fn in_key_mode() {
    assert_snapshot!(after(WORK).press("<Tab>2e-5").frame());
}

#[test]
fn in_a_wide_window() {
    assert_snapshot!(after(WORK).press("<Tab>(2*").resize(140, 40).frame());
}

#[test]
fn in_a_small_window() {
    let mut driver = after(WORK);
    assert_snapshot!(driver.resize(40, 12).frame());
    driver.press("<Shift-Tab><Shift-Tab>").shows(&["rate", "0.045"]);
    driver.resize(20, 5).shows(&["Too small"]);
}

#[test]
fn wide_characters_line_up_and_controls_are_escaped() {
    let driver = after("\"日本語\" =名前<Enter>名前 \"a%1B[2Jb\" PRINT<Enter>\"👍🏽 é");
    assert!(!driver.frame().contains('\x1b'));
    assert_snapshot!(driver.frame());
}

#[test]
fn a_result_that_is_cut_in_the_history_keeps_its_scale() {
    after("10 60 ** 1 +<Enter>").shows(&["││", "0⋯0", "1 (61 digits) │"]);
    after("1e-20 3 / 1 * 1 * 1 *<Enter>").shows(&["1e-20 3 / 1 * 1 * 1 *", "3.333", "…×10⁻²¹ │"]);
    after("1_km 3 / 1 * 1 *<Enter>").shows(&["1_km 3 / 1 * 1 *", "0.3333", "… km │"]);
}

#[test]
fn huge_values_show_their_ends() {
    // By `gp`: 2^100000 has 30103 digits, from 999002 to 109376.
    after("2 100000 **<Enter>").shows(&["1   999002⋯109376 (30103 digits)"]);
    after("1 100000 RANGE DUP UNPACK<Enter>").shows(&["100001 values"]).shows(&[" 1   100,000"]);
}
