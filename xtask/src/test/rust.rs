//! The stages that Cargo runs.

use std::process::Command;

use serde_json::json;

use super::StageRun;
use super::released::{self, ReleasedTests};
use crate::build::wasm;
use crate::process::CommandExt;
use crate::setup::rust::Toolchain;
use crate::setup::{self, browsers};
use crate::{Result, files};

pub fn clippy() -> Result {
    let toolchain = Toolchain::prepare()?;
    toolchain.add_linters()?;
    let strict = ["--all-targets", "--", "--deny", "warnings"];
    toolchain.cargo("clippy").arg("--workspace").args(strict).run()?;
    toolchain.wasm_cargo("clippy").args(wasm::package_flags()).args(strict).run()
}

pub fn native(run: &mut StageRun) -> Result {
    // Some tests read the official schemas from node_modules.
    setup::node::packages()?;
    run.run_tests(native_tests(Toolchain::prepare()?).arg("--no-fail-fast"))
}

pub fn components(run: &mut StageRun) -> Result {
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

    let mut cargo = wasm_tests(toolchain);
    cargo
        .args(["--no-fail-fast", "--test", "components"])
        .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER", setup::rust::wasm_bindgen_tool("wasm-bindgen-test-runner")?)
        .env("CHROMEDRIVER", browsers::chromedriver()?)
        .env("WASM_BINDGEN_TEST_WEBDRIVER_JSON", capabilities)
        .env("WASM_BINDGEN_TEST_TIMEOUT", "300");
    let released_tests = if run.is_daily { None } else { ReleasedTests::copy_from_git()? };
    if released_tests.is_some() {
        cargo.args(released::COMPONENTS.flags()).args(["--", "--skip", released::CORRECTED_TEST]);
    }
    run.run_tests(&mut cargo)
}

/// Compiles the first release's integration tests, unchanged, against today's crates.
pub fn released(run: &mut StageRun) -> Result {
    let Some(_copies) = ReleasedTests::copy_from_git()? else {
        run.skipped_because = Some("this checkout lacks the released commit");
        return Ok(());
    };
    let toolchain = Toolchain::prepare()?;
    // `cargo check` could use nothing that the two stages before this one have built, and would take longer.
    native_tests(toolchain).arg("--no-run").args(released::NATIVE.iter().flat_map(released::Suite::flags)).run()?;
    wasm_tests(toolchain).arg("--no-run").args(released::COMPONENTS.flags()).run()
}

fn native_tests(toolchain: Toolchain) -> Command {
    let mut cargo = toolchain.cargo("test");
    cargo.arg("--workspace");
    cargo
}

fn wasm_tests(toolchain: Toolchain) -> Command {
    let mut cargo = toolchain.wasm_cargo("test");
    cargo.args(wasm::package_flags());
    cargo
}
