//! Sessions, through the binary and the public API.

use std::fs;

use crate::support::{Home, project};

#[test]
fn a_session_is_saved_only_by_a_run_that_succeeds_and_was_told_to() {
    let home = Home::new();
    assert_eq!(home.lines(&["--session", "s", "-e", "1/3 { : * } =sq"], ""), ["0.333333333333333"]);
    assert_eq!(home.run(&["--session", "s", "-e", "CLEAR 1 0 /"], "").status, Some(1));
    assert_eq!(home.lines(&["--load", "s", "-e", "3 * 6 + sq"], ""), ["49"]);
    assert_eq!(home.lines(&["--session", "s"], "6 *\n"), ["2"]);
    assert_eq!(home.lines(&["--session", "s", "-e", ":undo\n9 *"], ""), ["3"]);
    assert_eq!(home.lines(&["-e", "DEPTH"], ""), ["0"]);
    assert_eq!(home.lines(&["-e", ":sessions"], "").len(), 1);
}

#[test]
fn rows_leave_a_session_its_deque_and_the_variables_that_they_store() {
    let home = Home::new();
    home.lines(&["s.ron", "-e", "100 200"], "");
    assert_eq!(home.lines(&["s.ron", "--each", "CLEAR $0 : =last"], "1\n2\n"), ["1", "2"]);
    assert_eq!(home.lines(&["s.ron", "-e", "last"], ""), ["100", "200", "2"]);
}

#[test]
fn parallel_runs_lose_no_update() {
    let home = Home::new();
    home.lines(&["--session", "s", "-e", "0"], "");
    let children: Vec<_> =
        (0..12).map(|_| home.command(&["--session", "s", "-e", "1 +"]).spawn().unwrap()).collect();
    for mut child in children {
        assert!(child.wait().unwrap().success());
    }
    assert_eq!(home.lines(&["--load", "s", "-e", ""], ""), ["12"]);
}

#[test]
fn a_script_that_opens_a_session_in_use_is_told_of_its_copy() {
    use std::io::{Read, Write};
    let home = Home::new();
    home.lines(&["s.ron", "-e", "7"], "");
    let mut holder = home.command(&["s.ron"]).spawn().unwrap();
    holder.stdin.as_mut().unwrap().write_all(b"1 .\n").unwrap();
    holder.stdout.as_mut().unwrap().read_exact(&mut [0; 2]).unwrap();
    let outcome = home.run(&["-e", ":open s.ron\n1 +"], "");
    assert!(outcome.stdout == "8\n" && outcome.stderr.contains("copy named s-2"), "{outcome:?}");
    assert!(holder.wait().unwrap().success());
}

#[test]
fn a_run_killed_while_saving_leaves_the_old_or_the_new_session() {
    let home = Home::new();
    let (arguments, count) =
        (["s.ron", "-e", "1 + RIGHT 0 20000 :'' LEFT"], ["--load", "s.ron", "-e", ""]);
    home.lines(&["s.ron", "-e", "0"], "");
    for _ in 0..3 {
        let before: u32 = home.lines(&count, "")[0].parse().unwrap();
        let mut child = home.command(&arguments).spawn().unwrap();
        while !home.path().join(".s.ron.new").exists() && child.try_wait().unwrap().is_none() {}
        _ = child.kill();
        child.wait().unwrap();
        let after: u32 = home.lines(&count, "")[0].parse().unwrap();
        assert!(after == before || after == before + 1);
        assert_eq!(home.lines(&["s.ron", "-e", "$ 0"], ""), ["0"]);
    }
}

#[test]
fn no_file_is_replaced_unasked_and_none_that_does_not_load_at_all() {
    let home = Home::new();
    home.lines(&["-e", "1\n:save a"], "");
    assert!(home.failure(&["-e", "2\n:save a"], "").contains(":save! a"));
    assert_eq!(home.lines(&["-e", "2\n:save! a\n3\n:save\nCLEAR\n:load a"], ""), ["2", "3"]);
    assert_eq!(home.lines(&["-e", "9\n:load a\n:undo"], ""), ["9"]);

    home.write("notes.ron", "my notes");
    for arguments in [&["-e", ":save! notes.ron"][..], &["notes.ron", "-e", "1"]] {
        assert!(home.failure(arguments, "").contains("notes.ron:1"));
    }
    assert_eq!(home.read("notes.ron"), "my notes");
    assert!(home.failure(&["nowhere/s.ron", "-e", "1"], "").contains("can't save"));
}

#[test]
fn a_session_loads_as_editors_save_it() {
    let home = Home::new();
    let text = "\u{FEFF}// mine\r\n(version: 1, /* top last */ deque: [\"1/4\", \"\\\"é\\\"\",],\r\n settings: {\"base\": 2})";
    home.write("a.ron", text);
    home.write("b.ron", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    for name in ["a.ron", "b.ron"] {
        assert_eq!(home.lines(&["--load", name, "-e", ""], ""), ["0b0.01", "é"]);
    }
}

#[test]
fn an_exported_history_rebuilds_the_state_and_a_script_reloads() {
    let home = Home::new();
    home.lines(
        &[],
        "2 =x\n100\n:undo\n:set angle deg\n:show vars\n30 SIN x *\n:export work.walc\n",
    );
    assert_eq!(home.lines(&["work.walc"], ""), ["1"]);
    assert_eq!(
        home.lines(&["-e", ":load work.walc\n\"7\" \"work.walc\" WRITE\n:reload"], ""),
        ["1", "7"]
    );
}

/// Runs each program of `NAME.txt` on `NAME.ron`, and on a copy of it that this version has saved.
fn assert_loads_whole(name: &str) {
    let file = |extension| project(&format!("tests/sessions/{name}.{extension}"));
    let original = walc::Calculator::load(file("ron")).unwrap();
    let home = Home::new();
    original.clone().save(home.path().join("copy.ron")).unwrap();
    let copy = walc::Calculator::load(home.path().join("copy.ron")).unwrap();
    let expected = fs::read_to_string(file("txt")).unwrap();
    for calculator in [original, copy] {
        for case in expected.lines().filter(|line| !line.starts_with("# ")) {
            let (program, wanted) = case.rsplit_once(" ⇒ ").unwrap();
            let printed = calculator.clone().evaluate(&program.replace('⏎', "\n")).expect(program);
            // Settings that are newer than the file have their defaults.
            let is_known = |line: &&str| {
                let name = line.split_once(" = ").map_or("", |(name, _)| name.trim());
                program != ":show settings" || wanted.contains(&format!("{name} ="))
            };
            let printed = printed.lines().filter(is_known).collect::<Vec<_>>().join(" ");
            assert_eq!(
                printed.split_whitespace().collect::<Vec<_>>().join(" "),
                wanted,
                "{program}"
            );
        }
    }
}

/// Every later release must pass this test on these files, unchanged.
#[test]
fn format_version_1_loads_whole() {
    assert_loads_whole("version-1");
}

/// Every later release must pass this test on these files, unchanged.
#[test]
fn format_version_2_loads_whole() {
    assert_loads_whole("version-2");
}

/// Every later release must pass this test on these files, unchanged.
#[test]
fn format_version_3_loads_whole() {
    assert_loads_whole("version-3");
}

#[test]
fn the_example_sessions_open() {
    let home = Home::new();
    let top = |name: &str, program: &str| {
        let path = project("assets/sessions").join(name);
        home.lines(&["--load", path.to_str().unwrap(), "-e", program], "").pop().unwrap()
    };
    assert_eq!(top("mortgage.ron", "payment"), "1199.10");
    assert_eq!(top("circuit.ron", "3 4 parallel 7 *"), "12");
    assert_eq!(top("bits.ron", "0 4 bitset 0 bitset"), "0x11");
}

#[test]
fn an_export_gives_the_same_results_as_the_session() {
    let home = Home::new();
    fs::write(home.path().join("dialects.walc"), "30 SIN").unwrap();
    for (setting, line) in
        [("angle=deg", ":load dialects.walc"), ("dialect=dcr", "2 *"), ("dialect=walc", "3 +")]
    {
        home.lines(&["--session", "s", "--set", setting, "-e", line], "");
    }
    let held = home.lines(&["--session", "s", "-e", ":export out.walc"], "");
    assert_eq!(held, ["4"]);
    assert_eq!(home.lines(&["out.walc"], ""), held);
}

#[test]
fn an_exported_amount_in_dollars_is_no_argument_of_the_script() {
    let home = Home::new();
    assert_eq!(home.lines(&[], "$12 3 *\n:export out.walc\n"), ["36_USD"]);
    assert_eq!(home.lines(&["out.walc"], ""), ["36_USD"]);
}

#[test]
fn an_exported_line_of_several_formulas_keeps_its_symbols() {
    let home = Home::new();
    assert_eq!(home.lines(&[], "x^2; y = 2; x + y\n:export out.walc\n"), ["x^2", "x + 2"]);
    assert_eq!(home.run(&["out.walc"], "").stdout, "x^2\nx + 2\n");
}

#[test]
fn a_batch_run_leaves_a_session_the_settings_that_the_config_gave_it() {
    let home = Home::new();
    let text = r#"(version: 1, settings: {"angle": "deg"}, defaults: {"angle": "deg"})"#;
    fs::write(home.path().join("s.ron"), text).unwrap();
    assert_eq!(home.lines(&["-e", ":open s.ron\n30 SIN"], ""), ["0.5"]);
    assert!(home.read("s.ron").contains("defaults"));
}

#[test]
fn no_command_or_error_passes_on_a_sessions_controls() {
    let home = Home::new();
    let bad = r"\u{1b}]0;x\u{7}\u{9b}\u{202e}\u{200f}";
    let text = format!(
        r#"(version: 1, deque: ["\"{bad}\""], variables: {{"a": "\"{bad}\""}}, history: [(line: "{bad}")])"#
    );
    home.write("s.ron", text);
    for program in [":show history", ":show deque", ":show vars", ":help a", "a READ", "a FAIL"] {
        let outcome = home.run(&["--load", "s.ron", "-e", program, "-e", "CLEAR"], "");
        let printed = outcome.stdout + &outcome.stderr;
        assert!(!printed.is_empty(), "{program}");
        let controls = ['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}', '\u{200f}'];
        assert!(!printed.contains(controls), "{program}: {printed:?}");
    }
}

#[test]
fn what_fits_in_memory_is_saved_and_opens_under_the_same_limit() {
    for (program, check, result) in [
        ("1 100000 RANGE =a 0 99 { a SWAP STO } FOR", "99 RCL LEN", "100000"),
        ("1 10000 RANGE 0.1 ± 0 \\+ SCAN =a", "a -1 !! a -101 !! -", "995050.0±1.0"),
    ] {
        let home = Home::new();
        let run = |line| home.lines(&["--max-memory", "128M", "--session", "s", "-e", line], "");
        run(program);
        assert_eq!(run(check), [result]);
    }
    // The list and its text together would not fit.
    let home = Home::new();
    let run = |line| home.lines(&["--max-memory", "4M", "--session", "s", "-e", line], "");
    run("[] 1 100000 { FLOAT 1e-100 * 7 / 1 LIST ++ } FOR =a");
    assert_eq!(run("a LEN"), ["100000"]);
}

/// Runs a program under a limit of 512 or 1024 bytes on a file's size, and returns its error.
#[cfg(unix)]
fn failure_with_small_files(home: &Home, arguments: &[&str]) -> String {
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "ulimit -f 1; exec \"$0\" \"$@\"", crate::support::WALC]).args(arguments);
    let output = shell.current_dir(home.path()).env("HOME", home.path()).output().unwrap();
    assert_eq!(output.status.code(), Some(1), "{output:?}");
    String::from_utf8_lossy(&output.stderr).into_owned()
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_old_file() {
    let home = Home::new();
    ["plain", "linked"].iter().for_each(|name| home.write(name, "old"));
    fs::hard_link(home.path().join("linked"), home.path().join("other")).unwrap();
    let long_line = format!("{}\nCLEAR", "1 ".repeat(2000));
    home.lines(&["s.ron", "-e", &long_line], "");
    for name in ["plain", "linked", "new"] {
        for program in ["1 9999 RANGE \"F\" WRITE", ":export! F"] {
            let arguments = ["--load", "s.ron", "-e", &program.replace('F', name)];
            assert!(failure_with_small_files(&home, &arguments).contains("file too large"));
        }
    }
    failure_with_small_files(&home, &["-e", "1 9999 RANGE \"plain\" APPEND"]);
    for name in ["plain", "linked", "other"] {
        assert_eq!(home.read(name), "old");
    }
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 4);
}

#[cfg(unix)]
#[test]
fn a_save_that_finds_no_room_blames_no_value() {
    let home = Home::new();
    let message = failure_with_small_files(&home, &["s.ron", "-e", "1 =a 1 99999 RANGE =big"]);
    assert!(message.contains("s.ron: file too large"), "{message}");
}

#[cfg(unix)]
#[test]
fn write_to_stdout_by_its_name_goes_to_the_open_file() {
    use std::io::{Read, Seek};
    let home = Home::new();
    let mut file = tempfile::NamedTempFile::new_in(home.path()).unwrap();
    let mut command = home.command(&["-e", "7 \"/dev/stdout\" WRITE"]);
    assert!(command.stdout(file.reopen().unwrap()).status().unwrap().success());
    let mut text = String::new();
    file.rewind().and_then(|()| file.read_to_string(&mut text)).unwrap();
    assert_eq!(text, "7");
}

#[cfg(unix)]
#[test]
fn another_users_lock_file_shuts_no_one_out() {
    use std::os::unix::fs::PermissionsExt;
    use std::os::unix::process::CommandExt;
    let home = Home::new();
    let set_mode = |name: &str, mode| {
        fs::set_permissions(home.path().join(name), fs::Permissions::from_mode(mode)).unwrap();
    };
    let is_root = std::os::unix::fs::chown(home.path(), Some(0), None).is_ok();
    fs::copy(crate::support::WALC, home.path().join("walc")).unwrap();
    home.lines(&["s.ron", "-e", "0"], "");
    set_mode("", 0o777);
    set_mode("s.ron", 0o666);
    for mode in [0o444, 0o000] {
        home.write(".s.ron.lock", "");
        set_mode(".s.ron.lock", mode);
        let mut command = std::process::Command::new("sh");
        command.args(["-c", "./walc s.ron -e '1 +'"]).current_dir(home.path());
        // Root may open any file, so the run is then another user's.
        let output = if is_root { command.uid(1234).gid(1234) } else { &mut command }.output();
        assert!(output.as_ref().unwrap().status.success(), "{output:?}");
    }
    assert_eq!(home.lines(&["--load", "s.ron", "-e", ""], ""), ["2"]);
}

#[test]
fn an_export_of_a_formula_in_queue_mode_gives_the_same_deque() {
    let home = Home::new();
    let held = home.lines(&[], ":set formulas on\n1 2 8\nQUEUE\n* 2\n:export out.walc\n");
    assert_eq!(held, ["16", "1", "2"]);
    assert_eq!(home.lines(&["out.walc"], ""), held);
}
