//! The plugins: which run, in what order, and with what settings.

mod card;
mod choices;
mod editor;
mod inspect;

use leptos::prelude::*;

use self::{card::PluginCard, editor::Editor};
use super::{Section, field::OriginNote, scope::Scope};
use crate::{
    store::Store,
    widgets::{Glyph, Icon},
};

pub const TITLE: &str = "Plugins";

#[component]
pub fn Plugins(scope: StoredValue<Scope>) -> impl IntoView {
    let store = expect_context::<Store>();
    let plugins = Memo::new(move |_| scope.read_value().resolve(&store.settings.read()).plugins);
    let names = move || plugins.read().iter().map(|plugin| plugin.name.clone()).collect::<Vec<_>>();
    let order_origin = Memo::new(move |_| choices::order_origin(&store.settings.read(), &scope.read_value()));
    let reset_order = Callback::new(move |()| {
        let scope = scope.get_value();
        store.change(move |settings| choices::set_order(settings, &scope, &[]));
    });
    let is_adding = RwSignal::new(editor::has_draft(None));
    view! {
        <Section
            title=TITLE
            about="They load from top to bottom, and a later one can wrap or replace an earlier one's parts."
        >
            <div class="sl-card" data-part="plugins">
                <For each=names key=Clone::clone let:name>
                    <PluginCard name scope plugins />
                </For>
                <Show when=move || scope.get_value() != Scope::Defaults>
                    <div class="sl-plugin sl-setting-title">
                        <h3>"Order"</h3>
                        <OriginNote origin=order_origin subject="the order of plugins".to_owned() reset=reset_order />
                    </div>
                </Show>
                <div class="sl-panel">
                    <Show when=move || !is_adding.get()>
                        <button class="sl-button" data-action="add-plugin" on:click=move |_| is_adding.set(true)>
                            <Icon glyph=Glyph::Plus />
                            "Add your own plugin"
                        </button>
                    </Show>
                    <Show when=move || is_adding.get()>
                        <Editor existing=None scope on_close=Callback::new(move |()| is_adding.set(false)) />
                    </Show>
                </div>
            </div>
        </Section>
    }
}
