//! Roots, integrals and derivatives.

use std::borrow::Cow;

use super::probe::Probe;
use crate::engine::analysis::{self, Place, Polynomial};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::{numerical, settle, working_digits};
use crate::engine::number::{Number, Real};
use crate::engine::value::Value;
use crate::engine::value::sort::sorted_indexes;
use crate::engine::vm::Run::{Direct, Unary};
use crate::engine::vm::{Machine, Topic, word};

pub static TOPIC: Topic = Topic {
    name: "solving",
    summary: "A function is a block or a `\\name` that turns one number into one number. Each word reaches the precision in force, or says why it couldn't.",
    words: &[
        word(
            "SOLVE",
            "f a b -- x",
            "a root: an x from a to b at which f is zero",
            &["{ SQ 2 - } 0 2 SOLVE ⇒ 1.4142135623731", "{ SQ 9 * 1 - } 0 1 SOLVE 3 * ⇒ 1"],
            Direct(3, solve),
        ),
        word(
            "INTEGRATE",
            "f a b -- area",
            "the integral of f from a to b; f may be infinite at the ends",
            &["\\SIN 0 PI INTEGRATE ⇒ 2", "\\LN 0 1 INTEGRATE ⇒ -1"],
            Direct(3, integrate),
        ),
        word(
            "DERIV",
            "f x -- slope",
            "the derivative of f at x",
            &["\\LN 4 DERIV ⇒ 0.25"],
            Direct(2, differentiate),
        ),
        word(
            "POLYROOTS",
            "coefficients -- roots",
            "every root of a polynomial, whose coefficients come highest power first",
            &["[1 -3 2] POLYROOTS ⇒ [1 2]", "[1 -2 2 -2 1] POLYROOTS ⇒ [-1i 1i 1 1]"],
            Unary(polynomial_roots),
        ),
    ],
};

fn solve(m: &mut Machine) -> Result<()> {
    let end = |depth| {
        finite(m.peek(depth)?)?
            .simplified(&m.context())?
            .as_operand(&m.context())
            .map(Cow::into_owned)
    };
    let (a, b) = (end(1)?, end(0)?);
    let (mut probe, digits) = function(m, 3)?;
    let root = analysis::solve(&mut |x, digits| probe.call(m, x, digits), &a, &b, digits)?;
    finish(m, 3, &root.into())
}

fn integrate(m: &mut Machine) -> Result<()> {
    let (from, to) = (place(m, 1)?, place(m, 0)?);
    let (mut probe, digits) = function(m, 3)?;
    let features = scan(m, probe.with_underflow(), &from, &to, digits)?;
    let (mut lenient, mut is_empty) = (probe.with_underflow(), true);
    let mut watched = |x: &Real, digits| {
        let y = lenient.call(m, x, digits)?;
        is_empty &= y.is_zero();
        Ok(y)
    };
    let mut area = analysis::integrate(&mut watched, &from, &to, &features, digits)?;
    if is_empty {
        // If it all underflowed, this fails, where the zero would be false.
        area = analysis::integrate(
            &mut |x, digits| probe.call(m, x, digits),
            &from,
            &to,
            &features,
            digits,
        )?;
    }
    finish(m, 3, &area)
}

/// Where the function has narrow features. Among nested solvers that would cost too many calls.
fn scan(
    m: &mut Machine,
    mut probe: Probe,
    from: &Place,
    to: &Place,
    digits: u32,
) -> Result<Vec<Real>> {
    if m.is_reentered() {
        return Ok(Vec::new());
    }
    let mut nests = false;
    let mut sample_at = |x: &Real| {
        if nests {
            return Ok(None);
        }
        let before = m.probes;
        let y = probe.sample_at(m, x, digits)?;
        nests = m.probes > before + 1;
        Ok(y.ok())
    };
    analysis::features(&mut sample_at, from, to, digits)
}

fn differentiate(m: &mut Machine) -> Result<()> {
    let x = place(m, 0)?;
    let (mut probe, digits) = function(m, 2)?;
    let slope = analysis::derivative(&mut |x, digits| probe.call(m, x, digits), &x, digits)?;
    finish(m, 2, &slope)
}

pub fn finite(value: &Value) -> Result<Real> {
    let real = value.real()?;
    real.check_finite().map(|()| real.clone())
}

fn place(m: &Machine, depth: usize) -> Result<Place> {
    let cx = &m.context();
    Place::new(&*m.peek(depth)?.real()?.simplified(cx)?, &numerical(cx))
}

/// The function that is the first of so many operands, and the digits that are wanted of it.
fn function(m: &mut Machine, operands: usize) -> Result<(Probe, u32)> {
    let (function, digits) = (m.callable(operands - 1)?, working_digits(&m.context()));
    Ok((Probe::new(m, function, operands), digits))
}

fn finish(m: &mut Machine, operands: usize, result: &Number) -> Result<()> {
    let result = settle(result, &m.context())?;
    m.state.replace(operands, [result.into()])
}

fn polynomial_roots(cx: &Context, coefficients: &Value) -> Result<Value> {
    let exact = |value: &Value| match value.number()? {
        Number::Quaternion(_) => Err(value.type_error("a real or complex coefficient")),
        number if number.is_exact() => Ok(number.simplified(cx)?.into_owned()),
        number => number.exact(cx),
    };
    let list = coefficients.as_list()?.iter().map(exact);
    let polynomial = Polynomial::new(list.collect::<Result<Vec<_>>>()?);
    if polynomial.coefficients().is_empty() {
        return Err(coefficients.type_error("a coefficient that is not zero"));
    }
    let is_rational = polynomial.coefficients().iter().all(Number::is_rational);
    let is_exact = coefficients.is_exact() && (is_rational || polynomial.degree() <= 2);
    let finish = |root: &Number| match is_exact {
        true => settle(root, cx),
        false => root.approximate(cx),
    };
    let roots = analysis::roots(polynomial, cx)?;
    let roots: Vec<_> =
        roots.iter().map(|root| finish(root).map(Value::from)).collect::<Result<_>>()?;
    let order = sorted_indexes(cx, &roots, Value::total_cmp)?;
    Value::list(order.into_iter().map(|index| roots[index].clone()).collect())
}
