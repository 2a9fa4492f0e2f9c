//! A grid of Braille dots, two across and four down in each cell.
//!
//! ratatui's canvas leaves out a whole line if one end is out of sight, so a steep curve would
//! stop short of the frame. Clipping is most of this file, so little would be saved by using it.

use crate::engine::chart::{Point, Viewport};

/// The bit of each dot within a cell, by column and row.
const DOT_BITS: [[u8; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
const BLANK: u32 = 0x2800;

/// Maps a viewport to a grid of cells. Its ends fall in the middle of the outer cells, where
/// the marks on the axes are.
#[derive(Clone, Copy)]
pub struct Grid {
    pub viewport: Viewport,
    pub columns: u16,
    pub rows: u16,
}

impl Grid {
    /// The distance in cells from the left edge.
    pub fn across(self, x: f64) -> f64 {
        0.5 + bounded(self.viewport.x.share_of(x)) * f64::from(self.columns - 1)
    }

    /// The distance in cells from the top edge.
    pub fn down(self, y: f64) -> f64 {
        0.5 + (1.0 - bounded(self.viewport.y.share_of(y))) * f64::from(self.rows - 1)
    }

    pub fn column(self, x: f64) -> Option<u16> {
        cell(self.across(x), self.columns)
    }

    pub fn row(self, y: f64) -> Option<u16> {
        cell(self.down(y), self.rows)
    }
}

/// Brings in a point that is so far off that clipping its line would lose every digit.
pub fn bounded(share: f64) -> f64 {
    share.clamp(-1e9, 1e9)
}

/// How far along a line it enters and leaves the rectangle from the origin to `size`.
pub fn part_within(from: Point, to: Point, size: Point) -> Option<(f64, f64)> {
    let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
    for (start, end, size) in [(from.0, to.0, size.0), (from.1, to.1, size.1)] {
        if start != end {
            let (a, b) = (-start / (end - start), (size - start) / (end - start));
            (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
        } else if !(0.0..=size).contains(&start) {
            return None;
        }
    }
    (enters <= leaves).then_some((enters, leaves))
}

fn cell(distance: f64, count: u16) -> Option<u16> {
    (0.0..f64::from(count)).contains(&distance).then_some(distance as u16)
}

pub struct Canvas {
    grid: Grid,
    cells: Vec<u8>,
}

impl Canvas {
    pub fn new(grid: Grid) -> Self {
        let cells = vec![0; usize::from(grid.columns) * usize::from(grid.rows)];
        Self { grid, cells }
    }

    pub fn dot(&mut self, point: Point) {
        self.set(self.place(point));
    }

    /// A square of four dots, which stands out where points are few.
    pub fn blot(&mut self, point: Point) {
        let (x, y) = self.place(point);
        for (right, down) in [(-0.5, -0.5), (0.5, -0.5), (-0.5, 0.5), (0.5, 0.5)] {
            self.set((x + right, y + down));
        }
    }

    /// The part of a line that is in sight.
    pub fn line(&mut self, from: Point, to: Point) {
        let (from, to) = (self.place(from), self.place(to));
        let (run, rise) = (to.0 - from.0, to.1 - from.1);
        let Some((enters, leaves)) = part_within(from, to, self.size()) else {
            return;
        };
        let steps = (run.abs().max(rise.abs()) * (leaves - enters)).ceil().max(1.0);
        for step in 0..=steps as u32 {
            let along = enters + (leaves - enters) * f64::from(step) / steps;
            self.set((from.0 + run * along, from.1 + rise * along));
        }
    }

    /// The column, row and character of each cell that has a dot.
    pub fn marks(&self) -> impl Iterator<Item = (u16, u16, char)> {
        let columns = usize::from(self.grid.columns);
        let marked = self.cells.iter().enumerate().filter(|(_, bits)| **bits != 0);
        marked.filter_map(move |(index, &bits)| {
            let mark = char::from_u32(BLANK + u32::from(bits))?;
            Some(((index % columns) as u16, (index / columns) as u16, mark))
        })
    }

    fn size(&self) -> (f64, f64) {
        let Grid { columns, rows, .. } = self.grid;
        (f64::from(columns) * 2.0, f64::from(rows) * 4.0)
    }

    /// In dots. The nudge keeps a level line from wavering between two rows of them.
    fn place(&self, (x, y): Point) -> Point {
        (self.grid.across(x) * 2.0 - 1e-6, self.grid.down(y) * 4.0 - 1e-6)
    }

    fn set(&mut self, (x, y): Point) {
        let (width, height) = self.size();
        if (0.0..width).contains(&x) && (0.0..height).contains(&y) {
            let (x, y) = (x as usize, y as usize);
            self.cells[y / 4 * usize::from(self.grid.columns) + x / 2] |= DOT_BITS[x % 2][y % 4];
        }
    }
}
