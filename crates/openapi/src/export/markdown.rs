//! An operation as Markdown that stands alone in a ticket, a chat or a prompt. It holds nothing that the user entered.

use std::collections::HashSet;

use super::fields::{FieldList, code, longest_backticks};
use crate::{
    Operation,
    example::{self, Example, Wishes},
    schema::{Direction, Schema},
    spec::{MediaType, Parameter, Response, Role},
};

pub fn operation_as_markdown(operation: Operation) -> String {
    let mut page = Page { operation, blocks: Vec::new(), described: HashSet::new() };
    page.introduction();
    page.security();
    let parameters = operation.parameters();
    if !parameters.is_empty() {
        page.add("## Parameters");
        page.parameters(&parameters, Direction::Request);
    }
    match operation.request_body() {
        Some(Ok(body)) => {
            page.add(if body.required { "## Request body (required)" } else { "## Request body" });
            page.add(body.description.unwrap_or_default());
            page.content(&body.content, Direction::Request);
        }
        Some(Err(failure)) => page.add(&format!("## Request body\n\n{failure}")),
        None => {}
    }
    let responses = operation.responses();
    if !responses.is_empty() {
        page.add("## Responses");
        responses.iter().for_each(|response| page.response(response));
    }
    page.callbacks();
    page.blocks.join("\n\n") + "\n"
}

struct Page {
    operation: Operation,
    blocks: Vec<String>,
    /// The bodies that have been written out. Error responses often share one.
    described: HashSet<String>,
}

impl Page {
    fn introduction(&mut self) {
        let operation = self.operation;
        let title = operation.summary().or(operation.id()).unwrap_or(operation.path);
        self.add(&format!("# {}", title.split_whitespace().collect::<Vec<_>>().join(" ")));
        self.add(&code(&operation.label()));
        self.add(if operation.is_deprecated() { "**Deprecated.**" } else { "" });
        self.add(operation.description().unwrap_or_default());
        let server = operation.servers().into_iter().next().filter(|_| operation.role == Role::Path);
        let address = server.map(|server| match server.url(operation.spec, |_| None) {
            // A relative server takes over the login in the spec's own address.
            Ok(url) if url.has_host() => format!("{}://{}", url.scheme(), &url[url::Position::BeforeHost..]),
            _ => server.template,
        });
        let facts = [
            address.map(|address| format!("- Server: {}", code(&address))),
            operation.id().map(|id| format!("- Operation id: {}", code(id))),
        ];
        self.add(&facts.into_iter().flatten().collect::<Vec<_>>().join("\n"));
    }

    fn security(&mut self) {
        let (spec, alternatives) = (self.operation.spec, self.operation.security());
        let schemes = spec.security_schemes();
        let scheme = |(name, scopes): &(&str, Vec<&str>)| {
            let node = schemes.iter().find(|(own, _)| own == name).and_then(|&(_, node)| spec.resolve(node).ok());
            let mut facts: Vec<_> = node
                .iter()
                .flat_map(|it| ["type", "scheme"].map(|key| it.str(key)))
                .flatten()
                .map(str::to_owned)
                .collect();
            facts.extend(node.and_then(|it| Some(format!("{} {}", it.str("in")?, code(it.str("name")?)))));
            facts.extend(scopes.iter().map(|scope| format!("scope {}", code(scope))));
            if facts.is_empty() { code(name) } else { format!("{} ({})", code(name), facts.join(", ")) }
        };
        let line = |schemes: &Vec<_>| match schemes.iter().map(scheme).collect::<Vec<_>>().join(" and ") {
            all if all.is_empty() => "- None".to_owned(),
            all => format!("- {all}"),
        };
        if !alternatives.is_empty() {
            self.add(if alternatives.len() > 1 { "## Authorization (one of)" } else { "## Authorization" });
            self.add(&alternatives.iter().map(line).collect::<Vec<_>>().join("\n"));
        }
    }

    fn parameters(&mut self, parameters: &[Parameter], direction: Direction) {
        let mut list = FieldList::new(direction);
        parameters.iter().for_each(|parameter| list.add_parameter(self.operation.spec, parameter));
        self.add(&list.finish());
    }

    fn response(&mut self, response: &Response) {
        self.add(&format!("### {}", response.status));
        self.add(&response.failure.as_ref().map(ToString::to_string).unwrap_or_default());
        self.add(response.description.or(response.summary).unwrap_or_default());
        self.parameters(&response.headers.iter().flatten().cloned().collect::<Vec<_>>(), Direction::Response);
        self.content(&response.content, Direction::Response);
    }

    /// Names every media type, and describes the first that is JSON, or else the first.
    fn content(&mut self, content: &[MediaType], direction: Direction) {
        let spec = self.operation.spec;
        let Some(shown) = content.iter().find(|it| it.essence().ends_with("json")).or(content.first()) else { return };
        let names = content.iter().map(|it| code(it.name)).collect::<Vec<_>>().join(", ");
        let schema = shown.schema.or(shown.item_schema).map(|node| Schema::new(spec, node));
        self.add(&schema.as_ref().map_or(names.clone(), |schema| format!("{names}: {}", schema.type_label())));
        let mut list = FieldList::new(direction);
        schema.iter().for_each(|schema| list.add_members(schema, 0));
        let examples = Example::of_media_type(spec, shown);
        let sample = example::for_media_type(spec, shown, examples.first(), &Wishes::new(direction));
        let blocks = [list.finish(), sample.map(|sample| fenced(&sample.text, shown)).unwrap_or_default()];
        for block in blocks {
            if !self.described.contains(&block) {
                self.add(&block);
                self.described.insert(block);
            }
        }
    }

    fn callbacks(&mut self) {
        let mut lines = Vec::new();
        for callback in self.operation.callbacks() {
            let operations = callback.operations.into_iter().flatten();
            lines.extend(operations.map(|operation| format!("- {}: {}", callback.name, code(&operation.label()))));
        }
        if !lines.is_empty() {
            self.add(&format!("## Callbacks\n\n{}", lines.join("\n")));
        }
    }

    fn add(&mut self, block: &str) {
        self.blocks.extend(Some(block.trim()).filter(|block| !block.is_empty()).map(str::to_owned));
    }
}

fn fenced(text: &str, media_type: &MediaType) -> String {
    let language = ["json", "xml", "yaml"].into_iter().find(|it| media_type.essence().ends_with(it)).unwrap_or("");
    let fence = "`".repeat(longest_backticks(text).max(2) + 1);
    format!("{fence}{language}\n{}\n{fence}", text.trim_end())
}
