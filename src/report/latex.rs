//! A report as a LaTeX document, which needs only the packages that every installation has.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::picture::picture;
use super::{Block, Report, Row, Wide};
use crate::engine::layout::{Layout, latex_text};

const PREAMBLE: &str = include_str!("../../assets/report.tex");

/// How pdfLaTeX is to set characters that it may not know, in math mode.
const SYMBOLS: &str = r"−- ≈\approx ≠\ne ≤\le ≥\ge →\to √\surd ∞\infty ∠\angle ⋅\cdot ⋯\cdots
    ⋮\vdots ∧\wedge ∨\vee ∑\sum ∏\prod ∫\int ∂\partial ′{}' ″{}'' ⁰{}^0 ⁴{}^4 ⁵{}^5 ⁶{}^6 ⁷{}^7 ⁸{}^8
    ⁹{}^9 ⁻{}^- ⁿ{}^n ₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9 ⅓\frac13 ⅔\frac23
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu
    ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega Γ\Gamma
    Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega";

pub fn write(report: &Report) -> String {
    let mut body = String::new();
    for block in &report.blocks {
        _ = match block {
            Block::Heading(1, text) => writeln!(body, "\\walctitle{{{}}}", escaped(text)),
            Block::Heading(2, text) => writeln!(body, "\\subsection*{{{}}}", escaped(text)),
            Block::Heading(_, text) => writeln!(body, "\\subsubsection*{{{}}}", escaped(text)),
            Block::Paragraph(text) => writeln!(body, "{}", breakable(text)),
            Block::Lines(rows) => {
                let has_labels = rows.iter().any(|row| !row.label.is_empty());
                rows.iter()
                    .try_for_each(|row| writeln!(body, "{}", line(row, has_labels)))
                    .and_then(|()| writeln!(body, "\\nopagebreak[2]\\medskip"))
            }
            Block::Wide(Wide::Math(layout)) => writeln!(body, "\\[ {} \\]", layout.latex()),
            Block::Wide(Wide::Text(text)) => {
                writeln!(body, "{{\\raggedright {}\\par}}", breakable(text))
            }
            Block::Wide(Wide::Table(heading, rows)) => write!(body, "{}", table(heading, rows)),
            Block::Chart(chart) => write!(body, "{}", picture(chart)),
        };
        body.push('\n');
    }
    // A document with nothing in it makes no file.
    format!(
        "{PREAMBLE}{}\\begin{{document}}\n\n{body}\\leavevmode\n\\end{{document}}\n",
        declarations(&body)
    )
}

/// pdfLaTeX stops at a character that it doesn't know, so each gets a form, if only its number.
fn declarations(body: &str) -> String {
    let characters: BTreeSet<_> = body.chars().filter(|character| !character.is_ascii()).collect();
    let declared = characters.into_iter().map(|character| {
        let code = u32::from(character);
        let symbol = SYMBOLS.split_whitespace().find_map(|entry| entry.strip_prefix(character));
        let form = symbol.map_or(format!("[U+{code:04X}]\\allowbreak"), |math| {
            format!("\\ensuremath{{{math}}}")
        });
        format!("\\walccharacter{{{character}}}{{{code:04X}}}{{{form}}}\n")
    });
    declared.collect()
}

fn line(row: &Row, has_labels: bool) -> String {
    let math = |layout: &Layout| format!("$\\displaystyle {}$", layout.latex());
    let mut work = match (&row.formula, row.shown_code()) {
        (Some(formula), _) => math(formula),
        (None, code) if row.is_total => escaped(code),
        (None, code) => typewriter(code),
    };
    if !row.remark.is_empty() {
        _ = write!(work, "\\quad\\walcremark{{{}}}", breakable(&row.remark));
    }
    let answers = Vec::from_iter(row.answers.iter().map(math)).join(" \\\\ {}");
    let label = breakable(&row.label);
    let mut out = match has_labels && !(row.is_total && label.is_empty()) {
        true => format!("\\walclabelled{{{label}}}{{{work}}}{{{answers}}}"),
        false => format!("\\walcline{{{work}}}{{{answers}}}"),
    };
    if row.is_total {
        out = format!("\\walctotal{{{out}}}");
    }
    let notes = (row.printed.lines().map(typewriter))
        .chain(row.failure.iter().map(|text| format!("\\textbf{{Error:}} {}", breakable(text))))
        .chain(row.warnings.iter().map(|text| format!("Warning: {}", breakable(text))));
    out.extend(notes.map(|note| format!("\n\\walcnote{{{note}}}")));
    out
}

/// Columns that don't fit across the page go into further tables.
fn table(heading: &[Vec<Layout>], body: &[Vec<Layout>]) -> String {
    const PAGE_CHARACTERS: usize = 92;
    let width = |column: usize| {
        let cells = heading.iter().chain(body).filter_map(|row| row.get(column));
        cells.map(|cell| cell.one_row().width()).max().unwrap_or(0) + 3
    };
    let (columns, mut out, mut start) = (body.first().map_or(0, Vec::len), String::new(), 0);
    while start < columns {
        let mut used = width(start);
        let is_past = |&column: &usize| {
            used += width(column);
            used > PAGE_CHARACTERS
        };
        let end = (start + 1..columns).find(is_past).unwrap_or(columns);
        let rows = |rows: &[Vec<Layout>]| -> String {
            let cell = |cell: &Layout| format!("${}$", cell.latex());
            let cells =
                |row: &Vec<Layout>| Vec::from_iter(row.iter().take(end).skip(start).map(cell));
            rows.iter().map(|row| format!("{} \\\\\n", cells(row).join(" & "))).collect()
        };
        let rule = if heading.is_empty() { "" } else { "\\hline " };
        _ = writeln!(
            out,
            "{{\\small\\begin{{longtable}}{{{}}}\n\\hline\n{}{rule}\\endhead\n{}\\hline\n\\end{{longtable}}}}",
            "r".repeat(end - start),
            rows(heading),
            rows(body)
        );
        start = end;
    }
    out
}

fn typewriter(code: &str) -> String {
    let row = |row: &str| {
        let indent = "~".repeat((row.len() - row.trim_start().len()).min(16));
        format!("\\mbox{{}}\\texttt{{{indent}{}}}", breakable(row.trim_start()))
    };
    Vec::from_iter(code.lines().map(row)).join("\\newline ")
}

/// Text in which a line can break even within a very long word, and no row of the file is long.
fn breakable(text: &str) -> String {
    const LONGEST: usize = 24;
    let word = |word: &str| {
        let characters: Vec<_> = word.chars().collect();
        let pieces = characters.chunks(LONGEST).map(|piece| escaped(&String::from_iter(piece)));
        Vec::from_iter(pieces).join("\\allowbreak{}%\n")
    };
    let words: Vec<_> = text.split_whitespace().map(word).collect();
    Vec::from_iter(words.chunks(12).map(|words| words.join(" "))).join("\n")
}

/// TeX would also join `--` into a dash, and `!` with a backquote into `¡`.
pub(super) fn escaped(text: &str) -> String {
    let text = latex_text(text).replace('`', "\\textasciigrave{}");
    ["--", "--", "''", ",,"]
        .iter()
        .fold(text, |text, pair| text.replace(pair, &format!("{}{{}}{}", &pair[..1], &pair[1..])))
}
