//! What a sheet's text gives, and how its file is read and saved.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use proptest::prelude::*;

use super::file::{self, SaveError, SheetFile};
use super::{Evaluator, FileAccess, Line, Lines};
use crate::engine::host::NullHost;
use crate::engine::settings::Settings;

fn lines(text: &str) -> Lines {
    text.split('⏎').map(|text| Arc::new(Line::new(text, ""))).collect()
}

/// For each line, its answers, or `!` and why it failed.
fn outcomes(lines: &Lines) -> Vec<String> {
    let (mut evaluator, mut all) = (Evaluator::new(Settings::default()), Vec::new());
    while evaluator.row() < lines.len() {
        let outcome = evaluator.run_next(lines, FileAccess::None, &NullHost);
        let answers = outcome.answers.iter().map(|it| it.value.abbreviated(&outcome.settings, 80));
        let failure = outcome.failure().map(|failure| format!("!{}", failure.message));
        all.push(failure.unwrap_or_else(|| Vec::from_iter(answers).join(" ")));
    }
    all
}

/// Each case is a sheet, `⇒`, and its outcomes. `!words` is a failure whose reason has the words.
#[track_caller]
fn check(cases: &[&str]) {
    for case in cases {
        let (text, expected) = case.split_once(" ⇒ ").unwrap();
        let (found, expected) = (outcomes(&lines(text)), Vec::from_iter(expected.split('|')));
        let agrees = |(found, expected): (&String, &&str)| match expected.strip_prefix('!') {
            Some(words) => found.starts_with('!') && found.contains(words),
            None => found == expected,
        };
        let all_agree = found.len() == expected.len() && found.iter().zip(&expected).all(agrees);
        assert!(all_agree, "{case}\ngave {found:#?}");
    }
}

#[test]
fn formulas_and_rpn_both_work_and_a_label_is_only_words() {
    check(&[
        "n = 5⏎hotel: n * 135⏎2 /  # each⏎* 2⏎3 4 + =m ⇒ 5|675|337.5|675|7",
        "100⏎3 + 4⏎DEPTH ⇒ 100|7|2",
        "Day 1 (Mon), 3\" nails & café #2: 5⏎rent:500⏎2027: 1⏎Food: ⇒ 5|500|1|",
        "5 : *⏎\"a: b\"⏎1 # note: 2⏎start: 12:30 ⇒ 25|\"a: b\"|1|12:30",
        ":set angle deg⏎sin(30)⏎:save x⏎:set dialect dcr⏎7 ⇒ |0.5|!only a command|!in Walc|7",
        "{ ->x⏎  x 1 +   # the next⏎} =next⏎next(2) ⇒ |3",
        "[1 2⏎5 ⇒ !|5",
        "1 =a 2 =b 3 ⇒ 1 2 3",
        "museum 45 EUR ⇒ !`museum: 45 EUR`",
        "5⏎* 1⏎ABS⏎3⏎MAX⏎f(x) = x⏎f⏎7⏎DROP ⇒ 5|5|5|3|5||5|7|",
        "v = [[1, 2],  # top⏎     [3, 4]]⏎7⏎10 min ⇒ [[1 2] [3 4]]|7|10_min",
        "car rental 210⏎hôtel : 5⏎Some words here ⇒ !`car rental: 210`|!`hôtel: 5`|!a remark",
    ]);
}

#[test]
fn a_total_adds_what_its_section_pushed() {
    check(&[
        "1⏎⏎2⏎x = 100⏎3⏎total⏎2 / ⇒ 1||2|100|3|5|2.5",
        "1⏎# Next⏎2⏎  # a remark⏎3⏎in all: Total  # so far ⇒ 1||2||3|5",
        "1⏎2⏎total⏎10⏎20⏎total⏎+ ⇒ 1|2|3|10|20|30|33",
        "10⏎20⏎+⏎5 6⏎total ⇒ 10|20|30|5 6|41",
        "1_km⏎500_m⏎sum = total⏎sum * 2⏎DEPTH ⇒ 1_km|500_m|1.5_km|3_km|1",
        "80⏎15%⏎total ⇒ 80|15%|92",
        "total⏎x = 1⏎total ⇒ !nothing to add|1|!nothing to add",
        "1⏎total⏎total ⇒ 1|1|!nothing to add",
        "total = 7⏎1⏎total ⇒ 7|1|7",
        "1_m⏎1_s⏎total⏎2 * ⇒ 1_m|1_s|!|!line 3",
        "1 = 2⏎5⏎total ⇒ false|5|!no amount",
        "1⏎total / 2 ⇒ 1|!on a line of its own",
    ]);
}

#[test]
fn a_total_warns_of_an_amount_that_was_assigned_and_never_used() {
    for (text, warns) in [
        ("flights = 420 EUR⏎hotel: 447.50 EUR⏎total", true),
        ("flights = 1260⏎hotel = 675⏎food: 810⏎total", true),
        ("n = 5⏎hotel: 90 * n⏎total", false),
        ("night = 90 EUR⏎hotel: 5 * night⏎total", false),
        ("n = 5⏎way = 9 km⏎hotel: 447.50 EUR⏎total", false),
        ("flights = 420 EUR⏎⏎hotel: 447.50 EUR⏎total", false),
    ] {
        let (sheet, mut evaluator) = (lines(text), Evaluator::new(Settings::default()));
        let all = (0..sheet.len()).map(|_| evaluator.run_next(&sheet, FileAccess::None, &NullHost));
        let total = Vec::from_iter(all).pop().unwrap();
        assert!(total.failure().is_none(), "{text}");
        assert_eq!(total.extras().warnings.concat().contains("leaves out"), warns, "{text}");
    }
}

#[test]
fn a_line_that_may_have_been_meant_as_one_value_says_that_it_is_not() {
    for (line, warning) in [
        ("rent: 1 200", "gives 2 values"),
        ("price (1 + 20%)", "gives 2 values"),
        ("100 +15%", "gives 2 values"),
        ("1 000 000", "`1000000`"),
        ("sum 1 2 3", "`sum(1, 2, 3)`"),
        ("7 div 2", "left `2` unused"),
        ("2 * {3 + 4}", "left `{3 + 4}` unused"),
        ("Oct 2026", "`1 Oct 2026`"),
        ("[[1, 2], [3, 4]] * [1, 1]", "MATMUL"),
        ("beer: 3 pack", "`pack` ran as a word"),
        ("rent: 950k $", "`$` ran as a word"),
        ("rent: (900 + 50) $", ""),
        ("| 2 - 5 |", "`abs(2 - 5)`"),
        ("rent: 950 $", ""),
        ("1 200 $", "`1200 $`"),
        ("10 : 2", "`10 / 2`"),
        ("10 over 2", "`10 / 2`"),
        ("10–20", "`10..20`"),
        ("20–10", ""),
        ("950 (2026)", "`950 # 2026`"),
        ("19 %", "close up the space"),
        ("VAT: 19 %", "close up the space"),
        ("2 fix 3.14159", ""),
        ("each: 2 /", ""),
        ("side: 16 sqrt", ""),
        ("3 4", ""),
        ("dup 2", ""),
        ("2 sqrt", ""),
        ("fit: [1 2] [3 5] LINREG", ""),
        ("x = 2; x + 1; 3", ""),
    ] {
        let sheet = lines(&format!("price = 40⏎700⏎11⏎{line}"));
        let mut evaluator = Evaluator::new(Settings::default());
        let all = (0..sheet.len()).map(|_| evaluator.run_next(&sheet, FileAccess::None, &NullHost));
        let found = Vec::from_iter(all).pop().unwrap().extras().warnings.concat();
        assert!(
            found.contains(warning) && found.is_empty() == warning.is_empty(),
            "{line}: {found}"
        );
    }
}

#[test]
fn a_formula_that_is_rpn_too_takes_no_earlier_value() {
    check(&[
        "7⏎9⏎[10, 20 - 5, 30] ⇒ 7|9|[10 15 30]",
        "7⏎9⏎[[1, 2 * 3], [4, 10 min]] ⇒ 7|9|[[1 6] [4 10_min]]",
        "7⏎9⏎[1,2]*[5,6] ⇒ 7|9|[5 12]",
        "7⏎9⏎[1 2 +, 3]⏎[2 3 max] ⇒ 7|9|[3 3]|[3]",
        "fee: $40⏎rent: $ 1200⏎total ⇒ 40_USD|1200_USD|1240_USD",
        "7⏎9⏎2 + 2 = ?⏎12*3 = ? ⇒ 7|9|4|36",
        "r = 3⏎7⏎r r^2 ⇒ 3|7|27",
    ]);
}

#[test]
fn a_variable_that_hides_a_total_is_pointed_out() {
    for (text, warns) in [("total = 9⏎⏎a: 1⏎b: 2⏎total", true), ("total = 9⏎total", false)]
    {
        let (sheet, mut evaluator) = (lines(text), Evaluator::new(Settings::default()));
        let all = (0..sheet.len()).map(|_| evaluator.run_next(&sheet, FileAccess::None, &NullHost));
        let total = Vec::from_iter(all).pop().unwrap();
        assert_eq!(total.extras().warnings.concat().contains("adds nothing"), warns, "{text}");
    }
}

#[test]
fn nothing_goes_on_from_an_older_value() {
    check(&[
        "x = 1⏎x = 1/0⏎x + 1⏎x⏎$x⏎y = x⏎y 2 *⏎x = 3⏎x ⇒ 1|!zero|!`x` from line 2|!line 2|!line 2|!line 2|!line 6|3|3",
        "x = 1⏎x = 2 +* (⏎x ⇒ 1|!|!line 2",
        "10⏎x = 1⏎x = 2 +⏎x ⇒ 10|1|!|!line 3",
        "1 =x⏎oops =x⏎x ⇒ 1|!oops|!line 2",
        "1 \\x STO⏎oops \\x STO⏎\\x RCL ⇒ 1|!oops|!line 2",
        "1 3 STO⏎oops 3 STO⏎3 RCL ⇒ |!oops|!line 2",
        "e = 1/0⏎e⏎pi = nope⏎2 pi * ⇒ !zero|!line 1|!nope|!line 3",
        "a = 2⏎f(x) = a * x⏎a = nope⏎f(1)⏎solve(x^2 = a, x, 0, 9)⏎plot(f, 0, 1) ⇒ 2||!nope|!line 3|!line 3|!line 3",
        "a = nope⏎expand((a + x)^2)⏎deriv(a*x^2, x)⏎a*x ⇒ !nope|!line 1|!line 1|!line 1",
        "f(x) = x⏎f(x) = x +⏎f(1) ⇒ |!|!line 2",
        "{ =n } =setn⏎1 setn⏎oops setn⏎n ⇒ |1|!oops|!line 3",
        "1 =a 2 =b⏎5 =a oops =c⏎a⏎b ⇒ 1 2|!oops|!line 2|2",
        "10⏎1/0⏎2 *⏎* 2⏎ans + 1⏎DUP ⇒ 10|!zero|!line 2|!line 3|!line 4|!line 5",
        "10⏎nope⏎5⏎total ⇒ 10|!nope|5|!line 2",
        "10⏎nope⏎5⏎6⏎{ + } @ ⇒ 10|!nope|5|6|!line 2",
        "10⏎nope⏎DEPTH ⇒ 10|!nope|!line 2",
    ]);
}

#[test]
fn prose_is_told_how_to_be_a_remark() {
    check(&[
        "Simply supported beam, point load at midspan. ⇒ !a space and `#`",
        "See page 4 of the manual. ⇒ !a space and `#`",
        "a plain remark here ⇒ !a space and `#`",
        "Max(width, height, depth) ⇒ !`width`",
    ]);
}

#[test]
fn the_rest_go_on_after_a_failure() {
    check(&[
        "10⏎x = 1/0⏎1 0 / =y⏎z = 2 +⏎5⏎total ⇒ 10|!zero|!zero|!|5|15",
        "nope⏎⏎1⏎2⏎total⏎2 * ⇒ !nope||1|2|3|6",
        "x = nope⏎f(x) = 2x⏎f(4)⏎3 4 + ⇒ !nope||8|7",
        "nope⏎CLEAR⏎1⏎DEPTH ⇒ !nope||1|1",
        "1⏎:set angle nope⏎plot(nope, 0, 1)⏎2 * ⇒ 1|!|!|2",
    ]);
}

#[test]
fn no_file_is_used_without_permission() {
    let folder = tempfile::tempdir().unwrap();
    let [old, new] = ["old.walc", "new"].map(|name| folder.path().join(name).display().to_string());
    fs::write(&old, "7").unwrap();
    let uses = [
        format!("\"{old}\" READ"),
        format!("\"{old}\" FILE"),
        format!(":load {old}"),
        format!("{{ \"{old}\" READ }} {{ }} TRY"),
        format!("1 \"{new}\" WRITE"),
        format!("1 \"{new}\" APPEND"),
    ];
    for outcome in outcomes(&lines(&uses.join("⏎"))) {
        assert!(outcome.contains("permission"), "{outcome}");
    }
    let sheet = lines(&format!("5 \"{new}\" WRITE⏎\"{new}\" READ"));
    for (access, is_written) in [(FileAccess::Read, false), (FileAccess::ReadAndWrite, true)] {
        let mut evaluator = Evaluator::new(Settings::default());
        let [_, read] = [(); 2].map(|()| evaluator.run_next(&sheet, access, &NullHost));
        assert_eq!(read.answers[0].value.as_text().unwrap(), "5");
        assert_eq!(Path::new(&new).exists(), is_written);
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(100))]

    /// Lines that have run in another sheet give what their text gives.
    #[test]
    fn a_line_remembers_nothing_that_shows(picks in prop::collection::vec(0..24usize, 1..40)) {
        let stock = lines(
            "x = 2⏎x = 1/0⏎x(a) = a + 1⏎x -1⏎x 3⏎2x⏎x = y^2⏎min = 4⏎10 min⏎5 h⏎h = 3⏎3 + 4⏎2 *⏎total⏎⏎\
             :set base 16⏎:set formulas off⏎RAND⏎\\x PURGE⏎2_m \"x\" DEFUNIT⏎5 x⏎1 max⏎\"a\"⏎deriv(x^2, y)",
        );
        for picks in picks.chunks(8) {
            let used: Lines = picks.iter().map(|&index| Arc::clone(&stock[index])).collect();
            let fresh = used.iter().map(|line| Arc::new(Line::new(&line.text, ""))).collect();
            prop_assert_eq!(outcomes(&used), outcomes(&fresh));
        }
    }
}

#[test]
fn a_file_is_saved_as_it_was_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.sheet");
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| format!("\u{FEFF}{text}").into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| encoding_rs::WINDOWS_1252.encode(text).0.into(),
    ];
    for encode in encodings {
        for (old, new) in [
            ("café: 1\r\n2\r\n", "new\r\ncafé: 1\r\n2\r\n"),
            ("café: 1\r2", "new\rcafé: 1\r2"),
            ("café: 1\n2\r\n\n", "new\ncafé: 1\n2\r\n\n"),
        ] {
            fs::write(&path, encode(old)).unwrap();
            let (mut file, mut sheet) = SheetFile::open(&path).unwrap();
            assert_eq!(outcomes(&sheet)[..2], ["1", "2"]);
            sheet.push_front(Arc::new(Line::new("new", "")));
            file.save(&sheet).unwrap();
            assert_eq!(fs::read(&path).unwrap(), encode(new));
        }
    }
}

#[test]
fn another_program_s_change_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.sheet");
    let (mut file, _) = SheetFile::open(&path).unwrap();
    assert!(!path.exists());
    fs::write(&path, "theirs").unwrap();
    assert_eq!(file.save(&lines("mine")), Err(SaveError::Changed));
    assert_eq!(fs::read_to_string(&path).unwrap(), "theirs");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn what_is_no_sheet_is_refused() {
    let refusal = |bytes: &[u8]| file::decode(bytes, Path::new("f")).err().unwrap().to_string();
    assert!(refusal(b"PK\x03\x04\x14\x00\x06\x00abc").contains("not a text file"));
    assert!(refusal(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").contains("not a text file"));
    assert!(refusal(&[1, 2, 3, 200].repeat(50)).contains("not a text file"));
    assert!(refusal(b"\xC3\xA9\xC3\xA9\ncaf\xE9\n").contains("damaged in line 2"));
    let endless = file::read_bytes(std::io::repeat(b'1'), Path::new("f"));
    assert!(endless.unwrap_err().to_string().contains("16 MiB"));
}
