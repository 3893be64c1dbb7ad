//! The popup, the options page, the first-run page and the grant prompt. `extension/pages.js` starts one of them.

mod files;
mod first_screen;
mod grant;
mod options;
mod permissions;
mod popup;
mod store;
mod welcome;
mod widgets;

use leptos::prelude::*;
use speclens_browser::library::settings_record;
use wasm_bindgen::prelude::*;

use crate::store::Store;

#[wasm_bindgen]
pub async fn start(page: String) {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));
    let stored = settings_record().read().await;
    first_screen::hide_until_loaded();
    mount_to_body(move || {
        let store = Store::new(stored);
        provide_context(store);
        follow_theme(store);
        match page.as_str() {
            "options" => view! { <options::OptionsPage /> }.into_any(),
            "popup" => view! { <popup::Popup /> }.into_any(),
            "grant" => view! { <grant::GrantPrompt /> }.into_any(),
            _ => view! { <welcome::Welcome /> }.into_any(),
        }
    });
}

fn follow_theme(store: Store) {
    let theme = Memo::new(move |_| store.settings.read().resolve("").options.theme);
    Effect::new(move || _ = document().body().map(|body| body.set_attribute("data-theme", theme.get().as_str())));
}

/// A parameter in this page's own query string.
fn query_parameter(name: &str) -> Option<String> {
    let page = url::Url::parse(&location().href().ok()?).ok()?;
    page.query_pairs().find(|(key, _)| key == name).map(|(_, value)| value.into_owned())
}
