//! What the user is told about plugins that failed, or that asked for something they cannot have.

use leptos::prelude::*;

use crate::viewer::Viewer;

/// A plugin can repeat a mistake with new words at every render.
const MAX_WARNINGS: usize = 20;
const MAX_CHARACTERS: usize = 500;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice {
    pub plugin: String,
    pub text: String,
    pub is_disabled: bool,
    is_dismissed: bool,
}

impl Viewer {
    pub fn warn(self, plugin: &str, text: &str) {
        self.add_notice(plugin, text, false);
    }

    pub fn report_disabled(self, plugin: &str, text: &str) {
        self.add_notice(plugin, text, true);
    }

    /// Those not yet dismissed. Reactive.
    pub fn plugin_notices(self) -> Vec<Notice> {
        self.system().notices.with(|notices| notices.iter().filter(|it| !it.is_dismissed).cloned().collect())
    }

    fn add_notice(self, plugin: &str, text: &str, is_disabled: bool) {
        let text: String = text.chars().take(MAX_CHARACTERS).collect();
        let notices = &self.system().notices;
        let is_wanted = notices.with_untracked(|notices| {
            is_disabled
                || notices.len() < MAX_WARNINGS && !notices.iter().any(|it| it.plugin == plugin && it.text == text)
        });
        if is_wanted {
            notices.write().push(Notice { plugin: plugin.to_owned(), text, is_disabled, is_dismissed: false });
        }
    }
}

pub(super) fn notices(viewer: Viewer) -> AnyView {
    let list = move || Some(viewer.plugin_notices()).filter(|it| !it.is_empty()).map(|it| panel(viewer, it));
    view! { <div role="alert">{list}</div> }.into_any()
}

fn panel(viewer: Viewer, notices: Vec<Notice>) -> AnyView {
    let line = |Notice { plugin, text, is_disabled, .. }| {
        let (class, heading) = if is_disabled {
            ("sl-danger", format!("The plugin {plugin} is disabled on this page"))
        } else {
            ("sl-warning", format!("About the plugin {plugin}"))
        };
        view! {
            <p class=format!("sl-notice {class}")>
                <strong>{heading}</strong>
                " "
                {text}
            </p>
        }
    };
    let dismiss = move |_| viewer.system().notices.write().iter_mut().for_each(|it| it.is_dismissed = true);
    let open_settings = move |_| leptos::task::spawn_local(async move { drop(viewer.host().open_settings().await) });
    view! {
        <div class="sl-plugin-notices" data-part="plugin-notices">
            {notices.into_iter().map(line).collect_view()}
            <div class="sl-plugin-actions">
                <button type="button" class="sl-button" on:click=open_settings>"Open settings"</button>
                <button type="button" class="sl-button" data-action="dismiss-plugin-notices" on:click=dismiss>
                    "Dismiss"
                </button>
            </div>
        </div>
    }
    .into_any()
}
