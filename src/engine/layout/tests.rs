//! Values in each output. The expected text is what a textbook prints, with digits from mpmath.

use proptest::prelude::*;

use super::{Layout, Room, Tone, fit};
use crate::engine::host::NullHost;
use crate::engine::state::State;
use crate::engine::value::Value;
use crate::testing::{run, seeded, state_after};

fn top(state: &State) -> &Value {
    state.deque.get(0).unwrap()
}

fn shown_with(settings: &[(&str, &str)], program: &str, width: usize, height: usize) -> String {
    let mut state = state_after(program);
    settings.iter().for_each(|(name, value)| state.settings.set(name, value).unwrap());
    fit(top(&state), &state.settings, Room { width, height }).picture.to_string()
}

fn shown(program: &str, width: usize, height: usize) -> String {
    shown_with(&[], program, width, height)
}

fn layout(program: &str) -> Layout {
    let state = state_after(program);
    Layout::of_term(top(&state), &state.context(&NullHost)).unwrap()
}

/// Reports every row that differs.
#[track_caller]
fn assert_rows(rows: &[(&str, &str)], show: impl Fn(&str) -> String) {
    let wrong = rows.iter().map(|(program, wanted)| (program, show(program), wanted));
    let wrong: Vec<_> = wrong
        .filter(|(_, found, wanted)| found != wanted.trim_start_matches('\n'))
        .map(|(program, found, wanted)| format!("{program} gave\n{found}\nand not\n{wanted}"))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

#[test]
fn values_in_one_row() {
    let rows = [
        ("1234567.891", "1,234,567.891"),
        ("-1234", "−1,234"),
        ("~6.02e23", "≈6.02×10²³"),
        ("6.02e23", "6.02×10²³"),
        ("-1e100", "−1×10¹⁰⁰"),
        ("2 64 **", "18,446,744,073,709,551,616"),
        ("1.6e-19", "1.6×10⁻¹⁹"),
        ("1 3 /", "1/3 = 0.333333333333333…"),
        ("-2 3 /", "−2/3 = −0.666666666666667…"),
        ("1234567 89012 /", "13.8696692580776…"),
        ("8 SQRT", "2√2 = 2.82842712474619…"),
        ("PI 3 / SIN", "√3/2 = 0.866025403784439…"),
        ("1 SIN", "0.841470984807897…"),
        ("57.5_USD", "57.50 USD"),
        ("200_USD 3 /", "66.67… USD"),
        ("1_USD 3000 /", "0.000333… USD"),
        ("1.859_EUR/L", "1.859 EUR/L"),
        ("1500_JPY", "1,500 JPY"),
        ("191_d", "191 days"),
        ("1_d", "1 day"),
        ("4167000_mm^4", "4,167,000 mm⁴"),
        ("9.81_m/s^2", "9.81 m/s²"),
        ("20_degC", "20 °C"),
        ("4.7_kohm", "4.7 kΩ"),
        ("30_deg", "30°"),
        ("1953±43_kN/(m*GPa)", "1.953 ± 0.043 mm"),
        ("5_N/mm^2", "5 N/mm²"),
        ("6.6743e-11±1.5e-15", "(6.67430 ± 0.00015) × 10⁻¹¹"),
        ("10.39-6i 1_V *", "(10.39 − 6i) V"),
        ("-1i", "−i"),
        ("12.5%", "12.5%"),
        ("500_ppm", "500 ppm"),
        ("1:30", "1:30"),
        ("2027-03-20", "Sat 20 Mar 2027"),
        ("2027-03-20T19:00:00+00:00[Europe/London]", "Sat 20 Mar 2027, 19:00 London"),
        ("2027-11-07T01:30-05:00[America/New_York]", "Sun 7 Nov 2027, 01:30 New York (UTC-5)"),
        ("2027-03-20T19:00:05+05:30", "Sat 20 Mar 2027, 19:00:05 UTC+5:30"),
        ("[1200 2.5 \"a\" true]", "[1200, 2.5, \"a\", true]"),
        ("[2 SQRT 1 3 /]", "[√2, 1/3] = [1.41421…, 0.333333…]"),
        ("1 1000 RANGE", "[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, ⋯]"),
        ("2 100000 **", "999002⋯109376 (30103 digits)"),
        ("PI 2 FIX", "3.14"),
        ("255 HEX", "0xFF"),
    ];
    assert_rows(&rows, |program| shown(program, 42, 1));
}

#[test]
fn a_narrow_row_rounds_digits_and_never_cuts_them() {
    let rows = [
        ("2 3 / SIN", "0.618369803…"),
        ("1e-20 3 / SIN", "3.333…×10⁻²¹"),
        ("1_km 3 /", "0.333333… km"),
        ("123456.789012345678", "123,456.789…"),
        ("10 11 **", "100000000000"),
    ];
    assert_rows(&rows, |program| shown(program, 12, 1));
}

#[test]
fn settings_choose_the_marks() {
    let with =
        |name: &str, value: &str, program: &str| shown_with(&[(name, value)], program, 50, 5);
    assert_eq!(with("decimal", "comma", "1234567.5"), "1.234.567,5");
    assert_eq!(with("decimal", "comma", "[1.5 2]"), "[1,5; 2]");
    assert_eq!(with("group", "on", "1234567.5"), "1_234_567.5");
    assert_eq!(with("format", "frac", "-3/4"), "  3\n− ─\n  4");
    let rows = [
        ("PI 3 / SIN", "sqrt(3)/2 = 0.866025403784439..."),
        ("-5±0.1_uF/m^2", "-5.00 +/- 0.10 uF/m^2"),
        ("~6.02e23", "~6.02e23"),
        ("1+4.7k", "1 + 4.7k"),
    ];
    assert_rows(&rows, |program| with("ascii", "on", program));
}

#[test]
fn digits_after_the_sixth_are_faint() {
    let state = state_after("1234.56789");
    let fitted = fit(top(&state), &state.settings, Room::row(40));
    let pieces: Vec<_> = fitted.picture.rows[0].pieces().collect();
    assert_eq!(pieces, [(Tone::Number, "1,234.56"), (Tone::Faint, "789")]);
    assert_eq!(fitted.point, Some(5));
}

#[test]
fn values_in_several_rows() {
    let rows = [
        ("PI 3 / SIN", "√3\n── = 0.866025403784439…\n 2"),
        ("[[1 -2.5] [30 4]]", "⎡  1  −2.5 ⎤\n⎣ 30   4   ⎦"),
        (
            "0.1 2 1000_USD AMORT",
            "
   payment  interest  principal  balance
       USD       USD        USD      USD
────────────────────────────────────────
1   576.19    100.00     476.19   523.81
2   576.19     52.38     523.81     0.00",
        ),
        (
            "[[\"item\" \"mass\"] [\"bolt\" 2.5] [\"nut\" 10]]",
            "   item  mass\n─────────────\n1  bolt   2.5\n2  nut   10",
        ),
        (
            "1 30 RANGE { ->x [x x SQ] } MAP",
            " 1   1    1\n 2   2    4\n 3   3    9\n ┆\n30  30  900",
        ),
    ];
    assert_rows(&rows, |program| shown(program, 42, 5));
}

#[test]
fn values_as_latex() {
    let rows = [
        ("8 SQRT", r"2 \sqrt{2}"),
        ("PI 3 /", r"\frac{\pi}{3}"),
        ("-1 3 /", r"-\frac{1}{3}"),
        ("1234567.5", "1234567.5"),
        ("1.6e-19", r"1.6 \times 10^{-19}"),
        ("9.81_m/s^2", r"9.81\,\mathrm{m}/\mathrm{s}^{2}"),
        ("15%", r"15\%"),
        ("3+4i", "3 + 4 i"),
        ("[[1 2] [3 4]]", r"\begin{bmatrix} 1 & 2 \\ 3 & 4 \end{bmatrix}"),
        (r#""} \input $5""#, r#"\texttt{"\} \textbackslash{}input \$5"}"#),
    ];
    assert_rows(&rows, |program| layout(program).latex());
}

#[test]
fn values_as_mathml() {
    let rows = [
        ("2 SQRT 2 /", "<mfrac><msqrt><mn>2</mn></msqrt><mn>2</mn></mfrac>"),
        ("\"<b>&\"", "<mtext>\"&lt;b&gt;&amp;\"</mtext>"),
    ];
    let inner =
        |math: String| math.replace(r#"<math displaystyle="true">"#, "").replace("</math>", "");
    assert_rows(&rows, |program| inner(layout(program).mathml()));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_value_stays_within_its_room(
        program in program(),
        mode in prop::sample::select(vec!["", "HEX", "3 FIX", "2 SCI", "0 ENG"]),
        is_ascii: bool,
        width in 0..60_usize,
        height in 1..8_usize,
    ) {
        let mut state = State::default();
        if run(&format!("{program} {mode}"), &mut state, &mut NullHost).is_ok() {
            state.settings.ascii = is_ascii;
            let picture = fit(top(&state), &state.settings, Room { width, height }).picture;
            prop_assert!(picture.width() <= width && picture.height() <= height, "{picture}");
        }
    }
}

fn program() -> impl Strategy<Value = String> {
    let leaves = vec![
        "0",
        "-7",
        "1/3",
        "1e30",
        "1e-30",
        "2 SQRT",
        "2 200 **",
        "~0.1",
        "3-4i",
        "5_km/h",
        "10_USD 3 /",
        "5±0.1_m",
        "15%",
        "2027-03-20",
        "1:30",
        "\"日本\"",
        "{ 1 + }",
        "set[1 2]",
        "[]",
    ];
    prop::sample::select(leaves).prop_map(str::to_owned).prop_recursive(3, 12, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 1..5).prop_map(|it| format!("[{}]", it.join(" "))),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("[[{a} {b}] [{b} {a}]]")),
            (inner.clone(), inner).prop_map(|(a, b)| format!("{a} {b} /")),
        ]
    })
}
