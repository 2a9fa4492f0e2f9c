//! Derivatives, integrals, limits, series, and sums over a range.
//!
//! Several of these names also have a numerical meaning, or one for sets and lists. A symbol among
//! the operands tells them apart.

mod area;
mod conditions;
mod ranges;

pub use ranges::{is_over_range, product_over_range, sum_over_range};

use conditions::{given, require_near, result};

use super::program::expressions::{value_of, with_calls_made};
use super::solving;
use crate::engine::calculus::{self, Side};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::Conditions;
use crate::engine::limits;
use crate::engine::syntax::{Algebra, FirstArgument, Signature};
use crate::engine::value::{Expression, Symbol, Value};
use crate::engine::vm::Run::Direct;
use crate::engine::vm::{Effects, Machine, Topic, word};
use crate::engine::warning::{Cause, Warning};

const EFFECTS: Effects = Effects::CALLS.union(Effects::CATCHES).union(Effects::READS_STORAGE);

pub static TOPIC: Topic = Topic {
    name: "calculus",
    summary: "A function is an expression and its symbol, a block or a `\\name`. A result in symbols is checked before it is shown. SUM and PRODUCT also take `f k a b`, and DIFF takes `f x` or `f x n`.",
    words: &[
        word(
            "DERIV",
            "f x -- g",
            "the derivative of f: by the symbol x, at the number x, or with `f x at` by x at a point",
            &["'x^3' 'x' DERIV ⇒ '3*x^2'", "\\LN 4 DERIV ⇒ 0.25", "'x^4' 'x' 2 DERIV ⇒ 32"],
            Direct(1, derivative),
        )
        .signature(&Signature {
            after_variable: Some(&["at"]),
            first: FirstArgument::FormulaOrFunction,
            keeps_variable: true,
            algebra: |count| match count {
                0 | 1 => Some(Algebra::Symbols),
                3 => Some(Algebra::Ranges),
                _ => Some(Algebra::Binds),
            },
            ..Signature::PLAIN
        })
        .effects(EFFECTS)
        .terms("differentiate, derivative, gradient, slope, rate of change, calculus")
        .related("DIFF STEPS"),
        word(
            "INTEGRATE",
            "f a b -- area",
            "the integral of f from a to b; with `f x` an antiderivative, and with `f x a b` exact where it can be",
            &["\\SIN 0 PI INTEGRATE ⇒ 2", "'cos(x)' 'x' INTEGRATE ⇒ 'sin(x)'", "'2t' 't' 0 'y' INTEGRATE ⇒ 'y^2'"],
            Direct(1, area::integrate),
        )
        .signature(&Signature::OVER_A_RANGE.algebra(|count| match count {
            0 | 1 => Some(Algebra::Symbols),
            3 => None,
            4 => Some(Algebra::Ranges),
            _ => Some(Algebra::Binds),
        }).keeping_variable())
        .effects(EFFECTS)
        .terms("integral, antiderivative, primitive, area under a curve, quadrature, calculus")
        .related("STEPS"),
        word(
            "LIMIT",
            "f x at -- limit",
            "the limit of f as x tends to a point; a last operand \"+\" or \"-\" takes one side",
            &["'sin(x)/x' 'x' 0 LIMIT ⇒ 1", "'abs(x)/x' 'x' 0 \"-\" LIMIT ⇒ -1"],
            Direct(3, limit),
        )
        .signature(&Signature::PLAIN.algebra(|count| (count > 1).then_some(Algebra::Binds)))
        .effects(EFFECTS)
        .terms("lim, tends to, approaches, l'hopital, asymptote"),
        word(
            "TAYLOR",
            "f x at n -- polynomial",
            "the Taylor polynomial of f about a point, up to and with the nth power",
            &["'exp(x)' 'x' 0 2 TAYLOR ⇒ 'x^2/2 + x + 1'"],
            Direct(4, taylor),
        )
        .signature(&Signature::PLAIN.algebra(|count| (count > 1).then_some(Algebra::Binds)).keeping_variable())
        .effects(EFFECTS)
        .terms("series, taylor series, maclaurin series, power series, approximate by a polynomial"),
    ],
};

/// A function as an expression in x. A block or a name is called on the symbol.
fn function_of(m: &mut Machine, f: &Value, x: Symbol) -> Result<Expression> {
    let value = match f {
        Value::Block(_) | Value::Name(_) => value_of(m, f.clone(), Some(Value::symbol(x)))?,
        _ => f.clone(),
    };
    let expression = Expression::of(&value, &m.context())?;
    with_calls_made(m, expression)
}

/// The symbol at this depth, if there is one with a function under it.
fn symbol_at(m: &Machine, depth: usize) -> Option<Symbol> {
    m.peek(depth + 1).ok()?;
    m.peek(depth).ok()?.as_symbol()
}

/// The one symbol of a lone expression.
fn only_symbol(f: &Value) -> Result<Symbol> {
    match f.as_expression().map(|it| it.tree.symbols()).as_deref() {
        Some([symbol]) => Ok(*symbol),
        _ => Err(f.type_error("a function and its variable")),
    }
}

/// Whether the operands from the top down to this depth are free of the symbol.
fn are_free_of(m: &Machine, depth: usize, x: Symbol) -> bool {
    let has_it = |value: &Value| value.as_expression().is_some_and(|it| it.tree.has(x));
    (0..depth).all(|depth| {
        m.peek(depth).is_ok_and(|it| !has_it(it) && Expression::of(it, &m.context()).is_ok())
    })
}

/// Applies work that needs the machine to a function, or to each of a list of them.
fn for_each(
    m: &mut Machine,
    f: &Value,
    work: &impl Fn(&mut Machine, &Value) -> Result<Value>,
) -> Result<Value> {
    match f {
        Value::List(list) => {
            Value::list(list.iter().map(|f| for_each(m, f, work)).collect::<Result<_>>()?)
        }
        _ => work(m, f),
    }
}

fn differentiated(m: &mut Machine, f: &Value, x: Symbol, order: usize) -> Result<Value> {
    limits::DERIVATIVES.check(order)?;
    for_each(m, f, &|m, f| {
        let f = function_of(m, f, x)?;
        if f.tree.is_statement()
            && let Some(y) = f.tree.symbols().into_iter().find(|it| *it != x)
        {
            let message = format!(
                "`{y}` is held constant; if it depends on {x}, its slope is `-deriv(F, {x})/deriv(F, {y})`, where F is one side less the other"
            );
            m.host.warn(Warning::new(Cause::HeldConstant, message));
        }
        let find = |given: &Conditions, cx: &Context| {
            calculus::differentiate(&f.tree, x, order, given, cx)
        };
        let found = find(&given(m, &[&f]), &m.context())?;
        result(m, found, &[&f], None, |given, cx| find(given, cx).map(Some))
    })
}

fn derivative(m: &mut Machine) -> Result<()> {
    let top = m.peek(0)?.clone();
    if let Some(x) = symbol_at(m, 1).filter(|x| are_free_of(m, 1, *x)) {
        let f = m.peek(2)?.clone();
        let is_function =
            matches!(f, Value::Block(_)) || f.as_expression().is_some_and(|it| it.tree.has(x));
        if is_function {
            let slope = area::slope_at(m, &f, x, &top)?;
            return m.state.replace(3, [slope]);
        }
    }
    let (count, f, x) = match symbol_at(m, 0) {
        Some(x) => (2, m.peek(1)?.clone(), x),
        None if let Value::List(symbols) = &top
            && m.peek(1).is_ok()
            && !symbols.is_empty()
            && symbols.iter().all(|it| it.as_symbol().is_some()) =>
        {
            let f = m.peek(1)?.clone();
            let gradient = for_each(m, &f, &|m, f| {
                for_each(m, &top, &|m, x| differentiated(m, f, x.variable()?, 1))
            })?;
            return m.state.replace(2, [gradient]);
        }
        None if top.as_expression().is_some() => (1, top.clone(), only_symbol(&top)?),
        None if let Some(x) =
            m.peek(1)?.as_expression().and_then(|_| only_symbol(m.peek(1).ok()?).ok()) =>
        {
            let slope = area::slope_at(m, &m.peek(1)?.clone(), x, &top)?;
            return m.state.replace(2, [slope]);
        }
        None => return solving::differentiate(m),
    };
    let derivative = differentiated(m, &f, x, 1)?;
    m.state.replace(count, [derivative])
}

/// `DIFF` as the derivative. It returns whether the operands were those of one.
pub fn nth_derivative(m: &mut Machine) -> Result<bool> {
    let top = m.peek(0)?.clone();
    let (count, order, x) = match (symbol_at(m, 0), symbol_at(m, 1)) {
        (Some(n), Some(x)) if n != x && m.peek(2)?.holds_expression() => {
            return Err(top.type_error("a whole number as the order"));
        }
        (Some(x), _) => (2, 1, x),
        (_, Some(x)) if matches!(top, Value::Number(_)) => (3, top.count()?, x),
        _ if top.as_expression().is_some() => (1, 1, only_symbol(&top)?),
        _ => return Ok(false),
    };
    let derivative = differentiated(m, &m.peek(count - 1)?.clone(), x, order)?;
    m.state.replace(count, [derivative]).map(|()| true)
}

fn limit(m: &mut Machine) -> Result<()> {
    let side = match m.peek(0)? {
        Value::Text(text) => Some(match text.as_str() {
            "+" | "right" => Side::Right,
            "-" | "−" | "left" => Side::Left,
            _ => return Err(m.peek(0)?.type_error("\"+\" or \"-\" as the side")),
        }),
        _ => None,
    };
    let depth = usize::from(side.is_some());
    let (f, x) = (m.peek(depth + 2)?.clone(), m.peek(depth + 1)?.variable()?);
    let at = Expression::of(m.peek(depth)?, &m.context())?;
    let limit = for_each(m, &f, &|m, f| {
        let mut f = function_of(m, f, x)?;
        require_near(&mut f, x, &[&at.tree], &m.context())?;
        let find = |given: &Conditions, cx: &Context| {
            calculus::limit(&f.tree, x, &at.tree, side, given, cx)
        };
        let found = find(&given(m, &[&f, &at]), &m.context())?;
        result(m, found, &[&f, &at], Some(x), |given, cx| find(given, cx).map(Some))
    })?;
    m.state.replace(depth + 3, [limit])
}

fn taylor(m: &mut Machine) -> Result<()> {
    let (f, x, degree) = (m.peek(3)?.clone(), m.peek(2)?.variable()?, m.peek(0)?.count()?);
    let at = Expression::of(m.peek(1)?, &m.context())?;
    let polynomial = for_each(m, &f, &|m, f| {
        let mut f = function_of(m, f, x)?;
        require_near(&mut f, x, &[&at.tree], &m.context())?;
        let find = |given: &Conditions, cx: &Context| {
            calculus::taylor(&f.tree, x, &at.tree, degree, given, cx)
        };
        let found = find(&given(m, &[&f, &at]), &m.context())?;
        result(m, found, &[&f, &at], Some(x), |given, cx| find(given, cx).map(Some))
    })?;
    m.state.replace(4, [polynomial])
}
