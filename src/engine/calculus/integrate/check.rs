//! The checks on an antiderivative: its derivative is the integrand, it is real where that is, and
//! it has no jump where that is bounded.

use crate::engine::algebra::{points, test_zero, within_polls};
use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::expression::{Conditions, Expr, Head};
use crate::engine::functions::{Breaks, Function};
use crate::engine::guard::numerical;
use crate::engine::settings::DOUBLE_PRECISION;
use crate::engine::value::{Symbol, Value};

const CHECK_POLLS: u64 = 3_000_000;
/// So many choices of the other symbols are tried.
const SETTINGS: usize = 2;
/// The zeros of a divisor are sought at this many even steps either side of zero, and then at
/// growing ones.
const STEPS: i32 = 64;
const STEP: f64 = 0.2113;

pub fn passes(
    result: &Expr,
    f: &Expr,
    x: Symbol,
    given: &Conditions,
    cx: &Context,
) -> Result<bool> {
    let verdict = within_polls(CHECK_POLLS, cx, |cx| {
        let difference = result.derivative(x, cx)? - f;
        let has_digits = result.contains(|it| matches!(it.head(), Head::Literal(Value::Number(_))));
        let is_proved = !has_digits && test_zero(&difference, given, cx)?.is_zero();
        if !is_proved && !has_digits {
            return Ok(false);
        }
        let suspects = suspects(result, x);
        if is_proved && suspects.is_empty() && result.is_real() {
            return Ok(true);
        }
        let mut rough = numerical(cx);
        rough.settings.precision = DOUBLE_PRECISION;
        let mut constants = given.clone();
        constants.retain(|statement| !statement.has(x));
        let others: Expr =
            (result + f).symbols().into_iter().filter(|it| *it != x).map(Expr::from).sum();
        for mut point in points(&others, &constants, cx)?.into_iter().take(SETTINGS) {
            point.push((x, Value::ZERO));
            let mut sampler = Sampler { point, cx: &rough };
            let is_sound = sampler.is_real(result, f, given)?
                && sampler.has_no_jump(result, f, &suspects)?
                && (is_proved || sampler.is_small(&difference, f)?);
            if !is_sound {
                return Ok(false);
            }
        }
        Ok(true)
    })?;
    Ok(verdict == Some(true))
}

/// Values in doubles. The variable is the last of the point's symbols.
struct Sampler<'a> {
    point: Vec<(Symbol, Value)>,
    cx: &'a Context<'a>,
}

/// What a function is at a place.
#[derive(Clone, Copy, PartialEq)]
enum Sample {
    Real(f64),
    Complex,
    Missing,
}

fn grid() -> Vec<f64> {
    let far = (1..=12).map(|count| f64::from(STEPS) * STEP * 1.7_f64.powi(count));
    let positive: Vec<_> =
        (0..STEPS).map(|count| (f64::from(count) + 0.37) * STEP).chain(far).collect();
    positive.iter().rev().map(|place| -1.01 * place).chain(positive.iter().copied()).collect()
}

impl Sampler<'_> {
    fn move_to(&mut self, at: f64) {
        if let Some(last) = self.point.last_mut() {
            last.1 = Value::double(at);
        }
    }

    fn sample(&mut self, f: &Expr, at: f64) -> Result<Sample> {
        self.move_to(at);
        Ok(match f.evaluate(&self.point, self.cx) {
            Ok(Value::Number(number)) => match number.parts().map(|part| part.to_f64()) {
                [re, im, ..] if im.abs() <= 1e-9 * (1.0 + re.abs()) => Sample::Real(re),
                _ => Sample::Complex,
            },
            Err(error) if !error.is_catchable() => self.cx.poll().map(|()| Sample::Missing)?,
            _ => Sample::Missing,
        })
    }

    fn real(&mut self, f: &Expr, at: f64) -> Result<f64> {
        Ok(if let Sample::Real(value) = self.sample(f, at)? { value } else { f64::NAN })
    }

    /// Whether it is real where the integrand is, and the conditions hold.
    fn is_real(&mut self, result: &Expr, f: &Expr, domain: &Conditions) -> Result<bool> {
        if result.is_real() || f.contains(|node| matches!(node.head(), Head::I)) {
            return Ok(true);
        }
        for place in [-6.3, -2.7, -1.4, -0.83, -0.21, 0.17, 0.61, 0.93, 1.6, 2.9, 4.4, 7.7] {
            if !self.is_outside(domain, place)
                && self.sample(result, place)? == Sample::Complex
                && self.is_real_throughout(f, place)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Complex values are slow to find, and are not needed where a condition plainly fails.
    fn is_outside(&mut self, domain: &Conditions, at: f64) -> bool {
        self.move_to(at);
        let holds = |it: &Expr| it.evaluate(&self.point, self.cx)?.condition();
        domain.iter().any(|statement| matches!(holds(statement), Ok(false)))
    }

    /// Whether every part of it is real here. Two imaginary factors make no real integrand.
    fn is_real_throughout(&mut self, f: &Expr, at: f64) -> Result<bool> {
        for node in f.nodes().filter(|node| !node.is_real() && !node.is_statement()) {
            if self.real(node, at)?.is_nan() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_small(&mut self, difference: &Expr, f: &Expr) -> Result<bool> {
        let mut agreed = 0;
        for place in [-3.1, -1.3, -0.4, 0.3, 0.8, 1.9, 4.7] {
            let (error, size) = (self.real(difference, place)?, self.real(f, place)?);
            if error.abs() > 1e-9 * (1.0 + size.abs()) {
                return Ok(false);
            }
            agreed += usize::from(error.is_finite());
        }
        Ok(agreed >= 3)
    }

    fn has_no_jump(&mut self, result: &Expr, f: &Expr, suspects: &[Expr]) -> Result<bool> {
        for part in suspects {
            for place in self.zeros(part)? {
                let step = 1e-4 * (1.0 + place.abs());
                let mut across = |f: &Expr, step: f64| {
                    Ok::<_, crate::engine::error::Error>((
                        self.real(f, place - step)?,
                        self.real(f, place + step)?,
                    ))
                };
                let (near, far) = (across(f, step / 16.0)?, across(f, step)?);
                let bound = 1.5 * far.0.abs().max(far.1.abs()) + 1e-9;
                let (before, after) = across(result, step)?;
                let is_bounded = near.0.abs() <= bound && near.1.abs() <= bound;
                if is_bounded
                    && (after - before).abs() > 4.0 * step * bound + 1e-6 * (1.0 + after.abs())
                {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The places where its size has a low point on the grid, narrowed down.
    fn zeros(&mut self, part: &Expr) -> Result<Vec<f64>> {
        const MOST: usize = 6;
        let grid = grid();
        let sizes: Vec<_> =
            grid.iter().map(|at| self.real(part, *at).map(f64::abs)).collect::<Result<_>>()?;
        let mut dips: Vec<_> = (1..grid.len() - 1)
            .filter(|&at| sizes[at] < sizes[at - 1] && sizes[at] <= sizes[at + 1])
            .collect();
        dips.sort_by(|a, b| grid[*a].abs().total_cmp(&grid[*b].abs()));
        let mut zeros = Vec::new();
        for dip in dips.into_iter().take(MOST) {
            let (mut low, mut high) = (grid[dip - 1], grid[dip + 1]);
            for _ in 0..24 {
                let (middle, nudge) = (low.midpoint(high), (high - low) / 64.0);
                match self.real(part, middle - nudge)?.abs()
                    < self.real(part, middle + nudge)?.abs()
                {
                    true => high = middle + nudge,
                    false => low = middle - nudge,
                }
            }
            zeros.push(low.midpoint(high));
        }
        Ok(zeros)
    }
}

/// The parts at whose zeros an antiderivative could jump. Only a sign, a root beside a divisor, or
/// a bounded function of something unbounded can make it.
fn suspects(result: &Expr, x: Symbol) -> Vec<Expr> {
    let gaps = |part: &Expr| {
        let conditions = Conditions::of_domain(part);
        let sides = conditions.iter().filter(|it| it.has(x) && it.operands().len() == 2);
        sides.map(|it| &it.operands()[0] - &it.operands()[1]).collect::<Vec<_>>()
    };
    let mut suspects = Vec::new();
    for node in result.nodes_where(|node| node.has(x)) {
        match node.parts() {
            (Head::Function(Function::Ln), _) => {}
            (Head::Function(function), [u]) => {
                suspects.extend(gaps(u));
                match function.definition().breaks {
                    Breaks::JumpAtZero => suspects.push(u.clone()),
                    Breaks::JumpsAtIntegers => suspects.push((u * Expr::pi()).call(Function::Sin)),
                    _ => {}
                }
            }
            (Head::Product, factors) => {
                let is_root = |it: &Expr| {
                    it.as_power().1.as_integer().is_none()
                        || it.argument_of(Function::Abs).is_some()
                };
                if factors.iter().any(|it| it.has(x) && (is_root(it) || is_root(it.as_power().0))) {
                    suspects.extend(gaps(node));
                    let radicands =
                        factors.iter().filter(|it| is_root(it)).map(|it| it.as_power().0);
                    suspects.extend(radicands.flat_map(gaps));
                }
            }
            _ => {}
        }
    }
    suspects.sort();
    suspects.dedup();
    suspects
}
