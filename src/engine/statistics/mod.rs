//! Statistics of numbers: exact on exact data, and stable on approximate data.

pub mod distributions;
mod fit;
pub mod gaps;
mod moments;
mod order;
mod total;

pub use fit::{Fit, Model};
pub use moments::{correlation, line, mean, variance};
pub use order::{mode, percentile};
pub use total::{product, sum};
