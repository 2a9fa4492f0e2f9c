//! Formulas as expressions that are not tidied, for showing what was typed and how a value was made.

use super::line::FormulaLine;
use super::operators::{Infix, Unary};
use super::tree::{Kind, Node, Statement};
use crate::engine::expression::{Expr, Head, Operation, Relation};
use crate::engine::functions::{Constant, Function};
use crate::engine::host::NullHost;
use crate::engine::number::{self, Number};
use crate::engine::source::Source;
use crate::engine::syntax::context::ReadContext;
use crate::engine::syntax::read_literal;
use crate::engine::value::{Symbol, Value, is_name};

/// A longer text is no formula for anyone to read.
pub const MAX_BYTES: usize = 2000;
/// A larger or smaller number stays a literal, which is printed with an exponent.
const MAX_BITS: f64 = 100.0;

/// The text as a formula, if it is one. An assignment is an equation.
pub fn read(text: &str, cx: &ReadContext) -> Option<Expr> {
    let source = Source::typed(Some(text).filter(|text| text.len() <= MAX_BYTES)?);
    let line = FormulaLine::read_all(&source, cx).ok()?;
    let (left, value) = match line.only_statement()? {
        Statement::Value(value) => return Some(expression(value, text)),
        Statement::Assign(name, value) => (Expr::symbol(*name), value),
        Statement::Define(name, parameters, value) => {
            let parameters = parameters.iter().copied().map(Expr::symbol).collect();
            (Expr::written(Head::Named(*name), parameters), value)
        }
    };
    Some(operation(Infix::Equal, left, expression(value, text)))
}

/// The text that a session holds. What no longer reads as a formula is kept as words.
pub fn read_saved(text: &str) -> Expr {
    read(text, &ReadContext::plain(&NullHost)).unwrap_or_else(|| Expr::words(text))
}

fn expression(typed: &Node, text: &str) -> Expr {
    let convert = |inner: &Node| expression(inner, text);
    let own_text = &text[typed.span.range()];
    match &typed.kind {
        Kind::Literal(_) if base_of(own_text).is_some() => Expr::words(own_text),
        Kind::Literal(value) | Kind::Quantity(value, _) => literal(value),
        Kind::Name(name) => application(name.text(), Vec::new()),
        Kind::Top => application("ans", Vec::new()),
        Kind::Group(inner) => convert(inner),
        Kind::List(items) => Expr::written(Head::List, items.iter().map(convert).collect()),
        Kind::Unary(operator, _, operand) => {
            let mut operands = vec![convert(operand)];
            operands.extend((*operator == Unary::Degrees).then(|| string("deg")));
            Expr::written(unary_head(*operator), operands)
        }
        Kind::Chain(..)
            if own_text.ends_with(['i', 'j', 'k'])
                && let Ok(Some(number)) = number::parse(own_text) =>
        {
            literal(&number.into())
        }
        Kind::Chain(first, links) => links.iter().fold(convert(first), |left, link| {
            operation(link.operator, left, convert(&link.operand))
        }),
        Kind::Call(name, span, arguments) => match (name.text(), &arguments[..]) {
            (name, []) => Expr::written(Head::Named(Symbol::new(name)), Vec::new()),
            (name, [value, deviation]) if Operation::named(name) == Some(Operation::PlusMinus) => {
                // In `50 ± 0.5 mm`, the reader has given the value the deviation's unit.
                let value = match &value.kind {
                    Kind::Call(_, at, inner) if *at == deviation.span && !inner.is_empty() => {
                        &inner[0]
                    }
                    _ => value,
                };
                Expr::written(Operation::PlusMinus.head(), vec![convert(value), convert(deviation)])
            }
            // A unit that follows a bracket.
            (name, [value, unit])
                if Operation::named(name) == Some(Operation::Unit) && *span == unit.span =>
            {
                Expr::written(Operation::Unit.head(), vec![convert(value), convert(unit)])
            }
            // A phrase such as `next Friday` reads better than the words that it stands for.
            (name, _) if &text[span.range()] != name && Function::named(name).is_none() => {
                Expr::words(own_text)
            }
            (name, _) => application(name, arguments.iter().map(convert).collect()),
        },
        Kind::Convert(value, _, target) => {
            Expr::written(Operation::Convert.head(), vec![convert(value), string(target)])
        }
        Kind::Rpn if own_text.starts_with('[') => {
            let list = read_literal(own_text, &ReadContext::plain(&NullHost));
            list.map_or_else(|_| Expr::words(own_text), |list| literal(&list))
        }
        _ => Expr::words(own_text),
    }
}

fn unary_head(operator: Unary) -> Head {
    match operator {
        Unary::Negate => Head::Negate,
        Unary::Root => Head::Function(Function::Sqrt),
        Unary::Not => Operation::Not.head(),
        Unary::Factorial => Head::Function(Function::Factorial),
        Unary::Degrees => Operation::Unit.head(),
        Unary::Percent => Operation::Percent.head(),
    }
}

fn string(text: &str) -> Expr {
    Value::text(text).map_or_else(|_| Expr::undefined(), |text| literal(&text))
}

/// A value that is short enough to stand in a formula.
pub fn literal(value: &Value) -> Expr {
    if let Value::List(items) = value {
        return Expr::written(Head::List, items.iter().map(literal).collect());
    }
    let rational = match value {
        Value::Number(Number::Real(real)) if real.is_rational() && real.log2().abs() < MAX_BITS => {
            real.to_rational()
        }
        _ if value.as_int() == Some(0) => Some(0.into()),
        _ => None,
    };
    match rational {
        Some(number) if number < 0 => Expr::written(Head::Negate, vec![Expr::number(-number)]),
        Some(number) => Expr::number(number),
        None => Expr::leaf(Head::Literal(value.clone())),
    }
}

/// The operator that does what the word with this main name does, if it is written as a sign.
fn infix(word: &str) -> Option<Infix> {
    Infix::ALL.iter().copied().find(|operator| operator.word() == word && !is_name(word))
}

pub fn is_sign(word: &str) -> bool {
    infix(word).is_some()
}

/// A sign or a name, applied to operands.
pub fn application(name: &str, operands: Vec<Expr>) -> Expr {
    let head = match (&operands[..], infix(name), Function::named(name)) {
        ([left, right], Some(operator), _) => {
            return operation(operator, left.clone(), right.clone());
        }
        ([_], _, Some(function)) => Head::Function(function),
        ([_, _], _, Some(Function::Log)) => Operation::Logarithm.head(),
        ([_], ..) if Operation::named(name) == Some(Operation::Negate) => Head::Negate,
        ([], ..) if Constant::named(name) == Some(Constant::Pi) => Head::Pi,
        ([], ..) if Constant::named(name) == Some(Constant::Infinity) => Head::Infinity,
        ([], ..) => Head::Symbol(Symbol::new(name)),
        _ => Head::Named(Symbol::new(name)),
    };
    Expr::written(head, operands)
}

fn operation(operator: Infix, left: Expr, right: Expr) -> Expr {
    let head = match operator {
        Infix::Subtract => {
            return operation(Infix::Add, left, Expr::written(Head::Negate, vec![right]));
        }
        Infix::Add => Head::Sum,
        Infix::Multiply | Infix::Implied => Head::Product,
        Infix::Divide => Head::Quotient,
        Infix::Power => Head::Power,
        Infix::Equal => Head::Relation(Relation::Equal),
        Infix::Unequal => Head::Relation(Relation::Unequal),
        Infix::Less => Head::Relation(Relation::Less),
        Infix::AtMost => Head::Relation(Relation::AtMost),
        Infix::Greater => Head::Relation(Relation::Greater),
        Infix::AtLeast => Head::Relation(Relation::AtLeast),
        Infix::ShiftLeft => Operation::ShiftLeft.head(),
        Infix::ShiftRight => Operation::ShiftRight.head(),
        Infix::Join => Operation::Join.head(),
        Infix::FloorDivide => Operation::FloorDivide.head(),
        Infix::Modulo => Operation::Modulo.head(),
        Infix::And | Infix::BitAnd => Operation::And.head(),
        Infix::Or | Infix::BitOr => Operation::Or.head(),
        Infix::Xor => Operation::Xor.head(),
    };
    let mut operands = match (&head, left.head()) {
        (Head::Sum, Head::Sum) | (Head::Product, Head::Product) => left.operands().to_vec(),
        _ => vec![left],
    };
    operands.push(right);
    Expr::written(head, operands)
}

/// The base of a literal such as `0xFF`, which is worth showing as it was typed.
pub fn base_of(word: &str) -> Option<u8> {
    const LONGEST: usize = 40;
    let is_digits = word.bytes().all(|next| next.is_ascii_alphanumeric() || next == b'_');
    match word.as_bytes() {
        _ if word.len() > LONGEST || !is_digits => None,
        [b'0', b'x' | b'X', _, ..] => Some(16),
        [b'0', b'o' | b'O', _, ..] => Some(8),
        [b'0', b'b' | b'B', _, ..] => Some(2),
        _ => None,
    }
}
