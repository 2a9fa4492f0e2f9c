//! The limit on memory, judged by the count that the binary's allocator keeps.

use std::sync::OnceLock;

use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::host::Host;
use crate::system::{exhaustion, platform};

/// The allocator's count of bytes in use, and the limit. A library caller has neither.
static METER: OnceLock<(fn() -> usize, usize)> = OnceLock::new();

/// What a line may use even when the limit is passed already, so that `CLEAR` always works.
const ALLOWANCE: usize = 4 << 20;

const DEFAULT_LIMIT: usize = 2 << 30;

pub fn install(bytes_in_use: fn() -> usize, limit: Option<usize>) {
    if platform::memory_cap().is_some() {
        platform::use_one_heap();
        exhaustion::hold_spare_memory();
    }
    METER.get_or_init(|| (bytes_in_use, limit.unwrap_or_else(default_limit)));
}

/// An allocation that the system refuses ends the process, so under a cap there must be room for
/// a buffer to double between two checks.
fn default_limit() -> usize {
    platform::memory_cap().map_or(DEFAULT_LIMIT, |cap| DEFAULT_LIMIT.min(cap / 2))
}

fn in_use() -> usize {
    METER.get().map_or(0, |(bytes_in_use, _)| bytes_in_use())
}

fn limit() -> usize {
    METER.get().map_or(usize::MAX, |&(_, limit)| limit)
}

/// The limit, or the usual one for a library caller.
pub fn nominal_limit() -> usize {
    METER.get().map_or(DEFAULT_LIMIT, |&(_, limit)| limit)
}

/// Whether it is time to let go of what is only kept for undo.
pub fn is_scarce() -> bool {
    in_use() > limit() / 2
}

/// The memory that one run may reach.
#[derive(Clone, Copy)]
pub struct Budget(usize);

impl Budget {
    /// The limit itself.
    pub fn whole() -> Self {
        Self(limit())
    }

    /// For reading a session, of which so many bytes of text are in memory. What was just within
    /// the limit when it was saved needs more than that while it is built.
    pub fn for_loading(text: usize) -> Self {
        Self(limit().saturating_add(limit() / 2).saturating_add(text))
    }

    /// The limit, or a little more than is in use now.
    pub fn for_run() -> Self {
        Self(limit().max(in_use() + ALLOWANCE))
    }

    #[inline]
    pub fn check(self, more: usize) -> Result<()> {
        if in_use().saturating_add(more) > self.0 {
            return Err(exceeded());
        }
        Ok(())
    }
}

/// A host with no effects, for work that only memory limits.
impl Host for Budget {
    fn poll(&self) -> Result<()> {
        self.check(0)
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        self.check(bytes)
    }
}

#[cold]
fn exceeded() -> Error {
    let size = match limit() {
        bytes if bytes % (1 << 30) == 0 => format!("{} GiB", bytes >> 30),
        bytes => format!("{} MiB", bytes >> 20),
    };
    Error::new(
        ErrorKind::Limit,
        format!("past the limit of {size} of memory; --max-memory changes it"),
    )
}
