//! `SUM` and `PRODUCT` of a term over a range of integers.

use super::area::{exact_form, has_literal};
use super::{are_free_of, given, result};
use crate::engine::algebra::brief;
use crate::engine::calculus::{self, Found};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Conditions, Expr};
use crate::engine::limits;
use crate::engine::value::{BinaryOp, Block, Body, Expression, Item, Symbol, Term, Usage, Value};
use crate::engine::vm::{Callable, Machine};
use crate::engine::warning::{Cause, Warning};
use crate::engine::words::measure::binary;
use crate::engine::words::program::expressions::value_of;

/// Up to so many terms are worked out one by one, with no search for a closed form.
const FEW_TERMS: i64 = 200;

type Closed = fn(&Expr, Symbol, [&Expr; 2], &Conditions, &Context) -> Result<Option<Found>>;

/// Whether the deque ends in `f k a b`, and not just in four values.
pub fn is_over_range(m: &Machine) -> bool {
    match (m.peek(3), m.peek(2).map(Value::as_symbol)) {
        (Ok(Value::Block(_)), Ok(symbol)) => symbol.is_some() || m.state.deque.len() == 4,
        (Ok(Value::Expression(f)), Ok(Some(k))) => f.tree.has(k) && are_free_of(m, 2, k),
        _ => false,
    }
}

pub fn sum_over_range(m: &mut Machine) -> Result<()> {
    over_range(m, BinaryOp::Add, calculus::closed_sum)
}

pub fn product_over_range(m: &mut Machine) -> Result<()> {
    over_range(m, BinaryOp::Multiply, calculus::closed_product)
}

fn over_range(m: &mut Machine, op: BinaryOp, closed: Closed) -> Result<()> {
    let [f, counter, first, last] = [3, 2, 1, 0].map(|depth| m.peek(depth).cloned());
    let (f, counter, ends) = (f?, counter?, [first?, last?]);
    let total = match counter.as_symbol() {
        Some(k) => total(m, &f, k, &ends, op, closed)?,
        None => of_four_values(m, &f, &counter, &ends, op)?,
    };
    m.state.replace(4, [total])
}

/// In `sum(k^2, k, 1, 100)`, a k that has a value makes four values to add.
fn of_four_values(
    m: &mut Machine,
    f: &Value,
    counter: &Value,
    ends: &[Value; 2],
    op: BinaryOp,
) -> Result<Value> {
    let first = value_of(m, f.clone(), Some(counter.clone()))?;
    if let Value::Block(block) = f
        && let Ok((body, _)) = block.parts()
        && let [Item { term: Term::Bind(name), .. }, rest @ ..] = &body.items[..]
        && !Body::new(rest.to_vec(), None).free.is_empty()
    {
        let message = format!(
            "`{name}` has a value, so these are four values and not a range; for the range, use a letter that has none"
        );
        m.host.warn(Warning::new(Cause::NoSymbol, message));
    }
    [counter, &ends[0], &ends[1]]
        .into_iter()
        .try_fold(first, |total, next| binary(&m.context(), op, &total, next))
}

fn total(
    m: &mut Machine,
    f: &Value,
    k: Symbol,
    ends: &[Value; 2],
    op: BinaryOp,
    closed: Closed,
) -> Result<Value> {
    let [first, last] =
        [Expression::of(&ends[0], &m.context())?, Expression::of(&ends[1], &m.context())?];
    for (end, value) in [&first, &last].into_iter().zip(ends) {
        let is_endless = std::ptr::eq(end, &last) && end.tree == Expr::infinity();
        if !end.tree.has_symbols() && end.tree.as_integer().is_none() && !is_endless {
            return Err(value.type_error("a whole number as the end of a range"));
        }
    }
    let count = (&last.tree - &first.tree + 1).as_integer();
    let mut is_numeric = false;
    if count.as_ref().is_none_or(|count| *count > FEW_TERMS) {
        let form = exact_form(m, f, k, &ends[usize::from(count.is_some())])?;
        is_numeric = form.as_ref().is_some_and(|it| it.tree.symbols() == [k] && !has_literal(it));
        if let Some(form) = &form {
            let given = given(m, &[form, &first, &last]);
            let is_product_of_numbers = op == BinaryOp::Multiply && count.is_some();
            if !is_product_of_numbers
                && let Some(found) =
                    closed(&form.tree, k, [&first.tree, &last.tree], &given, &m.context())?
            {
                let find = |given: &Conditions, cx: &Context| {
                    closed(&form.tree, k, [&first.tree, &last.tree], given, cx)
                };
                for end in [&first, &last].into_iter().filter(|it| it.tree.as_integer().is_some()) {
                    form.conditions.substitute(&[(k, end.tree.clone())], &m.context())?;
                }
                return result(m, found, &[form, &first, &last], Some(k), find);
            }
        }
        if count.is_none() {
            let term = form.map_or("this term".to_owned(), |form| brief(&form.tree));
            return Err(Error::failed(format!("found no closed form for {term} over this range"))
                .with_hint("with whole numbers as the ends, it works out each term"));
        }
    }
    let count =
        count.map_or(0, |count| usize::try_from(&count.max(0.into())).unwrap_or(usize::MAX));
    limits::RANGE_TERMS.check(count)?;
    let function: Value = match f {
        Value::Expression(f) => f.as_function_of(k, &m.context())?.into(),
        _ => f.clone(),
    };
    if is_numeric && let Some(total) = total_in_a_loop(m, &function, ends, op)? {
        return Ok(total);
    }
    let mut total = Value::int(i64::from(op == BinaryOp::Multiply));
    for index in 0..count {
        let place = ends[0].binary(BinaryOp::Add, &index.into(), &m.context())?;
        let term = value_of(m, function.clone(), Some(place))?;
        total = if index == 0 { term } else { binary(&m.context(), op, &total, &term)? };
    }
    Ok(total)
}

/// The total of two or more numbers by `FOR`, whose rounds stay in the fast path. `None` if the
/// function might notice the total that then lies under its argument.
fn total_in_a_loop(
    m: &mut Machine,
    function: &Value,
    [first, last]: &[Value; 2],
    op: BinaryOp,
) -> Result<Option<Value>> {
    let words = &m.language.dictionary;
    let is_blind = |item: &Item| match &item.term {
        Term::Call(name) => {
            m.state.variables.get(*name).is_none()
                && words.find(name.text()).is_some_and(|word| word.possible_effects().is_empty())
        }
        Term::Local(_, usage) => *usage == Usage::Fetch,
        term => {
            matches!(term, Term::Literal(_) | Term::Bind(_) | Term::Apply(_) | Term::Formula(_))
        }
    };
    let (Value::Block(block), Some(start), Some(repeat)) =
        (function, first.as_int(), words.find("FOR"))
    else {
        return Ok(None);
    };
    let Some((body, captures)) = block.parts().ok().filter(|it| it.0.items.iter().all(is_blind))
    else {
        return Ok(None);
    };
    let term = Term::Call(Symbol::new(if op == BinaryOp::Add { "+" } else { "*" }));
    let joining = body.items.last().map(|item| Item { term, span: item.span });
    let items = body.items.iter().cloned().chain(joining).collect();
    let round = Block::new(Body::new(items, body.source.clone()), captures.into())?;
    let total = value_of(m, function.clone(), Some(first.clone()))?;
    let second = Value::int(start).binary(BinaryOp::Add, &Value::int(1), &m.context())?;
    let operands = vec![total, second, last.clone(), round.into()];
    m.on_own_deque(operands, |m| m.call(Callable::Word(repeat)))?.pop().map(Some)
}
