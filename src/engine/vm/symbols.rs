//! Making a symbol of a name in a formula.

use super::formula::Lookup;
use super::{Machine, Run, advice};
use crate::engine::error::{Error, Result};
use crate::engine::source::Span;
use crate::engine::units;
use crate::engine::value::{Application, BinaryOp, Item, Symbol, Symbolic, Term, Value};
use crate::engine::warning::{Cause, Warning};

impl Machine<'_> {
    /// Runs an application whose name is a symbol here, and returns whether it was one.
    pub(super) fn apply_symbol(&mut self, call: &Application, lookup: Lookup) -> Result<bool> {
        let Lookup::Global(word) = lookup else { return Ok(false) };
        let value = self.state.variables.get(call.name);
        let word = word.map(|id| self.language.dictionary.word(id));
        // `s` and `beta` are words, but have no value of their own.
        let is_constant =
            word.is_some_and(|word| matches!(word.run, Run::Constant(_) | Run::Direct(0, _)));
        let is_unset = value.is_none() && !is_constant;
        let is_symbol = match &call.symbolic {
            Symbolic::Never => false,
            Symbolic::OnALine => is_unset && self.host.row().is_none(),
            Symbolic::IfUnset => is_unset,
            Symbolic::Variable => {
                !matches!(value, Some(Value::List(_) | Value::Set(_) | Value::Text(_)))
            }
            Symbolic::Point => {
                is_unset || !matches!(self.peek(0), Ok(Value::Block(_) | Value::Name(_)))
            }
            Symbolic::Wants(letters) => {
                self.mention_values(call, letters)?;
                false
            }
        };
        if is_symbol && call.symbolic == Symbolic::OnALine {
            self.mention_other_meaning(call);
        }
        let symbol = || Value::symbol(call.name);
        match call.arguments {
            _ if !is_symbol => return Ok(false),
            None => self.state.push(symbol())?,
            Some(_) => {
                let product =
                    symbol().binary(BinaryOp::Multiply, self.peek(0)?, &self.context())?;
                self.state.replace(1, [product])?;
            }
        }
        Ok(true)
    }

    /// The places of the letters that are symbols only because their formula is a whole line.
    pub(super) fn symbols_on_a_line(&self, items: &[Item]) -> Vec<Span> {
        let places = items.iter().flat_map(|item| match &item.term {
            Term::Formula(formula) => self.symbols_on_a_line(&formula.items),
            Term::List(items) => self.symbols_on_a_line(items),
            Term::Apply(call) if call.symbolic == Symbolic::OnALine && !call.is_local => {
                Vec::from_iter(self.state.variables.get(call.name).is_none().then_some(item.span))
            }
            _ => Vec::new(),
        });
        places.collect()
    }

    /// Warns where a letter may be meant as a prefix, as in `4.7u`, as a unit, as in `2 kg * g`,
    /// or as an engineer's `i`.
    fn mention_other_meaning(&self, call: &Application) {
        let is_prefix = call.number.as_ref().is_some_and(|number| number.len() > 1)
            && !units::is_unit(call.name.text());
        let is_beside_unit = matches!(self.peek(0), Ok(Value::Quantity(_)));
        if call.name.text() == "j" {
            let message = "`j` has no value, so it is a symbol; the imaginary unit is `i`";
            self.host.warn(Warning::new(Cause::SymbolOrUnit, message));
        } else if (is_prefix || is_beside_unit)
            && let Some(hint) = advice::unit_or_prefix(call).as_ref().and_then(Error::hint)
        {
            let message = format!("`{}` has no value, so it is a symbol; {hint}", call.name);
            self.host.warn(Warning::new(Cause::SymbolOrUnit, message));
        }
    }

    /// Warns if variables have left a function of algebra with nothing but numbers.
    fn mention_values(&mut self, call: &Application, letters: &[Symbol]) -> Result<()> {
        let arguments = self.state.deque.top(call.arguments.unwrap_or(0))?;
        if arguments.iter().any(|it| it.holds_expression() || matches!(it, Value::Quantity(_))) {
            return Ok(());
        }
        let variables = &self.state.variables;
        if let Some((name, value)) = letters.iter().find_map(|it| Some((it, variables.get(*it)?))) {
            let value = value.abbreviated(&self.state.settings, 30);
            let message = format!(
                "`{name}` has the value {value}, so `{}` has no symbol to work on; put the formula in quotes, or remove the variable",
                call.name
            );
            self.host.warn(Warning::new(Cause::NoSymbol, message));
        }
        Ok(())
    }
}
