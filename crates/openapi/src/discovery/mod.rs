//! Finds the specs that a web page points to. Nothing here is fetched, so a candidate is a guess until it is opened.

mod addresses;
mod docs_page;
mod scripts;
#[cfg(test)]
mod tests;

pub use addresses::{typed_url, usual_places};
pub use docs_page::{DocsFacts, DocsSetup, SpecSource, find_spec, is_docs_page};
use percent_encoding::percent_decode_str;
use serde::Deserialize;
use url::Url;

use crate::{Document, detect::is_spec};

const MAX_CANDIDATES: usize = 100;

/// What `extension/page-facts.js` collects. The page controls all of it.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct PageFacts {
    /// What relative URLs resolve against.
    pub base: String,
    /// JSON, YAML or other text, as opposed to HTML or media.
    pub is_text: bool,
    pub links: Vec<Link>,
    /// The specs that a running Swagger UI has.
    pub swagger_ui: Vec<Link>,
    pub elements: Vec<ViewerElement>,
    /// The text of inline scripts.
    pub scripts: Vec<String>,
    /// The URLs that the page's scripts have requested.
    pub fetched: Vec<String>,
    /// Some OpenAPI viewer has drawn itself on the page.
    pub has_viewer: bool,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Link {
    pub url: String,
    pub rel: String,
    pub text: String,
}

/// An element that configures a viewer, such as `<redoc spec-url>`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct ViewerElement {
    pub tag: String,
    pub url: String,
    pub configuration: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    pub url: Url,
    pub title: String,
    pub clue: Clue,
}

/// How a candidate was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clue {
    RawFile,
    ServiceDescription,
    SwaggerUi,
    Redoc,
    Scalar,
    Embedded,
    Link,
    UsualPlace,
}

/// The surest candidates come first.
pub fn candidates(page: &Url, facts: &PageFacts) -> Vec<Candidate> {
    let base = Url::parse(&facts.base).unwrap_or_else(|_| page.clone());
    let mut list = List { page, base, found: Vec::new() };
    if let Some(raw) = addresses::raw_file(page) {
        list.add(raw.as_str(), "", Clue::RawFile);
    }
    let describes = |link: &&Link| link.rel.split_whitespace().any(|rel| rel.eq_ignore_ascii_case("service-desc"));
    for link in facts.links.iter().filter(describes) {
        list.add(&link.url, &link.text, Clue::ServiceDescription);
    }
    for spec in &facts.swagger_ui {
        list.add(&spec.url, &spec.text, Clue::SwaggerUi);
    }
    for element in &facts.elements {
        let clue = match element.tag.as_str() {
            "redoc" => Clue::Redoc,
            "script" => Clue::Scalar,
            _ => Clue::Embedded,
        };
        list.add(&element.url, "", clue);
        if clue == Clue::Scalar {
            scripts::configured_specs(&element.configuration).iter().for_each(|(url, name)| list.add(url, name, clue));
        }
    }
    for (clue, specs) in facts.scripts.iter().filter_map(|script| scripts::viewer_specs(script)) {
        specs.iter().for_each(|(url, name)| list.add(url, name, clue));
    }
    for url in facts.fetched.iter().filter_map(|url| Url::parse(url).ok()) {
        if addresses::is_named_like_a_spec(&url) || (facts.has_viewer && addresses::is_data_file(&url)) {
            list.add(url.as_str(), "", Clue::Embedded);
        }
    }
    for link in &facts.links {
        let Ok(url) = list.base.join(&link.url) else { continue };
        let is_labelled = addresses::is_data_file(&url) && addresses::mentions_openapi(&link.text);
        if is_labelled || addresses::is_named_like_a_spec(&url) {
            list.add(addresses::raw_file(&url).unwrap_or(url).as_str(), &link.text, Clue::Link);
        }
    }
    list.found
}

/// The candidate for what one of the [`usual_places`] answered, if that is a spec.
pub fn recognize(text: String, url: Url) -> Option<Candidate> {
    let document = Document::parse(text, url.clone());
    let title = document.root().get("info").and_then(|info| info.text("title")).unwrap_or_default();
    is_spec(&document).then(|| Candidate::new(url, title, Clue::UsualPlace))
}

impl Candidate {
    fn new(url: Url, title: &str, clue: Clue) -> Self {
        let file = url.path().rsplit('/').find(|segment| !segment.is_empty()).or(url.host_str()).unwrap_or_default();
        let title = match title.split_whitespace().collect::<Vec<_>>().join(" ") {
            title if title.is_empty() || title.contains("://") => percent_decode_str(file).decode_utf8_lossy().into(),
            title => title,
        };
        Self { title: title.chars().take(120).collect(), url, clue }
    }
}

impl Clue {
    pub fn label(self) -> &'static str {
        match self {
            Self::RawFile => "Raw file",
            Self::ServiceDescription => "Declared",
            Self::SwaggerUi => "Swagger UI",
            Self::Redoc => "Redoc",
            Self::Scalar => "Scalar",
            Self::Embedded => "Embedded",
            Self::Link => "Link",
            Self::UsualPlace => "Found",
        }
    }
}

struct List<'a> {
    page: &'a Url,
    base: Url,
    found: Vec<Candidate>,
}

impl List<'_> {
    fn add(&mut self, reference: &str, title: &str, clue: Clue) {
        let Ok(mut url) = self.base.join(reference) else { return };
        url.set_fragment(None);
        // A website must not be able to suggest a local file.
        let is_allowed = matches!((url.scheme(), self.page.scheme()), ("http" | "https", _) | ("file", "file"));
        let is_this_page = reference.trim().is_empty() || url.as_str() == &self.page[..url::Position::AfterQuery];
        let is_new = self.found.len() < MAX_CANDIDATES && self.found.iter().all(|earlier| earlier.url != url);
        if is_allowed && !is_this_page && is_new {
            self.found.push(Candidate::new(url, title, clue));
        }
    }
}
