//! What one viewer knows of its credentials: a copy of what the host holds, read when it is first needed.

use std::{collections::HashMap, sync::Arc};

use leptos::prelude::*;
use speclens_client::{
    Pending,
    auth::{CredentialKey, HeldCredential, HeldCredentials, Keeping, now},
    host::{Login, LoginError},
};
use speclens_openapi::{
    Operation,
    auth::{ALL_OPERATIONS, Scheme, SchemeKind, Secret, Standing, Verdict, choose, grants_scope},
    spec::SecurityRequirement,
};

use super::{browser_cookies::BrowserCookies, drafts::Drafts, progress::Attempt};
use crate::{
    ui::sleep,
    viewer_core::{Viewer, servers::api_origin, session::operation_key},
};

/// A timer cannot wait much longer.
const MAX_TIMER_SECONDS: u64 = 20 * 24 * 60 * 60;

#[derive(Clone, Copy)]
pub struct Auth {
    pub viewer: Viewer,
    pub is_dialog_open: RwSignal<bool>,
    operation_key: StoredValue<Option<String>>,
    pub drafts: Drafts,
    pub browser_cookies: BrowserCookies,
    /// The sign-in under way, or the last that failed. It goes on when the dialog closes.
    pub attempt: RwSignal<Option<Attempt>>,
    /// The "remember" box, once the user has touched it.
    pub remember_choice: RwSignal<Option<bool>>,
    /// By API origin.
    credentials: RwSignal<HashMap<String, Result<HeldCredentials, String>>>,
    /// By API origin.
    readings: StoredValue<HashMap<String, Readings>>,
    /// Shared by the rows of all operations that have no servers of their own.
    spec_origin: Memo<Option<String>>,
    settings_changed: Trigger,
}

/// The schemes of one Revision that have been read, by name.
#[derive(Clone, Copy, Default)]
struct Schemes(RwSignal<HashMap<&'static str, Arc<Scheme>>>);

/// Answers may arrive out of order, so each reading has a number.
#[derive(Clone, Copy, Default)]
struct Readings {
    started: u32,
    in_use: u32,
}

impl Auth {
    pub fn of(viewer: Viewer) -> Auth {
        viewer.activity(|| {
            let settings_changed = Trigger::new();
            let auth = Auth {
                viewer,
                is_dialog_open: RwSignal::default(),
                operation_key: StoredValue::default(),
                drafts: Drafts::default(),
                browser_cookies: BrowserCookies::new(viewer),
                attempt: RwSignal::default(),
                remember_choice: RwSignal::default(),
                credentials: RwSignal::default(),
                readings: StoredValue::default(),
                spec_origin: Memo::new(move |_| {
                    settings_changed.track();
                    api_origin(viewer, None)
                }),
                settings_changed,
            };
            let subscription = viewer.client().login.watch(Box::new(move || auth.reload_all()));
            // It ends when the viewer's signals are disposed.
            StoredValue::new_local(subscription);
            auth
        })
    }

    pub fn open_dialog(self, operation: Option<Operation>) {
        self.operation_key.set_value(operation.map(operation_key));
        self.is_dialog_open.set(true);
    }

    pub fn close_dialog(self) {
        self.is_dialog_open.set(false);
        self.drafts.forget();
    }

    /// The operation that the dialog was opened for, if the spec still has it.
    pub fn operation(self) -> Option<Operation> {
        self.viewer.operation_with_key(&self.operation_key.get_value()?)
    }

    pub fn login(self) -> &'static dyn Login {
        &*self.viewer.client().login
    }

    /// The spec, presets and the default server may all have changed.
    pub fn on_redraw(self) {
        self.settings_changed.notify();
        self.reload_all();
        self.browser_cookies.reload_all();
    }

    /// Where `operation`'s requests go, or with `None` the spec's. Reactive.
    pub fn origin(self, operation: Option<Operation>) -> Option<String> {
        let has_own_servers = operation.is_some_and(|operation| operation.own_servers().is_some());
        if has_own_servers { api_origin(self.viewer, operation) } else { self.spec_origin.get() }
    }

    /// The scheme that a requirement means by `name`. Reactive, since it may be in a file that is still loading.
    pub fn scheme(self, name: &'static str) -> Arc<Scheme> {
        let Schemes(schemes) = self.viewer.state(Schemes::default);
        if let Some(known) = schemes.with(|schemes| schemes.get(name).cloned()) {
            return known;
        }
        let spec = self.viewer.spec();
        let scheme = Arc::new(Scheme::required_as(spec, name));
        schemes.update_untracked(|schemes| schemes.insert(name, scheme.clone()));
        if Scheme::missing_file(spec, name).is_some() {
            self.viewer.spawn_for_revision(async move {
                self.viewer.files().load_until_complete(&|| Vec::from_iter(Scheme::missing_file(spec, name))).await;
                schemes.write().remove(name);
            });
        }
        scheme
    }

    /// Looks at an origin's credentials, or why they could not be read. `None` until they have arrived. Reactive.
    pub fn with_credentials<T>(
        self,
        origin: &str,
        look: impl FnOnce(Result<&HeldCredentials, &String>) -> T,
    ) -> Option<T> {
        if !self.readings.with_value(|readings| readings.contains_key(origin)) {
            self.readings.write_value().insert(origin.to_owned(), Readings::default());
            self.reload_later(origin.to_owned());
        }
        self.credentials.with(|credentials| credentials.get(origin).map(|credentials| look(credentials.as_ref())))
    }

    /// What is held for `scheme`, if it is of a kind that the scheme takes. Reactive.
    pub fn held(self, origin: &str, scheme: &Scheme) -> Option<HeldCredential> {
        let fits = |held: &&HeldCredential| held.scheme == scheme.name && scheme.credential(&held.secret).is_some();
        self.with_credentials(origin, |credentials| credentials.ok()?.held.iter().find(fits).cloned())?
    }

    /// Reactive.
    pub fn standing(self, origin: Option<&str>, name: &'static str, required: &[&'static str]) -> Standing {
        let scheme = self.scheme(name);
        let is_lacking = |granted: &Vec<String>| required.iter().any(|scope| !grants_scope(granted, scope));
        match origin.and_then(|origin| self.held(origin, &scheme)) {
            None if scheme.kind == SchemeKind::MutualTls => Standing::UpToBrowser,
            None if origin.is_some_and(|origin| self.is_covered(origin, &scheme)) => Standing::Met,
            None if origin.is_some_and(|origin| self.browser_cookies.meet(origin, &scheme)) => Standing::Met,
            None => Standing::Missing,
            Some(held) if is_expired(&held) && !held.can_refresh => Standing::Expired,
            Some(held) if held.scopes.as_ref().is_some_and(is_lacking) => Standing::LacksScopes,
            Some(_) => Standing::Met,
        }
    }

    /// Whether the credential for all operations is what `scheme` asks for. Reactive.
    fn is_covered(self, origin: &str, scheme: &Scheme) -> bool {
        let for_all = self.scheme(ALL_OPERATIONS);
        let held = self.held(origin, &for_all).filter(|held| !is_expired(held));
        held.and_then(|held| for_all.credential(&held.secret)).is_some_and(|credential| scheme.is_met_by(&credential))
    }

    /// Reactive.
    pub fn verdict(self, origin: Option<&str>, alternatives: &[SecurityRequirement]) -> Verdict {
        choose(alternatives, &|name, required| self.standing(origin, name, required))
    }

    /// Whether what is saved for `origin` now is to outlast the browser session. Reactive.
    pub fn remembers(self, origin: &str) -> bool {
        let has_remembered =
            |credentials: &HeldCredentials| credentials.held.iter().any(|it| it.keeping == Keeping::Remembered);
        self.remember_choice.get().unwrap_or_else(|| {
            self.viewer.options().persist_authorization
                || self.with_credentials(origin, |credentials| credentials.is_ok_and(has_remembered)) == Some(true)
        })
    }

    pub async fn save(self, origin: &str, scheme: &Scheme, entered: Secret) -> Result<(), String> {
        let key = CredentialKey { origin: origin.to_owned(), scheme: scheme.name.to_owned() };
        let remember = untrack(|| self.remembers(origin));
        self.change(origin, self.login().save(key, scheme.accept(entered)?, remember)).await
    }

    /// Waits for a change to the credentials of `origin`, and then reads them again.
    pub async fn change(self, origin: &str, change: Pending<Result<(), LoginError>>) -> Result<(), String> {
        change.await.map_err(|error| error.to_string())?;
        self.reload(origin).await
    }

    pub async fn reload(self, origin: &str) -> Result<(), String> {
        let number = self.start_reading(origin);
        let credentials = self.login().credentials(origin).await.map_err(|error| error.to_string());
        let is_changed = self.credentials.with_untracked(|all| all.get(origin) != Some(&credentials));
        if self.finish_reading(origin, number) && is_changed {
            for held in credentials.iter().flat_map(|credentials| &credentials.held) {
                self.refresh_locks_at_expiry(held);
            }
            self.credentials.write().insert(origin.to_owned(), credentials.clone());
        }
        credentials.map(drop)
    }

    fn start_reading(self, origin: &str) -> u32 {
        let mut all = self.readings.write_value();
        let readings = all.entry(origin.to_owned()).or_default();
        readings.started += 1;
        readings.started
    }

    /// False if a later reading has finished first.
    fn finish_reading(self, origin: &str, number: u32) -> bool {
        let mut all = self.readings.write_value();
        let readings = all.entry(origin.to_owned()).or_default();
        readings.in_use = readings.in_use.max(number);
        readings.in_use == number
    }

    fn reload_all(self) {
        for origin in self.readings.with_value(|readings| readings.keys().cloned().collect::<Vec<_>>()) {
            self.reload_later(origin);
        }
    }

    /// A failure is kept with the credentials, and the dialog shows it.
    fn reload_later(self, origin: String) {
        self.viewer.spawn(async move {
            let _ = self.reload(&origin).await;
        });
    }

    /// Refreshes the lock icons when a token expires.
    fn refresh_locks_at_expiry(self, held: &HeldCredential) {
        let Some(seconds) = held.expires_at.and_then(|time| time.checked_sub(now())) else { return };
        if seconds < MAX_TIMER_SECONDS {
            self.viewer.spawn_watcher(async move {
                sleep(seconds * 1000).await;
                self.credentials.notify();
            });
        }
    }
}

pub fn is_expired(held: &HeldCredential) -> bool {
    held.expires_at.is_some_and(|end| end <= now())
}
