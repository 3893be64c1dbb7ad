//! One plugin in the list.

use leptos::{prelude::*, task::spawn_local};
use serde_json::Value;
use speclens_settings::{PluginEntry, ResolvedPlugin, SHIPPED_PLUGINS, ShippedPlugin};
use wasm_bindgen::JsCast;

use super::{
    choices,
    editor::{self, Editor},
    inspect::{DeclaredSetting, Inspection},
};
use crate::{
    first_screen,
    options::{
        field::{Binding, Field, OriginNote},
        scope::Scope,
    },
    store::Store,
    widgets::{ConfirmButton, ErrorText, Glyph, IconButton, Prose},
};

#[component]
pub fn PluginCard(name: String, scope: StoredValue<Scope>, plugins: Memo<Vec<ResolvedPlugin>>) -> impl IntoView {
    let store = expect_context::<Store>();
    let is_editing = RwSignal::new(editor::has_draft(Some(&name)));
    let name = StoredValue::new(name);
    let position = Memo::new(move |_| plugins.read().iter().position(|plugin| plugin.name == name.get_value()));
    let plugin =
        Memo::new(move |_| position.get().and_then(|index| plugins.read().get(index).cloned()).unwrap_or_default());
    let source = Memo::new(move |_| plugin.read().source.clone());
    let shipped = Memo::new(move |_| {
        SHIPPED_PLUGINS.iter().find(|shipped| shipped.name == name.get_value() && source.read().is_none())
    });
    let inspection = inspect(store, name, source, shipped);
    let title = move || shipped.get().map_or_else(|| name.get_value(), |shipped| shipped.title.to_owned());

    let set_enabled = move |enabled| {
        let (scope, name) = (scope.get_value(), name.get_value());
        store.change(move |settings| choices::set_enabled(settings, &scope, &name, enabled));
    };
    let enabled_origin =
        Memo::new(move |_| choices::enabled_origin(&store.settings.read(), &scope.read_value(), &name.read_value()));
    let neighbour = move |step| position.get()?.checked_add_signed(step).filter(|index| *index < plugins.read().len());
    let shift = move |step| {
        let (Some(from), Some(to)) = untrack(|| (position.get(), neighbour(step))) else { return };
        let mut names: Vec<_> = plugins.read_untracked().iter().map(|plugin| plugin.name.clone()).collect();
        names.swap(from, to);
        let (scope, focused) = (scope.get_value(), document().active_element());
        store.change(move |settings| choices::set_order(settings, &scope, &names));
        // An element loses the focus when it is moved.
        request_animation_frame(move || drop(focused.map(|it| it.unchecked_into::<web_sys::HtmlElement>().focus())));
    };
    let remove = Callback::new(move |()| {
        let name = name.get_value();
        store.change(move |settings| settings.remove_plugin(&name));
    });
    let error = Signal::derive(move || inspection.read().error.as_ref().map(ToString::to_string));
    let setting_view = move |setting| view! { <PluginSetting setting scope plugin /> };

    view! {
        <div class="sl-plugin" data-plugin=name.get_value()>
            <div class="sl-plugin-head">
                <div class="sl-setting-text">
                    <div class="sl-setting-title">
                        <h3>{title}</h3>
                        {move || match shipped.get() {
                            Some(shipped) => view! { <code>{shipped.name}</code> }.into_any(),
                            None => view! { <span class="sl-badge">"Yours"</span> }.into_any(),
                        }}
                        <Show when=move || scope.get_value() != Scope::Defaults>
                            <OriginNote
                                origin=enabled_origin
                                subject=title()
                                reset=Callback::new(move |()| set_enabled(None))
                            />
                        </Show>
                    </div>
                    {move || {
                        shipped
                            .get()
                            .map(|it| {
                                view! {
                                    <p class="sl-hint">
                                        <Prose text=it.description />
                                    </p>
                                }
                            })
                    }}
                    <ErrorText message=error />
                </div>
                {[(-1, Glyph::Up, "earlier"), (1, Glyph::Down, "later")]
                    .map(|(step, glyph, when)| {
                        view! {
                            <IconButton
                                glyph
                                label=Signal::derive(move || format!("Load {} {when}", title()))
                                attr:data-action=format!("load-{when}")
                                attr:aria-disabled=move || neighbour(step).is_none().to_string()
                                on:click=move |_| shift(step)
                            />
                        }
                    })}
                <input
                    class="sl-toggle"
                    type="checkbox"
                    role="switch"
                    data-action="enable-plugin"
                    aria-label=title
                    prop:checked=move || plugin.read().enabled
                    on:change=move |event| set_enabled(Some(event_target_checked(&event)))
                />
            </div>
            <Show when=move || plugin.read().enabled && !inspection.read().settings.is_empty()>
                <div class="sl-plugin-settings">
                    {move || inspection.get().settings.into_iter().map(setting_view).collect_view()}
                </div>
            </Show>
            <Show when=move || shipped.read().is_none() && !is_editing.get()>
                <div class="sl-actions">
                    <button class="sl-button" data-action="edit-plugin" on:click=move |_| is_editing.set(true)>
                        "Edit the source"
                    </button>
                    <ConfirmButton label="Remove from all sites" action="remove-plugin" on_confirm=remove />
                </div>
            </Show>
            <Show when=move || is_editing.get()>
                <Editor existing=Some(name.get_value()) scope on_close=Callback::new(move |()| is_editing.set(false)) />
            </Show>
        </div>
    }
    .into_any()
}

fn inspect(
    store: Store,
    name: StoredValue<String>,
    source: Memo<Option<String>>,
    shipped: Memo<Option<&'static ShippedPlugin>>,
) -> RwSignal<Inspection> {
    let inspection = RwSignal::new(Inspection::default());
    Effect::new(move || match (source.get(), shipped.get()) {
        (None, Some(shipped)) => inspection.set(Inspection::of_shipped(shipped)),
        (None, None) => inspection.set(Inspection::failure("It has no source, and does not come with Speclens.")),
        (Some(text), _) => {
            let name = name.get_value();
            spawn_local(first_screen::wait_for(async move {
                let found = Inspection::of_script(&text).await;
                if source.try_get_untracked().flatten().as_ref() == Some(&text) {
                    remember_secrets(store, name, found.secret_names());
                    inspection.set(found);
                }
            }));
        }
    });
    inspection
}

/// An imported plugin arrives without the list of its secret settings, which an export needs.
fn remember_secrets(store: Store, name: String, secrets: Vec<String>) {
    let is_known = |entry: &PluginEntry| secrets.iter().all(|secret| entry.secret_settings.contains(secret));
    if !store.settings.read_untracked().plugin(&name).is_none_or(is_known) {
        store.change(move |settings| {
            settings
                .plugins
                .iter_mut()
                .filter(|entry| entry.name == name)
                .for_each(|entry| entry.mark_secret(&secrets));
        });
    }
}

#[component]
fn PluginSetting(setting: DeclaredSetting, scope: StoredValue<Scope>, plugin: Memo<ResolvedPlugin>) -> impl IntoView {
    let store = expect_context::<Store>();
    let DeclaredSetting { name, label, description, default, .. } = setting.clone();
    let (key, control) = (StoredValue::new(name.clone()), setting.control());
    let binding = Binding {
        value: Memo::new(move |_| plugin.read().settings.get(&key.get_value()).unwrap_or(&default).clone()),
        origin: Memo::new(move |_| {
            choices::value_origin(&store.settings.read(), &scope.read_value(), &plugin.read().name, &key.read_value())
        }),
        check: Callback::new(move |entered| setting.check(entered)),
        save: Callback::new(move |value: Option<Value>| {
            let (scope, plugin, key) = (scope.get_value(), plugin.get_untracked().name, key.get_value());
            store.change(move |settings| choices::set_value(settings, &scope, &plugin, &key, value.clone()));
        }),
    };
    let label = label.unwrap_or_else(|| name.clone());
    view! { <Field name label description control binding /> }
}
