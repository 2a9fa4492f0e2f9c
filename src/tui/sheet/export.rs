//! Writing the open sheet as a report, with the answers that are on the screen.

use std::path::{Path, PathBuf};

use super::SheetEditor;
use super::dialogs::{Decision, Dialog};
use super::files::name_of;
use crate::engine::error::{Error, Result};
use crate::report::Format;
use crate::sheet::report::Builder;
use crate::system::atomic::{self, Durability};
use crate::system::memory::Budget;
use crate::system::{failure, paths};
use crate::tui::app::Ui;
use crate::tui::background::worker::{WorkHandle, Workers};
use crate::tui::view::text::counted;

const FORMATS: [(&str, &str, &str); 5] = [
    ("html", "Web page", "one file, with formulas and charts; prints well"),
    ("md", "Markdown", "tables, for notes and repositories"),
    ("tex", "LaTeX", "a whole document"),
    ("txt", "Plain text", "for a message"),
    ("svg", "SVG", "the last chart alone"),
];

#[derive(Default)]
pub struct Exports {
    /// It waits until every line has its answer.
    wanted: Option<PathBuf>,
    task: Option<WorkHandle<Result<String>>>,
    /// The files that may be replaced without asking again.
    written: Vec<PathBuf>,
}

impl Exports {
    pub fn request(&mut self, path: PathBuf) {
        self.written.push(path.clone());
        self.wanted = Some(path);
    }

    pub fn is_working(&self) -> bool {
        self.wanted.is_some() || self.task.is_some()
    }
}

impl SheetEditor {
    /// Returns how an export has ended, if one has.
    pub(super) fn refresh_export(&mut self, workers: &Workers) -> Option<Result<String>> {
        if let Some(task) = &mut self.exports.task {
            let outcome = task.take();
            self.exports.task.take_if(|task| outcome.is_some() || task.is_over());
            return outcome;
        }
        let path = self.exports.wanted.take_if(|_| self.answers.is_complete())?;
        let outcomes: Vec<_> = self.answers.all().map(|(rows, it)| (rows, it.clone())).collect();
        let (lines, sheet) = (self.buffer.lines().clone(), self.saver.status.path.clone());
        self.exports.task = Some(workers.start(move |outbox| {
            let write = || {
                let (mut report, budget) = (Builder::new(&sheet), Budget::for_run());
                for (rows, outcome) in &outcomes {
                    report.add(&lines, rows.clone(), outcome, &budget)?;
                }
                let text = report.finish().write(Format::required_of(&path)?)?;
                atomic::write(&path, text.as_bytes(), Durability::Synced)
                    .map_err(|cause| failure("write", &path, &cause))?;
                Ok(match outcomes.iter().filter(|(_, it)| it.failure().is_some()).count() {
                    0 => format!("wrote {}", path.display()),
                    count => format!(
                        "wrote {}, in which {} failed",
                        path.display(),
                        counted(count, "line")
                    ),
                })
            };
            outbox.send(write());
        }));
        None
    }

    /// With no name, the report goes beside the sheet.
    pub(super) fn export(&mut self, name: &str, extension: &str, is_forced: bool, ui: &mut Ui) {
        let own: &Path = &self.saver.status.path;
        let path = match paths::expand(name) {
            _ if name.is_empty() => own.with_extension(extension),
            path if path.extension().is_none() => path.with_extension(extension),
            path => path,
        };
        let format = match paths::real_path(&path) == paths::real_path(own) {
            true => Err(Error::failed(format!("{} is the sheet itself", name_of(&path)))),
            false => Format::required_of(&path),
        };
        match format {
            Err(error) => ui.show_error(error.to_string()),
            Ok(_) if is_forced || !path.exists() || self.exports.written.contains(&path) => {
                self.exports.request(path)
            }
            Ok(_) => ui.open(
                Dialog::new("Export", format!("{} exists.", path.display()))
                    .choice("Replace it", "", Decision::Replace(path))
                    .choice("Leave it as it is", "", Decision::Nothing),
            ),
        }
    }
}

pub fn dialog() -> Dialog {
    let dialog = Dialog::new("Export", "Write the sheet and its answers as a report.")
        .with_field("a name or a path; if none, beside the sheet");
    let offer = |dialog: Dialog, (extension, name, note)| {
        dialog.choice(name, note, Decision::Export(extension))
    };
    FORMATS.into_iter().fold(dialog, offer)
}
