//! A derivative as a user wants it: in a short form, with the rules that gave it and the places
//! where it does not exist.

use super::Found;
use super::shapes::{length, opened_terms, pending, shortest};
use crate::engine::algebra::{self, attempt, real_domain, test_zero};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr, Head, Operation, Relation};
use crate::engine::functions::{Breaks, Function};
use crate::engine::state::Step;
use crate::engine::value::Symbol;

/// A larger expression gets no steps, and its derivative is left as the rules give it.
const MAX_EXPLAINED: usize = 400;

/// The derivative of that order.
pub fn differentiate(
    f: &Expr,
    x: Symbol,
    order: usize,
    given: &Conditions,
    cx: &Context,
) -> Result<Found> {
    let mut found = Found { tree: f.clone(), conditions: Conditions::default(), steps: Vec::new() };
    for _ in 0..order {
        let f = found.tree.clone();
        if f.is_zero() {
            break;
        }
        let raw = f.derivative(x, cx)?.checked()?;
        add_breaks(&f, x, &mut found.conditions);
        found.tree =
            if f.size() <= MAX_EXPLAINED { tidier(&raw, x, given, cx)? } else { raw.clone() };
        found.conditions.add_lost(&[&f, &raw], &found.tree);
        if f.size() <= MAX_EXPLAINED && found.steps.len() <= MAX_EXPLAINED {
            explain(&f, x, &mut found.steps, cx)?;
            let rule = if found.tree == raw { "So" } else { "Put together and simplify" };
            let result = Expr::written(
                Head::Relation(Relation::Equal),
                vec![pending(Operation::Derivative, &f, x), found.tree.clone()],
            );
            found.steps.push(Step::new(rule, result));
        }
    }
    // A pole of the function is plain to see, and no news.
    let own = Conditions::of_domain(f);
    let shown = Conditions::of_domain(&found.tree);
    found
        .conditions
        .retain(|it| !(given.imply(it, cx) || (own.imply(it, cx) && shown.imply(it, cx))));
    Ok(found)
}

/// Adds that no part is at a jump or a corner.
fn add_breaks(f: &Expr, x: Symbol, conditions: &mut Conditions) {
    for node in f.nodes_where(|node| node.has(x)) {
        let fraction = |u: &Expr| u - u.call(Function::Floor);
        match node.parts() {
            (Head::Function(function), [u]) => match function.definition().breaks {
                Breaks::JumpAtZero => conditions.add_nonzero(u),
                Breaks::JumpsAtIntegers => conditions.add_nonzero(&fraction(u)),
                Breaks::JumpsAtHalves => {
                    conditions.add_nonzero(&fraction(&(u + Expr::ratio(1, 2))))
                }
                _ => {}
            },
            (Head::Relation(_), [a, b]) if node != f => conditions.add_nonzero(&(a - b)),
            (Head::Min | Head::Max, operands) => {
                for (index, a) in operands.iter().enumerate() {
                    operands[..index].iter().for_each(|b| conditions.add_nonzero(&(a - b)));
                }
            }
            _ => {}
        }
    }
}

/// The rules' result multiplied out or over one denominator, if that is shorter.
fn tidier(raw: &Expr, x: Symbol, given: &Conditions, cx: &Context) -> Result<Expr> {
    if raw.size() > 10 * MAX_EXPLAINED || raw.is_statement() {
        return Ok(raw.clone());
    }
    let mut forms = vec![Expr::sum(opened_terms(raw, &|sum| sum.has(x)))];
    if raw.contains(|node| node.terms().len() > 1) {
        forms.extend(attempt(cx, |cx| algebra::together(raw, cx))?);
        forms.extend(
            attempt(cx, |cx| algebra::factor(raw, cx))?
                .filter(|it| 3 * length(it) <= 2 * length(raw)),
        );
    }
    let best = shortest(raw.clone(), forms);
    let mut given = given.clone();
    given.extend(&real_domain(raw));
    Ok(if best == *raw || test_zero(&(&best - raw), &given, cx)?.is_zero() {
        best
    } else {
        raw.clone()
    })
}

/// A step for each part, from the outside in.
fn explain(f: &Expr, x: Symbol, steps: &mut Vec<Step>, cx: &Context) -> Result<()> {
    let is_worked =
        |node: &Expr| node.has(x) && (node.depth() > 1 || node == f) && !node.is_statement();
    for node in f.nodes_where(is_worked) {
        let slope = |operand: &Expr| match operand.as_symbol() {
            _ if !operand.has(x) || operand.is_statement() => Expr::int(0),
            Some(_) => Expr::int(1),
            None => pending(Operation::Derivative, operand, x),
        };
        let varying = node.operands().iter().filter(|operand| operand.has(x)).count();
        let is_chain = node.operands().iter().any(|it| it.has(x) && it.depth() > 1);
        let rule = match node.parts() {
            (Head::Sum, _) => "Differentiate each term".to_owned(),
            (Head::Product, _) if varying == 1 => "Take out the constant factor".to_owned(),
            (Head::Product, _) => "Product rule".to_owned(),
            (Head::Power, [_, _]) if varying == 2 => {
                "Rule for a power whose base and exponent vary".to_owned()
            }
            (Head::Power, [base, _]) if base.has(x) => "Power rule".to_owned(),
            (Head::Power, _) => "Derivative of an exponential".to_owned(),
            (Head::Function(function), _) => format!("Derivative of {}", function.name()),
            (Head::Symbol(_), _) => "Derivative of the variable".to_owned(),
            _ => "Differentiate each case".to_owned(),
        };
        let is_composed = is_chain && matches!(node.head(), Head::Power | Head::Function(_));
        let rule = if is_composed { format!("{rule}, with the chain rule") } else { rule };
        let result = node.derivative_from(node.operands().iter().map(slope).collect(), cx)?;
        let sides = vec![pending(Operation::Derivative, node, x), result];
        steps.push(Step::new(rule, Expr::written(Head::Relation(Relation::Equal), sides)));
    }
    Ok(())
}
