//! Turning a terminal's bytes into keys, clicks and pastes.
//!
//! crossterm's own parser drops the application keypad, takes a sequence that a slow link has cut
//! for typing, and after Alt-[ and a digit waits without end for the rest of a sequence.

use std::time::Duration;

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};

const ESC: u8 = 0x1b;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
const BELL: u8 = 0x07;
/// No key or reply has more bytes of parameters than this.
const MAX_PARAMETERS: usize = 256;

#[derive(Default)]
pub struct Decoder {
    /// The start of a sequence, or the text of a paste so far.
    pending: Vec<u8>,
    is_in_paste: bool,
}

/// How many bytes were read, and their event unless walc has no use for it.
type Decoded = (usize, Option<Event>);

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Event> {
        // If the end of a paste was lost, Ctrl-C and Ctrl-Q must still work. A timeout would run
        // the rest of a paste that had only paused.
        if self.is_in_paste && matches!(bytes, [0x03 | 0x11]) {
            self.pending.extend(PASTE_END);
            self.pending.extend(bytes);
            return self.decode(0, false);
        }
        let searched = self.pending.len().saturating_sub(PASTE_END.len());
        self.pending.extend(bytes);
        self.decode(searched, false)
    }

    /// How long to wait for more bytes before calling `flush`.
    pub fn timeout(&self) -> Option<Duration> {
        let milliseconds = match &self.pending[..] {
            _ if self.is_in_paste => return None,
            [] => return None,
            // No one types Esc and `[` so close together.
            [ESC] | [ESC, ESC] => 25,
            [ESC, b'[' | b'O', rest @ ..] if could_be_typing(rest) => 100,
            [ESC, kind, rest @ ..] if opens_string(*kind) && !is_reply(*kind, rest) => 100,
            _ => 1000,
        };
        Some(Duration::from_millis(milliseconds))
    }

    /// Reads what is pending, now that nothing is going to complete it.
    pub fn flush(&mut self) -> Vec<Event> {
        self.decode(0, true)
    }

    /// The first `searched` bytes are known not to start the end of a paste.
    fn decode(&mut self, searched: usize, is_all: bool) -> Vec<Event> {
        let (mut events, mut start) = (Vec::new(), 0);
        while start < self.pending.len() {
            let rest = &self.pending[start..];
            if self.is_in_paste {
                let from = if start == 0 { searched } else { 0 };
                let Some(found) = memchr::memmem::find(&rest[from..], PASTE_END) else {
                    break;
                };
                events.push(Event::Paste(String::from_utf8_lossy(&rest[..from + found]).into()));
                (start, self.is_in_paste) = (start + from + found + PASTE_END.len(), false);
            } else if rest.starts_with(PASTE_START) {
                (start, self.is_in_paste) = (start + PASTE_START.len(), true);
            } else {
                let Some((length, event)) = next(rest).or_else(|| is_all.then(|| cut_short(rest)))
                else {
                    break;
                };
                events.extend(event);
                start += length;
            }
        }
        self.pending.drain(..start);
        events
    }
}

fn key(code: KeyCode, modifiers: KeyModifiers) -> Option<Event> {
    Some(Event::Key(KeyEvent::new(code, modifiers)))
}

/// Whether what follows `Esc [` could as well have been typed after Alt-[.
fn could_be_typing(parameters: &[u8]) -> bool {
    parameters.iter().all(u8::is_ascii_digit)
}

/// The first event of the bytes, unless it takes more of them to tell.
fn next(bytes: &[u8]) -> Option<Decoded> {
    match bytes {
        [ESC, ESC] => None,
        [ESC, ESC, b'[' | b'O', ..] => sequence_with_alt(bytes),
        [ESC, kind, ..] if opens_string(*kind) => control_string(bytes),
        [ESC, ESC, ..] => Some((1, key(KeyCode::Esc, KeyModifiers::NONE))),
        // The Linux console's F1 to F5.
        [ESC, b'[', b'[', rest @ ..] => Some(match *rest.first()? {
            letter @ b'A'..=b'E' => (4, key(KeyCode::F(letter - b'A' + 1), KeyModifiers::NONE)),
            _ => cut_short(&bytes[..2]),
        }),
        // A click on a terminal that lacks the newer form.
        [ESC, b'[', b'M', rest @ ..] => {
            let [button, column, row] = rest.first_chunk()?.map(|byte| byte.saturating_sub(32));
            Some((6, mouse(button.into(), column.into(), row.into())))
        }
        [ESC, b'[' | b'O', ..] => sequence(bytes),
        [ESC, rest @ ..] => {
            plain(rest, KeyModifiers::ALT).map(|(length, event)| (length + 1, event))
        }
        _ => plain(bytes, KeyModifiers::NONE),
    }
}

/// What the start of a sequence stands for when the rest doesn't come.
fn cut_short(bytes: &[u8]) -> Decoded {
    match bytes {
        [ESC] | [ESC, ESC, ..] => (1, key(KeyCode::Esc, KeyModifiers::NONE)),
        [ESC, kind, rest @ ..] if opens_string(*kind) && !is_reply(*kind, rest) => {
            (2, key(KeyCode::Char(char::from(*kind)), KeyModifiers::ALT))
        }
        [ESC, second @ (b'[' | b'O'), rest @ ..] if could_be_typing(rest) => {
            (2, key(KeyCode::Char(char::from(*second)), KeyModifiers::ALT))
        }
        _ => (bytes.len(), None),
    }
}

/// Some terminals send Alt with a key as Esc and then the key's own sequence.
fn sequence_with_alt(bytes: &[u8]) -> Option<Decoded> {
    let (length, event) = next(&bytes[1..])?;
    Some(match event {
        Some(Event::Key(plain)) if length > 2 => {
            (length + 1, key(plain.code, plain.modifiers | KeyModifiers::ALT))
        }
        None if !bytes[1..].starts_with(PASTE_START) => (length + 1, None),
        _ => cut_short(bytes),
    })
}

/// Whether Esc and this byte open a control string: OSC, DCS, APC, PM or SOS.
fn opens_string(kind: u8) -> bool {
    b"]P_^X".contains(&kind)
}

/// Whether an unfinished control string starts as a terminal's reply does, and as typing after an
/// Alt key doesn't.
fn is_reply(kind: u8, body: &[u8]) -> bool {
    let digits = body.iter().take_while(|byte| byte.is_ascii_digit()).count();
    matches!(
        (kind, &body[digits..]),
        (b']', [b';', ..])
            | (b'P', [b'$' | b'+', b'r', ..] | [b'>' | b'!', b'|' | b'~', ..])
            | (b'_', [b'G', _, b'=', ..])
    )
}

/// A terminal's reply to another program's question, which is dropped; or else an Alt key.
fn control_string(bytes: &[u8]) -> Option<Decoded> {
    let end = 2 + bytes[2..].iter().position(u8::is_ascii_control)?;
    match bytes[end..] {
        [BELL, ..] => Some((end + 1, None)),
        [ESC] => None,
        [ESC, b'\\', ..] => Some((end + 2, None)),
        _ => Some(cut_short(&bytes[..end])),
    }
}

/// A control byte, or a character in UTF-8.
fn plain(bytes: &[u8], modifiers: KeyModifiers) -> Option<Decoded> {
    let control = |byte| key(KeyCode::Char(char::from(byte)), modifiers | KeyModifiers::CONTROL);
    let event = match *bytes.first()? {
        b'\r' => key(KeyCode::Enter, modifiers),
        b'\t' => key(KeyCode::Tab, modifiers),
        0x7f => key(KeyCode::Backspace, modifiers),
        0 => control(b' '),
        byte @ 0x01..=0x1a => control(byte - 0x01 + b'a'),
        byte @ 0x1c..=0x1f => control(byte - 0x1c + b'4'),
        _ => {
            let start = &bytes[..bytes.len().min(4)];
            let valid = start.utf8_chunks().next()?.valid();
            let (length, character) = match valid.chars().next() {
                Some(character) => (character.len_utf8(), character),
                // A key of another encoding shows as this, rather than going missing.
                None => (str::from_utf8(start).err()?.error_len()?, char::REPLACEMENT_CHARACTER),
            };
            return Some((length, key(KeyCode::Char(character), modifiers)));
        }
    };
    Some((1, event))
}

/// `Esc [` or `Esc O`, any parameters, and a final byte.
fn sequence(bytes: &[u8]) -> Option<Decoded> {
    let is_parameter = |byte: &&u8| (b'0'..=b'?').contains(*byte);
    let end = 2 + bytes[2..].iter().take(MAX_PARAMETERS).take_while(is_parameter).count();
    let (parameters, last) = (str::from_utf8(&bytes[2..end]).ok()?, *bytes.get(end)?);
    let is_private = parameters.starts_with(['?', '>', '=']);
    // A report may have one more byte before its last.
    if (is_private || parameters.contains(';')) && (b' '..=b'/').contains(&last) {
        let is_whole = (b'@'..=b'~').contains(bytes.get(end + 1)?);
        return Some((end + 1 + usize::from(is_whole), None));
    }
    // rxvt ends a shifted key with `$`.
    let is_final = (b'@'..=b'~').contains(&last) || (last == b'$' && !parameters.is_empty());
    if !is_final {
        return Some(cut_short(&bytes[..end]));
    }
    let fields = parameters.trim_start_matches('<').split(';');
    let numbers: Vec<u32> = fields
        .map(|field| field.split(':').next()?.parse().ok())
        .map(|number| number.unwrap_or(1))
        .collect();
    let modifiers = modifiers(numbers.get(1).copied().unwrap_or(1));
    let is_release = parameters.split(';').nth(1).is_some_and(|field| field.ends_with(":3"));
    let event = match (bytes[1], last, &numbers[..]) {
        _ if is_private || is_release => None,
        (b'[', b'M', &[button, column, row]) if parameters.starts_with('<') => {
            mouse(button, column, row)
        }
        (b'[', b'u', &[point, ..]) | (b'[', b'~', &[27, _, point]) => {
            code_point(point).and_then(|code| key(code, modifiers))
        }
        (b'[', b'~', &[number, ..]) => numbered(number).and_then(|code| key(code, modifiers)),
        (b'[', b'Z', _) => key(KeyCode::BackTab, KeyModifiers::SHIFT),
        (b'O', b'M', _) => key(KeyCode::Enter, KeyModifiers::NONE),
        (b'O', b'X', _) => key(KeyCode::Char('='), KeyModifiers::NONE),
        // The application keypad sends each of `*+,-./0123456789` as the letter 64 above it.
        (b'O', b'j'..=b'y', _) => key(KeyCode::Char(char::from(last - 64)), KeyModifiers::NONE),
        // A report of the cursor's place ends as F3 does.
        (b'[', _, &[row, _, ..]) if row > 1 => None,
        _ => lettered(last).and_then(|code| key(code, modifiers)),
    };
    Some((end + 1, event))
}

fn modifiers(parameter: u32) -> KeyModifiers {
    let bits = [KeyModifiers::SHIFT, KeyModifiers::ALT, KeyModifiers::CONTROL, KeyModifiers::SUPER];
    let held = (0..).zip(bits).filter(|(bit, _)| parameter.saturating_sub(1) >> bit & 1 == 1);
    held.map(|(_, modifier)| modifier).collect()
}

fn lettered(letter: u8) -> Option<KeyCode> {
    Some(match letter {
        b'A' => KeyCode::Up,
        b'B' => KeyCode::Down,
        b'C' => KeyCode::Right,
        b'D' => KeyCode::Left,
        b'F' => KeyCode::End,
        b'H' => KeyCode::Home,
        b'P'..=b'S' => KeyCode::F(letter - b'P' + 1),
        _ => return None,
    })
}

fn numbered(number: u32) -> Option<KeyCode> {
    const FUNCTION_KEYS: [u32; 20] =
        [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34];
    Some(match number {
        1 | 7 => KeyCode::Home,
        2 => KeyCode::Insert,
        3 => KeyCode::Delete,
        4 | 8 => KeyCode::End,
        5 => KeyCode::PageUp,
        6 => KeyCode::PageDown,
        _ => KeyCode::F((1..).zip(FUNCTION_KEYS).find(|(_, known)| *known == number)?.0),
    })
}

/// A key that is sent as its code point, as xterm, tmux and kitty do for some with modifiers.
fn code_point(point: u32) -> Option<KeyCode> {
    /// kitty numbers the keypad from here, in Unicode's private area.
    const KEYPAD: u32 = 57399;
    let character = match point {
        KEYPAD..=57416 => char::from(b"0123456789./*-+\r=,"[(point - KEYPAD) as usize]),
        0xE000..=0xF8FF => return None,
        _ => char::from_u32(point)?,
    };
    Some(match character {
        '\r' => KeyCode::Enter,
        '\t' => KeyCode::Tab,
        '\x1b' => KeyCode::Esc,
        '\x08' | '\x7f' => KeyCode::Backspace,
        _ if character.is_control() => return None,
        _ => KeyCode::Char(character),
    })
}

/// A press of the left button or a turn of the wheel, at a place that is counted from 1.
fn mouse(button: u32, column: u32, row: u32) -> Option<Event> {
    const MODIFIER_BITS: u32 = 0b11100;
    let kind = match button & !MODIFIER_BITS {
        0 => MouseEventKind::Down(MouseButton::Left),
        32 => MouseEventKind::Drag(MouseButton::Left),
        64 => MouseEventKind::ScrollUp,
        65 => MouseEventKind::ScrollDown,
        _ => return None,
    };
    let [column, row] = [column, row].map(|place| place.checked_sub(1)?.try_into().ok());
    Some(Event::Mouse(MouseEvent {
        kind,
        column: column?,
        row: row?,
        modifiers: KeyModifiers::NONE,
    }))
}

/// Checks that the events don't depend on where the bytes were cut, and that Ctrl-Q works after them.
#[cfg(any(test, fuzzing))]
pub fn check_decoder(bytes: &[u8]) {
    let decode = |size: usize| {
        let mut decoder = Decoder::default();
        let mut events: Vec<_> = bytes.chunks(size).flat_map(|chunk| decoder.feed(chunk)).collect();
        events.extend(decoder.flush());
        assert_eq!(decoder.timeout(), None);
        assert_eq!(decoder.feed(b"\x11").pop(), key(KeyCode::Char('q'), KeyModifiers::CONTROL));
        events
    };
    let whole = decode(usize::MAX);
    if !bytes.contains(&0x03) && !bytes.contains(&0x11) {
        assert_eq!(decode(1), whole);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tui::keys::Key;

    /// The events of these pieces, with a pause after each.
    fn read(pieces: &[&[u8]]) -> String {
        let mut decoder = Decoder::default();
        let events =
            pieces.iter().flat_map(|piece| [decoder.feed(piece), decoder.flush()].concat());
        let names = events.map(|event| match event {
            Event::Key(event) => Key::from(event).to_string(),
            Event::Mouse(mouse) => format!("{:?}@{},{}", mouse.kind, mouse.column, mouse.row),
            other => format!("{other:?}"),
        });
        names.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn keys_are_read_as_each_terminal_sends_them() {
        for (bytes, keys) in [
            (
                "aZ€\r\n\t\x7f\x08\x11\x1f",
                "a Z € Enter Enter Tab Backspace Backspace Ctrl-Q Ctrl-7",
            ),
            ("\x1b[A\x1bOB\x1b[1;2A\x1b[1;5D\x1b[Z", "Up Down Shift-Up Ctrl-Left Shift-Tab"),
            ("\x1b[H\x1b[1~\x1b[8~\x1b[3~\x1b[6;3~", "Home Home End Delete Alt-PageDown"),
            ("\x1bOP\x1b[[B\x1b[13~\x1b[15~\x1b[24~\x1b[1;2R", "F1 F2 F3 F5 F12 Shift-F3"),
            ("\x1bOp\x1bOy\x1bOj\x1bOk\x1bOl\x1bOm\x1bOn\x1bOo\x1bOM", "0 9 * + , - . / Enter"),
            ("\x1b[13;3u\x1b[27;5;113~\x1b[57400u", "Alt-Enter Ctrl-Q 1"),
            ("\x1bb\x1b\r\x1b\x1bOP\x1b", "Alt-b Alt-Enter Alt-F1 Esc"),
            ("\x1b\x1b[D\x1b\x1b[1;5C\x1b\x1b[3~", "Alt-Left Ctrl-Alt-Right Alt-Delete"),
            ("\x1b\x1b[200~1\x1b[201~\x1b\x1b", "Esc Paste(\"1\") Esc Esc"),
            ("\x1b[97;1:1u\x1b[97;1:2u\x1b[97;1:3u\x1b[1;1:3A\x1b[3;1:3~", "a a"),
            ("\x1b[<0;10;5M\x1b[<0;10;5m\x1b[<65;300;1M", "Down(Left)@9,4 ScrollDown@299,0"),
            ("\x1b[M *%\x1b[?62;4c\x1b[I7", "Down(Left)@9,4 7"),
        ] {
            assert_eq!(read(&[bytes.as_bytes()]), keys);
        }
        assert_eq!(read(&[b"1\xe42"]), "1 \u{FFFD} 2");
    }

    #[test]
    fn alt_and_a_bracket_swallow_nothing() {
        assert_eq!(read(&[b"\x1b[", b"5", b"A"]), "Alt-[ 5 A");
        assert_eq!(read(&[b"\x1b[57"]), "Alt-[ 5 7");
        assert_eq!(read(&[b"\x1b[5 +\x1b[2\x11"]), "Alt-[ 5 Space + Alt-[ 2 Ctrl-Q");
        assert_eq!(read(&[b"\x1b[<0;10", b"5"]), "5");
    }

    #[test]
    fn a_terminals_replies_type_nothing() {
        for reply in [
            "\x1b]11;rgb:1e1e/1e1e/2e2e\x07",
            "\x1b]lé title\x1b\\",
            "\x1bP>|tmux 3.3a\x1b\\",
            "\x1b_Gi=1;OK\x1b\\",
            "\x1b[?2004;1$y",
            "\x1b[?64;1;2;6;9;15;16;17;18;21;22;28;29c",
            "\x1b[?1;0;256S",
            "\x1b[12;40R",
        ] {
            assert_eq!(read(&[format!("1{reply}2").as_bytes()]), "1 2", "{reply:?}");
        }
        assert_eq!(read(&[b"\x1b]11;rgb:\x11"]), "Ctrl-Q");
        assert_eq!(read(&[b"\x1b]", b"\x1bP5+\r"]), "Alt-] Alt-P 5 + Enter");
    }

    #[test]
    fn a_paste_outlasts_a_pause_but_not_ctrl_q() {
        assert_eq!(read(&[b"\x1b[200~1\r", b"2\x1b[20", b"1~3"]), r#"Paste("1\r2") 3"#);
        assert_eq!(read(&[b"\x1b[200~1", b"\x11"]), r#"Paste("1") Ctrl-Q"#);
    }

    #[test]
    fn a_cut_sequence_is_never_taken_for_typing() {
        let pieces: Vec<&[u8]> =
            b"\x1b \x1b] \x1bP \x1b\\ \x07 $ ? \x1b[ \x1bO [ 1 ; < M ~ A u \r \xe2\x82 \xac 200~ \x1b[201~ \x1b[200~"
                .split(|byte| *byte == b' ')
                .collect();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let chosen: Vec<_> = (0..12).map(|_| pieces[random.usize(..pieces.len())]).collect();
            check_decoder(&chosen.concat());
        }
    }
}
