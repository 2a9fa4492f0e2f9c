//! An equation: its variables, its residual, and its rearrangement for one of them.

use std::collections::HashMap;
use std::sync::Arc;

use super::lower::{self, Scope, needs_simplifying, sides};
use super::operators::Infix;
use super::outline::Outline;
use super::parser::Parser;
use super::tree::{Kind, Node};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Arrangement, Expr, Head, Meanings, Relation};
use crate::engine::functions::Constant;
use crate::engine::host::NullHost;
use crate::engine::number::Real;
use crate::engine::settings::{Angle, Settings};
use crate::engine::source::{Source, Span};
use crate::engine::syntax::{ReadContext, Signatures};
use crate::engine::value::{Application, Block, Body, Symbol, Term, Usage, Value};

/// The most bytes in an equation's text, and the most parts of one that is an expression.
const MAX_BYTES: usize = 4000;
const MAX_PARTS: usize = 2000;

pub struct Equation {
    source: Arc<Source>,
    sides: Sides,
    words: Signatures,
}

enum Sides {
    /// A formula may hold what no expression can, such as a block or a unit of angle.
    Typed([Node; 2]),
    /// Written trees, whose angles are in radians.
    Trees([Expr; 2]),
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
        let sides = [Node::chain(first.clone(), links.to_vec()), equals.operand.clone()];
        Ok(Self { source, sides: Sides::Typed(sides), words: cx.words })
    }

    /// An expression that is no equation is taken to equal zero.
    pub fn of_expression(tree: &Expr, words: Signatures) -> Result<Self> {
        let (left, right) = match tree.parts() {
            (Head::Relation(Relation::Equal), [left, right]) => (left, right),
            _ if tree.is_statement() => return Err(Error::wants("an equation", "an inequality")),
            _ => (tree, &Expr::int(0)),
        };
        if tree.size() > MAX_PARTS {
            return Err(Error::failed(format!("an equation may have at most {MAX_PARTS} parts")));
        }
        let sides = Sides::Trees([left, right].map(|side| side.arranged(Arrangement::Formula)));
        Ok(Self { source: Source::typed(format!("{left} = {right}")), sides, words })
    }

    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// Each name that no function in it binds, as often as it occurs.
    fn names(&self) -> Vec<Symbol> {
        match &self.sides {
            Sides::Typed(sides) => sides.iter().flat_map(|it| self.names_in(it)).collect(),
            Sides::Trees(sides) => sides.iter().flat_map(|it| self.symbols_in(it)).collect(),
        }
    }

    fn names_in(&self, part: &Node) -> Vec<Symbol> {
        let mut names: Vec<_> = part.children().flat_map(|inner| self.names_in(inner)).collect();
        match &part.kind {
            Kind::Name(name) => names.push(*name),
            Kind::Call(function, _, arguments)
                if self.binds(*function, arguments.len())
                    && let Kind::Name(bound) = arguments[1].kind =>
            {
                names.retain(|name| *name != bound);
            }
            _ => {}
        }
        names
    }

    fn symbols_in(&self, tree: &Expr) -> Vec<Symbol> {
        let gather = |node: &Expr, inner: Vec<Vec<Symbol>>| {
            let mut names = inner.concat();
            match node.parts() {
                (Head::Symbol(name), _) => names.push(*name),
                (Head::Named(function), arguments) if self.binds(*function, arguments.len()) => {
                    names.retain(|name| Some(*name) != arguments[1].as_symbol());
                }
                _ => {}
            }
            names
        };
        tree.fold(|_| None, gather)
    }

    /// Whether a call's second argument is the variable of its first.
    fn binds(&self, function: Symbol, arguments: usize) -> bool {
        (self.words)(function.text()).after_variable.is_some_and(|rest| rest.len() + 2 == arguments)
    }

    pub fn has(&self, name: Symbol) -> bool {
        self.names().contains(&name)
    }

    /// The variables, in the order in which they first occur. A name is one even if it is also a
    /// word, except that `pi` and `e` stand for constants until they are given values.
    pub fn variables(&self) -> Vec<Symbol> {
        let mut variables = Vec::new();
        for name in self.names() {
            let constant = Constant::in_equation(name.text());
            if !variables.contains(&name) && !matches!(constant, Some(Constant::Pi | Constant::E)) {
                variables.push(name);
            }
        }
        variables
    }

    fn scope<'a>(&'a self, cx: &'a ReadContext) -> Scope<'a> {
        Scope { source: &self.source, locals: Vec::new(), depth: 0, cx }
    }

    /// A function of the unknown: the left side minus the right. Taking a percentage away would
    /// take a share of the other side, so with `as_plain` each side is first multiplied by one.
    /// A right side of zero is left out, since a plain zero is zero in any unit.
    pub fn residual(&self, unknown: Symbol, as_plain: bool, cx: &Context) -> Result<Block> {
        match &self.sides {
            Sides::Typed(sides) => {
                let span = sides[0].span;
                let apply = |a, operator, b| Node { span, ..Node::binary(a, operator, span, b) };
                let [left, right] = sides.clone().map(|side| match as_plain {
                    true => apply(side, Infix::Multiply, Node::literal(1_i64, span)),
                    false => side,
                });
                let is_zero = matches!(&sides[1].kind, Kind::Literal(it) if it.real().is_ok_and(Real::is_zero));
                let value = if is_zero { left } else { apply(left, Infix::Subtract, right) };
                let reader = &ReadContext::plain(cx.host).with_words(self.words);
                lower::function(&[unknown], &value, self.scope(reader))
            }
            Sides::Trees(sides) => {
                let [left, right] = sides.clone().map(|side| match as_plain {
                    true => Expr::written(Head::Product, vec![side, Expr::int(1)]),
                    false => side,
                });
                let value = if sides[1].is_zero() { left } else { left.minus(&right) };
                let mut terms = self.lookups();
                terms.insert(unknown, Term::Local(unknown, Usage::Fetch));
                block([Term::Bind(unknown)].into_iter().chain(rpn(&value, &terms, cx)?))
            }
        }
    }

    /// The term that looks up each name.
    fn lookups(&self) -> HashMap<Symbol, Term> {
        let lookup = |name| Application { arguments: None, ..Application::call(name, 0) };
        self.names().into_iter().map(|name| (name, Term::Apply(Arc::new(lookup(name))))).collect()
    }

    /// If the unknown occurs once, blocks that compute it: one, or two if a sign can be chosen.
    pub fn rearranged(
        &self,
        unknown: Symbol,
        meanings: Meanings,
        cx: &Context,
    ) -> Result<Vec<Block>> {
        if self.names().iter().filter(|name| **name == unknown).count() != 1 {
            return Ok(Vec::new());
        }
        let reader = &ReadContext::plain(cx.host).with_words(self.words);
        let holds_unknown = &|part: &Node| self.names_in(part).contains(&unknown);
        let mut outline = Outline { holds_unknown, known: Vec::new() };
        let (sides, mut terms, settings) = match &self.sides {
            Sides::Trees(sides) => (sides.clone(), self.lookups(), cx.settings),
            Sides::Typed([left, right]) => {
                let Some(sides) = outline.of(left).zip(outline.of(right)) else {
                    return Ok(Vec::new());
                };
                // Its functions take their angles as they come, so none is to be converted.
                (sides.into(), HashMap::new(), Settings { angle: Angle::Radians, ..cx.settings })
            }
        };
        for (name, part) in &outline.known {
            terms.insert(*name, lower::part(part, self.scope(reader))?);
        }
        let code = |value: &Expr| {
            let whole = outline.known.iter().find(|(name, _)| value.as_symbol() == Some(*name));
            let simplifies = whole.is_none_or(|(_, part)| needs_simplifying(part, self.words));
            let rpn = rpn(value, &terms, &Context { settings, ..*cx })?;
            block([lower::enclosed(rpn, simplifies, self.scope(reader))])
        };
        Expr::isolate(unknown, &sides, meanings).iter().map(code).collect()
    }
}

/// A symbol that has no term stays a symbol.
fn rpn(tree: &Expr, terms: &HashMap<Symbol, Term>, cx: &Context) -> Result<Vec<Term>> {
    let symbol = |name| Term::Literal(Value::symbol(name));
    tree.rpn(&|name| terms.get(&name).cloned().unwrap_or_else(|| symbol(name)), cx)
}

fn block(terms: impl IntoIterator<Item = Term>) -> Result<Block> {
    Block::new(Body::built(terms), Box::default())
}
