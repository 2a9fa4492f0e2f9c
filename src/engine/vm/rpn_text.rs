//! Writing code out with each formula in it as RPN, for a person to learn from.

use super::formula::{Lookup, applied_word};
use super::{Machine, Traits};
use crate::engine::value::{
    Application, Body, Ending, Formula, Item, Term, Top, Usage, Value, is_name,
};

/// How much of one literal is shown.
const LITERAL_WIDTH: usize = 40;

impl Machine<'_> {
    /// `None` if the code has no formula in it.
    pub(super) fn rpn_text(&self, body: &Body) -> Option<String> {
        let text = &body.source.as_ref()?.text;
        let mut writer = Writer { machine: self, text, words: Vec::new(), has_formula: false };
        writer.items(&body.items);
        writer.has_formula.then(|| writer.words.join(" "))
    }
}

struct Writer<'a, 'm> {
    machine: &'a Machine<'m>,
    text: &'a str,
    words: Vec<String>,
    has_formula: bool,
}

impl Writer<'_, '_> {
    fn push(&mut self, word: impl Into<String>) {
        self.words.push(word.into());
    }

    fn items(&mut self, items: &[Item]) {
        items.iter().for_each(|item| self.item(item));
    }

    fn between(&mut self, opener: &str, items: &[Item], closer: &str) {
        self.push(opener);
        self.items(items);
        self.push(closer);
    }

    fn item(&mut self, item: &Item) {
        let typed = &self.text[item.span.range()];
        match &item.term {
            Term::Formula(formula) => self.formula(formula),
            Term::Apply(call) => self.application(call),
            Term::List(items) => self.between("[", items, "]"),
            Term::Set(items) => self.between("set[", items, "]"),
            Term::Closure(body) => self.between("{", &body.items, "}"),
            Term::Literal(Value::Block(block)) if let Ok((body, _)) = block.parts() => {
                self.between("{", &body.items, "}");
            }
            Term::Literal(Value::Number(_)) if is_numeral(typed) => self.push(typed),
            Term::Literal(value) => {
                self.push(value.abbreviated(&Default::default(), LITERAL_WIDTH))
            }
            Term::Call(name) => self.push(match name.text() {
                "'" => "NEG",
                "√" => "SQRT",
                "¬" => "NOT",
                "**" => "^",
                other => other,
            }),
            Term::Bind(name) => self.push(format!("->{name}")),
            Term::Local(name, Usage::Quote) => self.push(format!("\\{name}")),
            Term::Local(..) | Term::Store(_) | Term::Fetch(_) | Term::Field(_) => self.push(typed),
        }
    }

    fn formula(&mut self, formula: &Formula) {
        self.has_formula = true;
        let start = self.words.len();
        self.items(&formula.items);
        let mentions = self.words[start..].iter().filter(|word| *word == "ans").count();
        let is_variable = self.machine.state.variables.get(Formula::answer()).is_some();
        match (formula.top, mentions) {
            (Top::Taken, 0) => _ = self.words.remove(start),
            (Top::Taken, _) => self.words[start] = ": ->ans".to_owned(),
            (Top::Read, _) if is_variable => {}
            (Top::Read, 1) if self.words[start] == "ans" => self.words[start] = "DUP".to_owned(),
            (Top::Read, _) => self.words.insert(start, "DUP ->ans".to_owned()),
            (Top::Unused, _) => {}
        }
        if formula.simplifies && multiplies_quantities(&formula.items) {
            self.push("SIMPLIFY");
        }
        if let Ending::Store(name) = formula.ending {
            self.push(format!("={name}"));
        }
    }

    fn application(&mut self, call: &Application) {
        let (dictionary, count) = (&self.machine.language.dictionary, call.arguments.unwrap_or(0));
        let name = call.name.text();
        let lookup =
            Lookup::Global(dictionary.id_in_formula(name, count).filter(|_| !call.is_local));
        let Some(id) = applied_word(call, lookup, &self.machine.state.variables) else {
            return self.push(call.name.text());
        };
        let word = dictionary.word(id);
        let is_pair = count == 2 && word.has(Traits::PAIRWISE);
        if word.has(Traits::VARIADIC) && count > 1 && !is_pair {
            self.push(format!("{count} LIST"));
        }
        let own = word.doc.all_names().find(|own| is_name(own));
        let is_alias = word.signature.is_called(name, count);
        self.push(own.filter(|_| is_alias).unwrap_or(name).to_ascii_uppercase());
    }
}

fn is_numeral(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._".contains(&byte))
}

fn multiplies_quantities(items: &[Item]) -> bool {
    let is_quantity = |item: &&Item| matches!(item.term, Term::Literal(Value::Quantity(_)));
    let is_product =
        |item: &Item| matches!(item.term, Term::Call(name) if matches!(name.text(), "*" | "/"));
    items.iter().filter(is_quantity).count() > 1 && items.iter().any(is_product)
}
