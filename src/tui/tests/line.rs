//! Line mode: entering, preview, origins, recall, completion and paste.

use crossterm::event::Event;
use ratatui::style::Modifier;

use super::driver::{Driver, after};

#[test]
fn a_line_runs_and_an_empty_one_duplicates() {
    after("0.1 0.2 +<Enter>").holds("0.3").press("<Enter>").holds("0.3 0.3");
    after("<Enter>").holds("").lacks("✗");
}

#[test]
fn undo_and_redo_cover_the_whole_state() {
    let mut driver = after("1 2<Enter>+ =x DEG<Enter>");
    driver.holds("").shows(&["DEG", "15 digits"]).shows(&["x", "3"]);
    driver.press("<Ctrl-Z>").holds("1 2").shows(&["RAD"]).shows(&["↶ + =x DEG"]);
    driver.press("<Ctrl-Y>").holds("").press("<Ctrl-Y>").shows(&["nothing to redo"]);
}

#[test]
fn a_failed_line_changes_nothing_and_stays_with_its_culprit_marked() {
    let mut driver = after("7<Enter>1 0 / 5<Enter>");
    driver.holds("7").reads("1 0 / 5").shows(&["division by zero"]).lacks("preview");
    assert!(driver.cell_at("/ 5").modifier.contains(Modifier::REVERSED));
    driver.press("<Backspace><Ctrl-H><Backspace>+<Enter>").holds("7 1");
}

#[test]
fn a_failure_inside_a_stored_block_marks_the_call() {
    let driver = after("{ 0 / } =f<Enter>1 2 f 3<Enter>");
    assert_eq!(driver.app().input.line.culprit, Some(4..5));
}

#[test]
fn the_preview_marks_rows_follows_the_cursor_and_changes_nothing() {
    let mut driver = after("10 20<Enter>+ 4 *");
    driver
        .holds("10 20")
        .shows(&["1 → 120", "(10 + 20) × 4"])
        .shows(&["←", "20"])
        .shows(&["←", "10"]);
    driver.press("<Ctrl-A>").shows(&["1 → 30"]).shows(&["+ ( a b -- a+b ) add"]);
    driver.press("<Right><Right>").shows(&["2 → 30"]).shows(&["1 →  4"]);
}

#[test]
fn the_preview_goes_as_far_as_it_can() {
    after("6 7 * SQR").shows(&["1 → 42"]).shows(&["Tab", "SQRT"]).lacks("unknown");
    after("6 7 * nothing ").shows(&["1 → 42"]).shows(&["unknown name"]);
    after("6 7 * [1 2").shows(&["1 → 42"]).shows(&["Enter starts a new row"]);
    after("6 7 * 0 /").shows(&["2 → 42"]).shows(&["division by zero"]);
}

#[test]
fn the_preview_has_no_effects() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    let mut driver = after(&format!("\"text\" \"{}\" WRITE", path.display()));
    assert!(!path.exists());
    driver.press("<Enter>");
    assert_eq!(std::fs::read_to_string(path).unwrap(), "text");
}

#[test]
fn an_endless_preview_gives_up_and_an_endless_line_is_stopped() {
    let mut driver = Driver::impatient();
    driver.press("5<Enter>").press("1 + { true } { } WHILE").lacks("preview");
    driver
        .type_ahead("<Enter>")
        .wait_until(|app| app.running.as_ref().is_some_and(|running| !running.holds_input()));
    driver.type_ahead("2 *").wait_until(|_| true).reads("2 *").shows(&["Ctrl-C stops it"]);
    driver.press("<Ctrl-C>").holds("5").shows(&["interrupted"]);
    driver.press("<Enter>").holds("10");
}

#[test]
fn origins_bracket_only_where_they_must() {
    for (line, origin) in [
        ("3 4 + 5 *", "(3 + 4) × 5"),
        ("3 4 5 * +", "3 + 4 × 5"),
        ("9 4 2 - -", "9 − (4 − 2)"),
        ("2 3 ** 2 **", "(2³)²"),
        ("-2 2 **", "(−2)²"),
        ("1 2 + 7 SWAP -", "7 − (1 + 2)"),
        ("1/3 1 4 / +", "1/3 + 1/4"),
        ("5 =x<Enter>x x *", "x x"),
        ("2 3 +<Enter>{ }<Enter>:map k", "2 + 3"),
    ] {
        after(&format!("{line}<Enter>")).shows(&["│ 1 ", &format!(" {origin} ")]);
    }
}

#[test]
fn exactness_is_marked() {
    let mut driver = after("1/3 2 SQRT 1e-30 [1/3 0.5 ~2]<Enter>");
    driver.shows(&["1/3 = 0.333333333333333…"]).shows(&["√2 = 1.4142135623731…"]);
    driver.shows(&["2 ", " 1×10⁻³⁰  "]).shows(&["1   [1/3, 0.5, ≈2]"]);
}

#[test]
fn an_open_bracket_continues_on_a_new_row() {
    let mut driver = after("{ 2<Enter>* } =double<Enter>[1<Enter>2] double");
    driver.reads("[1\n2] double").press("<Enter>").holds("[2 4]");
}

#[test]
fn recall_walks_the_lines_and_keeps_the_draft() {
    let mut driver = after("1<Enter>2<Enter>2<Enter>draft<Up>");
    driver.reads("2").press("<Up>").reads("1").press("<Up>").reads("1");
    driver.press("<Down><Down>").reads("draft");
    driver.press("<Ctrl-C>").reads("").press("<Up>").reads("draft");
}

#[test]
fn search_finds_an_older_line() {
    let mut driver = after("11 22 +<Enter>33<Enter>44 22 *<Enter><Ctrl-R>22");
    driver.press("<Ctrl-R><Enter>").reads("11 22 +");
}

#[test]
fn tab_completes_whatever_is_being_typed() {
    for (typed, completed) in [
        ("2 nextp", "2 NEXTPRIME "),
        ("5 =wombat<Enter>$wo", "$wombat "),
        ("\\nextp", "\\NEXTPRIME "),
        (":sess", ":sessions "),
        (":set ang", ":set angle "),
        (":set angle d", ":set angle deg "),
        ("5_m/minu", "5_m/minute"),
    ] {
        after(&format!("{typed}<Tab>")).reads(completed);
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("my scripts")).unwrap();
    for start in [":load ", "\""] {
        let typed = format!("{start}{}/my", folder.path().display());
        after(&format!("{typed}<Tab>")).reads(&format!("{typed} scripts/"));
    }
}

#[test]
fn tab_offers_several_completions_in_turn() {
    let mut driver = after("1 =zebra 2 =zebu<Enter>z<Tab>");
    driver.shows(&["ZIP"]).press("eb<Tab><Tab>").reads("zebra");
    driver.press("<Tab><Enter>").reads("zebu").holds("").press("<Enter>").holds("2");
}

#[test]
fn a_paste_is_inserted_and_not_run() {
    let column: String = (1..=2000).map(|number| format!("{number}\r\n")).collect();
    let mut driver = after("<Tab>");
    driver.send(Event::Paste(column)).holds("").shows(&["2000 rows"]).shows(&["LINE"]);
    driver.press(" SUM<Enter>").holds("2001000");
}

#[test]
fn ctrl_d_quits_only_on_an_empty_line() {
    assert!(!after("12<Left><Ctrl-D>").reads("1").app().has_quit);
    for keys in ["<Ctrl-D>", "1<Ctrl-Q>", ":q<Enter>", "<Tab>;"] {
        assert!(after(keys).app().has_quit, "{keys}");
    }
    after("exit<Enter>").shows(&["Ctrl-Q quits"]);
}

#[test]
fn other_dialects_get_the_preview_and_help_on_their_own_words() {
    let mut driver = after(":set dialect dcr<Enter>3 4+5*");
    driver.shows(&["1 → 35"]).press("<Enter>").holds("35");
    driver.press(":set dialect cyl<Enter>{ 2<Enter>* } exec").shows(&["exec ("]);
    driver.press("<Enter>").holds("70").press(":undo<Enter>").holds("35");
}
