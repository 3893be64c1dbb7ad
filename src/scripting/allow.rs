//! What a plugin's elements may be: the allow-list of spec text, and the controls, classes and styles of an interface.

use speclens_openapi::markup::{self, Verdict};

use crate::viewer_core::registry::Value;

const INTERFACE_ELEMENTS: &str =
    "button fieldset footer header input label legend main nav optgroup option progress section select textarea time";
const COMMON_ATTRIBUTES: &str = "class dir hidden id lang role tabindex title";
const CONTROL_ATTRIBUTES: &str = "cols datetime disabled for inputmode label list max maxlength min minlength multiple \
    name pattern placeholder readonly required rows size spellcheck step";
/// Not `password`, which the browser would fill in with the site's saved one, nor `file` or `image`.
const INPUT_TYPES: &str =
    "button checkbox color date datetime-local email month number radio range search tel text time url week";
const EVENTS: &str = "blur change click doubleclick focus input keydown keyup mouseenter mouseleave toggle";

/// Each stands for the properties that start with it. None can lift an element out of its place, over the viewer's own.
const STYLES: &str = "align background border box color column-gap cursor display flex font gap grid height justify \
    letter-spacing line-height list-style margin max min opacity overflow padding row-gap text vertical-align \
    visibility white-space width word";
/// None of them loads anything.
const STYLE_FUNCTIONS: &str = "calc clamp hsl hsla light-dark max min minmax repeat rgb rgba var";
const UNITLESS_STYLES: &str = "flex flex-grow flex-shrink font-weight grid-column grid-row line-height opacity";

/// What a prop of an element does.
#[derive(Debug, PartialEq)]
pub enum Prop {
    Attribute(String, String),
    /// `href` or `src`, still to pass the scheme check.
    Address(String),
    /// `value`, `checked` and their `default…` forms, which are a control's state rather than its markup.
    State,
    Style,
    /// The DOM's name for the event.
    Listener(String),
    Nothing,
    Refused,
}

pub fn element_verdict(name: &str) -> Verdict {
    INTERFACE_ELEMENTS.split(' ').find(|it| *it == name).map_or_else(|| markup::element_verdict(name), Verdict::Keep)
}

pub fn read_prop(element: &str, name: &str, value: &Value) -> Prop {
    let is_control = has(INTERFACE_ELEMENTS, element);
    let attribute = match name {
        _ if value.is_nothing() => return Prop::Nothing,
        "children" => return Prop::Nothing,
        "style" => return Prop::Style,
        "value" | "checked" | "defaultValue" | "defaultChecked" if has("input select textarea", element) => {
            return Prop::State;
        }
        "href" if element == "a" => return Prop::Address(value.to_text()),
        "src" if element == "img" => return Prop::Address(value.to_text()),
        // Links always open apart from the viewer, and a button never submits anything.
        "target" | "rel" if element == "a" => return Prop::Nothing,
        "type" if element == "button" => return Prop::Nothing,
        "className" => "class".to_owned(),
        "htmlFor" => "for".to_owned(),
        _ => name.to_ascii_lowercase(),
    };
    if let Some(event) = attribute.strip_prefix("on")
        && has(EVENTS, event)
        && matches!(value, Value::Function(_))
    {
        // React's `onChange` fires at every keystroke.
        return Prop::Listener(event.replace("change", "input").replace("double", "dbl"));
    }
    let is_open_ended = (attribute.starts_with("aria-") || attribute.starts_with("data-"))
        && attribute.chars().all(|it| it.is_ascii_alphanumeric() || it == '-');
    let is_allowed = is_open_ended
        || has(COMMON_ATTRIBUTES, &attribute)
        || markup::plain_attributes(element).contains(&attribute.as_str())
        || is_control && (has(CONTROL_ATTRIBUTES, &attribute) || attribute == "value")
        || element == "input" && attribute == "type" && has(INPUT_TYPES, &value.to_text());
    match value {
        _ if !is_allowed => Prop::Refused,
        Value::Bool(false) if !is_open_ended && attribute != "spellcheck" => Prop::Nothing,
        _ => Prop::Attribute(attribute, value.to_text()),
    }
}

/// A member of `style` as a CSS property and its value, if it is allowed.
pub fn read_style(name: &str, value: &Value) -> Option<(String, String)> {
    let mut property = String::new();
    for character in name.chars() {
        if character.is_ascii_uppercase() {
            property.push('-');
        }
        property.push(character.to_ascii_lowercase());
    }
    let text = match value {
        Value::Number(_) if !has(UNITLESS_STYLES, &property) => value.to_text() + "px",
        _ => value.to_text(),
    };
    let is_named = |family| property.strip_prefix(family).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'));
    let mut functions = text.rsplit('(').skip(1).filter_map(|before| before.rsplit([' ', ',']).next());
    let is_inert = !text.contains('\\') && functions.all(|name| name.is_empty() || has(STYLE_FUNCTIONS, name));
    let is_allowed = STYLES.split(' ').any(is_named) && is_inert;
    if is_allowed { Some((property, text)) } else { None }
}

fn has(words: &str, word: &str) -> bool {
    words.split(' ').any(|it| it == word)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn controls_join_the_elements_of_spec_text() {
        let check = |name, expected| assert_eq!(element_verdict(name), expected);
        check("select", Verdict::Keep("select"));
        check("h1", Verdict::Keep("h1"));
        check("form", Verdict::Unwrap);
        check("script", Verdict::Drop);
        check("iframe", Verdict::Drop);
    }

    #[test]
    fn reads_props() {
        let check = |element, name, value: Value, expected| assert_eq!(read_prop(element, name, &value), expected);
        let attribute = |name: &str, value: &str| Prop::Attribute(name.to_owned(), value.to_owned());
        let handler = || Value::function(|_| Ok(Value::Undefined));
        check("div", "className", "a b".into(), attribute("class", "a b"));
        check("td", "colSpan", 2.0.into(), attribute("colspan", "2"));
        check("div", "aria-hidden", false.into(), attribute("aria-hidden", "false"));
        check("button", "disabled", false.into(), Prop::Nothing);
        check("input", "type", "date".into(), attribute("type", "date"));
        check("input", "value", "".into(), Prop::State);
        check("option", "value", "a".into(), attribute("value", "a"));
        check("input", "onChange", handler(), Prop::Listener("input".to_owned()));
        check("p", "onDoubleClick", handler(), Prop::Listener("dblclick".to_owned()));
        check("a", "href", "x".into(), Prop::Address("x".to_owned()));
        for (element, name, value) in [
            ("input", "type", "password"),
            ("input", "type", "image"),
            ("input", "src", "x"),
            ("div", "onclick", "x()"),
            ("div", "dangerouslySetInnerHTML", "x"),
            ("div", "data-a b", "x"),
            ("img", "srcSet", "x"),
            ("img", "name", "x"),
            ("a", "ping", "x"),
            ("button", "formAction", "x"),
        ] {
            check(element, name, value.into(), Prop::Refused);
        }
    }

    #[test]
    fn styles_load_nothing_and_stay_in_place() {
        let check = |name, value: Value, expected: Option<&str>| {
            assert_eq!(read_style(name, &value).map(|(name, value)| format!("{name}: {value}")).as_deref(), expected);
        };
        check("marginTop", 4.0.into(), Some("margin-top: 4px"));
        check("opacity", 0.5.into(), Some("opacity: 0.5"));
        check("width", "calc((1px + 2%) * min(1,2))".into(), Some("width: calc((1px + 2%) * min(1,2))"));
        check("position", "fixed".into(), None);
        check("--x", "1".into(), None);
        for value in ["url(x)", "URL(x)", "red url(x)", "image-set('x' 1x)", "u\\72l(x)", "var(--a,url(x))"] {
            check("background", value.into(), None);
        }
    }
}
