//! Ends what private windows left in session storage, which outlasts them.
//!
//! A private session is known by its windows, and is over once none of those last seen is open. Chromium stops its
//! private background with the last window, so every message from a private window checks this before it reads anything.

use speclens_browser::{
    Error, api,
    storage::{self, Area, Record},
};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::{queue, records, sender::Sender, sessions};

/// Every key that ends with the private windows starts with this.
pub const PREFIX: &str = "private-";

/// The session storage key for `name`, in a private window or an ordinary one.
pub fn key(private: bool, name: &str) -> String {
    if private { format!("{PREFIX}{name}") } else { name.to_owned() }
}

/// Lets a message through once nothing is left of an earlier private session. Messages keep their order.
pub async fn admit(sender: &Sender) -> Result<(), Error> {
    if sender.is_private() && !follow_windows().await? {
        return Err(Error::new("The private window has closed."));
    }
    Ok(())
}

/// Notes the open private windows, and says whether there are any.
#[wasm_bindgen(js_name = followPrivateWindows)]
pub async fn follow_windows() -> Result<bool, Error> {
    let turn = queue::wait_for_turn().await;
    let windows = api::call("windows.getAll", &[]).await?;
    let private = windows.as_array().into_iter().flatten().filter(|window| window["incognito"] == true);
    let open: Vec<i64> = private.filter_map(|window| window["id"].as_i64()).collect();
    // `extension/background/private-windows.js` reads this key too.
    let last_seen = Record::<Vec<i64>>::new(Area::Session, key(true, "windows"), 1);
    if !last_seen.read().await?.iter().any(|window| open.contains(window)) {
        let keys = storage::keys(Area::Session, PREFIX).await?;
        api::call("storage.session.remove", &[keys.into()]).await?;
        records::forget_private_sizes().await?;
        sessions::close_all_vanished_tabs(&turn).await?;
    }
    last_seen.update(|windows| windows.clone_from(&open)).await?;
    Ok(!open.is_empty())
}
