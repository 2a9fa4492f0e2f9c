//! Yun's splitting of a polynomial into parts that have no repeated factor.

use super::sparse::Polynomial;
use crate::engine::context::Context;
use crate::engine::error::Result;

impl Polynomial {
    /// Coprime square-free parts that contain the variable, each with its multiplicity, rising.
    /// Their product is the primitive part in that variable.
    pub fn square_free_factors(&self, variable: usize, cx: &Context) -> Result<Vec<(Self, u32)>> {
        let mut rest = self.primitive_in(variable, cx)?;
        let mut slope = rest.derivative(variable);
        let (mut parts, mut multiplicity) = (Vec::new(), 0);
        while rest.contains(variable) {
            let part = rest.gcd(&slope, cx)?;
            rest = rest.divide_exact(&part, cx)?;
            slope = &slope.divide_exact(&part, cx)? - &rest.derivative(variable);
            if multiplicity > 0 && part.contains(variable) {
                parts.push((part, multiplicity));
            }
            multiplicity += 1;
        }
        Ok(parts)
    }

    /// The product of its distinct factors that contain the variable.
    pub fn square_free_part(&self, variable: usize, cx: &Context) -> Result<Self> {
        let repeated = self.gcd(&self.derivative(variable), cx)?;
        Ok(self.divide_exact(&repeated, cx)?.with_positive_lead())
    }
}
