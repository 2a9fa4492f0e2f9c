//! Warnings for a line among formulas that ran as RPN, where that seems not to have been meant.

use super::lexer::{Lexeme, Lexer};
use super::pasted::{as_typed, joins_digits};
use super::script::Balance;
use super::slips::{is_digits, is_month_and_year};
use crate::engine::host::Host;
use crate::engine::number;
use crate::engine::warning::{Cause, Warning};

const LONGEST_LINE: usize = 200;
const SIGNS: [&str; 7] = ["+", "-", "*", "/", "^", "×", "÷"];

/// What a word does in a line of RPN.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Value,
    /// It computes, as `gcd` does.
    Function,
    /// It moves or stores values, or is unknown.
    Other,
}

/// `12 500 / 4`, `10 : 2`, `gcd 12 18` and `2 * v[1]` were probably meant as formulas.
pub fn warn_of_infix(text: &str, role: impl Fn(&str) -> Role, host: &dyn Host) {
    let mut balance = Balance::default();
    for line in text.split_inclusive('\n') {
        let is_outside = !balance.is_open();
        balance.feed(line);
        if is_outside
            && !balance.is_open()
            && line.len() <= LONGEST_LINE
            && let pieces = pieces(line)
            && let Some(warning) = sign_as_word(&pieces).or_else(|| unused_value(&pieces, &role))
        {
            return host.warn(warning);
        }
    }
}

fn is_number(word: &str) -> bool {
    matches!(number::parse(&as_typed(word)), Ok(Some(_)))
}

/// In `10 : 2`, `1 200 $` and `| 2 - 5 |` a sign of everyday writing is a word of RPN.
fn sign_as_word(pieces: &[&str]) -> Option<Warning> {
    let (sign, purpose, wrong, right) = match pieces {
        [a, sign @ (":" | "over"), b] if is_number(a) && is_number(b) => {
            (*sign, "to divide", pieces, format!("{a} / {b}"))
        }
        [amount @ .., "$"] if digit_groups(pieces) == Some(amount) => {
            ("$", "for money", pieces, format!("{} $", amount.concat()))
        }
        [before @ .., last, "|"] if is_number(last) => {
            let bars = &pieces[before.iter().rposition(|piece| *piece == "|")?..];
            let right = format!("abs({})", bars[1..bars.len() - 1].join(" "));
            ("|", "for a formula", bars, right)
        }
        _ => return None,
    };
    let message = format!("`{sign}` ran as a word of RPN; {purpose}, write `{right}`");
    Some(Warning::new(Cause::RanAsRpn, message).suggesting(wrong.join(" "), right))
}

fn unused_value(pieces: &[&str], role: &impl Fn(&str) -> Role) -> Option<Warning> {
    let is_value = |piece: &&str| {
        is_number(piece) || piece.ends_with([']', '}']) || role(piece) == Role::Value
    };
    let is_infix = |word: &&str| {
        SIGNS.contains(word) || word.contains(char::is_lowercase) && role(word) == Role::Function
    };
    let groups = digit_groups(pieces);
    let last = match pieces {
        [month, year] if is_month_and_year(month, year) => year,
        [_, .., sign, last] if SIGNS.contains(sign) && is_number(last) => last,
        // Nobody writes 0 as `000`.
        [.., last]
            if groups.is_some_and(|it| it[1].starts_with('0')) && pieces.iter().all(is_value) =>
        {
            last
        }
        [word, rest @ ..]
            if is_infix(word) && !SIGNS.contains(word) && rest.iter().all(is_value) =>
        {
            rest.last()?
        }
        [first, word, rest @ ..]
            if is_infix(word) && [first].into_iter().chain(rest).all(is_value) =>
        {
            rest.last()?
        }
        _ => return None,
    };
    let message = format!("this line ran as RPN, and left `{last}` unused");
    Some(match (groups, pieces) {
        (Some(groups), _) => {
            let (wrong, right) = (groups.join(" "), groups.concat());
            let message = format!("{message}; for one number, write `{right}`");
            Warning::new(Cause::RanAsRpn, message).suggesting(wrong, right)
        }
        (None, [month, year]) if is_month_and_year(month, year) => {
            let (wrong, right) = (pieces.join(" "), format!("1 {month} {year}"));
            let message = format!("{message}; for a date, write `{right}`");
            Warning::new(Cause::RanAsRpn, message).suggesting(wrong, right)
        }
        (None, [function, arguments @ ..]) if is_infix(function) && !SIGNS.contains(function) => {
            let right = format!("{function}({})", arguments.join(", "));
            let message = format!("{message}; for a formula, write `{right}`");
            Warning::new(Cause::RanAsRpn, message).suggesting(pieces.join(" "), right)
        }
        _ => Warning::new(Cause::RanAsRpn, message),
    })
}

/// The first run of pieces that may be one number, as in `12 500`.
fn digit_groups<'a>(pieces: &'a [&'a str]) -> Option<&'a [&'a str]> {
    let is_joined = |pair: &[&str]| is_digits(pair[0]) && joins_digits(pair[0], pair[1]);
    let rest = &pieces[pieces.windows(2).position(is_joined)?..];
    Some(&rest[..=rest.windows(2).take_while(|pair| is_joined(pair)).count()])
}

/// A line's words and strings, with each list or block as one piece.
fn pieces(line: &str) -> Vec<&str> {
    let (mut pieces, mut open, mut start) = (Vec::new(), 0, 0);
    for (lexeme, span) in Lexer::new(line).filter(|(lexeme, _)| *lexeme != Lexeme::Comment) {
        if open == 0 {
            start = span.range().start;
        }
        match lexeme {
            Lexeme::OpenList | Lexeme::OpenSet | Lexeme::OpenBlock => open += 1,
            Lexeme::CloseList | Lexeme::CloseBlock => open -= 1,
            _ => {}
        }
        pieces.extend((open == 0).then(|| &line[start..span.range().end]));
    }
    pieces
}
