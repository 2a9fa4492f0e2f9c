//! The one table of operators: their spellings, their words and how tightly they bind.

use serde::{Deserialize, Serialize};

/// How tightly an operator binds, loosest first. Sessions hold these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Precedence {
    Conversion,
    Or,
    Xor,
    And,
    Not,
    Comparison,
    BitOr,
    BitAnd,
    Shift,
    Sum,
    Product,
    Implied,
    Power,
    Atom,
}

impl Precedence {
    /// The loosest that the right operand of an operator of this precedence may have.
    pub fn tighter(self) -> Self {
        let all = Infix::ALL.iter().map(|operator| operator.precedence());
        all.chain([Self::Not]).filter(|other| *other > self).min().unwrap_or(Self::Atom)
    }
}

macro_rules! infix_operators {
    ($($name:ident: $precedence:ident, $word:literal, [$($spelling:literal),*];)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Infix { $($name),+ }

        impl Infix {
            pub const ALL: &[Self] = &[$(Self::$name),+];

            pub fn precedence(self) -> Precedence {
                match self { $(Self::$name => Precedence::$precedence),+ }
            }

            /// The main name of the word that does it.
            pub fn word(self) -> &'static str {
                match self { $(Self::$name => $word),+ }
            }

            /// The usual one comes first.
            pub fn spellings(self) -> &'static [&'static str] {
                match self { $(Self::$name => &[$($spelling),*]),+ }
            }
        }
    };
}

impl Infix {
    pub fn is_on_bits(self) -> bool {
        use Precedence::{BitAnd, BitOr, Shift, Xor};
        matches!(self.precedence(), BitAnd | BitOr | Shift | Xor)
    }
}

infix_operators! {
    Or: Or, "OR", ["or", "∨"];
    Xor: Xor, "XOR", ["xor"];
    And: And, "AND", ["and", "∧"];
    Equal: Comparison, "=", ["==", "="];
    Unequal: Comparison, "!=", ["!=", "≠"];
    Less: Comparison, "<", ["<"];
    AtMost: Comparison, "<=", ["<=", "≤"];
    Greater: Comparison, ">", [">"];
    AtLeast: Comparison, ">=", [">=", "≥"];
    BitOr: BitOr, "OR", ["|"];
    BitAnd: BitAnd, "AND", ["&"];
    ShiftLeft: Shift, "<<", ["<<"];
    ShiftRight: Shift, ">>", [">>"];
    Add: Sum, "+", ["+"];
    Subtract: Sum, "-", ["-", "−", "‐", "‑", "‒", "–", "—"];
    Join: Sum, "++", ["++"];
    Multiply: Product, "*", ["*", "×", "·", "⋅", "of"];
    Divide: Product, "/", ["/", "÷"];
    FloorDivide: Product, "//", ["//"];
    Modulo: Product, "%", ["mod", "%"];
    Implied: Implied, "*", [];
    Power: Power, "**", ["^", "**"];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Root,
    Not,
    Factorial,
    /// `x°`
    Degrees,
    /// `x%`
    Percent,
}

pub const MINUS_SIGNS: [char; 7] = ['-', '−', '‐', '‑', '‒', '–', '—'];
pub const CONVERSIONS: [&str; 4] = ["to", "in", "->", "→"];

/// Whether the name is an operator where one is expected.
pub fn is_keyword(name: &str) -> bool {
    let spellings = Infix::ALL.iter().flat_map(|operator| operator.spellings());
    spellings.chain(&CONVERSIONS).any(|spelling| spelling.eq_ignore_ascii_case(name))
}
