//! A layout as LaTeX, for math mode. It needs only the `amsmath` package.

use super::glyphs;
use crate::engine::layout::tree::{Bracket, Large, Layout, Numeral};
use crate::engine::printable::printable;

/// The functions that LaTeX has a command for, by walc's names.
const OPERATORS: &[(&str, &str)] = &[
    ("sin", "sin"),
    ("cos", "cos"),
    ("tan", "tan"),
    ("cot", "cot"),
    ("sec", "sec"),
    ("csc", "csc"),
    ("sinh", "sinh"),
    ("cosh", "cosh"),
    ("tanh", "tanh"),
    ("coth", "coth"),
    ("asin", "arcsin"),
    ("acos", "arccos"),
    ("atan", "arctan"),
    ("ln", "ln"),
    ("log", "log"),
    ("exp", "exp"),
    ("arg", "arg"),
    ("det", "det"),
    ("gcd", "gcd"),
    ("max", "max"),
    ("min", "min"),
];

/// `bmatrix` has no more columns than this.
const MATRIX_COLUMNS: usize = 10;

impl Layout {
    /// The user's text stays text: every character that LaTeX would obey is escaped.
    pub fn latex(&self) -> String {
        match self {
            Self::Row(parts) => {
                parts.iter().fold(String::new(), |so_far, it| join(so_far, &it.latex()))
            }
            Self::Number(numeral) => number(numeral),
            Self::Digits(digits) => {
                let runs = digits.split('⋯').map(|run| format!(r"\texttt{{{}}}", escaped(run)));
                runs.collect::<Vec<_>>().join(r"\cdots")
            }
            Self::Symbol(name) if let Some(parts) = with_subscript(name) => {
                format!("{{{}}}", parts.latex())
            }
            Self::Symbol(name) => match glyphs::greek(name) {
                Some((name, _)) => format!(r"\{name}"),
                None if is_letters(name) && name.len() == 1 => name.clone(),
                None if is_letters(name) => format!(r"\mathit{{{name}}}"),
                None => format!(r"\textit{{{}}}", escaped(name)),
            },
            Self::Name(name) => match OPERATORS.iter().find(|(known, _)| known == name) {
                Some((_, command)) => format!(r"\{command}"),
                None if is_letters(name) => format!(r"\operatorname{{{name}}}"),
                None => format!(r"\text{{{}}}", escaped(name)),
            },
            Self::Unit(name) => unit(&glyphs::unit(name)),
            Self::Text(text) | Self::Remark(text) => format!(r"\text{{{}}}", escaped(text)),
            Self::Quoted(text) | Self::Code(text) => format!(r"\texttt{{{}}}", escaped(text)),
            Self::Sign(sign) => sign.latex.to_owned(),
            Self::Fraction(above, below) => {
                format!(r"\frac{{{}}}{{{}}}", above.latex(), below.latex())
            }
            Self::Power(base, exponent) => format!("{}^{{{}}}", base.latex(), exponent.latex()),
            Self::Subscript(base, index) => format!("{}_{{{}}}", base.latex(), index.latex()),
            Self::Root(None, radicand) => format!(r"\sqrt{{{}}}", radicand.latex()),
            Self::Root(Some(degree), radicand) => {
                format!(r"\sqrt[{degree}]{{{}}}", radicand.latex())
            }
            Self::Fenced(bracket, inner) => fenced(*bracket, inner),
            Self::Large(large, below, above) => {
                let command = match large {
                    Large::Integral => r"\int",
                    Large::Sum => r"\sum",
                    Large::Product => r"\prod",
                    Large::Limit => r"\lim",
                };
                let limit = |mark, limit: &Option<Box<Self>>| {
                    limit.as_ref().map(|it| format!("{mark}{{{}}}", it.latex())).unwrap_or_default()
                };
                format!("{command}{}{}", limit("_", below), limit("^", above))
            }
            Self::Matrix(rows) if columns(rows).len() <= MATRIX_COLUMNS => {
                format!(r"\begin{{bmatrix}} {} \end{{bmatrix}}", grid(rows))
            }
            Self::Matrix(rows) => format!(r"\left[{}\right]", array(&[], rows)),
            Self::Table(headings, rows) => array(headings, rows),
        }
    }

    pub(super) fn is_tall(&self) -> bool {
        match self {
            Self::Row(parts) => parts.iter().any(Self::is_tall),
            Self::Power(inner, _) | Self::Root(_, inner) | Self::Fenced(_, inner) => {
                inner.is_tall()
            }
            Self::Fraction(..) | Self::Large(..) | Self::Matrix(_) | Self::Table(..) => true,
            _ => false,
        }
    }
}

/// `f_y` and `sigma_max` as engineers write them. `unit_price` is two words, and stays so.
pub(super) fn with_subscript(name: &str) -> Option<Layout> {
    let (base, index) = name.split_once('_')?;
    let is_letter = base.chars().count() == 1 || glyphs::greek(base).is_some();
    (is_letter && !index.is_empty() && index.chars().all(char::is_alphanumeric)).then(|| {
        Layout::Subscript(Box::new(Layout::Symbol(base.into())), Box::new(Layout::text(index)))
    })
}

fn is_letters(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

/// A command's name must not run into the letters after it.
fn join(mut left: String, right: &str) -> String {
    let before_letters = left.trim_end_matches(|last: char| last.is_ascii_alphabetic());
    let ends_in_command = before_letters.len() < left.len() && before_letters.ends_with('\\');
    if ends_in_command && right.starts_with(char::is_alphanumeric) {
        left.push(' ');
    }
    left + right
}

fn number(numeral: &Numeral) -> String {
    let mut digits = format!("{}{}", if numeral.is_negative { "-" } else { "" }, numeral.whole);
    if !numeral.fraction.is_empty() {
        digits = format!("{digits}{}{}", numeral.point, numeral.fraction);
    }
    // A bare comma would have a space after it.
    let digits = digits.replace(',', "{,}").replace('_', r"\,");
    let more = if numeral.has_more { r"\ldots" } else { "" };
    let power = numeral.exponent.map(|exponent| format!(r" \times 10^{{{exponent}}}"));
    format!("{digits}{more}{}", power.unwrap_or_default())
}

fn unit(name: &str) -> String {
    let letter = |character| match character {
        '°' => r"{}^{\circ}".to_owned(),
        '\u{B5}' | '\u{3BC}' => r"{\mu}".to_owned(),
        '\u{3A9}' | '\u{2126}' => r"{\Omega}".to_owned(),
        'Δ' => r"{\Delta}".to_owned(),
        _ if character.is_ascii_alphanumeric() => character.into(),
        _ => format!(r"\text{{{}}}", escaped(&character.to_string())),
    };
    format!(r"\mathrm{{{}}}", name.chars().map(letter).collect::<String>())
}

fn fenced(bracket: Bracket, inner: &Layout) -> String {
    let [open, close] = match bracket {
        Bracket::Curly => [r"\{", r"\}"],
        Bracket::Floor => [r"\lfloor ", r" \rfloor"],
        Bracket::Ceiling => [r"\lceil ", r" \rceil"],
        _ => bracket.characters(),
    };
    match inner.is_tall() {
        true => format!(r"\left{open}{}\right{}", inner.latex(), close.trim_start()),
        false => format!("{open}{}{close}", inner.latex()),
    }
}

fn columns(rows: &[Vec<Layout>]) -> String {
    let alignment = |cell: &Layout| if matches!(cell, Layout::Text(_)) { 'l' } else { 'r' };
    rows.first().into_iter().flatten().map(alignment).collect()
}

fn array(headings: &[Vec<Layout>], rows: &[Vec<Layout>]) -> String {
    let heading = match headings {
        [] => String::new(),
        _ => format!(r"{} \\ \hline ", grid(headings)),
    };
    format!(r"\begin{{array}}{{{}}} {heading}{} \end{{array}}", columns(rows), grid(rows))
}

fn grid(rows: &[Vec<Layout>]) -> String {
    let row = |row: &Vec<Layout>| {
        let text = row.iter().map(Layout::latex).collect::<Vec<_>>().join(" & ");
        // After `\\`, a square bracket would start a length.
        if text.starts_with('[') { format!("{{}}{text}") } else { text }
    };
    rows.iter().map(row).collect::<Vec<_>>().join(r" \\ ")
}

/// Any text, as LaTeX prints it outside math mode or within `\text`.
pub fn escaped(text: &str) -> String {
    let character = |character| match character {
        '\\' => r"\textbackslash{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        '<' => r"\textless{}".to_owned(),
        '>' => r"\textgreater{}".to_owned(),
        '|' => r"\textbar{}".to_owned(),
        '{' | '}' | '$' | '&' | '#' | '%' | '_' => format!(r"\{character}"),
        _ => character.into(),
    };
    printable(text).chars().map(character).collect()
}
