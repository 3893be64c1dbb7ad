use super::*;
use crate::spec::Server;

const SPEC: &str = "
openapi: 3.1.0
servers:
  - url: ../
  - { url: 'https://{region}.example.org/v1', variables: { region: { default: eu, enum: [eu, us] } } }
paths: { /x: { get: { servers: [{ url: /files }] } } }
";

/// `expected` are the addresses for the spec, and for the operation that has its own servers.
#[track_caller]
fn check(default_server: Option<&str>, choose: impl Fn(&mut ServerChoices, &[Server]), expected: [&str; 2]) {
    let operation = first_operation(SPEC);
    let mut choices = ServerChoices::default().under_default(default_server);
    choose(&mut choices, &operation.spec.servers());
    let choices: ServerChoices = serde_json::from_str(&serde_json::to_string(&choices).unwrap()).unwrap();
    let url = |servers: Vec<_>| choices.url(operation.spec, &servers).map_or_else(|cause| cause, String::from);
    assert_eq!([operation.spec.servers(), operation.servers()].map(url), expected);
}

#[test]
fn the_chosen_server() {
    let files = "https://example.com/files";
    let own = |address: &'static str| {
        move |choices: &mut ServerChoices, servers: &[Server]| {
            choices.select(servers, None);
            choices.set_own(address);
        }
    };
    let region = |name: &'static str| {
        move |choices: &mut ServerChoices, servers: &[Server]| {
            choices.select(servers, Some(1));
            choices.set_variable(&servers[1], "region", name);
        }
    };
    check(None, |_, _| {}, ["https://example.com/", files]);
    check(None, region("us"), ["https://us.example.org/v1", files]);
    check(None, region("gone"), ["https://eu.example.org/v1", files]);
    check(None, own("localhost:8080/v2"), ["http://localhost:8080/v2", files]);
    check(None, own("api.localhost:8080"), ["http://api.localhost:8080/", files]);
    check(None, own("127.example.com"), ["https://127.example.com/", files]);
    check(None, own("api.example.net"), ["https://api.example.net/", files]);
    check(None, own(" "), ["Enter the address of your server.", files]);
    check(
        Some("https://eu.example.org/v1/"),
        |it, servers| it.set_variable(&servers[1], "region", "us"),
        ["https://us.example.org/v1", files],
    );
    check(Some("http://other.test"), |_, _| {}, ["http://other.test/", files]);
    check(Some("http://other.test"), region("us"), ["https://us.example.org/v1", files]);
    let changed_option = |choices: &mut ServerChoices, servers: &[Server]| {
        own("old.test")(choices, servers);
        *choices = choices.clone().under_default(Some("http://new.test"));
    };
    check(None, changed_option, ["http://new.test/", files]);
    let removed = |choices: &mut ServerChoices, servers: &[Server]| choices.select(&servers[1..], Some(0));
    check(None, removed, ["https://example.com/", files]);
}

#[test]
fn a_host_name_that_is_not_ascii_is_an_error() {
    let spec = crate::testing::spec("openapi: 3.1.0\nservers: [{ url: 'https://Café.example' }]");
    assert!(ServerChoices::default().url(spec, &spec.servers()).unwrap_err().contains("Café.example"));
}

#[test]
fn an_operations_own_schemes_follow_the_server_that_is_chosen() {
    let check = |top: &str, choice: Option<usize>, expected: &str| {
        let operation =
            first_operation(&format!("swagger: '2.0'\n{top}\npaths: {{/x: {{get: {{schemes: [wss, http]}}}}}}"));
        let mut choices = ServerChoices::default();
        choices.select(&operation.spec.servers(), choice);
        choices.set_own("localhost:8001");
        assert_eq!(choices.url(operation.spec, &operation.servers()).unwrap().as_str(), expected, "{top}");
    };
    check("", Some(0), "https://example.com/");
    check("", None, "http://localhost:8001/");
    check("host: https://a.test", Some(0), "https://a.test/");
    check("host: a.test\nschemes: [https, http]", None, "http://localhost:8001/");
    check("host: a.test\nschemes: [https, http]", Some(1), "http://a.test/");
    check("host: a.test\nschemes: [https, http]", Some(0), "wss://a.test/");
}

#[test]
fn a_relative_server_is_a_folder() {
    let check = |address: &str, expected: &str| {
        let spec = crate::testing::spec(&format!("openapi: 3.1.0\nservers: [{{url: '{address}'}}]"));
        let base = ServerChoices::default().base_url(spec, &spec.servers()).unwrap();
        assert_eq!(base.join("token").unwrap().as_str(), expected);
    };
    check("/api/v2", "https://example.com/api/v2/token");
    check("/", "https://example.com/token");
    check("https://a.test/api/v2", "https://a.test/api/token");
}

#[test]
fn the_specs_own_origin_is_offered_where_it_names_only_others() {
    let offered = |servers: &str| {
        crate::testing::spec(&format!("openapi: 3.1.0\nservers: {servers}")).server_at_own_origin().map(String::from)
    };
    assert_eq!(offered("[{url: 'https://a.test/v1'}]").as_deref(), Some("https://example.com/v1"));
    assert_eq!(offered("[{url: 'https://a.test/v1'}, {url: /v1}]"), None);
    assert_eq!(offered("[]"), None);
}
