//! Orthogonal bases by the modified Gram-Schmidt process, for QR and least squares.

use super::entry::Entry;
use super::work::{Rows, Work, axis, largest, transposed};
use crate::engine::error::{Error, Result};

/// Orthogonal vectors. They are scaled to length 1 only at the end, so exact ones stay rational.
pub(super) struct Basis<'a, T> {
    vectors: Rows<T>,
    /// Of their lengths.
    squares: Vec<T>,
    /// The axes before this one are known to lie in their span.
    next_axis: usize,
    work: &'a Work<'a>,
}

impl<'a, T: Entry> Basis<'a, T> {
    pub fn new(work: &'a Work) -> Self {
        Self { vectors: Vec::new(), squares: Vec::new(), next_axis: 0, work }
    }

    pub fn len(&self) -> usize {
        self.vectors.len()
    }

    /// Takes from a vector its multiple of each in the basis, and gives those multiples.
    fn reduce(&self, vector: &mut [T]) -> Result<Vec<T>> {
        let multiple = |(basic, square): (&Vec<T>, &T)| {
            let multiple = self.work.dot(basic, vector)?.div(square, &self.work.cx)?;
            self.work.subtract(vector, &multiple, basic).map(|()| multiple)
        };
        self.vectors.iter().zip(&self.squares).map(multiple).collect()
    }

    /// Adds what is new in a vector, if anything is. Gives its multiple of each in the basis.
    pub fn include(&mut self, mut vector: Vec<T>) -> Result<Vec<T>> {
        let scale = largest(&vector);
        let mut multiples = self.reduce(&mut vector)?;
        if self.len() < vector.len() {
            let square = self.work.dot(&vector, &vector)?.re();
            if !vector.iter().all(|entry| self.work.is_noise(entry, scale)) {
                self.vectors.push(vector);
                self.squares.push(square);
                multiples.push(T::int(1));
            } else if !square.is_zero() {
                self.work.has_guessed.set(true);
            }
        }
        Ok(multiples)
    }

    /// Adds vectors of this length until there are so many, which must be no more than the length.
    pub fn complete(&mut self, count: usize, length: usize) -> Result<()> {
        while self.len() < count {
            if self.next_axis == length {
                return Err(Error::failed("found no orthogonal basis"));
            }
            self.include(axis(length, self.next_axis))?;
            self.next_axis += 1;
        }
        Ok(())
    }

    fn lengths(&self) -> Result<Vec<T>> {
        self.squares.iter().map(|square| square.sqrt(&self.work.cx)).collect()
    }

    pub fn normalised(&self) -> Result<Rows<T>> {
        let pairs = self.vectors.iter().zip(self.lengths()?);
        pairs.map(|(vector, length)| self.work.divided(vector, &length)).collect()
    }
}

pub(super) fn qr<T: Entry>(rows: &[Vec<T>], work: &Work) -> Result<Vec<Rows<T>>> {
    let (height, width) = (rows.len(), rows[0].len());
    let (mut basis, mut upper) =
        (Basis::new(work), vec![vec![T::int(0); width]; height.min(width)]);
    for (at, column) in transposed(rows).into_iter().enumerate() {
        for (row, multiple) in upper.iter_mut().zip(basis.include(column)?) {
            row[at] = multiple;
        }
        basis.complete(height.min(at + 1), height)?;
    }
    for (row, length) in upper.iter_mut().zip(basis.lengths()?) {
        *row = row.iter().map(|entry| entry.mul(&length, &work.cx)).collect::<Result<_>>()?;
    }
    Ok(vec![transposed(&basis.normalised()?), upper])
}

/// Solves for the first so many columns' multiples that come nearest to each of the others.
pub(super) fn least_squares<T: Entry>(
    rows: &[Vec<T>],
    unknowns: usize,
    work: &Work,
) -> Result<Rows<T>> {
    let (mut basis, mut columns) = (Basis::new(work), transposed(rows));
    let mut sides = columns.split_off(unknowns);
    let triangle: Rows<T> =
        columns.into_iter().map(|column| basis.include(column)).collect::<Result<_>>()?;
    if basis.len() < unknowns {
        return Err(dependent_columns());
    }
    for side in &mut sides {
        *side = basis.reduce(side)?;
        for (at, column) in triangle.iter().enumerate().rev() {
            let (rest, known) = side.split_at_mut(at);
            work.subtract(rest, &known[0], column)?;
        }
    }
    Ok(transposed(&sides))
}

pub(super) fn dependent_columns() -> Error {
    Error::failed("the matrix's columns are dependent, so many solutions fit equally well")
        .with_hint("NULLSPACE shows how they depend on one another")
}
