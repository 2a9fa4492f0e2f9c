//! A matrix, drawn in rows with its columns lined up.

use super::canvas::{Canvas, width};
use super::theme::{Role, Spans};
use crate::engine::settings::Settings;
use crate::engine::value::Value;

/// A longer item would be shortened, and is better seen by inspecting the matrix.
const ITEM_WIDTH: usize = 24;

/// The rows of a matrix of numbers, if the value is one that fits whole in so many rows and columns.
pub fn rows(
    canvas: &mut Canvas,
    value: &Value,
    settings: &Settings,
    height: usize,
    room: usize,
) -> Option<Vec<Spans>> {
    let rows = value.as_list().ok().filter(|rows| (2..=height).contains(&rows.len()))?;
    let count = rows[0].as_list().ok()?.len();
    let (theme, mut cells) = (canvas.theme, Vec::new());
    for row in rows.iter() {
        let row = row
            .as_list()
            .ok()
            .filter(|row| row.len() == count && (1..room / 2).contains(&count))?;
        let cell = |item: &Value| {
            item.quantity().ok()?;
            Some(canvas.values.show(item, settings, ITEM_WIDTH, theme).spans)
        };
        cells.push(row.iter().map(cell).collect::<Option<Vec<_>>>()?);
    }
    let widest = |column: usize| cells.iter().map(|row| width(&row[column])).max().unwrap_or(0);
    let widths: Vec<_> = (0..count).map(widest).collect();
    if widths.iter().sum::<usize>() + count + 3 > room {
        return None;
    }
    let last = cells.len() - 1;
    let line = |(index, row): (usize, Vec<Spans>)| {
        let mut spans = vec![theme.span(Role::Bracket, if index == 0 { "[[" } else { " [" })];
        for (column, cell) in row.into_iter().enumerate() {
            let gap = widths[column] - width(&cell) + usize::from(column > 0);
            spans.push(theme.span(Role::Plain, " ".repeat(gap)));
            spans.extend(cell);
        }
        spans.push(theme.span(Role::Bracket, if index == last { "]]" } else { "]" }));
        spans
    };
    Some(cells.into_iter().enumerate().map(line).collect())
}
