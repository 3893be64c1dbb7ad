//! The server that requests go to, which is remembered for the spec.

use leptos::prelude::*;
use speclens_client::{host::StorageError, record};
use speclens_openapi::{Operation, request::ServerChoices};
use url::Url;

use crate::viewer_core::Viewer;

pub const SERVERS_RECORD: &str = "servers";

/// The origin of the server chosen for `operation`, or for the spec as a whole. Reactive.
pub fn api_origin(viewer: Viewer, operation: Option<Operation>) -> Option<String> {
    let url = server_url(viewer, operation).ok().filter(|url| matches!(url.scheme(), "http" | "https"))?;
    Some(url.origin().ascii_serialization())
}

/// Reactive.
pub fn server_url(viewer: Viewer, operation: Option<Operation>) -> Result<Url, String> {
    let servers = operation.map_or_else(|| viewer.spec().servers(), Operation::servers);
    ChosenServers::of(viewer).get().url(viewer.spec(), &servers)
}

/// What relative OAuth addresses resolve against. Reactive.
pub fn server_base_url(viewer: Viewer, operation: Option<Operation>) -> Result<Url, String> {
    let servers = operation.map_or_else(|| viewer.spec().servers(), Operation::servers);
    ChosenServers::of(viewer).get().base_url(viewer.spec(), &servers)
}

#[derive(Clone, Copy)]
pub struct ChosenServers {
    viewer: Viewer,
    choices: RwSignal<ServerChoices>,
    /// Why the choices are not remembered.
    pub failure: RwSignal<Option<StorageError>>,
}

impl ChosenServers {
    pub fn of(viewer: Viewer) -> ChosenServers {
        viewer.activity(|| {
            let choices = RwSignal::from(viewer.session().servers.clone());
            viewer.spawn(async move {
                let Ok(stored) = record::read(&*viewer.client().storage, SERVERS_RECORD).await else { return };
                let is_untouched = |choices: &ServerChoices| *choices == ServerChoices::default();
                if choices.with_untracked(is_untouched) && !is_untouched(&stored) {
                    choices.set(stored);
                }
            });
            ChosenServers { viewer, choices, failure: RwSignal::default() }
        })
    }

    pub fn get(self) -> ServerChoices {
        self.choices.get().under_default(self.viewer.options().default_server.as_deref())
    }

    pub fn change(self, change: impl FnOnce(&mut ServerChoices)) {
        let mut choices = untrack(|| self.get());
        change(&mut choices);
        self.choices.set(choices);
        self.viewer.spawn(async move {
            let saved =
                record::write(&*self.viewer.client().storage, SERVERS_RECORD, &self.choices.get_untracked()).await;
            self.failure.set(saved.err());
        });
    }
}
