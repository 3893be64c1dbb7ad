//! Where credentials are kept: for each spec, one record in session storage and one on disk.

use std::{collections::BTreeSet, rc::Rc};

use futures::lock::Mutex;
use serde::{Deserialize, Serialize};
use serde_json::json;
use speclens_browser::{
    Error, LOCAL_SCHEME, Notice, SpecId,
    auth::{CredentialKey, StoredCredential},
    storage::{self, Area, Record},
};
use speclens_client::{
    host::{LoginError, StorageError},
    oauth::{Answer, Credential, CredentialStore},
};

use crate::viewers;

const FORMAT_VERSION: u32 = 1;
const PREFIX: &str = "credentials ";
const PRIVATE_PREFIX: &str = "private-credentials ";

/// One spec's credentials. Private windows have a store of their own, which is never on disk.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct SpecCredentials {
    pub spec: SpecId,
    pub private: bool,
}

impl CredentialStore for SpecCredentials {
    fn id(&self) -> String {
        format!("{}{}", if self.private { PRIVATE_PREFIX } else { PREFIX }, self.spec)
    }

    /// Pasted text never comes back under the same identity.
    fn can_remember(&self) -> bool {
        !self.private && self.spec.as_str().split(':').next() != Some(LOCAL_SCHEME)
    }

    fn read(&self) -> Answer<'_, Vec<Credential>> {
        Box::pin(async {
            let lock = LOCK.with(Rc::clone);
            let _locked = lock.lock().await;
            Ok(self.load().await?)
        })
    }

    fn update<'a>(&'a self, change: &'a dyn Fn(&mut Vec<Credential>)) -> Answer<'a, ()> {
        Box::pin(async move {
            let lock = LOCK.with(Rc::clone);
            let _locked = lock.lock().await;
            let mut credentials = self.load().await?;
            change(&mut credentials);
            credentials.iter().try_for_each(Credential::check_size)?;
            self.write(credentials).await?;
            viewers::notify(Some(&self.spec), Notice::CredentialsChanged).await;
            Ok(())
        })
    }
}

/// Every spec's credentials. Those of private windows are listed only in one.
pub async fn list(private: bool) -> Result<Vec<StoredCredential>, LoginError> {
    let mut stores = BTreeSet::new();
    let mut sources = vec![(Area::Local, PREFIX), (Area::Session, PREFIX)];
    if private {
        sources.push((Area::Session, PRIVATE_PREFIX));
    }
    for (area, prefix) in sources {
        for key in storage::keys(area, prefix).await? {
            let spec = serde_json::from_value(json!(key.strip_prefix(prefix))).map_err(Error::from)?;
            stores.insert(SpecCredentials { spec, private: prefix == PRIVATE_PREFIX });
        }
    }
    let mut listed = Vec::new();
    for store in stores {
        for Credential { key: CredentialKey { origin, scheme }, remembered, .. } in store.read().await? {
            listed.push(StoredCredential { spec: store.spec.clone(), origin, scheme, remembered });
        }
    }
    Ok(listed)
}

pub async fn remove_listed(stored: StoredCredential, private: bool) -> Result<(), LoginError> {
    let StoredCredential { spec, origin, scheme, .. } = stored;
    let key = CredentialKey { origin, scheme };
    if private {
        <dyn CredentialStore>::remove(&SpecCredentials { spec: spec.clone(), private }, &key).await?;
    }
    <dyn CredentialStore>::remove(&SpecCredentials { spec, private: false }, &key).await
}

impl SpecCredentials {
    async fn load(&self) -> Result<Vec<Credential>, StorageError> {
        let mut entries = self.record(Area::Session).load().await?.entries;
        if self.can_remember() {
            for credential in self.record(Area::Local).load().await?.entries {
                if entries.iter().all(|other| other.key != credential.key) {
                    entries.push(Credential { remembered: true, ..credential });
                }
            }
        }
        Ok(entries)
    }

    async fn write(&self, credentials: Vec<Credential>) -> Result<(), StorageError> {
        let (on_disk, in_memory): (Vec<_>, Vec<_>) =
            credentials.into_iter().partition(|credential| credential.remembered && self.can_remember());
        let mut writes = vec![(Area::Session, Stored { entries: in_memory })];
        if self.can_remember() {
            let disk_gains = on_disk.len() > self.record(Area::Local).load().await?.entries.len();
            writes.push((Area::Local, Stored { entries: on_disk }));
            // The record that gains a credential is written first, so that a failed write loses nothing.
            if disk_gains {
                writes.reverse();
            }
        }
        for (area, after) in writes {
            self.record(area).modify(|stored| *stored = after).await?;
        }
        Ok(())
    }

    fn record(&self, area: Area) -> Record<Stored> {
        Record::new(area, self.id(), FORMAT_VERSION)
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Stored {
    entries: Vec<Credential>,
}

thread_local! {
    static LOCK: Rc<Mutex<()>> = Rc::default();
}
