//! Pasting a table.

use crossterm::event::Event;

use super::driver::{Driver, after};

fn pasting(keys: &str, text: &str) -> Driver {
    let mut driver = after(keys);
    driver.send(Event::Paste(text.to_owned()));
    driver
}

#[test]
fn columns_are_previewed_as_lists_and_ready_for_a_regression() {
    let mut driver =
        pasting("", "hours\tscore\r\n1\t3,5\r\n2\t\r\n3\t7,5\r\n4\t9,5\r\nTotal\t20,5\r\n");
    driver.holds("").shows(&["→", "2: hours", "1: score"]).shows(&["\"Total\"", "left"]);
    driver.shows(&["2 columns of 4 rows: hours, score"]);
    driver.press("<Enter>");
    let state = driver.app().calculator.state();
    assert_eq!([state.label(1), state.label(0)], [Some("hours"), Some("score")]);
    driver.press("<Shift-Tab><Enter>").shows(&["columns · 4 rows of 2"]).shows(&["hours  score"]);
    driver.press("<Esc><Esc>");
    driver.press("LINREG<Enter>").holds("2 1.5");
}

#[test]
fn a_comma_that_may_lie_inside_each_number_is_pointed_out() {
    pasting("", "1,200\n2,500\n").shows(&["`1,200` is read as two numbers"]);
    pasting("", "1,2\n2,50\n").lacks("two numbers");
}

#[test]
fn one_column_is_one_list() {
    pasting("7", "$1,200.50\n$3\n").press("<Enter>").holds("7 [1200.5 3]");
}

#[test]
fn one_key_takes_it_as_plain_text_and_back() {
    let mut driver = pasting("9 +<Left>", "3\n4");
    driver.reads("9 [3 4] +").shows(&["^T as plain text"]).press("<Ctrl-T>").reads("9 3\n4+");
    driver.press("<Ctrl-T>").reads("9 [3 4] +").press("1<Ctrl-T>").reads("9 [3 4] 1+");
}

#[test]
fn a_program_stays_one_and_so_does_a_paste_in_brackets() {
    pasting("", "5\n3\n-").press("<Enter>").holds("2");
    pasting("[", "5\n3").press("]<Enter>").holds("[5 3]");
}

#[test]
fn a_cell_is_never_run() {
    pasting("9", "\"] CLEAR %22\"\t1\nb\"\t2\nc\t3").press("SUM SWAP LEN<Enter>").holds("9 6 3");
}

#[test]
fn a_table_that_cannot_be_read_says_why() {
    pasting("", "a\tb\n1\t2\n3\t4\n5\t6\t7").shows(&["line 4", "3 cells"]);
}
