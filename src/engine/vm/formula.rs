//! The steps that a formula has beyond those of its RPN.

use super::code::{LocalIndex, WordId};
use super::{Callable, Dictionary, Machine, Next, Primitive, Run, Traits, Word, advice};
use crate::engine::error::{Error, Result};
use crate::engine::state::{Deque, Variables};
use crate::engine::syntax::Algebra;
use crate::engine::value::{
    Application, Body, Ending, Formula, Symbol, Symbolic, Term, Top, Value,
};

/// Where the name of an application is looked up.
#[derive(Clone, Copy, Debug)]
pub enum Lookup {
    Local(LocalIndex),
    /// A variable, or else this word.
    Global(Option<WordId>),
}

impl Machine<'_> {
    /// `answer` is the index of the local for `ans`.
    pub(super) fn open_formula(&mut self, formula: &Formula, answer: usize) -> Result<()> {
        let variables = &self.state.variables;
        if let Some(both) = formula.unit_names.iter().find(|it| variables.get(it.name).is_some()) {
            return Err(both.error(&formula.place.source));
        }
        if formula.top != Top::Unused {
            let variable = variables.get(Formula::answer()).filter(|_| formula.top == Top::Read);
            let value = variable.or(self.state.deque.get(0)).ok_or_else(|| {
                Error::failed("the formula goes on from the top value, but the deque is empty")
            })?;
            self.locals[answer] = value.clone();
            self.state.deque.discard(usize::from(formula.top == Top::Taken));
        }
        // Its operands must stay on top, so queue mode applies only to its result.
        if std::mem::take(&mut self.state.queue) {
            self.queued_formulas.push(self.frames.len());
        }
        Ok(())
    }

    pub(super) fn close_formula(&mut self, simplifies: bool, ending: Ending) -> Result<()> {
        let (deque, cx) = self.deque_and_context();
        if simplifies && let Some(simpler) = deque.peek(0)?.simplified_result(&cx)? {
            deque.top(1)?[0] = simpler;
        }
        let depth = self.frames.len();
        if self.queued_formulas.pop_if(|opened| *opened == depth).is_some() {
            self.state.queue = true;
            if ending == Ending::Push {
                let result = self.state.deque.pop()?;
                self.state.push(result)?;
            }
        }
        Ok(())
    }

    /// `base` is where the call's locals start.
    pub(super) fn apply(&mut self, call: &Application, lookup: Lookup, base: usize) -> Result<()> {
        if call.symbolic != Symbolic::Never && self.apply_symbol(call, lookup)? {
            return Ok(());
        }
        if let Some(id) = applied_word(call, lookup, &self.state.variables) {
            return self.apply_word(call, self.language.dictionary.word(id));
        }
        let name = call.name;
        let value = match lookup {
            Lookup::Local(slot) => Some(&self.locals[base + slot as usize]),
            Lookup::Global(_) => self.state.variables.get(name),
        };
        match (value.cloned(), call.arguments) {
            (Some(Value::Block(block)), count) => {
                let body = block.parts().ok().map(|(body, _)| body);
                let wanted = body.and_then(|body| defined_arity(body));
                match wanted.filter(|&wanted| wanted != count.unwrap_or(0)) {
                    Some(wanted) => Err(wrong_count(call, wanted)),
                    None => self.call_apart(call, Callable::Block(block)),
                }
            }
            (Some(value), None) => self.state.push(value),
            (Some(value), Some(_)) => Err(Error::failed(format!(
                "`{name}` is {}, which is no function; to multiply, write `*` after it",
                value.describe()
            ))),
            (None, _) => Err(advice::unit_or_prefix(call).unwrap_or_else(|| self.unknown(name))),
        }
    }

    fn apply_word(&mut self, call: &Application, word: &'static Word) -> Result<()> {
        let (count, wanted) = (call.arguments.unwrap_or(0), word.run.operands());
        if word.has(Traits::VARIADIC) && call.arguments.is_some() {
            let arguments = self.state.deque.top(count)?;
            let is_ready = match arguments {
                [Value::List(_) | Value::Set(_)] => true,
                // A sum or a product over a range.
                [Value::Block(_), _, _, _] => return self.call_apart(call, Callable::Word(word)),
                [Value::Number(_), Value::Number(_)] => word.has(Traits::PAIRWISE),
                _ => false,
            };
            if !is_ready {
                let list = Value::list(arguments.to_vec())?;
                self.state.replace(count, [list])?;
            }
            return self.invoke(word);
        }
        if (is_function_of(word, count) || is_reader(word, count)) && call.results == 1 {
            return self.invoke(word);
        }
        let is_short = count < wanted || word.has(Traits::VARIADIC);
        if is_short || !matches!(word.run, Run::Direct(..)) && count > wanted {
            let mut error = wrong_count(call, wanted.max(1));
            if wanted == 0 && !is_short {
                let name = call.name;
                error = (error.with_plain_message(format!("`{name}` takes no arguments")))
                    .with_plain_hint("to multiply, write `*` after it");
            }
            return Err(advice::unit_or_prefix(call).unwrap_or(error));
        }
        self.call_apart(call, Callable::Word(word))
    }

    /// Runs something on a deque that holds only its arguments.
    fn call_apart(&mut self, call: &Application, callable: Callable) -> Result<()> {
        let (name, count, results) = (call.name, call.arguments.unwrap_or(0), call.results);
        // A word's several results make one list, unless some are arguments that it did not take.
        let may_gather = matches!(callable, Callable::Word(word) if word.run.operands() == count);
        let names_variable = matches!(callable, Callable::Word(word)
            if (word.signature.algebra)(count) == Some(Algebra::Binds));
        let mut start = Some((callable, self.state.deque.top(count)?.to_vec()));
        self.word = None;
        self.start(count, move |machine: &mut Machine| {
            let Some((callable, arguments)) = start.take() else {
                let left = machine.take_back().into_values();
                let left = match left.len() {
                    2.. if may_gather && results == 1 => vec![Value::list(left)?],
                    count if count == results => left,
                    count => return Err(wrong_results(name, results, count, names_variable)),
                };
                return machine.state.replace(0, left).map(|()| Next::Done);
            };
            machine.set_aside(Deque::from_values(arguments)?)?;
            Ok(Next::Call(callable))
        })
    }
}

fn wrong_results(name: Symbol, wanted: usize, left: usize, names_variable: bool) -> Error {
    let wanted = if wanted == 0 { "no value" } else { "one value" };
    let error = Error::failed(format!(
        "in a formula `{name}` must leave {wanted}, but with these arguments it leaves {left}"
    ));
    match names_variable {
        true => error.with_plain_message(format!(
            "`{name}` needs a symbol as its second argument, such as `x`"
        )),
        false => error.with_plain_hint(format!("use RPN: write the arguments, and then `{name}`")),
    }
}

/// The built-in word that an application runs, if it runs one. A variable that holds no block
/// can't be called, so `max(1, 2)` still works beside a variable `max`.
pub(super) fn applied_word(
    call: &Application,
    lookup: Lookup,
    variables: &Variables,
) -> Option<WordId> {
    match (lookup, variables.get(call.name)) {
        (Lookup::Local(_), _) | (_, Some(Value::Block(_))) => None,
        (_, Some(_)) if call.arguments.is_none() => None,
        (Lookup::Global(id), _) => id,
    }
}

fn wrong_count(call: &Application, wanted: usize) -> Error {
    let (name, plural) = (call.name, if wanted == 1 { "" } else { "s" });
    Error::failed(match call.arguments {
        Some(count) => format!("`{name}` wants {wanted} argument{plural}, but has {count}"),
        None if name.text().len() == 1 => {
            format!("`{name}` is a function here, and wants its argument{plural} in parentheses")
        }
        None => format!("`{name}` wants {wanted} argument{plural}, as in `{name}(…)`"),
    })
}

/// Whether the word makes one value of exactly so many operands, and looks at nothing else.
pub(super) fn is_function_of(word: &Word, count: usize) -> bool {
    !matches!(word.run, Run::Direct(..) | Run::Many(..)) && word.run.operands() == count
}

/// The same for the words that also read the machine's state, and are common in loops.
fn is_reader(word: &Word, count: usize) -> bool {
    word.has(Traits::ONE_RESULT) && word.run.operands() == count
}

/// The number of parameters of a block such as `f(x, y) = …` defines.
fn defined_arity(body: &Body) -> Option<usize> {
    let (last, parameters) = body.items.split_last()?;
    let is_closed = matches!(&last.term, Term::Formula(formula) if formula.top == Top::Unused);
    (is_closed && parameters.iter().all(|item| matches!(item.term, Term::Bind(_))))
        .then_some(parameters.len())
}

/// How many numbers a block surely turns into one value, touching nothing below them. The fast
/// path calls such a block from a formula without setting the deque aside.
pub(super) fn arity(body: &Body, dictionary: &Dictionary) -> Option<usize> {
    if !body.free.is_empty() {
        return None;
    }
    let (mut taken, mut held) = (0, 0_usize);
    for item in &body.items {
        let (pops, pushes) = match &item.term {
            Term::Literal(Value::Number(_) | Value::Quantity(_)) | Term::Local(..) => (0, 1),
            Term::Formula(it) if it.top == Top::Unused && it.ending == Ending::Push => (0, 1),
            Term::Bind(_) => (1, 0),
            Term::Call(name) if !name.is_ever_assigned() => effect(dictionary.find(name.text())?)?,
            _ => return None,
        };
        taken += usize::saturating_sub(pops, held);
        held = held.saturating_sub(pops) + pushes;
    }
    (held == 1).then_some(taken)
}

/// How many values a word pops and pushes, if that never varies.
fn effect(word: &Word) -> Option<(usize, usize)> {
    let operands = word.run.operands();
    Some(match word.primitive {
        _ if is_function_of(word, operands) => (operands, 1),
        Some(Primitive::Dup) => (1, 2),
        Some(Primitive::Drop) => (1, 0),
        Some(Primitive::Swap) => (2, 2),
        Some(Primitive::Nip) => (2, 1),
        Some(Primitive::Over | Primitive::Tuck) => (2, 3),
        Some(Primitive::Rot | Primitive::ReverseRot) => (3, 3),
        _ => return None,
    })
}
