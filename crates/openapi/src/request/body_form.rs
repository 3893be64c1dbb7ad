//! The inputs of a request body: one text, a file, or a form's fields.

use super::{Field, FieldKind, FileEncoding, form::parameter_field, media, shown_variant, write_value};
use crate::{
    Node, Operation, Value, Version,
    example::Sample,
    schema::{Direction, Place, Property, Schema, Type},
    spec::{Encoding, MediaType},
};

#[derive(Clone, Debug, PartialEq)]
pub struct BodyForm {
    pub media_type: MediaType,
    pub required: bool,
    /// Whether `fields` are a form's. If not, its one field is the whole body.
    pub is_named: bool,
    pub fields: Vec<Field>,
}

/// What the user and the options have chosen for a body.
pub struct BodyWishes<'a> {
    pub media_type: &'a MediaType,
    pub sample: Option<&'a Sample>,
    /// `fileUploadMediaTypes`.
    pub file_media_types: &'a [String],
}

/// The key of the field that holds, as one JSON object, the fields that a form's schema allows but does not name.
pub(super) const MORE_FIELDS: &str = "body*";

impl BodyForm {
    pub fn new(operation: Operation, wishes: &BodyWishes) -> BodyForm {
        let BodyWishes { media_type, sample, .. } = *wishes;
        let required = operation.request_body().is_some_and(|body| body.is_ok_and(|body| body.required));
        let whole = Schema::any(operation.spec).below(media_type.schema);
        let picked = whole.picked(&sample.map(|sample| sample.picks.clone()).unwrap_or_default(), &Place::default());
        let properties = if media::is_form(media_type.name) { picked.properties(Direction::Request) } else { vec![] };
        let is_named = !properties.is_empty() || (media::is_form(media_type.name) && picked.is_closed());
        let fields = if is_named {
            let more = wishes.more_fields(&picked);
            let in_whole = whole.examples().first().map(|example| whole.meant(example.to_value()));
            let named = properties.into_iter().map(|it| wishes.named_field(operation, it, in_whole.as_ref()));
            named.chain(more).collect()
        } else {
            vec![wishes.whole_field(Field::new("body".to_owned(), "Body", required, whole))]
        };
        BodyForm { media_type: media_type.clone(), required, is_named, fields }
    }
}

impl BodyWishes<'_> {
    fn whole_field(&self, field: Field) -> Field {
        let name = self.media_type.name;
        if !media::is_form(name) {
            let kind = self.one_file(name, &field.schema).unwrap_or(FieldKind::Document(name));
            let sample = self.sample.filter(|_| kind == FieldKind::Document(name));
            return Field { kind, prefill: sample.map(|sample| sample.text.clone()).unwrap_or_default(), ..field };
        }
        let item_type = self.media_type.item_encoding.as_ref().and_then(|it| it.content_type).unwrap_or_default();
        let items = self.media_type.item_schema.map(|it| Schema::new(field.schema.spec(), it));
        let files = match items {
            Some(items) => self.one_file(item_type, &items).map(many),
            None => self.files(item_type, &field.schema),
        };
        if let Some(kind) = files.filter(|_| self.media_type.prefix_encoding.is_empty()) {
            return Field { kind, ..field };
        }
        // A form that names no fields is edited as JSON, and encoded when it is sent. A string is the text itself.
        let is_text = field.schema.types() == [Type::String];
        let text = |sample: &Sample| sample.value.as_ref().map_or_else(|| sample.text.clone(), pretty_text);
        Field {
            kind: FieldKind::Document(if is_text { name } else { "application/json" }),
            prefill: self.sample.map(text).unwrap_or_default(),
            ..field
        }
    }

    /// Offered where the schema allows other fields, or the spec's example has some.
    fn more_fields(&self, schema: &Schema) -> Option<Field> {
        let mut others = match self.sample.and_then(|sample| sample.value.clone()) {
            Some(Value::Object(entries)) if self.has_example() => entries,
            _ => Vec::new(),
        };
        others.retain(|(name, _)| schema.property(name).is_none() && schema.required().all(|it| it != name));
        if others.is_empty() && schema.additional_properties().is_none() {
            return None;
        }
        Some(Field {
            kind: FieldKind::Document("application/json"),
            prefill: if others.is_empty() { String::new() } else { Value::Object(others).to_pretty_json() },
            ..Field::new(MORE_FIELDS.to_owned(), "other fields", false, Schema::any(schema.spec()))
        })
    }

    fn has_example(&self) -> bool {
        self.media_type.example.is_some() || !self.media_type.examples.is_empty()
    }

    /// `in_whole` is the example of the form's schema.
    fn named_field(&self, operation: Operation, property: Property, in_whole: Option<&Value>) -> Field {
        let Property { name, required, schema } = property;
        let encoding = self.media_type.encoding.iter().find(|(key, _)| *key == name).map(|(_, encoding)| encoding);
        let content_type = encoding.and_then(|encoding| encoding.content_type).unwrap_or_default();
        let mut field = Field::new(format!("body:{name}"), name, required, schema);
        let files = self.files(content_type, &field.schema);
        if self.media_type.essence() != media::URLENCODED {
            field.part_headers =
                encoding.map(|it| part_headers(operation, &field, it, files.is_some())).unwrap_or_default();
        }
        if let Some(kind) = files {
            return Field { kind, ..field };
        }
        let sampled = self.sample.and_then(|sample| sample.value.as_ref()?.get(name)).cloned();
        // An example that the spec wrote is of the whole body, so its optional fields are part of it.
        if self.has_example() {
            let prefill =
                sampled.map(|value| write_value(&field.schema, &field.schema.meant(value))).unwrap_or_default();
            return Field { prefill, ..field };
        }
        let schema = &field.schema;
        let of_field = schema.examples().into_iter().chain(schema.default_value()).map(Node::to_value);
        let own =
            in_whole.and_then(|it| it.get(name)).cloned().into_iter().chain(of_field).find(|it| *it != Value::Null);
        let is_structured = shown_variant(schema).main_type() == Some(Type::Object) || !field.choices.is_empty();
        let suggested = own.map(|own| schema.meant(own)).or(sampled.filter(|_| is_structured));
        field.prefilled(suggested)
    }

    /// A file, or an array of them.
    fn files(&self, media_types: &str, schema: &Schema) -> Option<FieldKind> {
        let schema = shown_variant(schema);
        if schema.main_type() != Some(Type::Array) {
            return self.one_file(media_types, &schema);
        }
        self.one_file(media_types, &schema.items().unwrap_or_else(|| Schema::any(schema.spec()))).map(many)
    }

    fn one_file(&self, media_types: &str, schema: &Schema) -> Option<FieldKind> {
        let schema = &shown_variant(schema);
        let is_listed = |name: &str| {
            let name = name.trim().to_ascii_lowercase();
            !name.is_empty() && self.file_media_types.iter().any(|start| name.starts_with(&start.to_ascii_lowercase()))
        };
        let is_string = schema.types().contains(&Type::String);
        let keyword = |name| schema.text(name).filter(|_| is_string && schema.spec().version() >= Version::OpenApi31);
        let content_encoding = keyword("contentEncoding").map(str::to_ascii_lowercase).filter(|it| it != "identity");
        let format = schema.format().filter(|_| is_string);
        let is_file = media_types.split(',').any(is_listed)
            || keyword("contentMediaType").is_some()
            || content_encoding.is_some()
            || matches!(format, Some("binary" | "byte"));
        let encoding = match (content_encoding.as_deref(), format) {
            (Some("base64url"), _) => FileEncoding::Base64Url,
            (Some("base64"), _) | (_, Some("byte")) => FileEncoding::Base64,
            _ => FileEncoding::Raw,
        };
        is_file.then_some(FieldKind::Files { many: false, encoding })
    }
}

fn many(kind: FieldKind) -> FieldKind {
    if let FieldKind::Files { encoding, .. } = kind { FieldKind::Files { many: true, encoding } } else { kind }
}

fn pretty_text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_pretty_json(), str::to_owned)
}

/// The headers that the encoding declares, and a choice of `Content-Type` where it lists several.
fn part_headers(operation: Operation, field: &Field, encoding: &Encoding, is_file: bool) -> Vec<Field> {
    let key = |name| format!("{}:{name}", field.key);
    let listed = encoding.content_type.unwrap_or_default().split(',').map(str::trim);
    let choices: Vec<_> = listed.filter(|name| !name.is_empty() && !name.contains('*')).map(str::to_owned).collect();
    let content_type = choices.get(1).is_some().then(|| Field {
        // A file knows its own type.
        prefill: choices.first().filter(|_| !is_file).cloned().unwrap_or_default(),
        choices: choices.clone(),
        ..Field::new(key("Content-Type"), "Content-Type", false, Schema::any(operation.spec))
    });
    let declared = encoding.headers.iter().filter(|header| !header.name.eq_ignore_ascii_case("content-type"));
    content_type
        .into_iter()
        .chain(declared.map(|header| parameter_field(operation, header, key(header.name))))
        .collect()
}
