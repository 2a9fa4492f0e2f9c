//! The one filter between anyone's text and a terminal.

use std::borrow::Cow;

/// Whether a terminal would obey the character, or break or reorder a line for it.
pub fn is_control(character: char) -> bool {
    let is_layout = matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    character.is_control() || is_layout || matches!(character, '\u{61C}' | '\u{200E}' | '\u{200F}')
}

/// The text as one line, with a visible stand-in, one cell wide, for each control.
pub fn printable(text: &str) -> String {
    text.chars().map(stand_in).collect()
}

/// The same for text that keeps its line ends and tabs.
pub fn printable_lines(text: &str) -> Cow<'_, str> {
    let shown = |character| match character {
        '\n' | '\t' => character,
        _ => stand_in(character),
    };
    match text.chars().all(|character| shown(character) == character) {
        true => text.into(),
        false => text.chars().map(shown).collect(),
    }
}

fn stand_in(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\t' => ' ',
        '\n' => '↵',
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + character as u32).unwrap_or('\u{FFFD}'),
        _ if is_control(character) => '\u{FFFD}',
        _ => character,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hides_escapes_and_every_bidi_control() {
        assert_eq!(printable("\x1b[2J\u{9b}\r\n"), "␛[2J\u{FFFD}␍↵");
        let bidi = "\u{61C}\u{200E}\u{200F}\u{202A}\u{202B}\u{202C}\u{202D}\u{202E}\u{2066}\u{2067}\u{2068}\u{2069}";
        assert_eq!(printable_lines(bidi), "\u{FFFD}".repeat(12));
        assert_eq!(printable_lines("a\tb\nשלום 👩‍🔬\x07"), "a\tb\nשלום 👩‍🔬␇");
    }
}
