//! What an address says about being, or leading to, a spec.

use url::{Host, Url};

use crate::{is_loopback, text::has_scheme};

/// Where common frameworks serve their specs.
const USUAL_PATHS: &[&str] = &[
    "/openapi.json",
    "/openapi.yaml",
    "/openapi.yml",
    "/swagger.json",
    "/swagger.yaml",
    "/v3/api-docs",
    "/v2/api-docs",
    "/swagger/v1/swagger.json",
    "/openapi/v1.json",
    "/swagger/doc.json",
    "/q/openapi",
    "/openapi",
    "/api-docs",
    "/api-json",
    "/api/schema/",
    "/api/openapi.json",
    "/api/swagger.json",
    "/api-docs/openapi.json",
    "/docs/openapi.json",
    "/documentation/json",
    "/.well-known/openapi.json",
];

/// Also tried under the page's first folder, for an application that is mounted there.
const MOUNTED_PATHS: &[&str] = &["/openapi.json", "/swagger.json", "/v3/api-docs", "/swagger/v1/swagger.json"];

/// The addresses worth trying on the page's own origin.
pub fn usual_places(page: &Url) -> Vec<Url> {
    if !matches!(page.scheme(), "http" | "https") {
        return Vec::new();
    }
    let folder = page.path().trim_start_matches('/').split_once('/').map(|(folder, _)| folder);
    let mounted =
        folder.into_iter().flat_map(|folder| MOUNTED_PATHS.iter().map(move |path| format!("/{folder}{path}")));
    let mounted = mounted.filter(|path| !USUAL_PATHS.contains(&path.as_str()));
    let origin = page.origin().ascii_serialization();
    let paths = USUAL_PATHS.iter().map(|path| (*path).to_owned()).chain(mounted);
    paths.filter_map(|path| Url::parse(&format!("{origin}{path}")).ok()).collect()
}

/// Reads an address as a person types it. The scheme may be missing, and a code host's file view means the file.
pub fn typed_url(text: &str) -> Option<Url> {
    let text = text.trim();
    let mut url = Url::parse(&if has_scheme(text) { text.to_owned() } else { format!("https://{text}") }).ok()?;
    // A server that is known only by its IP address seldom has a certificate.
    let is_ip_address = matches!(url.host(), Some(Host::Ipv4(_) | Host::Ipv6(_)));
    if !has_scheme(text) && (is_loopback(&url) || is_ip_address) {
        url = Url::parse(&format!("http://{text}")).ok()?;
    }
    let is_openable = matches!(url.scheme(), "http" | "https" | "file") && !text.starts_with('/');
    is_openable.then(|| raw_file(&url).unwrap_or(url))
}

/// The file behind a GitHub or GitLab file view. It stays on the same host, whose cookies open private repositories.
pub(super) fn raw_file(view: &Url) -> Option<Url> {
    let mut segments: Vec<_> = view.path_segments().filter(|_| is_data_file(view))?.collect();
    let is_github = view.host_str().is_some_and(|host| host.starts_with("github.") || host.ends_with(".ghe.com"));
    let blob = match segments.as_slice() {
        [_, _, "blob", _, _, ..] if is_github => 2,
        segments => segments.windows(2).position(|pair| pair == ["-", "blob"])? + 1,
    };
    *segments.get_mut(blob)? = "raw";
    let mut raw = view.clone();
    raw.set_path(&segments.join("/"));
    raw.set_query(None);
    Some(raw)
}

pub(super) fn is_data_file(url: &Url) -> bool {
    let path = url.path().to_ascii_lowercase();
    [".json", ".yaml", ".yml"].iter().any(|extension| path.ends_with(extension))
}

pub(super) fn is_named_like_a_spec(url: &Url) -> bool {
    let path = url.path().to_ascii_lowercase();
    // Only the file and its folders count, not a repository's name; and a tool's own files are no specs.
    let within_repository = path.split_once("/blob/").map_or(path.as_str(), |(_, file)| file);
    let is_tooling =
        ["config", "package.json", "/.github/", "/commits/", "/blame/"].iter().any(|word| path.contains(word));
    let is_springdoc = ["/v2/api-docs", "/v3/api-docs"].iter().any(|folder| path.contains(folder));
    !is_tooling && (is_springdoc || (is_data_file(url) && mentions_openapi(within_repository)))
}

pub(super) fn mentions_openapi(text: &str) -> bool {
    let text = text.to_lowercase();
    let words = ["openapi", "open api", "open-api", "swagger", "api-docs", "api spec", "api-spec", "api.json", "api.y"];
    words.iter().any(|word| text.contains(word))
}
