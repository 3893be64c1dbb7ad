//! Deep links: the fragments that Swagger UI writes, and what each one opens.

mod destination;
mod style;

use std::collections::{HashMap, HashSet};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

pub use self::{destination::Destination, style::LinkStyle};
use crate::{Operation, Outline};

/// What JavaScript's `encodeURIComponent` escapes.
const COMPONENT: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'!')
    .remove(b'~')
    .remove(b'*')
    .remove(b'\'')
    .remove(b'(')
    .remove(b')');
/// A schema's link is its `$ref`, so a reference pasted after the spec's URL opens it. The others are also read.
const SCHEMA_PREFIXES: [&str; 3] = ["components/schemas/", "definitions/", "model-"];

/// A place in the reference. Tags and operations are indexes into the `Outline`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Tag(usize),
    Operation { tag: usize, operation: usize },
    Schemas,
    Schema(&'static str),
}

/// Both directions between fragments (without `#`) and targets.
pub struct Links {
    tags: Vec<&'static str>,
    /// Tag, operation and the operation's name in links, in the order shown.
    operations: Vec<(usize, usize, String)>,
    places: HashMap<(usize, usize), usize>,
    schemas: Vec<&'static str>,
}

impl Links {
    pub fn new(outline: &Outline, schemas: Vec<&'static str>) -> Links {
        let mut operations = Vec::new();
        for (tag, entry) in outline.tags.iter().enumerate() {
            let mut taken = HashSet::new();
            for &operation in &entry.operations {
                let mut name = outline.operations.get(operation).map(|&it| link_name(it)).unwrap_or_default();
                // A repeated id would leave the later operation with no link of its own.
                while !taken.insert(name.clone()) {
                    name = format!("{name}_{}", taken.len() + 1);
                }
                operations.push((tag, operation, name));
            }
        }
        let places = operations.iter().enumerate().map(|(place, it)| ((it.0, it.1), place)).collect();
        Links { tags: outline.tags.iter().map(|tag| tag.name).collect(), operations, places, schemas }
    }

    pub fn fragment(&self, target: Target) -> String {
        let encode = |text| utf8_percent_encode(text, COMPONENT);
        match target {
            Target::Tag(tag) => format!("/{}", encode(self.tag_name(tag))),
            Target::Operation { tag, operation } => {
                let entry = self.places.get(&(tag, operation)).and_then(|&place| self.operations.get(place));
                format!("/{}/{}", encode(self.tag_name(tag)), encode(entry.map_or("", |(.., name)| name)))
            }
            Target::Schemas => "/components/schemas".to_owned(),
            Target::Schema(name) => format!("/components/schemas/{}", encode(name)),
        }
    }

    /// The operation under the first tag that lists it.
    pub fn first_place_of(&self, operation: usize) -> Option<Target> {
        self.operation_where(|_, index, _| index == operation)
    }

    pub fn schema(&self, name: &str) -> Option<Target> {
        self.schemas.iter().find(|&&own| own == name).map(|&own| Target::Schema(own))
    }

    pub fn target(&self, fragment: &str) -> Option<Target> {
        let path = fragment.trim_start_matches(['#', '!']);
        let path = Some(path.strip_prefix('/').unwrap_or(path)).filter(|path| !path.is_empty())?;
        let decode = |text| percent_decode_str(text).decode_utf8_lossy();
        let exact = match path.split_once('/').map(|(tag, name)| (decode(tag), decode(name))) {
            Some((tag, name)) => self.operation_where(|own_tag, _, own_name| own_tag == tag && own_name == name),
            None => self.tag_where(|tag| tag == decode(path)),
        };
        exact.or_else(|| self.loose_target(&decode(path)))
    }

    /// Links that Swagger UI copies leave slashes unescaped, and its older ones have `_` for a space. Descriptions
    /// written for Redoc link to `#tag/name` and `#operation/id`.
    fn loose_target(&self, path: &str) -> Option<Target> {
        let loose = |text: &str| text.replace(' ', "_");
        let wanted = loose(path);
        let by_id = |id: &str| self.operation_where(|_, _, name| name == id);
        self.operation_where(|tag, _, name| loose(&format!("{tag}/{name}")) == wanted)
            .or_else(|| self.tag_where(|tag| loose(tag) == wanted.trim_end_matches('/')))
            .or_else(|| SCHEMA_PREFIXES.iter().find_map(|prefix| self.schema(path.strip_prefix(prefix)?)))
            .or_else(|| matches!(path, "components/schemas" | "definitions").then_some(Target::Schemas))
            .or_else(|| {
                self.tag_where(|tag| {
                    path.strip_prefix("tag/").is_some_and(|it| [tag, &tag.replace(' ', "-")].contains(&it))
                })
            })
            .or_else(|| by_id(path.split_once("operation/").or(path.split_once('/'))?.1))
    }

    fn tag_name(&self, tag: usize) -> &'static str {
        self.tags.get(tag).copied().unwrap_or_default()
    }

    fn tag_where(&self, matches: impl Fn(&str) -> bool) -> Option<Target> {
        self.tags.iter().position(|tag| matches(tag)).map(Target::Tag)
    }

    fn operation_where(&self, matches: impl Fn(&str, usize, &str) -> bool) -> Option<Target> {
        let found =
            self.operations.iter().find(|(tag, operation, name)| matches(self.tag_name(*tag), *operation, name));
        found.map(|&(tag, operation, _)| Target::Operation { tag, operation })
    }
}

/// The `operationId`, or else the method and the path with `_` for each UTF-16 unit that is no ASCII letter or digit.
pub fn link_name(operation: Operation) -> String {
    let implied = || {
        let plain = |unit| u8::try_from(unit).ok().filter(u8::is_ascii_alphanumeric).map_or('_', char::from);
        operation.method.to_ascii_lowercase().chars().chain(operation.path.encode_utf16().map(plain)).collect()
    };
    operation.id().map_or_else(implied, str::to_owned)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Value, testing::spec};

    fn links(paths: &str) -> (Outline, Links) {
        let outline = Outline::new(spec(&format!("openapi: 3.0.0\npaths: {paths}")));
        let links = Links::new(&outline, vec!["Pet Food"]);
        (outline, links)
    }

    /// The first fragment is the one that is written; all of them open the operation.
    #[track_caller]
    fn check(path: &str, operation: &str, fragments: &[&str]) {
        let (_, links) = links(&format!("{{'{path}': {{get: {operation}}}, /other: {{get: {{tags: [a]}}}}}}"));
        let target = Target::Operation { tag: 0, operation: 0 };
        assert_eq!(links.fragment(target), fragments[0]);
        for fragment in fragments {
            assert_eq!(links.target(fragment), Some(target), "{fragment}");
        }
    }

    #[test]
    fn opens_swagger_uis_links() {
        check("/pets/{petId}/photo.png", "{}", &["/default/get_pets__petId__photo_png"]);
        check("/b-c/d", "{tags: [x]}", &["/x/get_b_c_d", "!/x/get_b_c_d", "/renamed/get_b_c_d"]);
        check(
            "/p",
            "{tags: [Pet Store], operationId: list pets}",
            &["/Pet%20Store/list%20pets", "/Pet_Store/list_pets"],
        );
        check(
            "/p",
            "{tags: [a/b], operationId: repos/get-content}",
            &["/a%2Fb/repos%2Fget-content", "/a/b/repos/get-content", "tag/a/operation/repos/get-content"],
        );
        check("/p", "{tags: [café], operationId: Pets.Create}", &["/caf%C3%A9/Pets.Create", "/café/Pets.Create"]);
    }

    #[test]
    fn opens_tags_and_schemas() {
        let (_, links) = links("{/p: {get: {tags: [Pet Store]}}}");
        assert_eq!(links.target("/Pet%20Store"), Some(Target::Tag(0)));
        assert_eq!(links.target("tag/Pet-Store"), Some(Target::Tag(0)));
        assert_eq!(links.target(&links.fragment(Target::Schema("Pet Food"))), Some(Target::Schema("Pet Food")));
        assert_eq!(links.target(&links.fragment(Target::Schemas)), Some(Target::Schemas));
        assert_eq!((links.target("/nothing/here"), links.target("")), (None, None));
    }

    #[test]
    fn every_link_opens_its_own_target() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut name = || -> Value {
            let pieces = ["a", "/", " ", "_", "%", "%2F", "#", "!", "é", "?", "_2"];
            (0..random.usize(1..4)).map(|_| random.choice(pieces).unwrap()).collect::<String>().into()
        };
        let mut paths = Value::Object(Vec::new());
        for index in 0..400 {
            let operation = Value::object([("tags", Value::Array(vec![name()])), ("operationId", name())]);
            paths.set(&format!("/{index}"), Value::object([("get", operation)]));
        }
        let (outline, links) = links(&paths.to_json());
        for (tag, entry) in outline.tags.iter().enumerate() {
            let operations = entry.operations.iter().map(|&operation| Target::Operation { tag, operation });
            for target in operations.chain([Target::Tag(tag)]) {
                assert_eq!(links.target(&links.fragment(target)), Some(target));
            }
        }
    }
}
