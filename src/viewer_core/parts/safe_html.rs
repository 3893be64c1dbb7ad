//! Untrusted HTML, parsed in an inert document and built anew from the allow-list. No node of it reaches the page.

use leptos::prelude::document;
use speclens_openapi::{
    highlight::Language,
    markup::{LinkDestination, Verdict, anchor_name, element_verdict, link_destination, plain_attributes},
};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{DomParser, Element, Node, SupportedType};

use super::image::safe_image;
use crate::{ui::fill_with_code, viewer_core::Viewer};

/// Anything deeper is shown as its text.
const MAX_NESTING: usize = 40;

/// Replaces `parent`'s content. Headings are renumbered to follow one of `under_level` without a gap.
pub fn fill_with_safe_html(viewer: Viewer, parent: &Element, html: &str, under_level: u8) -> Result<(), JsValue> {
    let parsed =
        DomParser::new()?.parse_from_string(&format!("<!doctype html><body>{html}"), SupportedType::TextHtml)?;
    parent.set_text_content(None);
    let Some(body) = parsed.body() else { return Ok(()) };
    Copier { viewer, under_level, open_headings: Vec::new() }.copy_children(&body, parent, 0)
}

struct Copier {
    viewer: Viewer,
    under_level: u8,
    /// The source's names of the headings that the current text stands under.
    open_headings: Vec<&'static str>,
}

impl Copier {
    fn copy_children(&mut self, from: &Node, to: &Element, depth: usize) -> Result<(), JsValue> {
        for child in std::iter::successors(from.first_child(), Node::next_sibling) {
            match child.node_type() {
                Node::ELEMENT_NODE if depth < MAX_NESTING => self.copy_element(child.unchecked_ref(), to, depth + 1)?,
                Node::ELEMENT_NODE | Node::TEXT_NODE => {
                    to.append_with_str_1(&child.text_content().unwrap_or_default())?
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn copy_element(&mut self, source: &Element, parent: &Element, depth: usize) -> Result<(), JsValue> {
        let name = match element_verdict(&source.local_name()) {
            Verdict::Keep(name) => name,
            Verdict::Unwrap if anchor_of(source).is_some() => "span",
            Verdict::Unwrap => return self.copy_children(source, parent, depth),
            Verdict::Drop => return Ok(()),
        };
        let allowed = plain_attributes(name).iter().filter_map(|&key| Some((key, source.get_attribute(key)?)));
        let attributes: Vec<_> = allowed.collect();
        let element = match name {
            "img" => {
                let address = source.get_attribute("src").unwrap_or_default();
                return match safe_image(self.viewer, &address, &attributes)? {
                    Some(image) => parent.append_with_node_1(&image),
                    None => parent.append_with_str_1(&source.get_attribute("alt").unwrap_or_default()),
                };
            }
            "pre" => return parent.append_with_node_1(&*self.code_block(source)?),
            "a" => self.link(source)?,
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => self.heading(name, source)?,
            // An empty header cell heads nothing, and a screen reader would announce it as if it did.
            "th" if source.text_content().unwrap_or_default().trim().is_empty() => document().create_element("td")?,
            _ => document().create_element(if matches!(name, "aside" | "article") { "div" } else { name })?,
        };
        if let Some(anchor) = anchor_of(source) {
            // Not an `id`, which would become a property of the window.
            element.set_attribute("data-anchor", &anchor)?;
            if !element.has_attribute("href") {
                element.set_attribute("tabindex", "-1")?;
            }
        }
        if let Some(direction) = direction_of(source, name, depth) {
            element.set_attribute("dir", direction)?;
        }
        if name == "table" {
            // A wide table scrolls, which the keyboard must be able to do too.
            element.set_attribute("tabindex", "0")?;
        }
        for (key, value) in attributes {
            element.set_attribute(key, &value)?;
        }
        self.copy_children(source, &element, depth)?;
        parent.append_with_node_1(&element)
    }

    fn link(&self, source: &Element) -> Result<Element, JsValue> {
        let address = source.get_attribute("href");
        let Some(destination) = address.and_then(|it| link_destination(&it, self.viewer.spec().url())) else {
            return document().create_element("span");
        };
        let link = document().create_element("a")?;
        match destination {
            LinkDestination::Here(fragment) => {
                link.set_attribute("href", &self.viewer.client().link(&fragment))?;
                link.set_attribute("data-fragment", &fragment)?;
            }
            LinkDestination::Elsewhere(url) => {
                for (key, value) in [("href", url.as_str()), ("target", "_blank"), ("rel", "noopener noreferrer")] {
                    link.set_attribute(key, value)?;
                }
            }
        }
        Ok(link)
    }

    fn heading(&mut self, name: &'static str, source: &Element) -> Result<Element, JsValue> {
        self.open_headings.retain(|&open| open < name);
        self.open_headings.push(name);
        let rank = self.open_headings.len();
        let heading = document().create_element(&format!("h{}", (usize::from(self.under_level) + rank).min(6)))?;
        heading.set_attribute("data-rank", &rank.to_string())?;
        heading.set_attribute("data-heading", &anchor_name(&source.text_content().unwrap_or_default()))?;
        heading.set_attribute("tabindex", "-1")?;
        Ok(heading)
    }

    fn code_block(&self, source: &Element) -> Result<Element, JsValue> {
        let class = source.first_element_child().and_then(|code| code.get_attribute("class")).unwrap_or_default();
        let named =
            if self.viewer.options().syntax_highlight_activate { class.strip_prefix("language-") } else { None };
        let block = document().create_element("pre")?;
        block.set_class_name("sl-code");
        block.set_attribute("tabindex", "0")?;
        block.set_attribute("dir", "ltr")?;
        let code = source.text_content().unwrap_or_default();
        fill_with_code(&block, code.trim_end(), Language::named(named.unwrap_or_default()))?;
        Ok(block)
    }
}

fn anchor_of(source: &Element) -> Option<String> {
    source.get_attribute("id").or_else(|| source.get_attribute("name")).map(|name| anchor_name(&name))
}

/// Each block takes the direction of its own first letter, unless its author gives one. Code does not count for that.
fn direction_of(source: &Element, name: &str, depth: usize) -> Option<&'static str> {
    const BLOCKS: &str = "p ul ol dl blockquote table details div h1 h2 h3 h4 h5 h6";
    match source.get_attribute("dir").as_deref() {
        Some("rtl") => Some("rtl"),
        Some("ltr") => Some("ltr"),
        _ if name == "code" || (depth == 1 && BLOCKS.split(' ').any(|block| block == name)) => Some("auto"),
        _ => None,
    }
}
