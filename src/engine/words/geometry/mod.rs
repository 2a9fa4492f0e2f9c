//! Words on points, vectors and shapes.

pub mod coordinates;
pub mod shapes;
pub mod vectors;
