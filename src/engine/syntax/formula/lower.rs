//! From a formula's tree to the terms of its RPN.

use std::sync::Arc;

use super::facts::Facts;
use super::operators::{Infix, Unary};
use super::symbols::{Symbols, algebra, is_letter};
use super::tree::{Kind, Link, Node, Statement};
use crate::engine::error::{Error, Result};
use crate::engine::functions::Function;
use crate::engine::limits;
use crate::engine::source::{Place, Source, Span};
use crate::engine::syntax::context::ReadContext;
use crate::engine::syntax::parser::{block, collection, parse_span};
use crate::engine::syntax::{Signature, Signatures};
use crate::engine::value::{
    Application, Block, Ending, Formula, Item, Symbol, Symbolic, Term, Top, UnitName, Usage, Value,
    is_name,
};

/// What surrounds a formula.
pub struct Scope<'a> {
    pub source: &'a Arc<Source>,
    pub locals: Vec<Symbol>,
    /// How many levels of nesting deep it lies.
    pub depth: usize,
    pub cx: &'a ReadContext<'a>,
}

/// The term for a statement that is written at `span`.
pub fn lower(statement: &Statement, span: Span, facts: &Facts, scope: Scope) -> Result<Term> {
    lower_with(statement, span, Lowering::new(scope, facts))
}

/// The same for a line of its own, in which a letter with no value is a symbol.
pub fn lower_line(statement: &Statement, span: Span, facts: &Facts, scope: Scope) -> Result<Term> {
    let mut lowering = Lowering::new(scope, facts);
    lowering.symbols.has_letters = !lowering.scope.source.is_file;
    if let Statement::Assign(name, _) = statement {
        lowering.symbols.assigned = Some(*name);
    }
    lower_with(statement, span, lowering)
}

fn lower_with(statement: &Statement, span: Span, mut lowering: Lowering) -> Result<Term> {
    let ending = match statement {
        Statement::Value(value) => lowering.value(value)?,
        Statement::Assign(name, value) => {
            name.mark_assigned(false);
            lowering.expression(value)?;
            Ending::Store(*name)
        }
        Statement::Define(name, parameters, value) => {
            name.mark_assigned(true);
            lowering.function(parameters, value)?;
            Ending::Store(*name)
        }
    };
    let simplifies = match statement {
        Statement::Value(value) | Statement::Assign(_, value) => {
            needs_simplifying(value, lowering.scope.cx.words)
        }
        Statement::Define(..) => false,
    };
    Ok(lowering.finish(span, false, simplifies, ending))
}

/// A block that computes an expression of these parameters.
pub fn function(parameters: &[Symbol], value: &Node, scope: Scope) -> Result<Block> {
    let facts = Facts::default();
    let mut lowering = Lowering::new(scope, &facts);
    lowering.function(parameters, value)?;
    match lowering.items.pop().map(|item| item.term) {
        Some(Term::Literal(Value::Block(block))) => Ok(block),
        _ => Err(Error::syntax("an equation can't use `ans`")),
    }
}

/// The term for a part of a formula. Its result's unit is not simplified.
pub fn part(value: &Node, scope: Scope) -> Result<Term> {
    let facts = Facts::default();
    let mut lowering = Lowering::new(scope, &facts);
    lowering.expression(value)?;
    Ok(lowering.finish(value.span, true, false, Ending::Push))
}

/// The term that runs some RPN as a formula.
pub fn enclosed(rpn: Vec<Term>, simplifies: bool, scope: Scope) -> Term {
    let (facts, span) = (Facts::default(), Span::new(0, scope.source.text.len()));
    let mut lowering = Lowering::new(scope, &facts);
    rpn.into_iter().for_each(|term| lowering.emit(term, span));
    lowering.finish(span, true, simplifies, Ending::Push)
}

/// A unit that was asked for stays.
pub fn needs_simplifying(value: &Node, words: Signatures) -> bool {
    match &value.ungrouped().kind {
        Kind::Convert(..) | Kind::Literal(_) => false,
        Kind::Call(name, ..) => {
            let word = words(name.text());
            !word.leaves_nothing && !word.keeps_unit
        }
        _ => true,
    }
}

/// An equation's left side, as an operand and its links, and the link to its right side.
pub(super) fn sides(equation: &Node) -> Option<(&Node, &[Link], &Link)> {
    let Kind::Chain(first, links) = &equation.ungrouped().kind else {
        return None;
    };
    let (equals, left) = links.split_last()?;
    (equals.operator == Infix::Equal).then_some((first, left, equals))
}

pub(super) struct Lowering<'a> {
    pub scope: Scope<'a>,
    facts: &'a Facts,
    items: Vec<Item>,
    unit_names: Vec<UnitName>,
    top: Top,
    pub symbols: Symbols,
}

impl<'a> Lowering<'a> {
    fn new(scope: Scope<'a>, facts: &'a Facts) -> Self {
        Self {
            scope,
            facts,
            items: Vec::new(),
            unit_names: Vec::new(),
            top: Top::Unused,
            symbols: Symbols::default(),
        }
    }

    fn finish(self, span: Span, needs_parentheses: bool, simplifies: bool, ending: Ending) -> Term {
        let Self { scope, facts, items, unit_names, top, .. } = self;
        let (place, respellings) = (Place::new(scope.source, span), facts.respellings_in(span));
        let formula = Formula {
            place,
            needs_parentheses,
            respellings,
            items,
            unit_names,
            top,
            simplifies,
            ending,
        };
        Term::Formula(Arc::new(formula))
    }

    pub(super) fn signature(&self, name: Symbol) -> &'static Signature {
        (self.scope.cx.words)(name.text())
    }

    pub(super) fn emit(&mut self, term: Term, span: Span) {
        self.items.push(Item { term, span });
    }

    fn error(&self, message: impl Into<String>, span: Span) -> Error {
        Error::syntax(message).at(Place::new(self.scope.source, span))
    }

    /// A whole formula's value. Only here may a function leave none, as a chart does.
    fn value(&mut self, value: &Node) -> Result<Ending> {
        match &value.ungrouped().kind {
            Kind::Call(name, span, arguments) if self.signature(*name).leaves_nothing => {
                self.call(*name, *span, arguments, 0).map(|()| Ending::Nothing)
            }
            _ => self.expression(value).map(|()| Ending::Push),
        }
    }

    /// A block that binds the parameters, and has the formula as a token of its own.
    fn function(&mut self, parameters: &[Symbol], value: &Node) -> Result<()> {
        let locals = [&self.scope.locals[..], parameters].concat();
        let mut inner =
            Self::new(Scope { locals, depth: self.scope.depth + 1, ..self.scope }, self.facts);
        let ending = inner.value(value)?;
        let is_bare = !self.scope.source.text[value.span.range()].starts_with('(')
            || !matches!(value.kind, Kind::Group(_));
        let formula = inner.finish(
            value.span,
            is_bare,
            needs_simplifying(value, self.scope.cx.words),
            ending,
        );
        let terms = parameters.iter().rev().map(|&name| Term::Bind(name)).chain([formula]);
        let items = terms.map(|term| Item { term, span: value.span }).collect();
        self.emit(block(items, self.scope.source)?, value.span);
        Ok(())
    }

    pub(super) fn expression(&mut self, expression: &Node) -> Result<()> {
        self.after_number(expression, None)
    }

    /// `number` is one that the expression multiplies, for the hint if its name means nothing.
    fn after_number(&mut self, expression: &Node, number: Option<Span>) -> Result<()> {
        let span = expression.span;
        self.scope.cx.host.poll()?;
        self.scope.depth += 1;
        limits::NESTING.check(self.scope.depth)?;
        match &expression.kind {
            Kind::Literal(value) => self.emit(Term::Literal(value.clone()), span),
            Kind::Quantity(value, names) => {
                let locals = &self.scope.locals;
                if let Some(both) = names.iter().find(|unit| locals.contains(&unit.name)) {
                    return Err(both.error(self.scope.source));
                }
                self.unit_names.extend_from_slice(names);
                self.emit(Term::Literal(value.clone()), span);
            }
            Kind::Name(name) => self.name(*name, span, number),
            Kind::Top => {
                self.top = Top::Taken;
                self.emit(Term::Local(Formula::answer(), Usage::Fetch), span);
            }
            Kind::Rpn => {
                let Scope { source, locals, depth, cx } = &self.scope;
                self.items.extend(parse_span(source, span, locals.clone(), *depth, cx)?);
            }
            Kind::Group(inner) => self.expression(inner)?,
            Kind::List(members) => {
                let items =
                    self.apart(|this| members.iter().try_for_each(|item| this.expression(item)))?;
                self.emit(collection(items, false, self.scope.cx)?, span);
            }
            Kind::Unary(operator, sign, operand) => self.unary(*operator, *sign, operand)?,
            Kind::Chain(first, links) => self.chain(first, links)?,
            Kind::Call(name, span, arguments) => self.call(*name, *span, arguments, 1)?,
            Kind::Convert(value, span, target) => {
                self.expression(value)?;
                self.with_literal(Value::text(target)?, "CONVERT", *span);
            }
        }
        self.scope.depth -= 1;
        Ok(())
    }

    fn name(&mut self, name: Symbol, span: Span, number: Option<Span>) {
        let symbolic = self.symbols.mode(name);
        let is_local = self.scope.locals.contains(&name) && symbolic != Symbolic::Variable;
        if !is_local && let Some(variable) = self.symbols.parameter_of(self.scope.cx.variable(name))
        {
            self.emit(Term::Local(variable, Usage::Fetch), span);
            self.emit(Term::Fetch(name), span);
            return self.emit(Term::Call(Symbol::new("CALL")), span);
        }
        if name == Formula::answer() && !is_local {
            self.top = self.top.max(Top::Read);
            return self.emit(Term::Local(name, Usage::Fetch), span);
        }
        let number = number.map(|number| self.scope.source.text[number.range()].into());
        let application =
            Application { name, is_local, arguments: None, results: 1, number, symbolic };
        self.emit(Term::Apply(Arc::new(application)), span);
    }

    fn unary(&mut self, operator: Unary, sign: Span, operand: &Node) -> Result<()> {
        if let (Unary::Negate, Kind::Literal(Value::Number(number))) = (operator, &operand.kind) {
            self.emit(Term::Literal(number.neg().into()), sign.to(operand.span));
            return Ok(());
        }
        self.expression(operand)?;
        match operator {
            Unary::Negate => self.word("'", 1, sign),
            Unary::Root => self.word("√", 1, sign),
            Unary::Not => self.word("¬", 1, sign),
            Unary::Factorial => self.word("!", 1, sign),
            Unary::Degrees => self.with_literal(Value::text("°")?, "UNIT", sign),
            Unary::Percent => {
                self.with_literal(Value::int(100), "/", sign);
                self.word("TOPERCENT", 1, sign);
            }
        }
        Ok(())
    }

    fn chain(&mut self, first: &Node, links: &[Link]) -> Result<()> {
        self.expression(first)?;
        let mut previous = first;
        for Link { operator, span, operand } in links {
            let scales = matches!(operator, Infix::Multiply | Infix::Implied)
                && matches!(previous.kind, Kind::Literal(Value::Number(_)));
            self.after_number(operand, scales.then_some(previous.span))?;
            self.word(operator.word(), 2, *span);
            previous = operand;
        }
        Ok(())
    }

    fn call(&mut self, name: Symbol, span: Span, arguments: &[Node], results: usize) -> Result<()> {
        let is_local = self.scope.locals.contains(&name);
        if let Some(kind) =
            algebra(name, arguments.len(), self.scope.cx.words).filter(|_| !is_local)
            && let Some(symbolic) = self.algebra_arguments(kind, name, arguments)?
        {
            let application =
                Application { results, symbolic, ..Application::call(name, arguments.len()) };
            self.emit(Term::Apply(Arc::new(application)), span);
            self.put_in_parameter(kind, name, arguments);
            return Ok(());
        }
        let mut rest = arguments;
        match (self.signature(name).after_variable.filter(|_| !is_local), arguments) {
            (_, [condition, then, otherwise]) if name.text().eq_ignore_ascii_case("if") => {
                self.expression(condition)?;
                // A test of a symbol picks no branch, so both are kept.
                if condition.names().any(|name| self.symbols.mode(name) == Symbolic::Variable) {
                    [then, otherwise].into_iter().try_for_each(|it| self.expression(it))?;
                    self.word("?", 3, span);
                    return Ok(());
                }
                for branch in [then, otherwise] {
                    self.block(None, branch.span, |this| this.expression(branch))?;
                }
                self.emit(Term::Call(Symbol::new("IF")), span);
                return Ok(());
            }
            (Some(wanted), [formula, Node { kind: Kind::Name(variable), .. }, others @ ..])
                if others.len() == wanted.len() =>
            {
                self.block(Some(*variable), formula.span, |this| this.residual(formula))?;
                rest = others;
            }
            (Some(wanted), [function, others @ ..])
                if others.len() == wanted.len()
                    && let Kind::Name(function_name) = function.kind =>
            {
                self.function_named(function_name, function.span);
                rest = others;
            }
            (Some(wanted), [first, ..]) if sides(first).is_some() => {
                let form = format!("{name}(equation, variable, {})", wanted.join(", "));
                return Err(
                    self.error(format!("write `{form}`, as in `solve(x^2 = 2, x, 0, 2)`"), span)
                );
            }
            _ => {}
        }
        rest.iter().try_for_each(|argument| self.expression(argument))?;
        let count = rest.len() + usize::from(rest.len() < arguments.len());
        // `x(x + 1)` and `a sin(x)` are products if the first letter is a symbol.
        let after = &self.scope.source.text[span.range().end..];
        let is_bare = after.starts_with(' ') && after.trim_start().starts_with(char::is_alphabetic);
        let symbolic = match arguments {
            [only]
                if is_letter(name.text()) && (is_bare || self.symbols.multiplies(name, only)) =>
            {
                self.symbols.mode(name)
            }
            _ => Symbolic::Never,
        };
        let application =
            Application { is_local, results, symbolic, ..Application::call(name, count) };
        self.emit(Term::Apply(Arc::new(application)), span);
        Ok(())
    }

    /// A name where a function is wanted.
    pub(super) fn function_named(&mut self, name: Symbol, span: Span) {
        let term = match self.scope.locals.contains(&name) {
            true => Term::Local(name, Usage::Fetch),
            false if Function::is_reserved(name.text()) => Term::Literal(Value::Name(name)),
            false => Term::Fetch(name),
        };
        self.emit(term, span);
    }

    /// A function's value or, for an equation, its left side minus its right.
    pub(super) fn residual(&mut self, formula: &Node) -> Result<()> {
        let Some((first, left, equals)) = sides(formula) else {
            return self.expression(formula);
        };
        self.chain(first, left)?;
        self.expression(&equals.operand)?;
        self.word("-", 2, equals.span);
        Ok(())
    }

    pub(super) fn block(
        &mut self,
        variable: Option<Symbol>,
        span: Span,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let outer = self.scope.locals.len();
        self.scope.locals.extend(variable);
        let symbols = self.symbols.clone();
        if let Some(variable) = variable {
            self.symbols.enter_function(variable);
        }
        let items = self.apart(|this| {
            variable.into_iter().for_each(|name| this.emit(Term::Bind(name), span));
            body(this)
        })?;
        self.scope.locals.truncate(outer);
        self.symbols = symbols;
        self.emit(block(items, self.scope.source)?, span);
        Ok(())
    }

    /// The items that `lower` emits, kept apart from those so far.
    fn apart(&mut self, lower: impl FnOnce(&mut Self) -> Result<()>) -> Result<Vec<Item>> {
        let outer = std::mem::take(&mut self.items);
        lower(self)?;
        Ok(std::mem::replace(&mut self.items, outer))
    }

    fn with_literal(&mut self, operand: Value, word: &str, span: Span) {
        self.emit(Term::Literal(operand), span);
        self.word(word, 2, span);
    }

    /// An operator's word. Only one with a name can be hidden by a variable, and needs a check.
    pub(super) fn word(&mut self, word: &str, operands: usize, span: Span) {
        let name = Symbol::new(word);
        let application = Application::call(name, operands);
        let term =
            if is_name(word) { Term::Apply(Arc::new(application)) } else { Term::Call(name) };
        self.emit(term, span);
    }
}
