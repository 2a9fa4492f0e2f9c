//! Passing over the gaps that a table leaves in data.

use std::borrow::Cow;

use crate::engine::context::Context;
use crate::engine::host::GapRule;
use crate::engine::table;
use crate::engine::value::Value;
use crate::engine::warning::{Cause, Warning};

#[inline]
pub fn is_gap(value: &Value) -> bool {
    matches!(value, Value::Text(text) if table::is_gap(text) || table::is_withheld(text))
}

/// Whether there are gaps, and the host lets them be passed over in such data.
fn may_pass_over(data: &[Value], cx: &Context) -> bool {
    let is_text = |value: &Value| matches!(value, Value::Text(_));
    // Among words, an `x` is one too.
    let is_letter = |value: &Value| value.as_text().is_ok_and(table::is_withheld);
    let mut others = data.iter().filter(|value| !is_gap(value)).peekable();
    data.iter().any(is_gap)
        && others.peek().is_some()
        && match cx.host.gap_rule() {
            GapRule::Refuse => false,
            GapRule::AmongNumbers => !others.any(is_text),
            GapRule::Always => !data.iter().any(is_letter) || !others.any(is_text),
        }
}

fn tell(count: usize, thing: &str, cx: &Context) {
    if cx.host.gap_rule() == GapRule::AmongNumbers {
        let message = format!("passed over {}", table::counted(count, thing));
        cx.host.warn(Warning::new(Cause::Gaps, message));
    }
}

pub fn without_gaps<'a>(data: &'a [Value], cx: &Context) -> Cow<'a, [Value]> {
    if !may_pass_over(data, cx) {
        return data.into();
    }
    let kept: Vec<_> = data.iter().filter(|value| !is_gap(value)).cloned().collect();
    tell(data.len() - kept.len(), "gap", cx);
    kept.into()
}

/// Two lists of one length, without the pairs in which either has a gap.
pub fn whole_pairs<'a>(xs: &'a [Value], ys: &'a [Value], cx: &Context) -> [Cow<'a, [Value]>; 2] {
    if !may_pass_over(xs, cx) && !may_pass_over(ys, cx) {
        return [xs.into(), ys.into()];
    }
    let whole = xs.iter().zip(ys).filter(|(x, y)| !is_gap(x) && !is_gap(y));
    let (kept_xs, kept_ys): (Vec<_>, Vec<_>) = whole.map(|(x, y)| (x.clone(), y.clone())).unzip();
    tell(xs.len() - kept_xs.len(), "incomplete pair", cx);
    [kept_xs.into(), kept_ys.into()]
}
