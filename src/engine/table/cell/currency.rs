//! The currency of a cell or a title, and noticing when a column mixes several.

use super::spelling::Spelling;
pub use crate::engine::units::currency::Currency;

/// Signs and codes that also start names, as in `TOP 10` and `PHP 8`.
const WORDS: &str = "ALL AMD BOB CFA CUP GEL MAD MOP PEN PHP RM SOS TOP";

/// The currency of an amount.
#[inline]
pub fn of_amount(cell: &str) -> Option<Currency> {
    match cell.as_bytes() {
        [] | [_] | [b'0'..=b'9', .., b'0'..=b'9'] | [b'-', b'0'..=b'9', .., b'0'..=b'9'] => None,
        _ => Spelling::of(cell)?.currency,
    }
}

/// The currency in a title such as `Price (€)` or `Amount in EUR`.
pub fn of_title(title: &str) -> Option<Currency> {
    let mut words = title.split([' ', '_', '(', ')', '[', ']']);
    words.find_map(Currency::named).filter(|currency| !could_be_word(*currency))
}

pub fn could_be_word(currency: Currency) -> bool {
    WORDS.split(' ').any(|word| word == currency.written)
}

/// The text without a currency at one of its ends, the currency, and whether it came first.
pub(super) fn strip(text: &str) -> (&str, Option<(Currency, bool)>) {
    let text = text.trim();
    let is_figure = |character: char| character.is_ascii_digit() || "-+().,%".contains(character);
    let is_letter = |character: char| character.is_alphabetic() || character == '$';
    let before = |currency: Currency| {
        let rest =
            text.strip_prefix(currency.written).filter(|rest| !rest.starts_with(is_letter))?;
        Some((rest.trim_start(), Some((currency, true))))
    };
    let after = |currency: Currency| {
        let rest = text.strip_suffix(currency.written).filter(|rest| !rest.ends_with(is_letter))?;
        Some((rest.trim_end(), Some((currency, false))))
    };
    let code_at = |start: usize| Currency::of_code(text.get(start..start + 3)?);
    let first = || code_at(0).and_then(before).or_else(|| Currency::signs().find_map(before));
    let last = || {
        let code = code_at(text.len().saturating_sub(3));
        code.and_then(after).or_else(|| Currency::signs().find_map(after))
    };
    let may_end = !text.ends_with(|last: char| last.is_ascii_digit());
    let found = (!text.starts_with(is_figure)).then(first).flatten();
    found.or_else(|| may_end.then(last).flatten()).unwrap_or((text, None))
}

/// The currency that each column has had so far.
#[derive(Clone, Default)]
pub struct Currencies(Vec<(usize, Currency)>);

impl Currencies {
    /// Notes a column's currency, and returns the earlier one if that was another.
    pub fn add(&mut self, column: usize, currency: Currency) -> Option<Currency> {
        let Some((_, earlier)) = self.0.iter_mut().find(|(known, _)| *known == column) else {
            self.0.push((column, currency));
            return None;
        };
        if earlier.covers(currency) {
            // The narrower one is kept, so that `$` does not make USD and CAD the same.
            *earlier = currency;
        }
        (!currency.covers(*earlier)).then_some(*earlier)
    }

    /// Notes those of later rows, and returns whether they agree with the earlier ones.
    pub fn add_all(&mut self, later: &Self) -> bool {
        later.0.iter().all(|&(column, currency)| self.add(column, currency).is_none())
    }
}

#[test]
fn a_sign_and_its_code_are_one_currency() {
    let clashes = |cells: &[&str]| {
        let mut seen = Currencies::default();
        cells.iter().any(|cell| seen.add(0, of_amount(cell).unwrap()).is_some())
    };
    assert!(!clashes(&["$3", "99¢", "USD 4", "5 US$", "$1"]) && !clashes(&["3 €", "EUR 4"]));
    assert!(!clashes(&["₦5", "5 NGN"]) && !clashes(&["KSh 5", "KES 5"]));
    assert!(clashes(&["€5", "$3"]) && clashes(&["$1", "USD 2", "$3", "CAD 4"]));
}
