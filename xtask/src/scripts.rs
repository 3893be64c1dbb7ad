//! The commands that drive a browser. Each prepares the machine, then hands over to a Node script.

use std::{env, path};

use crate::build::{self, Profile};
use crate::process::{CommandExt, command, node};
use crate::setup::{self, browsers};
use crate::{Result, files, project, take_flag};

pub fn run(mut arguments: Vec<&str>, profile: Profile) -> Result {
    let browser = if take_flag(&mut arguments, "--firefox") { "firefox" } else { "chrome" };
    let mut script = node("xtask/scripts/run.js");
    script.arg(browser);
    match arguments.as_slice() {
        [] => &mut script,
        [url] if url.starts_with("http://") || url.starts_with("https://") => script.arg(url),
        [file] if path::Path::new(file).is_file() => script.arg(path::absolute(file)?),
        _ => return Err(format!("`{}` is neither a file nor an http(s) URL", arguments.join(" ")).into()),
    };
    browsers::install(&[browser])?;
    build::extension(profile)?;
    script.run()
}

pub fn bench(options: &[&str], profile: Profile) -> Result {
    setup::node::packages()?;
    if !options.contains(&"--help") {
        browsers::install(&project::BROWSERS)?;
        unpack_peers()?;
        build::extension(profile)?;
    }
    node("bench/main.js").args(options).run()?;
    if options.is_empty() { bench_operations() } else { Ok(()) }
}

/// Needs no browser: it times the spec model alone, compiled for this machine.
pub fn bench_operations() -> Result {
    command("cargo").args(["bench", "--locked", "--package", "speclens-openapi", "--bench", "operations"]).run()
}

pub fn icons() -> Result {
    setup::node::packages()?;
    browsers::install(&["chrome"])?;
    node("xtask/scripts/icons.js").run()
}

fn unpack_peers() -> Result {
    let folder = project::root().join("bench");
    let package = files::read_json(&folder.join("package.json"))?;
    let stand_ins = package["optionalDependencies"].as_object().filter(|_| env::var_os("SPECLENS_CORPUS").is_none());
    for (name, version) in package["devDependencies"].as_object().into_iter().chain(stand_ins).flatten() {
        setup::node::unpack(name, version.as_str().unwrap_or_default(), &folder.join("node_modules"))?;
    }
    Ok(())
}
