//! The screen's own frames and marks in plain ASCII, for a font that lacks them.

use ratatui::buffer::Buffer;

/// Characters, and the one that stands for each of them.
const STAND_INS: &[(&str, char)] = &[
    ("─┄–−", '-'),
    ("│┆", '|'),
    ("┃", '#'),
    ("╭╮╰╯┌┐└┘├┤┬┴┼", '+'),
    ("→▸›»↳", '>'),
    ("←‹↶↵", '<'),
    ("↑", '^'),
    ("↓", 'v'),
    ("✗×", 'x'),
    ("·", '-'),
    // A full stop would pass for a decimal point.
    ("…⋯", '>'),
    ("≈", '~'),
    ("◐◓◑◒", '*'),
];

pub fn respell(buffer: &mut Buffer) {
    for cell in buffer.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
        if let Some((_, plain)) = STAND_INS.iter().find(|(all, _)| all.contains(cell.symbol())) {
            cell.set_char(*plain);
        }
    }
}
