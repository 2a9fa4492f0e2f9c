//! What to say of a name that means nothing.

use super::Word;
use crate::engine::error::Error;
use crate::engine::search::run_together;
use crate::engine::value::{Application, is_name};
use crate::engine::{syntax, units};

/// Names that people bring from shells and other calculators.
const HABITS: &[(&str, &str)] = &[
    ("help man", "write `:help`, or press F1 on the screen"),
    ("quit exit q bye", "to leave, write `:quit`, or press Ctrl-Q on the screen"),
    ("undo", "write `:undo`, or press Ctrl-Z on the screen"),
    ("redo", "write `:redo`, or press Ctrl-Y on the screen"),
    ("save", "write `:save NAME`"),
    ("load", "write `:load NAME`"),
    ("chs", "write `NEG`"),
    ("ans lastx", "the last result is the top value, which `:` copies and a formula calls `ans`"),
];

/// The error for it, given the names that do mean something.
pub(super) fn unknown(text: &str, variables: &[&'static str], words: &[&Word]) -> Error {
    let shown: String = text.chars().take(40).collect();
    let kind = if is_name(text) { "name" } else { "operator" };
    let names = words.iter().flat_map(|word| word.doc.all_names());
    let near = nearest(text, variables.iter().copied().chain(names));
    let is_variable = near.is_some_and(|near| variables.contains(&near));
    let advice = particular(text).or_else(|| by_term(text, words).filter(|_| !is_variable));
    let advice = advice.unwrap_or_else(|| match near {
        Some(near) => format!("did you mean `{near}`?"),
        None if is_name(text) => format!("store a value in it first, as in `5 ={shown}`"),
        None => "`:browse` lists the words".to_owned(),
    });
    Error::failed(format!("unknown {kind} `{shown}`")).with_hint(advice)
}

/// Names the words that people know by this name. One letter is more likely a variable.
fn by_term(text: &str, words: &[&Word]) -> Option<String> {
    const MAX: usize = 3;
    let wanted = Some(text).filter(|text| (2..40).contains(&text.len())).map(run_together)?;
    let place = |word: &Word| word.doc.search_terms().position(|it| run_together(it) == wanted);
    let mut found: Vec<_> = words.iter().filter_map(|word| Some((place(word)?, word))).collect();
    found.sort_by_key(|(place, _)| *place);
    let names = found.iter().take(MAX).map(|(_, word)| {
        let name = word.doc.all_names().find(|name| is_name(name));
        format!("`{}`", name.unwrap_or(word.doc.name()))
    });
    let names: Vec<_> = names.collect();
    (!names.is_empty()).then(|| format!("did you mean {}?", names.join(" or ")))
}

fn particular(text: &str) -> Option<String> {
    let is_habit = |names: &str| names.split(' ').any(|name| name.eq_ignore_ascii_case(text));
    let is_digits = |digits: &&str| {
        (1..20).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit())
    };
    if !is_name(text) {
        syntax::advice_on_operator(text)
    } else if let Some((_, advice)) = HABITS.iter().find(|(names, _)| is_habit(names)) {
        Some((*advice).to_owned())
    } else if let Some(digits) = text.strip_prefix('_').filter(is_digits) {
        Some(format!("a negative number is written `-{digits}`"))
    } else {
        let is_unit = text.len() > 1 && units::names().iter().any(|unit| unit == text);
        is_unit.then(|| format!("a unit is joined to its number, as in `5_{text}`, or quoted, as in `\"{text}\" CONVERT`"))
    }
}

/// The error for a name in a formula that was probably meant as a unit, or as a prefix.
pub(super) fn unit_or_prefix(call: &Application) -> Option<Error> {
    const PREFIXES: &[(&str, &str, i8)] = &[
        ("p", "pico", -12),
        ("n", "nano", -9),
        ("u", "micro", -6),
        ("\u{B5}", "micro", -6),
        ("\u{3BC}", "micro", -6),
        ("M", "million", 6),
        ("G", "giga", 9),
    ];
    let name = Some(call.name.text()).filter(|_| call.arguments.is_none())?;
    let is_plain = |number: &&str| number.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let number = call.number.as_deref().filter(is_plain);
    let hint = match (number, PREFIXES.iter().find(|(symbol, ..)| *symbol == name)) {
        (Some(number), Some((_, word, power))) => {
            format!("for {number} {word}, write `{number}e{power}`")
        }
        _ if units::is_unit(name) => {
            format!("a unit counts only after a number, as in `({} {name})`", number.unwrap_or("1"))
        }
        _ => return None,
    };
    Some(Error::failed(format!("no variable is named `{name}`")).with_hint(hint))
}

/// The candidate that is likeliest to have been meant, if any is close.
pub(super) fn nearest<'a>(
    text: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    const LONGEST: usize = 64;
    if text.len() > LONGEST {
        return None;
    }
    let text = text.to_uppercase();
    let length = text.chars().count();
    let allowed = (length + 1) / 3;
    let scored = candidates.filter(|name| name.len() <= LONGEST).filter_map(|name| {
        let capitals = name.to_uppercase();
        let distance = strsim::damerau_levenshtein(&text, &capitals);
        // `factorial` is far from `FACT` by edits, but starts with it.
        let extends = capitals.len().min(length) >= 4
            && (text.starts_with(&capitals) || capitals.starts_with(&text));
        let unlike = ((1.0 - strsim::jaro_winkler(&text, &capitals)) * 1000.0) as usize;
        (distance <= allowed || extends).then_some((distance, unlike, name))
    });
    scored.min().map(|(.., name)| name)
}
