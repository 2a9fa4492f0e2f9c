//! Numbers with commas, or with points that group their digits.

use super::cursor::Cursor;
use super::numerals::exponent_end;
use super::parser::Parser;
use crate::engine::settings::DecimalMark;
use crate::engine::source::Span;
use crate::engine::warning::{Cause, Warning};

/// What a line's numbers have shown of its decimal mark.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    has_point: bool,
    has_comma: bool,
    /// Whether a number such as `1,200` waits for the answer.
    is_wanted: bool,
    /// The answer, in the second reading of a line.
    pub settled: Option<DecimalMark>,
}

impl Marks {
    /// The mark with which the line must be read again, if it must.
    pub fn for_second_reading(self) -> Option<Self> {
        let mark = if self.has_point { DecimalMark::Point } else { DecimalMark::Comma };
        (self.is_wanted && self.has_point != self.has_comma)
            .then_some(Self { settled: Some(mark), ..Self::default() })
    }
}

/// The digits with no grouping and a decimal point, if they are sound with this decimal mark.
fn plain(digits: &str, mark: DecimalMark) -> Option<String> {
    let (decimal, grouping) = if mark == DecimalMark::Comma { (',', '.') } else { ('.', ',') };
    let (whole, decimals) = digits.split_once(decimal).unwrap_or((digits, ""));
    let groups: Vec<_> = whole.split(grouping).collect();
    let is_grouped = match groups[..] {
        [only] => !only.is_empty(),
        [first, ref middle @ .., last] => {
            // India groups by twos, but for the last three digits.
            let is_of = |size| first.len() <= size && middle.iter().all(|it| it.len() == size);
            !first.starts_with('0') && last.len() == 3 && (is_of(3) || grouping == ',' && is_of(2))
        }
        [] => false,
    };
    let point = if decimals.is_empty() { "" } else { "." };
    (is_grouped && !decimals.contains(['.', ',']))
        .then(|| format!("{}{point}{decimals}", groups.concat()))
}

/// The end of digits that single commas and points join.
fn marked_end(mut cursor: Cursor) -> Cursor {
    loop {
        cursor.take_digits();
        match cursor.peek() {
            Some('.' | ',') if cursor.advanced(1).is_at_digit() => _ = cursor.advance(1),
            _ => return cursor,
        }
    }
}

/// Whether a number is an amount, which seldom has three decimals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Amount {
    No,
    /// In a currency whose users write a decimal point, so that `$3.459` has decimals after all.
    WithPoint,
    WithEitherMark,
}

impl Parser<'_> {
    /// Takes a number such as `1,234.5` or `2,5`, and gives it as a literal. `amount` tells of the
    /// number that ends at a cursor.
    pub(super) fn take_marked(&mut self, amount: impl FnOnce(Cursor) -> Amount) -> Option<String> {
        let (start, end) = (self.cursor.at, marked_end(self.cursor));
        let span = end.since(start);
        let digits = self.cursor.text(span);
        // `(3,4)` is a complex number on other calculators.
        let is_pair = self.cursor.before().trim_end_matches('-').ends_with('(')
            && end.is_at(")")
            && digits.matches(',').count() == 1;
        if !self.cursor.is_at_digit() || !digits.contains(['.', ',']) || is_pair {
            return None;
        }
        let amount = amount(end);
        if self.has_commas || !(self.is_line || amount != Amount::No) {
            return None;
        }
        let setting = Some(self.cursor.cx.decimal).filter(|mark| *mark != DecimalMark::Auto);
        let number = match (plain(digits, DecimalMark::Point), plain(digits, DecimalMark::Comma)) {
            (Some(number), None) => {
                self.marks.has_point = true;
                number
            }
            (None, Some(_)) if setting == Some(DecimalMark::Point) => return None,
            (None, Some(number)) => {
                self.marks.has_comma = true;
                number
            }
            (Some(by_point), Some(by_comma)) => self.either(span, [by_point, by_comma], amount),
            (None, None) => return None,
        };
        if number == digits {
            return None;
        }
        self.cursor = exponent_end(end);
        self.facts.respellings.push((span, number.clone()));
        Some(number + self.cursor.text(self.cursor.since(end.at)))
    }

    /// Chooses between the two readings of `1,200` or of `1.200`.
    fn either(&mut self, span: Span, [by_point, by_comma]: [String; 2], amount: Amount) -> String {
        let digits = self.cursor.text(span);
        let has_comma = digits.contains(',');
        let mark = match (self.marks.settled.unwrap_or(self.cursor.cx.decimal), amount) {
            (DecimalMark::Auto, Amount::WithPoint) => DecimalMark::Point,
            (DecimalMark::Auto, Amount::WithEitherMark) if has_comma => DecimalMark::Point,
            (mark, _) => mark,
        };
        self.marks.is_wanted |= self.marks.settled.is_none() && mark != self.cursor.cx.decimal
            || mark == DecimalMark::Auto;
        match mark {
            DecimalMark::Point => return by_point,
            DecimalMark::Comma if has_comma || amount != Amount::No => return by_comma,
            DecimalMark::Comma if self.marks.settled.is_some() => return by_comma,
            // Results are printed with a point, and get pasted back.
            DecimalMark::Comma => {
                let message =
                    format!("`{digits}` has a decimal point; for thousands, write `{by_comma}`");
                let warning = Warning::new(Cause::PointIsDecimal, message);
                self.warnings.push(warning.suggesting(digits, by_comma));
            }
            DecimalMark::Auto if has_comma => {
                let grouped = digits.replace(',', "_");
                let message = format!(
                    "can't read `{digits}`: write {by_point} or {grouped}, or {by_comma} if the comma is a decimal mark; `:set decimal point` or `:set decimal comma` settles it"
                );
                self.doubt(message, span, &by_point);
            }
            DecimalMark::Auto if amount != Amount::No => {
                let message = format!(
                    "`{digits}` can mean two things; write `{by_comma}` for thousands, or `{digits}0` for decimals"
                );
                self.doubt(message, span, by_comma);
            }
            DecimalMark::Auto => {}
        }
        by_point
    }
}
