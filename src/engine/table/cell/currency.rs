//! The signs and names of currencies, and noticing when a column mixes them.

use super::spelling::Spelling;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Currency {
    pub written: &'static str,
    /// The ISO codes that it may stand for.
    codes: &'static str,
}

const fn currency(written: &'static str, codes: &'static str) -> Currency {
    Currency { written, codes }
}

const DOLLARS: &str = "USD CAD AUD NZD HKD SGD MXN ARS CLP TWD";
const CROWNS: &str = "SEK NOK DKK ISK";

/// A name with a full stop comes before the same name without one.
const SIGNS: &[Currency] = &[
    currency("$", DOLLARS),
    currency("€", "EUR"),
    currency("£", "GBP"),
    currency("¢", DOLLARS),
    currency("¥", "JPY CNY"),
    currency("￥", "JPY CNY"),
    currency("円", "JPY"),
    currency("元", "CNY TWD"),
    currency("₹", "INR"),
    currency("Rs.", "INR"),
    currency("Rs", "INR"),
    currency("₽", "RUB"),
    currency("руб.", "RUB"),
    currency("руб", "RUB"),
    currency("₩", "KRW"),
    currency("원", "KRW"),
    currency("₪", "ILS"),
    currency("₫", "VND"),
    currency("₺", "TRY"),
    currency("TL", "TRY"),
    currency("₴", "UAH"),
    currency("грн", "UAH"),
    currency("₦", "NGN"),
    currency("₱", "PHP"),
    currency("฿", "THB"),
    currency("¤", "XXX"),
    currency("US$", "USD"),
    currency("CA$", "CAD"),
    currency("C$", "CAD"),
    currency("AU$", "AUD"),
    currency("A$", "AUD"),
    currency("NZ$", "NZD"),
    currency("HK$", "HKD"),
    currency("S$", "SGD"),
    currency("R$", "BRL"),
    currency("Rp", "IDR"),
    currency("Fr.", "CHF"),
    currency("kr.", CROWNS),
    currency("kr", CROWNS),
    currency("zł", "PLN"),
    currency("Kč", "CZK"),
    currency("Ft", "HUF"),
    currency("lei", "RON"),
];

/// Any three capitals would also take in codes such as `SKU 12`.
const CODES: &[&str] = &[
    "USD", "EUR", "GBP", "CHF", "JPY", "CNY", "INR", "CAD", "AUD", "NZD", "SEK", "NOK", "DKK",
    "PLN", "CZK", "BRL", "MXN", "ZAR", "HKD", "SGD", "HUF", "RON", "RUB", "UAH", "TRY", "KRW",
    "ILS", "THB", "IDR", "ISK", "AED",
];

fn all() -> impl Iterator<Item = Currency> {
    SIGNS.iter().copied().chain(CODES.iter().map(|code| currency(code, code)))
}

impl Currency {
    /// The currency that a cell names with no amount.
    pub fn named(cell: &str) -> Option<Self> {
        all().find(|currency| currency.written == cell)
    }

    /// The currency of an amount.
    #[inline]
    pub fn of_amount(cell: &str) -> Option<Self> {
        match cell.as_bytes() {
            [] | [_] | [b'0'..=b'9', .., b'0'..=b'9'] | [b'-', b'0'..=b'9', .., b'0'..=b'9'] => {
                None
            }
            _ => Spelling::of(cell)?.currency,
        }
    }

    /// Whether those who put it before an amount group the thousands with commas.
    pub(super) fn has_decimal_point(self) -> bool {
        ["USD", "GBP", "JPY", "INR", "CAD", "AUD", "NZD", "HKD", "SGD", "CNY", "KRW"]
            .iter()
            .any(|code| self.codes.starts_with(code))
    }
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
    let first = (!text.starts_with(is_figure)).then(|| all().find_map(before)).flatten();
    let may_end = !text.ends_with(|last: char| last.is_ascii_digit());
    first.or_else(|| may_end.then(|| all().find_map(after)).flatten()).unwrap_or((text, None))
}

/// The currency that each column has had so far.
#[derive(Default)]
pub struct Currencies(Vec<(usize, Currency)>);

impl Currencies {
    /// Notes a column's currency, and returns the earlier one if that was another.
    pub fn add(&mut self, column: usize, currency: Currency) -> Option<Currency> {
        let Some((_, earlier)) = self.0.iter_mut().find(|(known, _)| *known == column) else {
            self.0.push((column, currency));
            return None;
        };
        if earlier.codes.contains(currency.codes) {
            // The narrower one is kept, so that `$` does not make USD and CAD the same.
            *earlier = currency;
        }
        (!currency.codes.contains(earlier.codes)).then_some(*earlier)
    }
}

#[test]
fn a_sign_and_its_code_are_one_currency() {
    let clashes = |cells: &[&str]| {
        let mut seen = Currencies::default();
        cells.iter().any(|cell| seen.add(0, Currency::of_amount(cell).unwrap()).is_some())
    };
    assert!(!clashes(&["$3", "99¢", "USD 4", "5 US$", "$1"]) && !clashes(&["3 €", "EUR 4"]));
    assert!(clashes(&["€5", "$3"]) && clashes(&["$1", "USD 2", "$3", "CAD 4"]));
}
