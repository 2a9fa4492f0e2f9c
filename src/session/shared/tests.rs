//! Large and shared values come back the same, and as shared as they were.

use std::fs;

use proptest::prelude::*;

use crate::engine::value::{Style, Symbol, Value};
use crate::session::tests::session_after;
use crate::session::{LockedSessionFile, Session, UndoStep, format, load};
use crate::testing::{MemoryHost, deque_text, run, seeded};

/// What the variables `a` to `c` and the deque hold, in every state of the session.
fn contents(session: &Session) -> Vec<String> {
    let states = session.undo.iter().map(|step| &step.state).chain([&session.state]);
    let text = |mut state: crate::engine::state::State| {
        for name in ["a", "b", "c"].map(Symbol::new) {
            state.push(state.variables.get(name).cloned().unwrap_or(Value::ZERO)).unwrap();
        }
        deque_text(&state, Style::Literal)
    };
    states.cloned().map(text).collect()
}

fn top_after(session: &Session, program: &str) -> String {
    let mut state = session.state.clone();
    run(program, &mut state, &mut MemoryHost::default()).unwrap();
    state.deque.get(0).unwrap().abbreviated(&state.settings, 100)
}

#[test]
fn a_file_grows_with_the_memory_in_use_and_not_with_the_copies() {
    let spread = |each: &str| format!("1 3000 RANGE =a 1 200 {{ {each} }} FOR");
    let text = format!("\"{}\" =b", "é😀 ab".repeat(3000));
    for (program, check, result) in [
        (spread("$ a"), "SUM", "4501500"),
        (spread("a 2 LIST"), "1 !! LEN", "3000"),
        (spread("a \\ 3000 SLICE"), "LEN", "2800"),
        (spread("a \\ 1 LIST ++ : =a"), "LEN", "3200"),
        (spread("$ \\LEN a CURRY"), "CALL", "3000"),
        (spread("{ ->n a ->xs { xs LEN n + } } CALL"), "CALL", "3200"),
        (format!("{text} 1 200 {{ b \\ 15000 SLICE }} FOR"), "LEN", "14800"),
        ("3 30000 ^ =a 1 200 { $ a } FOR".to_owned(), "1000 MOD", "1"),
        ("1 3000 RANGE 0.1 ± 0 \\+ SCAN SHUFFLE".to_owned(), "LEN 3000 >=", "true"),
        ("set[] 1 800 { 1 LIST SET UNION : } FOR".to_owned(), "LEN", "800"),
        ("[1] 18 { : 2 LIST } TIMES".to_owned(), "LEN", "2"),
    ] {
        let session = session_after(&program);
        let saved = format::write(&session).unwrap();
        let name: String = program.chars().rev().take(40).collect();
        assert!(saved.len() < 500_000, "{} bytes for {name}", saved.len());
        for loaded in
            [format::read(&saved, "s").unwrap(), format::read_whole(&saved, "s").unwrap().0]
        {
            assert_eq!(top_after(&loaded, check), result, "{name}");
            let again = format::write(&loaded).unwrap().len();
            assert!(again < saved.len() * 5 / 4, "{again} bytes the second time for {name}");
        }
    }
}

#[test]
fn running_totals_keep_their_correlations() {
    let session = session_after("1 400 RANGE 0.1 ± 0 \\+ SCAN =a");
    let saved = format::write(&session).unwrap();
    assert!(saved.contains("Terms("));
    let loaded = format::read(&saved, "s").unwrap();
    assert_eq!(contents(&loaded), contents(&session));
    // The last 100 measurements differ, and their deviation is 0.1 times 10.
    assert_eq!(top_after(&loaded, "a -1 !! a -101 !! -"), "35050.0±1.0");
}

#[test]
fn expressions_keep_their_shared_parts_and_conditions() {
    let mut session = session_after("'x' 60 { : SIN \\ COS + } TIMES =a a 1 + =b 'y/y + z' =c");
    let c = session.state.variables.get(Symbol::new("c")).unwrap().as_expression().unwrap();
    session.state.assumptions = c.conditions.clone();
    assert!(!session.state.assumptions.is_empty());
    session.undo.push(UndoStep::default());

    let saved = format::write(&session).unwrap();
    assert!(saved.len() < 20_000, "{}", saved.len());
    let loaded = format::read(&saved, "s").unwrap();
    for name in ["a", "b", "c"].map(Symbol::new) {
        let [old, new] = [&session, &loaded]
            .map(|it| it.state.variables.get(name).unwrap().as_expression().unwrap());
        assert!(old.tree == new.tree && old.conditions == new.conditions, "{name}");
    }
    assert_eq!(loaded.state.assumptions, session.state.assumptions);
    assert!(loaded.undo[0].state.assumptions.is_empty());
}

#[test]
fn a_save_copies_the_records_of_the_last_until_they_are_no_longer_wanted() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.ron");
    let (mut file, _) = LockedSessionFile::open(&path).unwrap();
    let mut session = session_after("1 20000 RANGE SQRT =b 0 15000 :''");
    let mut save_after = |line: &str| {
        run(line, &mut session.state, &mut MemoryHost::default()).unwrap();
        file.save(&session).unwrap();
        assert_eq!(contents(&load(&path).unwrap()), contents(&session));
        fs::read_to_string(&path).unwrap()
    };
    let first = save_after("");
    let (table, _) = first.split_once("\n    ],").unwrap();
    // Written afresh, the table would start with `a`.
    assert!(save_after("$ $ 2 SQRT 1 + 1 LIST =a").starts_with(table));
    assert!(save_after("0 =b").len() < first.len() / 2);
}

#[test]
fn a_bad_record_is_named_with_its_line() {
    for (record, cause) in [
        (r##"Value("#1")"##, "no such value"),
        (r##"Part("#0", 1, 9)"##, "no part"),
        ("Node(Power, [])", "operands"),
        ("Expression(tree: 0)", "not an earlier node"),
        (r##"Closure("{ 1 }", [])"##, "closure"),
        (r#"Real("add:#0:1")"#, "not an earlier step"),
        ("Set([\"1e999999999999\"])", "limit"),
        ("Nothing", "Nothing"),
    ] {
        let text = format!(
            "(\n    version: 3,\n    shared: [\n        List([\"1\"]),\n        {record},\n    ],\n)"
        );
        let message = format::read(&text, "f").unwrap_err().to_string();
        assert!(message.starts_with("f:5:") && message.contains(cause), "{record}: {message}");
    }
}

fn line() -> impl Strategy<Value = String> {
    let sources = vec![
        "a",
        "b",
        "1 9000 RANGE",
        "1 50 RANGE SQRT 1 +",
        "1 2000 RANGE 7 / SET",
        "1 60 RANGE 0.5 ± 0 \\+ SCAN",
        "1 9000 RANGE STR",
        "7 20000 ^",
        "\"a%22\\\"",
        "['x + 1' 2_km 2000-01-01 1+2i]",
        "0 11000 :''",
    ];
    let changes = vec![
        "",
        ": 2 LIST",
        "5 8000 SLICE",
        "0 7000 SLICE",
        "[1/3] ++",
        "set[1/3] UNION",
        "REVERSE",
        "{ 0xFF } \\ CURRY",
        "{ ->x { x { x 1 } (x + 1) } } CALL",
        "\"EUR\" \"EUR\" 2_USD \\ DEFUNIT $ 3_EUR 2 LIST",
    ];
    let ends = vec!["=a", "=b", "=c", ": =a", "", "CLEAR"];
    [sources, changes, ends].map(prop::sample::select).prop_map(|parts| parts.join(" "))
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn every_save_of_an_open_file_loads_as_what_was_saved(lines in prop::collection::vec(line(), 5..9)) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("s.ron");
        let (mut file, _) = LockedSessionFile::open(&path).unwrap();
        let mut session = session_after("1 9000 RANGE =a a STR =b");
        for line in lines {
            session.undo = vec![UndoStep { state: session.state.snapshot(), ..UndoStep::default() }];
            _ = run(&line, &mut session.state, &mut MemoryHost::default());
            file.save(&session).unwrap();
            prop_assert!(contents(&load(&path).unwrap()) == contents(&session), "{}", line);
        }
    }
}
