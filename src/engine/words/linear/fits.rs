//! Fitting curves to paired data.

use crate::engine::analysis::{Polynomial, graph};
use crate::engine::chart::{LARGEST, Series, Span};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::expression::{Expr, Head};
use crate::engine::functions::{Function, Meaning};
use crate::engine::guard::{GUARD_DIGITS, finer, numerical, settle};
use crate::engine::layout::Layout;
use crate::engine::number::{self, Number, Real};
use crate::engine::settings::Settings;
use crate::engine::statistics::gaps::whole_pairs;
use crate::engine::statistics::{Fit, Model};
use crate::engine::syntax::Signature;
use crate::engine::value::{Symbol, Value};
use crate::engine::vm::Run::{Binary, Direct, Many, Ternary};
use crate::engine::vm::{Effects, Machine, Topic, word};
use crate::engine::words::broadcast::{numeric, require_one_length};
use crate::engine::words::science::plot::{dots, show};

pub static TOPIC: Topic = Topic {
    name: "fits",
    summary: "Least-squares curves through paired data, exact on exact data. A model is a polynomial's degree, or \"exp\", \"log\" or \"power\".",
    words: &[
        word(
            "POLYFIT",
            "xs ys degree -- coefficients",
            "fit a polynomial by least-squares regression; its highest power comes first",
            &["[0 1 2 3] [1 3 9 19] 2 POLYFIT ⇒ [2 0 1]"],
            Ternary(|cx, xs, ys, degree| {
                Value::list(parameters(cx, xs, ys, Model::Polynomial(degree.count()?))?)
            }),
        )
        .terms("polynomial regression, curve fit, trend line")
        .related("POLYVAL RSQUARED FITPLOT"),
        word(
            "POLYVAL",
            "coefficients x -- y",
            "evaluate a polynomial, whose highest power comes first",
            &["[2 0 1] 10 POLYVAL ⇒ 201", "[2 0 1] [1 2] POLYVAL ⇒ [3 9]"],
            Binary(|cx, coefficients, x| {
                let numbers = coefficients.as_list()?.iter().map(|it| it.number().cloned());
                let polynomial = Polynomial::new(numbers.collect::<Result<Vec<_>>>()?);
                numeric(cx, x, |x, cx| settle(&polynomial.at(x, &finer(cx, GUARD_DIGITS))?, cx))
            }),
        )
        .meaning(Meaning::Polynomial)
        .terms("evaluate a polynomial, horner")
        .elsewhere("HP PEVAL")
        .related("POLYFIT POLYROOTS"),
        word(
            "FORECAST",
            "xs ys x -- y",
            "predict y at an x, from the least-squares line through paired data",
            &["[1 2 3] [3 5 7] 10 FORECAST ⇒ 21", "[0 1 2] [0 0 3] [3 5] FORECAST ⇒ [4 7]"],
            Ternary(|cx, xs, ys, x| {
                let line = fit(cx, xs, ys, Model::Polynomial(1))?;
                numeric(cx, x, |x, cx| settle(&line.at(x, &finer(cx, GUARD_DIGITS))?, cx))
            }),
        )
        .terms("predict, extrapolate, linear trend")
        .elsewhere("spreadsheets TREND")
        .related("LINREG POLYVAL"),
        word(
            "EXPFIT",
            "xs ys -- a b",
            "fit exponential growth or decay, y = a e^(bx), by regression on ln y",
            &["[0 1 2] [3 6 12] EXPFIT ⇒ 3 0.693147180559945"],
            Many(2, |cx, data| parameters(cx, &data[0], &data[1], Model::Exponential)),
        )
        .terms("exponential regression, curve fit, growth")
        .elsewhere("spreadsheets LOGEST")
        .related("LOGFIT POWERFIT"),
        word(
            "LOGFIT",
            "xs ys -- a b",
            "fit a logarithmic curve, y = a + b ln x, by regression",
            &["[1 10 100] [5 7 9] LOGFIT ⇒ 5 0.868588963806504"],
            Many(2, |cx, data| parameters(cx, &data[0], &data[1], Model::Logarithmic)),
        )
        .terms("logarithmic regression, curve fit")
        .related("EXPFIT POWERFIT"),
        word(
            "POWERFIT",
            "xs ys -- a b",
            "fit a power law, y = a x^b, by regression on ln x and ln y",
            &["[1 2 4] [5 20 80] POWERFIT ⇒ 5 2"],
            Many(2, |cx, data| parameters(cx, &data[0], &data[1], Model::Power)),
        )
        .terms("power law regression, curve fit")
        .elsewhere("HP PWRFIT")
        .related("EXPFIT LOGFIT"),
        word(
            "RSQUARED",
            "xs ys model -- r2",
            "R², the goodness of a fit or coefficient of determination, from 0 to 1",
            &["[1 2 3] [1 3 2] 1 RSQUARED ⇒ 0.25", "[0 1 2] [3 6 12] \"exp\" RSQUARED ⇒ 1"],
            Ternary(|cx, xs, ys, name| {
                Ok(settle(&fit(cx, xs, ys, model(name)?)?.r_squared(cx)?, cx)?.into())
            }),
        )
        .terms("r squared, coefficient of determination, goodness of fit")
        .elsewhere("spreadsheets RSQ")
        .related("CORR"),
        word(
            "FITPLOT",
            "xs ys model --",
            "chart: the data with a fitted curve, its equation and R²; the model is \"linear\", a polynomial's degree, \"exp\", \"log\" or \"power\"",
            &["[1 2 3 4] [2 4 9 15] \"linear\" FITPLOT ⇒", "[1 2 3 4] [2 4 9 15] \"exp\" FITPLOT ⇒"],
            Direct(3, plot),
        )
        .effects(Effects::OUTPUT.union(Effects::CALLS).union(Effects::CATCHES))
        .signature(&Signature::NO_RESULT)
        .terms("plot a fit, trend line chart")
        .related("SCATTER POLYFIT"),
    ],
};

fn model(value: &Value) -> Result<Model> {
    let model = match value.as_text().map(str::to_ascii_lowercase).as_deref() {
        Ok("line" | "linear") => Some(Model::Polynomial(1)),
        Ok("quadratic") => Some(Model::Polynomial(2)),
        Ok("cubic") => Some(Model::Polynomial(3)),
        Ok("exp" | "exponential") => Some(Model::Exponential),
        Ok("log" | "logarithmic") => Some(Model::Logarithmic),
        Ok("power") => Some(Model::Power),
        _ => value.count().ok().map(Model::Polynomial),
    };
    model.ok_or_else(|| value.type_error("a polynomial's degree, or \"exp\", \"log\" or \"power\""))
}

fn fit(cx: &Context, xs: &Value, ys: &Value, model: Model) -> Result<Fit> {
    let (xs, ys) = (xs.as_list()?, ys.as_list()?);
    require_one_length(xs, ys)?;
    let [xs, ys] = whole_pairs(xs, ys, cx);
    Fit::new(model, &xs, &ys, cx)
}

fn parameters(cx: &Context, xs: &Value, ys: &Value, model: Model) -> Result<Vec<Value>> {
    let settled = |parameter: &Number| settle(&*parameter.simplified(cx)?, cx).map(Value::from);
    fit(cx, xs, ys, model)?.parameters.iter().map(settled).collect()
}

fn plot(m: &mut Machine) -> Result<()> {
    let model = model(m.peek(0)?)?;
    let mut chart = dots(m, 1)?;
    let cx = &numerical(&m.context());
    let fit = fit(cx, m.peek(2)?, m.peek(1)?, model)?;
    let fine = &finer(cx, GUARD_DIGITS);
    let mut sample = |x| match fit.at(&Real::double(x).into(), fine) {
        Err(error) if !error.is_catchable() => Err(error),
        y => Ok(y.ok().and_then(|y| y.as_real().map(Real::to_f64)).filter(|y| y.abs() <= LARGEST)),
    };
    let xs = m.peek(2)?.as_list()?.iter().filter_map(|x| Some(x.real().ok()?.to_f64()));
    let runs = graph::trace(&mut sample, Span::around(xs).unwrap_or(chart.viewport.x))?.runs;
    let goodness = match fit.r_squared(cx) {
        Ok(r_squared) => format!("R² = {}, ", short(&r_squared, cx)?),
        Err(error) if error.is_catchable() => String::new(),
        Err(error) => return Err(error),
    };
    chart.title = format!("{goodness}y = {}", plain_equation(&fit, cx)?);
    let settings = &m.state.settings;
    chart.captions.heading = formula(&fit, cx)
        .ok()
        .and_then(|formula| Layout::of_formula(&formula, settings))
        .map(|layout| format!("{goodness}y = {}", layout.in_one_row(settings.ascii)))
        .unwrap_or_default();
    // The dots are drawn last, so that the curve hides none.
    chart.series.insert(0, Series::Line { name: "fit".to_owned(), runs });
    show(m, 3, chart, None)
}

fn short(number: &Number, cx: &Context) -> Result<String> {
    let settings = Settings { digits: Some(4), ..Settings::default() };
    Ok(number.approximate(cx)?.abbreviated(&settings, 16))
}

/// The fitted curve, with its parameters to four digits.
fn formula(fit: &Fit, cx: &Context) -> Result<Expr> {
    let x = || Expr::symbol(Symbol::new("x"));
    let term = |number: &Number, factor: Option<Expr>| -> Result<Expr> {
        let digits = short(&number.parts()[0].abs().into(), cx)?;
        let size = number::parse(&digits)?.ok_or_else(|| Error::wants("a number", &digits))?;
        let size =
            (digits != "1" || factor.is_none()).then(|| Expr::leaf(Head::Literal(size.into())));
        let product = Expr::joined(Head::Product, size.into_iter().chain(factor).collect());
        let is_negative = number.parts()[0].is_negative();
        Ok(if is_negative { Expr::written(Head::Negate, vec![product]) } else { product })
    };
    let power = |exponent| Expr::written(Head::Power, vec![x(), exponent]);
    let call = |function, argument| Expr::written(Head::Function(function), vec![argument]);
    let terms = match (fit.model, &fit.parameters[..]) {
        (Model::Exponential, [a, b]) => {
            vec![term(a, Some(call(Function::Exp, term(b, Some(x()))?)))?]
        }
        (Model::Logarithmic, [a, b]) => {
            vec![term(a, None)?, term(b, Some(call(Function::Ln, x())))?]
        }
        (Model::Power, [a, b]) => vec![term(a, Some(power(term(b, None)?)))?],
        (_, coefficients) => (coefficients.iter().zip((0..coefficients.len() as i64).rev()))
            .filter(|(coefficient, _)| !coefficient.is_zero())
            .map(|(coefficient, degree)| term(coefficient, (degree > 0).then(|| x().powi(degree))))
            .collect::<Result<_>>()?,
    };
    Ok(if terms.is_empty() { Expr::int(0) } else { Expr::joined(Head::Sum, terms) })
}

/// The same as a batch run prints it.
fn plain_equation(fit: &Fit, cx: &Context) -> Result<String> {
    let term = |number: &Number, factor: &str, is_first: bool| -> Result<String> {
        let (is_negative, size) = (number.parts()[0].is_negative(), number.parts()[0].abs());
        let sign = [[" + ", " - "], ["", "-"]][usize::from(is_first)][usize::from(is_negative)];
        Ok(format!("{sign}{}{factor}", short(&size.into(), cx)?))
    };
    Ok(match (fit.model, &fit.parameters[..]) {
        (Model::Exponential, [a, b]) => format!("{} e^({}x)", short(a, cx)?, short(b, cx)?),
        (Model::Logarithmic, [a, b]) => short(a, cx)? + &term(b, " ln x", false)?,
        (Model::Power, [a, b]) => format!("{}x^{}", short(a, cx)?, short(b, cx)?),
        (_, coefficients) => {
            let mut text = String::new();
            for (coefficient, power) in coefficients.iter().zip((0..coefficients.len()).rev()) {
                let factor = match power {
                    0 | 1 => "x".repeat(power),
                    _ => format!("x^{power}"),
                };
                if !coefficient.is_zero() || (power == 0 && text.is_empty()) {
                    text += &term(coefficient, &factor, text.is_empty())?;
                }
            }
            text
        }
    })
}
