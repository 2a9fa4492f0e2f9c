//! How a word is declared: once, with its names, help, examples and function.

use super::{Effects, Machine, Primitive, Traits};
use crate::engine::context::Context;
use crate::engine::error::{Cause, Error, Result};
use crate::engine::functions::Meaning;
use crate::engine::search::{Entry, phrases};
use crate::engine::syntax::Signature;
use crate::engine::value::Value;
use crate::engine::value::uncertainty::propagate;

/// What help, completion, the palette, the reference and the example tests know of a word.
#[derive(Debug)]
pub struct Doc {
    /// Its names with spaces between, the main one first.
    pub names: &'static str,
    /// Its stack effect, as in `a b -- sum`.
    pub effect: &'static str,
    /// One line, with no full stop.
    pub help: &'static str,
    /// Each is `PROGRAM ⇒ DEQUE`, bottom first with strings quoted, after anything printed.
    pub examples: &'static [&'static str],
    /// What else people call it, with commas between, the likeliest first.
    pub terms: &'static str,
    /// Its names in other tools, as in `HP CHS +/-, dc _, spreadsheets NEG`.
    pub elsewhere: &'static str,
    /// The names of related words, with spaces between.
    pub related: &'static str,
}

impl Doc {
    pub fn name(&self) -> &'static str {
        self.all_names().next().unwrap_or(self.names)
    }

    pub fn all_names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.names.split_ascii_whitespace()
    }

    /// Each name that it has in another tool, after that tool's.
    pub fn foreign_names(&self) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        let groups = phrases(self.elsewhere).filter_map(|group| group.split_once(' '));
        groups.flat_map(|(tool, names)| names.split(' ').map(move |name| (tool, name)))
    }

    /// Its terms, and then its names in other tools.
    pub fn search_terms(&self) -> impl Iterator<Item = &'static str> + use<> {
        phrases(self.terms).chain(self.foreign_names().map(|(_, name)| name))
    }

    pub fn search_entry(&self) -> Entry {
        Entry::new(self.names, self.search_terms(), self.help)
    }

    /// Its related words and its names in other tools, as help gives them.
    pub fn see_also(&self) -> Option<String> {
        let related = (!self.related.is_empty()).then(|| format!("see also {}", self.related));
        let groups = phrases(self.elsewhere).map(|group| group.replacen(' ', ": ", 1));
        let parts: Vec<_> = related.into_iter().chain(groups).collect();
        (!parts.is_empty()).then(|| parts.join(" · "))
    }
}

/// A word of Walc or, with another `R`, of a dialect.
pub struct Word<R = Run> {
    pub doc: Doc,
    pub run: R,
    pub primitive: Option<Primitive>,
    pub meaning: Option<Meaning>,
    pub signature: &'static Signature,
    /// `None` if it has declared none.
    effects: Option<Effects>,
    traits: Traits,
}

/// The words of one file.
pub struct Topic<R: 'static = Run> {
    pub name: &'static str,
    /// One line on what the words are for, and on what they have in common.
    pub summary: &'static str,
    pub words: &'static [Word<R>],
}

pub const fn word<R>(
    names: &'static str,
    effect: &'static str,
    help: &'static str,
    examples: &'static [&'static str],
    run: R,
) -> Word<R> {
    let doc = Doc { names, effect, help, examples, terms: "", elsewhere: "", related: "" };
    Word {
        doc,
        run,
        primitive: None,
        meaning: None,
        signature: &Signature::PLAIN,
        effects: None,
        traits: Traits::empty(),
    }
}

impl Word {
    /// Sets `Doc::terms`.
    pub const fn terms(mut self, terms: &'static str) -> Self {
        self.doc.terms = terms;
        self
    }

    /// Sets `Doc::elsewhere`.
    pub const fn elsewhere(mut self, names: &'static str) -> Self {
        self.doc.elsewhere = names;
        self
    }

    /// Sets `Doc::related`.
    pub const fn related(mut self, words: &'static str) -> Self {
        self.doc.related = words;
        self
    }

    /// Lets the optimiser do the word's common cases without calling it.
    pub const fn primitive(mut self, primitive: Primitive) -> Self {
        self.primitive = Some(primitive);
        self
    }

    /// Lets the solvers follow it on intervals.
    pub const fn meaning(mut self, meaning: Meaning) -> Self {
        self.meaning = Some(meaning);
        self
    }

    /// Declares how a call of it is read in a formula.
    pub const fn signature(mut self, signature: &'static Signature) -> Self {
        self.signature = signature;
        self
    }

    /// Declares all that it reads or changes besides its operands.
    pub const fn effects(mut self, effects: Effects) -> Self {
        self.effects = Some(effects);
        self
    }

    pub const fn traits(mut self, traits: Traits) -> Self {
        self.traits = self.traits.union(traits);
        self
    }

    /// What it may do. A word that has the whole machine and declares nothing may do anything. The
    /// other kinds are handed nothing that they could change.
    pub fn possible_effects(&self) -> Effects {
        self.effects.unwrap_or(match self.run {
            Run::Direct(..) => Effects::ANY,
            _ => Effects::NONE,
        })
    }

    /// Whether it is known to have these effects, and not merely unknown to lack them.
    pub fn is_known_for(&self, effects: Effects) -> bool {
        self.effects.is_some_and(|own| own.contains(effects) && own != Effects::ANY)
    }

    pub fn has(&self, traits: Traits) -> bool {
        self.traits.contains(traits)
    }
}

/// A word's function. All but the last kind see their operands in place, and the machine pops
/// them only on success; so those can't break the rule that a word that fails pops nothing.
#[derive(Clone, Copy)]
pub enum Run {
    Constant(fn(&Context) -> Result<Value>),
    Unary(fn(&Context, &Value) -> Result<Value>),
    Binary(fn(&Context, &Value, &Value) -> Result<Value>),
    Ternary(fn(&Context, &Value, &Value, &Value) -> Result<Value>),
    /// So many operands, and any number of results.
    Many(usize, fn(&Context, &[Value]) -> Result<Vec<Value>>),
    /// Turns the first of two operands into the result, in place if nothing shares it. On
    /// failure it must leave that operand as it was.
    Update(fn(&Context, &mut Value, &Value) -> Result<()>),
    /// At least so many operands, and the whole machine. It must peek, check, and only then pop.
    Direct(usize, fn(&mut Machine) -> Result<()>),
}

impl Run {
    /// The least number of operands.
    pub fn operands(self) -> usize {
        match self {
            Self::Constant(_) => 0,
            Self::Unary(_) => 1,
            Self::Binary(_) | Self::Update(_) => 2,
            Self::Ternary(_) => 3,
            Self::Many(count, _) | Self::Direct(count, _) => count,
        }
    }

    /// The result of a word that makes one value of its operands.
    #[inline]
    pub(super) fn result(self, cx: &Context, operands: &mut [Value]) -> Option<Result<Value>> {
        Some(match (self, operands) {
            (Self::Constant(function), []) => function(cx),
            (Self::Unary(function), [a]) => function(cx, a),
            (Self::Binary(function), [a, b]) => function(cx, a, b),
            (Self::Ternary(function), [a, b, c]) => function(cx, a, b, c),
            (Self::Update(function), [a, b]) => {
                function(cx, a, b).map(|()| std::mem::replace(a, Value::ZERO))
            }
            _ => return None,
        })
    }

    pub(super) fn apply(self, machine: &mut Machine) -> Result<()> {
        let count = self.operands();
        let (deque, cx) = machine.deque_and_context();
        let operands = deque.top(count)?;
        let error = match self {
            Self::Many(_, function) => match function(&cx, operands) {
                Ok(results) => return machine.state.replace(count, results),
                Err(error) => error,
            },
            Self::Direct(_, function) => return function(machine),
            _ => match self.result(&cx, operands).transpose() {
                Ok(result) => return machine.state.replace(count, result),
                Err(error) => error,
            },
        };
        let results = self.retry_with_uncertainty(error, operands, &cx)?;
        machine.state.replace(count, results)
    }

    /// A word that only wants plain values has no effects, so its slopes can be found by calling it.
    /// Thus every such word carries uncertainty.
    #[cold]
    fn retry_with_uncertainty(
        self,
        error: Error,
        operands: &[Value],
        cx: &Context,
    ) -> Result<Vec<Value>> {
        if error.cause() != Some(&Cause::Uncertain) {
            return Err(error);
        }
        let function = |cx: &Context, operands: &[Value]| match self {
            Self::Many(_, function) => function(cx, operands),
            _ => self.result(cx, &mut operands.to_vec()).into_iter().collect(),
        };
        propagate(operands, &function, cx)
    }
}
