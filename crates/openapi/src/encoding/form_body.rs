//! URL-encoded and multipart bodies, as their `encoding` says.

use super::{
    Body, File, Header, Part, PartContent, boundary,
    style::{Escape, RESERVED_IN_QUERY, Styling, is_container, join_pairs, plain_text},
};
use crate::{
    Value, media,
    spec::{Encoding, MediaType},
    text::{encode, encode_bytes},
};

/// One field of a form, or one item of a multipart body whose parts have no names.
pub struct Member {
    pub name: String,
    pub content: MemberContent,
    /// The part's headers, which may choose its `Content-Type`.
    pub headers: Vec<Header>,
}

pub enum MemberContent {
    Value(Value),
    File {
        file: File,
        /// The text to send in place of the file's bytes, where the schema asks for Base64.
        encoded: Option<String>,
        schema_type: Option<&'static str>,
    },
}

/// `value` as a body of `media_type`. `None` unless that is a form, and `value` an object or a multipart array.
pub fn form_body(media_type: &MediaType, value: &Value) -> Option<Body> {
    let members = match value {
        _ if !media::is_form(media_type.name) => return None,
        Value::Object(entries) => entries.iter().map(|(name, value)| Member::value(name, value.clone())).collect(),
        Value::Array(items) if media_type.essence() != media::URLENCODED => {
            items.iter().map(|item| Member::value("", item.clone())).collect()
        }
        _ => return None,
    };
    Some(encode_members(media_type, members))
}

pub fn encode_members(media_type: &MediaType, members: Vec<Member>) -> Body {
    let default = Encoding::default();
    let with_encoding = members.into_iter().enumerate().map(|(index, member)| {
        let named = media_type.encoding.iter().find(|(name, _)| *name == member.name).map(|(_, encoding)| encoding);
        let placed = || media_type.prefix_encoding.get(index).or(media_type.item_encoding.as_ref());
        let encoding = if member.name.is_empty() { placed() } else { named };
        (member, encoding.unwrap_or(&default))
    });
    if media_type.essence() == media::URLENCODED {
        return Body::Text(join_pairs(
            with_encoding.flat_map(|(member, encoding)| member.pairs(encoding)).collect(),
            "&",
        ));
    }
    // OpenAPI 3.0 allows no styles here, but specs such as Stripe's rely on them, and 3.1 agrees.
    let has_styles = media_type.essence() == media::FORM_DATA;
    Body::Multipart(with_encoding.flat_map(|(member, encoding)| member.parts(encoding, has_styles)).collect())
}

/// A value as the content of a parameter or a field. Text that already looks like JSON is taken for JSON.
pub fn content_text(value: &Value, media_type: &str) -> String {
    let is_json_already = value.as_str().is_some_and(|text| text.trim_start().starts_with(['{', '[', '"']));
    if media::is_json(media_type) && !is_json_already { value.to_json() } else { plain_text(value) }
}

impl Member {
    pub fn value(name: &str, value: Value) -> Member {
        Member { name: name.to_owned(), content: MemberContent::Value(value), headers: Vec::new() }
    }

    fn pairs(self, encoding: &Encoding) -> Vec<(String, String)> {
        let pair = |bytes: &[u8]| (encode(&self.name), encode_bytes(bytes));
        match (&self.content, encoding.style) {
            (MemberContent::File { encoded: Some(text), .. }, _) => vec![pair(text.as_bytes())],
            (MemberContent::File { file, .. }, _) => vec![pair(&file.bytes)],
            (MemberContent::Value(value), Some((style, explode))) => {
                let escape = if encoding.allow_reserved { Escape::Except(RESERVED_IN_QUERY) } else { Escape::All };
                Styling::new(style, explode, escape).pairs(&self.name, value)
            }
            (MemberContent::Value(value), None) => {
                let plain = |item| content_text(item, first_of(encoding.content_type).unwrap_or_default());
                let text = |item| nested_form(encoding, item).map_or_else(|| plain(item), |(_, text)| text);
                self.items(value).iter().map(|item| pair(text(item).as_bytes())).collect()
            }
        }
    }

    fn parts(self, encoding: &Encoding, has_styles: bool) -> Vec<Part> {
        let (chosen, headers): (Vec<_>, Vec<_>) = self.headers.iter().cloned().partition(|it| it.is("content-type"));
        let declared = chosen.first().map(|header| header.value.as_str()).or(encoding.content_type);
        let part = |name: &str, content, content_type: Option<&str>| Part {
            name: name.to_owned(),
            content,
            content_type: content_type.map(str::to_owned),
            headers: headers.clone(),
        };
        match (&self.content, encoding.style.filter(|_| has_styles)) {
            (MemberContent::File { file, encoded, schema_type }, _) => {
                let content_type = media::of_file(declared.or(*schema_type).unwrap_or_default(), &file.media_type);
                let content = match encoded {
                    Some(text) => PartContent::Text(text.clone()),
                    None => PartContent::File(file.clone()),
                };
                vec![part(&self.name, content, Some(content_type))]
            }
            (MemberContent::Value(value), Some((style, explode))) => {
                let pairs = Styling::new(style, explode, Escape::Nothing).pairs(&self.name, value);
                pairs.into_iter().map(|(name, text)| part(&name, PartContent::Text(text), None)).collect()
            }
            (MemberContent::Value(value), None) => {
                // A part without a type is plain text.
                let item_part = |item: &Value| {
                    if let Some((content_type, text)) = nested_form(encoding, item) {
                        return part(&self.name, PartContent::Text(text), Some(&content_type));
                    }
                    let content_type = first_of(declared).or(is_container(item).then_some("application/json"));
                    let text = content_text(item, content_type.unwrap_or_default());
                    part(&self.name, PartContent::Text(text), content_type)
                };
                self.items(value).iter().map(item_part).collect()
            }
        }
    }

    /// A named array is sent item by item.
    fn items<'a>(&self, value: &'a Value) -> &'a [Value] {
        match value {
            Value::Array(items) if !self.name.is_empty() => items,
            _ => std::slice::from_ref(value),
        }
    }
}

/// The `Content-Type` and the text of a field that is itself a form. It comes from JSON, so it holds no files.
fn nested_form(encoding: &Encoding, value: &Value) -> Option<(String, String)> {
    let media_type = encoding.nested.as_deref()?;
    let body = form_body(media_type, value)?;
    let (content_type, boundary) = match &body {
        Body::Multipart(parts) => {
            let boundary = boundary(parts);
            (format!("{}; boundary={boundary}", media::of_text(media_type.name)), boundary)
        }
        _ => (media_type.name.to_owned(), String::new()),
    };
    Some((content_type, String::from_utf8(body.bytes(&boundary)).ok()?))
}

fn first_of(media_types: Option<&str>) -> Option<&str> {
    media_types?.split(',').map(str::trim).find(|name| !name.is_empty() && !name.contains('*'))
}
