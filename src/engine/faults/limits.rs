//! The sizes past which a program is refused.

use crate::engine::error::{Error, ErrorKind, Result};

/// The most that there may be of something.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub max: usize,
    /// Completes "past the limit of ...".
    pub name: &'static str,
}

const fn limit(max: usize, name: &'static str) -> Limit {
    Limit { max, name }
}

pub const DIGITS: Limit = limit(20_000_000, "20 million digits in a number");
pub const PRECISION: Limit = limit(2_000_000, "2 million digits of precision");
pub const DEQUE: Limit = limit(20_000_000, "20 million values in a deque");
/// Nested and repeated values count, so that shared structure can't hide a huge list.
pub const LIST: Limit = limit(20_000_000, "20 million values in a list or block");
pub const NESTING: Limit = limit(500, "500 levels of nesting");
pub const FORMULA: Limit = limit(100, "100 levels of nesting in a formula");
/// It bounds the few walks that recurse: the order of two expressions, and printing.
pub const EXPRESSION_DEPTH: Limit = limit(1000, "1000 levels of nesting in an expression");
/// A part that is shared counts at each use.
pub const EXPRESSION_SIZE: Limit = limit(5_000_000, "5 million parts in a written expression");
pub const TAYLOR: Limit = limit(200, "degree 200 in a Taylor polynomial");
pub const DERIVATIVES: Limit = limit(1000, "1000 derivatives in turn");
pub const RANGE_TERMS: Limit = limit(10_000_000, "10 million terms with no closed form");
pub const CALLS: Limit = limit(1_000_000, "1 million nested calls");
/// Calls that use the native stack: those from a solver, or into another dialect.
pub const REENTRY: Limit = limit(32, "32 solvers or dialects inside one another");
pub const STRING: Limit = limit(256 << 20, "256 MiB in a string or line");
pub const UNIT: Limit = limit(1000, "1000 factors in a unit");
pub const SOURCES: Limit = limit(1_000_000, "1 million measurements in an uncertain value");
pub const PROPAGATION: Limit = limit(100_000_000, "100 million steps in carrying uncertainty");
pub const DEGREE: Limit = limit(100, "degree 100 in a fitted polynomial");
/// The middle of a distribution takes about 15 terms for each standard deviation.
pub const TERMS: Limit = limit(1_000_000, "1 million terms in a series");
pub const ZETA_HEIGHT: Limit = limit(100_000, "100,000 in the imaginary part");
/// A search keeps every group's place for every state of the expression.
pub const GROUPS: Limit = limit(100, "100 groups in a regular expression");
pub const POLYNOMIAL_TERMS: Limit = limit(200_000, "200,000 terms in a polynomial");
pub const POLYNOMIAL_DIGITS: Limit = limit(20_000_000, "20 million digits in a polynomial");
/// A step is a product of two machine integers. A longer coefficient counts as several.
pub const POLYNOMIAL_WORK: Limit = limit(1_000_000_000, "1 billion steps in multiplying out");
pub const SPARSE_DEGREE: Limit = limit(1_000_000, "degree 1 million in a polynomial");
pub const DENSE_DEGREE: Limit = limit(10_000, "degree 10,000 in dividing polynomials");
pub const FACTOR_DEGREE: Limit = limit(1000, "degree 1000 in factoring or solving");
pub const ELIMINATION: Limit = limit(3_000_000, "3 million steps in eliminating unknowns");
pub const KERNELS: Limit = limit(1000, "1000 symbols and functions in a polynomial");
pub const SOLUTIONS: Limit = limit(10_000, "10,000 solutions");
pub const SIMPLIFIED: Limit = limit(100_000, "100,000 parts in an expression to simplify or solve");

impl Limit {
    #[inline]
    pub fn check(self, size: usize) -> Result<()> {
        if size > self.max {
            return Err(self.exceeded());
        }
        Ok(())
    }

    /// Judges a size before the work is done. An estimate that is not a number is refused.
    pub fn check_estimate(self, size: f64) -> Result<()> {
        if size <= self.max as f64 {
            return Ok(());
        }
        Err(self.exceeded())
    }

    #[cold]
    pub fn exceeded(self) -> Error {
        Error::new(ErrorKind::Limit, format!("past the limit of {}", self.name))
    }
}
