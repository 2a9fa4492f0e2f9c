//! Keeping the file in step with the text: saving soon after each edit, and noticing when another
//! program has written it.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant, SystemTime};

use crate::engine::error::{Error, Result};
use crate::sheet::Lines;
use crate::sheet::file::{SaveError, SheetFile};
use crate::system::{paths, reason};
use crate::tui::background::worker::{WorkHandle, Workers};

/// How long an edit waits for others to be saved with it.
const DELAY: Duration = Duration::from_millis(100);
/// How often a failed save is tried again, and the file is looked at.
const WATCH: Duration = Duration::from_secs(1);

#[derive(Clone)]
pub struct Status {
    /// Where the text is saved.
    pub path: PathBuf,
    pub exists: bool,
    /// The file that another program changed, if the text has gone to a copy since.
    pub original: Option<PathBuf>,
    pub failure: Option<String>,
    /// The revision of the text that the file has.
    revision: u64,
}

/// Whoever saves holds it, so that saves never overtake one another.
struct Store {
    file: SheetFile,
    original: Option<PathBuf>,
    failure: Option<String>,
    revision: u64,
}

impl Store {
    fn status(&self) -> Status {
        let (original, failure) = (self.original.clone(), self.failure.clone());
        let (path, exists) = (self.file.path.clone(), self.file.exists());
        Status { path, exists, original, failure, revision: self.revision }
    }

    fn save(&mut self, lines: &Lines, revision: u64) {
        if revision > self.revision {
            self.failure = match self.file.save(lines) {
                Err(SaveError::Changed) => self.save_beside(lines).err().map(|failure| {
                    format!("another program has changed the file, and a copy failed: {failure}")
                }),
                saved => saved.err().map(|error| error.to_string()),
            };
            self.revision = if self.failure.is_none() { revision } else { self.revision };
        }
    }

    /// Neither text may be lost, so this one goes on in a copy.
    fn save_beside(&mut self, lines: &Lines) -> Result<(), SaveError> {
        let copy = save_copy(&self.file, paths::folder_of(&self.file.path), "mine", lines)?;
        self.original.get_or_insert(std::mem::replace(&mut self.file, copy).path);
        Ok(())
    }
}

fn save_copy(
    of: &SheetFile,
    folder: &Path,
    tag: &str,
    lines: &Lines,
) -> Result<SheetFile, SaveError> {
    let mut copy =
        of.create_copy(folder, tag).map_err(|cause| SaveError::Failed(reason(&cause)))?;
    copy.save(lines).inspect_err(|_| _ = fs::remove_file(&copy.path))?;
    Ok(copy)
}

enum Done {
    Saved(Status),
    /// What another program has put in the file, if it has.
    Read(Option<(SheetFile, Lines)>),
}

pub struct Saver {
    store: Arc<Mutex<Store>>,
    pub status: Status,
    /// Rises with each edit.
    revision: u64,
    /// When to save, or else to look at the file.
    due: Instant,
    /// The file's time and size when it was last looked at.
    stamp: Option<(SystemTime, u64)>,
    task: Option<WorkHandle<Done>>,
}

fn lock(store: &Mutex<Store>) -> MutexGuard<'_, Store> {
    store.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Saver {
    pub fn new(file: SheetFile) -> Self {
        let store = Store { file, original: None, failure: None, revision: 0 };
        let (status, store) = (store.status(), Arc::new(Mutex::new(store)));
        Self { store, status, revision: 0, due: Instant::now() + WATCH, stamp: None, task: None }
    }

    pub fn is_saved(&self) -> bool {
        self.status.revision == self.revision
    }

    pub fn note_edit(&mut self) {
        self.revision += 1;
        self.due = self.due.min(Instant::now() + DELAY);
    }

    /// The end of a task wakes the screen by itself.
    pub fn wakeup(&self) -> Option<Instant> {
        self.task.is_none().then_some(self.due)
    }

    /// Returns the file's text, if another program has changed it and no edit is waiting.
    pub fn refresh(&mut self, lines: &Lines, workers: &Workers) -> Option<Lines> {
        if let Some(task) = &mut self.task {
            let done = task.take();
            self.task.take_if(|task| done.is_some() || task.is_over());
            match done {
                Some(Done::Saved(status)) => self.status = status,
                Some(Done::Read(Some((file, lines)))) if self.is_saved() => {
                    self.switch_to(file, self.status.original.clone());
                    return Some(lines);
                }
                _ => {}
            }
        }
        if self.task.is_none() && Instant::now() >= self.due {
            self.due = Instant::now() + WATCH;
            self.task = self.start(lines, workers);
        }
        None
    }

    fn start(&mut self, lines: &Lines, workers: &Workers) -> Option<WorkHandle<Done>> {
        let (store, lines, revision) = (Arc::clone(&self.store), lines.clone(), self.revision);
        if !self.is_saved() {
            return Some(workers.start(move |outbox| {
                let mut store = lock(&store);
                store.save(&lines, revision);
                outbox.send(Done::Saved(store.status()));
            }));
        }
        let metadata = fs::metadata(&self.status.path).ok();
        let stamp = metadata.and_then(|it| Some((it.modified().ok()?, it.len())));
        (std::mem::replace(&mut self.stamp, stamp) != stamp).then(|| {
            workers.start(move |outbox| {
                let file = lock(&store).file.clone();
                let read = file.has_changed().then(|| SheetFile::open(&file.path).ok()).flatten();
                outbox.send(Done::Read(read.filter(|(file, _)| file.exists())));
            })
        })
    }

    /// Goes on with a file that holds the text as it is now.
    fn switch_to(&mut self, file: SheetFile, original: Option<PathBuf>) {
        let mut store = lock(&self.store);
        *store = Store { file, original, failure: None, revision: self.revision };
        (self.status, self.task) = (store.status(), None);
    }

    /// Saves now, and says whether all is saved.
    pub fn flush(&mut self, lines: &Lines) -> bool {
        let mut store = lock(&self.store);
        store.save(lines, self.revision);
        (self.status, self.task) = (store.status(), None);
        self.status.revision == self.revision
    }

    /// Goes on in a new file.
    pub fn save_as(&mut self, path: &Path, lines: &Lines) -> Result<()> {
        let (mut file, _) = SheetFile::open(path)?;
        if file.exists() {
            return Err(Error::failed(format!("{} exists; choose another name", path.display())));
        }
        file.save(lines).map_err(|error| unsaved(path, &error))?;
        self.switch_to(file, None);
        Ok(())
    }

    /// Puts this text in the original file, and returns the copy that has the other program's.
    pub fn keep_mine(&mut self, original: &Path, lines: &Lines) -> Result<PathBuf> {
        self.flush(lines);
        let (mut file, theirs) = SheetFile::open(original)?;
        let copy = save_copy(&file, paths::folder_of(original), "theirs", &theirs);
        let copy = copy.map_err(|error| unsaved(original, &error))?;
        file.save(lines).map_err(|error| unsaved(original, &error))?;
        let mine = lock(&self.store).file.clone();
        if !mine.has_changed() {
            _ = fs::remove_file(&mine.path);
        }
        self.switch_to(file, None);
        Ok(copy.path)
    }

    /// Goes back to the original file, and returns its text. This text stays in its copy.
    pub fn take_theirs(&mut self, original: &Path, lines: &Lines) -> Result<Lines> {
        if !self.flush(lines) {
            return Err(Error::failed("your own text is not saved yet"));
        }
        let (file, theirs) = SheetFile::open(original)?;
        self.switch_to(file, None);
        Ok(theirs)
    }

    /// For when no one can be asked: saves wherever there is room, and returns where.
    pub fn rescue(&self, lines: &Lines) -> Option<PathBuf> {
        let file = lock(&self.store).file.clone();
        let own = paths::sessions_folder().ok().filter(|folder| fs::create_dir_all(folder).is_ok());
        let mut folders = own.into_iter().chain([std::env::temp_dir()]);
        folders.find_map(|folder| Some(save_copy(&file, &folder, "unsaved", lines).ok()?.path))
    }
}

fn unsaved(path: &Path, error: &SaveError) -> Error {
    Error::failed(format!("can't save {}: {error}", path.display()))
}
