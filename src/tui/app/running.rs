//! Starting jobs, stopping them, and taking up what they made.

use std::ops::Range;
use std::time::{Duration, Instant};

use super::{Action, App, Focus, Input, Mode, Overlay, Running, Target, Tool};
use crate::calculator::{Calculator, Frontend, Request};
use crate::engine::error::{Error, ErrorKind};
use crate::tui::help::Help;
use crate::tui::job::{Job, Outcome, Product};
use crate::tui::keymap::Scope;
use crate::tui::plotter::Plotter;
use crate::tui::sheet::Sheet;

use crate::tui::{preview, text, tokens};

/// How long an interrupted job has to end by itself, and so keep what it printed.
const GRACE: Duration = Duration::from_millis(25);

/// Terminals drop a longer OSC 52 sequence, or choke on it.
const CLIPBOARD_BYTES: usize = 4 << 20;
const EDITABLE_BYTES: usize = 1 << 20;

impl App {
    /// Runs a job now, or after those that are ahead of it.
    pub fn start(&mut self, job: Job) {
        if self.running.is_some() {
            return self.waiting.push_back(job);
        }
        let (work, calculator) = (job.clone(), self.calculator.clone());
        let task = self
            .workers
            .start(move |outbox| outbox.send(work.run(calculator, outbox.stop.clone())));
        let started = Instant::now();
        let hold_until = started + self.workers.timeout / 8;
        self.running = Some(Running { job, started, task, hold_until, is_stopping: false });
    }

    /// Runs init.walc, if there is one, on the session that has just been opened.
    pub fn run_init_script(&mut self, resumed: bool, settings: Vec<(String, String)>) {
        if let Some(script) = self.init_script.clone().filter(|path| path.exists()) {
            self.start(Job::Init(script, resumed, settings));
        }
    }

    /// Does an action once the job that the same key has started is done.
    pub(super) fn after_jobs(&mut self, action: Action) {
        match self.running.as_ref().is_some_and(Running::holds_input) {
            true => self.held.push_front(Input::Click(Target::Action(action))),
            false => self.act_anywhere(&action),
        }
    }

    pub fn jobs_waiting(&self) -> usize {
        self.waiting.len()
    }

    pub(super) fn interrupt(&mut self) {
        if let Some(running) = &mut self.running {
            running.task.stop();
            (running.is_stopping, running.hold_until) = (true, Instant::now() + GRACE);
        }
    }

    /// Leaves the running job to itself, and goes on from the state before it.
    pub fn abandon(&mut self) {
        if let Some(running) = self.running.take() {
            self.give_up(&running.job, &Error::interrupted());
        }
    }

    fn give_up(&mut self, job: &Job, error: &Error) {
        self.note_unfinished(job, error);
        self.report(job, error);
    }

    fn note_unfinished(&mut self, job: &Job, error: &Error) {
        if let Some(line) = job.line() {
            self.calculator.note_failure(&line, error, String::new());
            self.calculator.autosave();
        }
    }

    pub(super) fn collect(&mut self) {
        let Some(running) = &mut self.running else {
            return;
        };
        let outcome = running.task.take();
        if outcome.is_none() && !running.task.is_over() {
            if running.is_stopping && Instant::now() >= running.hold_until {
                self.abandon();
            }
            return;
        }
        match (self.running.take(), outcome) {
            (Some(running), Some(outcome)) => self.finish(running.job, outcome),
            (Some(running), None) => self.give_up(
                &running.job,
                &Error::failed("a bug in walc stopped this; nothing has changed"),
            ),
            _ => {}
        }
        if self.running.is_none()
            && !self.has_quit
            && let Some(job) = self.waiting.pop_front()
        {
            self.start(job);
        }
    }

    fn finish(&mut self, job: Job, outcome: Outcome) {
        let Outcome { calculator, mut frontend, product } = outcome;
        let latest = self.calculator.history().back().map(|entry| entry.serial);
        let has_opened = job.line().is_some()
            && product.is_ok()
            && calculator.session_path() != self.calculator.session_path();
        if has_opened {
            self.calculator.release_session();
        }
        if job.line().is_some() || matches!(product, Ok(Product::Moved(_))) {
            self.adopt(calculator);
        }
        if has_opened {
            let is_new =
                self.calculator.history().is_empty() && self.calculator.state().deque.is_empty();
            self.run_init_script(!is_new, Vec::new());
        }
        if let Some(plot) = frontend.plot.take().filter(|_| product.is_ok()) {
            self.plotter = Some(Plotter::new(plot));
            self.show_tool(Some(Tool::Chart));
        }
        match (product, job) {
            (Err(error), _) if error.kind() == ErrorKind::Quit => self.quit(),
            (Ok(_), Job::Leave) => self.has_quit = true,
            (Err(error), Job::Leave) => {
                let question = format!(
                    "Your work is not saved: {error}. `:save PATH` saves it elsewhere. Quit all the same?"
                );
                self.overlay = Some(Overlay::Confirm { question, line: None });
            }
            (Err(error), job) => self.report(&job, &error),
            (Ok(Product::Moved(said)), _) if said.is_empty() => {}
            (Ok(Product::Moved(said)), _) => self.say(said),
            (Ok(Product::Sheet(sheet)), _) => self.overlay = Some(Overlay::Sheet(sheet)),
            (Ok(Product::Stop(stop)), Job::Step(code, _, stride)) => {
                self.show_stop(code, *stop, stride, frontend.take_printed())
            }
            (Ok(Product::Text(text)), Job::Edit(_, editing)) if text.len() <= EDITABLE_BYTES => {
                self.put_in_input(&text);
                self.line.editing = Some(editing);
            }
            (Ok(Product::Text(_)), Job::Edit(..)) => {
                self.complain("that is too long to edit in the input")
            }
            (Ok(Product::Text(text)), _) => self.copy(text),
            _ if frontend.notices.is_empty() => self.show_answer(latest),
            _ => frontend.notices.drain(..).for_each(|notice| self.say(notice)),
        }
        for request in frontend.requests {
            match request {
                Request::Help => self.open_help(0),
                Request::Keys => self.open_help(Help::KEYS),
                Request::Confirm { question, line } => {
                    self.overlay = Some(Overlay::Confirm { question, line: Some(line) })
                }
            }
        }
    }

    fn adopt(&mut self, calculator: Calculator) {
        self.calculator = calculator;
        self.calculator.trim();
        self.calculator.autosave();
        self.revision += 1;
        self.stepper = None;
        if let Some(Overlay::Menu(menu)) = &mut self.overlay {
            menu.forget();
        }
        // The value that was being edited may no longer be where it was.
        if self.line.editing.is_some() {
            self.line.clear();
        }
        match self.focus {
            Focus::Pane(pane, row) => self.select(pane, row),
            _ => self.scroll = Default::default(),
        }
    }

    fn report(&mut self, job: &Job, error: &Error) {
        if error.kind() == ErrorKind::Interrupted {
            for skipped in std::mem::take(&mut self.waiting) {
                self.note_unfinished(
                    &skipped,
                    &Error::failed("not run, since the line before was interrupted"),
                );
            }
            return self.say("interrupted; nothing has changed");
        }
        self.complain(error.to_string());
        // These are what someone who has read nothing types.
        let way = match job {
            Job::Line(text, _) => match text.trim() {
                "q" | "quit" | "exit" => Some((Action::Quit, "quits")),
                "help" | "?" => Some((Action::Help, "opens the help")),
                _ => None,
            },
            _ => None,
        };
        if let Some((action, effect)) = way {
            self.say(format!("{} {effect}", self.keymap.name(Scope::Global, &action)));
        }
        if let Job::Line(text, editing) = job
            && self.line.editor.is_blank()
            && self.mode == Mode::Line
        {
            let offset = editing.as_ref().map_or(0, |editing| editing.before.len());
            let culprit = preview::culprit(error, &job.line().unwrap_or_default());
            self.line.set(text);
            self.line.editing = editing.clone();
            // Even with no token to blame, the line is known to have failed.
            let Range { start, end } = culprit.unwrap_or_default();
            self.line.culprit = Some(start.saturating_sub(offset)..end.saturating_sub(offset));
        }
    }

    /// The history pane is narrow, so what a command has printed is shown where it can be read.
    fn show_answer(&mut self, latest: Option<u64>) {
        let entry = self.calculator.history().back().filter(|entry| Some(entry.serial) != latest);
        let Some(entry) =
            entry.filter(|entry| tokens::is_command(&entry.line, entry.dialect)).cloned()
        else {
            return;
        };
        match entry.output.trim_end() {
            "" => {}
            output if text::rows(output, self.sheet_width).nth(1).is_none() => self.say(output),
            output => {
                self.overlay = Some(Overlay::Sheet(Sheet::new(
                    entry.line.clone(),
                    output.into(),
                    self.sheet_width,
                )))
            }
        }
    }

    pub(super) fn copy(&mut self, text: String) {
        if text.len() > CLIPBOARD_BYTES {
            return self
                .complain("that is too long for a terminal's clipboard; WRITE puts it in a file");
        }
        self.say(format!("copied {}", text::cut(&text, 40)));
        self.clipboard = Some(text);
    }
}
