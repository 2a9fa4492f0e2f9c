//! Turning values into text.

mod block;
mod foreign;

use std::f64::consts::LOG10_2;
use std::fmt::Write;

use super::kinds::quantity::unit_suffix;
use super::{Value, View};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::host::NullHost;
use crate::engine::limits::{self, Limit};
use crate::engine::number::{Abbreviated, Number, QuickHost};
use crate::engine::printable::is_control;
use crate::engine::settings::{Format, Settings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// For stdout: numbers follow the settings, and a string outside any list is bare.
    Bare,
    /// The same, with every string quoted.
    Quoted,
    /// Text that reads back as the identical value.
    Literal,
}

impl Value {
    /// Appends the value's text. Shared structure can be huge when written, so this can fail.
    #[inline]
    pub fn write(&self, out: &mut String, style: Style, cx: &Context) -> Result<()> {
        match (self, style) {
            (Self::Number(number), Style::Bare) => write_number(number, out, cx)?,
            (Self::Expression(expression), Style::Bare) => expression.write_bare(out, cx)?,
            (Self::Text(text), Style::Bare) => {
                cx.host.reserve(text.len())?;
                out.push_str(text);
            }
            _ => {
                let length = self.min_length(style, &cx.settings);
                limits::STRING.check(length)?;
                cx.host.reserve(length)?;
                return Printer::new(out, style, None, cx).value(self);
            }
        }
        Ok(())
    }

    /// No more than the length of its text, found without the work of writing that.
    pub fn min_length(&self, style: Style, settings: &Settings) -> usize {
        let add = |length: usize, item: &Self| {
            length.saturating_add(item.min_length(style, settings)).saturating_add(1)
        };
        match self {
            Self::Text(text) => text.len(),
            Self::List(list) => list.iter().fold(0, add),
            Self::Set(set) => set.iter().fold(0, add),
            Self::Number(Number::Real(integer)) if integer.as_big_integer().is_some() => {
                match settings.format {
                    _ if style == Style::Literal => (integer.log2() * LOG10_2) as usize,
                    Format::Scientific | Format::Engineering => 1,
                    _ => (integer.log2() / f64::from(settings.base).log2()) as usize,
                }
            }
            _ => 1,
        }
    }

    pub fn to_text(&self, style: Style, cx: &Context) -> Result<String> {
        let mut text = String::new();
        self.write(&mut text, style, cx)?;
        Ok(text)
    }

    /// The parts of `abbreviated` for a number, or for a quantity with what follows its number.
    pub fn abbreviated_number(
        &self,
        settings: &Settings,
        width: usize,
    ) -> Option<(Abbreviated, String)> {
        let Self::Quantity(quantity) = self else {
            let Self::Number(number) = self else { return None };
            return Some((abbreviate(number, settings, width), String::new()));
        };
        // The number gives way, so that the unit is still seen.
        let suffix = unit_suffix(&quantity.unit.text(settings), settings.base == 16);
        let room = (suffix.len() <= width / 2).then(|| width - suffix.len())?;
        Some((quantity.number.abbreviated_parts(&settings.in_digits(), room), suffix))
    }

    /// A quoted form on one line, cut with `…` at about `width` characters. The time that it
    /// takes does not depend on the value's size.
    pub fn abbreviated(&self, settings: &Settings, width: usize) -> String {
        if let Some((number, suffix)) = self.abbreviated_number(settings, width) {
            return format!("{number}{suffix}");
        }
        let cx = Context::new(*settings, &NullHost);
        let mut text = String::new();
        let whole = Printer::new(&mut text, Style::Quoted, Some(width), &cx).value(self);
        if whole.is_err() || text.chars().count() > width {
            text = text.chars().take(width.saturating_sub(1)).collect();
            text.push('…');
        }
        text
    }
}

/// Writes values in one style, within a limit.
pub struct Printer<'a> {
    pub out: &'a mut String,
    pub style: Style,
    /// Whether the text is to read back identical. A block's code is written as literals in any
    /// style, but for a reader its exact reals are given as digits.
    pub is_literal: bool,
    /// The width of an abbreviated form.
    width: Option<usize>,
    /// The length of `out` at which to give up.
    limit: Limit,
    pub cx: &'a Context<'a>,
}

impl<'a> Printer<'a> {
    fn new(out: &'a mut String, style: Style, width: Option<usize>, cx: &'a Context) -> Self {
        let bytes = width.map_or(limits::STRING.max, |width| width.saturating_mul(4));
        let max = out.len().saturating_add(bytes);
        let limit = Limit { max, ..limits::STRING };
        Self { out, style, is_literal: style == Style::Literal, width, limit, cx }
    }

    pub fn is_abbreviated(&self) -> bool {
        self.width.is_some()
    }

    /// The length that `out` may reach.
    pub fn max_length(&self) -> usize {
        self.limit.max
    }

    pub fn check(&self) -> Result<()> {
        self.limit.check(self.out.len())?;
        self.cx.poll()
    }

    /// Appends text of any length, stopping at the limit.
    pub fn verbatim(&mut self, text: &str) -> Result<()> {
        let room = self.limit.max.saturating_sub(self.out.len());
        self.out.push_str(&text[..text.ceil_char_boundary(room + 1)]);
        self.check()
    }

    pub fn value(&mut self, value: &Value) -> Result<()> {
        match value.view() {
            View::Number(number) => self.number_in(number, self.cx)?,
            View::Scalar(scalar, _) => scalar.write(self)?,
            View::Bool(truth) => _ = write!(self.out, "{truth}"),
            View::Name(name) => {
                self.out.push('\\');
                self.verbatim(name.text())?;
            }
            View::Text(text) => self.quoted(text)?,
            View::List(list) => self.sequence("[", list.iter())?,
            View::Set(set) => self.sequence("set[", set.iter())?,
            View::Block(block) => self.block(block)?,
        }
        self.check()
    }

    /// Writes a number that is part of another value, and so is never a formula.
    pub fn number(&mut self, number: &Number) -> Result<()> {
        self.number_in(number, &Context { settings: self.cx.settings.in_digits(), ..*self.cx })
    }

    fn number_in(&mut self, number: &Number, cx: &Context) -> Result<()> {
        // An abbreviated form must not write a huge number out, even inside a block.
        let short = self.width.map(|width| abbreviate(number, &cx.settings, width));
        match (short, self.style) {
            (None, Style::Literal)
                if cx.settings.format == Format::Exact
                    && let Some(formula) = number.formula(false, cx)? =>
            {
                self.out.push_str(&formula);
            }
            (None, Style::Literal) if !self.is_literal => {
                number.simplified(cx)?.as_operand(cx)?.write_literal(self.out);
            }
            (short, Style::Literal)
                if short.as_ref().is_none_or(|it| !it.is_cut && !number.has_exact_real()) =>
            {
                number.write_literal(self.out);
            }
            (Some(short), _) => _ = write!(self.out, "{short}"),
            (None, _) => write_number(number, self.out, cx)?,
        }
        Ok(())
    }

    fn sequence<'v>(&mut self, open: &str, values: impl Iterator<Item = &'v Value>) -> Result<()> {
        self.out.push_str(open);
        for (index, value) in values.enumerate() {
            if index > 0 {
                self.out.push(' ');
            }
            self.value(value)?;
        }
        self.out.push(']');
        Ok(())
    }

    /// Writes a string literal, with `%XX` for whatever would be misread or unseen.
    pub fn quoted(&mut self, text: &str) -> Result<()> {
        self.out.push('"');
        for (index, character) in text.char_indices() {
            let following = text.as_bytes().get(index + 1..index + 3);
            let like_code = following.is_some_and(|two| two.iter().all(u8::is_ascii_hexdigit));
            if character == '"' || (character == '%' && like_code) || is_unseen(character) {
                for byte in character.encode_utf8(&mut [0; 4]).bytes() {
                    _ = write!(self.out, "%{byte:02X}");
                }
            } else {
                self.out.push(character);
            }
            self.limit.check(self.out.len())?;
        }
        self.out.push('"');
        Ok(())
    }
}

/// Control characters, and those that break or reorder a line.
fn is_unseen(character: char) -> bool {
    is_control(character) || character == '\u{FEFF}'
}

/// Its digits or, in the exact format, its closed form.
#[inline]
fn write_number(number: &Number, out: &mut String, cx: &Context) -> Result<()> {
    if cx.settings.format == Format::Exact
        && let Some(formula) = number.formula(false, cx)?
    {
        out.push_str(&formula);
        return Ok(());
    }
    number.write(out, cx)
}

/// The same within a width, and in little time.
fn abbreviate(number: &Number, settings: &Settings, width: usize) -> Abbreviated {
    let host = &QuickHost::default();
    let cx = &Context::new(*settings, host);
    let formula = (settings.format == Format::Exact).then(|| number.formula(false, cx).ok()?);
    match formula.flatten().filter(|formula| formula.len() <= width) {
        Some(digits) => Abbreviated { digits, ..Abbreviated::default() },
        None => number.abbreviated_parts(settings, width),
    }
}
