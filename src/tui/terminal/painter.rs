//! Sending a frame to the terminal: only the cells that changed, in colours that it can show.

use std::{env, io};

use ratatui::backend::Backend;
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::{Position, Rect};
use ratatui::style::Color;

use crate::tui::view::text;

/// A larger size is a terminal's mistake, and its cells would not fit in memory.
const MAX_SIDE: u16 = 2000;

pub struct Painter {
    /// What the terminal shows, or `None` if it may show anything.
    shown: Option<Buffer>,
    has_true_colour: bool,
}

impl Painter {
    pub fn new(has_true_colour: bool) -> Self {
        Self { shown: None, has_true_colour }
    }

    /// Makes the next frame start from a cleared terminal.
    pub fn forget(&mut self) {
        self.shown = None;
    }

    /// `draw` fills a buffer, and returns the place of the cursor.
    pub fn paint(
        &mut self,
        backend: &mut impl Backend,
        draw: impl FnOnce(&mut Buffer) -> Option<Position>,
    ) -> io::Result<()> {
        let size = backend.size().unwrap_or_default();
        let area = Rect::new(0, 0, side(size.width, "COLUMNS", 80), side(size.height, "LINES", 24));
        let shown = match self.shown.take().filter(|shown| shown.area == area) {
            Some(shown) => shown,
            None => backend.clear().map(|()| Buffer::empty(area))?,
        };
        let mut frame = Buffer::empty(area);
        let cursor = draw(&mut frame);
        if !self.has_true_colour {
            for cell in &mut frame.content {
                (cell.fg, cell.bg) = (indexed(cell.fg), indexed(cell.bg));
            }
        }
        // ratatui's own comparison numbers the cells in 16 bits, and has other widths than ours.
        let [old_rows, new_rows] = [&shown, &frame].map(|it| it.content.chunks(area.width.into()));
        for (y, (old, new)) in (0..).zip(old_rows.zip(new_rows)) {
            if old != new {
                paint_row(backend, y, old, new)?;
            }
        }
        self.shown = Some(frame);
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

/// A serial line, or a container that has just started, reports a size of 0.
fn side(reported: u16, variable: &str, usual: u16) -> u16 {
    let given = || env::var(variable).ok()?.parse().ok().filter(|side| *side > 0);
    if reported > 0 { reported } else { given().unwrap_or(usual) }.min(MAX_SIDE)
}

fn paint_row(backend: &mut impl Backend, y: u16, old: &[Cell], new: &[Cell]) -> io::Result<()> {
    let placed = |(x, cell)| (x, y, cell);
    if old.iter().chain(new).all(has_sure_width) {
        let changed = (0..).zip(new).filter(|(x, cell)| old[usize::from(*x)] != **cell);
        return backend.draw(changed.map(placed));
    }
    // The whole row is sent, and the cursor is placed anew after each doubtful character. So one
    // that comes out too narrow leaves a blank, and one that is too wide is written over.
    let mut x = 0;
    while let Some(run) = new[x..].split_inclusive(|cell| !has_sure_width(cell)).next() {
        let end = x + run.len();
        let last = &new[end - 1];
        let mut blank = last.clone();
        blank.set_symbol(" ");
        let next = (end - 1 + text::width(last.symbol()).max(1)).min(new.len());
        backend.draw((end as u16 - 1..next as u16).map(|x| (x, y, &blank)))?;
        backend.draw((x as u16..).zip(run).map(placed))?;
        x = next;
    }
    Ok(())
}

/// Whether every terminal gives it one cell. They differ on emoji, and on a letter with marks.
fn has_sure_width(cell: &Cell) -> bool {
    let mut characters = cell.symbol().chars();
    let is_sure = |character| {
        matches!(character, ' '..='~' | '\u{2500}'..='\u{259F}' | '\u{2800}'..='\u{28FF}')
            || character < '\u{2600}' && character != '\u{AD}' && text::width(cell.symbol()) == 1
    };
    characters.next().is_some_and(is_sure) && characters.next().is_none()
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
    use ratatui::backend::CrosstermBackend;
    use ratatui::style::Style;

    use super::*;

    /// vt100 gives no cell to an emoji selector or to a half-width sound mark, where walc gives one.
    #[test]
    fn characters_of_doubtful_width_leave_nothing_behind_and_move_nothing() {
        let mut terminal = vt100::Parser::new(1, 12, 0);
        let mut shown = Buffer::empty(Rect::new(0, 0, 12, 1));
        for (line, seen) in [
            ("abcdefgh|", "abcdefgh|"),
            ("❤️⚠️efgh|", "❤️ ⚠️ efgh|"),
            ("ｶﾞｷﾞ日gh|", "ｶﾞ ｷﾞ 日gh|"),
            ("abcdefgh|", "abcdefgh|"),
        ] {
            let (mut frame, mut bytes) = (Buffer::empty(shown.area), Vec::new());
            text::put(&mut frame, shown.area, line, Style::new());
            paint_row(&mut CrosstermBackend::new(&mut bytes), 0, &shown.content, &frame.content)
                .unwrap();
            terminal.process(&bytes);
            assert_eq!(terminal.screen().contents().trim_end(), seen);
            shown = frame;
        }
    }

    #[test]
    fn a_colour_becomes_the_nearest_of_xterms() {
        for (colour, index) in
            [(0xff8700, 208), (0x000000, 16), (0xffffff, 231), (0x7f8081, 244), (0x6cb6ff, 75)]
        {
            assert_eq!(indexed(Color::from_u32(colour)), Color::Indexed(index), "{colour:x}");
        }
    }
}
