//! Amounts of money, and the words for large numbers.

use super::cursor::{Cursor, continues_name};
use super::facts::Likeness;
use super::marks::Amount;
use super::numerals::numeral_end;
use super::parser::Parser;
use super::tree::Node;
use super::unit::UnitText;
use crate::engine::error::Result;
use crate::engine::units::currency::Currency;

/// Each has its power of ten.
const SCALES: [(&str, usize); 5] =
    [("hundred", 2), ("thousand", 3), ("million", 6), ("billion", 9), ("trillion", 12)];
/// These count only after an amount, as in `$5k`, where they can't be units.
const SHORT_SCALES: [(&str, usize); 8] =
    [("k", 3), ("K", 3), ("m", 6), ("M", 6), ("mn", 6), ("b", 9), ("B", 9), ("bn", 9)];
/// A pound is a weight, and other such words stand for several currencies.
const WORDS: [(&str, &str); 5] =
    [("dollar", "USD"), ("dollars", "USD"), ("euro", "EUR"), ("euros", "EUR"), ("yen", "JPY")];

/// A sign such as `€` or `US$`. One of letters only, such as `kr`, could be a variable.
fn sign_at(cursor: Cursor) -> Option<(Cursor, Currency)> {
    const LONGEST_PREFIX: usize = 3;
    let letters = cursor.rest().bytes().take(LONGEST_PREFIX).take_while(u8::is_ascii_uppercase);
    let sign = cursor.advanced(letters.count());
    sign.peek().filter(|next| *next == '$' || !next.is_ascii() && !next.is_alphabetic())?;
    let end = sign.advanced_one();
    let currency = Currency::named(cursor.text(end.since(cursor.at)))?;
    Some((end, currency)).filter(|_| !currency.is_cents() && currency.written != "¤")
}

fn code_of(currency: Currency) -> &'static str {
    currency.codes().next().unwrap_or(currency.written)
}

/// The end and the code of a sign or a word for a currency that follows its amount.
pub fn currency_at(cursor: Cursor) -> Option<(Cursor, &'static str)> {
    if let Some((end, currency)) = sign_at(cursor) {
        return Some((end, code_of(currency))).filter(|_| !end.peek().is_some_and(continues_name));
    }
    let name = cursor.name();
    let (_, code) = WORDS.iter().find(|(word, _)| word.eq_ignore_ascii_case(name))?;
    let is_free = !cursor.is_variable(name) && !cursor.units().is_unit(name);
    is_free.then(|| (cursor.advanced(name.len()), *code))
}

/// Whether a currency may follow the word, as in `20 $`, `5 million $` and `to $`.
pub fn precedes_currency(word: &str) -> bool {
    word.ends_with(|last: char| last.is_ascii_digit() || last == ')')
        || SCALES.iter().any(|(scale, _)| *scale == word)
        || matches!(word, "to" | "in" | "as")
}

/// Whether a sign for money starts here, before its amount.
pub fn starts_amount(cursor: Cursor) -> bool {
    sign_at(cursor).is_some_and(|(end, _)| end.past_spaces().is_at_digit())
}

/// What a currency after a number says of its marks. A price for a litre may have three decimals.
pub fn amount_before(cursor: Cursor) -> Amount {
    match sign_at(cursor.past_spaces()) {
        Some((end, currency)) if !end.is_at("/") && currency_at(cursor.past_spaces()).is_some() => {
            amount_in(currency)
        }
        _ => Amount::No,
    }
}

fn amount_in(currency: Currency) -> Amount {
    if currency.has_decimal_point() { Amount::WithPoint } else { Amount::WithEitherMark }
}

/// The end and the power of ten of a word such as `million`.
pub fn scale_at(cursor: Cursor, is_money: bool) -> Option<(Cursor, usize)> {
    let word = cursor.past_spaces();
    let (name, is_spaced) = (word.name(), word.at > cursor.at);
    let long = SCALES.iter().find(|(known, _)| is_spaced && known.eq_ignore_ascii_case(name));
    let short = || SHORT_SCALES.iter().find(|(known, _)| is_money && *known == name);
    let (_, power) = long.or_else(short)?;
    let is_hidden =
        (is_spaced && cursor.is_variable(name)) || (long.is_some() && cursor.units().is_unit(name));
    (!is_hidden).then(|| (word.advanced(name.len()), *power))
}

impl Parser<'_> {
    /// The number as a literal, with any words such as `million` that follow it.
    pub(super) fn scaled(&mut self, number: String, is_money: bool) -> String {
        let is_plain = number.bytes().all(|byte| byte.is_ascii_digit() || b"._/".contains(&byte));
        let mut power = 0;
        while is_plain && let Some((end, more)) = scale_at(self.cursor, is_money && power == 0) {
            (self.cursor, power) = (end, power + more);
            self.join_words(Likeness::Strong);
        }
        match number.split_once('/') {
            _ if power == 0 => number,
            Some((above, below)) => format!("{above}{}/{below}", "0".repeat(power)),
            None => format!("{number}e{power}"),
        }
    }

    /// An amount that has its sign or its code before it: `€20`, `$12.50/h` or `CHF 5`.
    pub(super) fn amount(&mut self) -> Result<Option<Node>> {
        let start = self.cursor;
        let code = || {
            let currency = Currency::of_code(start.name())?;
            let end = start.advanced(currency.written.len());
            (end.is_at_space() && !start.is_variable(currency.written)).then_some((end, currency))
        };
        let Some((sign_end, currency)) = sign_at(start).or_else(code) else {
            return Ok(None);
        };
        let digits = sign_end.past_spaces();
        let is_spaced = digits.at > sign_end.at;
        let is_dollar = start.is_at("$");
        if !digits.is_at_digit() || (is_dollar && !is_spaced && self.is_field(digits)) {
            return Ok(None);
        }
        self.cursor = digits;
        let number = self.take_marked(|_| amount_in(currency)).unwrap_or_else(|| {
            self.cursor = numeral_end(digits);
            digits.text(self.cursor.since(digits.at)).to_owned()
        });
        self.check_end_of_digits(digits.at)?;
        let number = self.scaled(number, true);
        let mut code = code_of(currency);
        // `$20 CAD` says which dollars.
        let after = self.cursor.past_spaces();
        if let Some(exact) = currency.codes().find(|code| *code == after.name()) {
            (code, self.cursor) = (exact, after.advanced(exact.len()));
        }
        let rate = UnitText::after_amount(self.cursor, !self.may_bind);
        self.cursor = rate.end;
        let unit = format!("{code}{}", rate.text());
        match is_spaced {
            // In RPN, `$` drops a value.
            true if is_dollar => self.join_words(Likeness::Weak),
            true => self.join_words(Likeness::Strong),
            false if is_dollar => self.facts.likeness = Likeness::Certain,
            false => {}
        }
        if is_dollar {
            let span = self.cursor.since(start.at);
            self.facts.respellings.push((span, format!("({number} {unit})")));
        }
        self.quantity(&number, &unit, Vec::new(), start.at).map(Some)
    }

    /// Whether `$` and these digits name a field. Only a line that runs now can tell that there
    /// is no row; in other code the machine finds that out.
    fn is_field(&self, mut digits: Cursor) -> bool {
        let is_first = digits.take_digits() == "0";
        let goes_on = digits.is_at(".") || (digits.is_at(",") && !self.has_commas);
        let has_no_row = self.is_line && !self.is_defining && !self.cursor.cx.host.has_rows();
        !(goes_on && digits.advanced(1).is_at_digit()) && (is_first || !has_no_row)
    }
}
