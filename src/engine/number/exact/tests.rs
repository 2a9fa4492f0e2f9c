//! Exact reals against mpmath's values, their laws, and hard input.

use std::cell::RefCell;

use proptest::prelude::*;
use proptest::sample::select;

use super::estimate::Estimate;
use super::fine_estimate::FineEstimate;
use super::{Function, evaluate, far, form, shallow};
use crate::engine::context::Context;
use crate::engine::error::{ErrorKind, Result};
use crate::engine::host::{Host, NullHost};
use crate::engine::number::balls::ball::Ball;
use crate::engine::number::{Number, Real, parse};
use crate::engine::settings::{Format, Settings};
use crate::engine::state::State;
use crate::engine::warning::Warning;
use crate::testing::{MemoryHost, run, seeded};

#[derive(Default)]
struct Warned(RefCell<Vec<Warning>>);

impl Host for Warned {
    fn warn(&self, warning: Warning) {
        self.0.borrow_mut().push(warning);
    }
}

/// The number that a program leaves, and whether it gave a warning.
fn outcome(program: &str, exact: u32) -> Result<(Number, bool)> {
    let (mut state, mut host) = (State::default(), Warned::default());
    state.settings.exact = exact;
    run(program, &mut state, &mut host)?;
    Ok((state.deque.peek(0)?.number()?.clone(), !host.0.borrow().is_empty()))
}

fn value(program: &str) -> Number {
    outcome(program, 1000).unwrap_or_else(|error| panic!("{program}: {error}")).0
}

fn context(precision: u32) -> Context<'static> {
    let settings = Settings { precision, format: Format::Scientific, ..Settings::default() };
    Context::new(settings, &NullHost)
}

fn digits(real: &Real, precision: u32) -> String {
    let mut text = String::new();
    real.write(&mut text, &context(precision)).unwrap();
    text
}

fn literal(number: &Number) -> String {
    let mut text = String::new();
    number.write_literal(&mut text);
    text
}

fn chains() -> impl Iterator<Item = (&'static str, &'static str)> {
    let table = include_str!("../../../../tests/data/chains.txt");
    table.lines().skip(1).map(|line| line.split_once(" = ").unwrap())
}

#[test]
fn random_chains_print_the_digits_that_mpmath_gives() {
    let mut wrong = Vec::new();
    for (program, expected) in chains() {
        let found = value(program);
        for (found, expected) in found.parts().into_iter().zip(expected.split(' ')) {
            let expected = parse(expected).unwrap().unwrap().parts()[0].clone();
            let is_right = |count| digits(found, count) == digits(&expected, count);
            if !(found.is_exact() && is_right(15) && is_right(100)) {
                wrong.push(format!("{program}: {}", digits(found, 100)));
            }
        }
    }
    assert!(chains().count() >= 500);
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn digits_asked_for_later_equal_digits_asked_for_first() {
    for (program, _) in chains().take(150) {
        let (late, first) = (value(program), value(&format!("60 PRECISION {program}")));
        _ = digits(late.parts()[0], 15);
        assert_eq!(digits(late.parts()[0], 60), digits(first.parts()[0], 60), "{program}");
    }
}

#[test]
fn every_estimate_holds_its_true_value() {
    let (cx, mut paired) = (&context(15), 0);
    for (program, _) in chains() {
        for part in value(program).parts() {
            let Some(estimate) = part.estimate().filter(|it| it.exponent == 0) else { continue };
            if let Some(pair) = shallow::value(part, cx).unwrap() {
                let truth = evaluate::ball(part, 200, cx).unwrap();
                let gap = &(&truth - &exactly(pair.value.high)) - &exactly(pair.value.low);
                assert!(gap.to_f64().abs() <= pair.error, "{program}");
                paired += 1;
            }
            let truth = Estimate::of_ball(&evaluate::ball(part, 80, cx).unwrap()).unwrap();
            assert!(
                (truth.value - estimate.value).abs() <= estimate.error + truth.error,
                "{program}"
            );
        }
    }
    assert!(paired > 300);
}

/// Each function with seeded doubles of many sizes in its domain, and the true values there.
fn samples() -> impl Iterator<Item = (Function, f64, Ball)> {
    let mut random = fastrand::Rng::with_seed(1);
    let functions = Function::NAMES.into_iter().flat_map(|(function, _)| [function; 400]);
    functions.filter_map(move |function| {
        let x = (random.f64() * 2.0 - 1.0) * 2f64.powi(random.i32(-14..=8));
        let is_served = function.estimate(Estimate::new(x, 0.0)).is_sharp();
        is_served.then(|| (function, x, function.ball(&exactly(x)).unwrap()))
    })
}

fn exactly(double: f64) -> Ball {
    Ball::of(&Real::double(double), 256).unwrap()
}

#[test]
fn the_platforms_functions_are_as_accurate_as_is_assumed() {
    for (function, x, truth) in samples() {
        let Estimate { value, error, .. } = function.estimate(Estimate::new(x, 0.0));
        assert!((&truth - &exactly(value)).to_f64().abs() <= error, "{function:?} {x}");
    }
}

#[test]
fn every_function_in_pairs_of_doubles_holds_its_true_value() {
    let (mut all, mut sharp) = (0, 0);
    for (function, x, truth) in samples() {
        let found @ FineEstimate { value, error } = shallow::apply(function, x.into());
        if found.is_within(1e-3) {
            let gap = &(&truth - &exactly(value.high)) - &exactly(value.low);
            assert!(gap.to_f64().abs() <= error, "{function:?} {x}");
        }
        (all, sharp) = (all + 1, sharp + usize::from(found.is_within(1e-20)));
    }
    assert!(all > 4000 && sharp * 100 > all * 98, "{sharp} of {all}");
}

#[test]
fn a_size_beyond_a_doubles_range_is_the_one_that_a_ball_gives() {
    let (mut random, cx, mut served) = (fastrand::Rng::with_seed(5), &context(15), 0);
    let shapes =
        ["EXP", "EXP 3 SIN *", "EXP NEG PI /", "EXP RECIP", ": EXP \\ 2 / EXP *", "E \\ **"];
    for shape in shapes.iter().cycle().take(300) {
        let size = random.i64(700_000..1_400_000) << random.u8(..15);
        let program = format!("{} 999 / {shape}", if random.bool() { size } else { -size });
        let number = value(&program);
        let Some(node) = number.parts()[0].node() else { continue };
        let Some(found) = far::estimate(node, cx) else { continue };
        let truth = Estimate::of_ball(&evaluate::at(node, 256, cx).unwrap()).unwrap();
        assert_eq!((found.value, found.exponent), (truth.value, truth.exponent), "{program}");
        served += 1;
    }
    assert!(served > 280, "{served}");
}

#[test]
fn a_tiny_term_changes_only_a_double_that_is_near_its_size() {
    let double = |program: &str| value(program).parts()[0].to_f64();
    assert_eq!(double("~1 -700 EXP -"), 1.0);
    // exp(-700) is 9.86e-305.
    assert!((double("~1e-303 -700 EXP +") / 1.098_596_765_437_598e-303 - 1.0).abs() < 1e-15);
}

#[test]
fn a_literal_reads_back_as_the_same_formula() {
    let hard = ["-5000 EXP COS 1 -", "1000 EXP NEG", "3 -2500 ** 1 +", "163 SQRT PI * EXP FRAC"];
    for program in chains().map(|(program, _)| program).take(200).chain(hard) {
        let number = value(program);
        let text = literal(&number);
        let read = parse(&text).unwrap_or_else(|error| panic!("{text}: {error}")).unwrap();
        assert_eq!(literal(&read), text);
        assert_eq!(digits(read.parts()[0], 40), digits(number.parts()[0], 40), "{program}");
    }
}

#[test]
fn a_malformed_literal_is_refused() {
    for (text, cause) in [
        ("0r(add:#0:1)", "not an earlier step"),
        ("0r(sqrt:2;add:#2:1;sqrt:#1)", "not an earlier step"),
        ("0r(#0)", "not an earlier step"),
        ("0r(sqrt:-2)", "not real"),
        ("0r(sqrt:4)", "rational"),
        ("0r(asin:2)", "not real"),
        ("0r(pi;div:#0:0)", "zero"),
        ("0r(pi;sin:#0)", "too near zero"),
        ("0r(pi;add:#0:1:~5p0)", "does not have that size"),
        ("0r(exp:1e9:~1p2000000000)", "does not have that size"),
        ("0r(sqrt:2:3)", "number of operands"),
        ("0r(launch:1)", "no operation"),
        ("0r(sqrt:~2)", "number of operands"),
    ] {
        let error = parse(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_size_that_lies_gives_an_error_and_no_digits() {
    let read =
        parse("0r(sqrt:2;pi;add:#0:#1;sub:#2:#1;sub:#3:#0:~1e-30p0;ln:#4)").unwrap().unwrap();
    let error = read.write(&mut String::new(), &context(15)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn known_identities_are_proved() {
    for (left, right) in [
        ("12 SQRT 3 SQRT -", "3 SQRT"),
        ("2 SQRT 1 + RECIP", "2 SQRT 1 -"),
        ("2 SQRT 2 * 3 + SQRT", "2 SQRT 1 +"),
        ("PHI SQ", "PHI 1 +"),
        ("2 CBRT 4 CBRT *", "2"),
        ("2 2 SQRT ** 2 SQRT **", "4"),
        ("PI SQ 1 - PI 1 - /", "PI 1 +"),
        ("PI SQ PI 2 * + 1 + SQRT", "PI 1 +"),
        ("E PI + LN 2 * EXP", "E PI + SQ"),
        ("10 7 LOG **", "7"),
        ("1009 1013 * LN", "1009 LN 1013 LN +"),
        ("2 EXP 3 EXP *", "5 EXP"),
        ("3 COSH SQ 3 SINH SQ -", "1"),
        ("-3 SINH 2 * 2 / ASINH", "-3"),
        ("-3 COSH ACOSH", "3"),
        ("2 TAN SQ 1 +", "2 COS SQ RECIP"),
        ("1 4 SIN SQ - SQRT", "4 COS NEG"),
        ("10 SIN ASIN", "3 PI * 10 -"),
        ("10 COS ACOS", "4 PI * 10 -"),
        ("10 TAN ATAN", "10 3 PI * -"),
        ("1 PI 2 / + SIN", "1 COS"),
        ("0.6 ASIN COS", "0.8"),
        ("0.6 ASIN 0.8 ASIN +", "PI 2 /"),
        ("DEG 15 SIN", "6 SQRT 2 SQRT - 4 /"),
        ("DEG 75 TAN", "3 SQRT 2 +"),
        ("DEG 36 COS", "PHI 2 /"),
        ("DEG 20 SIN", "DEG 70 COS"),
        ("DEG 3 SQRT ATAN", "60"),
        ("3+4i LN EXP", "3+4i"),
        ("2 ASIN SIN", "2"),
        ("-8 1/3 ** 3 **", "-8"),
        ("1i 1i **", "PI -2 / EXP"),
        ("0.5 GAMMA SQ", "PI"),
        ("1/3 GAMMA PI + 1/3 GAMMA -", "PI"),
        ("3 -2500 ** 1 + 3 2500 ** *", "3 2500 ** 1 +"),
        ("-1e6 EXP 1 + 1 -", "-1e6 EXP"),
    ] {
        let (difference, is_warned) = outcome(&format!("{left} {right} -"), 1000).unwrap();
        assert!(difference.is_zero() && difference.is_exact() && !is_warned, "{left} = {right}");
    }
}

fn formula() -> impl Strategy<Value = String> {
    let leaves = ["2", "3", "6", "1/2", "-1", "PI", "PI 12 /", "E", "2 SQRT", "3 SQRT"];
    select(leaves.to_vec()).prop_map(str::to_owned).prop_recursive(4, 12, 2, |inner| {
        let unary =
            "SQRT SQ CBRT EXP LN SIN COS TAN ASIN ACOS ATAN SINH COSH TANH ASINH ACOSH ATANH";
        prop_oneof![
            (inner.clone(), select(unary.split(' ').collect::<Vec<_>>()))
                .prop_map(|(x, word)| format!("{x} {word}")),
            (inner.clone(), inner, select(vec!["+", "-", "*", "/", "**"]))
                .prop_map(|(a, b, word)| format!("{a} {b} {word}")),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Every proof is an equality of normal forms, so each form must have its node's value.
    #[test]
    fn a_normal_form_agrees_with_its_formula_to_2000_digits(program in formula()) {
        let cx = &context(15);
        let Ok((number, _)) = outcome(&program, 1000) else { return Ok(()) };
        for part in number.parts().into_iter().filter(|part| part.log2().abs() < 1000.0) {
            let Some(rebuilt) = form::value_of_form(part, cx).unwrap() else { continue };
            let [a, b] = [part, &rebuilt].map(|real| evaluate::ball(real, 6700, cx).unwrap());
            prop_assert!((&a - &b).log2_upper_bound() < a.log2() - 6650.0, "{}", program);
        }
    }
}

#[test]
fn a_chain_of_any_depth_needs_no_native_stack() {
    let work = || {
        let (deep, _) = outcome("2 SQRT 100000 { 1 + 2 / } TIMES 3 SQRT +", 0).unwrap();
        // The chain halves its distance from 1 at each round.
        assert_eq!(digits(deep.parts()[0], 30), "2.73205080756887729352744634151e0");
        let read = parse(&literal(&deep)).unwrap().unwrap();
        assert!(read.parts()[0].is_exact_real());
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn repeated_squares_keep_their_sharing() {
    let squared = value("1e-30 EXP 100 { : * } TIMES");
    assert!(literal(&squared).len() < 5000);
    // e to the 2^100 / 10^30, from mpmath.
    assert_eq!(digits(squared.parts()[0], 15), "3.55249651584865e0");
}

#[test]
fn comparing_and_printing_can_be_interrupted() {
    for program in
        ["1/4 GAMMA 3/4 GAMMA * PI 2 SQRT * =", "1 500 RANGE \\SIN MAP SUM 50 PRECISION ."]
    {
        let mut host = MemoryHost::default();
        host.polls_left.set(Some(if program.ends_with('=') { 100 } else { 800 }));
        let error = run(program, &mut State::default(), &mut host).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Interrupted, "{program}");
    }
}

#[test]
fn a_row_shows_only_certain_digits_until_the_value_is_prepared() {
    let (sum, cx) = (value("1 2000 RANGE \\SIN MAP SUM"), context(30));
    let settings = Settings { format: Format::Auto, ..cx.settings };
    // The sum is sin(1000) sin(1000.5) / sin(1/2), from mpmath.
    let truth = "1.71657870949182726412572053631";
    let early = sum.abbreviated(&settings, 60);
    assert!(
        (8..18).contains(&early.len()) && truth.starts_with(&early[..early.len() - 1]),
        "{early}"
    );
    sum.prepare(&cx).unwrap();
    assert_eq!(sum.abbreviated(&settings, 60), truth);
}
