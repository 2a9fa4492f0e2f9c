//! Putting values into expressions, and what is assumed of symbols.

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Conditions, Expr, Head};
use crate::engine::syntax::{Algebra, FirstArgument, Signature};
use crate::engine::value::{Expression, Symbol, Value};
use crate::engine::vm::Run::{Direct, Ternary};
use crate::engine::vm::{Callable, Effects, Machine, Topic, word};
use crate::engine::words::broadcast::{each, require_one_length};

const CHANGES_ASSUMPTIONS: Signature = Signature { leaves_nothing: true, ..Signature::SYMBOLS };

pub static TOPIC: Topic = Topic {
    name: "expressions",
    summary: "An expression, such as `'x^2 + 1'`, is a value. Arithmetic and the elementary functions take it, and EVAL puts in the values of variables.",
    words: &[
        word(
            "SUBST",
            "f x value -- g",
            "put in a value for a symbol, or a list of values for a list of symbols",
            &["'x^2 + y' 'x' 3 SUBST ⇒ 'y + 9'", "'x*y' ['x' 'y'] [2 3] SUBST ⇒ 6"],
            Ternary(substitute),
        )
        .signature(&Signature::PLAIN.algebra(|count| (count > 1).then_some(Algebra::Binds)))
        .terms("substitute, plug in, evaluate at, replace a variable")
        .related("EVAL"),
        word(
            "STEPS",
            "result -- text",
            "the rules that led to a recent derivative, integral or solution, a line each",
            &["'cos(x)' 'x' INTEGRATE STEPS \"sin(x)\" CONTAINS ⇒ true"],
            Direct(1, steps),
        )
        .signature(&Signature::ALSO_NUMBERS)
        .effects(Effects::READS_STORAGE)
        .terms("show working, step by step, explain, worked solution"),
        word(
            "ASSUME",
            "condition --",
            "suppose from now on that an inequality holds or, with `'n' \"integer\"`, that a symbol is an integer",
            &["'x > 0' ASSUME ASSUMPTIONS ⇒ ['x > 0']"],
            Direct(1, assume),
        )
        .signature(&CHANGES_ASSUMPTIONS.first(FirstArgument::Condition))
        .effects(Effects::READS_STORAGE.union(Effects::WRITES_STORAGE))
        .terms("assumption, suppose, positive symbol")
        .related("ASSUMPTIONS FORGET"),
        word(
            "ASSUMPTIONS",
            "-- conditions",
            "the list of what has been assumed",
            &["ASSUMPTIONS ⇒ []"],
            Direct(0, |m| {
                let all = m.state.assumptions.iter().map(|it| Expression::from(it.clone()));
                let all: Result<Vec<_>> = all.map(|it| it.into_value(&m.context())).collect();
                m.state.push(Value::list(all?)?)
            }),
        )
        .effects(Effects::READS_STORAGE),
        word(
            "FORGET",
            "x --",
            "drop what has been assumed of a symbol",
            &["'x > 0' ASSUME 'x' FORGET ASSUMPTIONS ⇒ []"],
            Direct(1, |m| {
                let symbol = m.peek(0)?.variable()?;
                m.state.assumptions.retain(|statement| !statement.has(symbol));
                m.state.replace(1, [])
            }),
        )
        .signature(&CHANGES_ASSUMPTIONS.first(FirstArgument::Symbol))
        .effects(Effects::READS_STORAGE.union(Effects::WRITES_STORAGE))
        .terms("unassume, remove an assumption"),
    ],
};

fn substitute(cx: &Context, f: &Value, symbols: &Value, values: &Value) -> Result<Value> {
    let with = |pairs: &[(Symbol, Expression)]| {
        each(cx, f, &|f| match f {
            Value::Expression(f) => f.substitute(pairs, cx)?.into_value(cx),
            _ => Expression::of(f, cx).map(|_| f.clone()),
        })
    };
    let pair = |symbol: &Value, value| Ok((symbol.variable()?, Expression::of(value, cx)?));
    match symbols {
        Value::List(symbols) => {
            let values = values.as_list()?;
            require_one_length(symbols, values)?;
            let pairs =
                symbols.iter().zip(values.iter()).map(|(symbol, value)| pair(symbol, value));
            with(&pairs.collect::<Result<Vec<_>>>()?)
        }
        _ => each(cx, values, &|value| with(&[(symbols.variable()?, Expression::of(value, cx)?)])),
    }
}

fn steps(m: &mut Machine) -> Result<()> {
    let result = m.peek(0)?;
    let steps = m.state.derivations.of(result, &m.context()).ok_or_else(|| {
        Error::failed(format!("has no steps for {}", result.describe())).with_hint(
            "it explains the latest results of DERIV, INTEGRATE and SOLVE on expressions",
        )
    })?;
    let lines: Vec<_> = steps.iter().map(ToString::to_string).collect();
    m.state.replace(1, [Value::text(lines.join("\n"))?])
}

fn assume(m: &mut Machine) -> Result<()> {
    let (count, statement) = match m.peek(0)? {
        Value::Text(kind) if kind.eq_ignore_ascii_case("integer") => {
            (2, Expr::new(Head::IsInteger, vec![m.peek(1)?.variable()?.into()]))
        }
        Value::Text(_) => return Err(m.peek(0)?.type_error("\"integer\" or an inequality")),
        Value::Expression(it) if it.tree.is_statement() => (1, it.tree.clone()),
        other => return Err(other.type_error("an inequality with a symbol, such as 'x > 0'")),
    };
    let mut new = Conditions::default();
    new.add(&statement);
    let mut assumptions = m.state.assumptions.clone();
    for statement in new.iter() {
        if let (Head::Relation(relation), [a, b]) = statement.parts()
            && assumptions.imply(&a.relation(relation.negated(), b), &m.context())
        {
            let message = match assumptions.is_empty() {
                true => format!("{statement} never holds"),
                false => format!("{statement} can't hold together with {assumptions}"),
            };
            return Err(Error::failed(message).with_hint("FORGET drops an assumption"));
        }
        assumptions.add(statement);
    }
    m.state.assumptions = assumptions;
    m.state.replace(count, [])
}

/// Puts in the values of variables, and calls the functions that an expression names.
pub fn evaluate(m: &mut Machine) -> Result<()> {
    let cx = &m.context();
    let expression = Expression::of(m.peek(0)?, cx)?;
    let mut values = Vec::new();
    for symbol in expression.tree.symbols() {
        if let Some(value) = m.state.variables.get(symbol) {
            let value = Expression::of(value, cx);
            values.push((symbol, value.map_err(|it| it.about(format_args!("`{symbol}`")))?));
        }
    }
    let result = expression.substitute(&values, cx)?;
    let result = with_calls_made(m, result)?.into_value(&m.context())?;
    m.state.replace(1, [result])
}

/// The expression with each function that it names called on its arguments.
pub fn with_calls_made(m: &mut Machine, expression: Expression) -> Result<Expression> {
    if !expression.tree.has_named_call() {
        return Ok(expression);
    }
    let program = expression.as_program(&m.context())?;
    let value = value_of(m, program.into(), None)?;
    let mut result = Expression::of(&value, &m.context())?;
    result.conditions.extend(&expression.conditions);
    result.is_approximate |= expression.is_approximate;
    Ok(result)
}

/// The one value that a block or a name leaves on a deque of its own, which starts with the argument.
pub fn value_of(m: &mut Machine, function: Value, argument: Option<Value>) -> Result<Value> {
    let function: Callable = m.callable_from(&function)?;
    let mut left = m.on_own_deque(argument.into_iter().collect(), |m| m.call(function))?;
    match left.len() {
        1 => left.pop(),
        count => Err(Error::wants("a function that leaves one value", format_args!("{count}"))),
    }
}
