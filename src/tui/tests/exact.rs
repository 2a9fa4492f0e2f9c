//! Exact reals on the screen: closed forms, endless digits, and formulas too long for a frame.

use super::driver::after;

#[test]
fn a_closed_form_stands_before_the_digits() {
    let mut driver = after("8 SQRT<Enter>PI 3 /<Enter>6 LN<Enter>-3 SQRT 1 +<Enter>");
    driver.shows(&["2√2 = 2.82842712474619…"]).shows(&["π/3 = 1.0471975511966…"]);
    driver.shows(&["ln(6) = 1.79175946922806…"]).shows(&["1 + √3 i = 1 + 1.73205"]);
    driver.press("25 PRECISION<Enter>").shows(&["2.828427124746190097603377…"]).lacks("≈");
}

#[test]
fn inspecting_scrolls_through_the_digits_without_end() {
    let mut driver = after("PI<Enter><Shift-Tab><Enter>");
    driver.shows(&["π"]).shows(&["3.…"]).shows(&["  1  1415926535 8979323846 2643383279"]);
    // The six nines from place 762 are not rounded away.
    driver.shows(&["751  5187072113 4999999837"]);
    for _ in 0..3 {
        driver.press("<End>");
    }
    // Places 15,951 to 16,000, from mpmath.
    driver.shows(&["15951  3845534372 9141446513"]);
}

#[test]
fn a_long_formula_gets_its_digits_after_the_frame() {
    let mut driver = after("1 2000 RANGE \\SIN MAP SUM<Enter>");
    // The sum is sin(1000) sin(1000.5) / sin(1/2), from mpmath.
    let deadline = std::time::Instant::now() + std::time::Duration::from_secs(60);
    while !driver.settle().frame().contains("1.71657870949183…") {
        assert!(std::time::Instant::now() < deadline, "{}", driver.frame());
    }
}

#[test]
fn editing_an_exact_real_keeps_it_exact() {
    let mut driver = after("[8 SQRT 1 SIN]<Enter><Shift-Tab>e");
    driver.reads("[2*sqrt(2) 0r(sin:1)]");
    driver.press("<Enter><Esc>[8 SQRT 1 SIN] =<Enter>").holds("true");
}

#[test]
fn an_equality_without_proof_says_so() {
    after("1/4 GAMMA 3/4 GAMMA * PI 2 SQRT * -<Enter>").shows(&["≈0"]).shows(&["not proved"]);
}
