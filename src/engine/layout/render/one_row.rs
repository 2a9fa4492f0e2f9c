//! A layout in one row, in Unicode or in plain ASCII.

use super::glyphs;
use crate::engine::layout::picture::{Line, Tone};
use crate::engine::layout::sign::{Binding, Sign};
use crate::engine::layout::tree::{Bracket, Large, Layout, Numeral};

impl Layout {
    pub fn one_row(&self) -> Line {
        self.in_one_row(false)
    }

    /// In one row, and with nothing outside ASCII but the user's own text if `is_ascii`.
    pub fn in_one_row(&self, is_ascii: bool) -> Line {
        let mut writer = Writer { line: Line::default(), is_ascii };
        writer.write(self);
        writer.line
    }

    /// How many cells come before the decimal point, if it starts with a number in digits.
    pub fn point(&self) -> Option<usize> {
        match self {
            Self::Number(numeral) => Some(usize::from(numeral.is_negative) + numeral.whole.len()),
            Self::Digits(digits) => {
                digits.is_ascii().then(|| digits.find('.').unwrap_or(digits.len()))
            }
            Self::Row(parts) => match &parts[..] {
                [Self::Sign(Sign::ABOUT), number, ..] => Some(1 + number.point()?),
                [number] => number.point(),
                [number, Self::Sign(Sign::SPACE | Sign::PERCENT | Sign::DEGREES), ..] => {
                    number.point()
                }
                [number, Self::Sign(Sign::PLUS_MINUS), ..] => number.point(),
                _ => None,
            },
            Self::Fenced(Bracket::Round, inner) => Some(1 + inner.point()?),
            _ => None,
        }
    }
}

impl Bracket {
    pub fn characters(self) -> [&'static str; 2] {
        match self {
            Self::Round => ["(", ")"],
            Self::Square => ["[", "]"],
            Self::Curly => ["{", "}"],
            Self::Bars => ["|", "|"],
            Self::Floor => ["⌊", "⌋"],
            Self::Ceiling => ["⌈", "⌉"],
        }
    }
}

impl Large {
    pub(super) fn sign(self) -> &'static str {
        match self {
            Self::Integral => "∫",
            Self::Sum => "∑",
            Self::Product => "∏",
            Self::Limit => "lim",
        }
    }
}

struct Writer {
    line: Line,
    is_ascii: bool,
}

impl Writer {
    fn put(&mut self, text: &str) {
        self.line.push(Tone::Plain, text);
    }

    /// Writes one of two spellings.
    fn either(&mut self, tone: Tone, text: &str, ascii: &str) {
        self.line.push(tone, if self.is_ascii { ascii } else { text });
    }

    fn write(&mut self, layout: &Layout) {
        match layout {
            Layout::Row(parts) => self.row(parts),
            Layout::Number(numeral) => self.numeral(numeral),
            Layout::Digits(text) => {
                self.either(Tone::Number, &text.replace('-', "−"), &text.replace('⋯', "..."));
            }
            Layout::Symbol(name) => {
                let ascii = glyphs::greek(name).map_or(name.as_str(), |(name, _)| name);
                self.either(Tone::Symbol, &glyphs::symbol(name), ascii);
            }
            Layout::Unit(name) => {
                self.either(Tone::Unit, &glyphs::unit(name), &glyphs::unit_in_ascii(name));
            }
            Layout::Name(text) | Layout::Text(text) => self.put(text),
            Layout::Remark(text) => self.line.push(Tone::Faint, text),
            Layout::Quoted(text) => self.line.push(Tone::Quoted, text),
            Layout::Code(text) => self.line.push(Tone::Code, text),
            Layout::Sign(sign) => {
                let tone = match *sign {
                    Sign::ABOUT => Tone::Approximate,
                    Sign::DOTS | Sign::VERTICAL_DOTS => Tone::Faint,
                    Sign::SLASH | Sign::DOT => self.unit_or_plain(),
                    _ => Tone::Plain,
                };
                self.either(tone, sign.text, sign.ascii);
            }
            Layout::Fraction(above, below) => {
                let is_stacked = matches!(**above, Layout::Fraction(..));
                self.enclosed(above, is_stacked || above.binding() < Binding::Product);
                self.put("/");
                self.enclosed(below, below.binding() < Binding::Power);
            }
            Layout::Power(base, exponent) => {
                self.write(base);
                self.script(exponent, "^", glyphs::superscript);
            }
            Layout::Subscript(base, index) => {
                self.write(base);
                self.script(index, "_", glyphs::subscript);
            }
            Layout::Root(degree, radicand) => self.root(*degree, radicand),
            Layout::Fenced(bracket, inner) => {
                let [open, close] = match bracket {
                    Bracket::Floor if self.is_ascii => ["floor(", ")"],
                    Bracket::Ceiling if self.is_ascii => ["ceil(", ")"],
                    _ => bracket.characters(),
                };
                self.put(open);
                self.write(inner);
                self.put(close);
            }
            Layout::Large(large, below, above) => {
                self.large(*large, below.as_deref(), above.as_deref());
            }
            Layout::Matrix(rows) | Layout::Table(_, rows) => {
                let list = |items| Layout::joined(items, Sign::SEMICOLON).fenced(Bracket::Square);
                self.write(&list(rows.iter().map(|row| list(row.clone())).collect::<Vec<_>>()));
            }
        }
    }

    /// The signs and the powers within a unit are coloured as it is.
    fn unit_or_plain(&self) -> Tone {
        match self.line.pieces().last() {
            Some((Tone::Unit, _)) => Tone::Unit,
            _ => Tone::Plain,
        }
    }

    fn row(&mut self, parts: &[Layout]) {
        let is_implied = |index: Option<usize>| matches!(index.and_then(|it| parts.get(it)), Some(Layout::Sign(it)) if it.is_implied());
        for (index, part) in parts.iter().enumerate() {
            // With no bar to end it, `1/2 x` would read as one over 2x.
            let is_factor = is_implied(index.checked_sub(1)) || is_implied(Some(index + 1));
            self.enclosed(part, is_factor && matches!(part, Layout::Fraction(..)));
        }
    }

    fn enclosed(&mut self, layout: &Layout, needs_brackets: bool) {
        self.put(if needs_brackets { "(" } else { "" });
        self.write(layout);
        self.put(if needs_brackets { ")" } else { "" });
    }

    fn numeral(&mut self, numeral: &Numeral) {
        if numeral.is_negative {
            self.either(Tone::Number, "−", "-");
        }
        self.line.push(Tone::Number, &numeral.whole);
        let (strong, faint) = numeral.fraction.split_at(numeral.strong.min(numeral.fraction.len()));
        if !numeral.fraction.is_empty() {
            let tone = if strong.is_empty() { Tone::Faint } else { Tone::Number };
            self.line.push(tone, &format!("{}{strong}", numeral.point));
            self.line.push(Tone::Faint, faint);
        }
        if numeral.has_more {
            self.either(Tone::Faint, "…", "...");
        }
        if let Some(exponent) = numeral.exponent {
            let raised = glyphs::superscript(&exponent.to_string().replace('-', "−"));
            let power = format!("×10{}", raised.unwrap_or_default());
            self.either(Tone::Number, &power, &format!("e{exponent}"));
        }
    }

    fn script(&mut self, script: &Layout, mark: &str, small: fn(&str) -> Option<String>) {
        let tone = self.unit_or_plain();
        match (!self.is_ascii).then(|| small(&script.one_row().to_string())).flatten() {
            Some(text) => self.line.push(tone, &text),
            None => {
                let is_number = matches!(script, Layout::Number(Numeral { exponent: None, .. }));
                self.line.push(tone, mark);
                self.enclosed(script, !is_number && script.binding() < Binding::Atom);
            }
        }
    }

    fn root(&mut self, degree: Option<u32>, radicand: &Layout) {
        match (self.is_ascii, degree) {
            (true, None) => self.put("sqrt"),
            (true, Some(degree)) => {
                self.enclosed(radicand, radicand.binding() < Binding::Atom);
                return self.put(&format!("^(1/{degree})"));
            }
            (false, _) => self.put(&radical(degree)),
        }
        self.enclosed(radicand, self.is_ascii || !is_short(radicand));
    }

    fn large(&mut self, large: Large, below: Option<&Layout>, above: Option<&Layout>) {
        let name = match large {
            Large::Integral => "integral",
            Large::Sum => "sum",
            Large::Product => "product",
            Large::Limit => "lim",
        };
        self.either(Tone::Plain, large.sign(), name);
        if let Some(below) = below {
            self.put("[");
            self.write(below);
            if let Some(above) = above {
                self.put(" to ");
                self.write(above);
            }
            self.put("]");
        }
    }
}

pub(super) fn radical(degree: Option<u32>) -> String {
    let raised = degree.and_then(|degree| glyphs::superscript(&degree.to_string()));
    format!("{}√", raised.unwrap_or_default())
}

/// Whether a root of it is clear with no bar over it.
pub(super) fn is_short(radicand: &Layout) -> bool {
    matches!(radicand, Layout::Number(_) | Layout::Symbol(_) | Layout::Subscript(..))
        && radicand.binding() == Binding::Atom
}
