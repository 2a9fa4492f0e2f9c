//! Editing earlier lines, from the keys to the frame.

use std::fs;

use super::driver::{Driver, after};
use crate::tui::screen::Start;

const SUM: &str = "10<Enter>5 +<Enter>3 *<Enter>";

#[test]
fn a_typo_five_lines_back_takes_under_ten_keys() {
    let mut driver = after("100<Enter>1209<Enter>+<Enter>12 *<Enter>600 -<Enter>2 /<Enter>");
    driver.shows(&["^E edit"]).press("<Ctrl-E>").shows(&["Enter keep", "↑↓ other line"]);
    driver.press("<Up><Up><Up><Up>").reads("1209").press("<Backspace>0");
    driver.shows(&["12 *", "15,708 → 15,600"]).shows(&["1 → 7,500", "was 7,554"]).holds("7554");
    driver.press("<Enter>").holds("7500").reads("");
    assert_eq!(driver.history(), ["100", "1200", "+", "12 *", "600 -", "2 /"]);
    driver.press("<Ctrl-Z>").holds("7554").shows(&["undid the edit"]);
    driver.press("<Ctrl-Y>").holds("7500");
}

#[test]
fn only_what_has_changed_is_marked() {
    let mut driver = after("1<Enter>2 7 /<Enter>\"same\" =s<Enter><Ctrl-E><Up><Up>0");
    driver.shows(&["2 →", "10", "was 1"]).shows(&["1   ─ = 0.2857"]).shows(&["s   \"same\""]);
}

#[test]
fn a_later_line_that_fails_is_mended_dropped_or_cancelled() {
    let failing = || {
        let mut driver = after("4<Enter>12 \\ /<Enter>1 +<Enter><Ctrl-E><Up><Up><Backspace>0");
        driver.shows(&["✗ 12 \\ /", "fails"]).shows(&["division by zero"]);
        driver.press("<Enter>").holds("4").reads("12 \\ /").shows(&["zero"]);
        driver
    };
    failing().press("<Backspace>+<Enter>").holds("13");
    failing().press("<Ctrl-X>").shows(&["12 \\ /", "deleted"]).press("<Enter>").holds("1");
    let mut driver = failing();
    driver.press("<Esc>").holds("4").reads("");
    assert_eq!(driver.history(), ["4", "12 \\ /", "1 +"]);
    driver.press("<Ctrl-Z>").reads("12 \\ /").press("<Up>").reads("0");
}

#[test]
fn lines_are_edited_inserted_and_deleted_from_the_history() {
    let in_history = |keys: &str| after(&format!("{SUM}{}<Up>{keys}", "<Shift-Tab>".repeat(4)));
    in_history("e").reads("5 +").press("<Backspace>-<Enter>").holds("15");
    in_history("<Ctrl-N>2 *").shows(&["5 +", "15 → 25"]).press("<Enter>").holds("75");
    in_history("d").holds("45").press("<Enter>").holds("30");
    after(SUM).press("<Ctrl-E>").click("5 +").press("<Backspace>*<Enter>").holds("150");
}

#[test]
fn a_value_leads_to_its_line() {
    after("2 3 +<Enter>7<Enter>8<Enter><Shift-Tab><Up><Up>g").reads("2 3 +");
}

#[test]
fn what_was_being_typed_comes_back_and_so_does_key_mode() {
    let mut driver = after("<Tab>3 4+5*<Ctrl-E><Up><Up><Up>");
    driver.reads("4").press("0<Enter>").holds("215").shows(&["KEYS"]);
    let mut driver = after(&format!("{SUM}half typed{}e", "<Shift-Tab>".repeat(4)));
    driver.press("<Backspace>+<Enter>").holds("18").reads("half typed");
    driver.press("<Home><Ctrl-E>!").reads("half typed!");
}

#[test]
fn nothing_else_changes_the_state_meanwhile() {
    let mut driver = after(&format!("{SUM}<Ctrl-E><Ctrl-X><Ctrl-D><F2><Shift-Tab><Ctrl-Y>"));
    driver.shows(&["first keep the edit"]).press("<Ctrl-P>DUP<Enter>").holds("45").reads(": ");
}

#[test]
fn it_works_after_a_restart_and_writes_no_file_again() {
    let folder = tempfile::tempdir().unwrap();
    let open = || Driver::start(Start::Session(folder.path().join("s.ron")), None);
    let log = folder.path().join("log");
    open().press(&format!(
        "{SUM}\"x\" {:?} APPEND<Enter><Ctrl-E>typo<Ctrl-Q>",
        log.display().to_string()
    ));
    let written = fs::read(&log).unwrap();
    let mut driver = open();
    driver.shows(&["(10 + 5) × 3"]).press("<Ctrl-E><Up><Up><Up>0<Enter>").holds("315");
    driver.shows(&["later lines did not write"]);
    assert!(driver.history()[4].ends_with("typo"));
    assert_eq!(fs::read(&log).unwrap(), written);
}

#[test]
fn a_slow_replay_is_stopped_and_the_edit_stays() {
    let mut driver = Driver::impatient();
    driver.press("0<Enter>").press("{ DUP 0 > } { } WHILE<Enter>").press("<Ctrl-E><Up>1");
    driver.shows(&["Enter runs the rest"]).type_ahead("<Enter>");
    driver.wait_until(|app| app.running.as_ref().is_some_and(|running| !running.holds_input()));
    driver.press("<Ctrl-C>").holds("0").reads("01").press("<Esc>").reads("");
}

#[test]
fn a_label_is_set_on_a_row_shown_kept_through_an_edit_and_removed() {
    let mut driver = after("1200<Enter>12<Enter><Shift-Tab><Up>lrent<Enter>");
    driver
        .shows(&["2   1,200   rent"])
        .press("<Shift-Tab><Up>e0<Enter>")
        .shows(&["2   12,000   rent"]);
    driver.press("*<Enter>").shows(&["144,000", "rent × 12"]);
    driver.press("<Shift-Tab>lx").shows(&["144,000   x"]).press("<Enter>");
    driver.press("<Shift-Tab>l<Backspace><Enter>").holds("144000").lacks("144,000   x");
}

#[test]
fn the_last_operands_have_keys() {
    after("<Tab>12 5-'x").holds("7 5").press("'X").holds("7 5 12 5");
}
