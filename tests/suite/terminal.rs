//! The real binary in a pseudo-terminal.

use std::io::{Read, Write};
use std::process::Command;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use vt100::{MouseProtocolMode, Parser};

use crate::support::{Home, WALC};

/// Only a test that is failing waits so long.
const TIMEOUT: Duration = Duration::from_secs(60);
const QUIT: &str = "\x11";

struct Terminal {
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    child: Box<dyn Child + Send + Sync>,
    output: Receiver<Vec<u8>>,
    parser: Parser,
    bytes: Vec<u8>,
    /// The terminal's modes before walc started.
    modes: String,
}

fn size(cols: u16, rows: u16) -> PtySize {
    PtySize { rows, cols, ..PtySize::default() }
}

impl Terminal {
    fn open(home: &Home, arguments: &[&str]) -> Self {
        let mut terminal = Self::start(home, |command| command.args(arguments));
        terminal.sees("Deque");
        terminal
    }

    /// An interactive shell, which has job control.
    fn shell(home: &Home) -> Self {
        let mut terminal = Self::start(home, |command| {
            *command.get_argv_mut() = vec!["sh".into(), "-i".into()];
            command.env("PS1", "ready> ");
            command.env("WALC", WALC);
        });
        terminal.sees("ready>");
        terminal
    }

    fn start(home: &Home, prepare: impl FnOnce(&mut CommandBuilder)) -> Self {
        let pair = native_pty_system().openpty(size(80, 24)).unwrap();
        let modes = format!("{:?}", pair.master.get_termios());
        let mut command = CommandBuilder::new(WALC);
        command.env("TERM", "xterm-256color");
        for name in ["COLORTERM", "NO_COLOR", "WT_SESSION", "ENV"] {
            command.env_remove(name);
        }
        prepare(&mut command);
        command.cwd(home.path());
        for name in ["HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"] {
            command.env(name, home.path());
        }
        let child = pair.slave.spawn_command(command).unwrap();
        drop(pair.slave);
        let (mut reader, (sender, output)) =
            (pair.master.try_clone_reader().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut buffer) {
                _ = sender.send(buffer[..length].to_vec());
            }
        });
        let keyboard = pair.master.take_writer().unwrap();
        let parser = Parser::new(24, 80, 0);
        Self { master: pair.master, keyboard, child, output, parser, bytes: Vec::new(), modes }
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Takes in more output, and says whether there was any before the end.
    fn read(&mut self, deadline: Instant) -> bool {
        let received = self.output.recv_timeout(deadline.saturating_duration_since(Instant::now()));
        received.is_ok_and(|bytes| {
            self.parser.process(&bytes);
            self.bytes.extend(bytes);
            Instant::now() < deadline
        })
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        let deadline = Instant::now() + TIMEOUT;
        while !self.parser.screen().contents().contains(text) {
            assert!(self.read(deadline), "no `{text}` in\n{}", self.parser.screen().contents());
        }
        self
    }

    /// Waits for the shell to prompt again, and then forgets what is on show.
    #[track_caller]
    fn sees_new_prompt(&mut self) -> &mut Self {
        let deadline = Instant::now() + TIMEOUT;
        self.bytes.clear();
        while !self.has_sent("ready>") {
            assert!(self.read(deadline), "no prompt in\n{}", self.parser.screen().contents());
        }
        self.parser.process(b"\x1b[2J");
        self
    }

    fn has_sent(&self, text: &str) -> bool {
        String::from_utf8_lossy(&self.bytes).contains(text)
    }

    /// Signals the job that has the terminal.
    fn signal(&mut self, name: &str) -> &mut Self {
        let script = format!("kill -{name} {}", self.master.process_group_leader().unwrap());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
        self
    }

    /// Checks that walc ends with this status, and leaves the terminal as it found it.
    #[track_caller]
    fn ends(&mut self, status: u32) {
        let deadline = Instant::now() + TIMEOUT;
        while self.read(deadline) {}
        let screen = self.parser.screen();
        assert!(
            !screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste(),
            "{}",
            screen.contents()
        );
        assert_eq!(screen.mouse_protocol_mode(), MouseProtocolMode::None);
        assert_eq!(self.child.wait().unwrap().exit_code(), status);
        assert_eq!(format!("{:?}", self.master.get_termios()), self.modes);
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            _ = self.child.kill();
        }
    }
}

fn saved(home: &Home, name: &str) -> String {
    home.run(&["--load", name, "-e", ""], "").stdout
}

#[test]
fn a_sum_is_doubled_by_keys_saved_and_brought_back() {
    let home = Home::new();
    let mut terminal = Terminal::open(&home, &[]);
    assert!(
        terminal.parser.screen().alternate_screen() && terminal.parser.screen().bracketed_paste()
    );
    terminal.types("0.1 0.2 +\r").sees("1   0.3").types("\t2*").sees("1   0.6");
    terminal.types("\t:save demo\r").sees("saved demo").types(QUIT).ends(0);
    Terminal::open(&home, &["--session", "demo", "--keys"])
        .sees("1   0.6")
        .sees("KEYS")
        .types(";")
        .ends(0);
    Terminal::open(&home, &[]).sees("1   0.6").types("\x04").ends(0);
}

#[test]
fn keys_that_are_typed_faster_than_they_run_all_count() {
    let home = Home::new();
    let keys = format!("0\r{}{QUIT}", "1 +\r".repeat(700));
    Terminal::open(&home, &[]).types(&keys).ends(0);
    assert_eq!(saved(&home, "default"), "700\n");
}

#[test]
fn the_screen_follows_the_windows_size() {
    let home = Home::new();
    let mut terminal = Terminal::open(&home, &["--fresh"]);
    for (columns, rows, text) in [(20, 4, "Too small"), (140, 40, "^S save")] {
        terminal.parser.set_size(rows, columns);
        terminal.master.resize(size(columns, rows)).unwrap();
        terminal.sees(text);
    }
    terminal.types(QUIT).ends(0);
}

#[test]
fn a_paste_waits_for_enter_and_a_copy_reaches_the_terminal() {
    let home = Home::new();
    let mut terminal = Terminal::open(&home, &["--fresh"]);
    terminal.types("\x1b[200~10\r20\r30\r\x1b[201~").sees("1 → [10, 20, 30]");
    terminal
        .types(" 99\x7f\x08SUM\r")
        .sees("1   60")
        .types("\ty")
        .sees("copied 60")
        .types(";")
        .ends(0);
    assert!(terminal.has_sent("\x1b]52;c;NjA=\x07"));
}

#[test]
fn ctrl_c_stops_a_loop_and_a_long_call_alike() {
    let home = Home::new();
    let mut terminal = Terminal::open(&home, &[]);
    terminal.types("5\r");
    for (line, next) in
        [("1 + { true } { } WHILE", "1   10"), ("2000000 PRECISION ~3 LN EXP SIN", "1   20")]
    {
        terminal
            .types(line)
            .types("\r")
            .sees("Ctrl-C stops it")
            .types("\x03")
            .sees("nothing has changed");
        terminal.types("2 *\r").sees(next).sees("15 digits");
    }
    terminal.types(QUIT).ends(0);
    assert_eq!(saved(&home, "default"), "20\n");
}

#[test]
fn a_signal_restores_the_terminal_and_keeps_the_session() {
    for (signal, status) in [("TERM", 143), ("HUP", 129)] {
        let home = Home::new();
        let mut terminal = Terminal::open(&home, &[]);
        terminal.types("6 7 *\r{ true } { } WHILE\r").sees("stops it").signal(signal).ends(status);
        assert_eq!(saved(&home, "default"), "42\n");
    }
}

#[test]
fn a_killed_screen_has_saved_in_the_background_and_leaves_no_lock() {
    let home = Home::new();
    let mut terminal = Terminal::open(&home, &[]);
    terminal.types("6 7 *\r").sees("1   42");
    let deadline = Instant::now() + TIMEOUT;
    while saved(&home, "default") != "42\n" {
        assert!(Instant::now() < deadline, "it was never saved");
    }
    terminal.signal("KILL").child.wait().unwrap();
    Terminal::open(&home, &[]).sees("walc · default  ").sees("1   42").types(QUIT).ends(0);
}

#[test]
fn a_second_screen_works_on_a_copy() {
    let home = Home::new();
    let mut first = Terminal::open(&home, &[]);
    first.types("1\r\x13").sees("saved default");
    let mut second = Terminal::open(&home, &[]);
    second.sees("a copy named default-2").types("2\r").types(QUIT).ends(0);
    first.types("3\r").types(QUIT).ends(0);
    assert_eq!([saved(&home, "default"), saved(&home, "default-2")], ["1\n3\n", "1\n2\n"]);
}

#[test]
fn the_picker_previews_a_session_and_opens_it() {
    let home = Home::new();
    home.run(&["--session", "budget", "-e", "1234 0.2 =tax"], "");
    let mut terminal = Terminal::open(&home, &[]);
    terminal.types("7\r\x0fbud").sees("1 value, 1 variable").sees("1,234");
    terminal.types("\r").sees("walc · budget").types("1 +\r").types(QUIT).ends(0);
    assert_eq!([saved(&home, "default"), saved(&home, "budget")], ["7\n", "1235\n"]);
}

#[test]
fn a_suspended_screen_gives_the_terminal_back_and_is_redrawn_by_fg() {
    let home = Home::new();
    let mut terminal = Terminal::shell(&home);
    terminal.types("\"$WALC\"\r").sees("Deque").types("1\r").sees("1   1");
    for (round, stop) in (2..).zip(["key", "TSTP", "STOP"]) {
        match stop {
            "key" => terminal.types("\x1bz"),
            signal => terminal.signal(signal),
        };

        terminal.sees_new_prompt();
        // SIGSTOP can't be caught.
        if stop != "STOP" {
            assert!(terminal.has_sent("\x1b[?1049l") && terminal.has_sent("\x1b[?1000l"));
            assert_eq!(format!("{:?}", terminal.master.get_termios()), terminal.modes);
        }
        terminal.types("stty icanon; fg\n").sees("Registers");
        let screen = terminal.parser.screen();
        assert!(screen.alternate_screen() && screen.bracketed_paste());
        terminal
            .types("1 +")
            .sees(&format!("1 → {round}"))
            .types("\r")
            .sees(&format!("1   {round}"));
    }
    terminal.types(QUIT).sees_new_prompt().types("exit\r").ends(0);
    assert_eq!(saved(&home, "default"), "4\n");
}

#[test]
fn a_screen_in_the_background_leaves_the_terminal_alone_and_can_be_ended() {
    let home = Home::new();
    let mut terminal = Terminal::shell(&home);
    terminal
        .types("\"$WALC\"\r")
        .sees("Deque")
        .types("7\r")
        .sees("1   7")
        .types("\x1bz")
        .sees_new_prompt();
    terminal.types("bg; sleep 0.3; echo \"slept $?\"\r").sees("slept 0");
    assert!(!terminal.parser.screen().alternate_screen());
    terminal.types("fg\r").sees("1   7").types("\x1bz").sees_new_prompt();
    terminal.types("kill %1; bg; wait %1; echo \"status $?\"\r").sees("status 143");
    assert_eq!(saved(&home, "default"), "7\n");
}

#[test]
fn the_keypad_types_and_alt_bracket_swallows_nothing() {
    let home = Home::new();
    let mut terminal = Terminal::open(&home, &[]);
    terminal.types("\x1bOq\x1bOn\x1bOu \x1bOt \x1bOj\x1bOM").sees("1   6");
    terminal.types("\x1b[5").sees("1 → 5").types("\r\x1b[7").types(QUIT).ends(0);
    assert_eq!(saved(&home, "default"), "6\n5\n");
}

#[test]
fn a_terminal_that_goes_without_a_signal_ends_walc_with_its_work_saved() {
    let home = Home::new();
    let pair = native_pty_system().openpty(size(80, 24)).unwrap();
    let mut command = CommandBuilder::new(WALC);
    command.env("TERM", "xterm");
    command.env("XDG_DATA_HOME", home.path());
    command.env("XDG_CONFIG_HOME", home.path());
    // Only a controlling terminal sends SIGHUP.
    command.set_controlling_tty(false);
    let mut child = pair.slave.spawn_command(command).unwrap();
    let (mut reader, mut keyboard) =
        (pair.master.try_clone_reader().unwrap(), pair.master.take_writer().unwrap());
    let mut parser = Parser::new(24, 80, 0);
    for (keys, text) in [("", "Deque"), ("6 7 *\r", "1   42")] {
        keyboard.write_all(keys.as_bytes()).unwrap();
        while !parser.screen().contents().contains(text) {
            let mut buffer = [0; 4096];
            let length = reader.read(&mut buffer).unwrap();
            parser.process(&buffer[..length]);
        }
    }
    // Dropping the keyboard sends Enter and Ctrl-D, which must not quit.
    keyboard.write_all(b"{ 1").unwrap();
    drop((reader, keyboard, pair));
    let deadline = Instant::now() + TIMEOUT;
    while child.try_wait().unwrap().is_none() && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(10));
    }
    let has_ended = child.try_wait().unwrap().is_some();
    assert!(has_ended || child.kill().is_err(), "it was still running");
    assert_eq!(saved(&home, "default"), "42\n");
}

#[test]
fn a_screen_of_more_than_65536_cells_is_drawn_in_place() {
    let home = Home::new();
    let mut terminal = Terminal::open(&home, &["--fresh"]);
    terminal.parser.set_size(150, 500);
    terminal.master.resize(size(500, 150)).unwrap();
    terminal.sees("^S save").types("6 7 *\r").sees("1   42");
    let rows: Vec<_> = terminal.parser.screen().rows(0, 500).collect();
    assert!(rows[0].contains("no session") && rows[144].contains("1   42"), "{}", rows[144]);
    assert!(rows[149].contains("F1 help"));
}

#[test]
fn colours_follow_the_environment_and_the_config() {
    let sent = |config: &str, variables: &[(&str, &str)]| {
        let home = Home::new();
        std::fs::create_dir_all(home.path().join("walc")).unwrap();
        std::fs::write(home.path().join("walc/config.ron"), config).unwrap();
        let mut terminal = Terminal::start(&home, |command| {
            variables.iter().for_each(|(name, value)| command.env(name, value));
        });
        terminal.sees("quit").types(QUIT).ends(0);
        ["38;5;", "38;2;"].map(|colour| terminal.has_sent(colour))
    };
    let dark = "(theme: \"dark\")";
    assert_eq!(sent(dark, &[]), [true, false]);
    assert_eq!(sent(dark, &[("COLORTERM", "truecolor")]), [false, true]);
    assert_eq!(sent(dark, &[("NO_COLOR", "1")]), [true, false]);
    assert_eq!(sent("", &[("NO_COLOR", "1")]), [false, false]);
}

#[test]
fn a_dumb_terminal_gets_lines_and_no_escape_sequences() {
    let home = Home::new();
    let mut terminal = Terminal::start(&home, |command| command.env("TERM", "dumb"));
    terminal.sees("TERM=dumb").types("6 7 * .\n").sees("42").types("\x04").ends(0);
    assert!(!terminal.has_sent("\x1b"));
}

#[test]
fn alt_left_moves_by_a_word_and_replies_type_nothing() {
    let home = Home::new();
    let mut terminal = Terminal::open(&home, &["--fresh"]);
    terminal.types("10 -\x1b\x1b[D\x1b]11;rgb:00/00/00\x07\x1b[51;1:1u\x1b[51;1:3u \r");
    terminal.sees("10 3 -").types(QUIT).ends(0);
}

#[test]
fn a_terminal_with_no_size_gets_the_usual_one() {
    let home = Home::new();
    let mut terminal = Terminal::shell(&home);
    terminal.types("stty rows 0 cols 0; unset COLUMNS LINES; $WALC --fresh\r").sees("Deque");
    terminal.types(QUIT).sees_new_prompt().types("exit\r");
}

#[test]
fn a_size_limit_fails_a_write_and_the_screen_goes_on() {
    let home = Home::new();
    home.write("f", "old");
    let mut terminal = Terminal::shell(&home);
    terminal.types("(ulimit -f 1; $WALC --fresh); echo status $?\r").sees("Deque");
    terminal.types("1 9999 RANGE \"f\" WRITE\r").sees("file too large");
    terminal.types(QUIT).sees("status 0").types("exit\r");
    assert_eq!(std::fs::read(home.path().join("f")).unwrap(), b"old");
}

#[test]
fn a_usage_error_passes_on_no_control() {
    let home = Home::new();
    for arguments in [&["--\x1b]0;x\x07"][..], &["--set", "\x1b]0;x\x07=1"]] {
        let mut terminal = Terminal::start(&home, |command| command.args(arguments));
        assert!(!terminal.sees("␛]0;x␇").has_sent("\x1b]"));
    }
}

#[test]
fn what_a_program_prints_to_a_terminal_has_no_control() {
    let home = Home::new();
    let program = ["-e", "\"%1B]0;x%07\" ."];
    let mut terminal = Terminal::start(&home, |command| command.args(program));
    assert!(!terminal.sees("␛]0;x␇").has_sent("\x1b]"));
    assert_eq!(home.lines(&program, ""), ["\x1b]0;x\x07"]);
}
