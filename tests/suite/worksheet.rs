//! Amending and exporting the history, from one run to the next.

use std::fs;

use crate::support::Home;

fn on_session(home: &Home, program: &str) -> Vec<String> {
    home.lines(&["s.ron", "-e", program], "")
}

#[test]
fn an_amendment_is_one_step_of_undo_after_a_restart() {
    let home = Home::new();
    on_session(&home, "10\n5 +\n3 *");
    assert_eq!(on_session(&home, ":amend 2 6 +"), ["48"]);
    assert_eq!(on_session(&home, ":undo"), ["45"]);
    assert_eq!(on_session(&home, ":amend 3 20"), ["75"]);
}

#[test]
fn a_session_of_format_1_is_amended_as_far_back_as_its_undo_goes() {
    let home = Home::new();
    let text = r#"(version: 1, deque: ["45"],
        history: [(line: "10"), (line: "5 +", result: "15"), (line: "3 *", result: "45")],
        undo: [(entry: 2, tape: {0: (deque: ["15"])}), (entry: 1, tape: {0: (deque: ["10"])})])"#;
    home.write("s.ron", text);
    assert!(home.failure(&["s.ron", "-e", ":amend 3 20"], "").contains("undo no longer reaches"));
    assert_eq!(on_session(&home, ":amend 2 6 +"), ["48"]);
}

#[test]
fn an_amendment_never_drops_rows_or_a_loaded_state() {
    let home = Home::new();
    on_session(&home, "0\n:save other.ron");
    assert_eq!(home.lines(&["s.ron", "--each", "$0 +", "--end", ""], "1\n2\n"), ["3"]);
    assert!(home.failure(&["s.ron", "-e", ":amend 1 5"], "").contains("rows of input"));
    assert_eq!(on_session(&home, "7\n:load other.ron\n1 +\n:amend 1 2 +"), ["2"]);
    assert!(home.failure(&["s.ron", "-e", ":amend 2 8"], "").contains("a loaded session"));
}

#[test]
fn a_write_that_is_not_repeated_is_reported() {
    let home = Home::new();
    let outcome = home.run(&["-e", "1\nSTR \"f\" WRITE\n\"f\" READ\n:amend 3 2"], "");
    assert_eq!(outcome.stdout, "2\n");
    assert!(outcome.stderr.contains("did not write f again"), "{outcome:?}");
    assert_eq!(fs::read_to_string(home.path().join("f")).unwrap(), "1");
}

#[test]
fn markdown_has_each_line_with_its_result_and_text_stays_text() {
    let home = Home::new();
    home.lines(&[], "-10\n99\n:undo\n| 5 +\n\"<b>`\"\n:export notes.md\n");
    let rows = [
        "| Line | Result |",
        "|---|---:|",
        "| `-10` | `-10` |",
        "| `\\| 5 +` | `15` |",
        "| `` \"<b>`\" `` | `` \"<b>`\" `` |",
    ];
    assert_eq!(fs::read_to_string(home.path().join("notes.md")).unwrap(), rows.join("\n") + "\n");
}

#[test]
fn an_edit_a_dry_run_and_a_sheet_read_a_table_as_a_typed_line_does() {
    let (home, line) = (Home::new(), "\"t.csv\" \"n\" COLUMN SUM");
    home.write("t.csv", b"\xEF\xBB\xBFname,n\nca\xFF,1\nb,2\n");
    assert_eq!(home.lines(&["-e", &format!("1\n{line}\n:amend 2 5")], ""), ["5", "3"]);
    assert_eq!(home.lines(&["-e", &format!(":type {line}")], ""), ["integer"]);
    assert!(home.lines(&["--sheet", "-", "--allow-files"], line)[0].ends_with("⇒ 3"));
    assert!(home.failure(&["--sheet", "-"], line).contains("permission"));
}
