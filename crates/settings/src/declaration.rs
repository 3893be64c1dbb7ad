//! What is known about an option. The table itself is in `options.rs`.

use serde_json::Value;
use speclens_names::names_a_secret;

use crate::DECLARATIONS;

#[derive(Debug, PartialEq)]
pub struct Declaration {
    /// Swagger UI's name. In a file, a dotted name may also be written as nested objects.
    pub name: &'static str,
    pub label: &'static str,
    /// Plain sentences; backticks mark code.
    pub description: &'static str,
    pub group: Group,
    pub kind: Kind,
    /// The built-in value as JSON text. An option whose default is `null` also accepts `null`.
    pub default: &'static str,
    /// The variable of Swagger UI's Docker image.
    pub docker: Option<&'static str>,
    /// The whole value is a credential. [`Declaration::without_secrets`] also knows about secret rows.
    pub secret: bool,
    pub reach: Reach,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Documents,
    Display,
    Schemas,
    Requests,
    Authorization,
    Plugins,
}

/// The least trusted place that may set an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// Only the user's own settings.
    Settings,
    /// Also the document at `configUrl`.
    ConfigUrl,
    /// Also the query string.
    Query,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Flag,
    Integer {
        min: i64,
        max: i64,
    },
    Text,
    /// An HTTP(S) or relative URL.
    Url,
    FlagOrText,
    OneOf(&'static [&'static str]),
    SomeOf(&'static [&'static str]),
    TextList,
    /// Stored as a list of objects whatever its shape in a file. The first column identifies a row.
    Table {
        columns: &'static [Column],
        shape: Shape,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Column {
    pub name: &'static str,
    pub label: &'static str,
    pub kind: ColumnKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnKind {
    Text,
    Password,
    Url,
    HeaderName,
    HeaderValue,
    Flag,
}

/// How a table is written in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// `[{name: a, url: b}]`
    List,
    /// `{first column: second column}`
    Pairs,
    /// `{first column: {the other columns}}`
    Keyed,
}

impl Declaration {
    pub fn find(name: &str) -> Option<&'static Self> {
        DECLARATIONS.iter().find(|declaration| declaration.name == name)
    }

    pub fn default_value(&self) -> Value {
        serde_json::from_str(self.default).unwrap_or_default()
    }

    pub fn is_optional(&self) -> bool {
        self.default == "null"
    }

    /// Whether it counts only in a site rule that names a host, because it lends a spec the user's session.
    pub fn needs_named_host(&self) -> bool {
        self.name.starts_with("csrf.")
    }

    /// The part of `value` that may be shared; `None` if all of it is secret.
    pub fn without_secrets(&self, value: &Value) -> Option<Value> {
        match (self.kind, value) {
            _ if self.secret => None,
            (Kind::Table { .. }, Value::Array(rows)) => {
                Some(rows.iter().filter(|row| !self.is_secret_row(row)).cloned().collect())
            }
            _ => Some(value.clone()),
        }
    }

    pub fn holds_secret(&self, value: &Value) -> bool {
        let is_empty = value.is_null() || value.as_array().is_some_and(Vec::is_empty);
        !is_empty && self.without_secrets(value).as_ref() != Some(value)
    }

    /// Whether a row of a table is a header or parameter that is marked secret or named like a credential.
    pub fn is_secret_row(&self, row: &Value) -> bool {
        let has_values = matches!(self.kind, Kind::Table { columns: [_, Column { name: "value", .. }, ..], .. });
        has_values && (row["secret"] == true || row["name"].as_str().is_some_and(names_a_secret))
    }

    /// A stored value as it is written in a file.
    pub(crate) fn file_form(&self, value: &Value) -> Value {
        let (Kind::Table { columns: [key, second, ..], shape }, Value::Array(rows)) = (self.kind, value) else {
            return value.clone();
        };
        let name = |row: &Value| row[key.name].as_str().unwrap_or_default().to_owned();
        let rest = |row: &Value| {
            let mut rest = row.as_object().cloned().unwrap_or_default();
            rest.shift_remove(key.name);
            Value::Object(rest)
        };
        match shape {
            Shape::List => value.clone(),
            Shape::Pairs => rows.iter().map(|row| (name(row), row[second.name].clone())).collect(),
            Shape::Keyed => rows.iter().map(|row| (name(row), rest(row))).collect(),
        }
    }
}

impl Group {
    pub const ALL: [Self; 6] =
        [Self::Documents, Self::Display, Self::Schemas, Self::Requests, Self::Authorization, Self::Plugins];

    pub fn title(self) -> &'static str {
        match self {
            Self::Documents => "Documents",
            Self::Display => "Display",
            Self::Schemas => "Schemas",
            Self::Requests => "Requests",
            Self::Authorization => "Authorization",
            Self::Plugins => "Plugin system",
        }
    }

    pub fn declarations(self) -> impl Iterator<Item = &'static Declaration> {
        DECLARATIONS.iter().filter(move |declaration| declaration.group == self)
    }
}
