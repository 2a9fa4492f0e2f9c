//! Random expressions for tests, and their values in doubles.

use num_complex::Complex64;
use proptest::prelude::*;

use super::{Expr, Head};
use crate::engine::context::Context;
use crate::engine::functions::Function::{self, *};
use crate::engine::host::NullHost;
use crate::engine::number::Real;
use crate::engine::value::{Symbol, Value};

/// A tree as it might be typed, in these symbols.
pub fn written(symbols: &'static [&'static str]) -> impl Strategy<Value = Expr> {
    const FUNCTIONS: &[Function] = &[Sqrt, Exp, Ln, Sin, Cos, Tan, Atan, Asin, Sinh, Abs];
    const EXPONENTS: &[(i64, i64)] = &[(2, 1), (3, 1), (-1, 1), (-2, 1), (1, 2), (3, 2), (1, 3)];
    let symbol = prop::sample::select(symbols).prop_map(|name| Expr::from(Symbol::new(name)));
    let leaf = prop_oneof![3 => symbol, 1 => (1..5_i64).prop_map(Expr::int)];
    leaf.prop_recursive(3, 12, 2, |inner| {
        let pair = |head: Head| {
            [inner.clone(), inner.clone()].prop_map(move |it| Expr::written(head.clone(), it.into()))
        };
        let call = (prop::sample::select(FUNCTIONS), inner.clone())
            .prop_map(|(function, it)| Expr::written(Head::Function(function), vec![it]));
        let power = (inner.clone(), prop::sample::select(EXPONENTS))
            .prop_map(|(base, (p, q))| Expr::written(Head::Power, vec![base, Expr::ratio(p, q)]));
        let negation = inner.clone().prop_map(|it| Expr::written(Head::Negate, vec![it]));
        prop_oneof![3 => pair(Head::Sum), 3 => pair(Head::Product), 1 => pair(Head::Quotient), 3 => call, 2 => power, 1 => negation]
    })
}

/// Its exact value at these decimals, rounded, unless it has none or is huge.
pub fn value_at(tree: &Expr, point: &[(&str, f64)]) -> Option<Complex64> {
    let cx = Context::new(Default::default(), &NullHost);
    let exact = |value: f64| Value::from(Real::from_decimal((value * 1e9).round() as i64, 9));
    let point: Vec<_> =
        point.iter().map(|(name, value)| (Symbol::new(name), exact(*value))).collect();
    let value = tree.evaluate(&point, &cx).ok()?;
    let [re, im, ..] = value.number().ok()?.parts().map(Real::to_f64);
    Some(Complex64::new(re, im)).filter(|it| it.norm() < 1e12)
}
