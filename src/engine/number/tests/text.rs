//! Literals in, text out.

use super::{context, number, settings};
use crate::engine::error::ErrorKind;
use crate::engine::number::parse;

#[test]
fn literals_are_written_in_their_plainest_form() {
    for (text, expected) in [
        ("+5", "5"),
        ("5.", "5"),
        ("-.070", "-0.07"),
        ("1_000", "1000"),
        ("6.02e23", "602000000000000000000000"),
        ("2E-5", "0.00002"),
        ("15e-9", "1.5e-8"),
        ("1e-400", "1e-400"),
        ("0e999999999999", "0"),
        ("-2/6", "-1/3"),
        ("-0b1_01", "-5"),
        ("0xfF", "255"),
        ("0xA/0x1E", "1/3"),
        ("0b0.001", "0.125"),
        ("0xE+1i", "14+1i"),
        ("2-i", "2-1i"),
        ("1e+2-1/3i+0j", "100-1/3i"),
        ("1+2i+3j+4k", "1+2i+3j+4k"),
        ("~0.1", "~0.1"),
        ("~-0", "~-0"),
        ("~1e300", "~1e300"),
        ("~-0-~2.5j", "~-0-~2.5j"),
        ("~5e-324d", "~5e-324d"),
        ("~-inf", "~-inf"),
        ("~NaN", "~NaN"),
        ("~0.5p200", "~0.5p200"),
    ] {
        let mut written = String::new();
        number(text).write_literal(&mut written);
        assert_eq!(written, expected, "{text}");
    }
}

#[test]
fn other_text_is_no_number() {
    for text in "2+3 2+ abc - . ~ 5_km 3,14 i -i 1e 1_ 1i+2i 1.5/2 --1 1é 0xF_km".split(' ') {
        assert!(parse(text).unwrap().is_none(), "{text}");
    }
}

#[test]
fn bad_literals_are_errors() {
    for text in ["0b102", "1/0", "0x"] {
        assert_eq!(parse(text).unwrap_err().kind(), ErrorKind::Syntax);
    }
    for text in ["1e999999999999", "1e-20000001", "~1e400000000", "~1p99999999"] {
        assert_eq!(parse(text).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn settings_govern_printing() {
    for (changes, text, expected) in [
        ("", "2/3", "0.666666666666667"),
        ("", "~-0", "0"),
        ("", "~1e15", "1e15"),
        ("", "~123456789012345", "123456789012345"),
        ("", "~0.0000001", "0.0000001"),
        ("", "~1.5e100000000", "1.5e100000000"),
        ("", "~1e-320", "1e-320"),
        ("", "12345678901234567890.5", "12345678901234567890.5"),
        ("", "10000000000000000000/3", "3.33333333333333e18"),
        ("digits=1", "~0.25", "0.2"),
        ("digits=3", "29999/3000", "10"),
        ("precision=50", "~0.1", "0.1"),
        ("format=frac", "-0.75+2i", "-3/4+2i"),
        ("format=fix digits=2", "2.675", "2.68"),
        ("format=fix digits=2", "-0.001", "0.00"),
        ("format=fix digits=2", "~0", "0.00"),
        ("format=fix digits=0", "~-2.5", "-3"),
        ("format=sci digits=2", "99999", "1.00e5"),
        ("format=sci digits=2", "0", "0.00e0"),
        ("format=eng digits=1", "0.012345", "12.3e-3"),
        ("format=eng digits=1", "999.99", "1.0e3"),
        ("format=eng digits=1", "99.96", "100.0e0"),
        ("base=2", "0.125", "0b0.001"),
        ("base=16", "-255.5", "-0xFF.8"),
        ("base=3", "1/3", "0t0.1"),
        ("base=36", "~35.5", "Z.I"),
        ("dialect=dcr", "~1e21", "1000000000000000000000"),
    ] {
        let mut written = String::new();
        number(text).write(&mut written, &context(changes)).unwrap();
        assert_eq!(written, expected, "{changes} {text}");
    }
}

#[test]
fn a_long_integer_is_written_in_full() {
    let text = format!("7{}5{}", "0".repeat(30_000), "123".repeat(5000));
    let mut written = String::new();
    number(&text).write(&mut written, &context("")).unwrap();
    assert!(written == text);
}

#[test]
fn the_screen_gets_ends_and_a_count() {
    let nines = "9".repeat(5000);
    let zeros = "0".repeat(5000);
    for (changes, text, expected) in [
        ("group=on", "-1234567.25", "-1_234_567.25"),
        ("", "1e100", "100000…000000 (101 digits)"),
        ("", "-1e9000", "-100000…000000 (9001 digits)"),
        ("", &nines, "999999…999999 (5000 digits)"),
        ("", &format!("{nines}{zeros}"), "999999…000000 (10000 digits)"),
        ("", &format!("1{zeros}1{zeros}"), "100000…000000 (10002 digits)"),
        ("", "1e-9000", "1e-9000"),
        ("precision=99999", "1/3", "0.333333333333… (99999 digits)"),
        ("precision=99999", "1/3+2/3i", "0.33333333333…+0.66666666666…i"),
    ] {
        assert_eq!(number(text).abbreviated(&settings(changes), 30), expected);
    }
}
