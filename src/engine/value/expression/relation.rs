//! How the two sides of an equation or an inequality compare.

use super::Signs;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::Unequal => "!=",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
        }
    }

    /// The signs of the left side less the right one for which it holds.
    pub fn signs(self) -> Signs {
        match self {
            Self::Equal => Signs::ZERO,
            Self::Unequal => Signs::NONZERO,
            Self::Less => Signs::NEGATIVE,
            Self::AtMost => Signs::NEGATIVE | Signs::ZERO,
            Self::Greater => Signs::POSITIVE,
            Self::AtLeast => Signs::POSITIVE | Signs::ZERO,
        }
    }

    /// The same relation with its sides exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
            symmetric => symmetric,
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Greater => Self::AtMost,
            Self::AtLeast => Self::Less,
        }
    }
}
