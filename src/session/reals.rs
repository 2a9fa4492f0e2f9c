//! The steps of the exact reals in a file of format 2.
//!
//! They come last there, so a file that has them is read twice: for the steps alone, and then for
//! the rest.

use serde::Deserialize;

use super::literal;
use crate::engine::error::Result;
use crate::engine::number::SharedReals;

/// A file, of which only the steps are read.
#[derive(Deserialize)]
#[serde(rename = "Session")]
pub struct StepsOnly {
    #[serde(default)]
    reals: Vec<String>,
}

impl StepsOnly {
    /// Whether the first reading is needed.
    pub fn may_be_in(text: &str) -> bool {
        text.contains("0r(") && text.contains("reals")
    }

    /// Adds them to the table that is being shared.
    pub fn share(self) -> Result<()> {
        self.reals.iter().enumerate().try_for_each(|(index, step)| {
            let read = literal::budget().check(0).and_then(|()| SharedReals::read_shared(step));
            read.map_err(|error| error.about(format_args!("step #{index} of `reals`")))
        })
    }
}
