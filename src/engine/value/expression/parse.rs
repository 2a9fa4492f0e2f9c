//! Reading what stands between an expression's quotes, where every name is a symbol.
//!
//! After the formula may come `where` and its conditions. A session's text may also define shared
//! parts in front, as in `#1 = x + 1; #1*sin(#1)`.

use super::{Binding, Expr, Head, Relation};
use crate::engine::error::{Error, Result};
use crate::engine::functions::{Constant, Function};
use crate::engine::limits;
use crate::engine::number::{self, Number, Real};
use crate::engine::reading::{LiteralContext, SUPERSCRIPTS};
use crate::engine::value::{Symbol, Value};

const MINUS_SIGNS: [&str; 3] = ["-", "−", "–"];
const KEYWORDS: [&str; 3] = ["and", "or", "where"];
const RELATIONS: [(&str, Relation); 10] = [
    ("==", Relation::Equal),
    ("=", Relation::Equal),
    ("!=", Relation::Unequal),
    ("≠", Relation::Unequal),
    ("<=", Relation::AtMost),
    ("≤", Relation::AtMost),
    (">=", Relation::AtLeast),
    ("≥", Relation::AtLeast),
    ("<", Relation::Less),
    (">", Relation::Greater),
];

/// A formula as it was written, and the statement after its `where`.
pub fn parse(text: &str, literals: LiteralContext) -> Result<(Expr, Option<Expr>)> {
    let mut parser = Parser { rest: text, literals, depth: 0, bars: 0, shared: Vec::new() };
    while parser.take(&[&format!("#{} =", parser.shared.len() + 1)]) {
        let part = parser.expression(Binding::Or)?;
        parser.expect(";")?;
        parser.shared.push(part);
    }
    let formula = parser.expression(Binding::Or)?;
    let condition = parser.take_keyword("where").then(|| parser.expression(Binding::Or));
    let condition = condition.transpose()?;
    if !parser.rest.trim().is_empty() {
        return Err(parser.unexpected("an operator"));
    }
    if condition.as_ref().is_some_and(|it| !it.is_statement()) {
        return Err(Error::syntax("a condition, such as `x > 0`, must follow `where`"));
    }
    Ok((with_products(&formula), condition))
}

/// `x(x + 1)` is a product, since x is a symbol in the same formula.
fn with_products(formula: &Expr) -> Expr {
    if !formula.has_named_call() {
        return formula.clone();
    }
    let is_product =
        |node: &Expr| matches!(node.parts(), (Head::Named(name), [_]) if formula.has(*name));
    let product = |call: &Expr, last: Expr| match call.head() {
        Head::Named(name) => Expr::written(Head::Product, vec![Expr::symbol(*name), last]),
        _ => last,
    };
    formula.rebuilt(|node, mut operands| match node.parts() {
        _ if is_product(node) => product(node, operands.remove(0)),
        // In `x(x + 1)^2`, the power is of the parentheses alone.
        (Head::Power, [base, _]) if is_product(base) => {
            operands[0] = operands[0].operands()[1].clone();
            product(base, Expr::written(Head::Power, operands))
        }
        (head, _) => Expr::written(head.clone(), operands),
    })
}

struct Parser<'a> {
    rest: &'a str,
    literals: LiteralContext<'a>,
    depth: usize,
    /// How many `|` are open inside the innermost parentheses.
    bars: usize,
    shared: Vec<Expr>,
}

impl<'a> Parser<'a> {
    fn take(&mut self, spellings: &[&str]) -> bool {
        let rest = self.rest.trim_start();
        spellings.iter().find_map(|it| rest.strip_prefix(it)).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, closer: &str) -> Result<()> {
        if self.take(&[closer]) { Ok(()) } else { Err(self.unexpected(&format!("`{closer}`"))) }
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let found: String = self.rest.trim().chars().take(12).collect();
        Error::syntax(match found.is_empty() {
            true => format!("{wanted} is missing at the end of this expression"),
            false => format!("{wanted} is missing before `{found}` in this expression"),
        })
    }

    /// The name that is next, or nothing.
    fn name(&self) -> &'a str {
        let rest = self.rest.trim_start();
        let ends = |next| !unicode_ident::is_xid_continue(next) || next == '·';
        match rest.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first)) {
            true => &rest[..rest.find(ends).unwrap_or(rest.len())],
            false => "",
        }
    }

    fn take_keyword(&mut self, keyword: &str) -> bool {
        self.name() == keyword && self.take(&[keyword])
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Result<Expr>) -> Result<Expr> {
        self.depth += 1;
        limits::FORMULA.check(self.depth)?;
        let inner = read(self)?;
        self.depth -= 1;
        Ok(inner)
    }

    fn expression(&mut self, level: Binding) -> Result<Expr> {
        let (head, keyword, tighter) = match level {
            Binding::Or => (Head::Or, "or", Binding::And),
            Binding::And => (Head::And, "and", Binding::Relation),
            _ => return self.relations(),
        };
        let mut operands = vec![self.expression(tighter)?];
        while self.take_keyword(keyword) {
            operands.push(self.expression(tighter)?);
        }
        Ok(Expr::joined(head, operands))
    }

    /// `0 < x < 1` is two relations.
    fn relations(&mut self) -> Result<Expr> {
        let (mut left, mut relations) = (self.sum()?, Vec::new());
        while let Some((_, relation)) = RELATIONS.iter().find(|(sign, _)| self.take(&[sign])) {
            let right = self.sum()?;
            relations.push(Expr::written(Head::Relation(*relation), vec![left, right.clone()]));
            left = right;
        }
        Ok(if relations.is_empty() { left } else { Expr::joined(Head::And, relations) })
    }

    fn sum(&mut self) -> Result<Expr> {
        let mut terms = vec![self.product()?];
        loop {
            if self.take(&["+"]) {
                terms.push(self.product()?);
            } else if self.take(&MINUS_SIGNS) {
                terms.push(Expr::written(Head::Negate, vec![self.product()?]));
            } else {
                return Ok(Expr::joined(Head::Sum, terms));
            }
        }
    }

    fn product(&mut self) -> Result<Expr> {
        let mut factors = vec![self.signed(Self::implied_product)?];
        loop {
            if self.take(&["*", "×", "·", "⋅"]) {
                factors.push(self.signed(Self::implied_product)?);
            } else if self.take(&["/", "÷"]) {
                let divisor = self.signed(Self::power)?;
                if self.starts_operand() {
                    let error = Error::syntax("a product after `/` can be read in two ways");
                    return Err(error.with_hint("write `1/(2x)` or `(1/2)*x`"));
                }
                let dividend = Expr::joined(Head::Product, factors);
                factors = vec![Expr::written(Head::Quotient, vec![dividend, divisor])];
            } else {
                return Ok(Expr::joined(Head::Product, factors));
            }
        }
    }

    fn signed(&mut self, read: fn(&mut Self) -> Result<Expr>) -> Result<Expr> {
        if self.take(&MINUS_SIGNS) {
            return Ok(Expr::written(Head::Negate, vec![self.nested(|it| it.signed(read))?]));
        }
        self.take(&["+"]);
        read(self)
    }

    /// Whether a factor follows with no operator before it. A number can't.
    fn starts_operand(&self) -> bool {
        let (name, rest) = (self.name(), self.rest.trim_start());
        rest.starts_with(['(', '√'])
            || (rest.starts_with('|') && self.bars == 0)
            || !(name.is_empty() || KEYWORDS.contains(&name))
    }

    fn implied_product(&mut self) -> Result<Expr> {
        let mut factors = vec![self.power()?];
        while self.starts_operand() {
            factors.push(self.power()?);
        }
        Ok(Expr::joined(Head::Product, factors))
    }

    fn power(&mut self) -> Result<Expr> {
        let mut base = self.operand()?;
        while !self.rest.starts_with("!=") && self.rest.starts_with('!') && self.take(&["!"]) {
            base = Expr::written(Head::Function(Function::Factorial), vec![base]);
            if self.rest.starts_with('!') && !self.rest.starts_with("!=") {
                return Err(Error::syntax("there is no double factorial; write `(x!)!`"));
            }
        }
        Ok(match self.exponent()? {
            Some(exponent) => Expr::written(Head::Power, vec![base, exponent]),
            None => base,
        })
    }

    fn exponent(&mut self) -> Result<Option<Expr>> {
        if self.take(&["^", "**"]) {
            return self.nested(|it| it.signed(Self::power)).map(Some);
        }
        let unsigned = self.rest.strip_prefix('⁻').unwrap_or(self.rest);
        let digit = |next| SUPERSCRIPTS.iter().position(|it| *it == next);
        let digits: Vec<_> = unsigned.chars().map_while(digit).take(9).collect();
        if digits.is_empty() {
            return Ok(None);
        }
        let sign = if unsigned.len() < self.rest.len() { -1 } else { 1 };
        self.rest = &unsigned[digits.iter().map(|it| SUPERSCRIPTS[*it].len_utf8()).sum()..];
        Ok(Some(Expr::int(sign * digits.iter().fold(0, |value, it| value * 10 + *it as i64))))
    }

    fn operand(&mut self) -> Result<Expr> {
        self.rest = self.rest.trim_start();
        let call = |function, argument| Expr::written(Head::Function(function), vec![argument]);
        if self.rest.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
            self.number()
        } else if self.take(&["("]) {
            let mut items = self.items(")")?;
            items
                .pop()
                .filter(|_| items.is_empty())
                .ok_or_else(|| Error::syntax("these parentheses must hold one formula"))
        } else if self.take(&["|"]) {
            self.bars += 1;
            let inner = self.nested(Self::sum)?;
            self.bars -= 1;
            self.expect("|").map(|()| call(Function::Abs, inner))
        } else if self.take(&["√"]) {
            Ok(call(Function::Sqrt, self.nested(Self::operand)?))
        } else if self.take(&["∞"]) {
            Ok(Expr::infinity())
        } else if self.take(&["#"]) {
            self.shared_part()
        } else if self.take(&["`"]) {
            let (literal, rest) =
                self.rest.split_once('`').ok_or_else(|| self.unexpected("```"))?;
            self.rest = rest;
            self.literal(literal)
        } else if self.name().is_empty() || KEYWORDS.contains(&self.name()) {
            Err(self.unexpected("a value"))
        } else {
            self.named()
        }
    }

    fn shared_part(&mut self) -> Result<Expr> {
        let rest = self.rest.trim_start_matches(|next: char| next.is_ascii_digit());
        let index = self.rest[..self.rest.len() - rest.len()].parse::<usize>().ok();
        let part = index.and_then(|index| self.shared.get(index.checked_sub(1)?)).cloned();
        self.rest = rest;
        part.ok_or_else(|| Error::syntax("`#` can't stand in an expression"))
    }

    fn number(&mut self) -> Result<Expr> {
        let digits = |text: &'a str| text.trim_start_matches(|next: char| next.is_ascii_digit());
        let mut rest = self.rest.trim_start_matches(|it: char| it.is_ascii_digit() || it == '.');
        if let Some(exponent) = rest.strip_prefix(['e', 'E']) {
            let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            rest = if digits(unsigned).len() < unsigned.len() { digits(unsigned) } else { rest };
        }
        if rest.starts_with('%') {
            rest = &rest[1..];
        } else if rest.starts_with('_') {
            return self.quantity(self.rest.len() - rest.len());
        }
        let text = &self.rest[..self.rest.len() - rest.len()];
        self.rest = rest;
        self.literal(text)
    }

    /// The longest text that reads as a quantity, so that in `2_m/s*x` the unit is m/s.
    fn quantity(&mut self, underscore: usize) -> Result<Expr> {
        const LONGEST_UNIT: usize = 80;
        let unit = self.rest[underscore..].char_indices().take(LONGEST_UNIT);
        let unit: Vec<_> = unit.take_while(|(_, it)| !it.is_whitespace() && *it != ',').collect();
        let whole = unit.last().map_or(0, |(at, last)| at + last.len_utf8());
        let breaks = unit.iter().filter(|(_, it)| "*/+-)|=<>^".contains(*it)).map(|(at, _)| *at);
        let mut outcome = Err(self.unexpected("a unit"));
        for end in breaks.chain([whole]).rev() {
            outcome = self.literal(&self.rest[..underscore + end]);
            if outcome.is_ok() {
                self.rest = &self.rest[underscore + end..];
                break;
            }
        }
        outcome
    }

    fn literal(&self, text: &str) -> Result<Expr> {
        let value = match number::parse(text)? {
            Some(number) => Some(number.into()),
            None if text.contains('\'') => None,
            None => Value::parse_scalar(text, self.literals)?,
        };
        match value {
            Some(ref value) if let Value::Number(Number::Real(real)) = value.plain() => {
                let rational = Some(real).filter(|it| it.is_rational()).and_then(Real::to_rational);
                Ok(rational.map_or_else(|| Expr::leaf(Head::Literal(value.clone())), Expr::number))
            }
            Some(value) => Ok(Expr::leaf(Head::Literal(value))),
            None => Err(Error::syntax(format!("`{text}` is not a number"))),
        }
    }

    /// What commas separate, up to the closer.
    fn items(&mut self, closer: &str) -> Result<Vec<Expr>> {
        let (bars, mut items) = (std::mem::take(&mut self.bars), Vec::new());
        while items.is_empty() || self.take(&[","]) {
            items.push(self.nested(|it| it.expression(Binding::Or))?);
        }
        self.bars = bars;
        self.expect(closer).map(|()| items)
    }

    fn named(&mut self) -> Result<Expr> {
        let name = self.name();
        self.take(&[name]);
        match Constant::in_equation(name) {
            Some(Constant::Pi) => return Ok(Expr::pi()),
            Some(Constant::E) => return Ok(Expr::e()),
            Some(Constant::I) => return Ok(Expr::i()),
            Some(Constant::Infinity) => return Ok(Expr::infinity()),
            _ => {}
        }
        if self.rest.starts_with('(') && self.take(&["("]) {
            return call(name, self.items(")")?);
        }
        match Function::named(name).filter(|it| it.definition().is_elementary) {
            Some(function) => self.nested(|it| it.loose_call(function)),
            None => Ok(Expr::symbol(Symbol::new(name))),
        }
    }

    /// `sin^2(x)` or `sin x`.
    fn loose_call(&mut self, function: Function) -> Result<Expr> {
        let name = function.name();
        let exponent = self.exponent()?;
        if exponent.as_ref().is_some_and(|it| it.as_i64().is_none_or(|count| count < 1)) {
            let error = Error::syntax(format!("this power of `{name}` can be read in two ways"));
            return Err(error.with_hint(format!("write `{name}(x)^-1`, or name the inverse")));
        }
        let is_enclosed = self.rest.trim_start().starts_with('(');
        let argument = if is_enclosed { self.operand()? } else { self.signed(Self::power)? };
        let is_another = Function::named(self.name()).is_some();
        if !is_enclosed && self.starts_operand() && !is_another {
            return Err(Error::syntax(format!("put the argument of `{name}` in parentheses")));
        }
        let call = Expr::written(Head::Function(function), vec![argument]);
        Ok(match exponent {
            Some(exponent) => Expr::written(Head::Power, vec![call, exponent]),
            None => call,
        })
    }
}

fn call(name: &str, arguments: Vec<Expr>) -> Result<Expr> {
    let ln = |x: &Expr| Expr::written(Head::Function(Function::Ln), vec![x.clone()]);
    let head = match (name.to_ascii_lowercase().as_str(), &arguments[..]) {
        ("log" | "logb", [x, base]) => {
            return Ok(Expr::written(Head::Quotient, vec![ln(x), ln(base)]));
        }
        ("min", _) => Head::Min,
        ("max", _) => Head::Max,
        ("if", [_, _, _]) => Head::If,
        ("isinteger", [_]) => Head::IsInteger,
        (_, [_]) if let Some(function) = Function::named(name) => Head::Function(function),
        ("round", [_, _]) => Head::Named(Symbol::new(name)),
        _ if Function::named(name).is_some() => {
            let count = arguments.len();
            return Err(Error::syntax(format!("`{name}` wants 1 argument, but has {count}")));
        }
        _ => Head::Named(Symbol::new(name)),
    };
    Ok(Expr::written(head, arguments))
}
