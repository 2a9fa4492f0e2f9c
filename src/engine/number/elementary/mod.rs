//! Constants and elementary functions, of any number and to any precision.
//!
//! Exact operands give an exact result. Otherwise each tries doubles, and then a formula in balls.

pub(super) mod angle;
mod checked;
mod constants;
pub(super) mod exact;
mod exponential;
mod functions;
mod in_doubles;
mod in_pairs;
mod inverse;
mod logarithm;
mod power;
mod trigonometry;
mod unbuilt;

pub use constants::{e, phi, pi, tau};
pub(super) use functions::apply_in_radians;
pub use functions::{
    acos, acosh, arg, asin, asinh, atan, atan2, atanh, cis, cos, cosh, exp, hypot, ln, log,
    quickly, sin, sinh, tan, tanh, to_degrees, to_radians,
};
pub use unbuilt::{Action, Forecast, Program, Slot, Unbuilt};
