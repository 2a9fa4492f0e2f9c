//! Finding where a numeral, a fraction or an ISO date ends.

use super::cursor::Cursor;
use super::money::scale_at;
use super::operators::MINUS_SIGNS;
use super::unit::UnitText;
use crate::engine::syntax::pasted::{is_thin_space, joins_digits};
use crate::engine::time;

const VULGAR_FRACTIONS: [(char, u64, u64); 9] = [
    ('½', 1, 2),
    ('⅓', 1, 3),
    ('⅔', 2, 3),
    ('¼', 1, 4),
    ('¾', 3, 4),
    ('⅛', 1, 8),
    ('⅜', 3, 8),
    ('⅝', 5, 8),
    ('⅞', 7, 8),
];

pub fn starts_number(cursor: Cursor) -> bool {
    match cursor.peek() {
        Some('.') => cursor.advanced(1).is_at_digit(),
        Some(first) => first.is_ascii_digit() || first == '~' || vulgar_fraction(cursor).is_some(),
        None => false,
    }
}

/// Digits, with the underscores and thin spaces that group them.
fn skip_digits(cursor: &mut Cursor, radix: u32) {
    while !cursor.take_while(|next| next.is_digit(radix)).is_empty() {
        let after = cursor.advanced_one();
        let joins = match cursor.peek() {
            Some('_') => after.peek().is_some_and(|next| next.is_digit(radix)),
            Some(next) => is_thin_space(next) && joins_digits(cursor.before(), after.rest()),
            None => false,
        };
        if joins {
            *cursor = after;
        }
    }
}

/// Where a plain numeral ends. It has no sign and no `/`, which are operators here.
pub fn numeral_end(mut cursor: Cursor) -> Cursor {
    let is_approximate = cursor.take(&['~']).is_some();
    if is_approximate {
        cursor.take(&MINUS_SIGNS);
        if let name @ ("inf" | "NaN") = cursor.name() {
            return cursor.advanced(name.len());
        }
    }
    let mut radix = 10;
    if let [b'0', prefix, next, ..] = cursor.rest().as_bytes()
        && b"xbotq".contains(&prefix.to_ascii_lowercase())
        && (next.is_ascii_hexdigit() || *next == b'_')
    {
        radix = if prefix.eq_ignore_ascii_case(&b'x') { 16 } else { 10 };
        cursor.advance(2);
        cursor.take(&['_']);
    }
    skip_digits(&mut cursor, radix);
    if !cursor.is_at("..") && cursor.take(&['.']).is_some() {
        skip_digits(&mut cursor, radix);
    }
    cursor = exponent_end(cursor);
    if is_approximate { suffix_end(cursor, &['p'], &[]) } else { cursor }
}

pub fn exponent_end(cursor: Cursor) -> Cursor {
    suffix_end(cursor, &['e', 'E'], &['+', '-', '−'])
}

/// Past a letter, perhaps a sign, and digits, if all that is there.
fn suffix_end<'a>(cursor: Cursor<'a>, letters: &[char], signs: &[char]) -> Cursor<'a> {
    let mut after = cursor;
    if after.take(letters).is_none() {
        return cursor;
    }
    after.take(signs);
    if after.take_digits().is_empty() { cursor } else { after }
}

/// The same with what joins numerals into one literal: `1:30`, `5±0.1`.
pub fn joined_numerals_end(mut cursor: Cursor) -> Cursor {
    loop {
        cursor = numeral_end(cursor);
        let Some(joint) = [":", "±", "+/-"].into_iter().find(|joint| cursor.is_at(joint)) else {
            return cursor;
        };
        let after = cursor.advanced(joint.len());
        if !starts_number(after) {
            return cursor;
        }
        cursor = after;
        if joint != ":" {
            cursor = numeral_end(cursor);
            cursor.take(&['%']);
            return cursor;
        }
    }
}

/// Where a date such as `2026-12-21` ends, with its time and zone. It is never a subtraction.
pub fn date_end(mut cursor: Cursor) -> Option<Cursor> {
    let fits = |cursor: Cursor, shape: &str| {
        let text = cursor.rest().as_bytes().get(..shape.len());
        let same = |(&byte, wanted): (&u8, u8)| match wanted {
            b'0' => byte.is_ascii_digit(),
            _ => byte == wanted,
        };
        text.is_some_and(|text| text.iter().zip(shape.bytes()).all(same))
    };
    const DATE: &str = "0000-00-00";
    if !fits(cursor, DATE) {
        return None;
    }
    cursor.advance(DATE.len());
    if cursor.is_at_digit() || (cursor.is_at(".") && !cursor.is_at("..")) {
        return None;
    }
    if fits(cursor, "T0") {
        cursor.advance(1);
        cursor.take_while(|next| next.is_ascii_digit() || ":.".contains(next));
        let offsets = ["Z", "+00:00:00", "-00:00:00", "+00:00", "-00:00"];
        cursor.advance(offsets.iter().find(|shape| fits(cursor, shape)).map_or(0, |it| it.len()));
        cursor.advance(time::annotations_length(cursor.rest()));
    }
    Some(cursor)
}

fn vulgar_fraction(cursor: Cursor) -> Option<(Cursor, u64, u64)> {
    let next = cursor.peek()?;
    let &(_, above, below) = VULGAR_FRACTIONS.iter().find(|(sign, ..)| *sign == next)?;
    Some((cursor.advanced(next.len_utf8()), above, below))
}

fn slashed_fraction(mut cursor: Cursor) -> Option<(Cursor, u64, u64)> {
    let above = cursor.take_digits().parse().ok()?;
    cursor.take(&['/'])?;
    let end = numeral_end(cursor);
    let below = cursor.text(end.since(cursor.at)).parse().ok()?;
    Some((end, above, below))
}

/// A fraction that is one number, as a recipe has them: `1 1/2`, `1½`, and `1/2` before a unit.
/// It gives the end, and the fraction as a literal.
pub fn fraction(start: Cursor) -> Option<(Cursor, String)> {
    let mut cursor = start;
    let whole = cursor.take_digits();
    let proper = vulgar_fraction(cursor.past_spaces()).or_else(|| {
        slashed_fraction(cursor.past_spaces()).filter(|(_, above, below)| above < below)
    });
    if let Some((end, above, below)) = proper {
        let whole: u64 = if whole.is_empty() { 0 } else { whole.parse().ok()? };
        return Some((end, format!("{}/{below}", whole.checked_mul(below)?.checked_add(above)?)));
    }
    // In `2^1/2 m` and `x/1/2 m`, the 1 belongs to what comes before it.
    let before = start.before().trim_end().trim_end_matches(MINUS_SIGNS);
    if before.ends_with(['^', '/', '÷', '√']) || before.ends_with("**") {
        return None;
    }
    let (end, above, below) = slashed_fraction(start)?;
    let has_unit = end.peek() == Some('_') || UnitText::after_number(end, false).is_some();
    let has_unit = has_unit || scale_at(end, false).is_some();
    has_unit.then(|| (end, format!("{above}/{below}")))
}
