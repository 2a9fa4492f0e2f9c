//! The layout tree: what is set where, whatever the output.

use super::sign::{Binding, Sign};

/// It holds the brackets that a book would print. A renderer adds those that only it needs, as one
/// row does around the halves of a fraction. No layout is deep, so a walk may recurse.
#[derive(Clone, Debug, PartialEq)]
pub enum Layout {
    /// Parts side by side on one baseline.
    Row(Vec<Self>),
    Number(Numeral),
    /// A number in another base, or the ends of a very long one.
    Digits(String),
    /// A variable or a constant. The name of a Greek letter is set as that letter.
    Symbol(String),
    /// The name of a function.
    Name(String),
    /// The name of a built-in unit.
    Unit(String),
    /// Ordinary words.
    Text(String),
    /// Words that matter less than what they stand beside.
    Remark(String),
    /// A string, in its quotes.
    Quoted(String),
    Code(String),
    Sign(Sign),
    Fraction(Box<Self>, Box<Self>),
    Power(Box<Self>, Box<Self>),
    Subscript(Box<Self>, Box<Self>),
    /// With its degree, unless that is two.
    Root(Option<u32>, Box<Self>),
    Fenced(Bracket, Box<Self>),
    /// With what stands below it and above it.
    Large(Large, Option<Box<Self>>, Option<Box<Self>>),
    /// Rows of equal length.
    Matrix(Vec<Vec<Self>>),
    /// The rows of its heading, and those of its body, all of equal length.
    Table(Vec<Vec<Self>>, Vec<Vec<Self>>),
}

/// A real number in base ten.
#[derive(Clone, Debug, PartialEq)]
pub struct Numeral {
    pub is_negative: bool,
    /// The digits before the point, with the marks that group them.
    pub whole: String,
    pub point: char,
    pub fraction: String,
    /// How many digits of the fraction are of full weight. The rest are faint.
    pub strong: usize,
    /// Whether it has more digits than these.
    pub has_more: bool,
    /// The power of ten.
    pub exponent: Option<i64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    Bars,
    Floor,
    Ceiling,
}

/// An operator that takes limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Large {
    Integral,
    Sum,
    Product,
    Limit,
}

impl From<Sign> for Layout {
    fn from(sign: Sign) -> Self {
        Self::Sign(sign)
    }
}

impl Layout {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    /// Digits with no grouping, as an exponent or a row's number is written.
    pub fn integer(value: i64) -> Self {
        Self::Number(Numeral {
            is_negative: value < 0,
            whole: value.unsigned_abs().to_string(),
            point: '.',
            fraction: String::new(),
            strong: 0,
            has_more: false,
            exponent: None,
        })
    }

    /// The parts with a sign between each and the next.
    pub fn joined(parts: impl IntoIterator<Item = Self>, sign: Sign) -> Self {
        let mut row = Vec::new();
        for part in parts {
            row.extend((!row.is_empty()).then_some(Self::Sign(sign)));
            row.push(part);
        }
        Self::row(row)
    }

    /// A row of one part is that part.
    pub fn row(parts: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(parts).map_or_else(Self::Row, |[only]| only)
    }

    pub fn infix(self, sign: Sign, right: Self) -> Self {
        Self::Row(vec![self, sign.into(), right])
    }

    pub fn prefixed(self, sign: Sign) -> Self {
        Self::Row(vec![sign.into(), self])
    }

    pub fn over(self, denominator: Self) -> Self {
        Self::Fraction(Box::new(self), Box::new(denominator))
    }

    pub fn raised(self, exponent: Self) -> Self {
        Self::Power(Box::new(self.at_least(Binding::Atom)), Box::new(exponent))
    }

    pub fn fenced(self, bracket: Bracket) -> Self {
        Self::Fenced(bracket, Box::new(self))
    }

    /// Itself, in brackets if it holds together less tightly than this.
    pub(super) fn at_least(self, binding: Binding) -> Self {
        if self.binding() < binding { self.fenced(Bracket::Round) } else { self }
    }

    pub(super) fn binding(&self) -> Binding {
        match self {
            Self::Row(parts) => parts.iter().map(Self::binding).min().unwrap_or(Binding::Atom),
            Self::Number(Numeral { is_negative: true, .. }) => Binding::Sum,
            Self::Digits(digits) if digits.starts_with('-') => Binding::Sum,
            Self::Number(Numeral { exponent: Some(_), .. }) => Binding::Product,
            Self::Text(text) if text.contains(' ') => Binding::Product,
            Self::Sign(sign) => sign.binding,
            Self::Fraction(..) | Self::Large(..) => Binding::Product,
            Self::Power(..) | Self::Root(..) => Binding::Power,
            _ => Binding::Atom,
        }
    }

    /// The part at its left end.
    pub(super) fn first(&self) -> &Self {
        match self {
            Self::Row(parts) => parts.first().map_or(self, Self::first),
            Self::Power(base, _) | Self::Subscript(base, _) => base.first(),
            _ => self,
        }
    }

    /// The part at its right end.
    pub(super) fn last(&self) -> &Self {
        match self {
            Self::Row(parts) => parts.last().map_or(self, Self::last),
            _ => self,
        }
    }
}
