//! Saying how to write what was probably meant. Following a hint must never give a wrong answer,
//! so there is none where the meaning is in doubt.

use regex::Regex;

use crate::engine::error::Error;
use crate::engine::printable::printable;

/// No hint is sought for a longer word.
const LONGEST: usize = 200;

/// What to say of a word, and the spelling that is to take its place if there is one.
pub struct Advice {
    text: String,
    right: Option<String>,
}

impl Advice {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), right: None }
    }

    /// `{}` in the text stands for the spelling.
    pub fn to_write(text: &str, right: impl Into<String>) -> Self {
        let right = right.into();
        Self { text: text.replace("{}", &right), right: Some(right) }
    }

    /// Makes it the hint of an error about this word.
    pub fn add_to(self, error: Error, word: &str) -> Error {
        let error = error.with_hint(self.text);
        self.right.into_iter().fold(error, |error, right| error.suggesting(word, right))
    }
}

/// The error for a word that is no literal, name or operator.
pub(super) fn malformed(word: &str) -> Error {
    if word.len() > LONGEST {
        let start: String = word.chars().take(20).collect();
        return Error::syntax(format!(
            "`{}…` is not a number, a name or an operator",
            printable(&start)
        ));
    }
    let Some(Advice { text, right }) = advice(word) else {
        return Error::syntax(format!(
            "`{}` is not a number, a name or an operator",
            printable(word)
        ));
    };
    let error = Error::syntax(format!("can't read `{}`: {text}", printable(word)));
    right.into_iter().fold(error, |error, right| error.suggesting(word, right))
}

/// The error for a word that is no formula either, given why it is not.
pub(super) fn unreadable(word: &str, as_formula: Error) -> Error {
    let starts_well = |first: char| first.is_alphanumeric() || "([$-+.~√−|€£¥".contains(first);
    match advice(word).is_some() || !word.starts_with(starts_well) {
        true => malformed(word),
        false => as_formula,
    }
}

/// Advice on a word in a notation that Walc doesn't have.
pub(super) fn advice(word: &str) -> Option<Advice> {
    const OPERAND: &str = r"([0-9]+(?:\.[0-9]+)?|[\p{L}_]\w*)";
    // Each has a pattern, the advice, and the spelling for its `{}`.
    const NOTATIONS: &[(&str, &str, &str)] = &[
        (r"^[‘’].*$", "a string goes in double quotes", ""),
        (r"^=(true|false)$", "`true` and `false` can't be variables", ""),
        (r"^=(.*[-+*/^(].*)$", "a formula needs no `=` before it: write `{}`", "$1"),
        (r"^(=|->).+$", "a name starts with a letter; to fill a register, write `3 STO`", ""),
        (r"^\(([-0-9.]+),([-0-9.]+)\)$", "for a complex number, write `{}`", "$1 $2 COMPLEX"),
        (
            r"^[0-9]{4}-[0-9]{2}-[0-9]{2}[Tt].*$",
            "a date and time is written 2026-12-21T09:30, and then perhaps Z, +01:00 or [Europe/Paris]",
            "",
        ),
        (r"^.+#.*$", "a comment starts after a space", ""),
        (r"^(-?[0-9.]+)'$", "to negate, write `{}`; feet are written `$1 ft`", "$1 '"),
        (r"^OPERAND([-+*/^]|\*\*|//)$", "in RPN, write `{}`", "$1 $2"),
        (r"^([*/^]|\*\*|//)OPERAND$", "in RPN, write `{}`", "$2 $1"),
    ];
    if word.len() > LONGEST {
        return None;
    }
    if word.contains(',') && word.chars().all(|next| next.is_ascii_digit() || "+-.,".contains(next))
    {
        return Some(comma_advice(word));
    }
    NOTATIONS.iter().find_map(|(pattern, advice, right)| {
        let regex = Regex::new(&pattern.replace("OPERAND", OPERAND)).ok()?;
        let filled = |template: &str| printable(&regex.replace(word, template));
        regex.is_match(word).then(|| match *right {
            "" => Advice::new(filled(advice)),
            _ => Advice::to_write(&filled(advice), filled(right)),
        })
    })
}

fn comma_advice(word: &str) -> Advice {
    let is = |pattern| Regex::new(pattern).is_ok_and(|regex| regex.is_match(word));
    let grouped = is(r"^[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?$");
    let decimal = is(r"^[-+]?([0-9]+|[1-9][0-9]{0,2}(\.[0-9]{3})+),[0-9]+$");
    let with_point = word.replace('.', "").replace(',', ".");
    let (plain, or_grouped) =
        (word.replace(',', ""), format!("write {{}} or {}", word.replace(',', "_")));
    match (grouped, decimal) {
        (true, true) => {
            let text = format!("{or_grouped}, or {with_point} if the comma is a decimal mark");
            Advice::to_write(&text, plain)
        }
        (true, false) => Advice::to_write(&or_grouped, plain),
        (false, true) => Advice::to_write("write {}, with a decimal point", with_point),
        (false, false) => Advice::new("spaces separate values, and commas do so only inside [ ]"),
    }
}

/// The message for three numbers that may be a date, such as `12/25/2026`, and that date.
pub(super) fn date_or_arithmetic(text: &str) -> Option<(String, String)> {
    let sign = if text.contains('/') { '/' } else { '-' };
    let mut parts = text.split(sign);
    let (a, b, c, None) = (parts.next()?, parts.next()?, parts.next()?, parts.next()) else {
        return None;
    };
    let long_year = |text: &str| text.parse().ok().filter(|year| (1900..2200).contains(year));
    // `12/25/26` and `01/02/26` are dates, but nobody takes `8/4/10` for one.
    let is_short_date = sign == '/' && [a, b, c].iter().all(|part| part.len() == 2);
    let (year, orders): (u32, _) = match (long_year(a), long_year(c)) {
        (Some(year), _) => (year, vec![(b, c)]),
        (_, Some(year)) => (year, vec![(a, b), (b, a)]),
        _ if is_short_date => (2000 + c.parse::<u32>().ok()?, vec![(a, b), (b, a)]),
        _ => return None,
    };
    let date = |(month, day): (&str, &str)| {
        let (month, day): (u8, u8) = (month.parse().ok()?, day.parse().ok()?);
        ((1..=12).contains(&month) && (1..=31).contains(&day))
            .then(|| format!("{year}-{month:02}-{day:02}"))
    };
    let mut dates: Vec<_> = orders.into_iter().filter_map(date).collect();
    dates.dedup();
    let verb = if sign == '/' { "divide" } else { "subtract" };
    let (first, dates) = (dates.first()?.clone(), dates.join("` or `"));
    let message = format!(
        "`{text}` can mean two things; a date is `{dates}`, and to {verb} write `({a}{sign}{b}){sign}{c}`"
    );
    Some((message, first))
}

/// The message for a number with `j` or `k` after it in a formula, and the likelier spelling.
pub(super) fn quaternion(number: &str, axis: &str) -> (String, String) {
    let (likelier, meaning) = match axis {
        "k" if number.contains(['e', 'E', 'x', '/']) => (format!("({number}*1000)"), "thousands"),
        "k" => (format!("{number}e3"), "thousands"),
        _ => (format!("{number}i"), "a complex number"),
    };
    let message = format!(
        "`{number}{axis}` can mean several things; write `{likelier}` for {meaning}, `{number}*{axis}` for a variable, or `(0i+{number}{axis})` for a quaternion"
    );
    (message, likelier)
}
