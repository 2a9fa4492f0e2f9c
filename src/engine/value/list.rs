//! Lists. A long one shares its storage with its large parts, and with itself once it has grown.

use std::ops::{Deref, Range};
use std::sync::Arc;

use super::span::Span;
use super::{Extent, Value};
use crate::engine::error::Result;
use crate::engine::host::Host;
use crate::engine::limits;

/// A list of so many items is cheaper to copy than to share.
const MAX_SHORT: usize = 32;

/// A list that is within the limits on size and nesting.
#[derive(Clone, Debug)]
pub struct List(Arc<Contents>);

#[derive(Debug)]
struct Contents {
    storage: Storage,
    extent: Extent,
}

/// Lists share a buffer only if they are equally deep. So a buffer holds only shallower values,
/// which rules out a cycle and keeps the limit on nesting true of the items that are out of view.
#[derive(Debug)]
enum Storage {
    Short(Vec<Value>),
    Long(Span<Value>),
}

/// A list in the making, which fails as soon as it passes a limit.
#[derive(Clone, Debug)]
pub struct Items {
    items: Vec<Value>,
    extent: Extent,
}

impl Items {
    pub fn with_capacity(capacity: usize) -> Self {
        Self { items: Vec::with_capacity(capacity), extent: Extent::EMPTY }
    }

    #[inline(always)]
    pub fn push(&mut self, value: Value) -> Result<()> {
        self.extent = self.extent.holding(value.extent()).checked()?;
        self.items.push(value);
        Ok(())
    }

    #[inline(always)]
    pub fn push_clone(&mut self, value: &Value) -> Result<()> {
        let Some(integer) = value.as_int() else {
            return self.push(value.clone());
        };
        limits::LIST.check(self.extent.values + 1)?;
        self.extent.values += 1;
        // Unlike `push`, this makes room first and then writes the value straight into it.
        self.items.extend(std::iter::once_with(|| Value::int(integer)));
        Ok(())
    }

    /// The list so far, leaving this empty.
    pub fn finish(&mut self) -> List {
        let Self { items, extent } = std::mem::replace(self, Self::with_capacity(0));
        List::measured(items, extent)
    }
}

impl List {
    pub fn new(items: Vec<Value>) -> Result<Self> {
        let extent = Extent::around(&items).checked()?;
        Ok(Self::measured(items, extent))
    }

    /// A list whose extent is known, and within the limits.
    pub(super) fn measured(items: Vec<Value>, extent: Extent) -> Self {
        let storage = match items.len() {
            ..=MAX_SHORT => Storage::Short(items),
            _ => Storage::Long(Span::new(items)),
        };
        Self(Arc::new(Contents { storage, extent }))
    }

    fn of_span(span: Span<Value>, extent: Extent) -> Self {
        Self(Arc::new(Contents { storage: Storage::Long(span), extent }))
    }

    pub fn extent(&self) -> Extent {
        self.0.extent
    }

    /// Whether both are one list in memory, which is quicker to learn than equality.
    pub fn shares(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// A number that no other list has while this one lives.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// Appends values. On failure the list is unchanged.
    pub fn extend(&mut self, values: &[Value], host: &dyn Host) -> Result<()> {
        let extent = self.extent().joined(Extent::around(values)).checked()?;
        host.reserve(size_of_val(values))?;
        let is_short = self.len() + values.len() <= MAX_SHORT;
        if let Some(contents) = Arc::get_mut(&mut self.0) {
            let has_grown = match &mut contents.storage {
                Storage::Short(items) => {
                    is_short.then(|| items.extend_from_slice(values)).is_some()
                }
                Storage::Long(span) => span.try_extend(values),
            };
            if has_grown {
                contents.extent = extent;
                return Ok(());
            }
        }
        *self = match &self.0.storage {
            Storage::Long(span)
                if extent.depth == self.extent().depth
                    && let Some(longer) = span.extended(values) =>
            {
                Self::of_span(longer, extent)
            }
            _ if is_short => Self::measured([self, values].concat(), extent),
            _ => {
                host.reserve(size_of_val::<[Value]>(self))?;
                let is_two_ended = self.span().is_some_and(Span::has_front_room);
                Self::of_span(Span::joining(self, values, is_two_ended, Value::ZERO), extent)
            }
        };
        Ok(())
    }

    /// Appends a list, at a cost that goes with the shorter of the two. On failure it is unchanged.
    pub fn join(&mut self, other: &Self, host: &dyn Host) -> Result<()> {
        let Some(span) = other.span().filter(|span| self.len() < span.len()) else {
            return self.extend(other, host);
        };
        let extent = self.extent().joined(other.extent()).checked()?;
        let shared = (extent.depth == other.extent().depth).then(|| span.preceded(self));
        let longer = match shared.flatten() {
            Some(longer) => longer,
            None => {
                host.reserve(2 * size_of_val::<[Value]>(other))?;
                Span::joining(self, other, false, Value::ZERO)
            }
        };
        *self = Self::of_span(longer, extent);
        Ok(())
    }

    fn span(&self) -> Option<&Span<Value>> {
        match &self.0.storage {
            Storage::Short(_) => None,
            Storage::Long(span) => Some(span),
        }
    }

    /// The items in a range, which is cut short at the list's end.
    pub fn part(&self, range: Range<usize>, host: &dyn Host) -> Result<Self> {
        let end = range.end.min(self.len());
        let range = range.start.min(end)..end;
        let kept = &self[range.clone()];
        let extent = match self.extent().depth {
            1 => Extent { values: kept.len(), depth: 1 },
            _ if kept.len() < self.len() / 2 => Extent::around(kept),
            _ => self.extent().without(self[..range.start].iter().chain(&self[end..]), kept),
        };
        if let Storage::Long(span) = &self.0.storage
            && kept.len() > MAX_SHORT
            && extent.depth == self.extent().depth
            && let Some(part) = span.part(range)
        {
            return Ok(Self::of_span(part, extent));
        }
        host.reserve(size_of_val(kept))?;
        Ok(Self::measured(kept.to_vec(), extent))
    }
}

impl Deref for List {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        match &self.0.storage {
            Storage::Short(items) => items,
            Storage::Long(span) => span,
        }
    }
}
