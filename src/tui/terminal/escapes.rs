//! Reassembling an escape sequence that a slow link has cut after its first byte. crossterm reads that
//! as Esc and some typing, and in key mode the `[` of an arrow key would rotate the deque.

use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};

/// No one types Esc and `[` so close together.
pub const GAP: Duration = Duration::from_millis(25);

/// What an event and those close behind it stand for. `soon` gives the next if it is that close.
pub fn reassemble(first: Event, mut soon: impl FnMut() -> Option<Event>) -> Vec<Event> {
    let (mut events, mut next) = (Vec::new(), Some(first));
    while let Some(event) = next.take() {
        if event == Event::Key(KeyCode::Esc.into()) {
            next = soon();
            if let Some('[' | 'O') = next.as_ref().and_then(character) {
                events.extend(sequence(std::iter::from_fn(|| character(&soon()?))));
                break;
            }
        }
        events.push(event);
    }
    events
}

fn character(event: &Event) -> Option<char> {
    let Event::Key(KeyEvent { code, modifiers, .. }) = event else {
        return None;
    };
    match (code, *modifiers - KeyModifiers::SHIFT) {
        (KeyCode::Char(character), KeyModifiers::NONE) => Some(*character),
        (KeyCode::Enter, _) | (KeyCode::Char('j'), KeyModifiers::CONTROL) => Some('\n'),
        (KeyCode::Tab, _) => Some('\t'),
        _ => None,
    }
}

/// Reads the rest of a sequence. One that is not a common key or a paste is dropped whole.
fn sequence(mut rest: impl Iterator<Item = char>) -> Option<Event> {
    let mut text = String::new();
    while !text.ends_with(|last| ('@'..='~').contains(&last)) {
        text.push(rest.next()?);
    }
    let code = match text.as_str() {
        // crossterm drops the mark at its end, so it lasts until the input pauses.
        "200~" => return Some(Event::Paste(rest.collect())),
        "A" => KeyCode::Up,
        "B" => KeyCode::Down,
        "C" => KeyCode::Right,
        "D" => KeyCode::Left,
        "H" | "1~" => KeyCode::Home,
        "F" | "4~" => KeyCode::End,
        "Z" => KeyCode::BackTab,
        "3~" => KeyCode::Delete,
        "5~" => KeyCode::PageUp,
        "6~" => KeyCode::PageDown,
        "P" => KeyCode::F(1),
        "Q" => KeyCode::F(2),
        "R" => KeyCode::F(3),
        "S" => KeyCode::F(4),
        "15~" => KeyCode::F(5),
        _ => return None,
    };
    Some(Event::Key(code.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(code: KeyCode) -> Event {
        Event::Key(code.into())
    }

    fn after_escape(text: &str) -> Vec<Event> {
        let mut rest = text.chars().map(|next| match next {
            '\x1b' => key(KeyCode::Esc),
            '\r' => key(KeyCode::Enter),
            _ => key(KeyCode::Char(next)),
        });
        reassemble(key(KeyCode::Esc), || rest.next())
    }

    #[test]
    fn a_cut_sequence_is_never_taken_for_typing() {
        assert_eq!(after_escape("[A"), [key(KeyCode::Up)]);
        assert_eq!(after_escape("\x1bOP"), [key(KeyCode::Esc), key(KeyCode::F(1))]);
        assert_eq!(after_escape("[200~1\r2"), [Event::Paste("1\n2".into())]);
        assert_eq!(after_escape("[<0;10;5M"), []);
    }

    #[test]
    fn any_other_escape_is_the_key() {
        assert_eq!(after_escape(""), [key(KeyCode::Esc)]);
        assert_eq!(after_escape("7"), [key(KeyCode::Esc), key(KeyCode::Char('7'))]);
    }
}
