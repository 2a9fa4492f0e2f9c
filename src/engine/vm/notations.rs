//! Recognising a failed line as the notation of a book or of another tool, and saying what to write.

use regex::Regex;

use super::Dictionary;
use crate::engine::error::Error;
use crate::engine::source::Place;
use crate::engine::units;
use crate::engine::value::is_name;

/// No advice is sought for a longer line.
const LONGEST: usize = 200;

/// Each has pieces of text with commas between, of which the line must have one before the pattern
/// is worth compiling; the pattern; and what to write. `§` stands for the line's unknown, and a
/// notation that has one needs one.
#[rustfmt::skip]
const NOTATIONS: &[(&str, &str, &str)] = &[
    ("d/d", r"^d/d(\pL)\b\s*(\S.*)$", "deriv(${2}, ${1})"),
    ("'(", r"\b(\pL)'\((\pL)\)", "deriv(${1}(${2}), ${2})"),
    ("'(", r"\b(\pL)'\((-?[0-9.]+)\)", "deriv(${1}(x), x, ${2})"),
    ("lim", r"^lim(?:it)?[ _]+\(?(\pL)\s*(?:->|→)\s*([^\s)]+)\)?\s+(\S.*)$", "limit(${3}, ${1}, ${2})"),
    (" from ", r"^integra(?:te|l)(?: of)? (.+?)(?: d\pL)? from (\S+) to (\S+)$", "integrate(${1}, §, ${2}, ${3})"),
    (" from ", r"^(?:plot|graph)(?: of)? (.+) from (\S+) to (\S+)$", "plot(${1}, §, ${2}, ${3})"),
    ("integra", r"^integra(?:te|l)(?: of)? (.+?)(?: d\pL)?$", "integrate(${1}, §)"),
    ("deriv,diff", r"^(?:deriv|derivative|diff|differentiate)(?: of)? (.+)$", "deriv(${1}, §)"),
    ("solve ", r"^solve (.+) for (\pL)$", "solve(${1}, ${2})"),
    ("solve ", r"^solve (.+[=<>].+)$", "solve(${1}, §)"),
    ("simplify ,expand ,factor", r"^(simplify|expand|factor)(?:i[sz]e)? (.*[-+*/^(].*[^-+*/^ ])$", "${1}(${2})"),
    (" to ", r"^([0-9.]+) to ([0-9.]+) (?:in|as) (?:%|percent)$", "percentchange(${1}, ${2})"),
    ("% ", r"^(\S+%) (?:tip|tax|vat) on (\S+)$", "${1} of ${2}"),
    ("% ", r"^(.+ )?(?:\+|plus) (\S+%) (?:tip|tax|vat)$", "${1}+ ${2}"),
    ("% ", r"^(\S+%) (?:tip|tax|vat)$", "+ ${1}"),
    (" at ", r"^(?:(?:loan|mortgage) (?:of )?)(\S+) at (\S+%) (?:for|over) ([0-9]+) years?$", "pmt(${2}/12, ${3}*12, ${1})"),
    ("hat is ,hat's ", r"^[Ww]hat(?: is|'s) (.*[0-9][^?]*)\??$", "${1}"),
    ("half of ", r"^half of (.+)$", "(${1})/2"),
    (" of ", r"^(?:the )?(?:average|mean) of ([^ ,]+(?:, ?[^ ,]+)+)$", "mean(${1})"),
    (" dozen", r"\b([0-9.]+) dozen\b", "(${1}*12)"),
    (" squared", r"\b([0-9.]+|\pL) squared\b", "${1}^2"),
    (" cubed", r"\b([0-9.]+|\pL) cubed\b", "${1}^3"),
    ("h0,h1,h2,h3,h4,h5", r"\b([0-9]+h[0-5][0-9])\b", "${1}min"),
    (" 000", r"\b([0-9]{1,3}) ([0-9]{3}) (000)\b", "${1}${2}${3}"),
    (" 000", r"\b([0-9]{1,3}) (000)\b", "${1}${2}"),
    (" N ", r"^\S+ N .+ (?:PV|FV|PMT)$", ":solver loan"),
    ("ohm,Ω", r"^([^|=]+?) *\|\| *([^|]+)$", "1/(1/(${1}) + 1/(${2}))"),
    ("||", r"\(([0-9.]+) *\|\| *([0-9.]+)\)", "(1/(1/${1} + 1/${2}))"),
    ("&&", r"(\S) *&& *(\S)", "${1} and ${2}"),
];

/// What Forth calls some words.
const FORTH: [(&str, &str); 5] = [
    ("2DUP", "DUP2"),
    ("2DROP", "DROP2"),
    ("2SWAP", "4 ROT' 4 ROT'"),
    ("2OVER", "3 PICK 3 PICK"),
    ("-ROT", "REVROT"),
];

/// What is wrong, the piece of the line, and what to write in its place.
type Correction = (String, String, String);

/// The error for a person, if the place at which it arose is in a known notation.
pub(super) fn explain(error: Error, words: &Dictionary) -> Error {
    let ([innermost, ..], [.., outermost]) = (error.places(), error.places()) else {
        return error;
    };
    let correction = || {
        whole_line(outermost)
            .or_else(|| joined_word(innermost, words))
            .or_else(|| spaced_units(innermost))
    };
    match error.is_catchable().then(correction).flatten() {
        Some((message, wrong, right)) => error
            .with_plain_message(message)
            .with_plain_hint(format!("write `{right}`"))
            .suggesting(wrong, right),
        None => error,
    }
}

fn line_of(place: &Place) -> Option<String> {
    let parts = <[&str; 3]>::from(place.line_parts());
    (parts.iter().map(|part| part.len()).sum::<usize>() <= LONGEST).then(|| parts.concat())
}

/// `d/dx x^2` and `integrate x^2 from 0 to 3`.
fn whole_line(place: &Place) -> Option<Correction> {
    let line = line_of(place)?;
    let line = line.trim();
    let mut names = line.split(|next: char| !next.is_alphabetic());
    let unknown = names.find(|name| name.chars().count() == 1 && !matches!(*name, "e" | "i" | "f"));
    let right = NOTATIONS.iter().find_map(|(pieces, pattern, right)| {
        pieces.split(',').find(|piece| line.contains(piece))?;
        let right = if right.contains('§') { &right.replace('§', unknown?) } else { *right };
        let regex = Regex::new(pattern).ok().filter(|regex| regex.is_match(line))?;
        Some(regex.replace_all(line, right).into_owned())
    })?;
    Some(("walc does not read this notation".to_owned(), line.to_owned(), right))
}

/// `2DUP` and `2SQRT`.
fn joined_word(place: &Place, words: &Dictionary) -> Option<Correction> {
    let (before, within, after) = place.line_parts();
    let is_gap = |next: char| next.is_whitespace() || "[]{}".contains(next);
    let token = [before.rsplit(is_gap).next()?, within, after.split(is_gap).next()?].concat();
    let name = token.trim_start_matches(|next: char| next.is_ascii_digit() || next == '.');
    let number = token.strip_suffix(name)?;
    let is_word = name.len() > 2
        && is_name(name)
        && !units::is_unit(name)
        && words.find(name).is_some_and(|word| word.doc.all_names().any(|own| own == name));
    let right = match FORTH.iter().find(|(forth, _)| forth.eq_ignore_ascii_case(&token)) {
        Some((_, right)) => (*right).to_owned(),
        None if is_word && !number.is_empty() => format!("{number} {name}"),
        None => return None,
    };
    Some((format!("unknown word `{token}`"), token, right))
}

/// `1.002 mPa s`, if it failed at one of the units.
fn spaced_units(place: &Place) -> Option<Correction> {
    let line = line_of(place)?;
    let words: Vec<_> = line.split([' ', '(', ')']).collect();
    words.windows(3).find_map(|three| {
        let &[number, first, second] = three else { return None };
        let is_product = number.ends_with(|last: char| last.is_ascii_digit())
            && [first, second].contains(&place.text())
            && [first, second]
                .iter()
                .all(|name| units::is_unit(name) && !matches!(*name, "in" | "as"));
        let message = "a space does not multiply units".to_owned();
        is_product.then(|| (message, format!("{first} {second}"), format!("{first}*{second}")))
    })
}
