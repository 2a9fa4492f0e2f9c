//! Key mode, and the keymap's reference.

use std::fmt::Write;

use super::driver::after;
use crate::engine::interpreter;
use crate::engine::settings::Dialect;
use crate::engine::value::Style;
use crate::testing::{assert_current, cell_code, deque_text, state_after};
use crate::tui::keys::{Keymap, Scope};
use crate::tui::overlays::help::pages::preface;

/// Keys, the line that means the same, and the deque that both leave.
const PAIRS: &[(&str, &str, &str)] = &[
    ("3 4+5*", "3 4 + 5 *", "35"),
    ("5n ", "-5", "-5"),
    ("5 n", "5 NEG", "-5"),
    ("2e-5 ", "2e-5", "0.00002"),
    ("2e3 1-", "2e3 1 -", "1999"),
    ("0 e", "0 EXP", "1"),
    (".5 5.+", ".5 5. +", "5.5"),
    ("0xfE 0b11+", "0xfE 0b11 +", "257"),
    ("0x1e 1-", "0x1e 1 -", "29"),
    ("123<Backspace><Enter><Enter>", "12 DUP", "12 12"),
    ("1 2 <Backspace>  ", "1 2 DROP", "1"),
    ("7 2%2 10^", "7 2 % 2 10 **", "1 1024"),
    ("1 2<!6 3&6 3|6 3'|", "1 2 < NOT 6 3 AND 6 3 OR 6 3 XOR", "false 2 7 5"),
    ("1 2 3]", "1 2 3 ROT", "2 3 1"),
    ("1 2 3[", "1 2 3 REVROT", "3 1 2"),
    ("1 2 3 4I", "1 2 3 4 0 \\'", "4 3 2 1"),
    ("1 2 3 4i\\:$", "1 2 3 4 ROLL SWAP", "4 1 3 2"),
    ("9v4r2na", "9 SQRT 4 RECIP -2 ABS", "3 0.25 2"),
    ("0s0c0t1l", "0 SIN 0 COS 0 TAN 1 LN", "0 1 0 0"),
    ("5m__", "5 TOACC ACC ACC", "5 5"),
    ("5Gtax 6G3<Enter>gtax<Enter>g3 *", "5 =tax 6 3 STO $tax 3 RCL *", "30"),
    ("1R2LR", "1 RIGHT 2", "2"),
    ("7 3'R3'L", "7 3 MOVE -3 MOVE", "7"),
    ("1 2 3 2M~$$$", "1 2 3 2 MAXIMIZE SAFE $ $ $", ""),
    ("1 2 3QI", "3 2 1 QUEUE", "3 2 1"),
    ("1 2 3Q(1$)$", "{ 1 DROP } 1 2 QUEUE", "{ 1 DROP } 1 2"),
    ("\"a 1%41\"", "\"a 1%2541\"", "\"a 1%2541\""),
    ("7(:*)`", "7 { : * } CALL", "49"),
    ("1 2 3 4+@", "1 2 3 4 \\+ @", "10"),
    ("1 2 3 4(*)@", "1 2 3 4 { * } @", "24"),
    ("1 2 3((+)@2*)`", "1 2 3 { { + } @ 2 * } CALL", "12"),
    ("(2*)#k5kk", "5 2 * 2 *", "20"),
    ("7 2'/5'!3'v", "7 2 // 5 FACT 3 SQ", "3 120 9"),
    ("1 2 2':3'$", "1 2 2 :' 3 $'", "1"),
    ("1 2 3 4 4']", "1 2 3 4 4 ROT'", "2 3 4 1"),
    ("0 5 6'?0's", "0 5 6 ? 0 ASIN", "6 0"),
];

#[test]
fn keys_and_typed_lines_give_the_same_results() {
    for (keys, line, deque) in PAIRS {
        let mut driver = after(&format!("<Tab>{keys}"));
        driver.holds(deque);
        after(&format!("{line}<Enter>")).holds(deque);
        // What the history says of the keys is a program that does the same.
        let program = driver.history().join(" ").replace(":map k", "DROP");
        assert_eq!(deque_text(&state_after(&program), Style::Quoted), *deque, "{program}");
    }
}

#[test]
fn a_number_and_its_operator_are_two_steps_of_undo() {
    let mut driver = after("<Tab>3 4+");
    assert_eq!(driver.history(), ["3", "4", "+"]);
    driver.press("u").holds("3 4").press("u").holds("3").press("UU").holds("7");
    driver.press("12u").holds("7").press("2<Tab>").holds("7 2").shows(&["LINE"]);
}

#[test]
fn a_number_that_is_not_whole_stops_the_operator() {
    after("<Tab>1 2e*").holds("1").shows(&["needs a digit"]).press("<Backspace>1*").holds("20");
    after("<Tab>1 2 1e999999999999+").holds("1 2").shows(&["limit"]);
    after("<Tab>0b12").shows(&["`2` can't follow `0b1`"]);
}

#[test]
fn the_prime_shows_its_choices_and_copy_takes_the_pending_number() {
    after("<Tab>'").shows(&["s asin", "c acos"]).press("<Esc>").lacks("asin");
    assert_eq!(after("<Tab>42y").app().clipboard.as_deref(), Some("42"));
}

#[test]
fn with_getchl_each_key_is_getchls_own() {
    let mut driver = after(":set dialect getchl<Enter><Tab>12+");
    driver.holds("3").press("0/").shows(&["-3"]).press("$@\"").shows(&["string"]);
    driver.press("ih\".@").holds("").shows(&["printed: hi"]);
    driver.press(",").shows(&["input"]).press("A").holds("65");
    driver.press(",<Ctrl-D>").shows(&["-5"]);
    assert!(!driver.app().has_quit);
    for line in include_str!("../../../assets/help/getchl-keys.txt").lines() {
        let key = line.split(' ').next().unwrap();
        assert!(interpreter::find(Dialect::Getchl, key).is_some(), "{key}");
    }
}

#[test]
fn the_reference_of_keys_is_current() {
    let keymap = Keymap::default();
    let mut text = "# Keys\n\nThe default keys. F1 shows yours, and [config.ron](config.md) changes them by the scope \
        and the action that are given here. A key that a scope leaves out does what it does everywhere.\n\n\
        This page is made from `assets/keymap.ron` by `UPDATE_DOCS=1 cargo test`.\n".to_owned();
    for scope in keymap.scopes() {
        let name = if scope == Scope::KeyMode {
            "key_mode".to_owned()
        } else {
            format!("{scope:?}").to_lowercase()
        };
        _ = write!(text, "\n## {}\n\nScope `{name}`.", scope.title());
        text.extend(preface(scope).into_iter().flat_map(|preface| [" ", preface]));
        text.push_str("\n\n| Key | Does | Action |\n|---|---|---|\n");
        for (keys, action) in keymap.grouped(scope) {
            let keys: Vec<_> = keys.iter().map(|key| cell_code(&key.to_string())).collect();
            let (keys, help) = (keys.join(" "), action.help().replace('|', "\\|"));
            let action = cell_code(&format!("{action:?}"));
            _ = writeln!(text, "| {keys} | {help} | {action} |");
        }
    }
    assert_current("docs/keys.md", &text);
}
