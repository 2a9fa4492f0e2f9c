//! Arithmetic on machine words and on malachite's numbers, which knows nothing of the tower.

pub mod double_double;
pub mod parallel;
pub mod precision;
pub mod prime_field;
pub mod size;
pub mod work;
