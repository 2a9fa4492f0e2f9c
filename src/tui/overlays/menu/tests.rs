//! Searches in people's own words.

use super::Menu;
use crate::engine::state::State;

/// The start of the choice that must come first, and the searches for it. They are model-written.
const SEARCHES: &str = "
(€84.50 + 15%) | tip; how much to tip; tipping; add VAT; sales tax; gratuity
(€84.50 + 15%)/4 | split the bill; splitting a bill; split bill with friends; per person
20% off | discount; percent off; sale price
15% of | percentage of a number; percent of
€120/ | remove VAT; price before tax
percentchange | percentage change
pmt( | mortgage; monthly payment; how do I calculate my mortgage; car loan
nper( | how long to pay off my loan; credit card interest
:set format | show fractions; exact answer
price = | variables
:save | save my work
AMORT | amortization; repayment schedule
€1000* | compound interest; inflation
1.08_USD | exchange rate; convert euros to dollars; currency conversion
:sheet | budget; notepad; shopping list; sheet; spreadsheet
5 km to | convert km to miles; kg to pounds
350 degF | fahrenheit to celsius
days until | days until; how many days until christmas; countdown
days between | days between two dates
years between | how old am I; age
(today + | add days to a date; due date
(5:30pm | hours worked
0.375 to | decimal to fraction
pi to 2 dp | 2 decimal places; sig figs
FIX | fix 2
'x^2 + 1' | expression; expressions; algebra
solve(2x | solve for x; solving equations; equation
solve(x^2 - 5x | quadratic; quadratic equations; solve a quadratic equation
solve([ | solve two equations; simultaneous equations; system of equations; solve simultaneous equations
solve(x^2 < 4) | inequalities
solve(v = | rearrange a formula; make x the subject
factor( | factorise a quadratic; factoring polynomials
FACTOR | factorise; prime factors
expand( | expand brackets
SIMPLIFY | simplify
simplify( | simplifying expressions
APART | partial fractions
TOGETHER | common denominator
POLYDIV | long division
subst( | substitute
ASSUME | assumption
STEPS | show working; step by step; show the steps
DERIV | derivative; differentiate
diff( | second derivative
solve(deriv | turning points; stationary point
integrate(x*cos | antiderivative; indefinite integral; integration by parts
integrate(x^2 | definite integral; area under the curve
INTEGRATE | integral
TAYLOR | taylor series; maclaurin
limit( | limit at infinity
sum(k | sum of a series; sigma notation
LATEX | latex; tex
latex( | copy as latex
plot( | graph a function; draw a graph
polyfit( | line of best fit; best fit line
fitplot( | plot a fit; plot the trend line
FORECAST | forecast; predict
LINREG | linear regression
:export | export a report; pdf; html; markdown; save a chart
:load | import a csv; open csv file
:set ascii | ascii; screen reader
:set decimal | decimal comma
1/(1/ | parallel resistors; resistors in parallel
floatbits( | float32
MEAN | average
STDEV | standard deviation
SQRT | square root
MATCH | regex; regular expression
";

#[test]
fn the_right_choice_comes_first() {
    let mut menu = Menu::of_words(&State::default());
    let mut faults = Vec::new();
    for (wanted, queries) in SEARCHES.lines().filter_map(|line| line.split_once(" | ")) {
        for query in queries.split("; ") {
            menu.query = query.to_owned();
            menu.narrow();
            let first = menu.chosen().map_or("nothing", |(_, choice)| &choice.text);
            if !first.starts_with(wanted) {
                faults.push(format!("{query}: {first}, not {wanted}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
