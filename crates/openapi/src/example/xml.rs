//! Values as XML, shaped by the schema's `xml` objects.

use crate::{
    Node, Value,
    schema::{Picks, Place, Schema},
};

/// The root element of a schema that has no name.
const PLACEHOLDER_ROOT: &str = "root";
const PLACEHOLDER_ITEM: &str = "item";
const SCHEMA_INSTANCE: &str = "http://www.w3.org/2001/XMLSchema-instance";

pub(super) fn write_xml(schema: &Schema, value: &Value, picks: &Picks) -> String {
    let mut document = Element::default();
    let name = schema.name().unwrap_or(PLACEHOLDER_ROOT);
    document.add(&Member { schema, name, place: Place::default(), is_root: true }, value, picks);
    let mut text = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
    document.children.iter().for_each(|child| child.write(Some(0), &mut text));
    text
}

struct Member<'a> {
    schema: &'a Schema,
    /// The name that it has unless `xml.name` gives another.
    name: &'a str,
    place: Place,
    is_root: bool,
}

#[derive(Default)]
struct Element {
    name: String,
    attributes: Vec<(String, String)>,
    children: Vec<Content>,
}

enum Content {
    Element(Element),
    /// Already escaped.
    Text(String),
}

impl Element {
    fn add(&mut self, member: &Member, value: &Value, picks: &Picks) {
        let schema = member.schema.picked(picks, &member.place);
        let xml = |key: &str| schema.all("xml").find_map(|xml| xml.get(key));
        let is_set = |key| xml(key).and_then(Node::as_bool) == Some(true);
        let is_array = matches!(value, Value::Array(_));
        let node_type = match xml("nodeType").and_then(Node::as_str) {
            _ if member.is_root => "element",
            Some(node_type) => node_type,
            None if is_set("attribute") => "attribute",
            None if is_array && !is_set("wrapped") => "none",
            None => "element",
        };
        // An array's own name counts only when it wraps its items.
        let own_name = xml("name").and_then(Node::as_text).filter(|_| node_type != "none").unwrap_or(member.name);
        let prefix = xml("prefix").and_then(Node::as_text).map(valid_name);
        let name = prefix.iter().cloned().chain([valid_name(own_name)]).collect::<Vec<_>>().join(":");
        // A prefix that is bound to nothing would not be well-formed.
        let unbound = || prefix.as_ref().map(|prefix| format!("urn:example:{prefix}"));
        let namespace = xml("namespace").and_then(Node::as_text).map(str::to_owned);
        let declaration = prefix.as_ref().map_or("xmlns".to_owned(), |prefix| format!("xmlns:{prefix}"));
        match node_type {
            "attribute" if *value == Value::Null => {}
            "attribute" => {
                namespace.or_else(unbound).filter(|_| prefix.is_some()).inspect(|it| self.set(&declaration, it));
                self.set(&name, &value.to_text());
            }
            "text" => self.children.push(Content::Text(escaped(&value.to_text()))),
            "cdata" => {
                let text = value.to_text().replace(is_forbidden, "\u{fffd}").replace("]]>", "]]]]><![CDATA[>");
                self.children.push(Content::Text(format!("<![CDATA[{text}]]>")));
            }
            "none" => self.fill(&Member { schema: &schema, place: member.place.clone(), ..*member }, value, picks),
            _ => {
                let mut element = Element { name, ..Element::default() };
                namespace.or_else(unbound).inspect(|namespace| element.set(&declaration, namespace));
                element.fill(
                    &Member { schema: &schema, name: own_name, place: member.place.clone(), ..*member },
                    value,
                    picks,
                );
                self.children.push(Content::Element(element));
            }
        }
    }

    fn fill(&mut self, outer: &Member, value: &Value, picks: &Picks) {
        let any = || outer.schema.below([]);
        match value {
            Value::Object(entries) => {
                for (name, value) in entries {
                    let (schema, place) = match outer.schema.property(name) {
                        Some(schema) => (schema, outer.place.property(name)),
                        None => (outer.schema.additional_properties().unwrap_or_else(any), outer.place.members()),
                    };
                    self.add(&Member { schema: &schema, name, place, is_root: false }, value, picks);
                }
            }
            Value::Array(items) => {
                let (prefix, rest) = (outer.schema.prefix_items(), outer.schema.items().unwrap_or_else(any));
                for (index, item) in items.iter().enumerate() {
                    let (schema, place) = match prefix.get(index) {
                        Some(schema) => (schema, outer.place.position(index)),
                        None => (&rest, outer.place.members()),
                    };
                    let name = if outer.is_root { schema.name().unwrap_or(PLACEHOLDER_ITEM) } else { outer.name };
                    self.add(&Member { schema, name, place, is_root: false }, item, picks);
                }
            }
            Value::Null => {
                self.set("xmlns:xsi", SCHEMA_INSTANCE);
                self.set("xsi:nil", "true");
            }
            scalar => self.children.push(Content::Text(escaped(&scalar.to_text()))),
        }
    }

    fn set(&mut self, name: &str, value: &str) {
        if self.attributes.iter().all(|(taken, _)| taken != name) {
            self.attributes.push((name.to_owned(), value.to_owned()));
        }
    }
}

impl Content {
    /// `depth` is `None` beside text, where added white space would change the content.
    fn write(&self, depth: Option<usize>, out: &mut String) {
        let element = match self {
            Content::Text(text) => return out.push_str(text),
            Content::Element(element) => element,
        };
        start_line(depth, out);
        out.extend(["<", &element.name]);
        for (name, value) in &element.attributes {
            out.extend([" ", name, "=\"", &escaped(value).replace('"', "&quot;"), "\""]);
        }
        if element.children.is_empty() {
            return out.push_str("/>");
        }
        out.push('>');
        let depth = depth.filter(|_| element.children.iter().all(|child| matches!(child, Content::Element(_))));
        element.children.iter().for_each(|child| child.write(depth.map(|depth| depth + 1), out));
        start_line(depth, out);
        out.extend(["</", &element.name, ">"]);
    }
}

fn start_line(depth: Option<usize>, out: &mut String) {
    if let Some(depth) = depth {
        out.extend(std::iter::once("\n").chain(std::iter::repeat_n("  ", depth)));
    }
}

fn valid_name(name: &str) -> String {
    let name = name.replace(|it: char| !it.is_alphanumeric() && !"_-.".contains(it), "_");
    if name.starts_with(|it: char| it.is_alphabetic() || it == '_') { name } else { format!("_{name}") }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(is_forbidden, "\u{fffd}")
}

fn is_forbidden(character: char) -> bool {
    (character < ' ' && !"\t\n\r".contains(character)) || matches!(character, '\u{fffe}' | '\u{ffff}')
}
