//! Warnings for a piece of a formula that means something else in print or in another country.

use super::parser::Parser;
use super::symbols::algebra;
use super::tree::{Kind, Node};
use crate::engine::syntax::slips::{is_digits, is_month_and_year};
use crate::engine::value::Symbol;
use crate::engine::warning::{Cause, Warning};

const LONGEST: usize = 60;

impl Parser<'_> {
    pub(super) fn lookalike(&self, part: &Node) -> Option<Warning> {
        if let Kind::Call(name, _, arguments) = &part.kind
            && let Some(warning) = self.variable_in_unit(*name, arguments)
        {
            return Some(warning);
        }
        let text = Some(self.cursor.text(part.span)).filter(|text| text.len() <= LONGEST)?;
        let (meaning, right) = match &part.kind {
            Kind::Quantity(..) => product_in_divisor(text).or_else(|| metres_and_seconds(text))?,
            Kind::Chain(first, _) if first.measures("m") => swiss_thousands(text)?,
            Kind::Name(_) if text == "º" => {
                ("has a letter, and no degree sign; for degrees", "°".to_owned())
            }
            Kind::Call(name, ..) if name.text() == "RANGE" => three_dots(text)?,
            Kind::Call(..) => month_and_year(text)?,
            _ => return None,
        };
        let message = format!("`{text}` {meaning}, write `{right}`");
        Some(Warning::new(Cause::Lookalike, message).suggesting(text, right))
    }

    /// In `deriv(5_m/s*t, t)` the first t is a tonne.
    fn variable_in_unit(&self, function: Symbol, arguments: &[Node]) -> Option<Warning> {
        algebra(function, arguments.len(), self.cursor.cx.words)?;
        let variables = arguments.get(1)?.variables();
        arguments[0].parts().find_map(|part| {
            let text = self.cursor.text(part.span);
            let is_variable = |name: &&str| variables.iter().any(|it| it.text() == *name);
            let name = part.quantity()?.unit.factors().map(|(name, ..)| name).find(is_variable)?;
            let right = text.replace(&format!("*{name}"), &format!(" * {name}"));
            let message =
                format!("`{name}` in `{text}` is a unit; for the variable, write `{right}`");
            (right != text).then(|| Warning::new(Cause::Lookalike, message).suggesting(text, right))
        })
    }
}

/// What the text is and what it may have been meant as, and how to write that.
type Advice = Option<(&'static str, String)>;

/// `8.314 J/mol·K`
fn product_in_divisor(text: &str) -> Advice {
    let (above, below) = text.rsplit_once('/')?;
    (below.contains(['·', '⋅']) && !below.contains(['(', ')'])).then(|| {
        ("is read from left to right; to divide by the product", format!("{above}/({below})"))
    })
}

/// `9.81 ms⁻²`
fn metres_and_seconds(text: &str) -> Advice {
    let (number, power) = text.split_once("ms")?;
    let is_alone = !number.ends_with(|last: char| last.is_alphabetic() || "/*·⋅".contains(last));
    (is_alone && ["⁻¹", "⁻²", "^-1", "^-2"].contains(&power))
        .then(|| ("is in milliseconds; for metres and seconds", format!("{number}m·s{power}")))
}

/// `1'250`
fn swiss_thousands(text: &str) -> Advice {
    let (feet, inches) = text.split_once(['\'', '’'])?;
    let whole = inches.split('.').next()?;
    (is_digits(feet) && is_digits(whole) && whole.len() == 3)
        .then(|| ("is in feet and inches; for one number", format!("{feet}{inches}")))
}

/// `1...10`
fn three_dots(text: &str) -> Advice {
    text.contains("...")
        .then(|| ("ends at a decimal; for whole numbers", text.replace("...", "..")))
}

/// `Dec 2026`
fn month_and_year(text: &str) -> Advice {
    let (month, year) = text.split_once(' ')?;
    is_month_and_year(month, year).then(|| ("calls a function; for a date", format!("1 {text}")))
}
