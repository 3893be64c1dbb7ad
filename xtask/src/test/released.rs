//! The integration tests of the first release, which show that its public Rust items still work.
//!
//! They are copied from Git to folders beside today's tests for the length of a stage. There Cargo takes them for tests
//! of the same packages, so they share every compiled dependency, and their relative paths hold.

use std::fs;
use std::path::{Path, PathBuf};

use crate::process::{CommandExt, command};
use crate::{Result, files, project};

const COMMIT: &str = "be3681070ba136138aa990a6c08b7290ec22ef45";

/// The one component test that is not run. It expects a description to lose the text of its `<script>` and `<form>`,
/// which was a fault. Today's test of descriptions has the same inputs.
pub const CORRECTED_TEST: &str = "descriptions_are_rebuilt_from_the_allow_list";

pub const COMPONENTS: Suite = Suite { folder: "tests/components", name: "released_components" };
pub const NATIVE: [Suite; 3] = [
    Suite { folder: "crates/openapi/tests/corpus", name: "released_corpus" },
    Suite { folder: "crates/openapi/tests/robustness", name: "released_robustness" },
    Suite { folder: "crates/settings/tests/settings", name: "released_settings" },
];

pub struct Suite {
    /// Where it is in `COMMIT`.
    folder: &'static str,
    /// The name of its copy's folder, and so of its Cargo target. `.gitignore` knows the prefix.
    name: &'static str,
}

/// The copies, which are removed when this is dropped.
pub struct ReleasedTests(());

impl ReleasedTests {
    /// `None` where the commit is absent, as in the source package or a shallow clone.
    pub fn copy_from_git() -> Result<Option<Self>> {
        let has_commit = command("git").args(["cat-file", "-e", COMMIT]).read().is_ok();
        if !has_commit || !project::root().join(".git").exists() {
            println!("The first release's tests are skipped: this checkout lacks commit {COMMIT}");
            return Ok(None);
        }
        let copies = Self(());
        for suite in suites() {
            suite.copy_from_git()?;
        }
        Ok(Some(copies))
    }
}

impl Drop for ReleasedTests {
    fn drop(&mut self) {
        if let Err(error) = remove_copies() {
            eprintln!("warning: {error}");
        }
    }
}

/// Also called before a run, because one that was interrupted leaves its copies behind.
pub fn remove_copies() -> Result {
    for copy in suites().map(Suite::copy) {
        if copy.exists() {
            files::at(&copy, fs::remove_dir_all(&copy))?;
        }
    }
    Ok(())
}

impl Suite {
    /// The arguments that make Cargo choose this suite.
    pub fn flags(&self) -> [&'static str; 2] {
        ["--test", self.name]
    }

    fn copy(&self) -> PathBuf {
        project::root().join(self.folder).with_file_name(self.name)
    }

    /// The files get the commit's time, so Cargo does not compile them again while the crates are unchanged.
    fn copy_from_git(&self) -> Result {
        let copy = self.copy();
        files::at(&copy, fs::create_dir_all(&copy))?;
        let archive = copy.join("archive.tar");
        command("git").args(["archive", "--output"]).arg(&archive).args([COMMIT, self.folder]).run()?;
        let depth = Path::new(self.folder).components().count();
        command("tar").arg(format!("--strip-components={depth}")).arg("-xf").arg(&archive).current_dir(&copy).run()
    }
}

fn suites() -> impl Iterator<Item = &'static Suite> {
    NATIVE.iter().chain([&COMPONENTS])
}
