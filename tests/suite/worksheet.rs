//! Editing and exporting the history, from one run to the next.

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
    assert_eq!(home.read("f"), "1");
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
    assert_eq!(home.read("notes.md"), rows.join("\n") + "\n");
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

#[test]
fn an_export_never_replaces_a_session() {
    let home = Home::new();
    on_session(&home, "1 2");
    let saved = home.read("s.ron");
    for arguments in [&["s.ron", "--export", "s.ron"][..], &["-e", "3\n:export! s.ron"]] {
        assert!(home.failure(arguments, "").contains("s.ron is a session"));
    }
    assert_eq!(home.read("s.ron"), saved);
}

#[test]
fn the_export_flag_comes_last_works_in_any_dialect_and_changes_no_session() {
    let home = Home::new();
    home.lines(&["s.ron", "--dialect", "dcr", "-e", "1 2+"], "");
    let saved = home.read("s.ron");
    home.lines(&["s.ron", "--export", "s.md"], "");
    assert!(home.read("s.md").contains("`1 2+`") && home.read("s.ron") == saved);
    home.write("twice.walc", "2 *");
    home.lines(&["--load", "s.ron", "twice.walc", "--export", "s.md"], "");
    assert!(home.read("s.md").contains("`2 *`"));
    assert!(home.failure(&["typo.ron", "--export", "s.md"], "").contains("typo.ron"));
}

#[test]
fn a_script_has_the_settings_that_flags_changed_between_its_lines() {
    let home = Home::new();
    on_session(&home, "20 PRECISION 30");
    home.lines(&["s.ron", "--set", "angle=deg", "-e", "SIN\n:export s.walc"], "");
    assert_eq!(home.read("s.walc"), "20 PRECISION 30\n:set angle deg\nSIN\n");
}

#[test]
fn a_comment_does_not_start_inside_a_quoted_name() {
    let home = Home::new();
    home.lines(&["-e", "1\n:export \"Invoice # 12.walc\" # for May"], "");
    assert_eq!(home.read("Invoice # 12.walc"), "1\n");
}
