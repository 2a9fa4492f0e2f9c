//! The words that give an expression another form. A result keeps the conditions of its operand,
//! and gains those of whatever was cancelled.

use super::operands::with_variable;
use crate::engine::algebra::{self, Verdict};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Conditions, Expr};
use crate::engine::value::{Expression, Symbol, Value};
use crate::engine::vm::Machine;
use crate::engine::words::broadcast::{each, gather};
use crate::engine::words::program::expressions::with_calls_made;

/// A larger result of exact polynomial arithmetic is not worked out a second time.
const MAX_CHECKED: usize = 2000;

/// A value that holds where its operands did, and where these conditions do.
pub fn result(
    tree: Expr,
    operands: &[&Expression],
    more: &Conditions,
    cx: &Context,
) -> Result<Value> {
    let mut result = Expression::made_from(tree, operands);
    result.conditions.extend(more);
    result.into_value(cx)
}

/// An equal form of an expression, once the test for zero has found nothing against it.
fn rewritten(before: &Expression, after: Expr, cx: &Context) -> Result<Value> {
    let is_checked = after != before.tree && after.size() <= MAX_CHECKED && !after.is_statement();
    if is_checked
        && algebra::test_zero(&(&after - &before.tree), &before.conditions, cx)? == Verdict::NotZero
    {
        return Err(Error::failed("found no answer that passes its own check"));
    }
    let mut conditions = algebra::lost_conditions(&before.tree, &after, cx)?;
    // Partial fractions may divide by a difference of two parameters.
    let mut gained = algebra::lost_conditions(&after, &before.tree, cx)?;
    gained.retain(|statement| statement.symbols().len() < after.symbols().len());
    conditions.extend(&gained);
    result(after, &[before], &conditions, cx)
}

/// Rewrites each expression in a value. A number is already in every form.
pub fn rewrite(
    cx: &Context,
    value: &Value,
    form: impl Fn(&Expr, &Context) -> Result<Expr>,
) -> Result<Value> {
    each(cx, value, &|value| match value.as_expression() {
        Some(before) => rewritten(before, form(&before.tree, cx)?, cx),
        None => Expression::of(value, cx).map(|_| value.clone()),
    })
}

pub fn rewrite_in_variable(
    m: &mut Machine,
    form: fn(&Expr, Symbol, &Context) -> Result<Expr>,
) -> Result<()> {
    let (operands, x, count) = with_variable(m, 1)?;
    let result = rewrite(&m.context(), &operands[0], |tree, cx| form(tree, x, cx))?;
    m.state.replace(count, [result])
}

/// `SIMPLIFY`, which also names the units of a quantity.
pub fn simplify(m: &mut Machine) -> Result<()> {
    let mut value = m.peek(0)?.clone();
    if let Some(expression) = value.as_expression().cloned() {
        // A function that can't take a symbol is left as a call.
        match with_calls_made(m, expression) {
            Ok(made) => value = made.into_value(&m.context())?,
            Err(error) if !error.is_catchable() => return Err(error),
            Err(_) => {}
        }
    }
    let (cx, assumed) = (&m.context(), &m.state.assumptions);
    let simpler = each(cx, &value, &|value| {
        let Some(before) = value.as_expression() else {
            return Ok(value.simplified_result(cx)?.unwrap_or_else(|| value.clone()));
        };
        let mut given = assumed.clone();
        given.extend(&before.conditions);
        let after = algebra::simplify(&before.tree, &given, cx)?;
        let mut needed = algebra::lost_conditions(&before.tree, &after, cx)?;
        needed.retain(|statement| !assumed.imply(statement, cx));
        // A form that rests on an assumption must carry it, since that can be forgotten.
        if !assumed.is_empty() && algebra::simplify(&before.tree, &before.conditions, cx)? != after
        {
            let symbols = before.tree.symbols();
            let is_used = |statement: &&Expr| symbols.iter().any(|it| statement.has(*it));
            assumed.iter().filter(is_used).for_each(|statement| needed.add(statement));
        }
        result(after, &[before], &needed, cx)
    })?;
    m.state.replace(1, [simpler])
}

/// `NUMER` or `DENOM` of an expression.
pub fn part_of_quotient(f: &Expression, is_numerator: bool, cx: &Context) -> Result<Value> {
    if f.tree.is_statement() {
        return Err(Error::wants("a quotient", algebra::brief(&f.tree)));
    }
    let (above, below) = algebra::numerator_and_denominator(&f.tree, cx)?;
    result(if is_numerator { above } else { below }, &[f], &Conditions::default(), cx)
}

/// `GCD` or `LCM`, where an operand is an expression.
pub fn of_polynomials(
    a: &Value,
    b: &Value,
    join: fn(&Expr, &Expr, &Context) -> Result<Expr>,
    cx: &Context,
) -> Result<Value> {
    let (a, b) = (Expression::of(a, cx)?, Expression::of(b, cx)?);
    result(join(&a.tree, &b.tree, cx)?, &[&a, &b], &Conditions::default(), cx)
}

pub fn coefficients(m: &mut Machine) -> Result<()> {
    let ((operands, x, count), cx) = (with_variable(m, 1)?, &m.context());
    let list = each(cx, &operands[0], &|value| {
        let mut f = Expression::of(value, cx)?;
        f.conditions.retain(|statement| !statement.has(x));
        let wrong = || Error::wants(format!("a polynomial in {x}"), algebra::brief(&f.tree));
        let tree = algebra::solve::difference(&f.tree).ok_or_else(wrong)?;
        let rising = algebra::coefficients(&tree, x, cx)?.ok_or_else(wrong)?;
        gather(cx, rising.into_iter().rev().map(|it| result(it, &[&f], &Conditions::default(), cx)))
    })?;
    m.state.replace(count, [list])
}

pub fn divide(m: &mut Machine) -> Result<()> {
    let ((operands, x, count), cx) = (with_variable(m, 2)?, &m.context());
    let (f, g) = (Expression::of(&operands[0], cx)?, Expression::of(&operands[1], cx)?);
    let (quotient, remainder) = algebra::divide(&f.tree, &g.tree, x, cx)?;
    let parts = [quotient, remainder].map(|it| result(it, &[&f, &g], &Conditions::default(), cx));
    let list = gather(cx, parts.into_iter())?;
    m.state.replace(count, [list])
}
