//! Versioned records in extension storage.
//!
//! A record is a [`Versioned`] whose data is text, because Chromium sorts the keys of stored objects.

use std::{marker::PhantomData, rc::Rc};

use futures::lock::Mutex;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::json;
use speclens_client::{host::StorageError, record::Versioned};
use wasm_bindgen::JsValue;

use crate::{Error, SpecId, Subscription, api};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Area {
    /// On disk. Content scripts can read it.
    Local,
    /// In memory until the browser closes. Content scripts cannot read it.
    Session,
}

/// One key in extension storage, holding a `T`.
pub struct Record<T> {
    slot: Slot,
    data: PhantomData<T>,
}

impl<T: DeserializeOwned + Default> Record<T> {
    /// `version` is the format that this code writes. `T` must also read every earlier one.
    pub fn new(area: Area, key: impl Into<String>, version: u32) -> Self {
        Self { slot: Slot { area, key: key.into(), version }, data: PhantomData }
    }

    /// The default if nothing is stored; an error if a newer version wrote it.
    pub async fn read(&self) -> Result<T, Error> {
        Ok(self.load().await?)
    }

    /// [`Self::read`], with the cause of a failure.
    pub async fn load(&self) -> Result<T, StorageError> {
        Ok(parse(self.slot.read().await?.as_deref())?)
    }

    /// Like [`Self::read`], from the result of a `storage.get` that has already been made.
    pub fn read_from(&self, items: &JsValue) -> Result<T, Error> {
        parse(self.slot.open(&api::property(items, &self.slot.key))?.as_deref())
    }

    /// Reads, changes and writes as one step. Only the background calls this, so two tabs cannot lose each other's
    /// changes. A record that is left at its default is removed.
    pub async fn update<R>(&self, change: impl FnOnce(&mut T) -> R) -> Result<R, Error>
    where
        T: Serialize,
    {
        Ok(self.modify(change).await?)
    }

    /// [`Self::update`], with the cause of a failure.
    pub async fn modify<R>(&self, change: impl FnOnce(&mut T) -> R) -> Result<R, StorageError>
    where
        T: Serialize,
    {
        let lock = WRITING.with(Rc::clone);
        let _writing = lock.lock().await;
        let before = self.slot.read().await?;
        let mut data = parse(before.as_deref())?;
        let result = change(&mut data);
        let after = serde_json::to_string(&data)?;
        let after = (after != serde_json::to_string(&T::default())?).then_some(after);
        if after != before {
            self.slot.write(after).await?;
        }
        Ok(result)
    }

    /// Calls `listener` with each new value.
    pub fn watch(&self, listener: impl Fn(Result<T, Error>) + 'static) -> Result<Subscription, Error> {
        let slot = self.slot.clone();
        api::listen_js(&api::lookup(&slot.area.path("onChanged")), &[], move |[changes, ..]| {
            let change = api::property(&changes, &slot.key);
            if change.is_object() {
                let text = slot.open(&api::property(&change, "newValue")).map_err(Error::from);
                listener(text.and_then(|text| parse(text.as_deref())));
            }
            JsValue::UNDEFINED
        })
    }
}

/// The key of one of a spec's records, such as its history.
pub fn spec_record_key(spec: &SpecId, name: &str) -> String {
    format!("record {spec} {name}")
}

/// The keys in `area` that start with `prefix`.
pub async fn keys(area: Area, prefix: &str) -> Result<Vec<String>, Error> {
    keys_in(&all_items(area).await?, prefix)
}

/// The records in `area` whose keys start with `prefix`, each with its key. Those that cannot be read are left out.
pub async fn read_all<T>(area: Area, prefix: &str, version: u32) -> Result<Vec<(String, T)>, Error>
where
    T: DeserializeOwned + Default,
{
    let items = all_items(area).await?;
    let mut records = Vec::new();
    for key in keys_in(&items, prefix)? {
        if let Ok(data) = Record::new(area, key.as_str(), version).read_from(&items) {
            records.push((key, data));
        }
    }
    Ok(records)
}

async fn all_items(area: Area) -> Result<JsValue, Error> {
    api::call_js(&area.path("get"), &[JsValue::NULL]).await
}

fn keys_in(items: &JsValue, prefix: &str) -> Result<Vec<String>, Error> {
    let keys = js_sys::Reflect::own_keys(items)?;
    Ok(keys.iter().filter_map(|key| key.as_string()).filter(|key| key.starts_with(prefix)).collect())
}

thread_local! {
    static WRITING: Rc<Mutex<()>> = Rc::default();
}

impl Area {
    fn path(self, member: &str) -> String {
        match self {
            Self::Local => format!("storage.local.{member}"),
            Self::Session => format!("storage.session.{member}"),
        }
    }
}

/// The part of a record that does not depend on its type, and so is compiled once.
#[derive(Clone)]
struct Slot {
    area: Area,
    key: String,
    version: u32,
}

impl Slot {
    async fn read(&self) -> Result<Option<String>, StorageError> {
        let items = api::call_js(&self.area.path("get"), &[self.key.as_str().into()]).await?;
        self.open(&api::property(&items, &self.key))
    }

    fn open(&self, stored: &JsValue) -> Result<Option<String>, StorageError> {
        Versioned::from_js(stored).open(self.version)
    }

    async fn write(&self, text: Option<String>) -> Result<(), Error> {
        let (method, argument) = match text {
            Some(text) => ("set", json!({ &self.key: Versioned::new(self.version, text).into_text_form() })),
            None => ("remove", json!(self.key)),
        };
        let written = api::call(&self.area.path(method), &[argument]).await;
        written.map(drop).map_err(|error| Error(format!("The browser could not save this: {error}")))
    }
}

fn parse<T: DeserializeOwned + Default>(text: Option<&str>) -> Result<T, Error> {
    text.map_or_else(|| Ok(T::default()), |text| Ok(serde_json::from_str(text)?))
}
