//! Taking the large values out of a block's code, and putting them back.

use std::sync::Arc;

use crate::engine::error::{Error, Result};
use crate::engine::value::{Block, Body, Item, Term, Value};

/// A placeholder is written as a field, counted from here. No row has so many fields.
const FIRST_PLACEHOLDER: usize = 1 << 31;

/// The values in the code that could be written apart from it.
pub fn literals(body: &Body) -> Vec<&Value> {
    let (mut found, mut pending) = (Vec::new(), vec![(body, &body.items)]);
    while let Some((body, items)) = pending.pop() {
        for item in items {
            match &item.term {
                Term::Literal(value) if can_be_lifted(value, body) => found.push(value),
                Term::List(items) | Term::Set(items) => pending.push((body, items)),
                Term::Closure(inner) => pending.push((inner, &inner.items)),
                _ => {}
            }
        }
    }
    found
}

/// A typed number keeps its spelling, and some literals get their meaning only when they are pushed.
fn can_be_lifted(value: &Value, body: &Body) -> bool {
    match value {
        Value::Number(_) => body.source.is_none(),
        Value::Expression(expression) => !expression.is_pending(),
        _ => true,
    }
}

/// The code with a placeholder for each literal that `is_apart` picks, and those literals. Code
/// that uses locals from around it is put inside a block that binds them.
pub fn lifted(body: &Body, is_apart: impl Fn(&Value) -> bool) -> (Value, Vec<Value>) {
    let mut taken = Vec::new();
    let code = mapped(body, &mut |term, body| match term {
        Term::Literal(value) if can_be_lifted(value, body) && is_apart(value) => {
            taken.push(value.clone());
            Some(Term::Field(FIRST_PLACEHOLDER + taken.len() - 1))
        }
        _ => None,
    });
    let binds = body.free.iter().map(|&(name, _)| Term::Bind(name));
    let code = match body.free.is_empty() {
        true => code,
        false => Body::built(binds.chain([Term::Closure(code)])),
    };
    (Block::program(code, Box::default()).into(), taken)
}

/// The block with these values in the place of its placeholders.
pub fn filled(code: &Value, values: &[Value]) -> Result<Value> {
    let body = mapped(body_of(code)?, &mut |term, _| match term {
        Term::Field(index) => {
            values.get(index.checked_sub(FIRST_PLACEHOLDER)?).cloned().map(Term::Literal)
        }
        _ => None,
    });
    Block::new(body, Box::default()).map(Value::from)
}

/// The block inside one that `lifted` made, with these values of its locals.
pub fn closure(outer: &Value, values: &[Value]) -> Result<Value> {
    let misfit = || Error::failed("these values don't fit this closure");
    let Some((Item { term: Term::Closure(body), .. }, binds)) = body_of(outer)?.items.split_last()
    else {
        return Err(misfit());
    };
    let value_of = |name| {
        let is_it = |item: &Item| matches!(item.term, Term::Bind(bound) if bound == name);
        values.get(binds.iter().position(is_it)?).cloned()
    };
    let captures: Option<_> = body.free.iter().map(|&(name, _)| value_of(name)).collect();
    Block::new(Arc::clone(body), captures.ok_or_else(misfit)?).map(Value::from)
}

fn body_of(code: &Value) -> Result<&Body> {
    match code {
        Value::Block(block) if let Ok((body, [])) = block.parts() => Ok(body),
        _ => Err(code.type_error("a block of Walc")),
    }
}

type Change<'a> = &'a mut dyn FnMut(&Term, &Body) -> Option<Term>;

fn mapped(body: &Body, change: Change) -> Arc<Body> {
    let mut has_new_number = false;
    let items = mapped_items(&body.items, body, change, &mut has_new_number);
    // A number is printed from the source, which has only its placeholder.
    Body::new(items, body.source.clone().filter(|_| !has_new_number))
}

fn mapped_items(
    items: &[Item],
    body: &Body,
    change: Change,
    has_new_number: &mut bool,
) -> Vec<Item> {
    let item = |item: &Item| {
        let changed = change(&item.term, body);
        *has_new_number |= matches!(changed, Some(Term::Literal(Value::Number(_))));
        let term = changed.unwrap_or_else(|| match &item.term {
            Term::List(items) => Term::List(mapped_items(items, body, change, has_new_number)),
            Term::Set(items) => Term::Set(mapped_items(items, body, change, has_new_number)),
            Term::Closure(inner) => Term::Closure(mapped(inner, change)),
            other => other.clone(),
        });
        Item { term, span: item.span }
    };
    items.iter().map(item).collect()
}
