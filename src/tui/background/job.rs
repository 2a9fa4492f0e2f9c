//! What the screen asks of the calculator. Each job runs on a clone, on a thread of its own.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::calculator::{
    Calculator, Capture, Draft, Failure, Frontend, Point, Purpose, Stop, Stride,
};
use crate::engine::context::Context;
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::layout::Layout;
use crate::engine::limits;
use crate::engine::settings::{Dialect, Format, Settings};
use crate::engine::source::Source;
use crate::engine::value::{Style, Value};
use crate::system::files;
use crate::tui::overlays::{Digits, Pager};
use crate::tui::view::text;

const LONGEST_TITLE: usize = 200;

/// A value that is being edited, and the code around the input that puts it back.
#[derive(Clone)]
pub struct Editing {
    pub subject: String,
    pub before: String,
    pub after: String,
}

impl Editing {
    pub fn around(&self, text: &str) -> String {
        let end_of_comment = if text.contains('#') { "\n" } else { "" };
        format!("{}{text}{end_of_comment}{}", self.before, self.after)
    }
}

#[derive(Clone)]
pub enum Job {
    /// What was typed in the input, which goes back there if it fails.
    Line(String, Option<Editing>),
    /// The same for text that is to be read as one formula.
    Formula(String),
    /// Lines that keys stand for, up to the first that fails.
    Code(Vec<String>, Dialect),
    Command(String),
    Amend(Draft),
    Undo,
    Redo,
    GoBack(u64),
    Copy(Value),
    CopyLatex(Value),
    Edit(Value, Editing),
    /// A value, its title, and the width to wrap it at.
    Inspect(Value, String, usize),
    Step(String, Point, Stride),
    /// Waits for the last save, before quitting.
    Leave,
    /// init.walc; whether the session was resumed; and the settings that stand over it.
    Init(PathBuf, bool, Vec<(String, String)>),
}

pub enum JobOutput {
    /// The calculator has entered a line in its history.
    Line,
    /// A change that is not in the history, with what to say of it.
    Unrecorded(String),
    /// An edit of the history that could not be kept.
    NotAmended(Failure),
    Text(String),
    Pager(Pager),
    Digits(Box<Digits>),
    Stop(Box<Stop>),
}

pub struct Finished {
    pub calculator: Calculator,
    pub frontend: Capture,
    pub output: Result<JobOutput>,
}

impl Job {
    /// The line that it enters in the history, if it enters one.
    pub fn line(&self) -> Option<String> {
        match self {
            Self::Line(text, Some(editing)) => Some(editing.around(text)),
            Self::Line(text, None) | Self::Formula(text) | Self::Command(text) => {
                Some(text.clone())
            }
            Self::Code(lines, _) => Some(lines.join(" ")),
            _ => None,
        }
    }

    /// Whether it can run while earlier lines are being edited, which needs a steady history.
    pub fn suits_amending(&self) -> bool {
        matches!(self, Self::Amend(_) | Self::Copy(_) | Self::CopyLatex(_) | Self::Inspect(..))
    }

    /// What to call it beside the spinner.
    pub fn title(&self) -> String {
        match self {
            Self::Line(text, _) | Self::Formula(text) | Self::Command(text) => {
                text::head(text, LONGEST_TITLE).to_owned()
            }
            Self::Code(lines, _) => lines.join(" "),
            Self::Amend(_) => "the later lines".to_owned(),
            Self::Leave => "saving".to_owned(),
            Self::Init(..) => "init.walc".to_owned(),
            _ => "working".to_owned(),
        }
    }

    pub fn run(self, mut calculator: Calculator, stop: Arc<AtomicBool>) -> Finished {
        let mut frontend = Capture::new(stop);
        let output = self.produce(&mut calculator, &mut frontend);
        Finished { calculator, frontend, output }
    }

    fn produce(self, calculator: &mut Calculator, frontend: &mut Capture) -> Result<JobOutput> {
        let cx = calculator.state().context(&*frontend);
        match self {
            Self::Line(text, Some(editing)) => {
                calculator.enter_code(&editing.around(&text), Dialect::Walc, frontend)?
            }
            Self::Line(text, None) | Self::Command(text) => calculator.enter(&text, frontend)?,
            Self::Formula(text) => calculator.enter_formula(&text, frontend)?,
            Self::Code(lines, dialect) => {
                for line in lines {
                    if !calculator.enter_for_key(&line, dialect, frontend)? {
                        break;
                    }
                }
            }
            Self::Leave => calculator.flush()?,
            Self::Amend(draft) => {
                return match draft.commit(Purpose::Screen, frontend) {
                    Ok((amended, notice)) => {
                        *calculator = amended;
                        // This turns the edited lines' warnings into notices.
                        frontend.take_printed();
                        frontend.notices.extend(notice);
                        Ok(JobOutput::Unrecorded(frontend.notices.join("; ")))
                    }
                    Err(Failure { error, .. }) if error.kind() == ErrorKind::Interrupted => {
                        Err(error)
                    }
                    Err(failure) => Ok(JobOutput::NotAmended(failure)),
                };
            }
            Self::Undo => return move_in_history(calculator, Calculator::undo, "undid", "undo"),
            Self::Redo => return move_in_history(calculator, Calculator::redo, "redid", "redo"),
            Self::GoBack(serial) => {
                let go =
                    |calculator: &mut Calculator| calculator.go_to_entry(serial).then_some(serial);
                let out_of_reach = |_| Error::failed("the state after that line is no longer kept");
                return move_in_history(calculator, go, "went to the state after", "")
                    .map_err(out_of_reach);
            }
            Self::Copy(value) => return value.to_text(Style::Bare, &cx).map(JobOutput::Text),
            Self::CopyLatex(value) => {
                return Ok(JobOutput::Text(Layout::of_term(&value, &cx)?.latex()));
            }
            Self::Edit(value, _) => {
                // A closed form is easier to edit than the steps that made it.
                let settings = Settings { format: Format::Exact, ..cx.settings };
                return value
                    .to_text(Style::Literal, &Context { settings, ..cx })
                    .map(JobOutput::Text);
            }
            Self::Inspect(value, title, width) => {
                let steps = calculator.state().derivations.of(&value, &cx).unwrap_or_default();
                if steps.is_empty()
                    && let Some(digits) = Digits::of(&value, &title, &cx)?
                {
                    return Ok(JobOutput::Digits(Box::new(digits)));
                }
                return Pager::of_value(&value, steps, title, width, &cx).map(JobOutput::Pager);
            }
            Self::Step(code, from, stride) => {
                let stop = calculator.now().step(&code, &from, stride, frontend)?;
                return Ok(JobOutput::Stop(Box::new(stop)));
            }
            Self::Init(path, resumed, settings) => {
                let text = files::read_within(&path, limits::STRING)?;
                let mut started = calculator.clone();
                let source = Source::new(Some(&path.display().to_string()), 1, text);
                started.run_init_script(source, resumed, frontend).map_err(|error| {
                    let line = error.places().last().map_or(1, |place| place.line_and_column().0);
                    Error::failed(format!(
                        "{}, line {line}: {error}. None of the script applies",
                        path.display()
                    ))
                })?;
                let state = started.state_mut();
                settings.iter().try_for_each(|(name, value)| state.settings.set(name, value))?;
                *calculator = started;
                return Ok(JobOutput::Unrecorded(frontend.take_printed().trim().to_owned()));
            }
        }
        Ok(JobOutput::Line)
    }
}

fn move_in_history(
    calculator: &mut Calculator,
    go: impl FnOnce(&mut Calculator) -> Option<u64>,
    done: &str,
    verb: &str,
) -> Result<JobOutput> {
    let serial =
        go(calculator).ok_or_else(|| Error::failed(format!("there is nothing to {verb}")))?;
    Ok(JobOutput::Unrecorded(match calculator.entry(serial) {
        Some(entry) => format!("{done} `{}`", text::cut(&entry.line, 40)),
        None => format!("{done} the edit"),
    }))
}
