//! Sending a frame to the terminal: only the cells that changed, in colours that it can show.

use std::io;

use ratatui::backend::Backend;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Color;

/// A larger size is a terminal's mistake, and its cells would not fit in memory.
const MAX_SIDE: u16 = 2000;

pub struct Painter {
    /// What the terminal shows, in a buffer for each row. ratatui 0.29 numbers cells in 16 bits
    /// when it compares two buffers, which garbles one of more than 65,536.
    rows: Vec<Buffer>,
    /// The size of those rows, or `None` if the terminal may show anything.
    area: Option<Rect>,
    has_true_colour: bool,
}

impl Painter {
    pub fn new(has_true_colour: bool) -> Self {
        Self { rows: Vec::new(), area: None, has_true_colour }
    }

    /// Makes the next frame start from a cleared terminal.
    pub fn forget(&mut self) {
        self.area = None;
    }

    /// `draw` fills a buffer, and returns the place of the cursor.
    pub fn paint(
        &mut self,
        backend: &mut impl Backend,
        draw: impl FnOnce(&mut Buffer) -> Option<Position>,
    ) -> io::Result<()> {
        let size = backend.size()?;
        let area = Rect::new(0, 0, size.width.min(MAX_SIDE), size.height.min(MAX_SIDE));
        if self.area.replace(area) != Some(area) {
            backend.clear()?;
            self.rows = area.rows().map(Buffer::empty).collect();
        }
        let mut frame = Buffer::empty(area);
        let cursor = draw(&mut frame);
        if !self.has_true_colour {
            for cell in &mut frame.content {
                (cell.fg, cell.bg) = (indexed(cell.fg), indexed(cell.bg));
            }
        }
        let mut cells = frame.content.into_iter();
        let row =
            |area: Rect| Buffer { area, content: cells.by_ref().take(area.width.into()).collect() };
        let rows: Vec<_> = area.rows().map(row).collect();
        backend.draw(self.rows.iter().zip(&rows).flat_map(|(old, new)| old.diff(new)))?;
        self.rows = rows;
        match cursor {
            Some(cursor) => {
                backend.set_cursor_position(cursor)?;
                backend.show_cursor()?;
            }
            None => backend.hide_cursor()?,
        }
        backend.flush()
    }
}

/// The nearest of xterm's 256 colours, leaving out the first 16, which users change.
fn indexed(colour: Color) -> Color {
    const LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
    let Color::Rgb(red, green, blue) = colour else {
        return colour;
    };
    let wanted = [red, green, blue];
    let distance = |other: [u8; 3]| -> u32 {
        wanted.iter().zip(other).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    let steps = wanted.map(|part| {
        (0..6).min_by_key(|step| LEVELS[usize::from(*step)].abs_diff(part)).unwrap_or(0_u8)
    });
    let cube = (
        distance(steps.map(|step| LEVELS[usize::from(step)])),
        16 + 36 * steps[0] + 6 * steps[1] + steps[2],
    );
    let greys = (0..24).map(|step| (distance([8 + 10 * step; 3]), 232 + step));
    Color::Indexed(greys.fold(cube, Ord::min).1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_colour_becomes_the_nearest_of_xterms() {
        for (colour, index) in
            [(0xff8700, 208), (0x000000, 16), (0xffffff, 231), (0x7f8081, 244), (0x6cb6ff, 75)]
        {
            assert_eq!(indexed(Color::from_u32(colour)), Color::Indexed(index), "{colour:x}");
        }
    }
}
