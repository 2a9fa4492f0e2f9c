//! Number theory: counting, modular arithmetic, primes and factors.

mod counting;
mod curve;
mod factor;
mod modular;
mod primes;
mod ring;

pub use counting::{combinations, fibonacci, gcd, integer_sqrt, lcm, permutations};
pub use factor::factor;
pub use modular::{modular_inverse, modular_power};
pub use primes::{is_prime, next_prime};
