//! Checks that hold for every word of the table.

use std::cell::Cell;
use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;

use super::TOPICS;
use crate::engine::error::{Error, ErrorKind, Result};
use crate::engine::expression::Operation;
use crate::engine::host::Host;
use crate::engine::interpreter;
use crate::engine::settings::Angle;
use crate::engine::state::{Deque, State};
use crate::engine::value::{Style, Value};
use crate::engine::vm::{Callable, Run, Word};
use crate::testing::{MemoryHost, deque_text, run, state_after};

fn all_words() -> impl Iterator<Item = &'static Word> {
    TOPICS.iter().flat_map(|topic| topic.words)
}

#[test]
fn every_example_gives_its_result() {
    let mut wrong = Vec::new();
    for word in all_words() {
        assert!(!word.doc.examples.is_empty(), "{} has no example", word.doc.name());
        for example in word.doc.examples {
            let (call, wanted) = example.rsplit_once(" ⇒").expect(example);
            let (program, row) =
                call.split_once(" ⇐ ").map_or((call, None), |(program, row)| (program, Some(row)));
            let row = row.map(|row| row.split(' ').map(String::from).collect());
            let (mut state, mut host) =
                (State::default(), MemoryHost { row, ..MemoryHost::default() });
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
        assert!(seen.insert(name.to_ascii_uppercase()), "{name} is declared twice");
    }
}

#[test]
fn related_words_exist_and_other_tools_are_known_ones() {
    let names: HashSet<_> = all_words().flat_map(|word| word.doc.all_names()).collect();
    for doc in all_words().map(|word| &word.doc) {
        for related in doc.related.split_whitespace() {
            assert!(names.contains(related), "{} refers to {related}", doc.name());
        }
        for (tool, _) in doc.foreign_names() {
            let tools = ["HP", "dc", "spreadsheets", "TI", "R", "MATLAB"];
            assert!(tools.contains(&tool), "{} has a name in {tool}", doc.name());
        }
    }
}

/// Programs that leave awkward operands, a kind each.
const AWKWARD: &[&str] = &[
    "0 1 -1 2 3 37 300 true false",
    "2147483648 9223372036854775807 -9223372036854775808 18446744073709551616 -1e30 1e400",
    "0.5 -1/3 -9.223372036854775808 1e-400 1.00000000000000000001",
    "~0 ~-0.0 ~2 ~-2.5 ~1.7e308 ~5e-324d ~1e300000000 ~-1e-300000000 ~inf ~NaN",
    "1i -1i ~1e308+~1e308i 1e-400+1e400i 1+2i+3j+4k ~1e-300000000+1k",
    r#""" "a" " 1 " "e%CC%81🇫🇷%0D%0A" "(" "%00" "m" "1e999999999999""#,
    "[] [0] [0 0] [1 2] [1 2 3] [1 \"a\"] [1i ~NaN] [~1e300000000 ~1e-300000000] [1e400 -1 0]",
    "[[]] [[1 2] [2 4]] [[1] [2 3]] [[0 0] [0 0] [0 0]] [[~inf 1] [1i 1j]] [] 499 { 1 LIST } TIMES",
    "0_m -2.5_km/h 20_degC 90_deg 1i_ohm ~1e300000000_Qm^999 1e400_ha [1_m 1_ft] [1_rad 1_deg 1]",
    "0001-01-01 9999-12-31T23:59:59.999999999 2026-10-25T02:30+02:00[Europe/Paris] -1:30 ~0:00 5_USD 5_ppm",
    "set[] set[1 2] set[set[] ~NaN \"a\" { }]",
    r#"{ } { $ } { : } { CLEAR } { 1 0 / } { RIGHT } { QUEUE } { $ "a" } \+ \CALL \unknown"#,
];

/// Stops a word that goes on polling or that asks for much memory. One that does neither, and
/// is long, hangs the test.
struct Strict {
    polls: Cell<usize>,
}

impl Host for Strict {
    fn poll(&self) -> Result<()> {
        let left = self.polls.get().checked_sub(1);
        self.polls.set(left.ok_or_else(Error::interrupted)?);
        Ok(())
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        match bytes < 100_000 {
            true => Ok(()),
            false => Err(Error::new(ErrorKind::Limit, "past the limit of memory")),
        }
    }

    fn print(&mut self, _: &[u8]) -> Result<()> {
        Ok(())
    }
}

/// The deque that each of a word's examples gives it.
fn sound_operands(word: &Word) -> impl Iterator<Item = Vec<Value>> {
    word.doc.examples.iter().filter_map(|example| {
        let (program, _) = example.split_once('⇒')?;
        let (before, _) = program.rsplit_once(&format!(" {} ", word.doc.name()))?;
        let mut state = State::default();
        run(before, &mut state, &mut MemoryHost::default()).ok()?;
        Some(state.deque.into_values())
    })
}

/// Sound operands with one replaced, which get past a word's first checks; then any at all.
fn trials(word: &Word, kinds: &[Vec<Value>], random: &mut Rng) -> Vec<Vec<Value>> {
    let mut trials = Vec::new();
    for sound in sound_operands(word) {
        for place in (0..sound.len()).rev().take(3) {
            trials.extend(kinds.iter().flatten().map(|awkward| {
                let mut operands = sound.clone();
                operands[place] = awkward.clone();
                operands
            }));
        }
    }
    let rounds = std::env::var("PROPTEST_CASES").map_or(60, |count| count.parse().unwrap());
    for _ in 0..rounds {
        let (mut kind, mut operands) = (&kinds[0], Vec::new());
        for index in 0..random.usize(..=word.run.operands() + 2) {
            if index == 0 || random.bool() {
                kind = random.choice(kinds).unwrap();
            }
            operands.push(random.choice(kind).unwrap().clone());
        }
        trials.push(operands);
    }
    trials
}

fn in_any_mode(operands: Vec<Value>, random: &mut Rng) -> State {
    let mut state = State {
        deque: Deque::from_values(operands).unwrap(),
        queue: random.u8(..4) == 0,
        safe: random.u8(..4) == 0,
        ..State::default()
    };
    if random.u8(..4) == 0 {
        state.deque.set_maximum(Some(state.deque.len().max(1)));
    }
    if random.u8(..8) == 0 {
        (state.settings.precision, state.settings.angle) = (20, Angle::Degrees);
    }
    state
}

/// What is wrong with the way that a word treats this state.
fn fault(word: &'static Word, before: &State) -> Option<&'static str> {
    let host = || Strict { polls: 200.into() };
    let (mut after, mut first_host) = (before.clone(), host());
    let mut machine = interpreter::machine(&mut after, &mut first_host);
    let failed = machine.call(Callable::Word(word)).is_err() || machine.underflowed;
    drop(machine);
    if after.deque.maximum().is_some_and(|max| after.deque.len() > max) {
        return Some("overfilled the deque");
    }
    let length = before.deque.len();
    if !failed || (after.deque.len(), after.deque.common_bottom(&before.deque)) == (length, length)
    {
        return None;
    }
    // The machine polls once more after a word has finished.
    let mut patient = Strict { polls: 201.into() };
    let mut again = before.clone();
    let mut machine = interpreter::machine(&mut again, &mut patient);
    if machine.call(Callable::Word(word)).is_ok() && !machine.underflowed {
        return None;
    }
    // Once a word has started a block, a failure is the block's, and its operands are gone.
    let started = matches!(word.run, Run::Direct(operands, start) if operands <= length
        && start(&mut interpreter::machine(&mut before.clone(), &mut host())).is_ok());
    (!started).then_some("failed, but changed the deque")
}

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` widen the search. With `TRACE_TRIALS` set and
/// `--nocapture`, the last line printed shows what hangs.
#[test]
fn no_word_panics_or_changes_the_deque_by_failing() {
    let leaves = |program: &&str| state_after(program).deque.into_values();
    let kinds: Vec<_> = AWKWARD.iter().map(leaves).collect();
    let seed = std::env::var("PROPTEST_RNG_SEED").map_or(1, |seed| seed.parse().unwrap());
    let traced = std::env::var_os("TRACE_TRIALS").is_some();
    let mut faults = Vec::new();
    for word in all_words() {
        let mut random = Rng::with_seed(seed);
        for operands in trials(word, &kinds, &mut random) {
            let state = in_any_mode(operands, &mut random);
            let case = || {
                let operands = state.deque.iter().map(|x| x.abbreviated(&state.settings, 60) + " ");
                let modes =
                    (state.queue, state.safe, state.deque.maximum(), state.settings.precision);
                let (operands, name) = (operands.collect::<String>(), word.doc.name());
                format!("{operands}{name} with (queue, safe, maximum, precision) = {modes:?}")
            };
            if traced {
                println!("{}", case());
            }
            let outcome = catch_unwind(AssertUnwindSafe(|| fault(word, &state)));
            if let Some(fault) = outcome.unwrap_or(Some("panicked")) {
                faults.push(format!("{}: {fault}", case()));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// Counts the memory that words ask for, which a copy of a growing value would show in.
struct Meter(Cell<usize>);

impl Host for Meter {
    fn reserve(&self, bytes: usize) -> Result<()> {
        self.0.set(self.0.get() + bytes);
        Ok(())
    }
}

#[test]
fn growing_a_value_in_a_loop_does_not_copy_it() {
    let loops = [
        "[] 1 2000 { PUSH } FOR",
        "[] 1 2000 { 1 LIST ++ } FOR",
        "\"\" 2000 { \"abcd\" ++ } TIMES",
        "1 2000 RANGE [] \\PUSH FOLD",
        "[] =xs 1 2000 { xs \\ PUSH =xs } FOR",
    ];
    for program in loops {
        let mut meter = Meter(0.into());
        run(program, &mut State::default(), &mut meter).unwrap();
        assert!(meter.0.get() < 2000 * 100, "{program}");
    }
}

#[test]
fn long_words_heed_an_interrupt() {
    let words = "SORT UNIQUE SET MEDIAN MODE SUM PRODUCT STDEV MAX NORM STR REVERSE FLATTEN TOSI";
    let mut state = state_after("1 500 RANGE 3 /");
    for word in words.split(' ') {
        let mut host = MemoryHost::default();
        host.polls_left.set(Some(100));
        let error = run(word, &mut state, &mut host).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Interrupted, "{word}");
    }
}

#[test]
fn every_operation_of_a_tree_is_a_word() {
    for operation in Operation::ALL {
        assert!(interpreter::word(operation.name()).is_some(), "{operation:?}");
    }
}
