//! The steps of a session's exact reals, which all its values share.
//!
//! They come last in the file, since writing the values is what finds them. So a file that has
//! them is read twice: for the steps alone, and then for the rest.

use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::engine::error::Result;
use crate::engine::number::SharedReals;
use crate::system::memory::Budget;

/// The file's field. It holds nothing itself: the steps are in the table that is being shared.
#[derive(Default)]
pub struct Reals;

impl Reals {
    pub fn is_empty(&self) -> bool {
        !SharedReals::has_shared_steps()
    }
}

impl Serialize for Reals {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        SharedReals::shared_steps().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Reals {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        IgnoredAny::deserialize(deserializer).map(|_| Self)
    }
}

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
        text.contains("0r(")
    }

    pub fn table(self) -> Result<SharedReals> {
        SharedReals::read(&self.reals, || Budget::whole().check(0))
            .map_err(|(index, error)| error.about(format_args!("step #{index} of `reals`")))
    }
}
