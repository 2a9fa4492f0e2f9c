//! A rectangle of numbers, and the product of two.

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::{GUARD_DIGITS, finer, numerical};
use crate::engine::limits;
use crate::engine::number::Number;
use crate::engine::settings::DOUBLE_PRECISION;

/// Past so many multiplications the work is done without guard digits, which is far quicker.
const MAX_GUARDED: f64 = 1e6;
/// Past so many, irrational entries are rounded, since each operation on them would be kept.
const MAX_EXACT_REAL_WORK: f64 = 30_000.0;

/// At least one row, and rows of one length that is not zero.
#[derive(Debug)]
pub struct Matrix {
    pub rows: Vec<Vec<Number>>,
}

impl Matrix {
    /// Judges the size against the limits, and then asks for each entry by its row and column.
    pub fn build(
        (height, width): (usize, usize),
        cx: &Context,
        mut entry: impl FnMut(usize, usize) -> Result<Number>,
    ) -> Result<Self> {
        limits::LIST.check(height.saturating_mul(width.saturating_add(1)))?;
        cx.host.reserve(height * width * size_of::<Number>())?;
        let mut rows = Vec::with_capacity(height);
        for row in 0..height {
            let mut entries = Vec::with_capacity(width);
            for column in 0..width {
                entries.push(entry(row, column)?);
                cx.poll()?;
            }
            rows.push(entries);
        }
        Ok(Self { rows })
    }

    pub fn identity(size: usize, cx: &Context) -> Result<Self> {
        Self::build((size, size), cx, |row, column| Ok(i64::from(row == column).into()))
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn width(&self) -> usize {
        self.rows[0].len()
    }

    pub fn shape(&self) -> (usize, usize) {
        (self.height(), self.width())
    }

    /// Its shape in words, as in `a 2x3 matrix`.
    pub fn describe(&self) -> String {
        format!("a {}x{} matrix", self.height(), self.width())
    }

    pub fn entries(&self) -> impl Iterator<Item = &Number> {
        self.rows.iter().flatten()
    }

    /// Whether it is eliminated exactly: it is rational, or small and exact.
    pub fn is_exact(&self) -> bool {
        let is_small = self.work(self.height().min(self.width())) <= MAX_EXACT_REAL_WORK;
        self.entries().all(if is_small { Number::is_exact } else { Number::is_rational })
    }

    /// The count of operations in going over each entry so many times.
    pub(super) fn work(&self, passes: usize) -> f64 {
        (self.height() * self.width()) as f64 * passes as f64
    }

    pub fn require_square(&self) -> Result<()> {
        match self.height() == self.width() {
            true => Ok(()),
            false => Err(Error::wants("a square matrix", self.describe())),
        }
    }

    pub fn require_complex(&self) -> Result<()> {
        match self.entries().any(|entry| entry.dimension() > 2) {
            true => Err(Error::wants("real or complex entries", "a quaternion")),
            false => Ok(()),
        }
    }

    pub fn is_real(&self) -> bool {
        self.entries().all(|entry| entry.as_real().is_some())
    }

    /// Whether a square matrix equals its conjugate transpose.
    pub fn is_hermitian(&self, cx: &Context) -> Result<bool> {
        for (row, entries) in self.rows.iter().enumerate() {
            for (entry, mirror) in entries[..=row].iter().zip(&self.rows) {
                if !entry.try_equals(&mirror[row].conjugate(), cx)? {
                    return Ok(false);
                }
            }
            cx.poll()?;
        }
        Ok(true)
    }

    /// The conjugate transpose.
    pub fn adjoint(&self, cx: &Context) -> Result<Self> {
        let shape = (self.width(), self.height());
        Self::build(shape, cx, |row, column| Ok(self.rows[column][row].conjugate()))
    }

    /// Its columns, and then those of another with as many rows.
    pub fn beside(&self, other: &Self, cx: &Context) -> Result<Self> {
        Self::build((self.height(), self.width() + other.width()), cx, |row, column| {
            let own = self.rows[row].get(column);
            Ok(own.unwrap_or_else(|| &other.rows[row][column - self.width()]).clone())
        })
    }

    /// Whether solving with it is too much work for guard digits, at a precision that doubles have.
    pub(super) fn is_solved_in_doubles(&self, cx: &Context) -> bool {
        self.work(self.height()) > MAX_GUARDED && cx.settings.precision <= DOUBLE_PRECISION
    }

    pub fn map(&self, cx: &Context, function: impl Fn(&Number) -> Result<Number>) -> Result<Self> {
        Self::build(self.shape(), cx, |row, column| function(&self.rows[row][column]))
    }

    pub fn copy(&self, cx: &Context) -> Result<Self> {
        self.map(cx, |entry| Ok(entry.clone()))
    }

    pub fn trace(&self, cx: &Context) -> Result<Number> {
        self.require_square()?;
        let fine = &finer(cx, GUARD_DIGITS);
        let mut diagonal = self.rows.iter().enumerate().map(|(at, row)| &row[at]);
        diagonal.try_fold(Number::from(0), |sum, entry| sum.add(entry, fine))
    }

    /// The context for work on this matrix that goes over each entry so many times.
    pub fn guarded<'a>(&self, passes: usize, extra: u32, cx: &Context<'a>) -> Context<'a> {
        let fine = finer(cx, GUARD_DIGITS.saturating_add(extra));
        match self.work(passes) {
            ..=MAX_EXACT_REAL_WORK => fine,
            ..=MAX_GUARDED => numerical(&fine),
            _ => numerical(cx),
        }
    }

    /// The product with a matrix that has a row for each of this one's columns.
    pub fn times(&self, other: &Self, cx: &Context) -> Result<Self> {
        Self::build((self.height(), other.width()), cx, |row, column| {
            let mut pairs = self.rows[row].iter().zip(&other.rows);
            pairs.try_fold(Number::from(0), |sum, (left, right)| {
                cx.poll()?;
                sum.add(&left.mul(&right[column], cx)?, cx)
            })
        })
    }
}
