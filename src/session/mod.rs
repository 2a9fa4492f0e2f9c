//! Sessions: the RON format, and storage that never loses one.

mod choices;
mod contents;
mod format;
mod getchl;
mod keeper;
mod literal;
mod lock;
mod names;
mod patch;
mod slot;
mod storage;

pub use choices::Choices;
pub use contents::{Entry, Session, UndoStep};
#[cfg(fuzzing)]
pub use format::{read as read_text, write as write_text};
pub use keeper::{Keeper, SaveStatus};
pub use literal::Pairs;
pub use names::{DEFAULT, is_session_file, list, name_of, path_of};
pub use slot::{Slot, check_folder, save_copy};
pub use storage::load;

#[cfg(test)]
mod tests;
