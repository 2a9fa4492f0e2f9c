//! The machine: compiles blocks once, and runs them with its calls on the heap.

mod advice;
mod code;
mod compile;
mod counting_host;
mod decision;
mod dictionary;
mod fast_path;
mod fields;
mod formula;
mod formula_note;
mod lines;
mod machine;
mod misreading;
mod notations;
mod observer;
mod primitive;
mod properties;
mod rpn_text;
mod step;
mod symbols;
mod task;
mod trace;
mod tracking;
mod word;

pub use decision::{Decision, Reading, Venue};
pub use dictionary::{Dictionary, Language};
pub use fields::{field_value, read_field};
pub use formula_note::FormulaNote;
pub use lines::Respelling;
pub use machine::{Locals, Machine};
pub use observer::{Moment, Observer};
pub use primitive::{Operator, Primitive, Relation, Unary};
pub use properties::{Effects, Traits};
pub use task::{Callable, Next, Task};
pub use word::{Doc, Run, Topic, Word, word};
