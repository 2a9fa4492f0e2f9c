//! A report as one HTML file, with MathML and SVG. It needs no script and no network.

use std::fmt::Write;

use super::{Block, Report, Row, Wide, svg};
use crate::engine::layout::Layout;
use crate::engine::printable::printable;

const STYLE: &str = include_str!("../../assets/report.css");

pub fn write(report: &Report) -> String {
    let mut out = format!(
        "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" \
         content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n",
        escaped(report.title())
    );
    for block in &report.blocks {
        _ = match block {
            Block::Heading(level, text) => writeln!(out, "<h{level}>{}</h{level}>", escaped(text)),
            Block::Paragraph(text) => writeln!(out, "<p>{}</p>", escaped(text)),
            Block::Lines(rows) => {
                let has_labels = rows.iter().any(|row| !row.label.is_empty());
                let rows: String = rows.iter().map(|row| line(row, has_labels)).collect();
                writeln!(out, "<table class=\"lines\">\n{rows}</table>")
            }
            Block::Wide(Wide::Math(layout)) => {
                writeln!(out, "<div class=\"wide\">{}</div>", layout.mathml())
            }
            Block::Wide(Wide::Text(text)) => {
                writeln!(out, "<p class=\"long\">{}</p>", escaped(text))
            }
            Block::Wide(Wide::Table(heading, body)) => writeln!(
                out,
                "<div class=\"wide\"><table class=\"values\">\n<thead>\n{}</thead>\n<tbody>\n{}</tbody>\n</table></div>",
                grid(heading, "th"),
                grid(body, "td")
            ),
            Block::Chart(chart) => writeln!(out, "<figure>\n{}</figure>", svg(chart)),
        };
    }
    out + "</body>\n</html>\n"
}

fn line(row: &Row, has_labels: bool) -> String {
    let note = |class, text: &str| match text {
        "" => String::new(),
        _ => format!("<div class=\"{class}\">{}</div>", escaped_rows(text)),
    };
    let mut work = match (&row.formula, row.shown_code()) {
        (Some(formula), _) => formula.mathml(),
        (None, "") => String::new(),
        (None, code) if row.is_total => escaped(code),
        (None, code) => format!("<code>{}</code>", escaped_rows(code)),
    };
    if !row.remark.is_empty() {
        _ = write!(work, " <span class=\"remark\">{}</span>", escaped(&row.remark));
    }
    work += &note("printed", row.printed.trim_end());
    work.extend(row.warnings.iter().map(|text| note("warning", &format!("Warning: {text}"))));
    work.extend(row.failure.iter().map(|text| note("failure", &format!("Error: {text}"))));
    let cells = match (has_labels, row.label.as_str()) {
        (false, _) => format!("<td>{work}</td>"),
        (true, "") if row.is_total => format!("<td colspan=\"2\">{work}</td>"),
        (true, label) => format!("<th scope=\"row\">{}</th><td>{work}</td>", escaped(label)),
    };
    let answers: Vec<_> = row.answers.iter().map(Layout::mathml).collect();
    let class = if row.is_total { " class=\"total\"" } else { "" };
    format!("<tr{class}>{cells}<td class=\"answer\">{}</td></tr>\n", answers.join("<br>"))
}

fn grid(rows: &[Vec<Layout>], tag: &str) -> String {
    let cell = |cell: &Layout| format!("<{tag}>{}</{tag}>", escaped(&cell.one_row().to_string()));
    rows.iter()
        .map(|row| format!("<tr>{}</tr>\n", String::from_iter(row.iter().map(cell))))
        .collect()
}

fn escaped_rows(text: &str) -> String {
    Vec::from_iter(text.lines().map(escaped)).join("\n")
}

/// Text for an element of HTML or XML.
pub(super) fn escaped(text: &str) -> String {
    let text = printable(text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
