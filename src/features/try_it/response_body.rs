//! A live response's body: text, a stream's items, or a preview. Nothing in it is ever run.

use std::sync::Arc;

use leptos::{html::Ol, prelude::*};
use speclens_client::blob;
use speclens_openapi::{
    highlight::Language,
    response::{Content, Item, size_label},
};
use wasm_bindgen::JsValue;
use web_sys::Url;

use super::{reading::Reading, run::Run};
use crate::{
    ui::{CopyButton, Icon, SourceView, Tabs, afresh_if, icons},
    viewer_core::{Viewer, parts::CodeBlock},
};

/// A longer text is drawn only where it is scrolled to.
const MAX_BYTES_DRAWN_WHOLE: usize = 200_000;
/// A longer item of a stream is cut. The raw body has all of it.
const MAX_ITEM_BYTES: usize = 20_000;
/// Within this many pixels of its end, a stream's list follows new items.
const FOLLOWING_PIXELS: i32 = 40;
const FORMATTED_TAB: usize = 0;
const RAW_TAB: usize = 1;

pub fn response_body(viewer: Viewer, run: Run, is_stream: bool) -> AnyView {
    let is_raw = RwSignal::new(false);
    let selected = Signal::derive(move || if is_raw.get() { RAW_TAB } else { FORMATTED_TAB });
    let on_select = move |index: usize| is_raw.set(index == RAW_TAB);
    let text = move || {
        let reading = run.answer.reading.get()?;
        match &reading.pretty {
            Some(pretty) if !is_raw.get() => Some(pretty.clone()),
            _ => reading.text.clone(),
        }
    };
    let copied_text = move || untrack(text).map(|text| (*text).clone()).unwrap_or_default();
    let content_type = move || {
        let head = run.answer.head.read();
        head.as_ref().and_then(|head| head.header("content-type")).unwrap_or("Body").to_owned()
    };
    let has_two_forms =
        move || run.answer.reading.with(|it| it.as_ref().is_some_and(|it| is_stream || it.pretty.is_some()));
    let choices = vec![if is_stream { "Items" } else { "Pretty" }.to_owned(), "Raw".to_owned()];
    let save = move |_| {
        if let Some(reading) = run.answer.reading.get_untracked() {
            let _ = blob::save(&reading.file_name, &reading.bytes);
        }
    };
    let content = move |is_raw| match run.answer.reading.get_untracked() {
        Some(reading) if !is_stream || is_raw => whole(viewer, &reading, text()),
        _ => stream(run),
    };
    view! {
        <div class="sl-code-bar">
            <span class="sl-muted">{content_type}</span>
            <div hidden=move || !has_two_forms()>
                <Tabs label="Form of the body" choices selected on_select />
            </div>
            <span hidden=move || text().is_none()>
                <CopyButton label="Copy the body" action="copy-response" text=copied_text />
            </span>
            <button
                type="button"
                class="sl-icon-button"
                data-action="save-response"
                title="Save the body"
                hidden=move || run.answer.reading.with(|it| it.as_ref().is_none_or(|it| it.bytes.is_empty()))
                on:click=save
            >
                <Icon path=icons::DOWNLOAD />
            </button>
        </div>
        {afresh_if(move || is_raw.get(), content)}
    }
    .into_any()
}

fn whole(viewer: Viewer, reading: &Reading, text: Option<Arc<String>>) -> AnyView {
    let label = "Response body";
    let language = if viewer.options().syntax_highlight_activate { reading.language } else { Language::Plain };
    match (text, reading.content) {
        (Some(text), _) if text.len() <= MAX_BYTES_DRAWN_WHOLE => {
            view! { <CodeBlock viewer code=(*text).clone() language label part="response-body" /> }.into_any()
        }
        (Some(text), _) => view! {
            <div class="sl-reply-long" data-part="response-body">
                <SourceView text language label />
            </div>
        }
        .into_any(),
        (None, Content::Empty) => {
            view! { <p class="sl-code-note sl-reply-empty" data-part="response-body" /> }.into_any()
        }
        (None, _) => file(reading),
    }
}

fn file(reading: &Reading) -> AnyView {
    let has_failed = RwSignal::new(false);
    let fail = move |_| has_failed.set(true);
    let address = if reading.content == Content::Binary { None } else { blob_address(reading).ok() };
    let preview = address.map(|src| match reading.content {
        Content::Image => view! { <img src=src alt="The image in the response" on:error=fail /> }.into_any(),
        Content::Audio => view! { <audio src=src controls on:error=fail /> }.into_any(),
        _ => view! { <video src=src controls on:error=fail /> }.into_any(),
    });
    view! {
        <div class="sl-code-note sl-reply-file" data-part="response-body">
            <div hidden=move || has_failed.get()>{preview}</div>
            <p hidden=move || !has_failed.get()>"The browser cannot preview this here. Save it to open it."</p>
            <p>{format!("{}, {}", reading.file_name, size_label(reading.bytes.len()))}</p>
        </div>
    }
    .into_any()
}

/// Only for images, audio and video, whose types cannot run scripts. It lasts as long as the view.
fn blob_address(reading: &Reading) -> Result<String, JsValue> {
    // A list such as `audio/x,text/html` would be read as its last member.
    let media_type = reading.media_type.split(',').next().unwrap_or_default();
    let address = Url::create_object_url_with_blob(&blob::of_type(media_type, &reading.bytes)?)?;
    let revoked = address.clone();
    on_cleanup(move || {
        let _ = Url::revoke_object_url(&revoked);
    });
    Ok(address)
}

fn stream(run: Run) -> AnyView {
    let list = NodeRef::<Ol>::new();
    let is_following = StoredValue::new(true);
    let on_scroll = move |event| {
        let list = event_target::<web_sys::Element>(&event);
        is_following.set_value(list.scroll_height() - list.scroll_top() - list.client_height() < FOLLOWING_PIXELS);
    };
    let is_scheduled = StoredValue::new(false);
    Effect::new(move || {
        run.answer.items.track();
        let Some(list) = list.get() else { return };
        if !is_following.get_value() || is_scheduled.get_value() {
            return;
        }
        is_scheduled.set_value(true);
        request_animation_frame(move || {
            is_scheduled.try_set_value(false);
            list.set_scroll_top(list.scroll_height());
        });
    });
    let item = |(number, item): (usize, Arc<Item>)| {
        let about = [item.event.clone(), item.id.as_ref().map(|id| format!("id {id}"))];
        let about = about.into_iter().flatten().collect::<Vec<_>>().join(" · ");
        let (shown, rest) = item.data.split_at(item.data.floor_char_boundary(MAX_ITEM_BYTES));
        let data = format!("{shown}{}\n", if rest.is_empty() { "" } else { "…" });
        view! {
            <li data-number=number>
                <span>{(!about.is_empty()).then(|| about + "\n")}</span>
                {data}
            </li>
        }
    };
    view! {
        <ol
            class="sl-code sl-stream"
            data-part="response-body"
            aria-label="Items of the stream"
            tabindex="0"
            node_ref=list
            on:scroll=on_scroll
        >
            <For each=move || run.answer.items.get() key=|(number, _)| *number children=item />
        </ol>
    }
    .into_any()
}
