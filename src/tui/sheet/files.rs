//! Opening a sheet, leaving it, and the questions that its files raise.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::SheetEditor;
use super::dialogs::{Decision, Dialog, Origin};
use crate::calculator::Calculator;
use crate::engine::error::Result;
use crate::engine::printable::printable_lines;
use crate::engine::settings::Settings;
use crate::sheet::file::{self, SheetFile};
use crate::sheet::{Cause, EXAMPLES};
use crate::tui::app::Ui;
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

/// Offers new sheets, and those that are near.
pub fn chooser(calculator: &Calculator) -> Dialog {
    let about = "A sheet is a text file of lines, each with its answer beside it.";
    let mut dialog = Dialog::new("Sheets", about).with_field("a name or a path, if you like");
    let untitled = |origin| Decision::Create("untitled".to_owned(), origin);
    dialog = dialog.choice("New, empty", "", untitled(Origin::Empty));
    let count = calculator.history().iter().filter(|entry| entry.applied).count();
    if count > 0 {
        dialog = dialog.choice(
            "New, from the history",
            counted(count, "line"),
            untitled(Origin::History),
        );
    }
    for path in nearby_sheets() {
        dialog = dialog.choice(name_of(&path), "in this folder", Decision::Open(path));
    }
    for (name, note, text) in EXAMPLES {
        let decision = Decision::Create(name.to_owned(), Origin::Example(text));
        dialog = dialog.choice(format!("Example: {name}"), note, decision);
    }
    dialog
}

impl SheetEditor {
    /// Opens the sheet that walc was started for.
    pub fn alone(path: &Path, settings: Settings, allows_files: bool) -> Result<Self> {
        let (file, lines) = SheetFile::open(path)?;
        let mut sheet = Self::new(file, lines, settings, true);
        sheet.answers.may_read_files = allows_files;
        Ok(sheet)
    }

    /// A file that exists is opened as it is, whatever the origin.
    pub fn open(path: &Path, origin: &Origin, session: &Calculator) -> Result<Self> {
        let (file, mut lines) = SheetFile::open(path)?;
        let is_new_work = !file.exists() && matches!(origin, Origin::History);
        if !file.exists() {
            let text = match origin {
                Origin::Empty => String::new(),
                Origin::History => session.history_as_sheet(),
                Origin::Example(text) => (*text).to_owned(),
            };
            lines = file::decode(text.as_bytes(), path)?.0;
        }
        // A sheet takes none of the user's settings but this one, which changes no answer.
        let settings = Settings { ascii: session.state().settings.ascii, ..Settings::default() };
        let mut sheet = Self::new(file, lines, settings, false);
        if is_new_work {
            sheet.buffer.move_to((usize::MAX, usize::MAX), false);
            // Typing goes on in a new line. A sheet that is full has none.
            _ = sheet.buffer.insert("\n");
            sheet.note_edits();
        }
        Ok(sheet)
    }

    /// Says whether it is saved. If it can't be, the user is asked what to do.
    pub fn save_or_ask(&mut self, is_quitting: bool, ui: &mut Ui) -> bool {
        if self.saver.flush(self.buffer.lines()) {
            return true;
        }
        let failure = self.saver.status.failure.as_deref().unwrap_or_default();
        let dialog = Dialog::new("Not saved", format!("{} is not saved: {failure}.", self.name()))
            .with_field("a path in another folder")
            .choice("Save it there", "", Decision::SaveAs)
            .choice("Leave without saving", "the changes are lost", Decision::Discard(is_quitting));
        ui.open(dialog);
        false
    }

    /// What to say once it has been saved and left.
    pub fn parting_notice(&self) -> Option<String> {
        let saved = self.saver.status.exists.then(|| format!("{} is saved", self.name()));
        self.whereabouts().or(saved)
    }

    /// For the end of the screen, when no one can be asked. It returns what there is to tell.
    pub fn close(mut self) -> Option<String> {
        let lines = self.buffer.lines();
        if self.saver.flush(lines) {
            return self.whereabouts().map(|notice| format!("walc: {}", printable_lines(&notice)));
        }
        let failure = self.saver.status.failure.as_deref().unwrap_or_default();
        let place = match self.saver.rescue(lines) {
            Some(path) => format!("its text is in {}", path.display()),
            None => {
                lines.iter().fold("this is its text:".to_owned(), |all, it| all + "\n" + &it.text)
            }
        };
        Some(
            printable_lines(&format!("walc: {} was not saved: {failure}; {place}", self.name()))
                .into(),
        )
    }

    pub(super) fn save(&mut self, ui: &mut Ui) {
        if !self.saver.status.exists {
            self.saver.note_edit();
        }
        if !self.save_or_ask(false, ui) {
            return;
        }
        let Some((original, notice)) = self.saver.status.original.as_ref().zip(self.whereabouts())
        else {
            return ui
                .notify(format!("saved {}, as every edit is", self.saver.status.path.display()));
        };
        let (name, copy) = (name_of(original), self.name());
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
        ui.open(dialog);
    }

    /// Asks first, if a line wants a file that the user has not agreed to.
    pub(super) fn run_again(&mut self, ui: &mut Ui) {
        let failures =
            self.answers.all().filter_map(|(rows, it)| Some((rows.start, it.failure()?)));
        let wants = failures.filter(|(_, failure)| failure.cause == Cause::Files);
        let wants = BTreeSet::from_iter(wants.map(|(row, failure)| (row + 1, &failure.message)));
        if wants.is_empty() {
            return self.answers.run_again(self.buffer.lines(), self.buffer.row(), ui.workers);
        }
        let list: String =
            wants.iter().take(5).map(|(line, want)| format!("Line {line}: {want}\n")).collect();
        let warning =
            "If you agree, any line of this sheet can read and replace any of your files.";
        let dialog = Dialog::new("Files", format!("{list}\n{warning}"))
            .choice("Keep it from my files", "", Decision::Nothing)
            .choice("Let it use files", "until it is closed", Decision::AllowFiles);
        ui.open(dialog);
    }

    /// `typed` is what the dialog's field held.
    pub fn decide(&mut self, decision: Decision, typed: &str, ui: &mut Ui) {
        let (lines, copy) = (self.buffer.lines().clone(), self.name());
        let outcome = match (decision, self.saver.status.original.clone()) {
            (Decision::Export(extension), _) => return self.export(typed, extension, false, ui),
            (Decision::Replace(path), _) => return self.exports.request(path),
            (Decision::AllowFiles, _) => {
                self.answers.may_read_files = true;
                return self.answers.run_again(&lines, self.buffer.row(), ui.workers);
            }
            (Decision::SaveAs, _) if !typed.is_empty() => self
                .saver
                .save_as(&file::path_of(typed), &lines)
                .map(|()| format!("saved {}", self.name())),
            (Decision::KeepMine, Some(original)) => (self.saver.keep_mine(&original, &lines))
                .map(|theirs| format!("the other program's text is in {}", name_of(&theirs))),
            (Decision::TakeTheirs, Some(original)) => {
                let theirs = self.saver.take_theirs(&original, &lines);
                theirs.map(|lines| self.load(lines)).map(|()| format!("your text is in {copy}"))
            }
            _ => return,
        };
        ui.tell(outcome);
    }

    /// Where the text is, if that is not the file that was opened.
    pub(super) fn whereabouts(&self) -> Option<String> {
        let original = name_of(self.saver.status.original.as_ref()?);
        Some(format!("Another program changed {original}, so your text is in {}", self.name()))
    }
}
