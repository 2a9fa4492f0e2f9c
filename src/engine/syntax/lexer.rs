//! Cutting text into lexemes. It never fails, so the screen can colour any text with it.

use super::pasted::{is_mark, is_thin_space, joins_digits};
use crate::engine::limits;
use crate::engine::settings::Dialect;
use crate::engine::source::Span;
use crate::engine::time;
use crate::engine::value::quoted_length;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    /// Anything between separators: a number, a name, an operator or a formula.
    Word,
    /// A string with its quotes.
    Text,
    /// A string that runs to the end of the input.
    OpenText,
    /// A dialect's name with a string straight after it: a block of that dialect.
    Foreign(Dialect),
    Comment,
    OpenList,
    OpenSet,
    CloseList,
    OpenBlock,
    CloseBlock,
}

pub struct Lexer<'a> {
    text: &'a str,
    offset: usize,
    /// For each open bracket, whether it is a list's. Commas separate only there.
    open: Vec<bool>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, open: Vec::new() }
    }

    /// Cuts only a part of the text.
    pub fn within(text: &'a str, span: Span) -> Self {
        Self { text: &text[..span.range().end], offset: span.range().start, open: Vec::new() }
    }

    fn separates(&self, character: char) -> bool {
        is_space(character) || (character == ',' && self.open.last() == Some(&true))
    }

    /// A date's `[Europe/Paris]` is part of its word, and opens no list.
    fn word_length(&self, rest: &str) -> usize {
        let (mut start, mut end) = (0, self.length_to_separator(rest));
        while let zone @ 1.. = time::zone_suffix_length(&rest[start..end], &rest[end..]) {
            start = end + zone;
            end = start + self.length_to_separator(&rest[start..]);
        }
        end
    }

    fn length_to_separator(&self, rest: &str) -> usize {
        let ends = |&(at, next): &(usize, char)| match next {
            '"' => !self.is_inch_mark(&rest[at..]),
            '[' | ']' | '{' | '}' | '«' | '»' | '“' | '„' => true,
            _ if is_thin_space(next) => !joins_digits(&rest[..at], &rest[at + next.len_utf8()..]),
            _ => self.separates(next),
        };
        rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at)
    }

    /// Whether the quote that `rest` starts with is that of `5'11"` or of `27" to cm`.
    fn is_inch_mark(&self, rest: &str) -> bool {
        let is_digit = |character: char| character.is_ascii_digit();
        let before = &self.text[..self.text.len() - rest.len()];
        if !before.ends_with(is_digit) {
            return false;
        }
        let feet = before.trim_end_matches(|last| is_digit(last) || last == '.');
        let feet = feet.strip_suffix(' ').unwrap_or(feet).strip_suffix(['\'', '′', '’']);
        // The end of an expression such as `'x^2'` is no mark for feet.
        let whole =
            feet.filter(|feet| feet.ends_with(is_digit)).map(|it| it.trim_end_matches(is_digit));
        let converts = [" to ", " in "].iter().any(|keyword| rest[1..].starts_with(keyword));
        whole.is_some_and(|earlier| !earlier.ends_with(['^', '\'']))
            || converts
                && rest[1..].find(['"', '\n']).is_none_or(|at| !rest[1 + at..].starts_with('"'))
    }

    /// The lexeme that `rest` starts with, and its length.
    fn leading(&self, rest: &str, first: char) -> (Lexeme, usize) {
        match first {
            '[' => return (Lexeme::OpenList, 1),
            ']' => return (Lexeme::CloseList, 1),
            '{' | '«' => return (Lexeme::OpenBlock, first.len_utf8()),
            '}' | '»' => return (Lexeme::CloseBlock, first.len_utf8()),
            '"' | '“' | '„' => return string(rest, first),
            _ => {}
        }
        if let Some(quoted) = quoted_length(rest) {
            return (Lexeme::Word, quoted + self.word_length(&rest[quoted..]));
        }
        let (word, after) = rest.split_at(self.word_length(rest));
        if first == '#' && !matches!(word.trim_end_matches(is_mark), "#t" | "#f") {
            return (Lexeme::Comment, rest.find('\n').unwrap_or(rest.len()));
        }
        if after.starts_with('[') && word.eq_ignore_ascii_case("set") {
            return (Lexeme::OpenSet, word.len() + 1);
        }
        if after.starts_with('"')
            && Dialect::NAMES[1..].contains(&word)
            && let (Ok(dialect), (Lexeme::Text, length)) =
                (Dialect::parse(word), string(after, '"'))
        {
            return (Lexeme::Foreign(dialect), word.len() + length);
        }
        let formula = (first != '\\' && word.contains('(')).then(|| self.formula_length(rest));
        (Lexeme::Word, formula.flatten().unwrap_or(word.len()))
    }

    /// The length of a word that goes on through whatever is in its parentheses. It has none
    /// unless they close on its line, with every bracket and string inside them.
    fn formula_length(&self, rest: &str) -> Option<usize> {
        let (mut at, mut parentheses, mut brackets) = (0, 0_usize, 0_usize);
        loop {
            if parentheses == 0 {
                let word = &rest[at..][..self.word_length(&rest[at..])];
                match word.find('(') {
                    Some(opener) => at += opener,
                    None => return Some(at + word.len()),
                }
            }
            let next = rest[at..].chars().next()?;
            let mut length = next.len_utf8();
            match next {
                // The parser refuses it, and looking for its end again and again would be slow.
                '(' if parentheses > limits::FORMULA.max => {
                    return Some(rest.find('\n').unwrap_or(rest.len()));
                }
                '(' => parentheses += 1,
                ')' if parentheses == 1 && brackets > 0 => return None,
                ')' => parentheses -= 1,
                '"' if self.is_inch_mark(&rest[at..]) => {}
                '[' | '{' | '«' => brackets += 1,
                ']' | '}' | '»' => brackets = brackets.checked_sub(1)?,
                '"' | '“' | '„' => match string(&rest[at..], next) {
                    (Lexeme::Text, whole) if !rest[at..][..whole].contains('\n') => length = whole,
                    _ => return None,
                },
                '#' if rest[..at].ends_with(is_space) => return None,
                '\n' => return None,
                _ => {}
            }
            at += length;
        }
    }
}

pub(super) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}')
}

/// Whether `character` ends a string that `opener` began.
pub(super) fn closes(opener: char, character: char) -> bool {
    character == '"' || (opener != '"' && matches!(character, '”' | '“'))
}

fn string(rest: &str, opener: char) -> (Lexeme, usize) {
    let mut inside = rest.char_indices().skip(1);
    match inside.find(|&(_, character)| closes(opener, character)) {
        Some((index, closer)) => (Lexeme::Text, index + closer.len_utf8()),
        None => (Lexeme::OpenText, rest.len()),
    }
}

impl Iterator for Lexer<'_> {
    type Item = (Lexeme, Span);

    fn next(&mut self) -> Option<Self::Item> {
        let rest = self.text[self.offset..]
            .trim_start_matches(|next| self.separates(next) || is_mark(next));
        let (lexeme, length) = self.leading(rest, rest.chars().next()?);
        match lexeme {
            Lexeme::OpenList | Lexeme::OpenSet => self.open.push(true),
            Lexeme::OpenBlock => self.open.push(false),
            Lexeme::CloseList | Lexeme::CloseBlock => _ = self.open.pop(),
            _ => {}
        }
        let start = self.text.len() - rest.len();
        self.offset = start + length;
        Some((lexeme, Span::new(start, self.offset)))
    }
}
