//! What the parser learns of a formula besides its tree.

use crate::engine::source::Span;
use crate::engine::value::Symbol;

/// How much a line looks like a formula, and not like RPN, which it may be too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// `5 -3`.
    #[default]
    None,
    /// `2 pi`, which is a formula only among other formulas.
    Weak,
    /// `3 + 4` and `10 min`.
    Strong,
    /// `25 Dec 2026`, which nobody writes as RPN.
    Certain,
}

#[derive(Debug, Default)]
pub struct Facts {
    /// Whether an operator or a function stands alone before an operand, as none does in RPN.
    pub has_spaced_operator: bool,
    /// Whether it makes one operand of words that RPN has always kept apart, as in `2 pi`. A
    /// batch run keeps the RPN's result.
    pub joins_words: bool,
    /// Whether it takes a mixed number out of the middle of two fractions, as in `1/3 1/6`.
    pub splits_fraction: bool,
    /// What its operands suggest.
    pub likeness: Likeness,
    /// The names that must be functions for it to be a formula, as `sin` is in `sin 1`.
    pub spaced_functions: Vec<Symbol>,
    /// The names that must be values, as `pi` is in `2 pi`.
    pub spaced_factors: Vec<Symbol>,
    /// The names that stand alone as operands.
    pub names: Vec<Symbol>,
    /// The units that stand alone after a number.
    pub spaced_units: Vec<Symbol>,
    /// The pieces whose meaning rests on the settings or the variables, with text that doesn't.
    pub respellings: Vec<(Span, String)>,
}

impl Facts {
    /// The respellings that lie within the span, in order, but for those that lie in others.
    pub fn respellings_in(&self, whole: Span) -> Vec<(Span, String)> {
        let is_inside = |(span, _): &&(Span, String)| {
            whole.range().start <= span.range().start && span.range().end <= whole.range().end
        };
        let start =
            self.respellings.partition_point(|(it, _)| it.range().start < whole.range().start);
        self.respellings[start..].iter().take_while(is_inside).cloned().collect()
    }

    /// Orders the respellings. The parser may have read a piece twice, or a piece and its whole.
    pub(super) fn finish(&mut self) {
        let order = |span: &Span| (span.range().start, std::cmp::Reverse(span.range().end));
        self.respellings.sort_by_key(|(span, _)| order(span));
        self.respellings.dedup_by(|later, earlier| {
            later.0 == earlier.0 || later.0.range().start < earlier.0.range().end
        });
    }
}
