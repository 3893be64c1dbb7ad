//! Addresses of `viewer.html`, and opening things on it from the extension's other pages.
//!
//! The page is not web-accessible, so no website can open or frame it, and its address can be trusted to name its spec.

use url::Url;
use web_sys::Blob;

use crate::{Error, LOCAL_SCHEME, api, kept, tab};

const DOCS_PAGE: &str = "from";

/// What an address of the viewer page asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    /// The spec's real URL, with the fragment to open.
    pub spec: Url,
    /// The ID under which text that was already read is [`kept`].
    pub kept: Option<String>,
}

impl Address {
    /// `None` for any other page, and for the viewer page with no spec.
    pub fn parse(page: &str) -> Option<Self> {
        page.strip_prefix(&page_url())?.strip_prefix('?')?;
        let page = Url::parse(page).ok()?;
        let parameter = |wanted: &str| page.query_pairs().find(|(name, _)| name == wanted).map(|(_, value)| value);
        let mut spec = Url::parse(&parameter("url")?).ok()?;
        spec.set_fragment(page.fragment());
        Some(Self { spec, kept: parameter("kept").map(String::from) })
    }

    pub fn page(&self) -> String {
        let mut query = url::form_urlencoded::Serializer::new(String::new());
        query.append_pair("url", &self.spec[..url::Position::AfterQuery]);
        query.extend_pairs(self.kept.iter().map(|id| ("kept", id)));
        format!("{}?{}{}", page_url(), query.finish(), &self.spec[url::Position::AfterQuery..])
    }

    /// The same, for a spec that was opened from the docs page at `docs_page`.
    pub fn page_from(&self, docs_page: &Url) -> String {
        let mut query = url::form_urlencoded::Serializer::new(String::new());
        query.append_pair(DOCS_PAGE, &docs_page[..url::Position::AfterQuery]);
        self.page().replacen('?', &format!("?{}&", query.finish()), 1)
    }

    /// The docs page that an address of the viewer page names.
    pub fn docs_page_in(page: &str) -> Option<Url> {
        page.strip_prefix(&page_url())?.strip_prefix('?')?;
        let page = Url::parse(page).ok()?;
        Url::parse(&page.query_pairs().find(|(name, _)| name == DOCS_PAGE)?.1).ok()
    }

    /// Keeps files, each with its path, and gives the address that shows the one at `root`.
    pub async fn of_files(root: &str, files: &[(String, Blob)]) -> Result<Self, Error> {
        let id = kept::new_id();
        let files: Vec<_> =
            files.iter().map(|(path, blob)| Ok((local_url(&id, path)?, blob))).collect::<Result<_, Error>>()?;
        kept::put(&id, files.iter().map(|(url, blob)| (url.path(), *blob))).await?;
        Ok(Self { spec: local_url(&id, root)?, kept: Some(id) })
    }
}

/// The viewer page with no spec, which takes a dropped file or folder.
pub fn page_url() -> String {
    api::extension_url("viewer.html")
}

/// Opens a new tab that fetches and shows `spec`, whatever its content type and whatever `autoRender` says.
pub async fn open_url(spec: Url) -> Result<(), Error> {
    tab::open(&Address { spec, kept: None }.page()).await
}

pub async fn open_text(text: &str) -> Result<(), Error> {
    open_file("pasted", crate::blob::of_data(text.as_bytes())?).await
}

pub async fn open_file(name: &str, file: Blob) -> Result<(), Error> {
    tab::open(&Address::of_files(name, &[(name.to_owned(), file)]).await?.page()).await
}

fn local_url(id: &str, path: &str) -> Result<Url, Error> {
    let mut url = Url::parse(&format!("{LOCAL_SCHEME}://{id}/")).map_err(|error| Error(error.to_string()))?;
    url.set_path(&path.replace('%', "%25"));
    Ok(url)
}
