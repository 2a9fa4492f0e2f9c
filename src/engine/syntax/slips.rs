//! Warnings for text that is a valid program, but probably not the one that was meant.

use std::ops::Range;

use super::lexer::{Lexeme, Lexer};
use super::pasted::{as_typed, joins_digits};
use crate::engine::host::Host;
use crate::engine::number::{self, Number};
use crate::engine::time;
use crate::engine::warning::{Cause, Warning};

/// A longer word is not a slip of the hand, and would not fit in a message.
const LONGEST_WORD: usize = 40;
const NO_BREAK_SPACE: char = '\u{A0}';

/// Tells the host of each kind of slip in a program.
pub fn warn_of_slips(text: &str, host: &dyn Host) {
    let warnings = [
        text.contains(['j', 'k']).then(|| quaternion(text)),
        text.contains(',').then(|| comma_in_list(text)),
        text.contains(['|', '^']).then(|| sign_on_bits(text)),
        text.contains("||").then(|| parallel(text)),
        text.contains("~0").then(|| words(text).find_map(|it| tilde_on_bits(it, "{} BNOT"))),
        text.contains(NO_BREAK_SPACE).then(|| space_in_number(text)),
        (text.len() <= LONGEST_WORD).then(|| number_after_key(text)),
    ];
    warnings.into_iter().flatten().flatten().for_each(|warning| host.warn(warning));
}

/// Tells it of a slip in data, such as a field, that has just been read as this number.
#[inline]
pub fn warn_of_number(number: &Number, text: &str, host: &dyn Host) {
    if let Number::Quaternion(_) = number
        && let Some(warning) = quaternion(text)
    {
        host.warn(warning);
    }
}

/// The program's lexemes, each as its text if it is a short word and as `""` if not.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let lexemes = Lexer::new(text).filter(|(lexeme, _)| *lexeme != Lexeme::Comment);
    lexemes.map(|(lexeme, span)| match &text[span.range()] {
        word if lexeme == Lexeme::Word && word.len() <= LONGEST_WORD => word,
        _ => "",
    })
}

/// `k` is often meant as a thousand, and `j` as the imaginary unit. A program that plainly works
/// with quaternions gets no warning.
fn quaternion(text: &str) -> Option<Warning> {
    let mut suspects: Vec<&str> = Vec::new();
    let mut has_i = false;
    for word in words(text) {
        if matches!(word, "*j" | "*k") {
            return None;
        }
        if !word.ends_with(['i', 'j', 'k']) {
            continue;
        }
        match number::parse(&as_typed(word)) {
            Ok(Some(_)) if word.matches(['i', 'j', 'k']).count() > 1 => return None,
            Ok(Some(Number::Quaternion(_))) => suspects.push(word),
            Ok(Some(_)) => has_i = true,
            _ => {}
        }
    }
    let uses = |axis| suspects.iter().any(|word| word.ends_with(axis));
    if uses('j') && uses('k') {
        return None;
    }
    let is_axis = |word: &str| matches!(word.trim_start_matches('-'), "1j" | "1k");
    let word = suspects.into_iter().find(|word| !(has_i && is_axis(word)))?;
    let (rest, axis) = word.split_at(word.len() - 1);
    let is_plain = is_digits(&rest.trim_start_matches(['-', '−']).replacen('.', "", 1));
    let warning =
        |advice| Warning::new(Cause::Quaternion, format!("`{word}` is a quaternion; {advice}"));
    let (meaning, right) = match axis {
        "j" => ("a complex number", format!("{rest}i")),
        _ if is_plain => ("thousands", format!("{rest}e3")),
        _ => return Some(warning("k does not mean a thousand".to_owned())),
    };
    Some(warning(format!("for {meaning}, write `{right}`")).suggesting(word, right))
}

/// In a list a comma separates values, even where it looks like part of a number.
fn comma_in_list(text: &str) -> Option<Warning> {
    let mut lexemes = Lexer::new(text).peekable();
    let mut previous = Lexeme::Comment;
    while let Some((lexeme, span)) = lexemes.next() {
        let Range { start, mut end } = span.range();
        while lexeme == Lexeme::Word
            && let Some((_, next)) = lexemes.next_if(|(lexeme, next)| {
                *lexeme == Lexeme::Word && &text[end..next.range().start] == ","
            })
        {
            end = next.range().end;
        }
        let is_whole_list = matches!(previous, Lexeme::OpenList | Lexeme::OpenSet)
            && matches!(lexemes.peek(), Some((Lexeme::CloseList, _)));
        previous = lexeme;
        let run = &text[start..end];
        if end > span.range().end
            && let Some(number) = as_one_number(run, is_whole_list)
        {
            let count = run.split(',').count();
            let message = format!("`{run}` is {count} values; for one, write {number}");
            return Some(Warning::new(Cause::CommaInList, message).suggesting(run, number));
        }
    }
    None
}

/// The number that words joined by commas may have been meant as. A list of nothing else, such as
/// `[1,5]` or `[100,200,300]`, is usually just a list.
fn as_one_number(run: &str, is_whole_list: bool) -> Option<String> {
    let unsigned = run.trim_start_matches(['-', '−']);
    let (whole, decimals) = unsigned.split_once('.').unwrap_or((unsigned, "0"));
    let (first, rest) = whole.split_once(',')?;
    if run.len() > LONGEST_WORD || !whole.split(',').chain([decimals]).all(is_digits) {
        return None;
    }
    let is_grouped = first.len() <= 3
        && !first.starts_with('0')
        && rest.split(',').all(|group| group.len() == 3);
    if is_grouped && (!is_whole_list || first.len() < 3 || run.contains(",0")) {
        return Some(run.replace(',', ""));
    }
    (!is_whole_list && is_digits(rest) && whole == unsigned).then(|| run.replace(',', "."))
}

/// A no-break space separates values, because web pages put it between the words of a program.
/// But some countries group digits with it.
fn space_in_number(text: &str) -> Option<Warning> {
    let words = || {
        Lexer::new(text).filter(|(lexeme, _)| *lexeme == Lexeme::Word).map(|(_, span)| span.range())
    };
    words().zip(words().skip(1)).find_map(|(first, second)| {
        let gap = &text[first.end..second.start];
        let (first, second) = (&text[first], &text[second]);
        let is_short = first.len() + second.len() <= LONGEST_WORD;
        (is_short && gap.chars().eq([NO_BREAK_SPACE]) && joins_digits(first, second)).then(|| {
            let message = format!("`{first} {second}` is 2 values; for one, leave out the space");
            let (wrong, right) = (format!("{first}{gap}{second}"), format!("{first}{second}"));
            Warning::new(Cause::SpaceInNumber, message).suggesting(wrong, right)
        })
    })
}

/// An HP's keys take their number after them, but `FIX 2` takes the top value and then pushes 2.
fn number_after_key(text: &str) -> Option<Warning> {
    const KEYS: [&str; 6] = ["FIX", "SCI", "ENG", "PRECISION", "STO", "RCL"];
    let (word, number) = text.trim().split_once(' ')?;
    (is_digits(number) && KEYS.iter().any(|key| key.eq_ignore_ascii_case(word))).then(|| {
        let right = format!("{number} {word}");
        let message =
            format!("`{word}` takes the value before it, and not {number}; write `{right}`");
        Warning::new(Cause::RanAsRpn, message).suggesting(text.trim(), right)
    })
}

/// `Dec 2026` and `Oct 2026`, whose months are words too.
pub(super) fn is_month_and_year(month: &str, year: &str) -> bool {
    matches!(year.parse(), Ok(1900..2100))
        && month.contains(char::is_lowercase)
        && time::month_named(month).is_some()
}

/// Whether a word is a number in hexadecimal, binary or octal.
pub(super) fn is_bits(word: &str) -> bool {
    word.get(..2).is_some_and(|start| matches!(&*start.to_lowercase(), "0x" | "0b" | "0o"))
}

/// `~0x0F` is 15, approximately. `form` is how to flip the bits of its `{}`.
pub(super) fn tilde_on_bits(word: &str, form: &str) -> Option<Warning> {
    let bits = word.strip_prefix('~').filter(|bits| is_bits(bits) && bits.len() <= LONGEST_WORD)?;
    bits.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_').then(|| {
        let right = form.replace("{}", bits);
        let message =
            format!("`{word}` is an approximate number; to flip its bits, write `{right}`");
        Warning::new(Cause::BarIsAbs, message).suggesting(word, right)
    })
}

/// An engineer writes `50 || 100` for two resistors in parallel, and a programmer for `or`.
fn parallel(text: &str) -> Option<Warning> {
    let words: Vec<_> = words(text).collect();
    let is_number = |word: &str| matches!(number::parse(&as_typed(word)), Ok(Some(_)));
    let [a, "||", b] = words[..] else { return None };
    if [a, b].iter().all(|test| test.contains(['<', '>']) || test.contains("==")) {
        let right = format!("{a} or {b}");
        let message = format!("`||` is ABS; for either of two tests, write `{right}`");
        return Some(Warning::new(Cause::BarIsAbs, message).suggesting(text.trim(), right));
    }
    (!a.is_empty() && is_number(b)).then(|| {
        let right = format!("1/(1/({a}) + 1/({b}))");
        let message = format!("`||` is ABS; for two in parallel, write `{right}`");
        Warning::new(Cause::BarIsAbs, message).suggesting(text.trim(), right)
    })
}

/// `|` is ABS and `^` is a power, which nobody wants of bit patterns that were just written out.
fn sign_on_bits(text: &str) -> Option<Warning> {
    let (mut second, mut top) = ("", "");
    for word in words(text) {
        if word == "|" && (is_bits(top) || (is_bits(second) && is_digits(top))) {
            let warning = Warning::new(Cause::BarIsAbs, "`|` is ABS; to combine bits, write OR");
            return Some(warning.suggesting("|", "OR"));
        } else if word == "^" && is_bits(top) && is_bits(second) {
            let warning =
                Warning::new(Cause::CaretIsPower, "`^` is a power; to combine bits, write XOR");
            return Some(warning.suggesting("^", "XOR"));
        }
        (second, top) = (top, word);
    }
    None
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
