//! Reading a table's column, and putting loose values in rows and columns.

use crate::engine::error::{Error, Result};
use crate::engine::table::{Columns, counted};
use crate::engine::value::Value;
use crate::engine::vm::Run::Direct;
use crate::engine::vm::{Effects, Machine, Topic, word};

pub static TOPIC: Topic = Topic {
    name: "tables",
    summary: "Read a column of a table, and put values in rows or columns. `:load data.csv` reads every column.",
    words: &[
        word(
            "COLUMN",
            "path name -- xs",
            "read a column of a CSV file or another table, by its name or by its index from 0",
            &[
                "\"item;price%0Anut;1,50 €%0Abolt;2,-\" \"data.csv\" WRITE \"data.csv\" \"price\" COLUMN ⇒ [1.5 2]",
            ],
            Direct(2, column),
        )
        .effects(Effects::FILES),
        word(
            "RESHAPE",
            "xs n -- rows",
            "put a list, or the whole deque, in rows of n values; n may be [rows columns]",
            &[
                "1 2 3 4 5 6 2 RESHAPE ⇒ [[1 2] [3 4] [5 6]]",
                "[1 2 3 4 5 6] [2 3] RESHAPE ⇒ [[1 2 3] [4 5 6]]",
            ],
            Direct(1, reshape),
        )
        .effects(Effects::WHOLE_DEQUE),
        word(
            "COLUMNS",
            "xs n -- column...",
            "deal a list, or the whole deque, into n lists; a list of rows needs no n",
            &[
                "1 10 2 20 3 30 2 COLUMNS ⇒ [1 2 3] [10 20 30]",
                "[[1 10] [2 20]] COLUMNS ⇒ [1 2] [10 20]",
            ],
            Direct(1, columns),
        )
        .effects(Effects::WHOLE_DEQUE),
    ],
};

fn column(m: &mut Machine) -> Result<()> {
    let name = match m.peek(0)? {
        Value::Text(name) => name.to_string(),
        index => match index.whole() {
            Ok(index @ 0..) => index.to_string(),
            _ => return Err(index.type_error("a column's name, or its index from 0")),
        },
    };
    let lines = m.host.open_table(m.state.deque.peek(1)?.as_text()?)?;
    let table = Columns::read(lines, Some(&name), &*m.host)?;
    table.warn(&*m.host);
    let lists = table.columns.into_iter().map(|column| Value::list(column.values));
    m.state.replace(2, lists.collect::<Result<Vec<_>>>()?)
}

/// The values under the top, and how many operands they and the top are. They are those of a list
/// there, or else the whole deque's.
fn loose_values(m: &Machine) -> Result<(Vec<Value>, usize)> {
    let deque = &m.state.deque;
    Ok(match deque.peek(1)? {
        Value::List(list) => (leaves(list), 2),
        _ => (deque.iter().take(deque.len() - 1).cloned().collect(), deque.len()),
    })
}

/// A list's values or, if it holds rows, theirs.
fn leaves(list: &[Value]) -> Vec<Value> {
    let rows: Result<Vec<_>> = list.iter().map(Value::as_list).collect();
    rows.map_or_else(
        |_| list.to_vec(),
        |rows| rows.iter().flat_map(|row| row.iter().cloned()).collect(),
    )
}

/// A count of columns that the values fill.
fn width(count: &Value, values: usize) -> Result<usize> {
    let width = usize::try_from(count.whole()?).ok().filter(|width| *width > 0);
    let width = width.ok_or_else(|| count.type_error("a count of columns, 1 or more"))?;
    match values > 0 && values.is_multiple_of(width) {
        true => Ok(width),
        false => Err(Error::failed(format!(
            "can't make rows of {width} from {}",
            counted(values, "value")
        ))),
    }
}

fn reshape(m: &mut Machine) -> Result<()> {
    let (values, operands) = loose_values(m)?;
    let shape = m.peek(0)?;
    let width = match shape {
        Value::List(list) => {
            let [rows, columns] = &list[..] else { return Err(shape.type_error("[rows columns]")) };
            let (rows, width) = (rows.whole()?, width(columns, values.len())?);
            if usize::try_from(rows) != Ok(values.len() / width) {
                let found = counted(values.len(), "value");
                return Err(Error::failed(format!(
                    "can't make {rows} rows of {width} from {found}"
                )));
            }
            width
        }
        count => width(count, values.len())?,
    };
    let rows =
        values.chunks(width).map(|row| m.host.poll().and_then(|()| Value::list(row.to_vec())));
    let rows = Value::list(rows.collect::<Result<_>>()?)?;
    m.state.replace(operands, [rows])
}

fn columns(m: &mut Machine) -> Result<()> {
    let (values, operands, width) = match m.peek(0)? {
        top @ Value::List(rows) => {
            let length = |row: &Value| row.as_list().ok().map(|row| row.len());
            let width = rows.first().and_then(length);
            let width = width.filter(|width| rows.iter().all(|row| length(row) == Some(*width)));
            let width =
                width.ok_or_else(|| top.type_error("a count of columns, or rows of one length"))?;
            (leaves(rows), 1, width)
        }
        count => {
            let (values, operands) = loose_values(m)?;
            let width = width(count, values.len())?;
            (values, operands, width)
        }
    };
    let column = |first: usize| {
        m.host.poll()?;
        Value::list(values[first..].iter().step_by(width).cloned().collect())
    };
    let lists = (0..width).map(column).collect::<Result<Vec<_>>>()?;
    m.state.replace(operands, lists)
}
