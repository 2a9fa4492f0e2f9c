//! An expression as a block, so that it serves wherever a function is wanted.

use std::collections::HashMap;
use std::sync::Arc;

use super::Expression;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Arrangement, Expr, Head, Relation};
use crate::engine::functions::Operand;
use crate::engine::value::{Application, Block, Body, Symbol, Term, Usage, Value};

impl Expression {
    /// The function of its one symbol. An equation gives its left side minus its right.
    pub fn as_function(&self, cx: &Context) -> Result<Block> {
        match self.tree.symbols()[..] {
            [] => self.as_function_of(Symbol::new("x"), cx),
            [symbol] => self.as_function_of(symbol, cx),
            ref symbols => {
                let names: Vec<_> = symbols.iter().map(|symbol| symbol.text()).collect();
                let error = Error::wants("an expression in one symbol", names.join(" and "));
                Err(error.with_hint("SUBST puts in a value for a symbol"))
            }
        }
    }

    /// The function of this symbol, in which the others stay symbols.
    pub fn as_function_of(&self, symbol: Symbol, cx: &Context) -> Result<Block> {
        let mut tree = match self.tree.parts() {
            (Head::Relation(Relation::Equal), [a, b]) => a - b,
            _ => self.tree.clone(),
        }
        .arranged(Arrangement::Formula);
        // Each condition becomes a factor that is 1 where it holds, and has no value elsewhere.
        for condition in self.conditions.iter().filter(|_| !gives_a_truth(&self.tree)) {
            let part = match condition.parts() {
                (Head::Relation(Relation::Unequal), [a, b]) => a - b,
                _ => condition.clone(),
            };
            let part = part.arranged(Arrangement::Formula);
            let one = Expr::written(Head::Quotient, vec![part.clone(), part]);
            tree = Expr::written(Head::Product, vec![tree, one]);
        }
        block(&tree, Some(symbol), cx)
    }

    /// Code that pushes its value, calling the functions that it names.
    pub fn as_program(&self, cx: &Context) -> Result<Block> {
        block(&self.tree.arranged(Arrangement::Formula), None, cx)
    }
}

fn gives_a_truth(tree: &Expr) -> bool {
    tree.is_statement() && !matches!(tree.head(), Head::Relation(Relation::Equal))
}

/// What is still to be turned into terms.
enum Task<'a> {
    Node(&'a Expr),
    Terms(Vec<Term>),
}

fn word(name: &str) -> Term {
    Term::Call(Symbol::new(name))
}

fn block(tree: &Expr, parameter: Option<Symbol>, cx: &Context) -> Result<Block> {
    let symbol = |name| match Some(name) == parameter {
        true => Term::Local(name, Usage::Fetch),
        false => Term::Literal(Value::symbol(name)),
    };
    let terms = parameter.map(Term::Bind).into_iter().chain(tree.rpn(&symbol, cx)?);
    Block::new(Body::built(terms), Box::default())
}

/// Gives the term that pushes a symbol's value.
type Symbols<'a> = &'a dyn Fn(Symbol) -> Term;

impl Expr {
    /// The RPN of a written tree, to be run with the context's angle unit. A part that is used
    /// twice is kept in a local.
    pub fn rpn(&self, symbol: Symbols, cx: &Context) -> Result<Vec<Term>> {
        let mut uses = HashMap::<&Expr, usize>::new();
        for operand in self.nodes().flat_map(Expr::operands).filter(|it| it.depth() > 2) {
            *uses.entry(operand).or_default() += 1;
        }
        let (mut terms, mut locals) = (Vec::new(), HashMap::<&Expr, Symbol>::new());
        let mut pending = vec![Task::Node(self)];
        while let Some(task) = pending.pop() {
            cx.poll()?;
            match task {
                Task::Terms(done) => terms.extend(done),
                Task::Node(node) if let Some(local) = locals.get(node) => {
                    terms.push(Term::Local(*local, Usage::Fetch));
                }
                Task::Node(node) => {
                    if uses.get(node).is_some_and(|count| *count > 1) {
                        let local = Symbol::new(&format!("_{}", locals.len()));
                        locals.insert(node, local);
                        pending.push(Task::Terms(vec![word(":"), Term::Bind(local)]));
                    }
                    pending.extend(tasks(node, symbol, cx)?.into_iter().rev());
                }
            }
        }
        Ok(terms)
    }
}

fn tasks<'a>(node: &'a Expr, symbol: Symbols, cx: &Context) -> Result<Vec<Task<'a>>> {
    let operands = || node.operands().iter().map(Task::Node);
    let then = |terms| operands().chain([Task::Terms(terms)]).collect();
    let chain = |name| {
        let linked = operands().flat_map(|operand| [operand, Task::Terms(vec![word(name)])]);
        linked.enumerate().filter(|(index, _)| *index != 1).map(|(_, task)| task).collect()
    };
    Ok(match node.parts() {
        (Head::Symbol(name), _) => then(vec![symbol(*name)]),
        (Head::Sum, [first, rest @ ..]) => {
            // A date or a temperature can be subtracted, but not negated.
            let link = |term: &'a Expr| match term.parts() {
                (Head::Negate, [size]) => [Task::Node(size), Task::Terms(vec![word("-")])],
                _ => [Task::Node(term), Task::Terms(vec![word("+")])],
            };
            [Task::Node(first)].into_iter().chain(rest.iter().flat_map(link)).collect()
        }
        (Head::Product, _) => chain("*"),
        (Head::Quotient, _) => chain("/"),
        (Head::Power, _) => chain("**"),
        (Head::And, _) => chain("AND"),
        (Head::Or, _) => chain("OR"),
        (Head::Min, _) => chain("MIN"),
        (Head::Max, _) => chain("MAX"),
        (Head::Relation(relation), _) => chain(relation.spelling()),
        (Head::Negate, _) => then(vec![word("'")]),
        (Head::IsInteger, _) => then(vec![word(":"), word("FLOOR"), word("=")]),
        (Head::If, [condition, branches @ ..]) => {
            let branch = |tree: &Expr| {
                let body = Body::built(tree.rpn(symbol, cx)?);
                Ok(match body.free.is_empty() {
                    true => Term::Literal(Block::new(body, Box::default())?.into()),
                    false => Term::Closure(body),
                })
            };
            let mut terms: Vec<_> = branches.iter().map(branch).collect::<Result<_>>()?;
            terms.push(word("IF"));
            vec![Task::Node(condition), Task::Terms(terms)]
        }
        (Head::Function(function), _) => {
            let definition = function.definition();
            let call = word(definition.names.split(' ').next().unwrap_or_default());
            let Some(radian) = Expr::radian(cx.settings.angle) else { return Ok(then(vec![call])) };
            let radian = Term::Literal(radian.evaluate(&[], cx)?);
            then(match definition.operand {
                Operand::Angle => vec![radian, word("*"), call],
                _ if definition.gives_angle => vec![call, radian, word("/")],
                _ => vec![call],
            })
        }
        (Head::Named(name), arguments) => {
            then(vec![Term::Apply(Arc::new(Application::call(*name, arguments.len())))])
        }
        _ => vec![Task::Terms(vec![Term::Literal(node.evaluate(&[], cx)?)])],
    })
}
