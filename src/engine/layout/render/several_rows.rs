//! A layout in several rows, with fraction bars, raised powers, roots and tall brackets.

use super::glyphs;
use super::one_row::{is_short, radical};
use crate::engine::layout::picture::{Line, Picture, Tone};
use crate::engine::layout::tree::{Bracket, Large, Layout};

/// The space between the columns of a matrix or a table.
const GUTTER: usize = 2;

impl Layout {
    pub fn several_rows(&self) -> Picture {
        match self {
            Self::Row(parts) => row(parts),
            Self::Fraction(above, below) => {
                let (above, below) = (above.several_rows(), below.several_rows());
                // The main bar of a fraction of fractions is the longest.
                let overhang = if above.height().max(below.height()) > 2 { 2 } else { 0 };
                let bar = plain(&"─".repeat(above.width().max(below.width()) + overhang));
                Picture::stacked(&[above, bar, below], 1)
            }
            Self::Power(base, exponent) => power(base.several_rows(), exponent),
            Self::Root(degree, radicand) if !is_short(radicand) => {
                root(*degree, radicand.several_rows())
            }
            // A bar must not run into the bracket.
            Self::Fenced(Bracket::Square, inner) if matches!(inner.first(), Self::Fraction(..)) => {
                fenced(
                    Bracket::Square,
                    Picture::beside(&[plain(" "), inner.several_rows(), plain(" ")]),
                )
            }
            Self::Fenced(bracket, inner) => fenced(*bracket, inner.several_rows()),
            Self::Large(large, below, above) => with_limits(*large, below, above),
            Self::Matrix(rows) => {
                let mut inner = grid(&[], rows, false);
                inner.baseline = (inner.height() - 1) / 2;
                fenced(Bracket::Square, Picture::beside(&[plain(" "), inner, plain(" ")]))
            }
            Self::Table(headings, rows) => grid(headings, rows, false),
            _ => self.one_row().into(),
        }
    }

    /// In several rows or, in ASCII, with only the rows that a table or a matrix has.
    pub fn in_rows(&self, is_ascii: bool) -> Picture {
        match self {
            _ if !is_ascii => self.several_rows(),
            Self::Table(headings, rows) => grid(headings, rows, true),
            Self::Matrix(rows) => grid(&[], rows, true),
            _ => self.in_one_row(true).into(),
        }
    }
}

fn plain(text: &str) -> Picture {
    Line::new(Tone::Plain, text).into()
}

/// A bar must not run into the sign or the factor beside it.
fn row(parts: &[Layout]) -> Picture {
    let mut pictures: Vec<Picture> = Vec::new();
    let (mut is_after_bar, mut is_after_space) = (false, true);
    for part in parts {
        let (picture, has_bar) =
            (part.several_rows(), |it: &Layout| matches!(it, Layout::Fraction(..)));
        let text = picture.rows[picture.baseline].to_string();
        if text.is_empty() {
            continue;
        }
        let touches = !is_after_space && !text.starts_with([' ', ',', ';']);
        if touches && (is_after_bar || has_bar(part.first()) && !matches!(part, Layout::Power(..)))
        {
            pictures.push(plain(" "));
        }
        (is_after_bar, is_after_space) = (has_bar(part.last()), text.ends_with(' '));
        pictures.push(picture);
    }
    Picture::beside(&pictures)
}

fn power(base: Picture, exponent: &Layout) -> Picture {
    let line = exponent.one_row();
    let raised = match glyphs::superscript(&line.to_string()) {
        Some(small) => {
            let is_unit = base.rows[0].pieces().any(|(tone, _)| tone == Tone::Unit);
            vec![Line::new(if is_unit { Tone::Unit } else { Tone::Plain }, &small)]
        }
        None => vec![line, Line::default()],
    };
    // The last of these rows is level with the top of the base.
    let baseline = raised.len() - 1 + base.baseline;
    let mut rows = raised;
    rows.resize(baseline + 1, Line::default());
    Picture::beside(&[base, Picture { rows, baseline }])
}

fn root(degree: Option<u32>, radicand: Picture) -> Picture {
    let (height, width) = (radicand.height(), radicand.width());
    let sign = radical(degree);
    let lead = " ".repeat(sign.chars().count());
    let (bar, left) = match height {
        1 => (format!("{lead}{}", "_".repeat(width)), vec![sign]),
        _ => {
            let mut left = vec![format!("{lead}│ "); height];
            left[height - 1] = format!("{}│ ", sign.replace('√', "╲"));
            (format!("{lead}┌{}", "─".repeat(width + 1)), left)
        }
    };
    let mut whole = Picture::beside(&[column(&left, radicand.baseline), radicand]);
    whole.rows.insert(0, Line::new(Tone::Plain, &bar));
    whole.baseline += 1;
    whole
}

fn column(rows: &[impl AsRef<str>], baseline: usize) -> Picture {
    Picture {
        rows: rows.iter().map(|row| Line::new(Tone::Plain, row.as_ref())).collect(),
        baseline,
    }
}

fn fenced(bracket: Bracket, inner: Picture) -> Picture {
    // For each side, its top, its straight part, its middle and its bottom.
    let sides = match bracket {
        Bracket::Round => [["⎛", "⎜", "⎜", "⎝"], ["⎞", "⎟", "⎟", "⎠"]],
        Bracket::Square => [["⎡", "⎢", "⎢", "⎣"], ["⎤", "⎥", "⎥", "⎦"]],
        Bracket::Curly => [["⎧", "⎪", "⎨", "⎩"], ["⎫", "⎪", "⎬", "⎭"]],
        Bracket::Bars => [["│"; 4]; 2],
        Bracket::Floor => [["⎢", "⎢", "⎢", "⎣"], ["⎥", "⎥", "⎥", "⎦"]],
        Bracket::Ceiling => [["⎡", "⎢", "⎢", "⎢"], ["⎤", "⎥", "⎥", "⎥"]],
    };
    let last = inner.height() - 1;
    let [left, right] = [0, 1].map(|side| {
        let [top, straight, middle, bottom] = sides[side];
        let part = |index| match index {
            _ if last == 0 => bracket.characters()[side],
            0 => top,
            _ if index == last => bottom,
            _ if index == last / 2 => middle,
            _ => straight,
        };
        column(&(0..=last).map(part).collect::<Vec<_>>(), inner.baseline)
    });
    Picture::beside(&[left, inner, right])
}

fn with_limits(large: Large, below: &Option<Box<Layout>>, above: &Option<Box<Layout>>) -> Picture {
    let limit = |limit: &Option<Box<Layout>>| limit.as_ref().map(|it| it.one_row());
    let (below, above) = (limit(below), limit(above));
    if large == Large::Integral {
        let mut sign = column(&["⌠", "⎮", "⌡"], 1);
        sign.rows[0].append(&above.unwrap_or_default());
        sign.rows[2].append(&below.unwrap_or_default());
        return sign;
    }
    let main = usize::from(above.is_some());
    let parts = [above, Some(Line::new(Tone::Plain, large.sign())), below];
    // The limits must not run into a fraction beside them.
    Picture::beside(&[
        Picture::stacked(&parts.into_iter().flatten().map(Picture::from).collect::<Vec<_>>(), main),
        plain(" "),
    ])
}

/// Every cell takes one row. Numbers line up on their points, words on the left, and all else on
/// the right.
fn grid(headings: &[Vec<Layout>], rows: &[Vec<Layout>], is_ascii: bool) -> Picture {
    let mut lines = vec![Line::default(); (headings.len() + rows.len()).max(1)];
    let mut start = 0;
    for index in 0..rows.first().map_or(0, Vec::len) {
        let has = |test: fn(&Layout) -> bool| rows.iter().any(|row| test(&row[index]));
        let is_words =
            has(|cell| matches!(cell, Layout::Text(_))) && !has(|cell| cell.point().is_some());
        let cell = |row: &Vec<Layout>| {
            let line = row[index].in_one_row(is_ascii);
            let point = if is_words { 0 } else { row[index].point().unwrap_or(line.width()) };
            (line, point)
        };
        let cells: Vec<_> = rows.iter().map(cell).collect();
        let before = cells.iter().map(|(_, point)| *point).max().unwrap_or(0);
        let after = cells.iter().map(|(line, point)| line.width() - point).max().unwrap_or(0);
        let titles: Vec<_> = headings.iter().map(|row| row[index].in_one_row(is_ascii)).collect();
        let width = titles.iter().map(Line::width).fold(before + after, usize::max);
        let spare = |used: usize| if is_words { 0 } else { width - used };
        let titles = titles.into_iter().enumerate().map(|(row, title)| {
            (spare(title.width()), title.in_tone(if row == 0 { Tone::Heading } else { Tone::Unit }))
        });
        let cells =
            cells.into_iter().map(|(line, point)| (spare(before + after) + before - point, line));
        for (line, (indent, cell)) in lines.iter_mut().zip(titles.chain(cells)) {
            line.pad_to(start + indent);
            line.append(&cell);
        }
        start += width + GUTTER;
    }
    if !headings.is_empty() {
        let rule = if is_ascii { "-" } else { "─" }.repeat(start.saturating_sub(GUTTER));
        lines.insert(headings.len(), Line::new(Tone::Faint, &rule));
    }
    Picture { rows: lines, baseline: 0 }
}
