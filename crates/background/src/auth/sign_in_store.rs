//! A tab's unfinished sign-in. It is in session storage, so that a new background can take it up.

use speclens_browser::storage::{Area, Record};
use speclens_client::oauth::{Answer, PendingSignIn, SignInStore};

use crate::private;

pub struct TabSignIn {
    pub tab: i32,
    pub private: bool,
}

impl TabSignIn {
    fn record(&self) -> Record<Option<PendingSignIn>> {
        Record::new(Area::Session, self.id(), 1)
    }
}

impl SignInStore for TabSignIn {
    fn id(&self) -> String {
        private::key(self.private, &format!("sign-in {}", self.tab))
    }

    fn read(&self) -> Answer<'_, Option<PendingSignIn>> {
        Box::pin(async { Ok(self.record().load().await?) })
    }

    fn update<'a>(&'a self, change: &'a dyn Fn(&mut Option<PendingSignIn>)) -> Answer<'a, Option<PendingSignIn>> {
        let change = |stored: &mut Option<PendingSignIn>| {
            let before = stored.clone();
            change(stored);
            before
        };
        Box::pin(async move { Ok(self.record().modify(change).await?) })
    }
}
