//! Blocks: parsed code, and the locals that it has captured.

use std::any::Any;
use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

use super::{Application, Extent, Foreign, Formula, Symbol, Top, Value};
use crate::engine::error::Result;
use crate::engine::source::{Source, Span};

/// One token of a program, or one bracketed group.
#[derive(Clone, Debug)]
pub struct Item {
    pub term: Term,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Term {
    /// Anything whose value is known when it is read, constant lists and closed blocks included.
    Literal(Value),
    /// A variable, a word or an operator.
    Call(Symbol),
    /// `=name`
    Store(Symbol),
    /// `$name`
    Fetch(Symbol),
    /// `$0`
    Field(usize),
    /// `->name`
    Bind(Symbol),
    Local(Symbol, Usage),
    List(Vec<Item>),
    Set(Vec<Item>),
    /// A block that uses locals from around it.
    Closure(Arc<Body>),
    Formula(Arc<Formula>),
    /// A name within a formula.
    Apply(Arc<Application>),
}

/// How a local is mentioned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// `name`
    Call,
    /// `$name`
    Fetch,
    /// `\name`, which gives the block if the local holds one, since a name can't outlive it.
    Quote,
}

/// The code of a block, shared by every block made from the same text.
#[derive(Debug)]
pub struct Body {
    pub items: Vec<Item>,
    /// What the items' spans refer to. Code built by running has none.
    pub source: Option<Arc<Source>>,
    /// The locals that it takes from around it, each with its count of mentions.
    pub free: Vec<(Symbol, usize)>,
    extent: Extent,
    /// What the machine compiles it to on the first call.
    pub compiled: OnceLock<Box<dyn Any + Send + Sync>>,
}

impl Body {
    pub fn new(items: Vec<Item>, source: Option<Arc<Source>>) -> Arc<Self> {
        let mut scan = Scan::default();
        let extent = scan.items(&items);
        Arc::new(Self { items, source, free: scan.free, extent, compiled: OnceLock::new() })
    }

    /// Code that no one typed.
    pub fn built(terms: impl IntoIterator<Item = Term>) -> Arc<Self> {
        let span = Span::default();
        let items = terms.into_iter().map(|term| Item { term, span });
        Self::new(items.collect(), None)
    }
}

impl Formula {
    /// The locals that it takes from around it, each with its count of mentions.
    pub(super) fn free_locals(&self) -> Vec<(Symbol, usize)> {
        let mut scan = Scan::default();
        scan.formula(self);
        scan.free
    }
}

/// Finds the free locals and the extent of a body.
#[derive(Default)]
struct Scan {
    bound: HashSet<Symbol>,
    free: Vec<(Symbol, usize)>,
}

impl Scan {
    fn items(&mut self, items: &[Item]) -> Extent {
        let extents = items.iter().map(|item| self.term(&item.term));
        extents.fold(Extent::EMPTY, Extent::holding)
    }

    fn term(&mut self, term: &Term) -> Extent {
        match term {
            Term::Literal(value) => return value.extent(),
            Term::List(items) | Term::Set(items) => return self.items(items),
            Term::Closure(body) => {
                for &(name, count) in &body.free {
                    self.mention(name, count);
                }
                return body.extent;
            }
            Term::Bind(name) => _ = self.bound.insert(*name),
            Term::Local(name, _) => self.mention(*name, 1),
            Term::Formula(formula) => return self.formula(formula),
            Term::Apply(call) if call.is_local => self.mention(call.name, 1),
            Term::Apply(_) | Term::Call(_) | Term::Store(_) | Term::Fetch(_) | Term::Field(_) => {}
        }
        Extent::ATOM
    }

    fn formula(&mut self, formula: &Formula) -> Extent {
        let binds = formula.top != Top::Unused && self.bound.insert(Formula::answer());
        let extent = self.items(&formula.items);
        if binds {
            self.bound.remove(&Formula::answer());
        }
        extent
    }

    fn mention(&mut self, name: Symbol, count: usize) {
        if self.bound.contains(&name) {
            return;
        }
        match self.free.iter_mut().find(|(free, _)| *free == name) {
            Some((_, total)) => *total += count,
            None => self.free.push((name, count)),
        }
    }
}

/// A value that can be run.
#[derive(Clone, Debug)]
pub struct Block(Arc<Kind>);

#[derive(Debug)]
enum Kind {
    Walc {
        body: Arc<Body>,
        /// The values of the body's free locals, in their order.
        captures: Box<[Value]>,
        extent: Extent,
    },
    Foreign(Foreign),
}

impl Block {
    /// A block that is within the limits with its captured values written in.
    pub fn new(body: Arc<Body>, captures: Box<[Value]>) -> Result<Self> {
        let block = Self::program(body, captures);
        block.extent().checked()?;
        Ok(block)
    }

    /// A whole program. It never lies on the deque, so it is no level of nesting.
    pub fn program(body: Arc<Body>, captures: Box<[Value]>) -> Self {
        let mut extent = body.extent;
        for (value, (_, mentions)) in captures.iter().zip(&body.free) {
            let captured = value.extent();
            // A captured block is written with a `CALL` after it.
            let values = (captured.values + 1).saturating_mul(*mentions);
            let depth = body.extent.depth + captured.depth;
            extent = extent.joined(Extent { values, depth });
        }
        Self(Arc::new(Kind::Walc { body, captures, extent }))
    }

    pub fn foreign(foreign: Foreign) -> Self {
        Self(Arc::new(Kind::Foreign(foreign)))
    }

    /// The body and the captured values of a Walc block, or else the foreign block.
    #[inline]
    pub fn parts(&self) -> Result<(&Arc<Body>, &[Value]), &Foreign> {
        match &*self.0 {
            Kind::Walc { body, captures, .. } => Ok((body, captures)),
            Kind::Foreign(foreign) => Err(foreign),
        }
    }

    pub fn extent(&self) -> Extent {
        match &*self.0 {
            Kind::Walc { extent, .. } => *extent,
            Kind::Foreign(foreign) => foreign.extent(),
        }
    }

    /// Tells its storage from any other that is alive.
    pub(super) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// Whether both are the same storage, which is quicker to learn than equality.
    #[inline]
    pub fn shares(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}
