//! Notes about how the spec was loaded and configured, in a corner of the page.

use std::rc::Rc;

use leptos::{mount::mount_to, prelude::*, task::spawn_local};
use speclens_browser::wire::Purpose;

use super::Host;

const MAX_SHOWN_NOTES: usize = 6;

/// Replaces any earlier notes. `ungranted` adds a button that asks for a grant to that origin.
pub fn show(mut notes: Vec<String>, ungranted: Option<(Rc<dyn Host>, String)>) {
    remove();
    let Some(body) = document().body().filter(|_| !notes.is_empty()) else { return };
    if notes.len() > MAX_SHOWN_NOTES {
        let more = notes.split_off(MAX_SHOWN_NOTES - 1).len();
        notes.push(format!("There are {more} more."));
    }
    let toast = move || {
        let allow = ungranted.map(|(host, origin)| {
            let ask = move |event: web_sys::MouseEvent| {
                if event.is_trusted() {
                    let asked = host.request_grant(&origin, Purpose::Document);
                    spawn_local(async move { drop(asked.await) });
                }
            };
            view! { <button class="sl-button" on:click=ask>"Allow…"</button> }
        });
        view! {
            <aside class="sl-root sl-host-toast" data-part="host-notes" aria-label="Notes about loading">
                <div role="status">{notes.into_iter().map(|note| view! { <p>{note}</p> }).collect_view()}</div>
                <div class="sl-host-actions">
                    {allow} <button class="sl-button" on:click=|_| remove()>"Dismiss"</button>
                </div>
            </aside>
        }
    };
    mount_to(body, toast).forget();
}

fn remove() {
    if let Ok(Some(toast)) = document().query_selector("body > .sl-host-toast") {
        toast.remove();
    }
}
