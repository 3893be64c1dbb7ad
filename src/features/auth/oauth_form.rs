//! Signing in with OAuth 2 or OpenID Connect.

use std::collections::HashSet;

use leptos::prelude::*;
use speclens_client::auth::CredentialKey;
use speclens_openapi::auth::{Client, Endpoints, Flow, FlowKind, Login, OAuth, SchemeKind, Scope, Setup, Standing};

use super::{
    client_options::ClientOptions,
    discovery::Discovery,
    drafts::SignInDraft,
    fields::{Field, key_form, on_real_click},
    progress::{Entry, is_under_way, progress, sign_in},
    redirect::RedirectChoice,
    scopes::{ScopeList, required_anywhere, required_by},
    state::Auth,
};
use crate::{
    ui::{FoldButton, Tabs, afresh, afresh_if, aria},
    viewer_core::{Viewer, registry::Rendered, servers::server_base_url, slots::SchemeProps},
};

/// The form is folded away while a token is held that does all that is needed.
pub fn oauth_form(viewer: Viewer, props: SchemeProps) -> Rendered {
    let SchemeKind::OAuth(oauth) = props.scheme.kind.clone() else { return Err("this is no OAuth scheme".to_owned()) };
    let auth = Auth::of(viewer);
    let name = props.scheme.name;
    let origin = props.place.origin.clone();
    let needed = auth.operation().map(|it| required_by(auth, it, name)).unwrap_or_default();
    let required = needed.clone();
    let is_met = Memo::new(move |_| auth.standing(Some(&origin), name, &required) == Standing::Met);
    let is_unfolded = RwSignal::new(is_under_way(auth, &props.place));
    let toggle = move || {
        view! {
            <FoldButton is_open=is_unfolded action="sign-in-again">
                "Sign in again"
            </FoldButton>
        }
    };
    let is_shown = Memo::new(move |_| is_unfolded.get() || !is_met.get());
    // The next form starts from what is held by then.
    let key = props.place.clone();
    let forget_when_folded = move |&is_shown: &bool, _: Option<&bool>, _| {
        if !is_shown {
            auth.drafts.forget_sign_in(&key);
        }
    };
    Effect::watch(move || is_shown.get(), forget_when_folded, false);
    let form =
        move |is_shown| if is_shown { form(auth, &props, oauth.clone(), &needed, is_unfolded) } else { ().into_any() };
    let form = afresh_if(move || is_shown.get(), form);
    Ok((move || is_met.get().then(toggle), form).into_any())
}

#[derive(Clone, Copy)]
struct Form {
    auth: Auth,
    key: StoredValue<CredentialKey>,
    options: StoredValue<ClientOptions>,
    discovery: Discovery,
    token_name: Option<&'static str>,
    is_open_id: bool,
    draft: SignInDraft,
    is_unfolded: RwSignal<bool>,
    error: RwSignal<Option<String>>,
}

fn form(
    auth: Auth,
    props: &SchemeProps,
    oauth: OAuth,
    needed: &[&'static str],
    is_unfolded: RwSignal<bool>,
) -> AnyView {
    let Ok(server) = server_base_url(auth.viewer, auth.operation()) else { return ().into_any() };
    let options = ClientOptions::of(auth.viewer);
    let held = props.held.get_untracked();
    let (discovery, discovery_status) = Discovery::start(auth.viewer, oauth.metadata_url(&server));
    // These are offered whether or not the spec or the provider lists them.
    let mut wanted = held.as_ref().and_then(|held| held.scopes.clone()).unwrap_or_else(|| options.scopes.clone());
    let required = required_anywhere(auth, props.scheme.name);
    if wanted.is_empty() && auth.operation().is_none() {
        wanted.extend(required.iter().map(|scope| (*scope).to_owned()));
    }
    wanted.extend(needed.iter().map(|scope| (*scope).to_owned()));
    let client_id = held.and_then(|held| held.client_id).unwrap_or_else(|| options.client_id.clone());
    let app_name = options.app_name.clone().map(|name| {
        view! {
            <p class="sl-auth-hint" data-part="app-name">
                "Application: "
                <strong>{name}</strong>
            </p>
        }
    });
    let mut scopes: HashSet<_> = wanted.iter().cloned().collect();
    if oauth.is_open_id {
        scopes.insert("openid".to_owned());
    }
    let form = Form {
        auth,
        key: StoredValue::new(props.place.clone()),
        options: StoredValue::new(options),
        discovery,
        token_name: oauth.token_name,
        is_open_id: oauth.is_open_id,
        draft: auth.drafts.sign_in(auth.viewer, &props.place, client_id, scopes),
        is_unfolded,
        error: props.draft.error,
    };
    let flows = move || {
        let mut flows = oauth.flows(&server, discovery.metadata().as_ref(), &required);
        for flow in &mut flows {
            for name in &wanted {
                if flow.scopes.iter().all(|scope| scope.name != *name) {
                    flow.scopes.push(Scope { name: name.clone(), description: "" });
                }
            }
        }
        flow_choice(form, flows)
    };
    view! {
        {app_name}
        {discovery_status}
        {afresh_if(move || discovery.metadata().is_some(), move |_| flows())}
        {progress(auth, props.place.clone())}
        <div class="sl-auth-paste">{key_form(auth.viewer, props.clone()).ok()}</div>
    }
    .into_any()
}

fn flow_choice(form: Form, flows: Vec<Flow>) -> AnyView {
    let kinds: Vec<_> = flows.iter().map(|flow| flow.kind).collect();
    let chosen = kinds.iter().position(|&kind| Some(kind) == form.draft.flow.get_value());
    let selected = RwSignal::new(chosen.or(flows.iter().position(|flow| flow.endpoints.is_ok())).unwrap_or_default());
    let on_select = move |index: usize| {
        form.draft.flow.set_value(kinds.get(index).copied());
        selected.set(index);
    };
    let choices: Vec<_> = flows.iter().map(|flow| flow.kind.label().to_owned()).collect();
    let tabs = (!choices.is_empty()).then(|| view! { <Tabs label="Flow" choices selected on_select /> });
    let fields = move |index: usize| match flows.get(index).cloned() {
        Some(Flow { kind, endpoints: Ok(endpoints), scopes }) => flow_fields(form, kind, endpoints, scopes),
        Some(Flow { endpoints: Err(reason), .. }) => view! { <p class="sl-notice sl-warning">{reason}</p> }.into_any(),
        None => ().into_any(),
    };
    (tabs, afresh(move || selected.get(), fields)).into_any()
}

fn flow_fields(form: Form, kind: FlowKind, endpoints: Endpoints, scopes: Vec<Scope>) -> AnyView {
    let viewer = form.auth.viewer;
    let redirect = form.redirect();
    let addresses = addresses(redirect, kind, &endpoints);
    let offered = scopes.clone();
    let is_busy = move || is_under_way(form.auth, &form.key.get_value());
    let on_enter = Callback::new(move |()| {
        if !untrack(is_busy) {
            untrack(|| form.submit(kind, endpoints.clone(), &offered));
        }
    });
    let login = (kind == FlowKind::Password).then(|| {
        view! {
            <div class="sl-auth-pair">
                <Field viewer label="User name" value=form.draft.username on_enter part="username" />
                <Field viewer label="Password" value=form.draft.password on_enter is_secret=true part="password" />
            </div>
        }
    });
    let has_secret = kind != FlowKind::Implicit;
    let placeholder =
        if form.options.read_value().has_preset_secret { "From your settings" } else { "If the client has one" };
    let secret = has_secret.then(|| {
        let value = form.draft.client_secret;
        view! { <Field viewer label="Client secret" value on_enter is_secret=true placeholder part="client-secret" /> }
    });
    let secret_in_header_box = has_secret.then(|| {
        view! {
            <label class="sl-auth-check">
                <input
                    type="checkbox"
                    data-part="secret-in-header"
                    prop:checked=move || form.sends_secret_in_header(kind)
                    on:change=move |event| form.draft.secret_in_header.set(Some(event_target_checked(&event)))
                />
                "Send the client secret in a Basic header"
            </label>
        }
    });
    let label = if scopes.is_empty() { "Scopes" } else { "Other scopes" };
    view! {
        {addresses}
        {login}
        <div class="sl-auth-pair">
            <Field viewer label="Client ID" value=form.draft.client_id on_enter part="client-id" />
            {secret}
        </div>
        {kind.redirects().then(|| redirect.field(on_enter))}
        {(kind == FlowKind::AuthorizationCode).then(|| redirect.origin_box())}
        <ScopeList scopes selected=form.draft.scopes />
        <Field
            viewer
            label
            value=form.draft.other_scopes
            on_enter
            placeholder="Separated by spaces"
            part="other-scopes"
        />
        <div class="sl-auth-row sl-auth-submit">
            {secret_in_header_box}
            <button
                type="button"
                class="sl-button sl-primary"
                data-action="sign-in"
                aria-disabled=move || aria(is_busy())
                on:click=on_real_click(viewer, move || on_enter.run(()))
            >
                "Sign in"
            </button>
        </div>
    }
    .into_any()
}

/// Where the user's secrets are about to go, and what the provider must know.
fn addresses(redirect: RedirectChoice, kind: FlowKind, endpoints: &Endpoints) -> AnyView {
    let Endpoints { start, token, refresh, .. } = endpoints;
    let mut rows = Vec::new();
    if start != token || kind.redirects() {
        rows.push(("Authorization", start));
    }
    if kind != FlowKind::Implicit {
        rows.push(("Token", token));
    }
    if let Some(refresh) = refresh
        && refresh != token
    {
        rows.push(("Refresh", refresh));
    }
    let row = |(label, url): (&'static str, &url::Url)| {
        view! {
            <dt>{label}</dt>
            <dd>
                <code>{url.to_string()}</code>
            </dd>
        }
    };
    let redirect = kind.redirects().then(|| redirect.row());
    view! { <dl class="sl-auth-addresses">{rows.into_iter().map(row).collect_view()}{redirect}</dl> }.into_any()
}

impl Form {
    fn redirect(self) -> RedirectChoice {
        RedirectChoice { viewer: self.auth.viewer, draft: self.draft }
    }

    /// Reactive. The defaults are Swagger UI's, unless the provider's metadata rules one out.
    fn sends_secret_in_header(self, kind: FlowKind) -> bool {
        let is_configured = kind == FlowKind::AuthorizationCode && self.options.read_value().uses_basic_authentication;
        if let Some(chosen) = self.draft.secret_in_header.get() {
            return chosen;
        }
        if is_configured {
            return true;
        }
        let demanded = self.discovery.metadata().and_then(|metadata| metadata.wants_secret_in_header());
        demanded.unwrap_or(kind != FlowKind::AuthorizationCode)
    }

    fn submit(self, flow: FlowKind, endpoints: Endpoints, offered: &[Scope]) {
        let options = self.options.get_value();
        let id = self.draft.client_id.read().trim().to_owned();
        if id.is_empty() && flow != FlowKind::Password {
            return self.error.set(Some("Enter the client ID that the provider gave you.".to_owned()));
        }
        self.error.set(None);
        let typed = self.draft.client_secret.read().trim().to_owned();
        let is_preset_client = options.client_id.is_empty() || options.client_id == id;
        let secret = if typed.is_empty() && is_preset_client { options.client_secret } else { typed };
        let selected = self.draft.scopes.get();
        let others = self.draft.other_scopes.get();
        let checked = offered.iter().map(|scope| scope.name.as_str()).filter(|name| selected.contains(*name));
        let mut seen = HashSet::new();
        let mut parameters = options.parameters;
        // With the `openid` scope the default asks for an ID token too, which Cognito refuses and OAuth 2 does not need.
        let needs_id_token = self.is_open_id || self.token_name == Some("id_token");
        if flow == FlowKind::Implicit && !needs_id_token && parameters.iter().all(|(name, _)| name != "response_type") {
            parameters.push(("response_type".to_owned(), "token".to_owned()));
        }
        let setup = Setup {
            flow,
            endpoints,
            client: Client { id, secret, in_header: self.sends_secret_in_header(flow) },
            scopes: checked.chain(others.split_whitespace()).filter(|it| seen.insert(*it)).map(str::to_owned).collect(),
            scope_separator: options.scope_separator,
            parameters,
            uses_pkce: options.uses_pkce,
            token_name: self.token_name.map(str::to_owned),
        };
        let entry = if flow.redirects() {
            Entry::Redirect(self.redirect().get())
        } else {
            Entry::Login(Login { username: self.draft.username.get(), password: self.draft.password.get() })
        };
        sign_in(self.auth, self.key.get_value(), setup, entry, move || {
            self.is_unfolded.try_set(false);
            self.draft.forget_secrets();
        });
    }
}
