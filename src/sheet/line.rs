//! One line of a sheet, and what its text alone says: a remark, a label, a total or code.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use imbl::Vector;

use super::statement::Compiled;
use crate::engine::syntax::{Lexeme, Lexer, is_command};
use crate::engine::value::is_name;

/// A clone is cheap, and shares what its lines were compiled to.
pub type Lines = Vector<Arc<Line>>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    Blank,
    /// It starts with `#`, and a total goes back no further.
    Heading,
    /// An indented `#`, or a label alone.
    Remark,
    /// `total`, or `name = total` with the name at this place.
    Total(Option<Range<usize>>),
    Command,
    Code,
}

pub struct Line {
    pub text: String,
    /// The line end that it had in the file, or nothing if it was typed since.
    pub ending: &'static str,
    pub form: Form,
    /// The places of its parts in the text. An absent part is empty.
    pub label: Range<usize>,
    pub code: Range<usize>,
    pub comment: Range<usize>,
    /// How many more brackets it opens than it closes.
    pub(super) nesting: isize,
    pub(super) compiled: Mutex<Option<Box<Compiled>>>,
}

impl Line {
    pub fn new(text: impl Into<String>, ending: &'static str) -> Self {
        let text = text.into();
        let (label, start) = label_of(&text).unwrap_or_default();
        let (mut code, mut comment, mut nesting) = (None, text.len()..text.len(), 0);
        for (lexeme, span) in Lexer::new(&text[start..]) {
            let range = start + span.range().start..start + span.range().end;
            match lexeme {
                Lexeme::Comment => {
                    comment = range;
                    break;
                }
                Lexeme::OpenList | Lexeme::OpenSet | Lexeme::OpenBlock => nesting += 1,
                Lexeme::CloseList | Lexeme::CloseBlock => nesting -= 1,
                _ => {}
            }
            code = Some(code.unwrap_or(range.clone()).start..range.end);
        }
        let form = match &code {
            None if comment.start == 0 && !comment.is_empty() => Form::Heading,
            None if label.is_empty() && comment.is_empty() => Form::Blank,
            None => Form::Remark,
            Some(code) if is_command(&text[code.clone()]) => Form::Command,
            Some(code) => total_in(&text, code.clone()).unwrap_or(Form::Code),
        };
        let code = code.unwrap_or(comment.start..comment.start);
        Self { text, ending, form, label, code, comment, nesting, compiled: Mutex::default() }
    }

    pub fn label(&self) -> &str {
        &self.text[self.label.clone()]
    }

    pub fn code(&self) -> &str {
        &self.text[self.code.clone()]
    }

    /// The comment's words, without its `#`.
    pub fn comment(&self) -> &str {
        self.text[self.comment.clone()].trim_start_matches('#').trim()
    }
}

/// The place of the label, and where the rest starts. In RPN a colon stands alone, in a time it is
/// between digits, and a command starts with one, so none of those ends a label.
fn label_of(text: &str) -> Option<(Range<usize>, usize)> {
    let start = text.len() - text.trim_start().len();
    if !text.contains([':', '：']) || text[start..].starts_with([':', '#']) {
        return None;
    }
    let (mut last, mut is_quoted) = (' ', false);
    for (at, character) in text.char_indices() {
        let rest = &text[at + character.len_utf8()..];
        let is_before_space = rest.chars().next().is_none_or(char::is_whitespace);
        match character {
            // After a digit it means inches.
            '"' if is_quoted || !last.is_ascii_digit() => is_quoted = !is_quoted,
            '“' | '„' | '”' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            '#' if last.is_whitespace()
                && !rest.starts_with(|next: char| next.is_ascii_digit()) =>
            {
                return None;
            }
            '{' => return None,
            ':' | '：' if last.is_whitespace() || matches!(last, '\\' | '[' | ':') => {}
            ':' | '：' if is_before_space || last.is_alphabetic() => {
                return Some((start..at, at + character.len_utf8()));
            }
            _ => {}
        }
        last = character;
    }
    None
}

fn total_in(text: &str, code: Range<usize>) -> Option<Form> {
    let is_total = |word: &str| word.trim().eq_ignore_ascii_case("total");
    match text[code.clone()].split_once('=') {
        None => is_total(&text[code]).then_some(Form::Total(None)),
        Some((name, rest)) => (is_total(rest) && is_name(name.trim_end()))
            .then(|| Form::Total(Some(code.start..code.start + name.trim_end().len()))),
    }
}
