//! Walks over an expression. None recurses deeply, or is slowed by parts that are shared.

use std::collections::{HashMap, HashSet};
use std::convert::Infallible;
use std::hash::BuildHasherDefault;

use super::tree::{Unmixed, symbol_bit};
use super::{Expr, Head};
use crate::engine::value::{Symbol, Value};

type ByNode = BuildHasherDefault<Unmixed>;

/// A tree of this many nodes is searched in place, which is quicker than noting what was seen.
const SMALL: usize = 32;

impl Expr {
    /// Works out a result for each node from those of its operands. Where `known` gives a node's
    /// result, the walk does not go below it.
    pub fn try_fold<T: Clone, E>(
        &self,
        mut known: impl FnMut(&Self) -> Option<T>,
        mut combine: impl FnMut(&Self, Vec<T>) -> Result<T, E>,
    ) -> Result<T, E> {
        if let Some(result) = known(self) {
            return Ok(result);
        }
        let mut done = HashMap::<&Self, T, ByNode>::default();
        let mut above = Vec::new();
        let (mut node, mut results) = (self, Vec::with_capacity(self.operands().len()));
        loop {
            if let Some(operand) = node.operands().get(results.len()) {
                let seen = || (operand.depth() > 1).then(|| done.get(operand).cloned()).flatten();
                match seen().or_else(|| known(operand)) {
                    Some(result) => results.push(result),
                    None => {
                        above.push((node, results));
                        (node, results) = (operand, Vec::with_capacity(operand.operands().len()));
                    }
                }
                continue;
            }
            let result = combine(node, results)?;
            let Some(parent) = above.pop() else { return Ok(result) };
            if node.depth() > 1 {
                done.insert(node, result.clone());
            }
            (node, results) = parent;
            results.push(result);
        }
    }

    /// The same, where nothing can fail.
    pub fn fold<T: Clone>(
        &self,
        known: impl FnMut(&Self) -> Option<T>,
        mut combine: impl FnMut(&Self, Vec<T>) -> T,
    ) -> T {
        let Ok(result) =
            self.try_fold(known, |node, results| Ok::<_, Infallible>(combine(node, results)));
        result
    }

    /// Makes each node afresh from its new operands, from the leaves up.
    pub fn rebuilt(&self, make: impl FnMut(&Self, Vec<Self>) -> Self) -> Self {
        self.fold(|_| None, make)
    }

    /// The tidy node with the same head and other operands.
    pub fn with_operands(&self, operands: Vec<Self>) -> Self {
        match operands == self.operands() {
            true => self.clone(),
            false => Self::new(self.head().clone(), operands),
        }
    }

    /// Offers each node of a tidy tree for rewriting, after its operands.
    pub fn rewritten(&self, mut rule: impl FnMut(&Self) -> Option<Self>) -> Self {
        self.rebuilt(|node, operands| {
            let node = node.with_operands(operands);
            rule(&node).unwrap_or(node)
        })
    }

    /// Offers each node of a tidy tree for replacing, before its operands.
    pub fn replaced(&self, rule: impl FnMut(&Self) -> Option<Self>) -> Self {
        self.fold(rule, Self::with_operands)
    }

    /// Puts in values for symbols, all at once.
    pub fn substitute(&self, values: &[(Symbol, Self)]) -> Self {
        let bits = values.iter().fold(0, |bits, (symbol, _)| bits | symbol_bit(*symbol));
        self.replaced(|node| match node.head() {
            _ if node.symbol_bits() & bits == 0 => Some(node.clone()),
            Head::Symbol(own) => values.iter().find(|it| it.0 == *own).map(|it| it.1.clone()),
            _ => None,
        })
    }

    /// The same for one symbol.
    pub fn at(&self, symbol: Symbol, value: &Self) -> Self {
        self.substitute(&[(symbol, value.clone())])
    }

    /// Each distinct node, before its operands. `enter` says whether to give a node and go below it.
    pub fn nodes_where(&self, enter: impl Fn(&Self) -> bool) -> impl Iterator<Item = &Self> {
        let (mut first, mut pending) = (Some(self), Vec::new());
        let mut seen = HashSet::<&Self, ByNode>::default();
        std::iter::from_fn(move || {
            loop {
                let node = first.take().or_else(|| pending.pop())?;
                if !enter(node) {
                    continue;
                }
                if node == self && node.depth() > 1 {
                    seen.reserve(self.size().min(SMALL));
                }
                if node == self || seen.insert(node) {
                    pending.extend(node.operands().iter().rev());
                    return Some(node);
                }
            }
        })
    }

    /// Each distinct node, before its operands.
    pub fn nodes(&self) -> impl Iterator<Item = &Self> {
        self.nodes_where(|_| true)
    }

    pub fn contains(&self, test: impl Fn(&Self) -> bool) -> bool {
        if self.size() <= SMALL { self.small_contains(&test) } else { self.nodes().any(test) }
    }

    fn small_contains(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || self.operands().iter().any(|operand| operand.small_contains(test))
    }

    /// Whether the imaginary unit occurs in it.
    pub fn has_i(&self) -> bool {
        self.contains(|node| matches!(node.head(), Head::I))
    }

    /// Whether a quantity occurs in it.
    pub fn has_unit(&self) -> bool {
        self.contains(|node| matches!(node.head(), Head::Literal(Value::Quantity(_))))
    }

    /// Whether it calls a word, or a function of the user's, by name.
    pub fn has_named_call(&self) -> bool {
        self.contains(|node| matches!(node.head(), Head::Named(_)))
    }

    /// Whether the symbol occurs in it.
    pub fn has(&self, symbol: Symbol) -> bool {
        let may_have = |node: &Self| node.symbol_bits() & symbol_bit(symbol) != 0;
        // Symbols may share a bit, so the first path down is tried before a full search.
        let mut node = self;
        while let Some(operand) = node.operands().iter().find(|it| may_have(it)) {
            node = operand;
        }
        node.as_symbol() == Some(symbol)
            || (may_have(self)
                && self.nodes_where(may_have).any(|it| it.as_symbol() == Some(symbol)))
    }

    /// Its symbols, in the order of their names.
    pub fn symbols(&self) -> Vec<Symbol> {
        let nodes = self.nodes_where(Self::has_symbols);
        let mut symbols: Vec<_> = nodes.filter(|node| node.as_symbol().is_some()).collect();
        symbols.sort();
        symbols.into_iter().filter_map(Self::as_symbol).collect()
    }

    /// A symbol that does not occur in it: the first of these names that is free, or a numbered one.
    pub fn fresh_symbol(&self, names: &[&str]) -> Symbol {
        let stem = names.first().unwrap_or(&"u");
        let numbered = (1..).map(|number| Symbol::new(&format!("{stem}{number}")));
        let mut candidates = names.iter().map(|name| Symbol::new(name)).chain(numbered);
        candidates.find(|symbol| !self.has(*symbol)).unwrap_or_else(|| Symbol::new(stem))
    }
}
