//! The host for text that must be ready at once, such as that of a frame or an error.

use std::cell::Cell;

use crate::engine::error::{Error, Result};
use crate::engine::host::Host;

/// Enough for a formula of a few dozen operations, or for one whose parts have been evaluated.
const MAX_POLLS: u32 = 200;
/// Enough for more digits than a row can show.
const MAX_BYTES: usize = 2048;

/// Stops any work on exact reals that could be noticed.
#[derive(Default)]
pub struct QuickHost {
    polls: Cell<u32>,
}

impl Host for QuickHost {
    fn poll(&self) -> Result<()> {
        self.polls.set(self.polls.get() + 1);
        if self.polls.get() > MAX_POLLS { Err(Error::interrupted()) } else { Ok(()) }
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        if bytes > MAX_BYTES { Err(Error::interrupted()) } else { Ok(()) }
    }
}
