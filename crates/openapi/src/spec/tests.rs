use super::*;
use crate::testing::{first_operation, spec};

#[track_caller]
fn check_outline(text: &str, expected: &[&str]) {
    let outline = Outline::new(spec(&format!("openapi: 3.2.0\n{text}")));
    let describe = |tag: &Tag| {
        let operations: Vec<_> = tag.operations.iter().map(|&index| outline.operations[index].label()).collect();
        let group = tag.group.map(|group| format!("{group}/")).unwrap_or_default();
        format!("{group}{}{} [{}]", ">".repeat(tag.depth), tag.title, operations.join(", "))
    };
    assert_eq!(outline.tags.iter().map(describe).collect::<Vec<_>>(), expected);
}

#[track_caller]
fn check_servers(text: &str, expected: &[&str]) {
    let operation = first_operation(text);
    let url = |server: &Server| server.url(operation.spec, |_| None).unwrap().to_string();
    assert_eq!(operation.servers().iter().map(url).collect::<Vec<_>>(), expected);
}

#[test]
fn reads_versions() {
    let check = |text: &str, expected| {
        assert_eq!(Version::of(Document::parse_as(text.into(), crate::Format::Yaml).root()), expected, "{text}");
    };
    check("swagger: 2.0", Some(Version::Swagger2));
    check("openapi: 3.0.9", Some(Version::OpenApi30));
    check("openapi: 3.1", Some(Version::OpenApi31));
    check("openapi: 3.3.0-dev", Some(Version::OpenApi32));
    check("openapi: 4.0.0", None);
    check("swagger: '1.2'", None);
}

#[test]
fn outlines_tags_and_operations() {
    check_outline(
        "tags: [{name: b, x-displayName: Bees}]
paths:
  x-note: {get: {}}
  /a: {get: {tags: [a, b, b]}, query: {}, additionalOperations: {COPY: {}}, parameters: []}
  /b: {$ref: '#/item', post: {tags: [a]}}
webhooks: {ping: {post: {tags: [a]}}}
item: {put: {tags: [a]}}",
        &["Bees [GET /a]", "a [GET /a, PUT /b, POST /b]", "default [QUERY /a, COPY /a]", "Webhooks [POST ping]"],
    );
}

#[test]
fn nests_and_groups_tags() {
    check_outline(
        "tags: [{name: c, parent: a}, {name: b}, {name: a}, {name: x, parent: y}, {name: y, parent: x}]",
        &["b []", "a []", ">c []", "x []", ">y []"],
    );
    check_outline(
        "tags: [{name: a}, {name: b}, {name: c}]\nx-tagGroups: [{name: G, tags: [c, a]}]",
        &["G/c []", "G/a []", "Other/b []"],
    );
}

#[test]
fn resolves_servers_against_the_spec() {
    let with = |rest: &str| format!("{rest}\npaths: {{/a: {{get: {{}}}}}}");
    check_servers(&with("openapi: 3.0.0"), &["https://example.com/"]);
    check_servers(
        &with("openapi: 3.0.0\nservers: [{url: ../}, {url: /v2}]"),
        &["https://example.com/", "https://example.com/v2"],
    );
    check_servers(
        &with(
            "openapi: 3.0.0\nservers: [{url: 'http://{h}:{p}', variables: {h: {default: a.test}, p: {default: 81}}}]",
        ),
        &["http://a.test:81/"],
    );
    check_servers(&with("swagger: 2.0\nbasePath: /v1"), &["https://example.com/v1"]);
    check_servers(&with("swagger: 2.0\nhost: a.test\nschemes: [http, https]"), &["http://a.test/", "https://a.test/"]);
    check_servers(
        "openapi: 3.0.0\npaths: {/a: {servers: [{url: /path}], get: {servers: []}}}",
        &["https://example.com/path"],
    );
}

#[test]
fn an_operation_overrides_its_paths_parameters() {
    let operation = first_operation(
        "openapi: 3.1.0
paths:
  /a/{id}:
    parameters: [{name: id, in: path}, {name: q, in: query, description: old}]
    get: {parameters: [{$ref: '#/q', description: new}, {$ref: '#/gone'}, {name: q, in: header}]}
q: {name: q, in: query, description: shared}",
    );
    let found = operation.parameters();
    let found: Vec<_> =
        found.iter().map(|it| (it.label(), it.description, it.required, it.style, it.explode)).collect();
    assert_eq!(
        found,
        [
            ("path:id".into(), None, true, Style::Simple, false),
            ("query:q".into(), Some("new"), false, Style::Form, true),
            ("header:q".into(), None, false, Style::Simple, false),
        ]
    );
    assert_eq!(operation.broken_parameters(), [RefError::NoTarget("#/gone".into())]);
}

#[test]
fn swagger_bodies_and_responses_become_media_types() {
    let operation = first_operation(
        "swagger: 2.0
produces: [application/xml]
errors: &errors {404: {description: Gone}, 200: {description: Merged}}
paths:
  /a:
    post:
      parameters: [{name: b, in: body, required: true, schema: {type: object}}, {name: t, in: query, collectionFormat: pipes}]
      responses: {200: {description: Own, schema: {}, examples: {text/csv: 'a,b'}}, <<: *errors}",
    );
    let body = operation.request_body().unwrap().unwrap();
    assert_eq!((body.required, body.content[0].name), (true, "application/json"));
    assert_eq!(operation.parameters().iter().map(|it| it.style).collect::<Vec<_>>(), [Style::PipeDelimited]);
    let success = operation.response_for(200).unwrap();
    assert_eq!(success.description, Some("Own"));
    let content: Vec<_> = success.content.iter().map(|it| (it.name, it.example.and_then(Node::as_str))).collect();
    assert_eq!(content, [("application/xml", None), ("text/csv", Some("a,b"))]);
    assert_eq!(operation.response_for(404).unwrap().content, []);
    assert_eq!(operation.response_for(500), None);
}

#[test]
fn swagger_form_parameters_become_one_schema() {
    let operation = first_operation(
        "swagger: 2.0
paths: {/a: {post: {parameters: [
  {name: f, in: formData, type: file, required: true},
  {name: l, in: formData, type: array, collectionFormat: multi, items: {$ref: '#/definitions/I'}}]}}}
definitions: {I: {type: integer}}",
    );
    let form = operation.request_body().unwrap().unwrap().content.remove(0);
    let schema = form.schema.unwrap();
    assert_eq!(form.name, "multipart/form-data");
    assert_eq!(form.encoding[0].1.style, Some((Style::Form, true)));
    assert_eq!(schema.texts_of("required").collect::<Vec<_>>(), ["f"]);
    assert_eq!(schema.follow("/properties/f").unwrap().to_value().to_json(), r#"{"type":"string","format":"binary"}"#);
    let items = operation.spec.resolve(schema.follow("/properties/l/items").unwrap()).unwrap();
    assert_eq!(items.str("type"), Some("integer"));
}

#[test]
fn security_is_inherited_unless_overridden() {
    let security = |own: &str| {
        first_operation(&format!("openapi: 3.0.0\nsecurity: [{{a: [read]}}]\npaths: {{/a: {{get: {{{own}}}}}}}"))
            .security()
    };
    assert_eq!(security(""), [vec![("a", vec!["read"])]]);
    assert_eq!(security("security: []"), [] as [SecurityRequirement; 0]);
    assert_eq!(security("security: [{b: []}, {}]"), [vec![("b", vec![])], vec![]]);
}

#[test]
fn an_address_is_read_as_it_was_meant() {
    let check = |fields: &str, expected| check_servers(&format!("{fields}\npaths: {{/a: {{get: {{}}}}}}"), &[expected]);
    check("swagger: '2.0'\nhost: http://127.0.0.1:8080/\nbasePath: /api", "http://127.0.0.1:8080/api");
    check("swagger: '2.0'\nhost: a.test/api\nbasePath: /api/v1", "https://a.test/api/v1");
    check("swagger: '2.0'\nhost: //a.test/api/\nbasePath: v1", "https://a.test/api/v1");
    check("swagger: '2.0'\nbasePath: http://a.test/api", "http://a.test/api");
    check("openapi: 3.1.0\nservers: [{url: 'localhost:8080/v1'}]", "http://localhost:8080/v1");
    check("openapi: 3.1.0\nservers: [{url: api.example.org/v1}]", "https://api.example.org/v1");
    check("openapi: 3.1.0\nservers: [{url: v1.2.0/index.php}]", "https://example.com/api/v1.2.0/index.php");
}

#[test]
fn lists_what_gateways_write_in_extensions() {
    check_outline(
        "paths: {/a: {x-yc-apigateway-any-method: {}, GET: {}, x-other: {}}}\nx-ms-paths: {'/b?view=list': {get: {}}}",
        &["default [ANY /a, GET /a, GET /b?view=list]"],
    );
}
