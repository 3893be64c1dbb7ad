//! Open viewers: their small requests, the toolbar icon, and notices to them.

use std::collections::BTreeMap;

use futures::future::join_all;
use serde_json::{Value, json};
use speclens_browser::{
    Error, Notice, SpecId, api,
    calls::{self, Call},
    message::{Refusal, ToTab, ViewerMessage},
    storage::{Area, Record},
    viewer_page::Address,
    web_origin,
};
use url::Url;

use crate::{grants, library, private, records, sender::Viewer};

pub async fn handle(message: ViewerMessage, viewer: &Viewer) -> Result<Value, Refusal> {
    match message {
        ViewerMessage::Opened { title } => calls::Opened::reply(opened(viewer, &title).await?),
        ViewerMessage::ReadRecord { name } => calls::ReadRecord::reply(records::read(viewer, &name).await?),
        ViewerMessage::WriteRecord { name, value } => {
            calls::WriteRecord::reply(records::write(viewer, &name, value).await?)
        }
        ViewerMessage::OpenSettings => {
            let site = js_sys::encode_uri_component(viewer.spec.as_str());
            let url = format!("{}#site={site}", api::extension_url("options.html"));
            api::call("tabs.create", &[json!({ "url": url, "openerTabId": viewer.tab })]).await?;
            calls::OpenSettings::reply(())
        }
        ViewerMessage::OpenSpec { url } => calls::OpenSpec::reply(open_spec(viewer, url).await?),
    }
}

/// Tells the viewers of `spec`, or with `None` all viewers, and the extension's open pages.
pub async fn notify(spec: Option<&SpecId>, notice: Notice) {
    let Ok(message) = serde_json::to_string(&ToTab::Notice(spec.cloned(), notice)) else { return };
    let mut tabs = open_tabs(false).read().await.unwrap_or_default();
    tabs.extend(open_tabs(true).read().await.unwrap_or_default());
    let tabs = tabs.iter().filter(|(_, shown)| spec.is_none_or(|spec| spec == *shown));
    // Not awaited: a frozen tab takes its messages only when it thaws. An error means that nobody was listening.
    let mut calls = vec![("runtime.sendMessage", vec![json!(message)])];
    calls.extend(tabs.map(|(tab, _)| ("tabs.sendMessage", vec![json!(tab), json!(message)])));
    wasm_bindgen_futures::spawn_local(async move {
        join_all(calls.iter().map(|(path, arguments)| api::call(path, arguments))).await;
    });
}

/// The spec that each tab last showed in the spec's own page. `runtime.sendMessage` reaches the viewer page.
fn open_tabs(private: bool) -> Record<BTreeMap<i32, SpecId>> {
    Record::new(Area::Session, private::key(private, "viewers"), 1)
}

async fn opened(viewer: &Viewer, title: &str) -> Result<(), Error> {
    let tabs = api::call("tabs.query", &[json!({})]).await?;
    let find = |id: i32| tabs.as_array().into_iter().flatten().find(|tab| tab["id"] == id);
    let in_page = find(viewer.tab).and_then(|tab| tab["url"].as_str()).is_some_and(|url| Address::parse(url).is_none());
    open_tabs(viewer.private)
        .update(|open| {
            open.retain(|tab, _| *tab != viewer.tab && find(*tab).is_some());
            open.extend(in_page.then(|| (viewer.tab, viewer.spec.clone())));
        })
        .await?;
    library::on_spec_opened(viewer, title).await;
    // The browser puts the usual icon back when the tab navigates.
    let path = json!({ "16": "/icons/active-16.png", "32": "/icons/active-32.png" });
    api::call("action.setIcon", &[json!({ "tabId": viewer.tab, "path": path })]).await.map(drop)
}

/// The viewer page fetches with the extension's rights, so it is used only for what this spec may reach anyway.
/// Anything else is an ordinary navigation, like a link.
async fn open_spec(viewer: &Viewer, url: Url) -> Result<(), Error> {
    let address = if grants::allows(viewer, &url).await? {
        Address { spec: url, kept: None }.page()
    } else if web_origin(&url).is_some() {
        url.into()
    } else {
        return Err(Error(format!("This spec may not open {url}.")));
    };
    api::call("tabs.update", &[json!(viewer.tab), json!({ "url": address })]).await.map(drop)
}
