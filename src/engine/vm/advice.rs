//! What to say of a name that means nothing.

use super::Word;
use crate::engine::error::Error;
use crate::engine::search::run_together;
use crate::engine::syntax::{self, Advice};
use crate::engine::units;
use crate::engine::value::{Application, is_name};

/// Names that people bring from shells and other calculators.
const HABITS: &[(&str, &str, &str)] = &[
    ("help man", "write `{}`, or press F1 on the screen", ":help"),
    ("quit exit q bye", "to leave, write `{}`, or press Ctrl-Q on the screen", ":quit"),
    ("undo", "write `{}`, or press Ctrl-Z on the screen", ":undo"),
    ("redo", "write `{}`, or press Ctrl-Y on the screen", ":redo"),
    ("save", "write `{} NAME`", ":save"),
    ("load", "write `{} NAME`", ":load"),
    ("chs", "write `{}`", "NEG"),
    ("→LIST", "write `{}`", "LIST"),
    ("R↓", "write `{}`", "RDN"),
    ("R↑ rup", "write `{}`", "REVROLL"),
    ("x⇄y x↔y x⇔y", "write `{}`", "SWAP"),
    ("ans", "the last result is the top value, which `{}` copies and a formula calls `ans`", ":"),
];

/// The error for it, given the names that do mean something.
pub(super) fn unknown(text: &str, variables: &[&'static str], words: &[&Word]) -> Error {
    let shown: String = text.chars().take(40).collect();
    let kind = if is_name(text) { "name" } else { "operator" };
    let names = words.iter().flat_map(|word| word.doc.all_names());
    let near = nearest(text, variables.iter().copied().chain(names));
    let is_variable = near.is_some_and(|near| variables.contains(&near));
    let advice = particular(text).or_else(|| by_term(text, words).filter(|_| !is_variable));
    let error = Error::failed(format!("unknown {kind} `{shown}`"));
    match advice.or_else(|| near.map(|near| Advice::to_write("did you mean `{}`?", near))) {
        Some(advice) => advice.add_to(error, text),
        None if !is_name(text) => error.with_hint("`:browse` lists the words"),
        None => error
            .with_hint(format!("store a value in it first, as in `5 ={shown}`"))
            // Built-in words are written in capitals, and variables seldom are.
            .with_plain_hint(match text.len() > 2 && !text.contains(char::is_lowercase) {
                true => {
                    "to find a word by what it does, write as in `:help square root`".to_owned()
                }
                false => format!("if it is a variable, give it a value first, as in `5 ={shown}`"),
            }),
    }
}

/// Names the words that people know by this name. One letter is more likely a variable.
fn by_term(text: &str, words: &[&Word]) -> Option<Advice> {
    const MAX: usize = 3;
    let wanted =
        Some(text).filter(|text| text.len() < 40).map(run_together).filter(|it| it.len() > 1)?;
    let place = |word: &Word| word.doc.search_terms().position(|it| run_together(it) == wanted);
    let mut found: Vec<_> = words.iter().filter_map(|word| Some((place(word)?, word))).collect();
    found.sort_by_key(|(place, _)| *place);
    let names = found.iter().take(MAX).map(|(_, word)| {
        word.doc.all_names().find(|name| is_name(name)).unwrap_or(word.doc.name())
    });
    let names: Vec<_> = names.collect();
    Some(Advice::to_write(&format!("did you mean `{}`?", names.join("` or `")), *names.first()?))
}

fn particular(text: &str) -> Option<Advice> {
    let is_habit = |names: &str| names.split(' ').any(|name| name.eq_ignore_ascii_case(text));
    let is_digits = |digits: &&str| {
        (1..20).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit())
    };
    if let Some((_, advice, right)) = HABITS.iter().find(|(names, ..)| is_habit(names)) {
        Some(Advice::to_write(advice, *right))
    } else if !is_name(text) {
        syntax::advice_on_operator(text)
    } else if let Some(digits) = text.strip_prefix('_').filter(is_digits) {
        Some(Advice::to_write("a negative number is written `{}`", format!("-{digits}")))
    } else {
        let is_unit = text.len() > 1 && units::names().iter().any(|unit| unit == text);
        is_unit.then(|| Advice::new(format!("a unit is joined to its number, as in `5_{text}`, or quoted, as in `\"{text}\" CONVERT`")))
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
        ("bn", "billion", 9),
    ];
    let name = Some(call.name.text()).filter(|_| call.arguments.is_none())?;
    let is_plain = |number: &&str| number.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let number = call.number.as_deref().filter(is_plain);
    let times = name.strip_prefix('x').filter(|digits| digits.starts_with(char::is_numeric));
    let advice = match (number, PREFIXES.iter().find(|(symbol, ..)| *symbol == name), times) {
        (Some(number), Some((_, word, power)), _) => {
            let hint = format!("for {number} {word}, write `{number}{{}}`");
            Advice::to_write(&hint, format!("e{power}"))
        }
        (Some(number), _, Some(digits)) => Advice::to_write(
            &format!("to multiply, write `{number}{{}}`"),
            format!("*{}", digits.replace('x', "*")),
        ),
        (Some(number), ..) if units::is_unit(name) => {
            Advice::new(format!("a unit counts only after a number, as in `({number} {name})`"))
        }
        _ if units::is_unit(name) => {
            Advice::to_write("a unit counts only after a number, as in `{}`", format!("(1 {name})"))
        }
        (Some(_), ..) if name.len() > 2 => {
            return units::parse(name).err().filter(|unknown| unknown.suggestion().is_some());
        }
        _ => return None,
    };
    Some(advice.add_to(Error::failed(format!("no variable is named `{name}`")), name))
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
    // With more edits than this, most short names are near some word.
    let allowed = if length < 3 { 0 } else { (length / 4).max(1) };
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
