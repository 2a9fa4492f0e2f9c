//! Inequalities, by a chart of signs. A statement can change its truth only where two sides meet or
//! a part stops being continuous, so one point settles each stretch between those places.

use super::check::{ordered, truth};
use super::equation::{counter_for, solve_equation};
use super::families::{Counts, as_linear, counts};
use super::finder::Finder;
use super::{Answer, Field, Solution, Solved, Step, any_of, difference, equals, unsolved};
use crate::engine::algebra::domain::real_domain;
use crate::engine::algebra::effort::quietly;
use crate::engine::algebra::simplify::simplify;
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Conditions, Expr, Head, Relation, Signs};
use crate::engine::functions::Breaks;
use crate::engine::limits;
use crate::engine::value::Symbol;

/// Solves an equation, an inequality, or several joined by `and` and `or`.
pub fn solve_statement(
    statement: &Expr,
    x: Symbol,
    field: Field,
    given: &Conditions,
    cx: &Context,
) -> Result<Solved> {
    let parts = if let Head::And = statement.head() {
        statement.operands()
    } else {
        std::slice::from_ref(statement)
    };
    if let Some(equation) = parts.iter().find(|part| difference(part).is_some()) {
        let mut given = given.clone();
        for other in parts.iter().filter(|part| *part != equation) {
            given.add(other);
            given.extend(&real_domain(other));
        }
        return solve_equation(equation, x, field, &given, cx);
    }
    if field == Field::Complex {
        return Err(
            Error::failed("complex numbers have no order").with_hint("SOLVE takes inequalities")
        );
    }
    limits::SIMPLIFIED.check(statement.size())?;
    quietly(cx, |cx| match statement.symbols().iter().all(|symbol| *symbol == x) {
        true => by_signs(statement, x, given, cx),
        false => with_parameters(statement, x, given, cx),
    })
}

fn solved(answer: Answer, steps: Vec<Step>) -> Solved {
    Solved { answer, supposed: Conditions::default(), has_complex: false, steps }
}

/// A linear inequality whose slope has a known sign.
fn with_parameters(
    statement: &Expr,
    x: Symbol,
    given: &Conditions,
    cx: &Context,
) -> Result<Solved> {
    let refusal =
        || Error::failed("an inequality with other symbols must be linear in the unknown");
    let (Head::Relation(relation), [a, b]) = statement.parts() else { return Err(refusal()) };
    let (constant, slope) = as_linear(&(a - b), x, cx)?.ok_or_else(refusal)?;
    let relation = match given.signs(&slope, cx) {
        Signs::POSITIVE => *relation,
        Signs::NEGATIVE => relation.mirrored(),
        _ => {
            let error = Error::failed(format!("the answer depends on the sign of {slope}"));
            return Err(error.with_hint(format!("say which it is, as in assume({slope} > 0)")));
        }
    };
    let result =
        Expr::symbol(x).relation(relation, &simplify(&(constant.opposite() / slope), given, cx)?);
    Ok(solved(Answer::Range(result.clone()), vec![Step { rule: "Isolate the unknown", result }]))
}

/// Expressions whose zeros include every place at which a statement can change.
fn edges(statement: &Expr) -> Result<Vec<Expr>> {
    let mut edges = Vec::new();
    for node in statement.nodes_where(Expr::has_symbols) {
        match node.parts() {
            (Head::Relation(_) | Head::Min | Head::Max, operands) => {
                for (index, a) in operands.iter().enumerate() {
                    edges.extend(operands[..index].iter().map(|b| b - a));
                }
            }
            (Head::Function(function), [u]) => match function.definition().breaks {
                Breaks::CornerAtZero | Breaks::JumpAtZero => edges.push(u.clone()),
                Breaks::None | Breaks::PoleAt(_) | Breaks::PolesAtZerosOf(_) => {}
                _ => return Err(unsolved()),
            },
            (Head::Power, [base, exponent]) if exponent.as_integer().is_none_or(|it| it <= 0) => {
                edges.push(base.clone());
            }
            // The domain of a branch is not among the conditions, so its edges are added here.
            (Head::If, branches) => {
                let domains = branches.iter().map(real_domain).collect::<Vec<_>>();
                let sides = domains.iter().flat_map(Conditions::iter).map(Expr::operands);
                edges.extend(sides.filter(|it| it.len() == 2).map(|it| &it[0] - &it[1]));
            }
            (Head::Named(_) | Head::IsInteger, _) => return Err(unsolved()),
            _ => {}
        }
    }
    Ok(edges)
}

/// The real candidates for the zeros of every edge, rising. A family must be bounded.
fn places(whole: &Expr, x: Symbol, cx: &Context) -> Result<Vec<Expr>> {
    let (counter, none) = (counter_for([whole]), Conditions::default());
    let mut places = Vec::new();
    let mut bounds = Conditions::default();
    let parts = if let Head::And = whole.head() { whole.operands() } else { &[] };
    parts.iter().for_each(|part| bounds.add(part));
    for edge in edges(whole)? {
        let domain = real_domain(&edge);
        let mut finder = Finder::new(x, counter, Field::Real, &domain, cx);
        finder.zeros(&edge)?;
        if finder.supposed.iter().any(|it| !it.has(x)) {
            return Err(unsolved());
        }
        for value in finder.found.into_iter().map(|candidate| candidate.value) {
            if !value.has(counter) {
                places.push(value);
                continue;
            }
            let mut on_counter = Conditions::default();
            bounds.iter().for_each(|bound| on_counter.add(&bound.at(x, &value)));
            let Counts::Few(range) = counts(&on_counter, counter, cx)? else {
                let error = Error::failed("the solutions repeat without end");
                return Err(error
                    .with_hint(format!("give a range, as in `... and 0 <= {x} and {x} < 2*pi`")));
            };
            places.extend(range.map(|index| value.at(counter, &index.into())));
        }
    }
    places.retain(|place| !place.is_undefined() && none.signs(place, cx).is(Signs::REAL));
    let solutions =
        places.into_iter().map(|place| Solution { values: vec![place], conditions: none.clone() });
    Ok(ordered(solutions.collect(), counter, cx)?.into_iter().flat_map(|it| it.values).collect())
}

pub fn by_signs(statement: &Expr, x: Symbol, given: &Conditions, cx: &Context) -> Result<Solved> {
    if statement.symbols().iter().any(|symbol| *symbol != x) {
        return Err(unsolved());
    }
    let mut needs = real_domain(statement);
    let is_about_x = |it: &&Expr| it.symbols() == [x] && !matches!(it.head(), Head::IsInteger);
    given.iter().filter(is_about_x).for_each(|it| needs.add(it));
    let whole = Expr::new(Head::And, needs.iter().chain([statement]).cloned().collect());
    let places = places(&whole, x, cx)?;
    // The stretches and the places between them alternate, so a place has an odd index.
    let mut samples = vec![places.first().map_or(0.into(), |first| first - 1)];
    for (index, place) in places.iter().enumerate() {
        let beyond = places.get(index + 1).map_or_else(|| place + 1, |next| (place + next) / 2);
        samples.extend([place.clone(), beyond]);
    }
    let mut truths = Vec::new();
    for sample in &samples {
        let mut holds = true;
        for need in needs.iter().chain([statement]) {
            holds = holds && truth(&need.at(x, sample), given, cx)? == Some(true);
        }
        truths.push(holds);
    }
    let unknown = Expr::symbol(x);
    let mut steps = Vec::new();
    if !places.is_empty() {
        let result = any_of(places.iter().map(|place| equals(&unknown, place)));
        steps.push(Step { rule: "It can change only where", result });
    }
    for (sample, holds) in samples.iter().zip(&truths) {
        let rule = if *holds { "It holds at" } else { "It fails at" };
        steps.push(Step { rule, result: equals(&unknown, &simplify(sample, given, cx)?) });
    }
    Ok(solved(answer(&unknown, &places, &truths), steps))
}

fn answer(x: &Expr, places: &[Expr], truths: &[bool]) -> Answer {
    let on_places = |wanted: bool| {
        places.iter().zip(truths.iter().skip(1).step_by(2)).filter(move |it| *it.1 == wanted)
    };
    if !truths.contains(&false) {
        return Answer::Every(Conditions::default());
    }
    if truths.iter().step_by(2).all(|holds| !holds) {
        let solution = |(place, _): (&Expr, _)| Solution {
            values: vec![place.clone()],
            conditions: Conditions::default(),
        };
        return Answer::Solutions(on_places(true).map(solution).collect());
    }
    if truths.iter().step_by(2).all(|holds| *holds) {
        let gaps = on_places(false).map(|(place, _)| x.relation(Relation::Unequal, place));
        return Answer::Range(Expr::new(Head::And, gaps.collect()));
    }
    let (mut ranges, mut start) = (Vec::new(), 0);
    for run in truths.chunk_by(|a, b| a == b) {
        let end = start + run.len() - 1;
        let relation =
            |index: usize| if index % 2 == 1 { Relation::AtMost } else { Relation::Less };
        let low = start.checked_sub(1).map(|before| (&places[before / 2], relation(start)));
        let high = places.get(end / 2).map(|place| (place, relation(end)));
        ranges.extend(run[0].then(|| match (low, high) {
            (Some((low, _)), Some((high, _))) if low == high => equals(x, low),
            (Some((low, above)), Some((high, below))) => {
                Expr::new(Head::And, vec![low.relation(above, x), x.relation(below, high)])
            }
            (Some((low, above)), None) => x.relation(above.mirrored(), low),
            (None, high) => high.map_or_else(|| 1.into(), |(high, below)| x.relation(below, high)),
        }));
        start = end + 1;
    }
    Answer::Range(any_of(ranges))
}
