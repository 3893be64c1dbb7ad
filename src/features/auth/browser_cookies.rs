//! Which cookies the browser has for a server, so that a site's own login meets a cookie scheme.

use std::collections::HashMap;

use leptos::{ev, prelude::*};
use speclens_client::Subscription;
use speclens_openapi::{
    auth::{Scheme, SchemeKind},
    spec::Location,
};
use url::Url;

use crate::viewer_core::{Viewer, servers::server_base_url};

/// A copy of the names that the host reports. Nothing is asked for until a cookie scheme needs it.
#[derive(Clone, Copy)]
pub struct BrowserCookies {
    viewer: Viewer,
    names: RwSignal<HashMap<Url, Vec<String>>>,
    /// The number of each server's latest reading, since answers may arrive out of order.
    readings: StoredValue<HashMap<Url, u32>>,
}

impl BrowserCookies {
    pub fn new(viewer: Viewer) -> Self {
        let cookies = Self { viewer, names: RwSignal::default(), readings: StoredValue::default() };
        // The user logs in and out in another tab. Both subscriptions end when the viewer's signals are disposed.
        if viewer.client().page.is_whole_page() {
            let on_focus = window_event_listener(ev::focus, move |_| cookies.reload_all());
            StoredValue::new_local(Subscription::new(move || on_focus.remove()));
        }
        if let Some(grants) = &viewer.client().grants {
            StoredValue::new_local(grants.watch(Box::new(move || cookies.reload_all())));
        }
        cookies
    }

    /// Whether `scheme` asks for a cookie that the browser sends to `origin`. Reactive.
    pub fn meet(self, origin: &str, scheme: &Scheme) -> bool {
        let SchemeKind::ApiKey { location: Location::Cookie, name } = scheme.kind else { return false };
        let Some(server) = self.server_at(origin) else { return false };
        if !self.readings.with_value(|readings| readings.contains_key(&server)) {
            self.reload(server.clone());
        }
        self.names.with(|all| all.get(&server).is_some_and(|names| names.iter().any(|other| other == name)))
    }

    pub fn reload_all(self) {
        for server in self.readings.with_value(|readings| readings.keys().cloned().collect::<Vec<_>>()) {
            self.reload(server);
        }
    }

    /// A cookie may be limited to the server's folder. Reactive.
    fn server_at(self, origin: &str) -> Option<Url> {
        match server_base_url(self.viewer, None) {
            Ok(server) if server.origin().ascii_serialization() == origin => Some(server),
            _ => origin.parse().ok(),
        }
    }

    fn reload(self, server: Url) {
        let latest = move |server: &Url| self.readings.with_value(|readings| readings.get(server).copied());
        let number = latest(&server).unwrap_or_default().wrapping_add(1);
        self.readings.write_value().insert(server.clone(), number);
        self.viewer.spawn(async move {
            // Cookies that cannot be read meet nothing.
            let names = self.viewer.client().login.browser_cookies(&server).await.unwrap_or_default();
            if latest(&server) == Some(number) && self.names.with_untracked(|all| all.get(&server) != Some(&names)) {
                self.names.write().insert(server, names);
            }
        });
    }
}
