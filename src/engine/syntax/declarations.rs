//! Finding the names that a program defines, which its other lines are read with.

use std::collections::HashSet;

use super::lexer::{Lexeme, Lexer};
use crate::engine::source::Source;
use crate::engine::value::is_name;

const DEFUNIT: &str = "DEFUNIT";
/// No table of units holds more.
const MAX_UNITS: usize = 1000;

/// The names in `"shift" DEFUNIT` and `defunit(8 h, "shift")`.
pub(super) fn units(source: &Source) -> &[String] {
    source.declared.units.get_or_init(|| {
        let mut names = Vec::new();
        // Most programs define nothing, and should not pay for a second pass of the lexer.
        if mentions_defunit(&source.text) {
            gather_units(&source.text, &mut names);
        }
        names.truncate(MAX_UNITS);
        names
    })
}

/// The names in `=x`, `->x`, `x = 1` and `f(x) = 1`.
pub(super) fn variables(source: &Source) -> &HashSet<String> {
    source.declared.variables.get_or_init(|| {
        let (text, mut names) = (&source.text, HashSet::new());
        for (_, span) in Lexer::new(text).filter(|(lexeme, _)| *lexeme == Lexeme::Word) {
            let (word, range) = (&text[span.range()], span.range());
            let before = text[..range.start].trim_end_matches([' ', '\t']);
            let starts_line = before.is_empty() || before.ends_with(['\n', ';']);
            let after = text[range.end..].trim_start_matches([' ', '\t']);
            let is_assigned =
                after.strip_prefix('=').is_some_and(|it| it.starts_with([' ', '+', '-', '(']));
            let last = [word].into_iter().filter(|_| starts_line && is_assigned);
            let heads = word.split(';').filter_map(|part| {
                part.split_once('=').filter(|(_, rest)| !rest.starts_with('=')).map(|it| it.0)
            });
            let assigned = heads.chain(last).filter_map(|head| head.split('(').next());
            let stored = word.strip_prefix('=').or(word.strip_prefix("->"));
            names.extend(assigned.chain(stored).filter(|name| is_name(name)).map(str::to_owned));
        }
        names
    })
}

fn mentions_defunit(text: &str) -> bool {
    let tail = &DEFUNIT["DE".len()..];
    memchr::memchr2_iter(b'f', b'F', text.as_bytes())
        .any(|at| text.get(at..at + tail.len()).is_some_and(|it| it.eq_ignore_ascii_case(tail)))
}

fn gather_units(text: &str, names: &mut Vec<String>) {
    let mut previous = "";
    for (lexeme, span) in Lexer::new(text).filter(|(lexeme, _)| *lexeme != Lexeme::Comment) {
        let piece = &text[span.range()];
        if lexeme == Lexeme::Word && piece.eq_ignore_ascii_case(DEFUNIT) {
            names.extend(quoted_names(previous).map(str::to_owned));
        } else if lexeme == Lexeme::Word
            && (previous.eq_ignore_ascii_case(DEFUNIT) || mentions_defunit(piece))
        {
            names.extend(quoted_names(piece).last().map(str::to_owned));
        }
        previous = piece;
    }
}

/// The strings in a piece of code that could name a unit.
fn quoted_names(piece: &str) -> impl Iterator<Item = &str> {
    let strings = piece.split(['"', '“', '”', '„']).skip(1).step_by(2);
    strings.filter(|name| !name.is_empty() && name.chars().all(char::is_alphabetic))
}
