//! Validation: any accepted spelling of a value becomes its one stored form.

use serde_json::{Map, Value};

use crate::declaration::{Column, ColumnKind, Declaration, Kind};

/// The most entries in a list or table.
const MAX_ITEMS: usize = 2000;

impl Declaration {
    /// The stored form of `value`. Text is accepted for flags, numbers and lists, as query strings and environment
    /// variables have nothing else. An error completes a sentence that starts with the option's name, and never
    /// repeats a value, which may be secret.
    pub fn check(&self, value: &Value) -> Result<Value, String> {
        if let Some(value) = self.swagger_ui_spelling(value) {
            return Ok(value);
        }
        if self.is_optional() && (value.is_null() || value == "") {
            return Ok(Value::Null);
        }
        self.kind.check(value)
    }

    fn swagger_ui_spelling(&self, value: &Value) -> Option<Value> {
        match (self.name, value) {
            ("validatorUrl", Value::Null) => Some("none".into()),
            ("validatorUrl", Value::String(url)) => match url.as_str() {
                "" | "null" | "localhost" | "127.0.0.1" => Some("none".into()),
                _ => url.contains('/').then(|| "local".into()),
            },
            ("tagsSorter" | "operationsSorter", Value::Null) => Some("none".into()),
            ("maxDisplayedTags", _) if value == -1 || value == "-1" => Some(Value::Null),
            ("filter", Value::Null) => Some(false.into()),
            _ => None,
        }
    }
}

impl Kind {
    pub fn check(self, value: &Value) -> Result<Value, String> {
        let checked = match self {
            Self::Flag => flag(value).map(Value::from),
            Self::Integer { min, max } => {
                let number = value.as_i64().or_else(|| value.as_str()?.trim().parse().ok());
                number.filter(|number| (min..=max).contains(number)).map(Value::from)
            }
            Self::Text => text(value).filter(|text| !text.is_empty()).map(Value::from),
            Self::Url => value.as_str().map(str::trim).filter(|url| is_web_url(url)).map(Value::from),
            Self::FlagOrText if value == "" => Some(true.into()),
            Self::FlagOrText => flag(value).map(Value::from).or_else(|| text(value).map(Value::from)),
            Self::OneOf(choices) => value.as_str().and_then(|text| choice(choices, text)),
            Self::SomeOf(choices) => {
                list(value).and_then(|items| items.iter().map(|item| choice(choices, item)).collect())
            }
            Self::TextList => list(value).map(Value::from),
            Self::Table { columns, .. } => return table(columns, value),
        };
        checked.ok_or_else(|| format!("must be {}", self.expectation()))
    }

    /// What a value must be, for errors and the manual.
    pub fn expectation(self) -> String {
        match self {
            Self::Flag => "true or false".to_owned(),
            Self::Integer { min, max } => format!("a whole number from {min} to {max}"),
            Self::Text => "a text".to_owned(),
            Self::Url => "an http, https or relative URL".to_owned(),
            Self::FlagOrText => "true, false or a text".to_owned(),
            Self::OneOf(choices) => format!("one of {}", choices.join(", ")),
            Self::SomeOf(choices) => format!("a list out of {}", choices.join(", ")),
            Self::TextList => "a list of texts".to_owned(),
            Self::Table { columns, .. } => entries_expectation(columns),
        }
    }
}

fn entries_expectation(columns: &[Column]) -> String {
    format!("entries with {}", columns.iter().map(|column| column.name).collect::<Vec<_>>().join(", "))
}

fn flag(value: &Value) -> Option<bool> {
    value.as_bool().or_else(|| value.as_str()?.trim().to_ascii_lowercase().parse().ok())
}

/// Whole numbers count, since YAML users leave a numeric ID unquoted. Fractions do not: `1.10` has lost a digit.
fn text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) if !number.is_f64() => Some(number.to_string()),
        Value::Bool(flag) => Some(flag.to_string()),
        _ => None,
    }
}

fn choice(choices: &[&str], text: &str) -> Option<Value> {
    choices.iter().find(|choice| choice.eq_ignore_ascii_case(text.trim())).map(|choice| Value::from(*choice))
}

fn list(value: &Value) -> Option<Vec<String>> {
    let items: Vec<String> = match value {
        Value::Array(items) => items.iter().map(text).collect::<Option<_>>()?,
        Value::String(text) => {
            text.split([',', ' ', '\n', '\t']).filter(|item| !item.is_empty()).map(str::to_owned).collect()
        }
        _ => return None,
    };
    (items.len() <= MAX_ITEMS).then_some(items)
}

fn is_web_url(text: &str) -> bool {
    match url::Url::parse(text) {
        Ok(url) => matches!(url.scheme(), "http" | "https"),
        Err(error) => !text.is_empty() && error == url::ParseError::RelativeUrlWithoutBase,
    }
}

fn table(columns: &[Column], value: &Value) -> Result<Value, String> {
    let misshapen = || format!("must be {}", entries_expectation(columns));
    let [key, second, ..] = columns else { return Err(misshapen()) };
    let rows: Vec<Map<String, Value>> = match value {
        Value::Array(rows) => rows.iter().map(|row| row.as_object().cloned().ok_or_else(misshapen)).collect(),
        Value::Object(row) if row.contains_key(key.name) && row.contains_key(second.name) => Ok(vec![row.clone()]),
        Value::Object(entries) => Ok(entries
            .iter()
            .map(|(name, rest)| {
                let single = || Map::from_iter([(second.name.to_owned(), rest.clone())]);
                let mut row = rest.as_object().cloned().unwrap_or_else(single);
                row.insert(key.name.to_owned(), name.as_str().into());
                row
            })
            .collect()),
        _ => Err(misshapen()),
    }?;
    if rows.len() > MAX_ITEMS {
        return Err(format!("must have at most {MAX_ITEMS} entries"));
    }
    let mut checked: Vec<Value> = Vec::new();
    for (number, row) in (1..).zip(&rows) {
        let row = table_row(columns, row).map_err(|problem| format!("entry {number} {problem}"))?;
        let unique = columns.iter().filter(|column| column.name == key.name || column.kind == ColumnKind::Url);
        for Column { name, .. } in unique {
            if checked.iter().any(|earlier| earlier[name] == row[name]) {
                return Err(format!("entry {number} repeats an earlier {name}"));
            }
        }
        checked.push(row);
    }
    Ok(checked.into())
}

fn table_row(columns: &[Column], row: &Map<String, Value>) -> Result<Value, String> {
    if let Some(unknown) = row.keys().find(|name| columns.iter().all(|column| column.name != *name)) {
        return Err(format!("has an unknown field, {unknown}"));
    }
    let mut checked = Map::new();
    for (index, Column { name, kind, .. }) in columns.iter().enumerate() {
        let value = row.get(*name).filter(|value| !value.is_null());
        if *kind == ColumnKind::Flag {
            if value.map_or(Some(false), flag).ok_or_else(|| format!("needs true or false for {name}"))? {
                checked.insert((*name).to_owned(), true.into());
            }
            continue;
        }
        let cell = value.map_or(Some(String::new()), text).ok_or_else(|| format!("needs a quoted text for {name}"))?;
        let problem = match kind {
            _ if index == 0 && cell.is_empty() => Some(format!("has no {name}")),
            ColumnKind::Url if !is_web_url(&cell) => Some(format!("needs {}", Kind::Url.expectation())),
            ColumnKind::HeaderName if !cell.bytes().all(is_token_byte) => Some("has an invalid header name".into()),
            ColumnKind::HeaderValue if cell.chars().any(|c| c != '\t' && (c.is_control() || c > '\u{ff}')) => {
                Some("has a character that a header cannot carry".into())
            }
            _ => None,
        };
        if let Some(problem) = problem {
            return Err(problem);
        }
        checked.insert((*name).to_owned(), cell.into());
    }
    Ok(checked.into())
}

fn is_token_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte)
}
