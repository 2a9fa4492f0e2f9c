//! Calling blocks, and making blocks from blocks and from text.

use super::expressions;
use crate::engine::error::Result;
use crate::engine::source::Source;
use crate::engine::syntax;
use crate::engine::value::{Block, Body, Symbol, Term, Value};
use crate::engine::vm::Run::{Binary, Direct};
use crate::engine::vm::{Callable, Effects, Machine, Next, Topic, Traits, word};

pub static TOPIC: Topic = Topic {
    name: "blocks",
    summary: "A block is code as a value. Store one in a variable, and its name runs it.",
    words: &[
        word(
            "CALL EXEC",
            "f --",
            "run a block, or what a name stands for",
            &["3 { : * } CALL ⇒ 9"],
            Direct(1, call),
        )
        .effects(Effects::CALLS)
        .traits(Traits::COMPUTES_NOTHING.union(Traits::CARRIES)),
        word(
            "DIP",
            "x f -- x",
            "run a block under the top value",
            &["1 2 10 \\+ DIP ⇒ 3 10"],
            Direct(2, dip),
        )
        .effects(Effects::CALLS)
        .traits(Traits::COMPUTES_NOTHING.union(Traits::CARRIES)),
        word(
            "CURRY",
            "f x -- g",
            "a block that pushes x and runs f",
            &["\\/ 2 CURRY ⇒ { 2 / }"],
            Binary(|_, f, x| block([vec![Term::Literal(x.clone())], terms(f)?])),
        )
        .traits(Traits::COMPUTES_NOTHING),
        word(
            "COMPOSE",
            "f g -- h",
            "a block that runs f, then g",
            &["{ 1 + } { 2 * } COMPOSE ⇒ { 1 + 2 * }"],
            Binary(|_, f, g| block([terms(f)?, terms(g)?])),
        )
        .traits(Traits::COMPUTES_NOTHING),
        word(
            "EVAL",
            "text --",
            "run a string or a block, or put the values of variables into an expression",
            &["\"3 4 +\" EVAL ⇒ 7", "4 =x 'x + 1' EVAL ⇒ 5", "3 { : * } EVAL ⇒ 9"],
            Direct(1, eval),
        )
        .effects(Effects::ANY)
        .traits(Traits::COMPUTES_NOTHING)
        .terms("evaluate text, run a string")
        .elsewhere("dc x")
        .related("CALL"),
    ],
};

/// A longer block is called rather than copied, so that composing again and again stays cheap.
const LONGEST_COPIED: usize = 500;

/// An expression's block would test its conditions, which only a number can pass.
fn call(m: &mut Machine) -> Result<()> {
    if let Value::Expression(f) = m.peek(0)?
        && let (Ok(Value::Expression(argument)), [symbol]) = (m.peek(1), &f.tree.symbols()[..])
        && !f.conditions.is_empty()
    {
        let cx = &m.context();
        let result = f.substitute(&[(*symbol, (**argument).clone())], cx)?.into_value(cx)?;
        return m.state.replace(2, [result]);
    }
    m.finish_with(1, m.callable(0)?)
}

fn dip(m: &mut Machine) -> Result<()> {
    let (kept, mut body) = (m.peek(1)?.clone(), Some(m.callable(0)?));
    m.start(2, move |m: &mut Machine| match body.take() {
        Some(body) => Ok(Next::Call(body)),
        None => m.state.deque.push(kept.clone()).map(|()| Next::Done),
    })
}

fn eval(m: &mut Machine) -> Result<()> {
    match m.peek(0)? {
        Value::Expression(_) => return expressions::evaluate(m),
        // As on an HP.
        Value::Block(_) => return m.finish_with(1, m.callable(0)?),
        _ => {}
    }
    let source = Source::typed(m.peek(0)?.as_text()?);
    let body = syntax::parse(&source, Vec::new(), &m.read_context())?;
    m.finish_with(1, Callable::Block(Block::program(body, Box::default())))
}

fn block(parts: [Vec<Term>; 2]) -> Result<Value> {
    Block::new(Body::built(parts.into_iter().flatten()), Box::default()).map(Value::Block)
}

/// Terms that run a block or a name. A block with locals is kept whole, and so keeps its scope.
fn terms(function: &Value) -> Result<Vec<Term>> {
    let block = match function {
        Value::Name(name) => return Ok(vec![Term::Call(*name)]),
        Value::Block(block) => block,
        other => return Err(other.type_error("a { block } or a \\name")),
    };
    if let Ok((body, [])) = block.parts()
        && body.items.len() <= LONGEST_COPIED
        && body
            .items
            .iter()
            .all(|item| !matches!(item.term, Term::Bind(_) | Term::List(_) | Term::Set(_)))
    {
        return Ok(body.items.iter().map(|item| item.term.clone()).collect());
    }
    Ok(vec![Term::Literal(function.clone()), Term::Call(Symbol::new("CALL"))])
}
