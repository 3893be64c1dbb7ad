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
    Ok(picker(viewer, viewer.spec().servers()))
}

pub fn operation_servers(viewer: Viewer, operation: Operation) -> Rendered {
    Ok(operation.own_servers().map(|servers| picker(viewer, servers)).into_any())
}

fn picker(viewer: Viewer, servers: Vec<Server>) -> AnyView {
    let chosen = ChosenServers::of(viewer);
    let label = |server: &Server| match server.name {
        Some(name) => format!("{name}: {}", server.template),
        None => server.template.clone(),
    };
    let choices = servers.iter().map(label).chain(["Your own server…".to_owned()]).collect();
    let own_index = servers.len();
    let servers = StoredValue::new(servers);
    let selected =
        Memo::new(move |_| servers.with_value(|it| chosen.get().selected(viewer.spec(), it)).unwrap_or(own_index));
    let on_select = move |index| servers.with_value(|it| chosen.change(|choices| choices.select(it, Some(index))));
    let details = move |index: usize| match servers.with_value(|servers| servers.get(index).cloned()) {
        Some(server) => server_details(viewer, server),
        None => own_server(chosen),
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
            Ok(url) if is_obvious(url.as_str()) => None,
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

fn own_server(chosen: ChosenServers) -> AnyView {
    view! {
        <input
            class="sl-input"
            data-part="own-server"
            aria-label="Address of your server"
            placeholder="http://localhost:8080"
            spellcheck="false"
            prop:value=move || chosen.get().own().to_owned()
            on:input=move |event| chosen.change(|choices| choices.set_own(&event_target_value(&event)))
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
