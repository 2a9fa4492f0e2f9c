//! Measuring and cutting text in a terminal's cells.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::engine::printable::printable;

/// Marks where text is cut off. It is not `…`, which after digits means that there are more digits.
pub const CUT: &str = "›";

/// How many cells the text takes once it is printable.
pub fn width(text: &str) -> usize {
    match text.is_ascii() {
        true => text.len(),
        false if is_one_cell_each(text) => text.chars().count(),
        false => printable(text).graphemes(true).map(grapheme_width).sum(),
    }
}

/// Whether it has only letters, digits and signs that take one cell and join with nothing, as
/// nearly all that walc writes does.
pub fn is_one_cell_each(text: &str) -> bool {
    text.chars().all(|next| {
        matches!(next, ' '..='~' | '®'..='ÿ' | '…' | '›' | '\u{2070}'..='\u{2089}' | '←'..='↓' | '∀'..='⋿' | '─'..='╿')
    })
}

/// Unicode counts a half-width sound mark as part of its letter, but terminals give it a cell.
pub fn grapheme_width(grapheme: &str) -> usize {
    grapheme.width() + grapheme.matches(['\u{FF9E}', '\u{FF9F}']).count()
}

/// The longest start of the text that fits in so many cells.
pub fn head(text: &str, cells: usize) -> &str {
    let plain = &text.as_bytes()[..text.len().min(cells.saturating_add(1))];
    if plain.is_ascii() {
        return &text[..text.len().min(cells)];
    }
    // Characters of no width never fill a row, and there may be millions of them.
    const BYTES_A_CELL: usize = 64;
    let text =
        &text[..text.floor_char_boundary(cells.saturating_add(1).saturating_mul(BYTES_A_CELL))];
    let mut used = 0;
    let past = text.grapheme_indices(true).find(|(_, grapheme)| {
        used += width(grapheme);
        used > cells
    });
    past.map_or(text, |(end, _)| &text[..end])
}

/// The longest end of the text that fits in so many cells.
pub fn tail(text: &str, cells: usize) -> &str {
    let mut used = 0;
    let past = text.grapheme_indices(true).rfind(|(_, grapheme)| {
        used += width(grapheme);
        used > cells
    });
    past.map_or(text, |(start, grapheme)| &text[start + grapheme.len()..])
}

/// The text, or as much as fits with [`CUT`] after it.
pub fn cut(text: &str, cells: usize) -> String {
    match cells {
        _ if head(text, cells).len() == text.len() => text.to_owned(),
        0 => String::new(),
        _ => format!("{}{CUT}", head(text, cells - 1)),
    }
}

#[test]
fn the_quick_width_agrees_with_unicode() {
    for character in ('\0'..'\u{3000}').filter(|it| is_one_cell_each(&it.to_string())) {
        let text = format!("a{character}{character}");
        assert_eq!((text.width(), text.graphemes(true).count()), (3, 3), "{character:?}");
        assert_eq!(printable(&text), text);
    }
}
