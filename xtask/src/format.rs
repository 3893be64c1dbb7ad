//! `cargo xtask fmt`, and the stages that check its work: rustfmt, leptosfmt for `view!` markup, and Prettier.

use std::process::{Command, Stdio};

use crate::process::{CommandExt, command, node};
use crate::setup::rust::Toolchain;
use crate::{Result, files, project, setup};

/// The folders in which Rust files may hold markup.
const MARKUP_FOLDERS: [&str; 3] = ["crates", "src", "tests"];

/// How often rustfmt and leptosfmt may take turns before they count as disagreeing.
const MAX_ROUNDS: usize = 5;

pub fn apply() -> Result {
    apply_to_rust()?;
    prettier()?.args(["--write", "--log-level=warn", "."]).run()
}

pub fn check_rust() -> Result {
    let code = rustfmt(&["--check"]);
    // Its standard output names every file that is right. The differences go to the standard error.
    let markup = leptosfmt()?.arg("--check").stdout(Stdio::null()).run();
    if code.is_ok() && markup.is_err() {
        return Err("the markup above is not formatted. Run `cargo xtask fmt`".into());
    }
    code
}

pub fn check_with_prettier() -> Result {
    prettier()?.args(["--check", "."]).run()
}

/// Markup that grows to several lines makes rustfmt lay out the code around it again, which moves the markup.
fn apply_to_rust() -> Result {
    for _ in 0..MAX_ROUNDS {
        rustfmt(&[])?;
        if leptosfmt()?.arg("--check").read().is_ok() {
            return Ok(());
        }
        leptosfmt()?.arg("--quiet").run()?;
    }
    rustfmt(&["--check"])
        .map_err(|_| "rustfmt and leptosfmt undo each other at the places above. Bind that `view!` with `let`".into())
}

fn rustfmt(flags: &[&str]) -> Result {
    let toolchain = Toolchain::prepare()?;
    toolchain.add_linters()?;
    toolchain.cargo("fmt").arg("--all").args(flags).run()?;
    toolchain.cargo("fmt").args(["--manifest-path", "fuzz/Cargo.toml"]).args(flags).run()
}

fn leptosfmt() -> Result<Command> {
    let mut leptosfmt = command(setup::rust::leptosfmt()?);
    leptosfmt.args(["--config-file", "leptosfmt.toml"]);
    for folder in MARKUP_FOLDERS {
        for (name, path) in files::list(&project::root().join(folder))? {
            if name.ends_with(".rs") && files::read_text(&path)?.contains("view!") {
                leptosfmt.arg(format!("{folder}/{name}"));
            }
        }
    }
    Ok(leptosfmt)
}

fn prettier() -> Result<Command> {
    setup::node::packages()?;
    Ok(node("node_modules/prettier/bin/prettier.cjs"))
}
