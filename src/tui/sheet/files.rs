//! Opening a sheet, leaving it, and the questions that its files raise.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::SheetEditor;
use super::dialogs::{Decision, Dialog, Origin};
use crate::engine::error::Result;
use crate::engine::printable::printable_lines;
use crate::engine::settings::Settings;
use crate::sheet::file::{self, SheetFile};
use crate::sheet::{Cause, EXAMPLES};
use crate::tui::app::App;
use crate::tui::view::text::counted;

/// The most sheets of a folder that are offered.
const LISTED: usize = 40;

pub(super) fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// The sheets in the working folder, the latest first.
fn nearby_sheets() -> Vec<PathBuf> {
    let paths = fs::read_dir(".").into_iter().flatten().flatten().map(|entry| entry.path());
    let mut sheets: Vec<_> = paths.filter(|path| file::is_sheet(path)).collect();
    sheets.sort_by_cached_key(|path| fs::metadata(path).and_then(|it| it.modified()).ok());
    sheets.into_iter().rev().take(LISTED).collect()
}

impl App {
    /// Opens the sheet that walc was started for.
    pub fn start_on_sheet(
        &mut self,
        path: &Path,
        settings: Settings,
        allows_files: bool,
    ) -> Result<()> {
        let (file, lines) = SheetFile::open(path)?;
        let mut sheet = SheetEditor::new(file, lines, self.with_own_looks(settings), true);
        sheet.answers.may_read_files = allows_files;
        self.sheet = Some(Box::new(sheet));
        Ok(())
    }

    /// A sheet takes none of the user's settings but this one, which changes no answer.
    fn with_own_looks(&self, settings: Settings) -> Settings {
        Settings { ascii: self.calculator.state().settings.ascii, ..settings }
    }

    /// With no name, it offers new sheets and those that are near.
    pub fn open_sheet(&mut self, name: Option<String>) {
        if self.amending.is_some() {
            return self.explain_amending();
        }
        if let Some(name) = name {
            return self.enter_sheet(&file::path_of(&name), &Origin::Empty);
        }
        let about = "A sheet is a text file of lines, each with its answer beside it.";
        let mut dialog = Dialog::new("Sheets", about).with_field("a name or a path, if you like");
        let untitled = |origin| Decision::Create("untitled".to_owned(), origin);
        let count = self.calculator.history().iter().filter(|entry| entry.applied).count();
        if count > 0 {
            dialog = dialog.choice(
                "New, from the history",
                counted(count, "line"),
                untitled(Origin::History),
            );
        }
        dialog = dialog.choice("New, empty", "", untitled(Origin::Empty));
        for path in nearby_sheets() {
            dialog = dialog.choice(name_of(&path), "in this folder", Decision::Open(path));
        }
        for (name, note, text) in EXAMPLES {
            let decision = Decision::Create(name.to_owned(), Origin::Example(text));
            dialog = dialog.choice(format!("Example: {name}"), note, decision);
        }
        self.open(dialog);
    }

    /// A file that exists is opened as it is, whatever the origin.
    fn enter_sheet(&mut self, path: &Path, origin: &Origin) {
        let is_alone = self.sheet.as_ref().is_some_and(|sheet| sheet.is_alone);
        if !self.save_sheet_or_ask(false) {
            return;
        }
        let opened = SheetFile::open(path).and_then(|(file, lines)| {
            let text = match origin {
                _ if file.exists() => return Ok((file, lines)),
                Origin::Empty => String::new(),
                Origin::History => self.calculator.history_as_sheet(),
                Origin::Example(text) => (*text).to_owned(),
            };
            Ok((file, file::decode(text.as_bytes(), path)?.0))
        });
        let (file, lines) = match opened {
            Ok(opened) => opened,
            Err(error) => return self.show_error(error.to_string()),
        };
        let is_new_work = !file.exists() && matches!(origin, Origin::History);
        let mut sheet =
            SheetEditor::new(file, lines, self.with_own_looks(Settings::default()), is_alone);
        if is_new_work {
            sheet.saver.note_edit();
            sheet.buffer.move_to((usize::MAX, usize::MAX), false);
        }
        self.go_to_input();
        self.sheet = Some(Box::new(sheet));
    }

    /// Says whether the sheet, if there is one, is saved. If it can't be, the user is asked what to do.
    pub fn save_sheet_or_ask(&mut self, is_quitting: bool) -> bool {
        let Some(sheet) = &mut self.sheet else { return true };
        if sheet.saver.flush(sheet.buffer.lines()) {
            return true;
        }
        let failure = sheet.saver.status.failure.as_deref().unwrap_or_default();
        let dialog = Dialog::new("Not saved", format!("{} is not saved: {failure}.", sheet.name()))
            .with_field("a path in another folder")
            .choice("Save it there", "", Decision::SaveAs)
            .choice("Leave without saving", "the changes are lost", Decision::Discard(is_quitting));
        self.open(dialog);
        false
    }

    pub(super) fn leave_sheet(&mut self) {
        if self.save_sheet_or_ask(false)
            && let Some(sheet) = self.sheet.take()
        {
            let saved = sheet.saver.status.exists.then(|| format!("{} is saved", sheet.name()));
            sheet.whereabouts().or(saved).into_iter().for_each(|notice| self.notify(notice));
        }
    }

    /// For the end of the screen, when no one can be asked. It returns what there is to tell.
    pub fn close_sheet(&mut self) -> Option<String> {
        let mut sheet = self.sheet.take()?;
        let lines = sheet.buffer.lines();
        if sheet.saver.flush(lines) {
            return sheet.whereabouts().map(|notice| format!("walc: {}", printable_lines(&notice)));
        }
        let failure = sheet.saver.status.failure.as_deref().unwrap_or_default();
        let place = match sheet.saver.rescue(lines) {
            Some(path) => format!("its text is in {}", path.display()),
            None => {
                lines.iter().fold("this is its text:".to_owned(), |all, it| all + "\n" + &it.text)
            }
        };
        Some(
            printable_lines(&format!("walc: {} was not saved: {failure}; {place}", sheet.name()))
                .into(),
        )
    }

    pub(super) fn save_sheet(&mut self) {
        let Some(sheet) = &mut self.sheet else { return };
        if !sheet.saver.status.exists {
            sheet.saver.note_edit();
        }
        if !self.save_sheet_or_ask(false) {
            return;
        }
        let Some(sheet) = &self.sheet else { return };
        let Some((original, notice)) =
            sheet.saver.status.original.as_ref().zip(sheet.whereabouts())
        else {
            return self
                .notify(format!("saved {}, as every edit is", sheet.saver.status.path.display()));
        };
        let (name, copy) = (name_of(original), sheet.name());
        let dialog = Dialog::new(
            "Two versions",
            format!("{notice}. Both texts are kept, whichever you choose."),
        )
        .choice("Go on in the copy", "", Decision::Nothing)
        .choice(format!("Put my text in {name}"), "the other goes to a copy", Decision::KeepMine)
        .choice(
            format!("Open {name} as it is"),
            format!("mine stays in {copy}"),
            Decision::TakeTheirs,
        );
        self.open(dialog);
    }

    /// Asks first, if a line wants a file that the user has not agreed to.
    pub(super) fn run_sheet_again(&mut self) {
        let Some(sheet) = &mut self.sheet else { return };
        let failures =
            sheet.answers.all().filter_map(|(rows, it)| Some((rows.start, it.failure()?)));
        let wants = failures.filter(|(_, failure)| failure.cause == Cause::Files);
        let wants = BTreeSet::from_iter(wants.map(|(row, failure)| (row + 1, &failure.message)));
        if wants.is_empty() {
            return sheet.answers.run_again(
                sheet.buffer.lines(),
                sheet.buffer.row(),
                &self.workers,
            );
        }
        let list: String =
            wants.iter().take(5).map(|(line, want)| format!("Line {line}: {want}\n")).collect();
        let warning =
            "If you agree, any line of this sheet can read and replace any of your files.";
        let dialog = Dialog::new("Files", format!("{list}\n{warning}"))
            .choice("Keep it from my files", "", Decision::Nothing)
            .choice("Let it use files", "until it is closed", Decision::AllowFiles);
        self.open(dialog);
    }

    /// `typed` is what the dialog's field held.
    pub fn decide_for_sheet(&mut self, decision: Decision, typed: &str) {
        match decision {
            Decision::Open(path) => return self.enter_sheet(&path, &Origin::Empty),
            Decision::Create(stem, origin) if typed.is_empty() => {
                return self.enter_sheet(&file::unused_path(Path::new(""), &stem), &origin);
            }
            Decision::Create(_, origin) => return self.enter_sheet(&file::path_of(typed), &origin),
            Decision::Export(extension) => return self.export_sheet(typed, extension, false),
            Decision::Discard(is_quitting) => {
                let is_alone = self.sheet.take().is_some_and(|sheet| sheet.is_alone);
                return if is_quitting || is_alone {
                    self.quit()
                };
            }
            _ => {}
        }
        let Some(sheet) = &mut self.sheet else { return };
        let (lines, copy) = (sheet.buffer.lines().clone(), sheet.name());
        let outcome = match (decision, sheet.saver.status.original.clone()) {
            (Decision::Replace(path), _) => return sheet.exports.request(path),
            (Decision::AllowFiles, _) => {
                sheet.answers.may_read_files = true;
                return sheet.answers.run_again(&lines, sheet.buffer.row(), &self.workers);
            }
            (Decision::SaveAs, _) if !typed.is_empty() => sheet
                .saver
                .save_as(&file::path_of(typed), &lines)
                .map(|()| format!("saved {}", sheet.name())),
            (Decision::KeepMine, Some(original)) => (sheet.saver.keep_mine(&original, &lines))
                .map(|theirs| format!("the other program's text is in {}", name_of(&theirs))),
            (Decision::TakeTheirs, Some(original)) => {
                let theirs = sheet.saver.take_theirs(&original, &lines);
                theirs.map(|lines| sheet.load(lines)).map(|()| format!("your text is in {copy}"))
            }
            _ => return,
        };
        self.tell(outcome);
    }
}

impl SheetEditor {
    /// Where the text is, if that is not the file that was opened.
    pub(super) fn whereabouts(&self) -> Option<String> {
        let original = name_of(self.saver.status.original.as_ref()?);
        Some(format!("Another program changed {original}, so your text is in {}", self.name()))
    }
}
