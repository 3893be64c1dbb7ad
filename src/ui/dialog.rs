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
    dialog.on_load(|dialog| dialog.show_modal().unwrap_or_default());
    let close = move |_| dialog.get_untracked().iter().for_each(web_sys::HtmlDialogElement::close);
    view! {
        <dialog
            class="sl-dialog"
            aria-label=title.clone()
            node_ref=dialog
            on:close=move |_| on_close.try_run(()).unwrap_or_default()
        >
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
