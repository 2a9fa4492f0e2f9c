//! The command line: scripts, pipes, errors and exit statuses.

use std::io::{BufRead, BufReader, Read, Write};

use crate::support::Home;

#[test]
fn programs_come_from_flags_scripts_and_stdin() {
    let home = Home::new();
    assert_eq!(home.lines(&["-e", "-3", "-c", "-4 *", "-e", "\"a b\""], ""), ["12", "a b"]);
    home.write("area.walc", "#!/usr/bin/env walc\n$0 ->w\n:set format frac\n$1 w *\n");
    assert_eq!(home.lines(&["area.walc", "-3", "0.5"], ""), ["-3/2"]);
    assert!(home.failure(&["area.walc", "3"], "").contains("argument 2"));
    assert_eq!(home.lines(&[], "5 ->x\n{ x\n * } =f\n\"a\n:b\"\n2 f\n:q\n9"), ["a", ":b", "10"]);
    assert!(home.failure(&["missing.walc"], "").contains("missing.walc"));
    assert!(home.failure(&["3.5 4 +"], "").contains("put -e before it"));
    assert!(home.failure(&["sales.CSV"], "").contains("--csv"));
}

#[test]
fn an_error_shows_its_place_and_its_callers_and_nothing_goes_to_stdout() {
    let home = Home::new();
    home.write("s.walc", "{ \"日本\" * } =twice\r\n1 true { twice } WHEN\r\n");
    let outcome = home.run(&["s.walc"], "");
    let expected = "\
error: `*` needs a number, but found the string \"日本\"
  at s.walc:1:8
    { \"日本\" * } =twice
             ^
  in `twice` at s.walc:2:10
  in `WHEN` at s.walc:2:18
";
    assert_eq!(
        (outcome.status, outcome.stdout.as_str(), outcome.stderr.as_str()),
        (Some(1), "", expected)
    );
}

#[test]
fn bare_words_are_a_formula_unless_a_file_has_that_name() {
    let home = Home::new();
    assert_eq!(home.lines(&["2+2"], ""), ["4"]);
    assert_eq!(home.lines(&["sqrt(16)", "-", "1"], ""), ["3"]);
    assert_eq!(home.lines(&["1", "mi", "to", "km"], ""), ["1.609344_km"]);
    assert!(home.failure(&["6/2(1+2)"], "").contains("(6/2)"));
    assert!(home.failure(&["scripts/tax"], "").contains("read scripts/tax"));
    assert!(home.failure(&["2", "a.txt", "3"], "").contains("in quotes"));
    home.write("2+2", "5");
    assert_eq!(home.lines(&["2+2"], ""), ["5"]);
    home.lines(&["--session", "kept", "-e", "100"], "");
    assert_eq!(home.lines(&["--load", "kept", "3", "+", "4"], ""), ["100", "7"]);
}

#[test]
fn a_script_reads_whole_lines_as_formulas_only_if_it_asks() {
    let home = Home::new();
    home.write("plain.walc", "2+2\n3 + 4\n");
    let plain = home.run(&["plain.walc"], "");
    assert_eq!(plain.stdout, "7\n4\n");
    assert!(plain.stderr.contains("`(3 + 4)`"), "{plain:?}");
    home.write("short.walc", "3 + 4\n");
    assert!(home.failure(&["short.walc"], "").contains(":set formulas on"));
    home.write("asks.walc", ":set formulas on\n100\n3 + 4\n");
    assert_eq!(home.lines(&["asks.walc"], ""), ["100", "7"]);
    assert_eq!(home.lines(&["-e", "\"asks.walc\" FILE"], ""), ["100", "7"]);
    let symbolic = home.lines(&[], "y = 2t + x(x + 1)\ny - 1\n:export symbols.walc\n");
    assert_eq!(symbolic, ["x*(x + 1) + 2*t - 1"]);
    assert_eq!(home.lines(&["symbols.walc"], ""), symbolic);
    let typed = "rate = 20%\ngross(net) = net + rate\ngross(50) + 1\n* 2\n:export kept.walc\n";
    assert_eq!(home.lines(&[], typed), ["122"]);
    assert_eq!(home.lines(&["--set", "formulas=off", "kept.walc"], ""), ["122"]);
}

#[test]
fn wrong_usage_has_status_2() {
    let home = Home::new();
    for arguments in [
        &["--nope"][..],
        &["--set", "angle=x"],
        &["--csv"],
        &["--keys", "-e", "1"],
        &["--max-memory", "lots"],
        &["-e"],
    ] {
        let outcome = home.run(arguments, "");
        assert!(outcome.status == Some(2) && outcome.stdout.is_empty(), "{outcome:?}");
    }
}

#[test]
fn json_describes_each_result() {
    let program = "2 FIX 1/4 ~0.5 \"a%22\" [2_km 1i]";
    let lines = Home::new().lines(&["--json", "-e", program], "");
    let expected = [
        r#"{"kind":"fraction","text":"0.25","exact":true,"form":"1/4","number":0.25,"approximate":false}"#,
        r#"{"kind":"float","text":"0.50","exact":false,"number":0.5,"approximate":true}"#,
        r#"{"kind":"string","text":"a\"","exact":true,"approximate":false}"#,
    ];
    assert_eq!(lines[..3], expected);
    let list: serde_json::Value = serde_json::from_str(&lines[3]).unwrap();
    let items = &list["items"];
    assert!(items[0]["number"] == 2 && items[0]["unit"] == "km" && items[1]["number"].is_null());
    let flags = ["--json", "--by", "0", "--each", "$1 SQRT", "--end", ""];
    let group = Home::new().lines(&flags, "north 2");
    let root: serde_json::Value = serde_json::from_str(&group[1]).unwrap();
    assert!(root["key"] == "north" && root["exact"] == false && root["approximate"] == false);
}

#[test]
fn help_opens_with_examples_and_the_man_page_and_completions_know_the_flags() {
    let home = Home::new();
    assert_eq!(home.lines(&["--help"], "")[0], "Examples:");
    assert!(home.lines(&["--man"], "").concat().contains("keep\\-going"));
    let man = home.lines(&["--man"], "").concat();
    assert!(["integrate(", "ascii=off|on", "allow\\-files"].iter().all(|it| man.contains(it)));
    assert!(home.lines(&["--completions", "zsh"], "").concat().contains("decimal=comma"));
    assert!(home.lines(&["--completions", "bash"], "").concat().contains("--keep-going"));
}

#[test]
fn results_come_while_the_input_is_still_open() {
    let home = Home::new();
    for (arguments, input) in [
        (&["--each", "$0 2 *"][..], "21\n"),
        (&["--csv", "--each", "$b"], "a,b\n1,42\n"),
        (&["--csv", "--each", "$1"], "1,42\n"),
        (&[], "42 .\n"),
    ] {
        let mut child = home.command(arguments).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        assert_eq!(line, "42\n");
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child =
        Home::new().command(&["-e", "{ true } { { 1 . } { } TRY } WHILE"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 2]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[cfg(target_os = "linux")]
#[test]
fn a_write_that_fails_is_an_error() {
    // Some containers have no such device, and `create` would leave a plain file in its place.
    let Ok(full) = std::fs::File::options().write(true).open("/dev/full") else {
        return eprintln!("skipped: there is no /dev/full");
    };
    let output = Home::new().command(&["-e", "1"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("no space"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_kills_a_run_unless_it_was_started_to_ignore_that() {
    use std::os::unix::process::{CommandExt, ExitStatusExt};
    for (inherited, fatal) in [(libc::SIG_DFL, libc::SIGINT), (libc::SIG_IGN, libc::SIGTERM)] {
        let home = Home::new();
        let mut command = home.command(&["-e", "1 . { true } { } WHILE"]);
        // SAFETY: `signal` may be called between fork and exec.
        unsafe {
            command.pre_exec(move || {
                libc::signal(libc::SIGINT, inherited);
                Ok(())
            })
        };
        let mut child = command.spawn().unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0; 2]).unwrap();
        let kill = format!("kill -INT {0}; kill -TERM {0}", child.id());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert_eq!(child.wait().unwrap().signal(), Some(fatal));
    }
}

#[test]
fn keep_going_reports_a_row_undoes_it_and_exits_1() {
    let outcome = Home::new()
        .run(&["-e", "0", "--each", "100 + $0 +", "--end", "", "--keep-going"], "1\n\nn/a\n2\n");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(1), "203\n"));
    assert!(outcome.stderr.contains("line 3 ($0 is \"n/a\")"), "{outcome:?}");
}

#[test]
fn a_table_gives_one_sum_in_every_encoding_and_line_end() {
    let home = Home::new();
    for end in ["\n", "\r\n", "\r"] {
        let text = ["Größe;Preis", "a;1.200,50 €", "b;0,25 €"].join(end);
        let utf16: Vec<_> =
            format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [
            encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
            utf16,
            format!("\u{FEFF}{text}").into(),
        ] {
            home.write("t.csv", bytes);
            assert_eq!(
                home.lines(
                    &["--csv", "-i", "t.csv", "--each", "$größe $ $preis", "--end", "+"],
                    ""
                ),
                ["1200.75"]
            );
        }
    }
}

#[test]
fn a_decimal_mark_is_learned_from_far_down_the_file() {
    let table = format!("n;price\n{}x;2,5\n", "x;1.000\n".repeat(500));
    assert_eq!(
        Home::new().lines(&["--csv", "--each", "$price", "--end", "SUM"], table),
        ["500002.5"]
    );
}

#[test]
fn a_late_row_that_belies_the_decimal_mark_is_an_error() {
    let table = format!("n,price\n{}x,\"2,5\"\n", "x,1.000\n".repeat(500));
    let message = Home::new().failure(&["--csv", "--each", "$price", "--end", "SUM"], table);
    assert!(message.contains("line 502") && message.contains("--decimal-comma"), "{message}");
}

#[test]
fn a_title_with_no_header_is_not_skipped_in_silence() {
    let outcome = Home::new().run(&["--csv", "--each", "$0"], "rent,,\nfood,2,3\ngas,4,5\n");
    assert!(
        outcome.stdout == "food\ngas\n" && outcome.stderr.contains("--no-header"),
        "{outcome:?}"
    );
}

#[test]
fn a_row_of_totals_is_left_out_with_a_note() {
    let arguments = ["--csv", "--each", "$cost", "--end", "SUM"];
    let outcome = Home::new().run(&arguments, "item,cost\na,1\nb,2\nTotal:,3\n");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(0), "3\n"));
    assert!(outcome.stderr.starts_with("note: stdin, line 4"), "{outcome:?}");
}

#[test]
fn a_total_is_known_at_the_end_of_a_long_table() {
    let table = format!("item,cost,n\n{},{},9000\n", "a,0.07,1\n".repeat(9000), 630);
    assert_eq!(
        Home::new().run(&["--csv", "--each", "$cost", "--end", "SUM"], table).stdout,
        "630\n"
    );
}

#[test]
fn a_row_that_fails_on_a_gap_prints_an_empty_line() {
    let outcome = Home::new().run(&["--csv", "--each", "$x 2 *"], "n,x\na,1\nb,NA\nc,3\n");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(0), "2\n\n6\n"));
}

#[test]
fn an_added_column_leaves_the_rest_as_it_was_written() {
    let added = |name: &str, program: &str, table: &str| {
        Home::new().run(&["--add", name, "--each", program], table).stdout
    };
    assert_eq!(
        added(
            "n, twice",
            "$n 2 *",
            "Title\r\n\r\nzip,a,n\r\n08123,\"x\ny\",1.50\r\n2\r\n3,q,2,,\r\n"
        ),
        "Title\r\n\r\nzip,a,n,\"n, twice\"\r\n08123,\"x\ny\",1.50,3\r\n2,,,\r\n3,q,2,4\r\n"
    );
    assert_eq!(added("=c", "$a", "a,b\n=1+1,2\n-3,4\n"), "a,b,'=c\n=1+1,2,'=1+1\n-3,4,-3\n");
    assert_eq!(
        added("c", "$b NEG", "| a | b |\n|---|---|\n| x | 1.5 |\n"),
        "| a | b | c |\n|---|---|---|\n| x | 1.5 | -1.5 |\n"
    );
}

#[test]
fn a_row_with_too_many_cells_is_copied_whole() {
    let arguments = ["--add", "c", "--each", "$a", "--keep-going"];
    let outcome = Home::new().run(&arguments, "a,b\n1,2\n3,4,\"x,\"\n5,6\n");
    assert_eq!(outcome.stdout, "a,b,c\n1,2,1\n3,4,\"x,\",\n5,6,5\n");
}

#[test]
fn bad_bytes_matter_only_in_a_column_that_is_used() {
    let (home, table) = (Home::new(), b"\xEF\xBB\xBFname,n\nca\xFF,1\nb\0,2\n");
    assert_eq!(home.lines(&["--csv", "--each", "$n", "--end", "SUM"], table), ["3"]);
    assert!(home.failure(&["--csv", "--each", "$name"], table).contains("--encoding"));
}

#[test]
fn an_encoding_can_be_named() {
    let home = Home::new();
    let table = encoding_rs::WINDOWS_1251.encode("Что;Сумма\nХлеб;1,5\n").0;
    assert!(home.run(&["--csv", "--each", "$1"], &table).stderr.contains("--encoding"));
    let arguments = ["--csv", "--encoding", "cp1251", "--each", "$что $сумма"];
    assert_eq!(home.lines(&arguments, &table), ["Хлеб 1.5"]);
}
