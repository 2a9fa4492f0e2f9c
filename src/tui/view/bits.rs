//! The bit pane: the top integer in four bases, and a grid of its bits.

use ratatui::layout::Rect;

use super::canvas::{Canvas, cells, indent, last_row, narrowed, row};
use crate::tui::app::{App, Focus, Target};
use crate::tui::bits::Bits;
use crate::tui::text;
use crate::tui::theme::Role;

/// The bases take so many rows.
const BASES: usize = 4;

/// The cells from one bit to the next, and how many bits a row then holds.
fn spacing(app: &App, room: usize) -> (usize, u32) {
    let size = u32::from(app.shown().state.settings.word);
    let options =
        [(2, Bits::ROW), (1, Bits::ROW), (1, 16)].map(|(pitch, count)| (pitch, count.min(size)));
    options.into_iter().find(|&(pitch, count)| column(count - 1, pitch) < room).unwrap_or((1, 8))
}

/// Where the bit so many from the left of its row lies: nibbles and bytes are set apart.
fn column(index: u32, pitch: usize) -> usize {
    let index = index as usize;
    index * pitch + index / 4 + index / 8
}

pub fn height(app: &App, width: u16) -> u16 {
    let (_, count) = spacing(app, usize::from(width).saturating_sub(4));
    cells(2 + BASES + 2 * (u32::from(app.shown().state.settings.word) / count) as usize)
}

fn grouped(digits: &str, size: usize) -> String {
    let groups: Vec<_> =
        digits.as_bytes().rchunks(size).rev().map(String::from_utf8_lossy).collect();
    groups.join("_")
}

pub fn draw(canvas: &mut Canvas, app: &App, selected: u32, area: Rect) {
    let (state, is_focused) = (&app.shown().state, app.focus == Focus::Tool);
    let size = state.settings.word;
    let inner = canvas.frame(area, "Bits", is_focused, Target::Tool);
    let zero = crate::engine::value::Value::ZERO;
    let Some(bits) = Bits::of(state.deque.get(0).unwrap_or(&zero), size) else {
        canvas.text(row(inner, 0), Role::Dim, "The top value is not an integer.");
        return;
    };
    match bits.fits {
        true => canvas.label(row(area, 0), Role::Dim, &format!("{size}-bit word"), true),
        false => {
            canvas.label(row(area, 0), Role::Warning, &format!("only the low {size} bits"), true)
        }
    }
    let (pitch, count) = spacing(app, inner.width.into());
    let (selected, grid_rows) = (selected % bits.size, 2 * (bits.size / count) as usize);
    // The grid keeps its rows when the pane is short.
    let bases = usize::from(inner.height).saturating_sub(grid_rows).min(BASES);
    let word = bits.word;
    let signed =
        if bits.signed() < 0 { format!("   signed {}", bits.signed()) } else { String::new() };
    let room = usize::from(inner.width).saturating_sub(5);
    let binary = Some(grouped(&format!("{word:b}"), 4))
        .filter(|digits| digits.len() + 2 <= room)
        .unwrap_or(format!("{word:b}"));
    let spellings = [
        ("hex", format!("0x{}", grouped(&format!("{word:X}"), 4))),
        ("dec", format!("{word}{signed}")),
        ("oct", format!("0o{word:o}")),
        ("bin", format!("0b{binary}")),
    ];
    for (index, (name, digits)) in spellings.iter().take(bases).enumerate() {
        let rest = canvas.text(row(inner, index), Role::Dim, text::pad(name, 5));
        canvas.text(rest, Role::Number, digits);
    }
    for bit in 0..bits.size {
        let from_top = bits.size - 1 - bit;
        let (line, column) =
            (bases + 2 * (from_top / count) as usize, column(from_top % count, pitch));
        let cell = narrowed(indent(row(inner, line), column), 1);
        let role = match bits.is_set(bit) {
            _ if is_focused && bit == selected => Role::KeyBadge,
            true => Role::Accent,
            false => Role::Plain,
        };
        canvas.text(cell, role, if bits.is_set(bit) { "1" } else { "0" });
        canvas.targets.push((cell, Target::Bit(bit)));
        if bit % 4 == 0 {
            canvas.write_right(
                narrowed(row(inner, line + 1), column + 1),
                &[canvas.theme.span(Role::Border, bit.to_string())],
            );
        }
    }
    if is_focused {
        canvas.label(
            last_row(area),
            Role::Dim,
            &format!("bit {selected} is worth {}", 1_u128 << selected),
            false,
        );
    }
}
