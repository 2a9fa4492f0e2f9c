//! `to` and its targets: units, zones and ways to show a number.

use super::cursor::Cursor;
use super::money::currency_at;
use super::operators::{CONVERSIONS, Infix, Unary};
use super::parser::Parser;
use super::phrases::{is_at_keyword, operator_at};
use super::tree::{Kind, Link, Node};
use crate::engine::error::Result;
use crate::engine::guard::with_digits;
use crate::engine::settings::DOUBLE_PRECISION;
use crate::engine::source::Span;
use crate::engine::time::zone;
use crate::engine::units::{self, Unit};
use crate::engine::value::Value;

/// The targets that are no units, with their words. `#` stands for a count, which the word takes.
const TARGETS: &[(&[&str], &str)] = &[
    (&["%", "percent", "percentage"], "TOPERCENT"),
    (&["hex", "hexadecimal"], "TOHEX"),
    (&["bin", "binary"], "TOBIN"),
    (&["oct", "octal"], "TOOCT"),
    (&["dec", "decimal"], "TODECIMAL"),
    (&["base #"], "TOBASE"),
    (&["i #", "int #"], "TOSIGNED"),
    (&["u #", "uint #"], "TOUNSIGNED"),
    (&["frac", "fraction", "a fraction"], "TOFRACTION"),
    (&["sci", "scientific", "scientific notation"], "TOSCI"),
    (&["# dp", "# places", "# decimals", "# decimal place", "# decimal places"], "TOFIX"),
    (&["# sf", "# digits", "# sig figs", "# significant figures"], "TOSIG"),
    (&["date"], "FROMUNIX"),
    (&["unix", "timestamp"], "UNIXTIME"),
];

/// The word for a target that is no unit, and its count.
fn target_word(target: &str) -> Option<(&'static str, Option<i64>)> {
    let count = target.trim_matches(|next: char| !next.is_ascii_digit());
    let pattern =
        if count.is_empty() { target.to_owned() } else { target.replacen(count, " # ", 1) };
    let pattern = pattern.split_whitespace().collect::<Vec<_>>().join(" ").to_ascii_lowercase();
    let (_, word) = TARGETS.iter().find(|(names, _)| names.contains(&&*pattern))?;
    Some((word, if pattern.contains('#') { Some(count.parse().ok()?) } else { None }))
}

/// Whether it is the word for `to hex`, `to binary` or `to decimal`.
pub(super) fn is_base_word(word: &str) -> bool {
    ["hex", "bin", "dec"].into_iter().filter_map(target_word).any(|(own, _)| own == word)
}

/// The scale that a lone letter stands for, beside another temperature.
pub fn temperature_letter(name: &str) -> Option<&'static str> {
    match name {
        "C" | "c" => Some("degC"),
        "F" | "f" => Some("degF"),
        "K" | "k" => Some("K"),
        _ => None,
    }
}

impl<'a> Parser<'a> {
    /// `IN` in capitals is RPN's word for membership.
    pub(super) fn conversion_here(&self, cursor: Cursor) -> Option<&'static str> {
        let is_here = |keyword: &&str| cursor.is_at(keyword) && cursor.name() != "IN";
        let word = || ["as", "into"].into_iter().find(|word| cursor.past_phrase(word).is_some());
        CONVERSIONS
            .into_iter()
            .find(is_here)
            .or_else(word)
            .filter(|_| operator_at(cursor).is_none())
    }

    /// A unit or a zone is kept as text, for `CONVERT` to read as it does in RPN.
    pub(super) fn conversion(&mut self, mut value: Node, keyword: &str) -> Result<Node> {
        let keyword = self.cursor.advance(keyword.len());
        self.note_operator(keyword);
        self.cursor.skip_spaces();
        let start = self.cursor.at;
        let mut target = match self.take_string()? {
            Some(text) => text,
            None => self.bare_target(),
        };
        if target.is_empty() {
            let keyword_text = self.cursor.text(keyword);
            let message = format!("`{keyword_text}` wants a unit after it, as in `5 km to mi`");
            return Err(self.cursor.error(message, keyword));
        }
        let span = keyword.to(self.cursor.since(start));
        let whole = value.span.to(span);
        let is_temperature = match &value.unsigned().kind {
            Kind::Call(_, _, arguments) => arguments.last().is_some_and(|unit| unit.measures("K")),
            _ => value.unsigned().measures("K"),
        };
        if let Some(scale) = temperature_letter(&target).filter(|_| is_temperature) {
            target = scale.to_owned();
        }
        let unit = self.cursor.units().parse(&target).ok();
        self.resolve_clocks(&mut value, unit.as_ref().is_some_and(|unit| unit.measures("m")));
        if let Some(unit) = &unit {
            self.check_angle(&value, unit, whole);
            self.bind_for(&mut value, unit);
        } else if let Some((word, count)) = target_word(&target) {
            let count = count.map(|count| Node::literal(count, span));
            let arguments = [value].into_iter().chain(count).collect();
            return Ok(Node { span: whole, ..Node::call(word, span, arguments) });
        } else if self.has_clock && zone::is_known(&target) {
            // In `3pm to Tokyo` it is three o'clock here.
            let kind = Kind::Convert(Box::new(value), span, "local".to_owned());
            value = Node { kind, span: whole };
        }
        Ok(Node { kind: Kind::Convert(Box::new(value), span, target), span: whole })
    }

    /// One word, and any further ones that belong to it, as in `fl oz`, `m / s` and `ft and in`.
    fn bare_target(&mut self) -> String {
        let (mut words, mut open) = (Vec::new(), 0);
        loop {
            words.push(self.target_piece(&mut open));
            let later = self.cursor.past_spaces();
            let after = |length| later.advanced(length).past_spaces();
            let is_unit = |at: Cursor| at.units().is_unit(at.name()) && !at.is_variable(at.name());
            if later.at == self.cursor.at {
                break;
            } else if later.is_at("/") && is_unit(after(1)) && !self.may_bind {
                words.push("/".to_owned());
                self.cursor = after(1);
            } else if later.name() == "and" && self.are_alike(&words, after(3).name()) {
                self.cursor = after(3);
            } else if later.name() == "in" && after(2).name().is_empty() && !after(2).is_at("%")
                || later.name() == "per"
                || !(later.name().is_empty() || is_at_keyword(later))
                || later.is_at_digit() && words == ["base"]
            {
                self.cursor = later;
            } else {
                break;
            }
        }
        let is_mixed = words.len() > 1 && self.are_alike(&words[1..], &words[0]);
        words.join(if is_mixed { "+" } else { " " })
    }

    /// The text up to the next space, with codes in place of the signs for money.
    fn target_piece(&mut self, open: &mut usize) -> String {
        let mut piece = String::new();
        while let Some(next) = self.cursor.peek().filter(|_| !self.cursor.is_at_space()) {
            if let Some((end, code)) = currency_at(self.cursor).filter(|_| piece.is_empty()) {
                (piece, self.cursor) = (code.to_owned(), end);
                continue;
            }
            match next {
                '(' => *open += 1,
                ')' if *open > 0 => *open -= 1,
                ')' | ',' | ']' | '=' | '→' | ';' | '|' => break,
                _ => {}
            }
            piece.push(next);
            self.cursor.advance(next.len_utf8());
        }
        piece
    }

    /// Whether each of the words is another unit for what this one measures.
    fn are_alike(&self, words: &[String], name: &str) -> bool {
        const MOST_PARTS: usize = 8;
        let unit = |name: &str| self.cursor.units().parse(name).ok();
        let is_alike = |word: &String| {
            word != name && unit(word).zip(unit(name)).is_some_and(|(a, b)| a.has_dimension_of(&b))
        };
        words.len() < MOST_PARTS && words.iter().all(is_alike)
    }

    /// A plain number is in radians already, so `90 to rad` was meant in degrees.
    fn check_angle(&mut self, value: &Node, unit: &Unit, whole: Span) {
        if value.unsigned().number().is_some() && *unit == units::built_in("rad") {
            let number = self.cursor.quote(value.span);
            let right = format!("{number} deg to rad");
            self.doubt(
                format!("`{number}` has no unit; for degrees, write `{right}`"),
                whole,
                right,
            );
        }
    }

    /// In `a / b unit`, binds the unit the way that makes the conversion direct: `3 / 4 cup to mL`
    /// is three quarters of a cup, and `1/50 Hz to ms` is the reciprocal of 50 Hz.
    fn bind_for(&self, value: &mut Node, target: &Unit) {
        // A literal such as `5_km` has its unit bound already.
        let is_loose = |part: &Node| !self.cursor.text(part.span).contains('_');
        let is_loose_quantity = is_loose(value);
        match &mut value.kind {
            Kind::Group(inner) | Kind::Unary(Unary::Negate, _, inner) => {
                self.bind_for(inner, target)
            }
            Kind::Quantity(..) if is_loose_quantity => self.bind_to_denominator(value, target),
            Kind::Chain(first, links) => {
                let is_term = |link: &Link| matches!(link.operator, Infix::Add | Infix::Subtract);
                let factors = links.iter().take_while(|link| !is_term(link)).count();
                for term in links[factors..].iter_mut().filter(|link| is_term(link)) {
                    self.bind_for(&mut term.operand, target);
                }
                let mut others = (0..factors).filter(|&at| !links[at].operand.is_plain());
                match (first.is_plain(), others.next(), others.next()) {
                    (false, None, _) if links[..factors].iter().all(Link::is_factor) => {
                        self.bind_for(first, target)
                    }
                    (true, Some(at), None) if links[at].operator == Infix::Multiply => {
                        self.bind_for(&mut links[at].operand, target)
                    }
                    (true, Some(at), None) if is_loose(&links[at].operand) => {
                        bind_to_quotient(links, at, target)
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }

    fn bind_to_denominator(&self, value: &mut Node, target: &Unit) {
        let text = self.cursor.text(value.span).trim_start_matches(|it: char| it.is_ascii_digit());
        let is_fraction = text.strip_prefix('/').is_some_and(|it| it.starts_with(char::is_numeric));
        if let Kind::Quantity(Value::Quantity(quantity), names) = &value.kind
            && is_fraction
            && quantity.unit.is_reciprocal_of(target)
            && let Ok(inverse) = quantity.number.recip(&with_digits(DOUBLE_PRECISION))
        {
            let (span, kind) =
                (value.span, Kind::Quantity(quantity.with(inverse).into(), names.clone()));
            let one = Node::literal(Value::int(1), span);
            *value = Node::binary(one, Infix::Divide, span, Node { kind, span });
        }
    }
}

/// Makes `/ 4 cup` into `/ 4 * 1 cup`, if that measures what the target does.
fn bind_to_quotient(links: &mut Vec<Link>, at: usize, target: &Unit) {
    let Link { operator, span, operand } = links[at].clone();
    if let (Infix::Divide, Kind::Quantity(Value::Quantity(divisor), names)) =
        (operator, operand.kind)
        && divisor.unit.has_dimension_of(target)
    {
        links[at].operand = Node::literal(divisor.number.clone(), span.to(operand.span));
        let one = Node { kind: Kind::Quantity(divisor.with(1).into(), names), span: operand.span };
        links.insert(at + 1, Link { operator: Infix::Multiply, span, operand: one });
    }
}
