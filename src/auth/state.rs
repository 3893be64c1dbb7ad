//! What one viewer knows of its credentials: a copy of what the background holds, read when it is first needed.

use std::{collections::HashMap, sync::Arc};

use leptos::{prelude::*, task::spawn_local};
use speclens_browser::{
    Notice, ToBackground,
    auth::{AuthMessage, Held, Holdings, Keeping, Place, now},
};
use speclens_openapi::{
    Operation,
    auth::{Scheme, SchemeKind, Secret, Standing, Verdict, choose},
    spec::SecurityRequirement,
};

use super::progress::Attempt;
use crate::{try_it::api_origin, viewer::Viewer, widgets::sleep};

/// A timer cannot wait much longer.
const MAX_TIMER_SECONDS: u64 = 20 * 24 * 60 * 60;

#[derive(Clone, Copy)]
pub struct Auth {
    pub viewer: Viewer,
    pub is_dialog_open: RwSignal<bool>,
    /// The operation that the dialog was opened for.
    pub operation: RwSignal<Option<Operation>>,
    /// The sign-in under way, or the last that failed. It goes on when the dialog closes.
    pub attempt: RwSignal<Option<Attempt>>,
    /// The "remember" box, once the user has touched it.
    pub remember_choice: RwSignal<Option<bool>>,
    /// By API origin.
    holdings: RwSignal<HashMap<String, Result<Holdings, String>>>,
    /// How often each origin's holdings have been asked for, and which of those answers is in use.
    readings: StoredValue<HashMap<String, (u32, u32)>>,
    schemes: RwSignal<HashMap<&'static str, Arc<Scheme>>>,
    /// Shared by the rows of all operations that have no servers of their own.
    spec_origin: Memo<Option<String>>,
    settings_changed: Trigger,
}

impl Auth {
    pub fn of(viewer: Viewer) -> Auth {
        viewer.state(|| {
            let settings_changed = Trigger::new();
            let auth = Auth {
                viewer,
                is_dialog_open: RwSignal::default(),
                operation: RwSignal::default(),
                attempt: RwSignal::default(),
                remember_choice: RwSignal::default(),
                holdings: RwSignal::default(),
                readings: StoredValue::default(),
                schemes: RwSignal::default(),
                spec_origin: Memo::new(move |_| {
                    settings_changed.track();
                    api_origin(viewer, None)
                }),
                settings_changed,
            };
            let on_notice = move |notice| {
                if notice == Notice::CredentialsChanged {
                    auth.reload_all();
                }
            };
            viewer.host().watch_notices(Box::new(on_notice)).forever();
            auth
        })
    }

    pub fn open_dialog(self, operation: Option<Operation>) {
        self.operation.set(operation);
        self.is_dialog_open.set(true);
    }

    /// Presets, the default server and the files that can be reached may all have changed.
    pub fn on_redraw(self) {
        self.schemes.update_untracked(HashMap::clear);
        self.settings_changed.notify();
        self.reload_all();
    }

    /// Where `operation`'s requests go, or with `None` the spec's. Reactive.
    pub fn origin(self, operation: Option<Operation>) -> Option<String> {
        match operation.filter(|operation| operation.own_servers().is_some()) {
            Some(operation) => api_origin(self.viewer, Some(operation)),
            None => self.spec_origin.get(),
        }
    }

    /// The scheme that a requirement means by `name`. Reactive, since it may be in a file that is still loading.
    pub fn scheme(self, name: &'static str) -> Arc<Scheme> {
        if let Some(known) = self.schemes.with(|schemes| schemes.get(name).cloned()) {
            return known;
        }
        let spec = self.viewer.spec();
        let scheme = Arc::new(Scheme::required_as(spec, name));
        self.schemes.update_untracked(|schemes| schemes.insert(name, scheme.clone()));
        if Scheme::missing_file(spec, name).is_some() {
            spawn_local(async move {
                self.viewer.files().load_until_complete(&|| Vec::from_iter(Scheme::missing_file(spec, name))).await;
                self.schemes.update(|schemes| drop(schemes.remove(name)));
            });
        }
        scheme
    }

    /// Looks at an origin's holdings, or why they could not be read. `None` until they have arrived. Reactive.
    pub fn with_holdings<T>(self, origin: &str, look: impl FnOnce(Result<&Holdings, &String>) -> T) -> Option<T> {
        if !self.readings.with_value(|readings| readings.contains_key(origin)) {
            self.readings.update_value(|readings| readings.extend([(origin.to_owned(), (0, 0))]));
            self.reload_later(origin.to_owned());
        }
        self.holdings.with(|holdings| holdings.get(origin).map(|holdings| look(holdings.as_ref())))
    }

    /// What is held for `scheme`, if it is of a kind that the scheme takes. Reactive.
    pub fn held(self, origin: &str, scheme: &Scheme) -> Option<Held> {
        let fits = |held: &&Held| held.scheme == scheme.name && scheme.credential(&held.secret).is_some();
        self.with_holdings(origin, |holdings| holdings.ok()?.held.iter().find(fits).cloned())?
    }

    /// Reactive.
    pub fn standing(self, origin: Option<&str>, name: &'static str, required: &[&'static str]) -> Standing {
        let scheme = self.scheme(name);
        let is_lacking = |granted: &Vec<String>| required.iter().any(|scope| granted.iter().all(|it| it != scope));
        match origin.and_then(|origin| self.held(origin, &scheme)) {
            None if scheme.kind == SchemeKind::MutualTls => Standing::UpToBrowser,
            None => Standing::Missing,
            Some(held) if is_expired(&held) && !held.can_refresh => Standing::Expired,
            Some(held) if held.scopes.as_ref().is_some_and(is_lacking) => Standing::LacksScopes,
            Some(_) => Standing::Met,
        }
    }

    /// Reactive.
    pub fn verdict(self, origin: Option<&str>, alternatives: &[SecurityRequirement]) -> Verdict {
        choose(alternatives, &|name, required| self.standing(origin, name, required))
    }

    /// Whether what is saved for `origin` now is to outlast the browser session. Reactive.
    pub fn remembers(self, origin: &str) -> bool {
        let has_remembered = |holdings: &Holdings| holdings.held.iter().any(|it| it.keeping == Keeping::Remembered);
        self.remember_choice.get().unwrap_or_else(|| {
            self.viewer.options().persist_authorization
                || self.with_holdings(origin, |holdings| holdings.is_ok_and(has_remembered)) == Some(true)
        })
    }

    pub async fn save(self, origin: &str, scheme: &Scheme, entered: Secret) -> Result<(), String> {
        let place = Place { origin: origin.to_owned(), scheme: scheme.name.to_owned() };
        let remember = untrack(|| self.remembers(origin));
        self.change(origin, AuthMessage::Save { place, secret: scheme.accept(entered)?, remember }).await
    }

    /// Sends a message that changes what is held for `origin`, and ends once the change shows.
    pub async fn change(self, origin: &str, message: AuthMessage) -> Result<(), String> {
        self.viewer.host().ask_value(ToBackground::Auth(message)).await.map_err(|error| error.0)?;
        self.reload(origin).await
    }

    pub async fn reload(self, origin: &str) -> Result<(), String> {
        let mut number = 0;
        self.readings.update_value(|readings| {
            let (asked, _) = readings.entry(origin.to_owned()).or_default();
            *asked += 1;
            number = *asked;
        });
        let message = ToBackground::Auth(AuthMessage::Read { origin: origin.to_owned() });
        let holdings = self.viewer.host().ask::<Holdings>(message).await.map_err(|error| error.0);
        let outcome = holdings.as_ref().map(drop).map_err(String::clone);
        // An answer that has been overtaken by a later one is stale.
        let is_newest = self.readings.try_update_value(|readings| {
            readings.get_mut(origin).filter(|(_, used)| *used < number).map(|(_, used)| *used = number)
        });
        let is_changed = self.holdings.with_untracked(|all| all.get(origin) != Some(&holdings));
        if is_newest.flatten().is_some() && is_changed {
            holdings
                .iter()
                .flat_map(|it| &it.held)
                .filter_map(|held| held.expires_at)
                .for_each(|end| self.wake_at(end));
            self.holdings.update(|all| drop(all.insert(origin.to_owned(), holdings)));
        }
        outcome
    }

    fn reload_all(self) {
        for origin in self.readings.with_value(|readings| readings.keys().cloned().collect::<Vec<_>>()) {
            self.reload_later(origin);
        }
    }

    /// A failure is kept with the holdings, and the dialog shows it.
    fn reload_later(self, origin: String) {
        spawn_local(async move { drop(self.reload(&origin).await) });
    }

    /// Has the locks look again when a token ends.
    fn wake_at(self, time: u64) {
        if let Some(seconds) = time.checked_sub(now()).filter(|seconds| *seconds < MAX_TIMER_SECONDS) {
            spawn_local(async move {
                sleep(seconds * 1000).await;
                self.holdings.notify();
            });
        }
    }
}

pub fn is_expired(held: &Held) -> bool {
    held.expires_at.is_some_and(|end| end <= now())
}
