//! Comments in the RON files that people edit.

use ron::error::SpannedError;

/// Whether the text has nothing but comments and space.
pub fn is_all_comments(text: &str) -> bool {
    ron::from_str::<()>(&format!("{text}\n()")).is_ok()
}

/// What to say if the parser stopped at a line with a comment in the style of a script.
pub fn advice_on_comment(text: &str, error: &SpannedError) -> Option<String> {
    let line = text.lines().nth(error.span.end.line.checked_sub(1)?)?;
    let unescaped = line.replace("\\\\", "").replace("\\\"", "").replace("'#'", "");
    let code: String = unescaped.split('"').step_by(2).collect();
    let (before, _) = code.split_once('#')?;
    (!before.contains("//")).then(|| "in this file a comment starts with `//`, not `#`".to_owned())
}
