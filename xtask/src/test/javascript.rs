//! The stages that Node.js runs.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::StageRun;
use crate::process::{CommandExt, node};
use crate::setup::{self, browsers};
use crate::{Result, files, project};

/// Ends a test file that hangs.
const TEST_FILE_TIMEOUT_MS: u32 = 15 * 60 * 1000;

const END_TO_END_FOLDER: &str = "tests/e2e";

/// Between them, these open a spec, read it, authorize and send a request.
const DAILY_FILES: [&str; 5] =
    ["auth.test.js", "deep-links.test.js", "example.test.js", "reference.test.js", "try-it-requests.test.js"];

pub fn eslint() -> Result {
    setup::node::packages()?;
    node("node_modules/eslint/bin/eslint.js").args(["--max-warnings", "0"]).run()
}

pub fn tsc() -> Result {
    node("node_modules/typescript/bin/tsc").run()
}

/// Runs the checks that Firefox's store does. Errors fail; warnings are printed.
pub fn web_ext_lint(extension: &Path) -> Result {
    node("node_modules/web-ext/bin/web-ext.js")
        .env("NO_UPDATE_NOTIFIER", "1")
        .args(["lint", "--no-config-discovery", "--source-dir"])
        .arg(extension)
        .run()
}

pub fn example(run: &mut StageRun) -> Result {
    run.run_tests(test_runner()?.args(test_files("example")?))
}

pub fn end_to_end(run: &mut StageRun) -> Result {
    let mut runner = test_runner()?;
    if run.is_daily {
        browsers::install(&["chrome"])?;
        runner.env("SPECLENS_BROWSERS", "chrome");
        runner.args(DAILY_FILES.map(|name| project::root().join(END_TO_END_FOLDER).join(name)));
    } else {
        browsers::install(&project::BROWSERS)?;
        // The snippet tests run curl and Python, and OpenSSL makes certificates.
        setup::system::programs(&[("curl", "curl"), ("openssl", "openssl")])?;
        runner.env("PYTHONPATH", std::env::join_paths([setup::python::requests()?, setup::python::frameworks()?])?);
        runner.args(test_files(END_TO_END_FOLDER)?);
    }
    run.run_tests(&mut runner)
}

fn test_runner() -> Result<Command> {
    setup::node::packages()?;
    let mut runner = node("--test");
    // Much of a browser test is waiting, so two files run at once even on two cores.
    runner.args(["--test-concurrency=2", "--test-reporter=spec", &format!("--test-timeout={TEST_FILE_TIMEOUT_MS}")]);
    Ok(runner)
}

fn test_files(folder: &str) -> Result<Vec<PathBuf>> {
    let mut tests = files::list(&project::root().join(folder))?;
    tests.retain(|name, _| name.ends_with(".test.js"));
    if tests.is_empty() {
        return Err(format!("{folder} has no tests").into());
    }
    Ok(tests.into_values().collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_daily_files_exist() {
        let all = test_files(END_TO_END_FOLDER).unwrap();
        for name in DAILY_FILES {
            assert!(all.iter().any(|path| path.ends_with(name)), "{name}");
        }
    }
}
