//! An expression in quotes: reading it, giving it its meaning when it is pushed, and writing it.
//!
//! A literal that must read back the same ends in ` in radians` if it has angles, and starts with
//! `~` if it is approximate.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Expression, call_in_unit, depends_on_angle_unit};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{self, Arrangement, Conditions, Expr, Head};
use crate::engine::guard::with_digits;
use crate::engine::limits;
use crate::engine::reading::LiteralContext;
use crate::engine::settings::{DOUBLE_PRECISION, Settings};
use crate::engine::value::{Printer, Style, Symbol, Value};

const IN_RADIANS: &str = " in radians";
/// A literal names a part rather than nest it deeper than this, which the reader might refuse.
const DEEPEST_PART: usize = 24;
/// It also names a part of this size that it has more than once.
const SMALLEST_SHARED: usize = 40;

/// The length of the quoted expression that the text starts with. The opening quote has the start
/// of a formula straight after it, so the word `'` is never taken for one.
pub fn quoted_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix(['\'', '‘'])?;
    let starts = |first: char| first.is_alphanumeric() || "(-−+|.√∞_#~`".contains(first);
    let end = inside.find(['\'', '’', '\n']).filter(|_| inside.starts_with(starts))?;
    let closer = inside[end..].chars().next().filter(|closer| *closer != '\n')?;
    Some(text.len() - inside.len() + end + closer.len_utf8())
}

impl Expression {
    pub(super) fn read(word: &str, literals: LiteralContext) -> Result<Option<Value>> {
        if quoted_length(word) != Some(word.len()) {
            return Ok(None);
        }
        let text = word.trim_matches(['\'', '‘', '’']);
        let (in_radians, is_approximate) = (text.strip_suffix(IN_RADIANS), text.starts_with('~'));
        let text = in_radians.unwrap_or(text).trim_start_matches('~');
        let (tree, condition) = expression::parse(text, literals)?;
        limits::EXPRESSION_DEPTH.check(tree.depth() / 3)?;
        let mut written = Self { is_approximate, is_pending: true, ..tree.into() };
        condition.iter().for_each(|condition| written.conditions.add_written(condition));
        let trees = || [&written.tree].into_iter().chain(&condition);
        let has_open_angles = in_radians.is_none() && trees().any(depends_on_angle_unit);
        if !has_open_angles {
            // Only a plain symbolic result is the same under every setting, and has nothing to say.
            let cx = Context { settings: Settings::default(), ..with_digits(DOUBLE_PRECISION) };
            let tidy = written.tidied(&cx);
            let is_quiet = tidy.conditions.is_empty() && tidy.tree.has_symbols();
            if is_quiet || condition.is_some() || in_radians.is_some() {
                return tidy.into_value(&cx).map(Some);
            }
        }
        Ok(Some(Value::Expression(Arc::new(written))))
    }

    fn tidied(&self, cx: &Context) -> Self {
        let mut needed = Conditions::default();
        let mut tidy = |written: &Expr| {
            written.rebuilt(|node, operands| match (node.head(), &operands[..]) {
                (Head::Function(function), [argument]) => {
                    let call = call_in_unit(*function, argument.clone(), cx);
                    needed.add_lost(&[argument], &call);
                    call
                }
                (head, _) => {
                    let tidy = Expr::new(head.clone(), operands.clone());
                    needed.add_lost(&[&Expr::written(head.clone(), operands)], &tidy);
                    tidy
                }
            })
        };
        let mut result = Self { is_approximate: self.is_approximate, ..tidy(&self.tree).into() };
        self.conditions.iter().for_each(|condition| result.conditions.add(&tidy(condition)));
        result.conditions.extend(&needed);
        result
    }

    /// Whether it gets its meaning only when it is pushed.
    pub fn is_pending(&self) -> bool {
        self.is_pending
    }

    pub fn when_pushed(&self, cx: &Context) -> Result<Value> {
        self.tidied(cx).into_value(cx)
    }

    /// Writes its formula alone, as a batch run prints it.
    pub(in crate::engine::value) fn write_bare(
        &self,
        out: &mut String,
        cx: &Context,
    ) -> Result<()> {
        self.tree.write(out, Style::Bare, cx).map_err(too_long)
    }

    pub(super) fn write_quoted(&self, printer: &mut Printer) -> Result<()> {
        let shown = |tree: &Expr| match self.is_pending {
            true => tree.clone(),
            false => tree.arranged(Arrangement::Formula),
        };
        let mut trees = vec![shown(&self.tree)];
        let is_whole = printer.is_literal || self.is_pending;
        if is_whole && !self.conditions.is_empty() {
            trees.push(Expr::written(Head::And, self.conditions.iter().map(shown).collect()));
        }
        printer.out.push_str(if printer.is_literal && self.is_approximate { "'~" } else { "'" });
        let has_angles = trees.iter().any(depends_on_angle_unit);
        if printer.is_literal && !printer.is_abbreviated() {
            for (index, part) in name_shared_parts(&mut trees).iter().enumerate() {
                printer.verbatim(&format!("#{} = ", index + 1))?;
                write_tree(part, printer)?;
                printer.verbatim("; ")?;
            }
        } else if !printer.is_abbreviated() {
            limits::EXPRESSION_SIZE.check(self.tree.size()).map_err(too_long)?;
        }
        for (index, tree) in trees.iter().enumerate() {
            printer.verbatim(if index > 0 { " where " } else { "" })?;
            write_tree(tree, printer)?;
        }
        let fixes_angles = printer.is_literal && has_angles && !self.is_pending;
        printer.verbatim(if fixes_angles { IN_RADIANS } else { "" })?;
        printer.verbatim("'")
    }
}

fn too_long(error: Error) -> Error {
    error.with_hint("the expression is too long to write out, but SUBST can still put values in it")
}

fn write_tree(tree: &Expr, printer: &mut Printer) -> Result<()> {
    let style = if printer.is_literal { Style::Literal } else { Style::Quoted };
    let room = printer.max_length();
    tree.write_as_it_stands(printer.out, style, room, printer.cx)?;
    printer.check()
}

/// Replaces the large parts that are used twice, and the deep ones, by `#1`, `#2` and so on. It
/// returns what those stand for.
fn name_shared_parts(trees: &mut Vec<Expr>) -> Vec<Expr> {
    let all = Expr::written(Head::List, std::mem::take(trees));
    let mut uses = HashMap::<&Expr, usize>::new();
    let is_large = |node: &Expr| node.size() >= SMALLEST_SHARED;
    for operand in all.nodes_where(is_large).flat_map(Expr::operands).filter(|it| is_large(it)) {
        *uses.entry(operand).or_default() += 1;
    }
    let mut parts = Vec::new();
    let short = all.rebuilt(|node, operands| {
        let written = Expr::written(node.head().clone(), operands);
        let is_shared = uses.get(node).is_some_and(|count| *count > 1);
        if *node == all || !(is_shared || written.depth() >= DEEPEST_PART) {
            return written;
        }
        parts.push(written);
        Expr::symbol(Symbol::new(&format!("#{}", parts.len())))
    });
    *trees = short.operands().to_vec();
    parts
}
