//! A number as an error message names it.

use crate::engine::error::{Cause, Error, Result};
use crate::engine::number::real::Real;
use crate::engine::number::tower::Number;
use crate::engine::settings::Settings;

/// How much of a value an error message shows.
pub const QUOTED_WIDTH: usize = 48;

impl Number {
    /// Its kind and a short form of it, as in `the complex number 1+2i`.
    pub fn describe(&self) -> String {
        let kind = match self {
            Self::Real(_) => "number",
            Self::Complex(_) => "complex number",
            Self::Quaternion(_) => "quaternion",
        };
        format!("the {kind} {}", self.abbreviated_parts(&Settings::default(), QUOTED_WIDTH))
    }

    /// The error for finding this number where something else was wanted.
    #[cold]
    pub fn type_error(&self, wanted: &str) -> Error {
        let found = self.describe();
        Error::wants(wanted, &found).with_cause(Cause::Operand(found))
    }

    pub fn real(&self) -> Result<&Real> {
        self.as_real().ok_or_else(|| self.type_error("a real number"))
    }
}
