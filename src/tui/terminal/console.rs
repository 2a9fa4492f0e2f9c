//! Making sense of a Windows console's events, which tell of each release and know no paste.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

/// No one types so many characters without a pause between any two.
const SHORTEST_PASTE: usize = 8;
/// A dead key is released without having been pressed, as an Alt code is.
const DEAD_KEYS: &str = "^`~'\"´¨¸ˆ˜ˇ";

#[derive(Default)]
pub struct ConsoleKeys {
    /// The character keys that are down.
    held: Vec<char>,
}

impl ConsoleKeys {
    /// The events that a burst stands for. A burst is all that came without a pause.
    pub fn interpret(&mut self, burst: Vec<Event>) -> Vec<Event> {
        let events: Vec<_> = burst.into_iter().filter_map(|event| self.pressed(event)).collect();
        let text: Option<String> = events.iter().map(typed).collect();
        // As keys, a line end would run the line, and a tab would complete a word.
        let is_paste = |text: &String| {
            text.chars().count() >= SHORTEST_PASTE || text.trim_end().contains(['\r', '\t'])
        };
        text.filter(is_paste).map_or(events, |text| vec![Event::Paste(text)])
    }

    /// Drops a release, unless it brings the character of Alt with digits of the keypad.
    fn pressed(&mut self, event: Event) -> Option<Event> {
        let Event::Key(KeyEvent { code, kind, .. }) = event else {
            return Some(event);
        };
        let is_release = kind == KeyEventKind::Release;
        let KeyCode::Char(character) = code else {
            return (!is_release).then_some(event);
        };
        let place = self.held.iter().position(|held| *held == character);
        if !is_release {
            self.held.extend(place.is_none().then_some(character));
            return Some(event);
        }
        if self.held.is_empty() {
            // The release of a key that was typed in the shell may come after walc has started.
            let is_code = !character.is_ascii_alphanumeric()
                && character != ' '
                && !DEAD_KEYS.contains(character);
            return is_code.then(|| Event::Key(KeyEvent::new(code, KeyModifiers::NONE)));
        }
        // If Shift went up first, the release has another character than the press.
        self.held.remove(place.unwrap_or(0));
        None
    }
}

/// The character of text that an event could be. AltGr comes as Ctrl with Alt.
fn typed(event: &Event) -> Option<char> {
    let Event::Key(key) = event else { return None };
    let [control, alt] =
        [KeyModifiers::CONTROL, KeyModifiers::ALT].map(|held| key.modifiers.contains(held));
    match key.code {
        KeyCode::Enter => Some('\r'),
        KeyCode::Tab => Some('\t'),
        KeyCode::Char(character) if control == alt => Some(character),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn event(character: char, kind: KeyEventKind) -> Event {
        let code = if character == '\r' { KeyCode::Enter } else { KeyCode::Char(character) };
        Event::Key(KeyEvent::new_with_kind(code, KeyModifiers::NONE, kind))
    }

    fn strokes(text: &str) -> Vec<Event> {
        let kinds = [KeyEventKind::Press, KeyEventKind::Release];
        text.chars().flat_map(|character| kinds.map(|kind| event(character, kind))).collect()
    }

    #[test]
    fn a_burst_of_rows_is_a_paste_and_a_quick_enter_is_not() {
        let mut keys = ConsoleKeys::default();
        assert_eq!(keys.interpret(strokes("1\r2\r")), [Event::Paste("1\r2\r".into())]);
        assert_eq!(
            keys.interpret(strokes("+\r")),
            ['+', '\r'].map(|c| event(c, KeyEventKind::Press))
        );
    }

    #[test]
    fn an_alt_code_types_and_no_other_release_does() {
        let mut keys = ConsoleKeys::default();
        let mut release = |character| keys.interpret(vec![event(character, KeyEventKind::Release)]);
        assert_eq!(release('±'), [event('±', KeyEventKind::Press)]);
        assert_eq!([release('c'), release('^'), release('\r')].concat(), []);
        keys.interpret(vec![event('+', KeyEventKind::Press)]);
        assert_eq!(keys.interpret(vec![event('=', KeyEventKind::Release)]), []);
    }
}
