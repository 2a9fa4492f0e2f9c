//! An expression's nodes, and what each knows of itself without a walk.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use malachite::Rational;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::Nearest;

use super::{Relation, Signs};
use crate::engine::error::{Error, Result};
use crate::engine::functions::{Breaks, Domain, Function};
use crate::engine::guard::with_digits;
use crate::engine::limits;
use crate::engine::value::{Style, Symbol, Value};

/// An expression. A clone shares it, and two are equal if they have the same structure.
#[derive(Clone)]
pub struct Expr(Arc<Node>);

/// What a node is. Its operands are named after each.
#[derive(Clone, Debug)]
pub enum Head {
    Number(Rational),
    /// A value that the tree does not look into, such as a quantity or the root of a quintic.
    Literal(Value),
    Pi,
    /// The imaginary unit. The number e is `exp(1)`.
    I,
    Infinity,
    /// What a division by zero gives. Any tidy expression that would hold it is it.
    Undefined,
    Symbol(Symbol),
    /// Terms. In a tidy sum a number comes last.
    Sum,
    /// Factors. In a tidy product a number comes first.
    Product,
    /// A base and an exponent. A tidy tree writes square roots and divisors this way.
    Power,
    /// One argument.
    Function(Function),
    /// Two sides.
    Relation(Relation),
    And,
    Or,
    Min,
    Max,
    /// A condition, the value where it holds, and the value elsewhere.
    If,
    /// The condition that its operand is an integer.
    IsInteger,
    /// Any other word, or a function of the user's, with its arguments.
    Named(Symbol),
    List,
    /// One operand. No tidy tree has it.
    Negate,
    /// A dividend and a divisor. No tidy tree has it.
    Quotient,
}

struct Node {
    head: Head,
    operands: Box<[Expr]>,
    /// A hash of the whole structure, long enough for two never to share one by chance.
    fingerprint: u128,
    /// A bit for each symbol in it. Symbols may share a bit.
    symbols: u64,
    size: u32,
    depth: u32,
    degree: f32,
    signs: Signs,
    has_gaps: bool,
}

/// Mixes words into 128 bits, in the same way in every run.
struct Mixer(u128);

impl Mixer {
    fn mix(&mut self, word: u128) {
        const ODD: u128 = 0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835;
        let product = (self.0 ^ word).wrapping_mul(ODD);
        let product = (product ^ (product >> 67)).wrapping_mul(ODD);
        self.0 = product ^ (product >> 61);
    }
}

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        self.mix(bytes.len() as u128);
        for chunk in bytes.chunks(16) {
            let mut word = [0; 16];
            word[..chunk.len()].copy_from_slice(chunk);
            self.mix(u128::from_le_bytes(word));
        }
    }

    fn write_u8(&mut self, word: u8) {
        self.mix(word.into());
    }

    fn write_u64(&mut self, word: u64) {
        self.mix(word.into());
    }

    fn write_usize(&mut self, word: usize) {
        self.mix(word as u128);
    }

    fn finish(&self) -> u64 {
        self.0 as u64
    }
}

/// For a table whose keys are expressions, which need no second hash.
#[derive(Default)]
pub(super) struct Unmixed(u64);

impl Hasher for Unmixed {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|byte| self.0 = self.0.rotate_left(8) ^ u64::from(*byte));
    }

    fn write_u64(&mut self, hash: u64) {
        self.0 = hash;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

fn fingerprint(head: &Head, operands: &[Expr]) -> u128 {
    let mut mixer = Mixer(1);
    std::mem::discriminant(head).hash(&mut mixer);
    match head {
        Head::Number(number) => number.hash(&mut mixer),
        Head::Literal(value) => {
            value.to_text(Style::Literal, &with_digits(15)).ok().hash(&mut mixer);
        }
        Head::Symbol(name) | Head::Named(name) => name.text().hash(&mut mixer),
        Head::Function(function) => function.name().hash(&mut mixer),
        Head::Relation(relation) => relation.hash(&mut mixer),
        _ => {}
    }
    operands.iter().for_each(|operand| mixer.mix(operand.0.fingerprint));
    mixer.0
}

/// The total degree in all symbols, in which a function counts as a constant.
fn degree(head: &Head, operands: &[Expr]) -> f32 {
    let degrees = operands.iter().map(Expr::degree);
    let degree = match (head, operands) {
        (Head::Symbol(_), _) => 1.0,
        (Head::Sum, _) => degrees.fold(f32::MIN, f32::max),
        (Head::Product, _) => degrees.sum(),
        (Head::Power, [base, exponent]) if let Some(exponent) = exponent.as_number() => {
            base.degree() * f32::rounding_from(exponent, Nearest).0
        }
        _ => 0.0,
    };
    // Adding zero leaves no negative zero, which would be ordered apart.
    degree.clamp(-1e30, 1e30) + 0.0
}

fn has_own_gaps(head: &Head, operands: &[Expr]) -> bool {
    match (head, operands) {
        (Head::Quotient, [_, divisor]) => divisor.signs().may_be(Signs::ZERO),
        (Head::Power, [base, exponent]) => {
            base.signs().may_be(Signs::ZERO) && exponent.signs().may_be(Signs::NEGATIVE)
        }
        (Head::Function(function), _) => {
            let definition = function.definition();
            !matches!(definition.domain, Domain::All | Domain::From(_) | Domain::UnitClosed)
                || matches!(definition.breaks, Breaks::PoleAt(_) | Breaks::PolesAtZerosOf(_))
        }
        _ => false,
    }
}

pub(super) fn symbol_bit(symbol: Symbol) -> u64 {
    1 << (symbol.slot() % 64)
}

impl Expr {
    /// As `written`, but an only operand stands for itself.
    pub fn joined(head: Head, mut operands: Vec<Self>) -> Self {
        if operands.len() == 1 { operands.remove(0) } else { Self::written(head, operands) }
    }

    /// A node exactly as given, with nothing tidied.
    pub fn written(head: Head, operands: Vec<Self>) -> Self {
        let mut node = Node {
            fingerprint: fingerprint(&head, &operands),
            symbols: if let Head::Symbol(symbol) = head { symbol_bit(symbol) } else { 0 },
            size: 1,
            depth: 1,
            degree: degree(&head, &operands),
            signs: Signs::of(&head, &operands, |index| operands[index].signs()),
            has_gaps: has_own_gaps(&head, &operands),
            head,
            operands: operands.into(),
        };
        for operand in &node.operands {
            node.symbols |= operand.0.symbols;
            node.size = node.size.saturating_add(operand.0.size);
            node.depth = node.depth.max(operand.0.depth + 1);
            node.has_gaps |= operand.0.has_gaps;
        }
        Self(Arc::new(node))
    }

    pub fn head(&self) -> &Head {
        &self.0.head
    }

    pub fn operands(&self) -> &[Self] {
        &self.0.operands
    }

    /// Both, for matching.
    pub fn parts(&self) -> (&Head, &[Self]) {
        (self.head(), self.operands())
    }

    /// The count of its nodes as if none were shared, up to `u32::MAX`.
    pub fn size(&self) -> usize {
        self.0.size as usize
    }

    pub fn depth(&self) -> usize {
        self.0.depth as usize
    }

    /// The signs that it may have for any real values of its symbols, as its shape shows them.
    pub fn signs(&self) -> Signs {
        self.0.signs
    }

    pub fn has_symbols(&self) -> bool {
        self.0.symbols != 0
    }

    pub(super) fn symbol_bits(&self) -> u64 {
        self.0.symbols
    }

    /// Whether some part of it may have no value for some values of its symbols.
    pub(super) fn has_gaps(&self) -> bool {
        self.0.has_gaps
    }

    pub(super) fn degree(&self) -> f32 {
        self.0.degree
    }

    pub(super) fn fingerprint(&self) -> u128 {
        self.0.fingerprint
    }

    /// A hash that is the same in every run.
    pub fn short_hash(&self) -> u64 {
        self.0.fingerprint as u64
    }

    /// Itself, if it has a value and is within the limit on nesting.
    pub fn checked(self) -> Result<Self> {
        limits::EXPRESSION_DEPTH.check(self.depth())?;
        match self.head() {
            Head::Undefined => Err(Error::failed("division by zero")),
            _ => Ok(self),
        }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        // A deep tree is taken apart here, since dropping it would recurse.
        if self.depth < 32 {
            return;
        }
        let mut orphans = std::mem::take(&mut self.operands).into_vec();
        while let Some(orphan) = orphans.pop() {
            if let Some(mut node) = Arc::into_inner(orphan.0) {
                orphans.extend(std::mem::take(&mut node.operands));
            }
        }
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        self.0.fingerprint == other.0.fingerprint
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.short_hash());
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
