//! An equation: its variables, its residual, and its rearrangement for one of them.

use std::sync::Arc;

use super::from_expression::formula;
use super::lower::{self, Scope, sides};
use super::operators::{Infix, Unary};
use super::parser::Parser;
use super::tree::{Expression, Kind, Link};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Expr, Head, Relation};
use crate::engine::functions::{Function, Operand, Rule, Symmetry};
use crate::engine::host::{Host, NullHost};
use crate::engine::source::{Source, Span};
use crate::engine::syntax::{ReadContext, Signatures};
use crate::engine::value::{Block, Symbol, Value};

/// Rearranging goes down the tree once for each operation.
const MAX_BYTES: usize = 4000;
/// These stand for constants until they are given values. Any other name is a variable, even one
/// that is also a word, as `I` and `E` are.
const CONSTANTS: [&str; 4] = ["pi", "PI", "π", "e"];

pub struct Equation {
    source: Arc<Source>,
    left: Expression,
    right: Expression,
    words: Signatures,
}

impl Equation {
    /// Reads one that has no units of the user's in it, and only plain calls.
    pub fn parse(text: &str) -> Result<Self> {
        Self::read(text, &ReadContext::plain(&NullHost))
    }

    pub fn read(text: &str, cx: &ReadContext) -> Result<Self> {
        if text.len() > MAX_BYTES {
            return Err(Error::failed(format!("an equation may have at most {MAX_BYTES} bytes")));
        }
        let source = Source::typed(text);
        let whole = Parser::new(&source, Span::new(0, text.len()), cx).whole_expression()?;
        let Some((first, links, equals)) = sides(&whole) else {
            let error = Error::wants("an equation", format_args!("`{text}`"));
            return Err(error.with_hint("write two sides, as in `V = I*R`, or see `:solver`"));
        };
        let (left, right) =
            (Expression::chain(first.clone(), links.to_vec()), equals.operand.clone());
        Ok(Self { source, left, right, words: cx.words })
    }

    /// An expression that is no equation is taken to equal zero.
    pub fn of_expression(tree: &Expr, words: Signatures, cx: &Context) -> Result<Self> {
        let (left, right) = match tree.parts() {
            (Head::Relation(Relation::Equal), [left, right]) => (left, right),
            _ if tree.is_statement() => return Err(Error::wants("an equation", "an inequality")),
            _ => (tree, &Expr::int(0)),
        };
        // The text is only for showing, and is not made until the trees are known to be short.
        let [first, second] = [left, right].map(|side| formula(side, Span::new(0, 0), cx));
        let (first, second) = (first?, second?);
        Ok(Self {
            source: Source::typed(format!("{left} = {right}")),
            left: first,
            right: second,
            words,
        })
    }

    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// Each name, as often as it occurs.
    fn names(&self) -> Vec<Symbol> {
        [names(&self.left, self.words), names(&self.right, self.words)].concat()
    }

    pub fn has(&self, name: Symbol) -> bool {
        self.names().contains(&name)
    }

    /// The variables, in the order in which they first occur.
    pub fn variables(&self) -> Vec<Symbol> {
        let mut variables = Vec::new();
        for name in self.names() {
            if !variables.contains(&name) && !CONSTANTS.contains(&name.text()) {
                variables.push(name);
            }
        }
        variables
    }

    fn block(&self, parameters: &[Symbol], value: &Expression, host: &dyn Host) -> Result<Block> {
        let cx = &ReadContext::plain(host).with_words(self.words);
        let scope = Scope { source: &self.source, locals: Vec::new(), depth: 0, cx };
        lower::function(parameters, value, scope)
    }

    /// A function of the unknown: the left side minus the right. Taking a percentage away would
    /// take a share of the other side, so with `as_plain` each side is first multiplied by one.
    pub fn residual(&self, unknown: Symbol, as_plain: bool, host: &dyn Host) -> Result<Block> {
        let side = |side: &Expression| match as_plain {
            true => apply(side.clone(), Infix::Multiply, number(1, side.span)),
            false => side.clone(),
        };
        // A plain zero is zero in any unit.
        if matches!(&self.right.kind, Kind::Literal(zero) if zero.real().is_ok_and(|zero| zero.is_zero()))
        {
            return self.block(&[unknown], &side(&self.left), host);
        }
        self.block(&[unknown], &apply(side(&self.left), Infix::Subtract, side(&self.right)), host)
    }

    /// If the unknown occurs once, blocks that compute it: one, or two if a sign can be chosen.
    pub fn rearranged(&self, unknown: Symbol, host: &dyn Host) -> Result<Vec<Block>> {
        if self.names().iter().filter(|name| **name == unknown).count() != 1 {
            return Ok(Vec::new());
        }
        let (mut side, mut other) = (&self.left, &self.right);
        if !names(side, self.words).contains(&unknown) {
            (side, other) = (other, side);
        }
        let (mut side, mut values) = (side.clone(), vec![other.clone()]);
        while !matches!(side.kind, Kind::Name(_)) {
            let Some((inner, undone)) = undo(&side, unknown, &values, self.words) else {
                return Ok(Vec::new());
            };
            (side, values) = (inner, undone);
            values.truncate(2);
        }
        values.iter().map(|value| self.block(&[], value, host)).collect()
    }
}

fn names(expression: &Expression, words: Signatures) -> Vec<Symbol> {
    let names = |inner: &Expression| names(inner, words);
    match &expression.kind {
        Kind::Literal(_) | Kind::Quantity(..) | Kind::Rpn | Kind::Top => Vec::new(),
        Kind::Name(name) => vec![*name],
        Kind::Group(inner) | Kind::Unary(_, _, inner) | Kind::Convert(inner, ..) => names(inner),
        Kind::List(items) => items.iter().flat_map(names).collect(),
        Kind::Chain(first, links) => {
            let rest = links.iter().flat_map(|link| names(&link.operand));
            names(first).into_iter().chain(rest).collect()
        }
        Kind::Call(function, _, arguments) => {
            let mut all: Vec<_> = arguments.iter().flat_map(names).collect();
            if let (Some(wanted), [_, bound, rest @ ..]) =
                (words(function.text()).after_variable, &arguments[..])
                && let Kind::Name(bound) = bound.kind
                && rest.len() == wanted.len()
            {
                all.retain(|name| *name != bound);
            }
            all
        }
    }
}

fn number(value: i64, span: Span) -> Expression {
    Expression { kind: Kind::Literal(Value::int(value)), span }
}

fn apply(a: Expression, operator: Infix, b: Expression) -> Expression {
    let span = a.span;
    Expression { kind: Kind::Chain(Box::new(a), vec![Link { operator, span, operand: b }]), span }
}

fn call(name: &str, arguments: Vec<Expression>, span: Span) -> Expression {
    Expression { kind: Kind::Call(Symbol::new(name), span, arguments), span }
}

fn negated(value: Expression) -> Expression {
    let span = value.span;
    Expression { kind: Kind::Unary(Unary::Negate, span, Box::new(value)), span }
}

/// An argument at which a function of the table has this value.
fn inverse(function: Function, y: Expression) -> Option<Expression> {
    let (definition, span) = (function.definition(), y.span);
    Some(match (definition.inverse, definition.operand, definition.formula) {
        (Some(inverse), ..) => call(inverse.name(), vec![y], span),
        (_, Operand::Magnitude, _) => y,
        (_, Operand::Root(degree), _) => apply(y, Infix::Power, number(degree, span)),
        (
            ..,
            Some(Rule::Div(
                Rule::Call(Function::Ln, Rule::X),
                Rule::Call(Function::Ln, Rule::Int(base)),
            )),
        ) => apply(number(*base, span), Infix::Power, y),
        _ => return None,
    })
}

/// The operand of the outermost operation that holds the unknown, and what it must be for the
/// operation to give each of these values.
fn undo(
    side: &Expression,
    unknown: Symbol,
    values: &[Expression],
    words: Signatures,
) -> Option<(Expression, Vec<Expression>)> {
    let span = side.span;
    let each = |undo: &dyn Fn(Expression) -> Expression| {
        values.iter().cloned().map(undo).collect::<Vec<_>>()
    };
    let either_sign = |values: Vec<Expression>| {
        values.into_iter().flat_map(|y| [y.clone(), negated(y)]).collect()
    };
    Some(match &side.kind {
        Kind::Group(inner) | Kind::Convert(inner, ..) => ((**inner).clone(), values.to_vec()),
        Kind::Unary(Unary::Negate, _, inner) => ((**inner).clone(), each(&negated)),
        Kind::Unary(Unary::Root, _, inner) => {
            ((**inner).clone(), each(&|y| apply(y, Infix::Power, number(2, span))))
        }
        Kind::Unary(Unary::Percent, _, inner) => {
            ((**inner).clone(), each(&|y| apply(y, Infix::Multiply, number(100, span))))
        }
        Kind::Call(name, _, arguments) => {
            let [inner] = &arguments[..] else { return None };
            let (undone, is_even) = match Function::named(name.text()) {
                Some(function) => {
                    let undone = values.iter().map(|y| inverse(function, y.clone()));
                    (
                        undone.collect::<Option<_>>()?,
                        function.definition().symmetry == Symmetry::Even,
                    )
                }
                // The square is a word for a power, and not a function of the table.
                None if name.text().eq_ignore_ascii_case("sq") => {
                    (each(&|y| call(Function::Sqrt.name(), vec![y], span)), true)
                }
                None => return None,
            };
            (inner.clone(), if is_even { either_sign(undone) } else { undone })
        }
        Kind::Chain(first, links) => {
            let (last, before) = links.split_last()?;
            let (a, b) = (Expression::chain((**first).clone(), before.to_vec()), &last.operand);
            let is_right = names(b, words).contains(&unknown);
            let (inner, known) = if is_right { (b.clone(), &a) } else { (a.clone(), b) };
            let with = |operator| each(&|y| apply(y, operator, known.clone()));
            let undone = match (last.operator, is_right) {
                (Infix::Add, _) => with(Infix::Subtract),
                (Infix::Multiply | Infix::Implied, _) => with(Infix::Divide),
                (Infix::Subtract, false) => with(Infix::Add),
                (Infix::Divide, false) => with(Infix::Multiply),
                (Infix::Subtract | Infix::Divide, true) => {
                    each(&|y| apply(known.clone(), last.operator, y))
                }
                (Infix::Power, false) => {
                    either_sign(each(&|y| call("root", vec![y, known.clone()], span)))
                }
                (Infix::Power, true) => each(&|y| call("logb", vec![y, known.clone()], span)),
                _ => return None,
            };
            (inner, undone)
        }
        _ => return None,
    })
}
