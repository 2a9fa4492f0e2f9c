//! What is typeset beside the values: the formula being typed, the history, and what is offered.

use super::driver::{Driver, after};

/// Where each frame's corners are.
fn corners(driver: &Driver) -> Vec<usize> {
    let cells = driver.cells().iter().enumerate();
    cells.filter(|(_, cell)| cell.symbol() == "╭").map(|(index, _)| index).collect()
}

#[test]
fn a_formula_is_typeset_while_it_is_typed() {
    let mut driver = after("1 + 2/3 + 4");
    driver.shows(&["││ 1 + ─ + 4"]).press("<Esc>(1 + 2)/(3 + ");
    driver.shows(&["││ 1 + 2"]).shows(&["││ ─────"]).shows(&["││   3"]);
    driver.press("4)").shows(&["││ 3 + 4"]).press("<Esc>").lacks("┄");
    after("3 4 + 5").lacks("┄");
    after("(1+2) (3+4)").lacks("┄");
}

#[test]
fn the_panes_stay_where_they_are_while_a_line_is_typed() {
    for start in ["", "a = 1<Enter>", "1 2 3<Enter>"] {
        for line in ["b = 2^200 / 3", "0.01 24 1000 AMORT", "1 =x 2 =y 5 9 STO CLEAR"] {
            let mut driver = after(start);
            let before = corners(&driver);
            for key in line.chars() {
                driver.press(&key.to_string());
                assert_eq!(corners(&driver), before, "{}", driver.frame());
            }
        }
    }
}

#[test]
fn a_pane_with_no_room_still_previews_and_opens() {
    after("5 =x").shows(&["Variables: x → 5"]);
    after("").click("Registers: none").shows(&["▸acc", "0"]);
}

#[test]
fn a_failed_line_takes_one_row_until_it_is_corrected() {
    let mut driver = after("5<Enter>1 PMT<Enter>");
    driver.shows(&["✗ 1 PMT"]).shows(&["needs three values: rate, periods and principal"]);
    assert_eq!(driver.frame().matches("three values").count(), 1);
    driver.press("<Esc>1 +<Enter>").lacks("✗");
    driver.press("<Shift-Tab><Tab><Tab><Tab>").shows(&["✗ 1 PMT"]);
}

#[test]
fn the_welcome_is_only_for_a_session_with_no_work() {
    after(":set angle deg<Enter>").shows(&["Try:"]).press("1 DROP<Enter>").lacks("Try:");
}

#[test]
fn a_value_is_copied_as_a_literal_or_as_latex() {
    let mut driver = after("1234.5_USD<Enter><Shift-Tab>y");
    assert_eq!(driver.app().clipboard.as_deref(), Some("1234.5_USD"));
    driver.press("<Esc>8 SQRT<Enter><Alt-l>");
    assert_eq!(driver.app().clipboard.as_deref(), Some(r"2 \sqrt{2}"));
}

#[test]
fn a_fitted_chart_typesets_its_equation() {
    after("[0 1 2 3] [1 0 3 10] 2 FITPLOT<Enter>").shows(&["y = 2x² − 3x + 1"]);
}

#[test]
fn a_schedule_keeps_its_headings_while_it_is_scrolled() {
    let mut driver = after("0.005 360 200000 AMORT<Enter><Shift-Tab><Enter><End>");
    driver.shows(&["payment", "interest", "principal", "balance"]).shows(&["360", "0.00"]);
}

#[test]
fn an_expression_on_top_is_offered_its_algebra() {
    let mut driver = after("'x^2 - 2x - 3'<Enter>");
    driver.shows(&["^P factor: (x − 3)(x + 1)", "zeros: [−1, 3]"]).shows(&["^P algebra"]);
    driver.press("<Ctrl-P>").shows(&["FACTOR", "→ (x − 3)(x + 1)"]);
    let mut driver = after("'x^2 = 4'<Enter>");
    driver
        .shows(&["^P solve it"])
        .shows(&["solve: [−2, 2]"])
        .press("<Ctrl-P><Enter>")
        .holds("[-2 2]");
    driver.lacks("^P solve");
}

#[test]
fn the_status_line_has_a_word_size_and_assumptions() {
    after("")
        .lacks("-bit")
        .press(":set word 16<Enter>assume(x > 0)<Enter>")
        .shows(&["x > 0", "16-bit"]);
}

#[test]
fn the_ascii_setting_leaves_nothing_else_on_the_screen() {
    let mut driver =
        after(":set ascii on<Enter>5_uF 0.1 PLUSMINUS =a<Enter>PI 3 / SIN<Enter>1e-30 2 *<Enter>");
    driver.press("0.1 2 1000 AMORT<Enter>'sqrt(x)/(1 - x^2)'<Enter>(a + a)/2").resize(120, 35);
    assert!(driver.frame().is_ascii(), "{}", driver.frame());
    driver.shows(&["2   sqrt(x)/(1 - x^2)"]);
}

#[test]
fn every_size_of_window_draws_every_kind_of_value() {
    let mut driver =
        after("a = 2<Enter>b = a * 3<Enter>a = 4<Enter>7 9 STO 0.01 40 100 AMORT<Enter>");
    driver.press("[1 2] \"p\" LABEL [3 4] \"q\" LABEL 1 99 RANGE 'sqrt(1/x)^y' 1/3<Enter>(1 + a)/");
    for keys in ["", "<Esc><Shift-Tab><Up><Up>", "<Tab>", "<Tab>", "<Tab>", "<Esc><F3>", "<F3><F9>"]
    {
        driver.press(keys);
        for width in [24, 41, 59, 60, 80, 130] {
            for height in [7, 8, 11, 14, 30] {
                driver.resize(width, height).shows(&["walc"]);
            }
        }
    }
}

#[test]
fn a_string_with_line_ends_takes_its_rows() {
    after("\"one%0Atwo\"<Enter>").shows(&["│ 1   one "]).shows(&["│     two "]);
    after(&format!("\"{}\"<Enter>", "row%0A".repeat(30))).shows(&["⋯ Shift-Tab, Enter shows all"]);
}

#[test]
fn an_amount_is_rounded_to_cents_and_a_price_is_not() {
    after("47.992_USD<Enter>").shows(&["1   47.99… USD"]);
    after("1.859_EUR/L<Enter>").shows(&["1   1.859 EUR/L"]);
}

#[test]
fn a_long_problem_goes_on_in_a_second_row() {
    after("1 2 PMT ").resize(50, 12).shows(&["needs three values"]).shows(&["There are only two"]);
}

#[test]
fn a_fit_and_a_system_name_their_results() {
    let mut driver = after("[0 1 2] [3 6 12] EXPFIT<Enter>");
    driver.shows(&["y = a exp(b x)"]).shows(&["2 ", "3", " a"]).shows(&["1 ", "0.693147", " b"]);
    driver.press("SWAP<Enter>").lacks("y = a").shows(&["1 ", "3", " a"]);
    driver.press("2 *<Enter>").shows(&["6", "3 × 2"]);
    after("[1 2 4] [5 20 80] POWERFIT<Enter>").shows(&["y = a x^b"]);
    after("[1 2 3] [3 5 7] LINREG<Enter>").shows(&["y = slope × x + intercept"]);
    after("solve([x + y = 3, x - y = 1], [x, y])<Enter>").shows(&["x  y"]).shows(&["2  1"]);
}

#[test]
fn a_fitted_chart_takes_its_axes_from_the_labels() {
    after("[1 2 3] \"load\" LABEL<Enter>[2 4 7] \"sag\" LABEL<Enter>1 FITPLOT<Enter>")
        .shows(&["│ sag ", "fit"])
        .shows(&[" load │"]);
}

#[test]
fn a_schedule_keeps_its_columns_below_the_top() {
    after(
        "amort(4.5%/12, 360, 250000 USD)<Enter>12345678 USD + 1000000 USD * 3 - 5 USD / 2<Enter>",
    )
    .shows(&["payment", "interest", "principal", "balance"]);
}

#[test]
fn ascii_dots_never_pass_for_a_point() {
    after(":set ascii on<Enter>2 10000 ** DUP 1 +<Enter>DROP 2 1000 **<Enter>")
        .lacks("107150.069376");
    after(":set ascii on<Enter>0xF0 + 15<Enter>").resize(120, 35).shows(&["0xF0 + 15 = 0xFF"]);
}

#[test]
fn key_mode_answers_the_habits_of_an_hp() {
    after("<Tab>1.6e19n").shows(&["for the exponent", "1.6e-19"]);
    after("<Tab>5<Enter>").shows(&["pushed once; Enter makes a copy"]);
    after("<Tab>5Gab<Ctrl-U>c<Enter>gc<Enter>").holds("5").shows(&["│ c ", "5"]);
    after("<Tab>3 4+").shows(&["│ 3 4 +", "7"]);
}

#[test]
fn the_history_has_words_for_code_that_no_one_typed() {
    after(":solver F = m*a<Enter>12<Enter>3<Enter><Enter>")
        .shows(&["solve for a", "4"])
        .lacks("SOLVEFOR");
}

#[test]
fn a_table_with_no_room_gives_its_size_once() {
    let mut driver = after("0.005 360 200000 AMORT<Enter>");
    driver.resize(50, 8).shows(&["1   360 rows of 4"]);
    assert_eq!(driver.frame().matches("360 rows").count(), 1);
}
