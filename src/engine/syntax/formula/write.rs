//! Writing a formula from the inside out, with the parentheses that it needs to read back.

use serde::{Deserialize, Serialize};

use super::operators::{Infix, Precedence};
use crate::engine::number::Number;
use crate::engine::syntax::hint;
use crate::engine::units;
use crate::engine::value::{Value, is_name};

/// A formula's text, and how tightly its outermost operator binds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FormulaText {
    pub text: String,
    pub precedence: Precedence,
}

impl FormulaText {
    pub fn atom(text: String) -> Self {
        Self { text, precedence: Precedence::Atom }
    }

    /// A value, given how it prints.
    pub fn value(value: &Value, text: String) -> Self {
        let has = |signs: &[char]| text.replace("e-", "e").contains(signs);
        let precedence = match value {
            // Only beside an `i` are `j` and `k` read as a quaternion's.
            Value::Number(Number::Quaternion(_)) => {
                let has_axes = text.matches(['i', 'j', 'k']).count() > 1;
                let lead = if text.starts_with('-') { "0i" } else { "0i+" };
                return Self::atom(format!("({}{text})", if has_axes { "" } else { lead }));
            }
            Value::Number(_) if has(&['+', '-', ' ']) => Precedence::Sum,
            Value::Number(_) if has(&['/', '*']) => Precedence::Product,
            Value::Number(_) if has(&['^']) => Precedence::Power,
            Value::Quantity(_) if has(&['+', '-', '*', '/', '^']) => Precedence::Sum,
            Value::Quantity(_) => Precedence::Power,
            // Its own signs would run into the operator's.
            Value::Date(_) => Precedence::Comparison,
            Value::Duration(_) | Value::Parts(_) if has(&['-', '/']) => Precedence::Sum,
            Value::Percentage(_) if text.starts_with('-') => Precedence::Sum,
            _ => Precedence::Atom,
        };
        Self { text, precedence }
    }

    /// A word such as `0xFF`, as it was typed.
    pub fn prefixed_literal(word: &str) -> Option<Self> {
        const LONGEST: usize = 40;
        let is_one = word.len() <= LONGEST
            && base_of(word).is_some()
            && word.chars().all(|next| next.is_ascii_alphanumeric() || next == '_');
        is_one.then(|| Self::atom(word.to_owned()))
    }

    /// The base of its first literal that is in hexadecimal, octal or binary.
    pub fn typed_base(&self) -> Option<u8> {
        self.text.split(|next: char| !next.is_alphanumeric() && next != '.').find_map(base_of)
    }

    /// Whether the word with this main name is written as a sign.
    pub fn is_sign(word: &str) -> bool {
        word == "'" || infix(word).is_some()
    }

    /// A sign or a name applied to operands. `None` if no formula can call it.
    pub fn application(name: &str, operands: &[Self]) -> Option<Self> {
        Some(match (infix(name), operands) {
            (Some(operator), [left, right]) => Self::operation(operator, left, right),
            (_, [only]) if name == "'" => {
                let text = format!("-{}", only.enclosed(only.precedence < Precedence::Power));
                Self { text, precedence: Precedence::Sum }
            }
            _ if !is_name(name) && !matches!(name, "true" | "false") => return None,
            (_, []) => Self::atom(name.to_owned()),
            _ => {
                let operands: Vec<_> = operands.iter().map(|operand| &*operand.text).collect();
                Self::atom(format!("{name}({})", operands.join(", ")))
            }
        })
    }

    fn operation(operator: Infix, left: &Self, right: &Self) -> Self {
        let precedence = operator.precedence();
        let sign = operator.spellings().iter().find(|sign| !is_name(sign)).unwrap_or(&"");
        let chains = !matches!(precedence, Precedence::Comparison | Precedence::Power);
        let right = right.enclosed(right.precedence <= precedence);
        let is_loose = left.precedence < precedence || (left.precedence == precedence && !chains);
        let left = left.enclosed(is_loose || would_merge(&left.text, sign, &right));
        Self { text: format!("{left}{sign}{right}"), precedence }
    }

    fn enclosed(&self, is_needed: bool) -> String {
        if is_needed { format!("({})", self.text) } else { self.text.clone() }
    }
}

fn base_of(word: &str) -> Option<u8> {
    match word.as_bytes() {
        [b'0', b'x' | b'X', ..] => Some(16),
        [b'0', b'o' | b'O', ..] => Some(8),
        [b'0', b'b' | b'B', ..] => Some(2),
        _ => None,
    }
}

fn infix(word: &str) -> Option<Infix> {
    Infix::ALL.iter().copied().find(|operator| operator.word() == word && !is_name(word))
}

/// Whether the end of `left` and the start of `right` would be read as one literal, as in the date
/// `2026-12-21`, the half metre `1/2_m` and the speed `2_m/s`, or be ambiguous as `17%-5` is.
fn would_merge(left: &str, sign: &str, right: &str) -> bool {
    let in_word = |next: char| next.is_alphanumeric() || "_.°".contains(next);
    let last = left.rsplit(|next| !in_word(next)).next().unwrap_or_default();
    let first =
        right.trim_start_matches('(').split(|next| !in_word(next)).next().unwrap_or_default();
    let is_quantity =
        |word: &str| word.starts_with(|first: char| first.is_ascii_digit()) && word.contains('_');
    let is_date = || {
        let start = left.rsplit(|next: char| !next.is_ascii_digit() && !sign.contains(next)).next();
        let end = right.split(|next: char| !next.is_ascii_digit()).next();
        let run = format!("{}{sign}{}", start.unwrap_or_default(), end.unwrap_or_default());
        let parts: Vec<_> = run.split(sign).collect();
        parts.last_chunk::<3>().is_some_and(|parts| {
            parts.map(str::len) == [4, 2, 2]
                || hint::date_or_arithmetic(&parts.join(sign)).is_some()
        })
    };
    match sign {
        "-" => left.ends_with('%') || is_date(),
        "*" | "/" if is_quantity(last) => units::is_unit(first),
        "/" => (last.parse::<u64>().is_ok() && is_quantity(first)) || is_date(),
        _ => false,
    }
}
