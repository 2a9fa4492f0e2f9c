//! Whole frames of real work, in a window of the usual size and in a large one.

use crossterm::event::Event;
use insta::assert_snapshot;

use super::driver::Driver;
use crate::tui::screen::Start;

/// Does the job in each window. Lines are parted by `|`, and one with tabs is pasted.
fn assert_job(name: &str, script: &str) {
    for (width, height) in [(80, 24), (120, 35)] {
        let mut driver = Driver::start(Start::Fresh, None);
        driver.resize(width, height);
        for (index, line) in script.split('|').enumerate() {
            driver.press(if index > 0 { "<Enter>" } else { "" });
            match line.contains('\t') {
                true => driver.send(Event::Paste(line.to_owned())),
                false => driver.press(line),
            };
        }
        assert_snapshot!(format!("{name}_{width}x{height}"), driver.frame());
    }
}

#[test]
fn a_trip_budget() {
    let lines = "nights = 5|flights = 2 * 420 USD|hotel = nights * 135 USD|food = nights * 60 USD|\
        total = flights + hotel + food|total / 2|";
    assert_job("trip", lines);
}

#[test]
fn a_loan_with_its_schedule() {
    assert_job(
        "loan",
        "loan = 200000 USD|rate = 6% / 12|pmt(rate, 360, loan)|amort(rate, 360, loan)|",
    );
}

#[test]
fn a_beam_with_tolerances() {
    let lines = "F = 5 kN ± 2%|L = 2.5 m|E = 200 GPa|I = 50 mm * (100 mm)^3 / 12|\
        F L 3 ^ * 48 E * I * /|F*L/4 * 50 mm / I to MPa";
    assert_job("beam", lines);
}

#[test]
fn a_fit_to_pasted_columns() {
    let table = "load\tstretch\n1\t0.52\n2\t1.07\n3\t1.49\n4\t2.06\n5\t2.48\n6\t3.05\n";
    assert_job("fit", &format!("{table}|OVER OVER 1 POLYFIT|"));
}

#[test]
fn some_bit_masks() {
    assert_job("bits", ":set word 32|0xF0 0x3C AND|2 >>|0xDEADBEEF|0xFFFF0000 AND|<F3>");
}

#[test]
fn pure_rpn_in_key_mode() {
    assert_job("keys", "<Tab>3 4+5*1234.5 0.0725*Gtax|2v12 7/19.99 3*gtax|+p4/s");
}

#[test]
fn some_algebra() {
    assert_job("algebra", "sin(pi/3)|simplify((x^2 - 1)/(x - 1))|together(1/x + 1/(x^2 + 1))|");
}

#[test]
fn some_calculus() {
    let lines = "solve(x^2 - 2x - 1 = 0, x)|integrate(1/(x^2 + 4), x)|taylor(sin(x), x, 0, 7)|\
        solve(a*x^2 + b*x + c = 0, x)|";
    assert_job("calculus", lines);
}
