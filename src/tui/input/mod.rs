//! The input: line mode, key mode and the stepper, and the box that shows them.

pub mod advice;
pub mod amending;
pub mod completion;
pub mod draft;
mod editor;
pub mod formula;
pub mod input_box;
pub mod key_mode;
pub mod key_reader;
mod landmarks;
pub mod legend;
pub mod line;
mod paste;
mod pasted_table;
pub mod popups;
pub mod stepper;
pub mod suggestion;
pub mod tokens;
mod typed_number;
