//! `cargo xtask test`: every check, in stages that can also run alone.

mod javascript;
mod released;
mod rust;
mod skipped;

use std::time::Instant;

pub use self::javascript::web_ext_lint;
use crate::build::{self, Profile};
use crate::{Result, format, layers, project};

struct Stage {
    name: &'static str,
    /// Whether it reads dist/, and so brings the `build` stage with it.
    needs_build: bool,
    run: fn(&mut StageRun) -> Result,
}

/// What a stage is asked for, and what it has to say besides passing or failing.
struct StageRun {
    profile: Profile,
    /// Whether to leave out the slow tests.
    is_daily: bool,
    skipped_tests: usize,
    /// Why the whole stage could not run.
    skipped_because: Option<&'static str>,
}

/// The quickest to fail come first.
const STAGES: &[Stage] = &[
    Stage { name: "fmt", needs_build: false, run: |_| format::check_rust() },
    Stage { name: "layers", needs_build: false, run: |_| layers::check() },
    Stage { name: "prettier", needs_build: false, run: |_| format::check_with_prettier() },
    Stage { name: "eslint", needs_build: false, run: |_| javascript::eslint() },
    Stage { name: "example", needs_build: false, run: javascript::example },
    Stage { name: "clippy", needs_build: false, run: |_| rust::clippy() },
    Stage { name: "native", needs_build: false, run: rust::native },
    Stage { name: "components", needs_build: false, run: rust::components },
    Stage { name: "released", needs_build: false, run: rust::released },
    Stage { name: BUILD, needs_build: false, run: |run| build::extension(run.profile) },
    Stage { name: "tsc", needs_build: true, run: |_| javascript::tsc() },
    Stage { name: "web-ext", needs_build: true, run: |_| web_ext_lint(&project::dist().join("firefox")) },
    Stage { name: "e2e", needs_build: true, run: javascript::end_to_end },
];
const BUILD: &str = "build";

const DAILY: &str = "daily";
const DAILY_STAGES: &[&str] = &["fmt", "layers", "prettier", "eslint", "clippy", "native", "components", "tsc", "e2e"];

const CORPUS_VARIABLE: &str = "SPECLENS_CORPUS";

/// Runs the named stages, or all of them. A failure does not stop the stages that can do without it.
pub fn run(names: &[&str], profile: Profile) -> Result {
    let is_daily = names == [DAILY];
    let profile = if is_daily { Profile::Quick } else { profile };
    let stages = select(names)?;
    released::remove_copies()?;

    let mut summary = String::new();
    let mut failed = Vec::new();
    for stage in stages {
        if stage.needs_build && failed.contains(&BUILD) {
            summary += &format!("{:<12}not run\n", stage.name);
            continue;
        }
        println!("\n== {}", stage.name);
        let start = Instant::now();
        let mut run = StageRun { profile, is_daily, skipped_tests: 0, skipped_because: None };
        let result = (stage.run)(&mut run);
        summary += &format!("{:<12}{}\n", stage.name, run.summary(result.is_ok(), start.elapsed().as_secs()));
        if let Err(error) = result {
            eprintln!("error: {error}");
            failed.push(stage.name);
        }
    }
    print!("\n{summary}");
    if failed.is_empty() { Ok(()) } else { Err(format!("these stages failed: {}", failed.join(", ")).into()) }
}

fn select(names: &[&str]) -> Result<Vec<&'static Stage>> {
    let names = if names == [DAILY] { DAILY_STAGES } else { names };
    if names.contains(&DAILY) {
        return Err(format!("`{DAILY}` chooses its own stages, so name no others with it").into());
    }
    if let Some(unknown) = names.iter().find(|name| STAGES.iter().all(|stage| stage.name != **name)) {
        let known: Vec<_> = STAGES.iter().map(|stage| stage.name).collect();
        return Err(format!("there is no stage `{unknown}`; the stages are {}", known.join(", ")).into());
    }
    let is_named = |stage: &Stage| names.is_empty() || names.contains(&stage.name);
    let needs_build = STAGES.iter().any(|stage| is_named(stage) && stage.needs_build);
    Ok(STAGES.iter().filter(|stage| is_named(stage) || (needs_build && stage.name == BUILD)).collect())
}

impl StageRun {
    fn summary(&self, has_passed: bool, seconds: u64) -> String {
        if let Some(reason) = self.skipped_because {
            return format!("skipped: {reason}");
        }
        let outcome = if has_passed { "ok" } else { "FAILED" };
        let mut summary = format!("{outcome:<8}{seconds:>5} s");
        if self.skipped_tests > 0 {
            summary += &format!("   {} skipped", self.skipped_tests);
        }
        summary
    }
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

    #[test]
    fn daily_stands_for_its_stages() {
        let stages = ["fmt", "layers", "prettier", "eslint", "clippy", "native", "components", "build", "tsc", "e2e"];
        check(&["daily"], &stages);
        assert!(select(&["daily", "e2e"]).is_err());
    }

    #[test]
    fn the_summary_says_what_was_skipped() {
        let mut run = StageRun { profile: Profile::Quick, is_daily: false, skipped_tests: 0, skipped_because: None };
        assert_eq!(run.summary(true, 3), "ok          3 s");
        run.skipped_tests = 16;
        assert_eq!(run.summary(false, 3), "FAILED      3 s   16 skipped");
        run.skipped_because = Some("no history");
        assert_eq!(run.summary(true, 3), "skipped: no history");
    }
}
