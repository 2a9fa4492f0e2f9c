//! The sign of a number, and the signs that a function may take.

use malachite::Rational;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    Negative,
    Zero,
    Positive,
}

impl Sign {
    pub const ALL: [Self; 3] = [Self::Negative, Self::Zero, Self::Positive];

    pub fn of(x: &Rational) -> Self {
        Self::ALL[usize::from(*x >= 0u32) + usize::from(*x > 0u32)]
    }

    pub fn to_i64(self) -> i64 {
        self as i64 - 1
    }

    pub fn opposite(self) -> Self {
        self.times(Self::Negative)
    }

    pub fn times(self, other: Self) -> Self {
        Self::ALL[(self.to_i64() * other.to_i64() + 1) as usize]
    }
}

/// A set of signs, a bit each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Signs(u8);

impl Signs {
    pub const ANY: Self = Self(0b111);
    pub const NOT_NEGATIVE: Self = Self(0b110);

    pub fn only(sign: Sign) -> Self {
        Self(1 << sign as u8)
    }

    fn iter(self) -> impl Iterator<Item = Sign> {
        Sign::ALL.into_iter().filter(move |sign| self.0 >> *sign as u8 & 1 == 1)
    }

    pub fn single(self) -> Option<Sign> {
        self.iter().next().filter(|_| self.0.count_ones() == 1)
    }

    fn pairwise(self, other: Self, result: fn(Sign, Sign) -> Self) -> Self {
        let pairs = self.iter().flat_map(|a| other.iter().map(move |b| result(a, b)));
        Self(pairs.fold(0, |all, signs| all | signs.0))
    }

    pub fn of_product(self, other: Self) -> Self {
        self.pairwise(other, |a, b| Self::only(a.times(b)))
    }

    pub fn of_square(self) -> Self {
        self.pairwise(self, |a, _| Self::only(a.times(a)))
    }

    pub fn of_sum(self, other: Self) -> Self {
        self.pairwise(other, |a, b| match (a, b) {
            (Sign::Zero, sign) | (sign, Sign::Zero) => Self::only(sign),
            _ if a == b => Self::only(a),
            _ => Self::ANY,
        })
    }
}
