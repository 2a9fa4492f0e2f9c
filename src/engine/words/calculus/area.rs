//! `INTEGRATE`, and `DERIV` at a point: exactly where that can be done, and otherwise numerically.

use super::{
    are_free_of, for_each, function_of, given, only_symbol, require_near, result, symbol_at,
};
use crate::engine::algebra::{self, points};
use crate::engine::calculus::{self, Area};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Conditions, Expr, Head};
use crate::engine::guard::working_digits;
use crate::engine::host::TrialHost;
use crate::engine::value::{BinaryOp, Expression, Symbol, Value};
use crate::engine::vm::Machine;
use crate::engine::words::program::expressions::value_of;
use crate::engine::words::solving;

pub fn integrate(m: &mut Machine) -> Result<()> {
    if let Some(x) = symbol_at(m, 2).filter(|x| are_free_of(m, 2, *x)) {
        let (f, ends) = (m.peek(3)?.clone(), [m.peek(1)?.clone(), m.peek(0)?.clone()]);
        let area = for_each(m, &f, &|m, f| definite(m, f, x, &ends))?;
        return m.state.replace(4, [area]);
    }
    // In `integrate(x^2, x, 0, x)` the formula has an x of its own.
    if let (Ok(f @ Value::Block(_)), Some(x), 4) = (m.peek(3), symbol_at(m, 2), m.state.deque.len())
    {
        let (f, ends) = (f.clone(), [m.peek(1)?.clone(), m.peek(0)?.clone()]);
        let area = definite(m, &f, Symbol::new(&format!("{x}′")), &ends)?;
        return m.state.replace(4, [area]);
    }
    let top = m.peek(0)?.clone();
    let (count, f, x) = match symbol_at(m, 0) {
        Some(x) => (2, m.peek(1)?.clone(), x),
        None if top.as_expression().is_some() => (1, top.clone(), only_symbol(&top)?),
        None if let Some(x) =
            m.peek(2)?.as_expression().and_then(|_| only_symbol(m.peek(2).ok()?).ok()) =>
        {
            let area = definite(m, &m.peek(2)?.clone(), x, &[m.peek(1)?.clone(), top])?;
            return m.state.replace(3, [area]);
        }
        None => return solving::integrate(m),
    };
    let integral = for_each(m, &f, &|m, f| indefinite(m, f, x))?;
    m.state.replace(count, [integral])
}

fn indefinite(m: &mut Machine, f: &Value, x: Symbol) -> Result<Value> {
    let f = function_of(m, f, x)?;
    if f.tree.is_statement() {
        return Err(Error::wants("a function", format_args!("the statement {}", f.tree)));
    }
    let find = |given: &Conditions, cx: &Context| calculus::antiderivative(&f.tree, x, given, cx);
    let Some(found) = find(&given(m, &[&f]), &m.context())? else {
        let error =
            Error::failed(format!("found no antiderivative of {}", algebra::brief(&f.tree)));
        return Err(error.with_hint(format!(
            "with ends, as in `integrate(f, {x}, 0, 1)`, it is integrated numerically"
        )));
    };
    result(m, found, &[&f], None, find)
}

/// The function as a plain expression, if it is one. A block is tried on a copy of the state. It must
/// have no effect, and give at the sample place what the expression does.
pub(super) fn exact_form(
    m: &mut Machine,
    f: &Value,
    x: Symbol,
    sample: &Value,
) -> Result<Option<Expression>> {
    let (mut state, mut host) = (m.state.snapshot(), TrialHost { host: &*m.host, time: None });
    let trial = &mut m.nested(&mut state, &mut host);
    let outcome = function_of(trial, f, x).and_then(|form| {
        let is_checked = matches!(f, Value::Block(_) | Value::Name(_))
            && form.tree.symbols().iter().all(|it| *it == x);
        if is_checked
            && sample.as_expression().is_none()
            && let Ok(value) = value_of(trial, f.clone(), Some(sample.clone()))
        {
            let cx = &trial.context();
            let own = form.tree.evaluate(&[(x, sample.clone())], cx)?;
            return Ok(
                (!own.is_exact() || !value.is_exact() || own.equals(&value, cx)?).then_some(form)
            );
        }
        Ok(Some(form))
    });
    m.host.poll()?;
    let is_steady = state.random == m.state.random;
    Ok(outcome.ok().flatten().filter(|form| is_steady && !form.tree.is_statement()))
}

pub(super) fn has_literal(expression: &Expression) -> bool {
    expression.tree.contains(
        |it| matches!(it.head(), Head::Literal(value) if !matches!(value, Value::Number(_))),
    )
}

fn as_block(f: &Value, x: Symbol, cx: &Context) -> Result<Value> {
    match f {
        Value::Block(_) | Value::Name(_) => Ok(f.clone()),
        _ => Expression::of(f, cx)?.as_function_of(x, cx).map(Value::from),
    }
}

fn definite(m: &mut Machine, f: &Value, x: Symbol, ends: &[Value; 2]) -> Result<Value> {
    let [a, b] = [Expression::of(&ends[0], &m.context())?, Expression::of(&ends[1], &m.context())?];
    let is_for_solver =
        m.is_reentered() && m.probes > 0 && !ends.iter().any(Value::holds_expression);
    let mut form = if is_for_solver { None } else { exact_form(m, f, x, &Value::symbol(x))? };
    if let Some(form) = &mut form {
        require_near(form, x, &[&a.tree, &b.tree], &m.context())?;
    }
    let all = Expr::written(
        Head::List,
        [&a, &b].into_iter().chain(&form).map(|it| it.tree.clone()).collect(),
    );
    let is_numeric = all.symbols().iter().all(|symbol| *symbol == x);
    let is_exact = |it: &Expression| !is_numeric || !(it.is_approximate || has_literal(it));
    let form = form.filter(|form| [form, &a, &b].into_iter().all(is_exact));
    let mut failure = Error::failed("can't put a symbol into this function");
    if let Some(form) = &form {
        let given = given(m, &[form, &a, &b]);
        let find = |given: &Conditions, cx: &Context| {
            calculus::definite_integral(&form.tree, x, [&a.tree, &b.tree], given, cx)
        };
        let area = find(&given, &m.context())?;
        failure = Error::failed(format!(
            "found no formula for this integral of {}",
            algebra::brief(&form.tree)
        ))
        .with_hint("with a number for each other symbol, it is integrated numerically");
        match area.filter(|area| is_numeric || area.is_unbroken) {
            Some(area) if area.found.tree.contains(|it| matches!(it.head(), Head::Infinity)) => {
                failure = Error::failed("the integral diverges at an end");
            }
            // With no numerical integral, the antiderivative and its limits have checks of their own.
            Some(area) if confirmation(m, &area, &all, x, &given)?.unwrap_or(area.is_unbroken) => {
                let find =
                    |given: &Conditions, cx: &Context| Ok(find(given, cx)?.map(|it| it.found));
                return result(m, area.found, &[form, &a, &b], Some(x), find);
            }
            _ => {}
        }
    }
    if !is_numeric {
        return Err(failure);
    }
    let operands = vec![as_block(f, x, &m.context())?, ends[0].clone(), ends[1].clone()];
    m.on_own_deque(operands, solving::integrate)?.pop()
}

/// Whether an exact value has the digits that a numerical method gave.
fn agrees(exact: &Expr, point: &[(Symbol, Value)], number: &Value, cx: &Context) -> Result<bool> {
    let bits = f64::from(working_digits(cx) - 3) * std::f64::consts::LOG2_10;
    let verdict = algebra::attempt(cx, |cx| {
        let exact = exact.evaluate(point, cx)?;
        let (size, error) = (
            exact.number()?.size(),
            exact.binary(BinaryOp::Subtract, number, cx)?.number()?.size(),
        );
        Ok(error <= if exact.number()?.is_zero() { 0.0 } else { size } - bits)
    })?;
    Ok(verdict == Some(true))
}

/// Whether a formula agrees with the numerical integral for one choice of its symbols, if that
/// integral can be found. `all` lists the ends and the integrand.
fn confirmation(
    m: &mut Machine,
    area: &Area,
    all: &Expr,
    x: Symbol,
    given: &Conditions,
) -> Result<Option<bool>> {
    let cx = &m.context();
    let mut given = given.clone();
    given.retain(|statement| !statement.has(x));
    given.extend(&area.found.conditions);
    let others: Expr = all.symbols().into_iter().filter(|it| *it != x).map(Expr::from).sum();
    let Some(point) = points(&others, &given, cx)?.into_iter().next() else {
        return Ok(Some(false));
    };
    let values = point.iter().map(|(symbol, value)| Ok((*symbol, Expression::of(value, cx)?.tree)));
    let numbers = all.substitute(&values.collect::<Result<Vec<_>>>()?);
    let [a, b, f] = numbers.operands() else { return Ok(Some(false)) };
    if has_literal(&numbers.clone().into()) {
        return Ok(None);
    }
    let operands = vec![
        Expression::from(f.clone()).as_function_of(x, cx)?.into(),
        a.evaluate(&[], cx)?,
        b.evaluate(&[], cx)?,
    ];
    let (mut state, mut host) = (m.state.snapshot(), TrialHost { host: &*m.host, time: None });
    let mut trial = m.nested(&mut state, &mut host);
    match trial.on_own_deque(operands, solving::integrate).and_then(|mut left| left.pop()) {
        Ok(number) => agrees(&area.found.tree, &point, &number, &m.context()).map(Some),
        Err(error) if error.is_catchable() => Ok(None),
        Err(error) => Err(error),
    }
}

pub fn slope_at(m: &mut Machine, f: &Value, x: Symbol, at: &Value) -> Result<Value> {
    let place = Expression::of(at, &m.context())?;
    let mut failure = None;
    if let Some(form) = exact_form(m, f, x, at)?.filter(|_| !has_literal(&place)) {
        let given = given(m, &[&form]);
        let slope = algebra::quietly(&m.context(), |cx| {
            let found = calculus::differentiate(&form.tree, x, 1, &given, cx)?;
            let mut slope = Expression::derived(found.tree, &[&form]);
            slope.conditions.extend(&found.conditions);
            form.substitute(&[(x, place.clone())], cx)?;
            slope.substitute(&[(x, place.clone())], cx)
        });
        match slope.and_then(|slope| slope.into_value(&m.context())) {
            Err(error)
                if error.is_catchable()
                    && form.tree.symbols() == [x]
                    && at.as_expression().is_none() =>
            {
                failure = Some(error)
            }
            outcome => return outcome,
        }
    }
    let operands = vec![as_block(f, x, &m.context())?, at.clone()];
    m.on_own_deque(operands, solving::differentiate).and_then(|mut left| left.pop()).map_err(
        |error| {
            if at.as_expression().is_some() { failure.unwrap_or(error) } else { error }
        },
    )
}
