//! The operators that are written in words. A variable hides any of these words.

use super::cursor::Cursor;
use super::money::starts_amount;
use super::numerals::starts_number;
use super::operators::{Infix, Precedence, is_keyword};
use super::parser::Parser;
use super::tree::{Kind, Link, Node};
use crate::engine::error::Result;
use crate::engine::source::Span;

/// Other spellings of operators.
const OPERATORS: &[(&str, Infix)] = &[
    ("plus", Infix::Add),
    ("minus", Infix::Subtract),
    ("increased by", Infix::Add),
    ("decreased by", Infix::Subtract),
    ("reduced by", Infix::Subtract),
    ("times", Infix::Multiply),
    ("multiplied by", Infix::Multiply),
    ("divided by", Infix::Divide),
    ("out of", Infix::Divide),
    ("per", Infix::Divide),
    ("modulo", Infix::Modulo),
    ("to the power of", Infix::Power),
];

/// What a phrase makes of the operands `a` and `b` on its two sides.
#[derive(Clone, Copy)]
enum Meaning {
    /// This word of `a` and `b`.
    Word(&'static str),
    /// `b` with `a` added or taken away.
    Change(Infix),
    /// The same, where `a` must be a length of time.
    Move(Infix),
    /// `a` as a percentage of `b`.
    Share,
}

pub struct Phrase {
    spelling: &'static str,
    /// How much of what is on its left it takes.
    pub precedence: Precedence,
    /// The loosest operator that its right side may have.
    right: Precedence,
    meaning: Meaning,
}

const fn phrase(
    spelling: &'static str,
    precedence: Precedence,
    right: Precedence,
    meaning: Meaning,
) -> Phrase {
    Phrase { spelling, precedence, right, meaning }
}

const PHRASES: &[Phrase] = {
    use Meaning::*;
    use Precedence::{Conversion, Implied, Power, Product, Shift, Sum};
    &[
        phrase("..", Shift, Sum, Word("RANGE")),
        phrase("choose", Implied, Power, Word("COMB")),
        phrase("nCr", Implied, Power, Word("COMB")),
        phrase("nPr", Implied, Power, Word("PERM")),
        phrase("off of", Implied, Product, Change(Infix::Subtract)),
        phrase("off", Implied, Product, Change(Infix::Subtract)),
        phrase("on", Implied, Product, Change(Infix::Add)),
        phrase("after", Implied, Product, Move(Infix::Add)),
        phrase("from", Implied, Product, Move(Infix::Add)),
        phrase("before", Implied, Product, Move(Infix::Subtract)),
        phrase("as % of", Conversion, Sum, Share),
        phrase("as a % of", Conversion, Sum, Share),
        phrase("as percent of", Conversion, Sum, Share),
        phrase("as a percent of", Conversion, Sum, Share),
        phrase("as a percentage of", Conversion, Sum, Share),
        phrase("is what % of", Conversion, Sum, Share),
        phrase("is what percent of", Conversion, Sum, Share),
    ]
};

/// The other words that end an operand.
const ENDINGS: [&str; 4] = ["as", "into", "percent", "ago"];

/// An operator in words, and its length.
pub fn operator_at(cursor: Cursor) -> Option<(Infix, usize)> {
    if let "x" | "X" = cursor.name() {
        let next = cursor.advanced(1).past_spaces();
        let is_between = cursor.follows_space() && (starts_number(next) || starts_amount(next));
        return (is_between && !cursor.is_variable(cursor.name())).then_some((Infix::Multiply, 1));
    }
    let found = |&(words, operator)| Some((operator, cursor.past_phrase(words)?.at - cursor.at));
    OPERATORS.iter().find_map(found)
}

/// A phrase, and its length.
pub fn phrase_at(cursor: Cursor) -> Option<(&'static Phrase, usize)> {
    PHRASES.iter().find_map(|it| Some((it, cursor.past_phrase(it.spelling)?.at - cursor.at)))
}

/// Whether the name that starts here is an operator where one is expected.
pub fn is_at_keyword(cursor: Cursor) -> bool {
    let name = cursor.name();
    if name.is_empty() || is_keyword(name) {
        return !name.is_empty();
    }
    // `choose(5, 2)` is a call.
    !cursor.advanced(name.len()).is_at("(")
        && (operator_at(cursor).is_some()
            || phrase_at(cursor).is_some()
            || ENDINGS.iter().any(|word| cursor.past_phrase(word).is_some()))
}

impl Phrase {
    /// Whether it can follow this operand.
    pub fn takes(&self, left: &Node) -> bool {
        match self.meaning {
            Meaning::Move(_) => left.is_length_of_time(),
            Meaning::Change(_) => !matches!(left.kind, Kind::Top) && left.number().is_none(),
            Meaning::Word(_) | Meaning::Share => true,
        }
    }
}

impl Parser<'_> {
    /// Reads the right side of a phrase, which lies at `span`.
    pub(super) fn phrase(&mut self, a: Node, phrase: &Phrase, span: Span) -> Result<Node> {
        self.note_operator(span);
        let b = self.binding(phrase.right)?;
        let whole = a.span.to(b.span);
        let value = match phrase.meaning {
            Meaning::Word(word) => Node::call(word, span, vec![a, b]),
            Meaning::Change(operator) | Meaning::Move(operator) => {
                Node::chain(b, Link { operator, span, operand: a }.by_calendar())
            }
            Meaning::Share => {
                let ratio = Node::binary(a, Infix::Divide, span, b);
                Node::call("TOPERCENT", span, vec![ratio])
            }
        };
        Ok(Node { span: whole, ..value })
    }
}
