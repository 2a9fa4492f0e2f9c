//! Antiderivatives against Simpson's rule and against the functions that they were made from.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::antiderivative;
use crate::engine::context::Context;
use crate::engine::expression::random::{value_at, written};
use crate::engine::expression::{Conditions, Expr};
use crate::engine::host::NullHost;
use crate::engine::value::Symbol;
use crate::testing::{seeded, state_after};

fn integral(f: &Expr) -> Option<Expr> {
    let cx = Context::new(Default::default(), &NullHost);
    antiderivative(f, Symbol::new("x"), &Conditions::default(), &cx).unwrap().map(|it| it.tree)
}

fn real_at(f: &Expr, x: f64) -> Option<f64> {
    value_at(f, &[("x", x), ("a", 1.3), ("b", -0.7)]).filter(|it| it.im == 0.0).map(|it| it.re)
}

/// Each range crosses the places where a careless antiderivative would jump or turn complex.
#[test]
fn an_antiderivative_gives_the_area_across_its_awkward_places() {
    let cases = [
        ("1/(2 + cos(x))", -7.0, 8.0),
        ("1/(5 + 3*sin(x) + cos(x))", -4.0, 10.0),
        ("1/(1 + sin(x))", -1.0, 4.0),
        ("1/(a^2*sin(x)^2 + cos(x)^2)", -2.0, 5.0),
        ("sec(x)^2/(4 + tan(x)^2)", 0.0, 5.0),
        ("(x^2 + 1)/(x^4 + 1)", -3.0, 3.0),
        ("(x^4 - 3x^2 + 6)/(x^6 - 5x^4 + 5x^2 + 4)", -3.0, 3.0),
        ("1/(x^4 + 1)", -3.0, 3.0),
        ("1/(x^5 + 1)", -0.5, 3.0),
        ("1/(x^3 + x + 1)", 0.0, 3.0),
        ("1/(x^3 - x)", -5.0, -2.0),
        ("1/(x*sqrt(x^2 - 1))", -4.0, -1.5),
        ("1/sqrt(b^2 - x^2)", -0.5, 0.5),
        ("1/((x^2 + 1)*sqrt(x^2 + 2))", -3.0, 3.0),
        ("abs(x^2 - 1)", -2.0, 2.0),
        ("x*abs(x - 1)", -2.0, 2.0),
        ("abs(sin(x))", -4.0, 8.0),
        ("sqrt(x^2 + x^4)", -2.0, 2.0),
        ("sqrt(1 + cos(x))", -2.0, 10.0),
        ("cbrt(x - 9)*x", -2.0, 2.0),
        ("x^2*exp(-x^2)", -2.0, 2.0),
        ("x*exp(x)*sin(x)", -2.0, 2.0),
        ("x*exp(x)/(x + 1)^2", 0.0, 2.0),
        ("asin(x)^2", -0.9, 0.9),
        ("tan(x)", 2.0, 4.0),
        ("1/(x^7 - a^7)", -2.0, 1.0),
        ("1/(x^3 + 1)^(1/3)", -0.5, 3.0),
        ("1/(x^4 + 1)^(1/4)", -3.0, 3.0),
        ("sqrt(x + sqrt(x^2 + 1))", -3.0, 3.0),
        ("sin(5x)/sin(x)", -3.9, 8.0),
        ("sin(x)/sin(x - a)", 2.0, 4.0),
        ("1/sqrt(1 + cos(x))", 4.0, 9.0),
        ("exp(x)*(1 + sin(x))/(1 + cos(x))", -2.0, 2.0),
    ];
    for (formula, low, high) in cases {
        let state = state_after(&format!("'{formula}'"));
        let f = &state.deque.get(0).unwrap().as_expression().unwrap().tree;
        let result = integral(f).unwrap_or_else(|| panic!("no antiderivative of {f}"));
        let (count, step) = (600, (high - low) / 600.0);
        let weight = |index: i32| f64::from(if index % count == 0 { 1 } else { 2 + index % 2 * 2 });
        let term = |index| weight(index) * real_at(f, low + step * f64::from(index)).unwrap();
        let area = (0..=count).map(term).sum::<f64>() * step / 3.0;
        let found = real_at(&result, high).unwrap() - real_at(&result, low).unwrap();
        assert!((found - area).abs() < 2e-3, "{result} gives {found} and not {area}");
    }
}

/// `PROPTEST_CASES` sets how many are tried, and `--nocapture` shows the share that is solved.
#[test]
fn the_derivative_of_a_random_expression_is_never_integrated_wrongly() {
    let cx = Context::new(Default::default(), &NullHost);
    let count = std::env::var("PROPTEST_CASES").map_or(60, |it| it.parse().unwrap());
    let (mut runner, mut tried, mut solved) = (TestRunner::new(seeded(count)), 0, 0);
    while tried < count {
        let origin = written(&["x"]).new_tree(&mut runner).unwrap().current().tidied();
        let f = origin.derivative(Symbol::new("x"), &cx).unwrap();
        let change = |it: &Expr, x: f64| Some(real_at(it, x + 0.001)? - real_at(it, x)?);
        let is_real = |x: &f64| origin.nodes().all(|part| change(part, *x).is_some());
        let places: Vec<_> =
            [-2.43, -0.81, -0.23, 0.37, 0.79, 1.93].into_iter().filter(is_real).collect();
        if !f.has_symbols() || places.is_empty() {
            continue;
        }
        tried += 1;
        let Some(result) = integral(&f) else {
            println!("unsolved: {f}");
            continue;
        };
        solved += 1;
        for x in places {
            let (wanted, found) = (change(&origin, x).unwrap(), change(&result, x));
            let is_near =
                found.is_some_and(|it| (it - wanted).abs() <= 1e-7 * (1.0 + wanted.abs()));
            assert!(is_near, "{result} is not {origin} near {x}");
        }
    }
    println!("solved {solved} of {tried}");
    assert!(solved * 10 >= tried * 8, "solved {solved} of {tried}");
}
