//! The equation solver's pane.

use super::driver::{Driver, after};

fn ohm() -> Driver {
    after(":solver V = I*R<Enter>")
}

#[test]
fn any_variable_of_an_equation_is_solved_from_the_others() {
    let mut driver = ohm();
    driver.shows(&["Solver · V = I R"]).shows(&["▸V", "type a value"]).shows(&["R", "?"]);
    driver.press("12_V<Enter><Down>4_ohm<Enter>").shows(&["R", "4 Ω"]);
    // It has gone back to the one that is still unknown.
    driver.shows(&["▸I", "type a value"]).press("<Enter>");
    driver.shows(&["I", "3 A", "solved"]).shows(&["1   3 A", "solved for I"]).holds("3_A");
}

#[test]
fn a_solution_is_out_of_date_once_another_value_changes() {
    let mut driver = ohm();
    driver.press("12<Enter>3<Enter><Enter>").shows(&["R", "4", "solved"]);
    driver.press("<Up>6<Enter>").shows(&["▸R", "4", "out of date"]);
    driver.press("<Enter>").shows(&["R", "2", "solved"]).press("<Ctrl-Z>").shows(&["R", "4"]);
}

#[test]
fn what_is_typed_is_kept_until_it_is_entered_or_cleared() {
    let mut driver = ohm();
    driver.press("12<Down>").shows(&["V", "› 12"]).shows(&["Enter keeps this value"]);
    driver.press("+<Enter>").shows(&["V", "› 12+"]).shows(&["✗"]);
    driver.press("<Esc>").shows(&["▸V", "type a value"]).holds("");
}

#[test]
fn a_missing_value_is_named_and_a_value_can_be_emptied() {
    let mut driver = ohm();
    driver.press("12<Enter><Enter>").shows(&["✗", "`R` has no value"]).holds("");
    driver.press("<Up><Delete>").shows(&["▸V", "type a value"]);
}

#[test]
fn a_loan_from_the_library_keeps_its_presets_out_of_the_way() {
    let mut driver = after(":solver loan<Enter>");
    driver.shows(&["per_year", "12", "payments in a year"]).shows(&["Variables: 3"]);
    // 200,000 over 360 months at 6% a year costs 1,199.10 a month.
    driver.press("360<Enter>6<Enter>200000<Enter>").shows(&["▸payment"]).press("<Enter>");
    driver.shows(&["interest", "6%"]).shows(&["payment", "−1,199.10", "solved"]);
    driver.press("<F7>").shows(&["3 more, from the solver"]).lacks("per_year");
    driver.press("<Shift-Tab><Tab>").shows(&["per_year", "12"]);
}

#[test]
fn a_click_chooses_a_row_and_the_pane_opens_again_as_it_was() {
    let mut driver = ohm();
    driver.click("R  ?").press("5<Enter><F7>").lacks("Solver").press("<F7>").shows(&["R", "5"]);
    driver.resize(24, 7).resize(40, 12).shows(&["Solver"]);
}
