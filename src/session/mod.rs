//! Sessions: the RON format, and storage that never loses one.

mod answer;
mod autosaver;
mod backups;
mod choices;
mod comments;
mod contents;
mod format;
mod getchl;
mod history;
mod literal;
mod lock;
mod locked_file;
mod names;
pub mod origins;
mod pairs;
mod patch;
mod reals;
mod shared;
mod storage;
mod units;

pub use answer::Answer;
pub use autosaver::{Autosaver, SaveStatus};
pub use choices::Choices;
pub use comments::{advice_on_comment, is_all_comments};
pub use contents::{Amendment, Entry, Session, Store, UndoStep};
#[cfg(any(test, fuzzing))]
pub use format::{read as read_text, write as write_text};
pub use history::UNDO_STEPS;
pub use locked_file::{LockedSessionFile, check_folder, save_copy};
pub use names::{DEFAULT, is_session_file, list, name_of, path_of};
pub use pairs::Pairs;
pub use storage::load;

#[cfg(test)]
mod tests;
