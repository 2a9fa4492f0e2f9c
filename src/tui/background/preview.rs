//! What the line would do, worked out while it is typed.

use std::ops::Range;
use std::time::{Duration, Instant};

use super::typed_formula::typed_formula;
use super::worker::{Outbox, WorkHandle, Workers};
use crate::calculator::Snapshot;
use crate::engine::error::{Error, ErrorKind, Suggestion};
use crate::engine::expression::Expr;
use crate::engine::settings::Dialect;
use crate::engine::state::State;
use crate::engine::vm::FormulaNote;
use crate::tui::input::suggestion::Correction;
use crate::tui::input::tokens;

/// Deques are compared only so far down, which is further than any screen shows.
const COMPARED: usize = 300;

/// A state that is shown in place of the real one, with the one that it is compared to.
pub struct Change {
    pub before: State,
    pub after: Snapshot,
    /// How many values at the bottom are the same in both.
    pub kept: usize,
    /// For an edit of the history, in place of that: for each value from the top that has changed,
    /// what it was. That is empty for a value that is new.
    pub old_values: Option<Vec<Option<String>>>,
}

impl Change {
    pub fn new(before: State, after: Snapshot) -> Self {
        let (old, new) = (&before.deque, &after.state.deque);
        let common = old.len().min(new.len());
        let differs = |index: &usize| {
            let pair = old.get(old.len() - 1 - index).zip(new.get(new.len() - 1 - index));
            !pair.is_some_and(|(old, new)| old.is_copy_of(new))
        };
        let kept = (common.saturating_sub(COMPARED)..common).find(differs).unwrap_or(common);
        Self { before, after, kept, old_values: None }
    }
}

#[derive(Clone, PartialEq)]
pub struct PreviewRequest {
    pub code: String,
    /// The line that the code is the start of. If that is a formula, all of it is previewed.
    pub line: Option<String>,
    /// Whether the line is a formula whatever the setting is.
    pub is_formula: bool,
    pub dialect: Dialect,
    /// Stands for the state that the code is to run on.
    pub revision: u64,
}

#[derive(Default)]
pub struct Preview {
    /// What the code does or, if it fails, what the part before the culprit does.
    pub change: Option<Change>,
    /// Why it fails or, if it runs, its first warning.
    pub problem: Option<String>,
    pub culprit: Option<Range<usize>>,
    /// The line with the spelling that the problem shows.
    pub correction: Option<Correction>,
    pub note: Option<FormulaNote>,
    /// The line as it is to be typeset.
    pub formula: Option<Expr>,
}

#[derive(Default)]
pub struct Previewer {
    request: Option<PreviewRequest>,
    task: Option<(WorkHandle<Preview>, Instant)>,
    /// The last answer stays up while the next is worked out, so that the panes don't flicker.
    pub answer: Preview,
}

impl Previewer {
    pub fn ask(&mut self, request: Option<PreviewRequest>, now: &Snapshot, workers: &Workers) {
        if request != self.request {
            let revision =
                |request: &Option<PreviewRequest>| request.as_ref().map(|asked| asked.revision);
            if revision(&request) != revision(&self.request) {
                self.answer = Preview::default();
            }
            self.task = request.clone().map(|request| {
                let (now, timeout) = (now.clone(), workers.timeout);
                let task = workers.start_preview(move |outbox| {
                    outbox.send(preview(&request, &now, outbox, timeout))
                });
                (task, Instant::now() + timeout)
            });
            self.request = request;
        }
        if let Some((task, deadline)) = &mut self.task {
            let answer = task.take();
            if answer.is_some() || task.is_over() || Instant::now() >= *deadline {
                (self.answer, self.task) = (answer.unwrap_or_default(), None);
            }
        }
    }

    /// When it will give up, if it is at work.
    pub fn deadline(&self) -> Option<Instant> {
        self.task.as_ref().map(|(_, deadline)| *deadline)
    }
}

/// The innermost place of an error that lies in this text.
pub fn culprit(error: &Error, text: &str) -> Option<Range<usize>> {
    error.places().iter().find_map(|place| {
        // A line with commands among its rows is run in pieces.
        let rows_above = text.split_inclusive('\n').take(place.source.first_line.saturating_sub(1));
        let start: usize = rows_above.map(str::len).sum();
        let range = place.span.range();
        (place.source.name.is_none() && text[start..].starts_with(&place.source.text))
            .then_some(start + range.start..start + range.end)
    })
}

fn preview(
    request: &PreviewRequest,
    now: &Snapshot,
    outbox: &Outbox<Preview>,
    timeout: Duration,
) -> Preview {
    let PreviewRequest { code, line, is_formula, dialect, .. } = request;
    let mut host = outbox.host(timeout);
    let mut answer = Preview::default();
    if let (Dialect::Walc, Err(error)) =
        (dialect, now.check_hidden_words(line.as_ref().unwrap_or(code)))
    {
        return Preview { problem: Some(error.to_string()), ..answer };
    }
    answer.note = line.as_ref().and_then(|line| now.formula_note(line, *is_formula, &mut host));
    // Trying the other reading may have left warnings that are not this one's.
    host.warnings.take();
    let is_whole =
        matches!(answer.note, Some(FormulaNote::Formula(_) | FormulaNote::FormulaOrRpn(_)));
    let code = line.as_ref().filter(|_| is_whole).unwrap_or(code);
    let mut end = code.len();
    let corrected = |suggestion: Option<&Suggestion>, culprit: Option<&Range<usize>>| {
        Correction::of(line.as_ref()?, suggestion?, culprit)
    };
    // A syntax error is found before a failure that comes earlier in the line, so it may take two cuts.
    for _ in 0..3 {
        let outcome = match is_formula {
            true => now.preview_formula(code, &mut host),
            false => now.preview(&code[..end], *dialect, &mut host),
        };
        let error = match outcome {
            Ok(after) => {
                answer.change = (end > 0).then(|| Change::new(now.state.clone(), after));
                let warning = host.warnings.take().into_iter().next();
                if answer.problem.is_none() && host.error.is_none() {
                    answer.correction =
                        corrected(warning.as_ref().and_then(|it| it.suggestion.as_ref()), None);
                }
                let warning = warning.map(|first| first.message);
                answer.problem = answer.problem.or(host.error.take()).or(warning);
                break;
            }
            Err(error) if error.is_catchable() || error.kind() == ErrorKind::Limit => error,
            Err(_) => break,
        };
        answer.problem = Some(error.to_string());
        answer.culprit = culprit(&error, code);
        answer.correction = corrected(error.suggestion(), answer.culprit.as_ref());
        // The start of a formula would be read as RPN, and mean something else.
        if is_whole {
            break;
        }
        let outermost = error.places().last().map_or(0, |place| place.span.range().start);
        let stops = tokens::stops(&code[..end], *dialect);
        end = stops.take_while(|stop| *stop <= outermost).last().unwrap_or(0);
    }
    answer.formula =
        line.as_ref().and_then(|line| typed_formula(line, *is_formula, &answer, now, &mut host));
    answer
}
