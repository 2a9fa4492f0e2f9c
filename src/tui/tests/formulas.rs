//! Formulas on the screen.

use super::driver::after;

#[test]
fn a_newcomer_splits_a_bill_and_converts_a_recipe() {
    let mut driver = after("80 + 15%");
    driver.shows(&["in RPN: 80 15% +"]).shows(&["→", "92"]).press("<Enter>/ 4<Enter>").holds("23");
    driver.shows(&["23", "(80 + 15%)/4"]).press("1 1/2 cups to floz<Enter>").holds("23 12_floz");
    assert_eq!(driver.history(), ["80 + 15%", "/ 4", "1 1/2 cups to floz"]);
}

#[test]
fn the_border_teaches_the_rpn() {
    for (line, rpn) in [
        ("12*(3+4)", "12 3 4 + *"),
        ("sqrt(2) 3 *", "2 SQRT 3 *"),
        ("-2^2 + log(8, 2)", "2 2 ^ NEG 8 2 LOGB +"),
        ("mean(1, 2, 6)", "1 2 6 3 LIST MEAN"),
        ("12 V * 2 A", "12_V 2_A * SIMPLIFY"),
        ("5 km to mi", "5_km \"mi\" CONVERT"),
        ("f(x) = x^2", "{ ->x x 2 ^ } =f"),
        ("5<Enter>ans*2", "DUP 2 *"),
    ] {
        after(line).shows(&[&format!("in RPN: {rpn} ─")]);
    }
    after("3 4 +").lacks("RPN");
}

#[test]
fn a_line_that_reads_both_ways_offers_the_formula() {
    let mut driver = after("100<Enter>3 + 4");
    driver.shows(&["→", "103"]).shows(&["this is RPN; F6 runs it as a formula: 7"]);
    driver.press("<F6>").holds("100 7").reads("");
    assert_eq!(driver.history(), ["100", "3 + 4"]);
    driver.press("3 + 4<Enter>").holds("100 10 4");
}

#[test]
fn the_preview_is_of_the_whole_formula_wherever_the_cursor_is() {
    after(":set formulas on<Enter>100<Enter>30 + 4<Left><Left><Left>")
        .shows(&["→", "34"])
        .lacks("130");
}

#[test]
fn a_key_opens_one_formula() {
    let mut driver = after("1 2<F2>7f3 + 4");
    driver.shows(&["formula", "in RPN: 3 4 +"]).press("<Enter>*").holds("49");
    driver.press("f6/2(1+2)<Enter>").shows(&["(6/2)*(1+2)"]).reads("6/2(1+2)").holds("49");
    driver.press("<Esc>1+").holds("50").press("f/ 5<Enter>").holds("10");
    driver.press("<F2>").reads("1 2");
}

#[test]
fn names_and_units_are_completed_and_explained_inside_a_formula() {
    after("4 =price<Enter>2*pric<Tab>").reads("2*price");
    after("1+hypo<Tab>(3").reads("1+HYPOT(3").shows(&["HYPOT ( a b -- c )"]);
    after("5 km to furl<Tab>").reads("5 km to furlong");
    after("5 tablesp<Tab>").reads("5 tablespoon");
    after("2 km + 3 in").lacks("IN (");
}

#[test]
fn a_formula_is_coloured_piece_by_piece() {
    let (plain, formula) = (after("7 =qty<Enter>qty 64 SQRT"), after("7 =qty<Enter>qty*SQRT(64)"));
    let style = |driver: &super::driver::Driver, column: u16| {
        let (start, row) = driver.find("› ");
        driver.cells()[usize::from(row) * 80 + usize::from(start + 2 + column)].style()
    };
    for (in_rpn, in_formula) in [(0, 0), (4, 9), (7, 4)] {
        assert_eq!(style(&plain, in_rpn), style(&formula, in_formula));
    }
    assert_ne!(style(&formula, 0), style(&formula, 9));
}

#[test]
fn the_stepper_walks_through_a_formula() {
    let mut driver = after("10 + 6 * 7<F4><Right><Right><Right><Right>");
    driver.shows(&["42", "6 × 7"]).press("<Right>").shows(&["52"]).press("<Enter>").holds("52");
}

#[test]
fn editing_an_earlier_line_leaves_formulas_on() {
    after("2<Enter>3 + sqrt(16)<Enter><Ctrl-E><Up>0<Enter>5 * 6<Enter>").holds("20 7 30");
}

#[test]
fn zero_bits_are_not_kept_as_a_binary_prefix() {
    let mut driver = after("0b<Enter>1b<Enter>");
    driver.holds("0_b 1_b");
    let history = driver.app().calculator.history().iter();
    assert_eq!(history.map(|entry| entry.code()).collect::<Vec<_>>(), ["(0b)", "1b"]);
}
