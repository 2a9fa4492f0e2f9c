//! The functions of one number. Each declares, once, all that the rest of walc knows about it.

mod constants;
mod definition;
mod intervals;
mod meaning;
mod rule;
mod table;
mod values;

pub use constants::Constant;
pub use definition::{Argument, Breaks, Definition, Domain, Family, Operand, Symmetry};
pub use meaning::{Fold, Meaning};
pub use rule::Rule;
pub use table::Function;
pub use values::thin_tail;
