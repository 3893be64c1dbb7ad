//! What the user is told about plugins that failed, or that asked for something they cannot have.

use crate::{
    ui::notices::{Action, Notice, Topic},
    viewer_core::Viewer,
};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PluginNotice {
    pub plugin: String,
    pub text: String,
    pub is_disabled: bool,
}

impl Viewer {
    pub fn warn(self, plugin: &str, text: &str) {
        self.notices().add(Topic::Plugins, Notice { plugin: Some(plugin.to_owned()), ..Notice::warning(text) });
    }

    pub fn report_disabled(self, plugin: &str, text: &str) {
        let notice = Notice { plugin: Some(plugin.to_owned()), is_error: true, ..Notice::warning(text) };
        self.notices().add(Topic::Plugins, notice);
    }

    /// Those not yet dismissed. Reactive.
    pub fn plugin_notices(self) -> Vec<PluginNotice> {
        let shown = self.notices().of(Topic::Plugins).into_iter().filter(|notice| !notice.is_dismissed);
        shown
            .map(|it| PluginNotice { plugin: it.plugin.unwrap_or_default(), text: it.text, is_disabled: it.is_error })
            .collect()
    }

    /// Opens the host's settings page, if it has one, for a button that has no room to say that it could not.
    pub(crate) fn open_settings(self) {
        let Some(settings) = &self.client().settings else { return };
        let opened = settings.open_page();
        self.spawn(async move {
            if let Err(error) = opened.await {
                self.notices().add(Topic::Loading, Notice::warning(&format!("The settings did not open. {error}")));
            }
        });
    }

    pub(super) fn reset_plugin_notices(self) {
        self.notices().replace(Topic::Plugins, Vec::new());
        if self.client().settings.is_some() {
            let open = Action::new("Open settings", "plugin-settings", move |_| self.open_settings());
            self.notices().set_action(Topic::Plugins, Some(open));
        }
    }
}
