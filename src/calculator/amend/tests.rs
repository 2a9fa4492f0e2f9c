//! Amending, against typing the edited lines afresh.

use proptest::prelude::*;
use regex::Regex;

use super::{Draft, Purpose};
use crate::calculator::capture::Capture;
use crate::calculator::tests::{after, deque, enter, restarted};
use crate::calculator::{Calculator, Frontend};
use crate::engine::value::Value;
use crate::session::{read_text, write_text};
use crate::testing::{MemoryHost, seeded};

impl Frontend for MemoryHost {}

fn lines(calculator: &Calculator) -> Vec<String> {
    let applied = calculator.history().iter().filter(|entry| entry.applied);
    applied.map(|entry| entry.line.clone()).collect()
}

/// All that a user can see of a calculator.
fn contents(calculator: &Calculator) -> String {
    let (state, origins) = (calculator.state(), &calculator.now().origins);
    let text = |value: &Value| value.abbreviated(&state.settings, 1000);
    let values = state.deque.iter().rev().enumerate();
    let values: Vec<_> = values
        .map(|(depth, value)| (text(value), state.label(depth), origins.find(depth, value)))
        .collect();
    let variables = state.variables.sorted().into_iter();
    let variables: Vec<_> = variables.map(|(name, value)| (name, text(value))).collect();
    let applied = calculator.history().iter().filter(|entry| entry.applied);
    let history: Vec<_> = applied.map(|entry| (&entry.line, &entry.result)).collect();
    let rest = (state.settings, state.position, state.queue, text(state.registers.get(3)));
    format!("{values:?} {variables:?} {history:?} {rest:?}")
}

fn line() -> impl Strategy<Value = String> {
    let words = vec![
        "",
        "",
        "",
        "+",
        "*",
        "/",
        "- 2 *",
        "=x",
        "x",
        "x +",
        "3 STO",
        "3 RCL",
        "SWAP",
        "DUP",
        "DROP DROP",
        "DEG",
        "RAD",
        "SIN",
        "RIGHT",
        "LEFT",
        "ROLL",
        "QUEUE",
        "{ x * } =scaled",
        "scaled",
        "SEED RAND",
        "SQRT",
        "\"a\" LABEL",
        "* LASTX +",
    ];
    let commands = vec![":clear", ":set precision 20", ":reset", ":show vars", ":undo", "nonsense"];
    prop_oneof![
        8 => (0..6, prop::sample::select(words)).prop_map(|(n, words)| format!("{n} {words}")),
        1 => prop::sample::select(commands).prop_map(String::from),
    ]
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn amending_gives_what_typing_the_mended_lines_would(
        typed in prop::collection::vec(line(), 1..14),
        edits in prop::collection::vec((0..3, any::<prop::sample::Index>(), line(), any::<bool>()), 1..4),
    ) {
        let mut calculator = after(&["1"]);
        typed.iter().for_each(|line| _ = calculator.enter(line, &mut MemoryHost::default()));
        for (kind, place, text, restarts) in edits {
            let mut edited = lines(&calculator);
            if edited.is_empty() || [":show vars", ":undo"].contains(&text.as_str()) {
                continue;
            }
            let mut draft = Draft::new(&calculator);
            while draft.include_older().is_ok() {}
            let running: Vec<_> = (0..draft.lines().len()).filter(|&at| draft.lines()[at].runs()).collect();
            prop_assert_eq!(running.len(), edited.len());
            let place = place.index(edited.len());
            match kind {
                0 => edited[place].clone_from(&text),
                1 => _ = edited.remove(place),
                _ => {
                    edited.insert(place, text.clone());
                    draft.insert(running[place]);
                }
            }
            draft.set_text(running[place], if kind == 1 { "" } else { &text });
            draft.rerun(running[place]);

            let mut afresh = Calculator::new();
            let runs = edited.iter().all(|line| afresh.enter(line, &mut MemoryHost::default()).is_ok());
            let outcome = draft.commit(Purpose::Screen, &mut MemoryHost::default());
            prop_assert_eq!(outcome.is_ok(), runs, "{:?}", edited);
            let Ok((amended, _)) = outcome else { continue };
            let before = std::mem::replace(&mut calculator, amended);
            if restarts {
                calculator = restarted(&calculator);
            }
            prop_assert_eq!(contents(&calculator), contents(&afresh));

            let (mut undone, mut expected) = (calculator.clone(), before.clone());
            undone.undo();
            prop_assert_eq!(contents(&undone), contents(&expected));
            prop_assert_eq!(undone.history().len(), before.history().len());
            let mut redone = undone.clone();
            redone.redo();
            prop_assert_eq!(contents(&redone), contents(&afresh));
            while !restarts && expected.undo().is_some() {
                undone.undo();
                prop_assert_eq!(contents(&undone), contents(&expected));
            }
        }
    }
}

#[test]
fn the_clock_shows_what_it_showed() {
    let mut host = Capture::new(Default::default());
    let mut calculator = after(&["1"]);
    calculator.enter("NOW TODAY", &mut host).unwrap();
    let saved = write_text(&calculator.session()).unwrap();
    assert!(saved.contains("clock: [("), "{saved}");
    // The same session, as if it had been saved long ago.
    let earlier = Regex::new(r"\b20\d\d(-\d\d-\d\d)").unwrap().replace_all(&saved, "2000$1");
    let mut calculator = Calculator::resume(read_text(&earlier, "saved").unwrap());
    for line in [":amend 2 2", r"YEAR \ YEAR NOW YEAR 2000 >"] {
        calculator.enter(line, &mut host).unwrap();
    }
    assert_eq!(deque(&calculator), "2 2000 2000 true");
}

#[test]
fn random_numbers_stay_what_they_were() {
    let mut calculator = after(&["1", "RAND", "RAND"]);
    let drawn = deque(&calculator)[2..].to_owned();
    enter(&mut calculator, &[":amend 3 2"]);
    assert_eq!(deque(&calculator), format!("2 {drawn}"));

    let mut calculator = restarted(&calculator);
    enter(&mut calculator, &[":amend 3 RAND", "RAND"]);
    assert!(deque(&calculator).contains(&drawn));
    let different: std::collections::HashSet<_> =
        deque(&calculator).split(' ').map(String::from).collect();
    assert_eq!(different.len(), 4);
}

#[test]
fn only_the_edited_line_has_its_effects_and_only_if_all_goes_well() {
    let mut host = MemoryHost::default();
    let mut calculator = Calculator::new();
    for line in ["4", "\"a\" \"log\" APPEND : .", "12 \\ /"] {
        calculator.enter(line, &mut host).unwrap();
    }
    let mut amend = |line: &str| {
        let is_done = calculator.enter(line, &mut host).is_ok();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).replace('\n', "");
        (is_done, text(&host.files["log"]), text(&host.printed))
    };
    assert_eq!(amend(":amend 3 6"), (true, "a".into(), "4".into()));
    assert_eq!(amend(":amend 3 9 . \"b\" \"log\" APPEND 0"), (false, "a".into(), "4".into()));
    assert_eq!(amend(":amend 3 9 . \"b\" \"log\" APPEND 2"), (true, "ab".into(), "49".into()));
    assert_eq!(amend(":amend! 3 3"), (true, "aba".into(), "49".into()));
    assert_eq!(calculator.history()[1].output, "3\n");
}

#[test]
fn changes_that_no_line_made_happen_at_the_same_place() {
    let mut calculator = after(&["0", "COS"]);
    calculator.state_mut().settings.set("angle", "deg").unwrap();
    calculator
        .state_mut()
        .variables
        .set(crate::engine::value::Symbol::new("given"), Value::int(30));
    enter(&mut calculator, &["given SIN"]);
    let mut calculator = restarted(&calculator);
    enter(&mut calculator, &[":amend 3 PI"]);
    assert_eq!(deque(&calculator), "-1 0.5");
}

#[test]
fn going_back_to_a_line_leaves_an_amendment_standing() {
    let mut calculator = after(&["10", "5 +", "3 *", ":amend 3 20"]);
    assert!(calculator.go_to_entry(calculator.history()[1].serial));
    assert_eq!(deque(&calculator), "25");
    enter(&mut calculator, &[":redo"]);
    assert_eq!(deque(&calculator), "75");
    enter(&mut calculator, &[":undo"]);
    assert_eq!(deque(&calculator), "45");
}

#[test]
fn a_value_leads_to_the_line_that_made_it() {
    let calculator = after(&["10", "2 3 +", "7", "ROT", "RIGHT 1 LEFT", "9 =x"]);
    let line = |depth| &calculator.entry(calculator.line_that_made(depth).unwrap()).unwrap().line;
    assert_eq!([0, 1, 2].map(line), ["10", "7", "2 3 +"]);
}

#[test]
fn many_amendments_of_one_line_are_freed() {
    let mut calculator = after(&["0", "1 +"]);
    (0..2000).for_each(|n| enter(&mut calculator, &[&format!(":amend 2 {n}")]));
    enter(&mut calculator, &[":undo"]);
    assert_eq!(deque(&calculator), "1999");
}

#[test]
fn a_line_is_kept_as_typed_and_is_read_as_it_was() {
    let mut calculator =
        after(&["1 2 8", "0 =ans", ":set formulas on", "* 2", "7\n3 + 4 # seven\n+"]);
    assert_eq!(lines(&calculator)[3..], ["* 2", "7\n3 + 4 # seven\n+"]);
    calculator = restarted(&calculator);
    enter(&mut calculator, &[":amend 4 1 2 9"]);
    assert_eq!(deque(&calculator), "1 2 18 14");
    assert_eq!(calculator.history()[4].code(), "7\n(3 + 4) # seven\n+");

    let mut calculator = after(&[":set formulas on", "1 2 8", "DEG", "* 2"]);
    enter(&mut calculator, &[":amend 2 QUEUE"]);
    assert_eq!(deque(&calculator), "16 1 2");
}

#[test]
fn a_line_that_was_entered_as_a_formula_is_one_after_an_edit() {
    let mut calculator = after(&[":set formulas off", "10"]);
    calculator.enter_formula("5 - 1", &mut MemoryHost::default()).unwrap();
    let mut calculator = restarted(&calculator);
    enter(&mut calculator, &[":amend 2 20", ":amend 1 5 - 2"]);
    assert_eq!(deque(&calculator), "20 3");
}

#[test]
fn seeding_counts_however_it_is_spelled() {
    let expected = deque(&after(&["6 SEED RAND RAND"]));
    for seeding in ["\"N SEED\" EVAL", "N \\SEED CALL", "{SEED} =s N s"] {
        let mut calculator = restarted(&after(&[&seeding.replace('N', "5"), "RAND", "RAND"]));
        enter(&mut calculator, &[&format!(":amend 3 {}", seeding.replace('N', "6"))]);
        assert_eq!(deque(&calculator), expected, "{seeding}");
    }
}

#[test]
fn a_variable_named_seed_seeds_nothing() {
    let mut calculator = after(&["1 =seed", "seed", "RAND"]);
    let drawn = deque(&calculator)[2..].to_owned();
    enter(&mut calculator, &[":amend 2 seed RAND DROP"]);
    assert_eq!(deque(&calculator), format!("1 {drawn}"));
}

#[test]
fn a_seed_from_outside_the_history_is_set_at_the_same_place() {
    let mut calculator = after(&["1", "RAND DROP"]);
    let seeded = after(&["9 SEED"]);
    calculator.init_script = Some(crate::engine::source::Source::typed("9 SEED"));
    let state = calculator.state_mut();
    (state.random, state.is_seeded) = (seeded.state().random, true);
    enter(&mut calculator, &["RAND", ":amend 3 RAND DROP"]);
    assert_eq!(deque(&calculator), deque(&after(&["9 SEED RAND"])));
}

#[test]
fn a_seed_in_a_file_is_read_again() {
    let (mut calculator, mut host) = (Calculator::new(), MemoryHost::default());
    let lines = ["\"5 SEED\" \"s\" WRITE", "\"s\" FILE", "RAND"];
    lines.iter().for_each(|line| calculator.enter(line, &mut host).unwrap());
    host.files.insert("s".into(), b"6 SEED".into());
    calculator.enter(":amend 2 \"s\" FILE", &mut host).unwrap();
    assert_eq!(deque(&calculator), deque(&after(&["6 SEED RAND"])));
}

#[test]
fn an_assumption_goes_with_its_line_and_one_from_outside_stays() {
    let mut calculator = after(&["'x > 0' ASSUME", "1"]);
    let outside = after(&["'y > 0' ASSUME"]).state().assumptions.clone();
    calculator.state_mut().assumptions.extend(&outside);
    let mut calculator = restarted(&calculator);
    enter(&mut calculator, &[":amend 2"]);
    assert_eq!(calculator.state().assumptions, outside);
}

#[test]
fn a_formula_that_is_edited_away_leaves_formulas_as_they_were() {
    let calculator = after(&["3 + 4", ":amend 1 7"]);
    assert_eq!(calculator.state().settings, after(&["7"]).state().settings);
}
