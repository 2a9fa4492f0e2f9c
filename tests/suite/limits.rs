//! The limits where files are involved, and the state that a limit leaves.

use crate::support::Home;

#[test]
fn a_script_that_runs_itself_is_stopped() {
    let home = Home::new();
    home.write("self.walc", "\"self.walc\" FILE 1");
    let message = home.failure(&["--max-memory", "2M", "-e", "\"self.walc\" FILE"], "");
    assert!(message.contains("past the limit of"), "{message}");
}

#[test]
fn a_session_past_a_limit_is_refused_and_left_alone() {
    let values = [
        ("[".repeat(501) + &"]".repeat(501), "500 levels"),
        ("1e999999999999".to_owned(), "20 million digits"),
        ("1_m^1001".to_owned(), "1000 factors"),
        (format!("[{}]", "{} ".repeat(500_000)), "16 MiB of memory"),
    ];
    for (value, limit) in values {
        let (home, text) = (Home::new(), format!("(version: 1, deque: [\"{value}\"])"));
        home.write("big.ron", &text);
        let arguments = ["--max-memory", "16M", "--session", "big.ron", "-e", "1"];
        let message = home.failure(&arguments, "");
        assert!(message.contains(limit), "{message}");
        let kept = home.read("big.ron");
        assert!(kept == text);
    }
}

#[test]
fn a_limit_keeps_the_state() {
    let mut calculator = walc::Calculator::new();
    calculator.evaluate("1/4_km [1] 7 =x").unwrap();
    for program in ["0 =x 100 { : 2 LIST } TIMES", "$ 1001 **", "1e9 IDENTITY"] {
        let error = calculator.evaluate(program).unwrap_err();
        assert!(error.to_string().contains("past the limit of"), "{error}");
    }
    calculator.evaluate("x").unwrap();
    assert_eq!(calculator.deque().unwrap(), ["0.25_km", "[1]", "7"]);
}

#[test]
fn quantities_come_back_identical_from_a_session() {
    let home = Home::new();
    let values = "[1/3_km ~0.1_W/(m*K) 20_°C 1i_ohm set[1_B] { 2_s^-1 * }]";
    home.lines(&["--session", "s", "-e", &format!("{values} =kept")], "");
    let check = format!("kept {values} = kept 1 !! UVAL TYPE kept");
    let printed = "[0.333333333333333_km 0.1_W/(m*K) 20_°C 1i_ohm set[1_B] { 2_s^-1 * }]";
    let lines = home.lines(&["--session", "s", "-e", &check], "");
    assert_eq!(lines, ["true", "float", printed]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_cap_on_memory_gives_an_error_and_no_crash() {
    let home = Home::new();
    let script = "ulimit -v 262144; exec \"$0\" -e '{ true } { 1 RIGHT } WHILE'";
    let output = std::process::Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_walc")])
        .env_clear()
        .env("HOME", home.path())
        .output()
        .unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1), "{message}");
    assert!(message.contains("128 MiB of memory"), "{message}");
}

#[test]
#[cfg(target_os = "linux")]
fn long_arithmetic_under_a_cap_on_memory_never_aborts() {
    // The first is refused beforehand. The second passes the cap, which is below the limit.
    for program in ["3 2e7 ^ DUP * STR LEN", "1 19000000 RANGE"] {
        let script = "ulimit -v 150000; exec \"$0\" --max-memory 1G -e \"$1\"";
        let mut shell = std::process::Command::new("sh");
        let output = shell.args(["-c", script, crate::support::WALC, program]).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(1), "{message}");
        assert!(message.starts_with("error:") && message.contains("memory"), "{message}");
    }
}
