//! Fragments as other viewers write them, for links to a docs page.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde::{Deserialize, Serialize};

use super::{Links, Target};
use crate::{Operation, Outline, document::escape_pointer_token};

/// What would end a link that is pasted into a chat.
const ENDS_A_LINK: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'%').add(b'#');

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum LinkStyle {
    #[default]
    SwaggerUi,
    Redoc,
    Scalar,
    RapiDoc,
    Elements,
}

impl Links {
    /// Where that viewer has no link for the place, the fragment is our own.
    pub fn fragment_in(&self, style: LinkStyle, outline: &Outline, target: Target) -> String {
        let foreign = match target {
            Target::Tag(tag) => tag_fragment(style, self.tag_name(tag)),
            Target::Operation { tag, operation } => {
                outline.operations.get(operation).and_then(|&it| operation_fragment(style, self.tag_name(tag), it))
            }
            Target::Schema(name) if style == LinkStyle::Scalar => Some(format!("model/{}", lower_slug(name))),
            Target::Schema(name) if style == LinkStyle::Elements => Some(format!("/schemas/{name}")),
            Target::Schema(_) | Target::Schemas => None,
        };
        foreign.map_or_else(|| self.fragment(target), |it| utf8_percent_encode(&it, ENDS_A_LINK).to_string())
    }
}

fn tag_fragment(style: LinkStyle, name: &str) -> Option<String> {
    match style {
        LinkStyle::Redoc => Some(format!("tag/{}", name.replace(' ', "-"))),
        LinkStyle::Scalar => Some(format!("tag/{}", lower_slug(name))),
        LinkStyle::RapiDoc => Some(format!("tag--{}", name.replace(' ', "-"))),
        LinkStyle::SwaggerUi | LinkStyle::Elements => None,
    }
}

fn operation_fragment(style: LinkStyle, tag: &str, operation: Operation) -> Option<String> {
    let (method, path) = (operation.method.to_lowercase(), operation.path);
    let of_tag = tag_fragment(style, tag).unwrap_or_default();
    // Redoc lists operations with no tag at the top.
    let in_redoc = if operation.tags().next().is_some() { format!("{of_tag}/") } else { String::new() };
    Some(match (style, operation.id()) {
        (LinkStyle::SwaggerUi, _) => return None,
        (LinkStyle::Redoc, Some(id)) => format!("{in_redoc}operation/{id}"),
        (LinkStyle::Redoc, None) => format!("{in_redoc}paths/{}/{method}", escape_pointer_token(path)),
        (LinkStyle::Scalar, _) => format!("{of_tag}/{}{path}", operation.method),
        (LinkStyle::RapiDoc, _) => format!("{method}-{}", path.replace([' ', '#', ':', '?', '&', '=', '{', '}'], "-")),
        (LinkStyle::Elements, Some(id)) => format!("/operations/{id}"),
        (LinkStyle::Elements, None) => {
            let slug = path.replace(['/', '{', '}', ' '], "-").replacen("--", "-", 1);
            format!("/paths/{}/{method}", slug.trim_matches('-'))
        }
    })
}

fn lower_slug(name: &str) -> String {
    name.to_lowercase().replace(' ', "-").replace(|it: char| !it.is_alphanumeric() && it != '-' && it != '_', "")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{links::Destination, testing};

    #[test]
    fn each_viewers_links_are_written_and_read_back() {
        let spec = testing::spec(
            "openapi: 3.1.0\npaths: {'/books/{id}': {get: {tags: [Book Shop]}, put: {tags: [Book Shop], operationId: save}}}",
        );
        let outline = Outline::new(spec);
        let links = Links::new(&outline, Vec::new());
        let check = |style, expected: [&str; 2]| {
            for (operation, expected) in expected.into_iter().enumerate() {
                let target = Target::Operation { tag: 0, operation };
                assert_eq!(links.fragment_in(style, &outline, target), expected);
                assert_eq!(links.destination(spec, &outline, expected), Some(Destination::Place(target)));
            }
        };
        check(LinkStyle::SwaggerUi, ["/Book%20Shop/get_books__id_", "/Book%20Shop/save"]);
        check(LinkStyle::Redoc, ["tag/Book-Shop/paths/~1books~1{id}/get", "tag/Book-Shop/operation/save"]);
        check(LinkStyle::Scalar, ["tag/book-shop/GET/books/{id}", "tag/book-shop/PUT/books/{id}"]);
        check(LinkStyle::RapiDoc, ["get-/books/-id-", "put-/books/-id-"]);
        check(LinkStyle::Elements, ["/paths/books-id/get", "/operations/save"]);
    }
}
