//! Sheets and reports, from the shell.

use std::fs;

use crate::support::{Home, project};

#[test]
fn a_pipe_gets_each_line_with_its_answer_and_the_status_tells_of_a_failure() {
    let home = Home::new();
    home.write("a.sheet", "# Costs\nn = 5\nhotel: n * 135\n\"hi\" .\ntotal\n");
    let printed = [
        "# Costs",
        "n = 5           ⇒ 5",
        "hotel: n * 135  ⇒ 675",
        "\"hi\" .",
        "    hi",
        "total           ⇒ 675",
    ];
    assert_eq!(home.lines(&["a.sheet"], ""), printed);
    let outcome = home.run(&["--sheet", "-"], "x = 1/0\nx + 1\n7\n");
    assert_eq!(outcome.status, Some(1));
    assert!(
        outcome.stdout.ends_with("needs `x` from line 1, which failed\n7        ⇒ 7\n"),
        "{outcome:?}"
    );
    assert!(outcome.stderr.starts_with("error: -:1: "), "{outcome:?}");
    assert_eq!(home.run(&["missing.sheet"], "").status, Some(1));
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 1);
}

#[test]
fn files_are_used_only_with_the_flag() {
    let home = Home::new();
    home.write("a.sheet", "6 7 * \"out.txt\" WRITE\n");
    assert!(home.run(&["a.sheet"], "").stderr.contains("--allow-files"));
    assert!(!home.path().join("out.txt").exists());
    home.lines(&["a.sheet", "--allow-files"], "");
    assert_eq!(home.read("out.txt"), "42");
}

/// The payment is 256000 r / (1 - (1 + r)^-300) with r = 0.0045, and the sag is 5qL⁴/384EI.
#[test]
fn the_examples_give_their_answers() {
    for (name, line, answer) in [
        ("trip", "each:", "1289.75_EUR"),
        ("mortgage", "the loan:", "1556.81"),
        ("beam", "greatest sag:", "6.45±0.40_mm"),
    ] {
        let path = project(&format!("assets/sheets/{name}.sheet"));
        let lines = Home::new().lines(&[path.to_str().unwrap()], "");
        let found = lines.iter().find(|found| found.starts_with(line)).unwrap();
        assert!(found.contains(&format!("⇒ {answer}")), "{found}");
    }
}

#[test]
fn a_report_typesets_formulas_draws_charts_and_leaves_text_as_text() {
    let home = Home::new();
    let words = "<b>&$x_1 \\input{f} 50% [a](b)";
    home.write(
        "a.sheet",
        format!("# {words}\n{words}: y = sqrt(2) / 7 # {words}\nplot(t^2, t, 0, 1)\n")
            .replace("{f}", "f"),
    );
    for out in ["a.html", "a.md", "a.tex", "a.svg", "a.txt"] {
        assert!(home.lines(&["a.sheet", "--export", out], "").is_empty());
    }
    let html = home.read("a.html");
    assert_eq!(html.matches("&lt;b&gt;&amp;$x_1").count(), 4);
    assert!(
        html.contains("<msqrt>") && html.contains("0.202030508910") && html.contains("<polyline")
    );
    assert!(!html.contains("<b>") && !html.contains("<script"));
    let latex = home.read("a.tex");
    assert_eq!(latex.matches(r"\&\$x\_1 \textbackslash{}inputf 50\%").count(), 3);
    assert!(latex.contains(r"\frac{\sqrt{2}}{7}") && latex.contains(r"\begin{picture}"));
    assert_eq!(home.read("a.md").matches(r"&lt;b&gt;&amp;\$x\_1 \\inputf 50% \[a\](b)").count(), 3);
    assert!(
        home.read("a.svg").starts_with("<svg xmlns") && home.read("a.txt").contains("0.2020305")
    );
    assert!(
        home.run(&["--sheet", "a.txt", "--export", "./a.txt"], "")
            .stderr
            .contains("the sheet itself")
    );
    assert!(home.run(&["a.sheet", "--export", "a.pdf"], "").stderr.contains(".html"));
}

#[test]
fn a_history_exports_with_its_assignments_and_charts() {
    let home = Home::new();
    home.lines(
        &["--session", "s"],
        "span = 4 m\nspan * 1000\nplot(x^2, x, 0, 1)\n:export now.svg\n",
    );
    home.lines(&["--session", "s", "--export", "s.md"], "");
    let markdown = home.read("s.md");
    assert!(
        markdown.contains("| `span = 4 m` | `4 m` |\n| `span * 1000` | `4,000 m` |"),
        "{markdown}"
    );
    home.lines(&["--load", "s", "-e", ":export s.html"], "");
    assert!(home.read("s.html").contains(&home.read("now.svg")));
}
