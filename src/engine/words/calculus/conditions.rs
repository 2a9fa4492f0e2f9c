//! What a result of calculus rests on: its operands' conditions, and the user's assumptions.

use crate::engine::algebra::attempt;
use crate::engine::calculus::Found;
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr, Head, Relation};
use crate::engine::value::{Expression, Symbol, Value};
use crate::engine::vm::Machine;

/// How near to a point a condition is tried, and how far out toward infinity.
const NEARNESS: i64 = 1_000_000_000;

/// What holds of the symbols of some operands.
pub fn given(m: &Machine, operands: &[&Expression]) -> Conditions {
    let mut given = m.state.assumptions.clone();
    operands.iter().for_each(|operand| given.extend(&operand.conditions));
    given
}

/// The value of what `find` has found. It keeps its operands' conditions, but for those on a variable
/// that is gone. If `find` needs the assumptions, it carries them too, since they can be forgotten.
pub fn result(
    m: &mut Machine,
    found: Found,
    operands: &[&Expression],
    gone: Option<Symbol>,
    find: impl FnOnce(&Conditions, &Context) -> Result<Option<Found>>,
) -> Result<Value> {
    let cx = &m.context();
    let mut result = Expression::made_from(found.tree, operands);
    let (own, mut assumed) = (result.conditions.clone(), m.state.assumptions.clone());
    assumed.retain(|statement| {
        let is_used = |symbol: &Symbol| operands.iter().any(|it| it.tree.has(*symbol));
        gone.is_none_or(|x| !statement.has(x)) && statement.symbols().iter().any(is_used)
    });
    let is_same = |plain: Found| {
        plain.tree == result.tree
            && plain.conditions.iter().all(|it| found.conditions.imply(it, cx))
    };
    if !assumed.is_empty() && !attempt(cx, |cx| find(&own, cx))?.flatten().is_some_and(is_same) {
        result.conditions.extend(&assumed);
    }
    result.conditions.retain(|statement| gone.is_none_or(|x| !statement.has(x)));
    result.conditions.extend(&found.conditions);
    result.conditions.prune(cx);
    let value = result.into_value(cx)?;
    if !found.steps.is_empty() {
        m.state.derivations.note(&value, found.steps);
    }
    Ok(value)
}

/// Fails unless a function's bounds on x hold beside each of these places, on one side at least.
/// What they need of a place that has symbols becomes a condition of the function.
pub fn require_near(f: &mut Expression, x: Symbol, places: &[&Expr], cx: &Context) -> Result<()> {
    let mut bounds = f.conditions.clone();
    bounds.retain(|it| {
        it.has(x) && !matches!(it.head(), Head::Relation(Relation::Unequal) | Head::IsInteger)
    });
    for place in places.iter().filter(|_| !bounds.is_empty()) {
        let at = |place: Expr| bounds.substitute(&[(x, place)], cx);
        let far = |it: &Expr| matches!(it.head(), Head::Infinity).then(|| NEARNESS.into());
        let (place, step) = (place.replaced(far), Expr::ratio(1, NEARNESS));
        f.conditions.extend(&match place.has_symbols() {
            true => at(place)?,
            false => at(&place + &step).or_else(|_| at(&place - &step))?,
        });
    }
    Ok(())
}
