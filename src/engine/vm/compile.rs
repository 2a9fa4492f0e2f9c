//! From a body's terms to steps: names become slots, and literal blocks go in line.

use std::sync::Arc;

use super::code::{Address, Code, Control, LocalIndex, Site, Step};
use super::fast_path::FastPath;
use super::formula::{Lookup, arity};
use super::{Dictionary, Effects, Primitive};
use crate::engine::source::Span;
use crate::engine::value::{Body, Ending, Formula, Item, Symbol, Term, Top, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unit {
    Block,
    /// A piece of a script is run once, and its locals at the end are read afterwards.
    Script {
        is_tracked: bool,
    },
}

pub(super) fn compile(body: &Body, dictionary: &Dictionary, unit: Unit) -> Code {
    let is_script = unit != Unit::Block;
    let mut compiler =
        Compiler { body, dictionary, code: Code::default(), scope: Vec::new(), inlined_by: None };
    for &(name, _) in &body.free {
        compiler.bind(name);
    }
    compiler.items(&body.items);
    compiler.emit(Step::Return, Span::default());
    let mut code = compiler.code;
    code.exports = if is_script { compiler.scope } else { Vec::new() };
    code.arity = if is_script { None } else { arity(body, dictionary) };
    // A script is never called, so without a loop each step runs once, and optimising can't pay.
    let repeats = |step: &Step| {
        matches!(step, Step::Test { .. } | Step::Repeat { .. } | Step::Advance { .. })
    };
    let recalls = |id| dictionary.word(id).is_known_for(Effects::LAST_OPERANDS);
    code.is_tracked = unit == Unit::Script { is_tracked: true }
        || code.steps.iter().any(|step| matches!(*step, Step::Call(_, Some(id)) if recalls(id)));
    if !code.is_tracked && (!is_script || code.steps.iter().any(repeats)) {
        code.fast_path = FastPath::new(&code, dictionary);
    }
    code
}

struct Compiler<'a> {
    body: &'a Body,
    dictionary: &'a Dictionary,
    code: Code,
    /// The locals in scope, innermost last.
    scope: Vec<(Symbol, LocalIndex)>,
    /// The head of the control word whose block is being compiled.
    inlined_by: Option<Address>,
}

/// A control word with its blocks written right before it.
struct Inlinable<'a> {
    primitive: Primitive,
    blocks: Vec<&'a Body>,
    /// The blocks' items and the word's.
    items: &'a [Item],
}

impl Compiler<'_> {
    fn here(&self) -> Address {
        self.code.steps.len() as Address
    }

    fn emit(&mut self, step: Step, span: Span) -> Address {
        self.code.steps.push(step);
        self.code.sites.push(Site { span, inlined_by: self.inlined_by });
        self.here() - 1
    }

    fn reserve(&mut self, count: usize) -> LocalIndex {
        self.code.slots += count;
        (self.code.slots - count) as LocalIndex
    }

    fn bind(&mut self, name: Symbol) -> LocalIndex {
        let slot = self.reserve(1);
        self.scope.push((name, slot));
        slot
    }

    /// Every local is bound in the body or is among its free ones, so the search succeeds. The fast
    /// path reads a slot unchecked, so there is no slot that would be safe to give instead.
    fn slot(&self, name: Symbol) -> LocalIndex {
        let found = self.scope.iter().rfind(|(local, _)| *local == name);
        found.expect("a local is in scope wherever it is mentioned").1
    }

    fn items(&mut self, mut items: &[Item]) {
        while let [first, rest @ ..] = items {
            if let Some(inlinable) = self.inlinable(items) {
                items = &items[inlinable.items.len()..];
                self.inline(&inlinable);
            } else {
                self.item(first);
                items = rest;
            }
        }
    }

    fn item(&mut self, item: &Item) {
        let step = match &item.term {
            Term::Literal(value) if value.is_pending() => Step::PushPending(value.clone()),
            Term::Literal(value) => Step::Push(value.clone()),
            Term::Call(name) => Step::Call(*name, self.dictionary.id(name.text())),
            Term::Store(name) => Step::Store(*name),
            Term::Fetch(name) => Step::Fetch(*name),
            Term::Field(index) => Step::Field(*index),
            Term::Bind(name) => Step::Bind(*name, self.bind(*name)),
            Term::Local(name, usage) => Step::Local(*name, self.slot(*name), *usage),
            Term::Closure(body) => {
                let slots = body.free.iter().map(|&(name, _)| self.slot(name));
                Step::Close(Arc::clone(body), slots.collect())
            }
            Term::Formula(formula) => return self.formula(formula, item.span),
            Term::Apply(call) if call.is_local => {
                Step::Apply(Arc::clone(call), Lookup::Local(self.slot(call.name)))
            }
            Term::Apply(call) => {
                let word =
                    self.dictionary.id_in_formula(call.name.text(), call.arguments.unwrap_or(0));
                Step::Apply(Arc::clone(call), Lookup::Global(word))
            }
            Term::List(items) | Term::Set(items) => {
                self.emit(Step::OpenList, item.span);
                self.items(items);
                if matches!(item.term, Term::Set(_)) { Step::CloseSet } else { Step::CloseList }
            }
        };
        self.emit(step, item.span);
    }

    fn formula(&mut self, formula: &Arc<Formula>, span: Span) {
        let (scope, Formula { simplifies, ending, .. }) = (self.scope.len(), &**formula);
        let answer = if formula.top == Top::Unused { 0 } else { self.bind(Formula::answer()) };
        self.emit(Step::OpenFormula(Arc::clone(formula), answer), span);
        self.items(&formula.items);
        self.scope.truncate(scope);
        self.emit(Step::CloseFormula { simplifies: *simplifies, ending: *ending }, span);
        if let Ending::Store(name) = ending {
            self.emit(Step::Store(*name), span);
        }
    }

    /// The body of a block that is written here, so that its spans and locals are this body's.
    fn written_block<'a>(&self, item: &'a Item) -> Option<&'a Body> {
        let body = match &item.term {
            Term::Closure(body) => body,
            Term::Literal(Value::Block(block)) => {
                block.parts().ok().filter(|(_, captures)| captures.is_empty())?.0
            }
            _ => return None,
        };
        let source = |body: &Body| body.source.as_ref().map(Arc::as_ptr);
        (source(body) == source(self.body)).then_some(body)
    }

    fn inlinable<'a>(&self, items: &'a [Item]) -> Option<Inlinable<'a>> {
        let blocks: Vec<_> =
            items.iter().take(2).map_while(|item| self.written_block(item)).collect();
        let (false, Term::Call(name)) = (blocks.is_empty(), &items.get(blocks.len())?.term) else {
            return None;
        };
        let primitive = self.dictionary.find(name.text())?.primitive?;
        let wanted = match primitive {
            Primitive::If | Primitive::While => 2,
            Primitive::When | Primitive::Times | Primitive::For => 1,
            _ => return None,
        };
        (blocks.len() == wanted && !name.is_ever_assigned()).then(|| Inlinable {
            primitive,
            blocks,
            items: &items[..=wanted],
        })
    }

    /// Lays out a head, the blocks' code, and then the ordinary way to do the same.
    fn inline(&mut self, inlinable: &Inlinable) {
        let Inlinable { primitive, blocks, items } = inlinable;
        let span = items[blocks.len()].span;
        // Jumps forward are emitted as placeholders, and filled in once `end` is known.
        let placeholder = |compiler: &mut Self| compiler.emit(Step::Return, span);
        let head = placeholder(self);
        let body = self.here();
        self.block(blocks[0], head);
        let (mut jumps, mut test) = (Vec::new(), None);
        let control = match primitive {
            Primitive::While => {
                test = Some(placeholder(self));
                self.block(blocks[1], head);
                self.emit(Step::Jump(body), span);
                Control::While
            }
            Primitive::Times => {
                let counter = self.reserve(1);
                self.emit(Step::Repeat { counter, body }, span);
                Control::Times { counter }
            }
            Primitive::For => {
                let counter = self.reserve(2);
                self.emit(Step::Advance { counter, body }, span);
                Control::For { counter }
            }
            _ => {
                jumps.extend(blocks.get(1).map(|_| placeholder(self)));
                let otherwise = self.here();
                if let Some(second) = blocks.get(1) {
                    self.block(second, head);
                }
                Control::Branch { otherwise }
            }
        };
        jumps.push(placeholder(self));
        let ordinary = self.here();
        items.iter().for_each(|item| self.item(item));
        let end = self.here();
        let steps = &mut self.code.steps;
        steps[head as usize] = Step::Inline { control, ordinary, end };
        for jump in jumps {
            steps[jump as usize] = Step::Jump(end);
        }
        if let Some(test) = test {
            steps[test as usize] = Step::Test { exit: end };
        }
    }

    fn block(&mut self, body: &Body, head: Address) {
        let (scope, outer) = (self.scope.len(), self.inlined_by.replace(head));
        self.items(&body.items);
        self.scope.truncate(scope);
        self.inlined_by = outer;
    }
}
