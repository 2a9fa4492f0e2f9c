//! Putting the parts of an error's message together as a sentence.

/// As in "needs three values: rate, periods and principal. There are only two".
pub(super) fn too_few(needed: usize, found: usize, operands: &[&str]) -> String {
    let values = match needed {
        1 => "a value".to_owned(),
        _ => format!("{} values", spelled(needed)),
    };
    // Letters such as `a` and `b` say nothing.
    let has_names = operands.len() == needed && operands.iter().any(|name| name.len() > 2);
    let names = match operands.split_last().filter(|_| has_names) {
        Some((only, [])) => format!(": {only}"),
        Some((last, others)) => format!(": {} and {last}", others.join(", ")),
        None => String::new(),
    };
    let found = match found {
        0 => "The deque is empty".to_owned(),
        1 => "There is only one".to_owned(),
        _ => format!("There are only {}", spelled(found)),
    };
    format!("needs {values}{names}. {found}")
}

fn spelled(count: usize) -> String {
    const WORDS: [&str; 7] = ["no", "one", "two", "three", "four", "five", "six"];
    WORDS.get(count).map_or_else(|| count.to_string(), ToString::to_string)
}

/// A message that starts with a verb takes the word as its subject, and any other follows a colon.
pub(super) fn in_word(word: &str, message: &str) -> String {
    const VERBS: [&str; 7] = ["needs ", "takes ", "is ", "has ", "found ", "knows ", "could not "];
    let colon = if VERBS.iter().any(|verb| message.starts_with(verb)) { "" } else { ":" };
    format!("`{word}`{colon} {message}")
}
