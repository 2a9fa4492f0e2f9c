//! The special functions. Each has a formula in balls, and so is an exact real on exact operands.
//!
//! Apart from gamma they take rationals and exact reals only; `guard::exactly` supplies those.

mod beta;
mod gamma;
mod incomplete;
mod inverse;
mod lambert;
mod root;
mod stirling;
mod tails;
mod zeta;

pub use beta::{beta, beta_kernel, gamma_kernel, ln_gamma};
pub use gamma::{factorial, factorial_bits, gamma};
pub use lambert::lambert_w;
pub use root::polynomial_root;
pub use tails::{Tails, beta_quantile, beta_tails, erf, erfc, gamma_quantile, gamma_tails};
pub use zeta::zeta;

use super::exact::Special;

/// Every function that a session can name.
pub(super) static ALL: &[&Special] = &[
    &gamma::REAL,
    &gamma::REAL_PART,
    &gamma::IMAGINARY_PART,
    &beta::LN_GAMMA,
    &tails::LOWER_GAMMA,
    &tails::UPPER_GAMMA,
    &tails::LOWER_BETA,
    &tails::LOWER_GAMMA_INVERSE,
    &tails::UPPER_GAMMA_INVERSE,
    &tails::LOWER_BETA_INVERSE,
    &lambert::LAMBERT_W,
    &root::POLYNOMIAL_ROOT,
    &zeta::REAL_PART,
    &zeta::IMAGINARY_PART,
];
