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

/// A built-in or configured snippet generator.
#[derive(Clone, Copy)]
struct Generator<'a> {
    name: &'a str,
    title: &'a str,
    syntax: &'a str,
}

#[derive(Clone, Copy, PartialEq)]
enum Secrets {
    Masked,
    Shown,
}

pub fn request_snippets(viewer: Viewer, operation: Operation) -> Rendered {
    let console = Console::of(viewer, operation);
    let options = viewer.options();
    let choices = choices(&options, operation);
    if choices.is_empty() {
        return Ok(().into_any());
    }
    let titles: Vec<_> = choices.iter().map(|choice| choice.title.clone()).collect();
    let choices = StoredValue::new(choices);
    let preferences = RwSignal::from(viewer.session().preferences());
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
        let choice = choice(selected.get())?;
        if !is_open.get() {
            return None;
        }
        Some(write(console, &choice.source, Secrets::Masked).map(|code| (choice.language, cut_short(code))))
    });
    // The block stays while only its code changes.
    let language = Memo::new(move |_| Some(written.get()?.map(|(language, _)| language)));
    let code = Signal::derive(move || written.get().and_then(Result::ok).map(|(_, code)| code).unwrap_or_default());
    let shown = move || {
        Some(match language.get()? {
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
    let whole =
        move || untrack(|| write(console, &choice(selected.get())?.source, Secrets::Shown).ok()).unwrap_or_default();
    let picker =
        (titles.len() > 1).then(|| view! { <Select label="Snippet language" choices=titles selected on_select /> });
    Ok(view! {
        <div class="sl-code-panel sl-snippet">
            <div class="sl-code-bar">
                <FoldButton is_open action="toggle-snippet">
                    "Code"
                </FoldButton>
                {picker}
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

fn write(console: Console, source: &Source, secrets: Secrets) -> Result<String, String> {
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
    let request = if secrets == Secrets::Masked { console.form.get().masked(&request) } else { request };
    let code = console.viewer.call(snippet_generator(name), request);
    let code = code.ok_or_else(|| format!("No plugin provides requestSnippetGenerator_{name}."))?;
    Ok(console.with_placeholders(code?))
}

/// The generators that the options offer, in their order.
fn generators(options: &Options) -> Vec<Generator<'_>> {
    let mut generators: Vec<_> =
        GENERATORS.iter().map(|it| Generator { name: it.name, title: it.title, syntax: it.syntax }).collect();
    for configured in &options.request_snippets_generators {
        let name = configured.name.as_str();
        if generators.iter().all(|generator| generator.name != name) {
            generators.push(Generator { name, title: name, syntax: "text" });
        }
        let Some(generator) = generators.iter_mut().find(|generator| generator.name == name) else { continue };
        if !configured.title.is_empty() {
            generator.title = &configured.title;
        }
        if !configured.syntax.is_empty() {
            generator.syntax = &configured.syntax;
        }
    }
    if !options.request_snippets_enabled {
        generators.truncate(1);
    } else if let Some(wanted) = &options.request_snippets_languages {
        generators = wanted.iter().filter_map(|name| generators.iter().find(|it| it.name == name).copied()).collect();
    }
    generators
}

fn choices(options: &Options, operation: Operation) -> Vec<Choice> {
    let generated = generators(options).into_iter().map(|Generator { name, title, syntax }| Choice {
        title: title.to_owned(),
        language: Language::named(syntax),
        source: Source::Generator(name.to_owned()),
    });
    let mut choices: Vec<_> = generated.collect();
    for sample in operation.code_samples() {
        let mut title = format!("{} (sample)", sample.label);
        if choices.iter().any(|choice| choice.title == title) {
            title = format!("{} (sample {})", sample.label, choices.len());
        }
        choices.push(Choice {
            title,
            language: Language::named(sample.language),
            source: Source::Sample(sample.source),
        });
    }
    choices
}
