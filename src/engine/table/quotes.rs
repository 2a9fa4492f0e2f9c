//! Telling a stray quote that swallows rows from a cell that has line ends in it.

use super::cell::spelling::is_number;
use super::record::Record;
use super::separator::Separator;
use super::shape::Shape;

/// Whether the lines of a record would be rows of the table without their quotes. A true record
/// has a row's cells only once over all its lines.
#[cold]
pub fn swallows_rows(record: &Record, separator: Separator, width: usize, shape: &Shape) -> bool {
    let delimiter =
        |character| separator != Separator::None && character == char::from(separator.byte());
    let lines = record.source().split(['\n', '\r']).filter(|line| !line.is_empty());
    let rows: Vec<Vec<_>> = lines.map(|line| line.split(delimiter).collect()).collect();
    let has_number = |cells: &&Vec<&str>| {
        let is_at = |column: &usize| {
            cells.get(*column).is_some_and(|cell| is_number(cell.trim_matches([' ', '"'])))
        };
        cells.len() >= width.min(2) && (shape.numeric.iter().any(is_at) || width == 1 && is_at(&0))
    };
    let full = rows.iter().filter(|cells| cells.len() >= width).count();
    let numeric = rows.iter().filter(has_number).count();
    numeric > 1 || full > 1 && (numeric > 0 || shape.numeric.is_empty()) && width > 1
}
