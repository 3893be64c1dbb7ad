//! Credentials and signing in.

mod login_window;
mod presets;
mod provider;
mod refresh;
mod relay;
mod sign_in;
mod store;

use speclens_browser::{
    Error,
    auth::{AuthMessage, Holdings, Outcome, Place, Task},
    message::{Reply, reply},
    web_origin,
};
use speclens_openapi::auth::Secret;
use url::Url;

use self::{
    presets::Presets,
    provider::Provider,
    store::{Entry, Shelf},
};
use crate::sender::{Sender, Viewer};

pub async fn handle(message: AuthMessage, sender: &Sender) -> Reply {
    match message {
        AuthMessage::Read { origin } => reply(holdings(sender.viewer()?, &origin).await?),
        AuthMessage::Save { place, secret, remember } => reply(save(sender.viewer()?, place, secret, remember).await?),
        AuthMessage::UsePreset { place, remember } => {
            let viewer = sender.viewer()?;
            match Presets::of(viewer).await?.confirmed_secret(&place).await? {
                Some(secret) => reply(save(viewer, place, secret, remember).await?),
                None => reply(()),
            }
        }
        AuthMessage::Remember { origin, remember } => {
            reply(Shelf::of(sender.viewer()?).set_remembered(&origin, remember).await?)
        }
        AuthMessage::LogOut(place) => reply(Shelf::of(sender.viewer()?).remove(&place).await?),
        AuthMessage::Run { task, intercepted } => {
            let viewer = sender.viewer()?;
            let start = |relay| run(*task, Provider::new(viewer.clone(), intercepted.then_some(relay)));
            reply(relay::start(viewer, start).await)
        }
        AuthMessage::Resume { id, changed } => reply(relay::resume(sender.viewer()?, &id, changed).await?),
        AuthMessage::Cancel => reply(sign_in::cancel(sender.viewer()?).await?),
        AuthMessage::List => {
            sender.require_extension_page()?;
            reply(store::list(sender.is_private()).await?)
        }
        AuthMessage::Remove(stored) => {
            sender.require_extension_page()?;
            reply(store::remove_listed(stored, sender.is_private()).await?)
        }
    }
}

async fn run(task: Task, provider: Provider) -> Result<Outcome, Error> {
    match task {
        Task::SignIn { place, setup, login, remember } => {
            check_origin(&place.origin)?;
            sign_in::start(&provider, place, *setup, &login, remember).await
        }
        Task::Finish => sign_in::finish(&provider).await,
        Task::Refresh { place, refused } => refresh::ensure(provider, place, refused).await.map(|()| Outcome::Done),
    }
}

async fn holdings(viewer: &Viewer, origin: &str) -> Result<Holdings, Error> {
    let shelf = Shelf::of(viewer);
    let entries = shelf.read().await?.into_iter().filter(|entry| entry.place.origin == origin);
    let mut holdings = Holdings {
        held: entries.map(Entry::into_held).collect(),
        offered: Vec::new(),
        can_remember: shelf.can_remember(),
    };
    Presets::of(viewer).await?.add_to(&mut holdings, origin);
    Ok(holdings)
}

async fn save(viewer: &Viewer, place: Place, secret: Secret, remember: bool) -> Result<(), Error> {
    check_origin(&place.origin)?;
    Shelf::of(viewer).put(Entry::entered(place, secret, remember)).await
}

fn check_origin(origin: &str) -> Result<(), Error> {
    match Url::parse(origin).ok().and_then(|url| web_origin(&url)) {
        Some(found) if found == origin => Ok(()),
        _ => Err(Error::new("Choose a server with an http or https address first.")),
    }
}
