//! A request's URL: the path template filled in, and the query.

use std::collections::{HashMap, HashSet};

use url::Url;

use super::{Draft, Field, Form};
use crate::{
    encoding::style::{Escape, RESERVED_IN_PATH},
    path_template::{Pair, Piece, Variable},
    spec::{Location, Parameter, Style},
};

impl Form {
    /// A URL cannot hold braces, so this puts them back around the path's blank parameters in `text`, for display.
    pub fn with_placeholders(&self, text: String, draft: &Draft) -> String {
        let is_plain = |name: &str| name.chars().all(|it| it.is_ascii_alphanumeric() || "-_.".contains(it));
        let blank =
            self.parameters.iter().filter(|(it, field)| it.location == Location::Path && draft.sent(field).is_none());
        let names = blank.map(|(parameter, _)| parameter.name).filter(|name| is_plain(name));
        names.fold(text, |text, name| text.replacen(&format!("%7B{name}%7D"), &format!("{{{name}}}"), 1))
    }

    pub(super) fn url(&self, draft: &Draft, server: &Url) -> Result<Url, String> {
        let template = self.operation.path_template();
        let inputs = self.parameters.iter().map(|input| ((input.0.location, input.0.name), input)).collect();
        let mut filler = Filler { form: self, draft, inputs, placed: HashSet::new() };
        let path = filler.path(&template.path);
        let dot_segments = |path: &str| path.split('/').filter(|segment| matches!(*segment, "." | "..")).count();
        if dot_segments(&path.replace("%2E", ".").replace("%2e", ".")) > dot_segments(self.operation.path) {
            return Err("A path value cannot be \".\" or \"..\": browsers read those as a move to another path.".into());
        }
        let mut query = vec![server.query().unwrap_or_default().to_owned()];
        query.extend(template.query.iter().filter_map(|pair| filler.pair(pair)));
        for (parameter, field) in &self.parameters {
            let is_in_query = matches!(parameter.location, Location::Query | Location::QueryString);
            if is_in_query && !filler.placed.contains(parameter.name) {
                query.extend(self.serialize(parameter, field, draft));
            }
        }
        query.retain(|piece| !piece.is_empty());

        let mut url = server.clone();
        let slash = if path.is_empty() || path.starts_with('/') { "" } else { "/" };
        url.set_path(&format!("{}{slash}{path}", server.path().trim_end_matches('/')));
        url.set_query((!query.is_empty()).then(|| query.join("&")).as_deref());
        url.set_fragment(None);
        // A relative server inherits any login in the spec's URL, which `fetch` refuses and a snippet would show.
        let _ = (url.set_username(""), url.set_password(None));
        Ok(url)
    }
}

struct Filler<'a> {
    form: &'a Form,
    draft: &'a Draft,
    inputs: HashMap<(Location, &'static str), &'a (Parameter, Field)>,
    /// The query parameters that have their place in the template.
    placed: HashSet<&'static str>,
}

impl Filler<'_> {
    fn path(&self, pieces: &[Piece<'static>]) -> String {
        let mut path = String::new();
        for (index, piece) in pieces.iter().enumerate() {
            let variable = match piece {
                Piece::Variable(variable) => variable,
                Piece::Text(text) => {
                    path += text;
                    continue;
                }
            };
            match self.path_value(variable) {
                Some(value) => {
                    path += variable.prefix;
                    // A value such as `/subscriptions/1` brings the slash that the template already has.
                    path += value.strip_prefix('/').filter(|_| path.ends_with('/')).unwrap_or(&value);
                }
                None if !variable.is_optional => path += &format!("{}{{{}}}", variable.prefix, variable.name),
                None => {
                    let ends_segment = match pieces.get(index + 1) {
                        Some(Piece::Text(next)) => next.starts_with('/'),
                        next => next.is_none(),
                    };
                    if ends_segment && variable.prefix.is_empty() && path.len() > 1 && path.ends_with(['/', '.']) {
                        path.pop();
                    }
                }
            }
        }
        path
    }

    fn path_value(&self, variable: &Variable<'static>) -> Option<String> {
        let (parameter, field) = self.inputs.get(&(Location::Path, variable.name))?;
        let escape = match self.form.escape(parameter) {
            _ if variable.allows_reserved => Escape::Except(RESERVED_IN_PATH),
            escape => escape,
        };
        let style = if variable.is_matrix { Style::Matrix } else { parameter.style };
        let text = self.form.serialize_with(&Parameter { style, ..parameter.clone() }, field, self.draft, escape)?;
        Some(if variable.spans_segments || spans_segments(parameter, field) { text.replace("%2F", "/") } else { text })
    }

    /// `None` where the pair is left out.
    fn pair(&mut self, pair: &Pair<'static>) -> Option<String> {
        let has_path_input = pair.variables().any(|it| self.inputs.contains_key(&(Location::Path, it.name)));
        if let Some((parameter, field)) = self.inputs.get(&(Location::Query, pair.key)).filter(|_| !has_path_input) {
            if !self.placed.insert(parameter.name) {
                return None;
            }
            // A fixed value stands until one is typed.
            let text = self.form.serialize(parameter, field, self.draft);
            if text.is_some() || pair.variables().next().is_some() {
                return text;
            }
        }
        let mut text = String::new();
        for piece in &pair.pieces {
            match piece {
                Piece::Text(fixed) => text += fixed,
                Piece::Variable(variable) => text += &self.query_value(variable.name)?,
            }
        }
        Some(text)
    }

    fn query_value(&mut self, name: &'static str) -> Option<String> {
        let input = [Location::Path, Location::Query].into_iter().find_map(|it| self.inputs.get(&(it, name)));
        let (parameter, field) = input?;
        if parameter.location == Location::Query {
            self.placed.insert(name);
        }
        let unnamed = Parameter { location: Location::Path, style: Style::Simple, ..parameter.clone() };
        let text = self.form.serialize_with(&unnamed, field, self.draft, Escape::All);
        text.or_else(|| parameter.required.then(|| format!("%7B{name}%7D")))
    }
}

/// Whether the parameter, rather than the template, says that its value is several segments.
fn spans_segments(parameter: &Parameter, field: &Field) -> bool {
    // gRPC gateways turn `{name=shelves/*}` into `{name}` with the pattern `shelves/[^/]+`. An ARN's pattern has
    // slashes too, which must be encoded, but it does not start with a plain segment.
    let is_resource_name = |pattern: &str| {
        let (first, rest) = pattern.trim_start_matches('^').split_once('/').unwrap_or_default();
        !first.is_empty() && first.chars().all(char::is_alphanumeric) && (rest.contains("[^/]") || rest.contains(".+"))
    };
    ["x-ms-skip-url-encoding", "x-multi-segment"].iter().any(|key| parameter.node.flag(key))
        || field.schema.format() == Some("path")
        || field.schema.patterns().any(is_resource_name)
}
