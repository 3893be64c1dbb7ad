use speclens_settings::{DocExpansion, Filter, ImportKind, Settings, Validator};

use crate::settings;

#[track_caller]
fn check(file: &str, expected_error: &str) {
    assert_eq!(Settings::default().import(file).unwrap_err().to_string(), expected_error);
}

#[test]
fn a_bad_value_names_its_line() {
    let expansion = "docExpansion must be one of list, full, none";
    check("filter: true\ndocExpansion: all", &format!("Line 2: {expansion}"));
    check("{\n\t\"filter\": true,\n\t\"docExpansion\": \"all\"\n}", &format!("Line 3: {expansion}"));
    check(
        "defaults:\n  docExpansion: none\nsites:\n  a.example:\n    docExpansion: none\n  b.example:\n    docExpansion: all",
        &format!("Line 7: {expansion}"),
    );
    check("syntaxHighlight:\n  theme: nord\n  activate: 3", "Line 3: syntaxHighlight.activate must be true or false");
    check("filter: true\ninitOAuth: text", "Line 2: initOAuth must be an object");
    check(
        "sites:\n  a.example: {}\n  a.example:x: {}",
        "Line 3: the pattern a.example:x needs a port from 0 to 65535, or *",
    );
    check("plugins:\n  - name: a\n  - enabled: true", "Line 3: a plugin needs a name");
    check("plugins:\n  - name: a\n  - name: a", "Line 3: there are two plugins named a");
    check("plugins:\n  - name: a\n    enabled: maybe", "Line 3: enabled must be true or false");
    check("# Settings\nversion: 2", "Line 2: version 2 needs a newer Speclens");
    check("# Variables\nFILTER=true\nDOC_EXPANSION=all", "Line 3: DOC_EXPANSION must be one of list, full, none");
}

#[test]
fn bad_syntax_names_its_line() {
    check("{\n\"filter\": true\n\"theme\": \"dark\"}", "Line 3: expected `,` or `}`");
    check("filter: true\ntheme: dark: light", "Line 2: mapping values are not allowed in this context");
    check("FILTER=true\nnonsense", "Line 2: expected NAME=value");
    check("FILTER=\"pets", "Line 1: FILTER has no closing quote");
    check("just words", "Line 1: expected options, such as docExpansion: none");
    check(" \n", "There is nothing to import");
    check("openapi: 3.1.0", "This is an API description, not a settings file");
    assert!(Settings::default().import(&"[".repeat(5000)).is_err());
}

#[test]
fn a_swagger_ui_config_replaces_only_the_defaults_and_names_what_it_leaves_out() {
    let current = settings("{defaults: {theme: dark}, sites: {a.example: {filter: false}}}");
    let config = r##"{
        "url": "/a.json", "dom_id": "#ui", "presets": ["a"], "plugins": ["b"], "colour": 1,
        "validatorUrl": "https://validator.example/", "docExpansion": "none", "syntaxHighlight": false,
        "urls": [{"url": "/a.json", "name": "A"}], "urls.primaryName": "A",
        "requestSnippets": {"generators": {"node": {"title": "Node", "syntax": "js"}}, "languages": null}
    }"##;
    let import = current.import(config).unwrap();
    let names: Vec<_> = import.notes.iter().map(|note| note.name.as_str()).collect();
    assert_eq!(names, ["url", "dom_id", "presets", "plugins", "colour", "validatorUrl"]);
    assert_eq!((import.kind, &import.settings.sites), (ImportKind::SwaggerUiConfig, &current.sites));
    assert_eq!(import.settings.defaults.get("theme"), None);
    let options = import.settings.resolve("").options;
    assert_eq!((options.doc_expansion, options.syntax_highlight_activate), (DocExpansion::None, false));
    assert_eq!((options.urls_primary_name.unwrap(), options.validator_url), ("A".to_owned(), Validator::Local));
    assert_eq!(options.request_snippets_generators[0].title, "Node");
}

#[test]
fn docker_variables() {
    let file = r#"
export DOC_EXPANSION=none # closed
FILTER="my tag"
DEFAULT_MODELS_EXPAND_DEPTH="-1"
SUPPORTED_SUBMIT_METHODS="[\"get\", \"post\"]"
URLS=[ { url: 'https://example.com/a.json', name: 'A' } ]
OAUTH_ADDITIONAL_PARAMS='{"audience": "api"}'
OAUTH_CLIENT_SECRET=hush
VALIDATOR_URL=none
SWAGGER_JSON=/a.json
"#;
    let import = Settings::default().import(file).unwrap();
    let options = import.settings.resolve("").options;
    assert_eq!(import.kind, ImportKind::DockerVariables);
    assert_eq!((options.doc_expansion, options.filter), (DocExpansion::None, Filter::Text("my tag".to_owned())));
    assert_eq!((options.default_models_expand_depth, options.validator_url), (-1, Validator::None));
    assert_eq!(options.supported_submit_methods, ["get", "post"]);
    assert_eq!(options.urls[0].url, "https://example.com/a.json");
    assert_eq!(options.oauth_additional_query_string_params, [("audience".to_owned(), "api".to_owned())]);
    assert_eq!(
        import.notes.iter().map(ToString::to_string).collect::<Vec<_>>(),
        [
            "SWAGGER_JSON is not used: the document is the one that you open",
            "initOAuth.clientSecret holds a secret that now applies to every site: a site rule is safer",
        ]
    );
}

#[test]
fn a_settings_file_replaces_everything() {
    let current = settings("{defaults: {initOAuth.clientSecret: hush}, sites: {a.example: }, plugins: [{name: a}]}");
    assert_eq!(current.import("version: 1").unwrap().settings, Settings::default());
}

#[test]
fn no_damaged_file_panics() {
    let file: Vec<char> = crate::exporting::WITH_SECRETS.chars().collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut imported = 0;
    for _ in 0..500 {
        let mut damaged = file.clone();
        damaged[random.usize(..file.len())] = random.choice("{}[]:,*&é\"\n-=".chars().collect::<Vec<_>>()).unwrap();
        if let Ok(import) = Settings::default().import(&String::from_iter(damaged)) {
            assert!(Settings::from_stored(&import.settings.to_stored()).is_ok());
            imported += 1;
        }
    }
    assert!(imported > 0);
}
