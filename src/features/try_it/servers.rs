//! The server pickers: the spec's, in the overview, and an operation's own.

use leptos::prelude::*;
use speclens_openapi::{
    Operation,
    spec::{Server, ServerVariable},
};

use crate::{
    ui::{Select, afresh},
    viewer_core::{Viewer, parts::Markdown, registry::Rendered, servers::ChosenServers, slots::SERVER_PICKER},
};

pub fn servers_container(viewer: Viewer, (): ()) -> Rendered {
    Ok(viewer.render(SERVER_PICKER, ()))
}

pub fn spec_servers(viewer: Viewer, (): ()) -> Rendered {
    Ok(picker(viewer, viewer.spec().servers(), viewer.spec().server_at_own_origin().map(String::from)))
}

pub fn operation_servers(viewer: Viewer, operation: Operation) -> Rendered {
    Ok(operation.own_servers().map(|servers| picker(viewer, servers, None)).into_any())
}

/// `own_origin` is a ready address for the user's own server, and is stored as one.
fn picker(viewer: Viewer, servers: Vec<Server>, own_origin: Option<String>) -> AnyView {
    let chosen = ChosenServers::of(viewer);
    let label = |server: &Server| match server.name {
        Some(name) => format!("{name}: {}", server.template),
        None => server.template.clone(),
    };
    let of_origin = own_origin.iter().map(|address| format!("Where this spec came from: {address}"));
    let choices = servers.iter().map(label).chain(["Your own server…".to_owned()]).chain(of_origin).collect();
    let (own_index, origin_index) = (servers.len(), servers.len() + 1);
    let (servers, own_origin) = (StoredValue::new(servers), StoredValue::new(own_origin));
    // The input must not vanish while its text happens to be that address.
    let is_typing = RwSignal::new(false);
    let selected = Memo::new(move |_| {
        let choices = chosen.get();
        let is_at_origin = !is_typing.get() && own_origin.read_value().as_deref() == Some(choices.own());
        let named = servers.with_value(|it| choices.selected(viewer.spec(), it));
        named.unwrap_or(if is_at_origin { origin_index } else { own_index })
    });
    let on_select = move |index| {
        is_typing.set(index == own_index);
        chosen.change(|choices| {
            choices.select(&servers.read_value(), Some(index));
            if let Some(address) = own_origin.get_value().filter(|_| index == origin_index) {
                choices.set_own(&address);
            }
        });
    };
    let details = move |index: usize| match servers.with_value(|servers| servers.get(index).cloned()) {
        Some(server) => server_details(viewer, server),
        None if index == origin_index => ().into_any(),
        None => own_server(chosen, is_typing),
    };
    let address = move || {
        let servers = servers.get_value();
        let is_obvious = |url: &str| {
            let written =
                servers.get(selected.get()).map_or_else(|| chosen.get().own().to_owned(), |it| it.template.clone());
            written.trim_end_matches('/') == url.trim_end_matches('/')
        };
        match chosen.get().url(viewer.spec(), &servers) {
            Ok(url) if !matches!(url.scheme(), "http" | "https") => {
                Some("This is not an http or https address, so requests need another server.".to_owned())
            }
            Ok(url) if is_obvious(url.as_str()) && selected.get() != origin_index => None,
            Ok(url) => Some(url.to_string()),
            Err(cause) => Some(cause),
        }
    };
    let failure = move || {
        let cause = chosen.failure.get()?;
        Some(view! { <p class="sl-notice sl-warning">{format!("The server choice was not saved. {cause}")}</p> })
    };
    view! {
        <div class="sl-servers" data-part="servers">
            <span class="sl-label">"Server"</span>
            <Select label="Server" choices selected on_select />
            {afresh(move || selected.get(), details)}
            <p class="sl-server-address" data-part="server-url">
                {address}
            </p>
            {failure}
        </div>
    }
    .into_any()
}

fn own_server(chosen: ChosenServers, is_typing: RwSignal<bool>) -> AnyView {
    view! {
        <input
            class="sl-input"
            data-part="own-server"
            aria-label="Address of your server"
            placeholder="http://localhost:8080"
            spellcheck="false"
            prop:value=move || chosen.get().own().to_owned()
            on:input=move |event| {
                is_typing.set(true);
                chosen.change(|choices| choices.set_own(&event_target_value(&event)));
            }
        />
    }
    .into_any()
}

fn server_details(viewer: Viewer, server: Server) -> AnyView {
    let variables = server.variables.iter().map(|it| variable(viewer, server.clone(), it.clone())).collect_view();
    let description = server.description.map(|text| view! { <Markdown viewer text under_level=2 /> });
    (description, variables).into_any()
}

fn variable(viewer: Viewer, server: Server, variable: ServerVariable) -> AnyView {
    let ServerVariable { name, default, mut choices, description } = variable;
    let chosen = ChosenServers::of(viewer);
    let server = StoredValue::new(server);
    let value = move || server.with_value(|it| chosen.get().variable(it, name)).unwrap_or_else(|| default.to_owned());
    let set = move |event: web_sys::Event| {
        server.with_value(|it| chosen.change(|choices| choices.set_variable(it, name, &event_target_value(&event))));
    };
    let control = if choices.is_empty() {
        view! { <input class="sl-input" data-variable=name spellcheck="false" prop:value=value on:input=set /> }
            .into_any()
    } else {
        // A default that is not among the choices is a fault of the spec's, but it is what is used.
        if !choices.contains(&default) {
            choices.insert(0, default);
        }
        let option = move |choice| {
            view! {
                <option value=choice prop:selected=move || value() == choice>
                    {choice}
                </option>
            }
        };
        view! {
            <select class="sl-select" data-variable=name on:change=set>
                {choices.into_iter().map(option).collect_view()}
            </select>
        }
        .into_any()
    };
    view! {
        <label class="sl-server-variable" title=description>
            <code>{name}</code>
            {control}
        </label>
    }
    .into_any()
}
