//! Roots and least values, and the numerical integrals and derivatives.

mod calculus;
mod equation;
mod extremes;
mod outward;
pub mod probe;
mod problem;
mod remarks;
mod roots;
mod trace;
mod traced;

pub use calculus::{differentiate, integrate};
pub use roots::all as all_roots;

use crate::engine::analysis::{self, Polynomial};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::guard::settle;
use crate::engine::number::Number;
use crate::engine::syntax::{Algebra, Signature};
use crate::engine::value::Value;
use crate::engine::value::sort::sorted_indexes;
use crate::engine::vm::Run::{Direct, Unary};
use crate::engine::vm::{Effects, Topic, word};
use crate::engine::words::algebra::solving as exact;

pub static TOPIC: Topic = Topic {
    name: "solving",
    summary: "A function is a block or a `\\name` that turns one number into one number. The ends of a range may have units, or be INF and NEGINF. Each word reaches the precision in force, or says why it couldn't.",
    words: &[
        word(
            "SOLVE",
            "f a b -- x",
            "a root of f from a to b or, as `equation x SOLVE`, every real solution of an equation, an inequality or a system",
            &[
                "{ SQ 2 - } 0 2 SOLVE ⇒ 1.4142135623731",
                "{ SQ 9 * 1 - } 0 1 SOLVE 3 * ⇒ 1",
                "'x^2 = 9' 'x' SOLVE ⇒ [-3 3]",
                "['x + y = 3' 'x - y = 1'] ['x' 'y'] SOLVE ⇒ [[2 1]]",
            ],
            Direct(1, |m| match m.peek(0).is_ok_and(exact::is_algebraic) {
                true => exact::solve_real(m),
                false => m.state.deque.top(3).map(drop).and_then(|()| roots::solve(m)),
            }),
        )
        .signature(&Signature::OVER_A_RANGE.algebra(|count| match count {
            0 | 1 => Some(Algebra::Symbols),
            2 => Some(Algebra::Binds),
            _ => None,
        }))
        .effects(Effects::CALLS.union(Effects::CATCHES).union(Effects::READS_STORAGE))
        .terms("solve an equation, root finder, zero of a function, newton, bisection, goal seek")
        .related("CSOLVE ROOTS POLYROOTS"),
        word(
            "SOLVEFOR",
            "equation name -- x",
            "the value of one variable that makes an equation true; it is also stored in the variable",
            &["12_V =V 4_A =I \"V = I*R\" \"R\" SOLVEFOR ⇒ 3_ohm"],
            Direct(2, equation::solve_for),
        )
        .terms("solve an equation, rearrange, isolate, goal seek, unknown")
        .related("SOLVE"),
        word(
            "ROOTS",
            "f a b -- xs",
            "every root of f from a to b, in order",
            &["{ ->x x SQ 5 x * - 6 + } NEGINF INF ROOTS ⇒ [2 3]"],
            Direct(3, roots::all),
        )
        .signature(&Signature::OVER_A_RANGE)
        .effects(Effects::CALLS.union(Effects::CATCHES))
        .terms("all zeros, every solution")
        .related("SOLVE POLYROOTS"),
        word(
            "ARGMIN",
            "f a b -- x",
            "the x from a to b at which f is least",
            &["{ : ** } 0.1 1 ARGMIN ⇒ 0.367879441171442"],
            Direct(3, |m| extremes::find(m, false)),
        )
        .signature(&Signature::OVER_A_RANGE)
        .effects(Effects::CALLS.union(Effects::CATCHES))
        .terms("minimize, minimise, optimize, optimise, minimum of a function, valley")
        .related("ARGMAX"),
        word(
            "ARGMAX",
            "f a b -- x",
            "the x from a to b at which f is greatest",
            &["{ ->x x x NEG EXP * } 0 INF ARGMAX ⇒ 1"],
            Direct(3, |m| extremes::find(m, true)),
        )
        .signature(&Signature::OVER_A_RANGE)
        .effects(Effects::CALLS.union(Effects::CATCHES))
        .terms("maximize, maximise, optimize, optimise, maximum of a function, peak")
        .related("ARGMIN"),
        word(
            "POLYROOTS",
            "coefficients -- roots",
            "every root of a polynomial, whose coefficients come highest power first",
            &["[1 -3 2] POLYROOTS ⇒ [1 2]", "[1 -2 2 -2 1] POLYROOTS ⇒ [-1i 1i 1 1]"],
            Unary(polynomial_roots),
        )
        .terms("quadratic equation, quadratic formula, cubic, quartic")
        .elsewhere("HP PROOT"),
    ],
};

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
