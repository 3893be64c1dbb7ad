//! Where things are.

use std::env;
use std::path::{Path, PathBuf};

pub const VERSION: &str = env!("CARGO_PKG_VERSION");
pub const BROWSERS: [&str; 2] = ["chrome", "firefox"];

/// The checkout. Read at run time, because a cached xtask binary serves more than one checkout.
pub fn root() -> PathBuf {
    let xtask = variable("CARGO_MANIFEST_DIR").unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into());
    xtask.parent().map(Path::to_owned).unwrap_or_default()
}

pub fn dist() -> PathBuf {
    root().join("dist")
}

pub fn node_modules() -> PathBuf {
    root().join("node_modules")
}

pub fn target() -> PathBuf {
    root().join(variable("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()))
}

/// Holds the tools that set-up installs, for every checkout on the machine.
pub fn cache() -> PathBuf {
    variable("SPECLENS_CACHE")
        .unwrap_or_else(|| variable("XDG_CACHE_HOME").unwrap_or_else(|| home().join(".cache")).join("speclens"))
}

pub fn cargo_home() -> PathBuf {
    variable("CARGO_HOME").unwrap_or_else(|| home().join(".cargo"))
}

fn home() -> PathBuf {
    env::home_dir().unwrap_or_else(env::temp_dir)
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}
