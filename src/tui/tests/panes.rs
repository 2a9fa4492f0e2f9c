//! Working in the panes, by keys and by mouse.

use crossterm::event::MouseEventKind;

use super::driver::after;

#[test]
fn values_of_the_deque_are_moved_picked_and_dropped() {
    for mode in ["", " QUEUE"] {
        let mut driver = after(&format!("10 20 30 40{mode}<Enter><Shift-Tab>"));
        driver.press("K").holds("10 20 40 30").press("K").holds("10 40 20 30");
        driver.press("KK").holds("40 10 20 30").press("J").holds("10 40 20 30");
        driver.press("d").holds("10 20 30").press("r").holds("10 20 30 10");
        driver.press("<Ctrl-Z><Ctrl-Z>").holds("10 40 20 30");
        assert_eq!(driver.app().calculator.state().queue, !mode.is_empty());
    }
}

#[test]
fn a_value_is_edited_in_its_place() {
    let mut driver = after("1/3 20 30<Enter><Shift-Tab><Up><Up>e");
    driver.reads("1/3").shows(&["editing row 3"]).press(" 0 /<Enter>").shows(&["editing row 3"]);
    assert_eq!(driver.app().input.line.culprit, Some(6..7));
    driver.press("<Ctrl-U>1/3 6 *<Enter>").holds("2 20 30").lacks("editing");
    driver.press("<Shift-Tab>e<Esc>5<Enter>").holds("2 20 30 5");
}

#[test]
fn copy_and_inspect_give_the_whole_value() {
    let mut driver = after("10 200 **<Enter><Shift-Tab>y");
    assert_eq!(driver.app().clipboard, Some(format!("1{}", "0".repeat(200))));
    driver.press("<Enter>").shows(&[&format!("1{}", "0".repeat(75))]);
    after("2/3<Enter><Shift-Tab>i").shows(&["held as 2/3"]);
    after("1 500 RANGE<Enter><Shift-Tab>i<End>").shows(&["499 │ 500"]);
}

/// 786,426 bytes are 1,048,568 of base64, the most that fits in tmux's buffer after `52;c;`.
#[test]
fn what_tmux_would_drop_is_not_called_copied() {
    let mut driver = after("10 786425 **<Enter><Tab>y");
    assert_eq!(driver.app().clipboard.as_ref().map(String::len), Some(786_426));
    driver.screen.app.clipboard = None;
    driver.press("10*y").shows(&["not copied"]);
    assert_eq!(driver.app().clipboard, None);
}

#[test]
fn a_matrix_is_inspected_with_its_columns_aligned() {
    let mut driver = after("[[1 1/3 2.5] [10.25 -4 100]]<Enter><Shift-Tab><Enter>");
    driver
        .shows(&["2×3 matrix"])
        .shows(&["⎡  1     1/3    2.5 ⎤"])
        .shows(&["⎣ 10.25   −4  100   ⎦"]);
}

#[test]
fn variables_and_registers_are_recalled_edited_and_deleted() {
    let mut driver = after("2 =b { 1 + } =a 7 9 STO<Enter><Shift-Tab><Shift-Tab><Enter>");
    driver
        .holds("{ 1 + }")
        .press("<Shift-Tab><Tab>d")
        .press("e5<Enter>b<Enter>")
        .holds("{ 1 + } 25");
    driver.press("<Shift-Tab><Tab><Tab><Down><Enter>").holds("{ 1 + } 25 7");
    driver.press("<Shift-Tab><Tab><Tab><Down>d<Esc>9 RCL<Enter>").holds("{ 1 + } 25 7 0");
    assert_eq!(driver.app().calculator.state().variables.sorted().len(), 1);
}

#[test]
fn the_history_recalls_a_line_or_goes_back_to_it() {
    let mut driver = after("1<Enter>2 +<Enter>4 *<Enter><Shift-Tab><Tab><Tab><Tab><Up><Up>g");
    driver.holds("1").press("<Down>g").holds("3").press("<Enter>").reads("2 +");
}

#[test]
fn typing_in_a_pane_goes_to_the_input() {
    after("1<Enter><Shift-Tab>2 +<Enter>").holds("3");
}

#[test]
fn the_mouse_scrolls_selects_and_presses_hints() {
    let mut driver = after("101 150 RANGE UNPACK<Enter>");
    driver.lacks("133").mouse(MouseEventKind::ScrollUp, (10, 10)).shows(&["18   133"]);
    driver.click("140").shows(&["▸11   140"]).click("Delete drop").lacks("140");
    driver.press("1 22 3").click("22 3").press("9").reads("1 922 3");
    driver.click("F1 help").shows(&["Help · Tour"]).click("Settings").shows(&[":set angle"]);
}

#[test]
fn a_matrix_on_top_is_drawn_in_rows() {
    let driver = after("[[11 2] [3 44]]<Enter>");
    let ((_, first), (_, second)) = (driver.find("⎡ 11   2 ⎤"), driver.find("⎣  3  44 ⎦"));
    assert_eq!(second, first + 1);
}
