//! Sets of any values, kept sorted.

use std::cell::Cell;
use std::cmp::Ordering;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use equivalent::{Comparable, Equivalent};
use imbl::OrdSet;

use super::sort::distinct_indexes;
use super::{Extent, List, Value};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::host::NullHost;
use crate::engine::settings::Settings;

/// A change is small, and goes to the tree, if the set has so many times more members.
const SMALL_CHANGE: usize = 16;

/// A set that is within the limits on size and nesting. Equal numbers are one member.
#[derive(Clone, Debug)]
pub struct Set(Arc<Contents>);

/// The members are a sorted list, for work on all of them, or a persistent tree, for changing a
/// few. At least one is there, and each is made from the other when it is first needed.
#[derive(Debug)]
struct Contents {
    list: OnceLock<List>,
    tree: OnceLock<OrdSet<Member>>,
    extent: Extent,
}

/// Members are ordered by the names of defined units, so that a new rate can't disturb the order.
fn without_definitions<'a>(cx: &Context<'a>) -> Context<'a> {
    Context::new(cx.settings, cx.host)
}

impl Set {
    /// Of equal values, the first is kept.
    pub fn of(cx: &Context, values: &[Value]) -> Result<Self> {
        let distinct = distinct_indexes(&without_definitions(cx), values)?;
        cx.host.reserve(distinct.len() * size_of::<Value>())?;
        Self::of_ascending(distinct.iter().map(|&at| values[at].clone()).collect())
    }

    /// Of values that are distinct and in ascending order.
    pub fn of_ascending(values: Vec<Value>) -> Result<Self> {
        List::new(values).map(Self::of_sorted_list)
    }

    /// Of a list whose items are distinct and in ascending order.
    fn of_sorted_list(list: List) -> Self {
        let extent = list.extent();
        Self(Arc::new(Contents { list: list.into(), tree: OnceLock::new(), extent }))
    }

    pub fn extent(&self) -> Extent {
        self.0.extent
    }

    /// Whether both are the same storage, which is quicker to learn than equality.
    pub fn shares(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(super) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub fn len(&self) -> usize {
        self.0.list.get().map_or_else(|| self.tree().len(), |list| list.len())
    }

    /// The members in ascending order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Value> + ExactSizeIterator + Clone {
        match self.0.list.get() {
            Some(list) => either::Left(list.iter()),
            None => either::Right(self.tree().iter().map(|member| &member.0)),
        }
    }

    /// The members in ascending order. It takes linear time only the first time after a change.
    pub fn as_list(&self) -> &List {
        self.0.list.get_or_init(|| {
            let members = self.0.tree.get().into_iter().flatten();
            List::measured(members.map(|member| member.0.clone()).collect(), self.extent())
        })
    }

    fn tree(&self) -> &OrdSet<Member> {
        self.0.tree.get_or_init(|| {
            let members = self.0.list.get().into_iter().flat_map(|list| list.iter());
            members.cloned().map(Member).collect()
        })
    }

    pub fn contains(&self, value: &Value, cx: &Context) -> Result<bool> {
        let search = Search { value, cx: &without_definitions(cx), failure: Cell::new(None) };
        let is_member = match self.0.list.get() {
            Some(list) => list.binary_search_by(|member| search.order(member).reverse()).is_ok(),
            None => self.tree().contains(&search),
        };
        search.failure.take().map_or(Ok(is_member), Err)
    }

    /// The members that are, or are not, in the other set, in ascending order.
    pub fn select(&self, other: &Self, inside: bool, cx: &Context) -> Result<Vec<Value>> {
        let mut selected = Vec::new();
        for member in self.iter() {
            if other.contains(member, cx)? == inside {
                selected.push(member.clone());
            }
            cx.poll()?;
        }
        Ok(selected)
    }

    /// Adds a value, unless an equal one is there. On failure the set is unchanged.
    pub fn insert(&mut self, value: &Value, cx: &Context) -> Result<()> {
        match self.contains(value, cx)? {
            true => Ok(()),
            false => self.add(vec![value.clone()], cx),
        }
    }

    /// Adds the members of another set. Of equal values, this set's is kept.
    pub fn extend(&mut self, other: &Self, cx: &Context) -> Result<()> {
        let fresh = other.select(self, false, cx)?;
        self.add(fresh, cx)
    }

    /// As `extend`, but of equal values it is the other set's that is kept.
    pub fn absorb(&mut self, other: &Self, cx: &Context) -> Result<()> {
        let fresh = other.select(self, false, cx)?;
        if fresh.len() == other.len() {
            return self.add(fresh, cx);
        }
        let mut united = self.clone();
        united.remove(other, cx)?;
        united.add(other.iter().cloned().collect(), cx)?;
        *self = united;
        Ok(())
    }

    /// Takes out the members of another set.
    pub fn remove(&mut self, other: &Self, cx: &Context) -> Result<()> {
        if !self.is_small_change(other.len()) {
            *self = Self::of_ascending(self.select(other, false, cx)?)?;
            return Ok(());
        }
        let leaving = other.select(self, true, cx)?;
        if leaving.is_empty() {
            return Ok(());
        }
        let mut tree = self.take_tree();
        let removed: Vec<_> =
            leaving.into_iter().flat_map(|one| tree.remove(&Member(one))).collect();
        let (removed, kept) = (removed.iter().map(|one| &one.0), tree.iter().map(|one| &one.0));
        let extent = self.extent().without(removed, kept);
        let is_shallower = extent.depth < self.extent().depth;
        self.put_tree(tree, extent);
        // The tree may keep a removed member as a separator, which must not outdo the depth.
        if is_shallower {
            *self = Self::of_sorted_list(self.as_list().clone());
        }
        Ok(())
    }

    /// The members at a range of places in the ascending order.
    pub fn part(&self, range: Range<usize>, cx: &Context) -> Result<Self> {
        let after = self.len().saturating_sub(range.end);
        // A set that is being changed member by member stays a tree.
        if self.0.tree.get().is_some() && self.is_small_change(range.start + after) {
            let last: Vec<_> = self.iter().rev().take(after).collect();
            let ends = self.iter().take(range.start).chain(last.into_iter().rev());
            let mut part = self.clone();
            part.remove(&Self::of_ascending(ends.cloned().collect())?, cx)?;
            return Ok(part);
        }
        self.as_list().part(range, cx.host).map(Self::of_sorted_list)
    }

    /// Adds values that are not members, and are distinct and in ascending order.
    fn add(&mut self, fresh: Vec<Value>, cx: &Context) -> Result<()> {
        let extent = self.extent().joined(Extent::around(&fresh)).checked()?;
        if fresh.is_empty() {
            return Ok(());
        }
        if self.is_small_change(fresh.len()) {
            let mut tree = self.take_tree();
            tree.extend(fresh.into_iter().map(Member));
            self.put_tree(tree, extent);
            return Ok(());
        }
        let cx = &without_definitions(cx);
        cx.host.reserve((self.len() + fresh.len()) * size_of::<Value>())?;
        let (mut merged, mut rest) =
            (Vec::with_capacity(self.len() + fresh.len()), &self.as_list()[..]);
        for value in fresh {
            let search = Search { value: &value, cx, failure: Cell::new(None) };
            let before = rest.partition_point(|member| search.order(member).is_gt());
            search.failure.take().map_or_else(|| cx.poll(), Err)?;
            merged.extend_from_slice(&rest[..before]);
            merged.push(value);
            rest = &rest[before..];
        }
        merged.extend_from_slice(rest);
        *self = Self::of_sorted_list(List::measured(merged, extent));
        Ok(())
    }

    fn is_small_change(&self, count: usize) -> bool {
        count < self.len() / SMALL_CHANGE
    }

    /// The tree, to be changed and handed to `put_tree`. It is shared only if the set is.
    fn take_tree(&mut self) -> OrdSet<Member> {
        let own = Arc::get_mut(&mut self.0).and_then(|contents| contents.tree.take());
        own.unwrap_or_else(|| self.tree().clone())
    }

    fn put_tree(&mut self, tree: OrdSet<Member>, extent: Extent) {
        let contents = Contents { list: OnceLock::new(), tree: tree.into(), extent };
        match Arc::get_mut(&mut self.0) {
            Some(own) => *own = contents,
            None => self.0 = Arc::new(contents),
        }
    }
}

#[derive(Clone, Debug)]
struct Member(Value);

impl Ord for Member {
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Some(a), Some(b)) = (self.0.as_int(), other.0.as_int()) {
            return a.cmp(&b);
        }
        // The tree can hand over no context. A search with one has made these comparisons before.
        let cx = Context::new(Settings::default(), &NullHost);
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

impl Search<'_> {
    /// How the value compares with a member. A failure is kept, and ends the search as equality.
    fn order(&self, member: &Value) -> Ordering {
        if let (Some(a), Some(b)) = (self.value.as_int(), member.as_int()) {
            return a.cmp(&b);
        }
        self.value.total_cmp(member, self.cx).unwrap_or_else(|error| {
            self.failure.set(Some(error));
            Ordering::Equal
        })
    }
}

impl Equivalent<Member> for Search<'_> {
    fn equivalent(&self, member: &Member) -> bool {
        self.order(&member.0).is_eq()
    }
}

impl Comparable<Member> for Search<'_> {
    fn compare(&self, member: &Member) -> Ordering {
        self.order(&member.0)
    }
}
