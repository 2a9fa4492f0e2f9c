//! The mathematical constants that a formula may name.

use super::definition::is_among;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant {
    Pi,
    Tau,
    E,
    Phi,
    Infinity,
    I,
}

impl Constant {
    const ALL: [Self; 6] = [Self::Pi, Self::Tau, Self::E, Self::Phi, Self::Infinity, Self::I];

    /// Its names as a word, with spaces between and the main one first.
    pub const fn names(self) -> &'static str {
        match self {
            Self::Pi => "PI π",
            Self::Tau => "TAU τ",
            Self::E => "E",
            Self::Phi => "PHI φ",
            Self::Infinity => "INF",
            Self::I => "I",
        }
    }

    /// The constant that has this among its names, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|constant| is_among(constant.names(), name))
    }

    /// The same where a name with a capital is a variable, as `E` and `Pi` often are. Only `PI` is
    /// also written as its word.
    pub fn in_equation(name: &str) -> Option<Self> {
        Self::named(name).filter(|_| name == "PI" || !name.contains(char::is_uppercase))
    }

    /// Whether the name is one that people write as a factor, as in `2 pi r`.
    pub fn is_factor(name: &str) -> bool {
        matches!(Self::named(name), Some(Self::Pi | Self::Tau | Self::E))
            && !name.contains(char::is_uppercase)
    }
}
