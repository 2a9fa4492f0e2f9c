//! Numbers as spreadsheets spell them: `1,234.50`, `1 234,50 €`, `(12.00)`, `15%`.

use super::currency::{self, Currency};
use super::flags;
use crate::engine::number;

/// The sign between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

impl Mark {
    /// The decimal mark, and the other one, which then groups thousands.
    fn characters(self) -> (char, char) {
        match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        }
    }
}

const DASHES: [char; 4] = ['-', '−', '–', '—'];

/// A number as a double, with the value of its last digit's place.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Amount {
    pub value: f64,
    pub step: f64,
}

/// A cell that looks like a number, with its signs and symbols taken off.
pub struct Spelling<'a> {
    negative: bool,
    /// Digits and marks.
    figures: &'a str,
    exponent: i64,
    pub currency: Option<Currency>,
    /// Whether a currency such as `$` stands first, so that `25,000` is in thousands.
    has_decimal_point: bool,
    /// A statistics office's flag after the number.
    pub flag: Option<&'a str>,
}

impl<'a> Spelling<'a> {
    pub fn of(cell: &'a str) -> Option<Self> {
        let bare = Self {
            negative: false,
            figures: cell,
            exponent: 0,
            currency: None,
            has_decimal_point: false,
            flag: None,
        };
        if !cell.bytes().any(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let figures = cell.strip_prefix('-').unwrap_or(cell);
        if figures.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b',')) {
            return Some(Self { negative: figures.len() < cell.len(), figures, ..bare });
        }
        let (cell, flag) = flags::split(cell).map_or((cell, None), |(it, flag)| (it, Some(flag)));
        // `="12"` and `'12` are how spreadsheets keep a number as text.
        let kept = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
        let (rest, is_debit) = without_side(kept.or(cell.strip_prefix('\'')).unwrap_or(cell));
        let (rest, outer) = currency::strip(rest);
        let (rest, has_minus) = without_sign(without_dash_for_cents(rest));
        let (rest, inner) = currency::strip(rest);
        let rest = without_dash_for_cents(rest);
        let percent = rest.strip_suffix('%').map(str::trim_end);
        let rest = percent.unwrap_or(rest);
        let (figures, exponent) = match rest.split_once(['e', 'E']) {
            Some((figures, exponent)) => (figures, exponent.parse::<i32>().ok()?),
            None => (rest, 0),
        };
        let currency = inner.or(outer).map(|(currency, _)| currency);
        let is_cents = currency.is_some_and(Currency::is_cents);
        let leads =
            |(currency, is_first): (Currency, bool)| is_first && currency.has_decimal_point();
        // `-5 CR` contradicts itself, and `-5 DR` says one thing twice.
        (!has_minus || is_debit != Some(false)).then_some(Self {
            negative: has_minus || is_debit == Some(true),
            figures,
            exponent: i64::from(exponent) - 2 * i64::from(percent.is_some() || is_cents),
            currency,
            has_decimal_point: outer.is_some_and(leads) || inner.is_some_and(leads),
            flag,
        })
    }

    /// The whole part, with its grouping, and the fraction, if the figures can be read so.
    fn parts(&self, mark: Mark) -> Option<(&'a str, &'a str)> {
        let (decimal, other) = mark.characters();
        let (whole, fraction) = self.figures.split_once(decimal).unwrap_or((self.figures, ""));
        let has_digits = !(whole.is_empty() && fraction.is_empty());
        (has_digits && are_digits(fraction) && (are_digits(whole) || is_grouped(whole, other)))
            .then_some((whole, fraction))
    }

    /// Whether the cell by itself can have a decimal point, and whether a decimal comma.
    pub fn allows(&self) -> (bool, bool) {
        let (point, comma) = (self.parts(Mark::Point).is_some(), self.parts(Mark::Comma).is_some());
        let has = |mark: char| point && comma && self.figures.contains(mark);
        let is_whole = || self.currency.is_some_and(|currency| !currency.has_decimals());
        (
            point && !(has('.') && is_whole()),
            comma && !(has(',') && (self.has_decimal_point || is_whole())),
        )
    }

    /// Whether the two marks would give two numbers, as with `1,234`.
    pub fn is_ambiguous(&self) -> bool {
        self.figures.contains(['.', ',']) && self.allows() == (true, true)
    }

    /// Whether its figures have this mark in them.
    pub fn has(&self, mark: Mark) -> bool {
        self.figures.contains(mark.characters().0)
    }

    pub fn amount(&self, mark: Mark) -> Option<Amount> {
        let (whole, fraction) = self.parts(mark)?;
        let digits = whole.bytes().chain(fraction.bytes()).filter(u8::is_ascii_digit);
        let units = digits.fold(0.0, |units, digit| units * 10.0 + f64::from(digit - b'0'));
        let step = 10f64.powi((self.exponent - fraction.len() as i64).clamp(-400, 400) as i32);
        let value = if self.negative { -units } else { units } * step;
        value.is_finite().then_some(Amount { value, step })
    }

    /// The same number as Walc spells it.
    pub fn respell(&self, mark: Mark) -> Option<String> {
        let (whole, fraction) = self.parts(mark)?;
        let mut text = String::with_capacity(self.figures.len() + 3);
        text.push_str(if self.negative { "-0" } else { "0" });
        text.extend(whole.chars().filter(char::is_ascii_digit));
        text.extend([".", fraction]);
        if self.exponent != 0 {
            text += &format!("0e{}", self.exponent);
        }
        Some(text)
    }
}

/// The cell in ASCII digits, if it has those of East Asian or Arabic scripts.
pub fn in_ascii_digits(cell: &str) -> Option<String> {
    let digit = |character: char| {
        let value = |zero: char| u32::from(character).checked_sub(zero.into());
        ['０', '٠', '۰'].into_iter().find_map(|zero| char::from_digit(value(zero)?, 10))
    };
    let in_ascii = |character| match character {
        '．' | '٫' => '.',
        '，' | '٬' => ',',
        '－' => '-',
        '％' | '٪' => '%',
        _ => digit(character).unwrap_or(character),
    };
    (!cell.is_ascii() && cell.chars().any(|character| digit(character).is_some()))
        .then(|| cell.chars().map(in_ascii).collect())
}

/// Whether a cell is a number in any spelling.
pub fn is_number(cell: &str) -> bool {
    let ascii = in_ascii_digits(cell);
    let cell = ascii.as_deref().unwrap_or(cell);
    Spelling::of(cell).is_some_and(|spelling| spelling.allows() != (false, false))
        || !is_lookalike(cell) && matches!(number::parse(cell), Ok(Some(_)))
}

pub fn is_year(cell: &str) -> bool {
    cell.len() == 4 && cell.parse().is_ok_and(|year: u16| (1800..=2100).contains(&year))
}

/// Whether a cell is text, though a program would read it as a number: a month or a season such as
/// `12/2020`, `03/21` and `2019/20`, or a size such as `5k` and `3j`.
pub fn is_lookalike(cell: &str) -> bool {
    match cell.split_once('/') {
        Some((left, right)) => [left, right].iter().any(|part| {
            is_year(part) || part.len() > 1 && part.starts_with('0') && are_digits(part)
        }),
        None => cell.ends_with(['j', 'k']) && !cell.contains('i'),
    }
}

/// Takes off a bank's `DR` or `CR`, and says whether it is a debit.
fn without_side(text: &str) -> (&str, Option<bool>) {
    let is_debit = |side: &str| {
        let side = side.strip_suffix('.').unwrap_or(side);
        ["CR", "DR"]
            .iter()
            .position(|known| known.eq_ignore_ascii_case(side))
            .map(|index| index == 1)
    };
    let amount =
        text.trim_end_matches('.').trim_end_matches(|last: char| last.is_ascii_alphabetic());
    if let Some(is_debit) = is_debit(&text[amount.len()..]) {
        return (amount, Some(is_debit));
    }
    match text.split_once(' ') {
        Some((side @ ("CR" | "DR"), amount)) => (amount, is_debit(side)),
        _ => (text, None),
    }
}

/// Takes off a sign or brackets, and says whether they make it negative.
fn without_sign(text: &str) -> (&str, bool) {
    let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    // Japanese accounts write a triangle for the minus.
    let leading = text
        .strip_prefix(DASHES)
        .or(text.strip_prefix(['△', '▲']).filter(|rest| !rest.ends_with('%')));
    match bracketed.or(leading).or(text.strip_suffix(DASHES)) {
        Some(rest) => (rest, true),
        None => {
            // `65+` is an age, and `65,00+` a credit.
            let credit = text.strip_suffix('+').filter(|rest| rest.contains(['.', ',']));
            (text.strip_prefix('+').or(credit).unwrap_or(text), false)
        }
    }
}

/// The dash of `12,-` and `12.–` stands for no cents, and is no minus.
fn without_dash_for_cents(text: &str) -> &str {
    Some(text.trim_end_matches(DASHES)).filter(|rest| rest.ends_with(['.', ','])).unwrap_or(text)
}

fn are_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether one mark sets the digits in threes, or as in India in twos and a last three.
fn is_grouped(whole: &str, other: char) -> bool {
    let Some(mark) = whole.chars().find(|character| !character.is_ascii_digit()) else {
        return false;
    };
    let mut lengths =
        whole.split(mark).map(|group| if are_digits(group) { group.len() } else { 0 });
    let is_regular = match (lengths.next(), lengths.next_back()) {
        (Some(first @ 1..=3), Some(3)) => {
            lengths.clone().all(|length| length == 3)
                || (mark == ',' && first < 3 && lengths.all(|length| length == 2))
        }
        _ => false,
    };
    is_regular
        && !whole.starts_with('0')
        && (mark == other || matches!(mark, ' ' | '\u{A0}' | '\u{202F}' | '\u{2009}' | '\'' | '’'))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The value of a cell that has only one.
    fn value(cell: &str) -> Option<f64> {
        let spelling = Spelling::of(cell).filter(|spelling| !spelling.is_ambiguous())?;
        let mark = if spelling.allows().0 { Mark::Point } else { Mark::Comma };
        spelling.respell(mark)?.parse().ok()
    }

    #[test]
    fn money_is_read_as_its_writers_mean_it() {
        for (cell, expected) in [
            ("12,-", 12.0),
            ("12.–", 12.0),
            ("-1.200,-- €", -1200.0),
            ("CHF 1'200.-", 1200.0),
            ("12-", -12.0),
            ("12,50-", -12.5),
            ("99¢", 0.99),
            ("$25,000", 25000.0),
            ("(£1,500)", -1500.0),
            ("5 DR", -5.0),
            ("$1,200.50Cr", 1200.5),
            ("Rs. 1,23,456", 123456.0),
            ("△1,200.5", -1200.5),
            ("12 kr.", 12.0),
            ("Rp 15.000", 15000.0),
            ("1,200 Ft", 1200.0),
            ("CLP 1.200", 1200.0),
            ("1 200,5 ep", 1200.5),
        ] {
            assert_eq!(value(cell), Some(expected), "{cell}");
        }
    }

    #[test]
    fn codes_and_months_are_no_numbers() {
        for cell in ["12/2020", "2019/20", "03/21", "5k", "3j", "CR123", "65+", "-5 CR", "SKU 12"] {
            assert!(!is_number(cell), "{cell}");
        }
        assert!(["1/2", "3+4i", "0x1F"].into_iter().all(is_number));
    }
}
