//! Numbers as spreadsheets spell them: `1,234.50`, `1 234,50 €`, `(12.00)`, `15%`.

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

const CURRENCY_SIGNS: &str = "$¢£¤¥€₹₽₩₪₫₺₴₦₱฿";
/// Those that go by letters. Any three capitals would also take in codes such as `SKU 12`.
const CURRENCY_NAMES: &[&str] = &[
    "US$", "CA$", "AU$", "NZ$", "HK$", "A$", "C$", "R$", "USD", "EUR", "GBP", "CHF", "JPY", "CNY",
    "INR", "CAD", "AUD", "NZD", "SEK", "NOK", "DKK", "PLN", "CZK", "BRL", "MXN", "ZAR", "Fr.",
    "kr.", "kr", "zł", "Kč",
];

/// A cell that looks like a number, with its signs and symbols taken off.
pub struct Spelling<'a> {
    negative: bool,
    /// Digits and marks.
    figures: &'a str,
    exponent: i64,
}

impl<'a> Spelling<'a> {
    pub fn of(cell: &'a str) -> Option<Self> {
        if !cell.bytes().any(|byte| byte.is_ascii_digit()) {
            return None;
        }
        // `="12"` and `'12` are how spreadsheets keep a number as text.
        let kept = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
        let mut rest = without_currency(kept.or(cell.strip_prefix('\'')).unwrap_or(cell));
        let bracketed = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let minus = ['-', '−', '–'];
        let signed = bracketed.or(rest.strip_prefix(minus)).or(rest.strip_suffix(minus));
        rest = without_currency(signed.or(rest.strip_prefix('+')).unwrap_or(rest));
        let percent = rest.strip_suffix('%').map(str::trim_end);
        rest = percent.unwrap_or(rest);
        let (figures, exponent) = match rest.split_once(['e', 'E']) {
            Some((figures, exponent)) => (figures, exponent.parse::<i32>().ok()?),
            None => (rest, 0),
        };
        let exponent = i64::from(exponent) - 2 * i64::from(percent.is_some());
        Some(Self { negative: signed.is_some(), figures, exponent })
    }

    /// The whole part, with its grouping, and the fraction, if the figures can be read so.
    fn parts(&self, mark: Mark) -> Option<(&'a str, &'a str)> {
        let (decimal, other) = mark.characters();
        let (whole, fraction) = self.figures.split_once(decimal).unwrap_or((self.figures, ""));
        let has_digits = !(whole.is_empty() && fraction.is_empty());
        (has_digits && are_digits(fraction) && (are_digits(whole) || is_grouped(whole, other)))
            .then_some((whole, fraction))
    }

    pub fn allows(&self, mark: Mark) -> bool {
        self.parts(mark).is_some()
    }

    /// Whether the two marks would give two numbers, as with `1,234`.
    pub fn is_ambiguous(&self) -> bool {
        self.figures.contains(['.', ',']) && self.allows(Mark::Point) && self.allows(Mark::Comma)
    }

    /// The same number as Walc spells it.
    pub fn respell(&self, mark: Mark) -> Option<String> {
        let (whole, fraction) = self.parts(mark)?;
        let mut text = String::from(if self.negative { "-0" } else { "0" });
        text.extend(whole.chars().filter(char::is_ascii_digit));
        text.extend([".", fraction]);
        if self.exponent != 0 {
            text += &format!("0e{}", self.exponent);
        }
        Some(text)
    }
}

/// Whether a cell is a number in any spelling.
pub fn is_number(cell: &str) -> bool {
    Spelling::of(cell)
        .is_some_and(|spelling| spelling.allows(Mark::Point) || spelling.allows(Mark::Comma))
        || matches!(number::parse(cell), Ok(Some(_)))
}

fn without_currency(text: &str) -> &str {
    let text = text.trim();
    if text.starts_with(|first: char| first.is_ascii_digit())
        && text.ends_with(|last: char| last.is_ascii_digit())
    {
        return text;
    }
    let is_sign = |character| CURRENCY_SIGNS.contains(character);
    let named =
        CURRENCY_NAMES.iter().find_map(|name| text.strip_prefix(name).or(text.strip_suffix(name)));
    named.or(text.strip_prefix(is_sign)).or(text.strip_suffix(is_sign)).unwrap_or(text).trim()
}

fn are_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether one mark sets the digits in threes, or as in India in twos and a last three.
fn is_grouped(whole: &str, other: char) -> bool {
    let Some(mark) = whole.chars().find(|character| !character.is_ascii_digit()) else {
        return false;
    };
    let lengths: Vec<_> =
        whole.split(mark).map(|group| if are_digits(group) { group.len() } else { 0 }).collect();
    let is_regular = match lengths[..] {
        [first @ 1..=3, ref middle @ .., 3] => {
            middle.iter().all(|length| *length == 3)
                || (mark == ',' && first < 3 && middle.iter().all(|length| *length == 2))
        }
        _ => false,
    };
    is_regular
        && !whole.starts_with('0')
        && (mark == other || matches!(mark, ' ' | '\u{A0}' | '\u{202F}' | '\u{2009}' | '\'' | '’'))
}
