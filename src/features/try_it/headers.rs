//! The headers that the user adds to one operation's request.

use leptos::{prelude::*, task::spawn_local};
use web_sys::MouseEvent;

use super::{
    console::ConsoleState,
    execute::{focus_in, panel_of},
};
use crate::ui::{Icon, icons, next_task};

pub fn add_header_button(state: ConsoleState) -> AnyView {
    let add = move |event: MouseEvent| {
        let panel = panel_of(&event);
        state.change_values(|draft| draft.headers.push(Default::default()));
        spawn_local(async move {
            next_task().await;
            focus_in(panel, ".sl-try-header:last-of-type input");
        });
    };
    view! {
        <button type="button" class="sl-button sl-quiet sl-small" data-action="add-header" on:click=add>
            <Icon path=icons::PLUS />
            "Header"
        </button>
    }
    .into_any()
}

pub fn added_headers(state: ConsoleState) -> AnyView {
    let count = Memo::new(move |_| state.with_values(|draft| draft.headers.len()));
    view! {
        <div class="sl-try-section" hidden=move || count.get() == 0>
            <h5 class="sl-label">"Added headers"</h5>
            <For each=move || 0..count.get() key=|index| *index children=move |index| header_row(state, index) />
        </div>
    }
    .into_any()
}

fn header_row(state: ConsoleState, index: usize) -> AnyView {
    type Part = fn(&mut (String, String)) -> &mut String;
    let input = move |label: &'static str, hook: &'static str, part: Part| {
        let value = move || {
            let mut header = state.with_values(|draft| draft.headers.get(index).cloned()).unwrap_or_default();
            part(&mut header).clone()
        };
        let set = move |event| {
            let text = event_target_value(&event);
            state.change_values(|draft| {
                if let Some(header) = draft.headers.get_mut(index) {
                    *part(header) = text;
                }
            });
        };
        view! {
            <input
                class="sl-input"
                data-part=hook
                aria-label=label
                placeholder=label
                spellcheck="false"
                autocomplete="off"
                prop:value=value
                on:input=set
            />
        }
    };
    let remove = move |event: MouseEvent| {
        focus_in(panel_of(&event), "[data-action=add-header]");
        state.change_values(|draft| {
            if index < draft.headers.len() {
                draft.headers.remove(index);
            }
        });
    };
    view! {
        <div class="sl-try-header">
            {input("Header name", "header-name", |(name, _)| name)}
            {input("Header value", "header-value", |(_, value)| value)}
            <button type="button" class="sl-icon-button" title="Remove this header" on:click=remove>
                <Icon path=icons::CLOSE />
            </button>
        </div>
    }
    .into_any()
}
