use speclens_settings::{FileFormat, Settings};

use crate::settings;

pub const WITH_SECRETS: &str = r#"
defaults:
  syntaxHighlight: { theme: nord }
  requestSnippets: { generators: { node: { title: Node } } }
sites:
  https://a.example:
    initOAuth: { clientId: app, clientSecret: hush, additionalQueryStringParams: { audience: api, api_key: hush } }
    extraHeaders:
      - { name: X-Team, value: blue }
      - { name: Authorization, value: hush }
      - { name: X-Tenant, value: hush, secret: true }
    preauthorizeBasic: [{ authDefinitionKey: basic, username: ann, password: hush }]
    preauthorizeApiKey: { key: hush }
    plugins: { signer: { settings: { pin: hush } } }
plugins:
  - name: signer
    source: "export default () => ({});\n"
    settings: { header: X-Sign, pin: hush, apiToken: hush }
    secretSettings: [pin]
"#;

#[test]
fn exports_leave_out_secrets_and_name_them() {
    for format in [FileFormat::Json, FileFormat::Yaml] {
        let export = settings(WITH_SECRETS).export(format);
        assert!(!export.text.contains("hush"), "{}", export.text);
        assert!(["blue", "audience", "X-Sign", "nord"].iter().all(|kept| export.text.contains(kept)));
        assert_eq!(export.omitted.len(), 8, "{:?}", export.omitted);
    }
}

#[test]
fn importing_an_export_loses_nothing() {
    let current = settings(WITH_SECRETS);
    for format in [FileFormat::Json, FileFormat::Yaml] {
        let text = current.export(format).text;
        assert_eq!(current.import(&text).unwrap().settings, current);
        assert_eq!(Settings::default().import(&text).unwrap().notes, []);
    }
}

#[test]
fn other_code_under_the_same_name_gets_no_secrets() {
    let current = settings(WITH_SECRETS);
    let text = current.export(FileFormat::Json).text.replace("export default", "export  default");
    let plugins = current.import(&text).unwrap().settings.resolve("https://a.example").plugins;
    assert_eq!(plugins[0].settings.keys().collect::<Vec<_>>(), ["header"]);
}
