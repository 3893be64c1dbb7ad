use super::*;

fn url(path: &str) -> Url {
    Url::parse("https://example.com/").unwrap().join(path).unwrap()
}

fn references(text: &str) -> (References, Node<'static>) {
    let document = Document::parse(text.to_owned(), url("api/root.yaml")).keep();
    (References::new(document, true), document.root())
}

/// Resolves the value at `from`, and expects a `title` or an error's words.
#[track_caller]
fn check(text: &str, expected: &str) {
    let (references, root) = references(text);
    let found = references.resolve(root.get("from").unwrap());
    assert_eq!(found.map_or_else(|error| error.to_string(), |it| it.text("title").unwrap().to_owned()), expected);
}

#[test]
fn follows_pointers_anchors_and_ids() {
    check("from: {$ref: '#/a~1b/c%20d/0'}\na/b: {c d: [{title: T}]}", "T");
    check("from: {$ref: 'root.yaml#/a'}\na: {$ref: '#/b'}\nb: {title: T}", "T");
    check("from: {$ref: '#pet'}\na: {$anchor: pet, title: T}", "T");
    check("from: {$ref: 'pet#/x'}\na: {$id: pet, x: {$ref: '#/y'}, y: {title: inner}}\ny: {title: outer}", "inner");
    check("from: {$ref: '#pet'}\na: {const: {$anchor: pet, title: data}}\nb: {$anchor: pet, title: T}", "T");
    check("from: {$id: pet, $ref: '#/y'}\ny: {title: outer}", "outer");
    check("$self: https://other.example/v1/api\nfrom: {$ref: '/v1/api#/a'}\na: {title: T}", "T");
}

#[test]
fn names_what_is_wrong() {
    check("from: {$ref: '#/nowhere'}", "The reference \"#/nowhere\" points to nothing");
    check("from: {$ref: '#/a'}\na: {$ref: '#/from'}", "The reference \"#/a\" leads back to itself");
    check("from: {$ref: 'http://['}", "The reference \"http://[\" is not a valid address");
}

#[test]
fn each_file_is_the_base_of_its_own_references() {
    let (references, root) = references("from: {$ref: '../common/a.yaml'}\nother: {$ref: unused.yaml}");
    let from = root.get("from").unwrap();
    for (path, text) in [("common/a.yaml", "$ref: './b.yaml#/b'"), ("common/b.yaml", "b: {items: {$ref: a.yaml}}")] {
        assert_eq!(references.missing([from]), [url(path)]);
        references.add(url(path), Ok(Document::parse(text.to_owned(), url(path))));
    }
    assert_eq!(references.missing([from]), []);
    assert_eq!(references.resolve(from).unwrap().pointer(), "/b");
}

#[test]
fn a_failed_file_is_asked_for_once() {
    let (references, root) = references("$ref: gone.yaml");
    references.add(url("api/gone.yaml"), Err("404".into()));
    assert_eq!(references.missing([root]), []);
    let error = references.resolve(root).unwrap_err();
    assert_eq!(error.to_string(), "Could not load https://example.com/api/gone.yaml: 404");
}

#[test]
fn example_data_loads_nothing() {
    let (references, root) = references("a: {example: {$ref: data.json}, properties: {example: {$ref: b.json}}}");
    assert_eq!(references.missing([root]), [url("api/b.json")]);
}
