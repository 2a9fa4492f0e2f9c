//! Starting jobs, stopping them, and taking up what they made.

use std::time::{Duration, Instant};

use super::{App, Target, UserEvent};
use crate::calculator::Frontend;
use crate::calculator::{Calculator, Request};
use crate::engine::error::{Error, ErrorKind, Result, Suggestion};
use crate::tui::background::job::{Finished, Job, JobOutput};
use crate::tui::background::preview;
use crate::tui::background::worker::WorkHandle;
use crate::tui::input::suggestion::Correction;
use crate::tui::input::tokens;
use crate::tui::keys::{Action, Scope};
use crate::tui::overlays::{Confirm, Help, Pager};
use crate::tui::panes::PaneId;
use crate::tui::terminal::MAX_COPY_BYTES;
use crate::tui::view::text;

const SPINNER_FRAME: Duration = Duration::from_millis(100);
/// How long an interrupted job has to end by itself, and so keep what it printed.
const GRACE: Duration = Duration::from_millis(25);

const EDITABLE_BYTES: usize = 1 << 20;

pub struct Running {
    pub job: Job,
    pub started: Instant,
    task: WorkHandle<Finished>,
    /// Until then input waits for the result, so that fast typing means what slow typing does.
    hold_until: Instant,
    is_stopping: bool,
}

impl Running {
    pub fn holds_input(&self) -> bool {
        self.is_stopping || Instant::now() < self.hold_until
    }

    pub fn wakeup(&self) -> Instant {
        if self.holds_input() { self.hold_until } else { Instant::now() + SPINNER_FRAME }
    }
}

impl App {
    pub fn quit(&mut self) {
        self.is_leaving = false;
        if !self.save_sheet_or_ask(true) {
            return;
        }
        self.abandon();
        self.save_drafts();
        self.start(Job::Leave);
    }

    /// Runs a job now, or after those that are ahead of it.
    pub fn start(&mut self, job: Job) {
        if self.input.amending.is_some() && !job.suits_amending() {
            return self.explain_amending();
        }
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
    pub fn after_jobs(&mut self, action: Action) {
        match self.running.as_ref().is_some_and(Running::holds_input) {
            true => self.held.push_front(UserEvent::Click(Target::Action(action))),
            false => self.act_anywhere(&action),
        }
    }

    pub fn jobs_waiting(&self) -> usize {
        self.waiting.len()
    }

    pub fn interrupt(&mut self) {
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
            self.note_unrun(&line, error);
        }
    }

    pub fn collect(&mut self) {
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

    fn finish(&mut self, job: Job, outcome: Finished) {
        let Finished { calculator, mut frontend, output } = outcome;
        let latest = self.calculator.history().back().map(|entry| entry.serial);
        let has_opened = job.line().is_some()
            && output.is_ok()
            && calculator.session_path() != self.calculator.session_path();
        if has_opened {
            self.calculator.release_session();
        }
        let is_amended = matches!((&job, &output), (Job::Amend(_), Ok(JobOutput::Unrecorded(_))));
        if is_amended {
            self.with_input(|input, ui| input.end_amending(ui));
        }
        if job.line().is_some() || matches!(output, Ok(JobOutput::Unrecorded(_))) {
            self.adopt(calculator);
        }
        if has_opened {
            let is_new =
                self.calculator.history().is_empty() && self.calculator.state().deque.is_empty();
            self.run_init_script(!is_new, Vec::new());
        }
        if let Some(plot) = frontend.plot.take().filter(|_| output.is_ok()) {
            self.show_chart(plot);
        }
        self.input.correction = self.correction_of(&job, &output, frontend.suggestion.as_ref());
        match (output, job) {
            (Err(error), _) if error.kind() == ErrorKind::Quit => self.quit(),
            (Ok(_), Job::Leave) => self.has_quit = true,
            (Err(error), Job::Leave) => {
                let question = format!(
                    "Your work is not saved: {error}. `:save PATH` saves it elsewhere. Quit all the same?"
                );
                self.open(Confirm::quitting(question));
            }
            (Err(error), job) => self.report(&job, &error),
            (Ok(JobOutput::NotAmended(failure)), _) => {
                self.with_input(|input, ui| input.show_amend_failure(failure, ui))
            }
            (Ok(JobOutput::Unrecorded(said)), _) if said.is_empty() && is_amended => {
                let undo = self.keymap.name(Scope::Global, &Action::Undo);
                self.notify(format!("kept the edit; {undo} takes it all back"))
            }
            (Ok(JobOutput::Unrecorded(said)), _) if said.is_empty() => {}
            (Ok(JobOutput::Unrecorded(said)), _) => self.notify(said),
            (Ok(JobOutput::Pager(pager)), _) => self.open(pager),
            (Ok(JobOutput::Digits(digits)), _) => self.open(*digits),
            (Ok(JobOutput::Stop(stop)), Job::Step(code, _, stride)) => {
                let printed = frontend.take_printed();
                self.with_input(|input, ui| input.show_stop(code, *stop, stride, printed, ui))
            }
            (Ok(JobOutput::Text(text)), Job::Edit(_, editing)) if text.len() <= EDITABLE_BYTES => {
                self.with_input(|input, ui| input.put_in_input(&text, ui));
                self.input.line.editing = Some(editing);
            }
            (Ok(JobOutput::Text(_)), Job::Edit(..)) => {
                self.show_error("that is too long to edit in the input")
            }
            (Ok(JobOutput::Text(text)), _) => self.copy(text),
            _ if frontend.notices.is_empty() => self.show_answer(latest),
            _ => frontend.notices.drain(..).for_each(|notice| self.notify(notice)),
        }
        for request in frontend.requests {
            match request {
                Request::Help => self.open_help(0),
                Request::Keys => self.open_help(Help::KEYS),
                Request::Solver(Some(name)) => self.open_solver(name),
                Request::Solver(None) => self.offer_equations(),
                Request::Sheet(name) => self.open_sheet(name),
                Request::ExportChart(path) => self.export_chart(&path),
                Request::Confirm { question, line } => self.open(Confirm::command(question, line)),
            }
        }
    }

    /// It is offered only while the input is empty, since it takes the place of what is there.
    fn correction_of(
        &self,
        job: &Job,
        output: &Result<JobOutput>,
        warned: Option<&Suggestion>,
    ) -> Option<Correction> {
        let (Job::Line(text, None) | Job::Formula(text)) = job else {
            return None;
        };
        match output {
            _ if !self.input.line.editor.is_blank() || !self.waiting.is_empty() => None,
            Ok(_) => Correction::of(text, warned?, None).map(Correction::after_undo),
            Err(error) => {
                Correction::of(text, error.suggestion()?, preview::culprit(error, text).as_ref())
            }
        }
    }

    fn adopt(&mut self, calculator: Calculator) {
        self.calculator = calculator;
        self.calculator.trim();
        self.calculator.autosave();
        self.revision += 1;
        self.input.state_changed();
        if let Some(overlay) = &mut self.overlay {
            overlay.state_changed();
        }
        for id in PaneId::ALL {
            self.with_pane(*id, |pane, ui| pane.state_changed(ui));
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
            return self.notify("interrupted; nothing has changed");
        }
        self.show_error(error.to_string());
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
            self.notify(format!("{} {effect}", self.keymap.name(Scope::Global, &action)));
        }
        self.input.take_back(job, error);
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
            output if text::rows(output, self.pager_width).nth(1).is_none() => self.notify(output),
            output => self.open(Pager::new(entry.line.clone(), output.into(), self.pager_width)),
        }
    }

    pub fn copy(&mut self, text: String) {
        self.sheet.iter_mut().for_each(|sheet| sheet.clipboard = text.clone());
        if text.len() > MAX_COPY_BYTES {
            return self.show_error(
                "not copied: that is too long for a terminal's clipboard; WRITE puts it in a file",
            );
        }
        self.notify(format!("copied {}", text::cut(&text, 40)));
        self.clipboard = Some(text);
    }
}
