//! The one test for zero, through which every answer is checked.

use std::collections::HashMap;

use super::effort::{attempt, is_arithmetic, is_modest};
use super::identities::{as_exponentials, canonical, expand_angles};
use super::kernels::{Kernels, Squares};
use super::points::points;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr, Head, Signs};
use crate::engine::functions::Function;
use crate::engine::settings::Settings;
use crate::engine::value::{Symbol, Value};

/// Agreement at fewer points than this, or than there are, shows nothing.
const MIN_POINTS: usize = 3;
/// The digits of any step at a point that can't be kept exact.
const DIGITS: u32 = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Zero wherever it has a value and the conditions hold.
    Zero(Evidence),
    /// Not zero at some such point.
    NotZero,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// By identities.
    Proved,
    /// By exact values at points of both signs, which is no proof.
    Checked,
}

impl Verdict {
    pub fn is_zero(self) -> bool {
        matches!(self, Self::Zero(_))
    }
}

/// Whether an expression is zero where the conditions hold. Add `real_domain` to those if only the
/// points at which something is real matter. It fails only if the host asks to stop.
pub fn test_zero(expression: &Expr, given: &Conditions, cx: &Context) -> Result<Verdict> {
    if expression.as_number().is_some() {
        return Ok(if expression.is_zero() {
            Verdict::Zero(Evidence::Proved)
        } else {
            Verdict::NotZero
        });
    }
    let is_rational = !expression.contains(|it| !is_arithmetic(it) && it.as_symbol().is_none());
    match has_zero_form(expression, Squares::Kept, cx)? {
        Some(true) => return Ok(Verdict::Zero(Evidence::Proved)),
        Some(false) if is_rational && given.is_empty() => return Ok(Verdict::NotZero),
        _ if is_proved_zero(expression, given, cx)? => return Ok(Verdict::Zero(Evidence::Proved)),
        _ => {}
    }
    at_points(expression, given, cx)
}

fn has_zero_form(expression: &Expr, squares: Squares, cx: &Context) -> Result<Option<bool>> {
    if !is_modest(expression) {
        return Ok(None);
    }
    let mut kernels = Kernels::of([expression]).with_squares(squares);
    attempt(cx, |cx| Ok(kernels.fraction(expression, cx)?.is_zero()))
}

/// Whether identities show it to be zero.
pub fn is_proved_zero(expression: &Expr, given: &Conditions, cx: &Context) -> Result<bool> {
    let rewritten = attempt(cx, |cx| {
        let plain = canonical(&expression.rewritten(without_inverses), given, cx)?;
        let expanded = expand_angles(&as_exponentials(&plain), 1);
        // The functions of inverse functions have become roots, which have identities of their own.
        if expanded == plain { Ok(plain) } else { canonical(&expanded, given, cx) }
    })?;
    match rewritten {
        Some(rewritten) => Ok(has_zero_form(&rewritten, Squares::OfSines, cx)? == Some(true)),
        None => Ok(false),
    }
}

/// With `acos` and `asinh` written by other functions.
pub fn without_inverses(node: &Expr) -> Option<Expr> {
    match node.as_call()? {
        (Function::Acos, u) => Some(Expr::pi() / 2 - u.call(Function::Asin)),
        (Function::Asinh, u) if u.is_real() => Some((u + (u.powi(2) + 1).sqrt()).ln()),
        _ => None,
    }
}

fn at_points(expression: &Expr, given: &Conditions, cx: &Context) -> Result<Verdict> {
    let (closed, is_closed) = with_symbols_for_calls(expression);
    let (mut agreed, mut tried) = (0, 0);
    for point in points(&closed, given, cx)? {
        tried += 1;
        match sign_at(&closed, &point, cx)? {
            Some(Signs::ZERO) => agreed += 1,
            Some(_) if is_closed => return Ok(Verdict::NotZero),
            Some(_) => return Ok(Verdict::Unknown),
            None => {}
        }
    }
    let is_enough = agreed >= MIN_POINTS || (agreed > 0 && agreed == tried);
    Ok(if is_enough { Verdict::Zero(Evidence::Checked) } else { Verdict::Unknown })
}

/// The sign of its exact value at a point, if it has one that can be told.
pub fn sign_at(
    expression: &Expr,
    point: &[(Symbol, Value)],
    cx: &Context,
) -> Result<Option<Signs>> {
    let at = |precision| {
        attempt(cx, |cx| {
            let settings = Settings { precision, ..cx.settings };
            let value = expression.evaluate(point, &Context { settings, ..*cx })?;
            Ok((Signs::of_value(&value), value.quantity()?.number.size(), value.is_exact()))
        })
    };
    let Some((signs, size, is_exact)) = at(DIGITS)? else { return Ok(None) };
    if is_exact || signs == Signs::ZERO {
        return Ok(Some(signs));
    }
    let is_rough = |node: &Expr| matches!(node.head(), Head::Literal(value) if !value.is_exact());
    if expression.contains(is_rough) || point.iter().any(|(_, value)| !value.is_exact()) {
        return Ok(None);
    }
    // A part that could not be told from zero has made the rest approximate. Noise shrinks when
    // there are more digits, and a true value stays.
    Ok(at(2 * DIGITS)?.and_then(|(finer_signs, finer_size, _)| match size - finer_size {
        shrunk if shrunk > f64::from(DIGITS) => Some(Signs::ZERO),
        shrunk => (shrunk.abs() < 0.01 && finer_signs == signs).then_some(signs),
    }))
}

/// With a new symbol for each call of a function that has no values here, and whether there was none.
fn with_symbols_for_calls(expression: &Expr) -> (Expr, bool) {
    let mut symbols = HashMap::<Expr, Expr>::new();
    let closed = expression.replaced(|node| {
        let count = symbols.len();
        let fresh = || expression.fresh_symbol(&[&format!("call{count}_")]).into();
        matches!(node.head(), Head::Named(_))
            .then(|| symbols.entry(node.clone()).or_insert_with(fresh).clone())
    });
    (closed, symbols.is_empty())
}
