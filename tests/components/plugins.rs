//! The plugin system, as a plugin written in Rust uses it.

use std::{cell::RefCell, rc::Rc};

use futures::future::ready;
use leptos::prelude::*;
use serde_json::json;
use speclens::{
    plugin::{COMPONENT_DID_CATCH, Dispatch, FALLBACK, Hook, Plugin, Rendered, Slot, Value, install_with},
    schemas::slots::MODEL_PROPERTY_MACRO,
    try_it::{
        intercept_request, intercept_response,
        slots::{PARAMETER_MACRO, REQUEST_INTERCEPTOR, RESPONSE_INTERCEPTOR, input, snippet_generator},
    },
    viewer::{Viewer, actions::*, slots::*},
};
use speclens_browser::wire::{ResponseHead, WireResponse};
use speclens_openapi::{Target, request::Request};
use speclens_settings::{PluginLoadType, Resolved, ResolvedPlugin};
use wasm_bindgen_test::wasm_bindgen_test;

use crate::support::Shown;

const SPEC: &str = "
openapi: 3.1.0
info: { title: Zoo, version: '1' }
paths:
  /a:
    get:
      tags: [ants]
      parameters: [{ name: size, in: query, schema: { type: string } }, { name: day, in: query, schema: { type: string, format: date } }]
      responses: { 200: { description: OK, content: { application/json: { schema: { properties: { name: { type: string } } } } } } }
  /b: { get: { tags: [ants] } }
  /c: { get: { tags: [bees] } }
";
const FIRST: Target = Target::Operation { tag: 0, operation: 0 };
const OWN: Slot<()> = Slot::new("Own");
const ADD: Hook<f64, ()> = Hook::new("tallyActions.add");
const TOTAL: Hook<(), f64> = Hook::new("tallySelectors.total");

async fn show(change: impl FnOnce(&mut Resolved), plugins: Vec<Plugin>) -> (Shown, Viewer) {
    let mut settings = Resolved::default();
    change(&mut settings);
    let shown = Shown::new(SPEC, settings).await;
    let viewer = shown.mounted.viewer().unwrap();
    install_with(viewer, plugins);
    viewer.redraw();
    (shown, viewer)
}

async fn texts(shown: &Shown, selector: &str, count: usize) -> Vec<String> {
    shown.expect(selector, count).await.iter().map(|element| element.text_content().unwrap()).collect()
}

fn mark(text: impl IntoView + 'static) -> Rendered {
    Ok(view! { <p class="mark">{text}</p> }.into_any())
}

fn plugin() -> Plugin {
    Plugin::new("test")
}

fn tally() -> Plugin {
    let total = |state: &Value| if let Value::Number(total) = state.get("total") { total } else { 0.0 };
    plugin()
        .action(ADD, |amount| Dispatch { kind: "ADD", payload: amount.into() })
        .reducer("tally", "ADD", move |state, amount| {
            let sum = total(&state) + total(&Value::map([("total", amount)]));
            state.with("total", sum)
        })
        .selector(TOTAL, move |state, ()| total(state))
}

#[wasm_bindgen_test]
async fn a_later_plugin_replaces_or_removes_a_component() {
    let logo = |text: &'static str| plugin().component(LOGO, move |_, ()| mark(text));
    let (shown, viewer) = show(|_| {}, vec![logo("first"), logo("second"), plugin().remove_component(INFO)]).await;
    assert_eq!(texts(&shown, ".mark", 1).await, ["second"]);
    assert!(!viewer.has_component(&INFO) && shown.all("h1").is_empty());
}

#[wasm_bindgen_test]
async fn wrappers_chain_unless_the_load_type_is_legacy() {
    let wrapper = |text: &'static str| {
        plugin().wrap_component(INFO, move |viewer, original, ()| Ok((mark(text)?, original(viewer, ())?).into_any()))
    };
    for (load_type, expected) in [(PluginLoadType::Chain, &["b", "a"][..]), (PluginLoadType::Legacy, &["b"])] {
        let (shown, _) = show(|it| it.options.plugin_load_type = load_type, vec![wrapper("a"), wrapper("b")]).await;
        assert_eq!(texts(&shown, ".mark", expected.len()).await, expected);
        shown.expect("h1", 1).await;
    }
}

#[wasm_bindgen_test]
async fn a_layout_can_be_built_around_the_base_layout() {
    let layout = plugin()
        .component(OWN, |viewer, ()| Ok((mark("above")?, viewer.render(BASE_LAYOUT, ())).into_any()))
        .config(json!({ "layout": "Own", "persistAuthorization": true }));
    let (shown, viewer) = show(|_| {}, vec![layout]).await;
    shown.expect(".mark + .sl-layout", 1).await;
    assert!(shown.all(".sl-topbar").is_empty() && !viewer.options().persist_authorization);
    assert!(texts(&shown, "[data-part=plugin-notices] p", 1).await[0].contains("persistAuthorization"));
}

#[wasm_bindgen_test]
async fn state_flows_through_wrapped_actions_and_selectors_to_the_page() {
    let user = plugin()
        .after_load(|viewer| viewer.call(ADD, 1.0).unwrap())
        .root_inject("unit", |_| "kg".into())
        .component(LOGO, |viewer, ()| {
            let total = move || view! { <b data-total=viewer.call(TOTAL, ()) /> };
            mark((total, viewer.root_inject("unit").unwrap().to_text()))
        });
    let wrappers = plugin()
        .wrap_function(ADD, |_, original, amount| original(amount * 2.0))
        .wrap_function(TOTAL, |_, original, ()| Some(original(())? + 100.0));
    let (shown, viewer) = show(|_| {}, vec![user, tally(), wrappers]).await;
    assert_eq!(texts(&shown, ".mark:has([data-total='102'])", 1).await, ["kg"]);
    viewer.call(ADD, 5.0);
    shown.expect("[data-total='112']", 1).await;
}

#[wasm_bindgen_test]
async fn the_viewer_goes_through_its_own_actions_and_selectors() {
    let wrappers = plugin()
        .wrap_function(UPDATE_SPEC, |_, original, text| original(text.replace("Zoo", "Farm").into()))
        .wrap_function(SPEC_URL, |_, _, ()| Some("elsewhere".to_owned()))
        .wrap_function(UPDATE_FILTER, |_, original, text| original(text.to_lowercase()))
        .wrap_function(SHOW, |_, original, (target, open)| original((target, open && target != FIRST)));
    let (shown, viewer) = show(|_| {}, vec![wrappers]).await;
    viewer.toggle(FIRST);
    assert!(!untrack(|| viewer.is_open(FIRST)));
    speclens::reference::Listing::set_filter_text(viewer, "BEE".to_owned());
    shown.expect("[data-operation]", 1).await;
    assert!(texts(&shown, "h1", 1).await[0].contains("Farm"));
    assert_eq!(texts(&shown, "[data-part=spec-url]", 1).await, ["elsewhere"]);

    viewer.call(UPDATE_SPEC, "{".into());
    assert!(texts(&shown, "[data-part=plugin-notices] p", 1).await[0].contains("not valid JSON or YAML"));
}

#[wasm_bindgen_test]
async fn a_failure_costs_what_the_nearest_boundary_holds() {
    async fn check(list: &[&str], full_override: bool, expected: &str) {
        let caught = Rc::new(RefCell::new(Vec::new()));
        let log = caught.clone();
        let failing = plugin()
            .component(LOGO, |_, ()| Err("no luck".to_owned()))
            .component(FALLBACK, |_, failure| mark(failure.name))
            .function(COMPONENT_DID_CATCH, move |_, it| log.borrow_mut().push(format!("{}: {}", it.source, it.error)));
        let change = |settings: &mut Resolved| {
            settings.options.safe_render_component_list = list.iter().map(|name| name.to_string()).collect();
            settings.options.safe_render_full_override = full_override;
        };
        let (shown, _) = show(change, vec![failing]).await;
        assert_eq!(texts(&shown, ".mark", 1).await, [expected]);
        assert_eq!(*caught.borrow(), ["Logo: no luck"]);
        assert_eq!(shown.all("[data-operation]").is_empty(), expected == "StandaloneLayout");
    }
    check(&[], false, "Topbar").await;
    check(&["Logo"], false, "Logo").await;
    check(&["StandaloneLayout"], false, "Topbar").await;
    check(&["StandaloneLayout"], true, "StandaloneLayout").await;
    check(&[], true, "Logo").await;
}

#[wasm_bindgen_test]
async fn a_fallback_that_fails_gives_way_to_the_built_in_one() {
    let failing = plugin().component(INFO, |_, ()| Err("a".to_owned())).component(FALLBACK, |_, _| Err("b".to_owned()));
    let (shown, _) = show(|_| {}, vec![failing]).await;
    assert_eq!(texts(&shown, "[data-part=fallback]", 1).await, ["Could not draw Fallback. b"]);
}

#[wasm_bindgen_test]
async fn functions_sort_and_filter_the_list() {
    let functions = plugin()
        .function(TAGS_SORTER, |_, tags| tags.into_iter().rev().collect())
        .function(OPERATIONS_SORTER, |_, operations| operations.into_iter().rev().collect())
        .function(OPS_FILTER, |_, (tags, text)| tags.into_iter().skip(text.len()).collect());
    let (shown, viewer) = show(|_| {}, vec![functions]).await;
    shown.expect("[data-tag=bees] + [data-tag=ants]", 1).await;
    viewer.call(UPDATE_FILTER, "x".to_owned());
    assert_eq!(texts(&shown, "[data-operation] .sl-path", 2).await, ["/b", "/a"]);
}

#[wasm_bindgen_test]
async fn an_open_operation_uses_inputs_macros_and_snippet_generators() {
    let plug_points = plugin()
        .component(input("string", Some("date")), |_, props| mark(props.name))
        .function(PARAMETER_MACRO, |_, (_, parameter)| (parameter.name == "size").then(|| "big".into()))
        .function(MODEL_PROPERTY_MACRO, |_, property| Some(property.name.to_uppercase().as_str().into()))
        .function(snippet_generator("own"), |_, request| Ok(format!("own {}", request.url)))
        .config(json!({ "requestSnippets": { "generators": { "own": { "title": "Own" } }, "languages": ["own"] } }));
    let (shown, viewer) = show(|_| {}, vec![plug_points]).await;
    viewer.set_open(FIRST, true);
    assert_eq!(texts(&shown, ".mark", 1).await, ["day"]);
    assert_eq!(texts(&shown, "[data-part=snippet]", 1).await, ["own https://example.com/a?size=big"]);
    assert!(texts(&shown, "[data-part=response-example]", 1).await[0].contains("\"NAME\""));
}

#[wasm_bindgen_test]
async fn interceptors_change_requests_and_responses() {
    let interceptors = plugin()
        .function(REQUEST_INTERCEPTOR, |_, it| Box::pin(ready(Ok(Request { method: "PUT".to_owned(), ..it }))))
        .function(RESPONSE_INTERCEPTOR, |_, it| Box::pin(ready(Ok(WireResponse { body: vec![1], ..it }))));
    let (_shown, viewer) = show(|_| {}, vec![interceptors]).await;
    let url = viewer.host().spec_url();
    assert_eq!(intercept_request(viewer, Request::new("GET", url.clone())).await.unwrap().method, "PUT");
    let response = WireResponse { head: ResponseHead::new(url, 200), body: Vec::new() };
    assert_eq!(intercept_response(viewer, response).await.unwrap().body, [1]);
}

#[wasm_bindgen_test]
async fn every_shipped_plugin_installs_and_an_unknown_name_is_reported() {
    let names = speclens_settings::SHIPPED_PLUGINS.iter().map(|plugin| plugin.name).chain(["unheard-of"]);
    let entry = |name: &str| ResolvedPlugin { name: name.to_owned(), enabled: true, ..ResolvedPlugin::default() };
    let mut settings = Resolved::default();
    settings.plugins = names.map(entry).collect();
    let shown = Shown::new(SPEC, settings).await;
    shown.expect(".sl-operations-only", 1).await;
    assert!(texts(&shown, "[data-part=plugin-notices] p", 1).await[0].starts_with("The plugin unheard-of is disabled"));
}
