//! Fitting any text into the terminal's cells.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_segmentation::UnicodeSegmentation;

pub use crate::engine::layout::cells::{CUT, cut, head, tail, width};
use crate::engine::layout::cells::{grapheme_width, is_one_cell_each};
pub use crate::engine::printable::printable;
pub use crate::engine::table::counted;

/// Writes as much of a printable text as fits in an area's first row, by these widths.
pub fn put(buffer: &mut Buffer, area: Rect, text: &str, style: Style) {
    let (mut x, right) = (area.x, area.right().min(buffer.area.right()));
    if is_one_cell_each(text) {
        for (x, character) in (x..right).zip(text.chars()) {
            buffer[(x, area.y)].set_char(character).set_style(style);
        }
        return;
    }
    for grapheme in text.graphemes(true).filter(|it| !it.contains(char::is_control)) {
        let cells = u16::try_from(grapheme_width(grapheme)).unwrap_or(u16::MAX);
        if cells > right.saturating_sub(x) {
            break;
        } else if cells > 0 {
            buffer[(x, area.y)].set_symbol(grapheme).set_style(style);
            (x + 1..x + cells).for_each(|hidden| buffer[(hidden, area.y)].reset());
            x += cells;
        }
    }
}

pub fn pad(text: &str, cells: usize) -> String {
    format!("{text}{}", " ".repeat(cells.saturating_sub(width(text))))
}

/// The rows of the text, broken at line ends and, where they are too long, at spaces.
pub fn rows(text: &str, cells: usize) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = &text[start..];
        let first = rest.graphemes(true).next()?;
        let (mut used, mut space) = (0, None);
        let mut ends = (rest.len(), rest.len());
        for (offset, grapheme) in rest.grapheme_indices(true) {
            used += width(grapheme);
            if grapheme.ends_with('\n') || (grapheme == " " && used > cells) {
                ends = (offset, offset + grapheme.len());
                break;
            } else if used > cells {
                let end = offset.max(first.len());
                ends = space.map_or((end, end), |space| (space, space + 1));
                break;
            } else if grapheme == " " && 2 * used > cells {
                space = Some(offset);
            }
        }
        let row = start..start + ends.0;
        start += ends.1;
        Some(row)
    })
}

pub fn wrap(text: &str, cells: usize) -> impl Iterator<Item = &str> {
    rows(text, cells).map(|row| &text[row])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wraps_at_spaces_and_never_inside_a_wide_character() {
        let wrapped = |text, cells| wrap(text, cells).collect::<Vec<_>>();
        assert_eq!(wrapped("one two three\n\nfour", 8), ["one two", "three", "", "four"]);
        assert_eq!(wrapped("日本語", 5), ["日本", "語"]);
        assert_eq!(wrapped("日本", 0), ["日", "本"]);
        assert_eq!(cut("日本語", 5), "日本›");
    }

    #[test]
    fn a_row_takes_only_so_many_characters_of_no_width() {
        for unseen in ["\u{200B}", "\u{301}"] {
            assert!(cut(&unseen.repeat(100_000), 10).len() < 1000);
        }
    }
}
