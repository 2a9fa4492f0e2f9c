//! Probability distributions.

use crate::engine::context::Context;
use crate::engine::error::Result;
use crate::engine::functions::Meaning::Bounded;
use crate::engine::functions::thin_tail;
use crate::engine::intervals::distributions as bounds;
use crate::engine::number::Real;
use crate::engine::statistics::distributions::{
    Binomial, ChiSquared, Distribution, Exponential, Fisher, Normal, Poisson, Student,
};
use crate::engine::value::Value;
use crate::engine::vm::Run::{Binary, Ternary};
use crate::engine::vm::{Topic, word};
use crate::engine::words::broadcast::each_exactly;

pub static TOPIC: Topic = Topic {
    name: "distributions",
    summary: "The value comes first and may be a list; the parameters follow. `df` is the degrees of freedom. Every digit is right, far into the tails.",
    words: &[
        word(
            "NORMPDF",
            "x mean deviation -- density",
            "the density of the normal distribution",
            &["0 0 1 NORMPDF ⇒ 0.398942280401433"],
            Ternary(|cx, x, a, b| density::<Normal>(cx, x, &[a, b])),
        )
        .meaning(Bounded(|tape, x| bounds::density(bounds::normal, tape, x)))
        .terms("normal distribution, gaussian, bell curve, density")
        .elsewhere("HP NDIST, R dnorm, TI normalpdf")
        .related("NORMCDF NORMSF NORMINV"),
        word(
            "NORMCDF",
            "x mean deviation -- p",
            "the probability of x or less in the normal distribution",
            &["1.96 0 1 NORMCDF ⇒ 0.97500210485178"],
            Ternary(|cx, x, a, b| lower_tail::<Normal>(cx, x, &[a, b])),
        )
        .meaning(Bounded(|tape, x| bounds::lower_tail(bounds::normal, tape, x)))
        .terms("normal distribution, gaussian, bell curve, z score, z table, cumulative")
        .elsewhere("spreadsheets NORM.DIST NORMDIST, R pnorm, TI normalcdf")
        .related("NORMPDF NORMSF NORMINV"),
        word(
            "NORMSF",
            "x mean deviation -- p",
            "the probability of more than x in the normal distribution",
            &["130 100 15 NORMSF ⇒ 0.0227501319481792"],
            Ternary(|cx, x, a, b| upper_tail::<Normal>(cx, x, &[a, b])),
        )
        .meaning(Bounded(|tape, x| bounds::upper_tail(bounds::normal, tape, x)))
        .terms("normal distribution, p value, z test, Q function, upper tail, survival")
        .elsewhere("HP UTPN")
        .related("NORMPDF NORMCDF NORMINV"),
        word(
            "NORMINV",
            "p mean deviation -- x",
            "the x at which NORMCDF is p",
            &["0.975 0 1 NORMINV ⇒ 1.95996398454005"],
            Ternary(|cx, x, a, b| quantile::<Normal>(cx, x, &[a, b])),
        )
        .terms("normal distribution, probit, critical value, confidence interval, quantile")
        .elsewhere("spreadsheets NORM.INV, R qnorm, TI invNorm")
        .related("NORMPDF NORMCDF NORMSF"),
        word(
            "TPDF",
            "x df -- density",
            "the density of Student's t distribution",
            &["0 4 TPDF ⇒ 0.375"],
            Binary(|cx, x, a| density::<Student>(cx, x, &[a])),
        )
        .meaning(Bounded(|tape, x| bounds::density(bounds::student, tape, x)))
        .terms("t distribution, student's t, density")
        .elsewhere("R dt")
        .related("TCDF TSF TINV"),
        word(
            "TCDF",
            "x df -- p",
            "the probability of x or less in Student's t distribution",
            &["2 10 TCDF ⇒ 0.96330598261463"],
            Binary(|cx, x, a| lower_tail::<Student>(cx, x, &[a])),
        )
        .meaning(Bounded(|tape, x| bounds::lower_tail(bounds::student, tape, x)))
        .terms("t distribution, student's t, cumulative")
        .elsewhere("spreadsheets T.DIST, R pt")
        .related("TPDF TSF TINV"),
        word(
            "TSF",
            "x df -- p",
            "the probability of more than x in Student's t distribution",
            &["1 1 TSF ⇒ 0.25"],
            Binary(|cx, x, a| upper_tail::<Student>(cx, x, &[a])),
        )
        .meaning(Bounded(|tape, x| bounds::upper_tail(bounds::student, tape, x)))
        .terms("t distribution, student's t, t test, p value, upper tail")
        .elsewhere("HP UTPT, spreadsheets T.DIST.RT TDIST")
        .related("TPDF TCDF TINV"),
        word(
            "TINV",
            "p df -- x",
            "the x at which TCDF is p; one-tailed, unlike a spreadsheet's TINV",
            &["0.975 10 TINV ⇒ 2.22813885198627"],
            Binary(|cx, x, a| quantile::<Student>(cx, x, &[a])),
        )
        .terms(
            "t distribution, student's t, critical value, confidence interval, quantile, inverse",
        )
        .elsewhere("spreadsheets T.INV, R qt, TI invT")
        .related("TPDF TCDF TSF"),
        word(
            "CHI2PDF",
            "x df -- density",
            "the density of the chi-squared distribution",
            &["2 2 CHI2PDF ⇒ 0.183939720585721"],
            Binary(|cx, x, a| density::<ChiSquared>(cx, x, &[a])),
        )
        .meaning(Bounded(|tape, x| bounds::density(bounds::chi_squared, tape, x)))
        .terms("chi squared distribution, chi square, density")
        .elsewhere("R dchisq")
        .related("CHI2CDF CHI2SF CHI2INV"),
        word(
            "CHI2CDF",
            "x df -- p",
            "the probability of x or less in the chi-squared distribution",
            &["3.84 1 CHI2CDF ⇒ 0.949956478751295"],
            Binary(|cx, x, a| lower_tail::<ChiSquared>(cx, x, &[a])),
        )
        .meaning(Bounded(|tape, x| bounds::lower_tail(bounds::chi_squared, tape, x)))
        .terms("chi squared distribution, chi square, cumulative")
        .elsewhere("spreadsheets CHISQ.DIST, R pchisq")
        .related("CHI2PDF CHI2SF CHI2INV"),
        word(
            "CHI2SF",
            "x df -- p",
            "the probability of more than x in the chi-squared distribution",
            &["10 3 CHI2SF ⇒ 0.0185661354630432"],
            Binary(|cx, x, a| upper_tail::<ChiSquared>(cx, x, &[a])),
        )
        .meaning(Bounded(|tape, x| bounds::upper_tail(bounds::chi_squared, tape, x)))
        .terms("chi squared distribution, chi square test, p value, goodness of fit, upper tail")
        .elsewhere("HP UTPC, spreadsheets CHISQ.DIST.RT CHIDIST")
        .related("CHI2PDF CHI2CDF CHI2INV"),
        word(
            "CHI2INV",
            "p df -- x",
            "the x at which CHI2CDF is p",
            &["0.95 1 CHI2INV ⇒ 3.84145882069413"],
            Binary(|cx, x, a| quantile::<ChiSquared>(cx, x, &[a])),
        )
        .terms("chi squared distribution, chi square, critical value, quantile, inverse")
        .elsewhere("spreadsheets CHISQ.INV, R qchisq")
        .related("CHI2PDF CHI2CDF CHI2SF"),
        word(
            "FPDF",
            "x df1 df2 -- density",
            "the density of the F distribution",
            &["1 2 2 FPDF ⇒ 0.25"],
            Ternary(|cx, x, a, b| density::<Fisher>(cx, x, &[a, b])),
        )
        .meaning(Bounded(|tape, x| bounds::density(bounds::fisher, tape, x)))
        .terms("F distribution, fisher snedecor, density")
        .related("FCDF FSF FINV"),
        word(
            "FCDF",
            "x df1 df2 -- p",
            "the probability of x or less in the F distribution",
            &["3 2 2 FCDF ⇒ 0.75"],
            Ternary(|cx, x, a, b| lower_tail::<Fisher>(cx, x, &[a, b])),
        )
        .meaning(Bounded(|tape, x| bounds::lower_tail(bounds::fisher, tape, x)))
        .terms("F distribution, fisher snedecor, cumulative")
        .elsewhere("spreadsheets F.DIST, R pf")
        .related("FPDF FSF FINV"),
        word(
            "FSF",
            "x df1 df2 -- p",
            "the probability of more than x in the F distribution",
            &["4 3 20 FSF ⇒ 0.0220769996623624"],
            Ternary(|cx, x, a, b| upper_tail::<Fisher>(cx, x, &[a, b])),
        )
        .meaning(Bounded(|tape, x| bounds::upper_tail(bounds::fisher, tape, x)))
        .terms("F distribution, fisher snedecor, F test, anova, p value, upper tail")
        .elsewhere("HP UTPF, spreadsheets F.DIST.RT FDIST")
        .related("FPDF FCDF FINV"),
        word(
            "FINV",
            "p df1 df2 -- x",
            "the x at which FCDF is p; a spreadsheet's FINV takes the upper tail",
            &["0.95 3 20 FINV ⇒ 3.09839121214078"],
            Ternary(|cx, x, a, b| quantile::<Fisher>(cx, x, &[a, b])),
        )
        .terms("F distribution, fisher snedecor, critical value, quantile, inverse")
        .elsewhere("spreadsheets F.INV, R qf")
        .related("FPDF FCDF FSF"),
        word(
            "EXPPDF EXPONPDF",
            "x rate -- density",
            "the density of the exponential distribution",
            &["0 3 EXPPDF ⇒ 3"],
            Binary(|cx, x, a| density::<Exponential>(cx, x, &[a])),
        )
        .meaning(Bounded(|tape, x| bounds::density(bounds::exponential, tape, x)))
        .terms("exponential distribution, waiting time, density")
        .elsewhere("R dexp")
        .related("EXPCDF EXPSF EXPINV"),
        word(
            "EXPCDF EXPONCDF",
            "x rate -- p",
            "the probability of x or less in the exponential distribution",
            &["1 2 EXPCDF ⇒ 0.864664716763387"],
            Binary(|cx, x, a| lower_tail::<Exponential>(cx, x, &[a])),
        )
        .meaning(Bounded(|tape, x| bounds::lower_tail(bounds::exponential, tape, x)))
        .terms("exponential distribution, waiting time, cumulative")
        .elsewhere("spreadsheets EXPON.DIST, R pexp")
        .related("EXPPDF EXPSF EXPINV"),
        word(
            "EXPSF EXPONSF",
            "x rate -- p",
            "the probability of more than x in the exponential distribution",
            &["1 2 EXPSF ⇒ 0.135335283236613"],
            Binary(|cx, x, a| upper_tail::<Exponential>(cx, x, &[a])),
        )
        .meaning(Bounded(|tape, x| bounds::upper_tail(bounds::exponential, tape, x)))
        .terms("exponential distribution, waiting time, reliability, upper tail")
        .related("EXPPDF EXPCDF EXPINV"),
        word(
            "EXPINV EXPONINV",
            "p rate -- x",
            "the x at which EXPCDF is p",
            &["0.5 1 EXPINV ⇒ 0.693147180559945"],
            Binary(|cx, x, a| quantile::<Exponential>(cx, x, &[a])),
        )
        .terms("exponential distribution, waiting time, quantile, inverse")
        .elsewhere("R qexp")
        .related("EXPPDF EXPCDF EXPSF"),
        word(
            "BINOMPDF BINOMPMF",
            "k trials chance -- p",
            "the probability of exactly k in the binomial distribution",
            &["3 10 1/2 BINOMPDF ⇒ 0.1171875"],
            Ternary(|cx, x, a, b| density::<Binomial>(cx, x, &[a, b])),
        )
        .meaning(Bounded(|tape, x| bounds::density(bounds::binomial, tape, x)))
        .terms("binomial distribution, coin tosses, bernoulli trials, probability mass")
        .elsewhere("R dbinom")
        .related("BINOMCDF BINOMSF BINOMINV"),
        word(
            "BINOMCDF",
            "k trials chance -- p",
            "the probability of k or less in the binomial distribution",
            &["3 10 1/2 BINOMCDF ⇒ 0.171875"],
            Ternary(|cx, x, a, b| lower_tail::<Binomial>(cx, x, &[a, b])),
        )
        .meaning(Bounded(|tape, x| bounds::lower_tail(bounds::binomial, tape, x)))
        .terms("binomial distribution, coin tosses, bernoulli trials, cumulative")
        .elsewhere("spreadsheets BINOM.DIST, R pbinom")
        .related("BINOMPDF BINOMSF BINOMINV"),
        word(
            "BINOMSF",
            "k trials chance -- p",
            "the probability of more than k in the binomial distribution",
            &["3 10 1/2 BINOMSF ⇒ 0.828125"],
            Ternary(|cx, x, a, b| upper_tail::<Binomial>(cx, x, &[a, b])),
        )
        .meaning(Bounded(|tape, x| bounds::upper_tail(bounds::binomial, tape, x)))
        .terms("binomial distribution, coin tosses, bernoulli trials, upper tail")
        .related("BINOMPDF BINOMCDF BINOMINV"),
        word(
            "BINOMINV",
            "p trials chance -- k",
            "the least k at which BINOMCDF reaches p",
            &["0.5 10 1/2 BINOMINV ⇒ 5"],
            Ternary(|cx, x, a, b| quantile::<Binomial>(cx, x, &[a, b])),
        )
        .terms("binomial distribution, coin tosses, bernoulli trials, quantile, inverse")
        .elsewhere("spreadsheets BINOM.INV CRITBINOM, R qbinom")
        .related("BINOMPDF BINOMCDF BINOMSF"),
        word(
            "POISSONPDF POISSONPMF",
            "k mean -- p",
            "the probability of exactly k in the Poisson distribution",
            &["0 1 POISSONPDF ⇒ 0.367879441171442"],
            Binary(|cx, x, a| density::<Poisson>(cx, x, &[a])),
        )
        .meaning(Bounded(|tape, x| bounds::density(bounds::poisson, tape, x)))
        .terms("poisson distribution, arrivals, probability mass")
        .elsewhere("R dpois")
        .related("POISSONCDF POISSONSF POISSONINV"),
        word(
            "POISSONCDF",
            "k mean -- p",
            "the probability of k or less in the Poisson distribution",
            &["2 3 POISSONCDF ⇒ 0.423190081126844"],
            Binary(|cx, x, a| lower_tail::<Poisson>(cx, x, &[a])),
        )
        .meaning(Bounded(|tape, x| bounds::lower_tail(bounds::poisson, tape, x)))
        .terms("poisson distribution, arrivals, cumulative")
        .elsewhere("spreadsheets POISSON.DIST, R ppois")
        .related("POISSONPDF POISSONSF POISSONINV"),
        word(
            "POISSONSF",
            "k mean -- p",
            "the probability of more than k in the Poisson distribution",
            &["2 3 POISSONSF ⇒ 0.576809918873156"],
            Binary(|cx, x, a| upper_tail::<Poisson>(cx, x, &[a])),
        )
        .meaning(Bounded(|tape, x| bounds::upper_tail(bounds::poisson, tape, x)))
        .terms("poisson distribution, arrivals, upper tail")
        .related("POISSONPDF POISSONCDF POISSONINV"),
        word(
            "POISSONINV",
            "p mean -- k",
            "the least k at which POISSONCDF reaches p",
            &["0.95 3 POISSONINV ⇒ 6"],
            Binary(|cx, x, a| quantile::<Poisson>(cx, x, &[a])),
        )
        .terms("poisson distribution, arrivals, quantile, inverse")
        .elsewhere("R qpois")
        .related("POISSONPDF POISSONCDF POISSONSF"),
    ],
};

fn apply<D: Distribution>(
    cx: &Context,
    x: &Value,
    parameters: &[&Value],
    function: fn(&D, &Real, &Context) -> Result<Real>,
) -> Result<Value> {
    each_exactly(cx, x, parameters, |all, cx| {
        thin_tail(function(&D::new(&all[1..], cx)?, &all[0], cx), cx)
    })
}

fn density<D: Distribution>(cx: &Context, x: &Value, parameters: &[&Value]) -> Result<Value> {
    apply(cx, x, parameters, D::density)
}

fn lower_tail<D: Distribution>(cx: &Context, x: &Value, parameters: &[&Value]) -> Result<Value> {
    apply(cx, x, parameters, |of: &D, x, cx| of.tails(x, cx)?.lower(cx))
}

fn upper_tail<D: Distribution>(cx: &Context, x: &Value, parameters: &[&Value]) -> Result<Value> {
    apply(cx, x, parameters, |of: &D, x, cx| of.tails(x, cx)?.upper(cx))
}

fn quantile<D: Distribution>(cx: &Context, p: &Value, parameters: &[&Value]) -> Result<Value> {
    apply(cx, p, parameters, D::quantile)
}
