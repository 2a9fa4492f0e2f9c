//! The operations around the unknown of a typed equation, as an expression that can be rearranged.

use super::operators::{Infix, Unary};
use super::tree::{Kind, Node};
use crate::engine::expression::{Expr, Head};
use crate::engine::functions::Function;
use crate::engine::value::Symbol;

/// A symbol stands for each part that is free of the unknown.
pub struct Outline<'a> {
    pub holds_unknown: &'a dyn Fn(&Node) -> bool,
    pub known: Vec<(Symbol, Node)>,
}

impl Outline<'_> {
    /// `None` if the unknown is inside something other than arithmetic and functions.
    pub fn of(&mut self, part: &Node) -> Option<Expr> {
        if !(self.holds_unknown)(part) {
            let name = Symbol::new(&format!("#{}", self.known.len()));
            self.known.push((name, part.clone()));
            return Some(Expr::symbol(name));
        }
        let (head, operands) = match &part.kind {
            Kind::Name(name) => return Some(Expr::symbol(*name)),
            Kind::Group(inner) | Kind::Convert(inner, ..) => return self.of(inner),
            // A sum of one term keeps `a + -x` apart from `a - x`.
            Kind::Unary(Unary::Negate, _, inner) => {
                (Head::Sum, vec![Expr::written(Head::Negate, vec![self.of(inner)?])])
            }
            Kind::Unary(Unary::Root, _, inner) => {
                (Head::Function(Function::Sqrt), vec![self.of(inner)?])
            }
            Kind::Unary(Unary::Percent, _, inner) => {
                (Head::Quotient, vec![self.of(inner)?, Expr::int(100)])
            }
            Kind::Call(name, _, arguments) if let [inner] = &arguments[..] => {
                let function = Function::named(name.text());
                (function.map_or(Head::Named(*name), Head::Function), vec![self.of(inner)?])
            }
            Kind::Chain(first, links) => {
                // All that comes before the unknown is one part.
                let start = links.iter().position(|link| (self.holds_unknown)(&link.operand));
                let (before, after) = links.split_at(start.unwrap_or(0));
                let first = self.of(&Node::chain((**first).clone(), before.to_vec()))?;
                return after.iter().try_fold(first, |left, link| {
                    let right = self.of(&link.operand)?;
                    let head = match link.operator {
                        Infix::Subtract => return Some(left.minus(&right)),
                        Infix::Add => Head::Sum,
                        Infix::Multiply | Infix::Implied => Head::Product,
                        Infix::Divide => Head::Quotient,
                        Infix::Power => Head::Power,
                        _ => return None,
                    };
                    Some(Expr::written(head, vec![left, right]))
                });
            }
            _ => return None,
        };
        Some(Expr::written(head, operands))
    }
}
