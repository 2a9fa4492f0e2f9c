//! `SOLVE` and `CSOLVE` on equations, inequalities and systems.

use super::operands::{only_symbol, symbols_in};
use crate::engine::algebra::solve::{self, Answer, Field, Solution, Solved};
use crate::engine::algebra::{self, brief};
use crate::engine::analysis::proved::{Compiled, Effort};
use crate::engine::context::Context;
use crate::engine::error::{self, Error, ErrorKind, Result};
use crate::engine::expression::{Conditions, Expr, Head, Relation, Signs};
use crate::engine::settings::DOUBLE_PRECISION;
use crate::engine::state::Step;
use crate::engine::value::{Expression, Symbol, Value};
use crate::engine::vm::Machine;
use crate::engine::warning::{Cause, Warning};
use crate::engine::words::broadcast::gather;
use crate::engine::words::program::expressions::with_calls_made;
use crate::engine::words::solving::all_roots;

/// The most parts in an equation that is searched numerically after it has passed a limit.
const MAX_SEARCHED: usize = 1000;
const GLANCE: Effort = Effort { most: 1000, share: 0.25 };

/// Whether the top value is one that `SOLVE` takes without a range.
pub fn is_algebraic(top: &Value) -> bool {
    match top {
        Value::List(items) => {
            !items.is_empty() && items.iter().all(|it| is_algebraic(it) && it.as_list().is_err())
        }
        Value::Expression(expression) => expression.tree.has_symbols(),
        _ => matches!(top, Value::Bool(_)),
    }
}

pub fn solve_real(m: &mut Machine) -> Result<()> {
    solve(m, Field::Real)
}

pub fn solve_complex(m: &mut Machine) -> Result<()> {
    solve(m, Field::Complex)
}

struct Problem {
    /// An equation whose sides differ by a number is already true or false, and stands as 0 or 1.
    statements: Vec<Expr>,
    unknowns: Vec<Symbol>,
    /// Whether each solution is a list.
    is_system: bool,
    /// The assumptions, and the conditions that came with the statements.
    given: Conditions,
    /// Those of the conditions that are about the parameters alone.
    carried: Conditions,
    is_approximate: bool,
    operands: usize,
}

impl Problem {
    fn read(m: &mut Machine) -> Result<Self> {
        let items =
            |value: &Value| value.as_list().map_or_else(|_| vec![value.clone()], |it| it.to_vec());
        let top = m.peek(0)?;
        let named: Option<Vec<_>> = items(top).iter().map(Value::as_symbol).collect();
        let named = named.filter(|it| !it.is_empty() && m.peek(1).is_ok());
        let operands = 1 + usize::from(named.is_some());
        let subject = m.peek(operands - 1)?.clone();
        let is_system = match &named {
            Some(_) => matches!(top, Value::List(_)),
            None => matches!(subject, Value::List(_)),
        };
        let (mut statements, mut carried, mut is_approximate) =
            (Vec::new(), Conditions::default(), false);
        let mut made = Vec::new();
        for item in items(&subject) {
            let expression = match item {
                Value::Bool(holds) => Expr::int((!holds).into()).into(),
                Value::Expression(_) | Value::Number(_) => Expression::of(&item, &m.context())?,
                _ => return Err(item.type_error("an equation or an inequality")),
            };
            let expression = with_calls_made(m, expression)?;
            carried.extend(&expression.conditions);
            is_approximate |= expression.is_approximate;
            statements.push(expression.tree.clone());
            made.push(item);
        }
        let unknowns = match named {
            Some(named) => named,
            None if is_system => symbols_in(&made),
            None => vec![only_symbol(&symbols_in(&made)).map_err(|error| {
                let below = m.peek(1).ok().and_then(Value::as_expression);
                match below.is_some_and(|it| it.tree.is_statement()) {
                    true => error.with_hint("for a system, write `solve([..., ...], [x, y])`"),
                    false => error,
                }
            })?],
        };
        if let Some((_, twice)) =
            unknowns.iter().enumerate().find(|(at, it)| unknowns[..*at].contains(it))
        {
            return Err(Error::failed(format!("`{twice}` is among the unknowns twice")));
        }
        if statements.is_empty() || unknowns.is_empty() {
            return Err(subject.type_error("an equation with a symbol in it"));
        }
        let mut given = m.state.assumptions.clone();
        given.extend(&carried);
        // An assumption can be forgotten, so the solutions carry those on their parameters.
        let is_used = |symbol: &Symbol| statements.iter().any(|it| it.has(*symbol));
        let assumed = m.state.assumptions.iter().filter(|it| it.symbols().iter().any(is_used));
        assumed.for_each(|statement| carried.add(statement));
        carried.retain(|statement| !unknowns.iter().any(|it| statement.has(*it)));
        Ok(Self { statements, unknowns, is_system, given, carried, is_approximate, operands })
    }

    fn value(&self, tree: &Expr, conditions: &[&Conditions], cx: &Context) -> Result<Value> {
        let mut result = Expression::from(tree.clone());
        conditions.iter().chain([&&self.carried]).for_each(|it| result.conditions.extend(it));
        result.is_approximate = self.is_approximate;
        result.into_value(cx)
    }

    fn exactly(&self, field: Field, cx: &Context) -> Result<Solved> {
        if self.is_system
            || self.statements.len() > 1
                && self.statements.iter().all(|it| solve::difference(it).is_some())
        {
            return solve::solve_system(&self.statements, &self.unknowns, field, &self.given, cx);
        }
        solve::solve_statement(&self.whole(), self.unknowns[0], field, &self.given, cx)
    }

    /// Whether a numerical search may serve where the exact methods passed a limit. It would not
    /// where that was the limit on the members of a family.
    fn is_short(&self) -> bool {
        self.statements
            .iter()
            .all(|it| it.size() <= MAX_SEARCHED && !it.contains(Expr::is_circular))
    }

    fn whole(&self) -> Expr {
        Expr::new(Head::And, self.statements.clone())
    }
}

fn solve(m: &mut Machine, field: Field) -> Result<()> {
    let problem = Problem::read(m)?;
    let (result, steps) = match problem.exactly(field, &m.context()) {
        Err(error) if error.cause() == Some(&error::Cause::Unsolved) && field == Field::Real => {
            numerically(m, &problem, error)?
        }
        Err(error)
            if error.kind() == ErrorKind::Limit && field == Field::Real && problem.is_short() =>
        {
            m.context().poll()?;
            numerically(m, &problem, error)?
        }
        solved => written(&problem, solved?, field, &m.context())?,
    };
    if field == Field::Real {
        mention_bases(&problem, &m.context());
    }
    let start = Step::new("Solve", problem.whole());
    m.state.replace(problem.operands, [result.clone()])?;
    m.state.derivations.note(&result, [start].into_iter().chain(steps));
    Ok(())
}

/// A power of a negative base is real only for special exponents, which are not looked for.
fn mention_bases(problem: &Problem, cx: &Context) {
    let mut bases = Conditions::default();
    for node in problem.statements.iter().flat_map(Expr::nodes) {
        if let (Head::Power, [base, exponent]) = node.parts()
            && exponent.has_symbols()
            && problem.unknowns.iter().any(|unknown| base.has(*unknown))
            && problem.given.signs(base, cx).may_be(Signs::NEGATIVE)
        {
            bases.add(&base.relation(Relation::Greater, &0.into()));
        }
    }
    bases.iter().for_each(|statement| cx.host.warn(searched_only_where(statement)));
}

fn searched_only_where(statement: &Expr) -> Warning {
    let message = format!("solutions were looked for only where {statement}");
    Warning::new(Cause::Unsettled, message)
}

/// Where the solutions have conditions of their own, a pipe is told which has which.
fn mention_conditions(x: Symbol, solutions: &[Solution], cx: &Context) {
    let owners = |statement: &Expr| {
        let has_it = |it: &&Solution| it.conditions.iter().any(|own| own == statement);
        Vec::from_iter(solutions.iter().filter(has_it).map(|it| format!("{x} = {}", it.values[0])))
    };
    for statement in solutions.iter().flat_map(|it| it.conditions.iter()) {
        let owners = owners(statement);
        if owners.len() < solutions.len() && !matches!(statement.head(), Head::IsInteger) {
            let message = format!("{} holds where {statement}", owners.join(" or "));
            cx.host.warn(Warning::new(Cause::Condition(statement.short_hash()), message));
        }
    }
}

fn written(
    problem: &Problem,
    solved: Solved,
    field: Field,
    cx: &Context,
) -> Result<(Value, Vec<Step>)> {
    let Solved { answer, mut supposed, has_complex, steps } = solved;
    let warn = |cause, message: String| cx.host.warn(Warning::new(cause, message));
    let is_empty = matches!(&answer, Answer::Solutions(solutions) if solutions.is_empty());
    let is_about_unknown = |statement: &Expr| problem.unknowns.iter().any(|it| statement.has(*it));
    for statement in supposed.iter() {
        match is_about_unknown(statement) {
            true => cx.host.warn(searched_only_where(statement)),
            false => warn(
                Cause::Condition(statement.short_hash()),
                format!("this holds where {statement}"),
            ),
        }
    }
    supposed.retain(|statement| !is_about_unknown(statement));
    if is_empty && has_complex && field == Field::Real {
        warn(
            Cause::NoRealSolution,
            "there is no real solution; `csolve` looks for complex ones".into(),
        );
    }
    let one = |Solution { values, conditions }: &Solution| {
        // A number stays a solution where the suppositions fail, so it need not carry them. Its
        // other conditions are left to a neighbour that has symbols.
        let has_formula = values.iter().any(Expr::has_symbols);
        let mut values = values.iter().map(|it| match it.has_symbols() {
            true => problem.value(it, &[&supposed, conditions], cx),
            false if has_formula => problem.value(it, &[], cx),
            false => problem.value(it, &[conditions], cx),
        });
        match problem.is_system {
            true => gather(cx, values),
            false => values.next().unwrap_or(Ok(Value::ZERO)),
        }
    };
    let result = match answer {
        Answer::Every(conditions) => return Err(every(problem.unknowns[0], &conditions)),
        Answer::Range(statement) => problem.value(&statement, &[&supposed], cx)?,
        Answer::Solutions(solutions) => {
            let is_free =
                |x: &&Symbol| solutions.iter().flat_map(|it| &it.values).any(|it| it.has(**x));
            let free: Vec<_> =
                problem.unknowns.iter().filter(is_free).map(|it| format!("`{it}`")).collect();
            if !free.is_empty() {
                warn(
                    Cause::FreeUnknown,
                    format!("the equations leave {} free", free.join(" and ")),
                );
            }
            if !problem.is_system {
                mention_conditions(problem.unknowns[0], &solutions, cx);
            }
            gather(cx, solutions.iter().map(one))?
        }
    };
    Ok((result, steps.into_iter().map(|step| Step::new(step.rule, step.result)).collect()))
}

fn every(x: Symbol, conditions: &Conditions) -> Error {
    Error::failed(match conditions.is_empty() {
        true => format!("every value of `{x}` is a solution"),
        false => format!("every value of `{x}` is a solution, where {conditions}"),
    })
}

/// The search on intervals, for one equation with no parameter.
fn numerically(m: &mut Machine, problem: &Problem, failure: Error) -> Result<(Value, Vec<Step>)> {
    let (x, whole) = (problem.unknowns[0], problem.whole());
    let parts =
        if let Head::And = whole.head() { whole.operands() } else { std::slice::from_ref(&whole) };
    let (equations, others): (Vec<_>, Vec<_>) =
        parts.iter().partition(|it| solve::difference(it).is_some());
    let (Some(f), 1, false) = (
        equations.first().and_then(|it| solve::difference(it)),
        equations.len(),
        problem.is_system,
    ) else {
        return Err(failure);
    };
    if f.symbols() != [x] {
        return Err(
            failure.with_hint("with numbers for the other symbols, it can be solved numerically")
        );
    }
    let mut needs = problem.given.clone();
    others.into_iter().for_each(|statement| needs.add(statement));
    needs.retain(|statement| statement.symbols() == [x]);
    let [low, high] = ends(x, &needs, &m.context())?;
    let hint = format!("try a range, as in `solve(... and 0 <= {x} and {x} <= 10)`");
    if may_be_endless(&f, x, [&low, &high], &m.context())? {
        let message = format!("{} may have endless solutions, with no formula", brief(&whole));
        return Err(Error::failed(message).with_hint(hint));
    }
    // A digit can't tell whether a root is a hole, so the search must know of those.
    let mut function = Expression::from(f.clone());
    function.conditions = needs.clone();
    function.conditions.retain(|it| matches!(it.head(), Head::Relation(Relation::Unequal)));
    let function = function.as_function_of(x, &m.context())?;
    let outcome =
        m.on_own_deque(vec![function.into(), low, high], all_roots).and_then(|mut left| left.pop());
    let roots = outcome.map_err(|error| match error.is_catchable() {
        true => Error::failed(format!(
            "found no exact way to solve {}, and {}",
            brief(&whole),
            error.message()
        ))
        .with_hint(hint),
        false => error,
    })?;
    let cx = &m.context();
    let mut kept = Vec::new();
    for root in roots.as_list()?.iter() {
        let holds = |it: &Expr| {
            algebra::attempt(cx, |cx| it.evaluate(&[(x, root.clone())], cx)?.condition())
        };
        if needs.iter().map(holds).collect::<Result<Vec<_>>>()?.iter().all(|it| *it == Some(true)) {
            kept.push(root.clone());
        }
    }
    let message = "no formula was found for the solutions, so they come from a numerical search";
    cx.host.warn(Warning::new(Cause::Numerical, message));
    let step = Step::new("No exact method serves, so search on intervals for the zeros of", f);
    Ok((Value::list(kept)?, vec![step]))
}

/// Whether a function with waves in it has roots that an endless search can't come to the end of.
fn may_be_endless(f: &Expr, x: Symbol, ends: [&Value; 2], cx: &Context) -> Result<bool> {
    let ends = [ends[0].real()?, ends[1].real()?];
    if !f.contains(Expr::is_circular) || ends.iter().all(|end| end.check_finite().is_ok()) {
        return Ok(false);
    }
    let Some(function) = Compiled::new(f, x, cx)? else { return Ok(false) };
    Ok(!function.roots(ends, GLANCE, DOUBLE_PRECISION, cx.host)?.unsettled.is_empty())
}

/// The nearest bounds that the conditions put on x.
fn ends(x: Symbol, conditions: &Conditions, cx: &Context) -> Result<[Value; 2]> {
    use Relation::{AtLeast, AtMost, Greater, Less};
    let end = |relations: [Relation; 2], head, sign: f64| {
        let bounds: Vec<_> = (conditions.iter())
            .filter(|it| matches!(it.head(), Head::Relation(own) if relations.contains(own)))
            .filter(|it| it.operands()[0].as_symbol() == Some(x) && !it.operands()[1].has_symbols())
            .map(|it| it.operands()[1].clone())
            .collect();
        match bounds.is_empty() {
            true => Ok(Value::double(sign * f64::INFINITY)),
            false => Expr::new(head, bounds).evaluate(&[], cx),
        }
    };
    Ok([end([Greater, AtLeast], Head::Max, -1.0)?, end([Less, AtMost], Head::Min, 1.0)?])
}
