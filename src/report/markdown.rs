//! A report as Markdown with tables. Lines and answers are code spans, which every reader shows
//! in the same way.

use super::{Block, Report, Row, Wide};
use crate::chart;
use crate::engine::layout::Layout;
use crate::engine::printable::printable;

pub fn write(report: &Report) -> String {
    let blocks = report.blocks.iter().map(|block| match block {
        Block::Heading(level, text) => format!("{} {}\n", "#".repeat(*level), escaped(text)),
        Block::Paragraph(text) => format!("{}\n", paragraph(text)),
        Block::Lines(rows) => lines(rows),
        Block::Wide(Wide::Math(layout)) => fenced(&layout.several_rows().to_string()),
        Block::Wide(Wide::Text(text)) => format!("{}\n", paragraph(text)),
        Block::Wide(Wide::Table(heading, body)) => table(heading, body),
        Block::Chart(chart) => fenced(&chart::captioned_text(chart)),
    });
    Vec::from_iter(blocks).join("\n")
}

fn lines(rows: &[Row]) -> String {
    let has_labels = rows.iter().any(|row| !row.label.is_empty());
    let heading = match has_labels {
        true => "| Item | Line | Result |\n|---|---|---:|\n",
        false => "| Line | Result |\n|---|---:|\n",
    };
    let rows = rows.iter().map(|row| {
        let strong = |text: String| match row.is_total && !text.is_empty() {
            true => format!("**{text}**"),
            false => text,
        };
        let mut line = code(row.shown_code());
        if !row.remark.is_empty() {
            line = format!("{line} *{}*", escaped(&row.remark));
        }
        let answers = row.answers.iter().map(|answer| strong(code(&plain(answer))));
        let failure = row.failure.iter().map(|text| format!("**Error:** {}", escaped(text)));
        let warnings = row.warnings.iter().map(|text| format!("Warning: {}", escaped(text)));
        let mut result: Vec<_> = [code(&row.printed)]
            .into_iter()
            .chain(answers)
            .chain(failure)
            .chain(warnings)
            .collect();
        result.retain(|part| !part.is_empty());
        let label = has_labels.then(|| strong(escaped(&row.label)));
        cells(label.into_iter().chain([line, result.join("<br>")]))
    });
    [heading.to_owned()].into_iter().chain(rows).collect()
}

fn table(heading: &[Vec<Layout>], body: &[Vec<Layout>]) -> String {
    let columns = body.first().map_or(0, Vec::len);
    let title = |column| {
        let parts = heading.iter().filter_map(|row| row.get(column)).map(plain);
        escaped(Vec::from_iter(parts).join(" ").trim())
    };
    let rows = body.iter().map(|row| cells(row.iter().map(|cell| escaped(&plain(cell)))));
    let top = [cells((0..columns).map(title)), format!("|{}\n", "---:|".repeat(columns))];
    top.into_iter().chain(rows).collect()
}

fn cells(cells: impl Iterator<Item = String>) -> String {
    format!("| {} |\n", Vec::from_iter(cells).join(" | "))
}

/// With the minus sign that a spreadsheet reads, since tables get copied out of Markdown.
fn plain(layout: &Layout) -> String {
    let text = layout.one_row().to_string();
    if matches!(layout, Layout::Quoted(_)) { text } else { text.replace('−', "-") }
}

/// Every row of the text is a code span, so that none of it is read as Markdown or HTML.
fn code(text: &str) -> String {
    let rows = text.lines().map(str::trim).filter(|row| !row.is_empty()).map(|row| {
        let longest = longest_backticks(row);
        let (fence, space) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
        // Some readers end the cell at a bar that has two backslashes before it.
        let row = printable(row).replace("\\|", "\\\u{200B}|").replace('|', "\\|");
        format!("{fence}{space}{row}{space}{fence}")
    });
    Vec::from_iter(rows).join("<br>")
}

fn fenced(text: &str) -> String {
    let fence = "`".repeat(longest_backticks(text).max(2) + 1);
    format!("{fence}text\n{}\n{fence}\n", text.trim_end())
}

fn longest_backticks(text: &str) -> usize {
    text.split(|character| character != '`').map(str::len).max().unwrap_or(0)
}

fn escaped(text: &str) -> String {
    let mut out = String::new();
    for character in printable(text).chars() {
        match character {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' | '{' | '}' | '^' => {
                out.extend(['\\', character])
            }
            _ => out.push(character),
        }
    }
    out
}

/// At the start of a paragraph, `-`, `+` and `1.` would begin a list.
fn paragraph(text: &str) -> String {
    let mut text = escaped(text.trim());
    let mark = text.find(|next: char| !next.is_ascii_digit()).unwrap_or(text.len());
    let marks: &[char] = if mark == 0 { &['-', '+', '=', ':'] } else { &['.', ')'] };
    if text[mark..].starts_with(marks) {
        text.insert(mark, '\\');
    }
    text
}
