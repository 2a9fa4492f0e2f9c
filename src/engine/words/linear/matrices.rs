//! Matrices, which are lists of rows.

use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::guard::settle;
use crate::engine::limits;
use crate::engine::matrices::{self, Matrix};
use crate::engine::number::Number;
use crate::engine::units::Unit;
use crate::engine::value::Value;
use crate::engine::vm::Run::{Binary, Unary};
use crate::engine::vm::{Topic, word};
use crate::engine::words::algebra::matrices::Symbolic;
use crate::engine::words::broadcast::{check_size, gather};
use crate::engine::words::measure::in_unit;
use crate::engine::words::numbers::arithmetic::{divide, multiply};
use crate::engine::words::numbers::bits::integer;

pub static TOPIC: Topic = Topic {
    name: "matrices",
    summary: "A matrix is a list of rows, and a vector is a plain list. Exact on exact entries, real or complex, and pivoted on approximate ones.",
    words: &[
        word(
            "MATMUL",
            "A B -- AB",
            "the matrix product; a vector is a column on the right and a row on the left",
            &[
                "[[1 2] [3 4]] [[0 1] [1 0]] MATMUL ⇒ [[2 1] [4 3]]",
                "[[1 2] [3 4]] [1 1] MATMUL ⇒ [3 7]",
            ],
            Binary(product),
        )
        .terms("matrix multiplication, matrix product")
        .elsewhere("spreadsheets MMULT")
        .related("MATPOW"),
        word(
            "TRANSPOSE",
            "A -- A'",
            "turn rows into columns; the entries may be any values",
            &["[[1 2 3] [4 5 6]] TRANSPOSE ⇒ [[1 4] [2 5] [3 6]]"],
            Unary(transpose),
        )
        .terms("flip a matrix")
        .elsewhere("HP TRN"),
        word(
            "DET",
            "A -- x",
            "the determinant of a square matrix",
            &["[[1 2] [3 4]] DET ⇒ -2"],
            Unary(|cx, a| {
                if a.holds_expression() {
                    return Symbolic::new(cx).determinant(&rows(a)?);
                }
                let (matrix, unit) = read(cx, &rows(a)?)?;
                let size = matrix.height();
                let determinant = settle(&matrices::determinant(matrix, cx)?, cx)?;
                in_unit(cx, determinant.into(), &unit, size)
            }),
        )
        .terms("determinant")
        .elsewhere("spreadsheets MDETERM")
        .related("INVERSE"),
        word(
            "INVERSE",
            "A -- A^-1",
            "the inverse of a square matrix",
            &["[[1 2] [3 4]] INVERSE ⇒ [[-2 1] [1.5 -0.5]]"],
            Unary(inverse),
        )
        .terms("matrix inverse, invert")
        .elsewhere("spreadsheets MINVERSE")
        .related("LINSOLVE"),
        word(
            "INV",
            "x -- x^-1",
            "the reciprocal of a number, or the inverse of a matrix, as on an HP",
            &["4 INV ⇒ 0.25", "[[1 2] [3 4]] INV ⇒ [[-2 1] [1.5 -0.5]]"],
            Unary(|cx, x| match x {
                Value::List(rows) if matches!(rows.first(), Some(Value::List(_))) => inverse(cx, x),
                _ => divide(cx, &Value::int(1), x),
            }),
        )
        .related("RECIP INVERSE"),
        word(
            "RANK",
            "A -- n",
            "the number of independent rows of a matrix",
            &["[[1 2] [2 4]] RANK ⇒ 1"],
            Unary(|cx, a| match a.holds_expression() {
                true => Ok(Symbolic::new(cx).reduced(&rows(a)?)?.1.into()),
                false => Ok(matrices::rank(read(cx, &rows(a)?)?.0, cx)?.into()),
            }),
        ),
        word(
            "TRACE",
            "A -- x",
            "the sum of a square matrix's diagonal",
            &["[[1 2] [3 4]] TRACE ⇒ 5"],
            Unary(|cx, a| {
                if a.holds_expression() {
                    return Symbolic::new(cx).trace(&rows(a)?);
                }
                let (matrix, unit) = read(cx, &rows(a)?)?;
                in_unit(cx, settle(&matrix.trace(cx)?, cx)?.into(), &unit, 1)
            }),
        ),
        word(
            "RREF",
            "A -- R",
            "the reduced row echelon form of a matrix",
            &["[[1 2 3] [4 5 6]] RREF ⇒ [[1 0 -1] [0 1 2]]"],
            Unary(|cx, a| match a.holds_expression() {
                true => Ok(Symbolic::new(cx).reduced(&rows(a)?)?.0),
                false => written(cx, matrices::reduced(read(cx, &rows(a)?)?.0, cx)?),
            }),
        )
        .terms("row reduce, echelon form, gauss jordan")
        .related("RANK"),
        word(
            "IDENTITY",
            "n -- I",
            "the identity matrix of n rows",
            &["2 IDENTITY ⇒ [[1 0] [0 1]]"],
            Unary(|cx, size| match size.whole()? {
                1.. => written(cx, Matrix::identity(size.count()?, cx)?),
                _ => Err(size.type_error("a size of 1 or more")),
            }),
        )
        .terms("unit matrix, eye")
        .elsewhere("HP IDN"),
        word(
            "LINSOLVE",
            "A b -- x",
            "solve the linear system Ax = b, for a square matrix and a vector or matrix",
            &["[[2 1] [1 3]] [3 5] LINSOLVE ⇒ [0.8 1.4]"],
            Binary(solve),
        )
        .terms("linear system, simultaneous equations")
        .related("LSTSQ"),
        word(
            "MATPOW",
            "A n -- A^n",
            "a square matrix to a whole power; a negative one is a power of the inverse",
            &["[[1 1] [1 0]] 10 MATPOW ⇒ [[89 55] [55 34]]"],
            Binary(|cx, a, exponent| {
                if a.holds_expression() {
                    return Symbolic::new(cx).power(&rows(a)?, exponent.whole()?);
                }
                let (matrix, unit) = read(cx, &rows(a)?)?;
                if !unit.is_none() {
                    return Err(a.type_error("a matrix with no unit (UVAL drops one)"));
                }
                written(cx, matrices::power(matrix, &integer(cx, exponent)?, cx)?)
            }),
        )
        .terms("matrix power")
        .related("MATMUL"),
    ],
};

const MATRIX: &str = "a matrix (a list of rows, as in [[1 2] [3 4]])";

/// At least one row, and rows of one length that is not zero.
pub fn rows(value: &Value) -> Result<Vec<&[Value]>> {
    let list = value.as_list().map_err(|_| value.type_error(MATRIX))?;
    let mut rows: Vec<&[Value]> = Vec::new();
    for row in list.iter() {
        let row = row.as_list().map_err(|_| value.type_error(MATRIX))?;
        if let Some(first) = rows.first().filter(|first| first.len() != row.len()) {
            return Err(Error::failed(format!(
                "the matrix is ragged: its first row has length {}, and the one at index {} has length {}",
                first.len(),
                rows.len(),
                row.len()
            )).with_plain_message(format!(
                "the rows differ in length: it is {} in row 1, but {} in row {}",
                first.len(), row.len(), rows.len() + 1)));
        }
        rows.push(row);
    }
    match rows.first() {
        None | Some([]) => Err(value.type_error("a matrix that is not empty")),
        _ => Ok(rows),
    }
}

fn as_vector(value: &Value) -> Option<&[Value]> {
    let list = value.as_list().ok()?;
    (!list.is_empty() && list.extent().depth == 1).then_some(list)
}

/// The rows of a matrix, or of a vector stood on end.
fn rows_or_column<'a>(cx: &Context, value: &'a Value) -> Result<Vec<&'a [Value]>> {
    match as_vector(value) {
        Some(vector) => check_size(cx, vector.len()).map(|()| vector.chunks(1).collect()),
        None => rows(value),
    }
}

/// The entries as numbers of the first one's unit, and that unit.
pub fn read(cx: &Context, rows: &[&[Value]]) -> Result<(Matrix, Unit)> {
    let unit = rows[0][0].quantity()?.unit.clone();
    let matrix = Matrix::build((rows.len(), rows[0].len()), cx, |row, column| {
        let number = match &rows[row][column] {
            Value::Number(number) if unit.is_none() => number.clone(),
            other => {
                let entry = other.quantity()?;
                entry.require_true_zero("a temperature in a matrix")?;
                entry.number_in(&unit, cx)?
            }
        };
        number.check_finite().map(|()| number)
    })?;
    Ok((matrix, unit))
}

pub fn vector_of(cx: &Context, entries: impl IntoIterator<Item = Number>) -> Result<Value> {
    let entries = entries.into_iter();
    gather(cx, entries.map(|entry| settle(&entry, cx).map(Value::from)))
}

pub fn written(cx: &Context, matrix: Matrix) -> Result<Value> {
    gather(cx, matrix.rows.into_iter().map(|row| vector_of(cx, row)))
}

fn per(cx: &Context, value: Value, unit: &Unit) -> Result<Value> {
    match unit.is_none() {
        true => Ok(value),
        false => divide(cx, &value, &in_unit(cx, Value::int(1), unit, 1)?),
    }
}

fn mismatch(rule: &str, operands: [(&Value, &Matrix); 2]) -> Error {
    let [first, second] = operands.map(|(value, matrix)| match as_vector(value) {
        Some(vector) => format!("a vector of length {}", vector.len()),
        None => matrix.describe(),
    });
    Error::failed(format!("the shapes don't match: {first} and {second}")).with_hint(rule)
}

fn inverse(cx: &Context, a: &Value) -> Result<Value> {
    if a.holds_expression() {
        return Symbolic::new(cx).power(&rows(a)?, -1);
    }
    let (matrix, unit) = read(cx, &rows(a)?)?;
    per(cx, written(cx, matrices::inverse(matrix, cx)?)?, &unit)
}

fn transpose(cx: &Context, value: &Value) -> Result<Value> {
    let rows = rows(value)?;
    let (height, width) = (rows.len(), rows[0].len());
    limits::LIST.check(value.extent().values - height + width)?;
    check_size(cx, height * width)?;
    let column = |at: usize| gather(cx, rows.iter().map(|row| Ok(row[at].clone())));
    gather(cx, (0..width).map(column))
}

fn product(cx: &Context, a: &Value, b: &Value) -> Result<Value> {
    let left_rows = as_vector(a).map_or_else(|| rows(a), |vector| Ok(vec![vector]))?;
    if a.holds_expression() || b.holds_expression() {
        let are_vectors = [a, b].map(|it| as_vector(it).is_some());
        return Symbolic::new(cx).product(&left_rows, &rows_or_column(cx, b)?, are_vectors);
    }
    let (left, left_unit) = read(cx, &left_rows)?;
    let (right, right_unit) = read(cx, &rows_or_column(cx, b)?)?;
    if left.width() != right.height() {
        let rule = "the first needs a column for each row of the second";
        return Err(mismatch(rule, [(a, &left), (b, &right)]));
    }
    let product = left.times(&right, &left.guarded(right.width(), 0, cx))?;
    let product = match (as_vector(a), as_vector(b)) {
        (None, None) => written(cx, product)?,
        (Some(_), Some(_)) => settle(&product.rows[0][0], cx)?.into(),
        _ => vector_of(cx, product.rows.into_iter().flatten())?,
    };
    let product = in_unit(cx, product, &left_unit, 1)?;
    match right_unit.is_none() {
        true => Ok(product),
        false => multiply(cx, &product, &in_unit(cx, Value::int(1), &right_unit, 1)?),
    }
}

fn solve(cx: &Context, a: &Value, b: &Value) -> Result<Value> {
    if a.holds_expression() || b.holds_expression() {
        let sides = rows_or_column(cx, b)?;
        return Symbolic::new(cx).solution(&rows(a)?, &sides, as_vector(b).is_some());
    }
    solve_with(cx, a, b, |matrix, sides, cx| {
        if matrix.height() != matrix.width() {
            let wanted = "a square matrix (LSTSQ and RREF solve other systems)";
            return Err(Error::wants(wanted, matrix.describe()));
        }
        matrices::solve(matrix, sides, cx)
    })
}

/// The x of Ax = b, by a method that gets a right-hand side for each equation.
pub fn solve_with(
    cx: &Context,
    a: &Value,
    b: &Value,
    method: fn(Matrix, Matrix, &Context) -> Result<Matrix>,
) -> Result<Value> {
    let (matrix, unit) = read(cx, &rows(a)?)?;
    let (sides, side_unit) = read(cx, &rows_or_column(cx, b)?)?;
    if sides.height() != matrix.height() {
        let rule = "each equation needs one right-hand side";
        return Err(mismatch(rule, [(a, &matrix), (b, &sides)]));
    }
    let solution = method(matrix, sides, cx)?;
    let solution = match as_vector(b) {
        Some(_) => vector_of(cx, solution.rows.into_iter().flatten())?,
        None => written(cx, solution)?,
    };
    per(cx, in_unit(cx, solution, &side_unit, 1)?, &unit)
}
