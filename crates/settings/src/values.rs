//! The Rust types of option values, read from JSON that has passed `Declaration::check`.

use serde_json::Value;
use speclens_names::names_a_secret;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Filter {
    Off,
    On,
    /// On, starting with this expression.
    Text(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedUrl {
    pub name: String,
    /// May be relative to the document's URL.
    pub url: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    pub name: String,
    pub value: String,
    /// Marked secret, or named like a credential. Keep it out of histories, logs and exports.
    pub secret: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SnippetGenerator {
    pub name: String,
    /// Empty when not given.
    pub title: String,
    /// Empty when not given.
    pub syntax: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BasicPreauthorization {
    /// The security scheme's name in the document.
    pub scheme: String,
    pub username: String,
    pub password: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ApiKeyPreauthorization {
    /// The security scheme's name in the document.
    pub scheme: String,
    pub value: String,
}

macro_rules! choices {
    ($($name:ident { $first:ident = $first_text:literal $(, $variant:ident = $text:literal)* })*) => {$(
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub enum $name {
            #[default]
            $first,
            $($variant,)*
        }

        impl $name {
            pub const NAMES: &[&str] = &[$first_text, $($text),*];

            /// The value as it is written in a settings file.
            pub fn as_str(self) -> &'static str {
                match self {
                    Self::$first => $first_text,
                    $(Self::$variant => $text,)*
                }
            }
        }

        impl FromChecked for $name {
            fn from_checked(value: &Value) -> Self {
                match value.as_str() {
                    $(Some($text) => Self::$variant,)*
                    _ => Self::$first,
                }
            }
        }
    )*};
}

choices! {
    Theme { System = "system", Light = "light", Dark = "dark" }
    DocsPages { Offer = "offer", Open = "open", Off = "off" }
    DocExpansion { List = "list", Full = "full", None = "none" }
    OperationsSorter { None = "none", Alpha = "alpha", Method = "method" }
    TagsSorter { None = "none", Alpha = "alpha" }
    ModelRendering { Example = "example", Model = "model" }
    SyntaxTheme {
        Agate = "agate", Arta = "arta", Monokai = "monokai", Nord = "nord", Obsidian = "obsidian",
        TomorrowNight = "tomorrow-night"
    }
    Validator { Local = "local", None = "none" }
    PluginLoadType { Chain = "chain", Legacy = "legacy" }
}

pub(crate) trait FromChecked {
    fn from_checked(value: &Value) -> Self;
}

macro_rules! readers {
    ($($type:ty = |$value:ident| $body:expr;)*) => {$(
        impl FromChecked for $type {
            fn from_checked($value: &Value) -> Self {
                $body
            }
        }
    )*};
}

readers! {
    bool = |value| *value == true;
    i32 = |value| value.as_i64().and_then(|number| number.try_into().ok()).unwrap_or_default();
    usize = |value| value.as_u64().and_then(|number| number.try_into().ok()).unwrap_or_default();
    String = |value| text(value);
    (String, String) = |row| (text(&row["name"]), text(&row["value"]));
    Filter = |value| match value {
        Value::String(expression) => Self::Text(expression.clone()),
        Value::Bool(true) => Self::On,
        _ => Self::Off,
    };
    NamedUrl = |row| Self { name: text(&row["name"]), url: text(&row["url"]) };
    Header = |row| {
        let name = text(&row["name"]);
        Self { secret: row["secret"] == true || names_a_secret(&name), name, value: text(&row["value"]) }
    };
    SnippetGenerator = |row| Self {
        name: text(&row["name"]),
        title: text(&row["title"]),
        syntax: text(&row["syntax"]),
    };
    BasicPreauthorization = |row| Self {
        scheme: text(&row["authDefinitionKey"]),
        username: text(&row["username"]),
        password: text(&row["password"]),
    };
    ApiKeyPreauthorization = |row| Self { scheme: text(&row["authDefinitionKey"]), value: text(&row["apiKeyValue"]) };
}

impl<T: FromChecked> FromChecked for Option<T> {
    fn from_checked(value: &Value) -> Self {
        (!value.is_null()).then(|| T::from_checked(value))
    }
}

impl<T: FromChecked> FromChecked for Vec<T> {
    fn from_checked(value: &Value) -> Self {
        value.as_array().into_iter().flatten().map(T::from_checked).collect()
    }
}

fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().to_owned()
}
