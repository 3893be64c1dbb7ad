//! The window that asks whether a spec may reach another origin, or have more of the user's session.

use leptos::{ev, prelude::*, task::spawn_local};
use speclens_browser::{
    SpecId, api,
    calls::{self, Call},
    grant::{Answer, Question, Subject},
    wire::Purpose,
};
use url::Url;

use crate::{
    query_parameter,
    widgets::{ErrorText, Glyph, Icon, Logo, spec_label},
};

/// How long the Allow buttons wait after the window appears, so that a click meant for the page cannot land on them.
const ARMING_MILLISECONDS: u64 = 500;

#[component]
pub fn GrantPrompt() -> impl IntoView {
    let id = StoredValue::new(query_parameter("id").unwrap_or_default());
    let question = LocalResource::new(move || calls::ReadQuestion { id: id.get_value() }.ask());
    let content = move || {
        question.get().map(|question| match question {
            Ok(subject) => view! { <Asking id=id.get_value() wording=Wording::of(subject) /> }.into_any(),
            Err(error) => view! {
                <h1>"Nothing to answer"</h1>
                <p class="sl-hint">{error.to_string()} " Send the request again to be asked anew."</p>
                <div class="sl-grant-actions">
                    <button class="sl-button" on:click=|_| drop(window().close())>
                        "Close"
                    </button>
                </div>
            }
            .into_any(),
        })
    };
    view! {
        <main class="sl-grant">
            <p class="sl-brand">
                <Logo />
                "Speclens"
            </p>
            {content}
        </main>
    }
}

/// What the prompt says.
struct Wording {
    title: &'static str,
    spec: SpecId,
    /// Leads from the spec to `address`.
    wish: String,
    address: String,
    redirected_from: Option<String>,
    advice: &'static str,
    consent: &'static str,
    /// The site whose specs can all be allowed at once.
    site: Option<String>,
}

impl Wording {
    fn of(subject: Subject) -> Self {
        match subject {
            Subject::Access(question) => Self::of_access(question),
            Subject::Csrf { spec, site } => Self {
                title: "Send this site's CSRF token?",
                spec,
                wish: "wants to make changes with your login at".to_owned(),
                address: site,
                redirected_from: None,
                advice: "Requests that you send from any spec on this site will pass for the site's own. Don't allow \
                    this where strangers can publish files. You can turn it off in the settings.",
                consent: "Allow for this site",
                site: None,
            },
            Subject::RedirectUri { spec, uri } => Self {
                title: "Use another site's redirect URI?",
                spec,
                wish: "wants the sign-in that is meant for".to_owned(),
                address: without_login(uri),
                redirected_from: None,
                advice: "The spec's server will get your token for the app at that address. Allow this only if they \
                    belong together. Once it works, every spec on this site can use it.",
                consent: "Allow",
                site: None,
            },
        }
    }

    fn of_access(Question { spec, site, origin, purpose, redirected_from, preset }: Question) -> Self {
        let wish = match purpose {
            Purpose::Api => "wants to send requests to",
            Purpose::Token => "wants to sign you in at",
            Purpose::Document => "wants to load files from",
        };
        let grant = Self {
            title: "Allow access to another origin?",
            spec,
            wish: wish.to_owned(),
            address: origin,
            redirected_from,
            advice: "Allow this only if you expect the spec to use that server. You can revoke it in the settings.",
            consent: "Allow for this spec",
            site,
        };
        let Some(preset) = preset else { return grant };
        Self {
            title: "Use a secret from your settings?",
            wish: format!("wants to send {preset} to"),
            advice: "Allow this only if the secret is meant for that server.",
            consent: "Allow",
            ..grant
        }
    }
}

/// A user name could pass for the host.
fn without_login(uri: String) -> String {
    let Ok(url) = Url::parse(&uri) else { return uri };
    format!("{}{}", url.origin().ascii_serialization(), url.path())
}

#[component]
fn Asking(id: String, wording: Wording) -> impl IntoView {
    let Wording { title, spec, wish, address, redirected_from, advice, consent, site } = wording;
    let (id, error, is_armed) = (StoredValue::new(id), RwSignal::new(None), RwSignal::new(false));
    spawn_local(async move {
        api::sleep(ARMING_MILLISECONDS).await;
        is_armed.set(true);
    });
    let answer = move |answer| {
        let call = calls::AnswerQuestion { id: id.get_value(), answer };
        spawn_local(async move { error.set(call.ask().await.err().map(|error| error.to_string())) });
    };
    let allow = move |scope| {
        move |event: ev::MouseEvent| {
            if event.is_trusted() {
                answer(scope)
            }
        }
    };
    window_event_listener(ev::keydown, move |event| {
        if event.key() == "Escape" {
            answer(Answer::Deny);
        }
    });
    let is_unencrypted = address.starts_with("http:");
    view! {
        <h1>{title}</h1>
        <dl class="sl-card sl-grant-parties">
            <div>
                <dt>
                    <Icon glyph=Glyph::Document />
                    "This spec"
                </dt>
                <dd>{spec_label(&spec)}</dd>
            </div>
            <div>
                <dt>
                    <Icon glyph=Glyph::Globe />
                    {wish}
                </dt>
                <dd class="sl-grant-origin" data-part="grant-origin">
                    {address}
                </dd>
                {redirected_from.map(|from| view! { <dd class="sl-hint">"after a redirect from " {from}</dd> })}
                {is_unencrypted.then(|| view! { <dd class="sl-hint">"The connection is not encrypted."</dd> })}
            </div>
        </dl>
        <p class="sl-hint">{advice}</p>
        <ErrorText message=error />
        <div class="sl-grant-actions">
            <button
                class="sl-button sl-primary"
                data-action="grant-spec"
                disabled=move || !is_armed.get()
                on:click=allow(Answer::Spec)
            >
                {consent}
            </button>
            {site
                .map(|site| {
                    view! {
                        <button
                            class="sl-button"
                            data-action="grant-site"
                            disabled=move || !is_armed.get()
                            on:click=allow(Answer::Site)
                        >
                            "Allow for every spec on "
                            {site.split_once("://").map(|(_, host)| host.to_owned())}
                        </button>
                    }
                })}
            <button class="sl-button" data-action="deny" on:click=move |_| answer(Answer::Deny)>
                "Don't allow"
            </button>
        </div>
    }
}
