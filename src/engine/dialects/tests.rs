//! The dialects' examples, messages, failure codes and limits.

use std::cell::Cell;

use proptest::prelude::*;

use super::{docs, is_open, status};
use crate::engine::error::{ErrorKind, Result};
use crate::engine::host::NullHost;
use crate::engine::settings::Dialect::{self, Cyl, Dcr, Getchl, Rsc};
use crate::engine::source::Source;
use crate::engine::state::{Deque, State};
use crate::engine::syntax::parse_literal;
use crate::engine::value::{Style, Value};
use crate::engine::vm::{Moment, Observer};
use crate::engine::{interpreter, limits};
use crate::testing::{MemoryHost, deque_text, run, seeded, state_after};

const DIALECTS: [Dialect; 4] = [Dcr, Rsc, Cyl, Getchl];

struct Bench {
    state: State,
    host: MemoryHost,
}

impl Bench {
    /// Starts in a dialect, with what a Walc program leaves.
    fn after(walc: &str, dialect: Dialect) -> Self {
        let (mut state, host) = (state_after(walc), MemoryHost::default());
        state.settings.dialect = dialect;
        Self { state, host }
    }

    fn ran(dialect: Dialect, program: &str) -> Self {
        let mut bench = Self::after("", dialect);
        bench.run(program).unwrap();
        bench
    }

    fn run(&mut self, program: &str) -> Result<()> {
        run(program, &mut self.state, &mut self.host)
    }

    fn with_file(mut self, name: &str, text: &str) -> Self {
        self.host.files.insert(name.into(), text.into());
        self
    }

    fn printed(&self) -> String {
        String::from_utf8_lossy(&self.host.printed).into_owned()
    }

    fn deque(&self) -> String {
        deque_text(&self.state, Style::Quoted)
    }

    /// Replaces the top value with what its literal reads as, which must be equal.
    fn reread(&mut self) {
        let top = self.state.deque.pop().unwrap();
        let machine = interpreter::machine(&mut self.state, &mut self.host);
        let literal = top.to_text(Style::Literal, &machine.context()).unwrap();
        let read = parse_literal(&literal, &NullHost).unwrap();
        assert!(crate::testing::are_equal(&read, &top), "{literal}");
        machine.state.deque.push(read).unwrap();
    }
}

#[test]
fn every_example_gives_its_result() {
    for dialect in DIALECTS {
        for doc in docs(dialect) {
            assert!(!doc.examples.is_empty(), "{} has no example", doc.name());
        }
        for example in docs(dialect).into_iter().flat_map(|doc| doc.examples) {
            let (call, wanted) = example.rsplit_once(" ⇒ ").expect(example);
            let (program, input) = call.split_once(" ⇐ ").unwrap_or((call, ""));
            let mut bench = Bench::after("", dialect).with_file("square.cylc", "dup *");
            bench.host.input = input.bytes().collect();
            if let Err(error) = bench.run(program) {
                // The host in memory refuses to change directory.
                if error.kind() == ErrorKind::Refused && program.ends_with('d') {
                    continue;
                }
                assert_eq!(error.kind(), ErrorKind::Quit, "{example}: {error}");
            }
            let found = bench.printed() + &bench.deque();
            let found: Vec<_> = found.split_whitespace().collect();
            assert_eq!(found.join(" "), wanted, "{example}");
            assert_eq!(bench.host.errors, [""; 0], "{example}");
        }
    }
}

#[test]
fn dcr_prints_byte_for_byte() {
    let bench = Bench::ran(Dcr, "f 1 2.5 \\+ (x) f p\nc 3 + 4 p\nx 5 p");
    assert_eq!(bench.printed(), "\n1 2.5 + x \nx\n3 \n");
    assert!(bench.host.errors[0].contains("line 2, column 5"));
    assert!(bench.host.errors[1].contains("`x` is not an operator"));
}

#[test]
fn dcr_composes_and_curries_to_any_depth() {
    // Composed on the left, composed on the right, and curried.
    for (program, result) in [
        ("{+1} \\| {+1} @ 100000r", "100001"),
        ("\\l(f)@ {+1}(f)s 100001r \\| 100000r", "100001"),
        ("\\S \\@ 7 @ 100000r", "100001"),
    ] {
        let mut bench = Bench::after("0", Dcr);
        bench.run(program).unwrap();
        bench.reread();
        bench.run("(f)s (f)l p (f)$").unwrap();
        let top = bench.state.deque.get(0).unwrap();
        assert_eq!(top.abbreviated(&bench.state.settings, 20), result);
    }
}

#[test]
fn a_function_comes_back_from_its_literal_whatever_it_holds() {
    let values = r#"1/3 "a %22b%22 %2541 ]" [1 "x y" dcr"\+ [1/2] @ $"] { 1 + } \+ \a_b true ~0.1 cyl"{ % }""#;
    let mut bench = Bench::after(values, Dcr);
    bench.run("1 0/ -0 (2x) (y) (min)l").unwrap();
    let literal = |bench: &Bench| deque_text(&bench.state, Style::Literal);
    let before = literal(&bench);
    // Each value is curried into a function that does nothing more, and those are composed.
    bench.run("\\r0@ 0@ (push)s \\r0@ 0@ (all)s").unwrap();
    while !bench.state.deque.is_empty() {
        bench.run("(x)s (push)l (x)l @ (all)l | (all)s").unwrap();
    }
    bench.run("(all)l").unwrap();
    bench.reread();
    bench.run("$").unwrap();
    assert_eq!(literal(&bench), before);
}

#[test]
fn functions_and_lists_nest_only_as_deep_as_a_literal_can() {
    let mut bench = Bench::after(r#"1 { 1 PACK dcr"(x)s \p(x)l@" CALL } =wrap"#, Dialect::Walc);
    bench.run("400 { 1 PACK } TIMES 50 $wrap TIMES").unwrap();
    bench.reread();
    assert_eq!(bench.run("wrap").unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn endless_recursion_and_growth_meet_a_limit() {
    for (dialect, program) in [
        (Dcr, "(f)(f)s (f)$"),
        (Dcr, "\\+(f)s\n\\l(f)@ \\l(f)@| \\|| \\s(f)@| 99r"),
        (Cyl, "{ dup exec } dup exec"),
        (Getchl, "1(1'#)#1'#"),
    ] {
        let mut bench = Bench::after("", dialect);
        let error = bench.run(program).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{program}");
    }
}

#[test]
fn endless_loops_can_be_stopped() {
    for (dialect, program) in [(Dcr, "0{+1}99999999999r"), (Getchl, "()@"), (Getchl, "Q@")] {
        let mut bench = Bench::after("", dialect);
        bench.host.polls_left = Cell::new(Some(1000));
        let error = bench.run(program).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Interrupted, "{program}");
    }
}

#[test]
fn blocks_nest_to_any_depth() {
    let nested = |open: &str, close: &str| open.repeat(50_000) + "7 " + &close.repeat(50_000);
    assert_eq!(Bench::ran(Cyl, &nested("{ ", "} exec ")).deque(), "7");
    assert_eq!(Bench::ran(Getchl, &nested("1(", ")'?")).deque(), "7");
    let mut bench = Bench::ran(Cyl, &nested("{ ", "}\n"));
    bench.reread();
    bench.run(&"exec ".repeat(50_000)).unwrap();
    assert_eq!(bench.deque(), "7");
}

#[test]
fn cyl_gives_its_messages_to_the_letter() {
    for (program, message) in [
        ("print", "Error: empty_stack"),
        ("1 +", "Error: empty_stack"),
        ("{ } { } if", "Error: empty_stack"),
        ("#t 0 /", "Error: datum_not_int"),
        ("1 { } <", "Error: datum_not_int"),
        ("1 not", "Error: datum_not_bool"),
        ("1 0 /", "Error: division by 0."),
        ("1 0 mod", "Error: division by 0."),
        ("#x", "Error: invalid boolean #x"),
        ("{ 1 { 2 }", "Error: rstring braces don't match"),
        ("1 exec", "Error: cannot execute non rstring"),
        ("1 file", "Error: file operand not rstring"),
        ("{ no  such } file", "Unable to read no such"),
        ("1 2 3 if", "Error: expected boolean in if test"),
        ("#t { } 3 if", "Error: expected rstring in if branch"),
        ("1.5", "1.5: unimplemented"),
        ("}", "}: unimplemented"),
    ] {
        let bench = Bench::ran(Cyl, program);
        assert_eq!(bench.host.errors, [message], "{program}");
        assert_eq!(bench.deque(), "", "{program}");
    }
}

#[test]
fn cyl_recurses_through_its_own_file() {
    let sum = "dup 0 == { } { dup 1 - { sum } file + } if";
    let mut bench = Bench::after("", Cyl).with_file("sum", sum);
    bench.run("20000 { sum } file print").unwrap();
    assert_eq!(bench.printed(), "200010000\n");
}

#[test]
fn cyl_goes_on_after_a_file_that_ends_in_an_rstring() {
    let mut bench = Bench::after("", Cyl).with_file("open", "1 { 2");
    bench.run("{ open } file 3").unwrap();
    assert_eq!(bench.deque(), "1 3");
    assert!(is_open(Cyl, "} { {a}") && !is_open(Cyl, "{ { } }"));
}

#[test]
fn getchl_has_nine_failure_codes_and_pops_nothing() {
    for (program, code, deque) in [
        ("1+", 1, "1"),
        ("1M12", 2, "1"),
        ("10%", 3, "1 0"),
        ("@", 4, ""),
        ("1(#)'?", 4, ""),
        (",", 5, ""),
        ("0.", 6, ""),
        ("0\"x\"g", 7, "0 120"),
        ("1'#", 7, "1"),
        ("1r", 8, "1"),
        ("0\"x\"j", 9, "0 120"),
        ("C';", 12, ""),
        ("1(3(+)'@7)'?", 1, ""),
        ("1(3(10/)'@7)'?", 3, "1 0 7"),
    ] {
        let bench = Bench::ran(Getchl, program);
        assert_eq!(bench.state.getchl.failure, Some(code), "{program}");
        assert_eq!(bench.deque(), deque, "{program}");
    }
    assert_eq!(Bench::ran(Getchl, "~+").state.getchl.failure, None);
}

#[test]
fn getchl_ends_an_endless_push_at_the_limit_of_the_deque() {
    let mut bench = Bench::after("", Getchl);
    let mut values = Vec::with_capacity(limits::DEQUE.max);
    values.resize(limits::DEQUE.max - 9, Value::ZERO);
    bench.state.deque = Deque::from_values(values).unwrap();
    bench.run("1:@").unwrap();
    assert_eq!(bench.state.getchl.failure, Some(2));
    assert_eq!(bench.state.deque.len(), limits::DEQUE.max);
}

#[test]
fn getchl_shows_its_mode_and_last_failure() {
    for (program, shown) in [
        ("1", None),
        ("\"a", Some("string")),
        ("(('", Some("block 2 · prime")),
        ("10/{", Some("comment · -3 division by 0")),
    ] {
        let state = Bench::ran(Getchl, program).state;
        assert_eq!(status(&state).as_deref(), shown);
    }
}

#[test]
fn getchl_waits_for_the_keyboard_in_the_middle_of_a_loop() {
    let mut state = Bench::after("", Getchl).state;
    let mut press = |keys: &str| {
        for key in keys.chars() {
            run(&key.to_string(), &mut state, &mut NullHost).unwrap();
        }
        (deque_text(&state, Style::Quoted), status(&state))
    };
    assert_eq!(press("(,1+)@A("), ("66 41".into(), Some("input".into())));
    assert_eq!(press("\x04+"), ("107".into(), Some("-5 no input".into())));
}

#[test]
fn an_observer_sees_each_token() {
    struct Log(Vec<String>);
    impl Observer for Log {
        fn depth(&self) -> usize {
            2
        }

        fn before(&mut self, moment: Moment, _: &mut State) -> Result<()> {
            self.0.extend(moment.place.map(|place| place.text().into()));
            Ok(())
        }
    }
    for (dialect, program, steps) in [
        (Dcr, "1\n{+2}$", "1,+,2,$"),
        (Rsc, "1 : x", "1,: x"),
        (Cyl, "{ 1 } exec", "{ 1 },exec,1"),
        (Getchl, "1 2+", "1,2,+"),
    ] {
        let (mut bench, mut log) = (Bench::after("", dialect), Log(Vec::new()));
        let machine = interpreter::machine(&mut bench.state, &mut bench.host);
        let source = Source::typed(program);
        super::run(&mut machine.observed_by(&mut log), dialect, &source).unwrap();
        assert_eq!(log.0.join(","), steps);
    }
}

/// Text made mostly of the dialect's own words.
fn text(dialect: Dialect) -> impl Strategy<Value = String> {
    let mut pieces: Vec<_> = docs(dialect).iter().flat_map(|doc| doc.all_names()).collect();
    pieces.extend(["0", "1", "2", "-3", ".5", "(x)", "x", "é", "\n", "\0", "#!", "300"]);
    pieces.retain(|piece| !matches!(*piece, "q" | "quit" | ";"));
    let gap = prop::bool::weighted(if dialect == Cyl { 0.95 } else { 0.3 });
    let piece = (prop::sample::select(pieces), gap);
    let piece = piece.prop_map(|(piece, gap)| piece.to_owned() + if gap { " " } else { "" });
    prop::collection::vec(piece, 0..40).prop_map(|pieces| pieces.concat())
}

fn patient(dialect: Dialect) -> Bench {
    let bench = Bench::after(r#"[1] "a" { 1 } \x 2 70 ** 1/3 true 2 1"#, dialect);
    bench.host.polls_left.set(Some(3000));
    bench
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn no_text_panics_and_every_block_reads_back(
        (dialect, text) in prop::sample::select(&DIALECTS[..]).prop_flat_map(|d| (Just(d), text(d))),
    ) {
        let mut bench = patient(dialect);
        _ = bench.run(&text);
        bench.host.polls_left.set(None);
        if let Some(Value::Block(_)) = bench.state.deque.get(0) {
            bench.reread();
        }
    }

    #[test]
    fn getchl_takes_keys_one_at_a_time_as_it_takes_them_together(text in text(Getchl)) {
        let (mut whole, mut keyed) = (patient(Getchl), patient(Getchl));
        _ = whole.run(&text);
        _ = text.chars().try_for_each(|key| keyed.run(&key.to_string()));
        prop_assert_eq!((whole.deque(), whole.printed()), (keyed.deque(), keyed.printed()));
        prop_assert_eq!(whole.state.getchl, keyed.state.getchl);
    }
}
