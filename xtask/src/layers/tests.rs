use super::crates::{self, Package};
use super::modules;
use super::rules::{self, ModuleRules};
use crate::files::Tree;

const VIEWER_ROOT: &str = "
mod extension; mod features; mod preset; mod released; mod scripting; mod ui; mod viewer_core;
pub use released::{host, viewer};
pub use self::{preset::Preset, released::more::*};
";

const VIEWER_FILES: &[(&str, &str)] = &[
    ("lib.rs", VIEWER_ROOT),
    ("extension.rs", ""),
    ("features/mod.rs", "pub mod auth; pub mod search; pub use search::Index;"),
    ("features/auth/mod.rs", "mod dialog;"),
    ("features/auth/dialog.rs", ""),
    ("features/search.rs", ""),
    ("preset.rs", ""),
    ("released.rs", "pub mod host {} pub mod viewer {} pub mod more { pub mod widgets {} }"),
    ("scripting.rs", ""),
    ("ui.rs", ""),
    ("viewer_core.rs", ""),
];

const OPENAPI_FILES: &[(&str, &str)] = &[
    ("lib.rs", "mod auth; mod request; mod snippet; mod spec; pub use self::{request::Request, spec::Spec};"),
    ("auth.rs", "use crate::{Request, Spec};"),
    ("request.rs", "use crate::Spec;"),
    ("snippet.rs", ""),
    ("spec.rs", ""),
];

const DIALOG: &str = "features/auth/dialog.rs";

/// What is reported once `code` is put at the start of `file`.
fn report(rules: &ModuleRules, files: &[(&str, &str)], file: &str, code: &str) -> Vec<String> {
    let mut tree = Tree::new();
    for (name, text) in files {
        let text = if *name == file { format!("{code}\n{text}") } else { (*text).to_owned() };
        tree.insert(format!("{}/{name}", rules.folder), text.into_bytes());
    }
    match modules::check(rules, &tree) {
        Ok(violations) => violations.iter().map(ToString::to_string).collect(),
        Err(error) => vec![error.to_string()],
    }
}

#[track_caller]
fn check(file: &str, code: &str, expected: &str) {
    assert_eq!(report(&rules::VIEWER, VIEWER_FILES, file, code), [format!("src/{file}:{expected}")], "{code}");
}

#[track_caller]
fn check_allowed(file: &str, code: &str) {
    assert_eq!(report(&rules::VIEWER, VIEWER_FILES, file, code), [] as [String; 0], "{code}");
}

#[test]
fn downward_imports_are_allowed() {
    check_allowed("preset.rs", "use crate::{features::{self, auth, search::Index}, scripting, ui::*};");
    check_allowed(DIALOG, "use super::super::auth::Card; use super::*; use crate::viewer_core::Viewer;");
    check_allowed(DIALOG, "pub(in crate::features) fn f() { let preset = 1; view! { <a on:click=preset /> } }");
    check_allowed("ui.rs", "/// See [`crate::preset`].\nconst A: &str = \"crate::preset::X\";");
    check_allowed("ui.rs", "mod preset {} use preset::X; use self::preset::Y;");
}

#[test]
fn an_upward_import_is_found_however_it_is_written() {
    for code in [
        "\nuse crate::preset::X;",
        "\nuse crate::preset::*;",
        "use crate::{ui::A,\n preset::{self as p}};",
        "\npub use super::preset::X;",
        "fn f() {\n crate::preset::g(); }",
        "fn f() {\n use crate::preset::g; }",
        "\nstruct S(Vec<crate::preset::X>);",
        "\nimpl crate::preset::Trait for S {}",
        "mod a { mod b {\n use super::super::super::preset::X; } }",
        "fn f() { view! { <div>\n <crate::preset::X /> </div> } }",
        "fn f() { view! { <a on:click=move |_| {\n super::preset::g() } /> } }",
        "macro_rules! m { () => {\n $crate::preset::g() } }",
        "m! { use crate::{ui::A,\n preset::X}; }",
        "fn f(\n#[prop(default = crate::preset::X)] x: u8) {}",
        "\nuse crate::Preset;",
        "use crate as root;\n fn f() { root::preset::g() }",
        "\nuse crate::preset;\n fn f() { preset::g() }",
        "#[cfg(not(test))]\n use crate::preset::X;",
    ] {
        check("viewer_core.rs", code, "2: `viewer_core` uses `preset`, which is in a higher layer");
    }
}

#[test]
fn features_and_scripting_do_not_use_each_other() {
    for code in [
        "use crate::features::search::X;",
        "use super::super::search::X;",
        "use crate::features::Index;",
        "use crate::features; fn f() { features::search::g() }",
    ] {
        check(DIALOG, code, "1: `features::auth` uses `features::search`, which is in the same layer");
    }
    check(DIALOG, "use crate::scripting::X;", "1: `features::auth` uses `scripting`, which is in the same layer");
    let expected = "1: `scripting` uses `features::auth`, which is in the same layer";
    check("scripting.rs", "use crate::features::auth;", expected);
    check("features/mod.rs", "use crate::preset::X;", "1: `features` uses `preset`, which is in a higher layer");
}

#[test]
fn everything_is_in_one_layer() {
    check("lib.rs", "\nmod helpers {}", "2: `helpers` has no layer");
    check("ui.rs", "use crate::*;", "1: `ui` uses `crate::*`, which is in no one layer");
    check("ui.rs", "use crate::helper;", "1: `ui` uses `crate::helper`, which is in no one layer");
    let expected = "1: `features::search` uses `crate::features::*`, which is in no one layer";
    check("features/search.rs", "use super::*;", expected);
    check("ui.rs", "#[path = \"preset.rs\"] mod a;", "1: `#[path]` hides a file's layer");
}

#[test]
fn the_old_public_paths_are_for_outside_users() {
    let expected = |user, path| format!("1: `{user}` uses `crate::{path}`, an old path that is kept for outside users");
    check("extension.rs", "use crate::viewer::Viewer;", &expected("extension", "viewer"));
    check("ui.rs", "fn f() { crate::widgets::sleep() }", &expected("ui", "widgets"));
    check("released.rs", "use crate::host::Host;", &expected("released", "host"));
    check_allowed("released.rs", "use self::host::Host; use crate::released::viewer::Viewer;");
}

#[test]
fn only_the_extension_uses_the_browser_crate() {
    for code in [
        "use speclens_browser::Message; fn f() { Message::new() }",
        "fn f() { ::speclens_browser::send() }",
        "use speclens_browser as browser;",
        "extern crate speclens_browser;",
    ] {
        check("preset.rs", code, "1: `preset` uses `speclens_browser`, which only `extension` and `released` may use");
    }
    check_allowed("extension.rs", "use speclens_browser::Message;");
    check_allowed("released.rs", "pub use speclens_browser::Message;");
}

#[test]
fn the_ui_knows_no_spec() {
    let expected = |name| format!("1: `ui` may not use `{name}` of `speclens_openapi`");
    check("ui.rs", "use speclens_openapi::{Format, Spec};", &expected("Spec"));
    check("ui.rs", "use speclens_openapi::schema::Schema;", &expected("schema"));
    check("ui.rs", "use speclens_openapi::document; fn f(_: document::Node) {}", &expected("Node"));
    check("ui.rs", "use speclens_openapi as api; mod a { use super::*; type T = api::Target; }", &expected("Target"));
    check("ui.rs", "use speclens_openapi::*;", &expected("*"));
    check_allowed("ui.rs", "use speclens_openapi::{highlight, markup}; use web_sys::Node;");
    check_allowed("viewer_core.rs", "use speclens_openapi::Spec;");
}

#[test]
fn only_the_core_gives_the_viewer_methods() {
    for code in [
        "impl Viewer {}",
        "impl crate::viewer_core::Viewer {}",
        "use crate::viewer_core::Viewer as V; impl V {}",
        "m! { impl Viewer {} }",
    ] {
        let expected = "1: `features::auth` has an `impl Viewer`, which only `viewer_core` and `released` may have";
        check(DIALOG, code, expected);
    }
    check_allowed(DIALOG, "impl AuthActions for Viewer {}");
    check_allowed("viewer_core.rs", "impl Viewer {}");
    check_allowed("released.rs", "impl Viewer {}");
}

#[test]
fn tests_may_use_any_layer() {
    check_allowed("ui.rs", "#[cfg(test)] mod tests { use crate::preset::X; } #[cfg(test)] use crate::preset::Y;");
    check_allowed("lib.rs", "#[cfg(test)] mod testing;");
}

#[test]
fn the_modules_of_openapi_form_no_cycle() {
    let check = |file, code, expected: &str| {
        let expected = format!("crates/openapi/src/{file}:1: {expected}");
        assert_eq!(report(&rules::OPENAPI, OPENAPI_FILES, file, code), [expected]);
    };
    check("spec.rs", "use crate::request::media;", "`spec` uses `request`, which is in a higher layer");
    check("spec.rs", "use crate::Request;", "`spec` uses `request`, which is in a higher layer");
    check("snippet.rs", "use super::auth::Secret;", "`snippet` uses `auth`, which is in the same layer");
}

#[test]
fn a_crate_depends_only_on_lower_ones() {
    let report = |name: &str, dependency: &str| {
        let package = Package {
            name: name.to_owned(),
            manifest_path: "Cargo.toml".to_owned(),
            manifest: format!("[package]\nname = \"{name}\"\n[dependencies]\n{dependency}.workspace = true\n"),
            dependencies: vec![dependency.to_owned()],
        };
        crates::check(rules::CRATES, &[package]).iter().map(ToString::to_string).collect::<String>()
    };
    assert_eq!(report("speclens-browser", "speclens-client"), "");
    assert_eq!(report("speclens-names", "serde"), "");
    assert_eq!(
        report("speclens-client", "speclens"),
        "Cargo.toml:4: `speclens-client` uses `speclens`, which is in a higher layer"
    );
    assert_eq!(
        report("speclens-settings", "speclens-openapi"),
        "Cargo.toml:4: `speclens-settings` uses `speclens-openapi`, which is in the same layer"
    );
    assert_eq!(report("speclens-new", "serde"), "Cargo.toml:2: `speclens-new` has no layer");
}
