//! Labels, origins and the last operands, from line to line and through a save.

use super::Calculator;
use crate::engine::layout::Layout;
use crate::engine::settings::Settings;
use crate::engine::value::Style;
use crate::testing::{MemoryHost, deque_text};

pub fn enter(calculator: &mut Calculator, lines: &[&str]) {
    for line in lines {
        let outcome = calculator.enter(line, &mut MemoryHost::default());
        outcome.unwrap_or_else(|error| panic!("{line}: {error}"));
    }
}

pub fn after(lines: &[&str]) -> Calculator {
    let mut calculator = Calculator::new();
    enter(&mut calculator, lines);
    calculator
}

pub fn deque(calculator: &Calculator) -> String {
    deque_text(calculator.state(), Style::Quoted)
}

pub fn restarted(calculator: &Calculator) -> Calculator {
    let text = crate::session::write_text(&calculator.session()).unwrap();
    Calculator::resume(crate::session::read_text(&text, "saved").unwrap())
}

/// Each value's label or a dash, bottom first.
fn labels(calculator: &Calculator) -> String {
    let state = calculator.state();
    let labels = (0..state.deque.len()).rev().map(|depth| state.label(depth).unwrap_or("-"));
    labels.collect::<Vec<_>>().join(" ")
}

fn origin(calculator: &Calculator) -> String {
    let origin = calculator.now().origins.find(0, calculator.state().deque.get(0).unwrap());
    Layout::of_formula(&origin.unwrap().0, &Settings::default()).unwrap().one_row().to_string()
}

#[test]
fn a_label_follows_its_value_even_among_equal_ones() {
    for (line, expected) in [
        ("SWAP", "- b a"),
        ("DUP", "- a b b"),
        ("2 PICK", "- a b -"),
        ("OVER", "- a b a"),
        ("ROT", "a b -"),
        ("3 REVROT'", "b - a"),
        ("ROLL", "b - a"),
        ("0 \\'", "b a -"),
        ("NIP", "- b"),
        ("DROP 5", "- a -"),
        ("=x x", "- a -"),
        ("0 +", "- a -"),
        ("\"\" LABEL", "- a -"),
        ("RIGHT 5 5 5", "- - -"),
        ("RIGHT 5 LEFT", "- a b"),
        ("1 200 { } FOR 200 $'", "- a b"),
        ("[ 1 2 + \"c\" LABEL ]", "- a b -"),
        ("7 \"c\" LABEL { 8 SWAP } CALL", "- a b - c"),
        ("{ 9 \"c\" LABEL } CALL", "- a b c"),
        (":clear\n5 5 5", "- - -"),
    ] {
        let calculator = after(&["5 5 \"a\" LABEL", "5 \"b\" LABEL", line]);
        assert_eq!(labels(&calculator), expected, "{line}");
        assert_eq!(labels(&restarted(&calculator)), expected, "{line}");
    }
    assert_eq!(labels(&after(&["1 \"a\" LABEL 2 \"b\" LABEL QUEUE 3"])), "- a b");
}

#[test]
fn a_word_with_several_results_labels_them() {
    assert_eq!(labels(&after(&["[1 2 3] [2 4 6] LINREG"])), "slope intercept");
    assert_eq!(labels(&after(&["1 7 2 DIVMOD SWAP"])), "- remainder quotient");
}

#[test]
fn labels_and_origins_are_saved_with_their_undo_and_follow_an_amendment() {
    let mut calculator = restarted(&after(&["1000 200 +", "\"rent\" LABEL", "DUP 12 *"]));
    assert_eq!((&*labels(&calculator), &*origin(&calculator)), ("rent -", "rent × 12"));
    enter(&mut calculator, &[":amend 3 1000 300 +"]);
    let mut calculator = restarted(&calculator);
    assert_eq!((&*labels(&calculator), &*deque(&calculator)), ("rent -", "1300 15600"));
    enter(&mut calculator, &[":undo 2"]);
    assert_eq!((&*labels(&calculator), &*origin(&calculator)), ("rent", "1,000 + 200"));
}

#[test]
fn the_last_operands_outlast_their_line_and_a_restart() {
    let mut calculator = restarted(&after(&["3 { } TIMES 12 5 -", "DUP DROP 1 =x"]));
    enter(&mut calculator, &["LASTARG", "+", ":undo", "LASTX"]);
    assert_eq!(deque(&calculator), "7 12 5 5");
}
