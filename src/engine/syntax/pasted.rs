//! The characters that web pages and word processors put in numbers.

use std::borrow::Cow;

/// Invisible marks that set the direction of text or stop a line break. The right-to-left override
/// is not among them: it shows digits in reverse, so it stays an error.
pub(super) fn is_mark(character: char) -> bool {
    matches!(character, '\u{061C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202D}')
        || matches!(character, '\u{2060}' | '\u{2066}'..='\u{2069}')
}

fn is_dash(character: char) -> bool {
    matches!(character, '\u{2010}'..='\u{2014}' | '−' | '\u{FE63}' | '\u{FF0D}')
}

/// The figure, thin, hair and narrow no-break spaces.
pub(super) fn is_thin_space(character: char) -> bool {
    matches!(character, '\u{2007}' | '\u{2009}' | '\u{200A}' | '\u{202F}')
}

/// Whether a space between these two texts would separate groups of one number's digits.
pub(super) fn joins_digits(before: &str, after: &str) -> bool {
    let count =
        |bytes: &mut dyn Iterator<Item = u8>| bytes.take(5).take_while(u8::is_ascii_digit).count();
    let (left, right) = (count(&mut before.bytes().rev()), count(&mut after.bytes()));
    let mut earlier = before[..before.len() - left].chars().rev();
    match (left, right) {
        (1..=3, 3) => match earlier.next() {
            Some('.') => left == 3,
            other => !other.is_some_and(|other| other.is_alphanumeric() || other == '_'),
        },
        // Decimals are grouped from the point, so their last group may have another length.
        (3, 1..=4) => {
            earlier.find(|&other| !other.is_ascii_digit() && !is_thin_space(other)) == Some('.')
        }
        _ => false,
    }
}

/// A word as it would have been typed: every dash is `-`, and marks and digit spacing are gone.
pub fn as_typed(word: &str) -> Cow<'_, str> {
    if word.is_ascii() {
        return word.into();
    }
    let typed = word.char_indices().filter_map(|(at, character)| match character {
        _ if is_dash(character) => Some('-'),
        _ if is_mark(character) => None,
        _ if is_thin_space(character)
            && joins_digits(&word[..at], &word[at + character.len_utf8()..]) =>
        {
            None
        }
        _ => Some(character),
    });
    typed.collect()
}
