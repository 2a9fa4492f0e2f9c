//! Rewrites and solutions on seeded random problems. A value is checked by working out both
//! expressions in numbers, which shares nothing with the algebra.

use fastrand::Rng;
use num_complex::Complex64;

use super::solve::{Answer, Field, solve_statement, solve_system};
use super::zero::Evidence;
use super::{Verdict, apart, collect, expand, factor, simplify, test_zero, together};
use crate::engine::context::Context;
use crate::engine::expression::{self, Conditions, Expr, Head, Relation};
use crate::engine::functions::Function::{self, *};
use crate::engine::host::NullHost;
use crate::engine::number::Real;
use crate::engine::settings::Settings;
use crate::engine::value::{Style, Symbol};

fn context() -> Context<'static> {
    Context::new(Settings::default(), &NullHost)
}

fn read(text: &str) -> Expr {
    expression::parse(text, Default::default()).unwrap().0.tidied()
}

fn x() -> Symbol {
    Symbol::new("x")
}

fn random(rng: &mut Rng, depth: u32, functions: &[Function]) -> Expr {
    if depth == 0 {
        return match rng.u8(..6) {
            0..3 => x().into(),
            3 => Symbol::new("y").into(),
            _ => rng.i64(-3..=3).into(),
        };
    }
    let a = random(rng, depth - 1, functions);
    let lower = rng.u32(..depth);
    let b = random(rng, lower, functions);
    match rng.u8(..if functions.is_empty() { 7 } else { 10 }) {
        0 | 1 => a + b,
        2 => a - b,
        3 | 4 => a * b,
        5 => a / b,
        6 => a.powi(rng.i64(2..4)),
        _ => a.call(functions[rng.usize(..functions.len())]),
    }
}

/// At x and y in hundredths.
fn value(expression: &Expr, point: [i64; 2]) -> Option<Complex64> {
    let pair = |name, at| (Symbol::new(name), Real::from_decimal(at, 2).into());
    let value =
        expression.evaluate(&[pair("x", point[0]), pair("y", point[1])], &context()).ok()?;
    let [re, im, ..] = value.number().ok()?.parts().map(Real::to_f64);
    Some(Complex64::new(re, im)).filter(|it| it.is_finite() && value.is_exact())
}

fn assert_same_values(before: &Expr, after: &Expr) {
    for point in [[137, 61], [-137, 229], [43, -171], [-59, -313]] {
        if let Some(expected) = value(before, point) {
            let is_near = |found: Complex64| (found - expected).norm() <= 1e-9 * expected.norm();
            assert!(value(after, point).is_none_or(is_near), "{before} became {after}");
        }
    }
    let mut text = String::new();
    after.write(&mut text, Style::Bare, &context()).unwrap();
    assert_eq!(read(&text), *after, "it does not read back");
}

#[test]
fn each_form_of_a_quotient_keeps_its_values() {
    let (cx, rng) = (&context(), &mut Rng::with_seed(1));
    for _ in 0..80 {
        let before = random(rng, 4, &[]);
        // One that divides by a hidden zero has no forms.
        let Ok(one) = together(&before, cx) else { continue };
        let forms = [
            expand(&before, cx),
            factor(&before, cx),
            apart(&before, x(), cx),
            collect(&before, x(), cx),
        ];
        for after in forms.into_iter().map(Result::unwrap).chain([one]) {
            assert_same_values(&before, &after);
        }
    }
}

#[test]
fn simplifying_keeps_values_of_both_signs() {
    let (cx, rng) = (&context(), &mut Rng::with_seed(2));
    let kinds: [&[Function]; 3] =
        [&[Sqrt, Abs, Ln, Exp, Cbrt], &[Sin, Cos, Tan, Asin, Atan], &[Sinh, Cosh, Exp, Ln]];
    for round in 0..90 {
        let before = random(rng, 3, kinds[round % 3]);
        if !before.is_undefined() {
            assert_same_values(&before, &simplify(&before, &Conditions::default(), cx).unwrap());
            // The check inside `simplify` would hide a wrong identity, so they are tried bare too.
            if let Ok(plain) = super::identities::canonical(&before, &Conditions::default(), cx) {
                let plain = super::identities::as_exponentials(&plain);
                assert_same_values(&before, &super::identities::expand_angles(&plain, 2));
            }
        }
    }
}

#[test]
fn the_test_for_zero_tells_identities_from_near_misses() {
    let verdict = |text| test_zero(&read(text), &Conditions::default(), &context()).unwrap();
    for identity in [
        "tan(x + y)*(1 - tan(x)*tan(y)) - tan(x) - tan(y)",
        "cosh(2*x) - 2*sinh(x)^2 - 1",
        "ln(12*x^2) - 2*ln(abs(x)) - ln(3) - 2*ln(2)",
        "sqrt(4*x^2 + 8*x + 4) - 2*abs(x + 1)",
        "sin(2*atan(x)) - 2*x/(1 + x^2)",
        "6^x - 2^x*3^x",
        "(1 + x/sqrt(x^2 + 1))/(x + sqrt(x^2 + 1)) - 1/sqrt(x^2 + 1)",
    ] {
        assert_eq!(verdict(identity), Verdict::Zero(Evidence::Proved), "{identity}");
    }
    assert_eq!(verdict("atan(x) + atan(1/x) - pi*x/abs(x)/2"), Verdict::Zero(Evidence::Checked));
    for near_miss in [
        "sqrt(x^2) - x",
        "abs(x - 1000000) + x - 1000000",
        "ln(x*y) - ln(x) - ln(y)",
        "asin(sin(x)) - x",
        "sqrt(x)*sqrt(x + 500) - sqrt(x^2 + 500*x)",
        "sin(x)^2 + cos(x)^2 - 1 + exp(-200 - x^2)",
    ] {
        assert_eq!(verdict(near_miss), Verdict::NotZero, "{near_miss}");
    }
}

fn numbers(answer: Answer) -> Vec<Vec<f64>> {
    let Answer::Solutions(solutions) = answer else { panic!("{answer:?}") };
    let number = |it: &Expr| it.to_number(&context()).unwrap().as_real().unwrap().to_f64();
    solutions.iter().map(|solution| solution.values.iter().map(number).collect()).collect()
}

fn solved(statement: &Expr) -> Answer {
    solve_statement(statement, x(), Field::Real, &Conditions::default(), &context()).unwrap().answer
}

fn assert_close(found: &[f64], mut planted: Vec<f64>, problem: &Expr) {
    planted.sort_by(f64::total_cmp);
    planted.dedup_by(|a, b| (*a - *b).abs() < 1e-9);
    let is_same = found.iter().zip(&planted).all(|(a, b)| (a - b).abs() < 1e-9);
    assert!(is_same && found.len() == planted.len(), "{problem}: {found:?} for {planted:?}");
}

/// A polynomial in `u`, multiplied out, and its real roots.
fn planted(rng: &mut Rng, u: &Expr) -> (Expr, Vec<f64>) {
    let (mut factors, mut roots) = (Vec::new(), Vec::new());
    for _ in 0..rng.usize(1..4) {
        let (a, b) = (rng.i64(-6..=6), rng.i64(1..=5));
        let (shifted, near, far) = (u - a, a as f64, b as f64);
        factors.push(match rng.u8(..4) {
            0 => {
                roots.push(near / far);
                (u * b - a).powi(rng.i64(1..3))
            }
            1 => {
                roots.extend([near - far.sqrt(), near + far.sqrt()]);
                shifted.powi(2) - b
            }
            2 => {
                // Twice the cosine of 40, 80 and 160 degrees, which have no formula in real roots.
                roots.extend([40.0, 80.0, 160.0f64].map(|it| near + 2.0 * it.to_radians().cos()));
                shifted.powi(3) - shifted * 3 + 1
            }
            _ => shifted.powi(2) + b,
        });
    }
    (expand(&Expr::product(factors), &context()).unwrap(), roots)
}

#[test]
fn every_planted_root_is_found_and_no_other() {
    let rng = &mut Rng::with_seed(3);
    for round in 0..48 {
        let (inner, undo): (&str, fn(f64) -> Vec<f64>) = match round % 6 {
            0 => ("exp(x)", |u| Vec::from_iter((u > 1e-9).then(|| u.ln()))),
            1 => ("sqrt(x + 1)", |u| Vec::from_iter((u > -1e-9).then_some(u * u - 1.0))),
            2 => ("abs(x - 2)", |u| if u > -1e-9 { vec![2.0 - u, 2.0 + u] } else { Vec::new() }),
            3 => ("1/x", |u| Vec::from_iter((u.abs() > 1e-9).then(|| u.recip()))),
            _ => ("x", |u| vec![u]),
        };
        let (polynomial, roots) = planted(rng, &read(inner));
        let found = numbers(solved(&polynomial)).concat();
        assert_close(&found, roots.into_iter().flat_map(undo).collect(), &polynomial);
    }
}

#[test]
fn an_inequality_holds_just_where_its_answer_does() {
    let (cx, rng) = (&context(), &mut Rng::with_seed(4));
    for round in 0..24 {
        let quotient = planted(rng, &x().into()).0 / (Expr::symbol(x()) - rng.i64(-3..=3));
        let relation = [Relation::Less, Relation::AtLeast, Relation::AtMost][round % 3];
        let statement = quotient.relation(relation, &0.into());
        let Answer::Range(range) = solved(&statement) else { continue };
        for halves in -16..=16 {
            let point = [(x(), Real::from_decimal(5 * halves, 1).into())];
            let holds = |it: &Expr| it.evaluate(&point, cx).is_ok_and(|it| it.condition().unwrap());
            assert_eq!(holds(&range), holds(&statement), "{statement} gave {range}");
        }
    }
}

#[test]
fn families_hold_each_root_in_a_range_once() {
    let rng = &mut Rng::with_seed(5);
    for _ in 0..12 {
        let (a, b) = (rng.i64(1..5), rng.i64(1..5));
        let product = (Expr::symbol(x()) * a).call(Sin) * (Expr::symbol(x()) * b).call(Cos);
        let Answer::Solutions(families) = solved(&product) else { panic!("{product}") };
        let member = |family: &Expr, n: i64| {
            value(&family.at(Symbol::new("n"), &n.into()), [0, 0]).unwrap().re
        };
        let members = families.iter().flat_map(|it| (-30..30).map(|n| member(&it.values[0], n)));
        let mut found: Vec<_> = members.filter(|it| it.abs() < 5.0).collect();
        found.sort_by(f64::total_cmp);
        let zeros = (-30..30).flat_map(|k| [k as f64 / a as f64, (k as f64 + 0.5) / b as f64]);
        let planted = zeros.map(|it| it * std::f64::consts::PI).filter(|it| it.abs() < 5.0);
        assert_close(&found, planted.collect(), &product);
    }
}

#[test]
fn a_system_gives_the_planted_points() {
    let (cx, rng) = (&context(), &mut Rng::with_seed(6));
    let y = Symbol::new("y");
    for _ in 0..8 {
        let (polynomial, roots) = planted(rng, &x().into());
        let curve = Expr::symbol(y) - Expr::symbol(x()).powi(2) + rng.i64(-3..=3);
        let equations = [expand(&(&polynomial + &curve * y), cx).unwrap(), curve.clone()];
        let solved = solve_system(&equations, &[x(), y], Field::Real, &Conditions::default(), cx);
        let points = numbers(solved.unwrap().answer);
        let firsts: Vec<_> = points.iter().map(|point| point[0]).collect();
        assert_close(&firsts, roots, &Expr::written(Head::List, equations.into()));
        let offset = value(&curve, [0, 0]).unwrap().re;
        assert!(points.iter().all(|it| (it[1] - it[0] * it[0] + offset).abs() < 1e-9));
    }
}
