//! Saying how to write what was probably meant.

use std::sync::LazyLock;

use regex::Regex;

use crate::engine::number;
use crate::engine::printable::printable;
use crate::engine::units::Quantity;
use crate::engine::value::is_name;

/// No hint is sought for a longer word.
const LONGEST: usize = 200;

/// The message for a word that is no literal, name or operator.
pub(super) fn malformed(word: &str) -> String {
    if word.len() > LONGEST {
        let start: String = word.chars().take(20).collect();
        return format!("`{start}…` is not a number, a name or an operator");
    }
    let advice = if word.contains(',') && !word.contains('(') {
        Some(comma_advice(word))
    } else if word.starts_with('=') || word.starts_with("->") {
        Some("a name starts with a letter; to fill a register, write `3 STO`".to_owned())
    } else if let Some(advice) = other_notation(word) {
        Some(advice)
    } else if let Some(quantity) = with_underscore(word) {
        Some(format!("a quantity is written `{quantity}`"))
    } else {
        in_rpn(word)
    };
    let word = printable(word);
    match advice {
        Some(advice) => format!("can't read `{word}`: {advice}"),
        None => format!("`{word}` is not a number, a name or an operator"),
    }
}

/// Advice on a notation that would only mislead if it were spaced out as RPN.
fn other_notation(word: &str) -> Option<String> {
    const NOTATIONS: &[(&str, &str)] = &[
        (r"^([-+]?[0-9.]+)%$", "write `$1 100 /`, or `$1 PERCENT` for that share of the top value"),
        (r"^.*[0-9]%$", "`%` is the remainder; for 15% of 80, write `80 15 PERCENT`"),
        (r"^([0-9.]+)∠([-0-9.]+)°?$", "write `$1 $2 CIS`, with the angle in the unit that is set"),
        (r"^\(([-0-9.]+),([-0-9.]+)\)$", "for a complex number, write `$1 $2 COMPLEX`"),
        (r"^.+#.*$", "a comment starts after a space"),
        (r"^[0-9]{4}-[0-9]{2}-[0-9]{2}$", "walc has no dates"),
        (r"^([0-9]+):([0-9]{2})$", "for a length of time, write `${1}_h ${2}_min +`"),
    ];
    NOTATIONS.iter().find_map(|(pattern, advice)| {
        let regex = Regex::new(pattern).ok().filter(|regex| regex.is_match(word))?;
        Some(regex.replace(word, *advice).into_owned())
    })
}

/// Advice on a word that was typed without spaces, in infix or as an assignment.
pub fn in_rpn(word: &str) -> Option<String> {
    if word.starts_with(['‘', '’']) {
        return Some("a string goes in double quotes".to_owned());
    }
    let spaced = match word.split_once('=') {
        Some(("", "true" | "false")) => {
            return Some("`true` and `false` can't be variables".to_owned());
        }
        Some((name, value))
            if is_name(name)
                && value.starts_with(|first: char| {
                    first.is_alphanumeric() || "-(.".contains(first)
                }) =>
        {
            let is_number = matches!(number::parse(value), Ok(Some(_)));
            let value = respell(value).filter(|_| !is_number).unwrap_or_else(|| value.to_owned());
            format!("{value} ={name}")
        }
        _ => respell(word)?,
    };
    Some(format!("in RPN, write `{spaced}`"))
}

/// The quantity that a word such as `5km` would be.
fn with_underscore(word: &str) -> Option<String> {
    let unit = word.trim_start_matches(|next: char| next.is_ascii_digit() || "-.".contains(next));
    let literal = format!("{}_{unit}", word.strip_suffix(unit)?);
    Quantity::parse(&literal).ok()?.map(|_| literal)
}

fn comma_advice(word: &str) -> String {
    let is = |pattern| Regex::new(pattern).is_ok_and(|regex| regex.is_match(word));
    let grouped = is(r"^[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?$");
    let decimal = is(r"^[-+]?([0-9]+|[1-9][0-9]{0,2}(\.[0-9]{3})+),[0-9]+$");
    let with_point = word.replace('.', "").replace(',', ".");
    let without = format!("{} or {}", word.replace(',', ""), word.replace(',', "_"));
    match (grouped, decimal) {
        (true, true) => format!("write {without}, or {with_point} if the comma is a decimal mark"),
        (true, false) => format!("write {without}"),
        (false, true) => format!("write {with_point}, with a decimal point"),
        (false, false) => "spaces separate values, and commas do so only inside [ ]".to_owned(),
    }
}

/// Spaced RPN for a word typed without spaces or in infix, such as `2+` or `(3+4)*5`.
fn respell(word: &str) -> Option<String> {
    static PIECE: LazyLock<Option<Regex>> = LazyLock::new(|| {
        let number = r"0x[0-9a-fA-F]+|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?";
        Regex::new(&format!(r"{number}|[\p{{L}}_]\w*|\*\*|//|[<>=!]=|\S")).ok()
    });
    if word.len() > LONGEST {
        return None;
    }
    let pieces: Vec<&str> = PIECE.as_ref()?.find_iter(word).map(|piece| piece.as_str()).collect();
    let mut infix = Infix { rest: &pieces, out: Vec::new() };
    if pieces.len() > 1 && infix.expression(0).is_some() && infix.rest.is_empty() {
        return Some(infix.out.join(" "));
    }
    // `1.2.3` and `0x1.8` are bad numbers, not two good ones.
    let spaceable = pieces.len() > 1
        && !pieces[1..].iter().any(|piece| piece.len() > 1 && piece.starts_with('.'));
    (spaceable && !word.contains(['(', ')', '$', '_', '\\', '~'])).then(|| pieces.join(" "))
}

/// Turns infix into postfix by precedence climbing.
struct Infix<'a> {
    rest: &'a [&'a str],
    out: Vec<&'a str>,
}

impl<'a> Infix<'a> {
    const POWER: u8 = 4;

    fn take(&mut self) -> Option<&'a str> {
        self.rest.split_off_first().copied()
    }

    fn skip(&mut self, piece: &str) -> bool {
        self.rest.first() == Some(&piece) && self.take().is_some()
    }

    fn expression(&mut self, tighter_than: u8) -> Option<()> {
        self.operand()?;
        while let Some(&operator) = self.rest.first() {
            let strength = match operator {
                "<" | ">" | "<=" | ">=" | "=" | "==" | "!=" => 1,
                "+" | "-" => 2,
                "*" | "/" | "//" | "%" | "×" | "÷" => 3,
                "^" | "**" => Self::POWER,
                _ => 0,
            };
            if strength <= tighter_than {
                break;
            }
            self.take();
            self.expression(strength.min(Self::POWER - 1))?;
            self.out.push(operator);
        }
        Some(())
    }

    fn operand(&mut self) -> Option<()> {
        match self.take()? {
            "(" => self.bracketed()?,
            prefix @ ("-" | "√") => {
                self.expression(Self::POWER - 1)?;
                self.out.push(if prefix == "-" { "NEG" } else { prefix });
            }
            atom if atom.contains(char::is_alphanumeric) => {
                if atom.starts_with(char::is_alphabetic) && self.skip("(") {
                    self.bracketed()?;
                }
                self.out.push(atom);
            }
            _ => return None,
        }
        if self.skip("!") {
            self.out.push("!");
        }
        Some(())
    }

    fn bracketed(&mut self) -> Option<()> {
        self.expression(0)?;
        while self.skip(",") {
            self.expression(0)?;
        }
        self.skip(")").then_some(())
    }
}
