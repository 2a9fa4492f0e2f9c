//! What a function does beside one place, where intervals alone would say nothing: at a pole, a
//! hole, an edge of its domain, or infinity.
//!
//! With t the distance from the place, or 1/|x| toward infinity, the function is written as a sum
//! of terms of falling size. The last term's coefficient is an interval that bounds all the rest,
//! so the sum holds for every t up to a stated width, and not only in the limit.

mod antiderivative;
mod coefficient;
mod expand;
mod expansion;
mod functions;
mod size;

pub use antiderivative::Area;
pub use coefficient::{Near, Outcome, Rigour, Trouble};
pub use expand::Approach;
pub use expansion::{Expansion, Limit};
