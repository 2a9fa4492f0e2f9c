//! The word that writes a value for a document.

use crate::engine::layout::Layout;
use crate::engine::syntax::Signature;
use crate::engine::value::Value;
use crate::engine::vm::Run::Unary;
use crate::engine::vm::{Topic, word};

pub static TOPIC: Topic = Topic {
    name: "typesetting",
    summary: "A value can be written as LaTeX, for math mode with the amsmath package.",
    words: &[word(
        "LATEX",
        "x -- text",
        "the LaTeX that typesets a value, by its exact form if it has one",
        &[r#"1/3 LATEX ⇒ "\frac{1}{3}""#, r#"8 SQRT LATEX ⇒ "2 \sqrt{2}""#],
        Unary(|cx, value| Value::text(Layout::of_term(value, cx)?.latex())),
    )
    .signature(&Signature::ALSO_NUMBERS)
    .terms("tex, typeset, export, math markup")],
};
