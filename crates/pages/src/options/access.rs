//! What each spec has been given: grants and stored credentials.

use std::collections::BTreeMap;

use leptos::{prelude::*, task::spawn_local};
use speclens_browser::{
    Error, ToBackground,
    calls::{self, Call},
    grant::Holder,
    message::{ask_value, watch_notices},
};

use super::Section;
use crate::{
    first_screen,
    widgets::{ErrorText, Glyph, Icon, spec_label},
};

pub const TITLE: &str = "Grants and credentials";

#[derive(Clone)]
struct Item {
    glyph: Glyph,
    text: String,
    detail: String,
    /// The button's text and `data-action`.
    action: (&'static str, &'static str),
    removal: ToBackground,
}

#[component]
pub fn Access() -> impl IntoView {
    let holders = LocalResource::new(|| first_screen::wait_for(load()));
    let error = RwSignal::new(None);
    match watch_notices(None, move |_| holders.refetch()) {
        Ok(watching) => watching.forever(),
        Err(failure) => error.set(Some(failure.to_string())),
    }
    let remove = move |removal: ToBackground| {
        spawn_local(async move {
            error.set(ask_value(removal).await.err().map(|failure| failure.to_string()));
            holders.refetch();
        });
    };
    let item_view = move |Item { glyph, text, detail, action: (verb, action), removal }| {
        let label = format!("{verb} {text}");
        view! {
            <li>
                <Icon glyph />
                <span class="sl-access-text">{text} <span class="sl-hint">{detail}</span></span>
                <button class="sl-button" data-action=action aria-label=label on:click=move |_| remove(removal.clone())>
                    {verb}
                </button>
            </li>
        }
    };
    let holder_view = move |(holder, items): (String, Vec<Item>)| {
        view! {
            <div class="sl-panel sl-access">
                <h3>{holder}</h3>
                <ul>{items.into_iter().map(item_view).collect_view()}</ul>
            </div>
        }
    };
    let content = move || match holders.get() {
        None => view! { <p class="sl-empty">"Loading…"</p> }.into_any(),
        Some(Err(failure)) => view! { <p class="sl-empty sl-error-text">{failure.to_string()}</p> }.into_any(),
        Some(Ok(holders)) if holders.is_empty() => {
            view! { <p class="sl-empty">"No spec has a grant or stored credentials."</p> }.into_any()
        }
        Some(Ok(holders)) => holders.into_iter().map(holder_view).collect_view().into_any(),
    };
    view! {
        <Section title=TITLE about="The other origins that you let each spec reach, and where you are signed in.">
            <div class="sl-card" data-part="access">
                {content}
            </div>
            <ErrorText message=error />
        </Section>
    }
}

async fn load() -> Result<BTreeMap<String, Vec<Item>>, Error> {
    let mut holders = BTreeMap::<_, Vec<_>>::new();
    for grant in (calls::ListGrants {}).ask().await? {
        let holder = match &grant.holder {
            Holder::Spec(spec) => spec_label(spec),
            Holder::Site(site) => format!("Every spec on {site}"),
        };
        holders.entry(holder).or_default().push(Item {
            glyph: Glyph::Globe,
            text: grant.origin.clone(),
            detail: "may be reached".to_owned(),
            action: ("Revoke", "revoke-grant"),
            removal: calls::RevokeGrant { grant }.into(),
        });
    }
    for credential in (calls::ListCredentials {}).ask().await? {
        let lifetime = if credential.remembered { "remembered" } else { "until the browser closes" };
        holders.entry(spec_label(&credential.spec)).or_default().push(Item {
            glyph: Glyph::Key,
            text: credential.scheme.clone(),
            detail: format!("for {}, {lifetime}", credential.origin),
            action: ("Remove", "remove-credential"),
            removal: calls::RemoveCredential { credential }.into(),
        });
    }
    Ok(holders)
}
