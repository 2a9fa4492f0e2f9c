//! Formulas as they were typed, and tidy expressions, in each output.

use super::{Layout, Room, fit};
use crate::engine::host::NullHost;
use crate::engine::settings::Settings;
use crate::engine::syntax::written;
use crate::testing::state_after;

fn typed(text: &str) -> Layout {
    Layout::of_formula(&written::read_saved(text), &Settings::default()).unwrap()
}

fn tidy(text: &str) -> Layout {
    let state = state_after(&format!("'{text}'"));
    let cx = state.context(&NullHost);
    Layout::of_term(state.deque.get(0).unwrap(), &cx).unwrap()
}

#[test]
fn one_row_has_the_brackets_that_keep_the_meaning() {
    for (text, expected) in [
        ("(a + b)/(c*d)", "(a + b)/(c d)"),
        ("a/b/c", "(a/b)/c"),
        ("a/b*c", "(a/b) c"),
        ("a - (b - c)", "a − (b − c)"),
        ("2 * -3", "2 × (−3)"),
        ("-2^2", "−2²"),
        ("(-2)^2", "(−2)²"),
        ("2^(a + b)", "2^(a + b)"),
        ("2^3^2", "2^(3²)"),
        ("(a/b)^2", "(a/b)²"),
        ("(2 m)^2", "(2 m)²"),
        ("sqrt(a + 1)*b", "√(a + 1) b"),
        ("sin(x)^2 + sin(x)^-1", "sin²(x) + sin(x)⁻¹"),
        ("(n + 1)!", "(n + 1)!"),
        ("(a mod 3) * 2", "(a mod 3) × 2"),
        ("price * qty", "price × qty"),
        ("2*pi*r", "2 π r"),
        ("log(8, 2) + abs(x1)", "log₂(8) + |x₁|"),
        ("60 mph to km/h", "60 mph → km/h"),
        ("b = 50 ± 0.5 mm", "b = 50 ± 0.5 mm"),
        ("5 +/- 0.1 kN", "5 ± 0.1 kN"),
        ("2 m ± 5 mm", "2 m ± 5 mm"),
        ("(50 ± 0.5) mm * 2", "(50 ± 0.5) mm × 2"),
        ("f(x) = x^2", "f(x) = x²"),
    ] {
        assert_eq!(typed(text).one_row().to_string(), expected, "{text}");
    }
}

#[test]
fn several_rows_have_bars_roots_and_limits() {
    for (text, expected) in [
        ("(1 - x^2)/(x^2 + 1)^2", "  1 − x²\n─────────\n(x² + 1)²"),
        ("(1/x + 1)^2", "⎛1    ⎞²\n⎜─ + 1⎟\n⎝x    ⎠"),
        ("sqrt(x + 1)", " _____\n√x + 1"),
        ("sqrt(a/b)", " ┌──\n │ a\n │ ─\n╲│ b"),
        ("exp(-y/2)", " −y/2\ne"),
        ("integrate(x^2, x, 0, 1)", "⌠1\n⎮  x² dx\n⌡0"),
        ("sum(k^2, k, 1, n)", "  n\n  ∑    k²\nk = 1"),
        ("limit(f, x, 0)", " lim   f\nx → 0"),
        ("deriv(x^2 + x, x)", " d\n── (x² + x)\ndx"),
    ] {
        assert_eq!(typed(text).several_rows().to_string(), expected, "{text}");
    }
}

#[test]
fn an_expression_as_latex() {
    for (text, expected) in [
        ("(x + 1)/2", r"\frac{x + 1}{2}"),
        ("x^2 + 2x + 1", "x^{2} + 2 x + 1"),
        ("sqrt(x^2 + 1)", r"\sqrt{x^{2} + 1}"),
        ("theta*sin(theta)", r"\theta \sin(\theta)"),
        ("exp(-x)", "e^{-x}"),
        ("x <= 2", r"x \le 2"),
    ] {
        assert_eq!(tidy(text).latex(), expected, "{text}");
    }
    let integral = typed("integrate(1/x, x, 1, 2)").latex();
    assert_eq!(integral, r"\int_{1}^{2}\,\frac{1}{x}\,dx");
}

#[test]
fn a_long_sum_is_broken_before_its_signs() {
    let state = state_after("'x^4 + 4x^3 + 6x^2 + 4x + 1'");
    let fitted = fit(state.deque.get(0).unwrap(), &state.settings, Room { width: 16, height: 4 });
    assert_eq!(fitted.picture.to_string(), "x⁴ + 4x³ + 6x²\n  + 4x + 1");
}

#[test]
fn the_screen_sets_algebra_as_a_textbook_does() {
    for (program, expected) in [
        ("'atan(x/2)/2'", "½ atan(x/2)"),
        ("'x/2 - sin(2x)/4'", "x\n─ − ¼ sin(2x)\n2"),
        ("'ln(x)/7'", "1\n─ ln(x)\n7"),
        ("'1/(x + 1/y)'", "   1\n───────\nx + 1/y"),
        ("'x^5/120 - x^3/6 + x'", "    x³    x⁵\nx − ── + ───\n     6   120"),
        ("'x^2 - 2x + 3'", "x² − 2x + 3"),
        ("'sqrt(x) - 1'", "√x − 1"),
        ("[-1 2 SQRT - 2 SQRT 1 -]", "[−1 − √2, −1 + √2]\n = [−2.41421…, 0.414214…]"),
        ("[1 2 SQRT - 2 SQRT 1 +]", "[1 − √2, 1 + √2]\n = [−0.414214…, 2.41421…]"),
    ] {
        let (state, room) = (state_after(program), Room { width: 30, height: 5 });
        let fitted = fit(state.deque.get(0).unwrap(), &state.settings, room);
        assert_eq!(fitted.picture.to_string(), expected, "{program}");
    }
}
