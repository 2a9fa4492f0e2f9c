//! Turning blocks into text, with their captured values written in.

use std::collections::HashSet;
use std::fmt::Write;

use either::{Left, Right};

use super::{Printer, Style};
use crate::engine::error::Result;
use crate::engine::number::Number;
use crate::engine::source::Span;
use crate::engine::value::{Block, Body, Formula, Item, Symbol, Term, Top, Usage, Value};

/// What the locals stand for at the point being written.
struct Scope<'a> {
    /// Innermost last. A local that the text itself binds has no value.
    locals: Vec<(Symbol, Option<&'a Value>)>,
    /// Names in the captured values. A `->name` around one would change its meaning.
    captured_names: HashSet<Symbol>,
    /// What is added to a local's name to tell it from those.
    suffix: String,
}

impl<'a> Scope<'a> {
    fn new(body: &Body, captures: &'a [Value], rename: bool) -> Self {
        let mut captured_names = HashSet::new();
        let mut suffix = String::from("_");
        if rename && !captures.is_empty() {
            captures.iter().for_each(|value| names_in_value(value, &mut captured_names));
            let mut taken = captured_names.clone();
            names_in_items(&body.items, &mut taken);
            while taken.iter().any(|name| name.text().ends_with(&suffix)) {
                suffix.push('_');
            }
        }
        let names = body.free.iter().map(|&(name, _)| name);
        let locals = names.zip(captures.iter().map(Some)).collect();
        Self { locals, captured_names, suffix }
    }

    fn captured(&self, name: Symbol) -> Option<&'a Value> {
        self.locals.iter().rfind(|(local, _)| *local == name)?.1
    }

    fn suffix_for(&self, name: Symbol) -> &str {
        if self.captured_names.contains(&name) { &self.suffix } else { "" }
    }
}

impl Printer<'_> {
    pub fn block(&mut self, block: &Block) -> Result<()> {
        match block.parts() {
            Ok((body, captures)) => {
                let style = std::mem::replace(&mut self.style, Style::Literal);
                let written =
                    self.body(body, &mut Scope::new(body, captures, !self.is_abbreviated()));
                self.style = style;
                written
            }
            Err(foreign) => self.foreign(foreign),
        }
    }

    fn body(&mut self, body: &Body, scope: &mut Scope) -> Result<()> {
        let outer = scope.locals.len();
        self.out.push('{');
        for item in &body.items {
            self.out.push(' ');
            self.item(item, body, scope)?;
        }
        self.out.push_str(" }");
        scope.locals.truncate(outer);
        Ok(())
    }

    fn item(&mut self, item: &Item, body: &Body, scope: &mut Scope) -> Result<()> {
        let (sigil, name, suffix) = match &item.term {
            Term::Literal(value) => {
                // A number keeps the spelling that it was typed with, such as `0xFF`. That of an exact
                // real may refer to the steps of the session that it came from.
                return match (value, &body.source) {
                    (Value::Number(number), Some(source)) if !number.has_exact_real() => {
                        self.verbatim(&source.text[item.span.range()])
                    }
                    _ => self.value(value),
                };
            }
            Term::List(items) => return self.group("[", items, body, scope),
            Term::Set(items) => return self.group("set[", items, body, scope),
            Term::Closure(inner) => return self.body(inner, scope),
            Term::Formula(formula) => return self.formula(formula, scope),
            Term::Apply(call) => ("", &call.name, ""),
            Term::Field(index) => {
                _ = write!(self.out, "${index}");
                return self.check();
            }
            Term::Call(name) => ("", name, ""),
            Term::Store(name) => ("=", name, ""),
            Term::Fetch(name) => ("$", name, ""),
            Term::Bind(name) => {
                scope.locals.push((*name, None));
                ("->", name, scope.suffix_for(*name))
            }
            Term::Local(name, usage) => match (scope.captured(*name), usage) {
                (Some(block @ Value::Block(_)), Usage::Call) => {
                    self.value(block)?;
                    return self.verbatim(" CALL");
                }
                (Some(block @ Value::Block(_)), _) => return self.value(block),
                (Some(_), Usage::Quote) => ("\\", name, ""),
                (Some(value), _) => return self.value(value),
                (None, Usage::Call) => ("", name, scope.suffix_for(*name)),
                (None, Usage::Fetch) => ("$", name, scope.suffix_for(*name)),
                (None, Usage::Quote) => ("\\", name, scope.suffix_for(*name)),
            },
        };
        self.out.push_str(sigil);
        self.verbatim(name.text())?;
        self.verbatim(suffix)
    }

    /// A formula is written as it was typed. Captured numbers take the place of their names, and
    /// any other captured or renamed local is bound in a block around it.
    fn formula(&mut self, formula: &Formula, scope: &Scope) -> Result<()> {
        let mut outer = formula.free_locals();
        outer.retain(|&(name, _)| {
            scope.captured(name).is_some() || !scope.suffix_for(name).is_empty()
        });
        let numbers = captured_numbers(formula, scope);
        if numbers.len() == outer.iter().map(|(_, mentions)| mentions).sum::<usize>() {
            return self.formula_text(formula, &numbers);
        }
        self.out.push_str("{ ");
        for &(name, _) in &outer {
            match scope.captured(name) {
                Some(value) => self.value(value)?,
                None => _ = write!(self.out, "${name}{}", scope.suffix_for(name)),
            }
            self.out.push(' ');
        }
        outer.iter().rev().for_each(|(name, _)| _ = write!(self.out, "->{name} "));
        self.formula_text(formula, &[])?;
        self.verbatim(" } CALL")
    }

    fn formula_text(&mut self, formula: &Formula, numbers: &[(Span, &Value)]) -> Result<()> {
        let (text, whole) = (&formula.place.source.text, formula.place.span.range());
        let bracket = |is_needed: bool, bracket| if is_needed { bracket } else { "" };
        self.verbatim(bracket(formula.needs_parentheses, "("))?;
        let mut written = whole.start;
        let numbers = numbers.iter().map(|&(span, number)| (span, Left(number)));
        let respellings = formula.respellings.iter().map(|(span, text)| (*span, Right(text)));
        let mut changes: Vec<_> = numbers.chain(respellings).collect();
        changes.sort_by_key(|(span, _)| span.range().start);
        for (span, change) in changes {
            let range = span.range();
            let Some(unchanged) = text.get(written..range.start) else {
                continue;
            };
            self.verbatim(unchanged)?;
            written = range.end;
            let number = match change {
                Left(number) => number,
                Right(respelling) => {
                    self.verbatim(respelling)?;
                    continue;
                }
            };
            let (before, after) = (&text[whole.start..range.start], &text[range.end..whole.end]);
            // Anywhere else, digits could run into their neighbours, as in `2n` or `n/2 cups`.
            let is_bare = number.as_int().is_some_and(|integer| integer >= 0)
                && (before.is_empty() || before.ends_with(['+', '*', '^', '(', ' ']))
                && (after.is_empty() || after.starts_with(['+', '*', '^', ')', ' ']))
                && !after.trim_start().starts_with(char::is_alphabetic);
            self.verbatim(bracket(!is_bare, "("))?;
            self.value(number)?;
            self.verbatim(bracket(!is_bare, ")"))?;
        }
        self.verbatim(&text[written..whole.end])?;
        self.verbatim(bracket(formula.needs_parentheses, ")"))
    }

    fn group(&mut self, open: &str, items: &[Item], body: &Body, scope: &mut Scope) -> Result<()> {
        self.out.push_str(open);
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                self.out.push(' ');
            }
            self.item(item, body, scope)?;
        }
        self.verbatim("]")
    }
}

/// Where a formula's own operands are locals that have captured a rational number.
fn captured_numbers<'a>(formula: &Formula, scope: &Scope<'a>) -> Vec<(Span, &'a Value)> {
    let number = |item: &Item| match &item.term {
        Term::Apply(call) if call.is_local && call.arguments.is_none() => {
            let value = scope.captured(call.name)?;
            matches!(value, Value::Number(Number::Real(real)) if real.is_rational())
                .then_some((item.span, value))
        }
        _ => None,
    };
    formula.items.iter().filter_map(number).collect()
}

fn names_in_value(value: &Value, names: &mut HashSet<Symbol>) {
    match value {
        Value::Name(name) => _ = names.insert(*name),
        Value::List(list) => list.iter().for_each(|item| names_in_value(item, names)),
        Value::Set(set) => set.iter().for_each(|member| names_in_value(member, names)),
        Value::Block(block) => {
            if let Ok((body, captures)) = block.parts() {
                names_in_items(&body.items, names);
                captures.iter().for_each(|value| names_in_value(value, names));
            }
        }
        _ => {}
    }
}

/// Collects the names that refer to variables and words, and those of locals that end in `_`,
/// which a renamed local must not run into.
fn names_in_items(items: &[Item], names: &mut HashSet<Symbol>) {
    for item in items {
        match &item.term {
            Term::Literal(value) => names_in_value(value, names),
            Term::Call(name) | Term::Fetch(name) => _ = names.insert(*name),
            Term::Bind(name) if name.text().ends_with('_') => _ = names.insert(*name),
            Term::List(items) | Term::Set(items) => names_in_items(items, names),
            Term::Closure(body) => names_in_items(&body.items, names),
            Term::Formula(formula) => {
                names.extend(formula.unit_names.iter().map(|unit| unit.name));
                names.extend((formula.top != Top::Unused).then(Formula::answer));
                names_in_items(&formula.items, names);
            }
            Term::Apply(call) if !call.is_local => _ = names.insert(call.name),
            Term::Apply(_) | Term::Bind(_) | Term::Local(..) | Term::Store(_) | Term::Field(_) => {}
        }
    }
}
