//! Setting expressions as a book would: a tidy one for algebra, and a formula as it was written.

use std::sync::Arc;

use super::{MAX_DEPTH, MAX_VALUES, Place, Typesetter, textbook};
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Arrangement, Conditions, Expr, Head, Relation};
use crate::engine::functions::{Family, Function};
use crate::engine::layout::sign::{Binding, Sign};
use crate::engine::layout::tree::{Bracket, Layout, Numeral};
use crate::engine::number::Real;
use crate::engine::settings::Settings;
use crate::engine::value::Value;

/// The most nodes that are set for the screen. A sum with more loses its later terms.
const BRIEF_NODES: usize = 600;
/// The widest fraction that is given a slash inside another, or inside a function's brackets.
const SLASHED_WIDTH: usize = 16;

impl Typesetter<'_> {
    /// A tidy expression, and after it what it holds only under.
    pub(super) fn expression(self, tidy: &Expr, conditions: &Conditions) -> Result<Layout> {
        self.with_conditions(self.tidy(tidy)?, conditions)
    }

    /// A short list of expressions that all have the same conditions, which are then given once.
    pub(super) fn under_one_condition(self, list: &[Value]) -> Result<Option<Layout>> {
        const MAX_ITEMS: usize = 8;
        let ([Value::Expression(first), _, ..], true) = (list, self.is_for_screen) else {
            return Ok(None);
        };
        let bare = |item: &Value| match item {
            Value::Expression(it) if it.conditions.iter().eq(first.conditions.iter()) => {
                Some(Value::Expression(Arc::new(it.tree.clone().into())))
                    .filter(|_| !it.is_approximate)
            }
            _ => None,
        };
        let is_wanted = !first.conditions.is_empty() && list.len() <= MAX_ITEMS;
        let items = is_wanted.then(|| list.iter().map(bare).collect::<Option<Vec<_>>>()).flatten();
        let Some(items) = items else { return Ok(None) };
        self.with_conditions(self.items(items.iter(), Bracket::Square, 0)?, &first.conditions)
            .map(Some)
    }

    fn with_conditions(self, layout: Layout, conditions: &Conditions) -> Result<Layout> {
        if conditions.is_empty() {
            return Ok(layout);
        }
        let conditions = conditions.iter().take(BRIEF_NODES).map(|condition| self.tidy(condition));
        let conditions = Layout::joined(conditions.collect::<Result<Vec<_>>>()?, self.separator());
        let remark = Layout::Row(vec![Layout::Remark("for ".into()), conditions]);
        Ok(match self.place {
            // The comma after it must not seem to start another condition.
            Place::List => layout.infix(Sign::SPACE, remark.fenced(Bracket::Round)),
            _ => Layout::Row(vec![layout, Sign::GAP.into(), remark]),
        })
    }

    pub(super) fn tidy(self, tidy: &Expr) -> Result<Layout> {
        // The 2 of 2x is no result, so it follows no format.
        let Settings { decimal, ascii, precision, .. } = self.cx.settings;
        let mut setter =
            Self { groups: false, places: None, forms: None, is_algebra: true, ..self };
        setter.cx.settings = Settings { decimal, ascii, precision, ..Settings::default() };
        let most = if self.width.is_some() { BRIEF_NODES } else { MAX_VALUES };
        if tidy.size() <= most && tidy.depth() <= MAX_DEPTH {
            let mut written = tidy.arranged(Arrangement::Book);
            if self.is_for_screen {
                written = textbook::reordered(&written, self.place == Place::List);
            }
            if self.is_for_screen && !ascii {
                written = textbook::with_coefficients_in_front(&written);
            }
            return setter.written(&written);
        }
        let mut size = 0;
        let start = tidy.terms().iter().take_while(|term| {
            size += term.size();
            size <= most && term.depth() <= MAX_DEPTH
        });
        let start: Vec<_> = start.map(|term| term.arranged(Arrangement::Book)).collect();
        match self.width.filter(|_| !start.is_empty()) {
            None => Err(Error::failed("this expression is too large to typeset")),
            Some(_) => Ok(setter.sum(&start)?.infix(Sign::PLUS, Sign::DOTS.into())),
        }
    }

    /// A tree as it stands, which must be of no great size or depth.
    pub(super) fn written(self, node: &Expr) -> Result<Layout> {
        self.cx.poll()?;
        Ok(match node.parts() {
            _ if let Some(words) = node.as_words() => Layout::text(words),
            (Head::Number(number), _) => {
                self.number(&Real::from_rational(number.clone()).into())?
            }
            (Head::Literal(value), _) => self.nested(value, 1)?,
            (Head::Pi, _) => Layout::Symbol("pi".into()),
            (Head::I, _) => Layout::Symbol("i".into()),
            (Head::Infinity, _) => Sign::INFINITY.into(),
            (Head::Undefined, _) => Layout::text("undefined"),
            (Head::Symbol(name), _) => symbol(name.text()),
            (Head::Sum, terms) => self.sum(terms)?,
            (Head::Product, factors) => self.product(factors)?,
            (Head::Negate, [size]) => self.written(size)?.operand().prefixed(Sign::NEGATIVE),
            (Head::Quotient, [above, below]) if let (Head::Negate, [size]) = above.parts() => {
                self.quotient(size, below)?.prefixed(Sign::NEGATIVE)
            }
            (Head::Quotient, [above, below]) => self.quotient(above, below)?,
            (Head::Power, [base, exponent]) => self.power(base, exponent)?,
            (Head::Function(function), [argument]) => self.function(*function, argument)?,
            (Head::Relation(relation), sides) => {
                self.chain(sides, sign_of(*relation), Binding::Sum)?
            }
            (Head::And, [lower, upper])
                if let (Head::Relation(below), [low, middle]) = lower.parts()
                    && let (Head::Relation(above), [again, high]) = upper.parts()
                    && middle == again
                    && [below, above]
                        .iter()
                        .all(|it| matches!(it, Relation::Less | Relation::AtMost)) =>
            {
                let side = |side: &Expr| self.written(side).map(|it| it.at_least(Binding::Sum));
                side(low)?.infix(sign_of(*below), side(middle)?).infix(sign_of(*above), side(high)?)
            }
            (Head::And, parts) => self.chain(parts, Sign::AND, Binding::Relation)?,
            (Head::Or, parts) => self.chain(parts, Sign::OR, Binding::Relation)?,
            (Head::IsInteger, [only]) => {
                Layout::Row(vec![self.written(only)?, Sign::IS_INTEGER.into()])
            }
            (Head::List, items) => self.sequence(items)?.fenced(Bracket::Square),
            (Head::Named(name), arguments) => self.named(name.text(), arguments)?,
            (Head::Min, arguments) => self.call(Layout::Name("min".into()), arguments)?,
            (Head::Max, arguments) => self.call(Layout::Name("max".into()), arguments)?,
            (_, arguments) => self.call(Layout::Name("if".into()), arguments)?,
        })
    }

    fn quotient(self, above: &Expr, below: &Expr) -> Result<Layout> {
        let inner = Self { place: Place::Nested, ..self };
        let (above, below) = (inner.written(above)?, inner.written(below)?);
        // A typed formula keeps every bar, since they show where its brackets are.
        if self.place == Place::Nested && self.is_algebra && self.is_for_screen {
            let (above, below) = (above.clone().operand(), below.clone().at_least(Binding::Power));
            let slashed = above.infix(Sign::SLASH, below);
            if slashed.one_row().width() <= SLASHED_WIDTH {
                return Ok(slashed);
            }
        }
        Ok(above.over(below))
    }

    /// Operands with a sign between, each in brackets if it is looser than `least`.
    pub(super) fn chain(self, operands: &[Expr], sign: Sign, least: Binding) -> Result<Layout> {
        let operands = operands.iter().map(|operand| Ok(self.written(operand)?.at_least(least)));
        Ok(Layout::joined(operands.collect::<Result<Vec<_>>>()?, sign))
    }

    fn sequence(self, items: &[Expr]) -> Result<Layout> {
        Self { groups: false, ..self }.chain(items, self.separator(), Binding::Sequence)
    }

    pub(super) fn call(self, name: Layout, arguments: &[Expr]) -> Result<Layout> {
        let arguments = Self { place: Place::Nested, ..self }.sequence(arguments)?;
        Ok(Layout::Row(vec![name, arguments.fenced(Bracket::Round)]))
    }

    fn sum(self, terms: &[Expr]) -> Result<Layout> {
        let mut row = Vec::new();
        for term in terms {
            match term.parts() {
                _ if row.is_empty() => match self.written(term)?.at_least(Binding::Sum) {
                    Layout::Row(parts) if matches!(term.head(), Head::Sum) => row.extend(parts),
                    first => row.push(first),
                },
                (Head::Negate, [size]) => {
                    row.extend([Sign::MINUS.into(), self.written(size)?.operand()])
                }
                _ => row.extend([Sign::PLUS.into(), self.written(term)?.operand()]),
            }
        }
        Ok(Layout::row(row))
    }

    fn product(self, factors: &[Expr]) -> Result<Layout> {
        let layouts =
            factors.iter().map(|factor| self.written(factor)).collect::<Result<Vec<_>>>()?;
        // Where numbers or words are multiplied, every sign is written.
        let is_spelled_out = !self.is_algebra
            && (1..layouts.len()).any(|index| {
                let is_sum =
                    matches!(factors[index].head(), Head::Sum) && !factors[index].has_symbols();
                is_sum || sign_between(&layouts[index - 1], &layouts[index]) == Sign::TIMES
            });
        let is_multiple = matches!(layouts[..], [Layout::Number(_), _]);
        let product = layouts.into_iter().reduce(|left, right| {
            let (left, right) = (left.first_factor(), right.operand());
            let sign = match sign_between(&left, &right) {
                _ if is_spelled_out => Sign::TIMES,
                // The user may have a variable called `ab` as well as `a` and `b`.
                Sign::BESIDE if !self.is_algebra && !is_multiple => Sign::APART,
                sign => sign,
            };
            left.infix(sign, right)
        });
        Ok(product.unwrap_or_else(|| Layout::integer(1)))
    }

    fn power(self, base: &Expr, exponent: &Expr) -> Result<Layout> {
        let raised = Self { groups: false, ..self }.written(exponent)?;
        // Only a positive power goes on the name, since sin⁻¹ is another function.
        if let Some((function, argument)) = base.as_call()
            && function.definition().family == Family::Trigonometry
            && exponent.as_i64().is_some_and(|power| power > 1)
        {
            let name = Layout::Name(function.name().into()).raised(raised);
            return self.call(name, std::slice::from_ref(argument));
        }
        Ok(self.written(base)?.raised(raised))
    }

    fn function(self, function: Function, argument: &Expr) -> Result<Layout> {
        let name = |text: &str| Layout::Name(text.into());
        let inner = || self.written(argument);
        let name = match function {
            Function::Sqrt => return Ok(Layout::Root(None, inner()?.into())),
            Function::Cbrt => return Ok(Layout::Root(Some(3), inner()?.into())),
            Function::Abs => return Ok(inner()?.fenced(Bracket::Bars)),
            Function::Floor => return Ok(inner()?.fenced(Bracket::Floor)),
            Function::Ceil => return Ok(inner()?.fenced(Bracket::Ceiling)),
            Function::Factorial => return Ok(inner()?.suffixed(Sign::FACTORIAL)),
            Function::Exp if argument.is_one() => return Ok(Layout::Symbol("e".into())),
            Function::Exp => return Ok(Layout::Symbol("e".into()).raised(inner()?)),
            Function::Ln if argument.argument_of(Function::Abs).is_some() => {
                return Ok(Layout::Row(vec![name("ln"), inner()?]));
            }
            Function::Log => name("log").lowered(Layout::integer(10)),
            Function::Log2 => name("log").lowered(Layout::integer(2)),
            Function::Gamma => Layout::Symbol("Gamma".into()),
            Function::Zeta => Layout::Symbol("zeta".into()),
            _ => name(function.name()),
        };
        self.call(name, std::slice::from_ref(argument))
    }
}

/// A letter with digits after it, such as `x1`, has them lowered.
fn symbol(name: &str) -> Layout {
    let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
    match name[stem.len()..].parse() {
        Ok(index) if is_one_letter(stem) && format!("{stem}{index}") == name => {
            Layout::Symbol(stem.into()).lowered(Layout::integer(index))
        }
        _ => Layout::Symbol(name.into()),
    }
}

fn sign_of(relation: Relation) -> Sign {
    match relation {
        Relation::Equal => Sign::EQUALS,
        Relation::Unequal => Sign::UNEQUAL,
        Relation::Less => Sign::LESS,
        Relation::AtMost => Sign::AT_MOST,
        Relation::Greater => Sign::GREATER,
        Relation::AtLeast => Sign::AT_LEAST,
    }
}

fn is_one_letter(name: &str) -> bool {
    Layout::Symbol(name.to_owned()).one_row().width() == 1
}

/// What a book puts between two factors: `2x`, `x sin(x)`, `2 × 3ˣ`.
fn sign_between(left: &Layout, right: &Layout) -> Sign {
    use Layout::*;
    let is_word = |part: &Layout| matches!(part, Symbol(name) if !is_one_letter(name));
    match (left.last(), right.first()) {
        (_, Number(_) | Digits(_) | Text(_) | Sign(_) | Fraction(..)) => self::Sign::TIMES,
        (Text(text), _) if textbook::is_small_fraction(text) => self::Sign::APART,
        (last, next) if is_word(last.first()) || is_word(next) => self::Sign::TIMES,
        (last, _) if matches!(last.first(), Unit(_) | Text(_) | Digits(_) | Sign(_)) => {
            self::Sign::TIMES
        }
        (_, Fenced(Bracket::Square, _)) | (Fenced(Bracket::Square, _), _) => self::Sign::TIMES,
        (Number(Numeral { exponent: Some(_), .. } | Numeral { has_more: true, .. }), _) => {
            self::Sign::APART
        }
        (Root(..), _) | (_, Name(_) | Large(..) | Root(Some(_), _)) => self::Sign::APART,
        (Fenced(..), Symbol(_)) => self::Sign::APART,
        (Power(_, exponent), _) if !matches!(**exponent, Number(_)) => self::Sign::APART,
        _ => self::Sign::BESIDE,
    }
}

impl Layout {
    pub(super) fn times(self, factor: Self) -> Self {
        let (left, right) = (self.first_factor(), factor.operand());
        let sign = sign_between(&left, &right);
        left.infix(sign, right)
    }

    /// Itself as what follows a sign.
    pub(super) fn operand(self) -> Self {
        self.at_least(Binding::Product)
    }

    /// Itself at the start of a product, where a minus sign needs no brackets. A sum or an integral
    /// would take in the factors after it.
    fn first_factor(self) -> Self {
        match self.is_one_term() && !matches!(self.first(), Self::Large(..)) {
            true => self,
            false => self.fenced(Bracket::Round),
        }
    }

    /// Whether it has no sign of a sum, but perhaps a minus in front.
    pub(super) fn is_one_term(&self) -> bool {
        match self {
            Self::Row(parts) => parts.iter().all(Self::is_one_term),
            Self::Sign(sign) => *sign == Sign::NEGATIVE || sign.binding > Binding::Sum,
            _ => true,
        }
    }

    pub(super) fn suffixed(self, sign: Sign) -> Self {
        Self::Row(vec![self.at_least(Binding::Atom), sign.into()])
    }

    pub(super) fn lowered(self, index: Self) -> Self {
        Self::Subscript(Box::new(self), Box::new(index))
    }
}
