//! Which origins each spec may reach.

mod prompt;

use serde_json::Value;
use speclens_browser::{
    Error, LOCAL_SCHEME, Notice, SpecId,
    calls::{self, Call},
    grant::{Answer, Grant, GrantMessage, Holder, Question, Subject},
    message::Refusal,
    storage::{Area, Record},
    web_origin,
    wire::Purpose,
};
use url::Url;

use crate::{
    library,
    sender::{Sender, Viewer},
    viewers,
};

pub async fn handle(message: GrantMessage, sender: &Sender) -> Result<Value, Refusal> {
    if !matches!(message, GrantMessage::Request { .. } | GrantMessage::RequestCsrf) {
        sender.require_extension_page()?;
    }
    match message {
        GrantMessage::Request { origin, purpose } => {
            let url = Url::parse(&origin).map_err(|_| Error(format!("{origin} is not an origin.")))?;
            calls::RequestGrant::reply(request(sender.viewer()?, &url, purpose, None).await?)
        }
        GrantMessage::RequestCsrf => calls::RequestCsrf::reply(request_csrf(sender.viewer()?).await?),
        GrantMessage::Question { id } => calls::ReadQuestion::reply(prompt::subject(&id)?),
        GrantMessage::Answer { id, answer } => calls::AnswerQuestion::reply(record_answer(&id, answer).await?),
        GrantMessage::List => calls::ListGrants::reply(list(sender.is_private()).await?),
        GrantMessage::Revoke(grant) => {
            for record in records(sender.is_private()) {
                record.update(|grants| grants.retain(|other| *other != grant)).await?;
            }
            viewers::notify(None, Notice::GrantsChanged).await;
            calls::RevokeGrant::reply(())
        }
    }
}

/// Whether the viewer's spec may reach `url` now.
pub async fn allows(viewer: &Viewer, url: &Url) -> Result<bool, Error> {
    if viewer.spec.owns(url) {
        return Ok(true);
    }
    let Some(origin) = web_origin(url) else { return Ok(false) };
    Ok(list(viewer.private).await?.iter().any(|grant| covers(grant, &viewer.spec, &origin)))
}

/// Like [`allows`], but asks the user where there is no grant.
pub async fn request(
    viewer: &Viewer,
    url: &Url,
    purpose: Purpose,
    redirected_from: Option<String>,
) -> Result<bool, Error> {
    if allows(viewer, url).await? {
        return Ok(true);
    }
    let Some(origin) = web_origin(url) else { return Ok(false) };
    let (spec, site) = (viewer.spec.clone(), viewer.spec.site());
    prompt::ask(viewer, Subject::Access(Question { spec, site, origin, purpose, redirected_from, preset: None }))
        .await?;
    allows(viewer, url).await
}

/// Asks whether a secret from the settings, named by `preset`, may go to an origin that only the spec has named.
pub async fn confirm_preset(viewer: &Viewer, origin: String, preset: String) -> Result<bool, Error> {
    let (spec, preset) = (viewer.spec.clone(), Some(preset));
    let question = Question { spec, site: None, origin, purpose: Purpose::Api, redirected_from: None, preset };
    Ok(prompt::ask(viewer, Subject::Access(question)).await? != Answer::Deny)
}

/// Asks whether the spec may sign in with a redirect URI that is not on its own origin.
pub async fn confirm_redirect_uri(viewer: &Viewer, uri: String) -> Result<bool, Error> {
    Ok(prompt::ask(viewer, Subject::RedirectUri { spec: viewer.spec.clone(), uri }).await? != Answer::Deny)
}

async fn request_csrf(viewer: &Viewer) -> Result<(), Error> {
    let site = viewer.spec.site().ok_or_else(|| Error::new("This spec has no site."))?;
    prompt::ask(viewer, Subject::Csrf { spec: viewer.spec.clone(), site }).await.map(drop)
}

/// Saves before the prompt closes, so that the prompt can show a failed write.
async fn record_answer(id: &str, answer: Answer) -> Result<(), Error> {
    let viewer = prompt::asker(id)?;
    match prompt::subject(id)? {
        Subject::Access(question) => record_grant(&viewer, question, answer).await?,
        Subject::Csrf { .. } if answer != Answer::Deny => {
            library::set_for_site(&viewer, "csrf.enabled", true.into()).await?;
        }
        Subject::Csrf { .. } | Subject::RedirectUri { .. } => {}
    }
    prompt::close(id, answer);
    Ok(())
}

async fn record_grant(viewer: &Viewer, question: Question, answer: Answer) -> Result<(), Error> {
    let holder = match answer {
        Answer::Spec => Some(Holder::Spec(question.spec)),
        Answer::Site => Some(question.site.map_or(Holder::Spec(question.spec), Holder::Site)),
        Answer::Deny => None,
    };
    if let Some(holder) = holder.filter(|_| question.preset.is_none()) {
        let grant = Grant { holder, origin: question.origin };
        record_for(viewer).update(|grants| grants.extend((!grants.contains(&grant)).then_some(grant))).await?;
        viewers::notify(None, Notice::GrantsChanged).await;
    }
    Ok(())
}

fn covers(grant: &Grant, spec: &SpecId, origin: &str) -> bool {
    grant.origin == origin
        && match &grant.holder {
            Holder::Spec(holder) => holder == spec,
            Holder::Site(site) => spec.site().as_ref() == Some(site),
        }
}

/// Where a viewer's new grants go. A private window leaves no trace, and pasted text never comes back under the same
/// identity.
fn record_for(viewer: &Viewer) -> Record<Vec<Grant>> {
    match (viewer.private, viewer.url.scheme()) {
        (true, _) => Record::new(Area::Session, PRIVATE_KEY, FORMAT_VERSION),
        (false, LOCAL_SCHEME) => Record::new(Area::Session, KEY, FORMAT_VERSION),
        (false, _) => Record::new(Area::Local, KEY, FORMAT_VERSION),
    }
}

/// The records that count in a window. Grants made in a private one count, and are listed, only there.
fn records(private: bool) -> impl Iterator<Item = Record<Vec<Grant>>> {
    let places = [(Area::Local, KEY), (Area::Session, KEY)].into_iter();
    places
        .chain(private.then_some((Area::Session, PRIVATE_KEY)))
        .map(|(area, key)| Record::new(area, key, FORMAT_VERSION))
}

async fn list(private: bool) -> Result<Vec<Grant>, Error> {
    let mut grants = Vec::new();
    for record in records(private) {
        grants.extend(record.read().await?);
    }
    Ok(grants)
}

const FORMAT_VERSION: u32 = 1;
const KEY: &str = "grants";
const PRIVATE_KEY: &str = "private-grants";

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_grant_covers_its_holder_and_its_origin_only() {
        let id = |url: &str| SpecId::of(&url.parse().unwrap());
        let check = |holder: &Holder, spec: &str, origin: &str, expected: bool| {
            let grant = Grant { holder: holder.clone(), origin: "https://api.example".to_owned() };
            assert_eq!(covers(&grant, &id(spec), origin), expected, "{holder:?}: {spec} to {origin}");
        };
        let (spec, site) = (Holder::Spec(id("https://docs.example/a")), Holder::Site("https://docs.example".into()));
        check(&spec, "https://docs.example/a?v=2", "https://api.example", true);
        check(&spec, "https://docs.example/b", "https://api.example", false);
        check(&spec, "https://docs.example/a", "http://api.example", false);
        check(&site, "https://docs.example/b", "https://api.example", true);
        check(&site, "https://docs.example.org/a", "https://api.example", false);
    }
}
