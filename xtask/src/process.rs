//! Running other programs.

use std::env;
use std::ffi::OsStr;
use std::io::{self, BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Command, ExitStatus, Stdio};

use crate::{Result, project};

/// A command that runs in the checkout.
pub fn command(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    command.current_dir(project::root());
    // `cargo run` describes xtask in these. Build scripts that watch them would run again.
    for (name, _) in env::vars_os() {
        if name.to_str().is_some_and(|name| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_")) {
            command.env_remove(name);
        }
    }
    command
}

/// Runs a script, given by its path in the checkout.
pub fn node(script: &str) -> Command {
    let mut node = command("node");
    node.arg(script);
    node
}

pub fn find_program(name: &str) -> Option<PathBuf> {
    let suffixes: &[&str] = if cfg!(windows) { &[".exe", ".cmd"] } else { &[""] };
    env::split_paths(&env::var_os("PATH")?)
        .flat_map(|folder| suffixes.iter().map(move |suffix| folder.join(format!("{name}{suffix}"))))
        .find(|path| path.is_file())
}

pub trait CommandExt {
    /// Runs with the terminal attached, and fails unless the program succeeds.
    fn run(&mut self) -> Result;
    /// Like `run`, and also shows `watch` each line of the standard output.
    fn run_and_watch(&mut self, watch: &mut dyn FnMut(&str)) -> Result;
    /// Runs silently and gives what the program printed.
    fn read(&mut self) -> Result<String>;
    /// The command as one would type it.
    fn line(&self) -> String;
}

impl CommandExt for Command {
    fn run(&mut self) -> Result {
        let status = self.status().map_err(|error| format!("cannot start `{}`: {error}", self.line()))?;
        require_success(self, status)
    }

    fn run_and_watch(&mut self, watch: &mut dyn FnMut(&str)) -> Result {
        self.stdout(Stdio::piped());
        let mut child = self.spawn().map_err(|error| format!("cannot start `{}`: {error}", self.line()))?;
        let output = child.stdout.take().ok_or("the program has no standard output")?;
        for line in BufReader::new(output).split(b'\n') {
            let line = line?;
            let line = String::from_utf8_lossy(&line);
            writeln!(io::stdout(), "{line}")?;
            watch(&line);
        }
        require_success(self, child.wait()?)
    }

    fn read(&mut self) -> Result<String> {
        let output = self.output().map_err(|error| format!("cannot start `{}`: {error}", self.line()))?;
        if !output.status.success() {
            return Err(format!("`{}` failed: {}", self.line(), String::from_utf8_lossy(&output.stderr)).into());
        }
        Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }

    fn line(&self) -> String {
        let words = std::iter::once(self.get_program()).chain(self.get_args());
        words.map(OsStr::to_string_lossy).collect::<Vec<_>>().join(" ")
    }
}

fn require_success(command: &Command, status: ExitStatus) -> Result {
    if status.success() { Ok(()) } else { Err(format!("`{}` failed ({status})", command.line()).into()) }
}
