//! Small parts that several pages use.

use leptos::prelude::*;
use speclens_browser::{LOCAL_SCHEME, SpecId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Glyph {
    Check,
    Close,
    Document,
    Down,
    Globe,
    Key,
    Pencil,
    Pin,
    Plus,
    Search,
    Shield,
    Sliders,
    Up,
    Warning,
}

#[component]
pub fn Icon(glyph: Glyph) -> impl IntoView {
    let path = match glyph {
        Glyph::Check => "M3 8.5l3.2 3.2L13 4.8",
        Glyph::Close => "M4 4l8 8M12 4l-8 8",
        Glyph::Document => "M3.5 1.8h5.7l3.3 3.3v9.1h-9zM9 2v3.3h3.3M6 8.5h4M6 11h4",
        Glyph::Down => "M8 3v10M4 9l4 4 4-4",
        Glyph::Globe => {
            "M8 1.8a6.2 6.2 0 100 12.4A6.2 6.2 0 008 1.8zM2 8h12M8 1.8c-3.3 3.3-3.3 9.1 0 12.4 3.3-3.3 3.3-9.1 0-12.4"
        }
        Glyph::Key => "M5.2 8a2.8 2.8 0 100 5.6 2.8 2.8 0 000-5.6zM7.2 8.8L13.5 2.5M11.3 4.7l2 2",
        Glyph::Pencil => "M2.5 13.5l.7-3.2 7.6-7.6 2.5 2.5-7.6 7.6zM9.3 4.2l2.5 2.5",
        Glyph::Pin => "M5.8 2h4.4v4.5l2 3.2H3.8l2-3.2zM4.8 2h6.4M8 9.7V14.5",
        Glyph::Plus => "M8 3v10M3 8h10",
        Glyph::Search => "M7 2.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9zM10.3 10.3L14 14",
        Glyph::Shield => "M8 1.6l5.3 2v4c0 3.2-2.1 5.5-5.3 6.8-3.2-1.3-5.3-3.6-5.3-6.8v-4z",
        Glyph::Sliders => {
            "M2 4.5h7M12.5 4.5H14M2 11.5h1.5M7 11.5h7\
             M10.7 2.7a1.8 1.8 0 100 3.6 1.8 1.8 0 000-3.6zM5.3 9.7a1.8 1.8 0 100 3.6 1.8 1.8 0 000-3.6z"
        }
        Glyph::Up => "M8 13V3M4 7l4-4 4 4",
        Glyph::Warning => "M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.1",
    };
    view! {
        <svg class="sl-icon" viewBox="0 0 16 16" aria-hidden="true">
            <path d=path />
        </svg>
    }
}

/// A button that shows only an icon. Attach `on:click` to it.
#[component]
pub fn IconButton(
    glyph: Glyph,
    /// What it does, for the tooltip and screen readers.
    #[prop(into)]
    label: Signal<String>,
) -> impl IntoView {
    view! {
        <button type="button" class="sl-icon-button" aria-label=label title=label>
            <Icon glyph />
        </button>
    }
}

/// A button for something that cannot be undone: it acts on the second click.
#[component]
pub fn ConfirmButton(
    label: &'static str,
    /// Its `data-action`.
    action: &'static str,
    on_confirm: Callback<()>,
) -> impl IntoView {
    let is_asking = RwSignal::new(false);
    view! {
        <button
            type="button"
            class="sl-button"
            class:sl-confirming=is_asking
            data-action=action
            aria-live="polite"
            on:click=move |_| if is_asking.get_untracked() { on_confirm.run(()) } else { is_asking.set(true) }
            on:blur=move |_| is_asking.set(false)
        >
            {move || if is_asking.get() { "Click again to confirm" } else { label }}
        </button>
    }
}

#[component]
pub fn Logo() -> impl IntoView {
    view! { <img class="sl-page-logo" src="icons/icon.svg" alt="" /> }
}

/// Announces `message` whenever there is one.
#[component]
pub fn ErrorText(#[prop(into)] message: Signal<Option<String>>) -> impl IntoView {
    move || {
        message.get().map(|message| {
            view! {
                <p class="sl-error-text" role="alert">
                    {message}
                </p>
            }
        })
    }
}

/// Text in which backticks mark code.
#[component]
pub fn Prose(#[prop(into)] text: String) -> impl IntoView {
    let piece = |(index, piece): (usize, &str)| match index % 2 {
        0 => piece.to_owned().into_any(),
        _ => view! { <code>{piece.to_owned()}</code> }.into_any(),
    };
    text.split('`').enumerate().map(piece).collect_view()
}

/// A spec's address, or what it is if it has none.
pub fn spec_label(spec: &SpecId) -> String {
    match spec.as_str().strip_prefix(LOCAL_SCHEME).and_then(|rest| rest.splitn(4, '/').nth(3)) {
        Some("pasted") => "Pasted text".to_owned(),
        Some(path) => format!("{path} (a file that you opened)"),
        None => spec.to_string(),
    }
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
