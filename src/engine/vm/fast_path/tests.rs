//! The fast path changes nothing but speed: generated programs give what their steps give.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::{TestRunner, contextualize_config};

use crate::engine::error::Result;
use crate::engine::interpreter;
use crate::engine::report::report;
use crate::engine::source::Source;
use crate::engine::state::State;
use crate::engine::value::Style;
use crate::engine::vm::{Moment, Observer};
use crate::testing::{MemoryHost, deque_text, seeded};

/// Watching every call keeps the machine to its steps, with nothing inlined.
struct Everything;

impl Observer for Everything {
    fn depth(&self) -> usize {
        usize::MAX
    }

    fn before(&mut self, _: Moment, _: &mut State) -> Result<()> {
        Ok(())
    }
}

/// What was printed, with the error or else the state; `None` if the program takes too long.
fn outcome(program: &str, optimised: bool) -> Option<String> {
    let (mut state, mut host, mut observer) = (State::default(), MemoryHost::default(), Everything);
    host.polls_left.set(Some(if optimised { 100_000 } else { 4000 }));
    let mut machine = interpreter::machine(&mut state, &mut host);
    if !optimised {
        machine = machine.observed_by(&mut observer);
    }
    let ending =
        match interpreter::run(&mut machine, &Source::typed(program), &mut Default::default()) {
            Err(error) if !error.is_catchable() => return None,
            Err(error) => report(&error),
            Ok(()) => {
                for (name, value) in state.clone().variables.sorted() {
                    state.deque.set_maximum(None);
                    state
                        .replace(0, [crate::engine::value::Value::Name(name), value.clone()])
                        .ok()?;
                }
                deque_text(&state, Style::Literal)
            }
        };
    Some(String::from_utf8_lossy(&host.printed).into_owned() + &ending)
}

fn one_of(words: &'static str) -> impl Strategy<Value = String> {
    prop::sample::select(words.split('|').map(String::from).collect::<Vec<_>>())
}

fn program() -> impl Strategy<Value = String> {
    let operand = || {
        prop_oneof![
            6 => one_of("0|1|2|3|7|-1|-5|10|a|b|x|y|$a|$x|:|OVER"),
            2 => one_of("0.1|2.5|~0.1|~2|~-0.0|~1e308|~1e-308|1/3|9223372036854775807|-9223372036854775808|9007199254740993|true"),
            1 => any::<i64>().prop_map(|n| n.to_string()),
        ]
    };
    let operator = || one_of("+|-|*|/|//|%|<|>|=|!=|<=|>=|ADD|AND|OR|XOR|MIN|MAX|>>");
    let phrase = prop_oneof![
        6 => (operand(), operand(), operator()).prop_map(|(a, b, operator)| format!("{a} {b} {operator}")),
        6 => (operand(), operator()).prop_map(|(a, operator)| format!("{a} {operator}")),
        3 => operand(),
        2 => operator(),
        6 => one_of("\\|$|ROT|REVROT|S|P|NIP|TUCK|2 PICK|PICK|NOT|NEG|FLOAT|RECIP|SQRT|SQRT|SIN|COS|TAN|LN|EXP|?|SQ|3 **|40 <<|3 STO|3 RCL|300 RCL|ABS|=a|=b|->x|->y|f|g|h|.|DEPTH|a b x ?"),
        2 => one_of("xs a PUSH =xs|xs|xs ->l l 1 PUSH l LEN +|xs xs ++ LEN|{ xs 1 ++ =xs } \\$ TRY|{ x } =g|g =g|{ 1 + } ->y|0 ->y"),
        4 => one_of("a*b+x|(a < b)|-x^2|f(a)|h(x)+1|h(b, a)|g*2|y+1|ans/2|max(a, x)|sum(a, b, 1)|a=a+1|if(a > 1, x, y)|(2 V * a * 3 A)|(xs * 2)|abs(x)|(x)|2 =V|{ + } =f"),
        1 => one_of("QUEUE|SAFE|DEG|14 MAXIMIZE|20 PRECISION|\"s\"|{ NIP } \\ROT STO|{ $ $ } \\WHEN STO|5 \\ABS STO|RIGHT LEFT|40 :''"),
    ];
    let code = prop::collection::vec(phrase, 0..5).prop_map(|phrases| phrases.join(" "));
    let shapes = "A B|A { B } { C } IF|A 0 > { B } WHEN C|3 { A } TIMES B|-1 2 { A } FOR B|{ A } =f B f|{ A } { B } TRY C|[ 1 2 3 A ] B\
        |0 =n { n 1 + =n A n 3 < } { B } WHILE|[1 2 3] { A } MAP B|[4 5 6] { A } FILTER|[1 2] 0 { + A } FOLD|[1 2 3] { A } EACH|{ A } ->y B y y\
        |{ A } ->h 3 \\h TIMES|{ A } ->h 1 3 $h FOR|{ A } { B } TRY { C } { } TRY|{ ->x A } =h B h h|0 =n { n 1 + =n A 1 5 n - / $ } @ B|{ + A } @|A 1 40 \\+ FOR B|1 40 RANGE \\SQ MAP A";
    let nested = code.prop_recursive(4, 24, 3, move |inner| {
        (one_of(shapes), inner.clone(), inner.clone(), inner).prop_map(|(shape, a, b, c)| {
            let parts = shape.split(' ').map(|part| match part {
                "A" => &a,
                "B" => &b,
                "C" => &c,
                word => word,
            });
            parts.collect::<Vec<_>>().join(" ")
        })
    });
    let start =
        "2 =a ~1.5 =b [1] =xs { 2 * } =f { a } =g { ->x x x * } =h 3 ->x 0.5 ->y 1 2 3 4 5 6 7 8 9";
    // Only a script with a loop in it is optimised.
    nested.prop_map(move |code| format!("0 {{ }} TIMES {start} {code}"))
}

/// A loop that joins a formula of its counter to a double. The double is small, so that the last bit of
/// each term shows in the result.
fn numeric_loop() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![
        6 => one_of("i|i 7 /|i 1000 /|i 64 /|i NEG|i 0.1 *|i 1e7 *|i RECIP|i 3 **|i 2 /|i 20 -"),
        3 => one_of("0|1|2|3|-2|0.5|1.5|0.37|1/3|-5/7|PI|E|TAU|r|q|n|~0.7"),
    ];
    let term = leaf.prop_recursive(3, 8, 2, |inner| {
        let unary = "SQRT|SQRT|LN|LN|EXP|SIN|COS|TAN|ASIN|ACOS|ATAN|SINH|COSH|TANH|ASINH|ACOSH|ATANH|CBRT|LOG|LOG2\
            |RECIP|NEG|ABS|SQ|S|P|FLOAT|2 **|3 **|-2 **|0.5 **|1.5 **|1/3 **|0.3 **|5 **|3 ROOT|4 ROOT|7 ROOT|TODEG|TORAD|: *|: SIN \\ COS -|2 TUCK ROT * NIP";
        prop_oneof![
            3 => (inner.clone(), one_of(unary)).prop_map(|(x, word)| format!("{x} {word}")),
            2 => (inner.clone(), inner, one_of("+|-|*|/|**|HYPOT|ATAN2")).prop_map(|(a, b, word)| format!("{a} {b} {word}")),
        ]
    });
    // A long loop is forecast, and its double is then a constant, a variable or the last result.
    let bodies = "~1e-30 T +|~1e-30 T *|z T +|z T /|z T \\ -|z T FLOAT *|: T +|T z -|T z /|z T + i 1 + z i 3 / -";
    let (firsts, lengths) = (prop_oneof![1..3000, 1..3_000_000], prop::sample::select(vec![5, 70]));
    (term, firsts, lengths, one_of(bodies), one_of("|||||DEG")).prop_map(
        |(term, first, length, body, mode)| {
            let start = format!("{mode} 2 SQRT =r 3 LN 5 SQRT * =q 2 LN NEG =n ~1e-30 =z z");
            let body: Vec<_> =
                body.split(' ').map(|word| if word == "T" { &term } else { word }).collect();
            format!("{start} {first} {} {{ ->i {} }} FOR", first + length, body.join(" "))
        },
    )
}

#[test]
fn optimised_code_equals_unoptimised() {
    compare(program(), 1500);
}

#[test]
fn a_term_that_is_not_built_rounds_to_the_same_double() {
    compare(numeric_loop(), 600);
}

fn compare(programs: impl Strategy<Value = String>, count: u32) {
    let (compared, skipped) = (Cell::new(0), Cell::new(0));
    let verdict = TestRunner::new(contextualize_config(seeded(count))).run(&programs, |program| {
        match outcome(&program, false) {
            Some(expected) => {
                compared.set(compared.get() + 1);
                prop_assert_eq!(outcome(&program, true), Some(expected));
            }
            None => skipped.set(skipped.get() + 1),
        }
        Ok(())
    });
    verdict.unwrap();
    // A program that times out or meets a limit tests nothing, so there must be few.
    let (compared, skipped) = (compared.get(), skipped.get());
    println!("{compared} compared, {skipped} skipped");
    assert!(skipped * 10 < compared, "{compared} compared, but {skipped} skipped");
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn division_by_a_constant_is_exact(a in any::<i64>(), b in 1..i64::MAX, shift in 0..63u32) {
        let b = i64::max(b >> shift, 1);
        for a in [a, i64::MAX, (i64::MAX / b * b).saturating_sub(1)] {
            let expected = format!("{} {}", a.div_euclid(b), a.rem_euclid(b));
            prop_assert_eq!(outcome(&format!("1 {{ {a} {b} // {a} {b} % }} TIMES"), true), Some(expected));
        }
    }
}

#[test]
fn a_forecast_ends_where_its_inputs_change_their_pace() {
    for body in [
        "k 1 + =k",
        "k 1 + 40 % 1 + =k",
        "k i 50 // + =k",
        "i 60 = { 0.5 =k } WHEN",
        "i 60 = { ~2 =k } WHEN",
    ] {
        let program = format!("~0 1 =k 1 120 {{ ->i k i + RECIP + : {body} }} FOR");
        assert!(outcome(&program, false).is_some());
        assert_eq!(outcome(&program, true), outcome(&program, false), "{program}");
    }
    let failing = "~0 -100 100 { RECIP $ 1 3 / + } FOR";
    assert!(outcome(failing, true).is_some_and(|text| text.contains("division by zero")));
}

#[test]
fn a_string_that_grows_in_place_leaves_its_copies_alone() {
    let program = r#""" 200 { "ab" ++ } TIMES : =old 9 { "c" ++ "défg" PUSH } TIMES : LEN \ 400 SKIP old LEN"#;
    let ending = outcome(program, true).unwrap();
    assert!(ending.starts_with(&format!("445 \"{}\" 400", "cdéfg".repeat(9))), "{ending}");
}

#[test]
fn every_kind_of_endless_loop_heeds_the_host() {
    for program in [
        "{ true } { } WHILE",
        "1e18 { } TIMES",
        "1 1e18 { $ } FOR",
        "{ } =f 1e18 \\f TIMES",
        "{ } @",
        "{ : 0 > { 1 - : f f } { $ } IF } =f 99 f",
    ] {
        let mut host = MemoryHost::default();
        host.polls_left.set(Some(200));
        let error = crate::testing::run(program, &mut State::default(), &mut host).unwrap_err();
        assert_eq!(error.message(), "interrupted", "{program}");
    }
}
