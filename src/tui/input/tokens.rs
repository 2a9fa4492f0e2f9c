//! The tokens of a line that is being typed: where they lie, and what each is.

use std::ops::Range;

use crate::calculator::is_spelled_out;
use crate::engine::dialects::Syntax;
use crate::engine::interpreter;
use crate::engine::settings::Dialect;
use crate::engine::state::State;
use crate::engine::syntax::{self, Lexeme, Lexer};
use crate::engine::value::{Value, is_name};
use crate::tui::view::theme::Role;

pub type Token = (Lexeme, Range<usize>);

pub fn is_command(line: &str, dialect: Dialect) -> bool {
    match dialect {
        Dialect::Walc => syntax::is_command(line),
        _ => is_spelled_out(line),
    }
}

pub fn tokens(text: &str, dialect: Dialect) -> Box<dyn Iterator<Item = Token> + '_> {
    let word = move |piece: &str| {
        let start = piece.as_ptr().addr() - text.as_ptr().addr();
        (Lexeme::Word, start..start + piece.len())
    };
    match dialect.describe().syntax {
        Syntax::Walc => Box::new(Lexer::new(text).map(|(lexeme, span)| (lexeme, span.range()))),
        Syntax::Keys => Box::new(text.matches(|key: char| !key.is_whitespace()).map(word)),
        Syntax::Words | Syntax::WordsAndBraces => Box::new(text.split_whitespace().map(word)),
    }
}

/// The token that the cursor is on, or else the last one before it.
pub fn at_cursor(text: &str, cursor: usize, dialect: Dialect) -> Option<Token> {
    tokens(text, dialect).take_while(|(_, range)| range.start <= cursor).last()
}

/// The ends of the starts of the text that could run: those with no bracket or string open.
pub fn stops(text: &str, dialect: Dialect) -> impl Iterator<Item = usize> {
    let mut depth = 0_usize;
    let has_braces = dialect.describe().syntax == Syntax::WordsAndBraces;
    tokens(text, dialect).filter_map(move |(lexeme, range)| {
        match (lexeme, &text[range.clone()]) {
            (Lexeme::OpenList | Lexeme::OpenSet | Lexeme::OpenBlock | Lexeme::OpenText, _) => {
                depth += 1
            }
            (Lexeme::CloseList | Lexeme::CloseBlock, _) => depth = depth.saturating_sub(1),
            (_, "{") if has_braces => depth += 1,
            (_, "}") if has_braces => depth = depth.saturating_sub(1),
            _ => {}
        }
        (depth == 0).then_some(range.end)
    })
}

pub fn ends_in_string(text: &str, dialect: Dialect) -> bool {
    tokens(text, dialect).last().is_some_and(|(lexeme, _)| lexeme == Lexeme::OpenText)
}

/// What would close the innermost bracket or string that Walc code leaves open.
pub fn closer(text: &str) -> Option<char> {
    let mut closers = Vec::new();
    for (lexeme, _) in Lexer::new(text) {
        match lexeme {
            Lexeme::OpenList => closers.push(']'),
            Lexeme::OpenSet | Lexeme::OpenBlock => closers.push('}'),
            Lexeme::OpenText => closers.push('"'),
            Lexeme::CloseList | Lexeme::CloseBlock => _ = closers.pop(),
            _ => {}
        }
    }
    closers.pop()
}

/// A variable by its text. Making a symbol of every half-typed name would keep each for ever.
pub fn variable<'a>(state: &'a State, name: &str) -> Option<&'a Value> {
    let variables = state.variables.sorted().into_iter();
    variables.filter(|(known, _)| known.text() == name).map(|(_, value)| value).next()
}

/// A number is told by its start, since reading a huge one takes long.
pub fn is_number(word: &str) -> bool {
    let digits = word.trim_start_matches(['~', '+', '-', '−', '.']);
    digits.starts_with(|first: char| first.is_ascii_digit())
}

/// A token's colour.
pub fn role(lexeme: Lexeme, text: &str, dialect: Dialect, variables: &[&str]) -> Role {
    let is_named = |sigil| text.strip_prefix(sigil).is_some_and(is_name);

    match lexeme {
        Lexeme::Text | Lexeme::OpenText | Lexeme::Foreign(_) => Role::String,
        Lexeme::Comment => Role::Dim,
        Lexeme::Word if is_number(text) => Role::Number,
        Lexeme::Word
            if variables.contains(&text) || ["=", "$", "->", "\\"].into_iter().any(is_named) =>
        {
            Role::Variable
        }
        Lexeme::Word if interpreter::find(dialect, text).is_some() => Role::Word,
        Lexeme::Word => Role::Plain,
        _ => Role::Bracket,
    }
}
