//! From a form and its draft to a request.

use url::Url;

use super::{
    Body, BodyForm, Credential, Draft, Entry, Field, FieldKind, Form, Header, Request, body_form::MORE_FIELDS,
    form::METHOD, form_body, media, names_a_secret, typed::read_json,
};
use crate::{
    Value, Version,
    encoding::{
        Member, MemberContent, content_text, encode_members,
        style::{Escape, RESERVED_IN_COOKIE, RESERVED_IN_PATH, RESERVED_IN_QUERY, Styling, join_pairs},
    },
    schema::Schema,
    spec::{Location, Parameter, Style},
};

/// What a request takes from outside its form.
#[derive(Clone, Debug, PartialEq)]
pub struct Context {
    pub server: Url,
    /// `extraHeaders`, and whether each is secret.
    pub headers: Vec<(Header, bool)>,
    pub credentials: Vec<Credential>,
}

impl Context {
    pub fn at(server: Url) -> Context {
        Context { server, headers: Vec::new(), credentials: Vec::new() }
    }
}

impl Form {
    /// The request as it stands, whatever is missing. Of two headers with one name the later wins: the spec's media
    /// types, `extraHeaders`, parameters, credentials, then the headers that the user added.
    pub fn request(&self, draft: &Draft, context: &Context) -> Result<Request, String> {
        let mut request = Request::new(&self.method(draft), self.url(draft, &context.server)?);
        if let Some(accept) = self.accept.as_ref().and_then(|field| draft.sent(field)) {
            request.set_header("Accept", &accept.text);
        }
        if let Some((content_type, body)) = self.body.as_ref().and_then(|it| it.encode(draft)) {
            request.set_header("Content-Type", &content_type);
            request.body = Some(body);
        }
        for (header, is_secret) in &context.headers {
            add_header(&mut request, header, *is_secret);
        }
        for (parameter, field) in &self.parameters {
            let text = self.serialize(parameter, field, draft);
            match (parameter.location, &text) {
                (Location::Header, Some(text)) => add_header(&mut request, &Header::new(parameter.name, text), false),
                (Location::Cookie, Some(text)) => add_header(&mut request, &Header::new("Cookie", text), false),
                _ => {}
            }
            if field.schema.format() == Some("password") {
                let known_by =
                    if parameter.location == Location::Path { text } else { Some(parameter.name.to_owned()) };
                request.secrets.extend(known_by.map(|known_by| (parameter.location, known_by)));
            }
        }
        context.credentials.iter().for_each(|credential| request.add_credential(credential));
        for (name, value) in draft.headers.iter().filter(|(name, _)| !name.trim().is_empty()) {
            add_header(&mut request, &Header::new(name.trim(), value), names_a_secret(name));
        }
        Ok(request)
    }

    fn method(&self, draft: &Draft) -> String {
        let chosen = self.fields().find(|field| field.key == METHOD).and_then(|field| draft.sent(field));
        chosen.map_or_else(|| self.operation.method.to_owned(), |entry| entry.text.trim().to_owned())
    }

    /// The parameter's text in its place: with its name in a query or cookie, and without it elsewhere.
    pub(super) fn serialize(&self, parameter: &Parameter, field: &Field, draft: &Draft) -> Option<String> {
        self.serialize_with(parameter, field, draft, self.escape(parameter))
    }

    pub(super) fn serialize_with(
        &self,
        parameter: &Parameter,
        field: &Field,
        draft: &Draft,
        escape: Escape,
    ) -> Option<String> {
        let entry =
            draft.sent(field).or_else(|| (parameter.required && parameter.allow_empty_value).then(Entry::default))?;
        let is_typed = field.kind == FieldKind::Value && !entry.text.is_empty();
        let mut value = if is_typed { field.value(&entry.text) } else { entry.text.into() };
        let items = parameter.node.get("items");
        let mut styling = Styling { items, ..Styling::new(parameter.style, parameter.explode, escape) };
        if let Some(content) = &parameter.content {
            let text = match form_body(content, &value) {
                Some(Body::Text(form)) => form,
                _ => content_text(&value, content.name),
            };
            if parameter.location == Location::QueryString && content.essence() == media::URLENCODED {
                styling.escape = Escape::Except(RESERVED_IN_QUERY);
            }
            (value, styling.style) = (text.into(), Style::Simple);
        }
        match parameter.location {
            Location::Query => Some(join_pairs(styling.pairs(parameter.name, &value), "&")),
            Location::Cookie => {
                Some(join_pairs(styling.pairs(parameter.name, &value), "; ")).filter(|it| !it.is_empty())
            }
            Location::Header if value == Value::Array(Vec::new()) => None,
            _ => Some(styling.expand(parameter.name, &value)),
        }
    }

    pub(super) fn escape(&self, parameter: &Parameter) -> Escape {
        // Until OpenAPI 3.2, `allowReserved` is for the query alone.
        let allows_reserved = parameter.allow_reserved
            && parameter.content.is_none()
            && (parameter.location == Location::Query || self.operation.spec.version() >= Version::OpenApi32);
        match parameter.location {
            Location::Header => Escape::Nothing,
            Location::Cookie if parameter.style == Style::Cookie => Escape::Nothing,
            _ if !allows_reserved => Escape::All,
            Location::Path => Escape::Except(RESERVED_IN_PATH),
            Location::Cookie => Escape::Except(RESERVED_IN_COOKIE),
            Location::Query | Location::QueryString => Escape::Except(RESERVED_IN_QUERY),
        }
    }
}

impl BodyForm {
    /// The `Content-Type` and the body, unless there is nothing to send.
    fn encode(&self, draft: &Draft) -> Option<(String, Body)> {
        let declared = self.media_type.name;
        let first = self.fields.first();
        let body = match first.filter(|_| !self.is_named).map(|field| (field, field.kind)) {
            Some((field, FieldKind::Files { encoding, .. })) if !media::is_form(declared) => {
                let file = draft.entry(field).files.into_iter().next()?;
                let content_type = media::of_file(declared, &file.media_type).to_owned();
                return Some((content_type, encoding.apply(&file).map_or(Body::File(file), Body::Text)));
            }
            Some((field, FieldKind::Document(_))) => {
                let text = draft.sent(field)?.text;
                let document = media::is_form(declared).then(|| read_json(&text).ok()).flatten();
                document.and_then(|it| form_body(&self.media_type, &it.root().to_value())).unwrap_or(Body::Text(text))
            }
            _ => encode_members(&self.media_type, self.fields.iter().flat_map(|it| self.members(it, draft)).collect()),
        };
        let is_empty_form =
            media::is_form(declared) && [Body::Text(String::new()), Body::Multipart(vec![])].contains(&body);
        (self.required || !is_empty_form).then(|| (media::content_type_of_text(declared), body))
    }

    fn members(&self, field: &Field, draft: &Draft) -> Vec<Member> {
        let Some(entry) = draft.sent(field) else { return Vec::new() };
        if field.key == MORE_FIELDS {
            let Ok(document) = read_json(&entry.text) else { return Vec::new() };
            return document.root().entries().map(|(name, node)| Member::value(name, node.to_value())).collect();
        }
        let header = |field: &Field| {
            let styling = Styling::new(Style::Simple, false, Escape::Nothing);
            Some(Header::new(field.name, &styling.expand(field.name, &field.value(&draft.sent(field)?.text))))
        };
        let headers: Vec<_> = field.part_headers.iter().filter_map(header).collect();
        let name = if self.is_named { field.name } else { "" };
        let member = |content| Member { name: name.to_owned(), content, headers: headers.clone() };
        match field.kind {
            FieldKind::Files { encoding, .. } if !entry.files.is_empty() => {
                let media_type_of = |schema: &Schema| schema.text("contentMediaType");
                let schema_type = media_type_of(&field.schema).or_else(|| media_type_of(&field.schema.items()?));
                entry
                    .files
                    .into_iter()
                    .map(|file| member(MemberContent::File { encoded: encoding.apply(&file), file, schema_type }))
                    .collect()
            }
            _ if entry.text.is_empty() => vec![member(MemberContent::Value("".into()))],
            _ => vec![member(MemberContent::Value(field.value(&entry.text)))],
        }
    }
}

/// Cookies join the others, where any other header replaces its namesake.
fn add_header(request: &mut Request, header: &Header, is_secret: bool) {
    let cookies = request.header("cookie").filter(|_| header.is("cookie"));
    let value = cookies.map_or_else(|| header.value.clone(), |cookies| format!("{cookies}; {}", header.value));
    request.set_header(&header.name, &value);
    if is_secret {
        request.secrets.push((Location::Header, header.name.clone()));
    }
}
