//! How big a value would be if written out, kept so that the limits cost nothing to check.

use super::Value;
use crate::engine::error::Result;
use crate::engine::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    /// The values inside, counting nested and repeated ones.
    pub values: usize,
    /// The levels of brackets and braces.
    pub depth: usize,
}

impl Extent {
    /// That of a number, a string or a name.
    pub const ATOM: Self = Self { values: 0, depth: 0 };
    /// That of an empty list or block.
    pub const EMPTY: Self = Self { values: 0, depth: 1 };

    /// That of a container of these values.
    pub fn around<'a>(members: impl IntoIterator<Item = &'a Value>) -> Self {
        let extents = members.into_iter().map(Value::extent);
        extents.fold(Self::EMPTY, Self::holding)
    }

    /// This container's, with one more member.
    #[inline]
    pub fn holding(self, member: Self) -> Self {
        Self {
            values: self.values.saturating_add(member.values).saturating_add(1),
            depth: self.depth.max(member.depth + 1),
        }
    }

    /// That of two containers run together.
    pub fn joined(self, other: Self) -> Self {
        Self {
            values: self.values.saturating_add(other.values),
            depth: self.depth.max(other.depth),
        }
    }

    /// This container's, once some members have left it. It looks at those that are kept only until
    /// it finds one as deep as the deepest that left.
    pub fn without<'a>(
        self,
        removed: impl IntoIterator<Item = &'a Value>,
        kept: impl IntoIterator<Item = &'a Value>,
    ) -> Self {
        let removed = Self::around(removed);
        let mut depth = if removed.depth < self.depth { self.depth } else { Self::EMPTY.depth };
        let mut kept = kept.into_iter();
        while depth < self.depth
            && let Some(member) = kept.next()
        {
            depth = depth.max(member.extent().depth + 1);
        }
        Self { values: self.values - removed.values, depth }
    }

    #[inline]
    pub fn checked(self) -> Result<Self> {
        limits::LIST.check(self.values)?;
        limits::NESTING.check(self.depth)?;
        Ok(self)
    }
}

impl Value {
    #[inline]
    pub fn extent(&self) -> Extent {
        match self {
            Self::List(list) => list.extent(),
            Self::Set(set) => set.extent(),
            Self::Block(block) => block.extent(),
            _ => Extent::ATOM,
        }
    }
}
