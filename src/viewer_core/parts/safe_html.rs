//! Untrusted HTML, parsed in an inert document and built anew from the allow-list. No node of it reaches the page.

use leptos::prelude::document;
use speclens_openapi::{
    highlight::Language,
    markup::{ImageSource, Verdict, element_verdict, image_source, link_url, plain_attributes},
};
use url::Url;
use wasm_bindgen::{JsCast, JsValue, closure::Closure};
use web_sys::{DomParser, Element, Node, SupportedType};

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

/// An image from the spec. One on another origin is a button that loads it. `None` if the address is not allowed.
pub fn safe_image(viewer: Viewer, address: &str, attributes: &[(&str, String)]) -> Result<Option<Element>, JsValue> {
    let Some(source) = image_source(address, viewer.spec().url()) else { return Ok(None) };
    let image = document().create_element("img")?;
    image.set_attribute("alt", "")?;
    image.set_attribute("referrerpolicy", "no-referrer")?;
    for (name, value) in attributes {
        image.set_attribute(name, value)?;
    }
    match source {
        ImageSource::Near(url) => {
            image.set_attribute("src", url.as_str())?;
            Ok(Some(image))
        }
        ImageSource::Remote(url) => loading_button(image, url).map(Some),
    }
}

/// A heading's text as links spell it.
pub fn slug(text: &str) -> String {
    text.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase).collect()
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
            Verdict::Unwrap => return self.copy_children(source, parent, depth),
            Verdict::Drop => return Ok(()),
        };
        let allowed = plain_attributes(name).iter().filter_map(|&key| Some((key, source.get_attribute(key)?)));
        let attributes: Vec<_> = allowed.collect();
        let element = match name {
            "img" => {
                let address = source.get_attribute("src").unwrap_or_default();
                if let Some(image) = safe_image(self.viewer, &address, &attributes)? {
                    parent.append_with_node_1(&image)?;
                }
                return Ok(());
            }
            "pre" => return parent.append_with_node_1(&*self.code_block(source)?),
            "a" => self.link(source)?,
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => self.heading(name, source)?,
            // An empty header cell heads nothing, and a screen reader would announce it as if it did.
            "th" if source.text_content().unwrap_or_default().trim().is_empty() => document().create_element("td")?,
            _ => document().create_element(if matches!(name, "aside" | "article") { "div" } else { name })?,
        };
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
        let link = document().create_element("a")?;
        let Some(address) = source.get_attribute("href") else { return Ok(link) };
        if let Some(fragment) = address.strip_prefix('#') {
            link.set_attribute("href", &self.viewer.client().link(fragment))?;
            link.set_attribute("data-fragment", fragment)?;
        } else if let Some(url) = link_url(&address, self.viewer.spec().url()) {
            for (key, value) in [("href", url.as_str()), ("target", "_blank"), ("rel", "noopener noreferrer")] {
                link.set_attribute(key, value)?;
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
        heading.set_attribute("data-heading", &slug(&source.text_content().unwrap_or_default()))?;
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
        let code = source.text_content().unwrap_or_default();
        fill_with_code(&block, code.trim_end(), Language::named(named.unwrap_or_default()))?;
        Ok(block)
    }
}

fn loading_button(image: Element, url: Url) -> Result<Element, JsValue> {
    let button = document().create_element("button")?;
    let subject = image.get_attribute("alt").filter(|text| !text.is_empty()).unwrap_or_else(|| "image".to_owned());
    button.set_attribute("type", "button")?;
    button.set_attribute("data-action", "load-image")?;
    button.set_class_name("sl-button sl-small sl-remote-image");
    button.set_text_content(Some(&format!("Load {subject} from {}", url.host_str().unwrap_or_default())));
    let load = Closure::<dyn Fn(web_sys::Event)>::new(move |event: web_sys::Event| {
        // The image may stand in a link, which this click is not meant for.
        event.prevent_default();
        if event.is_trusted()
            && let Some(button) = event.current_target()
        {
            let _ = image.set_attribute("src", url.as_str());
            let _ = button.unchecked_into::<Element>().replace_with_with_node_1(&image);
        }
    });
    button.add_event_listener_with_callback("click", load.into_js_value().unchecked_ref())?;
    Ok(button)
}
