//! The tokens of a line that is being typed: where they lie, and what each is.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

pub use crate::calculator::is_command;
use crate::engine::dialects::Syntax;
use crate::engine::interpreter;
use crate::engine::settings::Dialect;
use crate::engine::state::State;
use crate::engine::syntax::{Lexeme, Lexer};
use crate::engine::value::{Value, is_name};
use crate::tui::view::theme::Role;

pub type Token = (Lexeme, Range<usize>);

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

/// The tokens, with each formula among them cut into its names, numbers, strings and signs.
pub fn parts(text: &str, dialect: Dialect) -> impl Iterator<Item = Token> {
    let is_walc = dialect.describe().syntax == Syntax::Walc;
    tokens(text, dialect).flat_map(move |(lexeme, range)| {
        let pieces = (is_walc && lexeme == Lexeme::Word).then(|| pieces(text, range.clone()));
        pieces.flatten().unwrap_or_else(|| vec![(lexeme, range)])
    })
}

/// `None` for a word that is better taken whole, such as `=x`, `1/3` or `5_km/h`.
fn pieces(text: &str, range: Range<usize>) -> Option<Vec<Token>> {
    const LONGEST: usize = 10_000;
    static PIECE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#""[^"]*"?|\$?[\w.°]+%?|\*\*|//|\S"#).expect("a sound pattern")
    });
    let word = &text[range.clone()];
    let is_plain = word.len() > LONGEST
        || is_name(word.trim_start_matches(['=', '$', '\\']).trim_start_matches("->"))
        || (is_number(word) && word.contains('_'))
        || (!word.contains(['(', ')', '*', '^']) && !word.contains(char::is_alphabetic))
        || interpreter::find(Dialect::Walc, word.trim_start_matches('\\')).is_some();
    if is_plain {
        return None;
    }
    let found: Vec<_> = PIECE.find_iter(word).collect();
    let is_literal =
        |piece: &regex::Match| is_number(piece.as_str()) || "+-/~".contains(piece.as_str());
    let token = |piece: &regex::Match| {
        let lexeme = match piece.as_str() {
            "(" | "[" | "{" => Lexeme::OpenList,
            ")" | "]" | "}" => Lexeme::CloseList,
            string if string.starts_with('"') => Lexeme::Text,
            _ => Lexeme::Word,
        };
        (lexeme, range.start + piece.start()..range.start + piece.end())
    };
    (!found.iter().all(is_literal)).then(|| found.iter().map(token).collect())
}

/// Whether a formula would take a name after this text for a unit.
pub fn expects_unit(before: &str) -> bool {
    let last = parts(before, Dialect::Walc).last().map_or("", |(_, range)| &before[range]);
    (is_number(last) && last.ends_with(|end: char| end.is_ascii_digit()))
        || matches!(last, "to" | "in" | "->" | "→")
}

/// The name in a formula that is worth explaining: the last one that starts at or before the
/// cursor if the cursor is on it, and else that of the function whose parentheses are open.
pub fn subject_in_formula(text: &str, cursor: usize) -> Option<&str> {
    let mut seen: Vec<_> =
        parts(text, Dialect::Walc).take_while(|(_, range)| range.start <= cursor).collect();
    let (_, last) = seen.last()?;
    let name = &text[last.clone()];
    if is_name(name.trim_start_matches('$')) && name != "in" && !expects_unit(&text[..last.start]) {
        return Some(name);
    }
    seen.retain(|(_, range)| range.start < cursor);
    let mut closed = 0;
    for pair in seen.windows(2).rev() {
        match (&text[pair[0].1.clone()], pair[1].0) {
            (_, Lexeme::CloseList) => closed += 1,
            (_, Lexeme::OpenList) if closed > 0 => closed -= 1,
            (name, Lexeme::OpenList) if is_name(name) => return Some(name),
            _ => {}
        }
    }
    None
}

/// The token that the cursor is on, or else the last one before it.
pub fn at_cursor(text: &str, cursor: usize, dialect: Dialect) -> Option<Token> {
    tokens(text, dialect).take_while(|(_, range)| range.start <= cursor).last()
}

/// The ends of the starts of the text that could run: those with no bracket or string open.
pub fn stops(text: &str, dialect: Dialect) -> impl Iterator<Item = usize> {
    stops_inside(0, text, dialect)
}

/// The same for a text that starts so deep in brackets.
pub fn stops_inside(mut depth: usize, text: &str, dialect: Dialect) -> impl Iterator<Item = usize> {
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

/// What would close the innermost bracket or string that Walc code leaves open. `closers` are those
/// of the code before it.
pub fn closer(text: &str, mut closers: Vec<char>) -> Option<char> {
    Lexer::new(text).for_each(|(lexeme, _)| follow_brackets(&mut closers, lexeme));
    closers.pop()
}

pub fn follow_brackets(closers: &mut Vec<char>, lexeme: Lexeme) {
    match lexeme {
        Lexeme::OpenList | Lexeme::OpenSet => closers.push(']'),
        Lexeme::OpenBlock => closers.push('}'),
        Lexeme::OpenText => closers.push('"'),
        Lexeme::CloseList | Lexeme::CloseBlock => _ = closers.pop(),
        _ => {}
    }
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

/// Whether a line only pushes a number.
pub fn is_lone_number(line: &str) -> bool {
    is_number(line) && !line.contains(char::is_whitespace)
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
