//! Lists.

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::value::Value;
use crate::engine::vm::Run::Update;
use crate::engine::vm::{Topic, word};

pub static TOPIC: Topic = Topic {
    name: "lists",
    summary: "Lists hold any values, and count from 0.",
    words: &[word(
        "++ JOIN",
        "a b -- ab",
        "join two lists or two strings",
        &["[1 2] [3] ++ ⇒ [1 2 3]"],
        Update(join),
    )],
};

fn join(cx: &Context, first: &mut Value, second: &Value) -> Result<()> {
    match first {
        Value::List(list) => list.extend(second.as_list()?),
        Value::Text(text) => {
            let more = second.as_text()?;
            crate::engine::limits::STRING.check(text.len() + more.len())?;
            cx.host.reserve(more.len())?;
            std::sync::Arc::make_mut(text).push_str(more);
            Ok(())
        }
        other => Err(other.unwanted("two lists or two strings")),
    }
}
