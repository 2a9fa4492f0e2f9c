//! Linear systems, whose coefficients may hold parameters.

use super::{Step, equals};
use crate::engine::algebra::domain::add_nonzero;
use crate::engine::algebra::kernels::Kernels;
use crate::engine::algebra::matrix::Echelon;
use crate::engine::algebra::polynomial::{Fraction, Polynomial};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr, Head};

/// Solves polynomials of degree 1 in the first so many variables. An unknown that is left free
/// stands for itself. `None` means that they contradict one another.
pub fn solve_linear(
    equations: &[Polynomial],
    unknowns: usize,
    kernels: &mut Kernels,
    given: &Conditions,
    supposed: &mut Conditions,
    steps: &mut Vec<Step>,
    cx: &Context,
) -> Result<Option<Vec<Expr>>> {
    let row = |equation: &Polynomial| {
        let constant = (0..unknowns).fold(equation.clone(), |rest, it| rest.coefficient(it, 0));
        let coefficients = (0..unknowns).map(|it| equation.coefficient(it, 1));
        coefficients.chain([-&constant]).map(Fraction::from).collect()
    };
    let echelon =
        Echelon::new(equations.iter().map(row).collect(), unknowns + 1, kernels, given, cx)?;
    add_nonzero(supposed, &kernels.expression(&echelon.minor, cx)?, cx)?;
    if echelon.pivots.last() == Some(&unknowns) {
        steps.push(Step {
            rule: "Elimination leaves a contradiction",
            result: equals(&0.into(), &1.into()),
        });
        return Ok(None);
    }
    let mut values: Vec<_> = (0..unknowns).map(|it| kernels.kernel(it).clone()).collect();
    let mut found = Vec::new();
    for (row, &pivot) in echelon.rows.iter().zip(&echelon.pivots) {
        let mut value = row[unknowns].clone();
        for (free, multiple) in row.iter().enumerate().take(unknowns).skip(pivot + 1) {
            value = value.sub(&multiple.mul(&Fraction::variable(free), cx)?, cx)?;
        }
        let value = kernels.rationalize(value, cx)?;
        values[pivot] = kernels.expression(&value, cx)?;
        found.push(equals(kernels.kernel(pivot), &values[pivot]));
    }
    if !found.is_empty() {
        steps.push(Step {
            rule: "Gauss-Jordan elimination gives",
            result: Expr::new(Head::And, found),
        });
    }
    Ok(Some(values))
}
