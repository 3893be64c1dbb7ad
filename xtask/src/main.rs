//! Set-up, build, run, test, bench and package.

mod build;
mod files;
mod process;
mod project;
mod setup;

use std::process::ExitCode;

use build::Profile;

/// Errors are only ever printed, so a message is all they need.
type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  build [--quick]          Write the extension to dist/chrome and dist/firefox

--quick uses the dev profile and skips wasm-opt. Each command installs what it needs.";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match dispatch(arguments.iter().map(String::as_str).collect()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn dispatch(mut arguments: Vec<&str>) -> Result {
    let profile = if arguments.contains(&"--quick") { Profile::Quick } else { Profile::Release };
    arguments.retain(|argument| *argument != "--quick");
    match arguments.as_slice() {
        ["build"] => build::extension(profile),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => Err(format!("unknown command `{}`\n\n{USAGE}", arguments.join(" ")).into()),
    }
}
