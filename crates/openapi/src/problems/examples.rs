//! Examples, defaults and listed values that contradict their schema.

use super::{Category, Checker, Task, parts::Part};
use crate::{
    Document, Format, Kind, Node, Version,
    media::is_json,
    schema::Schema,
    validate::{is_mistyped, lists_items},
};

#[derive(Clone, Copy)]
pub struct Example {
    /// `example` or `default`.
    noun: &'static str,
    schema: Node<'static>,
    value: Node<'static>,
    strings: Strings,
    /// The reference to a shared example, which may fit one of its uses and not another.
    used_at: Option<Node<'static>>,
}

/// What an example that is a string stands for.
#[derive(Clone, Copy, PartialEq)]
enum Strings {
    Themselves,
    /// Perhaps the value as it is written in a URL or a header, such as `10` or `a,b`.
    ParameterText,
    /// A whole body in a format other than JSON.
    BodyText,
}

impl Checker {
    #[inline(never)]
    pub(super) fn queue_examples(&mut self, part: Part, node: Node<'static>) {
        if part == Part::Schema {
            return self.queue_own_values(node, Strings::Themselves);
        }
        let Some(schema) = node.get("schema") else {
            // A Swagger 2.0 parameter or header is its own schema, and so are its items.
            if matches!(part, Part::Parameter | Part::Header) && self.spec.version() == Version::Swagger2 {
                for schema in std::iter::successors(Some(node), |it| it.get("items")) {
                    self.queue_own_values(schema, Strings::ParameterText);
                }
            }
            return;
        };
        let mut queue = |value, strings, used_at| {
            self.pending.push(Task::Example(Example { noun: "example", schema, value, strings, used_at }))
        };
        let strings = match part {
            Part::Response if self.spec.version() == Version::Swagger2 => {
                return node.entries_of("examples").for_each(|(_, value)| queue(value, Strings::BodyText, None));
            }
            Part::MediaType if node.key().is_some_and(is_json) => Strings::Themselves,
            Part::MediaType => Strings::BodyText,
            Part::Parameter | Part::Header => Strings::ParameterText,
            _ => return,
        };
        node.get("example").into_iter().for_each(|value| queue(value, strings, None));
        for (_, written) in node.entries_of("examples") {
            let Ok(example) = self.spec.resolve(written) else { continue };
            let used_at = (example != written).then_some(written);
            example.get("value").into_iter().for_each(|value| queue(value, strings, used_at));
            example.get("dataValue").into_iter().for_each(|value| queue(value, Strings::Themselves, used_at));
        }
    }

    /// `strings` is about the examples. A default is always the value itself.
    fn queue_own_values(&mut self, schema: Node<'static>, strings: Strings) {
        self.check_listed_values(schema);
        let examples =
            Schema::examples_in(schema).map(|value| Example { noun: "example", schema, value, strings, used_at: None });
        // Generators write null where there is no default.
        let default = schema.get("default").filter(|value| value.kind() != Kind::Null);
        let default = default.map(|value| Example {
            noun: "default",
            schema,
            value,
            strings: Strings::Themselves,
            used_at: None,
        });
        self.pending.extend(examples.chain(default).map(Task::Example));
    }

    fn check_listed_values(&mut self, schema: Node<'static>) {
        let Some(values) = schema.get("enum") else { return };
        if lists_items(schema) {
            let message = "This \"enum\" belongs under \"items\". It is read as if it stood there".to_owned();
            self.report.add(Category::Example, values, message);
        } else if let Some(listed) = values.items().find(|&listed| is_mistyped(schema, listed))
            && let Some(violation) = self.example_validator.check(schema, listed).first()
        {
            self.report.add(Category::Example, listed, format!("A value of this \"enum\" {}", violation.predicate()));
        }
    }

    #[inline(never)]
    pub(super) fn check_example(&mut self, example: Example) {
        self.example_validator.take_given_up();
        // Many tools replace a `$ref` inside an example, so what it stands for is unknown.
        let is_reference = |node: Node| node.str("$ref").is_some();
        if is_reference(example.value) || self.is_serialised(example) {
            return;
        }
        let mut violations =
            self.example_validator.check_except(example.schema, example.value, &is_reference).into_iter();
        let has_given_up = self.example_validator.take_given_up();
        let Some(first) = violations.next() else {
            if has_given_up {
                self.report.add_unchecked(example.value);
            }
            return;
        };
        let mut message = if first.node == example.value {
            format!("The {} {}", example.noun, first.predicate())
        } else {
            let message = first.message.strip_prefix("Item ").map_or(first.message.clone(), |it| format!("item {it}"));
            format!("In this {}, {message}", example.noun)
        };
        if violations.len() > 0 {
            message = format!("{message} (and {} more)", violations.len());
        }
        self.report.add_for(example.used_at.unwrap_or(first.node), Category::Example, first.node, message);
    }

    fn is_serialised(&self, Example { schema, value, strings, .. }: Example) -> bool {
        // In a URL or a header, `12` and `"12"` are the same.
        if let (Strings::ParameterText, Some(text), None) = (strings, value.as_text(), value.as_str()) {
            return self.example_validator.check_value(schema, &text.into()).is_empty();
        }
        let Some(text) = value.as_str().filter(|_| strings != Strings::Themselves) else { return false };
        let has_members = |schema: Node| {
            schema.str("type").into_iter().chain(schema.texts_of("type")).any(|name| matches!(name, "array" | "object"))
        };
        let parsed = || Some(Document::parse_as(text.to_owned(), Format::Json)).filter(|it| it.error().is_none());
        strings == Strings::BodyText
            || self.spec.resolve(schema).is_ok_and(has_members)
            || parsed().is_some_and(|parsed| self.example_validator.is_valid(schema, parsed.root()))
    }
}
