//! The inputs of the dialog. They hold only what is being typed: a saved secret never returns to the page.
//!
//! There is no `<form>`: a sandboxed page cannot submit one, and a script can make it fire a trusted `submit`.

use leptos::prelude::*;
use speclens_openapi::{
    auth::{SchemeKind, Secret},
    spec::Location,
};
use web_sys::{Element, KeyboardEvent, MouseEvent, ScrollIntoViewOptions, ScrollLogicalPosition};

use crate::viewer_core::{Viewer, registry::Rendered, slots::SchemeProps};

pub fn key_form(viewer: Viewer, props: SchemeProps) -> Rendered {
    let (label, placeholder) = match props.scheme.kind {
        SchemeKind::ApiKey { location: Location::Query, name } => {
            ("Key", format!("Sent as the query parameter {name}"))
        }
        SchemeKind::ApiKey { location: Location::Cookie, name } => ("Key", format!("Sent as the cookie {name}")),
        SchemeKind::ApiKey { name, .. } => ("Key", format!("Sent as the header {name}")),
        SchemeKind::Http { word, format } => {
            let label = if word == "Bearer" { "Token" } else { "Credentials" };
            (label, format!("Sent as Authorization: {word} <{}>", format.unwrap_or("value")))
        }
        _ => ("Or paste an access token", "Sent as Authorization: Bearer <token>".to_owned()),
    };
    let SchemeProps { scheme, held, draft, save, .. } = props;
    let placeholder = unless_held(Signal::derive(move || held.read().is_some()), placeholder);
    let credential = scheme.name;
    Ok(view! { <Field viewer label value=draft.secret on_enter=save is_secret=true placeholder credential /> }
        .into_any())
}

pub fn basic_form(viewer: Viewer, SchemeProps { scheme, held, draft, save, .. }: SchemeProps) -> Rendered {
    let placeholder = unless_held(Signal::derive(move || held.read().is_some()), String::new());
    let credential = scheme.name;
    Ok(view! {
        <div class="sl-auth-pair">
            <Field viewer label="User name" value=draft.username on_enter=save part="username" />
            <Field viewer label="Password" value=draft.secret on_enter=save is_secret=true placeholder credential />
        </div>
    }
    .into_any())
}

/// For the credential that goes with every operation: a bearer token, or any header.
pub fn any_token_form(viewer: Viewer, SchemeProps { scheme, held, draft, save, .. }: SchemeProps) -> AnyView {
    let placeholder = unless_held(Signal::derive(move || held.read().is_some()), String::new());
    let credential = scheme.name;
    let header = Signal::derive(move || match held.get().map(|held| held.secret) {
        Some(Secret::Login(login)) => format!("Now {}. Blank for a bearer token", login.username),
        _ => "Authorization: Bearer".to_owned(),
    });
    view! {
        <p class="sl-auth-hint">"Sent with every request to this server, whatever the spec says."</p>
        <div class="sl-auth-pair">
            <Field viewer label="Token" value=draft.secret on_enter=save is_secret=true placeholder credential />
            <Field
                viewer
                label="Header, if another"
                value=draft.username
                on_enter=save
                placeholder=header
                part="header-name"
            />
        </div>
    }
    .into_any()
}

#[component]
pub fn Field(
    viewer: Viewer,
    label: &'static str,
    value: RwSignal<String>,
    /// Run when the user presses Enter.
    on_enter: Callback<()>,
    #[prop(optional)] is_secret: bool,
    #[prop(optional, into)] placeholder: Signal<String>,
    /// The `data-part` hook.
    #[prop(optional)]
    part: Option<&'static str>,
    /// The `data-credential` hook.
    #[prop(optional)]
    credential: Option<&'static str>,
) -> impl IntoView {
    let on_key = move |event: KeyboardEvent| {
        if viewer.is_user_gesture(&event) && event.key() == "Enter" && !event.is_composing() {
            event.prevent_default();
            on_enter.run(());
        }
    };
    view! {
        <label class="sl-auth-field">
            <span>{label}</span>
            <input
                class="sl-input"
                type=if is_secret { "password" } else { "text" }
                autofocus
                autocomplete="off"
                spellcheck="false"
                placeholder=placeholder
                data-part=part
                data-credential=credential
                prop:value=value
                on:input=move |event| value.set(event_target_value(&event))
                on:keydown=on_key
            />
        </label>
    }
    .into_any()
}

/// A button that only the user can press. `name` is its `data-action` hook.
pub fn small_button(viewer: Viewer, name: &'static str, label: &'static str, action: impl Fn() + 'static) -> AnyView {
    let on_click = on_real_click(viewer, Box::new(action) as Box<dyn Fn()>);
    view! {
        <button type="button" class="sl-button sl-small" data-action=name on:click=on_click>
            {label}
        </button>
    }
    .into_any()
}

/// A click handler that ignores the clicks which a page's script makes.
pub fn on_real_click(viewer: Viewer, action: impl Fn()) -> impl Fn(MouseEvent) {
    move |event| {
        if viewer.is_user_gesture(&event) {
            action();
        }
    }
}

/// Scrolls a notice into view, since the dialog may be long.
pub fn reveal(element: Element) {
    let options = ScrollIntoViewOptions::new();
    options.set_block(ScrollLogicalPosition::Nearest);
    // It is not yet in the page.
    request_animation_frame(move || element.scroll_into_view_with_scroll_into_view_options(&options));
}

pub fn error_notice(error: Signal<Option<String>>) -> AnyView {
    let notice = move |text| {
        view! {
            <p class="sl-notice sl-danger" role="alert" data-part="auth-error" use:reveal>
                {text}
            </p>
        }
    };
    (move || error.get().map(notice)).into_any()
}

fn unless_held(is_held: Signal<bool>, placeholder: String) -> Signal<String> {
    Signal::derive(move || if is_held.get() { "Type to replace the saved one".to_owned() } else { placeholder.clone() })
}
