//! `cargo xtask build`: assembles dist/chrome and dist/firefox.

mod manifest;
mod styles;
pub mod vendor;
pub mod wasm;

use crate::{Result, files, project, setup};

#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    /// Cargo's dev profile and no wasm-opt.
    Quick,
    Release,
}

pub fn extension(profile: Profile) -> Result {
    setup::node::packages()?;
    let root = project::root();

    let (declarations, mut tree): (files::Tree, files::Tree) =
        wasm::modules(profile)?.into_iter().partition(|(name, _)| name.ends_with(".d.ts"));
    // `tsc` checks the JavaScript in extension/ against these.
    files::write_tree(&project::dist().join("types"), &declarations)?;

    tree.extend(files::read_tree(&root.join("extension"), "")?);
    tree.extend(files::read_tree(&root.join("icons"), "icons/")?);
    tree.retain(|name, _| !name.ends_with(".d.ts"));
    tree.extend(styles::sheets(&files::read_tree(&root.join("styles"), "")?));
    tree.extend(vendor::files()?);

    let source = files::read_json(&root.join("manifest.json"))?;
    for browser in project::BROWSERS {
        tree.insert("manifest.json".into(), serde_json::to_vec_pretty(&manifest::for_browser(&source, browser))?);
        files::write_tree(&project::dist().join(browser), &tree)?;
    }

    let sizes = tree.iter().filter_map(|(name, contents)| {
        let module = name.strip_prefix("wasm/")?.strip_suffix("_bg.wasm")?;
        Some(format!("{module} {} KB", contents.len() / 1000))
    });
    println!("Built dist/chrome and dist/firefox (WASM: {})", sizes.collect::<Vec<_>>().join(", "));
    Ok(())
}
