//! Where the viewer page gets its spec: text handed over, text kept from before, or the network.

use leptos::prelude::window;
use speclens_browser::{kept, viewer_page::Address};
use speclens_client::{
    Error, LOCAL_SCHEME, SpecId, blob,
    host::{Http, Page},
    js, text,
    wire::{Failure, WireResponse},
};
use speclens_openapi::{Document, detect, discovery::is_docs_page};
use url::Url;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Blob, Response};

use crate::{
    extension::{
        docs_page,
        host::{ExtensionHost, fetch, navigation_type},
        own_origin, start,
    },
    ui::parse_decoded,
};

/// The name under which a copy's encoding warning is kept beside it. A file's path starts with a slash.
const ENCODING_WARNING: &str = "encoding-warning";

/// Parses the text that the spec's own page read, and keeps it for a reload.
pub async fn handed(host: &ExtensionHost, address: &Address, text: String, decoded_as: &str) -> Document {
    let spec = start::read_received(host, text, decoded_as).await;
    keep_for_reload(address, &spec);
    spec
}

/// Gives the spec, with a note if it is an earlier copy. A reload asks the server again, as it does on any page.
pub async fn spec(host: &ExtensionHost, address: &Address) -> Result<(Document, Option<String>), Failure> {
    let url = host.spec_url();
    let is_local = url.scheme() == LOCAL_SCHEME;
    // A local file's URL has the id of its copy as its host.
    let local_id = if is_local { url.host_str() } else { None };
    let id = address.kept.as_deref().or(local_id);
    let copy = match id {
        Some(id) => kept::get(id, url.path()).await.unwrap_or_default(),
        None => None,
    };
    let mut note = None;
    if !is_local && (copy.is_none() || navigation_type() == "reload") {
        match download(host, address).await {
            Ok(spec) => return Ok((spec, None)),
            Err(failure) if copy.is_none() => return Err(failure),
            Err(failure) => note = Some(format!("This is the copy that was loaded earlier. {failure}")),
        }
    }
    let Some((id, copy)) = id.zip(copy) else {
        return Err(Failure::Other("The text is kept only while a tab shows it. Open it again.".to_owned()));
    };
    let mut spec = parse(blob::read(&copy).await?, None, url.clone()).await?;
    if let Some(warning) = kept::get(id, ENCODING_WARNING).await? {
        spec = spec.with_encoding_warning(serde_json::from_slice(&blob::read(&warning).await?).unwrap_or_default());
    }
    Ok((spec, note))
}

async fn download(host: &ExtensionHost, address: &Address) -> Result<Document, Failure> {
    let url = host.spec_url();
    let has_header = host.document_header.borrow().is_some();
    let WireResponse { head, body } = match host.fetch_document(&url).await {
        Err(Failure::NotGranted(_)) if !has_header => follow_like_a_link(&url).await?,
        response => response?,
    };
    // The user entered a docs page's URL, or chose it among the recent specs. One docs page never leads on to another.
    if docs_page::url_in_address().is_none() && is_docs_page(&body) {
        docs_page::reopen(&address.spec).await?;
        return std::future::pending().await;
    }
    let spec = parse(body, head.charset(), head.url.clone()).await?;
    // The header is only in this page's memory, and would not survive the move.
    if SpecId::of(&head.url) != SpecId::of(&url) && !has_header {
        move_to(head.url, address, &spec).await?;
    }
    keep_for_reload(address, &spec);
    Ok(spec)
}

/// The user chose this URL, so it may redirect anywhere. The spec is then known by where it came from.
async fn follow_like_a_link(url: &Url) -> Result<WireResponse, Failure> {
    let response: Response = js::settle(fetch(url.as_str()).into()).await?.unchecked_into();
    if !response.ok() {
        return Err(Failure::Status(response.status()));
    }
    own_origin::read_whole(&response, Url::parse(&response.url()).unwrap_or_else(|_| url.clone())).await?
}

/// The background knows a spec by this page's address, so that must name the URL after redirects. Does not return.
async fn move_to(mut url: Url, from: &Address, spec: &Document) -> Result<(), Error> {
    let id = kept::new_id();
    SpecCopy::of(spec)?.keep(&id, url.path()).await?;
    url.set_fragment(from.spec.fragment());
    window().location().replace(&docs_page::page_for(&Address { spec: url, kept: Some(id) }))?;
    std::future::pending().await
}

async fn parse(bytes: Vec<u8>, charset: Option<&str>, url: Url) -> Result<Document, Failure> {
    let document = parse_decoded(text::decode_file(bytes, charset), url).await;
    let reason = match document.error() {
        _ if detect::is_spec(&document) => return Ok(document),
        _ if document.source().trim().is_empty() => "It is empty.".to_owned(),
        _ if document.source().trim_start().starts_with('<') => "It is HTML or XML, perhaps a login page.".to_owned(),
        _ if document.source().lines().any(|line| line.trim_start().starts_with("```")) => {
            "It is Markdown. If a code fence in it holds the description, open only the text inside.".to_owned()
        }
        Some(problem) => format!("It is not valid JSON or YAML: {}", problem.message),
        None => "It needs an “openapi” or “swagger” version at the top level, beside “info” or “paths”.".to_owned(),
    };
    Err(Failure::Other(format!("This is not an OpenAPI description. {reason}")))
}

/// If this fails, a reload has only the server to go to, as on any page.
fn keep_for_reload(address: &Address, spec: &Document) {
    let Some(id) = address.kept.clone() else { return };
    let Ok(copy) = SpecCopy::of(spec) else { return };
    let path = address.spec.path().to_owned();
    spawn_local(async move {
        let _ = copy.keep(&id, &path).await;
        let _ = kept::remove_unused().await;
    });
}

/// A spec's text as UTF-8, which no longer shows how it was saved.
struct SpecCopy {
    text: Blob,
    encoding_warning: Blob,
}

impl SpecCopy {
    fn of(spec: &Document) -> Result<SpecCopy, Error> {
        let encoding_warning = blob::of_data(&serde_json::to_vec(&spec.encoding_warning())?)?;
        Ok(SpecCopy { text: blob::of_data(spec.source().as_bytes())?, encoding_warning })
    }

    async fn keep(&self, id: &str, path: &str) -> Result<(), Error> {
        kept::put(id, [(path, &self.text), (ENCODING_WARNING, &self.encoding_warning)].into_iter()).await
    }
}
