//! The extension's `Storage`. It goes through the background, but for the first reading of what the first screen shows:
//! an answer that came later would move the page.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use futures::{
    FutureExt,
    future::{Shared, join_all},
};
use serde_json::Value;
use speclens_browser::{
    api,
    background::BackgroundClient,
    storage::{Area, Record, spec_record_key},
};
use speclens_client::{
    LOCAL_SCHEME, Pending, SpecId,
    host::{SessionEntry, Storage, StorageError},
};
use url::Url;
use wasm_bindgen_futures::spawn_local;

use crate::{features::try_it::HISTORY_RECORD, viewer_core::servers::SERVERS_RECORD};

pub struct Records {
    background: Rc<BackgroundClient>,
    /// By name. Each answers one `read_record`.
    early_reads: RefCell<HashMap<&'static str, EarlyRead>>,
}

type EarlyRead = Shared<Pending<Result<Value, StorageError>>>;

impl Records {
    /// Starts to read, so that it happens while the spec is parsed.
    pub fn new(spec_url: &Url, background: Rc<BackgroundClient>) -> Rc<Records> {
        let mut early_reads = HashMap::new();
        // Otherwise the records are in session storage, which only the background reads.
        if !api::is_private() && spec_url.scheme() != LOCAL_SCHEME {
            for name in [SERVERS_RECORD, HISTORY_RECORD] {
                let record = Record::new(Area::Local, spec_record_key(&SpecId::of(spec_url), name), 1);
                let read = async move { record.load().await }.boxed_local().shared();
                spawn_local(read.clone().map(drop));
                early_reads.insert(name, read);
            }
        }
        Rc::new(Records { background, early_reads: RefCell::new(early_reads) })
    }

    pub async fn wait_for_early_reads(&self) {
        let reads: Vec<_> = self.early_reads.borrow().values().cloned().collect();
        join_all(reads).await;
    }
}

impl Storage for Records {
    fn read_record(&self, name: &str) -> Pending<Result<Value, StorageError>> {
        match self.early_reads.borrow_mut().remove(name) {
            Some(read) => Box::pin(read),
            None => self.background.read_record(name),
        }
    }

    fn write_record(&self, name: &str, value: Value) -> Pending<Result<(), StorageError>> {
        self.background.write_record(name, value)
    }

    fn load_session(&self) -> Pending<Result<Vec<SessionEntry>, StorageError>> {
        self.background.load_session()
    }

    fn save_session(&self, entries: Vec<SessionEntry>) -> Pending<Result<(), StorageError>> {
        self.background.save_session(entries)
    }
}
