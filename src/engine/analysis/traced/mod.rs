//! Methods for a function whose formula is known. They evaluate it on intervals, so they can rule
//! out a root or a peak between two samples. Each gives `None` where it can't be certain.

mod expression;
mod minimum;
mod peaks;
mod roots;
mod search;
mod taylor;

pub use expression::{Expression, Id, Node};
pub use minimum::{Minimum, minimum};
pub use peaks::{is_negligible_at, peaks};
pub use roots::{Root, roots};
pub use taylor::agrees_at;
