//! Lowering the arguments of a function of algebra, among which names may be symbols.

use super::lower::Lowering;
use super::symbols::is_letter;
use super::tree::{Kind, Node};
use crate::engine::error::Result;
use crate::engine::syntax::{Algebra, FirstArgument};
use crate::engine::value::{Symbol, Symbolic, Term, Usage, Value};

impl Lowering<'_> {
    /// In `g(x) = deriv(f(x), x)` the derivative is taken by the symbol, and then at the argument.
    pub(super) fn put_in_parameter(&mut self, kind: Algebra, name: Symbol, arguments: &[Node]) {
        let [formula, Node { kind: Kind::Name(variable), span }, rest @ ..] = arguments else {
            return;
        };
        if kind == Algebra::Binds
            && self.signature(name).keeps_variable
            && self.scope.locals.contains(variable)
            && self.symbols.mode(*variable) != Symbolic::Variable
            && formula.names().any(|own| own == *variable)
            && rest.iter().flat_map(Node::names).all(|own| own != *variable)
        {
            self.emit(Term::Literal(Value::symbol(*variable)), *span);
            self.emit(Term::Local(*variable, Usage::Fetch), *span);
            self.word("SUBST", 3, *span);
        }
    }

    /// Emits the arguments of a function of algebra, unless they don't have that function's form.
    /// It gives what the call is to check of them.
    pub(super) fn algebra_arguments(
        &mut self,
        kind: Algebra,
        name: Symbol,
        arguments: &[Node],
    ) -> Result<Option<Symbolic>> {
        let (outer, takes) = (self.symbols.clone(), self.signature(name).first);
        let variables = arguments.get(1).map(Node::variables).unwrap_or_default();
        self.symbols.is_algebra = true;
        let mut rest = arguments;
        match (kind, arguments) {
            (Algebra::Ranges, [formula, named @ Node { kind: Kind::Name(variable), .. }, ..]) => {
                // These also add up or multiply any four values.
                let is_variadic = takes == FirstArgument::TermOrValue;
                let is_plain = self.scope.locals.contains(variable)
                    || !(formula.names().any(|own| own == *variable)
                        || (is_letter(variable.text())
                            && self.scope.cx.variable(*variable).is_none()));
                if is_variadic && is_plain {
                    self.symbols = outer;
                    return Ok(None);
                }
                self.block(Some(*variable), formula.span, |this| this.residual(formula))?;
                // Nobody adds the imaginary unit to a term in i and two ends.
                match is_variadic && (variable.text() != "i" || variable.is_ever_assigned()) {
                    true => self.expression(named)?,
                    false => self.emit(Term::Literal(Value::symbol(*variable)), named.span),
                }
                rest = &arguments[2..];
            }
            (Algebra::Ranges, [_, Node { kind: Kind::Literal(Value::Expression(_)), .. }, ..]) => {}
            (Algebra::Ranges, _) => {
                self.symbols = outer;
                return Ok(None);
            }
            // `deriv(f, x)` is also the slope of the function f at the point x.
            (Algebra::Binds, [Node { kind: Kind::Name(function), span }, point])
                if takes == FirstArgument::FormulaOrFunction && !variables.contains(function) =>
            {
                self.function_named(*function, *span);
                self.symbols.point =
                    variables.first().copied().filter(|_| matches!(point.kind, Kind::Name(_)));
                self.symbols.is_algebra = self.symbols.point.is_some() || outer.is_algebra;
                rest = &arguments[1..];
            }
            (Algebra::Binds, [formula, variable, ..]) => {
                self.symbols.variables.extend(&variables);
                self.expression(formula)?;
                self.expression(variable)?;
                self.symbols.variables.truncate(outer.variables.len());
                rest = &arguments[2..];
            }
            (_, [first, ..])
                if matches!(takes, FirstArgument::Condition | FirstArgument::Symbol) =>
            {
                let is_alone = arguments.len() > 1 || takes == FirstArgument::Symbol;
                self.symbols
                    .variables
                    .extend(first.names().take(1).filter(|it| is_alone || is_letter(it.text())));
            }
            _ => {}
        }
        rest.iter().try_for_each(|argument| self.expression(argument))?;
        self.symbols = outer;
        let letters: Box<[_]> = match arguments {
            [only]
                if !matches!(only.kind, Kind::Name(_))
                    && (kind == Algebra::Symbols
                        || takes == FirstArgument::ExpressionOrQuantity) =>
            {
                only.names().filter(|own| is_letter(own.text())).collect()
            }
            _ => Box::default(),
        };
        Ok(Some(if letters.is_empty() { Symbolic::Never } else { Symbolic::Wants(letters) }))
    }
}
