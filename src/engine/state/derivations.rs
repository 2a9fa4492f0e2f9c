//! How the latest results of algebra were found.

use std::sync::Arc;

use crate::engine::context::Context;
use crate::engine::expression::Expr;
use crate::engine::value::Value;

/// So many results keep their steps.
const KEPT: usize = 32;

/// A line of a derivation.
#[derive(Clone, Debug)]
pub struct Step {
    /// The rule that was used, in words.
    pub rule: String,
    /// What it gave. A call of `integrate` or `deriv` in it stands for work that is still to do.
    pub result: Option<Expr>,
}

impl Step {
    pub fn new(rule: impl Into<String>, result: Expr) -> Self {
        Self { rule: rule.into(), result: Some(result) }
    }
}

impl From<String> for Step {
    fn from(rule: String) -> Self {
        Self { rule, result: None }
    }
}

impl std::fmt::Display for Step {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.rule)?;
        self.result.iter().try_for_each(|result| write!(formatter, ": {result}"))
    }
}

/// The newest comes last.
#[derive(Clone, Debug, Default)]
pub struct Derivations(Arc<Vec<(Value, Arc<[Step]>)>>);

impl Derivations {
    pub fn note(&mut self, result: &Value, steps: impl IntoIterator<Item = impl Into<Step>>) {
        let all = Arc::make_mut(&mut self.0);
        all.drain(..all.len().saturating_sub(KEPT - 1));
        all.push((result.clone(), steps.into_iter().map(Into::into).collect()));
    }

    /// The steps of the newest result that this value is.
    pub fn of(&self, value: &Value, cx: &Context) -> Option<&[Step]> {
        let is_it = |own: &Value| match (own, value) {
            (Value::Expression(_), Value::Expression(_)) => own.equals(value, cx).unwrap_or(false),
            _ => own.is_copy_of(value),
        };
        self.0.iter().rfind(|(own, _)| is_it(own)).map(|(_, steps)| &**steps)
    }
}
