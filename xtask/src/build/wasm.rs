//! Compiles the three WASM modules and generates their JavaScript bindings.

use std::path::Path;
use std::time::UNIX_EPOCH;
use std::{env, fs, thread};

use super::Profile;
use crate::files::{self, Tree};
use crate::process::{CommandExt, command, node};
use crate::setup::rust::{Toolchain, WASM_TARGET};
use crate::{Result, project, setup};

/// Each module's Cargo package, and its name under wasm/.
const MODULES: [(&str, &str); 3] =
    [("speclens", VIEWER), ("speclens-background", "background"), ("speclens-pages", "pages")];

const VIEWER: &str = "viewer";

const FACTORY_TYPE: &str = "
export function createInstance(
    module: WebAssembly.Module,
    showFailure?: (reason: unknown, source: string) => unknown,
): Promise<typeof wasm_bindgen>;
";

/// The optimisation level, then the WASM features that both browsers have.
const WASM_OPT_FLAGS: &[&str] = &[
    "-Os",
    // Browsers compile whole functions. Merged into one, cold code would slow the start, and cost tens of megabytes
    // to optimise.
    "--one-caller-inline-max-function-size=100",
    "--enable-bulk-memory",
    "--enable-multivalue",
    "--enable-mutable-globals",
    "--enable-nontrapping-float-to-int",
    "--enable-reference-types",
    "--enable-sign-ext",
    "--enable-simd",
];

pub fn modules(profile: Profile) -> Result<Tree> {
    let toolchain = Toolchain::prepare()?;
    let bindgen = setup::rust::wasm_bindgen_tool("wasm-bindgen")?;

    let mut cargo = toolchain.wasm_cargo("build");
    cargo.args(package_flags());
    if profile == Profile::Release {
        // Panic messages name source files. Without this, the output would differ from one machine to the next.
        let remap = format!("--remap-path-prefix={}=cargo", project::cargo_home().display());
        // With SIMD, `memchr` finds the end of a string or a line 16 bytes at a time.
        let flags = serde_json::json!([remap, "-Ctarget-feature=+simd128"]);
        cargo.args(["--release", "--config", &format!("target.{WASM_TARGET}.rustflags={flags}")]);
    }
    cargo.run()?;

    let folder = toolchain.target().join(WASM_TARGET).join(if profile == Profile::Quick { "debug" } else { "release" });
    thread::scope(|scope| {
        let (bindgen, folder) = (&bindgen, &folder);
        let jobs = MODULES.map(|(package, name)| scope.spawn(move || bind(bindgen, folder, package, name, profile)));
        let mut tree = Tree::new();
        for job in jobs {
            tree.extend(job.join().map_err(|_| "generating bindings panicked")??);
        }
        Ok(tree)
    })
}

/// Every WASM command names the same packages. Another set would change features, and dependencies would rebuild.
pub fn package_flags() -> impl Iterator<Item = &'static str> {
    MODULES.into_iter().flat_map(|(package, _)| ["-p", package])
}

/// Runs wasm-bindgen and wasm-opt on one module, unless they have already seen this build of it.
fn bind(bindgen: &Path, folder: &Path, package: &str, name: &str, profile: Profile) -> Result<Tree> {
    let compiled = folder.join(format!("{}.wasm", package.replace('-', "_")));
    let output = folder.join("bound").join(name);
    let stamp_path = output.with_extension("stamp");
    let modified = fs::metadata(&compiled)?.modified()?.duration_since(UNIX_EPOCH)?;
    let keeps_names = env::var_os("SPECLENS_WASM_NAMES").is_some();
    let stamp = format!("{modified:?} {keeps_names} {WASM_OPT_FLAGS:?}");

    if !files::read_text(&stamp_path).is_ok_and(|previous| previous == stamp) {
        files::write_tree(&output, &Tree::new())?;
        let mut generate = command(bindgen);
        let target = if name == VIEWER { "no-modules" } else { "web" };
        generate.arg(&compiled).args(["--target", target, "--out-name", name, "--out-dir"]).arg(&output);
        generate.run()?;
        if profile == Profile::Release {
            let module = output.join(format!("{name}_bg.wasm"));
            let mut optimise = node("node_modules/binaryen/bin/wasm-opt");
            optimise.args(WASM_OPT_FLAGS).arg(if keeps_names { "--debuginfo" } else { "--strip-debug" });
            optimise.arg("--strip-producers").arg(&module).arg("-o").arg(&module).run()?;
        }
        files::write(&stamp_path, stamp.as_bytes())?;
    }
    let mut tree = files::read_tree(&output, "wasm/")?;
    if name == VIEWER {
        wrap_in_factory(&mut tree)?;
    }
    Ok(tree)
}

/// wasm-bindgen's ES module holds one instance for good. The viewer replaces its own to give memory back, so its
/// bindings are the classic script, inside a function.
fn wrap_in_factory(tree: &mut Tree) -> Result {
    let script = tree.get_mut("wasm/viewer.js").ok_or("wasm-bindgen wrote no viewer.js")?;
    let (bindings, factory) = (String::from_utf8_lossy(script), include_str!("create-instance.js"));
    *script = format!("function createBindings() {{\n{bindings}\nreturn wasm_bindgen;\n}}\n\n{factory}").into_bytes();
    let types = tree.get_mut("wasm/viewer.d.ts").ok_or("wasm-bindgen wrote no viewer.d.ts")?;
    types.extend(FACTORY_TYPE.as_bytes());
    Ok(())
}
