//! Set-up, build, run, test, bench and package.

mod build;
mod files;
mod format;
mod fuzz;
mod layers;
mod notices;
mod package;
mod process;
mod project;
mod scripts;
mod setup;
mod test;

use std::process::ExitCode;

use build::Profile;

/// Errors are only ever printed, so a message is all they need.
type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  run [URL or file] [--firefox] [--quick]   Open a browser with the extension, on that spec or the example
  build [--quick]                           Write the extension to dist/chrome and dist/firefox
  test [STAGE...] [--quick]                 Run every check, or only these stages: fmt, layers, prettier, eslint,
                                            example, clippy, native, components, released, build, tsc, web-ext, e2e
  test daily                                Run the quicker checks, without the corpus and in Chromium only
  fmt                                       Format the Rust, its view! markup and the JavaScript
  bench [OPTION...] [--quick]               Measure against other viewers (`bench --help` has the options)
  bench operations                          Open every operation of the corpus natively, and list the slowest
  package                                   Write a zip for each store to dist/packages
  fuzz [SECONDS]                            Fuzz the parsers and the spec model, by default for 60 seconds
  icons                                     Draw the PNG icons from icons/icon.svg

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
    let profile = if take_flag(&mut arguments, "--quick") { Profile::Quick } else { Profile::Release };
    match arguments.as_slice() {
        ["run", rest @ ..] => scripts::run(rest.to_vec(), profile),
        ["build"] => build::extension(profile),
        ["test", stages @ ..] => test::run(stages, profile),
        ["fmt"] => format::apply(),
        ["bench", "operations"] => scripts::bench_operations(),
        ["bench", options @ ..] => scripts::bench(options, profile),
        ["package"] if profile == Profile::Release => package::run(),
        ["fuzz"] => fuzz::run(60),
        ["fuzz", seconds] => fuzz::run(seconds.parse().map_err(|_| format!("`{seconds}` is not a number of seconds"))?),
        ["icons"] => scripts::icons(),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => Err(format!("unknown command `{}`\n\n{USAGE}", arguments.join(" ")).into()),
    }
}

/// Removes `flag` from `arguments`, and tells whether it was there.
fn take_flag(arguments: &mut Vec<&str>, flag: &str) -> bool {
    let is_present = arguments.contains(&flag);
    arguments.retain(|argument| *argument != flag);
    is_present
}
