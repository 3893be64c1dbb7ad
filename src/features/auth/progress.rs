//! Running a sign-in, and showing its progress.

use leptos::prelude::*;
use speclens_client::auth::{CredentialKey, Outcome, Redirect, Task, UserCode};
use speclens_openapi::auth::{Login, Setup};

use super::{
    fields::{error_notice, reveal, small_button},
    redirect::explain,
    state::Auth,
};
use crate::{
    ui::{CopyButton, Icon, icons},
    viewer_core::http::interceptors,
};

#[derive(Clone, PartialEq)]
pub struct Attempt {
    /// Tells an attempt from the one that replaced it.
    id: String,
    key: CredentialKey,
    stage: Stage,
}

#[derive(Clone, PartialEq)]
enum Stage {
    Asking,
    AwaitingLogin,
    AwaitingCode(UserCode),
    Failed(String),
}

/// What a flow needs from the user besides the client.
pub enum Entry {
    /// Read only by the password flow.
    Login(Login),
    Redirect(Redirect),
}

/// Signs in, in place of any attempt that is under way. Call it on a real gesture only.
pub fn sign_in(auth: Auth, key: CredentialKey, setup: Setup, entry: Entry, on_done: impl FnOnce() + 'static) {
    let id = auth.viewer.unique_id();
    let origin = key.origin.clone();
    auth.attempt.set(Some(Attempt { id: id.clone(), key: key.clone(), stage: Stage::Asking }));
    let remember = untrack(|| auth.remembers(&origin));
    let setup = Box::new(setup);
    let task = match entry {
        Entry::Login(login) => Task::SignIn { place: key, setup, login, remember },
        Entry::Redirect(redirect) => Task::SignInWithRedirect { place: key, setup, redirect, remember },
    };
    // Says whether the attempt is still the current one.
    let advance = move |stage: Option<Stage>| {
        let Some(attempt) = auth.attempt.get_untracked() else { return false };
        if attempt.id != id {
            return false;
        }
        auth.attempt.set(stage.map(|stage| Attempt { stage, ..attempt }));
        true
    };
    auth.viewer.spawn(async move {
        let mut outcome = auth.login().run(task, interceptors(auth.viewer)).await;
        if let Ok(Outcome::AwaitsUser(code)) = &outcome
            && advance(Some(code.clone().map_or(Stage::AwaitingLogin, Stage::AwaitingCode)))
        {
            outcome = auth.login().run(Task::Finish, interceptors(auth.viewer)).await;
        }
        if outcome == Ok(Outcome::Done) {
            // A failure to read shows at the top of the dialog.
            let _ = auth.reload(&origin).await;
            on_done();
        }
        advance(outcome.err().map(|error| Stage::Failed(explain(&error))));
    });
}

/// Reactive.
pub fn is_under_way(auth: Auth, key: &CredentialKey) -> bool {
    stage(auth, key).is_some_and(|stage| !matches!(stage, Stage::Failed(_)))
}

/// What the attempt for `key` is waiting for, or why it failed.
pub fn progress(auth: Auth, key: CredentialKey) -> AnyView {
    let stage = Memo::new(move |_| stage(auth, &key));
    let cancel = move || {
        auth.attempt.set(None);
        auth.viewer.spawn(async move {
            // The attempt is no longer shown, whatever becomes of it.
            let _ = auth.login().cancel().await;
        });
    };
    let waiting = move || {
        let (text, code) = match stage.get()? {
            Stage::Asking => ("Contacting the provider…", None),
            Stage::AwaitingLogin => ("Finish signing in, in the window that has opened.", None),
            Stage::AwaitingCode(code) => ("Enter this code on the provider's page.", Some(user_code(code))),
            Stage::Failed(_) => return None,
        };
        Some(view! {
            <div class="sl-notice sl-accent sl-auth-waiting" role="status" data-part="sign-in-progress" use:reveal>
                <div class="sl-auth-row">
                    <span>{text}</span>
                    {small_button(auth.viewer, "cancel-sign-in", "Cancel", cancel)}
                </div>
                {code}
            </div>
        })
    };
    let failure = Signal::derive(move || if let Stage::Failed(cause) = stage.get()? { Some(cause) } else { None });
    (waiting, error_notice(failure)).into_any()
}

fn stage(auth: Auth, key: &CredentialKey) -> Option<Stage> {
    let attempt = auth.attempt.get()?;
    if attempt.key == *key { Some(attempt.stage) } else { None }
}

fn user_code(UserCode { code, url }: UserCode) -> AnyView {
    let copied = code.clone();
    let address = url[url::Position::BeforeHost..url::Position::AfterPath].to_owned();
    let link = String::from(url);
    view! {
        <div class="sl-auth-device">
            <code data-part="user-code">{code}</code>
            <CopyButton label="Copy the code" text=move || copied.clone() />
            <a class="sl-external" data-part="verification-link" href=link target="_blank" rel="noopener noreferrer">
                {address}
                <Icon path=icons::EXTERNAL />
            </a>
        </div>
    }
    .into_any()
}
