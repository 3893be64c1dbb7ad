//! The stored settings as a signal, kept in step with other pages.

use std::rc::Rc;

use futures::lock::Mutex;
use leptos::{prelude::*, task::spawn_local};
use speclens_browser::{
    Error,
    library::{change_settings, settings_record},
};
use speclens_settings::Settings;

#[derive(Clone, Copy)]
pub struct Store {
    /// Shows a change before it is written, and takes it back if the write fails.
    pub settings: RwSignal<Settings>,
    pub status: RwSignal<SaveStatus>,
    unwritten: StoredValue<usize>,
    /// Makes this page's changes reach storage in the order in which they were made.
    queue: StoredValue<Rc<Mutex<()>>, LocalStorage>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SaveStatus {
    Unchanged,
    Saving,
    Saved,
    Failed(Error),
}

impl Store {
    pub fn new(stored: Result<Settings, Error>) -> Self {
        let store = Self {
            settings: RwSignal::default(),
            status: RwSignal::new(SaveStatus::Unchanged),
            unwritten: StoredValue::new(0),
            queue: StoredValue::new_local(Rc::default()),
        };
        store.show(stored);
        match settings_record().watch(move |stored| store.show(stored)) {
            Ok(watching) => watching.forever(),
            Err(error) => store.show(Err(error)),
        }
        store
    }

    /// `change` runs more than once: on what is shown, and on what is stored.
    pub fn change(self, change: impl Fn(&mut Settings) + 'static) {
        let written = self.write(change);
        spawn_local(async move { drop(written.await) });
    }

    /// [`Self::change`], for a caller that waits for the outcome.
    pub fn write<F: Fn(&mut Settings) + 'static>(self, change: F) -> impl Future<Output = Result<(), Error>> + use<F> {
        self.settings.update(&change);
        self.status.set(SaveStatus::Saving);
        *self.unwritten.write_value() += 1;
        async move {
            let queue = self.queue.get_value();
            let _turn = queue.lock().await;
            let outcome = change_settings(&change).await.map(drop);
            let stored = settings_record().read().await;
            *self.unwritten.write_value() -= 1;
            self.show(stored);
            match &outcome {
                Err(error) => self.status.set(SaveStatus::Failed(error.clone())),
                Ok(()) if self.unwritten.get_value() == 0 && self.status.get_untracked() == SaveStatus::Saving => {
                    self.status.set(SaveStatus::Saved);
                }
                Ok(()) => {}
            }
            outcome
        }
    }

    fn show(self, stored: Result<Settings, Error>) {
        match stored {
            Ok(stored) if self.unwritten.get_value() > 0 || stored == *self.settings.read_untracked() => {}
            Ok(stored) => self.settings.set(stored),
            Err(error) => self.status.set(SaveStatus::Failed(error)),
        }
    }
}
