//! What a spec says about the API as a whole.

use super::{Spec, Version};
use crate::Node;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Info {
    pub title: Option<&'static str>,
    pub version: Option<&'static str>,
    /// Such as "OpenAPI 3.1.0".
    pub format: String,
    pub summary: Option<&'static str>,
    pub description: Option<&'static str>,
    /// Contact, licence, terms of service and external documentation.
    pub links: Vec<Link>,
    pub logo: Option<Logo>,
}

/// A label with an address as the spec wrote it, which has not passed the scheme check.
#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub label: String,
    pub address: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Logo {
    pub address: &'static str,
    pub alternative: &'static str,
}

impl Spec {
    pub fn title(&self) -> Option<&'static str> {
        self.part(self.root(), "info").and_then(|info| self.annotation(info, info, "title"))
    }

    pub fn info(&self) -> Info {
        let root = self.root();
        let format = match self.version {
            Version::Swagger2 => "Swagger 2.0".to_owned(),
            _ => format!("OpenAPI {}", root.text("openapi").unwrap_or_default()),
        };
        let Some(info) = self.part(root, "info") else { return Info { format, ..Info::default() } };
        let text = |key| self.annotation(info, info, key);
        let logo = info.get("x-logo").and_then(|logo| {
            Some(Logo { address: logo.str("url")?, alternative: logo.text("altText").unwrap_or("Logo") })
        });
        let terms = text("termsOfService").map(|address| Link::new("Terms of service", Some(address)));
        let links = contact_links(info).into_iter().chain(licence_link(info)).chain(terms);
        Info {
            title: text("title"),
            version: text("version"),
            format,
            summary: text("summary"),
            description: text("description"),
            links: links.chain(Link::external_docs(root)).collect(),
            logo,
        }
    }
}

impl Link {
    /// The `externalDocs` of a spec, tag, operation or schema.
    pub fn external_docs(holder: Node) -> Option<Link> {
        let docs = holder.get("externalDocs")?;
        Some(Link::new(filled(docs, "description").unwrap_or("Documentation"), Some(filled(docs, "url")?)))
    }

    fn new(label: &str, address: Option<&str>) -> Link {
        Link { label: label.trim().to_owned(), address: address.map(str::to_owned) }
    }
}

fn filled<'a>(object: Node<'a>, key: &str) -> Option<&'a str> {
    object.text(key).filter(|text| !text.trim().is_empty())
}

fn contact_links(info: Node) -> Vec<Link> {
    let field = |key| filled(info.get("contact")?, key);
    let (name, website) = (field("name"), field("url"));
    let person = name.or(website.map(|_| "Contact")).map(|label| Link::new(label, website));
    let mail = field("email").map(|email| Link::new(email, Some(&format!("mailto:{email}"))));
    person.into_iter().chain(mail).collect()
}

fn licence_link(info: Node) -> Option<Link> {
    let field = |key| filled(info.get("license")?, key);
    let listed =
        field("identifier").filter(|it| !it.contains(' ')).map(|it| format!("https://spdx.org/licenses/{it}.html"));
    let name = field("name").or(field("identifier")).or(field("url"))?;
    Some(Link::new(&format!("Licence: {name}"), field("url").or(listed.as_deref())))
}
