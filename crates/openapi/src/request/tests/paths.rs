use super::*;

/// `declared` and `inputs` are keys such as `path:id`, and each input is followed by `=` and its text.
#[track_caller]
fn check(path: &str, declared: &[&str], inputs: &[&str], expected: &str) {
    let parameter = |key: &&str| {
        let (location, name) = key.split_once(':').unwrap();
        format!("{{name: '{name}', in: {location}, schema: {{type: string}}}}, ")
    };
    let form = form("3.0.3", path, &format!("parameters: [{}]", declared.iter().map(parameter).collect::<String>()));
    let typed: Vec<_> = inputs.iter().map(|input| input.rsplit_once('=').unwrap()).collect();
    let keys: Vec<_> = form.fields().map(|field| field.key.as_str()).collect();
    assert_eq!(keys, typed.iter().map(|(key, _)| *key).collect::<Vec<_>>(), "{path}");
    assert_eq!(form.complaint(&draft(&form, &typed), &context()), None, "{path}");
    assert_eq!(head(&request(&form, &typed)), expected, "{path}");
}

#[test]
fn a_routers_constraint_is_not_part_of_the_name() {
    for expression in [
        "{year:[0-9]{4}}",
        r"{year: \d{2,4}}",
        "{year:int:min(1)}",
        "{year:(?:19|20)[^/#&]+}",
        "{year=*}",
        "<int:year>",
        "<year>",
        "(?P<year>[0-9]+)",
        ":year",
        r":year(\d+)",
    ] {
        let path = format!("/years/{expression}/total");
        check(&path, &["path:year"], &["path:year=20/31"], "/years/20%2F31/total");
    }
    check("/years/{year:[0-9]{4}}", &[], &["path:year=2031"], "/years/2031");
    check("/years/{$}", &[], &[], "/years/");
}

#[test]
fn a_template_that_spans_segments_keeps_its_slashes() {
    for expression in [
        "{key+}",
        "{+key}",
        "{*key}",
        "{**key}",
        "{key*}",
        "{key...}",
        "{key:path}",
        "{key:.*}",
        "{key: .+}",
        "{key=**}",
        "{key=shelves/*}",
        "<path:key>",
        "*key",
        ":key+",
    ] {
        check(&format!("/files/{expression}"), &["path:key"], &["path:key=a/b c"], "/files/a/b%20c");
    }
    check("/files/{key+}", &["path:key+"], &["path:key+=/a/b%2F?"], "/files/a/b%252F%3F");
    check("/v1/{+name}:cancel", &[], &["path:name=a/b:c"], "/v1/a/b:c:cancel");

    let check_fields = |fields: &str, expected| {
        let form = form("3.0.3", "/{a}", &format!("parameters: [{{name: a, in: path, {fields}}}]"));
        assert_eq!(head(&request(&form, &[("path:a", "b/c")])), expected);
    };
    check_fields("x-ms-skip-url-encoding: true", "/b/c");
    check_fields("x-multi-segment: true", "/b/c");
    check_fields("schema: {pattern: '^shelves/[^/]+$'}", "/b/c");
    check_fields("schema: {pattern: '^arn:aws:iam::[0-9]+:role/.+$'}", "/b%2Fc");

    let greedy = form("3.0.3", "/files/{key+}", "");
    assert!(greedy.request(&draft(&greedy, &[("path:key", "a/../../b")]), &context()).is_err());
}

#[test]
fn an_optional_segment_goes_with_its_separator() {
    for path in ["/a/{id?}", "/a/{id:int?}", "/a/{id=5}", "/a/:id?", "/a{/id}", "/a[/{id}]", "/a(/:id)", "/a{/:id}"] {
        check(path, &["path:id"], &["path:id="], "/a");
        check(path, &["path:id"], &["path:id=1"], "/a/1");
    }
    for path in ["/a/:id(.:format)", "/a/{id}{.format}", "/a/{id}.{format?}"] {
        check(path, &["path:id", "path:format"], &["path:id=1", "path:format="], "/a/1");
        check(path, &["path:id", "path:format"], &["path:id=1", "path:format=csv"], "/a/1.csv");
    }
    check("/a{;x,y}/{b,c}", &[], &["path:x=1", "path:y=", "path:b=2", "path:c=3"], "/a;x=1/2,3");
}

#[test]
fn a_query_in_the_path_is_sent_once() {
    let both = ["query:limit", "query:after"];
    check("/shelves{?limit,after}", &both, &["query:limit=5", "query:after="], "/shelves?limit=5");
    check("/shelves{?limit}{&after}{#top}", &[], &["query:limit=", "query:after=a b"], "/shelves?after=a%20b");
    check("/shelves{?limit}", &["path:limit"], &["path:limit="], "/shelves");
    check("/find?q={q}&v=1", &["query:q"], &["query:q=a&b"], "/find?q=a%26b&v=1");
    check("/find?q={q}&v=1", &["query:q"], &["query:q="], "/find?v=1");
    check("/find?q={text}", &["query:q"], &["query:q=a"], "/find?q=a");
    check("/find?q={text}", &["query:text"], &["query:text=a"], "/find?q=a");
    check("/find?q={text}", &["path:text"], &["path:text=a/b"], "/find?q=a%2Fb");
    check("/blobs?view=list", &["query:view"], &["query:view="], "/blobs?view=list");
    check("/blobs?view=list", &["query:view"], &["query:view=tree"], "/blobs?view=tree");
}

#[test]
fn text_that_only_looks_like_an_expression_stays() {
    check("/jobs/{id}:cancel", &["path:id", "query:cancel"], &["path:id=1", "query:cancel="], "/jobs/1:cancel");
    check("/:batch/*/a(b)/c[0]", &[], &[], "/:batch/*/a(b)/c[0]");
    check("/Books({id})/{odata:tag}", &["path:odata:tag"], &["path:id=1", "path:odata:tag=2"], "/Books(1)/2");
}

#[test]
fn any_template_can_be_filled_in() {
    let pieces =
        ["{", "}", "a", "/", "?", "&", "#", ":", "*", "+", "(", ")", "[", "]", "<", ">", "\\", ",", "=", "é", "."];
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..2000 {
        let path: String = (0..random.usize(1..12)).map(|_| random.choice(pieces).unwrap()).collect();
        let form = form("3.0.3", &format!("/{path}"), "parameters: [{name: a, in: path}]");
        let typed: Vec<_> = form.fields().map(|field| (field.key.as_str(), "1")).collect();
        match form.request(&draft(&form, &typed), &context()) {
            Ok(request) => assert_eq!(request.url.host_str(), Some("example.com"), "{path}"),
            Err(cause) => assert!(path.contains('.'), "{path}: {cause}"),
        }
    }
}

#[test]
fn an_operation_for_any_method_takes_one_that_its_path_lacks() {
    let operation = first_operation("openapi: 3.0.3\npaths: {/a: {x-amazon-apigateway-any-method: {}, get: {}}}");
    let form = Form::new(operation, &|_| None);
    assert_eq!(operation.label(), "ANY /a");
    assert_eq!(request(&form, &[]).method, "POST");
    assert_eq!(request(&form, &[("method", "DELETE")]).method, "DELETE");
}
