//! The proved methods, through their words, on functions that are built from known roots, holes,
//! poles and bumps of any size and place.

use std::fmt;

use proptest::prelude::*;

use crate::engine::error::Result;
use crate::engine::host::Host;
use crate::engine::state::State;
use crate::engine::value::Style;
use crate::engine::warning::{Warning, Warnings};
use crate::testing::{deque_text, run, seeded};

/// A number that is so many times a power of ten.
#[derive(Clone, Copy, Debug)]
struct Decimal(i64, i32);

impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "({}e{})", self.0, self.1)
    }
}

fn decimal(exponents: std::ops::Range<i32>) -> impl Strategy<Value = Decimal> {
    (1..1000_i64, exponents).prop_map(|(digits, exponent)| Decimal(digits, exponent))
}

fn place() -> impl Strategy<Value = Decimal> {
    (decimal(-20..20), any::<bool>())
        .prop_map(|(it, flips)| Decimal(if flips { -it.0 } else { it.0 }, it.1))
}

#[derive(Default)]
struct Listener(Warnings);

impl Host for Listener {
    fn warn(&self, warning: Warning) {
        self.0.add(&warning);
    }
}

/// The deque after a program, which must warn of nothing.
fn proved(program: &str) -> Result<String> {
    let (mut state, mut host) = (State::default(), Listener::default());
    run(program, &mut state, &mut host)?;
    assert_eq!(host.0.take(), [], "{program}");
    Ok(deque_text(&state, Style::Bare))
}

/// Whether the program leaves the expected value, to 14 digits.
fn gives(program: &str, expected: &str) -> bool {
    proved(&format!("{program} ({expected}) / 1 - ABS 1e-14 <")).unwrap() == "true"
}

/// A smooth function of u that has the sign of u, and is zero only there.
const CROSSINGS: [&str; 5] = ["u", "u^3", "atan(u)", "cbrt(u)", "u + abs(u)/2"];

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(16) })]

    #[test]
    fn every_root_is_found_and_no_hole_or_pole_is_one(
        features in prop::collection::vec((place(), 0..4_usize, 0..CROSSINGS.len()), 1..5),
        scale in decimal(-300..300),
    ) {
        let (mut formula, mut roots, mut taken) = (scale.to_string(), Vec::new(), Vec::new());
        for (at, kind, shape) in features {
            let size: f64 = format!("{}e{}", at.0, at.1).parse().unwrap();
            prop_assume!(!taken.contains(&size));
            taken.push(size);
            let crossing = CROSSINGS[shape].replace('u', &format!("(x - {at})"));
            formula += &match kind {
                0 => format!(" * ({crossing})"),
                // It touches zero, and is written out so that no factor shows.
                1 => format!(" * (x^2 - 2*{at}*x + {at}^2)"),
                2 => format!(" / ({crossing})"),
                _ => format!(" * (x^2 - 2*{at}*x + {at}^2) / (x - {at})"),
            };
            roots.extend((kind < 2).then(|| at.to_string()));
        }
        let program = format!("{{ ->x ({formula}) }} NEGINF INF ROOTS");
        let wanted = format!("[{}] SORT", roots.join(" "));
        let check = "->wanted ->found found LEN found wanted / { 1 - ABS 1e-14 < } ALL";
        let outcome = proved(&format!("{program} {wanted} {check}")).unwrap();
        prop_assert_eq!(outcome, format!("{} true", roots.len()), "{}", program);
    }

    #[test]
    fn a_hole_hides_no_root_and_is_none(at in place(), gap in decimal(-40..-4)) {
        // Away from the hole, the quotient is x + at.
        let roots = |level: &str| {
            proved(&format!("{{ ->x ((x^2 - {at}^2)/(x - {at}) - {level}) }} NEGINF INF ROOTS LEN")).unwrap()
        };
        prop_assert_eq!(roots(&format!("2*{at}")), "0");
        prop_assert_eq!(roots(&format!("2*{at}*(1 + {gap})")), "1");
    }

    #[test]
    fn a_root_beside_a_singular_place_is_found(at in place(), depth in 1..600) {
        let program = format!("{{ ->x (ln(x - {at}) + {depth}) }} NEGINF INF ROOTS UNPACK");
        prop_assert!(gives(&program, &format!("{at} + exp(-{depth})")), "{}", program);
    }

    #[test]
    fn a_bump_has_its_area_and_its_peak(
        at in place(),
        width in decimal(-12..12),
        height in decimal(-100..100),
        shape in 0..4_usize,
    ) {
        let (bump, area) = [
            ("exp(-u^2)", "sqrt(pi)"),
            ("max(0, 1 - abs(u))", "1"),
            ("1/(1 + u^2)", "pi"),
            ("if(u^2 < 1, 1 - u^2, 0)", "4/3"),
        ][shape];
        let bump = bump.replace('u', &format!("((x - {at})/{width})"));
        let function = format!("{{ ->x ({height} * {bump}) }} NEGINF INF");
        let expected = format!("{height} * {width} * {area}");
        prop_assert!(gives(&format!("{function} INTEGRATE"), &expected), "{}", function);
        prop_assert!(gives(&format!("{function} ARGMAX"), &at.to_string()), "{}", function);
    }

    #[test]
    fn a_pole_diverges_whatever_its_weight(
        at in decimal(-6..6),
        weight in decimal(-400..10),
        order in 1..4,
    ) {
        let program = format!("{{ ->x (exp(-x) + {weight}/(x - {at})^{order}) }} 0 (3*{at}) INTEGRATE");
        let place = proved(&at.to_string()).unwrap();
        let message = proved(&program).unwrap_err().to_string();
        let found = message.split_once("diverges at ").map(|(_, place)| place.parse::<f64>());
        prop_assert_eq!(found, Some(place.parse()), "{}: {}", program, message);
    }

    #[test]
    fn a_weak_singularity_has_its_area(at in place(), reach in decimal(-8..8), power in 1..100) {
        let function = format!("{{ ->x (abs(x - {at})^(-{power}/100)) }}");
        let program = format!("{function} ({at} - {reach}) ({at} + {reach}) INTEGRATE");
        let expected = format!("2 * {reach}^(1 - {power}/100) / (1 - {power}/100)");
        prop_assert!(gives(&program, &expected), "{}", program);
    }
}
