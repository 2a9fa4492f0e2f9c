//! The help, the palette, and the questions about saving.

use std::fs;

use crossterm::event::Event;

use super::driver::{Driver, after};
use crate::calculator::examples;
use crate::engine::settings::Dialect;
use crate::session::SaveStatus;
use crate::tui::overlays::help::pages::TOUR;
use crate::tui::screen::Start;

#[test]
fn the_tours_examples_are_right() {
    let examples: Vec<_> =
        TOUR.lines().filter_map(|line| line.split_once(" | ")?.0.split_once(" ⇒ ")).collect();
    assert!(examples.len() >= 3);
    for (program, result) in examples {
        after(&format!("{program}<Enter>")).holds(result);
    }
}

#[test]
fn every_example_runs_and_leaves_earlier_values_alone() {
    for example in examples(Dialect::Walc).filter(|it| !it.code.starts_with(':')) {
        // The driver would take `<` for the start of a key's name.
        let mut driver = after("7001 7002<Enter>");
        driver.send(Event::Paste(example.code.into())).press("<Enter>").lacks("✗");
        assert!(driver.deque().starts_with("7001 7002"), "{}", example.code);
        assert_eq!(driver.history().len(), 2, "{}", example.code);
    }
}

#[test]
fn a_search_in_everyday_words_finds_an_example() {
    after("<F1>expression").shows(&["Examples"]).shows(&["'x^2 + 1'", "x is an unknown"]);
    after("<Ctrl-P>quadratic<Enter>")
        .reads("solve(x^2 - 5x + 6 = 0)")
        .press("<Enter>")
        .holds("[2 3]");
    after(":solver<Enter>").shows(&["Choose an equation"]);
}

#[test]
fn help_opens_on_the_tour_and_searches_everything() {
    let mut driver = after("<F1>");
    driver
        .shows(&["Ctrl-P", "find a word"])
        .shows(&["Ctrl-E", "edit"])
        .press("<Right>")
        .shows(&["Everywhere"]);
    driver
        .press("square root")
        .shows(&["SQRT", "( x --"])
        .press("<Ctrl-U>redo")
        .shows(&["Ctrl-Y", "redo"]);
    driver.press("<Esc>").lacks("Help").press(":keys<Enter>").shows(&["Help · Keys"]);
}

#[test]
fn the_palette_shows_results_and_runs_or_inserts() {
    let mut driver = after("49<Enter><Ctrl-P>square root");
    driver.shows(&["▸SQRT", "→ 7"]).holds("49").press("<Enter>").holds("7");
    driver
        .press("2 -<Ctrl-P>factorial")
        .shows(&["▸FACT", "→ 120"])
        .press("<Enter>")
        .reads("2 - FACT ");
    after("<Tab>6<Ctrl-P>nxtprim<Enter>").holds("7");
    after("<Ctrl-P>sqrt").shows(&["needs a value"]);
}

#[test]
fn a_long_answer_opens_where_it_can_be_read() {
    let mut driver = after(":show settings<Enter>");
    driver.shows(&["╭ :show settings"]).shows(&["dialect = walc"]).press("5<Enter>").holds("5");
}

#[test]
fn work_in_no_session_is_saved_under_a_name_and_replacing_asks() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ron");
    let save = format!("<Enter><Ctrl-S>{}<Enter>", path.display());
    after(&format!("111{save}")).shows(&["saved a.ron"]);
    let mut driver = after(&format!("222{save}"));
    driver.shows(&["a.ron exists"]).press("n");
    Driver::start(Start::Load(path.clone()), None).holds("111");
    driver.press(&format!("1{save}y"));
    Driver::start(Start::Load(path), None).holds("222 1");
}

#[test]
fn a_session_resumes_with_its_history_and_undo() {
    let folder = tempfile::tempdir().unwrap();
    let open = || Driver::start(Start::Session(folder.path().join("s.ron")), None);
    open().press("6<Enter>7 *<Enter><Ctrl-Q>");
    let mut driver = open();
    driver.holds("42").press("<Up>").reads("7 *").press("<Ctrl-Z>").holds("6");
}

#[test]
fn a_failed_save_shows_until_one_succeeds_and_quitting_asks() {
    let folder = tempfile::tempdir().unwrap();
    let missing = folder.path().join("missing");
    let mut driver = Driver::start(Start::Session(missing.join("s.ron")), None);
    driver
        .press("5<Enter>")
        .wait_until(|app| matches!(app.calculator.save_status(), Some(SaveStatus::Failed(_))));
    driver.shows(&["NOT SAVED"]).press("<Ctrl-Q>").shows(&["Your work is not saved"]).press("n");
    assert!(!driver.app().has_quit);
    fs::create_dir(&missing).unwrap();
    driver.press("<Ctrl-S>").lacks("NOT SAVED").press("<Ctrl-Q>");
    assert!(driver.app().has_quit && missing.join("s.ron").exists());
}

#[test]
fn escape_and_a_key_that_arrive_together_both_count() {
    after("<Ctrl-P>sq<Alt-7><Enter>").holds("7");
    after("12<Alt-7><Enter>").holds("7");
    after("<Tab>12<Alt-7><Enter>").holds("7");
    after("1 23<Alt-b>4<Enter>").holds("1 423");
}
