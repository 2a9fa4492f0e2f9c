//! An expression as a formula that reads back.

use std::fmt::{self, Write};

use super::{Arrangement, Expr, Head};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::functions::Function;
use crate::engine::guard::with_digits;
use crate::engine::limits;
use crate::engine::number::Real;
use crate::engine::value::{Style, Value};

/// How much of an expression a message shows.
const MESSAGE_WIDTH: usize = 200;

/// How tightly a written node holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Or,
    And,
    Relation,
    Sum,
    Negation,
    Product,
    Power,
    Atom,
}

/// What is still to be written.
enum Piece<'a> {
    Text(&'static str),
    /// A node, in parentheses if it binds less tightly than this.
    Node(&'a Expr, Binding),
}

impl Expr {
    pub fn binding(&self) -> Binding {
        match self.head() {
            Head::Or => Binding::Or,
            Head::And => Binding::And,
            Head::Relation(_) => Binding::Relation,
            Head::Sum => Binding::Sum,
            Head::Negate => Binding::Negation,
            Head::Number(number) if *number < 0u32 => Binding::Negation,
            Head::Number(number) if number.length_after_point_in_small_base(10).is_none() => {
                Binding::Product
            }
            Head::Literal(Value::Number(number)) if number.as_real().is_none() => Binding::Sum,
            Head::Literal(Value::Number(number)) if number.parts()[0].is_negative() => {
                Binding::Negation
            }
            // A unit would take in the operator after it.
            Head::Literal(Value::Quantity(_) | Value::Uncertain(_)) => Binding::Sum,
            Head::Product | Head::Quotient => Binding::Product,
            Head::Power => Binding::Power,
            _ => Binding::Atom,
        }
    }

    /// Appends the formula of a tidy tree, with its literals in this style.
    pub fn write(&self, out: &mut String, style: Style, cx: &Context) -> Result<()> {
        limits::EXPRESSION_SIZE.check(self.size())?;
        self.arranged(Arrangement::Formula).write_as_it_stands(out, style, usize::MAX, cx)
    }

    /// Appends the formula of a written tree. It stops soon after `out` is `length` bytes long.
    pub fn write_as_it_stands(
        &self,
        out: &mut String,
        style: Style,
        length: usize,
        cx: &Context,
    ) -> Result<()> {
        let mut pending = vec![Piece::Node(self, Binding::Or)];
        while out.len() <= length
            && let Some(piece) = pending.pop()
        {
            match piece {
                Piece::Text(text) => out.push_str(text),
                Piece::Node(node, least) if node.binding() < least => {
                    out.push('(');
                    pending.extend([Piece::Text(")"), Piece::Node(node, Binding::Or)]);
                }
                Piece::Node(node, _) => {
                    cx.poll()?;
                    limits::STRING.check(out.len())?;
                    node.write_start(out, style, cx)?;
                    pending.extend(node.pieces().into_iter().rev());
                }
            }
        }
        Ok(())
    }

    /// Writes a leaf, or the name of a call.
    fn write_start(&self, out: &mut String, style: Style, cx: &Context) -> Result<()> {
        let text = match self.parts() {
            (Head::Number(number), _) if *number.denominator_ref() == 1u32 => {
                _ = write!(out, "{number}");
                ""
            }
            (Head::Number(number), _) => {
                Real::from_rational(number.clone()).write_literal(out);
                ""
            }
            (Head::Literal(value), _) => {
                // The reader can't tell where every kind of literal ends.
                let mark = if style == Style::Literal { "`" } else { "" };
                out.push_str(mark);
                value.write(out, if style == Style::Bare { Style::Quoted } else { style }, cx)?;
                mark
            }
            (Head::Pi, _) => "pi",
            (Head::I, _) => "i",
            (Head::Infinity, _) => "inf",
            (Head::Undefined, _) => "undefined",
            (Head::Symbol(name) | Head::Named(name), _) => name.text(),
            (Head::Function(Function::Exp), [one]) if one.is_one() => "e",
            (Head::Function(function), _) => function.name(),
            (Head::Min, _) => "min",
            (Head::Max, _) => "max",
            (Head::If, _) => "if",
            (Head::IsInteger, _) => "isinteger",
            _ => "",
        };
        out.push_str(text);
        Ok(())
    }

    /// What follows its start.
    fn pieces(&self) -> Vec<Piece<'_>> {
        use Piece::{Node, Text};
        let joined = |separator, binding| {
            let pieces = self.operands().iter().flat_map(|it| [Text(separator), Node(it, binding)]);
            pieces.skip(1).collect::<Vec<_>>()
        };
        let enclosed = |open, close| {
            let inner = joined(", ", Binding::Or);
            [Text(open)].into_iter().chain(inner).chain([Text(close)]).collect()
        };
        match self.parts() {
            (Head::Function(Function::Exp), [one]) if one.is_one() => Vec::new(),
            (Head::Sum, [first, rest @ ..]) => {
                let signed = |term| match Self::parts(term) {
                    (Head::Negate, [size]) => [Text(" - "), Node(size, Binding::Product)],
                    _ => [Text(" + "), Node(term, Binding::Negation)],
                };
                [Node(first, Binding::Sum)]
                    .into_iter()
                    .chain(rest.iter().flat_map(signed))
                    .collect()
            }
            (Head::Product, [first, rest @ ..]) => {
                let factors = rest.iter().flat_map(|it| [Text("*"), Node(it, Binding::Power)]);
                [Node(first, Binding::Negation)].into_iter().chain(factors).collect()
            }
            (Head::Negate, [size]) => vec![Text("-"), Node(size, Binding::Product)],
            (Head::Quotient, [a, b]) => {
                vec![Node(a, Binding::Negation), Text("/"), Node(b, Binding::Power)]
            }
            (Head::Power, _) => joined("^", Binding::Atom),
            (Head::Relation(relation), [a, b]) => {
                let sign = Text(relation.spelling());
                vec![Node(a, Binding::Sum), Text(" "), sign, Text(" "), Node(b, Binding::Sum)]
            }
            (Head::And, _) => joined(" and ", Binding::Relation),
            (Head::Or, _) => joined(" or ", Binding::And),
            (Head::List, _) => enclosed("[", "]"),
            (Head::Named(_), _) | (_, [_, ..]) => enclosed("(", ")"),
            _ => Vec::new(),
        }
    }
}

/// A tidy tree's formula for a message, cut if it is long.
impl fmt::Display for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        let written = self.arranged(Arrangement::Formula);
        _ = written.write_as_it_stands(&mut text, Style::Quoted, MESSAGE_WIDTH, &with_digits(15));
        if text.len() > MESSAGE_WIDTH {
            text.truncate(text.floor_char_boundary(MESSAGE_WIDTH));
            text.push('…');
        }
        formatter.write_str(&text)
    }
}
