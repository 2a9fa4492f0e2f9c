//! A number that is being typed in key mode. It keeps every key, even one that doesn't belong, so
//! that a slip can never leave another number to be pushed.

#[derive(Clone, Debug, PartialEq)]
pub struct TypedNumber {
    keys: String,
    is_negative: bool,
}

/// How far the keys have come through a number.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Start,
    /// A first digit 0, which a base's letter may follow.
    Zero,
    Whole,
    Fraction,
    Exponent,
    Base(u32),
}

#[derive(Clone, Copy)]
struct Position {
    part: Part,
    last: Option<char>,
    /// Whether the keys so far are a whole number.
    is_complete: bool,
}

impl Position {
    /// Where a key leads, if it can come here.
    fn after(self, key: char) -> Option<Self> {
        let radix = if let Part::Base(radix) = self.part { radix } else { 10 };
        let follows_digit = self.last.is_some_and(|last| last.is_digit(radix));
        let is_whole = matches!(self.part, Part::Zero | Part::Whole) && follows_digit;
        let (part, is_complete) = match (self.part, key.to_ascii_lowercase()) {
            (Part::Start, '0') => (Part::Zero, true),
            (Part::Start | Part::Zero, '0'..='9') => (Part::Whole, true),
            (Part::Zero, 'x') => (Part::Base(16), false),
            (Part::Zero, 'o') => (Part::Base(8), false),
            (Part::Zero, 'b') => (Part::Base(2), false),
            (part, _) if key.is_digit(radix) => (part, true),
            (Part::Zero, '_') => (Part::Whole, false),
            (part, '_') if follows_digit => (part, false),
            (Part::Start, '.' | ',') => (Part::Fraction, false),
            (_, '.' | ',') if is_whole => (Part::Fraction, true),
            (Part::Zero | Part::Whole | Part::Fraction, 'e') if self.is_complete => {
                (Part::Exponent, false)
            }
            (Part::Exponent, '+' | '-') if matches!(self.last, Some('e' | 'E')) => {
                (Part::Exponent, false)
            }
            _ => return None,
        };
        Some(Self { part, last: Some(key), is_complete })
    }
}

impl TypedNumber {
    pub fn new(first: char) -> Self {
        Self { keys: first.into(), is_negative: false }
    }

    /// The position after all the keys, or the offset of the first that can't be where it is.
    fn scan(&self) -> Result<Position, usize> {
        let start = Position { part: Part::Start, last: None, is_complete: false };
        self.keys.char_indices().try_fold(start, |at, (offset, key)| at.after(key).ok_or(offset))
    }

    pub fn is_complete(&self) -> bool {
        self.scan().is_ok_and(|at| at.is_complete)
    }

    pub fn is_hexadecimal(&self) -> bool {
        self.scan().is_ok_and(|at| at.part == Part::Base(16))
    }

    pub fn has_stray_key(&self) -> bool {
        self.scan().is_err()
    }

    /// Whether the key can come next in a number.
    pub fn accepts(&self, key: char) -> bool {
        self.scan().is_ok_and(|at| at.after(key).is_some())
    }

    pub fn push(&mut self, key: char) {
        self.keys.push(key);
    }

    /// Erases the last key, and says whether any is left.
    pub fn pop(&mut self) -> bool {
        self.keys.pop();
        !self.keys.is_empty()
    }

    /// Changes the sign of an exponent that has no digit yet, or else of the number.
    pub fn negate(&mut self) {
        let Ok(Position {
            part: Part::Exponent, last: Some(last @ ('e' | 'E' | '+' | '-')), ..
        }) = self.scan()
        else {
            return self.is_negative = !self.is_negative;
        };
        if matches!(last, '+' | '-') {
            self.keys.pop();
        }
        if last != '-' {
            self.keys.push('-');
        }
    }

    /// What to say if it has just been negated with a whole exponent, as an HP's user would do
    /// to negate that.
    pub fn negation_warning(&self) -> Option<String> {
        self.scan().ok().filter(|at| at.part == Part::Exponent && at.is_complete)?;
        let (digits, exponent) = self.keys.split_once(['e', 'E'])?;
        (self.is_negative && !exponent.starts_with(['+', '-'])).then(|| {
            format!("warning: that negated the number; for the exponent, type {digits}e-{exponent}")
        })
    }

    /// The keys as they were typed, after the sign.
    pub fn text(&self) -> String {
        format!("{}{}", if self.is_negative { "-" } else { "" }, self.keys)
    }

    /// The number as Walc writes it, or why it can't be pushed.
    pub fn code(&self) -> Result<String, String> {
        match self.scan() {
            Ok(at) if at.is_complete => Ok(self.text().replace(',', ".")),
            Ok(_) => Err(format!("`{}` needs a digit after it", self.keys)),
            Err(offset) => {
                let (before, rest) = self.keys.split_at(offset);
                let stray = match rest.chars().next().unwrap_or(' ') {
                    ' ' => "a space".to_owned(),
                    key => format!("`{key}`"),
                };
                let is_whole = Self { keys: before.to_owned(), ..*self }.is_complete();
                let need = if is_whole { "" } else { ", which needs a digit" };
                Err(format!("{stray} can't follow `{before}`{need}; erase it to go on"))
            }
        }
    }

    /// A warning, if the comma may have been meant to group thousands.
    pub fn warning(&self) -> Option<String> {
        let (whole, fraction) = self.keys.split_once(',')?;
        let could_be_group = (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && fraction.len() == 3
            && fraction.bytes().all(|byte| byte.is_ascii_digit());
        could_be_group.then(|| {
            format!(
                "the comma is a decimal point: {whole}.{fraction}; thousands are {whole}_{fraction}"
            )
        })
    }
}
