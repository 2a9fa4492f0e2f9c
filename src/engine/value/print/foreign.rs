//! Turning the other dialects' blocks into text.

use std::fmt::Write;

use super::{Printer, Style};
use crate::engine::error::Result;
use crate::engine::value::{DcrFunction, Foreign, Value, is_name};

/// What is still to be written of a function.
enum Piece<'a> {
    Function(&'a DcrFunction),
    Part(&'a Value),
    Text(&'static str),
}

/// dcr prints some operators by name, and the rest as they are typed.
fn printed_name(operator: &str) -> &str {
    match operator {
        "S" => "Stacksize",
        "p" => "Print",
        "c" => "Clear",
        "r" => "Repeat",
        "f" => "Printall",
        "@" => "Curry",
        "|" => "Compose",
        "q" => "Quit",
        _ => operator,
    }
}

impl Printer<'_> {
    pub fn foreign(&mut self, foreign: &Foreign) -> Result<()> {
        if self.style != Style::Literal {
            return self.foreign_text(foreign);
        }
        self.out.push_str(foreign.dialect().name());
        let text = self.aside(|printer| printer.foreign_text(foreign))?;
        self.quoted(&text)
    }

    /// What `write` writes, taken back out so that it can be escaped.
    fn aside(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<String> {
        let start = self.out.len();
        write(self).map(|()| self.out.split_off(start))
    }

    fn foreign_text(&mut self, foreign: &Foreign) -> Result<()> {
        match foreign {
            Foreign::Program(_, source) => self.verbatim(&source.text),
            Foreign::Rstring(rstring) => {
                self.out.push('{');
                rstring.tokens().skip(1).try_for_each(|token| {
                    self.out.push(' ');
                    self.verbatim(token)
                })
            }
            Foreign::Function(function) => self.function(function),
        }
    }

    /// A function as dcr prints it or, for a literal, as the program that builds and applies it.
    fn function(&mut self, function: &DcrFunction) -> Result<()> {
        use Piece::{Part, Text};
        let is_literal = self.style == Style::Literal;
        let mut pieces = vec![Piece::Function(function)];
        while let Some(piece) = pieces.pop() {
            let function = match piece {
                Piece::Function(function) => function,
                Text(text) => {
                    self.verbatim(text)?;
                    continue;
                }
                Part(part) => {
                    match DcrFunction::of(part) {
                        Some(function) => pieces.push(Piece::Function(function)),
                        None => self.leaf(part)?,
                    }
                    continue;
                }
            };
            // Pieces are taken from the end, so they go in backwards.
            match (function, is_literal) {
                (DcrFunction::Operator(name), false) => self.verbatim(printed_name(name.text()))?,
                (DcrFunction::Name(name), false) => self.verbatim(name.text())?,
                (DcrFunction::Operator(name), true) if name.text().len() == 1 => {
                    _ = write!(self.out, "\\{name}")
                }
                (DcrFunction::Operator(name), true) => _ = write!(self.out, "'{name}"),
                (DcrFunction::Name(name), true) => _ = write!(self.out, "({name})"),
                (DcrFunction::Curried(pair), false) => {
                    pieces.extend([Part(&pair.first), Text(" "), Part(&pair.second)])
                }
                (DcrFunction::Composed(pair), false) => {
                    pieces.extend([Text(")"), Part(&pair.second), Text(", ")]);
                    pieces.extend([Part(&pair.first), Text("(")]);
                }
                (DcrFunction::Curried(pair) | DcrFunction::Composed(pair), true) => {
                    let is_curried = matches!(function, DcrFunction::Curried(_));
                    let joiner = Text(if is_curried { " @" } else { " |" });
                    pieces.extend([joiner, Part(&pair.second), Text(" "), Part(&pair.first)]);
                }
            }
        }
        self.verbatim(if is_literal { " $" } else { "" })
    }

    /// A part that is no function. In a literal, what dcr can't spell is Walc's, in brackets.
    fn leaf(&mut self, part: &Value) -> Result<()> {
        let is_literal = self.style == Style::Literal;
        match part {
            _ if let Some(number) = part.as_double()
                && (number.is_finite() || !is_literal) =>
            {
                _ = write!(self.out, "{number}")
            }
            Value::Name(name) if !is_literal => self.verbatim(name.text())?,
            _ if !is_literal => self.value(part)?,
            Value::Name(name) if is_name(name.text()) && DcrFunction::is_name(name.text()) => {
                _ = write!(self.out, "({name})")
            }
            _ => {
                let literal = self.aside(|printer| printer.value(part))?;
                let escaped = literal.replace('%', "%25").replace(' ', "%20");
                _ = write!(self.out, "[{escaped}]");
            }
        }
        self.check()
    }
}
