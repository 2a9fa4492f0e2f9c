//! Sets of any values, kept sorted.

use std::borrow::Borrow;
use std::cell::Cell;
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::sync::Arc;

use super::sort::distinct_indexes;
use super::{Extent, Value};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::host::NullHost;
use crate::engine::settings::Settings;

/// A set that is within the limits on size and nesting. Equal numbers are one member.
#[derive(Clone, Debug)]
pub struct Set(Arc<Contents>);

#[derive(Clone, Debug)]
struct Contents {
    members: BTreeSet<Member>,
    extent: Extent,
}

/// Members are ordered by the names of defined units, so that a new rate can't disturb the order.
fn without_definitions<'a>(cx: &Context<'a>) -> Context<'a> {
    Context { settings: Settings { units: Default::default(), ..cx.settings }, ..*cx }
}

impl Set {
    /// Of equal values, the first is kept.
    pub fn of(cx: &Context, values: &[Value]) -> Result<Self> {
        let distinct = distinct_indexes(&without_definitions(cx), values)?;
        cx.host.reserve(distinct.len() * 2 * size_of::<Value>())?;
        Self::of_ascending(distinct.iter().map(|&at| values[at].clone()).collect())
    }

    /// Of values that are distinct and in ascending order.
    pub fn of_ascending(values: Vec<Value>) -> Result<Self> {
        let extent = Extent::around(&values).checked()?;
        let members = values.into_iter().map(Member).collect();
        Ok(Self(Arc::new(Contents { members, extent })))
    }

    pub fn extent(&self) -> Extent {
        self.0.extent
    }

    /// Whether both are the same storage, which is quicker to learn than equality.
    pub fn shares(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub fn len(&self) -> usize {
        self.0.members.len()
    }

    /// The members in ascending order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Value> + ExactSizeIterator + Clone {
        self.0.members.iter().map(|member| &member.0)
    }

    pub fn contains(&self, value: &Value, cx: &Context) -> Result<bool> {
        let search = Search { value, cx: &without_definitions(cx), failure: Cell::new(None) };
        let is_member = self.0.members.contains(&search as &dyn Key);
        search.failure.take().map_or(Ok(is_member), Err)
    }

    /// Adds distinct values, in place if the set isn't shared. On failure it is unchanged.
    pub fn extend<'a>(
        &mut self,
        distinct: impl IntoIterator<Item = &'a Value>,
        cx: &Context,
    ) -> Result<()> {
        let mut fresh = Vec::new();
        for value in distinct {
            fresh.extend((!self.contains(value, cx)?).then(|| value.clone()));
        }
        if !fresh.is_empty() {
            let extent = self.extent().joined(Extent::around(&fresh)).checked()?;
            let contents = Arc::make_mut(&mut self.0);
            contents.members.extend(fresh.into_iter().map(Member));
            contents.extent = extent;
        }
        Ok(())
    }

    /// As `extend`, but of equal values it is the other set's that is kept.
    pub fn absorb(&mut self, other: &Self, cx: &Context) -> Result<()> {
        self.extend(other.iter(), cx)?;
        let members = &mut Arc::make_mut(&mut self.0).members;
        for value in other.iter() {
            members.replace(Member(value.clone()));
        }
        Ok(())
    }
}

#[derive(Clone, Debug)]
struct Member(Value);

impl Ord for Member {
    fn cmp(&self, other: &Self) -> Ordering {
        // The tree can hand over no context. A search with one has made these comparisons before.
        let cx = Context { settings: Settings::default(), host: &NullHost };
        self.0.total_cmp(&other.0, &cx).unwrap_or(Ordering::Equal)
    }
}

impl PartialOrd for Member {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Member {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Member {}

/// A value that is looked for, with the context that comparing exact reals needs.
struct Search<'a> {
    value: &'a Value,
    cx: &'a Context<'a>,
    failure: Cell<Option<Error>>,
}

/// What the tree compares in a search: the value that is looked for, or a member.
trait Key {
    fn value(&self) -> &Value;
    fn search(&self) -> Option<&Search<'_>>;
}

impl Key for Member {
    fn value(&self) -> &Value {
        &self.0
    }

    fn search(&self) -> Option<&Search<'_>> {
        None
    }
}

impl Key for Search<'_> {
    fn value(&self) -> &Value {
        self.value
    }

    fn search(&self) -> Option<&Search<'_>> {
        Some(self)
    }
}

impl<'a> Borrow<dyn Key + 'a> for Member {
    fn borrow(&self) -> &(dyn Key + 'a) {
        self
    }
}

impl Ord for dyn Key + '_ {
    fn cmp(&self, other: &Self) -> Ordering {
        let Some(search) = self.search().or(other.search()) else {
            return Member(self.value().clone()).cmp(&Member(other.value().clone()));
        };
        // Equality ends the search.
        self.value().total_cmp(other.value(), search.cx).unwrap_or_else(|error| {
            search.failure.set(Some(error));
            Ordering::Equal
        })
    }
}

impl PartialOrd for dyn Key + '_ {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for dyn Key + '_ {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for dyn Key + '_ {}
