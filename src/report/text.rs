//! A report as plain text, with its answers in a column.

use unicode_width::UnicodeWidthStr;

use super::{Block, Report, Row, Wide};
use crate::chart;
use crate::engine::layout::Layout;
use crate::engine::printable::{printable, printable_lines};

const WIDTH: usize = 72;

pub fn write(report: &Report) -> String {
    let blocks = report.blocks.iter().map(|block| match block {
        Block::Heading(level, text) => {
            let rule = if *level == 1 { "=" } else { "-" };
            format!("{}\n{}\n", printable(text), rule.repeat(text.width()))
        }
        Block::Paragraph(text) | Block::Wide(Wide::Text(text)) => printable(text) + "\n",
        Block::Lines(rows) => rows.iter().map(line).collect(),
        Block::Wide(Wide::Math(layout)) => format!("{}\n", layout.several_rows()),
        Block::Wide(Wide::Table(heading, body)) => {
            format!("{}\n", Layout::Table(heading.clone(), body.clone()).several_rows())
        }
        Block::Chart(chart) => chart::captioned_text(chart),
    });
    Vec::from_iter(blocks).join("\n")
}

fn line(row: &Row) -> String {
    let mut text = match (row.label.as_str(), row.shown_code()) {
        (only, "") | ("", only) => only.to_owned(),
        (label, code) => format!("{label}: {code}"),
    };
    text.extend((!row.remark.is_empty()).then(|| format!("  ({})", row.remark)));
    let answers = Vec::from_iter(row.answers.iter().map(|answer| answer.one_row().to_string()));
    let answers = answers.join("   ");
    let used = text.rsplit('\n').next().unwrap_or_default().width() + answers.width();
    text = format!("{text}{}{answers}", " ".repeat(WIDTH.saturating_sub(used).max(2)));
    let notes = (row.printed.lines().map(str::to_owned))
        .chain(row.failure.iter().map(|text| format!("error: {text}")))
        .chain(row.warnings.iter().map(|text| format!("warning: {text}")));
    let rows = [text].into_iter().chain(notes.map(|note| format!("    {note}")));
    rows.map(|row| format!("{}\n", printable_lines(row.trim_end()))).collect()
}
