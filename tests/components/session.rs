//! The user's work outlives the spec.

use speclens::widgets::sleep;
use wasm_bindgen_test::wasm_bindgen_test;

use crate::hosted::{Hosted, assert_no_uncaught_error, header, json_response, until};

const SPEC: &str = "
openapi: 3.1.0
info: {title: Version 0, version: '1'}
paths:
  /pets:
    post:
      tags: [pets]
      parameters: [{name: limit, in: query, schema: {type: integer}}]
      requestBody:
        content:
          application/json: {schema: {oneOf: [{title: Cat, properties: {lives: {type: integer}}}, {title: Dog, properties: {bark: {type: string}}}]}}
          text/plain: {example: words}
      responses: {200: {description: OK, content: {application/json: {schema: {type: object}}}}}";
const LIMIT: &str = "[data-param='query:limit']";
const BODY: &str = "[data-part=request-body]";
const SEARCH: &str = "[data-part=search]";
const FILTER: &str = "[data-part=filter]";
const SET_ASIDE: &str = "[data-part=set-aside]";
const CHOSEN_VARIANT: &str = "[data-part=variants] [aria-selected=true]";

async fn worked_on() -> Hosted {
    let page = Hosted::new(SPEC).await;
    page.host.serve(|request| json_response(request, 200, r#"{"made":true}"#));
    page.fill(SEARCH, "pets").await;
    page.open("POST /pets").await;
    page.click("[data-part=variants] [role=tab]:nth-child(2)").await;
    page.fill(LIMIT, "7").await;
    page.fill(BODY, r#"{"bark":"woof"}"#).await;
    page.click("[data-action=add-header]").await;
    page.fill("[data-part=header-name]", "X-Trace").await;
    page.fill("[data-part=header-value]", "on").await;
    page.fill("[aria-label='Snippet language']", "Go").await;
    page.execute().await;
    page.expect_text("[data-part=response-body]", "made").await;
    page
}

async fn check_work(page: &Hosted) {
    assert_eq!(page.value(SEARCH).await, "pets");
    assert_eq!(page.value(LIMIT).await, "7");
    assert_eq!(page.value(BODY).await, r#"{"bark":"woof"}"#);
    assert_eq!(page.value("[aria-label='Snippet language']").await, "Go");
    page.expect_text(CHOSEN_VARIANT, "Dog").await;
    page.expect_text("[data-part=response-body]", "made").await;
    let request = page.execute().await;
    assert_eq!((request.url.query(), header(&request, "x-trace")), (Some("limit=7"), Some("on")));
    assert!(!page.has(SET_ASIDE));
}

/// Every index changes, and so does the body's example.
fn reordered() -> String {
    SPEC.replace("paths:", "paths:\n  /ants: {get: {tags: [ants]}}")
        .replace("[pets]", "[animals]")
        .replace("oneOf: [", "oneOf: [{title: Eel}, ")
        .replace("{bark:", "{tail: {type: boolean}, bark:")
        .replace("        content:\n", "        content:\n          text/csv: {example: a}\n")
}

#[wasm_bindgen_test]
async fn work_outlives_a_hundred_swaps() {
    let page = worked_on().await;
    for version in 1..=100 {
        page.swap(&SPEC.replace("Version 0", &format!("Version {version}"))).await;
    }
    page.expect_text("h1", "Version 100").await;
    check_work(&page).await;
}

#[wasm_bindgen_test]
async fn work_outlives_a_reordered_spec_and_a_reload() {
    let page = worked_on().await;
    page.swap(&reordered()).await;
    check_work(&page).await;
    let page = page.reload(SPEC).await;
    check_work(&page).await;
    check_work(&page.reload(&reordered()).await).await;
}

#[wasm_bindgen_test]
async fn a_value_is_set_aside_until_its_input_comes_back() {
    let page = worked_on().await;
    page.swap(&SPEC.replace("name: limit", "name: size")).await;
    page.expect_text(SET_ASIDE, "the query parameter “limit” of POST /pets").await;
    page.expect_text("[data-part=set-aside-note]", "limit").await;
    assert_eq!(page.execute().await.url.query(), None);

    let page = page.reload(&SPEC.replace("/pets", "/animals")).await;
    page.click("[data-action=show-set-aside]").await;
    for value in ["woof", "query parameter “limit”", "the header “X-Trace”"] {
        page.expect_text("[data-part=set-aside-values]", value).await;
    }
    page.swap(SPEC).await;
    until("the notice to go", || (!page.has(SET_ASIDE)).then_some(())).await;
    check_work(&page).await;
}

#[wasm_bindgen_test]
async fn a_discarded_value_does_not_come_back() {
    let page = worked_on().await;
    page.swap(&SPEC.replace("name: limit", "name: size")).await;
    page.click("[data-action=show-set-aside]").await;
    page.click("[data-action=discard-value]").await;
    assert_eq!(page.reload(SPEC).await.value(LIMIT).await, "");
}

#[wasm_bindgen_test]
async fn all_values_can_be_discarded_at_once() {
    let page = worked_on().await;
    page.swap(&SPEC.replace("/pets", "/animals")).await;
    page.click("[data-action=show-set-aside]").await;
    page.click("[data-action=discard-all-values]").await;
    until("the notice to go", || (!page.has(SET_ASIDE)).then_some(())).await;
    let page = page.reload(SPEC).await;
    assert_eq!(page.value(LIMIT).await, "");
    assert!(!page.has("[data-part=header-name]"));
}

#[wasm_bindgen_test]
async fn the_filter_outlives_a_reload() {
    let page = Hosted::new(&reordered()).await;
    page.fill(FILTER, "ants").await;
    let page = page.reload(&reordered()).await;
    assert_eq!(page.value(FILTER).await, "ants");
    assert!(page.has("[data-operation='GET /ants']") && !page.has("[data-operation='POST /pets']"));
}

#[wasm_bindgen_test]
async fn a_reload_stays_on_an_operation_that_was_renamed() {
    let named = |id: &str| reordered().replace("    post:\n", &format!("    post:\n      operationId: {id}\n"));
    let page = Hosted::new(&named("add")).await;
    page.open("POST /pets").await;
    let page = page.reload(&named("create")).await;
    let fragment = page.host.host().page.fragment();
    assert_eq!(fragment.trim_start_matches('#'), "/animals/create");
    let toggle = page.find("[data-operation='POST /pets'] h3 > button").await;
    until("the focus on the operation", || toggle.matches(":focus").unwrap().then_some(())).await;
}

#[wasm_bindgen_test]
async fn the_last_response_is_judged_by_the_spec_on_screen() {
    let page = worked_on().await;
    assert!(!page.has("[data-part=response-findings]"));
    page.swap(&SPEC.replace("{schema: {type: object}}", "{schema: {required: [age]}}")).await;
    page.expect_text("[data-part=response-findings]", "age").await;
}

#[wasm_bindgen_test]
async fn what_is_too_large_to_save_is_named_and_still_outlives_a_swap() {
    let page = worked_on().await;
    page.host.serve(|request| json_response(request, 201, &format!("\"{}\"", "y".repeat(600_000))));
    page.execute().await;
    page.expect_text("[data-part=response-status]", "201").await;
    let long = "x".repeat(1_100_000);
    page.fill("[data-part=header-value]", &long).await;
    page.expect_text("[data-part=saving-notices]", "POST /pets will not outlast a reload").await;

    page.swap(&reordered()).await;
    assert!(page.value("[data-part=header-value]").await == long);
    let page = page.reload(SPEC).await;
    page.expect_text("[data-part=response-status]", "201").await;
    page.expect_text("[data-part=response-body-lost]", "too large").await;
}

#[wasm_bindgen_test]
async fn unmounting_ends_the_viewers_tasks() {
    let page = Hosted::new(SPEC).await;
    page.open("POST /pets").await;
    page.click("[data-action=execute]").await;
    let host = page.host.clone();
    drop(page);
    sleep(50).await;
    assert_eq!(host.requests(), []);
}

#[wasm_bindgen_test]
async fn no_effect_runs_after_unmounting() {
    // Effects wait for their first run.
    drop(Hosted::new(SPEC).await);
    // Effects wait to run again.
    let page = worked_on().await;
    page.click("[data-action=execute]").await;
    page.viewer().redraw();
    drop(page);
    sleep(50).await;
    assert_no_uncaught_error();
}
