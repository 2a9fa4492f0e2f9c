//! The identities of the words that a tree holds by name, and that some code treats apart.

use super::{Expr, Head};
use crate::engine::value::Symbol;

macro_rules! operations {
    ($($variant:ident: $name:literal,)+) => {
        /// A word that is no function of the table, but has a notation or a rule of its own.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Operation { $($variant),+ }

        impl Operation {
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// Its name in a formula.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),+ }
            }
        }
    };
}

operations! {
    Negate: "neg",
    Square: "sq",
    Reciprocal: "recip",
    Root: "root",
    Logarithm: "logb",
    Modulo: "mod",
    FloorDivide: "floordiv",
    PlusMinus: "plusminus",
    Percent: "percent",
    Join: "join",
    Not: "not",
    And: "and",
    Or: "or",
    Xor: "xor",
    ShiftLeft: "shl",
    ShiftRight: "shr",
    Unit: "unit",
    Convert: "convert",
    ToPercent: "topercent",
    ToHex: "tohex",
    ToBinary: "tobin",
    ToOctal: "tooct",
    ToSi: "tosi",
    Derivative: "deriv",
    NthDerivative: "diff",
    Integral: "integrate",
    Limit: "limit",
    Sum: "sum",
    Product: "product",
    SolveFor: "solvefor",
    Solve: "solve",
    LinearFit: "linreg",
    PolynomialFit: "polyfit",
    ExponentialFit: "expfit",
    LogarithmicFit: "logfit",
    PowerFit: "powerfit",
}

impl Operation {
    /// The one that has this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|operation| operation.name().eq_ignore_ascii_case(name))
    }

    pub fn head(self) -> Head {
        Head::Named(Symbol::new(self.name()))
    }
}

impl Expr {
    /// The operation that it is a call of.
    pub fn operation(&self) -> Option<Operation> {
        match self.head() {
            Head::Named(name) => Operation::named(name.text()),
            _ => None,
        }
    }
}
