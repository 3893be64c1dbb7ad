//! The `initOAuth` options: those in the settings, overridden by those that a plugin or a docs page gave.

use serde::Deserialize;
use serde_json::{Map, Value};

use crate::viewer_core::Viewer;

#[derive(Clone)]
pub struct ClientOptions {
    pub client_id: String,
    /// Only a plugin's. The host fills in the one from the settings, where it may go.
    pub client_secret: String,
    pub has_preset_secret: bool,
    pub app_name: Option<String>,
    pub scopes: Vec<String>,
    pub scope_separator: String,
    /// `realm` and `additionalQueryStringParams`.
    pub parameters: Vec<(String, String)>,
    pub uses_basic_authentication: bool,
    pub uses_pkce: bool,
}

impl ClientOptions {
    pub fn of(viewer: Viewer) -> ClientOptions {
        let options = viewer.options();
        let given = overrides(viewer);
        let scope_separator = given.scope_separator.unwrap_or_else(|| options.oauth_scope_separator.clone());
        let scopes = match given.scopes {
            Some(Value::Array(scopes)) => scopes.iter().map(text).collect(),
            Some(scopes) => text(&scopes).split(&scope_separator).map(str::to_owned).collect(),
            None => options.oauth_scopes.clone(),
        };
        let mut parameters = match given.additional_query_string_params {
            Some(parameters) => parameters.iter().map(|(name, value)| (name.clone(), text(value))).collect(),
            None => options.oauth_additional_query_string_params.clone(),
        };
        if let Some(realm) = given.realm.or(options.oauth_realm.clone()) {
            parameters.push(("realm".to_owned(), realm));
        }
        ClientOptions {
            client_id: given.client_id.or(options.oauth_client_id.clone()).unwrap_or_default(),
            has_preset_secret: given.client_secret.is_some() || options.oauth_client_secret.is_some(),
            client_secret: given.client_secret.unwrap_or_default(),
            app_name: given.app_name.or(options.oauth_app_name.clone()),
            scopes: scopes.into_iter().filter(|scope: &String| !scope.is_empty()).collect(),
            scope_separator,
            parameters,
            uses_basic_authentication: given.use_basic.unwrap_or(options.oauth_use_basic_authentication),
            uses_pkce: given.use_pkce.unwrap_or(options.oauth_use_pkce),
        }
    }

    pub fn set_overrides(viewer: Viewer, config: &Value) -> Result<(), String> {
        Overrides::deserialize(config).map_err(|cause| format!("initOAuth: {cause}"))?;
        viewer.session().oauth_client.replace(config.clone());
        Ok(())
    }
}

#[derive(Clone, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Overrides {
    client_id: Option<String>,
    client_secret: Option<String>,
    app_name: Option<String>,
    realm: Option<String>,
    scopes: Option<Value>,
    scope_separator: Option<String>,
    additional_query_string_params: Option<Map<String, Value>>,
    #[serde(rename = "useBasicAuthenticationWithAccessCodeGrant")]
    use_basic: Option<bool>,
    #[serde(rename = "usePkceWithAuthorizationCodeGrant")]
    use_pkce: Option<bool>,
}

fn overrides(viewer: Viewer) -> Overrides {
    let of_plugin = viewer.session().oauth_client.borrow();
    // A docs page's client stands in only where neither a plugin nor the settings name one.
    match viewer.client().page.docs_page() {
        Some(page) if of_plugin.is_null() && viewer.options().oauth_client_id.is_none() => {
            Overrides::deserialize(page.oauth_client()).unwrap_or_default()
        }
        _ => Overrides::deserialize(&*of_plugin).unwrap_or_default(),
    }
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}
