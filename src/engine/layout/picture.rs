//! Typeset text in a terminal's cells: lines, and pictures made of lines.

use std::fmt;

use super::cells::{self, CUT};
use crate::engine::printable::printable;

/// What a piece of text is, for whoever colours it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Number,
    /// Digits and remarks that matter less.
    Faint,
    Unit,
    Symbol,
    Quoted,
    Code,
    /// The mark of an approximate number.
    Approximate,
    Heading,
}

/// One row of text, which holds no control character.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Line {
    pieces: Vec<(Tone, String)>,
    width: usize,
}

impl Line {
    pub fn new(tone: Tone, text: &str) -> Self {
        let mut line = Self::default();
        line.push(tone, text);
        line
    }

    pub fn pieces(&self) -> impl Iterator<Item = (Tone, &str)> {
        self.pieces.iter().map(|(tone, text)| (*tone, text.as_str()))
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn push(&mut self, tone: Tone, text: &str) {
        self.width += cells::width(text);
        match self.pieces.last_mut() {
            _ if text.is_empty() => {}
            Some((last, so_far)) if *last == tone => so_far.push_str(&printable(text)),
            _ => self.pieces.push((tone, printable(text))),
        }
    }

    pub fn append(&mut self, other: &Self) {
        other.pieces().for_each(|(tone, text)| self.push(tone, text));
    }

    /// Adds spaces until it is so wide.
    pub fn pad_to(&mut self, width: usize) {
        self.push(Tone::Plain, &" ".repeat(width.saturating_sub(self.width)));
    }

    pub fn in_tone(mut self, tone: Tone) -> Self {
        self.pieces.iter_mut().for_each(|piece| piece.0 = tone);
        self
    }

    /// Itself, or as much as fits with the mark of a cut after it.
    pub fn cut(self, width: usize) -> Self {
        if self.width <= width {
            return self;
        }
        let mut line = Self::default();
        for (tone, text) in self.pieces() {
            let head = cells::head(text, width.saturating_sub(1 + line.width));
            line.push(tone, head);
            if head.len() < text.len() {
                break;
            }
        }
        line.push(Tone::Faint, if width > 0 { CUT } else { "" });
        line
    }
}

impl fmt::Display for Line {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pieces().try_for_each(|(_, text)| formatter.write_str(text))
    }
}

/// One or more rows, top first.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub rows: Vec<Line>,
    /// The row that lines up with the text beside it.
    pub baseline: usize,
}

impl From<Line> for Picture {
    fn from(line: Line) -> Self {
        Self { rows: vec![line], baseline: 0 }
    }
}

impl Picture {
    pub fn width(&self) -> usize {
        self.rows.iter().map(Line::width).max().unwrap_or(0)
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// Side by side, with their baselines level.
    pub fn beside(parts: &[Self]) -> Self {
        let baseline = parts.iter().map(|part| part.baseline).max().unwrap_or(0);
        let depth = parts.iter().map(|part| part.height() - part.baseline).max().unwrap_or(1);
        let (mut rows, mut column) = (vec![Line::default(); baseline + depth], 0);
        for part in parts {
            for (row, line) in rows[baseline - part.baseline..].iter_mut().zip(&part.rows) {
                row.pad_to(column);
                row.append(line);
            }
            column += part.width();
        }
        Self { rows, baseline }
    }

    /// One above the other and centred, with the baseline of the part at this index.
    pub(super) fn stacked(parts: &[Self], main: usize) -> Self {
        let width = parts.iter().map(Self::width).max().unwrap_or(0);
        let above: usize = parts[..main].iter().map(Self::height).sum();
        let centred = |part: &Self| part.indented((width - part.width()).div_ceil(2)).rows;
        Self {
            rows: parts.iter().flat_map(centred).collect(),
            baseline: above + parts[main].baseline,
        }
    }

    /// Against the left edge, with so many blank rows between, and the baseline of the first.
    pub(super) fn below_one_another(parts: &[Self], gap: usize) -> Option<Self> {
        let rows: Vec<_> = parts.iter().map(|part| part.rows.clone()).collect();
        Some(Self {
            rows: rows.join(&vec![Line::default(); gap][..]),
            baseline: parts.first()?.baseline,
        })
    }

    pub(super) fn indented(&self, columns: usize) -> Self {
        Self::beside(&[Line::new(Tone::Plain, &" ".repeat(columns)).into(), self.clone()])
    }
}

impl fmt::Display for Picture {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows: Vec<_> = self.rows.iter().map(|row| row.to_string()).collect();
        let rows: Vec<_> = rows.iter().map(|row| row.trim_end()).collect();
        formatter.write_str(&rows.join("\n"))
    }
}
