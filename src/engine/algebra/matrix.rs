//! Matrices of expressions.

use super::domain::add_nonzero;
use super::forms::expand;
use super::kernels::Kernels;
use super::polynomial::{self, Fraction, Polynomial};
use super::simplify::simplify;
use super::zero::{Verdict, test_zero};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Conditions, Expr};

pub type Rows = Vec<Vec<Expr>>;

/// The reduced row echelon form, for the values of the symbols at which the minor is not zero.
pub struct Echelon {
    pub rows: Vec<Vec<Fraction>>,
    /// The column of each row's leading one.
    pub pivots: Vec<usize>,
    /// The determinant of the pivots' rows and columns, but for its sign.
    pub minor: Fraction,
}

impl Echelon {
    /// Pivots are taken only from the first so many columns.
    pub fn new(
        mut rows: Vec<Vec<Fraction>>,
        columns: usize,
        kernels: &mut Kernels,
        given: &Conditions,
        cx: &Context,
    ) -> Result<Self> {
        let (mut pivots, mut minor) = (Vec::new(), Fraction::one());
        for column in 0..columns {
            let rank = pivots.len();
            for row in &mut rows[rank..] {
                if is_hidden_zero(&row[column], kernels, given, cx)? {
                    row[column] = Fraction::zero();
                }
            }
            let size = |it: &Fraction| (it.as_rational().is_none(), it.numerator().terms().len());
            let usable = (rank..rows.len()).filter(|&row| !rows[row][column].is_zero());
            let Some(found) = usable.min_by_key(|&row| size(&rows[row][column])) else { continue };
            rows.swap(rank, found);
            let pivot = rows[rank][column].clone();
            minor = kernels.reduce(minor.mul(&pivot, cx)?, cx)?;
            let top = rows[rank].iter().map(|it| kernels.reduce(it.div(&pivot, cx)?, cx));
            let top = top.collect::<Result<Vec<_>>>()?;
            for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
                let factor = row[column].clone();
                for (entry, over) in row.iter_mut().zip(&top).filter(|(_, over)| !over.is_zero()) {
                    *entry = kernels.reduce(entry.sub(&factor.mul(over, cx)?, cx)?, cx)?;
                }
            }
            rows[rank] = top;
            pivots.push(column);
        }
        Ok(Self { rows, pivots, minor })
    }
}

/// Whether an entry is zero by an identity that the normal form doesn't know.
fn is_hidden_zero(
    entry: &Fraction,
    kernels: &Kernels,
    given: &Conditions,
    cx: &Context,
) -> Result<bool> {
    let numerator = entry.numerator();
    if numerator.variables().iter().all(|&it| kernels.kernel(it).as_symbol().is_some()) {
        return Ok(false);
    }
    let expression = kernels.sum(numerator, cx)?;
    match test_zero(&expression, given, cx)? {
        Verdict::Unknown if !expression.has_symbols() => {
            Err(Error::failed(format!("can't tell whether {} is zero", super::brief(&expression))))
        }
        verdict => Ok(verdict.is_zero()),
    }
}

fn convert(rows: &Rows, cx: &Context) -> Result<(Kernels, Vec<Vec<Fraction>>)> {
    let mut kernels = Kernels::of(rows.iter().flatten());
    let mut row = |row: &Vec<Expr>| row.iter().map(|it| kernels.fraction(it, cx)).collect();
    let fractions = rows.iter().map(&mut row).collect::<Result<_>>()?;
    Ok((kernels, fractions))
}

/// An entry of a result. Functions in it are simplified, so that a rotation has determinant 1.
fn written(
    entry: &Fraction,
    kernels: &mut Kernels,
    given: &Conditions,
    cx: &Context,
) -> Result<Expr> {
    let entry = kernels.reduce(entry.clone(), cx).and_then(|it| kernels.rationalize(it, cx))?;
    let expression = kernels.expression(&entry, cx)?.checked()?;
    let has_call = entry.variables().iter().any(|&it| kernels.kernel(it).as_call().is_some());
    if has_call && expression.size() < 2000 {
        simplify(&expression, given, cx)
    } else {
        Ok(expression)
    }
}

/// Of a square matrix.
pub fn determinant(rows: &Rows, given: &Conditions, cx: &Context) -> Result<Expr> {
    let (mut kernels, fractions) = convert(rows, cx)?;
    let (mut whole, mut scale) = (Vec::new(), Polynomial::one());
    for row in fractions {
        let common = row.iter().try_fold(Polynomial::one(), |a, b| a.lcm(b.denominator(), cx))?;
        let cleared =
            |it: &Fraction| common.divide_exact(it.denominator(), cx)?.mul(it.numerator(), cx);
        whole.push(row.iter().map(cleared).collect::<Result<_>>()?);
        scale = scale.mul(&common, cx)?;
    }
    let value = Fraction::new(polynomial::determinant(whole, cx)?, scale, cx)?;
    written(&value, &mut kernels, given, cx)
}

/// The reduced row echelon form and the rank. What they suppose is added to the conditions.
pub fn reduced(
    rows: &Rows,
    columns: usize,
    conditions: &mut Conditions,
    given: &Conditions,
    cx: &Context,
) -> Result<(Rows, usize)> {
    let (mut kernels, fractions) = convert(rows, cx)?;
    let echelon = Echelon::new(fractions, columns, &mut kernels, given, cx)?;
    add_nonzero(conditions, &written(&echelon.minor, &mut kernels, given, cx)?, cx)?;
    let mut row =
        |row: &Vec<Fraction>| row.iter().map(|it| written(it, &mut kernels, given, cx)).collect();
    Ok((echelon.rows.iter().map(&mut row).collect::<Result<_>>()?, echelon.pivots.len()))
}

/// The X of AX = B, for a square A with as many rows as B.
pub fn solve(
    a: &Rows,
    b: &Rows,
    conditions: &mut Conditions,
    given: &Conditions,
    cx: &Context,
) -> Result<Rows> {
    let joined = a.iter().zip(b).map(|(left, right)| [&left[..], right].concat()).collect();
    match reduced(&joined, a.len(), conditions, given, cx)? {
        (rows, rank) if rank == a.len() => {
            Ok(rows.iter().map(|row| row[rank..].to_vec()).collect())
        }
        _ => Err(Error::failed("the matrix is singular")),
    }
}

pub fn identity(size: usize) -> Rows {
    (0..size).map(|row| (0..size).map(|column| i64::from(row == column).into()).collect()).collect()
}

/// The first must have a column for each row of the second. Nothing is multiplied out.
pub fn product(a: &Rows, b: &Rows, cx: &Context) -> Result<Rows> {
    let entry = |row: &[Expr], column: usize| {
        cx.poll()?;
        row.iter().zip(b).map(|(left, right)| left * &right[column]).sum::<Expr>().checked()
    };
    a.iter().map(|row| (0..b[0].len()).map(|column| entry(row, column)).collect()).collect()
}

/// A square matrix to a power, with its entries multiplied out.
pub fn power(rows: &Rows, count: u64, cx: &Context) -> Result<Rows> {
    let times = |a: &Rows, b: &Rows| -> Result<Rows> {
        product(a, b, cx)?.iter().map(|row| row.iter().map(|it| expand(it, cx)).collect()).collect()
    };
    (0..u64::BITS - count.leading_zeros()).rev().try_fold(identity(rows.len()), |power, bit| {
        let square = times(&power, &power)?;
        if count >> bit & 1 == 1 { times(&square, rows) } else { Ok(square) }
    })
}
