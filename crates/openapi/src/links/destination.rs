//! The one rule for where a fragment leads. Descriptions are written for other viewers, so their links count too.

use std::collections::HashSet;

use percent_encoding::percent_decode_str;

use super::{Links, Target};
use crate::{
    Operation, Outline, Spec,
    markup::{anchor_name, has_anchor},
    spec::{Tag, method_named},
};

/// What Redoc, Scalar and RapiDoc put before a heading.
const HEADING_MARKS: [&str; 3] = ["section/", "description/", "overview--"];
/// What Redoc, Scalar, Elements and RapiDoc put before a schema's name.
const SCHEMA_MARKS: [&str; 6] = ["schema/", "schemas/", "model/", "models/", "cmp--schemas-", "tocS_"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Destination {
    Place(Target),
    /// A heading or a named element, by its `anchor_name`, in the description of `holder` or else the introduction.
    Anchor {
        holder: Option<Target>,
        name: String,
    },
}

impl Destination {
    /// The `anchor_name` that `fragment` would give a heading.
    pub fn anchor_in(fragment: &str) -> String {
        let path = percent_decode_str(fragment).decode_utf8_lossy();
        let last = path.trim_end_matches('/').rsplit('/').next().unwrap_or_default();
        anchor_name(last.trim_start_matches("overview--").trim_start_matches("user-content-"))
    }
}

impl Links {
    /// `fragment` has no `#`. Swagger UI's links win, then anchors in descriptions, then the links of other viewers.
    pub fn destination(&self, spec: &Spec, outline: &Outline, fragment: &str) -> Option<Destination> {
        let decoded = percent_decode_str(fragment).decode_utf8_lossy();
        let link = Link::read(&decoded);
        let tag = link.tag.and_then(|name| self.tag_like(outline, name));
        let anchor = || self.anchor(spec, outline, tag, Destination::anchor_in(fragment));
        let is_heading = HEADING_MARKS.iter().any(|mark| link.rest.starts_with(mark));
        // Only Swagger UI's links start with a slash, and a tag of its may be called `section`.
        if is_heading
            && !fragment.starts_with(['/', '!'])
            && let Some(anchor) = anchor()
        {
            return Some(anchor);
        }
        if let Some(target) = self.target(fragment) {
            return Some(Destination::Place(target));
        }
        if decoded.is_empty() {
            return None;
        }
        if (is_heading || !decoded.contains('/'))
            && let Some(anchor) = anchor()
        {
            return Some(anchor);
        }
        self.foreign_target(outline, tag, link.rest).map(Destination::Place)
    }

    fn anchor(&self, spec: &Spec, outline: &Outline, first: Option<usize>, name: String) -> Option<Destination> {
        let of_tag = |tag| (Some(Target::Tag(tag)), outline.tags.get(tag).and_then(|it| it.description));
        let of_operations = self.operations.iter().map(|&(tag, operation, _)| {
            (
                Some(Target::Operation { tag, operation }),
                outline.operations.get(operation).and_then(|it| it.description()),
            )
        });
        let of_schemas = spec.schemas().into_iter().map(|(name, node)| {
            (Some(Target::Schema(name)), spec.resolve(node).ok().and_then(|it| it.text("description")))
        });
        let descriptions = first.into_iter().map(of_tag).chain([(None, spec.info().description)]);
        let mut descriptions =
            descriptions.chain((0..outline.tags.len()).map(of_tag)).chain(of_operations).chain(of_schemas);
        // Aliases and references let many places share one long text.
        let mut searched = HashSet::new();
        let mut has_it = |text: &str| searched.insert(text.as_ptr()) && has_anchor(text, &name);
        let (holder, _) = descriptions.find(|(_, text)| text.is_some_and(&mut has_it))?;
        Some(Destination::Anchor { holder, name })
    }

    /// Other viewers turn names into slugs, each in its own way, so only letters and digits are compared.
    fn foreign_target(&self, outline: &Outline, tag: Option<usize>, rest: &str) -> Option<Target> {
        if let Some(tag) = tag.filter(|_| rest.is_empty()) {
            return Some(Target::Tag(tag));
        }
        if matches!(rest, "models" | "schemas" | "components") {
            return Some(Target::Schemas);
        }
        if let Some(name) = SCHEMA_MARKS.iter().find_map(|mark| rest.strip_prefix(mark)) {
            return self.schema_like(name);
        }
        self.operation_like(outline, tag, rest)
            .or_else(|| {
                self.tag_like(outline, rest.trim_start_matches("operations-tag-").trim_start_matches("tag--"))
                    .map(Target::Tag)
            })
            .or_else(|| self.schema_like(rest))
            .or(tag.map(Target::Tag))
    }

    fn operation_like(&self, outline: &Outline, tag: Option<usize>, link: &str) -> Option<Target> {
        // Redoc writes a JSON Pointer, and Scalar the method and then the path.
        let unmarked = ["paths/", "operation/", "operations/", "operations-", "webhook/", "webhooks/"];
        let link = unmarked.iter().find_map(|mark| link.strip_prefix(mark)).unwrap_or(link);
        let link = link.replace("~1", "/").replace("~0", "~");
        let spellings = |own_tag: usize, index: usize, name: &str| {
            let Some(Operation { method, path, .. }) = outline.operations.get(index) else { return Vec::new() };
            let with_tag = format!("{}-{name}", self.tag_name(own_tag));
            vec![format!("{method}{path}"), format!("{path}/{method}"), name.to_owned(), with_tag]
        };
        let find = |is_match: &dyn Fn(&String) -> bool| {
            let mut found =
                self.operations.iter().filter(|(tag, index, name)| spellings(*tag, *index, name).iter().any(is_match));
            let &(tag, operation, _) = found.clone().find(|(own, ..)| Some(*own) == tag).or_else(|| found.next())?;
            Some(Target::Operation { tag, operation })
        };
        let slug = anchor_name(&link);
        find(&|it| it.eq_ignore_ascii_case(&link)).or_else(|| find(&|it| !slug.is_empty() && anchor_name(it) == slug))
    }

    fn tag_like(&self, outline: &Outline, name: &str) -> Option<usize> {
        let slug = Some(anchor_name(name)).filter(|slug| !slug.is_empty())?;
        let is_like = |tag: &Tag| anchor_name(tag.name) == slug || anchor_name(tag.title) == slug;
        outline.tags.iter().position(|tag| tag.name == name).or_else(|| outline.tags.iter().position(is_like))
    }

    fn schema_like(&self, name: &str) -> Option<Target> {
        let slug = Some(anchor_name(name)).filter(|slug| !slug.is_empty())?;
        self.schema(name).or_else(|| Some(Target::Schema(self.schemas.iter().find(|own| anchor_name(own) == slug)?)))
    }
}

/// A link of Redoc's or Scalar's, which may start with `tag/NAME/`.
struct Link<'a> {
    tag: Option<&'a str>,
    rest: &'a str,
}

impl Link<'_> {
    fn read(fragment: &str) -> Link<'_> {
        let path = fragment.trim_start_matches(['!', '/']);
        // With several documents, Scalar puts the document's name first.
        let after_document =
            || path.split_once('/').filter(|(first, _)| method_named(first).is_none())?.1.strip_prefix("tag/");
        match path.strip_prefix("tag/").or_else(after_document) {
            Some(tagged) => {
                let (tag, rest) = tagged.split_once('/').unwrap_or((tagged, ""));
                Link { tag: Some(tag), rest }
            }
            None => Link { tag: None, rest: path },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    const SPEC: &str = "
openapi: 3.1.0
info: {description: '# Errors'}
tags: [{name: Book Shop, description: \"## Opening hours\\n## Errors\"}]
paths:
  /books: {get: {tags: [Book Shop], operationId: listBooks, description: \"<a name='caps'></a>\\n\\n## Daily quota\"}}
  /books/id: {get: {tags: [Book Shop]}}
  /books/{id}: {get: {tags: [Book Shop]}, delete: {tags: [Book Shop]}}
  /tag/{id}: {get: {}}
components: {schemas: {Gift Card: {description: '### Expiry'}}}";

    #[track_caller]
    fn check(fragments: &[&str], expected: Option<Destination>) {
        let spec = testing::spec(SPEC);
        let outline = Outline::new(spec);
        let links = Links::new(&outline, vec!["Gift Card"]);
        for fragment in fragments {
            assert_eq!(links.destination(spec, &outline, fragment), expected, "{fragment}");
        }
    }

    fn operation(operation: usize) -> Target {
        Target::Operation { tag: 0, operation }
    }

    #[test]
    fn other_viewers_links_open_their_place() {
        let place = |target| Some(Destination::Place(target));
        let by_path = [
            "tag/book-shop/get/books/{id}",
            "tag/book-shop/GET/books/%7Bid%7D",
            "shop/tag/book-shop/get/books/{id}",
            "tag/Book-Shop/paths/~1books~1{id}/get",
            "/paths/~1books~1%7Bid%7D/get",
        ];
        check(&by_path, place(operation(2)));
        check(&["/paths/books-id/delete", "delete-/books/-id-"], place(operation(3)));
        check(&["listBooks", "/operations/listBooks", "operations-Book_Shop-listBooks"], place(operation(0)));
        check(&["get/tag/{id}"], place(Target::Operation { tag: 1, operation: 4 }));
        check(&["tag/book-shop", "book-shop", "tag--Book-Shop", "operations-tag-Book_Shop"], place(Target::Tag(0)));
        check(&["model/gift-card", "schema/Gift-Card", "/schemas/Gift%20Card"], place(Target::Schema("Gift Card")));
        check(&["models"], place(Target::Schemas));
        check(&["", "/", "nothing", "section/Nothing", "/gone/errors"], None);
    }

    #[test]
    fn anchors_are_found_in_descriptions_that_are_not_shown() {
        let anchor = |holder, name: &str| Some(Destination::Anchor { holder, name: name.to_owned() });
        check(&["caps"], anchor(Some(operation(0)), "caps"));
        let quota = ["section/Daily-quota", "description/daily-quota", "daily-quota", "section/Limits/Daily-quota"];
        check(&quota, anchor(Some(operation(0)), "dailyquota"));
        check(&["section/Errors", "overview--errors"], anchor(None, "errors"));
        check(&["tag/Book-Shop/section/Errors"], anchor(Some(Target::Tag(0)), "errors"));
        check(&["expiry"], anchor(Some(Target::Schema("Gift Card")), "expiry"));
    }
}
