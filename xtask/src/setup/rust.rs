//! A Rust toolchain that can build WASM, and the tools that `cargo install` provides.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{install, may_install, system};
use crate::process::{CommandExt, command, find_program};
use crate::{Result, files, project};

pub const WASM_TARGET: &str = "wasm32-unknown-unknown";

/// Another version may lay markup out differently.
const LEPTOSFMT_VERSION: &str = "0.1.33";

const DEBIAN_PACKAGES: [&str; 6] =
    ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy", "rustfmt-web", "lld-22"];
const DEBIAN_LINKER: &str = "wasm-ld-22";

#[derive(Clone, Copy, PartialEq)]
pub enum Toolchain {
    /// The toolchain on the PATH, with its prebuilt WASM target.
    Rustup,
    /// Debian's compiler, which builds the standard library for WASM from source.
    Debian,
}

impl Toolchain {
    /// Prefers rustup's target. `SPECLENS_TOOLCHAIN=debian` or `=rustup` leaves no choice.
    pub fn prepare() -> Result<Self> {
        match env::var("SPECLENS_TOOLCHAIN").unwrap_or_default().as_str() {
            "rustup" => Self::rustup(),
            "debian" => Self::debian(),
            "" => Self::rustup().or_else(|error| {
                if find_program("apt-get").is_none() || !(may_install() || has_debian_packages()) {
                    return Err(error);
                }
                eprintln!("Using Debian's compiler, as rustup's WASM target is not to be had: {error}");
                Self::debian()
            }),
            other => Err(format!("SPECLENS_TOOLCHAIN is `{other}`; it can be `rustup` or `debian`").into()),
        }
    }

    /// Two compilers that share a folder rebuild each other's work.
    pub fn target(self) -> PathBuf {
        match self {
            Self::Rustup => project::target(),
            Self::Debian => project::target().join("debian"),
        }
    }

    pub fn cargo(self, subcommand: &str) -> Command {
        let mut cargo = match self {
            Self::Rustup => command("cargo"),
            Self::Debian => {
                // rustup's programs of the same names come first on the PATH, so each is named in full.
                let is_plugin = matches!(subcommand, "clippy" | "fmt");
                let mut cargo =
                    command(if is_plugin { format!("/usr/bin/cargo-{subcommand}") } else { "/usr/bin/cargo".into() });
                cargo.envs(
                    ["cargo", "rustc", "rustdoc", "rustfmt"].map(|n| (n.to_uppercase(), format!("/usr/bin/{n}"))),
                );
                cargo.env_remove("RUSTUP_TOOLCHAIN").env_remove("LD_LIBRARY_PATH");
                cargo.env("CARGO_TARGET_DIR", self.target());
                cargo
            }
        };
        cargo.arg(subcommand);
        cargo
    }

    pub fn wasm_cargo(self, subcommand: &str) -> Command {
        let mut cargo = self.cargo(subcommand);
        cargo.args(["--target", WASM_TARGET]);
        if self == Self::Debian {
            cargo.env("RUSTC_BOOTSTRAP", "1").env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", DEBIAN_LINKER);
            cargo.arg("-Zbuild-std=std,panic_abort");
        }
        cargo
    }

    /// Makes sure of rustfmt and clippy, which Debian's route always has.
    pub fn add_linters(self) -> Result {
        if ["fmt", "clippy"].iter().any(|linter| self.cargo(linter).arg("--version").read().is_err()) {
            install(command("rustup").args(["component", "add", "rustfmt", "clippy"]))?;
        }
        Ok(())
    }

    fn rustup() -> Result<Self> {
        let library = command("rustc").args(["--print", "target-libdir", "--target", WASM_TARGET]).read()?;
        if !Path::new(&library).is_dir() {
            install(command("rustup").args(["target", "add", WASM_TARGET]))?;
        }
        Ok(Self::Rustup)
    }

    fn debian() -> Result<Self> {
        if !has_debian_packages() {
            system::debian_packages(&DEBIAN_PACKAGES)?;
        }
        Ok(Self::Debian)
    }
}

/// The path of `wasm-bindgen` or `wasm-bindgen-test-runner`, whose version must be exactly the crate's.
pub fn wasm_bindgen_tool(name: &str) -> Result<PathBuf> {
    let lock = files::read_text(&project::root().join("Cargo.lock"))?;
    let version = locked_version(&lock, "wasm-bindgen").ok_or("Cargo.lock does not list wasm-bindgen")?;
    let mut arguments = vec!["wasm-bindgen-cli", "--bin", "wasm-bindgen", "--bin", "wasm-bindgen-test-runner"];
    // The default is TLS, and the test runner speaks only to a driver on loopback.
    arguments.push("--no-default-features");
    cargo_tool(name, version, &format!("wasm-bindgen-{version}"), &arguments)
}

pub fn leptosfmt() -> Result<PathBuf> {
    // Its layout also depends on the versions of its dependencies.
    cargo_tool("leptosfmt", LEPTOSFMT_VERSION, &format!("leptosfmt-{LEPTOSFMT_VERSION}"), &["leptosfmt", "--locked"])
}

/// Finds a program of exactly this version in the cache or on the PATH, or else installs it in the cache.
fn cargo_tool(name: &str, version: &str, cache_folder: &str, install_arguments: &[&str]) -> Result<PathBuf> {
    let folder = project::cache().join(cache_folder);
    let tool = folder.join("bin").join(format!("{name}{}", env::consts::EXE_SUFFIX));
    if tool.is_file() {
        return Ok(tool);
    }
    let has_version = |path: &PathBuf| command(path).arg("--version").read().is_ok_and(|line| line.ends_with(version));
    if let Some(on_path) = find_program(name).filter(has_version) {
        return Ok(on_path);
    }
    install(
        command("cargo")
            .env_remove("CARGO_TARGET_DIR")
            // Optimising would add minutes to the install, and save seconds on each use.
            .env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0")
            .arg("install")
            .args(install_arguments)
            .args(["--version", version, "--root"])
            .arg(folder),
    )?;
    Ok(tool)
}

fn has_debian_packages() -> bool {
    let states =
        command("dpkg-query").args(["--show", "--showformat=${db:Status-Status} "]).args(DEBIAN_PACKAGES).read();
    states.is_ok_and(|states| states.split(' ').all(|state| state == "installed"))
}

fn locked_version<'a>(lock: &'a str, package: &str) -> Option<&'a str> {
    let heading = format!("name = \"{package}\"");
    lock.lines().skip_while(|line| *line != heading).nth(1)?.strip_prefix("version = \"")?.strip_suffix('"')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_a_version_from_the_lock_file() {
        let lock = "name = \"a-macro\"\nversion = \"1.0.0\"\n\nname = \"a\"\r\nversion = \"0.2.3\"\r\n";
        assert_eq!(locked_version(lock, "a"), Some("0.2.3"));
        assert_eq!(locked_version(lock, "b"), None);
    }
}
