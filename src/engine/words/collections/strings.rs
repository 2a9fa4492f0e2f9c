//! Strings, and turning other values to and from them.

use std::cell::RefCell;
use std::rc::Rc;

use regex::Regex;

use super::characters::{self, check_size, copy};
use super::sequence::items;
use crate::engine::context::Context;
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::number::Number;
use crate::engine::reading::LiteralContext;
use crate::engine::settings::Angle;
use crate::engine::syntax::{as_typed, warn_of_number};
use crate::engine::value::{Style, Value};
use crate::engine::vm::Run::{Binary, Direct, Ternary, Unary};
use crate::engine::vm::{Effects, Machine, Topic, Traits, word};
use crate::engine::words::broadcast::{each, gather};
use crate::engine::words::science::dates;
use crate::engine::{limits, number};

pub static TOPIC: Topic = Topic {
    name: "strings",
    summary: "A character is what a person sees as one, be it an accented letter or an emoji. The words for lists take strings too.",
    words: &[
        word(
            "UPPER",
            "s -- s",
            "in capital letters; spreads over a list",
            &["\"straße\" UPPER ⇒ \"STRASSE\""],
            Unary(|cx, s| rewrite(cx, s, str::to_uppercase)),
        )
        .terms("uppercase, capitals")
        .related("LOWER"),
        word(
            "LOWER",
            "s -- s",
            "in small letters; spreads over a list",
            &["\"Walc\" LOWER ⇒ \"walc\""],
            Unary(|cx, s| rewrite(cx, s, str::to_lowercase)),
        )
        .terms("lowercase")
        .related("UPPER"),
        word(
            "TRIM",
            "s -- s",
            "without whitespace at either end; spreads over a list",
            &["\"  a b \" TRIM ⇒ \"a b\""],
            Unary(|cx, s| rewrite(cx, s, |text| text.trim().to_owned())),
        )
        .terms("strip spaces"),
        word(
            "SPLIT",
            "s separator -- xs",
            "the parts between separators; an empty separator gives the characters",
            &["\"a,b,\" \",\" SPLIT ⇒ [\"a\" \"b\" \"\"]"],
            Binary(|cx, s, separator| split(cx, s.as_text()?, separator.as_text()?)),
        ),
        word(
            "JOINWITH",
            "xs glue -- s",
            "one string of the items as they print, with glue between",
            &["[1 \"a\" 2] \"-\" JOINWITH ⇒ \"1-a-2\""],
            Binary(|cx, xs, glue| join_with(cx, &items(cx, xs)?, glue.as_text()?)),
        ),
        word(
            "REPLACE",
            "s old new -- s",
            "replace every occurrence of some text",
            &["\"a-b-c\" \"-\" \"+\" REPLACE ⇒ \"a+b+c\""],
            Ternary(|cx, s, old, new| replace(cx, s.as_text()?, old.as_text()?, new.as_text()?)),
        )
        .terms("substitute"),
        word(
            "CHARS",
            "s -- xs",
            "the list of characters",
            &["\"hé\" CHARS ⇒ [\"h\" \"é\"]"],
            Unary(|cx, s| characters::list(cx, s.as_text()?)),
        ),
        word(
            "LINES",
            "s -- xs",
            "the list of lines, without their line ends",
            &["\"a%0Ab%0A\" LINES ⇒ [\"a\" \"b\"]"],
            Unary(|cx, s| pieces(cx, s.as_text()?.lines())),
        ),
        word(
            "WORDS",
            "s -- xs",
            "the list of parts between runs of whitespace",
            &["\" a  b \" WORDS ⇒ [\"a\" \"b\"]"],
            Unary(|cx, s| pieces(cx, s.as_text()?.split_whitespace())),
        ),
        word(
            "ORD",
            "s -- n",
            "a character's Unicode code point; a list of them if the string holds several",
            &["\"A\" ORD ⇒ 65", "\"hi\" ORD ⇒ [104 105]"],
            Unary(code_points),
        )
        .terms("character code, ascii, unicode")
        .elsewhere("HP NUM, spreadsheets CODE")
        .related("CHR"),
        word(
            "CHR",
            "n -- s",
            "the string of a Unicode code point, or of a list of them",
            &["65 CHR ⇒ \"A\"", "[104 105] CHR ⇒ \"hi\""],
            Unary(from_code_points),
        )
        .terms("character from code")
        .elsewhere("spreadsheets CHAR")
        .related("ORD"),
        word(
            "PADLEFT",
            "x width fill? -- s",
            "x as it prints, widened on the left with spaces or a fill character",
            &["\"ab\" 4 PADLEFT ⇒ \"  ab\"", "7 3 \"0\" PADLEFT ⇒ \"007\""],
            Direct(2, |m| pad(m, |text, padding| padding + text)),
        )
        .effects(Effects::NONE),
        word(
            "PADRIGHT",
            "x width fill? -- s",
            "x as it prints, widened on the right with spaces or a fill character",
            &["\"ab\" 4 \".\" PADRIGHT ⇒ \"ab..\""],
            Direct(2, |m| pad(m, |text, padding| text.to_owned() + &padding)),
        )
        .effects(Effects::NONE),
        word(
            "MATCH",
            "s regex -- xs",
            "every match of a regular expression; if it has (groups), each match is the list of those",
            &[
                "\"a1 b22\" \"[0-9]+\" MATCH ⇒ [\"1\" \"22\"]",
                "\"x=1\" \"(\\w)=(\\d)\" MATCH ⇒ [[\"x\" \"1\"]]",
            ],
            Binary(|cx, s, pattern| matches(cx, s.as_text()?, &*regex(pattern)?)),
        )
        .terms("regex, regular expression")
        .related("MATCHES"),
        word(
            "MATCHES",
            "s regex -- bool",
            "whether a regular expression matches anywhere in a string",
            &["\"walrus\" \"^w.*s$\" MATCHES ⇒ true"],
            Binary(|_, s, pattern| Ok(regex(pattern)?.is_match(s.as_text()?).into())),
        ),
        word(
            "STR",
            "x -- s",
            "any value as it prints",
            &["1/4 STR ⇒ \"0.25\""],
            Unary(|cx, x| Value::text(x.to_text(Style::Bare, cx)?)),
        )
        .terms("to string, to text")
        .elsewhere("HP →STR")
        .related("NUM"),
        word(
            "NUM",
            "s -- x",
            "the number, quantity or date that a string spells; spreads over a list",
            &["\" 0xFF \" NUM ⇒ 255", "[\"1.5\" \"1/4\"] NUM ⇒ [1.5 0.25]"],
            Unary(|cx, s| each(cx, s, &|value| spelled_number(cx, value))),
        )
        .traits(Traits::READS_DATES)
        .terms("parse a number")
        .elsewhere("spreadsheets VALUE")
        .related("STR"),
        word(
            "TYPE",
            "x -- s",
            "the name of a value's kind",
            &["1/3 TYPE ⇒ \"fraction\"", "[1] TYPE ⇒ \"list\""],
            Unary(|cx, x| Value::text(x.proved_kind(cx)?)),
        ),
    ],
};

fn rewrite(cx: &Context, value: &Value, change: fn(&str) -> String) -> Result<Value> {
    each(cx, value, &|value| {
        let text = value.as_text()?;
        check_size(cx, text.len())?;
        Value::text(change(text))
    })
}

fn pieces<'a>(cx: &Context, pieces: impl Iterator<Item = &'a str> + Clone) -> Result<Value> {
    limits::LIST.check(pieces.clone().take(limits::LIST.max + 1).count())?;
    gather(cx, pieces.map(|piece| copy(cx, piece)))
}

/// The parts of a text around each occurrence of a separator that is not empty.
fn parts<'a>(
    cx: &'a Context,
    text: &'a str,
    separator: &'a str,
) -> impl Iterator<Item = Result<&'a str>> + Clone {
    let ends = characters::find(cx, text, separator).chain([Ok(text.len())]);
    let mut next = 0;
    ends.map(move |end| {
        let end = end?;
        Ok(&text[std::mem::replace(&mut next, end + separator.len())..end])
    })
}

fn split(cx: &Context, text: &str, separator: &str) -> Result<Value> {
    if separator.is_empty() {
        return characters::list(cx, text);
    }
    let parts = parts(cx, text, separator);
    if text.len() >= limits::LIST.max {
        (parts.clone().zip(1..))
            .try_for_each(|(part, count)| part.and(limits::LIST.check(count)))?;
    }
    gather(cx, parts.map(|part| copy(cx, part?)))
}

fn join_with(cx: &Context, items: &[Value], glue: &str) -> Result<Value> {
    let lengths = items.iter().map(|item| match item {
        Value::Text(text) => text.len(),
        _ => item.min_length(Style::Bare, &cx.settings),
    });
    let glue_length = glue.len().saturating_mul(items.len().saturating_sub(1));
    let min = lengths.fold(glue_length, usize::saturating_add);
    check_size(cx, min)?;
    let mut joined = String::with_capacity(min);
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            joined.push_str(glue);
        }
        item.write(&mut joined, Style::Bare, cx)?;
        limits::STRING.check(joined.len())?;
        cx.poll()?;
    }
    Value::text(joined)
}

fn replace(cx: &Context, text: &str, old: &str, new: &str) -> Result<Value> {
    if old.is_empty() {
        return Err(Error::wants("some text to replace", "an empty string"));
    }
    let mut length = text.len();
    if let Some(growth @ 1..) = new.len().checked_sub(old.len()) {
        for found in characters::find(cx, text, old) {
            length += growth;
            found.and(limits::STRING.check(length))?;
        }
    }
    check_size(cx, length)?;
    let mut replaced = String::with_capacity(length);
    for (index, part) in parts(cx, text, old).enumerate() {
        if index > 0 {
            replaced.push_str(new);
        }
        replaced.push_str(part?);
    }
    Value::text(replaced)
}

fn code_points(cx: &Context, value: &Value) -> Result<Value> {
    let text = value.as_text()?;
    let mut codes = text.chars().map(|code| Ok(Value::from(code as usize)));
    match text.chars().count() {
        0 | 1 => codes.next().unwrap_or_else(|| Err(value.type_error("a character"))),
        count => limits::LIST.check(count).and_then(|()| gather(cx, codes)),
    }
}

fn from_code_points(_: &Context, value: &Value) -> Result<Value> {
    let character = |code: &Value| {
        let character = u32::try_from(code.whole()?).ok().and_then(char::from_u32);
        character.ok_or_else(|| code.type_error("a code point, 0 to 0x10FFFF but no surrogate"))
    };
    match value {
        Value::List(codes) => Value::text(codes.iter().map(character).collect::<Result<String>>()?),
        code => Value::text(character(code)?),
    }
}

fn pad(m: &mut Machine, combine: fn(&str, String) -> String) -> Result<()> {
    let cx = &m.context();
    let (fill, operands) = match m.peek(0)? {
        Value::Text(fill) if characters::count(cx, fill)? == 1 => (fill.as_str(), 3),
        fill @ Value::Text(_) => {
            return Err(fill.type_error("a width, or one character to fill with"));
        }
        _ => (" ", 2),
    };
    let (value, width) = (m.peek(operands - 1)?, m.peek(operands - 2)?.count()?);
    let text = value.to_text(Style::Bare, cx)?;
    let missing = width.saturating_sub(characters::count(cx, &text)?);
    check_size(cx, missing.saturating_mul(fill.len()).saturating_add(text.len()))?;
    let padded = Value::text(combine(&text, fill.repeat(missing)))?;
    m.state.replace(operands, [padded])
}

/// Compiling takes far longer than matching a row, so the last few expressions are kept.
fn regex(pattern: &Value) -> Result<Rc<Regex>> {
    const KEPT: usize = 8;
    const LONGEST: usize = 100_000;
    thread_local!(static RECENT: RefCell<Vec<Rc<Regex>>> = RefCell::default());
    let too_big = || Error::new(ErrorKind::Limit, "past the limit of a regular expression's size");
    let text = pattern.as_text()?;
    if text.len() > LONGEST {
        return Err(too_big());
    }
    RECENT.with_borrow_mut(|recent| {
        if let Some(regex) = recent.iter().find(|regex| regex.as_str() == text) {
            return Ok(Rc::clone(regex));
        }
        let regex = Rc::new(Regex::new(text).map_err(|error| match error {
            regex::Error::Syntax(report) => {
                let cause = report.rsplit("error: ").next().unwrap_or_default();
                Error::failed(format!("{} is no regular expression: {cause}", pattern.describe()))
            }
            _ => too_big(),
        })?);
        recent.truncate(KEPT - 1);
        recent.insert(0, Rc::clone(&regex));
        Ok(regex)
    })
}

fn matches(cx: &Context, text: &str, regex: &Regex) -> Result<Value> {
    if regex.captures_len() == 1 {
        return gather(cx, regex.find_iter(text).map(|found| copy(cx, found.as_str())));
    }
    limits::GROUPS.check(regex.captures_len() - 1)?;
    let group = |group: Option<regex::Match>| copy(cx, group.map_or("", |group| group.as_str()));
    let all = regex.captures_iter(text);
    gather(cx, all.map(|found| gather(cx, found.iter().skip(1).map(group))))
}

fn spelled_number(cx: &Context, value: &Value) -> Result<Value> {
    let Value::Text(text) = value else {
        return Ok(if value.as_scalar().is_some() {
            value.clone()
        } else {
            value.number()?.clone().into()
        });
    };
    let text = &as_typed(text.trim());
    let parsed = number::parse(text).and_then(|number| match number {
        Some(number) => Ok(Some(number.into())),
        None => spelled_scalar(cx, text),
    });
    // The fault is in the data, not in the program's own text.
    let parsed = parsed.map_err(|error| match error.kind() {
        ErrorKind::Syntax => error.with_kind(ErrorKind::Failed),
        _ => error,
    });
    let read = parsed?.ok_or_else(|| value.type_error("a string that spells a number"))?;
    if let Ok(quantity) = read.quantity() {
        quantity.number.check_finite()?;
        warn_of_number(&quantity.number, text, cx.host);
    }
    Ok(read)
}

/// A complex number as the polar form prints it.
fn spelled_polar(cx: &Context, size: &str, angle: &str) -> Result<Option<Value>> {
    let (mut cx, digits) = (*cx, angle.trim_end_matches('°'));
    if digits != angle {
        cx.settings.angle = Angle::Degrees;
    }
    let (Some(Number::Real(size)), Some(Number::Real(angle))) =
        (number::parse(size)?, number::parse(digits)?)
    else {
        return Ok(None);
    };
    Ok(Some(number::elementary::cis(&size, &angle, &cx)?.into()))
}

fn spelled_scalar(cx: &Context, text: &str) -> Result<Option<Value>> {
    if let Some((size, angle)) = text.split_once('∠') {
        return spelled_polar(cx, size, angle);
    }
    let literals = LiteralContext { units: cx.units.own(), is_saved: false };
    match Value::parse_scalar(text, literals)? {
        Some(Value::Quantity(quantity)) => Ok(Some(quantity.when_pushed(cx)?.into())),
        Some(scalar) => Ok(Some(scalar)),
        None => Ok(dates::spelled_date(cx, text)?.map(Value::from)),
    }
}
