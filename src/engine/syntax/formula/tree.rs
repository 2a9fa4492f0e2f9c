//! A formula as a tree. Unlike an `Expr`, it keeps the place of each part in the text, and holds
//! all that a formula can, such as blocks and conversions.

use super::operators::{Infix, Precedence, Unary};
use super::symbols::is_letter;
use crate::engine::functions::{Constant, Function};
use crate::engine::number::Number;
use crate::engine::source::Span;
use crate::engine::time;
use crate::engine::units::Quantity;
use crate::engine::value::{Symbol, UnitName, Value};

/// A whole formula.
#[derive(Clone, Debug)]
pub enum Statement {
    Value(Node),
    /// `name = f`
    Assign(Symbol, Node),
    /// `name(x, y) = f`
    Define(Symbol, Vec<Symbol>, Node),
}

/// A part of a formula, as it was typed.
#[derive(Clone, Debug)]
pub struct Node {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Literal(Value),
    /// A literal with names in it that might be variables instead, as `60 km/h` has.
    Quantity(Value, Vec<UnitName>),
    /// A variable, a local, a constant or `ans`.
    Name(Symbol),
    /// What RPN reads in the same way: `$price`, `$0`, `\name`, a block, or a list of literals.
    Rpn,
    /// The value that a line such as `* 2` goes on from.
    Top,
    /// What stands in parentheses.
    Group(Box<Node>),
    List(Vec<Node>),
    /// The span is the operator's.
    Unary(Unary, Span, Box<Node>),
    /// Operations that apply in turn, so `a*b + c*d` is `a`, `* b`, `+ c*d`. A sum of any length
    /// is thus one level of the tree.
    Chain(Box<Node>, Vec<Link>),
    /// The span is the name's.
    Call(Symbol, Span, Vec<Node>),
    /// `f to target`. The span is that of `to` and the target.
    Convert(Box<Node>, Span, String),
}

/// An operator with its right operand.
#[derive(Clone, Debug)]
pub struct Link {
    pub operator: Infix,
    /// The operator's.
    pub span: Span,
    pub operand: Node,
}

impl Link {
    pub fn is_factor(&self) -> bool {
        matches!(self.operator, Infix::Multiply | Infix::Divide | Infix::Implied)
    }

    /// Whether it follows that link as in `0 < x <= 1`, around a value that may be worked out twice.
    pub fn continues(&self, earlier: &Self) -> bool {
        use Infix::{AtLeast, AtMost, Greater, Less};
        let is_repeatable = |part: &Node| match &part.kind {
            Kind::Name(name) => is_letter(name.text()) || Constant::named(name.text()).is_some(),
            Kind::Call(name, ..) => Function::named(name.text()).is_some(),
            Kind::Chain(_, links) => {
                links.iter().all(|link| link.operator.precedence() > Precedence::Comparison)
            }
            Kind::Rpn | Kind::Top => false,
            _ => true,
        };
        matches!(
            (earlier.operator, self.operator),
            (Less | AtMost, Less | AtMost) | (Greater | AtLeast, Greater | AtLeast)
        ) && earlier.operand.parts().all(is_repeatable)
    }

    /// `+ 1 year 2 months 3 days` as two links, since a date moves by its months first.
    pub fn by_calendar(self) -> Vec<Self> {
        let is_in_months = |part: &Node| part.quantity().is_some_and(time::is_in_months);
        let (Infix::Add | Infix::Subtract, Kind::Chain(first, links)) =
            (self.operator, &self.operand.kind)
        else {
            return vec![self];
        };
        let split = (is_in_months(first) && self.operand.is_length_of_time())
            .then(|| links.iter().position(|link| !is_in_months(&link.operand)));
        let Some(at) = split.flatten() else {
            return vec![self];
        };
        let months = Node::chain((**first).clone(), links[..at].to_vec());
        let rest = Node::chain(links[at].operand.clone(), links[at + 1..].to_vec());
        [months, rest].map(|operand| Self { operand, ..self }).into()
    }
}

impl Node {
    pub fn literal(value: impl Into<Value>, span: Span) -> Self {
        Self { kind: Kind::Literal(value.into()), span }
    }

    /// A built-in word that the text at `span` stands for, with its operands.
    pub fn call(word: &str, span: Span, arguments: Vec<Self>) -> Self {
        let ranges = || arguments.iter().map(|it| it.span.range()).chain([span.range()]);
        let (start, end) = (ranges().map(|it| it.start).min(), ranges().map(|it| it.end).max());
        let whole = Span::new(start.unwrap_or_default(), end.unwrap_or_default());
        Self { kind: Kind::Call(Symbol::new(word), span, arguments), span: whole }
    }

    pub fn binary(left: Self, operator: Infix, span: Span, operand: Self) -> Self {
        Self::chain(left, vec![Link { operator, span, operand }])
    }

    /// `first` with the links applied, of which there may be none. `0 < x < 1` is `0 < x and x < 1`.
    pub fn chain(first: Self, mut links: Vec<Link>) -> Self {
        for index in (1..links.len()).rev() {
            if let [earlier, link] = &mut links[index - 1..=index]
                && link.continues(earlier)
            {
                let operand = Self::chain(earlier.operand.clone(), vec![link.clone()]);
                *link = Link { operator: Infix::And, span: link.span, operand };
            }
        }
        match links.last() {
            None => first,
            Some(last) => {
                let span = first.span.to(last.operand.span);
                Self { kind: Kind::Chain(Box::new(first), links), span }
            }
        }
    }

    pub fn children(&self) -> impl Iterator<Item = &Self> {
        let (items, links): (&[Self], &[Link]) = match &self.kind {
            Kind::Group(inner) | Kind::Unary(_, _, inner) | Kind::Convert(inner, ..) => {
                (std::slice::from_ref(inner), &[])
            }
            Kind::List(items) | Kind::Call(_, _, items) => (items, &[]),
            Kind::Chain(first, links) => (std::slice::from_ref(first), links),
            _ => (&[], &[]),
        };
        items.iter().chain(links.iter().map(|link| &link.operand))
    }

    /// Itself, and all that is inside it.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            let start = pending.len();
            pending.extend(part.children());
            pending[start..].reverse();
            Some(part)
        })
    }

    /// The terms of a sum, or else itself.
    pub fn terms(&self) -> impl Iterator<Item = &Self> {
        let (whole, adds) = (self.ungrouped(), |link: &Link| link.operator == Infix::Add);
        let is_sum = matches!(&whole.kind, Kind::Chain(_, links) if links.iter().all(adds));
        whole.children().filter(move |_| is_sum).chain((!is_sum).then_some(whole))
    }

    pub fn number(&self) -> Option<&Number> {
        match &self.kind {
            Kind::Literal(Value::Number(number)) => Some(number),
            _ => None,
        }
    }

    pub fn quantity(&self) -> Option<&Quantity> {
        match &self.kind {
            Kind::Quantity(Value::Quantity(quantity), _) => Some(quantity),
            _ => None,
        }
    }

    /// Whether it is a quantity that converts to this built-in unit.
    pub fn measures(&self, unit: &'static str) -> bool {
        self.quantity().is_some_and(|quantity| quantity.unit.measures(unit))
    }

    pub fn is_length_of_time(&self) -> bool {
        let is_duration = |term: &Self| matches!(term.kind, Kind::Literal(Value::Duration(_)));
        self.terms().all(|term| term.measures("s") || is_duration(term))
    }

    /// Whether it is surely a number with no unit.
    pub fn is_plain(&self) -> bool {
        match &self.kind {
            Kind::Literal(_) => self.number().is_some(),
            Kind::Name(name) => Constant::is_factor(name.text()),
            Kind::Group(_) | Kind::Chain(..) | Kind::Unary(Unary::Negate | Unary::Root, ..) => {
                self.children().all(Self::is_plain)
            }
            _ => false,
        }
    }

    /// The expression after any minus sign.
    pub fn unsigned(&self) -> &Self {
        match &self.kind {
            Kind::Unary(Unary::Negate, _, inner) => inner,
            _ => self,
        }
    }

    /// The expression inside any parentheses that are around all of it.
    pub fn ungrouped(&self) -> &Self {
        match &self.kind {
            Kind::Group(inner) => inner.ungrouped(),
            _ => self,
        }
    }
}
