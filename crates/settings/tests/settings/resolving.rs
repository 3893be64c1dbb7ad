use serde_json::json;
use speclens_settings::{DECLARATIONS, DocExpansion, Reach, Settings, Source, StoredError, Theme};

use crate::settings;

const RULES: &str = r#"
defaults: { docExpansion: full, theme: dark }
sites:
  "https://a.example.org/v2/*": { docExpansion: list }
  "*.example.org": { docExpansion: none, displayOperationId: true, autoRender: false }
"#;

#[track_caller]
fn check(url: &str, name: &str, expected: (serde_json::Value, Source)) {
    assert_eq!(settings(RULES).resolve(url).get(name), Some((&expected.0, &expected.1)));
}

#[test]
fn the_narrowest_rule_wins_option_by_option() {
    let site = |pattern: &str| Source::Site(pattern.to_owned());
    let narrow = "https://a.example.org/v2/a.json";
    check(narrow, "docExpansion", (json!("list"), site("https://a.example.org/v2/*")));
    check(narrow, "displayOperationId", (json!(true), site("*.example.org")));
    check(narrow, "theme", (json!("dark"), Source::Defaults));
    check(narrow, "deepLinking", (json!(true), Source::BuiltIn));
    check("https://a.example.org/v1/a.json", "docExpansion", (json!("none"), site("*.example.org")));
    check("https://example.com/", "docExpansion", (json!("full"), Source::Defaults));
    check("not a URL", "docExpansion", (json!("full"), Source::Defaults));
}

#[test]
fn a_rule_inherits_only_from_wider_rules() {
    let settings = settings(RULES);
    assert!(settings.resolve_pattern("https://a.example.org/v2/*").options.display_operation_id);
    assert_eq!(settings.resolve_pattern("*.example.org").options.doc_expansion, DocExpansion::None);
    assert_eq!(settings.auto_render_rules().iter().map(|(_, on)| *on).collect::<Vec<_>>(), [false]);
}

#[test]
fn the_query_is_off_by_default_and_then_beats_the_config_url() {
    let mut off = Settings::default().resolve("");
    off.apply_query("?theme=dark&queryConfigEnabled=true");
    assert_eq!(off.options.theme, Theme::System);

    let mut on = settings("queryConfigEnabled: true").resolve("");
    assert_eq!(on.apply_query("?theme=dark&format=json&syntaxHighlight.theme=nord"), []);
    let notes = on.apply_config(&json!({"theme": "light", "docExpansion": "none", "filter": [], "dom_id": "#a"}));
    assert_eq!((on.options.theme, on.options.doc_expansion), (Theme::Dark, DocExpansion::None));
    assert_eq!(on.options.syntax_highlight_theme.as_str(), "nord");
    assert_eq!(notes.iter().map(|note| note.name.as_str()).collect::<Vec<_>>(), ["filter", "dom_id"]);
}

#[test]
fn neither_a_config_url_nor_a_query_reaches_credentials_or_plugins() {
    let before = settings("queryConfigEnabled: true").resolve("");
    let mut after = before.clone();
    after.apply_query(
        "withCredentials=true&defaultServer=https://example.net&oauth2RedirectUrl=/a&initOAuth.clientId=a",
    );
    after.apply_config(&json!({
        "persistAuthorization": true,
        "extraHeaders": {"a": "b"},
        "preauthorizeApiKey": {"key": "k"},
        "plugins": [{"name": "a", "source": "export default {}"}],
    }));
    assert_eq!(after, before);
    for option in DECLARATIONS.iter().filter(|option| option.reach == Reach::Settings) {
        assert_eq!(after.apply_config(&json!({option.name: option.default_value()})).len(), 1, "{}", option.name);
    }
}

#[test]
fn plugins_are_enabled_configured_and_ordered_for_each_site() {
    let settings = settings(
        r#"
plugins: [{name: a, source: x, settings: {size: 1, colour: red}}, {name: b, source: y}]
sites:
  one.example: { plugins: { a: {settings: {size: 2}}, shipped: true }, pluginOrder: [shipped, b] }
  two.example: { plugins: { a: {enabled: false} } }
"#,
    );
    let names = |url| settings.resolve(url).enabled_plugins().map(|plugin| plugin.name.clone()).collect::<Vec<_>>();
    assert_eq!(names("https://one.example"), ["shipped", "b", "a"]);
    assert_eq!(names("https://two.example"), ["b"]);
    assert_eq!(names("https://other.example"), ["a", "b"]);
    assert_eq!(json!(settings.resolve("https://one.example").plugins[2].settings), json!({"size": 2, "colour": "red"}));
}

#[test]
fn scopes_split_at_the_separator() {
    let scopes = |file| settings(file).resolve("").options.oauth_scopes;
    assert_eq!(scopes("initOAuth: {scopes: openid profile}"), ["openid", "profile"]);
    assert_eq!(scopes("initOAuth: {scopes: a;b, scopeSeparator: ;}"), ["a", "b"]);
}

#[test]
fn the_config_for_plugins_is_nested_and_has_no_secrets() {
    let file = "{initOAuth: {clientId: id, clientSecret: hush}, extraHeaders: {Authorization: hush}}";
    let config = settings(file).resolve("").to_config();
    assert_eq!(
        (&config["initOAuth"]["clientId"], &config["syntaxHighlight"]["theme"]),
        (&json!("id"), &json!("agate"))
    );
    assert!(!config.to_string().contains("hush"));
}

#[test]
fn stored_data_from_a_later_release_survives() {
    let stored = json!({
        "version": 1,
        "defaults": {"theme": "sepia", "later": [1]},
        "sites": {"gopher://a": {"later": 2, "plugins": {"a": {"later": 3}}}},
        "plugins": [{"name": "a", "enabled": true, "later": 4}],
        "later": 5,
    });
    let settings = Settings::from_stored(&stored).unwrap();
    assert_eq!(settings.to_stored(), stored);
    assert_eq!(settings.resolve("https://a").options.theme, Theme::System);
    assert_eq!(Settings::from_stored(&json!({"version": 2})), Err(StoredError::Newer(2)));
    assert_eq!(Settings::from_stored(&json!("text")), Err(StoredError::Damaged));
}

#[test]
fn switching_a_site_touches_no_other_and_leaves_nothing_behind() {
    let before = settings(RULES);
    assert_eq!(before.pattern_for("https://a.example.org/v2/a.json").unwrap(), "https://a.example.org/v2/*");
    let (mut after, url) = (before.clone(), "https://b.example.org/a.json");
    after.set_auto_render(url, true);
    assert!(after.resolve(url).options.auto_render && !after.resolve("https://c.example.org/").options.auto_render);
    after.set_auto_render(url, false);
    assert_eq!(after, before);
}

#[test]
fn csrf_counts_only_from_a_rule_that_names_a_host() {
    #[track_caller]
    fn check(stored: serde_json::Value, expected: bool) {
        let mut resolved = Settings::from_stored(&stored).unwrap().resolve("https://api.example/spec");
        resolved.apply_query("csrf.enabled=true&sendCookies=false");
        resolved.apply_config(&json!({ "csrf": { "enabled": true }, "sendCookies": false }));
        assert_eq!((resolved.options.csrf_enabled, resolved.options.send_cookies), (expected, true));
    }
    let csrf = json!({ "csrf": { "enabled": true } });
    check(json!({ "defaults": { "queryConfigEnabled": true } }), false);
    check(json!({ "defaults": csrf }), false);
    check(json!({ "sites": { "*": csrf } }), false);
    check(json!({ "sites": { "https://*/spec": csrf } }), false);
    check(json!({ "sites": { "https://other.example": csrf } }), false);
    check(json!({ "sites": { "https://api.example": csrf } }), true);
    check(json!({ "sites": { "*.api.example": csrf } }), true);
}
