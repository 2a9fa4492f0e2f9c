//! Tests of the format and of safe storage.

use std::fs;
use std::io;

use proptest::prelude::*;

use super::storage::{Stage, backup_of, replace};
use super::{LockedSessionFile, Session, UndoStep, format, load, save_copy};
use crate::engine::state::State;
use crate::engine::value::Style;
use crate::testing::{MemoryHost, deque_text, run, seeded, state_after};

pub(super) fn session_after(program: &str) -> Session {
    Session { state: state_after(program), ..Session::default() }
}

fn reloaded(session: &Session) -> Session {
    format::read(&format::write(session).unwrap(), "test").unwrap()
}

/// Everything in a state, found by another way than the format's own.
fn contents(state: &State) -> String {
    let literal = |value: &crate::engine::value::Value| {
        let mut one = State::default();
        one.push(value.clone()).unwrap();
        format!("{} {}", value.kind(), deque_text(&one, Style::Literal))
    };
    let tape = state.tape.update(state.position, state.deque.clone());
    let tape: Vec<_> = tape
        .iter()
        .map(|(at, deque)| (at, deque.maximum(), deque.iter().map(literal).collect::<Vec<_>>()))
        .collect();
    let variables: Vec<_> =
        state.variables.sorted().into_iter().map(|(name, value)| (name, literal(value))).collect();
    let registers: Vec<_> =
        state.registers.in_use().map(|(number, value)| (number, literal(value))).collect();
    let random = (state.random, state.is_seeded);
    let modes = (state.position, state.settings, state.queue, state.safe, random);
    format!("{tape:?} {variables:?} {registers:?} {} {modes:?}", literal(&state.accumulator))
}

fn literal() -> impl Strategy<Value = String> {
    let atom = prop_oneof![
        any::<i64>().prop_map(|n| n.to_string()),
        (any::<i128>(), 1..u64::MAX).prop_map(|(a, b)| format!("{a}/{b}")),
        (prop::num::f64::NORMAL | prop::num::f64::ZERO).prop_map(|x| format!("~{x:e}")),
        (any::<i32>(), any::<u16>()).prop_map(|(a, b)| format!("{a}.{b}+{b}i")),
        any::<String>().prop_map(|text| format!(
            "\"{}\"",
            text.bytes().map(|byte| format!("%{byte:02X}")).collect::<String>()
        )),
        prop::sample::select(vec![
            "true",
            "\\+",
            "\\name",
            "\"50%2541\"",
            "\"%00%0D%0A%22\\\"",
            "1+2i+3j+4k",
            "~1e-5000",
            "1 3 / FLOAT",
            "\\+ 1/3 CURRY",
            "{ ->n { n + } } ->make 2/3 make",
            "{ 1 } { ->a a } COMPOSE",
        ])
        .prop_map(String::from),
    ];
    atom.prop_recursive(3, 12, 4, |inner| {
        (
            prop::collection::vec(inner, 0..4),
            prop::sample::select(vec![("[", "]"), ("set[", "]"), ("{", "}")]),
        )
            .prop_map(|(items, (open, close))| format!("{open} {} {close}", items.join(" ")))
    })
}

fn line() -> impl Strategy<Value = String> {
    let actions = vec![
        "",
        "",
        "",
        "=a",
        "=Zähler",
        "$ \\a PURGE",
        "7 STO",
        "TOACC",
        "ROLL",
        "RIGHT",
        "LEFT",
        "$ $",
        "CLEAR",
        "DEG",
        "40 PRECISION",
        "SAFE",
        "5 SEED",
        "QUEUE",
        "9 MAXIMIZE",
        "40 :''",
    ];
    (literal(), prop::sample::select(actions))
        .prop_map(|(value, action)| format!("{value} {action}"))
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn save_then_load_is_the_identity_with_every_undo_step(lines in prop::collection::vec(line(), 0..14)) {
        let mut session = Session::default();
        for line in lines {
            session.undo.push(UndoStep { state: session.state.snapshot(), ..UndoStep::default() });
            _ = run(&line, &mut session.state, &mut MemoryHost::default());
        }
        let all = |session: &Session| session.undo.iter().map(|step| &step.state).chain([&session.state]).map(contents).collect::<Vec<_>>();
        prop_assert_eq!(all(&reloaded(&session)), all(&session));
    }
}

#[test]
fn the_deepest_nesting_comes_back() {
    for program in ["[] 499 { ->x [x] } TIMES", "{ } 499 { \\CALL \\ CURRY } TIMES"] {
        let session = session_after(program);
        assert_eq!(session.state.deque.get(0).unwrap().extent().depth, 500);
        assert_eq!(contents(&reloaded(&session).state), contents(&session.state));
    }
}

#[test]
fn a_captured_block_keeps_its_meaning_beside_a_local_of_the_same_name() {
    let mut state = reloaded(&session_after("100 =x { x } ->f { ->x x f + } =g")).state;
    run("1 g", &mut state, &mut MemoryHost::default()).unwrap();
    assert_eq!(deque_text(&state, Style::Bare), "101");
}

#[test]
fn huge_undo_steps_are_left_out() {
    let mut session = session_after("1");
    let states = ["2", "0 600000 :''", "3"].map(state_after);
    session.undo =
        states.into_iter().map(|state| UndoStep { state, ..UndoStep::default() }).collect();
    let undo = reloaded(&session).undo;
    assert_eq!(
        undo.iter().map(|step| deque_text(&step.state, Style::Bare)).collect::<Vec<_>>(),
        ["3"]
    );
}

#[test]
fn what_is_wrong_in_a_file_is_named_with_its_line() {
    let cases = [
        ("(version: 4, later: 1)", "f:1", "newer"),
        ("(version: 1,\n dequeue: [])", "f:2", "dequeue"),
        ("(version: 1, deque: [\n\"1\",\n\"1 2 +\"])", "f:3", "literal"),
        ("(version: 1, deque: [\"[\\\"x\\\" \\\"f\\\" WRITE]\"])", "f:1", "literal"),
        ("(version: 1, deque: [\"PI\"])", "f:1", "literal"),
        ("(version: 1, deque: [\"1e999999999999\"])", "f:1", "limit"),
        ("(version: 1, deque: [5])", "f:1", "double quotes"),
        ("(version: 1, variables: {\"a\": \"1\",\n \"a\": \"2\"})", "f:2", "twice"),
        ("(version: 1, variables: {\"a b\": \"1\"})", "f:1", "name"),
        ("(version: 1, settings: {\"angle\": \"right\"})", "f:1", "deg"),
        ("(version: 1, settings: {\"precision\": 9999999})", "f:1", "limit"),
        ("(version: 1, registers: {999: \"1\"})", "f", "register 999"),
        ("(version: 1, deque: [\"1\", \"2\"], maximum: 1)", "f", "full"),
        ("(deque: [])", "f:1", "version"),
        ("shopping list", "f:1", "not a walc session"),
        ("", "f:1", "empty"),
    ];
    for (text, place, cause) in cases {
        let message = format::read(text, "f").unwrap_err().to_string();
        assert!(
            message.starts_with(&format!("{place}:")) && message.contains(cause),
            "{text}: {message}"
        );
    }
    let nested = format!("(version: 1, deque: [\"{}{}\"])", "[".repeat(501), "]".repeat(501));
    assert!(format::read(&nested, "f").unwrap_err().to_string().contains("limit"));
}

#[test]
fn a_failure_at_any_step_of_a_save_leaves_the_old_file_and_no_litter() {
    for failing in [Stage::Create, Stage::Write, Stage::Sync, Stage::Backup, Stage::Rename] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("s.ron");
        fs::write(&path, "old").unwrap();
        let outcome = replace(&path, |out| out.write_all(b"new"), &mut |stage| {
            assert_eq!(fs::read_to_string(&path).unwrap(), "old");
            if stage == failing { Err(io::ErrorKind::StorageFull.into()) } else { Ok(()) }
        });
        assert!(outcome.is_err());
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert!(
            fs::read_dir(folder.path())
                .unwrap()
                .all(|entry| { !entry.unwrap().file_name().to_string_lossy().starts_with('.') })
        );

        replace(&path, |out| out.write_all(b"new"), &mut |_| Ok(())).unwrap();
        assert_eq!(
            [&path, &backup_of(&path)].map(|path| fs::read_to_string(path).unwrap()),
            ["new", "old"]
        );
    }
}

#[test]
fn a_file_cut_off_at_any_length_is_an_error_and_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.ron");
    let text = format::write(&session_after("1/3 \"é\" { : * } =sq DEG RIGHT 2")).unwrap();
    for length in 0..text.trim_end().len() {
        let cut = &text.as_bytes()[..length];
        fs::write(&path, cut).unwrap();
        assert!(load(&path).is_err() && save_copy(&path, &Session::default()).is_err(), "{length}");
        assert_eq!(fs::read(&path).unwrap(), cut);
    }
}

#[cfg(unix)]
#[test]
fn a_save_is_private_at_first_then_keeps_the_mode_and_goes_through_a_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [real, link] = ["real.ron", "link.ron"].map(|name| folder.path().join(name));
    let mode = || fs::metadata(&real).unwrap().permissions().mode() & 0o777;
    symlink("real.ron", &link).unwrap();
    save_copy(&link, &session_after("1")).unwrap();
    assert_eq!(mode(), 0o600);
    fs::set_permissions(&real, fs::Permissions::from_mode(0o664)).unwrap();
    save_copy(&link, &session_after("2")).unwrap();
    assert_eq!(mode(), 0o664);
    assert!(link.is_symlink());
    assert_eq!(deque_text(&load(&real).unwrap().state, Style::Bare), "2");
}

#[cfg(unix)]
#[test]
fn a_save_keeps_the_owner_and_the_group() {
    use std::os::unix::fs::{MetadataExt, chown};
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.ron");
    save_copy(&path, &session_after("1")).unwrap();
    if chown(&path, Some(1234), Some(5678)).is_err() {
        return eprintln!("skipped: only root can give a file away");
    }
    save_copy(&path, &session_after("2")).unwrap();
    let metadata = fs::metadata(&path).unwrap();
    assert_eq!((metadata.uid(), metadata.gid()), (1234, 5678));
}

#[test]
fn a_session_in_use_or_damaged_opens_under_another_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.ron");
    let top = |session: Option<Session>| deque_text(&session.unwrap().state, Style::Bare);
    let (mut first, ..) = LockedSessionFile::open_anyway(&path);
    first.save(&session_after("1")).unwrap();
    first.save(&session_after("2")).unwrap();

    let (second, session, notice) = LockedSessionFile::open_anyway(&path);
    assert!(second.path().ends_with("s-2.ron") && notice.unwrap().contains("in use"));
    assert_eq!(top(session), "2");

    fs::write(&path, "(version: 1, deque: [").unwrap();
    assert!(first.save(&session_after("3")).unwrap_err().to_string().contains("won't overwrite"));
    drop(first);
    let (mut third, session, notice) = LockedSessionFile::open_anyway(&path);
    assert!(third.path().ends_with("s-recovered.ron") && notice.unwrap().contains("backup"));
    assert_eq!(top(session), "1");
    third.save(&session_after("4")).unwrap();
    drop(third);
    assert_eq!(top(LockedSessionFile::open_anyway(&path).1), "4");
    assert_eq!(fs::read_to_string(&path).unwrap(), "(version: 1, deque: [");
}

#[test]
fn work_goes_on_in_the_stand_in_for_the_latest_damage() {
    let folder = tempfile::tempdir().unwrap();
    let [path, earlier] = ["s.ron", "s-recovered.ron"].map(|name| folder.path().join(name));
    save_copy(&earlier, &session_after("1")).unwrap();
    let earlier = fs::File::options().write(true).open(earlier).unwrap();
    earlier.set_modified(std::time::UNIX_EPOCH).unwrap();
    fs::write(&path, "damaged").unwrap();
    LockedSessionFile::open_anyway(&path).0.save(&session_after("2")).unwrap();
    let (file, session, _) = LockedSessionFile::open_anyway(&path);
    assert!(file.path().ends_with("s-recovered-2.ron"));
    assert_eq!(deque_text(&session.unwrap().state, Style::Bare), "2");
}

#[test]
fn a_file_of_format_1_is_kept_through_later_saves() {
    let folder = tempfile::tempdir().unwrap();
    let [path, kept, second] =
        ["s.ron", "s.ron.v1.bak", "s.ron.v1-2.bak"].map(|name| folder.path().join(name));
    let old = include_str!("../../tests/sessions/version-1.ron");
    fs::write(&path, old).unwrap();
    let (mut file, session) = LockedSessionFile::open(&path).unwrap();
    assert!(!kept.exists());
    for _ in 0..3 {
        assert_eq!(file.save(session.as_ref().unwrap()).unwrap(), None);
    }
    drop(file);
    save_copy(&path, &session_after("1")).unwrap();
    assert!(fs::read_to_string(&path).unwrap().contains("version: 3"));
    assert_eq!(fs::read_to_string(&kept).unwrap(), old);
    assert!(!second.exists());

    // The older release has been used on the file again.
    fs::write(&path, "(version: 1)").unwrap();
    save_copy(&path, &session_after("1")).unwrap();
    let texts = [kept, second].map(|path| fs::read_to_string(path).unwrap());
    assert_eq!(texts, [old, "(version: 1)"]);
}

#[test]
fn a_file_of_format_2_is_kept_when_it_is_first_saved() {
    let folder = tempfile::tempdir().unwrap();
    let [path, kept] = ["s.ron", "s.ron.v2.bak"].map(|name| folder.path().join(name));
    let old = include_str!("../../tests/sessions/version-2.ron");
    fs::write(&path, old).unwrap();
    let (mut file, session) = LockedSessionFile::open(&path).unwrap();
    (0..3).for_each(|_| _ = file.save(session.as_ref().unwrap()).unwrap());
    assert_eq!(fs::read_to_string(&kept).unwrap(), old);
}

#[test]
fn a_file_that_is_edited_while_open_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.ron");
    let (mut file, _) = LockedSessionFile::open(&path).unwrap();
    for (name, value) in [("s-edited.ron", 7), ("s-edited-2.ron", 8)] {
        assert_eq!(file.save(&session_after("1")).unwrap(), None);
        let edited = format!("// mine\n(version: 2, deque: [\"{value}\"])");
        fs::write(&path, &edited).unwrap();
        assert!(file.save(&session_after("2")).unwrap().unwrap().ends_with(name));
        assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), edited);
        assert_eq!(deque_text(&load(&path).unwrap().state, Style::Bare), "2");
    }
}

#[test]
fn a_reloaded_session_is_saved_the_same() {
    for program in
        ["30 PRECISION 40 EXP 40 EXP 1 +", "[1 0] 0.5 ROTATE", "1 \"ppm\" UNIT 2_m \"ppm\" DEFUNIT"]
    {
        let session = session_after(program);
        let saved_again = format::write(&reloaded(&session)).unwrap();
        assert_eq!(saved_again, format::write(&session).unwrap(), "{program}");
    }
}
