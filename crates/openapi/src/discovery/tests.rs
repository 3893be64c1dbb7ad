use serde_json::{Value, json};

use super::*;

const PAGE: &str = "https://example.com/app/docs";

/// Each expected candidate is its clue, title and URL.
#[track_caller]
fn check(page: &str, facts: Value, expected: &[&str]) {
    let found = candidates(&page.parse().unwrap(), &serde_json::from_value(facts).unwrap());
    let found: Vec<_> = found.iter().map(|it| format!("{} | {} | {}", it.clue.label(), it.title, it.url)).collect();
    assert_eq!(found, expected);
}

#[test]
fn links() {
    let links = json!([
        {"url": "openapi.yaml#/pets"},
        {"url": "/v3/api-docs/shop", "text": " Shop\n API "},
        {"url": "/pets.json", "text": "OpenAPI file"},
        {"url": "/d", "rel": "alternate Service-Desc"},
        {"url": "/app/openapi.yaml"},
        {"url": "/manifest.json"},
        {"url": "/guides/openapi", "text": "About OpenAPI"},
        {"url": "/v3/api-docs/swagger-config"},
        {"url": "file:///openapi.json"},
        {"url": "javascript:openapi.json", "rel": "service-desc"},
    ]);
    let expected = [
        "Declared | d | https://example.com/d",
        "Link | openapi.yaml | https://example.com/app/openapi.yaml",
        "Link | Shop API | https://example.com/v3/api-docs/shop",
        "Link | OpenAPI file | https://example.com/pets.json",
    ];
    check(PAGE, json!({"links": links}), &expected);
    let based = json!({"base": "https://example.org/a/", "links": [{"url": "swagger.json"}]});
    check(PAGE, based, &["Link | swagger.json | https://example.org/a/swagger.json"]);
}

#[test]
fn viewers() {
    let script = |text: &str| json!({"scripts": [text]});
    check(
        PAGE,
        script(
            r#"SwaggerUIBundle({ validatorUrl: "/v", urls: [{url: '/a', name: 'A'}, {"name": "B", "url": "\/b"}] })"#,
        ),
        &["Swagger UI | A | https://example.com/a", "Swagger UI | B | https://example.com/b"],
    );
    check(PAGE, script("Redoc.init( `spec.yml`, {})"), &["Redoc | spec.yml | https://example.com/app/spec.yml"]);
    check(
        PAGE,
        script(
            "Scalar.createApiReference('#app', { servers: [{ url: '/api' }], sources: [{ title: 'S', url: '/s' }] })",
        ),
        &["Scalar | S | https://example.com/s"],
    );
    check(PAGE, script("SwaggerUIBundle({ url: '/v' + version })"), &[]);
    check(PAGE, script("SwaggerUIBundle({ url: `/v${version}` })"), &[]);
    check(PAGE, script("track({ url: '/visit' })"), &[]);
    let elements =
        json!([{"tag": "redoc", "url": "/r"}, {"tag": "script", "configuration": r#"{"spec":{"url":"/s"}}"#}]);
    check(
        PAGE,
        json!({"elements": elements}),
        &["Redoc | r | https://example.com/r", "Scalar | s | https://example.com/s"],
    );
    let running = json!({"swaggerUi": [{"url": ""}, {"url": "/a", "text": "A"}]});
    check(PAGE, running, &["Swagger UI | A | https://example.com/a"]);
}

#[test]
fn a_fetched_file_counts_only_beside_a_viewer() {
    let fetched = |has_viewer| json!({"fetched": ["https://example.com/v1.json"], "hasViewer": has_viewer});
    check(PAGE, fetched(true), &["Embedded | v1.json | https://example.com/v1.json"]);
    check(PAGE, fetched(false), &[]);
}

#[test]
fn code_hosts() {
    let raw = "https://github.com/team/api/raw/main/pets.yaml";
    check(
        "https://github.com/team/api/blob/main/pets.yaml?plain=1#L3",
        json!({}),
        &[&format!("Raw file | pets.yaml | {raw}")],
    );
    let raw = "https://git.example.com/a/b/c/-/raw/main/pets.json";
    check(
        "https://git.example.com/a/b/c/-/blob/main/pets.json",
        json!({}),
        &[&format!("Raw file | pets.json | {raw}")],
    );
    check("https://github.com/team/api/blob/main/README.md", json!({}), &[]);
    let links = json!({"links": [{"url": "/a/openapi/blob/main/ci.yml"}, {"url": "/a/openapi/blob/main/openapi.yml"}]});
    check(
        "https://github.com/a/openapi",
        links,
        &["Link | openapi.yml | https://github.com/a/openapi/raw/main/openapi.yml"],
    );
}

#[test]
fn usual_places_stay_on_the_origin() {
    let places = usual_places(&"http://me:pw@localhost:8080//shop/swagger-ui/index.html?a".parse().unwrap());
    assert!(places.iter().all(|url| url.as_str().starts_with("http://localhost:8080/")));
    assert!(["/v3/api-docs", "/shop/v3/api-docs"].iter().all(|path| places.iter().any(|url| url.path() == *path)));
    assert_eq!(usual_places(&"file:///a.html".parse().unwrap()), []);
}

#[test]
fn only_a_spec_is_recognized() {
    let title = |text: &str| recognize(text.to_owned(), PAGE.parse().unwrap()).map(|found| found.title);
    assert_eq!(title("openapi: 3.1.0\ninfo: {title: Pets}").unwrap(), "Pets");
    assert_eq!(title("<!doctype html><title>App</title>"), None);
}

#[test]
fn typed_addresses() {
    for (text, expected) in [
        (" example.com/a.json ", Some("https://example.com/a.json")),
        ("localhost:8080/v3/api-docs", Some("http://localhost:8080/v3/api-docs")),
        ("github.com/a/b/blob/main/c.yaml", Some("https://github.com/a/b/raw/main/c.yaml")),
        ("/openapi.json", None),
        ("javascript://a", None),
        ("example.com/spec?from=https://a", Some("https://example.com/spec?from=https://a")),
        ("two words", None),
        ("", None),
    ] {
        assert_eq!(typed_url(text).as_ref().map(Url::as_str), expected, "{text}");
    }
}
