//! What can be done with an expression on top of the deque, and what each of those would give.

use super::worker::{WorkHandle, Workers};
use crate::calculator::Snapshot;
use crate::engine::expression::Head;
use crate::engine::layout::fit_briefly;
use crate::engine::settings::Dialect;
use crate::engine::state::State;
use crate::engine::value::Value;

/// So many of an expression's symbols are offered as the variable.
const MAX_SYMBOLS: usize = 3;
const RESULT_WIDTH: usize = 36;

pub struct Offer {
    /// The Walc that does it.
    pub code: String,
    /// A word or two for the input's border, and a phrase for the palette.
    pub label: String,
    pub help: String,
}

/// The likeliest first. There are none unless an expression is on top.
pub fn offers(state: &State) -> Vec<Offer> {
    let is_walc = state.settings.dialect == Dialect::Walc && !state.queue;
    let Some(Value::Expression(top)) = state.deque.get(0).filter(|_| is_walc) else {
        return Vec::new();
    };
    let symbols = top.tree.symbols();
    let whole = |word: &str, help: &str| {
        vec![Offer { code: word.to_owned(), label: word.to_lowercase(), help: help.to_owned() }]
    };
    let each = |word: &str, label: &str, help: &str| {
        let offer = |symbol| Offer {
            code: format!("'{symbol}' {word}"),
            label: if symbols.len() == 1 {
                label.to_owned()
            } else {
                format!("{label} ({symbol})")
            },
            help: format!("{help} {symbol}"),
        };
        symbols.iter().take(MAX_SYMBOLS).map(offer).collect()
    };
    let has_values = symbols.iter().any(|symbol| state.variables.get(*symbol).is_some());
    let evaluate =
        if has_values { whole("EVAL", "put in the values of its variables") } else { Vec::new() };
    let groups = match top.tree.head() {
        Head::Relation(_) => vec![each("SOLVE", "solve", "solve it for"), evaluate],
        _ => vec![
            evaluate,
            whole("FACTOR", "write it as a product"),
            whole("EXPAND", "multiply it out"),
            whole("SIMPLIFY", "find its shortest form"),
            each("SOLVE", "zeros", "its zeros in"),
            each("DERIV", "derivative", "its derivative with respect to"),
            each("INTEGRATE", "integral", "its integral with respect to"),
            whole("TOGETHER", "put it over one denominator"),
            each("APART", "partial fractions", "its partial fractions in"),
        ],
    };
    groups.into_iter().flatten().collect()
}

/// Works out the offers' results, after each change to the calculator.
#[derive(Default)]
pub struct Offerer {
    is_current: bool,
    task: Option<WorkHandle<(String, String)>>,
    /// The label and the result of each offer that gives something new.
    pub results: Vec<(String, String)>,
}

impl Offerer {
    pub fn refresh(&mut self, now: &Snapshot, workers: &Workers) {
        if !std::mem::replace(&mut self.is_current, true) {
            (self.results, self.task) = (Vec::new(), Self::start(now, workers));
        }
        if let Some(task) = &mut self.task {
            self.results.extend(std::iter::from_fn(|| task.take()));
            self.task.take_if(|task| task.is_over());
        }
    }

    pub fn is_working(&self) -> bool {
        self.task.is_some()
    }

    fn start(now: &Snapshot, workers: &Workers) -> Option<WorkHandle<(String, String)>> {
        let offers = Some(offers(&now.state)).filter(|offers| !offers.is_empty())?;
        let (now, timeout) = (now.clone(), workers.timeout);
        Some(workers.start_preview(move |outbox| {
            let shown = |state: &State| {
                let fitted = fit_briefly(state.deque.get(0)?, &state.settings, RESULT_WIDTH);
                Some((fitted.picture.to_string(), fitted.is_whole))
            };
            let mut seen = vec![shown(&now.state).unwrap_or_default().0];
            for Offer { code, label, .. } in offers {
                if outbox.is_stopped() || now.may_run_loaded_code(&code) {
                    continue;
                }
                let after = now.preview(&code, Dialect::Walc, &mut outbox.host(timeout));
                if let Some((result, true)) = after.ok().and_then(|after| shown(&after.state))
                    && !seen.contains(&result)
                {
                    seen.push(result.clone());
                    outbox.send((label, if result == "[]" { "none".to_owned() } else { result }));
                }
            }
        }))
    }
}
