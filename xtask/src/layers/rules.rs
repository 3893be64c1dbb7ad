//! The layers themselves. docs/architecture.md says what belongs in each.

pub const CRATES: Layers = Layers(&[
    &["speclens", "speclens-background", "speclens-pages", "xtask"],
    &["speclens-browser"],
    &["speclens-client"],
    &["speclens-openapi", "speclens-settings"],
    &["speclens-names", "speclens-corpus-test"],
]);

pub const VIEWER: ModuleRules = ModuleRules {
    folder: "src",
    layers: Layers(&[
        &["released"],
        &["extension"],
        &["preset"],
        &["features::*", "scripting"],
        &["viewer_core"],
        &["ui"],
    ]),
    old_paths: Some("released"),
    reserved_crates: &[Reserved { name: "speclens_browser", modules: &["extension", "released"] }],
    reserved_impls: &[Reserved { name: "Viewer", modules: &["viewer_core", "released"] }],
    banned_items: &[BannedItems {
        module: "ui",
        from_crate: "speclens_openapi",
        names: &["Node", "Operation", "Outline", "Spec", "Target", "schema"],
    }],
};

pub const OPENAPI: ModuleRules = ModuleRules {
    folder: "crates/openapi/src",
    layers: Layers(&[
        &["auth", "response", "snippet"],
        &["export", "request"],
        &["example", "problems", "search"],
        &["discovery", "schema"],
        &["detect", "encoding", "links", "validate"],
        &["spec"],
        &["highlight", "markup", "references"],
        &["address"],
        &["decode"],
        &["base64_text", "document", "loopback", "media", "path_template", "text"],
    ]),
    old_paths: None,
    reserved_crates: &[],
    reserved_impls: &[],
    banned_items: &[],
};

/// The top layer first. A member may use only the layers below its own, so there can be no cycle.
///
/// `group::*` makes each module inside `group` a member of its own.
#[derive(Clone, Copy)]
pub struct Layers(&'static [&'static [&'static str]]);

/// The rules for one crate's modules. Code under `#[cfg(test)]` is free of them.
pub struct ModuleRules {
    /// The folder of `lib.rs`.
    pub folder: &'static str,
    pub layers: Layers,
    /// The module whose items `lib.rs` re-exports for outside users only.
    pub old_paths: Option<&'static str>,
    /// Crates that only some modules may name.
    pub reserved_crates: &'static [Reserved],
    /// Types that only some modules may give methods. A call of a method needs no import, so it would go unchecked.
    pub reserved_impls: &'static [Reserved],
    pub banned_items: &'static [BannedItems],
}

pub struct Reserved {
    pub name: &'static str,
    pub modules: &'static [&'static str],
}

/// The items of another crate that one module must not know.
pub struct BannedItems {
    pub module: &'static str,
    pub from_crate: &'static str,
    pub names: &'static [&'static str],
}

impl Layers {
    /// How far `member` is from the top. A group is as deep as its members.
    pub fn depth(self, member: &str) -> Option<usize> {
        let top_level = member.split("::").next().unwrap_or_default();
        self.0.iter().position(|layer| layer.iter().any(|entry| entry.trim_end_matches("::*") == top_level))
    }

    pub fn is_group(self, name: &str) -> bool {
        self.0.iter().copied().flatten().any(|entry| entry.strip_suffix("::*") == Some(name))
    }

    /// Why `user` may not use `used`. A member without a layer is reported once, where it is declared, and not here.
    pub fn objection(self, user: &str, used: &str) -> Option<String> {
        let user_depth = self.depth(user)?;
        let used_depth = self.depth(used)?;
        if user == used || user_depth < used_depth {
            return None;
        }
        let relation = if user_depth == used_depth { "the same" } else { "a higher" };
        Some(format!("`{user}` uses `{used}`, which is in {relation} layer"))
    }
}
