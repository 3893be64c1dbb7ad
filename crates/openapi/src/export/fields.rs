//! Parameters and a schema's fields as a nested Markdown list.

use crate::{
    Node, NodeKey, Spec,
    schema::{Direction, NamedValue, Schema},
    spec::Parameter,
};

/// How many levels of fields are listed, how many lines in all, and how many of those below the first level.
const MAX_LEVELS: usize = 3;
const MAX_LINES: usize = 400;
const MAX_NESTED_LINES: usize = 120;
/// How many allowed values a line names.
const MAX_VALUES: usize = 20;
/// How many arrays and maps are looked through for the fields inside.
const MAX_WRAPPERS: usize = 4;

pub struct FieldList {
    direction: Direction,
    lines: Vec<String>,
    nested_lines: usize,
    /// Each schema's fields are listed once, which also ends cycles.
    listed: Vec<NodeKey>,
    is_cut_short: bool,
}

impl FieldList {
    pub fn new(direction: Direction) -> FieldList {
        FieldList { direction, lines: Vec::new(), nested_lines: 0, listed: Vec::new(), is_cut_short: false }
    }

    pub fn add_parameter(&mut self, spec: &'static Spec, parameter: &Parameter) {
        let schema = Schema::any(spec).below(parameter.schema);
        let flags =
            [(true, parameter.location.name()), (parameter.required, "required"), (parameter.deprecated, "deprecated")];
        self.add(0, &code(parameter.name), &schema, &flags, parameter.description);
    }

    pub fn add_members(&mut self, schema: &Schema, level: usize) {
        let inside = |it: &Schema| it.items().or_else(|| it.additional_properties().filter(|_| !it.has_properties()));
        let Some(schema) = std::iter::successors(Some(schema.clone()), inside).take(MAX_WRAPPERS).last() else {
            return;
        };
        let identity = schema.identity().map(Node::identity);
        if level >= MAX_LEVELS || identity.is_some_and(|it| self.listed.contains(&it)) {
            return;
        }
        self.listed.extend(identity);
        for property in schema.properties(self.direction) {
            let flags = [(property.required, "required"), (property.schema.is_deprecated(), "deprecated")];
            self.add(level, &code(property.name), &property.schema, &flags, None);
        }
        let Some(choice) = schema.choice().filter(|_| !schema.lists_values()) else { return };
        let variants: Vec<_> =
            choice.variants.iter().take(MAX_LINES).map(|it| Schema::new(schema.spec(), it.node)).collect();
        // The type, such as "string or integer", may have said it all.
        let has_details =
            |it: &Schema| it.description().is_some() || it.items().as_ref().unwrap_or(it).has_properties();
        if variants.iter().any(|it| has_details(it) || it.lists_values()) {
            for (place, variant) in variants.iter().enumerate() {
                self.add(level, &format!("Variant {}", place + 1), variant, &[], None);
            }
        }
    }

    pub fn finish(mut self) -> String {
        self.lines.extend(self.is_cut_short.then(|| "- Further fields are left out.".to_owned()));
        self.lines.join("\n")
    }

    fn add(&mut self, level: usize, name: &str, schema: &Schema, flags: &[(bool, &str)], description: Option<&str>) {
        if self.lines.len() >= MAX_LINES || (level > 0 && self.nested_lines >= MAX_NESTED_LINES) {
            self.is_cut_short = true;
            return;
        }
        self.nested_lines += usize::from(level > 0);
        let mut facts = vec![schema.type_label()];
        facts.extend(schema.format().map(str::to_owned));
        facts.extend(
            flags.iter().chain(&[(schema.is_nullable(), "nullable")]).filter(|it| it.0).map(|it| it.1.to_owned()),
        );
        facts.extend(schema.constraints());
        facts.extend(schema.patterns().map(|pattern| format!("matches {}", code(pattern))));
        facts.extend(schema.default_value().map(|value| format!("default {}", code(&value.to_value().to_text()))));
        let mut notes: Vec<_> =
            description.or(schema.description()).unwrap_or_default().split_whitespace().map(str::to_owned).collect();
        notes.extend(allowed_values(&schema.items().unwrap_or_else(|| schema.clone())));
        let colon = if notes.is_empty() { "" } else { ": " };
        self.lines.push(format!("{}- {name} ({}){colon}{}", "  ".repeat(level), facts.join(", "), notes.join(" ")));
        self.add_members(schema, level + 1);
    }
}

/// `text` as inline code, whatever backticks it holds.
pub fn code(text: &str) -> String {
    let ticks = "`".repeat(longest_backticks(text) + 1);
    let padding = if ticks.len() > 1 || text.is_empty() { " " } else { "" };
    format!("{ticks}{padding}{}{padding}{ticks}", text.replace(['\r', '\n'], " "))
}

pub fn longest_backticks(text: &str) -> usize {
    text.split(|it| it != '`').map(str::len).max().unwrap_or(0)
}

fn allowed_values(schema: &Schema) -> Option<String> {
    let values = schema.named_values();
    let named =
        |it: &NamedValue| code(&it.value.to_text()) + &it.name.map(|name| format!(" ({name})")).unwrap_or_default();
    let mut shown: Vec<_> = values.iter().take(MAX_VALUES).map(named).collect();
    shown.extend((values.len() > MAX_VALUES).then(|| format!("and {} more", values.len() - MAX_VALUES)));
    (!shown.is_empty()).then(|| format!("Allowed: {}.", shown.join(", ")))
}
