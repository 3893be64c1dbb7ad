//! Joins styles/ into the two sheets that the extension loads.

use crate::files::Tree;

/// Both sheets start with these, in this order.
const SHARED: [&str; 2] = ["tokens.css", "base.css"];
/// Without it, a sheet is read in the encoding of the spec's page, which may be UTF-16.
const CHARSET: &str = "@charset \"utf-8\";";
const PAGES: &str = "pages.css";

pub fn sheets(sources: &Tree) -> Tree {
    let join = |own: Vec<&str>| {
        let parts = SHARED.into_iter().chain(own).filter_map(|name| sources.get(name).cloned());
        [CHARSET.into()].into_iter().chain(parts).collect::<Vec<_>>().join(&b'\n')
    };
    let viewer = sources.keys().map(String::as_str).filter(|name| !SHARED.contains(name) && *name != PAGES);
    Tree::from([("viewer.css".into(), join(viewer.collect())), (PAGES.into(), join(vec![PAGES]))])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tokens_and_base_come_first() {
        let sources = ["auth", "base", "pages", "search", "tokens"].map(|name| (format!("{name}.css"), name.into()));
        let sheets = sheets(&sources.into());
        assert_eq!(sheets["viewer.css"], b"@charset \"utf-8\";\ntokens\nbase\nauth\nsearch");
        assert_eq!(sheets["pages.css"], b"@charset \"utf-8\";\ntokens\nbase\npages");
    }
}
