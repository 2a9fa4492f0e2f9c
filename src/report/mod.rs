//! A calculation as a document to hand over: Markdown, LaTeX, HTML or plain text.
//!
//! A sheet and a session's history each make a [`Report`]. Every writer escapes all of its text.

mod html;
mod latex;
mod markdown;
mod picture;
mod svg;
mod text;

use std::path::Path;
use std::sync::Arc;

pub use svg::svg;

use crate::engine::chart::Chart;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Expr, Head, Operation};
use crate::engine::host::NullHost;
use crate::engine::interpreter;
use crate::engine::layout::Layout;
use crate::engine::settings::Settings;
use crate::engine::state::State;
use crate::engine::syntax::{ReadContext, written};
use crate::engine::value::Value;

/// An answer that is wider than this in one row goes under its line.
const WIDEST_BESIDE: usize = 44;
/// A wider one is set as text, which can break into lines as mathematics can't.
const WIDEST: usize = 80;
/// How much is shown of a value that is too large to typeset.
const ABBREVIATED_WIDTH: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Markdown,
    Latex,
    Html,
    Text,
    /// A chart alone.
    Svg,
}

impl Format {
    pub fn of_path(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_ascii_lowercase().to_str()? {
            "md" | "markdown" => Self::Markdown,
            "tex" => Self::Latex,
            "html" | "htm" => Self::Html,
            "txt" => Self::Text,
            "svg" => Self::Svg,
            _ => return None,
        })
    }

    pub fn required_of(path: &Path) -> Result<Self> {
        Self::of_path(path).ok_or_else(|| {
            Error::failed(format!("can't tell what kind of report {} is", path.display()))
                .with_hint("end its name with .html, .md, .tex, .txt or .svg")
        })
    }
}

#[derive(Default)]
pub struct Report {
    /// What it is called if it has no heading.
    pub name: String,
    pub blocks: Vec<Block>,
}

pub enum Block {
    /// Its level is from 1, for the title, to 3.
    Heading(usize, String),
    Paragraph(String),
    /// Lines that stand together, as the rows of one table.
    Lines(Vec<Row>),
    /// An answer that needs the page's width.
    Wide(Wide),
    Chart(Arc<Chart>),
}

pub enum Wide {
    Math(Layout),
    /// The rows of its heading, and those of its body. It may run over several pages.
    Table(Vec<Vec<Layout>>, Vec<Vec<Layout>>),
    Text(String),
}

#[derive(Default)]
pub struct Row {
    pub label: String,
    /// As it was typed.
    pub code: String,
    /// The same typeset, if it is a formula.
    pub formula: Option<Layout>,
    pub remark: String,
    pub answers: Vec<Layout>,
    pub printed: String,
    pub failure: Option<String>,
    pub warnings: Vec<String>,
    pub is_total: bool,
}

/// A value as a report shows it, after its name if it has one.
pub fn typeset(name: Option<&str>, value: &Value, cx: &Context) -> Result<Layout> {
    let layout = match Layout::of(value, cx) {
        Err(error) if error.is_catchable() => {
            Layout::Code(value.abbreviated(&cx.settings, ABBREVIATED_WIDTH))
        }
        layout => layout?,
    };
    Ok(match name {
        Some(name) if !matches!(layout, Layout::Table(..)) => {
            Layout::Row(vec![Layout::Remark(format!("{name}: ")), layout])
        }
        _ => layout,
    })
}

impl Report {
    /// Adds a row to the table that the report ends in, or else starts one.
    pub fn push_row(&mut self, mut row: Row, starts_table: bool) {
        let width = |layout: &Layout| layout.one_row().width();
        row.formula.take_if(|formula| formula.several_rows().width() > WIDEST_BESIDE + 16);
        let is_wide = |answer: &Layout| match answer {
            Layout::Table(..) => true,
            Layout::Matrix(rows) if rows.len() <= 6 => {
                answer.several_rows().width() > WIDEST_BESIDE
            }
            Layout::Matrix(_) => true,
            _ => width(answer) > WIDEST_BESIDE,
        };
        let below = match row.answers.iter().any(is_wide) {
            true => std::mem::take(&mut row.answers),
            false => Vec::new(),
        };
        match self.blocks.last_mut() {
            Some(Block::Lines(rows)) if !starts_table => rows.push(row),
            _ => self.blocks.push(Block::Lines(vec![row])),
        }
        self.blocks.extend(below.into_iter().map(|answer| {
            Block::Wide(match answer {
                Layout::Table(heading, body) => Wide::Table(heading, body),
                Layout::Matrix(rows)
                    if rows.len() > 20 || rows.first().is_some_and(|row| row.len() > 6) =>
                {
                    Wide::Table(Vec::new(), rows)
                }
                Layout::Matrix(_) => Wide::Math(answer),
                _ if width(&answer) > WIDEST && answer.several_rows().width() > WIDEST => {
                    Wide::Text(answer.one_row().to_string())
                }
                _ => Wide::Math(answer),
            })
        }));
    }

    fn title(&self) -> &str {
        match self.blocks.first() {
            Some(Block::Heading(1, title)) => title,
            _ => &self.name,
        }
    }

    pub fn write(&self, format: Format) -> Result<String> {
        Ok(match format {
            Format::Markdown => markdown::write(self),
            Format::Latex => latex::write(self),
            Format::Html => html::write(self),
            Format::Text => text::write(self),
            Format::Svg => {
                let last = self.blocks.iter().rev().find_map(|block| match block {
                    Block::Chart(chart) => Some(chart),
                    _ => None,
                });
                svg(last.ok_or_else(no_chart)?)
            }
        })
    }
}

pub fn no_chart() -> Error {
    Error::failed("there is no chart to write").with_hint("draw one, as `plot(x^2, x, 0, 1)` does")
}

impl Row {
    /// What stands where the code would. A total that has a label needs no more.
    fn shown_code(&self) -> &str {
        let is_said = self.is_total && !self.label.is_empty() && !self.code.contains('=');
        if is_said { "" } else { &self.code }
    }
}

/// A line's formula as it was typed, if it can be typeset.
pub fn formula(code: &str, settings: &Settings) -> Option<Layout> {
    let state = State { settings: *settings, ..State::default() };
    let typed = written::read(
        code,
        &ReadContext::new(&state, &NullHost).with_words(interpreter::signature),
    )?;
    // The answer shows the unit that was asked for.
    let unconverted = |formula: &Expr| match formula.parts() {
        (_, [value, _])
            if formula.operation() == Some(Operation::Convert) && !value.operands().is_empty() =>
        {
            value.clone()
        }
        _ => formula.clone(),
    };
    let shown = match typed.parts() {
        (head @ Head::Relation(_), sides) => {
            Expr::written(head.clone(), sides.iter().map(unconverted).collect())
        }
        _ => unconverted(&typed),
    };
    Layout::of_formula(&shown, settings)
}
