//! Saves the token in a login operation's response as the credential for later requests.

use std::rc::Rc;

use leptos::prelude::untrack;
use serde_json::Value;
use speclens_client::wire::WireResponse;
use speclens_settings::ResolvedPlugin;

use crate::{
    features::auth::preauthorize_api_key,
    viewer_core::{Viewer, registry::Plugin, servers::api_origin, slots::RESPONSE_INTERCEPTOR},
};

pub fn add_to(plugin: Plugin, entry: &ResolvedPlugin) -> Plugin {
    let entry = Rc::new(entry.clone());
    plugin.wrap_function(RESPONSE_INTERCEPTOR, move |viewer, earlier, response| {
        let entry = entry.clone();
        let intercepted = earlier(response.clone());
        Some(Box::pin(async move {
            let response = if let Some(intercepted) = intercepted { intercepted.await? } else { response };
            if let Err(reason) = take_token(viewer, &entry, &response).await {
                viewer.warn(&entry.name, &reason);
            }
            Ok(response)
        }))
    })
}

async fn take_token(
    viewer: Viewer,
    entry: &ResolvedPlugin,
    WireResponse { head, body }: &WireResponse,
) -> Result<(), String> {
    let setting = |name| entry.shipped_setting(name).as_str().unwrap_or_default().trim().to_owned();
    // The token is saved for the chosen server, so it must have come from there.
    let is_login = (200..300).contains(&head.status)
        && head.url.path().trim_end_matches('/').ends_with(setting("path").trim_end_matches('/'))
        && untrack(|| api_origin(viewer, None)) == Some(head.url.origin().ascii_serialization());
    if !is_login {
        return Ok(());
    }
    let fields = setting("field");
    let token = find_token(body, &fields).ok_or_else(|| format!("The login response has no text in {fields}."))?;
    let mut scheme = setting("scheme");
    if scheme.is_empty() {
        scheme = default_scheme(viewer).ok_or("The spec has no Bearer or API key scheme.")?;
    }
    preauthorize_api_key(viewer, &scheme, &token).await
}

fn find_token(body: &[u8], fields: &str) -> Option<String> {
    let body: Value = serde_json::from_slice(body).ok()?;
    let read = |path: &str| path.trim().split('.').try_fold(&body, |value, key| value.get(key))?.as_str();
    fields.split(',').filter_map(read).find(|token| !token.is_empty()).map(str::to_owned)
}

fn default_scheme(viewer: Viewer) -> Option<String> {
    let spec = viewer.spec();
    let first_with = |key, wanted: &str| {
        let has = |node| {
            spec.resolve(node).ok().and_then(|it| it.text(key)).is_some_and(|it| it.eq_ignore_ascii_case(wanted))
        };
        spec.security_schemes().into_iter().find(|(_, node)| has(*node)).map(|(name, _)| name.to_owned())
    };
    first_with("scheme", "bearer").or_else(|| first_with("type", "apiKey"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_first_field_with_text_is_the_token() {
        let check = |body: &str, expected| {
            assert_eq!(super::find_token(body.as_bytes(), "token, data.jwt").as_deref(), expected)
        };
        check(r#"{"token":"a","data":{"jwt":"b"}}"#, Some("a"));
        check(r#"{"token":"","data":{"jwt":"b"}}"#, Some("b"));
        check(r#"{"token":7}"#, None);
        check("<html>", None);
    }
}
