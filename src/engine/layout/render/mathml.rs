//! A layout as MathML Core, which browsers draw with no script.

use super::glyphs;
use super::latex::with_subscript;
use crate::engine::layout::sign::Sign;
use crate::engine::layout::tree::{Bracket, Large, Layout, Numeral};
use crate::engine::printable::printable;

impl Layout {
    /// A whole `<math>` element, in which the user's text stays text.
    pub fn mathml(&self) -> String {
        format!(r#"<math displaystyle="true">{}</math>"#, element(self))
    }
}

/// Always one element, so that it can be the argument of another.
fn element(layout: &Layout) -> String {
    let pair =
        |name, first: &Layout, second: &Layout| tag(name, &(element(first) + &element(second)));
    match layout {
        Layout::Row(parts) => tag("mrow", &parts.iter().map(element).collect::<String>()),
        Layout::Number(numeral) => number(numeral),
        Layout::Digits(digits) => token("mn", digits),
        Layout::Symbol(name) if let Some(parts) = with_subscript(name) => element(&parts),
        Layout::Symbol(name) => token("mi", &glyphs::symbol(name)),
        Layout::Name(name) => upright(name),
        Layout::Unit(name) => upright(&glyphs::unit(name)),
        // A browser would drop the spaces at the ends.
        Layout::Text(text) | Layout::Remark(text) | Layout::Quoted(text) | Layout::Code(text) => {
            token("mtext", &text.replace(' ', "\u{A0}"))
        }
        Layout::Sign(Sign::BESIDE) => "<mo>&#x2062;</mo>".to_owned(),
        Layout::Sign(Sign::APART | Sign::SPACE) => r#"<mspace width="0.17em"></mspace>"#.to_owned(),
        Layout::Sign(Sign::GAP) => r#"<mspace width="1em"></mspace>"#.to_owned(),
        Layout::Sign(sign @ (Sign::SLASH | Sign::DOT | Sign::PERCENT | Sign::DEGREES)) => {
            format!(r#"<mo lspace="0" rspace="0">{}</mo>"#, sign.text)
        }
        Layout::Sign(sign) => token("mo", sign.text.trim()),
        Layout::Fraction(above, below) => pair("mfrac", above, below),
        Layout::Power(base, exponent) => pair("msup", base, exponent),
        Layout::Subscript(base, index) => pair("msub", base, index),
        Layout::Root(None, radicand) => tag("msqrt", &element(radicand)),
        Layout::Root(Some(degree), radicand) => {
            pair("mroot", radicand, &Layout::integer((*degree).into()))
        }
        Layout::Fenced(bracket, inner) if inner.is_tall() => fenced(*bracket, &element(inner)),
        // A bracket that may stretch is given the width of the largest.
        Layout::Fenced(bracket, inner) => {
            let [open, close] =
                bracket.characters().map(|it| format!(r#"<mo stretchy="false">{it}</mo>"#));
            tag("mrow", &format!("{open}{}{close}", element(inner)))
        }
        Layout::Large(large, below, above) => {
            let name = match (large, below, above) {
                (_, None, _) => return token("mo", large.sign()),
                (Large::Integral, _, None) => "msub",
                (Large::Integral, _, Some(_)) => "msubsup",
                (_, _, None) => "munder",
                (_, _, Some(_)) => "munderover",
            };
            let limits: String = below.iter().chain(above).map(|limit| element(limit)).collect();
            tag(name, &(token("mo", large.sign()) + &limits))
        }
        Layout::Matrix(rows) => fenced(Bracket::Square, &tag("mtable", &grid(rows, ""))),
        Layout::Table(headings, rows) => {
            tag("mtable", &(grid(headings, ";font-weight:bold") + &grid(rows, "")))
        }
    }
}

fn tag(name: &str, contents: &str) -> String {
    format!("<{name}>{contents}</{name}>")
}

fn token(name: &str, text: &str) -> String {
    tag(name, &escaped(text))
}

fn upright(text: &str) -> String {
    format!(r#"<mi mathvariant="normal">{}</mi>"#, escaped(text))
}

fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn number(numeral: &Numeral) -> String {
    let digits = Layout::Number(Numeral { exponent: None, ..numeral.clone() }).one_row();
    let digits = token("mn", &digits.to_string());
    match numeral.exponent {
        None => digits,
        Some(exponent) => {
            let power = Layout::integer(10).raised(Layout::integer(exponent));
            tag("mrow", &format!("{digits}<mo>×</mo>{}", element(&power)))
        }
    }
}

fn fenced(bracket: Bracket, inner: &str) -> String {
    let [open, close] = bracket.characters().map(|character| token("mo", character));
    tag("mrow", &format!("{open}{inner}{close}"))
}

fn grid(rows: &[Vec<Layout>], style: &str) -> String {
    let cell = |cell: &Layout| {
        let side = if matches!(cell, Layout::Text(_)) { "left" } else { "right" };
        // Chromium aligns a formula in a cell only by its own name for the side.
        let style = format!("text-align:{side};text-align:-webkit-{side}{style}");
        format!(r#"<mtd style="{style}">{}</mtd>"#, element(cell))
    };
    rows.iter().map(|row| tag("mtr", &row.iter().map(cell).collect::<String>())).collect()
}
