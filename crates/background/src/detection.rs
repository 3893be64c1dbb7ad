//! The background's part in detection: judging text that a page cannot, and keeping `autoRender` in Chromium's rules.

use serde_json::{Value, json};
use speclens_browser::{Error, api, blob, kept, library::settings_record, text, viewer_page::Address};
use speclens_openapi::{Document, detect};
use speclens_settings::Settings;
use url::Url;
use wasm_bindgen::prelude::*;
use web_sys::Blob;

/// Most specs show what they are this early, and the rest need not be read.
const START_BYTES: i32 = 64 * 1024;

/// Says what becomes of a page's text: `{ verdict: "raw" | "off" }`, or `"moved"` with an `id` and an `address`.
#[wasm_bindgen]
pub async fn judge(url: String, text: Blob, decoded_as: String, forced: bool) -> Result<JsValue, Error> {
    let spec = Url::parse(&url).map_err(|error| Error(error.to_string()))?;
    let start = text.slice_with_i32_and_i32(0, START_BYTES)?;
    let is_spec = detect::has_version_and_content(&parse(&start, &spec, &decoded_as).await?)
        || detect::is_spec(&parse(&text, &spec, &decoded_as).await?);
    let verdict = if !is_spec {
        json!({ "verdict": "raw" })
    } else if forced || auto_renders(url).await {
        let id = kept::new_id();
        json!({ "verdict": "moved", "id": id, "address": Address { spec, kept: Some(id.clone()) }.page() })
    } else {
        json!({ "verdict": "off" })
    };
    Ok(api::to_js(&verdict))
}

async fn parse(text: &Blob, url: &Url, decoded_as: &str) -> Result<Document, Error> {
    // A text's start may end inside a character.
    let text = String::from_utf8(blob::read(text).await?)
        .unwrap_or_else(|cut| String::from_utf8_lossy(cut.as_bytes()).into_owned());
    Ok(Document::parse(text::recover(text, decoded_as).decoded.text, url.clone()))
}

#[wasm_bindgen(js_name = autoRenders)]
pub async fn auto_renders(url: String) -> bool {
    settings_record().read().await.unwrap_or_default().resolve(&url).options.auto_render
}

/// Makes Chromium's rewriting of content types follow the stored settings. Firefox asks [`auto_renders`] each time.
pub async fn update_rules() -> Result<(), Error> {
    if api::is_firefox() {
        return Ok(());
    }
    let lock = UPDATING.with(std::rc::Rc::clone);
    let _updating = lock.lock().await;
    let mut rules = Vec::new();
    for rule in rules_for(&settings_record().read().await?) {
        // One expression over Chromium's size limit would fail the whole update.
        let test = json!({ "regex": rule["condition"]["regexFilter"] });
        if api::call("declarativeNetRequest.isRegexSupported", &[test]).await?["isSupported"] == true {
            rules.push(rule);
        }
    }
    let old = api::call("declarativeNetRequest.getDynamicRules", &[]).await?;
    let old: Vec<_> = old.as_array().into_iter().flatten().map(|rule| &rule["id"]).collect();
    let change = json!({ "removeRuleIds": old, "addRules": rules });
    api::call("declarativeNetRequest.updateDynamicRules", &[change]).await.map(drop)
}

thread_local! {
    static UPDATING: std::rc::Rc<futures::lock::Mutex<()>> = std::rc::Rc::default();
}

/// The static rules, which apply from the moment of installation and have the lowest priority.
const REWRITING: &str = include_str!("../../../extension/content-types.json");
const SPEC_EXTENSION: &str = r"\.(json|ya?ml)([?#]|$)";

/// Each narrower setting outranks the wider ones: "off" lets a response through, and "on" rewrites it after all.
fn rules_for(settings: &Settings) -> Vec<Value> {
    let everywhere = (!settings.resolve("").options.auto_render).then(|| ("^".to_owned(), false));
    let sites = settings.auto_render_rules().into_iter().map(|(pattern, renders)| (pattern.to_regex(), renders));
    let mut rules = Vec::new();
    for (priority, (regex, renders)) in (2..).zip(everywhere.into_iter().chain(sites)) {
        let allow = || vec![json!({ "action": { "type": "allow" }, "condition": { "resourceTypes": ["main_frame"] } })];
        for mut rule in if renders { serde_json::from_str(REWRITING).unwrap_or_default() } else { allow() } {
            let filter = &mut rule["condition"]["regexFilter"];
            *filter = json!(if filter.is_null() { regex.clone() } else { with_spec_extension(&regex) });
            rule["id"] = json!(rules.len() + 1);
            rule["priority"] = json!(priority);
            rules.push(rule);
        }
    }
    rules
}

/// Narrows a site's expression to names that end as a spec's do, since a rule can have one expression only.
fn with_spec_extension(site: &str) -> String {
    let folder = site.strip_suffix("([/?#]|$)");
    let stem = folder.or(site.strip_suffix("([?#]|$)")).unwrap_or(site);
    if [r"\.json", r"\.yaml", r"\.yml"].iter().any(|extension| stem.ends_with(extension)) {
        return site.to_owned();
    }
    let separator = if folder.is_some() { "/" } else { "" };
    format!("{}{separator}[^?#]*{SPEC_EXTENSION}", stem.trim_end_matches("[^?#]*"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(settings: Value, expected: &[&str]) {
        let describe = |rule: &Value| {
            let text = |value: &Value| value.as_str().unwrap().to_owned();
            format!(
                "{} {} {}",
                rule["priority"],
                text(&rule["action"]["type"]),
                text(&rule["condition"]["regexFilter"])
            )
        };
        assert_eq!(
            rules_for(&Settings::from_stored(&settings).unwrap()).iter().map(describe).collect::<Vec<_>>(),
            expected
        );
    }

    #[test]
    fn narrower_settings_outrank_wider_ones() {
        check(json!({}), &[]);
        check(json!({ "sites": { "https://a": { "autoRender": false } } }), &["2 allow ^https://a/"]);
        check(
            json!({ "defaults": { "autoRender": false }, "sites": { "https://a/v1": { "autoRender": true } } }),
            &[
                "2 allow ^",
                "3 modifyHeaders ^https://a/v1([/?#]|$)",
                r"3 modifyHeaders ^https://a/v1/[^?#]*\.(json|ya?ml)([?#]|$)",
            ],
        );
    }
}
