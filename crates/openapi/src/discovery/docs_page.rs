//! What Speclens takes over from a page that shows another viewer: the spec, the place, and some of its options.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use url::Url;

use super::{Clue, PageFacts, candidates};
use crate::{links::LinkStyle, markup::web_url};

/// The options that are taken over, each with Swagger UI's default. A page reports its defaults too, and those are
/// no choice of its author's. `layout` is not among them, because the way back is in the top bar.
const OPTIONS: &str = r#"{
    "docExpansion": "list", "defaultModelRendering": "example", "defaultModelExpandDepth": 1,
    "defaultModelsExpandDepth": 1, "displayOperationId": false, "displayRequestDuration": false, "filter": false,
    "maxDisplayedTags": -1, "showExtensions": false, "showCommonExtensions": false, "tagsSorter": null,
    "operationsSorter": null, "tryItOutEnabled": false, "syntaxHighlight": {"activated": true, "theme": "agate"},
    "supportedSubmitMethods": ["get", "put", "post", "delete", "options", "head", "patch", "trace"]
}"#;
const MAX_URLS: usize = 200;

/// What `extension/docs-facts.js` collects. The page controls all of it.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct DocsFacts {
    pub viewer: LinkStyle,
    /// The spec's text, where it is part of the page.
    pub inline: String,
    /// The spec that Swagger UI shows now, of the several that it may have.
    pub url: String,
    /// The element ID of the operation that is open, for a Swagger UI with no deep links.
    pub open_operation: String,
    pub config: Map<String, Value>,
    pub oauth_client: Value,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SpecSource {
    /// In `DocsFacts::inline`. Such text has the page's identity.
    Inline,
    /// Named by the page's viewer. It is fetched from there.
    Url(Url),
    /// The file of which a code host shows a view. The page is no docs page.
    RawFile(Url),
}

/// What the viewer keeps of a docs page.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct DocsSetup {
    pub link_style: LinkStyle,
    /// They count as those of a `configUrl`.
    pub options: Map<String, Value>,
    pub oauth_client: Value,
    pub redirect_uri: Option<String>,
}

/// The spec that the page at `page` shows.
pub fn find_spec(page: &Url, facts: &PageFacts, docs: &DocsFacts) -> Option<SpecSource> {
    let found = candidates(page, facts);
    if let Some(raw) = found.iter().find(|candidate| candidate.clue == Clue::RawFile) {
        return Some(SpecSource::RawFile(raw.url.clone()));
    }
    if !docs.inline.trim().is_empty() {
        return Some(SpecSource::Inline);
    }
    let shown =
        Some(&docs.url).filter(|url| !url.trim().is_empty()).and_then(|url| web_url(url, Some(&base(page, facts))));
    // A mere link may be to any API's spec.
    let of_viewer = || found.into_iter().find(|candidate| candidate.clue != Clue::Link).map(|it| it.url);
    let mut url = shown.or_else(of_viewer)?;
    url.set_fragment(None);
    Some(SpecSource::Url(url))
}

/// Whether the text of a response is a page that starts a viewer.
pub fn is_docs_page(text: &[u8]) -> bool {
    const SIGNS: [&str; 5] = ["swagger-ui", "redoc", "<rapi-doc", "<elements-api", "api-reference"];
    text.trim_ascii_start().starts_with(b"<")
        && SIGNS.iter().any(|sign| memchr::memmem::find(text, sign.as_bytes()).is_some())
}

impl DocsSetup {
    pub fn of(page: &Url, facts: &PageFacts, docs: &DocsFacts) -> DocsSetup {
        let base = base(page, facts);
        let mut options: Map<String, Value> = serde_json::from_str(OPTIONS).unwrap_or_default();
        options.retain(|name, default| match docs.config.get(name) {
            // Some frameworks write every value as a string.
            Some(value) if !value.is_null() && value != default && value.as_str() != Some(&default.to_string()) => {
                *default = value.clone();
                true
            }
            _ => false,
        });
        // They are relative to the page, where the option's are relative to the spec.
        let absolute = |entry: &Value| {
            let url = web_url(entry.get("url")?.as_str()?, Some(&base))?;
            Some(json!({ "name": entry.get("name").and_then(Value::as_str).unwrap_or(url.path()), "url": url }))
        };
        if let Some(Value::Array(urls)) = docs.config.get("urls") {
            options.insert("urls".to_owned(), urls.iter().take(MAX_URLS).filter_map(absolute).collect());
        }
        let redirect_uri = docs.config.get("oauth2RedirectUrl").and_then(Value::as_str);
        DocsSetup {
            link_style: docs.viewer,
            options,
            oauth_client: docs.oauth_client.clone(),
            redirect_uri: redirect_uri.and_then(|uri| web_url(uri, Some(&base))).map(String::from),
        }
    }
}

fn base(page: &Url, facts: &PageFacts) -> Url {
    Url::parse(&facts.base).unwrap_or_else(|_| page.clone())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(page: &str, facts: Value, docs: Value) -> (Url, PageFacts, DocsFacts) {
        (page.parse().unwrap(), serde_json::from_value(facts).unwrap(), serde_json::from_value(docs).unwrap())
    }

    #[test]
    fn finds_the_spec_that_is_shown() {
        let check = |page, facts, docs, expected| {
            let (page, facts, docs) = read(page, facts, docs);
            assert_eq!(find_spec(&page, &facts, &docs), expected);
        };
        let at = |url: &str| Some(SpecSource::Url(url.parse().unwrap()));
        let (page, several) = ("https://a.test/docs/", json!({ "swaggerUi": [{ "url": "v1.json" }] }));
        check(page, several.clone(), json!({ "url": "v2.json" }), at("https://a.test/docs/v2.json"));
        check(page, several.clone(), json!({ "url": "file:///etc/passwd" }), at("https://a.test/docs/v1.json"));
        check(page, several, json!({ "url": "https://b.test", "inline": "{}" }), Some(SpecSource::Inline));
        check(page, json!({ "links": [{ "url": "/openapi.json" }] }), json!({}), None);
        let raw = SpecSource::RawFile("https://github.com/a/b/raw/main/api.yaml".parse().unwrap());
        check("https://github.com/a/b/blob/main/api.yaml", json!({}), json!({}), Some(raw));
    }

    #[test]
    fn takes_only_the_display_options_that_the_author_chose() {
        let config = json!({
            "docExpansion": "none", "filter": "false", "tryItOutEnabled": false, "layout": "BaseLayout",
            "withCredentials": true, "urls": [{ "name": "Two", "url": "v2.json" }, { "url": "javascript:x" }],
            "oauth2RedirectUrl": "oauth2-redirect.html",
        });
        let (page, facts, docs) = read("https://a.test/docs/", json!({}), json!({ "config": config }));
        let setup = DocsSetup::of(&page, &facts, &docs);
        let urls = json!([{ "name": "Two", "url": "https://a.test/docs/v2.json" }]);
        assert_eq!(Value::Object(setup.options), json!({ "docExpansion": "none", "urls": urls }));
        assert_eq!(setup.redirect_uri.as_deref(), Some("https://a.test/docs/oauth2-redirect.html"));
    }
}
