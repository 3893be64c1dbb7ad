//! A script's HTML element, made through the allow-list and kept up to date.

use leptos::{html::custom, prelude::*, task::spawn_local};
use send_wrapper::SendWrapper;
use speclens_client::js::property;
use speclens_openapi::markup::{Verdict, link_url};
use wasm_bindgen::{JsCast, JsValue, closure::Closure};
use web_sys::{Element, Event, HtmlElement};

use super::{
    allow::{Prop, element_verdict, read_prop, read_style},
    tree::{Scope, draw_children},
};
use crate::viewer_core::{Viewer, parts::safe_image, registry::Value};

type Pairs = Vec<(String, String)>;

/// The props of an element that pass the allow-list.
#[derive(Default, PartialEq)]
struct Allowed {
    attributes: Pairs,
    styles: Pairs,
    address: Option<String>,
    events: Vec<String>,
}

pub fn draw_element(viewer: Viewer, scope: Scope, name: &str, props: Signal<Value>) -> AnyView {
    let verdict = element_verdict(name);
    let Verdict::Keep(name) = verdict else {
        scope.warn(&format!("The element <{name}> is not allowed, and is left out."));
        return if verdict == Verdict::Unwrap { draw_children(viewer, props) } else { ().into_any() };
    };
    let keep_up_to_date = move |element: Element| {
        let scope = scope.clone();
        let element = element.unchecked_into::<HtmlElement>();
        StoredValue::new_local(RenderEffect::new(move |before: Option<Allowed>| {
            let is_first = before.is_none();
            let before = before.unwrap_or_default();
            let given = props.try_get().unwrap_or_default();
            let mut allowed = allow(viewer, &scope, name, &given);
            let outcome = if name == "img" {
                show_image(viewer, &element, &before, &allowed)
            } else {
                apply(&element, &before, &allowed)
            };
            if outcome.is_err() {
                scope.warn(&format!("The browser refused the props of a <{name}>."));
            }
            let fresh: Vec<_> = allowed.events.drain(..).filter(|event| !before.events.contains(event)).collect();
            for event in &fresh {
                listen(&scope, &element, name, event, props);
            }
            allowed.events = [before.events, fresh].concat();
            set_state(&element, name, given, is_first);
            allowed
        }));
    };
    let children = if name == "img" { ().into_any() } else { draw_children(viewer, props) };
    custom(if name == "img" { "span" } else { name }).child(children).directive(keep_up_to_date, ()).into_any()
}

fn allow(viewer: Viewer, scope: &Scope, element: &str, props: &Value) -> Allowed {
    let refuse = |what: String| scope.warn(&format!("{what} is not allowed on <{element}>, and is left out."));
    let pair = |name: &str, value: &str| (name.to_owned(), value.to_owned());
    let mut allowed = Allowed::default();
    for (name, value) in props.entries() {
        match read_prop(element, name, value) {
            Prop::Attribute(name, value) => allowed.attributes.push((name, value)),
            Prop::Address(address) if element == "img" => allowed.address = Some(address),
            Prop::Address(address) => match (address.strip_prefix('#'), link_url(&address, viewer.spec().url())) {
                (Some(_), _) => allowed.attributes.push(pair("href", &address)),
                (_, Some(url)) => allowed.attributes.extend([
                    pair("href", url.as_str()),
                    pair("target", "_blank"),
                    pair("rel", "noopener noreferrer"),
                ]),
                _ => refuse(format!("The address {address}")),
            },
            Prop::Style => {
                for (name, value) in value.entries().iter().filter(|(_, value)| !value.is_nothing()) {
                    match read_style(name, value) {
                        Some(style) => allowed.styles.push(style),
                        None => refuse(format!("The style {name}: {}", value.to_text())),
                    }
                }
            }
            Prop::Listener(event) => allowed.events.push(event),
            Prop::State | Prop::Nothing => {}
            Prop::Refused if name == "type" => refuse(format!("The type {}", value.to_text())),
            Prop::Refused => refuse(format!("The prop {name}")),
        }
    }
    match element {
        "button" => allowed.attributes.push(pair("type", "button")),
        "input" => allowed.attributes.push(pair("autocomplete", "off")),
        _ => {}
    }
    allowed
}

fn apply(element: &HtmlElement, before: &Allowed, now: &Allowed) -> Result<(), JsValue> {
    let lacks = |pairs: &Pairs, name: &str| pairs.iter().all(|(other, _)| other != name);
    for (name, _) in before.attributes.iter().filter(|(name, _)| lacks(&now.attributes, name)) {
        element.remove_attribute(name)?;
    }
    for (name, value) in now.attributes.iter().filter(|pair| !before.attributes.contains(pair)) {
        element.set_attribute(name, value)?;
    }
    if before.styles != now.styles {
        let style = HtmlElement::style(element);
        for (name, _) in &before.styles {
            style.remove_property(name)?;
        }
        for (name, value) in &now.styles {
            style.set_property(name, value)?;
        }
    }
    Ok(())
}

/// An image may have to be a button that loads it, so it stands inside `holder`.
fn show_image(viewer: Viewer, holder: &HtmlElement, before: &Allowed, now: &Allowed) -> Result<(), JsValue> {
    holder.set_class_name("sl-plugin-image");
    if before.address == now.address && before.attributes == now.attributes && before.styles == now.styles {
        return Ok(());
    }
    if let Some(old) = holder.first_element_child() {
        old.remove();
    }
    let attributes: Vec<_> = now.attributes.iter().map(|(name, value)| (name.as_str(), value.clone())).collect();
    let address = now.address.as_deref().unwrap_or("about:blank");
    let Some(image) = safe_image(viewer, address, &attributes)? else { return Ok(()) };
    let only_styles = Allowed { styles: now.styles.clone(), ..Allowed::default() };
    apply(image.unchecked_ref(), &Allowed::default(), &only_styles)?;
    holder.append_with_node_1(&image)
}

/// Sets `value` and `checked` only where they differ, which leaves the caret where it is.
fn set_state(element: &HtmlElement, name: &str, props: Value, is_first: bool) {
    if !matches!(name, "input" | "select" | "textarea") {
        return;
    }
    let element = element.clone();
    let set = move || {
        for (key, initial_key) in [("value", "defaultValue"), ("checked", "defaultChecked")] {
            let wanted = match props.get(key) {
                Value::Undefined | Value::Null if is_first => props.get(initial_key),
                wanted => wanted,
            };
            let value = if key == "value" { JsValue::from(wanted.to_text()) } else { wanted.is_truthy().into() };
            if !wanted.is_nothing() && property(&element, key) != value {
                let _ = js_sys::Reflect::set(&element, &key.into(), &value);
            }
        }
    };
    // A select can take a value only once its options have been drawn.
    if name == "select" {
        spawn_local(async move {
            leptos::task::tick().await;
            set();
        });
    } else {
        set();
    }
}

/// The listener looks its handlers up when it fires, so it is added once however often they change.
fn listen(scope: &Scope, element: &HtmlElement, name: &'static str, kind: &str, props: Signal<Value>) {
    let script = scope.script.clone();
    let wanted = Prop::Listener(kind.to_owned());
    let listener = Closure::<dyn Fn(Event)>::new(move |event: Event| {
        let Some(script) = script.clone() else { return };
        let given = props.try_get_untracked().unwrap_or_default();
        for (_, handler) in given.entries().iter().filter(|(key, value)| read_prop(name, key, value) == wanted) {
            let (script, handler) = (script.clone(), handler.clone());
            let is_blur = event.type_() == "blur";
            let event = write_event(&event);
            let handle = move || script.watch(untrack(|| handler.call(&[event])));
            // Taking away an element that has the focus fires `blur` in the middle of an update.
            if is_blur { spawn_local(async move { handle() }) } else { handle() }
        }
    });
    let _ = element.add_event_listener_with_callback(kind, listener.into_js_value().unchecked_ref());
}

/// Only the element that has the handler is described: the event may have come from one of the viewer's own inputs.
fn write_event(event: &Event) -> Value {
    let copy = |object: &JsValue, keys: &[&'static str]| {
        let read = |value: JsValue| value.as_bool().map_or_else(|| value.as_string().into(), Value::Bool);
        Value::object(keys.iter().map(|&key| (key, read(property(object, key)))))
    };
    let method = |call: fn(&Event)| {
        let event = SendWrapper::new(event.clone());
        Value::function(move |_| {
            call(&event);
            Ok(Value::Undefined)
        })
    };
    let target = copy(&event.current_target().into(), &["value", "checked", "name", "id", "open"]);
    copy(event, &["type", "key", "altKey", "ctrlKey", "metaKey", "shiftKey"])
        .with("target", target.clone())
        .with("currentTarget", target)
        .with("preventDefault", method(Event::prevent_default))
        .with("stopPropagation", method(Event::stop_propagation))
}
