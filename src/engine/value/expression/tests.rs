//! Tidying keeps values, printing reads back, and derivatives agree with differences.

use proptest::prelude::*;

use super::random::{value_at, written};
use super::{Conditions, Expr, Signs};
use crate::engine::context::Context;
use crate::engine::functions::Function;
use crate::engine::host::NullHost;
use crate::engine::syntax::parse_literal;
use crate::engine::value::{Expression, Style, Symbol, Value};
use crate::testing::{seeded, state_after};

const PLACES: [(f64, f64); 4] = [(0.37, 1.9), (-1.31, 0.6), (2.3, -0.77), (-0.59, -2.1)];

fn cx() -> Context<'static> {
    Context::new(Default::default(), &NullHost)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn tidying_keeps_the_value_at_both_signs(tree in written(&["x", "y"])) {
        let tidy = tree.tidied();
        prop_assert_eq!(&tidy.tidied(), &tidy);
        for (x, y) in PLACES {
            let Some(wanted) = value_at(&tree, &[("x", x), ("y", y)]) else { continue };
            let found = value_at(&tidy, &[("x", x), ("y", y)]);
            let is_near = found.is_some_and(|it| (it - wanted).norm() <= 1e-9 * (1.0 + wanted.norm()));
            prop_assert!(is_near, "{tidy} at {x}, {y} is {found:?} and not {wanted}");
            let sign = match wanted.re.partial_cmp(&0.0).filter(|_| wanted.im == 0.0) {
                Some(order) => Signs::of_ordering(order),
                None => Signs::COMPLEX,
            };
            prop_assert!(tidy.signs().may_be(sign), "{tidy} is {wanted}");
        }
    }

    #[test]
    fn a_printed_expression_reads_back(tree in written(&["x", "y"])) {
        let Ok(value @ Value::Expression(_)) = Expression::from(tree.tidied()).into_value(&cx()) else {
            return Ok(());
        };
        let literal = value.to_text(Style::Literal, &cx()).unwrap();
        let tree_of = |value: &Value| value.as_expression().unwrap().tree.clone();
        let formula = value.to_text(Style::Bare, &cx()).unwrap();
        let typed = state_after(&format!("subst({formula}, z, 0)")).deque.get(0).unwrap().clone();
        for read in [parse_literal(&literal, &NullHost).unwrap(), typed] {
            for (x, y) in PLACES {
                let [a, b] = [&value, &read].map(|it| value_at(&tree_of(it), &[("x", x), ("y", y)]));
                let is_near = a.zip(b).is_none_or(|(a, b)| (a - b).norm() <= 1e-9 * (1.0 + a.norm()));
                prop_assert!(is_near, "{literal} came back as {}", tree_of(&read));
            }
        }
    }
}

#[test]
fn each_derivative_in_the_table_agrees_with_a_difference() {
    let x = Symbol::new("x");
    for function in Function::ALL.iter().filter(|it| it.definition().derivative.is_some()) {
        let f = Expr::from(x).call(*function);
        let slope = f.derivative(x, &cx()).unwrap();
        let mut tried = 0;
        for place in [-2.3, -0.31, 0.43, 1.7] {
            let at = |f: &Expr, place| value_at(f, &[("x", place)]).filter(|it| it.im == 0.0);
            let (Some(low), Some(high)) = (at(&f, place - 1e-6), at(&f, place + 1e-6)) else {
                continue;
            };
            let error = (at(&slope, place).unwrap() - (high - low) / 2e-6).norm();
            assert!(error < 1e-6, "{slope} at {place}");
            tried += 1;
        }
        assert!(tried > 0, "{f}");
    }
}

#[test]
fn a_shared_tree_keeps_its_sharing_and_conditions_in_its_literal() {
    let state = state_after("'x' 200 { : : * + } TIMES 'y' * 'y' /");
    let value = state.deque.get(0).unwrap();
    let literal = value.to_text(Style::Literal, &cx()).unwrap();
    assert!(literal.len() < 200_000);
    let read = parse_literal(&literal, &NullHost).unwrap();
    let [before, after] = [value, &read].map(|it| it.as_expression().unwrap());
    assert!(before.tree == after.tree);
    assert_eq!(after.conditions.to_string(), "y != 0");
}

#[test]
fn assumptions_settle_signs() {
    let x = Expr::from(Symbol::new("x"));
    let mut given = Conditions::default();
    given.add(&x.relation(super::Relation::Greater, &2.into()));
    assert_eq!(given.signs(&(&x * 3 - 5), &cx()), Signs::POSITIVE);
    assert_eq!(given.signs(&(-&x + 1), &cx()), Signs::NEGATIVE);
    assert_eq!(given.signs(&x.ln(), &cx()), Signs::POSITIVE);
    assert_eq!(given.signs(&(&x - 3), &cx()), Signs::REAL);
}
