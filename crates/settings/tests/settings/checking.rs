use std::collections::HashSet;

use serde_json::{Value, json};
use speclens_settings::{DECLARATIONS, Declaration, DocExpansion, Filter, Group, Options, Reach};

#[track_caller]
fn check(name: &str, input: Value, expected: Result<Value, &str>) {
    assert_eq!(Declaration::find(name).unwrap().check(&input), expected.map_err(str::to_owned));
}

#[test]
fn declarations_are_consistent() {
    let (mut names, mut variables) = (HashSet::new(), HashSet::new());
    for option in DECLARATIONS {
        let default: Value = serde_json::from_str(option.default).unwrap();
        assert_eq!(option.check(&default), Ok(default), "{}", option.name);
        assert!(names.insert(option.name) && option.docker.is_none_or(|name| variables.insert(name)));
        if option.secret || matches!(option.group, Group::Authorization | Group::Plugins) {
            assert_eq!(option.reach, Reach::Settings, "{}", option.name);
        }
    }
}

#[test]
fn the_defaults_that_differ_from_swagger_ui() {
    let options = Options::default();
    assert!(options.deep_linking && options.try_it_out_enabled && options.request_snippets_enabled);
    assert!(options.display_request_duration && options.show_common_extensions && options.oauth_use_pkce);
    assert_eq!((options.filter, options.doc_expansion), (Filter::On, DocExpansion::List));
    assert!(!options.query_config_enabled && !options.with_credentials && !options.persist_authorization);
}

#[test]
fn other_spellings_become_the_stored_form() {
    check("deepLinking", json!("False"), Ok(json!(false)));
    check("defaultModelsExpandDepth", json!("-1"), Ok(json!(-1)));
    check("maxDisplayedTags", json!(-1), Ok(Value::Null));
    check("filter", json!("true"), Ok(json!(true)));
    check("filter", json!("pet"), Ok(json!("pet")));
    check("tagsSorter", Value::Null, Ok(json!("none")));
    check("validatorUrl", Value::Null, Ok(json!("none")));
    check("validatorUrl", json!("localhost"), Ok(json!("none")));
    check("validatorUrl", json!("https://validator.example"), Ok(json!("local")));
    check("supportedSubmitMethods", json!("GET, post"), Ok(json!(["get", "post"])));
    check("initOAuth.clientId", json!(1234), Ok(json!("1234")));
    check("configUrl", json!(""), Ok(Value::Null));
    check("extraHeaders", json!({"X-A": 1}), Ok(json!([{"name": "X-A", "value": "1"}])));
    let generator = json!([{"name": "node", "title": "Node", "syntax": ""}]);
    check("requestSnippets.generators", json!({"node": {"title": "Node"}}), Ok(generator));
    let key = json!({"authDefinitionKey": "key", "apiKeyValue": "k"});
    check("preauthorizeApiKey", key.clone(), Ok(json!([key])));
    check("preauthorizeApiKey", json!({"key": "k"}), Ok(json!([key])));
}

#[test]
fn bad_values_say_what_is_expected() {
    check("deepLinking", json!("yes"), Err("must be true or false"));
    check("docExpansion", json!("all"), Err("must be one of list, full, none"));
    check("defaultModelExpandDepth", json!(1.5), Err("must be a whole number from -1 to 1000"));
    check("defaultModelExpandDepth", json!(u64::MAX), Err("must be a whole number from -1 to 1000"));
    check("layout", Value::Null, Err("must be a text"));
    check("configUrl", json!("javascript:alert(1)"), Err("must be an http, https or relative URL"));
    check("urls", json!([{"name": "a"}]), Err("entry 1 needs an http, https or relative URL"));
    check("urls", json!([{"url": "/a"}]), Err("entry 1 has no name"));
    check("urls", json!({"a": "/x", "b": "/x"}), Err("entry 2 repeats an earlier url"));
    check("urls", json!([{"name": "a", "href": "/a"}]), Err("entry 1 has an unknown field, href"));
    check("extraHeaders", json!({"a b": "1"}), Err("entry 1 has an invalid header name"));
    check("extraHeaders", json!({"a": "1\r\nb: 2"}), Err("entry 1 has a character that a header cannot carry"));
    check("extraHeaders", json!({"a": 1.10}), Err("entry 1 needs a quoted text for value"));
}

#[test]
fn methods_outside_the_list_count_as_other() {
    let options = |methods: &str| crate::settings(&format!("supportedSubmitMethods: {methods}")).resolve("").options;
    assert!(options("[get]").can_submit("GET") && !options("[get]").can_submit("POST"));
    assert!(options("[other]").can_submit("COPY") && !options("[get]").can_submit("COPY"));
    assert!(!options("[]").can_submit("get"));
}
