//! Counts the tests that a test runner says it skipped.

use std::process::Command;

use super::{CORPUS_VARIABLE, StageRun};
use crate::Result;
use crate::process::CommandExt;

impl StageRun {
    /// Runs `cargo test` or `node --test`, and adds the tests that it skips to the stage's count.
    pub(super) fn run_tests(&mut self, runner: &mut Command) -> Result {
        if self.is_daily {
            runner.env_remove(CORPUS_VARIABLE);
        }
        runner.run_and_watch(&mut |line| self.skipped_tests += count_in(line).unwrap_or_default())
    }
}

/// The number in a line of Rust's or Node.js's summary.
fn count_in(line: &str) -> Option<usize> {
    let line = without_colours(line);
    let count = match line.strip_prefix("test result: ") {
        Some(counts) => counts.split("; ").find_map(|count| count.strip_suffix(" ignored"))?,
        None => line.strip_prefix("ℹ skipped ")?,
    };
    count.trim().parse().ok()
}

fn without_colours(line: &str) -> String {
    let mut pieces = line.split('\x1b');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    plain.extend(pieces.filter_map(|piece| piece.split_once('m')).map(|(_, text)| text));
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_summary_lines_are_counted() {
        assert_eq!(count_in("test result: ok. 0 passed; 0 failed; 16 ignored; 0 measured; 2 filtered out"), Some(16));
        assert_eq!(count_in("test result: FAILED. 1 passed; 2 failed; 3 ignored; 0 filtered out"), Some(3));
        assert_eq!(count_in("ℹ skipped 7"), Some(7));
        assert_eq!(count_in("\x1b[34mℹ skipped 7\x1b[39m"), Some(7));
        assert_eq!(count_in("test reading::a ... ignored, SPECLENS_CORPUS is not set"), None);
        assert_eq!(count_in("  ✔ a header is skipped 2"), None);
    }
}
