//! The matrix words, where an entry is an expression.

use super::rewriting::result;
use crate::engine::algebra::lost_conditions;
use crate::engine::algebra::matrix::{self, Rows};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Conditions, Expr, Head};
use crate::engine::value::{Expression, Value};
use crate::engine::words::broadcast::gather;

/// The entries of some matrices, and what every result must carry from them.
pub struct Symbolic<'a> {
    cx: &'a Context<'a>,
    source: Expression,
    /// What the elimination supposed.
    supposed: Conditions,
}

fn require_match(a: usize, b: usize, rule: &str) -> Result<()> {
    match a == b {
        true => Ok(()),
        false => {
            Err(Error::failed(format!("the shapes don't match: {a} against {b}")).with_hint(rule))
        }
    }
}

impl<'a> Symbolic<'a> {
    pub fn new(cx: &'a Context) -> Self {
        Self { cx, source: Expr::int(0).into(), supposed: Conditions::default() }
    }

    fn read(&mut self, rows: &[&[Value]]) -> Result<Rows> {
        let mut entry = |value: &Value| {
            let entry = Expression::of(value, self.cx)?;
            if entry.tree.is_statement() {
                return Err(value.type_error("a number or an expression"));
            }
            self.source.conditions.extend(&entry.conditions);
            self.source.is_approximate |= entry.is_approximate;
            Ok(entry.tree)
        };
        let read: Rows =
            rows.iter().map(|row| row.iter().map(&mut entry).collect()).collect::<Result<_>>()?;
        let all = [self.source.tree.clone()].into_iter().chain(read.iter().flatten().cloned());
        self.source.tree = Expr::written(Head::List, all.collect());
        Ok(read)
    }

    fn read_square(&mut self, rows: &[&[Value]]) -> Result<Rows> {
        match (rows.len(), rows[0].len()) {
            (height, width) if height == width => self.read(rows),
            (height, width) => {
                Err(Error::wants("a square matrix", format_args!("a {height}×{width} matrix")))
            }
        }
    }

    fn entry(&self, tree: Expr) -> Result<Value> {
        let mut conditions = lost_conditions(&self.source.tree, &tree, self.cx)?;
        conditions.extend(&self.supposed);
        result(tree, &[&self.source], &conditions, self.cx)
    }

    fn vector(&self, entries: impl IntoIterator<Item = Expr>) -> Result<Value> {
        gather(self.cx, entries.into_iter().map(|it| self.entry(it)))
    }

    fn matrix(&self, rows: Rows) -> Result<Value> {
        gather(self.cx, rows.into_iter().map(|row| self.vector(row)))
    }

    pub fn determinant(mut self, rows: &[&[Value]]) -> Result<Value> {
        let rows = self.read_square(rows)?;
        self.entry(matrix::determinant(&rows, &self.source.conditions, self.cx)?)
    }

    pub fn trace(mut self, rows: &[&[Value]]) -> Result<Value> {
        let rows = self.read_square(rows)?;
        self.entry(rows.iter().enumerate().map(|(at, row)| row[at].clone()).sum())
    }

    pub fn reduced(mut self, rows: &[&[Value]]) -> Result<(Value, usize)> {
        let read = self.read(rows)?;
        let given = &self.source.conditions;
        let (reduced, rank) =
            matrix::reduced(&read, rows[0].len(), &mut self.supposed, given, self.cx)?;
        Ok((self.matrix(reduced)?, rank))
    }

    /// A vector stands as a row on the left, and as a column on the right.
    pub fn product(
        mut self,
        a: &[&[Value]],
        b: &[&[Value]],
        are_vectors: [bool; 2],
    ) -> Result<Value> {
        require_match(a[0].len(), b.len(), "the first needs a column for each row of the second")?;
        let product = matrix::product(&self.read(a)?, &self.read(b)?, self.cx)?;
        match are_vectors {
            [false, false] => self.matrix(product),
            [true, true] => self.entry(product[0][0].clone()),
            _ => self.vector(product.into_iter().flatten()),
        }
    }

    /// The x of Ax = b.
    pub fn solution(mut self, a: &[&[Value]], b: &[&[Value]], is_vector: bool) -> Result<Value> {
        require_match(a.len(), b.len(), "each equation needs one right-hand side")?;
        let sides = self.read(b)?;
        let solution = self.solve(a, &sides)?;
        if is_vector { self.vector(solution.into_iter().flatten()) } else { self.matrix(solution) }
    }

    fn solve(&mut self, a: &[&[Value]], b: &Rows) -> Result<Rows> {
        let a = self.read_square(a)?;
        matrix::solve(&a, b, &mut self.supposed, &self.source.conditions, self.cx)
    }

    pub fn power(mut self, rows: &[&[Value]], count: i64) -> Result<Value> {
        let base = match count < 0 {
            true => self.solve(rows, &matrix::identity(rows.len()))?,
            false => self.read_square(rows)?,
        };
        self.matrix(if count == -1 {
            base
        } else {
            matrix::power(&base, count.unsigned_abs(), self.cx)?
        })
    }
}
