//! Checks that hold for every word of the table.

use std::collections::HashSet;

use super::TOPICS;
use crate::engine::state::State;
use crate::engine::value::Style;
use crate::engine::vm::Word;
use crate::testing::{MemoryHost, deque_text, run};

fn all_words() -> impl Iterator<Item = &'static Word> {
    TOPICS.iter().flat_map(|topic| topic.words)
}

#[test]
fn every_example_gives_its_result() {
    let mut wrong = Vec::new();
    for word in all_words() {
        assert!(
            !word.doc.examples.is_empty(),
            "{} has no example",
            word.doc.name()
        );
        for example in word.doc.examples {
            let (call, wanted) = example.rsplit_once(" ⇒").expect(example);
            let (program, row) = call
                .split_once(" ⇐ ")
                .map_or((call, None), |(program, row)| (program, Some(row)));
            let row = row.map(|row| row.split(' ').map(String::from).collect());
            let (mut state, mut host) = (
                State::default(),
                MemoryHost {
                    row,
                    ..MemoryHost::default()
                },
            );
            let found = match run(program, &mut state, &mut host) {
                Ok(()) => {
                    String::from_utf8_lossy(&host.printed).into_owned()
                        + &deque_text(&state, Style::Quoted)
                }
                Err(error) => format!("error: {error}"),
            };
            if !found.split_whitespace().eq(wanted.split_whitespace()) {
                wrong.push(format!("{example}\n    gave {found}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn no_name_is_declared_twice() {
    let mut seen = HashSet::new();
    for name in all_words().flat_map(|word| word.doc.all_names()) {
        assert!(
            seen.insert(name.to_ascii_uppercase()),
            "{name} is declared twice"
        );
    }
}
