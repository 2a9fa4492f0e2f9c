//! Running the binary in a home folder of its own.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const WALC: &str = env!("CARGO_BIN_EXE_walc");

/// A path within the project.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// An empty folder that is the home, the working folder, and the config and data folders.
pub struct Home(tempfile::TempDir);

#[derive(Debug)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Home {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(WALC);
        command.args(arguments).current_dir(self.path());
        command.envs(["HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"].map(|name| (name, self.path())));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &[&str], stdin: impl AsRef<[u8]>) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        let (mut pipe, stdin) = (child.stdin.take().unwrap(), stdin.as_ref());
        let output = std::thread::scope(|scope| {
            scope.spawn(move || pipe.write_all(stdin));
            child.wait_with_output().unwrap()
        });
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Outcome {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path().join(name), contents).unwrap();
    }

    /// The output of a run that must succeed in silence.
    #[track_caller]
    pub fn lines(&self, arguments: &[&str], stdin: impl AsRef<[u8]>) -> Vec<String> {
        let outcome = self.run(arguments, stdin);
        assert!(
            outcome.status == Some(0) && outcome.stderr.is_empty(),
            "{arguments:?}: {outcome:?}"
        );
        outcome.stdout.lines().map(String::from).collect()
    }

    /// The stderr of a run that must fail.
    #[track_caller]
    pub fn failure(&self, arguments: &[&str], stdin: impl AsRef<[u8]>) -> String {
        let outcome = self.run(arguments, stdin);
        assert_eq!(outcome.status, Some(1), "{arguments:?}: {outcome:?}");
        outcome.stderr
    }
}
