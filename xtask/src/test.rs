//! `cargo xtask test`: every check, in stages that can also run alone.

use std::path::Path;
use std::time::Instant;

use serde_json::json;

use crate::build::{self, Profile, wasm};
use crate::process::{CommandExt, node};
use crate::setup::rust::Toolchain;
use crate::setup::{self, browsers};
use crate::{Result, files, project};

struct Stage {
    name: &'static str,
    /// Whether it reads dist/, and so brings the `build` stage with it.
    needs_build: bool,
    run: fn(Profile) -> Result,
}

/// The quickest to fail come first.
const STAGES: &[Stage] = &[
    Stage { name: "fmt", needs_build: false, run: |_| fmt() },
    Stage { name: "eslint", needs_build: false, run: |_| eslint() },
    Stage { name: "example", needs_build: false, run: |_| node_tests("example")?.run() },
    Stage { name: "clippy", needs_build: false, run: |_| clippy() },
    Stage { name: "native", needs_build: false, run: |_| native() },
    Stage { name: "components", needs_build: false, run: |_| components() },
    Stage { name: BUILD, needs_build: false, run: build::extension },
    Stage { name: "tsc", needs_build: true, run: |_| node("node_modules/typescript/bin/tsc").run() },
    Stage { name: "web-ext", needs_build: true, run: |_| web_ext_lint(&project::dist().join("firefox")) },
    Stage { name: "e2e", needs_build: true, run: |_| end_to_end() },
];
const BUILD: &str = "build";

/// Ends a test file that hangs.
const TEST_FILE_TIMEOUT_MS: u32 = 15 * 60 * 1000;

/// Runs the named stages, or all of them. A failure does not stop the stages that can do without it.
pub fn run(names: &[&str], profile: Profile) -> Result {
    let mut summary = String::new();
    let mut failed = Vec::new();
    for stage in select(names)? {
        if stage.needs_build && failed.contains(&BUILD) {
            summary += &format!("{:<12}not run\n", stage.name);
            continue;
        }
        println!("\n== {}", stage.name);
        let start = Instant::now();
        let result = (stage.run)(profile);
        let outcome = if result.is_ok() { "ok" } else { "FAILED" };
        summary += &format!("{:<12}{outcome:<8}{:>5} s\n", stage.name, start.elapsed().as_secs());
        if let Err(error) = result {
            eprintln!("error: {error}");
            failed.push(stage.name);
        }
    }
    print!("\n{summary}");
    if failed.is_empty() { Ok(()) } else { Err(format!("these stages failed: {}", failed.join(", ")).into()) }
}

/// Runs the checks that Firefox's store does. Errors fail; warnings are printed.
pub fn web_ext_lint(extension: &Path) -> Result {
    node("node_modules/web-ext/bin/web-ext.js")
        .env("NO_UPDATE_NOTIFIER", "1")
        .args(["lint", "--no-config-discovery", "--source-dir"])
        .arg(extension)
        .run()
}

fn select(names: &[&str]) -> Result<Vec<&'static Stage>> {
    if let Some(unknown) = names.iter().find(|name| STAGES.iter().all(|stage| stage.name != **name)) {
        let known: Vec<_> = STAGES.iter().map(|stage| stage.name).collect();
        return Err(format!("there is no stage `{unknown}`; the stages are {}", known.join(", ")).into());
    }
    let is_named = |stage: &Stage| names.is_empty() || names.contains(&stage.name);
    let needs_build = STAGES.iter().any(|stage| is_named(stage) && stage.needs_build);
    Ok(STAGES.iter().filter(|stage| is_named(stage) || (needs_build && stage.name == BUILD)).collect())
}

fn fmt() -> Result {
    let toolchain = Toolchain::prepare()?;
    toolchain.add_linters()?;
    toolchain.cargo("fmt").args(["--all", "--check"]).run()?;
    toolchain.cargo("fmt").args(["--manifest-path", "fuzz/Cargo.toml", "--check"]).run()
}

fn eslint() -> Result {
    setup::node::packages()?;
    node("node_modules/eslint/bin/eslint.js").args(["--max-warnings", "0"]).run()
}

fn clippy() -> Result {
    let toolchain = Toolchain::prepare()?;
    toolchain.add_linters()?;
    let strict = ["--all-targets", "--", "--deny", "warnings"];
    toolchain.cargo("clippy").arg("--workspace").args(strict).run()?;
    toolchain.wasm_cargo("clippy").args(wasm::package_flags()).args(strict).run()
}

fn native() -> Result {
    // Some tests read the official schemas from node_modules.
    setup::node::packages()?;
    Toolchain::prepare()?.cargo("test").args(["--workspace", "--no-fail-fast"]).run()
}

fn components() -> Result {
    let toolchain = Toolchain::prepare()?;
    browsers::install(&["chrome"])?;
    let capabilities = toolchain.target().join("webdriver.json");
    let options = json!({
        "binary": browsers::find("chrome")?,
        "args": [
            "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
            "no-proxy-server",
            "window-size=1440,900",
        ],
    });
    files::write(&capabilities, json!({ "goog:chromeOptions": options }).to_string().as_bytes())?;
    toolchain
        .wasm_cargo("test")
        .args(wasm::package_flags())
        .args(["--test", "components"])
        .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER", setup::rust::wasm_bindgen_tool("wasm-bindgen-test-runner")?)
        .env("CHROMEDRIVER", browsers::chromedriver()?)
        .env("WASM_BINDGEN_TEST_WEBDRIVER_JSON", capabilities)
        .env("WASM_BINDGEN_TEST_TIMEOUT", "300")
        .run()
}

fn end_to_end() -> Result {
    browsers::install(&project::BROWSERS)?;
    // The snippet tests run these.
    setup::system::programs(&[("curl", "curl")])?;
    node_tests("tests/e2e")?.env("PYTHONPATH", setup::python::requests()?).run()
}

fn node_tests(folder: &str) -> Result<std::process::Command> {
    setup::node::packages()?;
    let mut tests = files::list(&project::root().join(folder))?;
    tests.retain(|name, _| name.ends_with(".test.js"));
    if tests.is_empty() {
        return Err(format!("{folder} has no tests").into());
    }
    let mut runner = node("--test");
    // Much of a browser test is waiting, so two files run at once even on two cores.
    runner
        .args(["--test-concurrency=2", "--test-reporter=spec", &format!("--test-timeout={TEST_FILE_TIMEOUT_MS}")])
        .args(tests.values());
    Ok(runner)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(names: &[&str], expected: &[&str]) {
        assert_eq!(select(names).unwrap().iter().map(|stage| stage.name).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn stages_run_in_order_with_the_build_they_need() {
        check(&["native", "fmt"], &["fmt", "native"]);
        check(&["e2e", "tsc"], &["build", "tsc", "e2e"]);
        assert_eq!(select(&[]).unwrap().len(), STAGES.len());
        assert!(select(&["lint"]).is_err());
    }
}
