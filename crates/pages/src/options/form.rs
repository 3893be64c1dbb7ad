//! The form, made from the declarations of the options.

use leptos::prelude::*;
use serde_json::Value;
use speclens_settings::{DECLARATIONS, Declaration, Group, Resolved, Source};

use super::{
    Section,
    control::Control,
    field::{Binding, Field, Origin},
    scope::Scope,
};
use crate::store::Store;

#[component]
pub fn OptionsForm(scope: StoredValue<Scope>, search: RwSignal<String>, only_changed: RwSignal<bool>) -> impl IntoView {
    let store = expect_context::<Store>();
    let resolved = Memo::new(move |_| scope.read_value().resolve(&store.settings.read()));
    let is_listed = move |option: &Declaration| {
        let text = format!("{} {} {}", option.name, option.label, option.description).to_lowercase();
        search.read().to_lowercase().split_whitespace().all(|word| text.contains(word))
            && scope.read_value().takes(option)
            && (!only_changed.get() || origin(&resolved.read(), option, &scope.read_value()) == Origin::Here)
    };
    let group = move |group: Group| {
        let listed = Memo::new(move |_| group.declarations().filter(|option| is_listed(option)).collect::<Vec<_>>());
        view! {
            <Show when=move || !listed.read().is_empty()>
                <Section title=group.title()>
                    <div class="sl-card">
                        <For each=move || listed.get() key=|option| option.name let:option>
                            <OptionField option scope resolved />
                        </For>
                    </div>
                </Section>
            </Show>
        }
    };
    view! {
        {Group::ALL.map(group)}
        <Show when=move || !DECLARATIONS.iter().any(is_listed)>
            <p class="sl-card sl-empty">
                {move || if search.read().is_empty() { "No option is changed here." } else { "No option matches." }}
            </p>
        </Show>
    }
}

#[component]
fn OptionField(option: &'static Declaration, scope: StoredValue<Scope>, resolved: Memo<Resolved>) -> impl IntoView {
    let store = expect_context::<Store>();
    let value =
        Memo::new(move |_| resolved.read().get(option.name).map(|(value, _)| value.clone()).unwrap_or_default());
    let binding = Binding {
        value,
        origin: Memo::new(move |_| origin(&resolved.read(), option, &scope.read_value())),
        check: Callback::new(move |value: Value| option.check(&value)),
        save: Callback::new(move |value: Option<Value>| {
            let scope = scope.get_value();
            store.change(move |settings| match &value {
                // It has passed the same check.
                Some(value) => drop(scope.layer_mut(settings).set(option.name, value)),
                None => scope.layer_mut(settings).reset(option.name),
            });
        }),
    };
    let is_shared_secret = move || scope.get_value() == Scope::Defaults && option.holds_secret(&value.read());
    view! {
        <Field name=option.name label=option.label description=option.description control=Control::of(option) binding>
            <Show when=is_shared_secret>
                <p class="sl-notice sl-warning">
                    "Every spec that you open can get this secret. A site rule is safer."
                </p>
            </Show>
        </Field>
    }
}

fn origin(resolved: &Resolved, option: &Declaration, scope: &Scope) -> Origin {
    match (resolved.get(option.name).map(|(_, source)| source), scope) {
        (Some(Source::Defaults), Scope::Defaults) => Origin::Here,
        (Some(Source::Site(source)), Scope::Site(own)) if source == own => Origin::Here,
        (Some(Source::Defaults), _) => Origin::all_sites(),
        (Some(Source::Site(source)), _) => Origin::Inherited(source.clone()),
        _ => Origin::BuiltIn,
    }
}
