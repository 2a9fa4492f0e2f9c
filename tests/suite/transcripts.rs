//! Runs the cases in tests/transcripts/, and those in the `walc` blocks of the README and docs.
//!
//! A case is a line `PROGRAM ⇒ STDOUT` or `PROGRAM ⇐ STDIN ⇒ STDOUT`, run with `-e`. Runs of
//! whitespace compare equal, and `⏎` is a line end. `error: TEXT` expects status 1, with TEXT in
//! the message. `⚠ TEXT` after the output expects TEXT once on stderr, and `⚠ none` nothing there.
//! A line `@ ARGUMENTS` sets what goes before the program from there on; if it ends in `--each`,
//! that replaces `-e`. A line that starts with `# ` is a comment.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Home, project};

/// What is wrong with each case that fails.
fn faults<'a>(path: &Path, lines: impl Iterator<Item = (usize, &'a str)>) -> Vec<String> {
    let home = Home::new();
    let mut arguments = Vec::new();
    let mut faults = Vec::new();
    for (index, line) in lines {
        if line == "@" || line.starts_with("@ ") {
            arguments = line[1..].split_whitespace().map(|word| word.trim_matches('\'')).collect();
        } else if !line.is_empty() && !line.starts_with("# ") {
            let fault = fault(&home, arguments.clone(), &line.replace('⏎', "\n"));
            faults.extend(
                fault.map(|fault| format!("{}:{}: {line}\n    {fault}", path.display(), index + 1)),
            );
        }
    }
    faults
}

fn fault<'a>(home: &Home, mut arguments: Vec<&'a str>, case: &'a str) -> Option<String> {
    let Some((call, wanted)) = case.rsplit_once(" ⇒") else {
        return Some("the case has no ⇒".to_owned());
    };
    let (program, stdin) = call.split_once(" ⇐ ").unwrap_or((call, ""));
    arguments.extend((arguments.last() != Some(&"--each")).then_some("-e"));
    arguments.push(program.trim_end_matches(' '));
    let outcome = home.run(&arguments, stdin);
    let (wanted, warning) = wanted.split_once('⚠').unwrap_or((wanted, ""));
    let warns = match warning.trim() {
        "" => true,
        "none" => outcome.stderr.is_empty(),
        text => outcome.stderr.matches(text).count() == 1,
    };
    let passes = match wanted.trim().strip_prefix("error:") {
        Some("") => return Some("say what the error must mention".to_owned()),
        Some(text) => {
            let message = outcome
                .stderr
                .lines()
                .find(|line| line.starts_with("error"))
                .unwrap_or(&outcome.stderr);
            outcome.status == Some(1)
                && message.to_lowercase().contains(&text.trim().to_lowercase())
        }
        None => {
            outcome.status == Some(0)
                && outcome.stdout.split_whitespace().eq(wanted.split_whitespace())
        }
    };
    (!passes || !warns).then(|| format!("{outcome:?}").chars().take(400).collect())
}

fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(project(folder)).unwrap().map(|entry| entry.unwrap().path());
    entries.filter(|path| path.is_file()).collect()
}

/// `TRANSCRIPT=core cargo test transcripts` runs one file.
#[test]
fn every_transcript_passes() {
    let only = std::env::var("TRANSCRIPT").unwrap_or_default();
    let mut paths = files_in("tests/transcripts");
    paths.retain(|path| path.file_name().unwrap().to_string_lossy().starts_with(&only));
    assert!(!paths.is_empty());
    let faults = paths
        .iter()
        .flat_map(|path| faults(path, fs::read_to_string(path).unwrap().lines().enumerate()));
    let faults: Vec<_> = faults.collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_example_in_the_docs_passes() {
    let mut all = Vec::new();
    for path in files_in("docs").into_iter().chain([project("README.md")]) {
        let text = fs::read_to_string(&path).unwrap();
        let mut lines = text.lines().enumerate();
        while lines.any(|(_, line)| line == "```walc") {
            all.extend(faults(&path, lines.by_ref().take_while(|(_, line)| *line != "```")));
        }
    }
    assert!(all.is_empty(), "{}", all.join("\n"));
}
