//! Several equations in several unknowns: by elimination if they are linear, by a Gröbner basis if
//! they are polynomials with finitely many solutions, and otherwise by substitution.

use super::check::{Checker, ordered};
use super::equation::counter_for;
use super::finder::Finder;
use super::linear::solve_linear;
use super::{Answer, Field, Solution, Solved, Step, difference, equals, is_zero, unsolved};
use crate::engine::algebra::domain::add_nonzero;
use crate::engine::algebra::effort::{is_arithmetic, quietly};
use crate::engine::algebra::kernels::Kernels;
use crate::engine::algebra::polynomial::{Basis, Polynomial};
use crate::engine::algebra::simplify::simplify;
use crate::engine::algebra::zero::{sign_at, test_zero};
use crate::engine::context::Context;
use crate::engine::error::{Cause, Result};
use crate::engine::expression::{Conditions, Expr, Head, Relation, Signs};
use crate::engine::limits;
use crate::engine::value::Symbol;

/// The most unknowns in a Gröbner basis, and in a chain of substitutions.
const MAX_NONLINEAR: usize = 24;
const MAX_BRANCHES: usize = 2000;

type Values = Vec<(Symbol, Expr)>;

/// Every solution of the equations among the statements, at which the other statements hold.
pub fn solve_system(
    statements: &[Expr],
    unknowns: &[Symbol],
    field: Field,
    given: &Conditions,
    cx: &Context,
) -> Result<Solved> {
    limits::SIMPLIFIED.check(statements.iter().map(Expr::size).sum())?;
    let (equations, others): (Vec<_>, Vec<_>) =
        statements.iter().cloned().partition(|it| difference(it).is_some());
    let mut given = given.clone();
    others.iter().for_each(|statement| given.add(statement));
    quietly(cx, |cx| {
        let checker = Checker::new(&equations, unknowns, field, &given, cx)?;
        let symbols: Vec<Expr> = unknowns.iter().map(|&it| it.into()).collect();
        let counter = counter_for(statements.iter().chain(&symbols).chain(given.iter()));
        let mut system = System {
            unknowns,
            counter,
            all: checker.all_conditions(),
            checker,
            supposed: Conditions::default(),
            steps: Vec::new(),
            solutions: Vec::new(),
            has_complex: false,
            branches: 0,
        };
        system.checker.known.add(&Expr::written(Head::IsInteger, vec![counter.into()]));
        system.solve()?;
        let System { solutions, mut supposed, has_complex, steps, .. } = system;
        supposed.retain(|statement| !given.imply(statement, cx));
        Ok(Solved {
            answer: Answer::Solutions(ordered(solutions, counter, cx)?),
            supposed,
            has_complex,
            steps,
        })
    })
}

struct System<'a> {
    unknowns: &'a [Symbol],
    counter: Symbol,
    checker: Checker<'a>,
    all: Conditions,
    supposed: Conditions,
    steps: Vec<Step>,
    solutions: Vec<Solution>,
    has_complex: bool,
    branches: usize,
}

impl System<'_> {
    fn has_unknown(&self, expression: &Expr) -> bool {
        self.unknowns.iter().any(|unknown| expression.has(*unknown))
    }

    fn solve(&mut self) -> Result<()> {
        let (cx, count) = (self.checker.cx, self.unknowns.len());
        let differences = self.checker.differences.clone();
        let mut kernels = Kernels::of(&differences);
        self.unknowns.iter().for_each(|&unknown| _ = kernels.variable(&unknown.into()));
        let fractions =
            differences.iter().map(|it| kernels.fraction(it, cx)).collect::<Result<Vec<_>>>()?;
        let mut numerators: Vec<_> = fractions.iter().map(|it| it.numerator().clone()).collect();
        let others: Vec<_> =
            fractions.iter().flat_map(|it| it.variables()).filter(|it| *it >= count).collect();
        let degree = |it: &Polynomial| {
            it.monomials().map(|it| (0..count).map(|at| it.exponent(at)).sum::<u32>()).max()
        };
        if !others.iter().any(|&it| self.has_unknown(kernels.kernel(it)))
            && numerators.iter().all(|it| degree(it) <= Some(1))
        {
            let known = &self.checker.known;
            let found = solve_linear(
                &numerators,
                count,
                &mut kernels,
                known,
                &mut self.supposed,
                &mut self.steps,
                cx,
            )?;
            let values =
                found.map(|values| self.unknowns.iter().copied().zip(values).collect::<Values>());
            return values.map_or(Ok(()), |values| self.offer(&values, &[]));
        }
        if count > MAX_NONLINEAR {
            return Err(unsolved());
        }
        let is_rational = !differences
            .iter()
            .any(|it| it.contains(|it| !is_arithmetic(it) && it.as_symbol().is_none()));
        if others.is_empty() && is_rational {
            // One more unknown, which inverts the denominators, keeps them from being zero.
            let denominators =
                Polynomial::product(fractions.iter().map(|it| it.denominator()), cx)?;
            numerators.push(&denominators.shifted(count, 1) - &Polynomial::one());
            let basis = Basis::new(&numerators, cx)?;
            if basis.is_inconsistent() {
                self.steps.push(Step {
                    rule: "Elimination leaves a contradiction",
                    result: is_zero(&1.into()),
                });
                return Ok(());
            }
            if basis.is_finite(count + 1) {
                return self.by_eliminants(&basis, &kernels);
            }
        }
        self.substitute(&differences, &Vec::new(), &[], 0)
    }

    /// Finds each unknown's values from its own equation, and then which of them go together.
    fn by_eliminants(&mut self, basis: &Basis, kernels: &Kernels) -> Result<()> {
        let (cx, none) = (self.checker.cx, Conditions::default());
        let mut partial: Vec<Values> = vec![Vec::new()];
        for (variable, &unknown) in self.unknowns.iter().enumerate() {
            let mut finder = Finder::new(unknown, self.counter, self.checker.field, &none, cx);
            let eliminant = kernels.sum(&basis.eliminant(variable, cx)?, cx)?;
            finder.zeros_after("Eliminating the other unknowns leaves", &eliminant)?;
            self.has_complex |= finder.has_complex;
            self.steps.append(&mut finder.steps);
            limits::SOLUTIONS.check(partial.len() * finder.found.len())?;
            let is_due = |it: &&Expr| {
                it.has(unknown) && !self.unknowns[variable + 1..].iter().any(|later| it.has(*later))
            };
            let due: Vec<_> = self.checker.differences.iter().filter(is_due).collect();
            let mut longer = Vec::new();
            for (values, candidate) in
                partial.iter().flat_map(|it| finder.found.iter().map(move |other| (it, other)))
            {
                let values = [&values[..], &[(unknown, candidate.value.clone())]].concat();
                let point = values
                    .iter()
                    .map(|(symbol, it)| Ok((*symbol, it.evaluate(&[], cx)?)))
                    .collect::<Result<Vec<_>>>()?;
                let mut may_hold = true;
                for difference in &due {
                    may_hold = may_hold
                        && sign_at(difference, &point, cx)?.is_none_or(|it| it == Signs::ZERO);
                }
                longer.extend(may_hold.then_some(values));
            }
            partial = longer;
        }
        partial.iter().try_for_each(|values| self.offer(values, &[]))
    }

    /// Solves one equation for one unknown, and puts each value into the others.
    fn substitute(
        &mut self,
        equations: &[Expr],
        values: &Values,
        when: &[Expr],
        depth: usize,
    ) -> Result<()> {
        let cx = self.checker.cx;
        self.branches += 1;
        if self.branches > MAX_BRANCHES || depth > 2 * MAX_NONLINEAR {
            return Err(unsolved());
        }
        let mut open = Vec::new();
        for equation in equations {
            if equation.is_undefined() {
                return Ok(());
            }
            let mut known = self.checker.known.clone();
            when.iter().for_each(|statement| known.add(statement));
            match () {
                () if test_zero(equation, &known, cx)?.is_zero() => {}
                () if self.has_unknown(equation) => open.push(equation.clone()),
                () if equation.has(self.counter) => return Err(unsolved()),
                () => return add_nonzero(&mut self.supposed, equation, cx),
            }
        }
        if open.is_empty() {
            return self.offer(values, when);
        }
        let all = self.all.clone();
        let (index, finder) = self.easiest(&open, values, &all)?;
        let Finder { x, found, supposed, mut steps, has_complex, .. } = finder;
        self.has_complex |= has_complex;
        self.steps.push(Step { rule: "Take the equation", result: is_zero(&open[index]) });
        self.steps.append(&mut steps);
        for statement in supposed.iter() {
            match statement.parts() {
                // What was supposed of another unknown may be false, which is one more case.
                (Head::Relation(Relation::Unequal), [a, b]) if self.has_unknown(statement) => {
                    self.steps.push(Step { rule: "Take the case", result: equals(a, b) });
                    self.substitute(&[&[a - b], &open[..]].concat(), values, when, depth + 1)?;
                }
                _ => self.supposed.add(statement),
            }
        }
        open.remove(index);
        for candidate in found {
            let put = |it: &Expr| it.at(x, &candidate.value);
            let mut values: Values =
                values.iter().map(|(symbol, value)| (*symbol, put(value))).collect();
            values.push((x, candidate.value.clone()));
            let when: Vec<_> = when.iter().chain(&candidate.when).map(put).collect();
            self.substitute(&open.iter().map(put).collect::<Vec<_>>(), &values, &when, depth + 1)?;
        }
        Ok(())
    }

    /// The equation and the unknown that leave the least to do, with the candidates for it.
    fn easiest<'b>(
        &self,
        equations: &[Expr],
        values: &Values,
        all: &'b Conditions,
    ) -> Result<(usize, Finder<'b>)>
    where
        Self: 'b,
    {
        let mut best: Option<((usize, usize, usize), usize, Finder)> = None;
        let is_counted =
            equations.iter().chain(values.iter().map(|it| &it.1)).any(|it| it.has(self.counter));
        for (index, equation) in equations.iter().enumerate() {
            for &x in self.unknowns.iter().filter(|x| equation.has(**x)) {
                let mut finder =
                    Finder::new(x, self.counter, self.checker.field, all, self.checker.cx);
                match finder.zeros(equation) {
                    Err(error) if error.cause() == Some(&Cause::Unsolved) => continue,
                    outcome => outcome?,
                }
                let is_family = finder.found.iter().any(|it| it.value.has(self.counter));
                if finder.vanishes || (is_counted && is_family && !equation.has(self.counter)) {
                    continue;
                }
                let cases = finder.supposed.iter().filter(|it| self.has_unknown(it)).count();
                let size = finder.found.iter().map(|it| it.value.size()).sum();
                let cost = (cases, usize::from(is_family), size);
                if best.as_ref().is_none_or(|best| cost < best.0) {
                    best = Some((cost, index, finder));
                }
            }
        }
        best.map(|(_, index, finder)| (index, finder)).ok_or_else(unsolved)
    }

    /// Checks some values, and keeps them if they are a solution.
    fn offer(&mut self, values: &[(Symbol, Expr)], when: &[Expr]) -> Result<()> {
        let cx = self.checker.cx;
        let mut all = Values::new();
        for &unknown in self.unknowns {
            let value = Expr::symbol(unknown).substitute(values);
            let is_long =
                value.has_symbols() && value.contains(|it| it.depth() > 1 && !is_arithmetic(it));
            all.push((
                unknown,
                if is_long { simplify(&value, &self.checker.known, cx)? } else { value },
            ));
        }
        let conditions = self.checker.check(&all, when, None)?;
        let Some(mut conditions) = conditions else { return Ok(()) };
        if all.iter().any(|(_, value)| value.has(self.counter)) {
            conditions.add(&Expr::written(Head::IsInteger, vec![self.counter.into()]));
        }
        let result = Expr::new(
            Head::And,
            all.iter().map(|(x, value)| equals(&(*x).into(), value)).collect(),
        );
        self.steps.push(Step { rule: "Put back, it satisfies every equation", result });
        self.solutions.push(Solution {
            values: all.into_iter().map(|(_, value)| value).collect(),
            conditions,
        });
        Ok(())
    }
}
