//! The equation solver's pane.

use super::driver::after;

#[test]
fn any_variable_of_an_equation_is_solved_from_the_others() {
    let mut driver = after(":solver V = I*R<Enter>");
    driver.press("12_V<Enter><Down>4_ohm<Enter><Up><Enter>");
    driver.shows(&["I", "3_A", "solved"]).holds("3_A");
}
