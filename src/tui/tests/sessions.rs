//! Leaving a session, by opening another or by quitting.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use super::driver::Driver;
use crate::tui::background::job::Job;
use crate::tui::screen::Start;

fn on(path: &Path) -> Driver {
    Driver::start(Start::Session(path.to_owned()), None)
}

#[test]
fn a_session_that_cannot_be_saved_is_left_only_after_asking() {
    let folder = tempfile::tempdir().unwrap();
    let open = |name: &str| format!(":open {}<Enter>", folder.path().join(name).display());
    let mut driver = on(&folder.path().join("gone/s.ron"));
    driver.press("7<Enter>").press(&open("missing/t.ron")).shows(&["there is no folder"]);
    driver.press("<Ctrl-C>").press(&open("t.ron")).shows(&["This work is not saved"]);
    driver.press("n").holds("7").press(&open("t.ron")).press("y").holds("").shows(&["t.ron"]);
}

#[test]
fn the_exit_message_name_a_copy_that_was_worked_in() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.ron");
    let mut first = on(&path);
    assert_eq!(on(&path).press("<Ctrl-Q>").screen.exit_message(), None);
    let words = on(&path).press("1<Enter><Ctrl-Q>").screen.exit_message().unwrap();
    assert!(words.ends_with("s-2.ron"), "{words}");
    assert_eq!(first.press("1<Enter><Ctrl-Q>").screen.exit_message(), None);
}

#[test]
fn the_exit_message_tell_of_unsaved_changes_to_a_loaded_session() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.ron");
    for (keys, warns) in [
        ("", false),
        (":show deque<Enter>", false),
        ("1<Enter>", true),
        ("1<Enter><Ctrl-Z>", false),
        ("1<Enter>0 /<Enter>", true),
        ("1<Enter>:save<Enter>", false),
        ("1<Enter><Ctrl-S>2<Enter>", true),
    ] {
        fs::write(&path, r#"(version: 1, history: [(line: "5")])"#).unwrap();
        let mut driver = Driver::start(Start::Load(path.clone()), None);
        assert_eq!(driver.press(keys).screen.exit_message().is_some(), warns, "{keys}");
    }
}

#[test]
fn an_abandoned_line_neither_saves_its_stale_state_nor_keeps_the_lock() {
    let folder = tempfile::tempdir().unwrap();
    let [path, other] = ["s.ron", "t.ron"].map(|name| folder.path().join(name));
    let open = |path: &Path| format!(":open {}", path.display());
    let mut driver = on(&path);
    let stale = driver.press("1<Enter>").app().calculator.clone();
    driver.press("2<Enter><Ctrl-S>");
    let outcome = Job::Command(open(&other)).run(stale, Arc::new(true.into()));
    assert!(outcome.output.is_err());
    assert_eq!(crate::session::load(&path).unwrap().state.deque.len(), 2);
    driver.press(&format!("{}<Enter>{}<Enter>", open(&other), open(&path))).holds("1 2");
    assert_eq!(driver.app().calculator.session_path(), Some(&*path));
}
