//! A key with its modifiers, and how it is spelled.

use std::fmt;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Key {
    pub code: KeyCode,
    pub modifiers: KeyModifiers,
}

const NAMES: &[(&str, KeyCode)] = &[
    ("Enter", KeyCode::Enter),
    ("Tab", KeyCode::Tab),
    ("Esc", KeyCode::Esc),
    ("Space", KeyCode::Char(' ')),
    ("Backspace", KeyCode::Backspace),
    ("Delete", KeyCode::Delete),
    ("Insert", KeyCode::Insert),
    ("Up", KeyCode::Up),
    ("Down", KeyCode::Down),
    ("Left", KeyCode::Left),
    ("Right", KeyCode::Right),
    ("Home", KeyCode::Home),
    ("End", KeyCode::End),
    ("PageUp", KeyCode::PageUp),
    ("PageDown", KeyCode::PageDown),
];

const MODIFIERS: &[(&str, KeyModifiers)] = &[
    ("Ctrl-", KeyModifiers::CONTROL),
    ("Alt-", KeyModifiers::ALT),
    ("Shift-", KeyModifiers::SHIFT),
];

impl Key {
    pub const ESCAPE: Self = Self { code: KeyCode::Esc, modifiers: KeyModifiers::NONE };

    /// Gives one form to each key that terminals send in several.
    fn new(code: KeyCode, modifiers: KeyModifiers) -> Self {
        let control = modifiers.contains(KeyModifiers::CONTROL);
        let (code, modifiers) = match code {
            KeyCode::BackTab => (KeyCode::Tab, modifiers | KeyModifiers::SHIFT),
            KeyCode::Char(character) if control => match character.to_ascii_lowercase() {
                'h' => (KeyCode::Backspace, modifiers - KeyModifiers::CONTROL),
                'j' | 'm' => (KeyCode::Enter, modifiers - KeyModifiers::CONTROL),
                small => (KeyCode::Char(small), modifiers - KeyModifiers::SHIFT),
            },
            KeyCode::Char(character) if modifiers.contains(KeyModifiers::SHIFT) => {
                (KeyCode::Char(character.to_ascii_uppercase()), modifiers - KeyModifiers::SHIFT)
            }
            _ => (code, modifiers),
        };
        Self { code, modifiers }
    }

    /// The character that it types, if it types one.
    pub fn character(self) -> Option<char> {
        match self.code {
            KeyCode::Char(character) if self.modifiers.is_empty() => Some(character),
            _ => None,
        }
    }

    /// Whether it types a character or erases one.
    pub fn is_typing(self) -> bool {
        self.character().is_some() || self.code == KeyCode::Backspace
    }

    /// The same key alone, if this is Alt with a character. Alt with `[` or `O` may be all that has
    /// come of an escape sequence, so it stands for no other key.
    pub fn without_alt(self) -> Option<Self> {
        (self.modifiers.contains(KeyModifiers::ALT)
            && matches!(self.code, KeyCode::Char(key) if !matches!(key, '[' | 'O')))
        .then(|| Self { modifiers: self.modifiers - KeyModifiers::ALT, ..self })
    }

    /// The ASCII character for one that a dead key gives in its place.
    pub fn in_ascii(self) -> Self {
        let plain = match self.character() {
            Some('ˆ' | '＾' | '\u{302}') => '^',
            Some('˜') => '~',
            Some('ˋ') => '`',
            _ => return self,
        };
        Self { code: KeyCode::Char(plain), ..self }
    }

    /// The spelling for hints, where room is short.
    pub fn short(self) -> String {
        let arrows = [("Up", "↑"), ("Down", "↓"), ("Left", "←"), ("Right", "→")];
        let text = self.to_string();
        match arrows.iter().find(|(name, _)| *name == text) {
            Some((_, arrow)) => (*arrow).to_owned(),
            None => text.replace("Ctrl-", "^"),
        }
    }
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        // Windows reports AltGr as Ctrl and Alt, with the character that it types.
        let alt_gr = KeyModifiers::CONTROL | KeyModifiers::ALT;
        match event.code {
            KeyCode::Char(typed)
                if event.modifiers.contains(alt_gr)
                    && !typed.is_ascii_alphanumeric()
                    && typed != ' ' =>
            {
                Self::new(event.code, KeyModifiers::NONE)
            }
            _ => Self::new(event.code, event.modifiers),
        }
    }
}

impl From<Key> for String {
    fn from(key: Key) -> Self {
        key.to_string()
    }
}

impl TryFrom<String> for Key {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let (mut rest, mut modifiers) = (text.as_str(), KeyModifiers::NONE);
        while let Some((prefix, modifier)) = MODIFIERS.iter().find(|(prefix, _)| {
            (rest.get(..prefix.len())).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
        }) {
            rest = &rest[prefix.len()..];
            modifiers |= *modifier;
        }
        let named = NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(rest));
        let function = || rest.strip_prefix(['F', 'f'])?.parse().ok();
        let code = (rest.parse().ok().map(KeyCode::Char))
            .or(named.map(|(_, code)| *code))
            .or(function().filter(|number| (1..=24).contains(number)).map(KeyCode::F));
        code.map(|code| Self::new(code, modifiers)).ok_or_else(|| {
            format!(
                "`{text}` is not a key; write one like \"x\", \"F6\", \"Ctrl-T\" or \"Alt-Enter\""
            )
        })
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (prefix, modifier) in MODIFIERS {
            if self.modifiers.contains(*modifier) {
                formatter.write_str(prefix)?;
            }
        }
        match (NAMES.iter().find(|(_, code)| *code == self.code), self.code) {
            (Some((name, _)), _) => formatter.write_str(name),
            (_, KeyCode::Char(letter)) if self.modifiers.contains(KeyModifiers::CONTROL) => {
                write!(formatter, "{}", letter.to_ascii_uppercase())
            }
            (_, code) => write!(formatter, "{code}"),
        }
    }
}
