//! Constants and elementary functions, of any number and to any precision.
//!
//! Exact operands give an exact result. Otherwise each tries doubles, and then a formula in balls.

mod constants;
mod exponential;
mod functions;
mod in_doubles;
mod inverse;
mod trigonometry;

pub use constants::{e, phi, pi, tau};
pub(super) use functions::apply_in_radians;
pub use functions::{
    acos, acosh, arg, asin, asinh, atan, atan2, atanh, cis, cos, cosh, exp, hypot, ln, log,
    quickly, sin, sinh, tan, tanh, to_degrees, to_radians,
};
