//! The bit pane, the stepper and the chart.

use crossterm::event::{MouseButton, MouseEventKind};

use super::driver::{Driver, after};

#[test]
fn bits_are_shown_in_four_bases_and_flipped() {
    let mut driver = after("172<Enter><F3>");
    driver.shows(&["hex", "0xAC"]).shows(&["oct", "0o254"]).shows(&["bin", "0b1010_1100"]);
    driver.press("<Space>").holds("173").press("<Left><Left><Space>").holds("169");
    let (column, row) = driver.find(" 8 ");
    driver.mouse(MouseEventKind::Down(MouseButton::Left), (column + 1, row - 1)).holds("425");
    driver.press("<Esc>2 *").shows(&["dec", "850"]).press("<F3>").lacks("hex");
}

#[test]
fn a_negative_integer_is_in_twos_complement() {
    let mut driver = after(":set word 8<Enter>-2<Enter><F3>");
    driver.shows(&["0xFE"]).shows(&["254", "signed −2"]).press("<Right><Space>").holds("126");
    after("300<Enter>:set word 8<Enter><F3>").shows(&["only the low 8 bits"]).shows(&["0x2C"]);
    after("1.5<Enter><F3><Space>").holds("1.5").shows(&["only an integer"]);
}

/// The patterns are from Python's `struct`, and the errors from its `fractions`.
#[test]
fn a_real_is_shown_as_three_floats() {
    let mut driver = after("0.1<Enter><F3>");
    driver.shows(&["half", "0x2E66", "error -2.4e-5"]).shows(&["2^-4", "0 01011 1001100110"]);
    driver.shows(&["single", "0x3DCCCCCD"]).shows(&[
        "0x3FB999999999999A",
        "0.10000000000000001",
        "error 5.6e-18",
    ]);
    let mut driver = after("70000<Enter><F3>f");
    driver.shows(&["half", "0x7C00", "overflow"]).shows(&["single", "0x4788B800", "exact"]);
    driver.press("f").shows(&["hex", "0x1_1170"]);
}

#[test]
fn a_value_is_shown_in_other_terms() {
    after("12_V 2_A *<Enter>").shows(&["24 V·A", "= 24 W"]);
    after("4.7_kohm 100_nF * TAU * RECIP<Enter>").resize(120, 24).shows(&[
        "338.627",
        "Hz",
        "from kΩ⁻¹·nF⁻¹",
    ]);
    after("2000-01-01<Enter>").shows(&["Sat 1 Jan 2000", "years ago"]);
    after("60:00<Enter>").shows(&["60:00", "2.5 days"]);
    after("0xF0 15 +<Enter>1 +<Enter>").shows(&["256", "0xF0 + 15 + 1", "0x100"]);
    after("240 15 +<Enter>").lacks("0xFF");
}

#[test]
fn dec_says_that_it_is_no_base() {
    after("255 HEX<Enter>DEC").shows(&["write DECIMAL"]).press("<Enter>").shows(&["write DECIMAL"]);
    after("255 DEC<Enter>").lacks("DECIMAL");
}

/// The tokens that are about to run, outermost first, and the deque on show.
fn place(driver: &Driver) -> String {
    let stepper = driver.app().input.stepper.as_ref().unwrap();
    let trail: Vec<_> = stepper.trail.iter().map(|place| place.text()).collect();
    let deque = crate::testing::deque_text(
        &driver.app().scene().shown().state,
        crate::engine::value::Style::Quoted,
    );
    format!("{} | {deque}", trail.join(" "))
}

#[test]
fn the_stepper_goes_over_into_out_and_back() {
    let mut driver = after("{ : * 1 + } =f<Enter>2 3 + f f");
    for (key, wanted) in [
        ("<F4>", "2 | "),
        ("<Left>", "2 | "),
        ("<Right><Right>", "+ | 2 3"),
        ("<Down>", "f | 5"),
        ("<Down>", "f : | 5"),
        ("<Right><Right>", "f 1 | 25"),
        ("<Left>", "f * | 5 5"),
        ("<Up>", "f | 26"),
        ("<Left>", "f | 5"),
        ("<End>", " | 677"),
        ("<Right><Left>", "f | 26"),
        ("<Home>", "2 | "),
    ] {
        assert_eq!(place(driver.press(key)), wanted, "after {key}");
    }
    driver.holds("").press("<Enter>").holds("677");
}

#[test]
fn the_stepper_follows_a_loop_and_stops_at_a_failure() {
    let mut driver = after("1 3 { 2 * } TIMES 0 /<F4><Right><Right><Right><Down>");
    assert_eq!(place(&driver), "TIMES 2 | 1");
    assert_eq!(place(driver.press("<Right><Right><Right>")), "TIMES * | 2 2");
    assert_eq!(place(driver.press("<End>")), "/ | 8 0");
    driver.shows(&["division by zero"]).press("<Esc>").reads("1 3 { 2 * } TIMES 0 /").holds("");
    after("9 [1 2 +]<F4><Right><Right><Right>").shows(&["The list so far"]).lacks("   9");
}

#[test]
fn the_stepper_walks_the_other_dialects_too() {
    for (dialect, line) in [("dcr", "3 4+"), ("rsc", "3 4 +"), ("cyl", "3 4 +"), ("getchl", "34+")]
    {
        let mut driver = after(&format!(":set dialect {dialect}<Enter>{line}<F4><Right><Right>"));
        assert_eq!(place(&driver), "+ | 3 4", "{dialect}");
        assert_eq!(place(driver.press("<Right>")), " | 7", "{dialect}");
    }
}

#[test]
fn a_chart_pans_zooms_and_samples_its_function_afresh() {
    let ends = |driver: &Driver| {
        let viewport = driver.app().panes.chart.plotter.as_ref().unwrap().viewport;
        (viewport.x.low(), viewport.x.high(), viewport.y.high())
    };
    let mut driver = after("{ : * } 0 8 PLOT<Enter>");
    let first = ends(driver.shows(&["Chart"]));
    assert_eq!((first.0, first.1), (0.0, 8.0));
    let (low, high, top) = ends(driver.press("<Right><Right>"));
    assert_eq!((low, high), (2.0, 10.0));
    assert!(top >= 100.0 && first.2 < 100.0);
    let (low, high, _) = ends(driver.press("-"));
    assert_eq!((low, high), (0.0, 12.0));
    assert_eq!(ends(driver.press("<Home>")), first);
    driver
        .press("<F5>")
        .lacks("Chart")
        .press("<F5>")
        .shows(&["Chart"])
        .press("1 2 +<Enter>")
        .holds("3");
}

#[test]
fn a_line_that_starts_with_a_sign_keeps_it_though_a_chart_has_the_focus() {
    let plot = "\\SIN 0 8 PLOT<Enter>";
    let mut driver = after(plot);
    let viewport = driver
        .holds("")
        .press("-5 + 3<Enter>")
        .holds("-2")
        .app()
        .panes
        .chart
        .plotter
        .as_ref()
        .unwrap()
        .viewport;
    assert!((viewport.x.length() - 8.0).abs() < 1e-9);
    after(&format!("7 {plot}")).press("=x<Enter>x 1 +<Enter>").holds("8");
    after(plot).press("--5<Enter>").holds("5");
}
