//! Execute and Authorize, with no extension.

use std::cell::Cell;

use wasm_bindgen_test::wasm_bindgen_test;

use crate::hosted::{Hosted, header, json_response, until};

const SPEC: &str = "
openapi: 3.1.0
paths:
  /pets/{id}:
    put:
      security: [{key: []}]
      parameters: [{name: id, in: path, required: true, schema: {type: integer}}]
      requestBody: {content: {application/json: {schema: {type: object}}}}
      responses: {200: {description: OK, content: {application/json: {schema: {required: [name]}}}}}
  /me:
    get: {security: [{login: []}]}
components:
  securitySchemes:
    key: {type: apiKey, in: header, name: X-Key}
    login: {type: oauth2, flows: {password: {tokenUrl: /token, scopes: {}}}}";

#[wasm_bindgen_test]
async fn execute_sends_what_is_typed_with_the_saved_key() {
    let page = Hosted::new(SPEC).await;
    page.host.serve(|request| json_response(request, 200, r#"{"id":7}"#));
    page.click("[data-action=authorize]").await;
    page.fill("[data-credential=key]", "sesame").await;
    page.click("[data-action=save-credentials]").await;
    page.expect_text("[data-part=authorized]", "key").await;

    page.open("PUT /pets/{id}").await;
    page.fill("[data-param='path:id']", "7").await;
    page.fill("[data-part=request-body]", r#"{"a":1}"#).await;
    let request = page.execute().await;
    assert_eq!((&*request.method, request.url.as_str()), ("PUT", "https://example.com/pets/7"));
    assert_eq!((header(&request, "x-key"), request.body.as_deref()), (Some("sesame"), Some(&br#"{"a":1}"#[..])));
    page.expect_text("[data-part=response-status]", "200").await;
    page.expect_text("[data-part=response-findings]", "name").await;
}

#[wasm_bindgen_test]
async fn a_refused_token_is_refreshed_and_the_request_sent_again() {
    let page = Hosted::new(SPEC).await;
    let issued = Cell::new(0);
    page.host.serve(move |request| match (request.url.path(), header(request, "authorization")) {
        ("/token", _) => {
            issued.set(issued.get() + 1);
            let body = format!(r#"{{"access_token":"t{}","token_type":"bearer","refresh_token":"r"}}"#, issued.get());
            json_response(request, 200, &body)
        }
        (_, Some("Bearer t2")) => json_response(request, 200, r#""welcome""#),
        _ => json_response(request, 401, "null"),
    });
    page.click("[data-action=authorize]").await;
    page.fill("[data-part=username]", "ada").await;
    page.fill("[data-part=password]", "secret").await;
    page.click("[data-action=sign-in]").await;
    page.expect_text("[data-part=held]", "Signed in").await;
    page.click("[data-action=save-credentials]").await;
    until("the dialog to close", || (!page.has("dialog")).then_some(())).await;

    page.open("GET /me").await;
    page.execute().await;
    page.expect_text("[data-part=response-body]", "welcome").await;
    let requests = page.host.requests();
    assert_eq!(requests.iter().map(|it| it.url.path()).collect::<Vec<_>>(), ["/token", "/me", "/token", "/me"]);
    assert!(String::from_utf8_lossy(requests[2].body.as_ref().unwrap()).contains("grant_type=refresh_token"));
}

#[wasm_bindgen_test]
async fn what_is_typed_in_the_dialog_outlives_the_spec_but_not_the_dialog() {
    const FIELDS: [&str; 3] = ["[data-credential=key]", "[data-part=client-id]", "[data-part=password]"];
    let page = Hosted::new(SPEC).await;
    page.click("[data-action=authorize]").await;
    for field in FIELDS {
        page.fill(field, "sesame").await;
    }
    page.swap(&SPEC.replace("X-Key", "X-Renamed")).await;
    page.find("dialog[open] [placeholder*=X-Renamed]").await;
    for field in FIELDS {
        assert_eq!(page.value(field).await, "sesame", "{field}");
    }

    page.click("[data-action=close-dialog]").await;
    until("the dialog to close", || (!page.has("dialog")).then_some(())).await;
    page.click("[data-action=authorize]").await;
    for field in FIELDS {
        assert_eq!(page.value(field).await, "", "{field}");
    }
}
