use super::*;
use crate::testing;

const SPEC: &str = "
openapi: 3.1.0
servers: [url: 'https://api.example.com/v2']
tags: [{name: issues, description: Track work}]
paths:
  /repos/{owner}/{repo}/issues:
    get: {summary: List issues, tags: [issues], parameters: [{name: per_page, in: query}]}
    post:
      summary: Create an issue
      operationId: openTicket
      tags: [issues]
      requestBody: {content: {application/json: {schema: {properties: {milestone: {enum: [backlog]}}}}}}
  /repos/{owner}/{repo}/issues/{number}:
    get: {summary: Get an issue, description: Locked conversations are included.}
    delete: {summary: Erase one}
  /repos/{owner}/{repo}/issues/comments:
    get: {summary: Comments}
    post: {summary: Create issue comment}
  /repos/{owner}/{repo}/contents/{path}:
    get: {summary: Contents}
  /reports/{name}.csv:
    get: {summary: ユーザー情報を取得, responses: {200: {description: Café receipts}}}
components:
  schemas:
    Label: {properties: {hexColor: {description: Without the leading hash}, issue: {$ref: '#/components/schemas/Label'}}}
";

fn search(query: &str) -> Results {
    let spec = testing::spec(SPEC);
    let mut index = Index::new(spec, &Outline::new(spec), spec.schemas());
    while index.step() {}
    index.search(query)
}

/// Expects the first results' titles, or that there is none.
#[track_caller]
fn check(query: &str, expected: &[&str]) {
    let titles: Vec<_> = search(query).hits.iter().take(expected.len().max(1)).map(|hit| hit.title).collect();
    assert_eq!(titles, expected, "{query}");
}

#[test]
fn finds_every_kind_of_text() {
    check("issues", &["issues", "List issues"]);
    check("CREATE issue", &["Create an issue", "Create issue comment"]);
    check("comm", &["Comments"]);
    check("delete issue", &["Erase one"]);
    for query in ["openticket", "ticket", "milestone", "backlog"] {
        check(query, &["Create an issue"]);
    }
    for query in ["per_page", "perPage"] {
        check(query, &["List issues"]);
    }
    for query in ["label", "hex color", "leading hash"] {
        check(query, &["Label"]);
    }
    check("locked conversations", &["Get an issue"]);
    check("track", &["issues"]);
    check("情報", &["ユーザー情報を取得"]);
    check("CAFÉ", &["ユーザー情報を取得"]);
    for query in ["", " ?! ", "zebra", "label zebra"] {
        check(query, &[]);
    }
}

#[test]
fn forgives_a_typo() {
    for query in ["craete issue", "creat isue", "milstone", "milsto"] {
        check(query, &["Create an issue"]);
    }
    assert_eq!(search("craete").words, ["craete", "create"]);
}

#[test]
fn finds_the_operation_of_an_address() {
    check("/repos/octo/hello/issues/7", &["Get an issue", "Erase one"]);
    check("delete /repos/octo/hello/issues/7", &["Erase one"]);
    check("https://api.example.com/v2/repos/octo/hello/issues?per_page=5&next=/a#top", &["List issues"]);
    check(
        "curl -X POST 'http://localhost:8080/proxy/api/repos/octo/hello/issues/' -H 'Accept: */*'",
        &["Create an issue"],
    );
    check("/repos/octo/hello/issues/comments", &["Comments", "Create issue comment", "Get an issue"]);
    check("/repos/{owner}/{repo}/con", &["Contents"]);
    check("/repos/octo/hello/contents/docs/a.md", &["Contents"]);
    check("/reports/may.csv", &["ユーザー情報を取得"]);
    check("/reports/may.pdf", &[]);
}

#[test]
fn says_why_a_result_is_there() {
    assert_eq!(search("label color").hits[0].reason, Some((Field::Property, "hexColor")));
    assert_eq!(search("list issues").hits[0].reason, None);
    let words = ["pet".to_owned(), "id".to_owned(), "petid".to_owned()];
    let pieces = marked("İ valid PetId", &words);
    assert_eq!(pieces.iter().filter(|it| it.1).map(|it| it.0).collect::<String>(), "PetId");
    assert_eq!(pieces.iter().map(|it| it.0).collect::<String>(), "İ valid PetId");
    let long = format!("{}a\n**pet** {}", "word ".repeat(30), "é".repeat(200));
    assert!(excerpt(&long, &words).starts_with("…word word word word word word word a pet éé"));
}

#[test]
fn finds_an_address_behind_a_routers_template() {
    let spec = crate::testing::spec(
        "openapi: 3.1.0
paths:
  '/years/{year:[0-9]{4}}/total': {get: {}}
  '/v1/{name=shelves/*}/books': {get: {}}
  '/shelves/{id?}{?limit}': {x-amazon-apigateway-any-method: {}}",
    );
    let mut routes = super::address::Routes::new(spec);
    for (entry, &operation) in crate::Outline::new(spec).operations.iter().enumerate() {
        routes.add(entry, operation);
    }
    assert_eq!(routes.find("/years/2031/total"), [0]);
    assert_eq!(routes.find("/v1/shelves/7/books"), [1]);
    assert_eq!(routes.find("PUT /shelves?limit=5"), [2]);
    assert_eq!(routes.find("/shelves/7"), [2]);
}
