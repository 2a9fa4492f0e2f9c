//! Quick looks at a text, for the lines and the words that may be formulas.

use super::dates::is_date_word;
use super::money::precedes_currency;
use crate::engine::reading::LiteralContext;
use crate::engine::source::{Source, Span};
use crate::engine::syntax::context::ReadContext;
use crate::engine::syntax::lexer::{Lexeme, Lexer};
use crate::engine::syntax::script::Balance;
use crate::engine::syntax::token::classify;
use crate::engine::time;
use crate::engine::value::is_name;

/// The lines that may be formulas, without their comments. None is inside a bracket or a string.
pub fn possible_formulas(text: &str) -> impl Iterator<Item = Span> {
    let (mut balance, mut balanced, mut start) = (Balance::default(), 0, 0);
    text.split_inclusive('\n').filter_map(move |line| {
        start += line.len();
        let line = Span::new(start - line.len(), start);
        let span = candidate(text, line)?;
        balance.feed(&text[balanced..line.range().start]);
        balanced = line.range().start;
        (!balance.is_open()).then_some(span)
    })
}

/// A quick look, which spares most lines of RPN a second reading.
fn candidate(text: &str, line: Span) -> Option<Span> {
    let (mut whole, mut last, mut open, mut has_month) = (None::<Span>, "", 0, false);
    let mut is_dollars = false;
    let starts_with_digit = |word: &str| word.starts_with(|first: char| first.is_ascii_digit());
    let is_numeral = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    for (lexeme, span) in Lexer::within(text, line) {
        let word = &text[span.range()];
        match lexeme {
            Lexeme::Comment => continue,
            Lexeme::OpenList | Lexeme::OpenSet => open += 1,
            Lexeme::CloseList => open -= 1,
            Lexeme::Word | Lexeme::Text => {}
            _ => return None,
        }
        let follows_numeral = starts_with_digit(last) && is_numeral(last);
        has_month |= time::month_named(word.trim_end_matches([',', '.'])).is_some();
        let is_next_number = starts_with_digit(word) && !word.contains('/') && !has_month;
        if open == 0 && follows_numeral && is_next_number {
            return None;
        }
        // Nobody pushes a number only to drop it, so `20 $` is money, as `to $` is.
        is_dollars = word == "$" && precedes_currency(last);
        (whole, last) = (Some(whole.unwrap_or(span).to(span)), word);
    }
    let is_question = whole.is_some_and(|whole| text[whole.range()].ends_with(" = ?"));
    let is_operator = last.bytes().all(|byte| b"+-*/^<>:$.\\'@?|&".contains(&byte))
        && !is_question
        && !is_dollars;
    let is_binding = last.strip_prefix('=').or(last.strip_prefix("->")).is_some_and(is_name);
    let is_lone = |whole: &Span| {
        whole.range().len() == last.len()
            && last != "ans"
            && !is_date_word(last)
            && matches!(classify(last, LiteralContext::default()), Ok(Some(_)))
    };
    whole.filter(|whole| open == 0 && !is_operator && !is_binding && !is_lone(whole))
}

/// Whether the text has a word that RPN without formulas can't read. `is_word` knows operators.
pub fn has_formula_tokens(
    source: &Source,
    span: Span,
    cx: &ReadContext,
    is_word: impl Fn(&str) -> bool,
) -> bool {
    let (text, literals) = (&source.text, cx.literals(source));
    Lexer::within(text, span).any(|(lexeme, span)| {
        let word = &text[span.range()];
        lexeme == Lexeme::Word && !matches!(classify(word, literals), Ok(Some(_))) && !is_word(word)
    })
}
