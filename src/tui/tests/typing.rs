//! Nothing that is typed or pasted is lost, or read as something else.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::driver::{Driver, after};
use crate::engine::number;
use crate::engine::state::State;
use crate::tui::input::key_reader::KeyReader;
use crate::tui::keys::{Action, Key, Keymap};
use crate::tui::screen::Start;

fn paste(text: &str) -> Event {
    Event::Paste(text.to_owned())
}

#[test]
fn key_mode_reads_the_usual_spellings_of_a_number() {
    for (keys, value) in [
        ("1.5E3", "1500"),
        ("1,5", "1.5"),
        (",5", "0.5"),
        ("1_000", "1000"),
        ("1en3", "0.001"),
        ("1E-n3", "1000"),
        ("1e+n3", "0.001"),
        ("1nen3", "-0.001"),
        ("1e3n", "-1000"),
        ("0x1en", "-30"),
        ("0XF_f", "255"),
    ] {
        after(&format!("<Tab>{keys} ")).holds(value).lacks("✗");
    }
    after("<Tab>1,250 ").holds("1.25").shows(&["decimal point", "1_250"]);
}

#[test]
fn a_stray_key_keeps_the_number_from_being_pushed_until_it_is_erased() {
    for keys in ["1.2.3", "1,000,000", "4.7k", "12x5", "1__0", "1_ 0", "1e*3", "0b102", "1é2"] {
        after(&format!("<Tab>{keys} +<Enter>")).holds("").shows(&["can't follow"]);
    }
    let mut driver = after("<Tab>1.2.3<Enter><F2>");
    driver.holds("").shows(&["KEYS"]).press("<Backspace>").shows(&["`.` can't follow `1.2`"]);
    driver.press("<Backspace>5 ").holds("1.25");
    after("<Tab>1x").send(paste("5")).holds("").shows(&["KEYS"]).shows(&["can't follow"]);
}

#[test]
fn a_key_that_the_user_has_bound_is_no_part_of_a_number() {
    after("<Tab>(2*)#E(3*)#,5E7,").holds("10 21");
}

proptest! {
    #![proptest_config(Config {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    /// None of these keys is an operator, so they can only make one number.
    #[test]
    fn keys_give_the_number_that_their_text_is_or_an_error(
        text in "0[xobX][0-9_.kz]{0,4}|[0-9.,][0-9]{0,2}([._,kjzé][0-9]{0,2}){0,2}([eE][-+n]?[0-9_.]{0,2})?"
    ) {

        let (keymap, state, mut reader) = (Keymap::default(), State::default(), KeyReader::default());
        let mut lines = Vec::new();
        for character in text.chars() {
            let key = Key::try_from(character.to_string()).unwrap();
            lines.extend(reader.press(key, &keymap, &state).lines);
        }
        let reply = reader.perform(&Action::Push, &state);
        lines.extend(reply.lines);
        let typed = number::parse(&text.replace(',', ".").replace('n', "-")).ok().flatten();
        match &lines[..] {
            [] => {
                prop_assert!(reply.error.is_some());
                let is_decimal = text.chars().all(|key| "0123456789.,_eE+-n".contains(key));
                prop_assert!(!is_decimal || typed.is_none(), "a number was refused");
            }
            [line] => {
                let pushed = number::parse(line).unwrap();
                prop_assert!(typed.is_some());
                prop_assert_eq!(format!("{pushed:?}"), format!("{typed:?}"));
            }
            _ => prop_assert!(false, "it gave {lines:?}"),
        }
    }
}

#[test]
fn a_paste_never_joins_what_came_from_elsewhere() {
    after("7<F2>").shows(&["line mode", "`7`"]).send(paste("42")).press("<Enter>").holds("7 42");
    after("78<Left><F2>").send(paste("42")).reads("78 42");
    after("<Tab>5").send(paste("12")).send(paste("34")).press("<Enter>").holds("5 12 34");
    after("").send(paste("12\n")).press("3<Enter>").holds("12 3");
    after("1.").send(paste("25")).press("e2<Enter>").holds("125");
    after("\"").send(paste("a/")).send(paste("b\n")).press("1\"").reads("\"a/b1\"");
}

#[test]
fn a_paste_in_key_mode_goes_into_a_string_and_never_hides_a_recording() {
    after("<Tab>\"a").send(paste("bc")).press("\"").holds("\"abc\"");
    after("<Tab>(2*").send(paste("3 +")).reads("{ 2 * 3 +").press(" }<Enter>").holds("{ 2 * 3 + }");
}

#[test]
fn what_was_not_entered_is_recalled_at_the_next_start() {
    for (keys, draft) in [("{ 1<Enter>2 +", "{ 1\n2 +"), ("<Tab>(:*", "{ DUP *"), ("<Tab>1x", "1x")]
    {
        let folder = tempfile::tempdir().unwrap();
        let open = || Driver::start(Start::Session(folder.path().join("s.ron")), None);
        let message = open().press(keys).press("<Ctrl-Q>").screen.exit_message().unwrap();
        assert!(message.contains("Up"), "{message}");
        open().holds("").shows(&["not entered"]).press("<Up>").reads(draft);
    }
    let message = after("{ 1 +<Ctrl-Q>").screen.exit_message().unwrap();
    assert!(message.ends_with("{ 1 +"), "{message}");
    assert_eq!(after("exit<Enter><Ctrl-Q>").history(), ["exit"]);
}

#[test]
fn typing_after_a_click_on_a_row_goes_to_the_input() {
    let start = || after("10 20 30 40<Enter>");
    start().click("2   30").press("deg").holds("10 20 30 40").reads("deg");
    start().press("55").click("3   30").press("<Backspace>").holds("10 20 30 40").reads("5");
    start().click("2   30").lacks("d drop").press("<Delete>").holds("10 20 40");
    start().click("2   30").press("<Up>").shows(&["d drop"]).press("d").holds("10 30 40");
}

#[test]
fn an_open_bracket_says_what_it_waits_for() {
    after("{ DUP *<Enter>").shows(&["waiting for }"]).press("[").shows(&["waiting for ]"]);
    after("{ \"a").shows(&["waiting for \""]).press("\" }").lacks("waiting");
    after("<Tab>(:").shows(&[") ends the recording"]);
}

#[test]
fn an_empty_deque_on_the_tape_says_where_the_values_are() {
    let mut driver = after("<Tab>1 2L");
    driver.lacks("Try:").shows(&["1 to the right has 2 values"]).shows(&["R goes right"]);
    driver.press("RRR<Tab>").shows(&["2 to the left has 2 values"]).shows(&["LEFT goes left"]);
}

#[test]
fn undo_straight_after_clearing_brings_the_text_back() {
    for keys in ["<Esc><Ctrl-Z>", "<Esc><Esc><Ctrl-Z>", "<Ctrl-C><Ctrl-Z>", "<Ctrl-Alt-Z>"] {
        after(&format!("1<Enter>2 3{keys}")).holds("1").reads("2 3").press("<Ctrl-Z>").holds("");
    }
    after("1<Enter>2<Esc><Left><Ctrl-Z>").holds("").reads("");
    after("<Tab>1 (2*<Esc>u)`").holds("2");
    after("1 2<Enter><Shift-Tab><Up>e0<Esc><Ctrl-Z><Enter>").holds("10 2");
}

#[test]
fn altgr_characters_and_dead_keys_are_typed() {
    let alt_gr = |character| {
        let both = KeyModifiers::CONTROL | KeyModifiers::ALT;
        Event::Key(KeyEvent::new(KeyCode::Char(character), both))
    };
    after("").send(alt_gr('{')).send(alt_gr('€')).send(alt_gr('Ł')).reads("{€Ł");
    after("<Tab>1 2").send(alt_gr('\\')).holds("2 1");
    after("<Tab>2 3ˆ").holds("8");
    after("2 3 ˆ \"ˆ\"<Enter>").holds("8 \"ˆ\"");
    after("<Tab>2 3 ⁴").holds("2 3").shows(&["dead key"]);
}

#[test]
fn alt_bracket_leaves_the_cursor_where_it_is() {
    after("12<Alt-[>3").reads("123");
    after("<Tab>12<Alt-[>3 ").holds("123");
}

#[test]
fn a_quaternion_is_shown_with_its_kind() {
    after("4.7k<Enter>").shows(&["1   4.7k", "quaternion"]);
    after("4.7k 1000000 * 2000000 * 1234567 + 7654321 -<Enter>").shows(&[
        "1   ",
        "k",
        "quaternion",
    ]);
    after("3+4j =z<Enter>").shows(&["z   3 + 4j", "quaternion"]);
}
