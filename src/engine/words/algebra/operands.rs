//! The operands of a word whose variable may be left out.

use crate::engine::error::{Error, Result};
use crate::engine::expression::{Expr, Head};
use crate::engine::value::{Symbol, Value};
use crate::engine::vm::Machine;

/// The symbols in some values and in the lists among them, in the order of their names.
pub fn symbols_in<'a>(values: impl IntoIterator<Item = &'a Value>) -> Vec<Symbol> {
    let (mut pending, mut trees): (Vec<_>, _) = (values.into_iter().collect(), Vec::new());
    while let Some(value) = pending.pop() {
        match value {
            Value::List(items) => pending.extend(items.iter()),
            _ => trees.extend(value.as_expression().map(|it| it.tree.clone())),
        }
    }
    Expr::written(Head::List, trees).symbols()
}

/// The one symbol, or `x` where there is none.
pub fn only_symbol(symbols: &[Symbol]) -> Result<Symbol> {
    match symbols {
        [] => Ok(Symbol::new("x")),
        [only] => Ok(*only),
        [first, ..] => {
            let names: Vec<_> = symbols.iter().take(8).map(|it| format!("`{it}`")).collect();
            let error = Error::failed(format!("the variable could be {}", names.join(" or ")));
            Err(error.with_hint(format!("give it as one more operand, such as '{first}'")))
        }
    }
}

/// So many operands, their variable, and how many values those are. The variable is the top value
/// if that is a symbol and the operands are under it.
pub fn with_variable(m: &Machine, count: usize) -> Result<(Vec<Value>, Symbol, usize)> {
    let named = m.peek(0)?.as_symbol().filter(|_| m.peek(count).is_ok());
    let skipped = usize::from(named.is_some());
    let operands = (skipped..skipped + count).rev().map(|depth| m.peek(depth).cloned());
    let operands = operands.collect::<Result<Vec<_>>>()?;
    let variable = named.map_or_else(|| only_symbol(&symbols_in(&operands)), Ok)?;
    Ok((operands, variable, count + skipped))
}
