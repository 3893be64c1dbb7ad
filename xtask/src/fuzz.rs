//! `cargo xtask fuzz`: runs libFuzzer on the target in fuzz/.

use crate::process::{CommandExt, command};
use crate::{Result, files, project, setup};

/// The coverage instrumentation that libFuzzer reads. Unlike a sanitizer it works on stable Rust, and the code under
/// test forbids `unsafe`, so a sanitizer would add little.
const INSTRUMENTATION: &str = "-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=4 \
    -Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table \
    -Cllvm-args=-sanitizer-coverage-trace-compares";

/// An input of at most 2 KB that takes 5 seconds or asks for 256 MB at once is a finding too. A spec lives as long as
/// its process, so a run of many minutes ends at the limit on total memory; the next goes on from there.
const LIMITS: [&str; 4] = ["-max_len=2048", "-timeout=5", "-malloc_limit_mb=256", "-rss_limit_mb=4096"];

pub fn run(seconds: u32) -> Result {
    setup::system::programs(&[("c++", "g++")])?;
    let folder = project::target().join("fuzz");
    // libFuzzer adds what it finds to this folder, so each run goes on from the last.
    let corpus = folder.join("corpus");
    files::at(&corpus, std::fs::create_dir_all(&corpus))?;
    // Naming a target keeps the instrumentation out of build scripts.
    let host = command("rustc").args(["--print", "host-tuple"]).read()?;
    command("cargo")
        .env("RUSTFLAGS", INSTRUMENTATION)
        .env("CARGO_TARGET_DIR", &folder)
        .args(["run", "--release", "--manifest-path", "fuzz/Cargo.toml", "--target", &host, "--"])
        .args(LIMITS)
        .args(["-dict=fuzz/openapi.dict", "-verbosity=0", "-print_funcs=0", "-print_final_stats=1"])
        .arg(format!("-max_total_time={seconds}"))
        .arg(format!("-artifact_prefix={}/", folder.display()))
        .args([corpus, "fuzz/seeds".into()])
        .run()
}
