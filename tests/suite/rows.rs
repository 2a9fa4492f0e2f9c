//! Many rows at once: what is printed is the same however they are shared out among the cores.

use std::io::{BufRead, BufReader, Write};

use crate::support::Home;

const COUNT: usize = 12_000;

/// A table of sales, with these lines put in at even steps.
fn sales(oddities: &[&str]) -> String {
    let mut random = fastrand::Rng::with_seed(33);
    let mut row = |_| {
        let (shop, cents) = (["north", "east", "süd"][random.usize(..3)], random.u32(..100_000));
        let (month, qty) = (random.u8(1..=12), random.u8(1..100));
        format!("2026-{month:02}-15,{shop},{}.{:02},{qty}", cents / 100, cents % 100)
    };
    let mut rows: Vec<_> = (0..COUNT).map(&mut row).collect();
    for (index, line) in oddities.iter().enumerate() {
        rows.insert((index + 1) * COUNT / (oddities.len() + 1), line.to_string());
    }
    format!("date,shop,price,qty\r\n{}\r\n", rows.join("\r\n"))
}

/// A program that reads `NR` runs in turn. The text is as long, so that errors have their columns.
#[track_caller]
fn agrees_with_a_run_in_turn(flags: &[&str], program: &str, input: &str) {
    let run = |start: &str| {
        let program = format!("{start} DROP\n{program}");
        let outcome = Home::new().run(&[flags, &["--each", &program]].concat(), input);
        (outcome.status, outcome.stdout, outcome.stderr)
    };
    let (shared, in_turn) = (run("00"), run("NR"));
    assert!(shared == in_turn, "{flags:?} {program}:\n{}\n{}", shared.2, in_turn.2);
}

#[test]
fn a_table_gives_the_same_on_all_cores_whatever_is_in_it() {
    let table = sales(&[
        "2026-01-01,north,,3",
        "",
        "2026-01-01,\"two\r\nlines\",5.00,1",
        "date,shop,price,qty",
        "2026-01-01,east,NA,3",
        ",Total,9.99,3",
        "2026-01-01,west,€7.50,2",
        "2026-01-01,west,$7.50,2",
        "Source: the shop",
    ]);
    for (flags, program) in [
        (&["--csv"][..], "$price =p p p * $qty"),
        (&["--add", "sum"], "$price $qty *"),
        (&["--csv", "--end", "SUM"], "$price"),
        (&["--by", "shop", "--end", "MEAN"], "$price $qty *"),
        (&["--by", "month($date)", "--end", "MAX"], "$price"),
        (&["--csv", "--end", "p"], "$price $qty * =p"),
        (&["--csv", "-e", "0 =n", "--end", "n"], "n $price + =n"),
        (&["--csv", "-e", "0", "--end", ""], "$qty MAX"),
        (&["--csv", "--strict", "--keep-going"], "$price 1 +"),
    ] {
        agrees_with_a_run_in_turn(flags, program, &table);
    }
}

#[test]
fn rows_keep_their_order_and_an_error_its_line() {
    let numbers: Vec<_> = (1..=COUNT).map(|number| number.to_string()).collect();
    let doubled = Vec::from_iter((1..=COUNT).map(|number| (2 * number).to_string()));
    let home = Home::new();
    assert_eq!(home.lines(&["--each", "$0 2 * ."], numbers.join("\n")), doubled);
    let outcome =
        home.run(&["--each", "$0 2 *"], numbers.join("\n").replace("\n9000\n", "\noops\n"));
    assert!(outcome.stdout.lines().eq(&doubled[..8999]) && outcome.stderr.contains("line 9000"));
    agrees_with_a_run_in_turn(&["-e", "7 SEED"], "$0 RAND +", &numbers.join("\n"));
    agrees_with_a_run_in_turn(&["--end", "SUM"], "DEPTH", &numbers.join("\n"));
}

#[test]
fn a_running_sum_is_exact_and_takes_in_what_it_started_from() {
    let rows = String::from_iter((1..=COUNT).map(|n| format!("{n}.1 {}\n", n % 2)));
    let sum = |flags: &[&str], program| {
        Home::new().lines(&[&["-e", "0.5", "--end", "", "--each", program], flags].concat(), &rows)
    };
    // The sum of 1 to 12000 is 72006000, of which the odd numbers make 6000 squared.
    assert_eq!(sum(&[], "$0 +"), ["72007200.5"]);
    assert_eq!(sum(&["--by", "1"], "$0 2 * +"), ["1\t72001200.5", "0\t72013200.5"]);
}

#[test]
fn a_total_far_down_a_long_table_is_still_found() {
    let rows = String::from_iter((1..=COUNT).map(|n| format!("item {n},{n}\n")));
    let run = |last: &str| {
        let table = format!("name,n\n{rows}{last},72006000\n");
        Home::new().run(&["--csv", "--each", "$n", "--end", "SUM"], table)
    };
    assert_eq!(run("Total").stdout, "72006000\n");
    assert!(run("World").stderr.contains("line 12002: this row adds up all the others"));
}

#[test]
fn a_stream_gets_each_answer_before_its_next_row_even_after_a_flood() {
    let home = Home::new();
    let mut child = home.command(&["--each", "$0 1 +"]).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut answers = BufReader::new(output).lines().map(Result::unwrap);
    for (row, count, answer) in [("1\n", COUNT, "2"), ("5\n", 1, "6"), ("7\n", 1, "8")] {
        input.write_all(row.repeat(count).as_bytes()).unwrap();
        assert!(answers.by_ref().take(count).all(|line| line == answer));
    }
    drop(input);
    assert!(child.wait().unwrap().success() && answers.next().is_none());
}

#[test]
fn an_end_program_alone_takes_every_field_but_the_groups() {
    let home = Home::new();
    assert_eq!(home.lines(&["--end", "SUM"], "1 2\n\n3.5\n"), ["6.5"]);
    assert_eq!(home.lines(&["--by", "0", "--end", "SUM"], "a 1 2\nb 4\na 8"), ["a\t11", "b\t4"]);
    home.write("n.csv", "x,y\n1,9\n3,4\n");
    assert_eq!(home.lines(&["--csv", "--end", "MAX", "n.csv"], ""), ["9"]);
    assert!(home.failure(&["--end", "SUM"], "1 2\nnut 3").contains("line 2 ($0 is \"nut\")"));
}

#[test]
fn an_added_column_keeps_the_mark_the_sep_line_and_bytes_that_it_cannot_read() {
    let home = Home::new();
    let added = |table: &[u8]| {
        home.write("t.csv", table);
        home.command(&["--add", "c", "--each", "$n", "t.csv"]).output().unwrap().stdout
    };
    let marked = added("\u{FEFF}sep=;\r\na;n\r\nx;＝1\r\n".as_bytes());
    assert_eq!(marked, "\u{FEFF}sep=;\r\na;n;c\r\nx;＝1;'＝1\r\n".as_bytes());
    assert_eq!(
        added(b"a,n\n\xC3\xA9\xC3\xA9,1\n\xFF\0,2\n"),
        b"a,n,c\n\xC3\xA9\xC3\xA9,1,1\n\xFF\0,2,2\n"
    );
    // Cyrillic in Windows-1251 keeps its bytes, and French in Windows-1252 becomes UTF-8.
    assert_eq!(added(b"a,n\n\xD5\xEB\xE5\xE1,1\n"), b"a,n,c\n\xD5\xEB\xE5\xE1,1,1\n");
    assert_eq!(added(b"a,n\ncaf\xE9,1\n"), "a,n,c\ncafé,1,1\n".as_bytes());
}
