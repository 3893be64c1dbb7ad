//! The redirect URI of a sign-in, and whether its origin goes with the token requests.

use leptos::prelude::*;
use speclens_client::{
    auth::{DEFAULT_REDIRECT_URI, Redirect, redirect_uri},
    host::LoginError,
};
use speclens_openapi::auth::{is_swagger_ui_redirect, usual_redirect_uri};

use super::{
    drafts::SignInDraft,
    fields::{Field, on_real_click},
};
use crate::{ui::CopyButton, viewer_core::Viewer};

const ORIGIN_LABEL: &str = "Single-page client";

/// The redirect of one form.
#[derive(Clone, Copy)]
pub struct RedirectChoice {
    pub viewer: Viewer,
    pub draft: SignInDraft,
}

impl RedirectChoice {
    /// Reactive.
    pub fn get(self) -> Redirect {
        let entered = self.entered();
        let entered = if entered.trim().is_empty() { DEFAULT_REDIRECT_URI } else { &entered };
        // The host refuses one that is no address, and says why.
        let uri = redirect_uri(Some(entered), &self.viewer.client().spec_url()).unwrap_or_else(|_| entered.to_owned());
        // Swagger UI cannot help sending `Origin`, so a client that works there takes it. Others may refuse it.
        let is_from_swagger_ui = is_swagger_ui_redirect(&uri) || self.of_docs_page().as_ref() == Some(&uri);
        Redirect { sends_origin: self.draft.sends_origin.get().unwrap_or(is_from_swagger_ui), uri }
    }

    /// A row for the list of addresses.
    pub fn row(self) -> AnyView {
        view! {
            <dt>"Redirect"</dt>
            <dd>
                <code data-part="redirect-uri">{move || self.get().uri}</code>
                <CopyButton label="Copy the redirect URI" text=move || self.get().uri />
            </dd>
        }
        .into_any()
    }

    pub fn field(self, on_enter: Callback<()>) -> AnyView {
        let viewer = self.viewer;
        let value = RwSignal::new(untrack(|| self.entered()));
        Effect::watch(move || value.get(), move |text, _, _| self.draft.redirect_uri.set(Some(text.clone())), false);
        let usual = self.of_docs_page().or_else(|| usual_redirect_uri(&viewer.client().spec_url()).map(String::from));
        let suggestion = usual.map(|usual| {
            let usual = StoredValue::new(usual);
            view! {
                <div class="sl-auth-row" hidden=move || self.get().uri == usual.get_value()>
                    <span class="sl-auth-hint">"Swagger UI's usual one here is " <code>{usual.get_value()}</code></span>
                    <button
                        type="button"
                        class="sl-button sl-small"
                        data-action="use-usual-redirect-uri"
                        on:click=on_real_click(viewer, move || value.set(usual.get_value()))
                    >
                        "Use it"
                    </button>
                </div>
            }
        });
        view! {
            <div class="sl-auth-field">
                <Field
                    viewer
                    label="Redirect URI, as registered for the client"
                    value
                    on_enter
                    placeholder=DEFAULT_REDIRECT_URI
                    part="redirect-uri-input"
                />
                {suggestion}
            </div>
        }
        .into_any()
    }

    pub fn origin_box(self) -> AnyView {
        view! {
            <label class="sl-auth-check sl-auth-origin-box">
                <input
                    type="checkbox"
                    data-part="send-origin"
                    prop:checked=move || self.get().sends_origin
                    on:change=move |event| self.draft.sends_origin.set(Some(event_target_checked(&event)))
                />
                {format!("{ORIGIN_LABEL}: with no secret, send the redirect URI's origin as Origin")}
            </label>
        }
        .into_any()
    }

    /// What the user typed; or else the settings' URI, or the docs page's. Reactive.
    fn entered(self) -> String {
        let typed = self.draft.redirect_uri.get();
        typed
            .or_else(|| self.viewer.options().oauth2_redirect_url.clone())
            .or_else(|| self.of_docs_page())
            .unwrap_or_default()
    }

    fn of_docs_page(self) -> Option<String> {
        self.viewer.client().page.docs_page()?.redirect_uri()
    }
}

/// The error's text. Entra ID's two errors about `Origin` also say what to do with the box.
pub fn explain(error: &LoginError) -> String {
    let advice = match error {
        LoginError::Provider { message, .. } if message.contains("AADSTS9002327") => "Tick",
        LoginError::Provider { message, .. } if message.contains("AADSTS9002326") => "Untick",
        _ => return error.to_string(),
    };
    format!("{advice} \"{ORIGIN_LABEL}\" and sign in again. {error}")
}
