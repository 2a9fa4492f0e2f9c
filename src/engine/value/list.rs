//! Lists, which grow in place while nothing else shares them.

use std::ops::Deref;
use std::sync::Arc;

use super::{Extent, Value};
use crate::engine::error::Result;
use crate::engine::limits;

/// A list that is within the limits on size and nesting.
#[derive(Clone, Debug)]
pub struct List(Arc<Items>);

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
        List(Arc::new(std::mem::replace(self, Self::with_capacity(0))))
    }
}

impl List {
    pub fn new(items: Vec<Value>) -> Result<Self> {
        let extent = Extent::around(&items).checked()?;
        Ok(Self(Arc::new(Items { items, extent })))
    }

    pub fn extent(&self) -> Extent {
        self.0.extent
    }

    /// Whether both are the same storage, which is quicker to learn than equality.
    pub fn shares(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// The items that growing it would first copy.
    pub fn copied_to_grow(&self) -> usize {
        if Arc::strong_count(&self.0) > 1 { self.len() } else { 0 }
    }

    /// Appends values. On failure the list is unchanged.
    pub fn extend(&mut self, values: &[Value]) -> Result<()> {
        let extent = self.extent().joined(Extent::around(values)).checked()?;
        let contents = Arc::make_mut(&mut self.0);
        contents.items.extend_from_slice(values);
        contents.extent = extent;
        Ok(())
    }
}

impl Deref for List {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        &self.0.items
    }
}
