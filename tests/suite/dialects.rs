//! The dialects through the binary: stdin, script files, real files and sessions.

use std::fs;

use crate::support::{Home, project};

/// What a run that must succeed prints.
fn output(home: &Home, arguments: &[&str], stdin: impl AsRef<[u8]>) -> String {
    let outcome = home.run(arguments, stdin);
    assert_eq!(outcome.status, Some(0), "{outcome:?}");
    outcome.stdout
}

fn in_session(home: &Home, dialect: &str, program: &str) -> String {
    let arguments = ["--session", "s", "--dialect", dialect, "-e", program];
    output(home, &arguments, "")
}

#[test]
fn the_examples_run() {
    let home = Home::new();
    for name in ["newton.dcr", "quadratic.rsc", "factorial.cylc", "stars.getchl"] {
        fs::copy(project("assets/examples").join(name), home.path().join(name)).unwrap();
    }
    assert_eq!(output(&home, &["newton.dcr"], ""), "1.414213562373095\n9\n3628800\n");
    assert_eq!(output(&home, &["quadratic.rsc"], "1 -5\n6"), "3\n2\n");
    assert_eq!(output(&home, &["quadratic.rsc", "1", "0", "-4"], ""), "2\n-2\n");
    assert_eq!(
        output(&home, &["--dialect", "cyl"], "25 { factorial.cylc } file print"),
        "15511210043330985984000000\n"
    );
    assert_eq!(output(&home, &["stars.getchl"], ""), "*****\n****\n***\n**\n*\nHello!\n");
}

#[test]
fn cyl_on_stdin_waits_for_the_end_of_an_rstring_and_says_goodbye() {
    let home = Home::new();
    for (stdin, stdout, before) in [
        ("1 { 2\n\n + }\r\nprint exec print", "{ 2 + }\n3\n", ""),
        ("1 print { quit } exec\n2 print", "1\n", ""),
        ("#!walc\n1 print {\n2 print", "1\n", "Error: rstring braces don't match\n"),
    ] {
        let outcome = home.run(&["--dialect", "cyl"], stdin);
        assert_eq!((outcome.status, &*outcome.stdout), (Some(0), stdout));
        assert_eq!(outcome.stderr, format!("{before}Thank you for using CalcYouLater.\n"));
    }
}

#[test]
fn dcr_on_stdin_goes_on_after_an_error() {
    let outcome = Home::new().run(&["--dialect", "dcr"], "1 2\n+ + 9p\n4*p\nq\n5p");
    assert_eq!((outcome.status, &*outcome.stdout), (Some(0), "3 \n12\n"));
    assert!(outcome.stderr.contains("stdin:2:3"), "{outcome:?}");
}

#[test]
fn rsc_takes_its_program_as_an_argument_and_decodes_its_fields() {
    let home = Home::new();
    let arguments = ["--dialect", "rsc", "$0 $2 * $1 + ."];
    assert_eq!(output(&home, &arguments, "\u{FEFF}2 3\r\n4"), "11\n");
    let arguments = ["--dialect", "rsc", "-c", "$0 .", "-c", "$1 ."];
    assert_eq!(output(&home, &arguments, "2 3"), "2\n3\n");
}

#[test]
fn rsc_prints_up_to_its_error_and_has_no_fields_if_it_is_on_stdin() {
    let outcome = Home::new().run(&["--dialect", "rsc"], "1 .\n2 . $0 .\n3 .");
    assert_eq!((outcome.status, &*outcome.stdout), (Some(1), "1\n2\n"));
    assert!(outcome.stderr.contains("stdin holds the program"));
}

#[test]
fn getchl_on_stdin_reads_its_own_next_character() {
    let (home, arguments) = (Home::new(), ["--dialect", "getchl", "--show"]);
    assert_eq!(output(&home, &arguments, b"#!walc\n,A,\xFF1+,B@\n;"), "65\n0\n66\n10\n59\n");
}

#[test]
fn getchl_on_stdin_is_decoded_if_it_has_a_byte_order_mark() {
    let program = "\u{FEFF}#!walc\r\n0\"\r\nih\".@";
    let utf16: Vec<_> = program.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for stdin in [program.as_bytes(), &utf16] {
        assert_eq!(output(&Home::new(), &["--dialect", "getchl"], stdin), "hi\n");
    }
}

#[test]
fn getchl_appends_to_files_and_changes_directory() {
    let home = Home::new();
    fs::create_dir(home.path().join("sub")).unwrap();
    fs::write(home.path().join("sub/f"), "old ").unwrap();
    let program = r#"0"bus"d 0"f"1o 0"wen"1w 1r.@ 1(0"f/on"2o"!".)'? 1(0"on"d"!".)'?"#;
    assert_eq!(output(&home, &["--dialect", "getchl", "-e", program], ""), "old new");
    assert_eq!(fs::read(home.path().join("sub/f")).unwrap(), b"old new");
}

#[test]
fn getchl_keeps_a_file_open_across_a_change_of_directory() {
    let home = Home::new();
    fs::create_dir(home.path().join("sub")).unwrap();
    let program = r#"0"f"1o 0"bus"d 0"f"2o 0"tuo"1w 0"ni"2w"#;
    output(&home, &["--dialect", "getchl", "-e", program], "");
    assert_eq!(fs::read(home.path().join("f")).unwrap(), b"out");
    assert_eq!(fs::read(home.path().join("sub/f")).unwrap(), b"in");
}

#[test]
fn cyl_recurses_through_files_that_run_each_other() {
    let home = Home::new();
    for (name, text) in [
        ("even", "dup 0 == { drop #t }\r\n\t{ 1 - { odd } file } if"),
        ("odd", "dup 0 == { drop #f } { 1 - { even } file } if\n"),
        ("main.cyl", "5001 { even } file print { none } file not print"),
    ] {
        fs::write(home.path().join(name), text).unwrap();
    }
    assert_eq!(output(&home, &["main.cyl"], ""), "#f\n#t\n");
}

#[test]
fn blocks_survive_a_session() {
    let home = Home::new();
    in_session(&home, "dcr", "{+1*2}(2f)s (2f) 1 0/ 7 260s \\+ 0 0/@");
    assert_eq!(in_session(&home, "dcr", "f c 4(2f)$ 260l f c"), "2f inf NaN + \n10 7 \n");
    in_session(&home, "cyl", "{ 1\n{ \" %41 } drop + }");
    assert_eq!(in_session(&home, "cyl", "print 2 swap exec print"), "{ 1 { \" %41 } drop + }\n3\n");
}

#[test]
fn getchl_goes_on_in_a_session_from_any_key() {
    let home = Home::new();
    let pieces =
        [r#"1("%"#, r#"14".."#, r#".)#0"x"7G0"f"2o0l"*".1'"#, "#", r#"0j0"x"g"0"+.0"k"2w2r.@"#];
    let printed = pieces.map(|keys| in_session(&home, "getchl", keys));
    assert_eq!(printed, ["", "", "*", "41%", "*41%7k"]);
}

#[test]
fn a_session_of_format_1_loads_with_all_that_the_dialects_keep() {
    let home = Home::new();
    let file = home.path().join("old.ron");
    fs::copy(project("tests/sessions/version-1-dialects.ron"), file).unwrap();
    let go_on =
        |dialect, program| output(&home, &["old.ron", "--dialect", dialect, "-e", program], "");
    // The key ends a `,` in a block, which prints it and jumps back.
    assert_eq!(go_on("getchl", "A"), "A-+");
    // The keyboard's own reader was within a string within a block.
    assert_eq!(go_on("getchl", r#"".)'? 1'# 0"x"'g.@"#), "k!é");
    assert_eq!(go_on("dcr", "p 260l p 1 5(2f)$"), "inf\n7\n");
    assert_eq!(go_on("cyl", "swap exec print"), "39\n");
}

#[test]
fn help_shows_the_dialects_own_words() {
    for (dialect, name, word, meaning) in [
        ("dcr", "dcr", "S", "the count of values"),
        ("rsc", "rsc", "?", "if the flag is not 0"),
        ("cyl", "CalcYouLater", "file", "run the file"),
        ("getchl", "Getchl", "'|", "exclusive or"),
    ] {
        let mut calculator = walc::Calculator::new();
        let mut answer = |line: &str| calculator.evaluate(line).unwrap();
        answer(&format!(":set dialect {dialect}"));
        assert!(answer(&format!(":help {word}")).contains(meaning));
        assert!(answer(":browse").contains(meaning));
        for line in [":help", ":help syntax", ":browse"] {
            let text = answer(line);
            assert!(text.contains(name) && !text.contains("SQRT"), "{text}");
        }
    }
}

#[test]
fn the_deque_survives_a_change_of_dialect_and_a_line_can_be_undone() {
    let mut calculator = walc::Calculator::new();
    for line in [
        "6",
        ":set dialect dcr",
        "{*7}",
        ":set dialect cyl",
        "exec { 1 + }",
        ":set dialect walc",
        "CALL",
        ":set dialect getchl",
        "\"open",
        ":undo",
        "2*",
        ":set dialect rsc",
        ":x $x 4 /",
    ] {
        calculator.evaluate(line).unwrap();
    }
    assert_eq!(calculator.deque().unwrap(), ["21.5"]);
}

#[test]
fn a_session_keeps_a_name_that_only_rsc_can_spell() {
    let home = Home::new();
    let run = |program| home.lines(&["--dialect", "rsc", "--session", "s", "-e", program], "");
    run("3 :my-x' 4 :n-1");
    assert_eq!(run("$my-x' . $n-1 ."), ["3", "4"]);
}
