//! A modal dialog. The browser's own element traps the focus, closes on Escape and gives the focus back.

use leptos::{html, prelude::*};

use super::{Icon, icons};

/// It opens when it is drawn.
#[component]
pub fn Dialog(
    #[prop(into)] title: String,
    /// Called when the user has closed it: stop drawing it then.
    #[prop(into)]
    on_close: Callback<()>,
    children: Children,
) -> impl IntoView {
    let dialog = NodeRef::<html::Dialog>::new();
    dialog.on_load(|dialog| {
        let _ = dialog.show_modal();
    });
    let close = move |_| {
        if let Some(dialog) = dialog.get_untracked() {
            dialog.close();
        }
    };
    let on_closed = move |_| {
        on_close.try_run(());
    };
    view! {
        <dialog class="sl-dialog" aria-label=title.clone() node_ref=dialog on:close=on_closed>
            <div class="sl-dialog-head">
                <h2>{title.clone()}</h2>
                <button type="button" class="sl-icon-button" title="Close" data-action="close-dialog" on:click=close>
                    <Icon path=icons::CLOSE />
                </button>
            </div>
            <div class="sl-dialog-body">{children()}</div>
        </dialog>
    }
}
