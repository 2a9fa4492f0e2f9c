//! The bit pane: the top integer in four bases, and a grid of its bits; or the top real as floats.

use ratatui::layout::Rect;

use super::machine_word::MachineWord;
use super::{Pane, PaneId};
use super::{float_bits, label_tool};
use crate::engine::number::Real;
use crate::engine::settings::DecimalMark;
use crate::engine::value::Value;
use crate::tui::app::{Scene, Target, Ui};
use crate::tui::background::job::Job;
use crate::tui::input::key_reader::on_top;
use crate::tui::keys::{Action, Scope};
use crate::tui::view::canvas::{Canvas, cells, indent, last_row, narrowed, row};
use crate::tui::view::hints::Hint;
use crate::tui::view::text;
use crate::tui::view::theme::Role;

/// The bases take so many rows.
const BASES: usize = 4;

#[derive(Default)]
pub struct BitsPane {
    selected: u32,
    /// Whether an integer too is shown as floats.
    prefers_floats: bool,
}

impl Pane for BitsPane {
    fn scope(&self) -> Scope {
        Scope::Bits
    }

    fn hints(&self) -> &'static [Hint] {
        use Action::*;
        &[
            (&[Left, Right, Up, Down], "move"),
            (&[Flip], ""),
            (&[WordSize], ""),
            (&[Floats], ""),
            (&[Bits], "close"),
            (&[Close], "to the input"),
        ]
    }

    fn height(&self, scene: &Scene, room: Rect) -> u16 {
        if self.real_as_floats(scene).is_some() {
            let rows = float_bits::height(usize::from(room.width).saturating_sub(4));
            return cells(2 + rows).min(room.height.saturating_sub(3));
        }
        let (_, count) = spacing(scene, usize::from(room.width).saturating_sub(4));
        let grid_rows = 2 * (u32::from(scene.shown().state.settings.word) / count) as usize;
        cells(2 + BASES + grid_rows).min(room.height.saturating_sub(3))
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene, is_focused: bool, area: Rect) {
        match self.real_as_floats(scene) {
            Some(real) => draw_floats(canvas, real, is_focused, area),
            None => draw(canvas, scene, self.selected, is_focused, area),
        }
        if !is_focused {
            label_tool(canvas, scene, Action::Bits, area);
        }
    }

    fn act(&mut self, action: &Action, ui: &mut Ui) -> bool {
        let size = u32::from(ui.state().settings.word);
        let bit = self.selected % size;
        match action {
            Action::Left => self.selected = (bit + 1) % size,
            Action::Right => self.selected = (bit + size - 1) % size,
            Action::Up => self.selected = (bit + MachineWord::ROW) % size,
            Action::Down => {
                self.selected = (bit + size * MachineWord::ROW - MachineWord::ROW) % size
            }
            Action::Floats => self.prefers_floats = !self.prefers_floats,
            Action::Flip if self.real_as_floats(ui).is_some() => {
                ui.show_error("only an integer's bits can be flipped; FLOATBITS gives one")
            }
            Action::Flip => self.flip(bit, ui),
            Action::WordSize => ui.start(Job::Command(format!(
                ":set word {}",
                if size == 128 { 8 } else { 2 * size }
            ))),
            _ => return false,
        }
        true
    }

    fn click(&mut self, bit: Option<usize>, ui: &mut Ui) {
        ui.focus_pane(PaneId::Bits);
        if let Some(bit) = bit {
            self.flip(bit as u32, ui);
        }
    }
}

impl BitsPane {
    /// The top value, if it is to be shown as floats.
    fn real_as_floats<'a>(&self, scene: &Scene<'a>) -> Option<&'a Real> {
        let state = &scene.shown().state;
        let top = state.deque.get(0)?;
        let is_word = MachineWord::of(top, state.settings.word).is_some();
        top.inner_number()?.as_real().filter(|_| self.prefers_floats || !is_word)
    }

    fn flip(&mut self, bit: u32, ui: &mut Ui) {
        self.selected = bit;
        let (state, mask) = (ui.state(), format!("0x{:X}", 1_u128 << bit));
        let code = match state.deque.get(0).map(|top| MachineWord::of(top, state.settings.word)) {
            None => mask,
            Some(None) => return ui.show_error("the top value is not an integer"),
            // Its sign bit stands for all those above the word.
            Some(Some(bits)) if bits.is_negative && bits.fits && bit + 1 == bits.size => {
                on_top(&format!("{mask} XOR WRAP"), state)
            }
            Some(Some(_)) => on_top(&format!("{mask} XOR"), state),
        };
        ui.run_code(code);
    }
}

/// The cells from one bit to the next, and how many bits a row then holds.
fn spacing(scene: &Scene, room: usize) -> (usize, u32) {
    let size = u32::from(scene.shown().state.settings.word);
    let options = [(2, MachineWord::ROW), (1, MachineWord::ROW), (1, 16)]
        .map(|(pitch, count)| (pitch, count.min(size)));
    options.into_iter().find(|&(pitch, count)| column(count - 1, pitch) < room).unwrap_or((1, 8))
}

/// Where the bit so many from the left of its row lies: nibbles and bytes are set apart.
fn column(index: u32, pitch: usize) -> usize {
    let index = index as usize;
    index * pitch + index / 4 + index / 8
}

fn grouped(digits: &str, size: usize, mark: &str) -> String {
    let groups: Vec<_> =
        digits.as_bytes().rchunks(size).rev().map(String::from_utf8_lossy).collect();
    groups.join(mark)
}

fn draw_floats(canvas: &mut Canvas, real: &Real, is_focused: bool, area: Rect) {
    let inner = canvas.frame(area, "Bits", is_focused, Target::Pane(PaneId::Bits, None));
    canvas.label(row(area, 0), Role::Dim, "IEEE 754", true);
    let Ok(rounded) = float_bits::round(real) else {
        canvas.text(row(inner, 0), Role::Dim, "This takes long to work out; use FLOATBITS.");
        return;
    };
    let rows = float_bits::rows(&rounded, inner.width.into(), canvas.theme);
    for (index, spans) in rows.iter().take(inner.height.into()).enumerate() {
        canvas.write(row(inner, index), spans);
    }
}

fn draw(canvas: &mut Canvas, scene: &Scene, selected: u32, is_focused: bool, area: Rect) {
    let state = &scene.shown().state;
    let size = state.settings.word;
    let inner = canvas.frame(area, "Bits", is_focused, Target::Pane(PaneId::Bits, None));
    let zero = Value::ZERO;
    let Some(bits) = MachineWord::of(state.deque.get(0).unwrap_or(&zero), size) else {
        canvas.text(row(inner, 0), Role::Dim, "The top value is not a real number.");
        return;
    };
    match bits.fits {
        true => canvas.label(row(area, 0), Role::Dim, &format!("{size}-bit word"), true),
        false => {
            canvas.label(row(area, 0), Role::Warning, &format!("only the low {size} bits"), true)
        }
    }
    let (pitch, count) = spacing(scene, inner.width.into());
    let (selected, grid_rows) = (selected % bits.size, 2 * (bits.size / count) as usize);
    // The grid keeps its rows when the pane is short.
    let bases = usize::from(inner.height).saturating_sub(grid_rows).min(BASES);
    let word = bits.word;
    let mark = if state.settings.decimal == DecimalMark::Comma { "." } else { "," };
    let decimal = |size: u128| grouped(&size.to_string(), 3, mark);
    let signed = match bits.signed() {
        ..0 => format!("   signed −{}", decimal(bits.signed().unsigned_abs())),
        _ => String::new(),
    };
    let room = usize::from(inner.width).saturating_sub(5);
    let binary = Some(grouped(&format!("{word:b}"), 4, "_"))
        .filter(|digits| digits.len() + 2 <= room)
        .unwrap_or(format!("{word:b}"));
    let spellings = [
        ("hex", format!("0x{}", grouped(&format!("{word:X}"), 4, "_"))),
        ("dec", format!("{}{signed}", decimal(word))),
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
        canvas.targets.push((cell, Target::Pane(PaneId::Bits, Some(bit as usize))));
        if bit % 4 == 0 {
            canvas.write_right(
                narrowed(row(inner, line + 1), column + 1),
                &[canvas.theme.span(Role::Dim, bit.to_string())],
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
