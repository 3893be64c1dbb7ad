//! The request as code, live, with the operation's own code samples as further choices.

use leptos::prelude::*;
use speclens_openapi::{Operation, highlight::Language, snippet::GENERATORS};
use speclens_settings::Options;

use super::console::Console;
use crate::{
    ui::{CopyButton, FoldButton, Select},
    viewer_core::{Viewer, parts::CodeBlock, registry::Rendered, slots::snippet_generator},
};

/// A longer snippet is cut on screen, and whole when copied.
const MAX_SHOWN_BYTES: usize = 100_000;

#[derive(Clone, PartialEq)]
struct Choice {
    title: String,
    language: Language,
    source: Source,
}

#[derive(Clone, PartialEq)]
enum Source {
    Generator(String),
    Sample(&'static str),
}

pub fn request_snippets(viewer: Viewer, operation: Operation) -> Rendered {
    let (console, options) = (Console::of(viewer, operation), viewer.options());
    let choices = choices(&options, operation);
    if choices.is_empty() {
        return Ok(().into_any());
    }
    let titles: Vec<_> = choices.iter().map(|choice| choice.title.clone()).collect();
    let (choices, preferences) = (StoredValue::new(choices), RwSignal::from(viewer.session().preferences()));
    let selected = Memo::new(move |_| {
        choices.read_value().iter().position(|it| it.title == preferences.read().snippet).unwrap_or(0)
    });
    let choice = move |index: usize| choices.with_value(|choices| choices.get(index).cloned());
    let is_open = RwSignal::new(options.request_snippets_default_expanded);
    let on_select = move |index| {
        preferences.write().snippet = choice(index).map(|choice| choice.title).unwrap_or_default();
        is_open.set(true);
    };
    let written = Memo::new(move |_| {
        let choice = choice(selected.get()).filter(|_| is_open.get())?;
        Some(write(console, &choice.source, true).map(|code| (choice.language, cut_short(code))))
    });
    // The block stays while only its code changes.
    let form = Memo::new(move |_| Some(written.get()?.map(|(language, _)| language)));
    let code = Signal::derive(move || written.get().and_then(Result::ok).map(|(_, code)| code).unwrap_or_default());
    let shown = move || {
        Some(match form.get()? {
            Ok(language) => {
                view! { <CodeBlock viewer code language label="Request snippet" part="snippet" /> }.into_any()
            }
            Err(reason) => view! {
                <p class="sl-code-note" data-part="snippet-refused">
                    {reason}
                </p>
            }
            .into_any(),
        })
    };
    let whole = move || untrack(|| write(console, &choice(selected.get())?.source, false).ok()).unwrap_or_default();
    Ok(view! {
        <div class="sl-code-panel sl-snippet">
            <div class="sl-code-bar">
                <FoldButton is_open action="toggle-snippet">
                    "Code"
                </FoldButton>
                {(titles.len() > 1)
                    .then(|| view! { <Select label="Snippet language" choices=titles selected on_select /> })}
                <CopyButton label="Copy the snippet, with its secrets" action="copy-snippet" text=whole />
            </div>
            {shown}
        </div>
    }
    .into_any())
}

fn cut_short(mut code: String) -> String {
    if code.len() > MAX_SHOWN_BYTES {
        code.truncate(code.floor_char_boundary(MAX_SHOWN_BYTES));
        code.push_str("\n… (copy the snippet to get all of it)");
    }
    code
}

fn write(console: Console, source: &Source, is_masked: bool) -> Result<String, String> {
    let name = match source {
        Source::Sample(code) => return Ok((*code).to_owned()),
        Source::Generator(name) => name,
    };
    // An interceptor runs only for a request that is sent, so its changes show until the inputs change again.
    let live = console.request()?;
    let request = match console.state.run.sent.get() {
        Some(sent) if sent.original == live && console.viewer.options().show_mutated_request => sent.intercepted,
        _ => live,
    };
    let request = if is_masked { console.form.get().masked(&request) } else { request };
    let code = console.viewer.call(snippet_generator(name), request);
    Ok(console.with_placeholders(code.ok_or_else(|| format!("No plugin provides requestSnippetGenerator_{name}."))??))
}

fn choices(options: &Options, operation: Operation) -> Vec<Choice> {
    let mut generators: Vec<_> = GENERATORS.iter().map(|it| (it.name, it.title, it.syntax)).collect();
    for configured in &options.request_snippets_generators {
        let place = generators.iter().position(|(name, ..)| *name == configured.name).unwrap_or_else(|| {
            generators.push((&configured.name, &configured.name, "text"));
            generators.len() - 1
        });
        if let Some((_, title, syntax)) = generators.get_mut(place) {
            *title = if configured.title.is_empty() { title } else { &configured.title };
            *syntax = if configured.syntax.is_empty() { syntax } else { &configured.syntax };
        }
    }
    if !options.request_snippets_enabled {
        generators.truncate(1);
    } else if let Some(wanted) = &options.request_snippets_languages {
        generators = wanted.iter().filter_map(|wanted| generators.iter().find(|it| it.0 == wanted).copied()).collect();
    }
    let generated = generators.into_iter().map(|(name, title, syntax)| Choice {
        title: title.to_owned(),
        language: Language::named(syntax),
        source: Source::Generator(name.to_owned()),
    });
    let mut choices: Vec<_> = generated.collect();
    for sample in operation.code_samples() {
        let is_taken = |title: &String| choices.iter().any(|choice| choice.title == *title);
        let title = Some(format!("{} (sample)", sample.label)).filter(|title| !is_taken(title));
        let title = title.unwrap_or_else(|| format!("{} (sample {})", sample.label, choices.len()));
        choices.push(Choice {
            title,
            language: Language::named(sample.language),
            source: Source::Sample(sample.source),
        });
    }
    choices
}
