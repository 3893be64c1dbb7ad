//! Where credentials are kept: for each spec, one record in session storage and one on disk.

use std::rc::Rc;

use futures::lock::Mutex;
use serde::{Deserialize, Serialize};
use serde_json::json;
use speclens_browser::{
    Error, LOCAL_SCHEME, Notice, SpecId, api,
    auth::{Held, Keeping, Place, StoredCredential, now},
    storage::{self, Area, Record},
};
use speclens_openapi::auth::{Claims, Secret, Setup, Tokens, claims};

use crate::{sender::Viewer, viewers};

/// The most JSON that one credential may take, so that no provider can fill the storage.
const MAX_ENTRY_BYTES: usize = 128 * 1024;
const FORMAT_VERSION: u32 = 1;
const PREFIX: &str = "credentials ";
const PRIVATE_PREFIX: &str = "private-credentials ";

/// One spec's credentials. Private windows have a shelf of their own, which is never on disk.
pub struct Shelf {
    spec: SpecId,
    private: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Entry {
    pub place: Place,
    pub secret: Secret,
    pub obtained_at: u64,
    pub expires_at: Option<u64>,
    pub scopes: Option<Vec<String>>,
    pub identity: Option<Claims>,
    /// How the token was got. It is kept with the token, so that a changed spec cannot redirect the refresh.
    pub setup: Option<Setup>,
    pub refresh_token: Option<String>,
    /// Follows from the record that holds the entry.
    #[serde(skip)]
    pub remembered: bool,
}

impl Entry {
    pub fn entered(place: Place, secret: Secret, remembered: bool) -> Entry {
        let expires_at = secret.text().and_then(claims).and_then(|claims| claims.expires_at());
        let (scopes, identity, setup, refresh_token) = (None, None, None, None);
        Entry { place, secret, obtained_at: now(), expires_at, scopes, identity, setup, refresh_token, remembered }
    }

    pub fn issued(place: Place, setup: Setup, tokens: Tokens, remembered: bool) -> Entry {
        let mut entry = Entry::entered(place, tokens.secret.clone(), remembered);
        (entry.scopes, entry.setup) = (Some(setup.scopes.clone()), Some(setup));
        entry.renew(tokens);
        entry
    }

    /// What a provider leaves out of its reply stays as it was.
    pub fn renew(&mut self, tokens: Tokens) {
        (self.secret, self.obtained_at, self.expires_at) = (tokens.secret, now(), tokens.expires_at);
        self.scopes = tokens.scopes.or(self.scopes.take());
        self.identity = tokens.identity.or(self.identity.take());
        self.refresh_token = tokens.refresh_token.or(self.refresh_token.take());
    }

    pub fn into_held(self) -> Held {
        Held {
            client_id: self.setup.as_ref().map(|setup| setup.client.id.clone()),
            can_refresh: self.setup.is_some_and(|setup| setup.refresh_request(self.refresh_token.as_deref()).is_some()),
            scheme: self.place.scheme,
            secret: self.secret,
            keeping: if self.remembered { Keeping::Remembered } else { Keeping::Session },
            expires_at: self.expires_at,
            scopes: self.scopes,
            identity: self.identity,
        }
    }
}

impl Shelf {
    pub fn of(viewer: &Viewer) -> Shelf {
        Shelf { spec: viewer.spec.clone(), private: viewer.private }
    }

    /// Pasted text never comes back under the same identity.
    pub fn can_remember(&self) -> bool {
        !self.private && self.spec.as_str().split(':').next() != Some(LOCAL_SCHEME)
    }

    pub async fn read(&self) -> Result<Vec<Entry>, Error> {
        let lock = LOCK.with(Rc::clone);
        let _locked = lock.lock().await;
        self.load().await
    }

    pub async fn get(&self, place: &Place) -> Result<Option<Entry>, Error> {
        Ok(self.read().await?.into_iter().find(|entry| entry.place == *place))
    }

    pub async fn put(&self, entry: Entry) -> Result<(), Error> {
        self.change(&|entries| {
            entries.retain(|other| other.place != entry.place);
            entries.push(entry.clone());
        })
        .await
    }

    pub async fn remove(&self, place: &Place) -> Result<(), Error> {
        self.change(&|entries| entries.retain(|entry| entry.place != *place)).await
    }

    pub async fn set_remembered(&self, origin: &str, remember: bool) -> Result<(), Error> {
        self.change(&|entries| {
            entries.iter_mut().filter(|entry| entry.place.origin == origin).for_each(|it| it.remembered = remember);
        })
        .await
    }

    /// Reads, changes and writes both records as one step, then tells the spec's viewers.
    pub async fn change(&self, change: &dyn Fn(&mut Vec<Entry>)) -> Result<(), Error> {
        let lock = LOCK.with(Rc::clone);
        let _locked = lock.lock().await;
        let mut entries = self.load().await?;
        change(&mut entries);
        if entries.iter().any(|entry| serde_json::to_string(entry).is_ok_and(|text| text.len() > MAX_ENTRY_BYTES)) {
            return Err(Error(format!("This is too large to save: the limit is {} KB.", MAX_ENTRY_BYTES >> 10)));
        }
        let (lasting, passing): (Vec<_>, Vec<_>) =
            entries.into_iter().partition(|it| it.remembered && self.can_remember());
        let private_windows = if self.private && !passing.is_empty() { private_windows().await? } else { Vec::new() };
        let on_disk = Stored { entries: lasting, private_windows: Vec::new() };
        let mut writes = vec![(Area::Session, Stored { entries: passing, private_windows })];
        if self.can_remember() {
            // The record that gains an entry is written first, so that a failed write loses nothing.
            let gains = on_disk.entries.len() > self.record(Area::Local).read().await?.entries.len();
            writes.insert(usize::from(!gains), (Area::Local, on_disk));
        }
        for (area, after) in writes {
            self.record(area).update(|stored| *stored = after).await?;
        }
        viewers::notify(Some(&self.spec), Notice::CredentialsChanged).await;
        Ok(())
    }

    async fn load(&self) -> Result<Vec<Entry>, Error> {
        let Stored { mut entries, private_windows: witnesses } = self.record(Area::Session).read().await?;
        // Session storage outlasts private windows, so what was saved in them ends with the last that was then open.
        if self.private && !entries.is_empty() && !private_windows().await?.iter().any(|id| witnesses.contains(id)) {
            self.record(Area::Session).update(|stored| *stored = Stored::default()).await?;
            entries.clear();
        }
        if self.can_remember() {
            for entry in self.record(Area::Local).read().await?.entries {
                if entries.iter().all(|other| other.place != entry.place) {
                    entries.push(Entry { remembered: true, ..entry });
                }
            }
        }
        Ok(entries)
    }

    fn record(&self, area: Area) -> Record<Stored> {
        Record::new(
            area,
            format!("{}{}", if self.private { PRIVATE_PREFIX } else { PREFIX }, self.spec),
            FORMAT_VERSION,
        )
    }
}

/// Every spec's credentials. Those of private windows are listed only in one.
pub async fn list(private: bool) -> Result<Vec<StoredCredential>, Error> {
    let mut shelves = Vec::new();
    let places = [(Area::Local, PREFIX), (Area::Session, PREFIX), (Area::Session, PRIVATE_PREFIX)];
    for (area, prefix) in places.into_iter().filter(|(_, prefix)| private || *prefix == PREFIX) {
        for key in storage::keys(area, prefix).await? {
            let spec: SpecId = serde_json::from_value(json!(key.strip_prefix(prefix)))?;
            shelves.push((spec, prefix == PRIVATE_PREFIX));
        }
    }
    shelves.sort();
    shelves.dedup();
    let mut listed = Vec::new();
    for (spec, private) in shelves {
        let entries = Shelf { spec: spec.clone(), private }.read().await?;
        listed.extend(entries.into_iter().map(|Entry { place: Place { origin, scheme }, remembered, .. }| {
            StoredCredential { spec: spec.clone(), origin, scheme, remembered }
        }));
    }
    Ok(listed)
}

pub async fn remove_listed(stored: StoredCredential, private: bool) -> Result<(), Error> {
    let StoredCredential { spec, origin, scheme, .. } = stored;
    let place = Place { origin, scheme };
    if private {
        Shelf { spec: spec.clone(), private }.remove(&place).await?;
    }
    Shelf { spec, private: false }.remove(&place).await
}

#[derive(Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Stored {
    entries: Vec<Entry>,
    /// The private windows that were open when a private shelf was written.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    private_windows: Vec<i64>,
}

thread_local! {
    static LOCK: Rc<Mutex<()>> = Rc::default();
}

async fn private_windows() -> Result<Vec<i64>, Error> {
    let windows = api::call("windows.getAll", &[]).await?;
    let private = windows.as_array().into_iter().flatten().filter(|window| window["incognito"] == true);
    Ok(private.filter_map(|window| window["id"].as_i64()).collect())
}
