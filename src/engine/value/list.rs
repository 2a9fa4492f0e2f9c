//! Lists, which grow in place while nothing else shares them.

use std::ops::Deref;
use std::sync::Arc;

use super::{Extent, Value};
use crate::engine::error::Result;

/// A list that is within the limits on size and nesting.
#[derive(Clone, Debug)]
pub struct List(Arc<Contents>);

#[derive(Clone, Debug)]
struct Contents {
    items: Vec<Value>,
    extent: Extent,
}

impl List {
    pub fn new(items: Vec<Value>) -> Result<Self> {
        let extent = Extent::around(&items).checked()?;
        Ok(Self(Arc::new(Contents { items, extent })))
    }

    pub fn extent(&self) -> Extent {
        self.0.extent
    }

    /// Whether both are the same storage, which is quicker to learn than equality.
    pub fn shares(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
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
