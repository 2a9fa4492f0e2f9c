//! The `:amend` command.

use super::call::Call;
use super::is_command;
use crate::calculator::{Draft, Purpose};
use crate::engine::error::{Error, Result};

pub(super) fn amend(call: &mut Call) -> Result<()> {
    let (count, text) =
        call.argument.split_once(char::is_whitespace).unwrap_or((call.argument, ""));
    let Some(count) = count.parse().ok().filter(|count: &usize| *count > 0) else {
        return Err(Error::failed("needs a count of lines back, and the line's new text")
            .with_hint("`:amend 1 5 +` makes the last line `5 +`"));
    };
    if call.depth > 0 {
        return Err(Error::failed("can't be used in a loaded script, whose lines have no history"));
    }
    let history = call.calculator.history().iter().rev();
    let mut lines =
        history.filter(|entry| entry.applied && !is_command(&entry.line, entry.dialect));
    let Some(entry) = lines.clone().nth(count - 1) else {
        let held = lines.by_ref().count();
        return Err(Error::failed(format!(
            "can't go {count} lines back, as the history has {held}"
        )));
    };
    let (serial, text) = (entry.serial, text.trim());
    if text.is_empty() {
        call.frontend.notify(&format!("deleted `{}`", entry.line));
    }
    call.state().deque.share();
    let mut draft = Draft::new(call.calculator);
    draft.include_from(serial)?;
    draft.set_text(0, text);
    draft.rerun(0);
    let purpose = Purpose::Command { rewrites_files: call.forced };
    let (amended, skipped) =
        draft.commit(purpose, call.frontend).map_err(|failure| draft.explain(failure))?;
    *call.calculator = amended;
    if let Some(skipped) = skipped {
        call.frontend.alert(&format!("{skipped}; `:amend!` lets them"));
    }
    Ok(())
}
