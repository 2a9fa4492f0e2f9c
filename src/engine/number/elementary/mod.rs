//! Constants and elementary functions, of any number and to any precision.
//!
//! Each tries an exact answer, then doubles, then a formula in balls.

mod constants;
mod exponential;
mod in_doubles;
mod inverse;
mod trigonometry;

pub use constants::{e, phi, pi, tau};
pub use exponential::{acosh, asinh, atanh, cosh, exp, ln, log, sinh, tanh};
pub use inverse::{acos, arg, asin, atan, atan2};
pub use trigonometry::{cis, cos, hypot, sin, tan, to_degrees, to_radians};
