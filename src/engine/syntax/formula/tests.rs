//! Formulas mean what their RPN means, and change the meaning of no RPN.

use proptest::prelude::*;

use crate::engine::error::Result;
use crate::engine::interpreter;
use crate::engine::settings::Dialect;
use crate::engine::source::Source;
use crate::engine::state::State;
use crate::engine::value::Style;
use crate::engine::vm::Respelling;
use crate::testing::{MemoryHost, are_equal, deque_text, run, seeded, state_after};

const START: &str = "3 =x 0.5 =y { ->b ->a a 2 * b - } =f { : * } =g";

fn one_of(words: &'static str) -> impl Strategy<Value = &'static str> + Clone {
    prop::sample::select(words.split(' ').collect::<Vec<_>>())
}

fn limited_host() -> MemoryHost {
    let host = MemoryHost::default();
    host.polls_left.set(Some(20_000));
    host
}

fn run_lines(text: &str, state: &mut State) -> Result<Vec<Respelling>> {
    let (mut host, mut respellings) = (limited_host(), Vec::new());
    let (mut machine, source) = (interpreter::machine(state, &mut host), Source::typed(text));
    let locals = &mut Default::default();
    interpreter::run_lines(Dialect::Walc, &mut machine, &source, locals, &mut respellings)?;
    Ok(respellings)
}

/// The deque that RPN, with formulas only as tokens, leaves.
fn as_rpn(text: &str, start: &State) -> Option<String> {
    let mut state = start.clone();
    run(text, &mut state, &mut limited_host()).ok()?;
    Some(deque_text(&state, Style::Literal))
}

/// An expression written both ways. The levels are those of the manual, and not the parser's table.
#[derive(Clone, Debug)]
struct Written {
    formula: String,
    level: u8,
    rpn: String,
}

impl Written {
    fn at_level(&self, level: u8) -> String {
        if self.level < level { format!("({})", self.formula) } else { self.formula.clone() }
    }
}

fn expression(space: &'static str) -> impl Strategy<Value = Written> {
    const PREFIX: u8 = 11;
    const ATOM: u8 = 14;
    // Each has its level, and the least that its left and its right operand need.
    const BINARY: &[(&str, &str, u8, u8, u8)] = &[
        (" or ", "OR", 1, 1, 2),
        (" xor ", "XOR", 2, 2, 3),
        (" and ", "AND", 3, 3, 4),
        ("<", "<", 5, 6, 6),
        ("==", "=", 5, 6, 6),
        ("|", "OR", 6, 6, 7),
        ("&", "AND", 7, 7, 8),
        (">>", ">>", 8, 8, 9),
        ("+", "+", 9, 9, 10),
        ("-", "-", 9, 9, 10),
        ("+", "+", 9, 9, 10),
        ("-", "-", 9, 9, 10),
        ("*", "*", 10, 10, 11),
        ("×", "*", 10, 10, 11),
        ("/", "/", 10, 10, 11),
        ("//", "//", 10, 10, 11),
        (" mod ", "%", 10, 10, 11),
        ("^", "**", 12, 13, PREFIX),
    ];
    let leaf = one_of("0 1 2 3 5 0.25 1e1 0x7 x y $x").prop_map(|text| Written {
        formula: text.to_owned(),
        level: ATOM,
        rpn: text.to_owned(),
    });
    leaf.prop_recursive(4, 12, 2, move |inner| {
        let pair = (inner.clone(), inner.clone());
        prop_oneof![
            8 => (prop::sample::select(BINARY), pair.clone()).prop_map(move |((sign, word, level, left, right), (a, b))| Written {
                formula: format!("{}{space}{sign}{space}{}", a.at_level(left), b.at_level(right)),
                level,
                rpn: format!("{} {} {word}", a.rpn, b.rpn),
            }),
            1 => inner.clone().prop_map(|a| Written { formula: format!("-{}", a.at_level(PREFIX)), level: PREFIX, rpn: format!("{} NEG", a.rpn) }),
            1 => inner.clone().prop_map(|a| Written { formula: format!("{}²", a.at_level(ATOM)), level: 13, rpn: format!("{} 2 **", a.rpn) }),
            1 => (one_of("abs floor g"), inner).prop_map(|(name, a)| Written { formula: format!("{name}({})", a.formula), level: ATOM, rpn: format!("{} {name}", a.rpn) }),
            1 => (one_of("max f"), pair).prop_map(|(name, (a, b))| Written { formula: format!("{name}({}, {})", a.formula, b.formula), level: ATOM, rpn: format!("{} {} {name}", a.rpn, b.rpn) }),
        ]
    })
}

/// Lines of words that 0.1.0 read, in any order, so that many are formulas too.
fn plain_rpn() -> impl Strategy<Value = String> {
    let operand = one_of("1 2 3 -4 +5 1/2 1 2.5 x y $x pi e 5_km [1,2] 2+3i true");
    let word = one_of("+ - * / % ^ ! = < | && mod and or not sqrt abs g min s in deg *i =x ->z ++");
    let infix = (operand.clone(), word.clone(), operand.clone())
        .prop_map(|(a, operator, b)| format!("{a} {operator} {b}"));
    let any = prop::collection::vec(prop_oneof![operand, word], 1..5).prop_map(|it| it.join(" "));
    prop::collection::vec(prop_oneof![infix, any], 1..4).prop_map(|lines| lines.join("\n"))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_formula_token_gives_the_value_of_its_rpn(written in expression("")) {
        let start = state_after(START);
        let expected = as_rpn(&written.rpn, &start);
        prop_assert_eq!(as_rpn(&format!("({})", written.formula), &start), expected.clone());
        // A block is optimised, and is printed as it was typed.
        let block = format!("{{ ({}) }}", written.formula);
        prop_assert_eq!(as_rpn(&format!("{block} CALL"), &start), expected);
        prop_assert_eq!(as_rpn(&block, &start), Some(block));
    }

    #[test]
    fn a_line_and_its_respelling_give_the_value_of_its_rpn(written in expression(" ")) {
        let start = state_after(START);
        let (mut state, line) = (start.clone(), format!("z = {}", written.formula));
        let outcome = run_lines(&line, &mut state).ok();
        let expected = as_rpn(&written.rpn, &start);
        prop_assert_eq!(outcome.as_ref().and_then(|_| as_rpn("z", &state)), expected.clone());
        for (_, tokens) in outcome.into_iter().flatten() {
            prop_assert_eq!(as_rpn(&format!("{tokens} z"), &start), expected.clone());
        }
    }

    #[test]
    fn a_closure_prints_as_text_that_gives_the_same(written in expression(""), x in one_of("7 -2 1/3 ~0.5 [1,2] {4}")) {
        let start = state_after(START);
        let closure = format!("{{ ->x {{ ->y ({}) }} }} {x} \\ CALL", written.formula);
        let printed = as_rpn(&closure, &start).unwrap();
        let called = |block: &str| as_rpn(&format!("2 {block} CALL"), &start);
        prop_assert_eq!(called(&printed), called(&closure), "{}", printed);
    }
}

#[test]
fn an_amount_that_touches_a_word_is_not_respelled_as_a_call() {
    let respellings = run_lines("7 times$8", &mut State::default()).unwrap();
    assert_eq!(as_rpn(&respellings[0].1, &State::default()).unwrap(), "56_USD");
}

#[test]
fn rpn_that_runs_keeps_its_meaning() {
    use proptest::strategy::ValueTree;
    let mut runner = proptest::test_runner::TestRunner::new(seeded(0));
    let (start, programs) = (state_after(&format!("{START} 6 7 8 9 10 11")), plain_rpn());
    let mut compared = 0;
    for _ in 0..3000 {
        let program = programs.new_tree(&mut runner).unwrap().current();
        if let Some(expected) = as_rpn(&program, &start) {
            let mut state = start.clone();
            assert!(run_lines(&program, &mut state).unwrap().is_empty(), "{program}");
            assert_eq!(deque_text(&state, Style::Literal), expected, "{program}");
            compared += 1;
        }
    }
    assert!(compared > 1000, "only {compared} programs ran");
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn no_text_panics_and_every_error_points_into_it(
        pieces in prop::collection::vec(prop_oneof![
            3 => Just(" "),
            12 => one_of("1 2 12 2026 0x . e ~ _ / - − + * ^ % ! ( ) ( ) [ ] { } , = -> → \" $ \\ # x f km in to of sin solve if ans ² ° √ ½ ∠ ± : · T é \u{2009} \u{200E}"),
        ], 1..9),
    ) {
        let text = pieces.concat();
        if let Err(error) = run_lines(&text, &mut state_after(START)) {
            for place in error.places() {
                prop_assert!(place.source.text.get(place.span.range()).is_some());
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    /// The respelling is read with no decimal setting, as a saved session is.
    #[test]
    fn everyday_words_never_panic_and_a_respelling_gives_the_same(
        pieces in prop::collection::vec((
            prop_oneof![
                5 => one_of("1 2 5 12 2026 0.5 1,200 2,5 1.200,5 1/2 14:30 3pm 5' 11\" 20% 2026-12-21 €5 $12 $1.50 0xF0 (2) pi"),
                3 => one_of("+ - * / ^ & | ~ ± .. ; , ( ) to in as of off"),
                3 => one_of("km m h s cup F C ft € million percent choose per days month Feb 3rd ago between and UTC dp sin² é «"),
            ],
            one_of("_ _ _ "),
        ), 1..7),
    ) {
        let text: String = pieces.iter().flat_map(|(piece, gap)| [*piece, if gap.is_empty() { "" } else { " " }]).collect();
        let mut state = State::default();
        state.settings.set("decimal", "comma").unwrap();
        match run_lines(&text, &mut state).as_deref() {
            Ok([(_, tokens)]) if !tokens.contains('±') => {
                let again = as_rpn(tokens, &State::default());
                // Only a line may have symbols, and they are no part of this test.
                let text = deque_text(&state, Style::Literal);
                prop_assert!(text.contains('\'') || again == Some(text), "{tokens} gives {again:?}");
            }
            Ok(_) => {}
            Err(error) => for place in error.places() {
                prop_assert!(place.source.text.get(place.span.range()).is_some());
            },
        }
    }
}

#[test]
fn a_long_sum_runs_and_deep_nesting_is_refused() {
    let terms: Vec<_> = (1..=50_000).map(|term| term.to_string()).collect();
    assert_eq!(deque_text(&state_after(&terms.join("+")), Style::Literal), "1250025000");
    let nested = |open: &str, close: &str, depth| open.repeat(depth) + "1" + &close.repeat(depth);
    assert_eq!(deque_text(&state_after(&nested("(", ")", 100)), Style::Literal), "1");
    for (open, close) in
        [("(", ")"), ("( ", " )"), ("-", "*1"), ("1^", ""), ("abs(", ")"), ("(", ")!"), ("", "²!")]
    {
        let error = run_lines(&nested(open, close, 50_000), &mut State::default()).unwrap_err();
        assert!(error.message().contains("100 levels of nesting"), "{open}{close}: {error}");
    }
    let error = run_lines(&nested("map([1], {", "})", 90), &mut State::default()).unwrap_err();
    assert!(
        error.message().contains("one value") || error.message().contains("nesting"),
        "{error}"
    );
}

/// What the `exact` format prints must be one token that gives the same value, in a list too.
fn assert_exact_text_reads_back(rpn: &str) -> bool {
    // It writes `1i`, so that a loop's variable `i` does no harm.
    let mut state = state_after("3 =i");
    state.settings.set("format", "exact").unwrap();
    let mut read = state.clone();
    if run(&format!("{rpn} : 1 LIST"), &mut state, &mut MemoryHost::default()).is_err() {
        return false;
    }
    let text = deque_text(&state, Style::Bare);
    // A real with no closed form is printed in digits.
    if text.contains('.') {
        return false;
    }
    run(&text, &mut read, &mut MemoryHost::default())
        .unwrap_or_else(|error| panic!("{text}: {error}"));
    assert_eq!(read.deque.len(), 2, "{text}");
    assert!(state.deque.iter().zip(read.deque.iter()).all(|(a, b)| are_equal(a, b)), "{text}");
    true
}

#[test]
fn numbers_in_the_exact_format_read_back() {
    let values = [
        "8 SQRT",
        "PI 3 /",
        "3 SQRT 1 +",
        "PHI",
        "6 LN NEG",
        "1/3 EXP",
        "2 1/3 **",
        "PI SQ 6 /",
        "-3 SQRT 1 + 2 /",
        "E",
        "2 SQRT RECIP",
        "PI RECIP",
        "12/25",
    ];
    values.iter().for_each(|value| assert!(assert_exact_text_reads_back(value), "{value}"));
    let changes =
        ["NEG", "2026 /", "-7/2 *", "1/2 +", "1 \\ -", "RECIP", "SQ", "1i *", "2 -1/3 COMPLEX *"];
    let changed = values.iter().flat_map(|value| changes.map(|change| format!("{value} {change}")));
    let count = changed.filter(|rpn| assert_exact_text_reads_back(rpn)).count();
    assert!(count > 80, "only {count} have closed forms");
}
