//! The last step of the formula that made an exact real, for those who convert it.

use super::function::Function;
use super::node::Operation;
use crate::engine::number::real::Real;

pub enum Shape {
    Pi,
    /// Of any number of terms, or of a lone fraction.
    Sum,
    Negation,
    Difference,
    Product,
    Quotient,
    Power,
    /// By its name, and in radians.
    Function(&'static str),
}

impl Real {
    /// `None` for a rational or an approximate number.
    pub fn shape(&self) -> Option<(Shape, Vec<Self>)> {
        self.with_node(|node| {
            let shape = match node.operation {
                Operation::Pi => Shape::Pi,
                Operation::Fraction | Operation::Add => Shape::Sum,
                Operation::Negate => Shape::Negation,
                Operation::Subtract => Shape::Difference,
                Operation::Multiply => Shape::Product,
                Operation::Divide => Shape::Quotient,
                Operation::Power => Shape::Power,
                Operation::Function(function) => {
                    Shape::Function(Function::NAMES[function as usize].1)
                }
                Operation::Special(special) => Shape::Function(special.name),
            };
            (shape, node.operands().to_vec())
        })
    }
}
